"""Each objective returns its optimum, and a strategy of the front."""
import math

import pytest

from objectives import OBJECTIVES, WEIGHTS, aiming_at, check_objective, exact_rows
from program import NEGATIVE
from random_roadmaps import random_roadmap
from random_scenes import random_scene
from results import groups
from scenes import crossing, head_on, menu, on_roadmap, queues, star

SCENES = {
    "symmetric-paths": crossing(),
    "three-paths": star(3, 0.5),
    "paths-with-rates": random_scene("discs", 3, 1),
    "two-groups": queues([0, 2, 4], [1, 3]),
    "roadmap-with-rates": random_roadmap("shapeless", 4, 1),
    "roadmap-and-path": random_roadmap("with-a-path", 3, 11),
    "two-rings": on_roadmap(["AB", "BC", "CA", "WX", "XY", "YZ", "ZW"], "AB", "WX", "BA", "XW"),
    "ties": menu([[1, 5, 6], [1, 6, 5], [2, 5, 5], [4, 4, 4], [4, 6, 1], [6, 1, 5]]),
}


@pytest.mark.parametrize("name", SCENES)
def test_every_objective_against_the_front(cli, name):
    scene = SCENES[name]
    front = exact_rows(cli.solve(scene)["losses"])
    assert len(front) > 1
    for objective in OBJECTIVES:
        for weights in WEIGHTS if objective in OBJECTIVES[2:] else WEIGHTS[:1]:
            check_objective(cli, scene, front, objective, weights)


@pytest.mark.parametrize("objective", OBJECTIVES)
@pytest.mark.parametrize("name", ["two-groups", "roadmap-and-path"])
def test_the_stored_plan_is_the_chosen_one(cli, name, objective):
    answer = cli.store(SCENES[name], *aiming_at(objective, SCENES[name]))
    cli.verify()
    with cli.open() as file:
        for group in groups(file):
            assert group["losses"][()].tolist() == [[answer["losses"][0][i] for i in group["robots"]]]
            assert ("field" in group) == (objective not in ("sum", "weighted"))


def test_a_scalar_result_cannot_be_queried(cli):
    cli.store(crossing(), "--objective", "sum")
    message = cli.refuse("query", "run.h5", "--state", "0,0")
    assert "no field" in message and "sum" in message


@pytest.mark.parametrize("weights", [[1, 1.000001], [1.00000001, 1],
                                     [1e-9, 1e9], [1e6, 1e-6], [1e-12, 2e-12]])
def test_weights_that_are_close_or_far_apart(cli, weights):
    rows = [[1, 900], [400, 501], [900, 1]]
    for objective in OBJECTIVES[2:]:
        check_objective(cli, menu(rows), exact_rows(rows), objective, weights)


def test_weights_in_tiers_keep_their_ratios(cli):
    rows = [[1, 1, 900], [1, 1.5, 1]]
    check_objective(cli, menu(rows), exact_rows(rows), "weighted", [1e12, 1e6, 1])


def test_a_weighted_sum_is_least_when_robots_count_in_different_units(cli):
    """The first robot's losses are in millionths and the second's are whole. The sums differ by 0.0017."""
    scene = menu([[1.001, 2], [4.144, 1]])
    scene["robots"][0]["loss"]["moving"] = 0.999
    check_objective(cli, scene, exact_rows(cli.solve(scene)["losses"]), "weighted", [1, math.pi])


@pytest.mark.parametrize("objective", OBJECTIVES)
def test_no_plan_has_no_value(cli, objective):
    for scene in (head_on(), on_roadmap(["AB"], "AB", "BA")):
        answer = cli.solve(scene, *aiming_at(objective, scene), code=NEGATIVE)
        assert (answer["status"], answer["losses"], answer.get("value")) == ("infeasible", [], None)
        assert "never pass" in answer["reason"]


@pytest.mark.parametrize("weights, words", [
    ("1", ["1 weight", "2 robots"]),
    ("1,2,3", ["3 weights", "2 robots"]),
    ("1,-2", ["-2", "0 or more"]),
    ("0,0", ["above 0"]),
    ("1,heavy", ["heavy", "--weights"]),
    ("1,nan", ["nan"]),
    ("1,inf", ["inf"]),
    ("1,,2", ["1,,2", "--weights"]),
    ("1;2", ["1;2", "comma"]),
])
def test_bad_weights(cli, weights, words):
    scene = cli.write("scene.yaml", crossing())
    for command in (["solve", "--objective", "weighted"], ["compare"]):
        message = cli.refuse(*command, scene, "--weights", weights)
        assert all(word in message for word in words), message


@pytest.mark.parametrize("objective", ["pareto", "sum", "makespan"])
def test_weights_are_not_silently_ignored(cli, objective):
    scene = cli.write("scene.yaml", crossing())
    assert "weighted" in cli.refuse("solve", scene, "--objective", objective, "--weights", "1,2")


def test_a_weighted_sum_needs_weights(cli):
    assert "--weights" in cli.refuse("solve", cli.write("scene.yaml", crossing()), "--objective", "weighted")

"""The search over passing orders gives what the sweep gives, and goes on where that cannot."""
import math

import pytest

from brute_force import covers
from objectives import OBJECTIVES, WEIGHTS, aiming_at, check_objective, exact_rows
from program import EITHER, NEGATIVE, SEARCH, SWEEP
from random_scenes import BRACKETED, EXACT, random_scene, with_cycles, with_rules
from results import groups
from scenes import crossing, crowd, head_on, on_roadmap, queues, star


def check_against_sweep(cli, scene):
    swept, searched = cli.solve(scene, *SWEEP, code=EITHER), cli.store(scene, *SEARCH, code=EITHER)
    assert (swept["method"], searched["method"]) == ("sweep", "search")
    for key in ("status", "reason", "losses", "groups"):
        assert searched.get(key) == swept.get(key), scene
    if searched["losses"]:
        cli.verify()
    return searched["front_size"]


@pytest.mark.parametrize("kind", [*EXACT, *BRACKETED])
def test_the_front_is_the_sweeps(cli, kind):
    scenes = [random_scene(kind, 2 + seed % 3, 100 + seed) for seed in range(6)]
    assert max([check_against_sweep(cli, {**scene, "dt": scene["dt"] / 3}) for scene in scenes]) >= 3


@pytest.mark.parametrize("kind", ["mixed", "trajectories", "listed"])
def test_the_front_is_the_sweeps_with_rules_and_cycles(cli, kind):
    sizes = [check_against_sweep(cli, with_rules(with_cycles(random_scene(kind, 3, seed), seed), seed))
             for seed in range(6)]
    assert max(sizes) >= 3


@pytest.mark.parametrize("scene", [star(4, 0.5), random_scene("discs", 4, 1), queues([0, 2, 4], [1, 3])],
                         ids=["star", "rates", "two-groups"])
def test_every_objective_picks_from_the_sweeps_front(cli, scene):
    front = exact_rows(cli.solve(scene, *SWEEP)["losses"])
    for objective in OBJECTIVES:
        for weights in WEIGHTS if objective in OBJECTIVES[2:] else WEIGHTS[:1]:
            check_objective(cli, scene, front, objective, weights, *SEARCH)


def test_a_file_without_plans_has_the_same_layout_as_the_sweeps(cli):
    layouts = []
    for method in (SWEEP, SEARCH):
        cli.store(head_on(), *method, "--no-field", code=NEGATIVE)
        with cli.open() as file:
            layouts.append(list(file["groups/0"]))
    assert layouts[0] == layouts[1]


@pytest.mark.parametrize("rates", [False, True], ids=["times", "rates"])
def test_epsilon_keeps_its_promise(cli, rates):
    scene = crowd(11)
    for k, robot in enumerate(scene["robots"] if rates else []):
        robot["loss"] = {"moving": [1, 0, 0.25][k % 3], "waiting": [2, 1, 0.5, 3][k % 4] * (k > 0)}
    exact = cli.solve(scene)["losses"]
    for epsilon in (0.01, 0.05, 0.5):
        answer = cli.store(scene, "--epsilon", epsilon)
        assert (answer["status"], answer["epsilon"]) == ("feasible", epsilon)
        assert covers(answer["losses"], [[loss * (1 + epsilon) for loss in row] for row in exact])
        assert covers(exact, answer["losses"])
        cli.verify()
        for objective, value in (("sum", sum), ("makespan", max)):
            pick = cli.solve(scene, "--epsilon", epsilon, "--objective", objective)
            assert 1 <= pick["value"] / min(map(value, exact)) <= 1 + epsilon and not pick["minimal"]
    assert answer["front_size"] < len(exact) / 2


@pytest.mark.parametrize("words, remedy", [
    (["--epsilon", "-1"], "above 0"),
    (["--epsilon", "5%"], "number"),
    (["--epsilon", 0.1, "--objective", "chebyshev"], "use pareto, sum, weighted or makespan"),
    (["--priorities", *SWEEP], "--method search")])
def test_options_that_do_not_fit(cli, words, remedy):
    assert remedy in cli.refuse("solve", cli.write("scene.yaml", crossing()), *words)


def test_priorities_are_refused_on_a_roadmap(cli):
    message = cli.refuse("solve", cli.write("scene.yaml", on_roadmap(["AB"], "AB")), "--priorities")
    assert message.startswith("scene.yaml:1: robot 'r0'") and "--objective lexicographic" in message


@pytest.mark.parametrize("scene, words, method", [
    (star(3, 0.1), [], "sweep"),
    (star(3, 0.01), [], "search"),
    (star(7, 0.5), [], "search"),
    (queues(*([k, k + 1] for k in range(0, 20, 2))), [], "sweep"),
    (crossing(), ["--epsilon", 0.1], "search"),
    (crossing(), ["--priorities"], "search"),
    (on_roadmap(["AB"], "AB"), ["--epsilon", 0.1], "search")])
def test_auto_sweeps_only_small_spaces(cli, scene, words, method):
    answer = cli.store(scene, *words)
    assert answer["method"] == method and ("search" in answer) == (method == "search")
    with cli.open() as file:
        assert all(("field" in group) == (method == "sweep") for group in groups(file))


def test_auto_searches_the_paths_and_sweeps_the_roadmap_beside_them(cli):
    paths, ring = star(3, 0.01), on_roadmap(["AB", "BC", "CA"], "AB", "BA", dt=0.01)
    apart = [cli.solve(scene)["losses"] for scene in (paths, ring)]
    answer = cli.store({**ring, "robots": paths["robots"] + ring["robots"]})
    assert (answer["method"], [group["losses"] for group in answer["groups"]]) == ("search", apart)
    cli.verify()


# Thirty teams of five, whose members are scattered over the list of robots. A team may go in any order.
TEAMS = [list(range(first, 150, 30)) for first in range(30)]


def test_a_fleet_of_small_groups_is_counted_and_indexed(cli):
    answer = cli.store(queues(*TEAMS), *SEARCH)
    size = math.factorial(5) ** len(TEAMS)
    assert answer["front_size"] == str(size) and "losses" not in answer
    assert [group["robots"] for group in answer["groups"]] == TEAMS
    cli.verify()
    for index in (0, size // 7, size - 1):
        rows = cli.export("--format", "commands", "--strategy", index)
        arrivals = {row["robot"]: int(row["time"]) for row in rows}
        # Each robot in turn takes one of the places that its team has left.
        places, expected = [[1, 2, 3, 4, 5] for _ in TEAMS], {}
        share = size
        for k in range(150):
            share //= len(places[k % 30])
            choice, index = divmod(index, share)
            expected[f"r{k}"] = places[k % 30].pop(choice) * (1 + k % 3)
        assert arrivals == expected
    assert f"the front has {size}" in cli.refuse("export", "run.h5", "--strategy", size)


@pytest.mark.parametrize("objective, value", [("sum", 900), ("makespan", 15), ("weighted", 2100),
                                              ("chebyshev", 12), ("lexicographic", 1)])
def test_a_fleet_of_small_groups_is_optimised(cli, objective, value):
    """Teams take 1, 2 or 3 s a turn. With weights 1 to 5 the heaviest goes first, for 35 turns in all."""
    scene = queues(*TEAMS)
    weights = [1 + k // 30 for k in range(150)] if objective == "weighted" else WEIGHTS[0]
    answer = cli.store(scene, *SEARCH, *aiming_at(objective, scene, weights))
    assert (answer["status"], answer["value"], answer["minimal"]) == ("optimal", value, True)
    row, = answer["losses"]
    assert all(sorted(row[k] / (1 + k % 3) for k in team) == [1, 2, 3, 4, 5] for team in TEAMS)
    cli.verify()

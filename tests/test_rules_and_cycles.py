"""`sequence` and `cycles` mean the same under both methods as in the brute-force solver."""
import pytest

from brute_force import Model
from program import ANSWER, NEGATIVE, SEARCH, SWEEP
from random_scenes import random_scene, with_cycles, with_rules, written_out
from results import check_plans, groups
from scenes import conflict, crossing, disc, job, rule

both_methods = pytest.mark.parametrize("method", [SWEEP, SEARCH], ids=["sweep", "search"])


def check_both_methods(cli, scene):
    model = Model(written_out(scene))
    front = model.front()
    for method in (SWEEP, SEARCH):
        answer = cli.store(scene, *method, code=ANSWER if front else NEGATIVE)
        assert model.units(answer["losses"]) == front, scene
        if not front:
            continue
        cli.verify()
        with cli.open() as file:
            for group in groups(file):
                check_plans(model, group)
    return front


@pytest.mark.parametrize("kind", ["discs", "listed"])
def test_rules_against_brute_force(cli, kind):
    changed = 0
    for seed in range(8):
        scene = random_scene(kind, 2 + seed // 4, seed)
        changed += check_both_methods(cli, with_rules(scene, seed)) not in ([], Model(scene).front())
    assert changed >= 2


@pytest.mark.parametrize("kind", ["discs", "trajectories", "listed"])
def test_cycles_against_brute_force(cli, kind):
    scenes = [with_cycles(random_scene(kind, 2, seed), seed) for seed in range(4)]
    fronts = [check_both_methods(cli, scene) for scene in scenes + [with_rules(written_out(scenes[0]), 0)]]
    assert max(map(len, fronts)) >= 2


@both_methods
def test_own_time_runs_on_through_cycles(cli, method):
    scene = {"dt": 1, "robots": [job("press", 3, cycles=3), job("cart", 2, cycles=2)],
             "sequence": [rule("press", 7, "cart", 3)]}
    assert cli.store(scene, *method)["losses"] == [[9, 8]]
    cli.verify()


@both_methods
def test_a_robot_that_faces_along_its_path_turns_between_cycles(cli, method):
    """A lap is four sides and three turns of 1 s each, and a fourth turn leads into the next."""
    square = [[0, 0], [1, 0], [1, 1], [0, 1], [0, 0]]
    cart = disc("cart", square, heading="tangent", turn_rate=1.5707963267948966, cycles=2)
    scene = {"dt": 1, "robots": [cart, job("door", 12)],
             "conflicts": [conflict("cart", "door", [0, 1], [8, 10])]}
    assert cli.store(scene, *method)["losses"] == [[15, 13], [17, 12]]
    cli.verify()


@both_methods
@pytest.mark.parametrize("rules, named", [
    ([rule("a", 2, "b", 1), rule("b", 2, "a", 1)], "a and b"),
    ([rule("a", 2, "b", 1), rule("b", 2, "d", 1), rule("d", 2, "a", 1), rule("a", 1, "c", 0)], "a, b and d")])
def test_rules_in_a_circle_name_their_robots(cli, method, rules, named):
    scene = {"dt": 1, "robots": [job(name, 3) for name in "abcd"], "sequence": rules}
    answer = cli.solve(scene, *method, code=NEGATIVE)
    assert answer["status"] == "infeasible"
    assert answer["reason"] == f"{named} cannot all reach their goals and keep their sequence rules"


@both_methods
def test_a_rule_that_the_shapes_forbid(cli, method):
    """North has to wait on the crossing until east is through."""
    scene = crossing(sequence=[rule("north", 3, "east", 0), rule("east", 6, "north", 3)])
    assert "east and north" in cli.solve(scene, *method, code=NEGATIVE)["reason"]

"""`verify` trusts only the stored scene."""
import itertools
import json
import math
import random
import shutil

import pytest

from program import NEGATIVE
from results import put_plan, replace
from scenes import conflict, crossing, disc, head_on, job, on_roadmap, rule

UNHINDERED = [[0, 0], [12, 12]]


def delayed(steps):
    return [[0, 0], [steps, 0], [steps + 12, 12]]


def with_plan(cli, keyframes, losses, code=NEGATIVE):
    with cli.open("r+") as file:
        put_plan(file["groups/0"], keyframes, losses)
    return cli.verify(code)


def edit_scene(cli, edit):
    with cli.open("r+") as file:
        scene = json.loads(file["scene"].attrs["text"])
        edit(scene)
        file["scene"].attrs["text"] = json.dumps(scene)


def empty_the_tables(cli):
    with cli.open("r+") as file:
        for name in ("robots", "table_of", "run_count", "runs"):
            assert len(file["conflicts"][name]) > 0
            replace(file["conflicts"], name, file["conflicts"][name][:0])


def test_a_sound_plan_from_elsewhere_is_accepted(cli):
    cli.store(crossing())
    verdict = with_plan(cli, [UNHINDERED, delayed(4)], [6, 8], code=0)
    assert verdict["min_clearance"] == pytest.approx(2 / math.sqrt(2) - 1)


@pytest.mark.parametrize("keyframes, losses, words", [
    pytest.param([UNHINDERED, UNHINDERED], [6, 6], ["east", "north", "gap"], id="collides"),
    pytest.param([UNHINDERED, delayed(2)], [6, 7], ["east", "north", "gap"], id="grazes"),
    pytest.param([UNHINDERED, delayed(3)], [6, 7.4], ["north", "7.5", "7.4"], id="wrong-loss"),
    pytest.param([[[0, 0], [6, 12]], UNHINDERED], [3, 6], ["east", "no move"], id="jumps"),
    pytest.param([UNHINDERED, [[0, 0], [2, 2]]], [6, 1], ["north", "goal"], id="ends-early"),
    pytest.param([UNHINDERED, [[0, 9], [3, 12]]], [6, 1.5], ["north", "start"], id="begins-ahead"),
    pytest.param([UNHINDERED, [[0, 0], [2, 2], [4, 0], [16, 12]]], [6, 8], ["north"], id="backs-up"),
    pytest.param([UNHINDERED, [[0, 0], [9, 0], [4, 0], [16, 12]]], [6, 8], ["north"], id="turns-back-time"),
    pytest.param([UNHINDERED, [[0, 0], [99, 99], [186, 12]]], [6, 93], ["north"], id="leaves-the-path"),
])
def test_a_tampered_plan_is_rejected(cli, keyframes, losses, words):
    cli.store(crossing())
    reason = with_plan(cli, keyframes, losses)["reason"]
    assert all(word in reason for word in words), reason


@pytest.mark.parametrize("wait, code", [(8, 0), (7, NEGATIVE)])
def test_a_sequence_rule_is_held_to_the_step(cli, wait, code):
    cli.store(crossing(sequence=[rule("east", 5, "north", 1)]))
    empty_the_tables(cli)
    verdict = with_plan(cli, [UNHINDERED, delayed(wait)], [6, 6 + wait / 2], code)
    assert not code or all(word in verdict["reason"] for word in ("east", "north", "sequence rule of line 1"))


def test_a_sequence_rule_between_groups_is_noticed(cli):
    cli.store({"dt": 1, "robots": [job("weld", 3), job("paint", 3)]})
    edit_scene(cli, lambda scene: scene.update(sequence=[rule("weld", 3, "paint", 0)]))
    assert "sequence rule" in cli.verify(NEGATIVE)["reason"]


def test_every_strategy_is_checked(cli):
    cli.store(crossing())
    with cli.open("r+") as file:
        file["groups/0/losses"][1, 0] -= 0.001
    assert "row 1" in cli.verify(NEGATIVE)["reason"]
    assert cli.run("verify", "run.h5", code=NEGATIVE).stdout.startswith("invalid: ")


def test_an_enlarged_shape_is_noticed(cli):
    cli.store(crossing())
    edit_scene(cli, lambda scene: scene["robots"][0].update(shape={"disc": 0.6}))
    assert cli.verify(NEGATIVE)["min_clearance"] < 0
    verdict = with_plan(cli, [UNHINDERED, delayed(3)], [6, 7.5])
    assert verdict["min_clearance"] == pytest.approx(1.5 / math.sqrt(2) - 1.1)


def test_robots_of_different_groups_are_checked_too(cli):
    answer = cli.store({"dt": 1, "robots": [disc("a", [[0, 0], [4, 0]]), disc("b", [[0, 3], [4, 3]])]})
    assert len(answer["groups"]) == 2
    assert cli.verify()["min_clearance"] == pytest.approx(2)
    edit_scene(cli, lambda scene: scene.update(clearance=2.1))
    cli.verify(NEGATIVE)


def test_entering_a_listed_conflict_is_rejected(cli):
    cli.store({"dt": 0.5, "robots": [job("a", 6), job("b", 6)],
               "conflicts": [conflict("a", "b", [2, 4], [2, 4])]})
    assert with_plan(cli, [UNHINDERED, delayed(4)], [6, 8], code=0)["min_clearance"] is None
    assert "enter the conflict" in with_plan(cli, [UNHINDERED, delayed(3)], [6, 7.5])["reason"]


def test_conflict_tables_have_no_say(cli):
    cli.store(crossing())
    before = cli.verify()
    empty_the_tables(cli)
    assert cli.verify() == before
    with_plan(cli, [UNHINDERED, UNHINDERED], [6, 6])


def test_least_gap_between_steps_is_found(cli):
    cli.store(crossing())
    verdict = with_plan(cli, [UNHINDERED, delayed(3)], [6, 7.5], code=0)
    assert verdict["min_clearance"] == pytest.approx(1.5 / math.sqrt(2) - 1, abs=1e-9)


@pytest.mark.parametrize("shape, path, gap", [
    ({"box": [2, 1]}, [[-4, 0], [4, 0]], 2),
    ({"box": [2, 1]}, [[0, 0, 0], [0, 0, 3]], 2.5 - math.hypot(1, 0.5)),
    ({"polygon": [[-1, 4], [-1, 0], [1, 0], [1, 4], [0.8, 4], [0.8, 1], [-0.8, 1], [-0.8, 4]]},
     [[0, 0], [0, 1]], 0.3),
    ({"sphere": 1}, [[-4, 0, 4], [4, 0, 4]], 3.5),
    ({"box": [1, 2, 3]}, [[-4, 0, 0], [4, 0, 0]], 1.5),
    ({"cylinder": [0.5, 2]}, [[-4, 0, 3], [4, 0, 3]], math.hypot(2.5, 2) - 0.5),
    ({"capsule": [0.5, 2]}, [[-4, 0, 3], [4, 0, 3]], math.hypot(3, 2) - 1),
], ids=["sliding-box", "turning-box", "fork", "sphere", "cuboid", "cylinder", "capsule"])
def test_least_gap_to_a_post(cli, shape, path, gap):
    solid = len(shape.get("box", [])) == 3 or not shape.keys() & {"box", "polygon"}
    post = {"shape": {"sphere": 0.5}, "path": [[0, 3, 0]]} if solid else disc("post", [[0, 3]])
    cli.store({"dt": 0.7, "dimensions": 2 + solid, "tolerance": 1e-4,
               "robots": [post, {"shape": shape, "path": path}]})
    assert cli.verify()["min_clearance"] == pytest.approx(gap, abs=1e-4)


def test_a_result_without_a_plan_is_not_valid(cli):
    cli.store(head_on(), code=NEGATIVE)
    assert "no plan" in cli.verify(NEGATIVE)["reason"]


def test_the_file_stands_alone(cli):
    scene = crossing()
    scene["robots"][0]["path"] = {"file": "east.path"}
    cli.write("site/east.path", "-3 0\n3 0\n")
    cli.run("solve", cli.write("site/scene.json", scene), "-o", "run.h5")
    commands = [("verify", "run.h5"), ("export", "run.h5"), ("query", "run.h5", "--state", "1,2")]
    before = [cli.run(*command).stdout for command in commands]
    shutil.rmtree(cli.folder / "site")
    cli.write("east.path", "a file of the same name must not be read")
    assert [cli.run(*command).stdout for command in commands] == before


def visiting(*positions):
    return list(enumerate(positions))


def test_a_plan_against_a_one_way_edge_is_rejected(cli):
    cli.store(on_roadmap(["AB", "BC", {"from": "C", "to": "A", "one_way": True}], "AC"))
    with_plan(cli, [visiting(0, 1, 2)], [2], code=0)
    assert "r0 has no move from position 0 to position 2" in with_plan(cli, [visiting(0, 2)], [1])["reason"]


@pytest.mark.parametrize("first, second", [
    pytest.param([0, 1], [1, 0], id="swap"),
    pytest.param([0, 2, 1], [1, 2, 0], id="same-node"),
    pytest.param([0, 0, 0, 1], [1, 0], id="onto-a-waiting-robot"),
    pytest.param([0, 2, 0, 1], [1, 1, 0], id="onto-a-parked-robot"),
])
def test_shapeless_robots_that_meet_are_rejected(cli, first, second):
    cli.store(on_roadmap(["AB", "BC", "CA"], "AB", "BA"))
    empty_the_tables(cli)
    assert with_plan(cli, [visiting(0, 1), visiting(1, 2, 0)], [1, 2], code=0)["min_clearance"] is None
    losses = [len(first) - 1, len(second) - 1]
    reason = with_plan(cli, [visiting(*first), visiting(*second)], losses)["reason"]
    assert all(word in reason for word in ("r0", "r1", "share a position or swap")), reason


def test_the_choice_between_parallel_edges_counts(cli):
    cli.store(on_roadmap(["AB", {"from": "A", "to": "B", "length": 0.5, "cost": 3}], "AB", "BA"))

    def with_choices(own, other, losses, code=NEGATIVE):
        return with_plan(cli, [[[0, 0], [1, 1, own]], [[0, 1], [1, 0, other]]], losses, code)

    with_choices(0, 1, [1, 3], code=0)
    assert "swap" in with_choices(1, 1, [3, 3])["reason"]
    assert "a loss of 3" in with_choices(0, 1, [1, 1])["reason"]
    assert "no move" in with_choices(0, 2, [1, 3])["reason"]


@pytest.mark.parametrize("spread", [30, 3000, 3e6])
def test_the_least_gap_in_a_fleet_is_that_of_its_closest_pair(cli, spread):
    chance = random.Random(spread)
    places = [[spread * (x + chance.random() / 2), spread * (y + chance.random() / 2)]
              for x in range(6) for y in range(6)]
    cli.store({"dt": 1, "robots": [disc(f"r{k}", [[x, y], [x + 1, y]]) for k, (x, y) in enumerate(places)]})
    least = min(itertools.starmap(math.dist, itertools.combinations(places, 2))) - 1
    assert cli.verify()["min_clearance"] == pytest.approx(least)


@pytest.mark.parametrize("extreme", [-2 ** 31, 2 ** 31 - 1])
@pytest.mark.parametrize("column", range(3))
def test_extreme_keyframes_are_rejected(cli, column, extreme):
    cli.store({"dt": 1, "robots": [job("a", 1)]})
    with cli.open("r+") as file:
        file["groups/0/keyframes"][-1, column] = extreme
    cli.verify(NEGATIVE)
    assert cli.refuse("export", "run.h5") and cli.refuse("export", "run.h5", "--format", "commands")

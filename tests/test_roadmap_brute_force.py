"""Fronts, plans and fields on roadmaps, against a solver that shares no code with the program."""
import random

import pytest

from program import ANSWER, NEGATIVE
from random_roadmaps import KINDS, random_roadmap
from results import Field, groups, keyframes, plans
from roadmap_brute_force import RoadmapModel
from scenes import on_roadmap

# Robots and seed. Most of these have several strategies from the start, and two have none.
SIZES = {"shapeless": [(2, 2), (2, 5), (2, 7), (3, 0), (3, 9), (3, 11), (4, 0), (4, 1), (4, 3)],
         "shapeless-placed": [(2, 0), (2, 3), (3, 1), (3, 2), (3, 11), (4, 3)],
         "discs": [(2, 0), (2, 1), (3, 5), (3, 7), (3, 9), (4, 2)],
         "separate": [(2, 1), (2, 12), (2, 15), (3, 7)],
         "with-a-path": [(2, 11), (2, 12), (3, 6), (3, 9), (4, 1)]}


def check_plans(model, group, front):
    members = group["robots"][()].tolist()
    assert model.units(group["losses"][()]) == list(front)
    for plan, frames, expected in zip(plans(group), keyframes(group), front.items(), strict=True):
        assert list(plan[0]) == [model.robots[member].start for member in members]
        choices = [{step: choice for step, _, choice in own.tolist()} for own in frames]
        columns = [[model.column(member, here, there, chosen.get(step, 0))
                    for member, here, there, chosen in zip(members, plan[step - 1], plan[step], choices)]
                   for step in range(1, len(plan))]
        assert model.replay(members, plan[0], columns) == expected


def check_field(model, field, expected):
    for member, successor in zip(field.robots, field.successor):
        for moves, row in zip(model.robots[member].moves, successor.tolist(), strict=True):
            assert [move.target for move in moves] == row[:len(moves)]
    for state, losses in expected.items():
        assert model.units(field.loss(state, entry) for entry in field.entries(state)) == list(losses), state
        assert field.collision[state] == model.collides(field.robots, [(p, 0) for p in state]), state
    for state in random.Random(0).sample(list(expected), min(len(expected), 100)):
        for entry, promised in zip(field.entries(state), expected[state].items()):
            columns = [field.move[used].tolist() for _, used in field.walk(state, entry)]
            assert model.replay(field.robots, state, columns) == promised, state


def check_query(cli, model, expected):
    state = max(expected, key=lambda state: len(expected[state]))
    answer = cli.json("query", "run.h5", "--state", ",".join(map(str, state)))
    assert model.units(answer["losses"]) == list(expected[state])
    for following in answer["next_states"]:
        assert expected[tuple(following)]
        for robot, here, there in zip(model.robots, state, following):
            assert there in [move.target for move in robot.moves[here]]


def check_everything(cli, scene):
    """Returns the front, as the model has it."""
    model = RoadmapModel(scene)
    everyone = list(range(len(model.robots)))
    whole = model.field(everyone)
    front = whole[tuple(robot.start for robot in model.robots)]
    answer = cli.store(scene, "--method", "sweep", code=ANSWER if front else NEGATIVE)
    assert model.units(answer["losses"]) == list(front)
    assert answer["positions"] == [len(robot.moves) for robot in model.robots]
    if front:
        with cli.open() as file:
            for group in groups(file):
                field = Field(group)
                expected = whole if field.robots == everyone else model.field(field.robots)
                check_field(model, field, expected)
                check_plans(model, group, expected[tuple(model.robots[i].start for i in field.robots)])
        check_query(cli, model, whole)
        cli.verify()
    return front


@pytest.mark.parametrize("kind, count, seed", [(kind, *size) for kind in KINDS for size in SIZES[kind]])
def test_front_plans_and_every_state_are_exact(cli, kind, count, seed):
    check_everything(cli, random_roadmap(kind, count, seed))


@pytest.mark.parametrize("goal_wait, loss", [("charged", 5), ("free", 2)])
def test_waiting_at_the_goal_before_stepping_aside(cli, goal_wait, loss):
    scene = on_roadmap(["AB", "BC", "CD", "DE", "EF", "EX"], "EE", "AF", goal_wait=goal_wait)
    assert list(check_everything(cli, scene)) == [(loss * 1_000_000, 5_000_000)]


def test_a_robot_that_leaves_its_goal_at_no_cost_still_pays_for_the_wait_before(cli):
    scene = on_roadmap(["AB", "BC", "CD", "DE", {"from": "D", "to": "X", "cost": 0}], "DD", "AE")
    assert list(check_everything(cli, scene)) == [(0, 4_000_000)]


def test_an_edge_with_its_length_spelt_out_is_the_same_lane(cli):
    scene = on_roadmap(["AB", {"from": "B", "to": "A", "length": 2}], "AB", "BA")
    scene["roadmaps"]["site"]["nodes"] = {"A": [0, 0], "B": [2, 0]}
    assert not check_everything(cli, scene)


def dear_detours(count, moving):
    """Each step away from the goal costs 2000 * `moving` of the unit that the waiting rate sets."""
    scene = on_roadmap(["AB", "BC", "CD", "CE", "EF", "DF"], *["BA", "AB", "DD", "FF"][:count])
    for robot in scene["robots"]:
        robot["loss"] = {"moving": moving, "waiting": 0.001}
    return scene


@pytest.mark.parametrize("count, moving, bits", [(2, 8000, 25), (3, 16, 16), (3, 1000, 16), (4, 1, 12),
                                                 (2, 1e6, 32)])
def test_losses_that_outgrow_narrow_labels(cli, count, moving, bits):
    """At a rate of 1000 one move is too dear for the first layout's `bits`; at the others, only a sum is."""
    assert check_everything(cli, dear_detours(count, moving))
    with cli.open() as file:
        assert file["groups/0/field/excess"][()].max() >= 2 ** (bits - 1)


def test_losses_that_outgrow_every_label_are_refused(cli):
    scene = dear_detours(2, 1e6)
    for edge in scene["roadmaps"]["site"]["edges"]:
        edge.update(cost=1e6, length=4)
    assert "rounder rates" in cli.refuse("solve", cli.write("scene.yaml", scene))

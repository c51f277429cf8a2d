"""With --priorities, every wait is for a robot of equal or higher priority."""
import random

import pytest

from brute_force import Model
from passing_orders import choices, front_of, schedules
from program import ANSWER, EITHER, NEGATIVE
from random_scenes import random_scene, with_cycles, written_out
from results import plans
from scenes import CROSSING_FRONT, conflict, crossing, disc, job, rule

MOST_REGIONS = 8


def ranked(scene, *priorities):
    robots = [{**robot, "priority": own} for robot, own in zip(scene["robots"], priorities)]
    return {**scene, "robots": robots}


def check_against_every_order(cli, scene, model, priorities):
    """Returns whether the priorities changed the front, and left one."""
    every, allowed = schedules(model, priorities)
    front, scene = front_of(model, allowed), ranked(scene, *priorities)
    assert front_of(model, every) == model.units(cli.solve(scene, code=EITHER)["losses"])
    answer = cli.store(scene, "--priorities", code=ANSWER if front else NEGATIVE)
    assert model.units(answer["losses"]) == front, scene
    if not front:
        assert ("priorities cannot be met" in answer["reason"]) == bool(every)
        return False
    cli.verify()
    with cli.open() as file:
        assert len(file["groups"]) > 1 or all(plan in allowed for plan in plans(file["groups/0"]))
    for objective, value in (("makespan", max), ("sum", sum)):
        row, = model.units(cli.solve(scene, "--priorities", "--objective", objective)["losses"])
        assert row in front and value(row) == min(map(value, front)), (objective, scene)
    return front != front_of(model, every)


@pytest.mark.parametrize("kind, count, cycles", [
    ("discs", 4, False), ("listed", 4, False), ("discs", 2, True), ("listed", 3, True)])
def test_against_every_order(cli, kind, count, cycles):
    rng, changed = random.Random(0), 0
    for seed in range(8):
        scene = random_scene(kind, count, seed)
        scene = with_cycles(scene, seed) if cycles else scene
        model = Model(written_out(scene))
        if len(choices(model)) <= MOST_REGIONS:
            priorities = rng.sample([-1, 0, 0, 2], count)
            changed += check_against_every_order(cli, scene, model, priorities)
    assert changed >= 2


@pytest.mark.parametrize("priorities, front", [((1, 0), CROSSING_FRONT[:1]), ((-1, 0), CROSSING_FRONT[1:]),
                                               ((3, 3), CROSSING_FRONT)])
def test_the_higher_goes_first_at_a_crossing(cli, priorities, front):
    assert cli.solve(ranked(crossing(), *priorities), "--priorities")["losses"] == front
    assert cli.solve(ranked(crossing(), *priorities))["losses"] == CROSSING_FRONT


def test_the_lower_may_slip_ahead_while_the_higher_waits_for_a_peer(cli):
    scene = {"dt": 1, "robots": [job("high", 2, priority=1), job("peer", 3, priority=1), job("low", 2)],
             "conflicts": [conflict("high", "peer", [0, 1], [0, 3]), conflict("high", "low", [1, 2], [0, 2])]}
    assert cli.solve(scene, "--priorities")["losses"] == [[2, 4, 4], [5, 3, 2]]


@pytest.mark.parametrize("scene", [
    pytest.param(crossing(("fast", "slow"), sequence=[rule("slow", 6, "fast", 0)]), id="rule"),
    pytest.param({"dt": 0.5, "robots": [disc("fast", [[0, 0], [9, 0]]),
                                        disc("slow", [[2, 0], [4, 0], [4, 2]], speed=0.25)]}, id="ahead")])
@pytest.mark.parametrize("objective", ["pareto", "makespan"])
def test_priorities_that_cannot_be_met_name_the_robots(cli, scene, objective):
    cli.solve(ranked(scene, 1, 2), "--priorities", "--objective", objective)
    answer = cli.solve(ranked(scene, 2, 1), "--priorities", "--objective", objective, code=NEGATIVE)
    assert answer["status"] == "infeasible" and "fast (2) for slow (1)" in answer["reason"]

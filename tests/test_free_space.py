"""The free-space method: near the optimum, safe, a feedback law, and clear about what it cannot do."""
import math
import re

import numpy as np
import pytest
import xarray

from program import NEGATIVE, ROOT, STOPPED
from results import datasets
from rooms import block, cluttered, door, free, room, swap
from scenes import crossing

FREE = ("--method", "free-space")
COARSE = ("--grid", 0.25)
SWAP_OPTIMUM = 2 * (2 * math.sqrt(2.5 ** 2 - 0.5 ** 2) + math.asin(0.5 / 2.5) - 0.25)


def footsteps(cli):
    with cli.open() as file:
        return np.split(file["free/footsteps"][()], np.cumsum(file["free/footstep_count"][()])[:-1])


def ask(cli, state, *words, **options):
    return cli.json("query", "run.h5", "--state", ",".join(map(repr, np.ravel(state).tolist())), *words,
                    **options)


def test_the_error_falls_with_the_grid(cli):
    answers = [cli.solve(swap(), "--grid", grid, "--directions", directions)
               for grid, directions in ((0.5, 8), (0.25, 16), (0.125, 24))]
    for values in ([answer["value"] for answer in answers],
                   [answer["free_space"]["estimates"][0] for answer in answers]):
        assert SWAP_OPTIMUM < values[2] < values[1] < values[0] < 1.12 * SWAP_OPTIMUM
    assert answers[2]["value"] < 1.01 * SWAP_OPTIMUM
    assert (answers[0]["status"], answers[0]["method"], answers[0]["objective"]) == (
        "feasible", "free-space", "sum")


def test_the_weights_decide_who_goes_first_through_the_door(cli):
    for weights, first in (((9, 1), 0), ((1, 9), 1), ((0, 1), 1)):
        answer = cli.store(door(), *FREE, *COARSE, "--weights", "%d,%d" % weights)
        [losses] = answer["losses"]
        assert losses[first] == pytest.approx(4.75, abs=0.05) and 6 < losses[1 - first] < 8.5
        assert answer["value"] == pytest.approx(np.dot(losses, weights)) and cli.verify()


def test_several_weights_give_a_sampled_front(cli):
    answer = cli.json("solve", ROOT / "examples" / "door.yaml", *COARSE, "--weights", "1,9:9,1:18,2",
                      "-o", "run.h5")
    assert answer["objective"] == "pareto" and answer["status"] == "feasible" and "value" not in answer
    assert answer["free_space"]["weights"] == [[9, 1], [1, 9]]
    (early, late), (second, first) = answer["losses"]
    assert early < second - 1 and first < late - 1 and cli.verify()
    for strategy, estimate in enumerate(answer["free_space"]["estimates"]):
        assert ask(cli, [1, 1.4, 8, 2], "--strategy", strategy)["cost_to_go"] == estimate


def test_the_plan_is_what_the_stored_law_says(cli):
    cli.store(door(), "--grid", 0.5, "--weights", "2,1")
    plans, state, time = footsteps(cli), [[1, 2], [6, 2]], 0
    while (action := ask(cli, state))["step"] > 0:
        moved = np.array(action["velocities"]) * np.array(action["durations"])[:, None]
        assert state + moved == pytest.approx(np.array(action["next"]))
        state, time = action["next"], time + action["step"]
        assert [[np.interp(time, plan[:, 0], plan[:, axis]) for axis in (1, 2)] for plan in plans] == (
            pytest.approx(np.array(state)))
    assert action["cost_to_go"] == 0 and time > 6


def test_query_says_what_is_wrong_with_a_state(cli):
    cli.store(door(), "--grid", 0.5)
    for state, words in [("1,2,6", "expected 4"), ("3.5,1,6,2", "'a' is in the obstacle of line 1"),
                         ("1,2,-6,2", "'b' is not inside"), ("1,2,x,2", "numbers")]:
        assert words in cli.refuse("query", "run.h5", "--state", state)
    assert ask(cli, [1, 2, 1.5, 2], code=NEGATIVE)["status"] == "unknown"
    assert "cost-to-go of" in cli.run("query", "run.h5", "--state", "1,1,2.2,3").stdout
    cli.store(door(), "--grid", 0.5, "--no-field")
    assert "--no-field" in cli.refuse("query", "run.h5", "--state", "1,2,6,2") and cli.verify()


def test_nothing_leaks_through_a_wall_thinner_than_the_grid(cli):
    scene = room([free("a", [3.2, 0.5], [3.8, 0.5], 0.01, 0)], obstacles=[block(3.499, 0, 3.501, 3)])
    answer = cli.store(scene, *COARSE)
    around = 2 * math.hypot(0.3, 2.5)
    assert around < answer["value"] < answer["free_space"]["estimates"][0] < 1.15 * around and cli.verify()


def test_a_robot_in_its_goal_makes_way_and_pays_for_it(cli):
    scene = door()
    scene["robots"][1] = free("b", [3.5, 2], [3.5, 2])
    [losses] = cli.store(scene, *COARSE)["losses"]
    assert losses[0] < 5.2 and 3 < losses[1] < 5.5 and cli.verify()
    scene["robots"][1] = free("b", [1.5, 3.4], [1.5, 3.4])
    assert cli.store(scene, *COARSE)["losses"] == [[4.75, 0]] and len(footsteps(cli)[1]) == 1


@pytest.mark.parametrize("count, grid, seeds", [(1, 0.1, range(4)), (2, 0.32, range(4, 14)), (3, 0.625, [1])])
def test_plans_among_obstacles_verify_and_keep_their_promise(cli, count, grid, seeds):
    for seed in seeds:
        answer = cli.store(cluttered(seed, count), *FREE, "--grid", grid, "--no-field")
        assert 0.8 < answer["value"] / answer["free_space"]["estimates"][0] < 1.02 and cli.verify()


def test_the_file_opens_in_xarray_and_is_the_same_on_any_threads(cli):
    runs = []
    for threads in (1, 3):
        cli.store(door(), *COARSE, "--threads", threads)
        with cli.open() as file:
            runs.append({name: values.tobytes() for name, values in datasets(file["free"]).items()})
    assert runs[0] == runs[1]
    with xarray.open_dataset(cli.folder / "run.h5", group="free", engine="h5netcdf") as law:
        costs = law.cost_to_go[0]
        assert costs.dims == ("x0", "y0", "x1", "y1") and costs.sel(x0=6, y0=2, x1=1, y1=2) == 0
        assert costs.sel(x0=1, y0=2, x1=6, y1=2) == law.estimates[0]
        assert np.isinf(costs.sel(x0=3.5, y0=1)).all() and np.isinf(costs.sel(x0=1, y0=2, x1=1.5, y1=2))


def test_a_default_grid_is_refined_until_a_narrow_door_opens(cli):
    scene = room([free("a", [1, 2], [6, 2.0125])], obstacles=door(1.01)["workspace"]["obstacles"])
    assert "finer --grid" in cli.solve(scene, "--grid", 0.025, code=STOPPED)["reason"]
    assert cli.store(scene)["free_space"]["grid"] < 0.025 and cli.verify()


def test_without_a_plan_on_the_grid_nothing_is_claimed(cli):
    corridor = room([free("a", [1, 0.8], [6, 0.8]), free("b", [6, 0.8], [1, 0.8])], (7, 1.6))
    answer = cli.solve(corridor, *COARSE, code=STOPPED)
    assert answer["status"] == "unknown" and "a and b" in answer["reason"]


@pytest.mark.parametrize("other, place", [(free("b", [1.5, 2], [1, 1]), "starts"),
                                          (free("b", [3, 1], [6.2, 2]), "goals")])
def test_robots_that_overlap_are_named(cli, other, place):
    scene = room([swap()["robots"][0], other])
    assert cli.solve(scene, *FREE, code=NEGATIVE)["reason"] == f"a and b overlap at their {place}"


def test_goals_may_overlap_if_their_regions_leave_room(cli):
    scene = room([free("a", [1, 1], [5, 2], goal_radius=0.6), free("b", [1, 3], [5, 2], goal_radius=0.6)])
    assert cli.store(scene, *COARSE)["value"] < 7.6 and cli.verify()


@pytest.mark.parametrize("grid", [0.01, 1e-7])
def test_a_grid_too_large_comes_with_one_that_fits(cli, grid):
    message = cli.refuse("solve", cli.write("s.yaml", swap()), "--grid", grid, "--memory-limit", "1M")
    fitting = re.search(r"--grid (\S+) would fit", message)[1]
    assert 1e5 < cli.solve(swap(), "--grid", fitting, "--memory-limit", "1M")["states"] < 2 ** 18


def test_the_default_grid_keeps_to_the_memory_and_the_time(cli):
    assert cli.solve(swap(), "--memory-limit", "100K")["states"] < 25000
    answer = cli.solve(swap(), "--grid", 0.08, "--time-limit", 0.05, code=STOPPED)
    assert answer["status"] == "unknown" and "limit" in answer["reason"]


@pytest.mark.parametrize("scene, options, words", [
    (crossing(), FREE, "does not move freely"),
    (room([free(f"r{k}", [k + 1, 1], [k + 1, 3]) for k in range(4)]), FREE, "at most 3"),
    (room([free("a", [1, 1], [2, 2], loss={"waiting": 0})]), FREE, "arrival time"),
    (swap(), (*FREE, "--objective", "makespan"), "--method search"),
    (swap(), ("--directions", 6), "multiple of 4"),
    (swap(), ("--weights", "1,2:3"), "equal length"),
    (swap(), ("--weights", "1,2:0,0"), "all weights are 0"),
    (crossing(), COARSE, "for --method free-space")])
def test_what_it_cannot_take_is_named(cli, scene, options, words):
    assert words in cli.refuse("solve", cli.write("scene.yaml", scene), *options)


def test_exports_follow_the_plan(cli):
    cli.store(swap(), "--grid", 0.5)
    assert math.dist([float(cli.export()[-2][axis]) for axis in "xy"], [6, 2]) == pytest.approx(0.25)
    for kind, words in (("commands", "--format csv"), ("precedence", "--method search")):
        assert words in cli.refuse("export", "run.h5", "--format", kind)
    assert cli.run("export", "run.h5", "--format", "front").stdout.startswith("strategy,a,b\n0,")

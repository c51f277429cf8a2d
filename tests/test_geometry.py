"""Scenes of the kinds that trip up planners: odd scales, thin parts, and hits between samples."""
import math

import numpy as np
import pytest

from brute_force import Model
from program import NEGATIVE, shared
from scenes import CROSSING_FRONT, crossing, disc


def test_a_symmetric_crossing_gives_mirrored_strategies_in_one_order(cli):
    for threads in (1, 2, 3):
        assert cli.solve(crossing(), "--threads", threads)["losses"] == CROSSING_FRONT


@pytest.mark.parametrize("scale, shift", [(0.01, 0.37), (1000, -0.37), (1, 5e6)])
def test_the_front_survives_scaling_and_shifting(cli, scale, shift):
    scene = crossing()
    for robot in scene["robots"]:
        robot.update(shape={"disc": 0.5 * scale}, speed=scale,
                     path=(np.array(robot["path"]) * scale + shift).tolist())
    assert cli.store(scene)["losses"] == CROSSING_FRONT
    cli.verify()


def test_segments_may_be_much_shorter_than_the_robots(cli):
    scene = crossing()
    for robot in scene["robots"]:
        robot["path"] = np.linspace(*robot["path"], 61).tolist()
    assert cli.solve(scene)["losses"] == CROSSING_FRONT


def test_repeated_waypoints_change_nothing(cli):
    scene = crossing()
    scene["robots"][0]["path"] = [[-3, 0], [-3, 0], [0, 0], [0, 0], [3, 0], [3, 0]]
    assert cli.solve(scene)["losses"] == CROSSING_FRONT


@pytest.mark.parametrize("radius, losses", [(0.2, [[12, 12]]), (0.5, [[12, 12]]), (0.501, []), (2, [])])
def test_any_radius_works_on_lanes_a_metre_apart(cli, radius, losses):
    scene = {"dt": 0.5, "robots": [disc("a", [[0, 0], [12, 0]], radius),
                                   disc("b", [[12, 1], [0, 1]], radius)]}
    assert cli.solve(scene, code=0 if losses else NEGATIVE)["losses"] == losses


@pytest.mark.parametrize("lane, losses", [(1, [[6, 6]]), (0.999999, [])])
def test_sliding_boxes_may_touch(cli, lane, losses):
    robots = [{"shape": {"box": [2, 1]}, "path": path} for path in ([[0, 0], [6, 0]], [[6, lane], [0, lane]])]
    assert cli.solve({"dt": 0.5, "robots": robots}, code=0 if losses else NEGATIVE)["losses"] == losses


@pytest.mark.parametrize("beyond, code", [(-0.01, NEGATIVE), (0.01, 0)])
def test_a_corner_that_hits_only_between_two_poses_of_a_turn(cli, beyond, code):
    truck = {"name": "truck", "shape": {"polygon": [[-1.2, -0.7], [3.2, -0.7], [3.2, 0.7], [-1.2, 0.7]]},
             "path": [[0, 0, 0], [0, 0, math.pi / 2]]}
    along = (math.hypot(3.2, 0.7) + 0.1 + beyond) / math.sqrt(2)
    answer = cli.solve({"dt": 2, "robots": [truck, disc("post", [[along, along]], 0.1)]}, code=code)
    assert answer["positions"] == [2, 1]


def test_turns_go_the_short_way_round(cli):
    arm = {"shape": {"polygon": [[0, -0.1], [2, -0.1], [2, 0.1], [0, 0.1]]}, "path": [[0, 0, 3], [0, 0, -3]]}
    assert cli.solve({"dt": 0.1, "robots": [arm, disc("post", [[1.5, 0]])]})["losses"] == [[0.3, 0]]


@pytest.mark.parametrize("rod", [{"cylinder": [0.0025, 1]}, {"capsule": [0.0025, 1]},
                                 {"box": [0.005, 0.005, 1]}], ids=lambda shape: next(iter(shape)))
@pytest.mark.parametrize("height, code", [(0.5, NEGATIVE), (0.51, 0)])
def test_a_thin_rod_cannot_sweep_through_another_within_a_step(cli, rod, height, code):
    lying = [math.sqrt(0.5), 0, 0, math.sqrt(0.5)]
    robots = [{"shape": rod, "path": [[0, 0, 0]]},
              {"shape": rod, "path": [[-1.03, 0, height, *lying], [0.97, 0, height, *lying]]}]
    assert cli.solve({"dt": 2, "dimensions": 3, "robots": robots}, code=code)["positions"] == [1, 2]


def test_thin_planar_rods_cannot_either(cli):
    robots = [{"shape": {"box": [0.005, 1]}, "path": path} for path in ([[0, 0]], [[-1.03, 0.9], [1, 0.9]])]
    cli.solve({"dt": 5, "robots": robots}, code=NEGATIVE)


def test_exported_motion_is_clear_beside_a_robot_that_ends_where_it_starts(cli):
    scene = crossing()
    scene["robots"] += [disc("loop", [[2, 2], [1.1, -0.3], [2, 2]], 0.5), disc("idle", [[-2, 1.2]], 0.5)]
    model = Model(scene)
    answer = cli.store(scene)
    assert model.units(answer["losses"]) == model.front()
    for strategy in range(answer["front_size"]):
        rows = cli.export("--strategy", strategy, "--step", 0.02)
        table = np.array([[row["time"], row["x"], row["y"]] for row in rows], float).reshape(-1, 4, 3)
        times, centres = table[:, :, 0], table[:, :, 1:] @ [1, 1j]
        assert (np.diff(times, axis=0) > 0).all()
        assert abs(np.diff(centres, axis=0)).max() <= 0.02 + 1e-9
        first, second = np.triu_indices(4, 1)
        assert abs(centres[:, first] - centres[:, second]).min() >= 1 - 1e-9


def test_a_missing_dt_is_chosen_and_reported(cli):
    answer = cli.solve({"robots": crossing()["robots"]})
    assert 0 < answer["dt"] <= 0.5
    assert answer["losses"] == cli.solve(crossing(), "--dt", answer["dt"])["losses"]


def test_real_truck_paths_solve_and_verify(cli):
    assert cli.json("solve", shared("cases/scenes/oru-trucks.yaml"), "-o", "run.h5")["front_size"] > 0
    assert cli.verify()["min_clearance"] >= 0


@pytest.mark.parametrize("method", ["sweep", "search", "start-times"])
def test_a_robot_of_no_shape_meets_only_what_is_listed(cli, method):
    scene = crossing()
    scene["robots"][0]["shape"] = "none"
    assert cli.solve(scene, "--method", method)["losses"] == [[6, 6]]
    scene["conflicts"] = [{"robots": ["east", "north"], "zone": [[2, 4], [2, 4]]}]
    assert sorted(cli.store(scene, "--method", method)["losses"][0]) == [6, 8] and cli.verify()
    for view in ("scene", "diagram", "gantt"):
        cli.run("plot", "run.h5", "--view", view, "-o", "view.png")

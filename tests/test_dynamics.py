"""Kinematics and efforts against KDL, and `time_scale: dynamics` against SciPy and closed forms."""
import math
import re

import numpy as np
import pytest
from scipy.interpolate import CubicSpline
from scipy.spatial.transform import Rotation

from arms import bar, joint, planar_parts, random_chain, robot
from kdl import Arm
from motions import (LEVEL, REAL_ARMS, WEIGHT, arm_scene, dynamics, lever, random_points, refusal,
                     scale_range, timed)
from program import NEGATIVE, START_TIMES, TIME_SCALING, shared

TILTED = {"xyz": [0.3, -0.2, 0.5], "rpy": [0.4, -0.7, 1.1]}
TIMES = [0, 0.7, 1.1, 2, 2.4, 3]


def assert_agrees_with_kdl(cli, urdf, arm, points):
    cli.store({"dt": 0.25, "robots": [{"urdf": str(urdf), "base": TILTED, "joints": arm.joints,
                                       "trajectory": timed(TIMES, points)}]}, *START_TIMES)
    with cli.open() as run:
        stored = run["robots/0"]
        links = list(stored["link_pose"].attrs["links"])
        assert sorted(links) == sorted(arm.chains)
        for position, poses in zip(stored["joints"], stored["link_pose"]):
            for name, pose in zip(links, poses):
                origin, rotation = arm.pose(name, position)
                assert pose[:3] == pytest.approx(origin, abs=1e-12)
                assert Rotation.from_quat(pose[3:]).as_matrix() == pytest.approx(rotation, abs=1e-12)
    _, *states, efforts = dynamics(cli, 0.17)
    assert efforts == pytest.approx(np.array([arm.efforts(*state) for state in zip(*states)]), abs=1e-9)
    assert np.abs(efforts).max() > 1


@pytest.mark.parametrize("seed", range(8))
def test_random_arms_agree_with_kdl(cli, seed):
    text, ranges = random_chain(seed, joints=1 + seed)
    assert_agrees_with_kdl(cli, cli.write("arm.urdf", text), Arm(text, TILTED),
                           random_points(seed, *zip(*ranges), len(TIMES)))


@pytest.mark.parametrize("name", REAL_ARMS)
def test_real_arms_agree_with_kdl(cli, name):
    arm = Arm(shared(name).read_text(), TILTED)
    points = random_points(1, arm.limits("lower"), arm.limits("upper"), len(TIMES))
    assert_agrees_with_kdl(cli, shared(name), arm, points)


def test_a_tree_with_mimics_and_a_held_joint_agrees_with_kdl(cli):
    text = robot(*planar_parts([0.6, 0.5, 0.4], axis=(0, 1, 1)), bar("thumb", 0.3), bar("slider", 0.2),
                 joint("geared", "continuous", "link1", "thumb", [0.2, 0, 0.1], mimic=("j3", -1.5, 0.2)),
                 joint("rack", "prismatic", "link3", "slider", [0.4, 0, 0], axis=[0, 1, 0], lower=-1, upper=1,
                       mimic=("j1", 0.1, 0)))
    assert_agrees_with_kdl(cli, cli.write("arm.urdf", text), Arm(text, TILTED, ["j3", "j1"]),
                           random_points(0, [-2, -2], [2, 2], len(TIMES)))


@pytest.mark.parametrize("count", [2, 3, 4, 5, 40])
def test_rates_are_those_of_scipys_spline(cli, count):
    times = np.cumsum([0, *random_points(count, [0.02], [0.5], count - 1)[:, 0]])
    points = random_points(count + 1, [-2], [2], count)
    cli.store(arm_scene(cli, lever(), trajectory=timed(times, points)), *START_TIMES)
    at, position, velocity, acceleration, _ = (column[:-1] for column in dynamics(cli, 0.03))
    spline = CubicSpline(times, points)
    assert position[:, 0] == pytest.approx(np.interp(at, times, points[:, 0]))
    assert velocity == pytest.approx(spline(at, 1), abs=1e-8)
    assert acceleration == pytest.approx(spline(at, 2), abs=1e-8)


@pytest.mark.parametrize("seed", range(3))
def test_the_least_scale_brings_a_random_arm_to_its_limit(cli, seed):
    text, ranges = random_chain(seed, joints=3, effort=150, velocity=40)
    points, arm = random_points(seed, *zip(*ranges), len(TIMES)), Arm(text)
    scene = arm_scene(cli, text, trajectory=timed(TIMES, points), time_scale="dynamics")
    least, most = scale_range(cli, scene)
    spline, shares = CubicSpline(TIMES, points), []
    for time in [*TIMES, *np.linspace(0, 3, 300)]:
        position = np.array([np.interp(time, TIMES, column) for column in points.T])
        velocity = spline(time, 1) / least
        shares += [*arm.efforts(position, velocity, spline(time, 2) / least ** 2) / 150, *velocity / 40]
    assert np.abs(shares).max() == pytest.approx(1, abs=2e-3)
    assert most == 10 * max(1, least)


def eased(start=0, angle=2, rows=9):
    """A cubic from rest to rest. At the defaults its top speed is 1.5, and its acceleration 3."""
    shares = np.linspace(0, 1, rows)
    return timed(2 * shares, start + angle * shares ** 2 * (3 - 2 * shares))


def scaled_lever(cli, trajectory=None, cycles=1, **options):
    return arm_scene(cli, lever(**options), trajectory=trajectory or eased(), time_scale="dynamics",
                     cycles=cycles)


@pytest.mark.parametrize("limits, expected", [
    ({"effort": 12}, [0.5, 10]), ({"effort": 12, "velocity": 2}, [0.75, 10]), ({"effort": 0.75}, [2, 20]),
    ({"effort": 1e9}, [0.001, 10])])
def test_hollerbachs_law_on_a_turntable(cli, limits, expected):
    assert scale_range(cli, scaled_lever(cli, **limits)) == pytest.approx(expected)


def test_gravity_is_not_scaled(cli):
    lifting = scaled_lever(cli, eased(angle=-2), axis=LEVEL, effort=WEIGHT + 12)
    assert scale_range(cli, lifting)[0] == pytest.approx(0.5)


def test_a_peak_of_velocity_between_rows_counts(cli):
    assert scale_range(cli, scaled_lever(cli, eased(rows=4), velocity=1))[0] == pytest.approx(1.5, rel=2e-3)


def test_a_mimics_velocity_limit_counts(cli):
    text = robot(*planar_parts([1], effort=1e3, velocity=10), bar("fan", 0.2),
                 joint("geared", "continuous", "link1", "fan", mimic=("j1", -4, 0), velocity=2))
    scene = arm_scene(cli, text, trajectory=eased(), time_scale="dynamics")
    assert scale_range(cli, scene)[0] == pytest.approx(3)


def test_a_row_that_all_but_repeats_does_not_throw_the_spline(cli):
    rows = eased()
    rows.insert(4, [rows[3][0] + 1e-7, rows[3][1]])
    rows.append([rows[-1][0] + 1e-9, rows[-1][1] + 1e-7])
    assert scale_range(cli, scaled_lever(cli, rows, effort=12))[0] == pytest.approx(0.5, rel=1e-4)


def test_each_cycle_has_the_same_spline(cli):
    there_and_back = [[0, 0], [0.5, 0.75], [1, 1], [1.5, 0.75], [2, 0]]
    assert cli.store(scaled_lever(cli, there_and_back, cycles=3, effort=8), *TIME_SCALING)["value"] == \
        pytest.approx(3)
    assert dynamics(cli, 0.1)[4][:-1] == pytest.approx(-8)
    cli.verify()


def swing():
    """Up through the level, where the motor is too weak to hold it, while slowing down all the way."""
    times = np.linspace(0, 1, 21)
    return timed(times, 1 - 4 * times + 2 * times ** 2)


def test_a_swing_that_needs_its_momentum_has_a_greatest_scale(cli):
    scene = scaled_lever(cli, swing(), axis=LEVEL, effort=WEIGHT - 1)
    assert scale_range(cli, scene)[1] == pytest.approx(2, rel=1e-3)


@pytest.mark.parametrize("trajectory, where", [
    (eased(0, 1), "at its start, at 0 s"), (eased(1, -1), "at its goal, from 2 s on"),
    ([[0, 1], [4, -1]], "at 2 s, and no time scale gets it through")])
def test_an_arm_that_cannot_hold_itself_is_named(cli, trajectory, where):
    message = refusal(cli, scaled_lever(cli, trajectory, axis=LEVEL, effort=8))
    assert f"robot 'arm' cannot hold itself against gravity {where}: " in message
    assert "joint 'pivot' needs a torque of 9.81 N m, and its limit is 8 N m" in message


def test_start_times_refuses_a_robot_that_must_be_slowed(cli):
    scene = scaled_lever(cli, effort=0.75)
    assert "between 2 and 20" in refusal(cli, scene, *START_TIMES)
    assert "use --method time-scaling" in refusal(cli, scene, *START_TIMES)
    assert cli.store(scene, *TIME_SCALING)["scales"] == pytest.approx([2])
    cli.verify()


def cart(**keys):
    rows = [[time, 0.6 * way, 0.8 * way, time / 4] for time, way in eased()]
    return {"dt": 0.25, "robots": [{"name": "cart", "shape": {"disc": 0.5}, "trajectory": rows,
                                    "time_scale": "dynamics", **keys}]}


@pytest.mark.parametrize("limits, least", [
    ({"acceleration": 12}, 0.5), ({"acceleration": 12, "speed": 2}, 0.75), ({"turn_rate": 0.125}, 2)])
def test_a_rigid_robot_is_scaled_by_the_limits_that_it_states(cli, limits, least):
    assert scale_range(cli, cart(**limits))[0] == pytest.approx(least)


@pytest.mark.parametrize("make, scale, problem", [
    (lambda cli: scaled_lever(cli, effort=12), 0.25,
     r"arm .* at (0|0.5) s: joint 'pivot' needs a torque of 48 N m, and its limit is 12 N m"),
    (lambda cli: scaled_lever(cli, velocity=2), 0.5,
     r"arm is beyond its limits at 0.5 s: joint 'pivot' needs a velocity of 3 rad/s, .* is 2 rad/s"),
    (lambda cli: scaled_lever(cli, swing(), axis=LEVEL, effort=WEIGHT - 1), 4,
     r"arm .* a torque of 9.5\d* N m.*"),
    (lambda cli: cart(acceleration=12), 0.49, r"cart .* it needs an acceleration of 12.49\d* m/s\^2.*")])
def test_verify_finds_a_tampered_scale(cli, make, scale, problem):
    cli.store(make(cli), *TIME_SCALING)
    cli.verify()
    with cli.open("r+") as run:
        run["groups/0/losses"][0, 0] *= scale / run["schedule/scales"][0]
        run["schedule/scales"][0] = scale
    assert re.fullmatch(problem, cli.verify(NEGATIVE)["reason"])


def test_verify_holds_only_schedules_of_dynamic_robots_to_limits(cli):
    cli.store(scaled_lever(cli, effort=0.75), "--method", "sweep")
    cli.verify()
    cli.store(arm_scene(cli, lever(effort=0.75), trajectory=eased(), time_scale=[0.5, 1]), *TIME_SCALING)
    cli.verify()


def test_verify_names_the_links_that_meet(cli):
    scene = arm_scene(cli, lever(), trajectory=[[0, -1], [2, 1]])
    scene["robots"].append({"name": "drone", "shape": {"sphere": 0.1}, "path": [[0.8, 0, -1], [0.8, 0, 1]]})
    cli.store(scene, *START_TIMES)
    with cli.open("r+") as run:
        run["schedule/start_times"][:] = 0
        run["groups/0/losses"][:] = 2
    assert re.match(r"link 'bar' of arm \(.*\) and drone \(.*\) have a gap", cli.verify(NEGATIVE)["reason"])


def test_missing_and_misplaced_limits_are_explained(cli):
    assert "add 'acceleration', 'speed' or 'turn_rate'" in refusal(cli, cart())
    assert "give its joints a <limit>" in refusal(cli, scaled_lever(cli))
    assert "remove 'acceleration'" in refusal(cli, arm_scene(cli, lever(), path=[[0], [1]], acceleration=1))
    assert "only a duration" in refusal(cli, {"robots": [{"duration": 1, "time_scale": "dynamics"}]})
    assert "the most is 1000" in refusal(cli, scaled_lever(cli, velocity=1e-4))
    weightless = cli.solve(scaled_lever(cli, mass=0, effort=1, velocity=math.pi))
    assert weightless["notes"] == ["the URDF of 'arm' has no masses, so only velocity limits its timing"]

"""`timing: optimal`: durations against closed forms, and limits on the motion resampled at 1 kHz."""
import math

import numpy as np
import pytest
from scipy.integrate import quad
from scipy.optimize import brentq
from scipy.spatial import cKDTree
from scipy.spatial.transform import Rotation

from arms import planar_arm, random_chain
from kdl import Arm
from motions import (LEVEL, REAL_ARMS, WEIGHT, arm_scene, columns, dynamics, lever, random_points, refusal,
                     scale_range)
from program import NEGATIVE, START_TIMES, TIME_SCALING, shared

STEP, SLACK = 0.001, 1.003


def duration(cli, scene):
    seconds = cli.store(scene, *START_TIMES)["value"]
    cli.verify()
    return seconds


def optimal_arm(cli, urdf, path, **keys):
    return arm_scene(cli, urdf, path=np.asarray(path).tolist(), timing="optimal", **keys)


def cart(path, **keys):
    path = path.tolist() if isinstance(path, np.ndarray) else path
    return {"dt": 0.25, "robots": [{"name": "cart", "shape": {"disc": 0.5}, "path": path, "timing": "optimal",
                                    "acceleration": 2, "speed": 100, **keys}]}


def resampled(cli, *names):
    return columns(cli.export("--step", STEP), *names)


def peak(points, order):
    """Of the first or second derivative, by finite differences."""
    return np.linalg.norm(np.diff(points, order, axis=0), axis=1).max() / STEP ** order


def assert_arm_keeps_limits(cli, path, effort, velocity):
    """Returns the positions."""
    _, positions, velocities, accelerations, efforts = dynamics(cli, STEP)
    assert positions[0].tolist() == list(path[0]) and positions[-1].tolist() == list(path[-1])
    assert not velocities[0].any() and not velocities[-1].any()
    shares = np.maximum(np.abs(efforts) / effort, np.abs(velocities) / velocity).max(axis=1)
    assert shares.max() <= SLACK
    assert np.quantile(shares, 0.05) > 0.97, "an optimal motion is always at some limit"
    jump = np.abs(accelerations).max() * STEP
    assert np.abs(np.diff(positions, axis=0) / STEP - velocities[:-1]).max() <= jump
    assert np.abs(np.diff(velocities, axis=0)).max() <= 1.1 * jump
    return positions


@pytest.mark.parametrize("limits, keys, seconds", [
    ({"effort": 4}, {}, math.sqrt(2)), ({"effort": 4, "velocity": 1}, {}, 2.25),
    ({"effort": 4e3, "velocity": 1}, {}, 2.00025), ({"effort": 4, "velocity": 9}, {"speed": 0.5}, 4.125)])
def test_a_turntable_takes_its_analytic_time(cli, limits, keys, seconds):
    assert duration(cli, optimal_arm(cli, lever(**limits), [[0], [2]], **keys)) == \
        pytest.approx(seconds, rel=1e-3)


@pytest.mark.parametrize("effort, start, goal", [(12, 0, -2), (WEIGHT - 1, 1.4, -1.4)])
def test_a_pendulum_takes_its_analytic_time(cli, effort, start, goal):
    """The second is too weak to hold itself level, and has to swing through."""
    def squared_speed(angle, rest, sign):
        return 2 * (sign * effort * (angle - rest) + WEIGHT * (math.sin(angle) - math.sin(rest)))

    switch = brentq(lambda at: squared_speed(at, start, -1) - squared_speed(at, goal, 1), goal, start)
    seconds = (quad(lambda angle: squared_speed(angle, start, -1) ** -0.5, switch, start)[0] +
               quad(lambda angle: squared_speed(angle, goal, 1) ** -0.5, goal, switch)[0])
    assert duration(cli, optimal_arm(cli, lever(LEVEL, effort=effort), [[start], [goal]])) == \
        pytest.approx(seconds, rel=3e-3)
    assert_arm_keeps_limits(cli, [[start], [goal]], effort, math.inf)


def wave(low, high, count, seed=0):
    """A smooth curve within bounds."""
    phases = random_points(seed, [0] * len(low), [6] * len(low), 1)
    shares = 0.5 + 0.3 * np.sin(np.linspace(0, 1, count)[:, None] * (2 + np.arange(len(low)) % 3) + phases)
    return low + shares * (np.array(high) - low)


@pytest.mark.parametrize("seed", range(6))
def test_random_arms_keep_their_limits(cli, seed):
    text, ranges = random_chain(seed, joints=2 + seed // 2, effort=120, velocity=6)
    path = wave(*zip(*ranges), 10 * seed, seed) if seed % 2 else random_points(seed, *zip(*ranges), 4)
    duration(cli, optimal_arm(cli, text, path))
    assert_arm_keeps_limits(cli, path, 120, 6)


@pytest.mark.parametrize("name", REAL_ARMS)
def test_real_arms_keep_their_limits(cli, name):
    arm = Arm(shared(name).read_text())
    path = wave(np.maximum(arm.limits("lower"), -2), np.minimum(arm.limits("upper"), 2), 60)
    duration(cli, {"robots": [{"urdf": str(shared(name)), "path": path.tolist(), "timing": "optimal"}]})
    assert_arm_keeps_limits(cli, path, arm.limits("effort"), arm.limits("velocity"))


def test_repeated_and_near_equal_waypoints_change_nothing(cli):
    urdf, clean = planar_arm(effort=10, velocity=3), np.array([[0, 0], [0.5, 0.5], [1, 0.9], [0.2, 1.5]])
    jitter = random_points(0, [-1e-5, -1e-5], [1e-5, 1e-5], 20) * (np.arange(20) % 5 > 1)[:, None]
    path = np.repeat(clean, 5, axis=0) + jitter
    expected = duration(cli, optimal_arm(cli, urdf, clean))
    assert duration(cli, optimal_arm(cli, urdf, path)) == pytest.approx(expected, rel=1e-3)
    assert_arm_keeps_limits(cli, path, 10, 3)
    assert duration(cli, optimal_arm(cli, urdf, path, blend=0)) > expected
    assert_arm_keeps_limits(cli, path, 10, 3)


def test_a_hundred_thousand_steps_of_1e_5(cli):
    path = np.linspace([0], [1], 100001)
    assert duration(cli, optimal_arm(cli, lever(effort=4), path)) == pytest.approx(1, rel=1e-3)
    assert_arm_keeps_limits(cli, path, 4, math.inf)


def test_cycles_repeat_the_timing_even_if_the_ends_were_rounded(cli):
    assert duration(cli, optimal_arm(cli, lever(effort=400), [[0], [1], [5e-7]], cycles=3)) == \
        pytest.approx(0.6, rel=1e-3)
    assert dynamics(cli, 0.02)[4][[1, 4, 9, 21, 24, 29], 0] == pytest.approx([400, -400, 400] * 2)


def test_a_path_of_one_point_takes_no_time(cli):
    assert duration(cli, optimal_arm(cli, lever(effort=4), [[1], [1]], time_scale="dynamics")) == 0
    assert dynamics(cli, STEP)[1].tolist() == [[1]]
    assert duration(cli, cart([[1, 2, 3]], heading="tangent", cycles=2)) == 0
    assert resampled(cli, "x", "y", "heading").tolist() == [[1, 2, 3]]


def test_rounding_stays_within_joint_limits(cli):
    path = [[3, 0], [3.2, 1], [3.2, 2.001], [3, 3]]
    duration(cli, optimal_arm(cli, planar_arm(effort=10, velocity=3), path, blend=1))
    assert assert_arm_keeps_limits(cli, path, 10, 3).max() <= 3.2 + 1e-6


@pytest.mark.parametrize("path, keys, seconds", [
    ([[0, 0], [3, 4]], {}, math.sqrt(10)), ([[0, 0], [3, 4]], {"speed": 1}, 5.5),
    ([[0, 0], [1, 0], [1.5, 0], [2, 0]], {"blend": 0}, 2), ([[0, 0], [2, 0], [2, 2]], {}, 4),
    ([[0, 0], [2, 0], [1.5, 0], [2, 0]], {}, 4), ([[0, 0], [2, 0], [3.92, 0.56]], {"blend": 0}, 4),
    ([[0, 0, 0], [0, 0, 2], [2, 0, 2]], {}, 4), ([[5e5, 5e6], [5e5 + 2, 5e6]], {}, 2)])
def test_a_cart_takes_its_analytic_time(cli, path, keys, seconds):
    assert duration(cli, cart(path, **keys)) == pytest.approx(seconds, rel=1e-3)
    points = resampled(cli, "x", "y")
    assert peak(points, 2) <= 2 * SLACK and peak(points, 1) <= keys.get("speed", 100) * SLACK
    assert points[-1].tolist() == path[-1][:2]


def circle(count):
    angles = np.linspace(0, 2 * math.pi, count)
    return np.column_stack([np.cos(angles), np.sin(angles)])


@pytest.mark.parametrize("count", [100, 777, 100000])
def test_a_sampled_circle_is_run_like_a_true_one(cli, count):
    """Speeding up takes an eighth of a turn, in which the squared speed is 2 sin(2 angle)."""
    seconds = 2 * quad(lambda angle: (2 * math.sin(2 * angle)) ** -0.5, 0, math.pi / 4)[0] + \
        1.5 * math.pi / math.sqrt(2)
    assert duration(cli, cart(circle(count))) == pytest.approx(seconds, rel=5e-3)
    assert peak(resampled(cli, "x", "y"), 2) <= 2 * SLACK


@pytest.mark.parametrize("keys, blend", [({}, 0.01), ({"blend": 0.05}, 0.05)])
def test_a_shallow_corner_is_cut_by_the_blend(cli, keys, blend):
    assert duration(cli, cart([[0, 0], [2, 0], [3.92, 0.56]], **keys)) < 3.6
    points = resampled(cli, "x", "y")
    assert 0.9 * blend < cKDTree(points).query([2, 0])[0] <= blend
    assert peak(points, 2) <= 2 * SLACK


def test_a_tangent_heading_turns_on_the_spot_at_stops_and_between_cycles(cli):
    square = [[0, 0], [2, 0], [2, 2], [0, 2], [0, 0]]
    assert duration(cli, cart(square, heading="tangent", cycles=2, turn_rate=math.pi)) == \
        pytest.approx(8 * 2 + 7 * 0.5, rel=1e-3)
    rows = columns(cli.export("--step", 0.25), "x", "y", "heading")
    assert rows[[4, 9, 14, 39, 44]] == pytest.approx(
        np.array([[1, 0, 0], [2, 0, 0.25], [2, 1, 0.5], [0, 0, 1.75], [1, 0, 2]]) * [1, 1, math.pi], abs=0.01)


def test_a_tangent_heading_follows_a_curve_within_the_turn_rate(cli):
    assert duration(cli, cart(circle(200), heading="tangent")) == pytest.approx(2 * math.pi + 0.5, rel=0.01)
    x, y, heading = resampled(cli, "x", "y", "heading").T
    assert heading == pytest.approx(np.unwrap(np.arctan2(y, x)) + math.pi / 2, abs=0.02)
    assert peak(heading[:, None], 1) <= SLACK


def test_headings_keep_step_with_the_way(cli):
    duration(cli, cart([[0, 0, 0], [2, 0, 1], [4, 0, -1], [6, 0, -4], [8, 0, -7]], turn_rate=3))
    x, heading = resampled(cli, "x", "heading").T
    assert heading == pytest.approx(np.interp(x, [0, 2, 4, 6, 8], [0, 1, -1, -4, -7]), abs=0.01 / 0.5)
    assert peak(heading[:, None], 1) == pytest.approx(3, rel=3e-3)


def test_rotations_keep_step_with_the_way(cli):
    turn = np.array([0.6, -0.9, 1.2])
    path = [[0, 0, 0, 0, 0, 0, 1], [0, 0, 2, *Rotation.from_rotvec(turn).as_quat()]]
    assert duration(cli, {**cart(path, shape={"box": [1, 1, 1]}, turn_rate=9), "dimensions": 3}) == \
        pytest.approx(2, rel=1e-3)
    rows = resampled(cli, "z", "qx", "qy", "qz", "qw")
    assert Rotation.from_quat(rows[:, 1:]).as_rotvec() == pytest.approx(rows[:, :1] / 2 * turn, abs=1e-3)


def test_the_timed_path_is_the_one_that_collides(cli):
    """A post stands inside the corner, clear of the path as drawn."""
    scene = cart([[-4, 1], [0, 0], [4, 1]], blend=0)
    scene["robots"].append({"name": "post", "shape": {"disc": 0.5}, "path": [[0, 1.1]]})
    assert cli.solve(scene, *START_TIMES)["status"] == "optimal"
    scene["robots"][0]["blend"] = 0.2
    assert cli.solve(scene, *START_TIMES, code=NEGATIVE)["status"] == "infeasible"


def test_an_optimal_timing_can_only_be_slowed(cli):
    def scene(time_scale, axis=LEVEL, effort=20):
        return optimal_arm(cli, lever(axis, effort=effort), [[1.4], [-1.4]], time_scale=time_scale)

    assert scale_range(cli, scene("dynamics")) == [1, 10]
    assert cli.solve(scene([1.5, 2]), *TIME_SCALING)["scales"] == [1.5]
    assert "can go no faster" in refusal(cli, scene([0.9, 2]))
    assert 1 <= scale_range(cli, scene("dynamics", effort=WEIGHT - 1))[1] < 1.01
    assert "too slow to swing through" in refusal(cli, scene([1, 2], effort=WEIGHT - 1))


@pytest.mark.parametrize("path, where", [
    ([[0], [1]], "at its start"), ([[1.5], [0]], "at its goal"), ([[1.5], [-1.5]], "50% of the way along")])
def test_an_arm_that_cannot_lift_itself_is_named(cli, path, where):
    message = refusal(cli, optimal_arm(cli, lever(LEVEL, effort=3), path))
    assert f"robot 'arm' cannot hold itself against gravity {where}" in message
    assert "joint 'pivot' needs a torque of 9.81 N m, and its limit is 3 N m" in message


@pytest.mark.parametrize("keys, advice", [
    ({"acceleration": None}, "add 'acceleration'"), ({"acceleration": 0}, "acceleration is"),
    ({"timing": "fast"}, "optimal"), ({"blend": -1}, "blend is"), ({"timing": None, "blend": 1}, "remove it"),
    ({"path": None, "trajectory": [[0, 0, 0], [1, 1, 0]]}, "timed already"),
    ({"path": None, "shape": None, "duration": 1}, "needs a path"), ({"speed": 1e-9}, "check their units")])
def test_mistakes_are_explained(cli, keys, advice):
    scene = cart([[0, 0], [2, 0]])
    scene["robots"][0].update(keys)
    message = refusal(cli, scene)
    assert message.startswith("scene.yaml:1: ") and advice in message

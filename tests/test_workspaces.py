"""Shortest paths, what a workspace refuses, and the verifier's view of it."""
import random

import numpy as np
import pytest

import visibility
from fleets import arc
from program import BAD_INPUT, EITHER, NEGATIVE, ON_PATHS, SEARCH, STOPPED, SWEEP
from rooms import block, door, free, room, swap

FREE_SPACE = ("--method", "free-space", "--grid", 0.5)
METHODS = [SWEEP, SEARCH, ("--method", "boxes"), ("--method", "start-times"), FREE_SPACE]


def points(corners):
    return np.array([complex(*corner) for corner in corners])


def ring(count, radius):
    return radius * np.exp(2j * np.pi * np.arange(count) / count)


def path_length(cli, scene):
    """Of the only robot, once the verifier has passed it; infinite if its goal is walled off."""
    answer = cli.store(scene, *ON_PATHS, code=EITHER)
    if answer["status"] == "infeasible":
        assert "walled off" in answer["reason"]
        return np.inf
    cli.verify()
    with cli.open() as run:
        return abs(np.diff(points(run["ways/0/nodes"][:]))).sum()


def scattered(seed):
    """Obstacles whole and as convex pieces, a start and a goal. Even seeds make much touch exactly."""
    chance = random.Random(seed)
    draw = chance.uniform if seed % 2 else lambda low, high: round(2 * chance.uniform(low, high)) / 2
    outlines, pieces = [], []
    for _ in range(chance.randint(3, 6)):
        x, y, width, height = draw(2, 7), draw(-1, 6), draw(1, 2), draw(1, 3)
        if chance.random() < 0.5:
            outlines.append([[x, y], [x + width, y + draw(-1, 0.5)], [x + draw(0, 1), y + height]])
            pieces.append(outlines[-1])
        else:
            outlines.append([[x, y], [x + width, y], [x + width, y + 0.5], [x + 0.5, y + 0.5],
                             [x + 0.5, y + height], [x, y + height]])
            pieces += [block(x, y, x + width, y + 0.5), block(x, y, x + 0.5, y + height)]
    return outlines, [points(piece) for piece in pieces], [1, draw(1, 6)], [10, draw(1, 6)]


ELL = [[-0.5, -0.5], [0.5, -0.5], [0.5, 0], [0, 0], [0, 0.5], [-0.5, 0.5]]
WEDGE = [[-0.5, -0.5], [0.75, 0], [-0.25, 0.5]]
POLYGONS = [({"box": [1, 0.5]}, [block(-0.5, -0.25, 0.5, 0.25)]), ({"polygon": WEDGE}, [WEDGE]),
            ({"polygon": ELL}, [block(-0.5, -0.5, 0.5, 0), block(-0.5, -0.5, 0, 0.5)])]


@pytest.mark.parametrize("seed", range(24))
def test_a_polygon_takes_the_shortest_path(cli, seed):
    outlines, pieces, start, goal = scattered(seed)
    shape, own = POLYGONS[seed % 3]
    expected = visibility.shortest((11, 7), pieces, [points(piece) for piece in own], complex(*start),
                                   points([goal]))
    scene = room([{"shape": shape, "start": start, "goal": goal}], (11, 7), outlines)
    assert path_length(cli, scene) == pytest.approx(expected, abs=1e-5)


@pytest.mark.parametrize("seed", range(8))
def test_a_disc_lies_between_the_polygons_in_and_around_it(cli, seed):
    outlines, pieces, start, goal = scattered(seed)
    least, most = (visibility.shortest((11, 7), pieces, [ring(24, radius)], complex(*start), points([goal]))
                   for radius in (0.5, 0.5 / np.cos(np.pi / 24)))
    found = path_length(cli, room([free("a", start, goal, goal_radius=0)], (11, 7), outlines))
    assert least - 1e-5 <= found <= most + 1e-3


@pytest.mark.parametrize("seed", range(10))
def test_a_path_ends_at_the_nearest_point_of_a_half_hidden_goal(cli, seed):
    outlines, pieces, start, goal = scattered(seed)
    goal, radius, samples = [7, goal[1]], 2.1, 240
    shape, own = POLYGONS[seed % 3]
    most = visibility.shortest((11, 7), pieces, [points(piece) for piece in own], complex(*start),
                               complex(*goal) + ring(samples, radius))
    scene = room([{"shape": shape, "start": start, "goal": goal, "goal_radius": radius}], (11, 7), outlines)
    assert most - 2 * np.pi * radius / samples <= path_length(cli, scene) <= most + 1e-5


def test_a_disc_goes_round_a_corner_on_its_arc(cli):
    scene = room([free("a", [1.5, 1], [3, 3.5], goal_radius=0)], (7, 5), [block(2, 0, 7, 3)])
    assert path_length(cli, scene) == pytest.approx(2 + np.pi / 4 + 1, abs=1e-3)


def test_a_disc_may_enter_its_goal_on_an_arc(cli):
    scene = room([free("a", [1.5, 1], [2, 3.5], goal_radius=0.5)], (7, 5), [block(2, 0, 7, 3)])
    assert path_length(cli, scene) == pytest.approx(2 + np.pi / 12, abs=1e-3)


def test_a_goal_that_only_touches_the_free_space_is_reached(cli):
    scene = room([free("a", [1, 1], [5, 4], goal_radius=0.5)])
    assert path_length(cli, scene) == pytest.approx(np.hypot(4, 2.5))


@pytest.mark.parametrize("shape", [{"disc": 0.5}, {"box": [1, 1]}])
@pytest.mark.parametrize("width, is_open", [(1, True), (1 - 1e-6, False)])
def test_a_door_that_just_fits_is_open(cli, shape, width, is_open):
    scene = {**door(width), "robots": [{"shape": shape, "start": [1, 0.5], "goal": [6, 3.5]}]}
    assert np.isfinite(path_length(cli, scene)) == is_open


@pytest.mark.parametrize("start, goal", [([1, 0.5], [6, 0.5]), ([1, 0.5], [6, 4.5]), ([1, 4.5], [6, 4.5])])
@pytest.mark.parametrize("radius, is_open", [(0.5, True), (0.5 + 1e-6, False)])
def test_a_disc_squeezes_between_two_corners(cli, start, goal, radius, is_open):
    spikes = [[[2.9, -1], [3.1, -1], [3, 2]], [[3.28, 2.96], [3.4, 6], [3.2, 6]]]
    scene = room([free("a", start, goal, radius)], (7, 5), spikes)
    scene["workspace"]["bounds"] = [[0, -0.5], [7, 5.5]]
    assert np.isfinite(path_length(cli, scene)) == is_open


@pytest.mark.parametrize("method", METHODS)
def test_a_goal_that_is_walled_off_is_named(cli, method):
    answer = cli.store(door(0.9), *method, code=NEGATIVE)
    assert answer["status"] == "infeasible"
    assert "a cannot reach its goal [6, 2] (scene.yaml:1): the goal is walled off" in answer["reason"]
    assert "holds only" not in answer["reason"]
    assert cli.verify(NEGATIVE)["reason"] == "the result holds no plan"


@pytest.mark.parametrize("method", METHODS)
def test_robots_that_overlap_at_their_starts_have_no_plan_on_any_way(cli, method):
    answer = cli.solve(room([free("a", [1, 2], [6, 1]), free("b", [1.5, 2], [6, 3])]), *method, code=NEGATIVE)
    assert "a and b overlap at their starts" in answer["reason"] and "holds only" not in answer["reason"]


def test_finding_paths_obeys_the_time_limit(cli):
    assert cli.solve(door(), *SEARCH, "--time-limit", 1e-9, code=STOPPED)["status"] == "unknown"


HALL = """\
workspace:
  bounds: [[0, 0], [10, 6]]
  obstacles:
    - [[8, 5], [9, 5], [9, 6]]
    - [[4, 0], [6, 0], [6, 2], [4, 2]]
robots:
  - name: a
    {}
"""
DISC = "shape: {disc: 0.5}\n    "
PLANK = "shape: {box: [2, 0.2]}\n    "
MAP = """\
roadmap: site
    start: A
    goal: C
roadmaps:
  site:
    nodes: {A: [1, 1], B: [5, 4], C: [9, 1]}
    edges:
      - [A, B]
      - [B, C]
      - [A, C]"""


@pytest.mark.parametrize("robot, line, words", [
    (DISC + "start: [5, 2.4]\n    goal: [1, 1]", 7,
     "start of robot 'a', [5, 2.4], is inside the obstacle of line 5"),
    (DISC + "start: [0.4, 2]\n    goal: [1, 1]", 7, "start of robot 'a', [0.4, 2], is outside the bounds"),
    (DISC + "start: [1, 1]\n    goal: [5, 1]\n    goal_radius: 1", 10,
     "goal of robot 'a', [5, 1], is inside the obstacle of line 5"),
    (DISC + "start: [1, 1]\n    goal: [12, 1]", 10, "goal of robot 'a', [12, 1], is outside the bounds"),
    (DISC + "path: [[5, 1], [1, 1]]", 7, "start of robot 'a', [5, 1], is inside the obstacle of line 5"),
    (DISC + "path: [[1, 1], [1, 2.4], [9, 2.4]]", 7, "obstacle of line 5 between [1, 2.4] and [9, 2.4]"),
    (DISC + "trajectory: [[0, 1, 1], [2, 1, 5.6]]", 7, "path of robot 'a' leaves the bounds"),
    (DISC + "path: [[3, 4], {arc: {center: [5, 4], angle: 3.14}}]", 7, "runs through the obstacle of line 5"),
    (PLANK + "path: [[5, 2.9, 0], [5, 2.9, 3]]", 7, "runs through the obstacle of line 5 at [5, 2.9]"),
    (PLANK + "path: [[2, 5.1, 0], [2, 5.1, 3]]", 7, "leaves the bounds"),
    (DISC + MAP, 18, "edge from A to C of roadmap 'site', robot 'a' runs through the obstacle of line 5"),
    (MAP, 17, "edge from A to C")])
def test_what_does_not_fit_is_refused_with_its_place(cli, robot, line, words):
    message = cli.refuse("solve", cli.write("hall.yaml", HALL.format(robot)))
    assert message.startswith(f"hall.yaml:{line}: ") and words in message


@pytest.mark.parametrize("method", METHODS)
def test_every_method_checks_the_workspace(cli, method):
    scene = cli.write("hall.yaml", HALL.format(DISC + "start: [5, 1]\n    goal: [1, 1]"))
    assert "inside the obstacle" in cli.refuse("solve", scene, *method)


@pytest.mark.parametrize("robot", [
    {"shape": {"disc": 0.5}, "path": [[3.5, 0.5], [3.5, 2], arc([4, 2], -np.pi / 2), [9.5, 2.5]]},
    {"shape": {"box": [0.6, 0.8]}, "path": [[5, 2.5, 0], [5, 2.5, 3]]},
    {"shape": {"box": [0.6, 0.8]}, "path": [[0.5, 0.5, 0], [0.5, 0.5, 3]]}])
def test_touching_is_allowed(cli, robot):
    cli.store(room([robot], (10, 6), [block(4, 0, 6, 2)]))
    cli.verify()


def test_a_free_robot_has_no_own_time(cli):
    scene = {**swap(), "conflicts": [{"robots": ["a", "b"], "zone": [[None, None], [None, None]]}]}
    assert "own time" in cli.refuse("solve", cli.write("scene.yaml", scene), *SEARCH)


@pytest.mark.parametrize("method", METHODS)
def test_verify_finds_an_obstacle_in_any_kind_of_plan(cli, method):
    cli.store(room([free("a", [1, 2], [6, 2])], obstacles=[block(3, 3.5, 4, 4)]), *method)
    cli.verify()
    for changed, words in ((room([free("a", [1, 2], [6, 2])], obstacles=[block(3, 1, 4, 4)]), "runs through"),
                           (room([free("a", [1, 2], [6, 2])], (6, 4)), "leaves the bounds")):
        with cli.open("r+") as run:
            run["scene"].attrs["text"] = (cli.folder / cli.write("changed.yaml", changed)).read_text()
        assert words in cli.verify(NEGATIVE)["reason"]


def store_footsteps(cli, plans, losses):
    """Puts these in place of the plans for two robots that go side by side."""
    cli.store(room([free("a", [1, 1], [6, 1]), free("b", [1, 3], [6, 3])]), *FREE_SPACE, "--no-field")
    with cli.open("r+") as run:
        del run["free/footsteps"]
        run["free/footsteps"] = np.concatenate(plans).astype(float)
        run["free/footstep_count"][0] = [len(plan) for plan in plans]
        run["groups/0/losses"][0] = losses


STRAIGHT = [[0, 1, 3], [5, 6, 3]]


@pytest.mark.parametrize("plan, loss", [
    ([[0, 1, 1], [5, 6, 1], [9, 6, 1.2]], 4.75), ([[0, 1, 1], [5, 6, 1], [6, 5, 1], [8, 6, 1]], 7.5)])
def test_the_loss_of_footsteps_is_the_last_entry(cli, plan, loss):
    store_footsteps(cli, [plan, STRAIGHT], [loss, 4.75])
    assert cli.verify()["min_clearance"] <= 1


@pytest.mark.parametrize("plan, loss, words", [
    ([[0, 1.1, 1], [5, 6, 1]], 4.75, "a begins at [1.1, 1]"),
    ([[0, 1, 1], [4.9999, 6, 1]], 4.75, "its speed is 1 m/s"),
    ([[0, 1, 1], [5, 5.7, 1]], 5, "outside its goal region"),
    ([[0, 1, 1], [5, 6, 1]], 5, "arrives for good at 4.75 s"),
    ([[0, 1, 1], [5, 6, 1], [6, 5, 1], [8, 6, 1]], 4.75, "arrives for good at 7.5 s"),
    ([[0, 1, 1], [5, 6, 1], [5, 6, 1]], 4.75, "cannot be at"),
    ([[0, 1, 1], [5, 6, 1], [7, 6, 2.5], [10, 6, 1]], 9.5, "have a gap of -0.5 m")])
def test_verify_rejects_wrong_footsteps(cli, plan, loss, words):
    store_footsteps(cli, [plan, STRAIGHT], [loss, 4.75])
    assert words in cli.verify(NEGATIVE)["reason"]


@pytest.mark.parametrize("name, index, value", [
    ("nodes", (0, 0), 1.5), ("nodes", (3, 1), np.nan), ("edges", (0, 1), 10 ** 6), ("edges", (2, 0), -1),
    ("edges", (0, 3), 5), ("edges", (0, 3), -1)])
def test_damaged_ways_are_refused(cli, name, index, value):
    cli.store(door(), *SEARCH)
    with cli.open("r+") as run:
        run[f"ways/0/{name}"][index] = value
    assert "ways" in cli.refuse("verify", "run.h5")


@pytest.mark.parametrize("damage", [
    lambda run: run["ways/1"].attrs.modify("goal", 3), lambda run: run["ways/1"].attrs.modify("goal", -1),
    lambda run: run["ways"].attrs.modify("on", "rails"), lambda run: run.pop("ways/1"),
    lambda run: run.pop("ways/0/nodes"), lambda run: run.pop("ways")])
def test_missing_or_mislabelled_ways_never_pass(cli, damage):
    cli.store(door(), *SEARCH)
    with cli.open("r+") as run:
        damage(run)
    cli.run("verify", "run.h5", code=(BAD_INPUT, NEGATIVE))


def test_ways_are_read_from_the_file(cli):
    cli.store(room([free("a", [1, 1], [6, 1], goal_radius=0)], dt=1), *SEARCH)
    with cli.open("r+") as run:
        run["ways/0/nodes"][2, 0] = 3 + 1e-10
    assert float(cli.export()[2]["x"]) == pytest.approx(3 + 1e-10, abs=1e-11)


@pytest.mark.parametrize("start, goal, is_inside", [
    ([-1, -1], [3, 3], True), ([0.5, 0.5], [0.6, 0.6], True), ([1, -1], [1, 3], True),
    ([-1, 1], [3, 1], True), ([1, 1], [3, 3], False), ([1, 1], [1, 3], False), ([-1, 0], [3, 0], False)])
def test_a_point_may_touch_an_obstacle_but_not_slip_between_its_parts(cli, start, goal, is_inside):
    corner = [[0, 0], [2, 0], [2, 1], [1, 1], [1, 2], [0, 2]]
    scene = {"workspace": {"bounds": [[-5, -5], [5, 5]], "obstacles": [corner]},
             "roadmaps": {"m": {"nodes": {"A": start, "B": goal}, "edges": [["A", "B"]]}},
             "robots": [{"roadmap": "m", "start": "A", "goal": "B"}]}
    done = cli.run("solve", cli.write("scene.yaml", scene), code=BAD_INPUT if is_inside else 0)
    assert ("obstacle" in done.stderr) == is_inside

"""Pictures of bounding-box results, and of paths with arcs."""
import math

import numpy as np
import pytest

from fleets import arc
from pictures import (BLUE, COLLISION, GREEN, INK, VERMILLION, cross, has_clear_margins, longest_stroke,
                      pixels, plot, refusal, size, solve, thick, where)
from program import ROOT, Program
from scenes import disc

VIEWS = ["front", "scene", "diagram", "gantt"]
LONE = (158, 158, 158)


def plan(folder, robots, code=0, **keys):
    Program(folder).store({"robots": robots, **keys}, "--method", "boxes", code=code)
    return folder / "run.h5"


def head_on(y=0):
    return [disc("east", [[0, y], [6, y]]), disc("west", [[6, y], [0, y]])]


def crossings(count):
    return [robot for k in range(count) for robot in cross([f"a{k}", f"b{k}"], x=12 * k)]


def first_panel(image):
    """The inside of the first diagram, whose x axis is blue."""
    row, left, length = longest_stroke(where(image[:1200], BLUE))
    return image[row - length + 6:row - 4, left + 6:left + length - 6]


def collisions(panel):
    """With the lines that cross them."""
    return ~thick(~thick(where(panel, COLLISION), 3), 7)


@pytest.fixture(scope="module")
def backing(tmp_path_factory):
    folder = tmp_path_factory.mktemp("backing")
    scene = ROOT / "examples" / "back-up.yaml"
    answer = Program(folder).json("solve", scene, "--method", "boxes", "-o", "run.h5")
    van = [(float(row["time"]), float(row["x"])) for row in Program(folder).export() if row["robot"] == "van"]
    seconds = sum(b[0] - a[0] for a, b in zip(van, van[1:]) if b[1] < a[1])
    return folder / "run.h5", seconds, answer["value"]


@pytest.mark.parametrize("view", VIEWS)
def test_every_view_is_drawn_in_every_format(backing, view):
    image = pixels(backing[0], view)
    assert has_clear_margins(image) and where(image, BLUE).any() and where(image, VERMILLION).any()
    assert b"<image" not in plot(backing[0], view, ending="svg").read_bytes()
    assert plot(backing[0], view, ending="pdf").read_bytes().startswith(b"%PDF-")


def test_compare_names_the_method_and_another_view(backing):
    complaint = refusal(backing[0], "--view", "compare")
    assert "--method boxes" in complaint and "gantt" in complaint


def test_components_share_a_colour_and_lone_robots_are_grey(tmp_path):
    image = pixels(plan(tmp_path, crossings(2) + [disc("lone", [[0, 8], [12, 8]])]), "scene")
    for colour in (BLUE, VERMILLION):
        level, upright = longest_stroke(where(image, colour)), longest_stroke(where(image, colour).T)
        assert level[2] > 300 and upright[2] > 300 and level[1] < upright[0] < level[1] + 2 * level[2]
    assert longest_stroke(where(image, LONE))[2] > 300 and not where(image, GREEN).any()


def test_one_small_component_keeps_a_colour_for_each_robot(tmp_path):
    image = pixels(plan(tmp_path, [disc("lone", [[-5, 7], [5, 7]])] + cross()), "scene")
    first, second = where(image, BLUE), where(image, VERMILLION)
    assert longest_stroke(first)[2] > 200 > longest_stroke(first.T)[2]
    assert longest_stroke(second.T)[2] > 200 > longest_stroke(second)[2]


def test_a_turning_bar_sweeps_a_ring(tmp_path):
    bar = {"name": "bar", "shape": {"box": [0.2, 2]}, "heading": "tangent",
           "path": [[3, 0], arc([0, 0], math.pi)]}
    image = pixels(plan(tmp_path, [bar]), "scene")[200:-200]
    swept = thick((image.min(axis=2) > 225) & (image.max(axis=2) < 245), 3)
    metre = size(swept)[0] / 8
    assert swept.sum() / metre ** 2 == pytest.approx(math.pi * (4 ** 2 - 2 ** 2) / 2, rel=0.1)


def test_the_scene_marks_a_retreat_and_only_that(tmp_path, backing):
    result, seconds, _ = backing
    image = pixels(result, "scene")[:-120]
    metre = size(where(image[:900], VERMILLION))[0] / 18.1  # from the sweeper's start to its far bend
    assert longest_stroke(thick(where(image, INK), 6))[2] == pytest.approx(seconds * metre, rel=0.1)
    assert not thick(where(pixels(plan(tmp_path, cross()), "scene")[100:], INK), 6).any()


def test_the_gantt_chart_shows_how_long_a_robot_backs_up(backing):
    result, seconds, makespan = backing
    image = pixels(result, "gantt")
    assert longest_stroke(where(image, INK))[2] / size(where(image, BLUE))[0] == pytest.approx(
        seconds / makespan, rel=0.08)


def test_the_plan_turns_back_in_the_diagram_and_keeps_off_the_obstacles(backing):
    panel = first_panel(pixels(backing[0], "diagram"))
    line = thick(where(panel, INK), 2)
    across = np.array([np.nonzero(row)[0].mean() for row in line[::-1] if row.any()])
    assert (np.maximum.accumulate(across) - across).max() > 0.3 * len(panel)
    assert not (line & thick(collisions(panel), 15)).any()


@pytest.mark.parametrize("clearance", [0, 0.6])
def test_the_obstacle_of_crossing_discs_is_a_disc_whatever_the_step(tmp_path, clearance):
    panel = first_panel(pixels(plan(tmp_path, cross(radius=1), dt=5, clearance=clearance), "diagram"))
    region = thick(where(panel, COLLISION), 2)
    width, height = size(region)
    assert width == pytest.approx(height, abs=3)
    assert width / len(panel) == pytest.approx(2 * (2 + clearance) / 10.3, rel=0.04)
    assert collisions(panel).sum() / width ** 2 == pytest.approx(math.pi / 4, rel=0.04)
    assert longest_stroke(panel.max(axis=2) < 140)[2] >= width  # its box


def test_the_pair_that_waits_comes_first(tmp_path):
    late = [robot for k in range(1, 8) for robot in (disc(f"a{k}", [[20 * k - 3, 0], [20 * k + 17, 0]], 1.2),
                                                     disc(f"b{k}", [[20 * k, -17], [20 * k, 3]], 1.2))]
    for k, robot in enumerate(late):
        robot["path"] = [[x, y + 30 * (k // 2)] for x, y in robot["path"]]
    third = [disc("c", [[-3, -20], [-3, 3]], 0.1)]  # makes this the largest component, which is blue
    image = pixels(plan(tmp_path, late + cross() + third), "diagram")
    region = thick(where(first_panel(image), COLLISION), 2)
    rows, columns = np.nonzero(region)
    assert [rows.mean(), columns.mean()] == pytest.approx([len(region) / 2] * 2, rel=0.05)


def test_without_a_plan_the_blocked_pair_comes_first(tmp_path):
    result = plan(tmp_path, head_on(20) + crossings(7), code=3)
    region = thick(where(first_panel(pixels(result, "diagram")), COLLISION), 2)
    assert min(size(region)) > 0.95 * len(region)
    assert where(pixels(result, "scene"), GREEN).any()
    for view in ("front", "gantt"):
        assert not where(pixels(result, view), BLUE).any()


@pytest.mark.parametrize("view", VIEWS)
def test_a_large_fleet_fits_the_page(tmp_path, view):
    robots = crossings(120) + [disc("parked", [[0, 30]])]
    for k, robot in enumerate(robots[:-1]):
        robot["path"] = [[x - 144 * (k // 24), y - 12 * (k // 24)] for x, y in robot["path"]]
    image = pixels(plan(tmp_path, robots), view)
    assert has_clear_margins(image) and where(image, BLUE).any() and image.shape[0] < 6000


def test_an_arc_is_round_under_the_sweep(tmp_path):
    path = [[4, 0], arc([0, 0], math.pi)]
    route = where(pixels(solve(tmp_path, [disc("a", path, 0.01)]), "scene")[:-150], BLUE)
    rows, columns = np.nonzero(route)
    radius = np.ptp(columns) / 2
    distances = np.hypot(columns - columns.min() - radius, rows - rows.max())
    assert np.abs(distances / radius - 1).max() < 0.04 and np.ptp(rows) == pytest.approx(radius, rel=0.03)

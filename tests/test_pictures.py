"""The plot command: every view in every format, and what the pixels show."""
from xml.etree import ElementTree

import h5py
import numpy as np
import pytest

from pictures import (BAY, BLUE, COLLISION, EDGE, GREEN, INK, PLACE, VERMILLION, VIEWS, WALL, cross,
                      has_clear_margins, longest_stroke, panel_of, pixels, plot, refusal, rover, solve,
                      strokes, where)
from program import ROOT, Program
from scenes import conflict, disc, job, queues


@pytest.fixture(scope="module")
def crossing(tmp_path_factory):
    return solve(tmp_path_factory.mktemp("crossing"), cross())


@pytest.mark.parametrize("view", VIEWS)
def test_png_is_paper_sized(crossing, view):
    image = pixels(crossing, view)
    assert image.shape[1] == 1600 and image.shape[0] > 600
    assert has_clear_margins(image)


@pytest.mark.parametrize("view", VIEWS)
def test_svg_is_vector_art(crossing, view):
    root = ElementTree.parse(plot(crossing, view, ending="svg")).getroot()
    tags = [element.tag.rpartition("}")[2] for element in root.iter()]
    assert tags[0] == "svg" and tags.count("path") > 20 and "image" not in tags


@pytest.mark.parametrize("view", VIEWS)
def test_pdf_is_complete_and_embeds_its_font(crossing, view):
    data = plot(crossing, view, ending="pdf").read_bytes()
    assert data.startswith(b"%PDF-") and data.rstrip().endswith(b"%%EOF")
    assert b"/FontFile" in data and b"/Subtype /Image" not in data


@pytest.mark.parametrize("origin", [0, 5e6])
def test_an_l_is_drawn_tall_and_upright(tmp_path, origin):
    path = [[origin, origin + 10], [origin, origin], [origin + 3, origin]]
    route = where(pixels(solve(tmp_path, [disc("a", path, 0.01)]), "scene"), BLUE)
    foot_row, foot_left, width = longest_stroke(route)
    stem_column, stem_top, height = longest_stroke(route.T)
    assert height / width == pytest.approx(10 / 3, rel=0.04)
    assert stem_column == pytest.approx(foot_left, abs=6)
    assert foot_row == pytest.approx(stem_top + height, abs=6)


@pytest.mark.parametrize("view", [view for view in VIEWS if view != "gantt"])
def test_a_robot_keeps_its_colour(crossing, view):
    # In these views the first robot owns something level, and the second something upright.
    image = pixels(crossing, view)
    first, second = where(image, BLUE), where(image, VERMILLION)
    assert longest_stroke(first)[2] > 300 > longest_stroke(first.T)[2]
    assert longest_stroke(second.T)[2] > 300 > longest_stroke(second)[2]
    assert not where(image, GREEN).any()


@pytest.mark.parametrize("view", VIEWS)
def test_the_chosen_strategy_shows(crossing, view):
    first, second = (pixels(crossing, view, "--strategy", k)[200:-100] for k in (0, 1))
    assert (first != second).any()


def test_a_conflict_in_mid_step_fills_its_cell(tmp_path):
    result = solve(tmp_path, cross(reach=2.5, radius=0.05), dt=1)
    image = pixels(result, "diagram")
    axis = longest_stroke(where(image, BLUE))[2]
    region = where(image, COLLISION)
    for mask in (region, region.T):
        assert longest_stroke(mask)[2] == pytest.approx(axis / 5, rel=0.1)


def test_a_fine_table_stays_a_small_file(tmp_path):
    robots = [disc("a", [[-5, 0], [5, 0]]), disc("b", [[0, -0.7], [0, 0.7]], 0.1)]
    assert plot(solve(tmp_path, robots, dt=0.002), "diagram", ending="svg").stat().st_size < 300_000


def test_a_side_view_shows_height(tmp_path):
    mast = {"name": "mast", "shape": {"box": [1, 2, 6]}, "path": [[0, 0, 0]]}
    outline = where(pixels(solve(tmp_path, [mast], dimensions=3), "scene"), BLUE)
    outline[-150:] = False  # the legend
    assert longest_stroke(outline.T)[2] / longest_stroke(outline)[2] == pytest.approx(6, rel=0.1)


def test_a_scene_without_a_plan_is_still_drawn(tmp_path):
    result = solve(tmp_path, [disc("east", [[0, 0], [6, 0]]), disc("west", [[6, 0], [0, 0]])], code=3)
    assert where(pixels(result, "diagram"), COLLISION).sum() > 100_000
    scene = pixels(result, "scene")
    assert where(scene, BLUE).sum() > 500 and where(scene, VERMILLION).sum() > 500
    for view in ("front", "gantt"):
        reason = pixels(result, view)
        assert (reason < 128).any() and not where(reason, BLUE).any()


@pytest.mark.parametrize("view", VIEWS)
def test_a_vast_front_with_awkward_names_fits_the_page(tmp_path, view):
    names = ["Тележка-" * 7, "搬运机器人"]
    robots = [robot for k in range(60) for robot in cross([f"{n}{k}" for n in names], reach=2, x=6 * k)]
    image = pixels(solve(tmp_path, robots), view)
    assert has_clear_margins(image) and image.shape[0] < {"compare": 3200, "gantt": 4400}.get(view, 2400)


def test_robots_without_paths_have_a_diagram_but_no_scene(tmp_path):
    result = solve(tmp_path, [{"name": "a", "duration": 4}, {"name": "b", "duration": 4}],
                   conflicts=[{"robots": ["a", "b"], "zone": [[1, 3], [1, 2]]}])
    assert "diagram" in refusal(result, "--view", "scene")
    region = where(pixels(result, "diagram"), COLLISION)
    assert longest_stroke(region)[2] / longest_stroke(region.T)[2] == pytest.approx(2, rel=0.05)


def test_a_result_without_plans_is_drawn_without_them(tmp_path):
    result = solve(tmp_path, cross())
    with h5py.File(result, "r+") as file:
        del file["groups/0/keyframes"]
    for view in VIEWS:
        assert where(pixels(result, view), BLUE).any() == (view != "gantt")


def test_a_damaged_plan_is_refused(tmp_path):
    result = solve(tmp_path, cross())
    with h5py.File(result, "r+") as file:
        file["groups/0/keyframes"][-1, 1] = 10**6
    assert "plan of robot 1" in refusal(result, "--view", "diagram")


def test_an_unknown_view_is_refused(crossing):
    message = refusal(crossing, "--view", "sideways")
    assert all(word in message for word in ["sideways", *VIEWS])


def test_an_unknown_ending_is_refused(crossing):
    assert ".png" in refusal(crossing, name="picture.bmp")


def solve_on(folder, roadmap, robots, code=0, dt=1):
    return solve(folder, robots, code, dt=dt, roadmaps={"map": roadmap})


def swap(**more):
    return [rover("a", "A", "C", **more), rover("b", "C", "A", **more)]


def test_routes_lie_side_by_side_and_doubling_back_is_a_hairpin(tmp_path):
    result = solve_on(tmp_path, BAY, swap(shape={"disc": 0.3}), dt=0.5)
    for strategy, (straight, aside) in enumerate([(BLUE, VERMILLION), (VERMILLION, BLUE)]):
        image = pixels(result, "scene", "--strategy", strategy)
        row = longest_stroke(where(image, straight))[0]
        left, right = np.nonzero(where(image, straight)[row])[0][[0, -1]]
        middle = (left + right) // 2
        other_row, _, other_length = longest_stroke(where(image, aside))
        assert 6 < abs(row - other_row) < 20 and right - left > 1000 and other_length > 500
        in_the_bay = image[row - 60, middle - 100:middle + 100][None]
        assert [strokes(where(in_the_bay, colour)[0]) for colour in (straight, aside, EDGE)] == [0, 2, 1]


def test_robots_that_follow_each_other_both_show(tmp_path):
    robots = [rover("a", [0, 0], [4, 0]), rover("b", [1, 0], [5, 0])]
    image = pixels(solve_on(tmp_path, {"grid": ["......"]}, robots), "scene")
    first, second = (longest_stroke(where(image, colour))[2] for colour in (BLUE, VERMILLION))
    assert first == pytest.approx(second, rel=0.05) and first > 800


@pytest.mark.parametrize("key, value", [("one_way", True), ("cost", 3)])
def test_an_unused_edge_shows_its_direction_and_cost(tmp_path, key, value):
    def ink_beside_the_edge(**more):
        roadmap = {"nodes": {"A": [0, 0], "B": [4, 0]}, "edges": [{"from": "A", "to": "B", **more}]}
        image = pixels(solve_on(tmp_path, roadmap, [rover("a", "A", "A")]), "scene")
        row = longest_stroke(where(image[:, 400:1300], EDGE))[0]
        return (np.delete(image[row - 50:row + 50, 400:1300], range(46, 56), axis=0) < 200).sum()

    assert ink_beside_the_edge() == 0 < ink_beside_the_edge(**{key: value})


@pytest.mark.parametrize("size", [4, 256])
def test_a_grid_lies_as_in_its_file(tmp_path, size):
    half, quarter = size // 2, size // 4
    rows = ["@" * half + "." * half] * quarter + ["." * size] * (size - quarter)
    result = solve_on(tmp_path, {"grid": rows}, [rover("a", [0, size - 1], [size - 1, size - 1])])
    image = pixels(result, "scene")[:-100]
    top, left, width = longest_stroke(where(image, WALL))
    route_row, route_left, _ = longest_stroke(where(image, BLUE))
    assert width / longest_stroke(where(image, WALL).T)[2] == pytest.approx(2, rel=0.02)
    assert (route_row - top) / width == pytest.approx((size - 0.5) / half, rel=0.04)
    assert (route_left - left) / width == pytest.approx(0.5 / half, abs=0.04)
    assert plot(result, "scene", ending="svg").stat().st_size < 200_000


def test_nodes_without_coordinates_are_laid_out_the_same_every_time(tmp_path):
    roadmap = {"nodes": [*BAY["nodes"], "alone"],
               "edges": [*BAY["edges"], ["bay", "bay"], {"from": "A", "to": "B", "length": 3}]}
    result = solve_on(tmp_path, roadmap, swap())
    image = pixels(result, "scene")
    for colour in (BLUE, VERMILLION):
        assert max(np.ptp(axis) for axis in np.nonzero(where(image[:-400], colour))) > 250
    assert has_clear_margins(image) and (image == pixels(result, "scene")).all()


def test_a_roadmap_without_a_plan_shows_the_unhindered_routes(tmp_path):
    corridor = {**BAY, "edges": BAY["edges"][:2]}
    result = solve_on(tmp_path, corridor, swap(shape={"disc": 0.3}), code=3, dt=0.25)
    scene = pixels(result, "scene")
    assert longest_stroke(where(scene, EDGE))[2] > 400
    assert where(scene, BLUE).sum() > 500 and where(scene, VERMILLION).sum() > 500
    # Head on, they collide wherever their travels add up to the corridor's length.
    region = where(panel_of(pixels(result, "diagram")), COLLISION)
    shares = np.linspace(0.1, 0.9, 9)
    assert region[(shares * region.shape[0]).astype(int), (shares * region.shape[1]).astype(int)].all()
    assert not region[-60, 60] and not region[60, -60]


def test_an_unreachable_goal_has_a_scene_but_no_diagram(tmp_path):
    result = solve_on(tmp_path, {**BAY, "edges": BAY["edges"][:1]}, swap(), code=3)
    assert where(pixels(result, "scene")[:-150], BLUE).any()
    assert not where(pixels(result, "diagram"), BLUE).any()


def test_a_diagram_follows_the_chosen_routes(tmp_path):
    result = solve_on(tmp_path, BAY, swap(shape={"disc": 0.3}), dt=0.5)
    first, second = (panel_of(pixels(result, "diagram", "--strategy", k)) for k in (0, 1))
    # The robot that takes the bay passes B twice, and the strategy threads the gap between the two visits.
    for image, axis in [(first, 0), (second, 1)]:
        region = where(image, COLLISION)
        across = region if axis == 0 else region.T
        assert strokes(across[:, across.shape[1] * 7 // 16]) == 2
        assert strokes(across[across.shape[0] // 4]) == 1
    line = np.argwhere(where(first, INK))
    assert len(line) > 1000
    region = where(first, COLLISION)
    beside = [region[tuple(np.clip(line + step, 0, np.array(region.shape) - 1).T)] for step in (-8, 8)]
    assert (beside[0] & beside[1]).mean() < 0.05


def test_compare_marks_the_unsupported_strategy_above_the_hull(tmp_path):
    Program(tmp_path).run("solve", ROOT / "examples" / "fair-share.yaml", "-o", "run.h5", "--no-field")
    image = pixels(tmp_path / "run.h5", "compare")
    bottom, left, width = longest_stroke(where(image, BLUE))
    _, top, height = longest_stroke(where(image, VERMILLION).T)

    def darkest(*losses):
        x, y = ((0.14 + (loss - 10) / 7.5) / 1.28 for loss in losses)
        row, column = round(top + height * (1 - y)), round(left + width * x)
        return image[row - 2:row + 3, column - 2:column + 3].min()

    assert darkest(10, 17.5) < 40 and darkest(17.5, 10) < 40  # filled
    assert darkest(14.4, 14.4) > 240 and darkest(14.4 + 0.12, 14.4) < 60  # open, in a pick's ring
    assert darkest(12, 15.5) < 120 and darkest(12, 14) == 255  # the hull, and nothing below it


@pytest.mark.parametrize("teams", [[[0]], [[0, 1], [2]], [[0, 1, 2]], [[0, 2], [1, 3, 4]], [range(6)]])
def test_compare_fits_the_page_for_any_number_of_robots(tmp_path, teams):
    Program(tmp_path).store(queues(*teams), "--no-field")
    image = pixels(tmp_path / "run.h5", "compare")
    assert has_clear_margins(image) and 800 < image.shape[0] < 2000 and where(image, INK).sum() > 1000


def test_compare_needs_a_whole_front(tmp_path):
    Program(tmp_path).store({"dt": 0.5, "robots": cross()}, "--objective", "sum")
    assert "--objective" in refusal(tmp_path / "run.h5", "--view", "compare")


def schedule(folder, scene):
    Program(folder).store(scene, "--method", "start-times")
    return folder / "run.h5"


def two_jobs(own, other):
    return {"dt": 1, "robots": [job("a", 6), job("b", 8)], "conflicts": [conflict("a", "b", own, other)]}


def tinted(image, colour, alpha):
    """Where the colour lies with that opacity on white, or on the faint stripe of every other row."""
    shades = [alpha * np.array(colour) + (1 - alpha) * ground for ground in (255, 246)]
    return np.any([(abs(image - shade) < 2).all(axis=2) for shade in shades], axis=0)


def time_axis(image, makespan):
    """A function from a mask to the first and last time that it covers in a Gantt chart."""
    zero = longest_stroke((image < 200).all(axis=2) & (np.ptp(image, axis=2) == 0))[1]
    end = longest_stroke(where(image, INK).T)[0]

    def times(mask):
        columns = np.nonzero(mask.sum(axis=0) > 12)[0][[0, -1]]
        return pytest.approx(list((columns - zero) / (end - zero) * makespan), abs=0.012 * makespan)
    return times


def test_gantt_shows_starts_zones_and_who_goes_first(tmp_path):
    # b goes first and clears the zone at 4 s, so a starts at 3 s.
    image = pixels(schedule(tmp_path, two_jobs([1, 5], [1, 4])), "gantt")
    times = time_axis(image, 9)
    assert times(where(image, BLUE)) == [3, 9] and times(where(image, VERMILLION)) == [0, 8]
    assert times(tinted(image, BLUE, 0.6)) == [1, 4] and times(tinted(image, VERMILLION, 0.14)) == [4, 8]


def test_gantt_shows_a_wait_before_a_listed_conflict(tmp_path):
    Program(tmp_path).store(two_jobs([2, 5], [1, 4]))
    image = pixels(tmp_path / "run.h5", "gantt")
    times, bar = time_axis(image, 8), where(image, BLUE)
    rows = np.nonzero(bar.sum(axis=1) > 500)[0]
    hollow = (image[rows[0]:rows[-1]] == 255).all(axis=2)
    hollow[:, :np.nonzero(bar[rows[8]])[0][0]] = hollow[:, np.nonzero(bar[rows[8]])[0][-1]:] = False
    assert times(hollow) == [2, 4] and times(tinted(image, VERMILLION, 0.14)) == [4, 7]


def test_gantt_finds_the_zone_of_a_region_that_holds_a_goal(tmp_path):
    robots = [disc("parks", [[0, -3], [0, 0]]), disc("passes", [[-5, 0], [5, 0]])]
    image = pixels(solve(tmp_path, robots), "gantt")
    times = time_axis(image, 10)
    assert times(tinted(image, BLUE, 0.6)) == [4, 6]
    assert times(tinted(image, VERMILLION, 0.14)).expected[1] > 10


def test_gantt_draws_a_machine_once_for_each_job(tmp_path):
    image = pixels(schedule(tmp_path, queues(range(5))), "gantt")
    assert strokes(where(image, PLACE).sum(axis=1) > 80) == 5 and tinted(image, BLUE, 0.6).sum() < 500


def test_gantt_shows_a_scale_and_an_open_bound(tmp_path):
    result = schedule(tmp_path, two_jobs([1, 5], [1, 4]))
    plain = pixels(result, "gantt")
    with h5py.File(result, "r+") as file:
        file.attrs["status"] = "feasible"
        file["schedule"].attrs["bound"] = 8.5
        file["schedule/scales"][1] = 0.5
    image = pixels(result, "gantt")
    times = time_axis(image, 9)
    assert times(where(image, VERMILLION)) == [0, 4]
    ends = [longest_stroke(where(picture, INK).T)[0] for picture in (image, plain)]
    assert ends[0] < ends[1] - 20  # room for the scale
    dashes = where(image, INK)[:, :ends[0] - 20]
    dashes[:, dashes.sum(axis=0) < 100] = False
    assert times(dashes) == [8.5, 8.5]


def test_gantt_follows_routes_on_a_roadmap(tmp_path):
    image = pixels(solve_on(tmp_path, BAY, swap(shape={"disc": 0.3}), dt=0.5), "gantt", "--strategy", 0)
    with h5py.File(tmp_path / "run.h5") as file:
        first, second = file["groups/0/losses"][0]
    times = time_axis(image, second)
    assert times(where(image, BLUE)) == [0, first] and times(where(image, VERMILLION)) == [0, second]


def test_gantt_has_a_row_for_each_of_150_robots(tmp_path):
    image = pixels(schedule(tmp_path, queues(*[[k, k + 1] for k in range(0, 150, 2)])), "gantt")
    assert strokes(where(image, BLUE).sum(axis=1) > 200) >= 19 and has_clear_margins(image)


def test_a_box_has_two_guiding_corners(tmp_path):
    Program(tmp_path).store(two_jobs([3, 5], [1, 2]))  # clear of the strategy's line
    image = panel_of(pixels(tmp_path / "run.h5", "diagram"))
    rows, columns = (np.nonzero(where(image, COLLISION).sum(axis=axis) > 50)[0] for axis in (1, 0))
    is_dot = [image[row - 8:row + 8, column - 8:column + 8].min() < 80
              for row in (rows.min(), rows.max()) for column in (columns.min(), columns.max())]
    assert is_dot == [True, False, False, True]  # the upper left and the lower right


def test_a_long_staircase_has_corners_that_stand_apart(tmp_path):
    robots = [disc("a", [[0, -2], [0, 0], [6, 0], [6, 2]]), disc("b", [[-2, 0], [8, 0]])]
    root = ElementTree.parse(plot(solve(tmp_path, robots, dt=0.02), "diagram", ending="svg")).getroot()
    dots = [path for path in root.iter() if "100%,100%,100%" in str(path.attrib).replace(" ", "")]
    assert 50 < len(dots) < 120


def test_a_schedule_has_every_view_but_compare(tmp_path):
    result = schedule(tmp_path, {"dt": 0.25, "robots": cross()})
    for view in ("front", "scene"):
        image = pixels(result, view)
        assert has_clear_margins(image) and where(image, BLUE).any() and where(image, VERMILLION).any()
    line = where(panel_of(pixels(result, "diagram")), INK)
    assert line.sum() > 3000 and longest_stroke(line)[2] > 90  # level while one robot has yet to start
    assert "gantt" in refusal(result, "--view", "compare")

"""The field view: slices of a cost-to-go, and of the sizes of the sweep's minimal sets."""
import h5py
import numpy as np
import pytest

from pictures import (BAY, BLUE, COLLISION, GREEN, OBSTACLE, VERMILLION, Floor, cross, has_clear_margins,
                      longest_stroke, pixels, plot, refusal, rover, stored, strokes, thick, where)
from program import SWEEP, Program
from rooms import block, free, room, swap
from scenes import disc, job

STRANDED, PAPER = (51, 51, 51), (255, 255, 255)


def lightness(colour):
    return np.dot(colour, [0.3, 0.59, 0.11])


def sweep(folder, robots, code=0, **keys):
    return stored(folder, {"dt": 0.25, "robots": robots, **keys}, *SWEEP, code=code)[0]


def sizes(result):
    """With -1 for a collision."""
    with h5py.File(result) as file:
        return file["groups/0/field/count"][:].astype(int) - file["groups/0/field/collision"][:]


def count_patches(mask):
    """Of those without holes: runs in rows, less the runs that join two rows."""
    return sum(map(strokes, mask)) - sum(map(strokes, mask[1:] & mask[:-1]))


def first_square(image):
    """As [x][y]."""
    row, left, length = longest_stroke(where(image, BLUE)[:, :600 if where(image, GREEN).any() else None])
    return image[row - length:row + 2, left - 2:left + length][::-1].swapaxes(0, 1)


def sample(array, counts):
    """The middles of so many equal cells."""
    middles = [((np.arange(n) + 0.5) * side / n).astype(int) for n, side in zip(counts, array.shape)]
    return array[np.ix_(*middles)]


def assert_shows(square, values):
    """Away from the lines and marks, each value has a colour of its own, and greater ones are darker."""
    seen, colours = sample(square, values.shape), {}
    for value in [value for value in np.unique(values) if (values == value).sum() > 6]:
        found, counts = np.unique(seen[values == value], axis=0, return_counts=True)
        colours[value] = tuple(found[counts.argmax()])
    matches = sum(where(seen, colour)[values == value].sum() for value, colour in colours.items())
    assert matches > 0.85 * values.size
    assert colours.pop(-1, COLLISION) == COLLISION and colours.pop(0, STRANDED) == STRANDED
    assert (np.diff([lightness(colour) for colour in colours.values()]) < -10).all()


@pytest.fixture(scope="module")
def swapping(tmp_path_factory):
    return stored(tmp_path_factory.mktemp("swap"), swap(), "--grid", 0.5)[0]


@pytest.fixture(scope="module")
def crossing(tmp_path_factory):
    return sweep(tmp_path_factory.mktemp("crossing"), cross(radius=1.5))


def test_the_cost_darkens_with_the_way_to_go_and_a_closed_room_is_marked(tmp_path):
    walls = [block(3, 0, 3.4, 2.6), block(4.8, 2.2, 7, 2.4), block(4.8, 2.2, 5, 4)]
    scene = room([free("a", [0.5, 3.5], [6, 1], 0.3)], obstacles=walls)
    floor = Floor(pixels(stored(tmp_path, scene, "--grid", 0.2)[0], "field"))
    way = [(6.5, 1.1), (4.2, 0.7), (4.3, 3.5), (2, 2.3), (2.4, 0.5)]
    assert (np.diff([lightness(floor.at(*point)) for point in way]) < -10).all()
    assert [floor.at(3.2, 1), floor.at(2.85, 1), floor.at(6, 3.2)] == [OBSTACLE, PAPER, STRANDED]
    assert floor.box(thick(where(floor.image, STRANDED), 3)) == pytest.approx([5.3, 2.7, 6.7, 3.7], abs=0.03)


@pytest.mark.parametrize("x, y", [(3.3, 2.2), (4.9, 1.6)])
def test_the_state_places_the_collision_between_the_nodes(swapping, x, y):
    floor = Floor(pixels(swapping, "field", "--state", f"1,2,{x},{y}"))
    collision = thick(where(floor.image, COLLISION), 3)
    assert floor.box(collision) == pytest.approx([x - 1, y - 1, x + 1, y + 1], abs=0.06)


def test_the_plan_gives_three_moments_and_a_state_one(swapping):
    def rows(*options):
        grey = thick(where(pixels(swapping, "field", *options)[:-130], COLLISION), 5).any(axis=1)
        return (np.diff(np.nonzero(grey)[0]) > 60).sum() + 1

    assert (rows(), rows("--state", "1,2,6,2")) == (3, 1)


def test_robots_that_overlap_in_the_state_are_still_drawn(swapping):
    assert has_clear_margins(pixels(swapping, "field", "--state", "3,2,3.1,2"))


@pytest.mark.parametrize("state, words", [("1,2,6", "expected 4"), ("0.1,2,6,2", "bounds"),
                                          ("1,2,x,2", "--state")])
def test_a_bad_place_is_refused(swapping, state, words):
    assert words in refusal(swapping, "--view", "field", "--state", state)


@pytest.mark.parametrize("state, words", [("1", "2 robots"), ("1,2.5", "whole"), ("1,41", "0 to 40"),
                                          ("-1,0", "0 to 40"), ("1e30,0", "whole")])
def test_a_bad_position_is_refused(crossing, state, words):
    assert words in refusal(crossing, "--view", "field", "--state", state)


def test_other_views_take_no_state(crossing):
    assert "--view field" in refusal(crossing, "--view", "scene", "--state", "0,0")


@pytest.mark.parametrize("scene, options, words", [
    (swap(), ["--grid", 0.5, "--no-field"], "without --no-field"),
    *[({"dt": 0.25, "robots": cross()}, options, "--method sweep")
      for options in (["--no-field"], *(["--method", name] for name in ("search", "boxes", "start-times")))]])
def test_a_result_without_a_field_says_how_to_get_one(tmp_path, scene, options, words):
    assert words in refusal(stored(tmp_path, scene, *options)[0], "--view", "field")


def test_a_pair_shows_the_stored_sizes(crossing):
    assert set(sizes(crossing).flat) == {-1, 0, 1, 2}
    assert_shows(first_square(pixels(crossing, "field")), sizes(crossing))


@pytest.mark.parametrize("third", [0, 19, 36])
def test_the_state_picks_the_slice(tmp_path, third):
    result = sweep(tmp_path, cross(radius=1) + [disc("c", [[-3.5, -2.5], [3.5, 4.5]])])
    image = pixels(result, "field", "--state", f"40,40,{third}")
    assert_shows(first_square(image), sizes(result)[:, :, third])


@pytest.mark.parametrize("reaches", [(5, 5), (10.5, 2)])
def test_a_long_path_is_sampled_into_a_small_file(tmp_path, reaches):
    x, y = reaches
    robots = [disc("a", [[-x, 0], [x, 0]], 0.9), disc("b", [[0, -y], [0, y]], 0.9)]
    result = sweep(tmp_path, robots, dt=0.0025)
    assert_shows(first_square(pixels(result, "field")), sample(sizes(result), (80, 80)))
    assert plot(result, "field", ending="svg").stat().st_size < 250_000


def test_a_field_without_a_plan_shows_its_dead_ends(tmp_path):
    result = sweep(tmp_path, [disc("east", [[0, 0], [6, 0]]), disc("west", [[6, 0], [0, 0]])], code=3)
    assert_shows(first_square(pixels(result, "field")), sizes(result))


def test_a_grid_shows_each_cell(tmp_path):
    rows = [".......", ".@@.@@.", ".......", "@@@@@@."]
    result = sweep(tmp_path, [rover("a", [0, 0], [6, 2]), rover("b", [6, 2], [0, 0])], dt=1,
                   roadmaps={"map": {"grid": rows}})
    floor = Floor(pixels(result, "field", "--state", "0,8"))
    cells = [(cell, floor.at(x + 0.15, 3.15 - y)) for y, row in enumerate(rows) for x, cell in enumerate(row)]
    assert {colour for cell, colour in cells if cell == "@"} == {OBSTACLE}
    shown = sorted(set(zip(sizes(result)[:, 8], [colour for cell, colour in cells if cell == "."])))
    assert [value for value, _ in shown] == [-1, 1, 2] and shown[0][1] == COLLISION
    assert lightness(shown[1][1]) > lightness(shown[2][1])


@pytest.mark.parametrize("roadmap", [
    BAY,
    {"nodes": list("ABCD"), "edges": [{"from": a, "to": b, "length": 2} for a, b in ("AB", "BC", "BD")]}])
def test_lanes_have_a_dot_for_each_position(tmp_path, roadmap):
    result = sweep(tmp_path, [rover("a", "A", "C"), rover("b", "C", "A")], dt=0.5, roadmaps={"map": roadmap})
    image = pixels(result, "field", "--state", "0,2")[:-170, :850]
    palest = thick((image[:, :, 0] > 245) & (image[:, :, 2] < 180), 3)
    assert count_patches(palest) == (sizes(result)[:, 2] == 1).sum()
    assert has_clear_margins(pixels(result, "field"))


def test_robots_that_never_meet_still_have_a_picture(tmp_path):
    assert not where(pixels(sweep(tmp_path, [job("a", 2), job("b", 3)]), "field"), BLUE).any()
    apart = [disc("a", [[0, 0], [4, 0]]), disc("b", [[0, 3], [4, 3]])]
    assert where(pixels(sweep(tmp_path, apart), "field"), VERMILLION).any()


def test_many_pairs_fit_the_page(tmp_path):
    robots = [robot for k in range(8) for robot in cross([f"a{k}", f"b{k}"], x=12 * k)]
    image = pixels(sweep(tmp_path, robots), "field")
    assert has_clear_margins(image) and image.shape[0] < 1600


def test_a_damaged_cost_is_drawn_as_no_plan(tmp_path):
    result, _ = stored(tmp_path, swap(), "--grid", 0.5)
    with Program(tmp_path).open("r+") as file:
        file["free/cost_to_go"][0, 6:] = np.nan
        file["free/cost_to_go"][0, :2] = -3e38
    assert Floor(pixels(result, "field")).at(5, 0.7) == STRANDED

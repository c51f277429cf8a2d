"""The plot command: every view in every format, and what the pixels show."""
from xml.etree import ElementTree

import h5py
import numpy as np
import pytest
from PIL import Image

from program import Program
from scenes import disc

VIEWS = ["front", "scene", "diagram"]
BLUE, VERMILLION, GREEN = (0x00, 0x72, 0xB2), (0xD5, 0x5E, 0x00), (0x00, 0x9E, 0x73)
COLLISION = (209, 209, 209)


def cross(names="ab", reach=5, radius=0.5, x=0):
    return [disc(names[0], [[x - reach, 0], [x + reach, 0]], radius),
            disc(names[1], [[x, -reach], [x, reach]], radius)]


def solve(folder, robots, code=0, **keys):
    Program(folder).store({"dt": 0.25, "robots": robots, **keys}, "--no-field", code=code)
    return folder / "run.h5"


def plot(result, view, *options, ending="png"):
    picture = result.with_name(f"{view}.{ending}")
    Program(result.parent).run("plot", result, "--view", view, "-o", picture, *options)
    return picture


def pixels(result, view, *options):
    return np.asarray(Image.open(plot(result, view, *options)).convert("RGB"))


def refusal(result, *options, name="refused.png"):
    before = set(result.parent.iterdir())
    complaint = Program(result.parent).refuse("plot", result, "-o", name, *options)
    assert set(result.parent.iterdir()) == before
    return complaint


def where(image, colour):
    return (image == colour).all(axis=2)


def longest_stroke(mask):
    """The row, first column and length of the longest horizontal run."""
    changes = np.diff(np.pad(mask, ((0, 0), (1, 1))).astype(np.int8), axis=1)
    rows, begins = np.nonzero(changes == 1)
    lengths = np.nonzero(changes == -1)[1] - begins
    best = lengths.argmax()
    return rows[best], begins[best], lengths[best]


def has_clear_margins(image, margin=12):
    edges = [image[:margin], image[-margin:], image[:, :margin], image[:, -margin:]]
    return all((edge == 255).all() for edge in edges)


@pytest.fixture(scope="module")
def crossing(tmp_path_factory):
    return solve(tmp_path_factory.mktemp("crossing"), cross())


@pytest.mark.parametrize("view", VIEWS)
def test_png_is_paper_sized(crossing, view):
    image = pixels(crossing, view)
    assert image.shape[1] == 1600 and image.shape[0] > 800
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


@pytest.mark.parametrize("view", VIEWS)
def test_a_robot_keeps_its_colour(crossing, view):
    # In every view the first robot owns something level, and the second something upright.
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
    front = pixels(result, "front")
    assert (front < 128).any() and not where(front, BLUE).any()


@pytest.mark.parametrize("view", VIEWS)
def test_a_vast_front_with_awkward_names_fits_the_page(tmp_path, view):
    names = ["Тележка-" * 7, "搬运机器人"]
    robots = [robot for k in range(60) for robot in cross([f"{n}{k}" for n in names], reach=2, x=6 * k)]
    image = pixels(solve(tmp_path, robots), view)
    assert has_clear_margins(image) and image.shape[0] < 2400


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
        assert where(pixels(result, view), BLUE).any()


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

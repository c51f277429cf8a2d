"""Pictures of arms and meshes, against a ray caster and the geometry of the projection."""
import math
from xml.etree import ElementTree

import numpy as np
import pytest
from scipy import ndimage
from scipy.spatial.transform import Rotation

import arms
import meshes
from pictures import BLUE, VERMILLION, VIEWS, WALL, has_clear_margins, pixels, plot, where
from program import EITHER, NEGATIVE, shared

# The columns point to the right of the page, up it, and at the reader.
EYE = Rotation.from_euler("xz", [60, 25], degrees=True).as_matrix()
LEGEND = 110  # pixels
TURNTABLE = arms.robot(*arms.planar_parts([1]), arms.link("tool"),
                       arms.joint("flange", "fixed", "link1", "tool", xyz=[1, 0, 0]))


def store(cli, robots, *words, code=EITHER, **keys):
    answer = cli.store({"dt": 0.1, "dimensions": 3, "robots": robots, **keys}, *words, code=code)
    return cli.folder / "run.h5", answer


def scene(cli, robots, **keys):
    return pixels(store(cli, robots, **keys)[0], "scene")


def arm(cli, name, urdf, *trajectory, xyz=(0, 0, 0), yaw=0):
    return {"name": name, "urdf": cli.write(f"{name}.urdf", urdf), "trajectory": trajectory,
            "base": {"xyz": xyz, "rpy": [0, 0, yaw]}}


def fixture(cli, *parts, at=(0, 0, 0)):
    return {"name": "fixture", "shape": {"mesh": cli.write("fixture.obj", meshes.obj(*parts))}, "path": [at]}


def hues(image):
    """Where any shade of the first robot lies, and where any of the second."""
    warmth = image[..., 0].astype(int) - image[..., 2]
    return warmth < -40, warmth > 40


def solids(image):
    """0 for the background, lines and letters; else the robot that is seen, counted from 1."""
    first, second = hues(image)
    return ndimage.binary_opening(first | second, np.ones((9, 9))) * (first + 2 * second)


def cast_rays(boxes, right, up):
    """Which robot's box is nearest the reader at each point. A box is (robot, sides, middle, rotation)."""
    points = np.stack([right, up], axis=-1) @ EYE[:, :2].T
    owner, nearest = np.zeros(right.shape, int), np.full(right.shape, -np.inf)
    for robot, sides, middle, rotation in boxes:
        start, way = (points - middle) @ rotation, EYE[:, 2] @ rotation
        ends = [(sign * np.array(sides) / 2 - start) / way for sign in (-1, 1)]
        back, front = np.minimum(*ends).max(axis=-1), np.maximum(*ends).min(axis=-1)
        wins = (back < front) & (front > nearest)
        owner[wins], nearest[wins] = robot, front[wins]
    return owner


def mismatch(image, boxes):
    """The share of the solids that a ray caster sees otherwise, once areas and centroids are matched."""
    step = 0.01
    right, up = np.meshgrid(*[np.arange(-3, 3, step)] * 2)
    expected, seen = cast_rays(boxes, right, up) > 0, solids(image)
    rows, columns = np.nonzero(seen)
    size = step * math.sqrt(expected.sum() / len(rows))
    y, x = np.mgrid[:seen.shape[0]:3, :seen.shape[1]:3]
    owner = cast_rays(boxes, right[expected].mean() + size * (x - columns.mean()),
                      up[expected].mean() - size * (y - rows.mean()))
    return (owner != seen[::3, ::3]).sum() / (owner > 0).sum()


@pytest.mark.parametrize("seed", range(3))
def test_arms_that_run_through_each_other_hide_each_other_rightly(cli, seed):
    chance = np.random.default_rng(seed)
    robots, boxes, width = [], [], 0.3
    urdf = arms.planar_arm(width=width, axis=(0, 1, 0))
    for k, (name, at, yaw) in enumerate([("a", (-0.6, 0, 0.3), 0.3), ("b", (0.6, 0.1, 0.3), 2.9)], 1):
        angles = chance.uniform(-0.6, 0, 2)
        robots.append(arm(cli, name, urdf, [0, *angles], xyz=at, yaw=yaw))
        for pitch in np.cumsum(angles):
            turn = Rotation.from_euler("yz", [pitch, yaw]).as_matrix()
            boxes.append((k, (1, width, width), at + turn[:, 0] / 2, turn))
            at = at + turn[:, 0]
    image = scene(cli, robots, code=NEGATIVE)
    assert mismatch(image, boxes) < 0.03 and has_clear_margins(image)


@pytest.mark.parametrize("mode", ["hull", "exact"])
def test_a_mesh_is_drawn_as_it_collides(cli, mode):
    u = fixture(cli, meshes.u_shape(side=2, wall=0.4, height=0.6))
    peg = {"name": "peg", "shape": {"box": [0.6, 0.6, 1]}, "path": [[0.05, 0.3, 0]]}
    image = scene(cli, [u, peg], meshes=mode)
    walls = [((0.4, 2, 0.6), (-0.8, 0, 0)), ((0.4, 2, 0.6), (0.8, 0, 0)), ((2, 0.4, 0.6), (0, -0.8, 0))]
    for kind, parts in [("hull", [((2, 2, 0.6), (0, 0, 0))]), ("exact", walls)]:
        boxes = [(1, *part, np.eye(3)) for part in parts] + [(2, (0.6, 0.6, 1), (0.05, 0.3, 0), np.eye(3))]
        assert (mismatch(image, boxes) < 0.03) == (kind == mode)


def test_a_flat_mesh_is_drawn_as_its_convex_outline(cli):
    vertices, faces = meshes.u_shape(side=2, wall=0.4, height=0)
    image = scene(cli, [fixture(cli, (vertices[:8], faces[:3]))])
    assert mismatch(image, [(1, (2, 2, 1e-6), (0, 0, 0), np.eye(3))]) < 0.03


@pytest.mark.parametrize("far", [0, 5e6])
def test_a_box_shows_three_shades_and_a_shadow(cli, far):
    image = scene(cli, [fixture(cli, meshes.box(), at=(far, far, 1.5))])
    body = solids(image) > 0
    colours, counts = np.unique(image[body], axis=0, return_counts=True)
    areas = counts[counts > 5000][np.argsort(colours[counts > 5000].sum(axis=1))]
    assert areas / areas.sum() == pytest.approx(abs(EYE[:, 2]) / abs(EYE[:, 2]).sum(), abs=0.02)
    shadow = (np.ptp(image, axis=2) == 0) & (image[..., 0] > 180) & (image[..., 0] < 230)
    shadow = ndimage.binary_opening(shadow, np.ones((5, 5)))
    assert shadow.sum() == pytest.approx(areas[2], rel=0.05) and has_clear_margins(image)


def main_panel(image):
    """The tallest run of rows that are not blank."""
    runs, _ = ndimage.label((image < 255).any(axis=(1, 2)))
    return image[runs == np.argmax(np.bincount(runs)[1:]) + 1]


def ellipse(image):
    """The middle and the half width, in pixels, of a level circle in the first robot's colour."""
    columns = np.nonzero(where(image, BLUE).any(axis=0))[0][[0, -1]]
    row = np.nonzero(where(image, BLUE)[:, columns[0]])[0].mean()
    return np.array([row, columns.mean()]), np.ptp(columns) / 2


def on_page(circle, angle):
    """The row and column of a point of the unit circle."""
    right, up, _ = np.array([math.cos(angle), math.sin(angle), 0]) @ EYE
    return circle[0] + circle[1] * np.array([-up, right])


def near(mask, place, reach=5):
    row, column = np.round(place).astype(int)
    return mask[row - reach:row + reach + 1, column - reach:column + reach + 1]


def test_the_trace_follows_the_tool_and_passes_behind_a_post(cli):
    turning = arm(cli, "a", TURNTABLE, [0, -3.1], [4, 3.1])
    # One post stands just before the circle's far side, and one just behind its near side.
    posts = [meshes.box((0.16, 0.16, 1.0), (0.6 * math.cos(a), 0.6 * math.sin(a), 0.1)) for a in (2.6, -1.1)]
    image = main_panel(scene(cli, [turning, fixture(cli, *posts)]))
    circle, trace = ellipse(image), where(image, BLUE)
    angles = np.linspace(-2.9, 2.9, 200)
    places = np.array([on_page(circle, angle) for angle in angles])
    is_drawn = np.array([near(trace, place, 3).any() for place in places])
    on_post = np.array([near(hues(image)[1], place, 10).mean() > 0.5 for place in places])
    before, behind = on_post & (angles < 0), on_post & (angles > 0)
    assert is_drawn[~on_post & (abs(angles) < 2)].all()
    assert before.sum() > 3 and is_drawn[before].all() and behind.sum() > 3 and is_drawn[behind].mean() < 0.3


def test_a_wait_is_marked_where_the_tool_stands(cli):
    robots = [arm(cli, "a", TURNTABLE, [0, -3.1], [4, 3.1]), {"name": "b", "duration": 4}]
    result, _ = store(cli, robots, conflicts=[{"robots": ["a", "b"], "zone": [[2.5, 4], [0, 3.5]]}])
    image = main_panel(pixels(result, "scene"))
    hollows, _ = ndimage.label(where(image, (255, 255, 255)))
    diamonds = [k for k, area in enumerate(np.bincount(hollows.ravel())) if 60 < area < 130]
    places = np.array(ndimage.center_of_mass(hollows > 0, hollows, diamonds))
    assert np.linalg.norm(places - on_page(ellipse(image), -3.1 + 6.2 * 2.5 / 4), axis=1).min() < 5


def test_snapshots_show_the_arm_as_it_turns(cli):
    left, right = math.radians(25 - 179), math.radians(25)
    image = scene(cli, [arm(cli, "a", arms.planar_arm([1], width=0.2), [0, left], [3, right])])
    bodies, count = ndimage.label(solids(image))
    assert count == 1 + 6
    places = np.array(ndimage.center_of_mass(bodies > 0, bodies, range(2, 8)))
    columns = np.concatenate([np.sort(row[:, 1]) for row in np.split(places, 2)])
    swing = columns - np.tile([0, 510, 1020], 2)
    expected = -np.cos(np.pi * (np.arange(6) + 0.5) / 6)
    assert np.corrcoef(swing, expected)[0, 1] > 0.995 and np.ptp(swing) > 100


def test_robots_in_a_row_along_y_stand_across_the_page(cli):
    robots = [arm(cli, name, TURNTABLE, [0, 1.57], xyz=(0, y, 0)) for name, y in (("a", 0), ("b", 3))]
    seen = solids(scene(cli, robots))
    down, across = np.subtract(*ndimage.center_of_mass(seen > 0, seen, [2, 1]))
    assert down / across == pytest.approx(math.tan(math.radians(25)) / 2, rel=0.05)


def test_an_arm_shares_the_stage_with_a_grid_and_robots_without_shapes(cli):
    robots = [arm(cli, "a", TURNTABLE, [0, 0], [1, 1], xyz=(-2, 0, 0.5)),
              {"name": "b", "roadmap": "floor", "start": [0, 0], "goal": [2, 0]},
              {"name": "c", "duration": 1}]
    image = scene(cli, robots, dt=0.5, roadmaps={"floor": {"grid": [".@.", "..."]}})
    corners = np.array([[0, 0, 0], [1, 0, 0], [0, 1, 0], [1, 1, 0]]) @ EYE
    wall = np.nonzero(ndimage.binary_opening(where(main_panel(image), WALL), np.ones((3, 3))))
    width, height, _ = np.ptp(corners, axis=0)
    assert np.ptp(wall[1]) / np.ptp(wall[0]) == pytest.approx(width / height, rel=0.05)
    assert where(main_panel(image), VERMILLION).sum() > 1000 and has_clear_margins(image)


@pytest.mark.parametrize("ending, most", [("svg", 250_000), ("pdf", 50_000)])
def test_a_fine_mesh_stays_small_vector_art(cli, ending, most):
    n = 160
    turns = 2 * np.pi * np.arange(n) / n
    tube = [(1 + 0.4 * math.cos(angle), 0.4 * math.sin(angle)) for angle in turns]
    vertices = [(out * math.cos(angle), out * math.sin(angle), z) for angle in turns for out, z in tube]
    faces = [[(a + i) % n * n + (b + j) % n for i, j in ((0, 0), (1, 0), (1, 1), (0, 1))]
             for a in range(n) for b in range(n)]
    result, _ = store(cli, [fixture(cli, (vertices, faces))], meshes="exact")
    picture = plot(result, "scene", ending=ending)
    assert picture.stat().st_size < most and b"/Subtype /Image" not in picture.read_bytes()
    if ending == "svg":
        elements = list(ElementTree.parse(picture).iter())
        assert not any(element.tag.endswith("image") for element in elements)
        assert any("rgb(0%,44.7" in str(element.attrib).replace(" ", "") for element in elements)


def facing(cli, urdf):
    return [arm(cli, name, urdf, [0, -1.5], [4, 1.5], xyz=(x, 0, 0), yaw=yaw)
            for name, x, yaw in (("a", 0, 0), ("b", 1.5, math.pi))]


@pytest.mark.parametrize("view", VIEWS)
def test_every_view_of_two_arms_follows_the_strategy(cli, view):
    result, answer = store(cli, facing(cli, TURNTABLE))
    assert answer["front_size"] == 2
    first, second = (pixels(result, view, "--strategy", k) for k in (0, 1))
    assert has_clear_margins(first) and where(first, BLUE).any() and where(first, VERMILLION).any()
    assert (first[200:-LEGEND] != second[200:-LEGEND]).any()


def test_gantt_names_the_links_that_meet_where_they_fit(cli):
    def gantt(old="", new=""):
        result, _ = store(cli, facing(cli, TURNTABLE.replace(old, new)), "--method", "start-times")
        return pixels(result, "gantt")

    plain = gantt()
    assert (gantt("base", "pedestal") == plain).all()
    images = gantt("link1", "w" * 200), plain, gantt("link1", "long_boom")
    letters = [(image < 70).all(axis=2).sum() for image in images]
    assert letters[0] < letters[1] < letters[2]


def test_two_ur5s_make_a_small_file(cli):
    cli.run("solve", shared("cases/scenes/ur5-facing.yaml"), "-o", "run.h5", "--no-field")
    result = cli.folder / "run.h5"
    assert np.bincount(solids(pixels(result, "scene")).ravel())[1:].min() > 40_000
    assert plot(result, "scene", ending="svg").stat().st_size < 800_000

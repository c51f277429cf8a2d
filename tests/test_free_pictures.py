"""Pictures of workspaces, and of the robots that move freely in them."""
import numpy as np
import pytest

from pictures import (BLUE, GREEN, INK, OBSTACLE, VERMILLION, Floor, has_clear_margins, panel_of, pixels,
                      plot, refusal, size, stored, thick, where)
from rooms import block, door, free, room
from scenes import disc

VIEWS = ["front", "scene", "gantt", "field"]


@pytest.fixture(scope="module")
def sampled(tmp_path_factory):
    return stored(tmp_path_factory.mktemp("door"), door(), "--grid", 0.5, "--weights", "9,1:1,9")


@pytest.mark.parametrize("view", VIEWS)
def test_every_view_is_drawn_in_every_format(sampled, view):
    image = pixels(sampled[0], view)
    assert has_clear_margins(image) and where(image, BLUE).any() and where(image, VERMILLION).any()
    drawing = plot(sampled[0], view, ending="svg").read_bytes()
    assert b"<image" not in drawing and len(drawing) < 600_000
    assert plot(sampled[0], view, ending="pdf").read_bytes().startswith(b"%PDF-")


@pytest.mark.parametrize("view, other", [("diagram", "scene"), ("compare", "front")])
def test_a_view_that_needs_paths_or_a_whole_front_names_another(sampled, view, other):
    complaint = refusal(sampled[0], "--view", view)
    assert "--method free-space" in complaint and f"'{other}'" in complaint


@pytest.mark.parametrize("options", [["--grid", 0.25], ["--on", "paths"], ["--on", "roadmap"],
                                     ["--on", "paths", "--method", "boxes"]])
def test_the_route_goes_round_the_obstacle_to_the_goal_region(tmp_path, options):
    scene = room([free("a", [1, 1], [6, 1], 0.3, goal_radius=0.6)], obstacles=[block(3, 0, 4, 2.5)])
    floor = Floor(pixels(stored(tmp_path, scene, *options)[0], "scene"))
    assert floor.box(thick(where(floor.image, OBSTACLE), 9)) == pytest.approx([3, 0, 4, 2.5], abs=0.06)
    assert floor.at(6.4, 0.8) != floor.at(6.7, 0.8) == (255, 255, 255)
    above = floor.image[:-round(2.55 * floor.metre), round(3.5 * floor.metre)]
    assert np.nonzero(above[::-1].min(axis=1) < 165)[0].min() / floor.metre == pytest.approx(0.35, abs=0.2)


@pytest.mark.parametrize("method", ["sweep", "start-times", "boxes"])
def test_robots_on_paths_have_their_obstacles_in_every_snapshot(tmp_path, method):
    robots = [disc("a", [[1, 2], [6, 2]]), disc("b", [[3, 0.6], [3, 3.4]])]
    result, _ = stored(tmp_path, room(robots, obstacles=[block(4, 3, 6, 4)], dt=0.25), "--method", method)
    blocks = thick(where(pixels(result, "scene")[:-130], OBSTACLE), 15)
    in_snapshots = blocks[np.nonzero(blocks.any(axis=1))[0].max()]
    assert (np.diff(in_snapshots.astype(int)) == 1).sum() == 4


def test_a_bar_runs_to_the_loss(sampled):
    result, answer = sampled
    for strategy, losses in enumerate(answer["losses"]):
        image = pixels(result, "gantt", "--strategy", strategy)
        origin = np.nonzero(where(image, BLUE) | where(image, VERMILLION))[1].min()
        ends = []
        for colour in (BLUE, VERMILLION):
            rows = np.nonzero(thick(where(image, colour), 9))[0]
            ends.append(np.nonzero(thick(where(image, INK), 6)[rows.min():rows.max()])[1].mean() - origin)
        assert ends[0] / ends[1] == pytest.approx(losses[0] / losses[1], rel=0.01)


def test_the_sampled_front_marks_the_chosen_weights(sampled):
    def chosen(strategy):
        panel = panel_of(pixels(sampled[0], "front", "--strategy", strategy))
        return np.mean(np.nonzero(thick(where(panel, INK), 8)), axis=1) / panel.shape[:2]

    assert max(chosen(0)) < 0.4 and min(chosen(1)) > 0.8


def test_one_sample_is_a_bar_above_the_straight_line(tmp_path):
    scene = room([free("a", [1, 1], [6, 1], goal_radius=1)], obstacles=[block(3, 0, 4, 2.5)])
    result, answer = stored(tmp_path, scene, "--grid", 0.25)
    image = pixels(result, "front")
    extra, whole = size(thick(where(image, BLUE), 5))[1], size(where(image, BLUE))[1]
    assert extra / whole == pytest.approx(1 - 4 / answer["losses"][0][0], abs=0.02)


@pytest.mark.parametrize("view", VIEWS)
def test_three_robots_fit_the_page(tmp_path, view):
    robots = [free(name * 30, start, goal, 0.4) for name, start, goal in [
        ("a", [0.5, 0.5], [2.5, 2.5]), ("b", [2.5, 0.5], [0.5, 2.5]), ("c", [1.5, 2.5], [1.5, 0.5])]]
    image = pixels(stored(tmp_path, room(robots, (3, 3)), "--grid", 0.7, "--weights", "9,1,1:1,9,1")[0], view)
    assert has_clear_margins(image) and where(image, GREEN).any()


def test_without_a_plan_the_scene_shows_starts_and_goals(tmp_path):
    result, _ = stored(tmp_path, room([free("a", [1, 2], [6, 2]), free("b", [3, 1], [6.1, 2])]), code=3)
    floor = Floor(pixels(result, "scene"))
    assert floor.box(where(floor.image, BLUE)) == pytest.approx([0.5, 1.5, 6.5, 2.5], abs=0.05)
    assert floor.at(4.5, 2) == (255, 255, 255)
    for view in ("front", "gantt"):
        assert not where(pixels(result, view), BLUE).any()
    assert "no plan" in refusal(result, "--view", "field")

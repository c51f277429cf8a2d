"""--view animation."""
import numpy as np
import pytest
from PIL import Image, ImageSequence

from pictures import BLUE, VERMILLION, where
from program import NEGATIVE, ROOT
from rooms import door
from scenes import crossing, head_on, job_shop, on_grid, on_roadmap


def film(cli, *words):
    cli.run("plot", "run.h5", "--view", "animation", "-o", "plan.gif", *words)
    with Image.open(cli.folder / "plan.gif") as gif:
        assert gif.info["loop"] == 0
        return [(np.asarray(frame.convert("RGB")), frame.info["duration"])
                for frame in ImageSequence.Iterator(gif)]


def middle(image, colour):
    """Of a body, which is thicker than any line."""
    mask = where(image, colour)
    rows, columns = np.nonzero(mask & np.roll(mask, 8, 0) & np.roll(mask, 8, 1))
    return columns.mean(), rows.mean()


def test_the_robots_move_as_the_export_says_in_real_time(cli):
    cli.store(crossing())
    frames, rows = film(cli), cli.export("--step", 0.08)
    assert 2 * len(frames) == len(rows) and {duration for _, duration in frames[:-1]} == {80}
    for colour, name, axis, sign in ((BLUE, "east", 0, 1), (VERMILLION, "north", 1, -1)):
        planned = np.array([float(row["xy"[axis]]) for row in rows if row["robot"] == name])
        seen = sign * np.array([middle(image, colour)[axis] for image, _ in frames])
        assert (seen - seen[0]) / np.ptp(seen) == pytest.approx((planned - planned[0]) / 6, abs=0.02)
    assert (cli.folder / "plan.gif").stat().st_size < 200_000


def test_a_long_plan_plays_faster(cli):
    scene = crossing(dt=25)
    for robot in scene["robots"]:
        robot["speed"] = 0.01
    cli.store(scene)
    assert 10_000 < sum(duration for _, duration in film(cli)[:-1]) <= 15_080


@pytest.mark.parametrize("scene, options", [
    (crossing(), ("--method", "start-times")), (crossing(), ("--method", "boxes")), (door(), ("--grid", 0.5)),
    (on_roadmap(["AB", "BC", "BD"], "AC", "CA"), ()), (on_grid(["...", "..."], ((0, 0), (2, 1))), ()),
    (ROOT / "examples" / "airspace.yaml", ("--no-field",)),
    (ROOT / "examples" / "workcell" / "workcell.yaml", ("--no-field",))])
def test_every_kind_of_plan_plays(cli, scene, options):
    cli.run("solve", cli.write("s.yaml", scene) if isinstance(scene, dict) else scene,
            "-o", "run.h5", *options)
    (first, _), (second, _), *_ = film(cli, "--step", 3)
    assert (where(first, BLUE) & ~where(second, BLUE)).sum() > 20


def test_what_cannot_be_played_is_refused(cli):
    cli.store(crossing())
    for words, advice in [(("--view", "animation", "-o", "a.png"), ".gif"),
                          (("-o", "a.png", "--step", 1), "animation"),
                          (("--view", "scene", "-o", "a.gif"), ".png"),
                          (("-o", "a.gif", "--step", 1e-6), "--step")]:
        assert advice in cli.refuse("plot", "run.h5", *words)
    for scene, code, view in [(head_on(), NEGATIVE, "'scene'"), (job_shop(2, 2), 0, "'gantt'")]:
        cli.store(scene, code=code)
        assert view in cli.refuse("plot", "run.h5", "-o", "a.gif")
    assert set(cli.files()) == {"scene.yaml", "run.h5"}

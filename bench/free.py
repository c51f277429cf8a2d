"""The free-space method."""
import json
import math
import sys
from collections.abc import Iterator
from pathlib import Path

from .measure import PROGRAM, ROOT, SCENES, Command, Figure, check_same, duration, medians, solve, speedup

# Each disc of the swap runs along two tangents and an arc round the middle, and stops at its goal's rim.
SWAP_OPTIMUM = 2 * (2 * math.sqrt(4 ** 2 - 0.5 ** 2) + math.asin(0.5 / 4) - 0.25)


def write_triangle(scratch: Path) -> Path:
    """Three discs cross the middle of a room."""
    robots = [{"shape": {"disc": 0.5}, "goal_radius": 0.25,
               **{end: [side * 2 * turn(k * math.tau / 3) for turn in (math.cos, math.sin)]
                  for end, side in (("start", 1), ("goal", -1))}} for k in range(3)]
    scene = scratch / "three.yaml"
    scene.write_text(json.dumps({"workspace": {"bounds": [[-3, -3], [3, 3]]}, "robots": robots}))
    return scene


def against_plain(scene: Path, scratch: Path) -> Iterator[Figure]:
    race = Command([ROOT / "build" / "value_race", scene, "0.4"])
    race.run(scratch)
    found = race.answer()
    if found["our_error"] > 0.05:
        sys.exit(f"wrong values on {scene}: {found}")
    name = f"{scene.stem}, {found['states']:,} states"
    yield Figure("One thread against plain iteration", name, speedup(found["plain"], found["one_thread"]),
                 "20×")
    yield Figure("Greatest error of a value: ours; plain", name,
                 f"{found['our_error']:.2g} s; {found['plain_error']:.2g} s")


def figures(scratch: Path) -> Iterator[Figure]:
    swap, door, result = SCENES / "open-swap.yaml", SCENES / "door.yaml", scratch / "run.h5"
    for scene in (swap, door):
        yield from against_plain(scene, scratch)
    for grid, directions in ((0.5, 8), (0.25, 16), (0.125, 32), (0.0625, 64)):
        run = solve(swap, "--grid", str(grid), "--directions", str(directions), "--no-field", "-o", result)
        seconds = run.run(scratch)
        Command([PROGRAM, "verify", result]).run(scratch)
        values = run.answer()["free_space"]["estimates"][0], run.answer()["value"]
        yield Figure("Above the optimum: cost-to-go; plan",
                     f"open-swap, grid {grid} m, {directions} directions, {duration(seconds)}",
                     "; ".join(f"{value / SWAP_OPTIMUM - 1:.2%}" for value in values), "falling")
    for scene, grid in ((door, 0.1), (write_triangle(scratch), 0.32)):
        runs = [solve(scene, "--grid", str(grid), *more, threads=threads)
                for threads, more in ((1, ()), (2, ()), (2, ("-o", str(result))))]
        one, two = medians(runs[:2], 3, scratch)
        peak, stored_peak = (run.time_and_peak(scratch)[1] for run in runs[1:])
        check_same(runs[0].answer()["losses"], runs[1].answer()["losses"], scene.name)
        states = runs[0].answer()["states"]
        name = f"{len(runs[0].answer()['robots'])} robots, {states / 1e6:.1f} M states"
        yield Figure("Two threads against one", name, speedup(one, two))
        yield Figure("Peak bytes a state: solving; storing too", name,
                     f"{peak / states:.2f}; {stored_peak / states:.2f}", "8")

"""The sweep on roadmaps."""
import re
from collections.abc import Iterator
from pathlib import Path

from .measure import (MAPS, SCENES, Command, Figure, build_yardstick, check_same, medians, solve, speedup,
                      with_dt, write_tables)


def on_grid(name: str, robots: int, dt: float, scratch: Path) -> Path:
    """The first agents of the map's first scenario, written so that the yardstick can read it too."""
    lines = [f"dt: {dt}", f"roadmaps: {{map: {{grid: {MAPS / name}.map}}}}", "robots:"]
    for row in (MAPS / f"{name}-random-1.scen").read_text().splitlines()[1:1 + robots]:
        x, y, goal_x, goal_y = re.split(r"\s+", row)[4:8]
        lines.append(f"- {{shape: {{disc: 0.25}}, roadmap: map, start: [{x}, {y}], "
                     f"goal: [{goal_x}, {goal_y}]}}")
    scene = scratch / f"{name}.yaml"
    scene.write_text("\n".join(lines))
    return scene


def figures(scratch: Path) -> Iterator[Figure]:
    reference = build_yardstick("reference", scratch)
    for scene in [on_grid("den312d", 2, 1, scratch), on_grid("maze-32-32-2", 2, 0.5, scratch),
                  on_grid("empty-8-8", 3, 0.5, scratch), with_dt(SCENES / "lanes-2.yaml", 0.02, scratch),
                  with_dt(SCENES / "lanes-3.yaml", 0.15, scratch),
                  with_dt(SCENES / "h-shape.yaml", 0.1, scratch)]:
        plain = Command([reference, "labels"], write_tables(scene, scratch))
        ours = solve(scene, "--method", "sweep", "--no-field")
        plain_time, plain_peak = plain.time_and_peak(scratch)
        [our_time], our_peak = medians([ours], 7, scratch), ours.time_and_peak(scratch)[1]
        answer = ours.answer()
        check_same(answer["losses"], plain.printed_front(), scene.name)
        name = f"{scene.stem}, {len(answer['robots'])} robots, {answer['states'] / 1e6:.1f} M states"
        yield Figure("Against `reference.c labels`", name, speedup(plain_time, our_time), "10×")
        yield Figure("Share of its peak memory", name, f"{our_peak / plain_peak:.0%}", "25%")

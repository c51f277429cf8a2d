"""The bounding-box planner."""
import cmath
import json
import math
import random
from collections.abc import Iterator
from pathlib import Path

import yaml

from .measure import (SCENES, Command, Figure, build_yardstick, check_plans, duration, medians, solve,
                      speedup, write_tables)

BOXES = ("--method", "boxes")
Square = tuple[int, int]


def squares(points: list[complex], margin: int) -> set[Square]:
    steps = range(-margin, margin + 1)
    return {(round(point.real) + x, round(point.imag) + y) for point in points for x in steps for y in steps}


def write_fleet(count: int, area_each: float, scratch: Path) -> Path:
    """Each car drives straight, round a bend and straight again. None starts in an earlier one's way or is
    blocked by its goal, so there is a plan."""
    chance, side = random.Random(count), math.sqrt(count * area_each)
    robots: list[object] = []
    driven: set[Square] = set()
    parked: set[Square] = set()
    while len(robots) < count:
        start = complex(chance.uniform(0, side), chance.uniform(0, side))
        heading, angle = chance.uniform(0, math.tau), chance.uniform(-1.6, 1.6)
        bend = start + cmath.rect(chance.uniform(8, 20), heading)
        center = bend + cmath.rect(chance.uniform(3, 8), heading + math.copysign(math.pi / 2, angle))
        turned = center + (bend - center) * cmath.rect(1, angle)
        goal = turned + cmath.rect(chance.uniform(8, 20), heading + angle)
        way = squares([point for share in (k / 30 for k in range(31))
                       for point in (start + (bend - start) * share, turned + (goal - turned) * share,
                                     center + (bend - center) * cmath.rect(1, angle * share))], 0)
        if squares([start], 2) & driven or way & parked:
            continue
        driven |= way
        parked |= squares([goal], 2)
        points = [[point.real, point.imag] for point in (start, bend, center, goal)]
        robots.append({"shape": {"box": [1.6, 0.8]}, "heading": "tangent",
                       "path": [*points[:2], {"arc": {"center": points[2], "angle": angle}}, points[3]]})
    scene = scratch / f"fleet-{count}.yaml"
    scene.write_text(json.dumps({"dt": 0.2, "robots": robots}))
    return scene


def area_for_each(scene: Path) -> float:
    starts = [robot["path"][0] for robot in yaml.safe_load(scene.read_text())["robots"]]
    return float(math.prod(max(axis) - min(axis) for axis in zip(*starts)) / len(starts))


def plan(scene: Path, scratch: Path) -> tuple[float, str, str]:
    """Its seconds, its largest group, and its makespan."""
    run = solve(scene, *BOXES)
    [seconds] = medians([run], 7, scratch)
    check_plans(run, scratch)
    answer = run.answer()
    largest = max(len(group["robots"]) for group in answer["groups"])
    return (seconds, f"{largest} in one group, {answer['boxes']:,} boxes",
            f"{answer['value'] / answer['bound']:.3f}×")


def figures(scratch: Path) -> Iterator[Figure]:
    yardstick = Command([build_yardstick("orders", scratch)],
                        write_tables(SCENES / "speed-orders-1.yaml", scratch))
    allowed, dense = yardstick.run(scratch), SCENES / "fleet-150-dense.yaml"
    for scene in (SCENES / "fleet-150.yaml", dense):
        seconds, largest, makespan = plan(scene, scratch)
        yield Figure("Against the yardstick", f"{scene.stem}: {largest}", speedup(allowed, seconds), "1×")
        yield Figure("Makespan over the longest path's time", scene.stem, makespan, "at most 2×")
    few, (many, largest, makespan) = (plan(write_fleet(count, area_for_each(dense), scratch), scratch)
                                      for count in (150, 1500))
    yield Figure("Makespan over the longest path's time", "1,500 cars", makespan)
    yield Figure("Time for 1,500 cars over that for 150", f"{largest}; {few[1]}",
                 f"{many / few[0]:.1f}× ({duration(many)} and {duration(few[0])})", "about 10×")

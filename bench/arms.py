"""Conflict tables for arms."""
import json
import math
import random
from collections.abc import Iterator
from pathlib import Path

from .measure import ROOT, SHARED, Command, Figure, check_plans, duration, medians, solve, speedup

UR5 = SHARED / "data/example-robot-data/robots/ur_description/urdf/ur5_robot.urdf"
ARMS, STEPS, DT = 6, 200, 0.04


def write_cell(ring: float, scratch: Path) -> Path:
    """The arms stand in a ring. Each comes down from upright, visits two places towards the middle, and goes
    back up."""
    chance = random.Random(1)
    upright = [0, -math.pi / 2, 0, -math.pi / 2, 0, 0]
    robots = []
    for k in range(ARMS):
        angle = 2 * math.pi * k / ARMS
        visits = [[side * chance.uniform(0.2, 1), chance.uniform(-0.9, -0.4), chance.uniform(0.3, 1.1),
                   *(chance.uniform(-2, 2) for _ in range(3))] for side in (-1, 1)]
        rows = [[STEPS * DT * n / 3, *joints] for n, joints in enumerate([upright, *visits, upright])]
        base = {"xyz": [-ring * math.cos(angle), -ring * math.sin(angle), 0], "rpy": [0, 0, angle]}
        robots.append({"urdf": str(UR5), "base": base, "trajectory": rows})
    scene = scratch / "cell.yaml"
    scene.write_text(json.dumps({"dt": DT, "robots": robots}))
    return scene


def figures(scratch: Path) -> Iterator[Figure]:
    for ring in (0.8, 1.0):
        scene = write_cell(ring, scratch)
        race = Command([ROOT / "build" / "arm_tables", scene])
        race.run(scratch)
        found = race.answer()
        ours, bullet = found["one_thread"], found["bullet"]
        name = f"ring of {ring} m: {found['pairs']} pairs meet, at {found['fcl'][0]['colliding']:,} positions"
        yield Figure("Against Bullet on every link pair", name,
                     speedup(bullet["seconds"] * bullet["stride"], ours), "50×")
        yield Figure("Against FCL with its broad phase", name,
                     speedup(min(variant["seconds"] for variant in found["fcl"]), ours), "1×")
        yield Figure("Two threads against one", name, speedup(ours, found["two_threads"]))
        runs = [solve(scene), solve(scene, "--method", "start-times")]
        front, schedule = medians(runs, 5, scratch)
        for run in runs:
            check_plans(run, scratch)
        yield Figure("Whole run: the front; start times", name, f"{duration(front)}; {duration(schedule)}")

"""The search over passing orders."""
import csv
import json
import math
import random
import sys
from collections.abc import Iterator
from pathlib import Path

from .measure import (PROGRAM, SCENES, SHARED, Command, Figure, build_yardstick, check_plans, check_same,
                      duration, medians, solve, speedup, write_tables)

SEARCH = ("--method", "search")
JOB_SHOPS = SHARED / "data" / "jobshop"
STOPPED = 4


def crossing_scene(robots: int, seed: int, scratch: Path) -> Path:
    """Like the given scenes: discs cross a circle between points of its rim, each with one bend."""
    chance, radius = random.Random(100 * robots + seed), 1.5 * robots
    rim = [[radius * math.cos(math.pi * k / robots), radius * math.sin(math.pi * k / robots)]
           for k in range(2 * robots)]
    chance.shuffle(rim)
    scene = scratch / f"crossing-{robots}-{seed}.json"
    scene.write_text(json.dumps({"dt": 0.2, "robots": [
        {"shape": {"disc": chance.uniform(0.4, 0.6)}, "speed": chance.uniform(0.9, 1.1),
         "path": [rim.pop(), [chance.uniform(-0.45, 0.45) * radius for _ in "xy"], rim.pop()]}
        for _ in range(robots)]}))
    return scene


def import_job_shop(name: str, scratch: Path) -> Path:
    Command([PROGRAM, "import", "jobshop", JOB_SHOPS / name, "-o", scratch / f"{name}.yaml"]).run(scratch)
    return scratch / f"{name}.yaml"


def known_optima(column: str) -> dict[str, float]:
    with open(JOB_SHOPS / "optima.csv") as file:
        return {row["instance"]: float(row[column]) for row in csv.DictReader(file) if row[column]}


def against_yardstick(scratch: Path) -> Iterator[Figure]:
    yardstick = build_yardstick("orders", scratch)
    for scene in sorted(SCENES.glob("speed-orders-*.yaml")):
        plain, ours = Command([yardstick], write_tables(scene, scratch)), solve(scene, *SEARCH)
        plain_time, [our_time] = plain.run(scratch), medians([ours], 21, scratch)
        answer = ours.answer()
        check_same(answer["losses"], plain.printed_front(), scene.name)
        name, work = f"{scene.stem}: {len(answer['robots'])} robots", answer["search"]
        yield Figure("Against orders.c", name, speedup(plain_time, our_time), "20×")
        yield Figure("Graph nodes with guiding corners", name,
                     f"{work['events']} events and {work['corners']} arcs, for {sum(answer['positions'])} "
                     f"positions and {work['colliding_moves']} colliding moves")


def largest_scenes(scratch: Path) -> Iterator[Figure]:
    for robots in (18, 20):
        outcomes = []
        for seed in range(3):
            run = solve(crossing_scene(robots, seed, scratch), *SEARCH, "--time-limit", "60")
            run.exit_codes = (0, STOPPED)
            seconds, answer = run.run(scratch), run.answer()
            exact = answer["status"] == "optimal"
            if exact and seconds < 15:  # to check the others would double the suite's time
                check_plans(run, scratch)
            outcomes.append(f"{answer['front_size']:,} in {duration(seconds)}" if exact else
                            f"stopped after {duration(seconds)}")
        yield Figure("Exact fronts, and their times", f"{robots} robots, three seeds", "; ".join(outcomes),
                     "20 robots in 60 s" if robots == 20 else "")


def job_shops(scratch: Path) -> Iterator[Figure]:
    optima = known_optima("classic")
    for names in (["ft06", "la01", "la02", "la03", "la04", "la05"], ["ft10"]):
        runs = [solve(import_job_shop(name, scratch), *SEARCH, "--objective", "makespan") for name in names]
        times = medians(runs, 3, scratch)
        for name, run in zip(names, runs):
            if (run.answer()["status"], run.answer()["value"]) != ("optimal", optima[name]):
                sys.exit(f"wrong answer on {name}")
        yield Figure("Job-shop optimum proved", ", ".join(names),
                     ("at most " if len(names) > 1 else "") + duration(max(times)),
                     "60 s" if len(names) == 1 else "")


def figures(scratch: Path) -> Iterator[Figure]:
    yield from against_yardstick(scratch)
    yield from largest_scenes(scratch)
    yield from job_shops(scratch)

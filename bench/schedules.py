"""Start times: the built-in search and our LP file, against CBC and the textbook model."""
import json
import math
import os
import random
import re
import shutil
import statistics
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from .measure import Command, Figure, duration, medians, solve, speedup
from .orders import STOPPED, import_job_shop, known_optima

START_TIMES = ("--method", "start-times")
TEN_JOBS = ["la01", "la02", "la03", "la04", "la05", "orb01"]
if os.environ.get("PARETOPLAN_ALL_SHOPS"):
    TEN_JOBS += ["ft10", "abz5", "abz6", *(f"la{k}" for k in range(16, 21)),
                 *(f"orb{k:02}" for k in range(2, 11))]
ALSO_AS_TEXTBOOK = {"ft10", "la01", "la16", "orb01"}


def textbook_model(answer: Any) -> str:
    """A binary for each zone, and one big-M: the sum of all durations."""
    lengths = [end - start for start, end in zip(answer["start_times"], answer["losses"][0])]
    big_m = sum(lengths)
    rows = [f"C - t{i} >= {length}" for i, length in enumerate(lengths)]
    for k, zone in enumerate(answer["zones"]):
        (i, j), ((enter_i, leave_i), (enter_j, leave_j)) = zone["robots"], zone["zone"]
        rows.append(f"t{j} - t{i} - {big_m} y{k} >= {leave_i - enter_j - big_m}")
        rows.append(f"t{i} - t{j} + {big_m} y{k} >= {leave_j - enter_i}")
    binaries = [f"y{k}" for k in range(len(answer["zones"]))]
    return "\n".join(["Minimize", " obj: C", "Subject To", *(f" r{k}: {row}" for k, row in enumerate(rows)),
                      "Binaries", *binaries, "End", ""])


def time_cbc(model: Path, optimum: float, scratch: Path, limit: float = 1e6) -> float:
    """With its defaults. A run that reaches the limit counts as having taken that long."""
    run = Command([shutil.which("cbc") or sys.exit("cbc is not installed; run scripts/setup"), model,
                   "-timeMode", "elapsed", "-sec", str(limit), "-solve"])
    seconds = run.run(scratch)
    value = re.search(r"Result - Optimal solution found\s+Objective value: +(\S+)", run.output)
    if not (abs(float(value[1]) - optimum) < 1e-3 if value else "Stopped on time" in run.output):
        sys.exit(f"CBC does not find the optimum {optimum} of {model.name}")
    return min(seconds, limit)


def proved(name: str, rounds: int, scratch: Path) -> tuple[float, Any]:
    run = solve(import_job_shop(name, scratch), *START_TIMES)
    [seconds] = medians([run], rounds, scratch)
    if (run.answer()["status"], run.answer()["value"]) != ("optimal", known_optima("no_wait")[name]):
        sys.exit(f"wrong answer on {name}")
    return seconds, run.answer()


def ten_jobs(scratch: Path) -> Iterator[Figure]:
    builtin, ours, textbook = {}, {}, {}
    for name in TEN_JOBS:
        builtin[name], answer = proved(name, 9, scratch)
        model = scratch / f"{name}.lp"
        solve(scratch / f"{name}.yaml", *START_TIMES, "--write-lp", model).run(scratch)
        ours[name] = time_cbc(model, answer["value"], scratch)
        if name in ALSO_AS_TEXTBOOK:
            model.write_text(textbook_model(answer))
            textbook[name] = time_cbc(model, answer["value"], scratch, limit=4 * ours[name])
    ratios = [ours[name] / builtin[name] for name in TEN_JOBS]
    yield Figure("`builtin` against CBC on our file", f"{len(TEN_JOBS)} shops of 10 jobs, in total",
                 speedup(sum(ours.values()), sum(builtin.values())), "200×")
    yield Figure("`builtin` against CBC on our file", "the least and the median ratio",
                 f"{min(ratios):.0f}×; {statistics.median(ratios):.0f}×")
    for name, seconds in textbook.items():
        yield Figure("CBC on our file against the textbook model", name,
                     ("over " if seconds == 4 * ours[name] else "") + speedup(seconds, ours[name]), "3×")


def larger_shops(scratch: Path) -> Iterator[Figure]:
    names = [f"la{k:02}" for k in range(6, 11)]
    times = [proved(name, 3, scratch)[0] for name in names]
    yield Figure("No-wait optimum proved", "la06 to la10: 15 jobs",
                 f"{duration(min(times))} to {duration(max(times))}", "proved")
    run = solve(import_job_shop("la11", scratch), *START_TIMES, "--time-limit", "30")
    run.exit_codes = (0, STOPPED)
    seconds, answer = run.run(scratch), run.answer()
    outcome = f"proved in {duration(seconds)}" if answer["status"] == "optimal" else "not proved in 30 s"
    yield Figure("No-wait makespan found", "la11: 20 jobs", f"{answer['value']}, {outcome}")


def polyhedral_scene(scratch: Path) -> Path:
    """Twenty boxes that turn as they cross a hall, each in 100 steps."""
    chance = random.Random(4)  # has a schedule, and about 80 zones
    rim = [[15 * math.cos(math.pi * k / 20), 15 * math.sin(math.pi * k / 20)] for k in range(40)]
    chance.shuffle(rim)
    robots = []
    for _ in range(20):
        ends = [rim.pop() + [chance.uniform(0, 1)] for _ in range(2)]
        turn = chance.uniform(0, math.pi / 2)
        robots.append({"shape": {"box": [chance.uniform(0.6, 1.2) for _ in "xyz"]},
                       "speed": math.dist(*ends) / 10,
                       "path": [ends[0] + [0, 0, 0, 1], ends[1] + [0, 0, math.sin(turn), math.cos(turn)]]})
    scene = scratch / "polyhedra.json"
    scene.write_text(json.dumps({"dimensions": 3, "dt": 0.1, "robots": robots}))
    return scene


def polyhedra(scratch: Path) -> Iterator[Figure]:
    scene = polyhedral_scene(scratch)
    runs = [solve(scene, *START_TIMES, "--solver", solver) for solver in ("builtin", "cbc")]
    times = medians(runs, 5, scratch)
    answers = [run.answer() for run in runs]
    if {(answer["status"], round(answer["value"], 6)) for answer in answers} != {
            ("optimal", round(answers[0]["value"], 6))}:
        sys.exit("the solvers disagree on the polyhedra")
    name = f"20 polyhedra, {len(answers[0]['zones'])} zones, {max(answers[0]['positions']) - 1} steps each"
    yield Figure("Finding zones, solving and verifying", name,
                 f"{duration(times[0])} with `builtin`; {duration(times[1])} with CBC")


def figures(scratch: Path) -> Iterator[Figure]:
    yield from ten_jobs(scratch)
    yield from larger_shops(scratch)
    yield from polyhedra(scratch)

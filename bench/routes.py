"""The search on roadmaps."""
import csv
import json
import statistics
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from .measure import MAPS, PROGRAM, Command, Figure, check_same, duration, medians, solve, speedup
from .orders import SEARCH, STOPPED

TARGETS = {12: "16", 16: "14", 20: "12", 30: "", 40: ""}

Instance = tuple[str, str, int]


def recorded(name: str, column: str) -> dict[Instance, str]:
    with open(MAPS / name) as file:
        return {(row["map"], row["scen"], int(row["agents"])): row[column] for row in csv.DictReader(file)}


def scene_of(instance: Instance, scratch: Path) -> Path:
    name, scenario, agents = instance
    scene = scratch / f"{name}-{scenario}-{agents}.yaml"
    Command([PROGRAM, "import", "movingai", MAPS / f"{name}.map", MAPS / f"{name}-{scenario}.scen",
             "--agents", str(agents), "-o", scene]).run(scratch)
    return scene


def attempt(instance: Instance, scratch: Path, *options: str) -> Any:
    """The answer within 10 s, once its plans have been verified."""
    result = scratch / "run.h5"
    run = solve(scene_of(instance, scratch), *SEARCH, "--time-limit", "10", "-o", result, *options)
    run.exit_codes = (0, STOPPED)
    run.run(scratch)
    if run.answer()["status"] == "optimal":
        Command([PROGRAM, "verify", result]).run(scratch)
    return run.answer()


def instances(agents: int) -> list[Instance]:
    """The smallest map has only 32 agents."""
    every = {(name, scenario, agents) for name, scenario, _ in recorded("fronts.csv", "front")}
    return sorted(instance for instance in every if agents <= 32 or instance[0] != "empty-8-8")


def fronts(scratch: Path) -> Iterator[Figure]:
    for agents, target in TARGETS.items():
        answers = [attempt(instance, scratch) for instance in instances(agents)]
        proved = [answer for answer in answers if answer["status"] == "optimal"]
        yield Figure("Fronts proved", f"{agents} robots",
                     f"{len(proved)} of {len(answers)}; the slowest in "
                     f"{duration(max(answer['seconds'] for answer in proved))}, the largest of "
                     f"{max(answer['front_size'] for answer in proved)} strategies", target)


def against_peers(scratch: Path) -> Iterator[Figure]:
    seconds, ours, theirs = recorded("peer_seconds.csv", "seconds"), [], []
    for instance, front in recorded("fronts.csv", "front").items():
        run = solve(scene_of(instance, scratch), *SEARCH)
        [time] = medians([run], 5, scratch)
        check_same(run.answer()["losses"], [list(map(float, row.split())) for row in front.split(";")],
                   str(instance))
        if float(seconds.get(instance) or 0) > 0.1:
            ours.append(time)
            theirs.append(float(seconds[instance]))
    yield Figure("Against the fastest public solver, geometric mean",
                 f"the {len(ours)} that take it over 0.1 s",
                 speedup(statistics.geometric_mean(theirs), statistics.geometric_mean(ours)), "20×")


def sums(scratch: Path) -> Iterator[Figure]:
    known = recorded("optimal_soc.csv", "sum_of_costs")
    for name, tried in [("up to 20 robots", [instance for instance in known if instance[2] <= 20]),
                        ("30 robots", instances(30)), ("40 robots", instances(40))]:
        answers = {instance: attempt(instance, scratch, "--objective", "sum") for instance in tried}
        proved = {instance: answer for instance, answer in answers.items() if answer["status"] == "optimal"}
        for instance in proved.keys() & known.keys():
            if proved[instance]["value"] != float(known[instance]):
                sys.exit(f"wrong sum on {instance}: {proved[instance]['value']} against {known[instance]}")
        yield Figure("Least sums proved", name,
                     f"{len(proved)} of {len(tried)}, with {len(proved.keys() & known.keys())} of the "
                     f"{len(answers.keys() & known.keys())} recorded; the slowest in "
                     f"{duration(max(answer['seconds'] for answer in proved.values()))}",
                     "all" if "20" in name else "")


def side_bays(scratch: Path) -> Iterator[Figure]:
    """Two robots swap ends in a corridor with one bay, whose length must not matter."""
    lengths, runs = (1, 2, 5, 20, 100), []
    for length in lengths:
        scene = scratch / f"bay-{length}.yaml"
        scene.write_text(json.dumps({
            "dt": 0.25,
            "roadmaps": {"hall": {"nodes": {"A": [0, 0], "B": [10, 0], "C": [20, 0], "D": [10, length]},
                                  "edges": [["A", "B"], ["B", "C"], ["B", "D"]]}},
            "robots": [{"shape": {"disc": 0.35}, "roadmap": "hall", "start": start, "goal": goal}
                       for start, goal in [("A", "C"), ("C", "A")]]}))
        runs.append(solve(scene, *SEARCH))
    times = medians(runs, 11, scratch)
    for run in runs[1:]:
        check_same(run.answer()["losses"], runs[0].answer()["losses"], "a longer bay")
    yield Figure("A corridor with one bay", f"of {', '.join(map(str, lengths))} m",
                 ", ".join(map(duration, times)))


def threads(scratch: Path) -> Iterator[Figure]:
    instance = ("room-32-32-4", "random-2", 20)
    runs = [solve(scene_of(instance, scratch), *SEARCH, threads=count) for count in (1, 2)]
    one, two = medians(runs, 1, scratch)
    check_same(runs[0].answer()["losses"], runs[1].answer()["losses"], str(instance))
    yield Figure("Two threads against one", "room-32-32-4, 20 robots", speedup(one, two))


def figures(scratch: Path) -> Iterator[Figure]:
    for part in (against_peers, fronts, sums, side_bays, threads):
        yield from part(scratch)

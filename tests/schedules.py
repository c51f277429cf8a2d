"""Scenes for the scheduling methods, and their optimum by trying every order."""
import itertools
import math
import random
import re
import shutil

import pytest

from program import START_TIMES
from random_scenes import BRACKETED, EXACT
from scenes import conflict, job, job_shop, rule

PROGRAMS = {"cbc": "cbc", "glpk": "glpsol", "highs": "highs"}


def need(*solvers):
    for solver in solvers:
        if solver != "builtin" and not shutil.which(PROGRAMS[solver]):
            pytest.skip(f"{PROGRAMS[solver]} is not installed")


def listed_scene(seed, count=4, zones=7, unit=0.25):
    """Bounds are multiples of `unit`, so zones often touch. Some hold a parked robot."""
    rng = random.Random(seed)
    ticks = {f"r{k}": rng.randint(6, 24) for k in range(count)}

    def side(name):
        begin = rng.randrange(ticks[name])
        bounds = begin, min(begin + rng.randint(1, 12), ticks[name])
        return [None if rng.random() < 0.15 / zones else unit * bound for bound in bounds]

    def moment(name):
        return name, unit * rng.randrange(1, ticks[name])

    couples = [rng.sample(list(ticks), 2) for _ in range(zones + rng.choice([0, 0, 1, 3]))]
    return {"dt": 4 * unit, "robots": [job(name, unit * length) for name, length in ticks.items()],
            "conflicts": [conflict(a, b, side(a), side(b)) for a, b in couples[:zones]],
            "sequence": [rule(*moment(a), *moment(b)) for a, b in couples[zones:]]}


def shaped_scene(kind, seed, count=3):
    rng = random.Random(f"{kind} {seed}")
    scene = {**EXACT, **BRACKETED}[kind](rng, count)
    if seed % 3 == 0 and kind != "trajectories":
        scene["sequence"] = [rule("r1", rng.uniform(0.5, 3), "r0", rng.uniform(0.5, 3))]
    return {**scene, "dt": 0.2}


def with_scales(scene, seed):
    """Every range holds 1."""
    rng = random.Random(seed)
    ranges = [[1, 1], [0.9, 1.1], [1, 2], [0.5, 1], [1, 1.3], [0.75, 4]]
    return {**scene, "robots": [{**robot, "time_scale": rng.choice(ranges)} for robot in scene["robots"]]}


def choices(scene, scales):
    """For each conflict and rule, its ways out as (leader, follower, least lag between their starts)."""
    index = {robot["name"]: k for k, robot in enumerate(scene["robots"])}

    def way(leader, cleared, follower, entered):
        leader, follower = index[leader], index[follower]
        return leader, follower, scales[leader] * cleared - scales[follower] * entered

    for each in scene.get("conflicts", []):
        sides = list(zip(each["robots"], each["zone"]))
        yield [way(a, own[1], b, other[0]) for (a, own), (b, other) in (sides, sides[::-1])
               if own[1] is not None and other[0] is not None]
    for each in scene.get("sequence", []):
        yield [way(*each["first"].values(), *each["then"].values())]


def least_makespan(scene, scales=None):
    """Infinite if every choice of orders has robots wait for each other in a circle."""
    scales = scales or [1] * len(scene["robots"])
    lengths = [robot["duration"] * scale for robot, scale in zip(scene["robots"], scales)]
    least, noise = math.inf, 1e-12 * sum(lengths)
    for orders in itertools.product(*choices(scene, scales)):
        starts = [0] * len(lengths)
        for _ in range(len(lengths) + 1):
            before = starts[:]
            for leader, follower, lag in orders:
                if starts[leader] + lag > starts[follower] + noise:
                    starts[follower] = starts[leader] + lag
            if starts == before:
                least = min(least, max(map(sum, zip(starts, lengths))))
                break
    return least


def check_schedule(scene, answer):
    """Holds an answer to the scene's listed conflicts, rules and ranges, without the program's verifier."""
    starts, scales = answer["start_times"], answer["scales"]
    for ways in choices(scene, scales):
        assert any(starts[follower] - starts[leader] >= lag - 1e-9 * answer["value"]
                   for leader, follower, lag in ways)
    for robot, start, scale, end in zip(scene["robots"], starts, scales, answer["losses"][0]):
        least, most = robot.get("time_scale", [1, 1]) if answer["method"] == "time-scaling" else (1, 1)
        assert least <= scale <= most
        if "duration" in robot:
            assert end == pytest.approx(start + scale * robot["duration"])
    assert min(starts) == 0 and answer["value"] == max(answer["losses"][0])
    assert answer["bound"] <= answer["value"] and (answer["gap"] == 0) == (answer["status"] == "optimal")


def trap_scene():
    """The first, greedy schedule is not the best here, so only a solver's orders give the optimum."""
    return job_shop(6, 4, seed=8)


def write_lp(cli, scene, method=START_TIMES):
    """Leaves scene.yaml and model.lp, and returns the model's text."""
    cli.solve(scene, *method, "--write-lp", "model.lp")
    return (cli.folder / "model.lp").read_text(encoding="ascii")


def lp_values(cli, scene):
    """The optimum of model.lp by variable, from the builtin solver's start times and the rows alone."""
    text, answer = write_lp(cli, scene), cli.solve(scene, *START_TIMES)
    values = {"C": answer["value"], **{f"t{k}": start for k, start in enumerate(answer["start_times"])}}
    by_pair = {}
    for name, first, second in re.findall(r"\\ (y\d+): 1 if r(\d+) passes a zone before r(\d+)", text):
        by_pair.setdefault((first, second), []).append(name)
    rows = [(re.findall(r"([+-] \S+) (\w+)", terms), float(bound))
            for terms, bound in re.findall(r"r\d+:([^>]*)>= (\S+)", text)]

    def holds(known):
        return all(sum(float(factor.replace(" ", "")) * known[name] for factor, name in terms) >= bound - 1e-6
                   for terms, bound in rows if all(name in known for _, name in terms))

    for names in by_pair.values():
        every = itertools.product((0, 1), repeat=len(names))
        values = next(filter(holds, ({**values, **dict(zip(names, bits))} for bits in every)))
    return values


def pairs(values, layout="{name} {value}\n", zeros=True):
    return "".join(layout.format(index=index, name=name, value=value)
                   for index, (name, value) in enumerate(values.items()) if zeros or value)


def cbc_file(values, status="Optimal"):
    return (f"{status} - objective value {values['C']:.8f}\n"
            + pairs(values, "{index:7} {name:10} {value:15} 0\n", zeros=False))


def highs_file(values, status="Optimal", primal="Feasible"):
    body = f"Objective {values['C']}\n# Columns {len(values)}\n{pairs(values)}# Rows 1\nr0 3\n"
    return (f"Model status\n{status}\n\n# Primal solution values\n{primal}\n{body * (primal != 'None')}\n"
            "# Dual solution values\nNone\n\n# Basis\nHiGHS v1\nNone\n")


def scip_file(values, status="optimal solution found"):
    return (f"solution status: {status}\nobjective value: {values['C']:20}\n"
            + pairs(dict(reversed(values.items())), "{name:30} {value:10} \t(obj:0)\n", zeros=False))


def cplex_file(values, status=101):
    return ('<?xml version = "1.0" encoding="UTF-8" standalone="yes"?>\n<CPLEXSolution version="1.2">\n'
            f' <header\n  objectiveValue="{values["C"]}"\n  solutionStatusValue="{status}"/>\n <variables>\n'
            + pairs(values, '  <variable name="{name}" index="{index}" value="{value}"/>\n')
            + " </variables>\n</CPLEXSolution>\n")


def gurobi_file(values):
    return f"# Solution for model obj\n# Objective value = {values['C']}\n" + pairs(values)

"""Robots that obey the exported precedences never collide and always arrive, however late they are."""
import cmath
import itertools
import json
import math
import random
import re

import numpy as np
import pytest

from brute_force import Robot, planar_gap
from random_scenes import random_scene, xy
from scenes import conflict, crossing, disc, job, on_grid, on_roadmap, queues, rule

RUNS = 6
SAMPLES = 8  # between two instants at which any robot begins or ends a move


def triangle():
    """Each path crosses the other two, and each robot comes first to one of its crossings."""
    turns = [cmath.rect(1, math.tau * k / 3) for k in range(3)]
    return {"dt": 0.5, "robots": [disc(f"r{k}", [xy((x - 0.5j) * turn) for x in (-4, 4)], 0.45)
                                  for k, turn in enumerate(turns)]}


def needles():
    """They are far thinner than a step, so on time they slip past each other within one."""
    rod = {"name": "rod", "shape": {"box": [0.02, 1.5]}, "path": [[3.5, 1], [-2.5, 1]]}
    return {"dt": 1, "robots": [disc("east", [[-2.2, 0], [2.8, 0]], 0.12),
                                disc("north", [[0, -2.8], [0, 2.2]], 0.12), rod]}


def lane():
    """Nose to tail, and then their own ways."""
    return {"dt": 0.5, "clearance": 0.05,
            "robots": [disc(f"r{k}", [[-1.2 * k, 0], [4, 0], [6, 3 * k - 3]]) for k in range(3)]}


def workshop():
    return {"dt": 1, "robots": [job("weld", 6), job("paint", 3, cycles=2), job("dry", 4.5), job("idle", 0)],
            "conflicts": [conflict("weld", "paint", [1, 3.5], [0.5, 2]),
                          conflict("dry", "weld", [2, 4], [3, 5]), conflict("paint", "dry", [2, 3], [0, 1])],
            "sequence": [rule("weld", 2, "dry", 1.5)]}


def passing_bay():
    scene = on_grid([".....", "@@.@."], ([0, 0], [4, 0]), ([4, 0], [0, 0]), ([4, 1], [3, 0]), dt=0.5)
    return {**scene, "robots": [{**robot, "shape": {"disc": 0.3}} for robot in scene["robots"]]}


SCENES = {"triangle": triangle(), "needles": needles(), "lane": lane(), "workshop": workshop(),
          "machine": queues(range(3)), "bay": passing_bay(), "concave": random_scene("concave", 3, 0),
          "turning": random_scene("turning", 3, 0),
          "searched": on_grid(["." * 6] * 6, *[([k, 0], [5 - k, 5]) for k in range(6)], ([0, 3], [5, 3])),
          "points": on_grid([".....", "@@.@@"], ([0, 0], [4, 0]), ([4, 0], [0, 0]))}


def export(cli, *words):
    return json.loads(cli.run("export", "run.h5", "--format", "precedence", *words).stdout)


def run_late(plan, rng):
    """When each robot begins and ends each move, as [robot][move][2], if all dawdle but keep the rules."""
    def place(entry):
        return plan["robots"].index(entry["robot"]), entry["moves"]

    team = {(i, move): {(i, move)} for i, count in enumerate(plan["moves"]) for move in range(count)}
    for entry in plan["together"]:
        joined = set.union(*(team[place(own)] for own in entry["from"]))
        team.update(dict.fromkeys(joined, joined))
    needs = {(i, move): [(i, move)] for i, move in team}
    for entry in plan["precedences"]:
        needs[place(entry["waits"])].append(place(entry["until"]))
    reached, spans = {(i, 0): 0 for i in range(len(plan["moves"]))}, [[] for _ in plan["moves"]]
    pace = [rng.choice([0.2, 1, 1, 5]) for _ in spans]
    while team:
        ready = [own for own in team.values() if all(need in reached for move in own for need in needs[move])]
        assert ready, "deadlock"
        moves = ready[0]
        pause = rng.choice([0, 0, 0, 4]) * rng.random()
        begin = max(reached[need] for move in moves for need in needs[move]) + pause
        end = begin + pace[min(moves)[0]] * rng.uniform(0.5, 2)
        for i, move in moves:
            spans[i].append((begin, end))
            reached[i, move + 1] = end
            del team[i, move]
    return spans


def progress(spans):
    """The moves that each robot has made, with their fractions, at instants all through a run."""
    knots = np.unique([0, *(time for own in spans for span in own for time in span)])
    times = np.interp(np.arange(SAMPLES * len(knots)) / SAMPLES, np.arange(len(knots)), knots)
    return [sum((np.clip((times - begin) / (end - begin), 0, 1) for begin, end in own), 0 * times)
            for own in spans]


class Stage:
    """Where robots are after so many moves. Paths come from the scene, and routes on a grid from the CSV."""

    def __init__(self, cli, scene, *words):
        self.scene, self.robots = scene, {}
        rows = cli.export(*words)
        for spec in scene["robots"]:
            if "roadmap" in spec:
                points = [[float(row["x"]), float(row["y"])] for row in rows if row["robot"] == spec["name"]]
                route = [point for point, _ in itertools.groupby(points)]
                spec = {"shape": {"disc": 0.1}, **spec, "path": route}
            self.robots[spec["name"]] = Robot(spec, scene["dt"], 2)
        self.cycles = {spec["name"]: spec.get("cycles", 1) for spec in scene["robots"]}

    def within(self, name, times, side):
        laps = np.arange(self.cycles[name])[:, None] * self.robots[name].duration
        return ((side[0] + 1e-9 < times - laps) & (times - laps < side[1] - 1e-9)).any(0)

    def collides(self, plan, spans):
        times = {name: made * self.robots[name].duration * self.cycles[name] / max(count, 1)
                 for name, count, made in zip(plan["robots"], plan["moves"], progress(spans))}
        faults = [np.logical_and(*(self.within(name, times[name], side)
                                   for name, side in zip(entry["robots"], entry["zone"])))
                  for entry in self.scene.get("conflicts", [])]
        faults += [(times[entry["first"]["robot"]] < entry["first"]["at"] - 1e-9) &
                   (times[entry["then"]["robot"]] > entry["then"]["at"] + 1e-9)
                   for entry in self.scene.get("sequence", [])]
        for a, b in itertools.combinations([robot for robot in self.robots.values() if robot.shape], 2):
            gap = planar_gap(a, b, a.corners(times[a.name]), b.corners(times[b.name]))
            faults.append(gap <= max(self.scene.get("clearance", 0) - 1e-9, 0))
        return np.any(faults)


@pytest.mark.parametrize("name", SCENES)
def test_late_robots_are_safe_with_the_rules_and_not_without(cli, name):
    scene, rng = SCENES[name], random.Random(name)
    size = cli.store(scene)["front_size"]
    for strategy in sorted({0, size // 2, size - 1}):
        plan, stage = export(cli, "--strategy", strategy), Stage(cli, scene, "--strategy", strategy)
        assert all(entry["slack"] >= 0 for entry in plan["precedences"])
        assert not any(stage.collides(plan, run_late(plan, rng)) for _ in range(RUNS)), strategy
    lawless = {**plan, "precedences": [], "together": []}
    assert any(stage.collides(plan, run_late(lawless, rng)) for _ in range(20 * RUNS))


def test_steps_that_must_be_made_together_are_flagged_and_needed(cli):
    cli.store(lane())
    plan, stage, rng = export(cli), Stage(cli, lane()), random.Random(0)
    assert plan["together"]
    assert any(stage.collides(plan, run_late({**plan, "together": []}, rng)) for _ in range(20 * RUNS))


def test_a_full_ring_turns_as_one(cli):
    cli.store(on_roadmap(["AB", "BC", "CA"], "AB", "BC", "CA"))
    plan = export(cli)
    assert (len(plan["together"]), plan["precedences"]) == (3, [])


def test_a_rule_says_where_and_with_how_much_to_spare(cli):
    cli.store({"dt": 0.5, "robots": [job("weld", 2), disc("cart", [[0, 1], [4, 1]])],
               "sequence": [rule("weld", 1, "cart", 3)]})
    assert export(cli) == {
        "dt": 0.5, "robots": ["weld", "cart"], "moves": [4, 8], "together": [],
        "precedences": [{
            "waits": {"robot": "cart", "moves": 6, "position": 6, "own_time": 3, "point": [3, 1]},
            "until": {"robot": "weld", "moves": 2, "position": 2, "own_time": 1}, "time": 3, "slack": 2}]}


def test_the_graph_has_the_same_rules(cli):
    cli.store(crossing())
    cli.run("export", "run.h5", "--format", "precedence", "-o", "plan.dot")
    text, plan = cli.files()["plan.dot"].decode(), export(cli)
    assert text == cli.run("export", "run.h5", "--format", "dot").stdout
    assert re.findall(r"(\w+) -> (\w+) \[label", text) == [
        tuple(f"r{plan['robots'].index(entry[end]['robot'])}_{entry[end]['moves']}"
              for end in ("until", "waits"))
        for entry in plan["precedences"]] != []
    assert set(re.findall(r"r\d+_\d+", text)) == set(re.findall(r"(\w+) \[group", text))

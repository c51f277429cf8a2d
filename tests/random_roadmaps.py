"""Seeded roadmap scenes with every kind of edge, small enough to enumerate."""
import cmath
import math
import random

from random_scenes import RATES, xy

COSTS = [0, 0.001, 0.5, 1.375, 3]
NODES = {2: 6, 3: 5, 4: 5}  # by the number of robots, as are the next two
FURTHER_EDGES = {2: 4, 3: 2, 4: 1}
STRIDE = {2: 2, 3: 3.5, 4: 6}  # metres in a step, at speed 1


def scatter(rng):
    return complex(rng.uniform(-1, 1), rng.uniform(-1, 1))


def network(rng, count, placed):
    """A tree, then edges that close cycles, double others or loop, and perhaps a node that merges."""
    names = list("ABCDEF"[:NODES[count]])
    turn = rng.uniform(0, math.tau)
    points = {name: cmath.rect(2.5, turn + math.tau * k / (len(names) - 1)) * (k > 0) + 0.3 * scatter(rng)
              for k, name in enumerate(names)}
    edges = [{"from": name, "to": rng.choice(["A", names[k]])} for k, name in enumerate(names[1:])]
    edges.append({"from": "A", "to": names[-1]} if edges[-1]["to"] != "A" else {"from": "B", "to": "C"})
    for _ in range(FURTHER_EDGES[count]):
        known = rng.choice(edges)
        start, end = rng.choice([rng.sample(names, 2), (known["to"], known["from"]), [rng.choice(names)] * 2])
        edges.append({"from": start, "to": end, "one_way": rng.random() < 0.5})
        if placed and (start == end or rng.random() < 0.6):
            edges[-1]["via"] = [xy((points[start] + points[end]) / 2 + 1.5 * scatter(rng))
                                for _ in range(rng.randint(1, 2))]
    for edge in [] if placed else edges:
        edge["length"] = STRIDE[count] * rng.choice([0.5, 1, 1, 1, 1.5 if count < 4 else 1])
    if rng.random() < 0.4:
        edge = rng.choice(edges)
        points["twin"] = points[edge["to"]]
        edges.append({"from": "twin", "to": edge["to"], **({} if placed else {"length": 0})})
        edge["to"] = "twin"
    order = rng.sample(list(points), len(points))
    return {"nodes": {name: xy(points[name]) for name in order} if placed else order, "edges": edges}, names


def on_roadmaps(rng, count, placed=True, shaped=True, separate=False):
    scene = {"roadmaps": {}, "robots": []}
    for k in range(count):
        if k == 0 or separate:
            site = f"site{k}"
            scene["roadmaps"][site], names = network(rng, count, placed)
            starts, goals = (rng.sample(names[separate:], count) for _ in range(2))
        scene["robots"].append({"name": f"r{k}", "roadmap": site, "start": starts[k], "goal": goals[k],
                                "speed": rng.choice([1, 1, 1.5, 0.75 if count < 4 else 1]),
                                **({"shape": {"disc": rng.uniform(0.1, 0.35)}} if shaped else {})})
    return scene


def with_a_path(rng, count):
    scene = on_roadmaps(rng, count)
    start = cmath.rect(4, rng.uniform(0, math.tau))
    scene["robots"][rng.randrange(count)] = {"name": "tram", "shape": {"disc": rng.uniform(0.2, 0.5)},
                                             "path": [xy(start), xy(0.5 * scatter(rng)), xy(-start)]}
    return {**scene, "clearance": 0.05}


KINDS = {"shapeless": lambda rng, count: on_roadmaps(rng, count, placed=False, shaped=False),
         "shapeless-placed": lambda rng, count: on_roadmaps(rng, count, shaped=False),
         "discs": on_roadmaps,
         "separate": lambda rng, count: on_roadmaps(rng, count, separate=True),
         "with-a-path": with_a_path}


def random_roadmap(kind, count, seed):
    """Odd seeds have rates and costs. Of every four, the last two wait at their goals for free."""
    rng = random.Random(f"{kind} {count} {seed}")
    scene = KINDS[kind](rng, count)
    if seed % 2:
        for robot in scene["robots"]:
            robot["loss"] = {"moving": rng.choice(RATES), "waiting": rng.choice(RATES)}
        for roadmap in scene["roadmaps"].values():
            for edge in rng.sample(roadmap["edges"], 3):
                edge["cost"] = rng.choice(COSTS)
    return {"dt": STRIDE[count], "goal_wait": "free" if seed % 4 > 1 else "charged", **scene}

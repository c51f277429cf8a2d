"""Scenes that several test files use."""
import cmath
import itertools
import math
import random


def disc(name, path, radius=0.5, **more):
    return {"name": name, "shape": {"disc": radius}, "path": path, **more}


def job(name, duration, **more):
    return {"name": name, "duration": duration, **more}


def conflict(first, second, own, other):
    return {"robots": [first, second], "zone": [own, other]}


def rule(first, reached, then, passed):
    return {"first": {"robot": first, "at": reached}, "then": {"robot": then, "at": passed}}


def crossing(names=("east", "north"), **more):
    """Two discs that would reach a right-angled crossing together.

    A lag of d seconds keeps their centres d / sqrt(2) apart, so one must wait 1.42 s: three steps."""
    return {"dt": 0.5, "robots": [disc(names[0], [[-3, 0], [3, 0]]), disc(names[1], [[0, -3], [0, 3]])],
            **more}


CROSSING_FRONT = [[6, 7.5], [7.5, 6]]


def head_on():
    return {"dt": 0.5, "robots": [disc("east", [[-3, 0], [3, 0]]), disc("west", [[3, 0.2], [-3, 0.2]])]}


def star(count, dt):
    """Discs whose straight paths all pass near the origin."""
    robots = []
    for k in range(count):
        x, y = math.cos(math.pi * k / count), math.sin(math.pi * k / count)
        robots.append(disc(f"ray{k}", [[-(4 + 0.1 * k) * x, 0.2 * k - 4 * y], [4 * x, 4 * y]], 0.4))
    return {"dt": dt, "robots": robots}


def crowd(count, seed=0, name="r", centre=0):
    """Discs that cross a circle between points of its rim, each with one bend. Fronts get large."""
    rng, radius = random.Random(f"crowd {count} {seed}"), 1.5 * count
    rim = [cmath.rect(radius, math.pi * k / count) for k in rng.sample(range(2 * count), 2 * count)]
    robots = []
    for k in range(count):
        bend = radius * complex(rng.uniform(-0.45, 0.45), rng.uniform(-0.45, 0.45))
        path = [[centre + point.real, point.imag] for point in (rim.pop(), bend, rim.pop())]
        robots.append(disc(f"{name}{k}", path, rng.uniform(0.4, 0.6), speed=rng.uniform(0.9, 1.1)))
    return {"dt": 0.25, "robots": robots}


def queues(*teams):
    """Robots r0, r1, ... Those of a team each need one machine throughout; robot k takes 1 + k % 3 s."""
    count = sum(map(len, teams))
    return {"dt": 1, "robots": [job(f"r{k}", 1 + k % 3) for k in range(count)],
            "conflicts": [conflict(f"r{a}", f"r{b}", [0, 1 + a % 3], [0, 1 + b % 3])
                          for team in teams for a in team for b in team if a < b]}


def on_roadmap(edges, *journeys, **more):
    """Shapeless robots r0, r1, ... An edge or a journey may be two letters, such as "AB"."""
    edges = [edge if isinstance(edge, dict) else {"from": edge[0], "to": edge[1]} for edge in edges]
    nodes = sorted({edge[end] for edge in edges for end in ("from", "to")}.union(*journeys))
    return {"dt": 1, "roadmaps": {"site": {"nodes": nodes, "edges": edges}},
            "robots": [{"name": f"r{k}", "roadmap": "site", "start": start, "goal": goal}
                       for k, (start, goal) in enumerate(journeys)], **more}


def on_grid(rows, *journeys, **more):
    return {**on_roadmap([], **more), "roadmaps": {"site": {"grid": rows}},
            "robots": [{"name": f"r{k}", "roadmap": "site", "start": start, "goal": goal}
                       for k, (start, goal) in enumerate(journeys)]}


def menu(rows):
    """A scene whose front is `rows`: minimal vectors of two or three losses below 1000.

    Discs stand round a ring, and each has a route of one step for each row. Route k darts in to the ring
    twice, k notches to the left and then to the right, and the discs fit only if all take the same k.
    Waiting for the others to finish costs more than any row."""
    count, notch = len(rows[0]), 0.5 / len(rows)
    radius = 10 * math.sin(math.pi / count - notch / 4)
    scene = {"dt": 1, "roadmaps": {}, "robots": []}
    for i in range(count):
        def at(distance, notches):
            point = cmath.rect(distance, math.tau * i / count + notches * notch)
            return [point.real, point.imag]

        scene["roadmaps"][f"r{i}"] = {
            "nodes": {"start": at(30, 0), "goal": at(30, 0)},
            "edges": [{"from": "start", "to": "goal", "one_way": True, "cost": row[i],
                       "via": [at(10, k), at(30, 0), at(10, -k)]} for k, row in enumerate(rows)]}
        scene["robots"].append({"name": f"r{i}", "shape": {"disc": radius}, "speed": 100, "roadmap": f"r{i}",
                                "start": "start", "goal": "goal", "loss": {"waiting": 1000}})
    return scene


def job_shop(jobs, machines, seed=0):
    """Each job visits every machine, without a pause."""
    rng = random.Random(seed)
    robots, visits = [], []
    for k in range(jobs):
        ends = list(itertools.accumulate((rng.randint(1, 30) for _ in range(machines)), initial=0))
        robots.append(job(f"r{k}", ends[-1]))
        visits.append({machine: ends[at:at + 2]
                       for at, machine in enumerate(rng.sample(range(machines), machines))})
    return {"dt": 1, "robots": robots,
            "conflicts": [conflict(f"r{a}", f"r{b}", visits[a][m], visits[b][m])
                          for a, b in itertools.combinations(range(jobs), 2) for m in range(machines)]}

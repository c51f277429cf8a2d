"""Seeded scenes for the bounding-box method."""
import cmath
import math
import random

from random_scenes import xy

SHAPES = [{"disc": 0.3}, {"disc": 0.5}, {"box": [1.2, 0.5]},
          {"polygon": [[-0.4, -0.4], [0.7, 0], [-0.4, 0.4]]},
          {"polygon": [[-0.5, -0.4], [0.5, -0.4], [0.5, 0.4], [0, -0.1], [-0.5, 0.4]]}]


def arc(center, angle):
    return {"arc": {"center": center, "angle": angle}}


def scattered(chance, count, side, apart):
    points = []
    while len(points) < count:
        point = complex(chance.uniform(0, side), chance.uniform(0, side))
        if all(abs(point - other) > apart for other in points):
            points.append(point)
    return points


def tangle(count, seed, side):
    """Winding paths in so little room that robots start and end in each other's way."""
    chance = random.Random(f"{count} {seed}")
    starts, goals = (scattered(chance, count, side, 1.5) for _ in range(2))
    robots = []
    for start, goal in zip(starts, goals):
        points = [start, *scattered(chance, chance.randint(0, 2), side, 0.5), goal]
        turns = chance.random() < 0.3
        robots.append({"shape": chance.choice(SHAPES),
                       "path": [xy(point) + [chance.uniform(-2, 2)] * turns for point in points]})
    return {"dt": 0.25 * count - 0.25, "clearance": chance.choice([0, 0.1]), "robots": robots}


def two_way(scene):
    """The same with each path as a roadmap of its own, on which the robot may reverse."""
    roadmaps, robots = {}, []
    for k, robot in enumerate(scene["robots"]):
        names = [f"n{n}" for n in range(len(robot["path"]))]
        roadmaps[f"m{k}"] = {"nodes": dict(zip(names, robot["path"])), "edges": list(zip(names, names[1:]))}
        robots.append({"shape": robot["shape"], "roadmap": f"m{k}", "start": names[0], "goal": names[-1]})
    return {**scene, "roadmaps": roadmaps, "robots": robots}


def ring(count, radius, size):
    """Discs evenly round a circle, which each must go all the way round."""
    return {"dt": 0.25, "robots": [
        {"shape": {"disc": size},
         "path": [xy(cmath.rect(radius, math.tau * k / count)), arc([0, 0], math.tau)]}
        for k in range(count)]}

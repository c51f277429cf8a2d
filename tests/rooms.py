"""Scenes whose robots move freely."""
import random

from fleets import SHAPES


def block(x0, y0, x1, y1):
    return [[x0, y0], [x1, y0], [x1, y1], [x0, y1]]


def free(name, start, goal, radius=0.5, goal_radius=0.25, **more):
    return {"name": name, "shape": {"disc": radius}, "start": start, "goal": goal, "goal_radius": goal_radius,
            **more}


def room(robots, size=(7, 4), obstacles=(), **more):
    return {"workspace": {"bounds": [[0, 0], list(size)], "obstacles": list(obstacles)},
            "robots": robots, **more}


def swap():
    return room([free("a", [1, 2], [6, 2]), free("b", [6, 2], [1, 2])])


def door(width=1.4):
    return {**swap(), "workspace": {"bounds": [[0, 0], [7, 4]], "obstacles": [
        block(3.25, 0, 3.75, 2 - width / 2), block(3.25, 2 + width / 2, 3.75, 4)]}}


def cluttered(seed, count=2):
    """Robots of any shape and speed cross a band of triangles."""
    chance = random.Random(f"{count} {seed}")
    width, height = size = 7, 5
    obstacles = []
    for _ in range(chance.randint(1, 3)):
        x, y = chance.uniform(2.6, width - 2.6), chance.uniform(0, height)
        obstacles.append([[x - 0.6, y - chance.random()], [x + 0.6, y - chance.random()],
                          [x, y + chance.random()]])
    robots = []
    for k in range(count):
        lane = (0.8 if k < 2 else height / 2 + 0.8, height / 2 - 0.8 if count > 2 and k < 2 else height - 0.8)
        ends = [[chance.uniform(0.7, 1.2), chance.uniform(*lane)],
                [width - chance.uniform(0.8, 1.2), chance.uniform(*lane)]]
        robots.append({"shape": chance.choice(SHAPES), "start": ends[k % 2], "goal": ends[1 - k % 2],
                       "speed": chance.choice([1, 1, 0.6, 2]), "goal_radius": chance.choice([0, 0.1, 0.5])})
    return room(robots, size, obstacles, clearance=chance.choice([0, 0.1]))

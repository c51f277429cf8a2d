"""Seeded scenes, small enough to enumerate and crowded enough to have something to decide."""
import cmath
import itertools
import math
import random

from brute_force import Robot
from scenes import conflict, job, rule

RATES = [0, 0.001, 0.5, 1, 1, 2.125, 7]
STEPS = {2: 12, 3: 7, 4: 4}  # of the longest task, by the number of robots


def xy(point):
    return [point.real, point.imag]


def route(rng, k, count):
    """From one side of a ring to the other, with bends near its middle."""
    start = cmath.rect(rng.uniform(2.6, 3.4), math.pi * (k / count + k % 2) + rng.uniform(-0.15, 0.15))
    goal = -start * cmath.rect(rng.uniform(0.6, 1.1), rng.uniform(-0.2, 0.2))
    bends = [start * along + complex(rng.uniform(-0.5, 0.5), rng.uniform(-0.5, 0.5))
             for along in (0.25, -0.2)[:rng.randint(0, 2)]]
    return [xy(point) for point in (start, *bends, goal)]


def disc(rng):
    return {"disc": rng.uniform(0.2, 0.55)}


def convex(rng):
    if rng.random() < 0.4:
        return {"box": [rng.uniform(0.3, 1.2), rng.uniform(0.2, 0.7)]}
    count, radius, sense = rng.randint(3, 5), rng.uniform(0.3, 0.6), rng.choice([-1, 1])
    return {"polygon": [xy(0.1 + cmath.rect(radius, sense * math.tau * (k + rng.uniform(0, 0.7)) / count))
                        for k in range(count)]}


def concave(rng):
    twist, sense = rng.uniform(0, math.tau), rng.choice([-1, 1])
    return {"polygon": [xy(cmath.rect(rng.uniform(0.5, 0.9) if k % 2 else rng.uniform(0.08, 0.2),
                                      twist + sense * math.tau * k / 6)) for k in range(6)]}


def planar(rng):
    return rng.choice([disc, convex, concave])(rng)


def solid(rng):
    radius, length = rng.uniform(0.2, 0.45), rng.uniform(0.3, 1.2)
    return rng.choice([{"sphere": radius}, {"cylinder": [radius, length]}, {"capsule": [radius, length]},
                       {"box": [length, 2 * radius, rng.uniform(0.2, 0.8)]}])


def on_paths(rng, count, shape):
    return {"clearance": rng.choice([0, 0, 0.07, 0.2]),
            "robots": [{"name": f"r{k}", "shape": shape(rng), "path": route(rng, k, count),
                        "speed": rng.uniform(0.9, 1.3)} for k in range(count)]}


def sliding(shape):
    def make(rng, count):
        scene = on_paths(rng, count, shape)
        for robot in scene["robots"]:
            if rng.random() < 0.5:
                heading = rng.uniform(-3, 3)
                robot["path"] = [[*point, heading] for point in robot["path"]]
        return scene
    return make


def trajectories(rng, count):
    """Uneven speeds, a pause, and a clock that does not start at 0."""
    scene = on_paths(rng, count, planar)
    for robot in scene["robots"]:
        points, began = robot.pop("path"), rng.choice([0, 100])
        pause = rng.randrange(len(points))
        points.insert(pause, points[pause])
        times = itertools.accumulate(rng.uniform(0.7, 2) for _ in points)
        robot["trajectory"] = [[began + time, *point] for time, point in zip(times, points)]
        del robot["speed"]
    return scene


def turning(rng, count):
    scene = on_paths(rng, count, lambda rng: rng.choice([convex, concave])(rng))
    for robot in scene["robots"]:
        robot["turn_rate"] = rng.uniform(0.8, 2)
        if rng.random() < 0.3:
            robot["heading"] = "tangent"
        else:
            robot["path"] = [[*point, rng.uniform(-7, 7)] for point in robot["path"]]
    return {**scene, "tolerance": 0.002}


def solids(rng, count):
    scene = on_paths(rng, count, solid)
    for robot in scene["robots"]:
        for point in robot["path"]:
            quaternion = [rng.gauss(0, 1) for _ in range(4)]
            point += [rng.uniform(-0.3, 0.3), *(part / math.hypot(*quaternion) for part in quaternion)]
        robot["turn_rate"] = 2
    return {**scene, "dimensions": 3, "tolerance": 0.002, "clearance": rng.uniform(0.01, 0.1)}


def listed(rng, count):
    """Bounds in quarters of a second, so that some fall on steps and some between."""
    def side(robot):
        bounds = [quarter / 4 for quarter in sorted(rng.sample(range(int(robot["duration"] * 4) + 1), 2))]
        return [None if rng.random() < 0.1 else bound for bound in bounds]

    robots = [job(f"r{k}", rng.randint(STEPS[count], 2 * STEPS[count]) / 2) for k in range(count)]
    pairs = [rng.sample(robots, 2) for _ in range(2 * count - 1)]
    return {"dt": 1, "robots": robots,
            "conflicts": [conflict(a["name"], b["name"], side(a), side(b)) for a, b in pairs]}


EXACT = {"discs": sliding(disc), "convex": sliding(convex), "concave": sliding(concave),
         "mixed": sliding(planar), "trajectories": trajectories, "listed": listed}
BRACKETED = {"turning": turning, "solids": solids}


def random_scene(kind, count, seed):
    rng = random.Random(f"{kind} {count} {seed}")
    scene = {**EXACT, **BRACKETED}[kind](rng, count)
    if seed % 2:
        for robot in scene["robots"]:
            robot["loss"] = {"moving": rng.choice(RATES), "waiting": rng.choice(RATES)}
    longest = max(Robot(robot, 1, scene.get("dimensions", 2)).duration for robot in scene["robots"])
    return {"dt": math.ceil(100 * longest / STEPS[count]) / 100, **scene}


def with_rules(scene, seed):
    """Adds one or two sequence rules, at quarters of a second. A rule may name a start or a goal."""
    def moment(robot):
        return robot["name"], rng.randint(0, int(4 * Robot(robot, 1, 2).duration)) / 4

    rng = random.Random(f"rules {seed}")
    pairs = [rng.sample(scene["robots"], 2) for _ in range(rng.randint(1, 2))]
    return {**scene, "sequence": [rule(*moment(first), *moment(then)) for first, then in pairs]}


def with_cycles(scene, seed):
    """Closes every path, and repeats the first task and perhaps others."""
    rng = random.Random(f"cycles {seed}")
    robots = [{**robot, "cycles": rng.randint(1 + (k == 0), 2)} for k, robot in enumerate(scene["robots"])]
    for robot in robots:
        if "path" in robot:
            robot["path"] = robot["path"] + robot["path"][-2::-1]
        if "trajectory" in robot:
            rows = robot["trajectory"]
            robot["trajectory"] = rows + [[2 * rows[-1][0] - time, *point] for time, *point in rows[-2::-1]]
    return {**scene, "robots": robots}


def written_out(scene):
    """The same scene without `cycles`."""
    def repeated(robot):
        robot = dict(robot)
        cycles = robot.pop("cycles", 1)
        if "path" in robot:
            robot["path"] = robot["path"][:1] + robot["path"][1:] * cycles
        elif "trajectory" in robot:
            first, *rest = robot["trajectory"]
            robot["trajectory"] = [first] + [[time + k * (rest[-1][0] - first[0]), *point]
                                             for k in range(cycles) for time, *point in rest]
        else:
            robot["duration"] *= cycles
        return robot

    def copies(name, side):
        """Only before the first cycle and after the last is a robot parked."""
        robot, = (robot for robot in scene["robots"] if robot["name"] == name)
        cycles, period = robot.get("cycles", 1), Robot(robot, 1, 2).duration
        low, high = side
        return [[None if low is None and k == 0 else k * period + (low or 0),
                 None if high is None and k + 1 == cycles else k * period + (high or period)]
                for k in range(cycles)]

    return {**scene, "robots": list(map(repeated, scene["robots"])),
            "conflicts": [conflict(*entry["robots"], *sides) for entry in scene.get("conflicts", [])
                          for sides in itertools.product(*map(copies, entry["robots"], entry["zone"]))]}

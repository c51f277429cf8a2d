"""Scenes that several test files use."""
import math


def disc(name, path, radius=0.5, **more):
    return {"name": name, "shape": {"disc": radius}, "path": path, **more}


def job(name, duration, **more):
    return {"name": name, "duration": duration, **more}


def conflict(first, second, own, other):
    return {"robots": [first, second], "zone": [own, other]}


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


def queues(*teams):
    """Robots r0, r1, ... Those of a team each need one machine throughout; robot k takes 1 + k % 3 s."""
    count = sum(map(len, teams))
    return {"dt": 1, "robots": [job(f"r{k}", 1 + k % 3) for k in range(count)],
            "conflicts": [conflict(f"r{a}", f"r{b}", [0, 1 + a % 3], [0, 1 + b % 3])
                          for team in teams for a in team for b in team if a < b]}

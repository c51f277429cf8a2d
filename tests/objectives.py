"""What the objectives mean, in exact arithmetic over a whole front."""
import math
import operator
from fractions import Fraction

import pytest

from brute_force import exact

OBJECTIVES = ["sum", "makespan", "weighted", "chebyshev", "lexicographic"]
WEIGHTS = [[1, 1, 1, 1, 1], [0, 1, 0, 2, 0], [2, 0, 0, 0, 0], [1, 3, 3, 0.5, 1],
           [math.sqrt(2), math.pi, 1 / 3, math.e, 1 / 7]]


def exact_rows(rows):
    return [tuple(map(exact, row)) for row in rows]


def score(objective, weights, front):
    """The function that the objective minimizes. Its first part is the value that is reported."""
    ideal = list(map(min, zip(*front)))
    weights = list(map(exact, weights or [1] * len(ideal)))
    order = sorted(range(len(ideal)), key=lambda robot: -weights[robot])
    return {"sum": lambda row: [sum(row)],
            "makespan": lambda row: [max(row)],
            "weighted": lambda row: [sum(map(operator.mul, weights, row))],
            "chebyshev": lambda row: [max(w * (loss - least) for w, loss, least in zip(weights, row, ideal))],
            "lexicographic": lambda row: [row[robot] for robot in order]}[objective]


def aiming_at(objective, scene, weights=WEIGHTS[0]):
    """Only `weighted` has to be told that all weights are 1."""
    given = ["--weights", ",".join(map(str, weights[:len(scene["robots"])]))]
    return ["--objective", objective, *(given if objective == "weighted" or weights != WEIGHTS[0] else [])]


def check_objective(cli, scene, front, objective, weights, *words):
    answer = cli.solve(scene, *aiming_at(objective, scene, weights), *words)
    row, = exact_rows(answer["losses"])
    key = score(objective, weights[:len(row)], front)
    assert (answer["status"], answer["objective"], answer["front_size"]) == ("optimal", objective, 1)
    assert row in front and key(row) == min(map(key, front)), (objective, weights)
    assert answer["value"] == pytest.approx(float(key(row)[0]), rel=1e-12)


def is_supported(row, front):
    """By duality, positive weights select a row unless a mixture of the others dominates it.

    The simplex method with Bland's rule looks for amounts x >= 0 with sum x_k (other_k - row) <= 0 for every
    robot, and below 0 in total. Those form a cone, so one exists just if the total falls without bound."""
    robots = range(len(row))
    table = [[other[i] - row[i] for other in front] + [Fraction(i == k) for k in robots] for i in robots]
    total = [sum(other) - sum(row) for other in front] + [0] * len(row)
    basis = [len(front) + i for i in robots]
    while (entering := next((k for k, price in enumerate(total) if price < 0), None)) is not None:
        blocking = [i for i in robots if table[i][entering] > 0]
        if not blocking:
            return False
        leaving = min(blocking, key=basis.__getitem__)
        pivot = [value / table[leaving][entering] for value in table[leaving]]
        *table, total = ([value - line[entering] * part for value, part in zip(line, pivot)]
                         for line in (*table, total))
        table[leaving], basis[leaving] = pivot, entering
    return True

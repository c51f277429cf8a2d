"""What the objectives mean, in exact arithmetic over a whole front."""
import operator
from fractions import Fraction

from brute_force import exact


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

"""A second opinion on priorities: every choice of who goes second in every region, run step by step."""
import itertools

import numpy as np

from brute_force import minimal


def regions(table):
    """Masks of the forbidden pairs of moves that hang together along a row, a column or the diagonal."""
    left = set(map(tuple, np.argwhere(table).tolist()))
    while left:
        mask, stack = np.zeros_like(table), [min(left)]
        while stack:
            a, b = cell = stack.pop()
            if cell in left:
                left.remove(cell)
                mask[cell] = True
                stack += [(a + k * da, b + k * db) for da, db in ((0, 1), (1, 0), (1, 1)) for k in (-1, 1)]
        yield mask


def order(waiter, leader, mask):
    """The waiter keeps out of the region, and of all that is later for it and sooner for the leader."""
    ahead = np.logical_or.accumulate(np.logical_or.accumulate(mask[:, ::-1], 1)[:, ::-1], 0)
    return waiter, leader, ahead.tolist()


def earliest(model, orders):
    """The states when each robot moves as soon as the orders let it, or None if some never arrive."""
    goal = tuple(robot.goal for robot in model.robots)
    states = [(0,) * len(goal)]
    if any(barred[0][0] for _, _, barred in orders):
        return None
    while (here := states[-1]) != goal:
        there = [min(p + 1, last) for p, last in zip(here, goal)]
        while held := [w for w, k, barred in orders if there[w] > here[w] and (
                barred[here[w] + there[w]][here[k] + there[k]] or barred[2 * there[w]][2 * there[k]])]:
            there[held[0]] = here[held[0]]
        if tuple(there) == here:
            return None
        states.append(tuple(there))
    return states


def choices(model):
    """For each region, its two orders."""
    return [(order(i, j, mask), order(j, i, mask.T))
            for (i, j), table in model.forbidden.items() for mask in regions(np.array(table))]


def schedules(model, priorities):
    """All schedules, and those that would be the same were no robot to wait for one of lower priority."""
    every, ranked = [], []
    for orders in itertools.product(*choices(model)):
        if states := earliest(model, orders):
            every.append(states)
            if states == earliest(model, [own for own in orders if priorities[own[0]] <= priorities[own[1]]]):
                ranked.append(states)
    return every, ranked


def front_of(model, plans):
    return minimal({model.replay(model.everyone, states) for states in plans})

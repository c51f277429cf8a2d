"""Shortest paths by a plain visibility graph, among convex hulls. Points are complex numbers."""
import numpy as np
from scipy.sparse.csgraph import dijkstra
from scipy.spatial import ConvexHull

from geometry import cross

TOUCH = 1e-9


def grown(obstacle, piece):
    """Where the robot's origin may not be, anticlockwise. Both are convex."""
    points = (obstacle[:, None] - piece).ravel()
    return points[ConvexHull(np.c_[points.real, points.imag]).vertices]


def blocked(hull, starts, ends):
    """Clips each segment by the hull's sides, and sees whether anything is left."""
    low, high = np.zeros(starts.shape), np.ones(starts.shape)
    for corner, side in zip(hull, np.roll(hull, -1) - hull):
        first, last = (cross(side / abs(side), point - corner) - TOUCH for point in (starts, ends))
        share = first / np.where(first == last, 1, first - last)
        low = np.where(first <= 0, np.maximum(low, np.where(last <= 0, 1, share)), low)
        high = np.where((last <= 0) & (first > 0), np.minimum(high, share), high)
    return low < high


def shortest(size, obstacles, pieces, start, goals):
    """The least length from the start to any of the goal points, for a robot made of convex pieces."""
    hulls = [grown(obstacle, piece) for obstacle in obstacles for piece in pieces]
    points = np.concatenate([[start], goals, *hulls])
    placed = points[:, None] + np.concatenate(pieces)
    fits = ((placed.real > -TOUCH) & (placed.real < size[0] + TOUCH) &
            (placed.imag > -TOUCH) & (placed.imag < size[1] + TOUCH)).all(1)
    starts, ends = np.broadcast_arrays(points[:, None], points)
    clear = fits[:, None] & fits
    for hull in hulls:
        clear[clear] = ~blocked(hull, starts[clear], ends[clear])
    return dijkstra(np.where(clear, abs(ends - starts) + 1e-7, 0), indices=0)[1:len(goals) + 1].min()

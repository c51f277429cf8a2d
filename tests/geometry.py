"""Distances for the brute-force solver. Plain formulas over arrays; planar points are complex numbers."""
import numpy as np


def outline(shape):
    """A planar shape as corners and a radius around them."""
    (kind, size), = shape.items()
    if kind == "disc":
        return np.zeros(1, complex), size
    if kind == "box":
        size = np.array([[1, 1], [-1, 1], [-1, -1], [1, -1]]) * size / 2
    return np.array([complex(*corner) for corner in size]), 0


def cross(a, b):
    return a.real * b.imag - a.imag * b.real


def point_to_segment(point, a, b):
    along = ((point - a) * np.conj(b - a)).real / np.maximum(abs(b - a) ** 2, 1e-300)
    return abs(a + np.clip(along, 0, 1) * (b - a) - point)


def segments_cross(a, b, c, d):
    return (cross(b - a, c - a) * cross(b - a, d - a) < 0) & (cross(d - c, a - c) * cross(d - c, b - c) < 0)


def edges(corners):
    return corners[:, None, :], np.roll(corners, -1, 1)[:, None, :]


def contains(corners, point):
    rays = corners - point[:, None]
    return abs(np.angle(np.roll(rays, -1, 1) * np.conj(rays)).sum(1)) > np.pi


def polygon_gap(first, second, shift=None):
    """The distance between polygons given as [case][corner], or 0 if they overlap.

    With `shift`, the least distance while the first slides by that much."""
    gap = np.full(len(first), np.inf)
    for own, other, sign in ((first, second, 1), (second, first, -1)):
        corner, (a, b) = own[:, :, None], edges(other)
        distance = point_to_segment(corner, a, b)
        if shift is not None:
            end = corner + sign * shift[:, None, None]
            distance = np.minimum.reduce([distance, point_to_segment(end, a, b),
                                          point_to_segment(a, corner, end)])
            distance[segments_cross(corner, end, a, b)] = 0
        gap = np.minimum(gap, distance.min((1, 2)))
        gap[contains(other, own[:, 0])] = 0
    sides = (end.transpose(0, 2, 1) for end in edges(first))
    gap[segments_cross(*sides, *edges(second)).any((1, 2))] = 0
    return gap


def length(vectors):
    return np.sqrt((vectors * vectors).sum(-1, keepdims=True))


def rotate(quaternions, vectors):
    axis, w = quaternions[..., :3], quaternions[..., 3:]
    return vectors + 2 * np.cross(axis, np.cross(axis, vectors) + w * vectors)


class Solid:
    """A primitive in many poses. Each is a box, widened by a disc in its xy plane and then by a ball."""

    def __init__(self, shape, centres=None, quaternions=None):
        (kind, size), = shape.items()
        self.half, self.disc, self.ball = np.zeros(3), 0, 0
        if kind == "box":
            self.half = np.array(size) / 2
        elif kind == "sphere":
            self.ball = size
        else:
            self.half[2] = size[1] / 2
            self.disc, self.ball = (size[0], 0) if kind == "cylinder" else (0, size[0])
        self.reach = np.hypot(np.linalg.norm(self.half), self.disc)  # of the part that turning moves
        if centres is not None:
            self.centres = centres
            self.axes = rotate(quaternions[:, None, :], np.eye(3))

    def local(self, vectors):
        return np.einsum("nij,nj->ni", self.axes, vectors)

    def nearest(self, points):
        """The nearest points of the solid without its ball."""
        local = self.local(points - self.centres)
        inside = np.clip(local, -self.half, self.half)
        if self.disc:
            inside[:, :2] = local[:, :2] * (self.disc / np.maximum(length(local[:, :2]), self.disc))
        return self.centres + np.einsum("nij,ni->nj", self.axes, inside)

    def extent(self, directions):
        local = self.local(directions)
        return (self.centres * directions).sum(1) + abs(local) @ self.half + self.disc * length(
            local[:, :2])[:, 0]


def solid_gap(first, second):
    """Bounds on the distance: a separating slab from below, and a pair of points from above."""
    there = second.centres
    for _ in range(25):
        here = first.nearest(there)
        there = second.nearest(here)
    apart = length(there - here)
    direction = (there - here) / np.maximum(apart, 1e-300)
    slab = -second.extent(-direction) - first.extent(direction)
    return slab - first.ball - second.ball, apart[:, 0] - first.ball - second.ball

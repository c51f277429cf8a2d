"""A second opinion on small scenes: tries every joint move from every state, straight from the model.

A robot's move 2p waits at position p, and move 2p + 1 advances from it. Losses are whole numbers, in
thousandths of a step."""
import itertools
import math
import operator
from fractions import Fraction

import numpy as np

import geometry

SAMPLES = 16  # per step, where no exact formula is used
NEAR = 0.3  # metres; beyond this, bounding balls are bound enough


def exact(number):
    return Fraction(str(number))


def face_along(points):
    rows = []
    for a, b in zip(points, points[1:]):
        heading = math.atan2(b[1] - a[1], b[0] - a[0])
        rows += [[*a, heading], [*b, heading]]
    return rows


class Robot:
    def __init__(self, spec, dt, dimensions):
        self.name, self.shape, self.dimensions = spec["name"], spec.get("shape"), dimensions
        rates = {"moving": 1, "waiting": 1, **spec.get("loss", {})}
        self.moving, self.waiting = (int(exact(rates[key]) * 1000) for key in ("moving", "waiting"))
        self.times = np.array([0, spec.get("duration", 0)])
        if self.shape:
            self.read_motion(spec)
        self.duration = float(self.times[-1])
        self.goal = math.ceil(self.duration / dt - 1e-9)
        self.own_time = np.linspace(0, self.duration, self.goal + 1)
        moves = np.arange(2 * self.goal + 1)
        self.begin, self.end = self.own_time[moves // 2], self.own_time[(moves + 1) // 2]

    def read_motion(self, spec):
        timed = "trajectory" in spec
        rows = [row[1:] for row in spec["trajectory"]] if timed else spec["path"]
        rows = np.array(face_along(rows) if "heading" in spec else rows, float)
        self.points, rest = rows[:, :self.dimensions], rows[:, self.dimensions:]
        if self.dimensions == 2:
            self.headings = np.unwrap(rest[:, 0]) if rest.size else np.zeros(len(rows))
            turns = abs(np.diff(self.headings))
        else:
            self.quaternions = rest / geometry.length(rest)
            for before, after in zip(self.quaternions, self.quaternions[1:]):
                after *= math.copysign(1, before @ after)
            turns = 2 * np.arccos(np.minimum((self.quaternions[1:] * self.quaternions[:-1]).sum(1), 1))
        lengths = geometry.length(np.diff(self.points, axis=0))[:, 0]
        seconds = (np.diff([row[0] for row in spec["trajectory"]]) if timed else
                   np.maximum(lengths / spec.get("speed", 1), turns / spec.get("turn_rate", 1)))
        self.times, self.turns = np.concatenate([[0], np.cumsum(seconds)]), turns
        if self.dimensions == 2:
            corners, rounding = geometry.outline(self.shape)
            reach = abs(corners).max()
        else:
            solid = geometry.Solid(self.shape)
            reach, rounding = solid.reach, solid.ball
        self.radius = reach + rounding
        self.top_speed = ((lengths + reach * turns) / seconds).max(initial=0)  # of any point of the shape

    def centres(self, times):
        return np.column_stack([np.interp(times, self.times, axis) for axis in self.points.T])

    def corners(self, times):
        turn = np.exp(1j * np.interp(times, self.times, self.headings))
        return (self.centres(times) @ [1, 1j])[:, None] + turn[:, None] * geometry.outline(self.shape)[0]

    def solid(self, times):
        k = np.clip(np.searchsorted(self.times, times) - 1, 0, len(self.turns) - 1)
        part = (times - self.times[k]) / np.diff(self.times)[k]
        angle = np.maximum(self.turns[k] / 2, 1e-9)
        mixed = (np.sin((1 - part) * angle)[:, None] * self.quaternions[k] +
                 np.sin(part * angle)[:, None] * self.quaternions[k + 1])
        return geometry.Solid(self.shape, self.centres(times), mixed / geometry.length(mixed))

    def time_in(self, moves, fractions):
        return self.begin[moves] + (self.end - self.begin)[moves] * np.asarray(fractions)

    def bends(self, move):
        """The fractions of a move at which it passes a waypoint."""
        begin, end = self.begin[move], self.end[move]
        return [(time - begin) / (end - begin) for time in self.times if begin < time < end]


def planar_gap(a, b, *polygons):
    return geometry.polygon_gap(*polygons) - geometry.outline(a.shape)[1] - geometry.outline(b.shape)[1]


def sliding_gaps(a, b):
    """The least gap in each pair of moves, exactly: between bends the relative motion is one translation."""
    bends_a, bends_b = ([robot.bends(move) for move in range(len(robot.begin))] for robot in (a, b))
    pieces = []
    for (i, own), (j, other) in itertools.product(enumerate(bends_a), enumerate(bends_b)):
        cuts = sorted({0, 1, *own, *other})
        pieces += [(i, j, *piece) for piece in zip(cuts, cuts[1:])]
    i, j, begin, end = map(np.array, zip(*pieces))
    first, second = a.corners(a.time_in(i, begin)), b.corners(b.time_in(j, begin))
    shift = (a.corners(a.time_in(i, end)) - first)[:, 0] - (b.corners(b.time_in(j, end)) - second)[:, 0]
    gaps = np.full((len(bends_a), len(bends_b)), np.inf)
    np.minimum.at(gaps, (i, j), planar_gap(a, b, first, second, shift))
    return gaps, gaps


def sampled_gaps(a, b):
    """Bounds on the least gap in each pair of moves, from samples and from how fast a gap can change."""
    i, j, sample = np.indices((len(a.begin), len(b.begin), SAMPLES + 1))
    first, second = a.time_in(i, sample / SAMPLES).ravel(), b.time_in(j, sample / SAMPLES).ravel()
    low = geometry.length(a.centres(first) - b.centres(second))[:, 0] - a.radius - b.radius
    high, near = np.full_like(low, np.inf), low < NEAR
    if a.dimensions == 2:
        low[near] = high[near] = planar_gap(a, b, a.corners(first[near]), b.corners(second[near]))
    else:
        low[near], high[near] = geometry.solid_gap(a.solid(first[near]), b.solid(second[near]))
    travel = np.add.outer(a.top_speed * (a.end - a.begin), b.top_speed * (b.end - b.begin))
    return low.reshape(i.shape).min(2) - travel / SAMPLES / 2, high.reshape(i.shape).min(2)


def cells_covered(robot, side):
    """For each cell from -1 to the goal, whether it lies in the interval rounded outward to steps."""
    low, high = (default if bound is None else rounded(exact(bound) * robot.goal / exact(robot.duration))
                 for bound, default, rounded in zip(side, (-math.inf, math.inf), (math.floor, math.ceil)))
    cells = np.arange(-1, robot.goal + 1)
    return (low <= cells) & (cells < high)


def listed_conflicts(a, b, conflicts):
    """A pair of moves is forbidden if its middle is inside the union: so are the points all round it."""
    covered = np.zeros((a.goal + 2, b.goal + 2), bool)
    for entry in conflicts:
        sides = dict(zip(entry["robots"], entry["zone"]))
        if sides.keys() == {a.name, b.name}:
            covered |= np.outer(cells_covered(a, sides[a.name]), cells_covered(b, sides[b.name]))
    rows, columns = ([np.floor(np.arange(len(robot.begin)) / 2 + nudge).astype(int) + 1
                      for nudge in (-0.25, 0.25)] for robot in (a, b))
    return np.all([covered[np.ix_(row, column)] for row in rows for column in columns], axis=0)


def broken_rules(a, b, rules):
    """The pairs of moves in which one robot is past its time before the other has reached its own."""
    def step(robot, moment, rounded):
        return rounded(exact(moment["at"]) * robot.goal / exact(robot.duration))

    broken = np.zeros((len(a.begin), len(b.begin)), bool)
    for first, then, table in ((a, b, broken), (b, a, broken.T)):
        for rule in rules:
            if (rule["first"]["robot"], rule["then"]["robot"]) == (first.name, then.name):
                table[:2 * step(first, rule["first"], math.ceil),
                      2 * step(then, rule["then"], math.floor) + 1:] = True
    return broken


def covers(better, worse):
    return all(any(all(map(operator.le, own, row)) for own in better) for row in worse)


def minimal(vectors):
    kept = []
    for vector in sorted(vectors):
        if not any(all(map(operator.le, other, vector)) for other in kept):
            kept.append(vector)
    return kept


class Model:
    """`forbidden[i, j]` holds the pairs of moves that no plan may use. `doubtful` adds those that the
    tolerance lets a solver reject, and is the same where the test is exact."""

    def __init__(self, scene):
        self.dt, clearance = scene["dt"], scene.get("clearance", 0)
        self.robots = [Robot(spec, self.dt, scene.get("dimensions", 2)) for spec in scene["robots"]]
        self.everyone = range(len(self.robots))
        self.forbidden, self.doubtful = {}, {}
        for (i, a), (j, b) in itertools.combinations(enumerate(self.robots), 2):
            forbidden = doubtful = (listed_conflicts(a, b, scene.get("conflicts", [])) |
                                    broken_rules(a, b, scene.get("sequence", [])))
            if a.shape and b.shape:
                slides = a.dimensions == 2 and not a.turns.any() and not b.turns.any()
                low, high = sliding_gaps(a, b) if slides else sampled_gaps(a, b)
                forbidden = forbidden | (high <= clearance)
                doubtful = doubtful | (low <= clearance + (0 if slides else scene["tolerance"]))
            self.forbidden[i, j], self.doubtful[i, j] = forbidden.tolist(), doubtful.tolist()

    def collides(self, members, state, following, tables=None):
        moves = zip(members, map(operator.add, state, following))
        tables = tables or self.forbidden
        return any(tables[i, j][own][other] for (i, own), (j, other) in itertools.combinations(moves, 2))

    def step_loss(self, members, state, following):
        robots = (self.robots[member] for member in members)
        return [robot.moving if there > here else robot.waiting if here < robot.goal else 0
                for robot, here, there in zip(robots, state, following)]

    def field(self, members, tables=None, keep=minimal):
        """The loss vectors from every state. With keep=sorted, those of all plans, however bad."""
        goal = tuple(self.robots[member].goal for member in members)
        sets = {}
        for state in itertools.product(*(range(last, -1, -1) for last in goal)):
            found = {(0,) * len(goal)} if state == goal else set()
            for following in itertools.product(*({p, min(p + 1, last)} for p, last in zip(state, goal))):
                if sets.get(following) and not self.collides(members, state, following, tables):
                    step = self.step_loss(members, state, following)
                    found.update(tuple(map(operator.add, step, rest)) for rest in sets[following])
            sets[state] = [] if self.collides(members, state, state, tables) else keep(found)
        return sets

    def front(self, tables=None, keep=minimal):
        return minimal(self.field(self.everyone, tables, keep)[(0,) * len(self.robots)])

    def replay(self, members, states):
        """The losses of a plan, after checking that it is one."""
        assert list(states[-1]) == [self.robots[member].goal for member in members], "ends early"
        total = [0] * len(members)
        for state, following in zip(states, states[1:] + states[-1:]):
            assert set(map(operator.sub, following, state)) <= {0, 1}, f"jumps from {state}"
            assert not self.collides(members, state, following), f"collides after {state}"
            total = list(map(operator.add, total, self.step_loss(members, state, following)))
        return tuple(total)

    def units(self, losses):
        """Rows of losses as the program gives them, in this module's whole numbers."""
        rows = [[loss * 1000 / self.dt for loss in row] for row in losses]
        assert all(abs(value - round(value)) < 1e-6 for row in rows for value in row), losses
        return [tuple(map(round, row)) for row in rows]

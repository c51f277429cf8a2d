"""A second opinion on small roadmaps: Dijkstra's search over all joint moves, with a set for each state.

Robots are discs or have no shape. Losses are whole numbers, in millionths of a step."""
import bisect
import collections
import heapq
import itertools
import math
import operator
from fractions import Fraction

from brute_force import exact

PARKED = -1  # in place of a position: at the goal, never to leave again

# `begin` and `end` are shares of the way along `line`; a robot that stands on a node has a line of one point.
Move = collections.namedtuple("Move", "source target cost waits line begin end")


class Line:
    """A polyline in the plane, and an edge of the graph."""

    def __init__(self, points, ends, lane=None):
        self.points, self.ends, self.lane = [complex(*point) for point in points], ends, lane
        lengths = (abs(b - a) for a, b in zip(self.points, self.points[1:]))
        self.distances = [0, *itertools.accumulate(lengths)]
        self.length = self.distances[-1]

    def point(self, share):
        if self.length == 0:
            return self.points[0]
        distance = float(share) * self.length
        k = min(max(bisect.bisect(self.distances, distance), 1), len(self.points) - 1)
        part = (distance - self.distances[k - 1]) / (self.distances[k] - self.distances[k - 1])
        return self.points[k - 1] + part * (self.points[k] - self.points[k - 1])

    def along(self, share):
        """The same for the edges of a lane, whichever way round each was listed."""
        return share if self.ends[0] <= self.ends[1] else 1 - share

    def graph_point(self, share):
        return self.ends[int(share)] if share in (0, 1) else (self.lane, self.along(share))


def shapeless_meet(a, b):
    if any(a.line.graph_point(own) == b.line.graph_point(other)
           for own, other in ((a.begin, b.begin), (a.end, b.end))):
        return True
    lead_before = a.line.along(a.begin) - b.line.along(b.begin)
    lead_after = a.line.along(a.end) - b.line.along(b.end)
    return a.line.lane is not None and a.line.lane == b.line.lane and lead_before * lead_after < 0


def least_distance(a, b):
    """Between the bends of either move, one centre goes straight as seen from the other."""
    times = {0, 1}
    for move in (a, b):
        for bend in move.line.distances[1:-1] if move.begin != move.end else []:
            times.add(min(max((bend / move.line.length - move.begin) / (move.end - move.begin), 0), 1))
    apart = [operator.sub(*(move.line.point(float(move.begin) + time * float(move.end - move.begin))
                            for move in (a, b))) for time in sorted(times)]
    return min(abs(p + (q - p) * (min(max((p / (p - q)).real, 0), 1) if p != q else 0))
               for p, q in zip(apart, apart[1:]))


class Robot:
    """`moves[position]` is in the order of the columns of `successor`."""

    def __init__(self, spec, scene):
        self.roadmap, self.radius = spec.get("roadmap"), spec.get("shape", {}).get("disc")
        rates = {"moving": 1, "waiting": 1, **spec.get("loss", {})}
        self.moving, self.waiting = (exact(rates[key]) * 10 ** 6 for key in ("moving", "waiting"))
        self.stride = spec.get("speed", 1) * scene["dt"]
        self.waits_for_free = scene.get("goal_wait") == "free"
        if self.roadmap:
            self.read_roadmap(scene["roadmaps"][self.roadmap], spec)
        else:
            self.read_path(Line(spec["path"], (0, 1)))

    def steps(self, length):
        return math.ceil(length / self.stride - 1e-9)

    def add_position(self, line, share):
        here = len(self.moves)
        self.moves.append([Move(here, here, int(self.waiting), True, line, share, share)])
        return here

    def join(self, positions, line, cost, one_way):
        steps = len(positions) - 1
        for k, (here, there) in enumerate(zip(positions, positions[1:])):
            shares = Fraction(k, steps), Fraction(k + 1, steps)
            self.moves[here].append(Move(here, there, int(self.moving * cost), False, line, *shares))
            if not one_way:
                self.moves[there].append(Move(there, here, int(self.moving * cost), False, line,
                                              *reversed(shares)))

    def read_path(self, line):
        self.moves, self.start, self.goal = [], 0, self.steps(line.length)
        self.join([self.add_position(line, Fraction(k, self.goal or 1)) for k in range(self.goal + 1)],
                  line, 1, one_way=True)

    def read_roadmap(self, roadmap, spec):
        names, placed = list(roadmap["nodes"]), isinstance(roadmap["nodes"], dict)
        points = list(roadmap["nodes"].values()) if placed else [[0, 0]] * len(names)
        edges = []
        for edge in roadmap["edges"]:
            ends = [names.index(edge[end]) for end in ("from", "to")]
            line = Line([points[ends[0]], *edge.get("via", []), points[ends[1]]], ends)
            edges.append((edge, line, edge.get("length", line.length if placed else 1)))
        first = list(range(len(names)))
        for _, line, length in edges:
            if self.steps(length) == 0:
                low, high = sorted(first[end] for end in line.ends)
                first = [low if node == high else node for node in first]

        self.moves = []
        for node, point in enumerate(points):
            self.add_position(Line([point], (node, node)), 0)
        for index, (edge, line, length) in enumerate(edges):
            line.ends = [first[end] for end in line.ends]
            line.lane = index if edge.get("via") else (*sorted(line.ends), round(length, 9))
            if steps := self.steps(length):
                inner = [self.add_position(line, Fraction(k, steps)) for k in range(1, steps)]
                self.join([line.ends[0], *inner, line.ends[1]], line, exact(edge.get("cost", 1)),
                          edge.get("one_way"))
        for node, stand_in in enumerate(first):
            self.moves[node] = [move._replace(source=node) for move in self.moves[stand_in]]
        self.start, self.goal = (first[names.index(spec[end])] for end in ("start", "goal"))

    def rests(self, move):
        return move.waits and move.target == self.goal

    def cost(self, move):
        return 0 if self.waits_for_free and self.rests(move) else move.cost

    def arrivals(self):
        """By where they lead: where each move comes from, its name in the tables, its cost and its motion."""
        found = collections.defaultdict(list)
        for position, moves in enumerate(self.moves):
            for column, move in enumerate(moves):
                found[move.target].append((position, (position, column), self.cost(move), not move.waits))
                if self.rests(move):
                    found[PARKED].append((position, (position, column), 0, 0))
        found[PARKED].append((PARKED, (self.goal, 0), 0, 0))
        return found


class RoadmapModel:
    """A move is named by its position and its column. `clashes[i, j][move of i]` is a set of moves of j."""

    def __init__(self, scene):
        self.dt, self.clearance = scene["dt"], scene.get("clearance", 0)
        self.robots = [Robot(spec, scene) for spec in scene["robots"]]
        named = [{(position, column): move for position, moves in enumerate(robot.moves)
                  for column, move in enumerate(moves)} for robot in self.robots]
        self.clashes = {(i, j): {own: {other for other in named[j] if self.meet(a, move, b, named[j][other])}
                                 for own, move in named[i].items()}
                        for (i, a), (j, b) in itertools.combinations(enumerate(self.robots), 2)}

    def meet(self, a, own, b, other):
        if a.radius and b.radius:
            return least_distance(own, other) < a.radius + b.radius + self.clearance
        return a.roadmap == b.roadmap and shapeless_meet(own, other)

    def collides(self, members, moves):
        return any(other in self.clashes[i, j][own]
                   for (i, own), (j, other) in itertools.combinations(zip(members, moves), 2))

    def joint_arrivals(self, members, options):
        joint = [()]
        for j, own in zip(members, options):
            joint = [(*earlier, arrival) for earlier in joint for arrival in own
                     if not any(arrival[1] in self.clashes[i, j][e[1]] for i, e in zip(members, earlier))]
        return [(source, costs, sum(motion)) for source, _, costs, motion in (zip(*each) for each in joint)]

    def field(self, members):
        """For every state, its minimal losses in order, each with the fewest moves that achieve it."""
        robots = [self.robots[member] for member in members]
        arrivals = [robot.arrivals() for robot in robots]
        sets, joint = collections.defaultdict(dict), {}

        def is_beaten(state, losses):
            return any(all(map(operator.le, known, losses)) for known in sets[state])

        queue = [((0,) * len(robots), 0, (PARKED,) * len(robots))]
        if self.collides(members, [(robot.goal, 0) for robot in robots]):
            queue = []
        while queue:
            losses, motion, state = heapq.heappop(queue)
            if is_beaten(state, losses):
                continue
            sets[state][losses] = motion
            if state not in joint:
                joint[state] = self.joint_arrivals(members, map(operator.getitem, arrivals, state))
            for source, costs, moved in joint[state]:
                longer = tuple(map(operator.add, losses, costs))
                if not is_beaten(source, longer):
                    heapq.heappush(queue, (longer, motion + moved, source))
        return {state: sets[state] for state in itertools.product(*(range(len(r.moves)) for r in robots))}

    def front(self):
        return self.field(range(len(self.robots)))[tuple(robot.start for robot in self.robots)]

    def column(self, member, here, there, choice):
        moves = self.robots[member].moves[here]
        return [column for column, move in enumerate(moves) if move.target == there][choice]

    def replay(self, members, state, columns):
        """The losses and the number of moves of a plan given as [step][robot], after checking it."""
        robots, taken = [self.robots[member] for member in members], []
        for step in [*columns, [0] * len(robots)]:
            assert not self.collides(members, zip(state, step)), f"collides after {state}"
            taken.append([robot.moves[here][column] for robot, here, column in zip(robots, state, step)])
            state = [move.target for move in taken[-1]]
        assert state == [robot.goal for robot in robots], "ends early"
        losses = tuple(sum(map(robot.cost, itertools.dropwhile(robot.rests, reversed(own))))
                       for robot, own in zip(robots, zip(*taken)))
        return losses, sum(not move.waits for step in taken for move in step)

    def units(self, losses):
        """Rows of losses as the program gives them, in this module's whole numbers."""
        rows = [[loss * 10 ** 6 / self.dt for loss in row] for row in losses]
        assert all(abs(value - round(value)) < 1e-3 for row in rows for value in row), losses
        return [tuple(map(round, row)) for row in rows]

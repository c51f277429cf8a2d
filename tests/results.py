"""Reads result files with h5py alone."""
import h5py
import numpy as np


def groups(file):
    return [file["groups"][str(g)] for g in range(len(file["groups"]))]


def datasets(file):
    """Every dataset, by path."""
    found = {}
    file.visititems(lambda name, item: found.update({name: item[()]}) if isinstance(item, h5py.Dataset)
                    else None)
    return found


def replace(group, name, values):
    kind = group[name].dtype
    del group[name]
    group[name] = np.array(values, kind)


def plans(group):
    """Each strategy's plan, as positions by [step][robot]."""
    counts = group["keyframe_count"][()]
    keys = iter(np.split(group["keyframes"][()], np.cumsum(counts)))
    for _ in counts:
        own = [next(keys) for _ in group["robots"]]
        steps = np.arange(max(frames[-1, 0] for frames in own) + 1)
        positions = np.column_stack([np.interp(steps, *frames.T) for frames in own])
        assert (positions == positions.round()).all()
        yield [tuple(state) for state in positions.astype(int).tolist()]


def put_plan(group, keyframes, losses):
    """Leaves the group with one strategy: each robot's keyframes and loss."""
    replace(group, "keyframes", [frame for own in keyframes for frame in own])
    replace(group, "keyframe_count", [[len(own) for own in keyframes]])
    replace(group, "losses", [losses])


class Field:
    """The minimal sets of one group. An entry is a number that indexes `excess`, `move` and `next`."""

    def __init__(self, group):
        self.robots = group["robots"][()].tolist()
        tracks = [group.file["robots"][str(robot)] for robot in self.robots]
        self.unhindered = [track["unhindered"][()] for track in tracks]
        self.successor = [track["successor"][()] for track in tracks]
        self.unit = [track.attrs["excess_unit"] for track in tracks]
        self.goal = tuple(track.attrs["goal"] for track in tracks)
        field = group["field"]
        self.count, self.collision = field["count"][()], field["collision"][()]
        self.excess, self.move, self.next = field["excess"][()], field["move"][()], field["next"][()]
        blocks = np.ix_(*(np.arange(size) // side
                          for size, side in zip(self.count.shape, field["block_shape"][()])))
        self.first = field["first_entry"][()].astype(np.int64)[blocks] + field["offset"][()]

    def entries(self, state):
        return range(self.first[state], self.first[state] + self.count[state])

    def loss(self, state, entry):
        return [unhindered[position] + excess * unit for unhindered, position, excess, unit
                in zip(self.unhindered, state, self.excess[entry].tolist(), self.unit)]

    def next_state(self, state, entry):
        return tuple(int(successor[position, move])
                     for successor, position, move in zip(self.successor, state, self.move[entry]))

    def follow(self, state, entry):
        """The states that the feedback strategy visits, up to the goal."""
        visited = [state]
        while state != self.goal:
            state, choice = self.next_state(state, entry), int(self.next[entry])
            assert state != visited[-1]
            entry = self.entries(state)[choice]
            visited.append(state)
        return visited

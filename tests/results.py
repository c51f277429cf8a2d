"""Reads result files with h5py alone."""
import zlib

import h5py
import numpy as np

HOW_IT_RAN = ("seconds", "threads", "time_limit")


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


def keyframes(group):
    """Rows of step, position and choice, by [strategy][robot]."""
    counts = group["keyframe_count"][()]
    keys = iter(np.split(group["keyframes"][()], np.cumsum(counts)))
    return [[next(keys) for _ in row] for row in counts]


def plans(group):
    """Each strategy's plan, as positions by [step][robot]."""
    for own in keyframes(group):
        steps = np.arange(max(frames[-1, 0] for frames in own) + 1)
        positions = np.column_stack([np.interp(steps, frames[:, 0], frames[:, 1]) for frames in own])
        assert (positions == positions.round()).all()
        yield [tuple(state) for state in positions.astype(int).tolist()]


def check_plans(model, group):
    members = group["robots"][()].tolist()
    for plan, losses in zip(plans(group), model.units(group["losses"][()]), strict=True):
        assert not any(plan[0])
        assert model.replay(members, plan) == losses


def put_plan(group, frames, losses):
    """Leaves the group with one strategy: each robot's keyframes and loss. A choice left out is 0."""
    replace(group, "keyframes", [[*frame, 0][:3] for own in frames for frame in own])
    replace(group, "keyframe_count", [[len(own) for own in frames]])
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

    def walk(self, state, entry):
        """The states and entries that the feedback strategy uses before it is at the goal."""
        seen = set()
        while state != self.goal:
            assert (state, entry) not in seen and self.count[state] > 0
            seen.add((state, entry))
            yield state, entry
            state = self.next_state(state, entry)
            entry = self.first[state] + int(self.next[entry])

    def follow(self, state, entry):
        """The states that it visits, where `next` stays within each state's own set, as it does on paths."""
        steps = list(self.walk(state, entry))
        assert all(entry in self.entries(state) for state, entry in steps)
        return [state for state, _ in steps] + [self.goal]


def contents(file):
    """All that must not depend on how a run was carried out: each dataset's digest, and the attributes."""
    found = {name: (values.shape, values.dtype, zlib.crc32(values.tobytes()))
             for name, values in datasets(file).items()}
    return found | {name: str(value) for name, value in file.attrs.items() if name not in HOW_IT_RAN}

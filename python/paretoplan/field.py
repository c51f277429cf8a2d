"""Reading one state's minimal set from a stored field. docs/result-files.md has the layout."""
from collections.abc import Sequence
from typing import NamedTuple

import h5py
import numpy as np

from .errors import InputError
from .fronts import Floats, Integers, order_of, spread


class MinimalSet(NamedTuple):
    """Both arrays are [strategy, robot], and have no rows if the goals are out of reach."""
    losses: Floats
    next_states: Integers


def read_group(file: h5py.File, group: h5py.Group, members: Integers, state: Integers) -> MinimalSet:
    field, at = group["field"], tuple(state[members])
    block = tuple(state[members] // field["block_shape"][:])
    first = int(field["first_entry"][block]) + int(field["offset"][at])
    entries = slice(first, first + int(field["count"][at]))
    excess, moves = field["excess"][entries], field["move"][entries]
    found = MinimalSet(np.empty(excess.shape), np.empty(excess.shape, np.int64))
    for column, (index, position) in enumerate(zip(members, at)):
        robot = file[f"robots/{index}"]
        extra = excess[:, column] * robot.attrs["excess_unit"]
        found.losses[:, column] = robot["unhindered"][position] + extra
        found.next_states[:, column] = robot["successor"][position][moves[:, column]]
    return found


def read(file: h5py.File, state: Sequence[int] | Integers) -> MinimalSet:
    groups = list(file["groups"].values())
    if not groups or not all("field" in group for group in groups):
        raise InputError("the result holds no field; solve with method='sweep', without no_field, "
                         "and not for a sum")
    names, positions = file.attrs["robots"], np.asarray(state)
    if positions.shape != (len(names),) or positions.dtype.kind not in "iu":
        raise InputError(f"a state is {len(names)} whole numbers, a position for each robot")
    for index, (name, position) in enumerate(zip(names, positions)):
        count = len(file[f"robots/{index}/unhindered"])
        if not 0 <= position < count:
            raise InputError(f"'{name}' has positions 0 to {count - 1}, not {position}")
    members = [group["robots"][:] for group in groups]
    sets = [read_group(file, *each, positions.astype(np.int64)) for each in zip(groups, members)]
    losses = spread(members, [found.losses for found in sets])
    order = order_of(losses)
    return MinimalSet(losses[order], spread(members, [found.next_states for found in sets])[order])

"""A front that is kept as one factor for each group of robots."""
import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .errors import InputError

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]

MOST_CELLS = 200_000_000


def spread(members: Sequence[Integers], factors: Sequence[NDArray[Any]]) -> NDArray[Any]:
    """Every choice of one row from each factor, with a column for each robot."""
    size, robots = math.prod(len(factor) for factor in factors), sum(map(len, members))
    if size * robots > MOST_CELLS:
        raise InputError(f"there are {size} strategies, too many to list; use each group's own losses")
    table = np.empty((size, robots), factors[0].dtype)
    run = size
    for columns, factor in zip(members, factors) if size else ():
        run //= len(factor)
        table[:, columns] = factor[np.arange(size) // run % len(factor)]
    return table


def order_of(losses: Floats) -> Integers:
    """Strategies are numbered in lexicographic order."""
    return np.asarray(np.lexsort(losses.T[::-1]), np.int64)

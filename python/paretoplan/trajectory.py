"""One robot's motion, from the program's CSV export."""
from __future__ import annotations

import csv
import io
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from .fronts import Floats

if TYPE_CHECKING:
    import pandas


@dataclass(frozen=True, eq=False)
class Trajectory:
    """`values` is [time, column]. The columns are x, y and heading, a 3-D pose, or an arm's joints."""
    time: Floats
    columns: tuple[str, ...]
    values: Floats

    def __getitem__(self, column: str) -> Floats:
        if column not in self.columns:
            raise KeyError(f"there is no column '{column}', only {', '.join(self.columns)}")
        return self.values[:, self.columns.index(column)]

    def table(self) -> pandas.DataFrame:
        import pandas
        return pandas.DataFrame(self.values, pandas.Index(self.time, name="time"), list(self.columns))


def parse(text: str, robots: Sequence[str]) -> dict[str, Trajectory]:
    """Each time has a row for each robot, in their order. A robot leaves the columns of others blank."""
    header, *rows = csv.reader(io.StringIO(text, newline=""))
    found = {}
    for index, name in enumerate(robots):
        own = rows[index::len(robots)]
        filled = [k for k in range(2, len(header)) if own[0][k]]
        found[name] = Trajectory(np.array([row[0] for row in own], float), tuple(header[k] for k in filled),
                                 np.array([[row[k] for k in filled] for row in own], float))
    return found

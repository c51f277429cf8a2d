"""How little of a large field the Python package reads."""
import statistics
import sys
import time
from collections.abc import Iterator
from pathlib import Path

import numpy as np

import paretoplan

from .measure import PROGRAM, SCENES, Command, Figure, duration, solve


def bytes_read() -> int:
    return int(Path("/proc/self/io").read_text().split()[1])


def figures(scratch: Path) -> Iterator[Figure]:
    stored = scratch / "run.h5"
    solving = solve(SCENES / "speed-sweep-3.yaml", "--method", "sweep", "--dt", "0.045", "-o", stored)
    solving.run(scratch)
    answer, rng = solving.answer(), np.random.default_rng(0)
    paretoplan.load(stored).close()  # so that h5py's late imports are not counted
    samples = []
    for state in rng.integers(answer["positions"], size=(50, len(answer["positions"]))):
        before, began = bytes_read(), time.perf_counter()
        with paretoplan.load(stored) as result:
            losses = result.minimal_set(state).losses
        samples.append((bytes_read() - before, time.perf_counter() - began))
        query = Command([PROGRAM, "query", stored, "--json", "--state", ",".join(map(str, state))],
                        exit_codes=(0, 3))
        query.run(scratch)
        if losses.round(6).tolist() != np.round(query.answer()["losses"], 6).tolist():
            sys.exit(f"wrong minimal set at {state}")
    began = time.perf_counter()
    with paretoplan.load(stored) as result:
        for name in ("count", "offset", "excess", "move"):
            result.file[f"groups/0/field/{name}"][...]
    whole, size = time.perf_counter() - began, stored.stat().st_size
    scene = f"{answer['states'] / 1e6:.0f} M states, in a file of {size / 1e6:.1f} MB"
    most, seconds = max(read for read, _ in samples), statistics.median(taken for _, taken in samples)
    yield Figure("Read by `load` and a look-up, at most", scene,
                 f"{most / 1e3:.0f} kB, {most / size:.1%} of the file")
    yield Figure("Their time, and that to read the same arrays whole", scene,
                 f"{duration(seconds)}; {duration(whole)}")

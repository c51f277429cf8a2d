"""The sweep on several MPI ranks of one machine."""
import os
import shutil
from collections.abc import Iterator
from pathlib import Path

from .measure import PROGRAM, SCENES, Command, Figure, check_same, medians, solve, speedup

# Robots, and the dt without and with the field.
SIZES = ((3, "0.008", "0.021"), (4, "0.055", "0.1"))


def on_ranks(ranks: int, alone: Command, *wrapper: str | Path) -> Command:
    root = ["--allow-run-as-root"] * (os.geteuid() == 0)
    return Command([str(shutil.which("mpirun")), *root, "--oversubscribe", "-n", str(ranks), *wrapper,
                    PROGRAM.with_name("paretoplan-mpi"), *alone.words[1:]])


def name_of(robots: int, command: Command) -> str:
    return f"{robots} robots, {command.answer()['states'] / 1e9:.1f} G states"


def two_ranks(robots: int, alone: Command, what: str, rounds: int, scratch: Path) -> Iterator[Figure]:
    one, two = on_ranks(1, alone), on_ranks(2, alone)
    times = medians([one, two], rounds, scratch)
    check_same(two.answer()["losses"], one.answer()["losses"], f"{robots} robots")
    yield Figure(f"Two ranks against one, {what}", name_of(robots, one), speedup(*times), "1.6×")


def peaks(robots: int, alone: Command, scratch: Path) -> Iterator[Figure]:
    single, report = alone.time_and_peak(scratch)[1], scratch / "peaks"
    report.write_text("")
    four = on_ranks(4, alone, "/usr/bin/time", "-f", "%M", "-a", "-o", report)
    four.run(scratch)
    check_same(four.answer()["losses"], alone.answer()["losses"], f"{robots} robots")
    greatest = 1024 * max(map(int, report.read_text().split()))
    yield Figure("Greatest peak of four ranks over one process's, field stored", name_of(robots, four),
                 f"{greatest / single:.0%} ({greatest / 2**20:.0f} against {single / 2**20:.0f} MiB)", "40%")


def traffic(robots: int, alone: Command, scratch: Path) -> Iterator[Figure]:
    shares = []
    alone.run(scratch)
    for ranks in (2, 4, 64):
        (shared := on_ranks(ranks, alone)).run(scratch)
        check_same(shared.answer()["losses"], alone.answer()["losses"], f"{robots} robots")
        shares.append(f"{shared.answer()['border_bytes'] / shared.answer()['states']:.3f}")
    yield Figure("Bytes sent a state, with 2; 4; 64 ranks", name_of(robots, shared), "; ".join(shares))


def figures(scratch: Path) -> Iterator[Figure]:
    for robots, bare_dt, stored_dt in SIZES:
        scene = SCENES / f"speed-sweep-{robots}.yaml"
        bare = solve(scene, "--method", "sweep", "--dt", bare_dt, "--no-field", threads=1)
        stored = solve(scene, "--method", "sweep", "--dt", stored_dt, "-o", scratch / "run.h5", threads=1)
        yield from two_ranks(robots, bare, "`--no-field`", 3, scratch)
        yield from two_ranks(robots, stored, "field stored", 1, scratch)
        yield from peaks(robots, stored, scratch)
        yield from traffic(robots, bare, scratch)

"""Timing whole processes, and the yardsticks to time them against."""
import json
import os
import re
import statistics
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

ROOT = Path(__file__).resolve().parent.parent
SHARED = ROOT.parent / "shared"
SCENES = SHARED / "cases" / "scenes"
MAPS = SHARED / "data" / "movingai"
PROGRAM = ROOT / "build" / "paretoplan"

Front = list[list[float]]


class Figure(NamedTuple):
    """One row of the table."""
    measure: str
    scene: str
    value: str
    target: str = ""


@dataclass
class Command:
    words: list[str | Path]
    stdin: Path = Path(os.devnull)
    exit_codes: tuple[int, ...] = (0,)
    output: str = ""

    def run(self, scratch: Path) -> float:
        """Seconds from spawning the process to reaping it. Keeps what it printed."""
        words = [str(word) for word in self.words]
        out, errors = scratch / "stdout", scratch / "stderr"
        with open(self.stdin) as source, open(out, "w") as sink, open(errors, "w") as log:
            streams = [(os.POSIX_SPAWN_DUP2, file.fileno(), k) for k, file in enumerate((source, sink, log))]
            began = time.perf_counter()
            _, status = os.waitpid(os.posix_spawn(words[0], words, os.environ, file_actions=streams), 0)
            seconds = time.perf_counter() - began
        if os.waitstatus_to_exitcode(status) not in self.exit_codes:
            sys.exit(f"{' '.join(words)} failed: {errors.read_text()}")
        self.output = out.read_text()
        return seconds

    def time_and_peak(self, scratch: Path) -> tuple[float, int]:
        """Seconds and bytes, through GNU time, or else the peak would include this interpreter's."""
        report = scratch / "peak"
        timed = Command(["/usr/bin/time", "-f", "%M", "-o", report, *self.words], self.stdin)
        seconds = timed.run(scratch)
        self.output = timed.output
        return seconds, 1024 * int(report.read_text())

    def answer(self) -> Any:
        return json.loads(self.output)

    def printed_front(self) -> Front:
        return [[float(word) for word in line.split()] for line in self.output.splitlines()]


def solve(scene: Path, *options: str | Path, threads: int = 2) -> Command:
    return Command([PROGRAM, "solve", scene, "--json", "--threads", str(threads), *options])


def medians(commands: list[Command], rounds: int, scratch: Path) -> list[float]:
    """The commands take turns, so that a slow spell of the machine hits them all."""
    times = [[command.run(scratch) for command in commands] for _ in range(rounds)]
    return [statistics.median(column) for column in zip(*times)]


def check_same(ours: Front, theirs: Front, what: str) -> None:
    def rounded(front: Front) -> Front:
        return sorted([round(loss, 5) for loss in row] for row in front)

    if not ours or rounded(ours) != rounded(theirs):
        sys.exit(f"wrong answer on {what}: {ours[:5]} against {theirs[:5]}")


def check_plans(run: Command, scratch: Path) -> None:
    """Runs it once more, untimed, and verifies what it stores."""
    Command([*run.words, "--no-field", "-o", scratch / "run.h5"]).run(scratch)
    Command([PROGRAM, "verify", scratch / "run.h5"]).run(scratch)


def build_yardstick(name: str, scratch: Path) -> Path:
    subprocess.run(["cc", "-O2", SHARED / "tools" / f"{name}.c", "-o", scratch / name], check=True)
    return scratch / name


def with_dt(scene: Path, dt: float, scratch: Path) -> Path:
    changed = scratch / scene.name
    changed.write_text(re.sub(r"(?m)^dt: .*", f"dt: {dt}", scene.read_text()))
    return changed


def write_tables(scene: Path, scratch: Path) -> Path:
    """The yardsticks' input. Making it is not counted in their times."""
    tables = scratch / f"{scene.stem}.tables"
    with open(tables, "w") as out:
        subprocess.run([sys.executable, "-B", SHARED / "tools" / "tables.py", scene], stdout=out, check=True)
    return tables


def duration(seconds: float) -> str:
    return f"{1000 * seconds:.3g} ms" if seconds < 0.9995 else f"{seconds:.3g} s"


def speedup(theirs: float, ours: float) -> str:
    ratio = theirs / ours
    return f"{ratio:.{0 if ratio >= 20 else 2}f}× ({duration(ours)} against {duration(theirs)})"

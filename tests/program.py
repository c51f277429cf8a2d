"""Runs paretoplan as a user would."""
import contextlib
import csv
import io
import json
import os
import pty
import re
import resource
import select
import signal
import subprocess
from pathlib import Path

import h5py
import pytest

ROOT = Path(__file__).resolve().parent.parent
EXAMPLES = ROOT / "examples"
PROGRAM = Path(os.environ.get("PARETOPLAN", ROOT / "build" / "paretoplan")).resolve()
SANITIZED = os.environ.get("PARETOPLAN_SANITIZED") == "1"

ANSWER, SYSTEM, BAD_INPUT, NEGATIVE, STOPPED = range(5)
EITHER = (ANSWER, NEGATIVE)
HUNG_AFTER = 300  # seconds; only so that a hang cannot block the suite
SWEEP, SEARCH = ("--method", "sweep"), ("--method", "search")
START_TIMES, TIME_SCALING = ("--method", "start-times"), ("--method", "time-scaling")
ON_PATHS, ON_ROADMAP = ("--on", "paths"), ("--on", "roadmap")

# A sanitizer's own exit code is 1, which would pass for a failure of the system.
SANITIZER_OPTIONS = {name: os.environ.get(name, "") + ":exitcode=99"
                     for name in ("ASAN_OPTIONS", "UBSAN_OPTIONS")}
# Up to GCC 13 the leak checker can misread the thread-local block of a loaded module, and crash.
SANITIZER_OPTIONS["ASAN_OPTIONS"] += ":intercept_tls_get_addr=0"
SANITIZER_OPTIONS["LSAN_OPTIONS"] = f"suppressions={ROOT / 'tests' / 'leaks.supp'}:print_suppressions=0"


def shared(name):
    """A path in the data folder beside the repository. Skips the test if it is not there."""
    path = ROOT.parent / "shared" / name
    if not path.exists():
        pytest.skip(f"../shared/{name} is absent")
    return path


def preloading(name):
    """The environment that puts one of tests/faults before the C library."""
    return {"LD_PRELOAD": str(PROGRAM.parent / "tests" / f"lib{name}.so"),
            "ASAN_OPTIONS": SANITIZER_OPTIONS["ASAN_OPTIONS"] + ":verify_asan_link_order=0"}


def without_times(text):
    return re.sub(r"[\d.e-]+ s\n", "", text)


def read_until(terminal, pattern=None):
    """Without a pattern, up to the program's end."""
    text = b""
    with contextlib.suppress(OSError):
        while not (pattern and re.search(pattern.encode(), text)):
            assert select.select([terminal], [], [], HUNG_AFTER)[0], text
            text += os.read(terminal, 4096)
    return text.decode()


class Program:
    """File names are relative to one folder. Every call checks the exit code: `code`, or one in a tuple."""

    def __init__(self, folder, command=(PROGRAM,), env=None):
        self.folder, self.command, self.env = folder, command, env or {}

    def on_ranks(self, ranks):
        """paretoplan-mpi in the same folder. The ranks talk through shared memory, and yield their cores."""
        program = PROGRAM.with_name("paretoplan-mpi")
        if not program.exists():
            pytest.skip("it was built without MPI")
        return Program(self.folder, ("mpirun", "-q", "--oversubscribe", "-n", str(ranks), program), {
            "OMPI_ALLOW_RUN_AS_ROOT": "1", "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1", "OMPI_MCA_pml": "ob1",
            "OMPI_MCA_btl": "self,vader", "OMPI_MCA_btl_vader_single_copy_mechanism": "none",
            "OMPI_MCA_oob_tcp_if_include": "lo", "OMPI_MCA_mpi_yield_when_idle": "1",
            "OMPI_MCA_orte_tmpdir_base": str(self.folder.parent), "OMP_NUM_THREADS": "1",
            "ASAN_OPTIONS": SANITIZER_OPTIONS["ASAN_OPTIONS"] + ":detect_leaks=0"})  # Open MPI's own

    def write(self, name, content):
        """Saves bytes, text, or anything else as JSON. Returns the name."""
        if not isinstance(content, (bytes, str)):
            content = json.dumps(content, ensure_ascii=False)
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return name

    def files(self):
        return {path.name: path.read_bytes() for path in self.folder.iterdir() if path.is_file()}

    def start(self, *words, env=None, limits=None, stdout=subprocess.PIPE, stderr=subprocess.PIPE):
        """A variable that `env` maps to None is unset. `limits` maps resource.RLIMIT_* to values."""
        def apply_limits():
            for kind, value in limits.items():
                resource.setrlimit(kind, (value, value))

        variables = {**os.environ, **self.env, **(env or {})}
        return subprocess.Popen([*self.command, *map(str, words)], cwd=self.folder, encoding="utf-8",
                                env={name: value for name, value in variables.items() if value is not None},
                                stdin=subprocess.DEVNULL, stdout=stdout, stderr=stderr,
                                preexec_fn=apply_limits if limits else None)

    def run(self, *words, code=ANSWER, **options):
        with self.start(*words, **options) as process:
            try:
                out, err = process.communicate(timeout=HUNG_AFTER)
            finally:
                process.kill()
        assert process.returncode in (code if isinstance(code, tuple) else (code,)), (words, out, err)
        return subprocess.CompletedProcess(words, process.returncode, out, err)

    def json(self, *words, **options):
        return json.loads(self.run(*words, "--json", **options).stdout)

    def interrupt(self, *words, once, stop=signal.SIGINT):
        """Signals a run once its terminal shows a pattern. Returns the answer, and what was shown later."""
        terminal, program_side = pty.openpty()
        with self.start(*words, "--json", stderr=program_side) as process:
            os.close(program_side)
            try:
                read_until(terminal, once)
                process.send_signal(stop)
                out = process.communicate(timeout=HUNG_AFTER)[0]
                shown = read_until(terminal)
            finally:
                process.kill()
                os.close(terminal)
        assert process.returncode == STOPPED, shown
        return json.loads(out), shown

    def refuse(self, *words, code=BAD_INPUT, **options):
        """The one line of complaint, from a run that printed nothing else."""
        done = self.run(*words, code=code, **options)
        assert not done.stdout
        assert done.stderr.startswith("paretoplan: ") and done.stderr.count("\n") == 1
        return done.stderr[len("paretoplan: "):-1]

    def solve(self, scene, *words, **options):
        """Saves the scene as scene.yaml, and returns the answer."""
        return self.json("solve", self.write("scene.yaml", scene), *words, **options)

    def store(self, scene, *words, **options):
        """The same, leaving the result in run.h5."""
        return self.solve(scene, "-o", "run.h5", *words, **options)

    def open(self, mode="r"):
        return h5py.File(self.folder / "run.h5", mode)

    def verify(self, code=ANSWER):
        verdict = self.json("verify", "run.h5", code=code)
        assert verdict["valid"] == (code == ANSWER)
        return verdict

    def export(self, *words):
        """The rows of a CSV export of run.h5, as dictionaries."""
        return list(csv.DictReader(io.StringIO(self.run("export", "run.h5", *words).stdout)))

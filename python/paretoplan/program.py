"""Finding and running the C program."""
import os
import shutil
import signal
import subprocess
import sys
import tempfile
import warnings
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Any, NamedTuple

from .errors import InputError, Stopped, SystemFailure

ANSWER, SYSTEM, BAD_INPUT, NEGATIVE, STOPPED = range(5)
HERE = Path(__file__).resolve().parent


class Outcome(NamedTuple):
    code: int
    output: str
    interrupted: bool


def find() -> str:
    """The one that PARETOPLAN names, the wheel's own, the checkout's, or the one on PATH."""
    if named := os.environ.get("PARETOPLAN"):
        return named
    for near in (HERE / "native" / "bin" / "paretoplan", HERE.parent.parent / "build" / "paretoplan"):
        if near.is_file():
            return str(near)
    if installed := shutil.which("paretoplan"):
        return installed
    raise SystemFailure("the paretoplan program is missing; install it, or set PARETOPLAN to its path")


def as_word(value: Any) -> str:
    """Lists get commas, and lists of lists get colons."""
    if isinstance(value, (str, os.PathLike)) or not isinstance(value, Iterable):
        return str(value)
    words = [as_word(item) for item in value]
    return (":" if any("," in word for word in words) else ",").join(words)


def as_flags(options: Mapping[str, Any]) -> list[str]:
    """time_limit=3 becomes --time-limit=3. True is a switch; None and False are left out."""
    return [f"--{name.replace('_', '-')}" + ("" if value is True else f"={as_word(value)}")
            for name, value in options.items() if value is not None and value is not False]


def wait(process: "subprocess.Popen[bytes]") -> bool:
    """A first interrupt is passed on, so that the program saves what it has. A second kills it."""
    try:
        try:
            process.wait()
            return False
        except KeyboardInterrupt:
            process.send_signal(signal.SIGINT)
            process.wait()
            return True
    finally:
        process.kill()


def run(words: list[str], text: str = "", reword: Callable[[str], str] = str) -> Outcome:
    """Gives `text` as standard input. Failures become exceptions, and other messages warnings."""
    with tempfile.TemporaryFile() as source, tempfile.TemporaryFile() as out, tempfile.TemporaryFile() as log:
        source.write(text.encode())
        source.seek(0)
        try:
            # In a session of its own it hears of Ctrl-C only once, from us.
            process = subprocess.Popen([find(), *words], stdin=source, stdout=out, stderr=log,
                                       start_new_session=True)
        except (FileNotFoundError, PermissionError) as error:
            raise SystemFailure(f"cannot run {find()}: {error.strerror}") from None
        with process:
            interrupted = wait(process)
        out.seek(0)
        log.seek(0)
        outcome = Outcome(process.returncode, out.read().decode(), interrupted)
        messages = [reword(line.removeprefix("paretoplan: "))
                    for line in log.read().decode(errors="replace").splitlines()]
    if interrupted:
        return outcome
    if outcome.code == BAD_INPUT:
        raise InputError("\n".join(messages))
    if outcome.code == STOPPED and not outcome.output:
        raise Stopped("\n".join(messages))
    if outcome.code not in (ANSWER, NEGATIVE, STOPPED):
        raise SystemFailure("\n".join(messages) or f"paretoplan ended with status {outcome.code}")
    for message in messages if outcome.code != STOPPED else []:
        warnings.warn(message, stacklevel=4)
    return outcome


def main() -> None:
    """The command `paretoplan` that the wheel installs."""
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)  # Python ignores it, and the program would inherit that
    os.execv(HERE / "native" / "bin" / "paretoplan", sys.argv)

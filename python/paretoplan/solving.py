"""Solving a scene with the C program."""
import json
import os
import tempfile
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from . import program
from .errors import Interrupted, Stopped
from .result import Result
from .scene_text import SceneText

PathLike = str | os.PathLike[str]
Scene = PathLike | Mapping[str, Any]


def run_on(command: str, scene: Scene, output: PathLike | None, options: Mapping[str, Any]) -> Result:
    with tempfile.TemporaryDirectory(prefix="paretoplan-") as scratch:
        path = Path(scratch, "run.h5") if output is None else Path(output)
        words = [command, *program.as_flags({**options, "output": path, "json": True}), "--"]
        if isinstance(scene, Mapping):
            written = SceneText(scene)
            outcome = program.run([*words, "-"], written.text, written.reword)
        else:
            outcome = program.run([*words, os.fspath(scene)])
        has_answer = outcome.output and outcome.code in (program.ANSWER, program.NEGATIVE, program.STOPPED)
        answer = json.loads(outcome.output) if has_answer else {"status": "unknown"}
        result = None if answer["status"] == "unknown" else Result(path, answer)
    if outcome.interrupted:
        interrupt = Interrupted()
        interrupt.result = result
        raise interrupt
    if result is None:
        raise Stopped(answer.get("reason", "nothing was found"))
    return result


def solve(scene: Scene, output: PathLike | None = None, **options: Any) -> Result:
    """Solves a scene file, or a dict with the same keys whose lists may be NumPy arrays.

    The options are those of `paretoplan solve`, with underscores: `method="search"`, `weights=[3, 1]`,
    `time_limit=10`, `no_field=True`. Without `output`, the result's file lasts until it is closed.
    """
    return run_on("solve", scene, output, options)


def compare(scene: Scene, output: PathLike | None = None, **options: Any) -> Result:
    """Like `solve`, but the result's `answer` also says what single objectives pick from the front."""
    return run_on("compare", scene, output, options)

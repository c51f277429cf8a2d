"""The program's failures, as exceptions. A scene without a plan is none: its result says `infeasible`."""
from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .result import Result


class Error(Exception):
    """The base of the others, but for `Interrupted`."""


class InputError(Error, ValueError):
    """A scene, a file or an option is wrong, or the job is too large."""


class SystemFailure(Error, OSError):
    """A full disk, no memory, or a missing program or solver."""


class Stopped(Error):
    """A limit ended the run before it had found anything."""


class Interrupted(KeyboardInterrupt):
    """Ctrl-C, or a notebook's stop button. `result` holds what had been found, if anything."""
    result: Result | None = None

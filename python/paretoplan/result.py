"""A stored result."""
from __future__ import annotations

import base64
import json
import os
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

import h5py
import numpy as np

from . import field, program, trajectory
from .errors import InputError, Interrupted
from .fronts import Floats, Integers, order_of, spread

if TYPE_CHECKING:
    import pandas
    from matplotlib.animation import FuncAnimation
    from matplotlib.axes import Axes

FORMAT_VERSION = 1


class Group(NamedTuple):
    """Robots that can meet, as indices, and their own front as [strategy, robot of the group]."""
    robots: Integers
    losses: Floats


@dataclass(frozen=True, repr=False)
class Picture:
    """A view that the program drew. A notebook shows it."""
    media_type: str
    data: bytes

    def _repr_mimebundle_(self, **_: Any) -> dict[str, str]:
        encoded = base64.b64encode(self.data).decode()
        if self.media_type == "image/png":
            return {self.media_type: encoded}
        return {"text/html": f'<img src="data:{self.media_type};base64,{encoded}">'}


def check_stands_alone(group: h5py.Group, seen: set[Any]) -> None:
    """A result that came from elsewhere must not make us read other files."""
    for name in group:
        if not isinstance(group.get(name, getlink=True), h5py.HardLink):
            raise InputError(f"'{name}' is a link, which no result has")
        child = group[name]
        if isinstance(child, h5py.Dataset) and (child.is_virtual or child.external):
            raise InputError(f"'{name}' lies in another file, which no part of a result does")
        if isinstance(child, h5py.Group) and child.id not in seen:
            seen.add(child.id)
            check_stands_alone(child, seen)


def open_file(path: Path) -> h5py.File:
    try:
        file = h5py.File(path, "r")
    except FileNotFoundError:
        raise InputError(f"there is no file '{path}'") from None
    except OSError as error:
        raise InputError(f"{path} is not a whole paretoplan result: {error}") from None
    try:
        if file.attrs.get("format") != "paretoplan":
            raise InputError("this is not a paretoplan result")
        if (version := file.attrs["format_version"]) > FORMAT_VERSION:
            raise InputError(f"it has format version {version}, and this package reads up to "
                             f"{FORMAT_VERSION}; upgrade paretoplan")
        check_stands_alone(file, set())
    except (InputError, KeyError, OSError, RuntimeError) as error:
        file.close()
        raise InputError(f"{path}: {error}") from None
    return file


class Result:
    """It reads on demand, and keeps to its own file even if a new run takes that file's name.

    A `strategy` is a row of `front`; None means the first of least total loss.
    """

    def __init__(self, path: str | os.PathLike[str], answer: dict[str, Any] | None = None) -> None:
        self._path = Path(path).resolve()
        self._copy: tempfile.TemporaryDirectory[str] | None = None
        self.file: h5py.File = open_file(self._path)
        self.answer: dict[str, Any] = answer or {}  # the program's JSON, after `solve` or `compare`
        attributes = self.file.attrs
        self.robots: tuple[str, ...] = tuple(attributes["robots"])
        self.status: str = attributes["status"]
        self.reason: str = attributes["reason"]
        self.method: str = attributes["method"]
        self.stopped = bool(attributes["stopped"])
        self.dt = float(attributes["dt"])
        self.value = float(attributes.get("value", "nan"))
        self.front_size = int(attributes["front_size"])

    def __repr__(self) -> str:
        return (f"<paretoplan.Result: {self.status}, {self.front_size} "
                f"{'strategy' if self.front_size == 1 else 'strategies'} for {len(self.robots)} robots>")

    def __enter__(self) -> Result:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self.file.close()
        if self._copy:
            self._copy.cleanup()

    @cached_property
    def groups(self) -> tuple[Group, ...]:
        stored = self.file["groups"]
        return tuple(Group(stored[f"{g}/robots"][:], stored[f"{g}/losses"][:]) for g in range(len(stored)))

    @cached_property
    def front(self) -> Floats:
        """The losses, as [strategy, robot]."""
        if self.front_size == 0:
            return np.empty((0, len(self.robots)))
        losses = spread(*zip(*self.groups))
        return losses[order_of(losses)]

    def table(self) -> pandas.DataFrame:
        """The front, with a column for each robot."""
        import pandas
        return pandas.DataFrame(self.front, columns=list(self.robots)).rename_axis("strategy")

    def minimal_set(self, state: Sequence[int] | Integers) -> field.MinimalSet:
        """The front from any state: a position for each robot. It reads a few chunks of the field."""
        return field.read(self.file, state)

    def trajectories(self, strategy: int | None = None,
                     step: float | None = None) -> dict[str, trajectory.Trajectory]:
        """Each robot's motion, every `step` seconds (default dt) until all have arrived."""
        return trajectory.parse(self._ask("export", strategy=strategy, step=step), self.robots)

    def steer(self, state: Sequence[float] | Floats, strategy: int | None = None) -> dict[str, Any]:
        """For free space: the best action from x and y of each robot, as `paretoplan query` gives it."""
        return dict(json.loads(self._ask("query", state=np.ravel(state), strategy=strategy, json=True)))

    def verify(self) -> dict[str, Any]:
        """Replays every plan against the geometry: `valid`, `min_clearance`, and perhaps a `reason`."""
        return dict(json.loads(self._ask("verify", json=True)))

    def picture(self, view: str = "front", output: str | os.PathLike[str] | None = None,
                **options: Any) -> Picture | None:
        """One of the program's own views, with the options of `paretoplan plot`. Saves it, or returns it."""
        if output is not None:
            self._ask("plot", view=view, output=output, **options)
            return None
        kind = "gif" if view == "animation" else "png"
        with tempfile.TemporaryDirectory(prefix="paretoplan-") as scratch:
            self.picture(view, path := Path(scratch, f"view.{kind}"), **options)
            return Picture(f"image/{kind}", path.read_bytes())

    def plot_front(self, robots: Sequence[str] | None = None, ax: Axes | None = None) -> Axes:
        """With Matplotlib: points for two robots, and otherwise a line for each strategy."""
        from . import plots
        return plots.front(self, robots or self.robots, ax)

    def plot_scene(self, strategy: int | None = None, time: float = 0, ax: Axes | None = None) -> Axes:
        """With Matplotlib: the routes from above, and the robots at one time."""
        from . import plots
        stage = plots.Stage(self, strategy, None, ax)
        stage.show(time)
        return stage.ax

    def animate(self, strategy: int | None = None, step: float | None = None) -> FuncAnimation:
        """With Matplotlib: the plan in real time, with a frame every `step` seconds."""
        from . import plots
        return plots.animation(self, strategy, step)

    def _ask(self, command: str, **options: Any) -> str:
        outcome = program.run([command, *program.as_flags(options), "--", str(self._named_file())])
        if outcome.interrupted:
            raise Interrupted
        return outcome.output

    def _named_file(self) -> Path:
        """The program needs a name. If ours is gone, or now another file's, we make a copy."""
        descriptor = self.file.id.get_vfd_handle()
        if self._copy:
            return Path(self._copy.name, self._path.name)
        if self._path.exists() and os.path.samestat(self._path.stat(), os.fstat(descriptor)):
            return self._path
        folder = tempfile.TemporaryDirectory(prefix="paretoplan-")
        with open(Path(folder.name, self._path.name), "wb") as copy:
            while block := os.pread(descriptor, 1 << 20, copy.tell()):
                copy.write(block)
        self._copy = folder
        return self._named_file()


def load(path: str | os.PathLike[str]) -> Result:
    """Opens a file that `paretoplan solve -o` wrote."""
    return Result(path)

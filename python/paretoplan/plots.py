"""Matplotlib figures, for those who want to restyle or combine them."""
from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

import h5py
import numpy as np
from matplotlib import pyplot
from matplotlib.animation import FuncAnimation
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.patches import Circle, Patch, Polygon, Rectangle
from matplotlib.transforms import Affine2D

from .errors import InputError

if TYPE_CHECKING:
    from .result import Result

# As in viz/palette.c, so that a robot has one colour everywhere.
PALETTE = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#332288", "#882255")
MOST_NUMBERED, MOST_NAMED, MOST_FRAMES = 12, 16, 200


def new_axes() -> Axes:
    return pyplot.subplots(layout="constrained")[1]


def as_label(name: str) -> str:
    return name.replace("$", r"\$")


def front(result: Result, robots: Sequence[str], ax: Axes | None) -> Axes:
    for name in robots:
        if name not in result.robots:
            raise InputError(f"there is no robot '{name}', only {', '.join(result.robots)}")
    losses = result.front[:, [result.robots.index(name) for name in robots]]
    ax = ax or new_axes()
    if len(robots) == 2:
        ax.scatter(*losses.T, s=36 if len(losses) < 100 else 6, color="0.2")
        for strategy, point in enumerate(losses.tolist() if len(losses) <= MOST_NUMBERED else []):
            ax.annotate(strategy, point, xytext=(5, 5), textcoords="offset points")
        ax.set(xlabel=f"loss of {as_label(robots[0])}", ylabel=f"loss of {as_label(robots[1])}")
        ax.margins(0.1)
        return ax
    columns = np.broadcast_to(np.arange(len(robots)), losses.shape)
    opacity = float(np.clip(20 / max(len(losses), 1), 0.03, 0.7))
    lines = np.stack([columns, losses], -1)
    ax.add_collection(LineCollection(lines, color="0.3", alpha=opacity, linewidth=1))
    for column, name in enumerate(robots):
        levels = np.unique(losses[:, column])
        ax.scatter(np.full(len(levels), column), levels, s=18, zorder=3,
                   color=PALETTE[result.robots.index(name) % len(PALETTE)])
    if len(robots) <= 2 * MOST_NAMED:
        ax.set_xticks(range(len(robots)), list(map(as_label, robots)), rotation=90 if len(robots) > 6 else 0)
    ax.set(xlabel="robot", ylabel="loss")
    return ax


def draw_workspace(ax: Axes, workspace: h5py.Group) -> None:
    x0, y0, x1, y1 = workspace.attrs["bounds"]
    ax.add_patch(Rectangle((x0, y0), x1 - x0, y1 - y0, fill=False, color="0.4"))
    if len(counts := workspace["corner_count"][:]):
        obstacles = np.split(workspace["corners"][:], counts.cumsum()[:-1])
        ax.add_collection(PolyCollection(obstacles, color="0.8"))


def body_of(robot: h5py.Group) -> tuple[Patch, float]:
    """The shape about the origin, and its reach. One that has no outline is a dot."""
    if "outline" in robot:
        return Polygon(corners := robot["outline"][:]), float(np.hypot(*corners.T).max())
    radius = float(robot.attrs.get("radius", 0.1))
    return Circle((0, 0), radius), radius


class Stage:
    """One strategy's routes, and its robots, which `show` moves."""

    def __init__(self, result: Result, strategy: int | None, step: float | None, ax: Axes | None) -> None:
        motions = enumerate(result.trajectories(strategy, step).values())
        self.motions = {index: motion for index, motion in motions if {"x", "y"} <= set(motion.columns)}
        if not self.motions:
            raise InputError("no robot has a place in the plane; result.picture() draws arms and schedules")
        self.times = next(iter(self.motions.values())).time
        self.ax = ax or new_axes()
        self.bodies = {}
        if "workspace" in result.file["scene"]:
            draw_workspace(self.ax, result.file["scene/workspace"])
        for index, motion in self.motions.items():
            colour, label = PALETTE[index % len(PALETTE)], as_label(result.robots[index])
            self.ax.plot(motion["x"], motion["y"], color=colour, linewidth=1, label=label)
            body, reach = body_of(result.file[f"robots/{index}"])
            body.set(color=colour, alpha=0.8, linewidth=0, zorder=3)
            self.bodies[index] = self.ax.add_artist(body)
            route = np.column_stack([motion["x"], motion["y"]])
            self.ax.update_datalim([route.min(0) - reach, route.max(0) + reach])
        self.ax.set(aspect="equal", xlabel="x (m)", ylabel="y (m)")
        self.ax.autoscale_view()
        if len(self.motions) <= MOST_NAMED:
            self.ax.legend(loc="upper left", bbox_to_anchor=(1, 1), frameon=False)

    def show(self, time: float) -> None:
        for index, motion in self.motions.items():
            x, y, heading = (np.interp(time, self.times, motion[column]) if column in motion.columns else 0
                             for column in ("x", "y", "heading"))
            self.bodies[index].set_transform(Affine2D().rotate(heading).translate(x, y) + self.ax.transData)
        self.ax.set_title(f"{time:.1f} s")


def animation(result: Result, strategy: int | None, step: float | None) -> FuncAnimation:
    stage = Stage(result, strategy, step, None)
    stride = 1 if step else -(-len(stage.times) // MOST_FRAMES)
    pyplot.close(stage.ax.figure)  # or a notebook would show a still beside it
    return FuncAnimation(stage.ax.figure, stage.show, [*stage.times[:-1:stride], stage.times[-1]],
                         interval=1000 * stride * (step or result.dt))

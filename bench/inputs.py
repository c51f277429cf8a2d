"""Reading ten times as much should take at most ten times the time and memory."""
import json
import math
import struct
import sys
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

from .measure import PROGRAM, Command, Figure, duration, medians

Words = list[str | Path]
DISC = {"shape": {"disc": 0.3}}


def save(path: Path, content: Any) -> Path:
    if not isinstance(content, (str, bytes)):
        content = json.dumps(content, indent=0)
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return path


def solving(scene: dict[str, Any], folder: Path) -> Words:
    return ["solve", save(folder / "scene.json", {"dt": 1, **scene}), "--threads", "1", "--json"]


def robots(count: int, folder: Path) -> Words:
    return solving({"robots": [{**DISC, "path": [[0, k], [10, k]]} for k in range(count)]}, folder)


def scheduled_robots(count: int, folder: Path) -> Words:
    return [*robots(count, folder), "--method", "start-times"]


def steps(count: int, folder: Path) -> Words:
    return solving({"robots": [{"duration": count}]}, folder)


def rows(count: int, folder: Path) -> Words:
    save(folder / "path.csv", "x,y\n" + "".join(f"{k / 100},{math.sin(k / 100):.6f}\n" for k in range(count)))
    return solving({"robots": [{**DISC, "path": {"file": "path.csv"}}]}, folder)


def conflicts(count: int, folder: Path) -> Words:
    listed = [{"robots": ["r0", "r1"], "zone": [[k, k + 1], [k, k + 1]]} for k in range(count)]
    scene = {"robots": [{"duration": count}] * 2, "conflicts": listed}
    return [*solving(scene, folder), "--method", "search"]


def edges(count: int, folder: Path) -> Words:
    roadmap = {"nodes": {f"n{k}": [k, k % 2] for k in range(count + 1)},
               "edges": [[f"n{k}", f"n{k + 1}"] for k in range(count)]}
    return solving({"roadmaps": {"m": roadmap},
                    "robots": [{**DISC, "roadmap": "m", "start": "n0", "goal": f"n{count}"}]}, folder)


def graphml_edges(count: int, folder: Path) -> Words:
    nodes = "".join(f'<node id="n{k}"/>\n' for k in range(count + 1))
    links = "".join(f'<edge source="n{k}" target="n{k + 1}"/>\n' for k in range(count))
    graph = save(folder / "graph.xml", f"<graphml><graph>{nodes}{links}</graph></graphml>")
    return ["import", "graphml", graph, "--journeys", "n0:n1"]


def triangles(count: int, folder: Path) -> Words:
    side = math.isqrt(count // 2)

    def point(i: int, j: int) -> tuple[float, float, float]:
        return i / side, j / side, math.sin(9 * i / side) * math.cos(7 * j / side) / 5

    facets = [struct.pack("<12fH", 0, 0, 0, *point(i, j), *point(i + a, j + 1 - a), *point(i + 1, j + 1), 0)
              for i in range(side) for j in range(side) for a in (0, 1)]
    save(folder / "sheet.stl", struct.pack("<80sI", b"", len(facets)) + b"".join(facets))
    sheet = {"shape": {"mesh": "sheet.stl"}, "path": [[0, 0, 0]]}
    return solving({"dimensions": 3, "robots": [sheet]}, folder)


KINDS: list[tuple[str, int, Callable[[int, Path], Words]]] = [
    ("robots that never meet", 1000, robots), ("robots, scheduled and verified", 1000, scheduled_robots),
    ("steps", 100_000, steps), ("rows of a path file", 50_000, rows),
    ("listed conflicts", 10_000, conflicts), ("edges of a roadmap", 10_000, edges),
    ("edges of a GraphML import", 10_000, graphml_edges), ("triangles", 50_000, triangles)]


def figures(scratch: Path) -> Iterator[Figure]:
    for what, count, make in KINDS:
        commands = []
        for size in (count, 10 * count):
            (folder := scratch / f"{make.__name__}-{size}").mkdir()
            commands.append(Command([PROGRAM, *make(size, folder)]))
        small, large = medians(commands, 5, scratch)
        for command in commands:
            if "--json" in command.words and command.answer()["status"] != "optimal":
                sys.exit(f"no answer for {what}")
        less, more = (command.time_and_peak(scratch)[1] for command in commands)
        yield Figure("Time; peak memory", f"{10 * count:,} {what} against {count:,}",
                     f"{large / small:.1f}× ({duration(large)}); {more / less:.1f}× ({more / 2**20:.0f} MiB)",
                     "10×")

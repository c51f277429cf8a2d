"""Measures speed and memory against plain solvers, checks every answer, and prints a table for each suite."""
import argparse
import re
import sys
import tempfile
from pathlib import Path

from . import arms, boxes, cluster, free, inputs, notebooks, orders, roadmaps, routes, schedules, sweep
from .measure import ROOT, SHARED, Figure

SUITES = {"sweep": sweep.figures, "roadmaps": roadmaps.figures, "orders": orders.figures,
          "schedules": schedules.figures, "arms": arms.figures, "routes": routes.figures,
          "boxes": boxes.figures, "free": free.figures, "notebooks": notebooks.figures,
          "cluster": cluster.figures, "inputs": inputs.figures}
PAGE = ROOT / "docs" / "benchmarks.md"


def as_table(figures: list[Figure]) -> str:
    first_seen = list(dict.fromkeys(figure.measure for figure in figures))
    lines = ["| Measure | Scene | Figure | Target |", "|---|---|---|---|"]
    for figure in sorted(figures, key=lambda figure: first_seen.index(figure.measure)):
        lines.append("| " + " | ".join(figure) + " |")
    return "\n".join(lines) + "\n"


def write_into_page(suite: str, table: str) -> None:
    marked = re.compile(rf"(<!-- {suite} -->\n).*?(<!-- /{suite} -->)", re.DOTALL)
    page, found = marked.subn(lambda match: match[1] + table + match[2], PAGE.read_text())
    if found != 1:
        sys.exit(f"{PAGE} has no place marked for the {suite} table")
    PAGE.write_text(page)


def main() -> None:
    parser = argparse.ArgumentParser(prog="scripts/bench", description=__doc__)
    parser.add_argument("suites", nargs="*", metavar="SUITE", help=f"of {', '.join(SUITES)}; default: all")
    parser.add_argument("--write", action="store_true", help="put the tables into docs/benchmarks.md")
    given = parser.parse_args()
    if not set(given.suites) <= set(SUITES):
        parser.error(f"the suites are {', '.join(SUITES)}")
    if not SHARED.is_dir():
        print("Skipped: the benchmark scenes and the plain solvers are in ../shared, which is not here.")
        return
    for suite in given.suites or SUITES:
        with tempfile.TemporaryDirectory() as scratch:
            table = as_table(list(SUITES[suite](Path(scratch))))
        print(f"\n{suite}\n\n{table}", flush=True)
        if given.write:
            write_into_page(suite, table)


main()

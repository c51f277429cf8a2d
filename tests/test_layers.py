"""Includes follow the table in docs/architecture.md, and never go round in a circle."""
import graphlib
import re

from program import ROOT

TABLE = re.findall(r"(?m)^\| `(\w+)/` \|.*\| (.*) \|$", (ROOT / "docs" / "architecture.md").read_text())
ALLOWED = {folder: set(uses.split(", ")) & {name for name, _ in TABLE} for folder, uses in TABLE}
INCLUDES = {f"{path.parent.name}/{path.name}": re.findall(r'#include "(\w+/[\w.]+)"', path.read_text())
            for folder in ALLOWED for path in (ROOT / folder).glob("*.[ch]*")}


def test_each_folder_uses_only_what_it_may():
    assert len(INCLUDES) > 500
    assert [(name, other) for name, others in INCLUDES.items() for other in others
            if other.split("/")[0] not in ALLOWED[name.split("/")[0]] | {name.split("/")[0]}] == []


def test_neither_folders_nor_headers_form_a_circle():
    for graph in (ALLOWED, INCLUDES):
        assert graph
        graphlib.TopologicalSorter(graph).prepare()  # raises on a circle

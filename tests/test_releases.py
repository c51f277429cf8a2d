"""What every release must keep. The files of format version 1, one from each method, are never rewritten."""
import json
import shutil

import numpy as np
import pytest

import paretoplan
from interface import interface
from program import EITHER, ROOT

FOLDER = ROOT / "tests" / "fixtures" / "v1"
EXPECTED = json.loads((FOLDER / "expected.json").read_text())


def numbers(rows):
    return [{key: value if key == "robot" else pytest.approx(float(value)) for key, value in row.items()
             if value and key != "time"} for row in rows]


@pytest.mark.parametrize("name", EXPECTED)
def test_a_released_file_opens_whole(cli, name):
    expected = EXPECTED[name]
    shutil.copy(FOLDER / f"{name}.h5", cli.folder / "run.h5")
    summary = cli.json("info", "run.h5")["result"]
    assert (summary["status"], summary["method"]) == (expected["status"], expected["method"])
    assert [[float(row[robot]) for robot in expected["robots"]]
            for row in cli.export("--format", "front")] == expected["losses"]
    with paretoplan.load(cli.folder / "run.h5") as result:
        assert result.front.tolist() == expected["losses"] and list(result.robots) == expected["robots"]
    cli.run("plot", "run.h5", "--view", "diagram" if name != "free-space" else "field", "-o", "view.svg")
    if expected["losses"]:
        rows = [row for row in cli.export("--step", 2, "--strategy", 0) if row["time"] == "2"]
        assert cli.verify() and numbers(rows) == numbers(expected["at 2 s"])
    if "state" in expected:
        answer = cli.json("query", "run.h5", "--state", expected["state"], code=EITHER)
        found = answer.get("losses", answer.get("cost_to_go"))
        assert np.array(found) == pytest.approx(np.array(expected["from there"]))


def test_every_method_has_one(cli):
    methods = cli.refuse("solve", "x", "--method", "?").split("auto, ")[1].replace(" or ", ", ").split(", ")
    assert set(methods) == {expected["method"] for expected in EXPECTED.values()}


def test_all_that_was_released_is_still_offered(cli):
    released, offered = json.loads((FOLDER.parent / "interface.json").read_text()), interface(cli)
    assert [item for part, items in released.items() for item in items if item not in offered[part]] == []

"""The JSON Schema says what the reader does."""
import json
import re

import jsonschema
import pytest
import yaml

from program import ROOT, shared
from scenes import crossing, disc

SCHEMA = json.loads((ROOT / "share" / "scene.schema.json").read_text())
VALIDATOR = jsonschema.Draft202012Validator(SCHEMA)


def key_sets(part):
    if isinstance(part, dict) and "properties" in part:
        yield frozenset(part["properties"])
    for child in part.values() if isinstance(part, dict) else part if isinstance(part, list) else ():
        yield from key_sets(child)


def test_the_schema_has_the_readers_keys():
    VALIDATOR.check_schema(SCHEMA)
    source = "".join(path.read_text() for path in (ROOT / "io").glob("scene_*.c"))
    lists = re.findall(r"keys\[\] = \{([^}]*)NULL\}", source)
    assert {frozenset(re.findall('"(.*?)"', keys)) for keys in lists} == set(key_sets(SCHEMA))


def test_the_examples_are_valid():
    scenes = [yaml.safe_load(path.read_text()) for path in (ROOT / "examples").rglob("*.yaml")]
    assert {VALIDATOR.is_valid(scene) for scene in scenes if "robots" in scene} == {True}


def test_reference_scenes_that_the_reader_takes_are_valid(cli):
    paths = [path for path in shared("cases/scenes").glob("*.yaml") if path.stat().st_size < 5000]
    taken = [path for path in paths if cli.run("info", path, code=(0, 2)).returncode == 0]
    assert taken
    for path in taken:
        VALIDATOR.validate(yaml.safe_load(path.read_text()))


@pytest.mark.parametrize("scene", [
    {}, crossing(dt=0), crossing(goal_wait="never"), crossing(clearence=1),
    {"robots": [disc("a", [[0, 0]], -1)]}, {"robots": [disc("a", [[0, 0]], cycles=0)]},
    {"robots": [disc("a", [[0, 0], {"arc": {"center": [1, 1]}}])]}])
def test_both_refuse_a_mistake(cli, scene):
    assert cli.refuse("info", cli.write("s.json", scene)) and not VALIDATOR.is_valid(scene)


def test_a_scene_may_name_its_schema(cli):
    scene = {"$schema": "scene.schema.json", **crossing()}
    assert VALIDATOR.is_valid(scene) and cli.solve(scene)["status"] == "optimal"

"""paretoplan info."""
import pytest

from program import ROOT
from rooms import door
from scenes import crossing, job, on_roadmap


def test_a_scene_is_described_as_it_would_be_solved(cli):
    scene = on_roadmap(["AB", "BC"], "AC")
    scene["robots"] += [{"name": "free of shape", "shape": "none", "path": [[0, 0], [3, 4]]}, job("weld", 3)]
    scene.pop("dt", None)
    answer, info = cli.solve(scene), cli.json("info", "scene.yaml")
    assert (info["kind"], info["dt"], info["roadmaps"]) == ("scene", answer["dt"], 1) and "result" not in info
    assert [robot["positions"] for robot in info["robots"]] == answer["positions"]
    assert [(robot["task"], robot["duration"]) for robot in info["robots"]] == [
        ("roadmap", None), ("path", 5), ("duration", 3)]


def test_arms_come_with_their_files_and_notes(cli):
    scene = ROOT / "examples" / "workcell" / "workcell.yaml"
    info, text = cli.json("info", scene), cli.run("info", scene).stdout
    assert info["dimensions"] == 3 and max(robot["joints"] for robot in info["robots"]) == 6
    assert "workcell/urdf/heron.urdf\n" in text and "note: each part of a mesh" in text


@pytest.mark.parametrize("scene, options", [(crossing(), ("--dt", 0.5)), (door(), ("--grid", 0.5))])
@pytest.mark.parametrize("field", [True, False])
def test_a_result_is_described_with_its_scene(cli, scene, options, field):
    answer = cli.store(scene, *options, *["--no-field"] * (not field))
    info = cli.json("info", "run.h5")
    assert (info["kind"], info["dt"], info["result"]["field"]) == ("result", answer["dt"], field)
    assert all(info["result"][key] == answer[key] for key in ("status", "method", "front_size", "states"))
    assert info["result"]["program_version"] in cli.run("--version").stdout
    assert cli.run("info", "run.h5").stdout.startswith(f"result: {answer['status']}, ")


def test_bad_files_get_their_readers_messages(cli):
    assert cli.refuse("info", cli.write("s.yaml", "robots: 3")).startswith("s.yaml:1: ")
    assert "not a whole" in cli.refuse("info", cli.write("cut.h5", b"\x89HDF\r\n"))
    assert "missing.yaml" in cli.refuse("info", "missing.yaml")

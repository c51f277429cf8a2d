"""Text for other programs."""
import io
import json
import re

import numpy as np
import pytest

from brute_force import Robot
from program import NEGATIVE, SEARCH, SWEEP
from scenes import CROSSING_FRONT, crossing, disc, head_on, job, rule, star


def test_trajectories_run_until_all_have_arrived(cli):
    cli.store(crossing())
    rows = cli.export("--format", "csv", "--strategy", 1)
    assert list(rows[0]) == ["time", "robot", "x", "y", "heading"]
    assert [(float(row["time"]), row["robot"]) for row in rows] == [
        (step / 2, name) for step in range(16) for name in ("east", "north")]
    assert [float(row["y"]) for row in rows[1::2]] == [min(step / 2 - 3, 3) for step in range(16)]
    assert [float(row["x"]) for row in (rows[0], rows[-4], rows[-2])] == [-3, 2.5, 3]


def test_a_step_that_does_not_divide_the_plan_still_reaches_the_goal(cli):
    cli.store({"dt": 0.5, "robots": [disc("a", [[0, 0, 0], [1, 0, 0.5]])]})
    rows = cli.export("--step", 0.3)
    assert [row["time"] for row in rows] == ["0", "0.3", "0.6", "0.9", "1.2"]
    assert [float(row["heading"]) for row in rows] == pytest.approx([0, 0.15, 0.3, 0.45, 0.5])


def test_solids_have_quaternions_and_jobs_have_own_times(cli):
    ball = {"shape": {"sphere": 1}, "path": [[1, 2, 3], [1, 2, 4]]}
    cli.store({"dt": 1, "dimensions": 3, "robots": [ball, job("press", 1)]})
    assert cli.run("export", "run.h5").stdout.splitlines() == [
        "time,robot,x,y,z,qx,qy,qz,qw,own_time",
        "0,r0,1,2,3,0,0,0,1,0", "0,press,,,,,,,,0", "1,r0,1,2,4,0,0,0,1,1", "1,press,,,,,,,,1"]


def test_a_roadmap_without_coordinates_gives_positions(cli):
    lanes = {"nodes": ["A", "B", "C"], "edges": [["A", "B"], {"from": "B", "to": "C", "length": 1.5}]}
    cli.store({"dt": 0.5, "roadmaps": {"m": lanes},
               "robots": [{"roadmap": "m", "start": "A", "goal": "C"}, job("press", 1)]})
    rows = cli.export("--step", 0.25)
    assert [row["position"] for row in rows[::2]] == list("00331144552")
    assert {row["position"] for row in rows[1::2]} == {""}


def test_the_front_as_csv(cli):
    cli.store(crossing())
    assert cli.run("export", "run.h5", "--format", "front", "-o", "front.csv").stdout == ""
    assert cli.files()["front.csv"] == b"strategy,east,north\n0,6,7.5\n1,7.5,6\n"
    assert cli.export("--format", "front", "-o", "-") == cli.export("--format", "front")


def test_moocore_text_round_trips_every_digit(cli):
    losses = cli.store(crossing(), "--dt", 1 / 7)["losses"]
    comment, *lines = cli.run("export", "run.h5", "--format", "moocore").stdout.splitlines()
    assert comment.startswith("#")
    assert [[float(word) for word in line.split()] for line in lines] == losses


@pytest.mark.parametrize("name", ['a,b', 'say "when"', "two\nlines", "back\\slash", "Zoë 🤖", "100%s", "007"])
def test_awkward_names_survive(cli, name):
    assert cli.store(crossing([name, "plain"]))["robots"] == [name, "plain"]
    assert cli.export()[0]["robot"] == name
    assert list(cli.export("--format", "front")[0]) == ["strategy", name, "plain"]
    assert cli.export("--format", "commands")[0]["robot"] == name
    assert json.loads(cli.run("export", "run.h5", "--format", "precedence").stdout)["robots"][0] == name
    text = cli.run("export", "run.h5", "--format", "moocore").stdout
    assert np.loadtxt(io.StringIO(text)).tolist() == CROSSING_FRONT


def test_a_name_cannot_become_a_spreadsheet_formula(cli):
    cli.store(crossing(["=1+1", "plain"]))
    assert cli.export()[0]["robot"] == cli.export("--format", "commands")[0]["robot"] == "'=1+1"


@pytest.mark.parametrize("name, label", [('a"]; x -> y; //', r'a\"]; x -> y; //'), ("end\\", r"end\\"),
                                         ("\\N", r"\\N"), ("R&lt;D", "R&amp;lt;D"), ("Zoë 🤖", "Zoë 🤖"),
                                         ("two\nlines", "two lines"), ("100%s", "100%s")])
def test_a_name_stays_text_in_a_graph(cli, name, label):
    cli.store(crossing([name, "plain"]))
    text = cli.run("export", "run.h5", "--format", "dot").stdout
    string = r'"((?:[^"\\]|\\.)*)"'
    assert {label + r"\nstart", label + r"\ngoal"} <= set(re.findall(string, text))
    cli.store(crossing())
    plain = cli.run("export", "run.h5", "--format", "dot").stdout
    assert re.sub(string, "", text) == re.sub(string, "", plain)


@pytest.mark.parametrize("scene", [
    pytest.param(star(4, 0.5), id="star"),
    pytest.param({**crossing(), "dt": 0.1, "sequence": [rule("north", 5, "east", 1)]}, id="sequence"),
    pytest.param({"dt": 1, "robots": [disc("post", [[0, 3]]), disc("cart", [[0, 0], [2, 0]])]}, id="parked")])
@pytest.mark.parametrize("method", [SWEEP, SEARCH], ids=["sweep", "search"])
def test_commands_replay_to_the_trajectories(cli, scene, method):
    last = cli.store(scene, *method)["front_size"] - 1
    commands, rows = (cli.export("--format", kind, "--strategy", last) for kind in ("commands", "csv"))
    assert [float(row["time"]) for row in commands] == sorted(float(row["time"]) for row in commands)
    for spec in scene["robots"]:
        robot, position, going = Robot(spec, scene["dt"], 2), 0, None
        own = {row["time"]: row for row in commands if row["robot"] == robot.name}
        for row in (row for row in rows if row["robot"] == robot.name):
            if command := own.pop(row["time"], None):
                assert int(command["position"]) == position and command["command"] != going
                going = command["command"]
            point = robot.centres(robot.own_time)[position]
            assert [float(row["x"]), float(row["y"])] == pytest.approx(point)
            position += {"GO": 1, "STOP": 0}[going]
        assert (own, position, going) == ({}, robot.goal, "STOP")


def test_an_empty_front_has_a_header_and_no_trajectories(cli):
    cli.store(head_on(), code=NEGATIVE)
    assert cli.run("export", "run.h5", "--format", "front").stdout == "strategy,east,west\n"
    assert "no strategy" in cli.refuse("export", "run.h5")


@pytest.mark.parametrize("words, remedy", [(["--format", "xml"], "precedence or dot"),
                                           (["--step", "0"], "above 0"),
                                           (["--step", "1e-9"], "larger --step")])
def test_a_refused_export_spares_an_earlier_one(cli, words, remedy):
    cli.store(crossing())
    cli.write("plan.csv", "earlier")
    before = cli.files()
    assert remedy in cli.refuse("export", "run.h5", "-o", "plan.csv", *words)
    assert cli.files() == before

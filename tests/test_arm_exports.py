"""Arms in exports and in result files."""
import json
import math

import numpy as np
import pytest
import xarray
import yaml

from arms import planar_arm
from motions import arm_scene, columns, dynamics, lever
from program import START_TIMES, TIME_SCALING
from scenes import crossing, job


def cell(cli, *others):
    """Two arms whose ways cross, each for 2 s. The second has to wait."""
    return {"dt": 0.25, "robots": [
        {"name": "one", "urdf": cli.write("one.urdf", lever()), "trajectory": [[0, -1], [2, 1]]},
        {"name": "two", "urdf": cli.write("two.urdf", planar_arm([0.5, 0.5])), "base": {"xyz": [1.6, 0, 0]},
         "trajectory": [[0, 2.1, 0], [2, 3.1, 1]]}, *others],
        "sequence": [{"first": {"robot": "one", "at": 2}, "then": {"robot": "two", "at": 0}}]}


DRONE = {"name": "drone", "shape": {"sphere": 0.1}, "path": [[0, 0, 2], [0, 0, 3]]}


def moveit(cli, *words):
    return yaml.safe_load(cli.run("export", "run.h5", "--format", "moveit", *words).stdout)


def test_csv_has_a_column_for_each_joint(cli):
    cli.store(cell(cli), *START_TIMES)
    lines = cli.run("export", "run.h5", "--step", 1).stdout.splitlines()
    assert lines[:5] == ["time,robot,pivot,j1,j2", "0,one,-1,,", "0,two,,2.1,0", "1,one,0,,", "1,two,,2.1,0"]
    assert lines[-1] == "4,two,,3.1,1"
    assert cli.run("export", "run.h5", "--step", 2, "--robot", "one").stdout.splitlines() == [
        "time,robot,pivot", "0,one,-1", "2,one,1", "4,one,1"]


def test_beside_a_rigid_robot_an_arm_has_its_tips_pose(cli):
    cli.store(cell(cli, DRONE, job("press", 1)), *START_TIMES)
    _, two, drone, press = cli.export()[:4]
    assert ",".join(two) == "time,robot,x,y,z,qx,qy,qz,qw,pivot,j1,j2,own_time"
    assert columns([two], "x", "y")[0] == pytest.approx([1.6 + math.cos(2.1) / 2, math.sin(2.1) / 2])
    assert (drone["z"], drone["j1"], press["x"], press["j1"]) == ("2", "", "", "")
    assert ",".join(cli.export("--robot", "drone")[0]) == "time,robot,x,y,z,qx,qy,qz,qw"


@pytest.mark.parametrize("name, heading", [
    ("x", "joint x"), ("a,b: #c", "a,b: #c"), ("=sum", "'=sum"), ("007", "007")])
def test_awkward_joint_names_survive(cli, name, heading):
    scene = arm_scene(cli, lever().replace("pivot", name), path=[[0.5], [1]])
    cli.store({**scene, "robots": [*scene["robots"], DRONE]})
    assert cli.export()[0][heading] == "0.5"
    assert cli.export("--format", "dynamics")[0]["joint"] == heading.removeprefix("joint ")
    assert moveit(cli)["joint_names"] == [name]


def test_moveit_holds_the_wait_and_ends_at_rest_on_arrival(cli):
    cli.store(cell(cli), *START_TIMES)
    message = moveit(cli, "--robot", "two", "--step", 1.5)
    assert message["joint_names"] == ["j1", "j2"]
    assert [point["time_from_start"] for point in message["points"]] == [
        {"sec": 0, "nanosec": 0}, {"sec": 1, "nanosec": 500000000}, {"sec": 3, "nanosec": 0},
        {"sec": 4, "nanosec": 0}]
    assert [point["positions"] for point in message["points"]] == [[2.1, 0], [2.1, 0], [2.6, 0.5], [3.1, 1]]
    assert [point["velocities"] for point in message["points"]] == [[0, 0], [0, 0], [0.5, 0.5], [0, 0]]


def test_moveit_numbers_are_reals_to_any_yaml_reader(cli):
    cli.store(arm_scene(cli, lever(), trajectory=[[0, 1e-7], [1, 2]]))
    first = moveit(cli)["points"][0]
    assert first["positions"] == [1e-7] and isinstance(first["accelerations"][0], float)


@pytest.mark.parametrize("name, form", [("out.yaml", "moveit"), ("out.csv", "csv")])
def test_an_export_is_a_trajectory_for_another_scene(cli, name, form):
    scene = arm_scene(cli, lever(effort=4), path=[[0], [1]], timing="optimal")
    seconds = cli.store(scene, *START_TIMES)["value"]
    cli.run("export", "run.h5", "--format", form, "--step", 0.01, "-o", name)
    assert cli.solve(arm_scene(cli, lever(), trajectory={"file": name}), *START_TIMES)["value"] == \
        pytest.approx(seconds, abs=0.01)


def test_dynamics_follow_the_time_scale(cli):
    cli.store(arm_scene(cli, lever(), trajectory=[[0, 0], [1, 0.5], [2, 2]], time_scale=[0.5, 1]),
              *TIME_SCALING)
    assert np.column_stack(dynamics(cli, 0.5)) == pytest.approx(
        np.array([[0, 0, 0, 4, 4], [0.5, 0.5, 2, 4, 4], [1, 2, 0, 0, 0]]))


def test_commands_and_precedences_give_joint_values(cli):
    cli.store(cell(cli))
    assert cli.run("export", "run.h5", "--format", "commands").stdout.splitlines() == [
        "time,robot,command,position,pivot,j1,j2", "0,one,GO,0,-1,,", "0,two,STOP,0,,2.1,0",
        "2,one,STOP,8,1,,", "2,two,GO,0,,2.1,0", "4,two,STOP,8,,3.1,1"]
    rule = json.loads(cli.run("export", "run.h5", "--format", "precedence").stdout)["precedences"][0]
    assert rule["waits"]["joints"] == {"j1": 2.1, "j2": 0} and rule["until"]["joints"] == {"pivot": 1}
    assert rule["waits"]["point"][1] == pytest.approx(math.sin(2.1) / 2)


def test_exports_that_make_no_sense_are_refused(cli):
    def refusal(*words):
        return cli.refuse("export", "run.h5", *words)

    cli.store(cell(cli, DRONE))
    assert "choose one, as with --robot" in refusal("--format", "moveit")
    assert "did you mean 'two'?" in refusal("--robot", "tow")
    assert "'drone' is none" in refusal("--format", "dynamics", "--robot", "drone")
    assert "--robot is for csv, moveit and dynamics" in refusal("--format", "front", "--robot", "one")
    cli.store(crossing())
    assert "the scene has none" in refusal("--format", "moveit")


def test_the_result_file_holds_joints_and_links(cli):
    cli.store(cell(cli, {**DRONE, "time_scale": [0.5, 2]}))
    with xarray.open_dataset(cli.folder / "run.h5", group="robots/1", engine="h5netcdf") as arm:
        assert arm.joints.dims == ("position", "joint") and list(arm.joints.attrs["joints"]) == ["j1", "j2"]
        assert arm.joints.values == pytest.approx(np.linspace([2.1, 0], [3.1, 1], 9))
        assert arm.link_pose.dims == ("position", "link", "coordinate")
        assert list(arm.link_pose.attrs["links"]) == ["base", "link1", "link2"]
        assert arm.pose.attrs["link"] == "link2"
        assert arm.pose.values == pytest.approx(arm.link_pose.values[:, 2])
    with cli.open() as run:
        assert [list(run[f"robots/{i}"].attrs["time_scale"]) for i in (0, 2)] == [[1, 1], [0.5, 2]]
        assert "joints" not in run["robots/2"]

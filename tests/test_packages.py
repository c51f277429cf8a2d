"""Where a URDF file's meshes are found. Each candidate is a cube of another size, so the gap tells which."""
import shutil

import pytest

from arms import collision, joint, link, robot
from meshes import box, obj
from program import ANSWER, NEGATIVE, shared

NO_ROS = {"ROS_PACKAGE_PATH": None, "AMENT_PREFIX_PATH": None}
ADDRESS = "package://tools/meshes/a.obj"


def put_cube(cli, name, side=1):
    cli.write(name, obj(box([side] * 3)))


def arm(cli, name, address, at=0, **mesh):
    cli.write(name, robot(link("base"), link("tool", collision("mesh", filename=address, **mesh)),
                          joint("j", "continuous", "base", "tool", velocity=1)))
    return {"name": f"at{at}", "urdf": f"../{name}", "base": {"xyz": [at, 0, 0]}, "path": [[0]]}


def cell(cli, *arms, **keys):
    """A scene in a folder of its own, with a ball that ends 10 m from the origin."""
    ball = {"name": "ball", "shape": {"sphere": 1}, "path": [[11, 0, 0]]}
    return cli.write("cell/scene.yaml", {"dt": 1, "tolerance": 1e-6, "robots": [*arms, ball], **keys})


def side_found(cli, scene, *words, **env):
    cli.run("solve", scene, "-o", "run.h5", *words, env={**NO_ROS, **env})
    return round(2 * (10 - cli.verify()["min_clearance"]), 4)


@pytest.mark.parametrize("address, urdf, mesh", [
    ("../meshes/a.obj", "tools/urdf/arm.urdf", "tools/meshes/a.obj"),
    ("{}/my meshes/a.obj", "urdf/arm.urdf", "my meshes/a.obj"),
    ("file://{}/my%20meshes/a.obj", "urdf/arm.urdf", "my meshes/a.obj"),
    (ADDRESS, "tools/robots/urdf/arm.urdf", "tools/meshes/a.obj"),
    (ADDRESS, "src/arms/urdf/arm.urdf", "src/tools/meshes/a.obj"),
    ("model://tools/a.obj", "tools/arm.urdf", "tools/a.obj"),
    ("package://meshes/a.obj", "panda/arm.urdf", "panda/meshes/a.obj"),
])
def test_found_from_the_urdf_alone(cli, address, urdf, mesh):
    put_cube(cli, mesh)
    assert side_found(cli, cell(cli, arm(cli, urdf, address.format(cli.folder)))) == 1


def test_a_manifest_names_its_folder(cli):
    put_cube(cli, "tools-main/meshes/a.obj")
    cli.write("tools-main/package.xml", "<package><!-- <name>old</name> --><name> tools </name></package>")
    assert side_found(cli, cell(cli, arm(cli, "tools-main/urdf/arm.urdf", ADDRESS))) == 1


def test_a_linked_urdf_has_the_parents_of_its_target(cli):
    put_cube(cli, "src/tools/meshes/a.obj")
    linked = {**arm(cli, "src/tools/arm.urdf", ADDRESS), "urdf": "../link.urdf"}
    (cli.folder / "link.urdf").symlink_to("src/tools/arm.urdf")
    assert side_found(cli, cell(cli, linked)) == 1


def test_the_order_of_the_search(cli):
    folders = ["mapped", "flag/tools", "own/tools", "ros/a/b/tools", "ament/share/tools"]
    for side, folder in enumerate(folders, 1):
        put_cube(cli, f"{folder}/meshes/a.obj", side)
    put_cube(cli, "ros/a/a/tools/meshes/a.obj", 9)
    cli.write("ros/a/a/CATKIN_IGNORE", "")
    env = {"ROS_PACKAGE_PATH": "absent::ros/", "AMENT_PREFIX_PATH": f"absent:{cli.folder}/ament"}
    flag = ("--package-path", "absent:flag/tools/")
    one = arm(cli, "own/arm.urdf", ADDRESS)
    assert side_found(cli, cell(cli, one, packages={"tools": "../mapped"}), *flag, **env) == 1
    scene = cell(cli, one)
    assert side_found(cli, scene, *flag, **env) == 2
    for side, folder in enumerate(["own/tools", "ros", "ament"], 3):
        assert side_found(cli, scene, **env) == side
        shutil.rmtree(cli.folder / folder)
    message = cli.refuse("solve", scene, env=env)
    assert message.startswith("cell/../own/arm.urdf:3: ")
    assert all(said in message for said in (ADDRESS, "no package 'tools'", "--package-path"))


def test_a_package_that_lacks_the_mesh_is_named(cli):
    message = cli.refuse("solve", cell(cli, arm(cli, "tools/arm.urdf", ADDRESS)), env=NO_ROS)
    assert ADDRESS in message and f"at {cli.folder.resolve()}/tools/meshes/a.obj" in message


@pytest.mark.parametrize("address", ["package://meshes/a.obj", "meshes/a.obj"])
def test_a_result_keeps_apart_two_meshes_of_one_address_and_needs_neither_file(cli, address):
    put_cube(cli, "far/meshes/a.obj", 1)
    put_cube(cli, "near/meshes/a.obj", 3)
    scene = cell(cli, arm(cli, "far/arm.urdf", address, at=-20), arm(cli, "near/arm.urdf", address))
    assert side_found(cli, scene) == 3
    for folder in ("far", "near", "cell"):
        shutil.rmtree(cli.folder / folder)
    assert cli.verify()["min_clearance"] == pytest.approx(8.5)


def test_a_link_in_millimetres_gets_a_note(cli):
    cli.write("tools/a.obj", obj(box([1, 300, 1])))
    for scale, noted in ((None, True), ([0.001] * 3, False)):
        done = cli.run("solve", cell(cli, arm(cli, "tools/arm.urdf", "a.obj", scale=scale)))
        assert ("millimetres" in done.stdout + done.stderr) == noted


@pytest.mark.parametrize("urdf, joints", [
    ("bullet3/franka_panda/panda.urdf", 8), ("bullet3/kuka_iiwa/model.urdf", 7),
    ("example-robot-data/robots/panda_description/urdf/panda.urdf", 8),
    ("example-robot-data/robots/ur_description/urdf/ur5_robot.urdf", 6),
])
def test_published_arms_have_solid_bases(cli, urdf, joints):
    pose = [0, 0, 0, -1, 0, 1, 0, 0][:joints]
    published = {"name": "arm", "urdf": str(shared(f"data/{urdf}")), "path": [pose]}
    for x, code in ((0, NEGATIVE), (-0.3, ANSWER)):
        ball = {"name": "ball", "shape": {"sphere": 0.001}, "path": [[x, 0, 0.01]]}
        cli.solve({"dt": 1, "robots": [published, ball]}, env=NO_ROS, code=code)

"""URDF files, and the keys of an arm."""
import math

import pytest

import arms
from arms import collision, joint, link, robot, tag
from program import START_TIMES, shared

ARM = arms.planar_arm()  # line 2 base, 3 link1, 4 j1, 5 link2, 6 j2
QUARTER = math.pi / 2


def scene(cli, urdf, *others, **keys):
    arm = {"name": "a", "urdf": cli.write("arm.urdf", urdf), "path": [[0, 0]], **keys}
    return {"robots": [arm, *others]}


def duration(cli, urdf, **keys):
    return cli.solve(scene(cli, urdf, **keys), *START_TIMES)["value"]


def refusal(cli, urdf, **keys):
    return cli.refuse("solve", cli.write("scene.yaml", scene(cli, urdf, **keys)))


def distance(cli, urdf, point, **keys):
    """From the resting arm to a point, measured with a small ball there."""
    cli.store({**scene(cli, urdf, {"shape": {"sphere": 0.01}, "path": [point]}, **keys), "tolerance": 1e-5})
    return pytest.approx(cli.verify()["min_clearance"] + 0.01, abs=1e-3)


def ball(name):
    return link(name, collision("sphere", radius=0.1))


def slide(name, parent, child, **options):
    return joint(name, "prismatic", parent, child, **options)


@pytest.mark.parametrize("kind, sizes, gap", [
    ("box", {"size": [0.2, 0.4, 0.6]}, 1.7),
    ("sphere", {"radius": 0.25}, 1.75),
    ("cylinder", {"radius": 0.1, "length": 1}, 1.5),
    ("capsule", {"radius": 0.1, "length": 1}, 1.4),
    ("mesh", {"filename": "corner.obj", "scale": [1, 1, 0.5]}, 1.5),
])
def test_shapes_and_their_origins(cli, kind, sizes, gap):
    cli.write("corner.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\nf 1 3 2\nf 1 2 4\nf 2 3 4\nf 3 1 4\n")
    # Roll takes z to -y, and yaw takes that to x.
    shapes = collision("sphere", radius=0.1), collision(kind, [1, 0, 0], [QUARTER, 0, QUARTER], **sizes)
    assert distance(cli, robot(link("base", *shapes)), [3, 0, 0], path=[[]]) == gap


def test_the_base_and_the_joints_place_the_links(cli):
    base = {"xyz": [1, 2, 3], "rpy": [0, 0, QUARTER]}
    assert distance(cli, ARM, [3, 3, 3], base=base, path=[[0, -QUARTER]]) == 1
    assert distance(cli, ARM, [3, 3, 3], base=base, path=[[-90, 0]], joints=["j2", "j1"],
                    angles="degrees") == 1


@pytest.mark.parametrize("axis, point", [(None, [3, 0, 0]), ([0, 30, 40], [0, 1.8, 2.4])])
def test_an_axis_is_x_by_default_and_of_any_length(cli, axis, point):
    urdf = robot(ball("tool"), slide("s", "base", "tool", axis=axis), link("base"))
    assert distance(cli, urdf, point, path=[[2]], angles="degrees") == 0.9


def test_chains_of_mimics_and_joints_left_out(cli):
    urdf = robot(link("base"), link("one"), link("two"), ball("three"),
                 slide("c", "base", "one", mimic=("b", -0.5, 3)),
                 slide("a", "one", "two", lower=0.25, upper=2),
                 slide("b", "two", "three", mimic=("a", 4, 1)))
    for a, keys in [(1.5, {"path": [[1.5]]}), (0.25, {"path": [[]], "joints": []})]:
        b = 4 * a + 1
        assert distance(cli, urdf, [10, 0, 0], **keys) == 9.9 - (a + b + 3 - b / 2)


@pytest.mark.parametrize("old, new", [
    ("<robot", '\n <!-- a -- b --->\n<?xml version="1.0" encoding="ISO-8859-5"?><!DOCTYPE robot>\n<robot'),
    ("<robot", '<robot xmlns:xacro="http://www.ros.org/wiki/xacro"'),
    ("</robot>", '<transmission><joint name="j1"/></transmission><gazebo><link name="${x}"/></gazebo>'
                 '<ros2_control><joint name="j9"><![CDATA[<!--]]></joint></ros2_control></robot>'),
    ("<collision>", '<visual><geometry><mesh filename="$(find x)/no.dae"/></geometry></visual><collision>'),
    ("<collision>", collision("box", size=[0, 0, 0]) + "<collision>"),
    ('"0 0 1"', '" 0.\n\t-0  1E0 "'),
    ('upper="3.2"', 'upper="1e16" effort="inf" velocity="0"'),
    ('<limit lower="-3.2" upper="3.2"/>', ""),
    ("link2", "Glied_&amp;_ü"),
])
def test_what_makes_no_difference(cli, old, new):
    assert old in ARM
    assert duration(cli, ARM.replace(old, new), path=[[0, 0], [1, 2]]) == 2


def test_an_arm_without_shapes_is_reported(cli):
    answer = cli.solve(scene(cli, robot(link("a"), link("b"), slide("s", "a", "b")), path=[[0], [1]]))
    assert answer["notes"] == ["arm.urdf has no <collision> shapes, so that arm collides with nothing"]


def added(*parts):
    """From line 7."""
    return ARM.replace("</robot>", "\n".join(parts) + "</robot>")


BOMB = "".join(f'<!ENTITY e{k + 1} "{f"&e{k};" * 10}">' for k in range(12))


@pytest.mark.parametrize("urdf, line, words", [
    (added(joint("j3", "fixed", "link2", "base")), 7, ["cycle", "'base', 'link2', 'link1', 'base'"]),
    (added(link("x"), joint("j3", "fixed", "x", "x")), 8, ["cycle", "'x', 'x'"]),
    (added(joint("j3", "fixed", "link2", "link1")), 7, ["'link1' has two parents", "'j1'", "'j3'", "cycle"]),
    (added(link("x")), 7, ["'base' and 'x'", "roots"]),
    (added(link("link1")), 7, ["line 3", "already named 'link1'"]),
    (added(link("x"), joint("j1", "fixed", "base", "x")), 8, ["line 4", "already named 'j1'"]),
    (added(joint("j3", "fixed", "base", "lnk2")), 7, ["no link 'lnk2'", "did you mean 'link2'"]),
    (added(link("x"), slide("s", "base", "x", mimic=("j11",))), 8, ["no joint 'j11'", "'j1'"]),
    (added(link("x"), link("y"), slide("s", "base", "x", mimic=("t",)), slide("t", "x", "y", mimic=("s",))),
     9, ["loop", "'s', 't', 's'"]),
    (added(link("x"), joint("f", "floating", "base", "x")), 8, ["'f' is floating", "'base'"]),
    (added(link("x"), joint("f", "planar", "base", "x")), 8, ["'f' is planar", "prismatic"]),
    (added(tag("link")), 7, ["<link> has no 'name'"]),
    (added(tag("joint", name="x", type="fixed")), 7, ["<joint> has no <parent>"]),
    (added(*(link(k) for k in range(1022))), 1028, ["more links than the limit of 1024"]),
    (ARM.replace("revolute", "hinge"), 4, ["'hinge'", "revolute, continuous, prismatic or fixed"]),
    (ARM.replace('"0 0 1"', '"0 0 0"'), 4, ["axis of joint 'j1'"]),
    (ARM.replace('"0 0 1"', '"0 1"'), 4, ["xyz of <axis> is '0 1'", "three numbers"]),
    (ARM.replace('"0.5 0 0"', '"0,5 0 0"'), 3, ["'0,5 0 0'", "decimal points"]),
    (ARM.replace('"0.5 0 0"', '"1e30 0 0"'), 3, ["at most 1e9"]),
    (ARM.replace('value="1.0"', 'value="-1"'), 3, ["<mass> is '-1'", "0 or more"]),
    (ARM.replace('value="1.0"', 'value="nan"'), 3, ["<mass> is 'nan'"]),
    (ARM.replace('upper="3.2"', 'upper="-4"'), 4, ["'j1'", "-3.2", "-4"]),
    (ARM.replace('upper="3.2"', 'effort="-1"'), 4, ["effort of <limit> is '-1'"]),
    (ARM.replace("<box", "<cone"), 3, ["<cone>", "box, cylinder"]),
    (ARM.replace("<box", "<sphere"), 3, ["<sphere> has no 'radius'"]),
    (ARM.replace("<box", '<mesh filename="gone.stl"'), 3, ["gone.stl"]),
    (ARM.replace("<box", '<mesh filename="a.stl" scale="1 0 1"'), 3, ["[1, 0, 1]", "no factor may be 0"]),
    (ARM.replace("<box", '<mesh filename="$(find a)/b.stl"'), 3, ["xacro arm.urdf > "]),
    (ARM.replace('"3.2"', '"${pi}"'), 4, ["'${pi}' is xacro", "xacro arm.urdf > "]),
    (ARM.replace('"link2"', '"${prefix}link2"'), 5, ["is xacro"]),
    (robot('<xacro:include filename="ur.xacro"/>'), 2, ["'xacro:include' is xacro"]),
    (ARM.replace("</joint>", "</link>"), 4, ["not valid XML", "mismatched tag"]),
    (ARM[:-30], 6, ["truncated"]),
    ("", 1, ["no tags"]),
    ("<sdf><model/></sdf>", 1, ["<sdf>", "convert"]),
    (robot("<a>" * 100000 + "</a>" * 100000), 1, ["<robot> has no <link>"]),
    (f'<!DOCTYPE robot [<!ENTITY e0 "x">{BOMB}]>' + ARM.replace("base", "&e12;"), 1, ["entity"]),
    ('<!DOCTYPE robot [<!ENTITY e SYSTEM "scene.yaml">]>' + added("&e;"), 1, ["never fetched"]),
    ('<!DOCTYPE robot SYSTEM "scene.yaml">' + ARM, 1, ["never fetched"]),
], ids=lambda value: value[0] if isinstance(value, list) else "")
def test_mistakes_in_the_urdf(cli, urdf, line, words):
    message = refusal(cli, urdf)
    assert message.startswith(f"arm.urdf:{line}: ") and all(word in message for word in words), message


@pytest.mark.parametrize("keys, words", [
    *(({key: 1}, [f"both a urdf and '{key}'"])
      for key in ["shape", "roadmap", "duration", "heading", "start", "goal"]),
    ({"path": None}, ["neither a path nor a trajectory"]),
    ({"trajectory": [[0, 0, 0]]}, ["both a path and a trajectory"]),
    ({"path": []}, ["one or more points"]),
    ({"path": [0, 0]}, ["[joint values...]"]),
    ({"path": [[0, "x", 0]]}, ["'x'"]),
    ({"path": [[0, 0]]}, ["2 values", "3 joint values [j1, j2, left]", "'joints:'"]),
    ({"path": [[0, 0, 0.05]]}, ["'left'", "0.05", "0 to 0.04 m"]),
    ({"path": [[0, 90, 0.01]]}, ["'j2'", "90", "-3.2 to 3.2 rad", "look like degrees", "'angles: degrees'"]),
    ({"path": [[0, 200, 0]], "angles": "degrees"}, ["at 200,", "183.346 degrees"]),
    ({"angles": "grads"}, ["radians or degrees"]),
    ({"joints": "j1"}, ["a list of names"]),
    ({"joints": ["j1", "J2"]}, ["no joint 'J2'", "did you mean 'j2'"]),
    ({"joints": ["j1", "j1"]}, ["twice"]),
    ({"joints": ["flange"]}, ["'flange' is fixed"]),
    ({"joints": ["right"]}, ["mimic of 'left'"]),
    ({"base": [1, 2, 3]}, ["xyz or rpy"]),
    ({"base": {"xyz": [1, 2]}}, ["[x, y, z]"]),
    ({"base": {"rpy": [0, 0, 180]}}, ["radians", "look like degrees"]),
    ({"path": [[0, 0, 0], [0, 1, 0]], "cycles": 2}, ["'j2'", "starts at 0 and ends at 1"]),
    ({"path": [[-math.pi, 0, 0], [math.pi, 0, 0]], "cycles": 2}, ["'j1'", "close the path"]),
])
def test_mistakes_in_the_scene(cli, keys, words):
    urdf = added(*arms.gripper_parts("link2", [1, 0, 0]))
    message = refusal(cli, urdf, **{"path": [[0, 0, 0]], **keys})
    assert message.startswith("scene.yaml:1: ") and all(word in message for word in words), message


def test_an_arm_needs_three_dimensions(cli):
    assert "3-D" in cli.refuse("solve", cli.write("scene.yaml", {**scene(cli, ARM), "dimensions": 2}))


def test_more_joints_than_the_limit_need_a_choice(cli):
    urdf = arms.planar_arm([0.1] * 65)
    assert "limit of 64; choose some with 'joints:'" in refusal(cli, urdf)
    assert duration(cli, urdf, joints=["j65"], path=[[0], [1]]) == 1


def test_limits_allow_for_rounding(cli):
    assert duration(cli, ARM, path=[[0, 0], [3.20005, 0]]) == pytest.approx(3.20005)
    assert "degrees" not in refusal(cli, ARM, path=[[3.201, 0]])
    assert "degrees" not in refusal(cli, ARM, path=[[400, 0]])


def test_degrees_on_a_joint_without_limits_are_reported(cli):
    def notes(**keys):
        return cli.solve(scene(cli, arms.planar_arm(kind="continuous"), **keys), *START_TIMES).get("notes")

    assert "look like degrees" in notes(path=[[0, 90]])[0]
    assert not notes(path=[[0, 7]]) and not notes(path=[[0, 90]], angles="radians")


@pytest.mark.parametrize("keys, limits, turning, sliding", [
    ({}, {}, 2, 3),
    ({"speed": 2}, {}, 1, 1.5),
    ({"turn_rate": 4}, {}, 0.5, 3),
    ({"speed": 2, "turn_rate": 4}, {}, 0.5, 1.5),
    ({}, {"velocity": 5}, 2, 3),
    ({"speed": 2, "turn_rate": 4}, {"velocity": 0.5}, 4, 6),
])
def test_rates(cli, keys, limits, turning, sliding):
    urdf = robot(link("base"), ball("one"), ball("two"), joint("r", "continuous", "base", "one", **limits),
                 slide("s", "one", "two", **limits))
    path = [[0, 0], [2, 0], [2, 0], [2, 3], [0, 0]]
    assert duration(cli, urdf, path=path, **keys) == pytest.approx(turning + sliding + max(turning, sliding))


def test_an_inertia_is_turned_into_the_axes_of_its_link(cli):
    # About the joint: 2 from the mass, and (iyy + izz) / 2 + iyz = 3. A torque of 5 gives 1 rad/s^2.
    disc = link("disc", arms.inertial(2, [7, 3, 5], [0, 0, -1], xyz=[1, 0, 0], rpy=[math.pi / 4, 0, 0]))
    urdf = robot(link("base"), disc, joint("r", "continuous", "base", "disc", axis=[0, 0, 1], effort=5))
    assert duration(cli, urdf, path=[[0], [1]], timing="optimal", turn_rate=9) == pytest.approx(2, rel=0.01)


@pytest.mark.parametrize("keys, time", [({}, 0.5), ({"speed": 2}, 1), ({"turn_rate": 8}, 0.5)])
def test_with_timing_the_velocity_limit_is_the_rate(cli, keys, time):
    urdf = arms.planar_arm([1], velocity=4, effort=1e4)
    assert duration(cli, urdf, path=[[0], [2]], timing="optimal", **keys) == pytest.approx(time, rel=0.02)


@pytest.mark.parametrize("parts, joints, tip", [
    ([link("camera"), joint("mount", "fixed", "link1", "camera")], 2, "link2"),
    ([link("tool"), joint("flange", "fixed", "link2", "tool")], 2, "tool"),
    (arms.gripper_parts("link2", [1, 0, 0]), 3, "hand"),
    (arms.gripper_parts("link2", [1, 0, 0], mimic=False), 4, "hand"),
    ([link("plate"), joint("level", "revolute", "link2", "plate", mimic=("j1", -1))], 2, "plate"),
])
def test_the_tip(cli, parts, joints, tip):
    cli.store(scene(cli, added(*parts), path=[[0] * joints]))
    with cli.open() as result:
        named = []
        result.visititems(lambda _, item: named.append(item.attrs.get("link")))
    assert set(named) == {None, tip}


def test_a_mimic_can_hold_its_leader_back(cli):
    urdf = added(link("x"), slide("s", "link2", "x", mimic=("j2", -2), velocity=0.5))
    assert duration(cli, urdf, path=[[0, 0], [0, 1]]) == 4


def test_a_trajectory_begins_at_its_first_row(cli):
    assert duration(cli, ARM, path=None, trajectory=[[5, 0, 0], [6, 1, 0], [6, 1, 0], [8, 1, 0]]) == 3


def test_cycles_carry_a_continuous_joint_on(cli):
    rows = [[0, 0, 0], [1, 90, 45], [2, 360, 0]]
    cli.store(scene(cli, arms.planar_arm(kind="continuous"), path=None, trajectory=rows, angles="degrees",
                    cycles=3), *START_TIMES)
    exported = cli.export("--format", "csv", "--robot", "a", "--step", 1)
    assert [round(math.degrees(float(row["j1"]))) for row in exported] == [0, 90, 360, 450, 720, 810, 1080]
    assert [round(math.degrees(float(row["j2"]))) for row in exported] == [0, 45, 0, 45, 0, 45, 0]


PANDA = [[0, -0.5, 0, -2, 0, 1.5, 0.8], [0.5, -0.3, 0, -1.5, 0, 1.5, 0.8]]


@pytest.mark.parametrize("name, joints", [
    ("example-robot-data/robots/ur_description/urdf/ur5_robot.urdf",
     [f"{part}_joint" for part in "shoulder_pan shoulder_lift elbow wrist_1 wrist_2 wrist_3".split()]),
    ("bullet3/kuka_iiwa/model.urdf", [f"lbr_iiwa_joint_{k}" for k in range(1, 8)]),
    *((name, [f"panda_joint{k}" for k in range(1, 8)]) for name in [
        "bullet3/franka_panda/panda.urdf", "example-robot-data/robots/panda_description/urdf/panda.urdf",
        "example-robot-data/robots/panda_description/urdf/panda_collision.urdf"]),
])
def test_real_arms(cli, name, joints):
    rows = [joints, *(row[:len(joints)] for row in PANDA)]
    cli.write("path.csv", "".join(",".join(map(str, row[::-1])) + "\n" for row in rows))
    arm = {"name": "a", "urdf": str(shared("data/" + name)), "path": {"file": "path.csv"}}
    assert cli.store({"robots": [arm]}, *START_TIMES)["value"] == pytest.approx(0.5)
    last = cli.export("--format", "csv", "--robot", "a")[-1]
    assert list(last)[2:] == joints and [float(last[joint]) for joint in joints] == pytest.approx(rows[-1])

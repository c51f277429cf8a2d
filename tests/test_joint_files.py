"""Joint paths and trajectories as users save them."""
import json
import math

import pytest

import arms
from program import START_TIMES, shared
from samples import GRIPPER, JOINT_ROWS, joint_table, moveit


def scene(cli, text, name="moves.csv", key="trajectory", urdf=None, **keys):
    cli.write("arm.urdf", urdf or arms.planar_arm())
    return {"robots": [{"name": "a", "urdf": "arm.urdf", key: {"file": cli.write(name, text)}, **keys}]}


def motion(cli, *details, step=1, **options):
    """The time and the joints, as the program exports them."""
    cli.store(scene(cli, *details, **options), *START_TIMES)
    rows = cli.export("--format", "csv", "--robot", "a", "--step", step)
    return [pytest.approx([float(value) for key, value in row.items() if key != "robot"]) for row in rows]


def refusal(cli, *details, **options):
    return cli.refuse("solve", cli.write("scene.yaml", scene(cli, *details, **options)))


@pytest.mark.parametrize("header, row", [
    ("time,j1,j2", "{t},{a},{b}"),
    ("j2, j1, t", "{b}, {a}, {t}"),
    ("Time\tJ2\tJ1", "{t}\t{b}\t{a}"),
    ('"time_from_start";"j2";"j1"', "{t};{b};{a}"),
    ("time,j1_vel,j2 (rad/s),j2,j1,j1_effort", "{t},9,9,{b},{a},9"),
    ("time,j2.velocity,j2.position,j1_pos", "{t},9,{b},{a}"),
    ("time (ms),j2 [deg],j1", "{ms},{B},{a}"),
    ("time,j2,j1\nms,deg,rad", "{ms},{B},{a}"),
    (",time,j2,j1", "7,{t},{b},{a}"),
    ("robot,time,j2,j1", "left,{t},{b},{a}"),
    ("2026 trials of j1\nCell 4\n\ntime,j2,j1\n# j1 is the base", "{t},{b},{a}"),
    ("# t j2 j1", "{t} {b} {a}"),
    ("# j2 goes first", "{t} {a} {b}"),
    ("", "{t} {a} {b}"),
    ("Time, Axis 1, Axis 2", "{t}, {a}, {b}"),
    ("Zeit,B,T", "{t},{a},{b}"),
    ("q[0],q[1],time", "{a},{b},{t}"),
    ("Run 3\nt_ms,Axis 1 (deg),q2_deg", "{ms},{A},{B}"),
    ("Time,A1,A2\ns,deg,deg", "{t},{A},{B}"),
])
def test_tables(cli, header, row):
    assert motion(cli, joint_table(header, row)) == JOINT_ROWS


def test_decimal_commas_in_utf_16(cli):
    continental = joint_table("time;j1;j2", "{t};{a};{b}").replace(".", ",")
    assert motion(cli, continental.encode("utf-16")) == JOINT_ROWS


def test_a_stated_unit_outranks_the_scene(cli):
    assert motion(cli, joint_table("t,j1 (rad),j2", "{t},{a},{B}"), angles="degrees") == JOINT_ROWS
    assert motion(cli, joint_table("t,j1 (deg),j2", "{t},{A},{B}"), angles="degrees") == JOINT_ROWS


@pytest.mark.parametrize("name, text", [
    ("a.csv", joint_table("j2,j1", "{b},{a}")),
    ("a.csv", joint_table("time,j2,j1", "0,{b},{a}")),
    ("a.csv", joint_table("Time,A1,A2", "{t},{a},{b}")),
    ("a.txt", joint_table("", "{a} {b}")),
    ("a.yaml", moveit(time=lambda t: None)),
    ("a.json", [row[1:] for row in JOINT_ROWS]),
])
def test_a_path_ignores_times(cli, name, text):
    assert cli.solve(scene(cli, text, name, "path"), *START_TIMES)["value"] == pytest.approx(2.5 + 1.5)


def test_names_that_resemble_each_other_or_syntax(cli):
    names = ["a_m", "a", 'say "b", twice', "-c", "T", "arm/" + "long_" * 16]
    urdf = arms.robot(arms.link("0"), *(arms.link(k + 1) + arms.joint(name, "continuous", k, k + 1)
                                        for k, name in enumerate(names)))
    text = f'{names[5]},T,"\'-c","say ""b"", twice",a,a_m,time\n6,5,4,3,2,1,0\n'
    assert motion(cli, text, urdf=urdf) == [[0, 1, 2, 3, 4, 5, 6]]


def test_the_most_joints(cli):
    names = [f"j{k}" for k in range(64, 0, -1)]
    header = [name + suffix for suffix in ("_vel", "_acc", "_effort", "") for name in names] + ["time"]
    text = ",".join(header) + "\n" + ",".join(["9"] * 192 + [str(int(n[1:]) / 64) for n in names] + ["0"])
    assert motion(cli, text, urdf=arms.planar_arm([0.1] * 64)) == [[k / 64 for k in range(65)]]


def test_columns_taken_in_order_are_reported(cli):
    notes = cli.solve(scene(cli, joint_table("t,q1,q2", "{t},{a},{b}")))["notes"]
    assert notes == ["the header of moves.csv names none of the joints, so its columns are taken in order"]


ECHO = """\
header:
  seq: 1
  frame_id: ''
trajectory_start:
  joint_state: {name: [j1, j2], position: [0, 0]}
trajectory:
  -
    joint_trajectory:
      points:
""" + "".join(f"""\
        -
          positions: [{b}, {a}]
          velocities: []
          time_from_start:
            secs: {t}
            nsecs:  50000000
""" for t, a, b in JOINT_ROWS) + """\
      joint_names:
        - j2
        - j1
    multi_dof_joint_trajectory:
      joint_names: [base]
      points: [{transforms: []}]
---
"""


@pytest.mark.parametrize("name, message", [
    ("a.yaml", moveit()),
    ("a.yml", {"joint_trajectory": moveit(["j2", "j1"], positions=lambda a, b: [b, a])}),
    ("a.json", moveit(time=lambda t: {"sec": 0, "nanosec": 0} if t == 0 else {"sec": t - 1, "nanosec": 1e9})),
    ("a.yaml", moveit(["rail", "j1", "j2"], positions=lambda a, b: [7, a, b])),
    ("echo.txt", ECHO),
])
def test_moveit(cli, name, message):
    assert motion(cli, message, name) == JOINT_ROWS


@pytest.mark.parametrize("name, text", [("a.csv", joint_table("t,j1,j2", "{t},{a},{b}")),
                                        ("a.yaml", moveit())])
@pytest.mark.parametrize("mimic", [True, False])
def test_a_file_may_leave_out_the_gripper(cli, name, text, mimic):
    urdf = arms.robot(*arms.planar_parts([1, 1]), *arms.gripper_parts("link2", [1, 0, 0], mimic))
    assert motion(cli, text, name, urdf=urdf) == JOINT_ROWS
    assert "the gripper's 'left'" in cli.json("solve", "scene.yaml")["notes"][0]
    assert "'left'" in refusal(cli, text, name, urdf=urdf, joints=["j1", "j2", "left"])


def test_a_second_arm_is_no_gripper(cli):
    limbs = [arms.link(side + str(k)) + arms.joint(side + str(k), "continuous", parent, side + str(k))
             for side in "lr" for k, parent in enumerate(["link1", side + "0"])]
    urdf = arms.robot(*arms.planar_parts([1]), *limbs)
    assert "no values for joint 'r0'" in refusal(cli, "t,j1,l0,l1\n0,0,0,0", urdf=urdf)


def test_columns_of_mimics_and_of_joints_not_listed_are_ignored(cli):
    assert motion(cli, "t,right,left,j2,j1\n0,9,0.03,2,1", urdf=GRIPPER) == [[0, 1, 2, 0.03]]
    assert motion(cli, moveit(), "a.yaml", urdf=GRIPPER, joints=["j2"]) == [[t, b] for t, _, b in JOINT_ROWS]
    assert "no values for joint 'j2'" in refusal(cli, "t,j1\n0,0", joints=["j2"])


@pytest.mark.parametrize("form, name", [("csv", "back.csv"), ("moveit", "back.yaml")])
def test_an_export_reads_back(cli, form, name):
    first = motion(cli, joint_table("t,j1,j2,left", "{t},{a},{b},0.0{t}"), urdf=GRIPPER)
    text = cli.run("export", "run.h5", "--format", form, "--robot", "a", "--step", 0.5).stdout
    assert motion(cli, text, name, urdf=GRIPPER) == [row.expected for row in first]


@pytest.mark.parametrize("name, text, line, words", [
    ("a.csv", "t,j1\n0,0", 1, ["no values for joint 'j2'", "'joints:'"]),
    ("a.csv", "t,j1,j3\n0,0,0", 1, ["no values for joint 'j2'"]),
    ("a.csv", "j1,j2\n0,0", 1, ["no column 'time'", "'path'"]),
    ("a.csv", "0,0", 1, ["2 values", "a time and 2 joint values [j1, j2]", "'joints:'"]),
    ("a.csv", "t,a,b,c\n0,0,0,0", 2, ["names none of the joints", "4 values", "[j1, j2]"]),
    ("a.csv", ",".join(["q"] * 200) + "\n" + ",".join(["0"] * 200), 2, ["200 values"]),
    ("a.csv", "t,j1,j2 (gon)\n0,0,0", 1, ["unit of 'j2 (gon)'"]),
    ("a.csv", "t,a,b (gon)\n0,0,0", 1, ["unit of 'b (gon)'"]),
    ("a.csv", "t,j1,j2\n0,x,0\n1,0,0", 2, ["'x'"]),
    ("a.csv", "t,a,b\n0,x,0\n1,0,0", 2, ["'x'"]),
    ("a.csv", "0,x,0\n1,0,0", 1, ["'0,x,0'", "neither"]),
    ("a.csv", "t,j1,j2\n0,0,0\n1,0", 3, ["ends after 2"]),
    ("a.csv", "0 0 0\n1 0 0 0", 2, ["4 values"]),
    ("a.csv", "t,j1,j2\n0,0,0\n0,1,0", 3, ["must rise"]),
    ("a.csv", "t,j1,j2\n0,0,0\n1,0,3.3", 3, ["'j2'", "3.3", "-3.2 to 3.2"]),
    ("a.csv", "t,j1,j2\n0,0,0\n1,90,45", 3, ["'j1'", "look like degrees", "'angles: degrees'"]),
    ("a.csv", "time,robot,j1,j2\n0,a,0,0\n0,b,0,0", 3, ["robot 'b'", "--robot"]),
    ("a.csv", "t,j1,j2\n", 1, ["no rows"]),
    ("a.csv", "", 1, ["no rows"]),
    ("a.yaml", moveit(["j1", "elbow"]), 1, ["no joint 'elbow'", "[j1, j2]"]),
    ("a.yaml", moveit(["j1"], positions=lambda a, b: [a]), 1, ["no values for joint 'j2'"]),
    ("a.yaml", moveit(["j1", "j1"]), 1, ["already named 'j1'"]),
    ("a.yaml", moveit(positions=lambda a, b: [a]), 1, ["1 position,", "joint_names has 2"]),
    ("a.yaml", moveit(positions=lambda a, b: [a, "x"]), 1, ["'x'"]),
    ("a.yaml", moveit(time=lambda t: None), 1, ["no time_from_start", "'path'"]),
    ("a.yaml", moveit(time=lambda t: {"seconds": t}), 1, ["unknown key 'seconds'"]),
    ("a.yaml", {"joint_names": ["j1", "j2"], "points": ["..."]}, 1, ["--full-length"]),
    ("a.yaml", {"joint_names": ["j1", "j2"], "points": []}, 1, ["no trajectory"]),
    ("a.yaml", f"- {json.dumps(moveit())}\n" * 2, 2, ["second trajectory", "line 1"]),
    ("a.yaml", ECHO.replace("[1.5, 0.5]", "[4, 0.5]"), 17, ["'j2'", "is at 4"]),
], ids=lambda value: str(value)[:24])
def test_mistakes(cli, name, text, line, words):
    message = refusal(cli, text, name)
    assert message.startswith(f"{name}:{line}: ") and all(word in message for word in words), message


def test_tormach(cli):
    text, urdf = shared("data/tormach/test.csv").read_text(), arms.planar_arm([0.2] * 6)
    assert "look like degrees" in refusal(cli, text, urdf=urdf)
    time, *angles = map(float, text.splitlines()[-1].split(","))
    assert motion(cli, text, urdf=urdf, angles="degrees", step=time)[-1] == [time, *map(math.radians, angles)]


def test_robowflex(cli):
    text = shared("data/robowflex/fetch_path.yml").read_text()
    names = text[text.rindex("[") + 1:text.rindex("]")].split(", ")[::-1]
    urdf = arms.robot(arms.link("0"), *(arms.bar(k + 1) + arms.joint(name, "continuous", k, k + 1)
                                        for k, name in enumerate(names)))
    assert motion(cli, text, "fetch.yml", urdf=urdf, step=5.998194536) == [
        [0, 0, 1.66, 0, 1.72, -0.2, 1.4, 1.32, 0.05],
        [5.998194536, -2.007, 0.976, -2.774, 2.243, -2.272, 1.281, 0.501, 0.265]]

"""Arms and meshes under every method: gaps, motion between samples, and the links that meet."""
import math

import pytest

import arms
import meshes
from program import NEGATIVE, SEARCH, START_TIMES, SWEEP, TIME_SCALING, shared
from results import datasets

METHODS = [SWEEP, SEARCH, START_TIMES, TIME_SCALING]


def swinging(urdf, x):
    """Swings through the middle of the workspace, from one side of it or the other."""
    return {"urdf": urdf, "base": {"xyz": [x, 0, 0], "rpy": [0, 0, math.pi if x > 0 else 0]},
            "path": [[-1.5], [1.5]]}


def turning_bars():
    """The plane's version of two one-link arms that swing from 0.7 m to either side."""
    outline = {"polygon": [[0, -0.05], [1, -0.05], [1, 0.05], [0, 0.05]]}
    return [{"shape": outline, "path": [[x, 0, turn - 1.5], [x, 0, turn + 1.5]]}
            for x, turn in [(-0.7, 0), (0.7, math.pi)]]


def parked(shape, at):
    return {"shape": shape, "path": [at]}


@pytest.mark.parametrize("meshed", [(False, False), (True, False), (True, True)])
@pytest.mark.parametrize("mode", ["hull", "exact"])
@pytest.mark.parametrize("gap", [-0.001, 0.0005, 0.005])
def test_no_margin_distorts_the_gap_between_small_cubes(cli, meshed, mode, gap):
    cli.write("cube.obj", meshes.obj(meshes.box([0.01] * 3)))
    shapes = [{"mesh": "cube.obj"} if is_mesh else {"box": [0.01] * 3} for is_mesh in meshed]
    passing = {"shape": shapes[1], "path": [[-0.1, 0.01 + gap, 0.001], [0.1, 0.01 + gap, 0.001]]}
    scene = {"dimensions": 3, "dt": 0.03, "meshes": mode, "robots": [parked(shapes[0], [0, 0, 0]), passing]}
    if gap < 0:
        assert cli.solve(scene, code=NEGATIVE)["status"] == "infeasible"
        return
    cli.store(scene)
    assert cli.verify()["min_clearance"] == pytest.approx(gap, abs=1e-7)


@pytest.mark.parametrize("x, blocked", [(0, True), (2, False), (4, True)])
def test_each_part_of_a_mesh_counts_and_the_space_between_them_is_free(cli, x, blocked):
    cli.write("two.obj", meshes.obj(meshes.box(), meshes.box(at=(4, 0, 0))))
    ball = {"shape": {"sphere": 0.2}, "path": [[x, -3, 0], [x, 3, 0]]}
    scene = {"dimensions": 3, "robots": [parked({"mesh": "two.obj"}, [0, 0, 0]), ball]}
    assert cli.solve(scene, code=(0, NEGATIVE))["status"] == ("infeasible" if blocked else "optimal")


@pytest.mark.parametrize("method", METHODS)
def test_a_peg_enters_a_slot_only_with_exact_triangles_and_the_hull_is_declared(cli, method):
    cli.write("u.stl", meshes.text_stl(meshes.u_shape()))
    peg = {"shape": {"cylinder": [0.25, 1]}, "path": [[0, 2, 0], [0, 0.1, 0]]}
    scene = {"dimensions": 3, "dt": 0.1, "robots": [parked({"mesh": "u.stl"}, [0, 0, 0]), peg]}
    assert "convex hull" in cli.solve(scene, *method, code=NEGATIVE)["notes"][0]
    assert "notes" not in cli.store({**scene, "meshes": "exact"}, *method)
    assert cli.verify()["min_clearance"] == pytest.approx(0.05, abs=1e-5)


@pytest.mark.parametrize("inner", [{"sphere": 0.02}, {"mesh": "small.obj"}])
def test_what_lies_wholly_inside_exact_triangles_collides(cli, inner):
    cli.write("u.obj", meshes.obj(meshes.u_shape()))
    cli.write("small.obj", meshes.obj(meshes.box([0.04] * 3)))
    for x, status in [(0.4, "infeasible"), (0.2, "optimal")]:
        robots = [parked(inner, [x, 0, 0]), parked({"mesh": "u.obj"}, [0, 0, 0])]
        answer = cli.solve({"dimensions": 3, "meshes": "exact", "robots": robots}, code=(0, NEGATIVE))
        assert answer["status"] == status


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("distance, status", [(0.99, "infeasible"), (1.004, "optimal")])
def test_a_thin_rod_cannot_sweep_through_another_within_one_step(cli, method, distance, status):
    cli.write("rod.urdf", arms.planar_arm([1], width=0.005))
    post = parked({"cylinder": [0.0025, 1]}, [distance * math.cos(0.3), distance * math.sin(0.3), 0])
    scene = {"dt": 10, "robots": [{"urdf": "rod.urdf", "path": [[-1.5], [1.5]]}, post]}
    answer = cli.solve(scene, *method, code=(0, NEGATIVE))
    assert (answer["status"], answer["positions"][0]) == (status, 2)


def test_a_detour_between_two_positions_is_seen(cli):
    cli.write("rod.urdf", arms.planar_arm([1]))
    rows = [[0, -1], [0.49, -1], [0.5, 0.5], [0.51, -1], [1, -1]]
    there_and_back = {"urdf": "rod.urdf", "trajectory": rows}
    scene = {"dt": 1, "robots": [there_and_back, parked({"sphere": 0.05}, [0.8, 0, 0])]}
    assert cli.solve(scene, code=NEGATIVE)["status"] == "infeasible"


def test_a_bar_on_a_joint_has_the_front_of_the_same_bar_turning_in_the_plane(cli):
    cli.write("bar.urdf", arms.planar_arm([1]))
    solid = [swinging("bar.urdf", x) for x in (-0.7, 0.7)]
    for method in METHODS:
        expected = cli.solve({"dt": 0.05, "tolerance": 1e-6, "robots": turning_bars()}, *method)["losses"]
        found = cli.store({"dt": 0.05, "tolerance": 1e-6, "robots": solid}, *method)["losses"]
        assert sorted(map(sorted, found)) == sorted(map(sorted, expected)) and max(found[0]) > 3
        assert cli.verify()["min_clearance"] > 0


def test_the_clearance_is_kept(cli):
    cli.write("bar.urdf", arms.planar_arm([1]))
    robots = [swinging("bar.urdf", x) for x in (-1.05, 1.05)]
    assert cli.store({"dt": 0.02, "robots": robots})["front_size"] == 1
    assert cli.verify()["min_clearance"] == pytest.approx(2.1 - 2 * math.hypot(1, 0.05), abs=3e-3)
    assert cli.store({"dt": 0.02, "clearance": 0.2, "robots": robots})["front_size"] == 2
    assert 0.2 <= cli.verify()["min_clearance"] < 0.22


def test_an_arm_gives_way_to_a_robot_on_a_roadmap(cli):
    cli.write("bar.urdf", arms.planar_arm([1]))
    nodes = {"A": [0.5, 0, 1.5], "B": [0.5, 0, -1.5], "C": [2, 0, 0]}
    scene = {"dt": 0.1, "roadmaps": {"air": {"nodes": nodes, "edges": [["A", "B"], ["A", "C"], ["C", "B"]]}},
             "robots": [{"urdf": "bar.urdf", "path": [[-1.5], [1.5]]},
                        {"shape": {"box": [0.3] * 3}, "roadmap": "air", "start": "A", "goal": "B"}]}
    losses = cli.store(scene)["losses"]
    assert losses[0][0] == 3 < losses[0][1] and losses[-1][1] == 3 < losses[-1][0]
    cli.verify()


def test_precedences_make_one_arm_wait_for_the_other(cli):
    cli.write("bar.urdf", arms.planar_arm([1]))
    graphs = []
    for robots in (turning_bars(), [swinging("bar.urdf", x) for x in (-0.7, 0.7)]):
        cli.store({"dt": 0.1, "tolerance": 1e-6, "robots": robots})
        graphs.append(cli.run("export", "run.h5", "--format", "dot").stdout)
    assert graphs[0] == graphs[1] and graphs[0].count("->") > 3


def test_zones_name_the_links_that_meet(cli):
    cli.write("arm.urdf", arms.planar_arm([1, 1]))
    drones = [{"shape": {"sphere": 0.1}, "path": [[x, 0, 1], [x, 0, -1]]} for x in (0.5, 1, 1.6)]
    scene = {"dt": 0.05, "robots": [{"urdf": "arm.urdf", "path": [[-1, 0], [1, 0]]}, *drones]}
    zones = cli.store(scene, *START_TIMES)["zones"]
    assert [zone["links"] for zone in zones] == [[["link1", None]], [["link1", None], ["link2", None]],
                                                 [["link2", None]]]
    assert ": link1, link2\n" in cli.run("solve", "scene.yaml", *START_TIMES).stdout
    with cli.open() as result:
        assert result["schedule/zone_links"][()].tolist() == [[0, 1, -1], [1, 1, -1], [1, 2, -1], [2, 2, -1]]
    with cli.open("r+") as result:
        result["schedule/zone_links"][0, 1] = 3
    assert "zone_links" in cli.refuse("verify", "run.h5")


def test_verify_finds_a_collision_between_links(cli):
    cli.write("bar.urdf", arms.planar_arm([1]))
    cli.store({"dt": 0.05, "robots": [swinging("bar.urdf", x) for x in (-0.7, 0.7)]}, *START_TIMES)
    with cli.open("r+") as result:
        result["schedule/start_times"][:] = 0
        result["groups/0/losses"][:] = 3
    verdict = cli.verify(NEGATIVE)
    assert verdict["min_clearance"] < 0 and "link1" in verdict["reason"]


def test_the_answer_does_not_depend_on_the_threads(cli):
    robots = []
    for seed in (1, 2, 3):
        urdf, ranges = arms.random_chain(seed)
        robots.append({"urdf": cli.write(f"{seed}.urdf", urdf), "base": {"xyz": [0.5 * seed, 0, 0]},
                       "path": arms.random_path(seed, ranges)})
    tables = []
    for threads in (1, 3):
        cli.store({"dt": 0.02, "robots": robots}, *SEARCH, "--threads", threads, code=(0, NEGATIVE))
        with cli.open() as result:
            tables.append({name: values.tolist() for name, values in datasets(result["conflicts"]).items()})
    assert tables[0] == tables[1] and len(str(tables[0])) > 1000


PANDA = [f"panda_joint{k}" for k in range(1, 8)]
STRETCHED = {
    "example-robot-data/robots/ur_description/urdf/ur5_robot.urdf": (None, [0, 0, 0, 0, 0]),
    "example-robot-data/robots/panda_description/urdf/panda.urdf": (PANDA, [1.2, 0, -0.6, 0, 2, 0]),
    "example-robot-data/robots/panda_description/urdf/panda_collision.urdf": (PANDA, [1.2, 0, -0.6, 0, 2, 0]),
    "bullet3/franka_panda/panda.urdf": (PANDA, [1.2, 0, -0.6, 0, 2, 0]),
    "bullet3/kuka_iiwa/model.urdf": (None, [1.4, 0, -0.2, 0, 0, 0]),
}


@pytest.mark.parametrize("name", STRETCHED)
def test_published_arms_start_together_when_apart_and_wait_only_as_needed_when_close(cli, name):
    urdf, (joints, pose) = str(shared(f"data/{name}")), STRETCHED[name]
    task = {"joints": joints, "trajectory": [[0, -1.4, *pose], [4, 1.4, *pose]]}

    def scene(x):
        return {"dt": 0.1, "robots": [{**swinging(urdf, side * x), "path": None, **task}
                                      for side in (-1, 1)]}

    assert cli.solve(scene(1.5), *START_TIMES)["start_times"] == [0, 0]
    delay = max(cli.store(scene(0.6), *START_TIMES)["start_times"])
    assert 0.5 < delay < 3.5
    cli.verify()
    with cli.open("r+") as result:
        late = result["schedule/start_times"][()].argmax()
        result["schedule/start_times"][late] = delay - 0.3
        result["groups/0/losses"][0, late] = delay + 3.7
    assert "gap" in cli.verify(NEGATIVE)["reason"]
    losses = cli.store(scene(0.6))["losses"]
    assert len(losses) == 2 and delay - 0.3 < losses[0][1] - 4 <= delay + 1e-9
    cli.verify()

"""Lane graphs from Open-RMF, GraphML and LIF."""
import numpy as np
import pytest
import yaml

from program import shared
from samples import BUILDING, GRAPHML, QUARTER_CIRCLE, lif


def imported(cli, kind, *words):
    done = cli.run("import", kind, *words, "-o", "scene.yaml")
    return yaml.safe_load((cli.folder / "scene.yaml").read_text()), done.stderr


def test_a_building_is_scaled_flipped_and_reduced_to_one_graph(cli):
    scene, warnings = imported(cli, "rmf", cli.write("b.yaml", BUILDING), "--radius", 0.25)
    roadmap = scene["roadmaps"]["map"]
    assert list(roadmap["nodes"]) == ["dock", "#2", "bay"]
    assert np.array(list(roadmap["nodes"].values())) == pytest.approx(np.array([[2, 0], [2, -4], [6, -4]]))
    assert roadmap["edges"] == [{"from": "dock", "to": "#2"}, {"from": "#2", "to": "bay", "one_way": True}]
    [robot] = scene["robots"]
    assert (robot["name"], robot["start"], robot["goal"]) == ("tug: 1", "dock", "bay")
    for words in ("b.yaml:14: a scene takes only the first of 'ground', 'cellar'", "'0', '1'; --fleet",
                  "b.yaml:12: a scene cannot honour this of the lanes, so it is left out: speed_limit\n",
                  "dock_name"):
        assert words in warnings
    assert cli.json("solve", "scene.yaml")["losses"] == [[8]]
    other, warnings = imported(cli, "rmf", "b.yaml", "--level", "ground", "--fleet", 1, "--journeys=#0:bay")
    assert list(other["roadmaps"]["map"]["nodes"]) == ["#0", "bay"] and "only the first" not in warnings


def test_graphml_with_and_without_coordinates(cli):
    task = cli.write("task.xml", '<root><agent start_id="0" goal_id="2"/></root>')
    scene, warnings = imported(cli, "graphml", task, cli.write("g.xml", GRAPHML))
    assert "g.xml:8: " in warnings and "not the distance\n" in warnings
    assert scene["robots"][0]["shape"] == {"disc": 2 ** 0.5 / 4}
    assert cli.json("solve", "scene.yaml")["losses"] == [[9]]
    bare = GRAPHML.replace('attr.name="x"', 'attr.name="cost"').replace('attr.name="y"', 'attr.name="floor"')
    _, warnings = imported(cli, "graphml", cli.write("g.xml", bare), "--journeys", "P:R", "--speed", 2.5)
    assert "cost (3 times), floor (3 times)" in warnings and "no coordinates" in warnings
    assert cli.json("solve", "scene.yaml")["losses"] == [[3]]


def test_a_nurbs_becomes_its_curve(cli):
    scene, warnings = imported(cli, "lif", cli.write("l.json", lif(QUARTER_CIRCLE, rotationAllowed=False)))
    [edge] = scene["roadmaps"]["map"]["edges"]
    points = np.array([[2, 0], *edge["via"], [0, 2]])
    assert np.hypot(*points.T) == pytest.approx(2) and edge["one_way"] and "rotationAllowed" in warnings
    assert 1.999 < np.hypot(*(points[1:] + points[:-1]).T).min() / 2 and len(points) < 40


@pytest.mark.parametrize("kind, content, options, words", [
    ("rmf", BUILDING.replace("[2, 3, {", "[2, 7, {"), (), "f:12: there is no vertex 7"),
    ("rmf", BUILDING, ("--level", "cellar"), "f:14: the level has no measurements"),
    ("rmf", BUILDING, ("--level", "attic"), "'ground', 'cellar'"),
    ("rmf", BUILDING, ("--journeys", "dock:bey"), "did you mean 'bay'"),
    ("rmf", BUILDING, ("--journeys", "dock"), "START:GOAL"),
    ("rmf", "rmf_fleet: {name: x}", (), "give its map too"),
    ("rmf", "coordinate_system: wgs84\n" + BUILDING, (), "f:1: "),
    ("graphml", GRAPHML.replace('target="Q"', 'target="S"'), (), "f:7: the graph has no node 'S'"),
    ("graphml", GRAPHML.replace('<data key="b">4</data>', ""), (), "f:5: some nodes"),
    ("graphml", GRAPHML[:300], (), "truncated"),
    ("lif", lif({**QUARTER_CIRCLE, "knotVector": [0, 1]}), (), "knotVector"),
    ("lif", lif({**QUARTER_CIRCLE, "knotVector": [0] * 6}), (), "rise"),
    ("lif", lif(QUARTER_CIRCLE), ("--fleet", "fork"), "'agv'"),
    ("lif", {"layouts": []}, (), "one or more"),
    ("jobshop", "1 1\n0 1\n", ("--radius", 1), "no option but --agents")])
def test_bad_input_is_named_and_nothing_is_written(cli, kind, content, options, words):
    done = cli.run("import", kind, cli.write("f", content), "-o", "scene.yaml", *options, code=2)
    assert words in done.stderr.splitlines()[-1] and set(cli.files()) == {"f"}


@pytest.mark.parametrize("kind, files, words", [
    ("rmf", ["rmf_ros2/office_nav.yaml"], "door_name (4 times)"),
    ("rmf", ["rmf_demos/office.building.yaml", "rmf_demos/tinyRobot_config.yaml"], "vicinity"),
    ("rmf", ["rmf_demos/triple_H.building.yaml"], "walls"),
    ("graphml", ["continuous-cbs/roadmap.xml"], "made up"),
    ("lif", ["vdma-lif/example_10_2.json"], "vehicleOrientation"),
    ("lif", ["vdma-lif/example_10_10.json"], "Vehicle_Type_3"),
    ("lif", ["vdma-lif/example_10_14.json"], "another layout"),
    ("lif", ["vdma-lif/example_10_17.json"], "does not meet its nodes")])
def test_real_files_solve_as_they_stand(cli, kind, files, words):
    assert words in imported(cli, kind, *(shared(f"data/{name}") for name in files))[1]
    assert cli.json("solve", "scene.yaml", "-o", "run.h5", "--no-field")["status"] == "optimal"
    cli.verify()


def test_a_building_lies_where_rmf_puts_it(cli):
    places = [imported(cli, "rmf", shared(f"data/{name}"))[0]["roadmaps"]["map"]["nodes"]["pantry"]
              for name in ("rmf_ros2/office_nav.yaml", "rmf_demos/office.building.yaml")]
    assert places[0] == pytest.approx(places[1], abs=1e-9)


def test_made_up_robots_have_a_plan(cli):
    scene, _ = imported(cli, "graphml", shared("data/continuous-cbs/roadmap.xml"), "--agents", 6)
    assert len(scene["robots"]) == 6 and cli.json("solve", "scene.yaml", "--dt", 4, "--objective", "sum")


def test_the_continuous_cbs_task_differs_from_its_log_by_rounding(cli):
    files = [shared(f"data/continuous-cbs/{name}.xml") for name in ("roadmap", "roadmap_task", "config")]
    scene, _ = imported(cli, "graphml", *files)
    options = ("--objective", "sum", "--dt", 1, "--method", "search")
    answer = cli.json("solve", "scene.yaml", *options, "-o", "run.h5")
    assert (answer["status"], answer["value"]) == ("optimal", 1969) and cli.verify()
    alone = sum(cli.solve({**scene, "robots": [robot]}, *options)["value"] for robot in scene["robots"])
    assert alone == 1946

"""Other tools' files become scenes that stand alone and mean the same."""
import csv
import json

import pytest
import yaml

from program import ANSWER, NEGATIVE, shared
from roadmap_brute_force import RoadmapModel
from samples import LMRP_GRID, LMRP_ROADMAP, MAP, SCEN
from scenes import on_roadmap

BAY_FRONT = [[5, 6], [6, 5]]


def movingai(cli, grid=MAP, scenario=SCEN):
    return "movingai", cli.write("bay.map", grid), cli.write("bay.scen", scenario)


def lmrp(cli, text):
    return "lmrp", cli.write("peer.yaml", text)


def solve_import(cli, *words, warning="", code=ANSWER):
    complaint = cli.run("import", *words, "-o", "out/scene.yaml").stderr
    assert warning in complaint and bool(warning) == bool(complaint)
    answer = cli.json("solve", "out/scene.yaml", code=code)
    assert answer["dt"] == 1
    return answer


@pytest.fixture(autouse=True)
def another_folder_for_the_scene(cli):
    (cli.folder / "out").mkdir()


@pytest.mark.parametrize("form", [
    lambda text: text,
    lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    lambda text: text.replace("\t", "  ").replace("\n", " \n\n").encode("utf-8-sig"),
    lambda text: text.replace("version 1\n", "").replace("bay.map", "my maps/bay.map").rstrip(),
], ids=["plain", "windows", "spaced", "bare"])
def test_movingai(cli, form):
    answer = solve_import(cli, *movingai(cli, form(MAP), form(SCEN)), "--agents", 2)
    assert (answer["robots"], answer["losses"]) == (["agent0", "agent1"], BAY_FRONT)


def test_every_agent_is_taken_by_default_and_the_scene_goes_to_standard_output(cli):
    robots = yaml.safe_load(cli.run("import", *movingai(cli)).stdout)["robots"]
    assert [robot["start"] + robot["goal"] for robot in robots] == [[0, 0, 4, 0], [4, 0, 0, 0], [2, 1, 2, 1]]


def test_a_scenario_for_another_map_of_the_same_size_is_pointed_out(cli):
    solve_import(cli, *movingai(cli, scenario=SCEN.replace("bay.map", "maze.map")), "--agents", 2,
                 warning="bay.scen:2: the row names another map than 'bay.map'")


def test_lmrp_grid(cli):
    answer = solve_import(cli, *lmrp(cli, LMRP_GRID))
    assert (answer["robots"], answer["losses"]) == (["east", "west"], BAY_FRONT)


@pytest.mark.parametrize("right, other, front, warning", [
    ("", "", [[1, 2], [2, 1]], ""),
    ("  vertices: {A: [0, 0], B: [9, 0], C: [0, 0.5]}\n", "", [[1, 2], [2, 1]], ""),
    ("[0, 0], B: [9, 0], C: [0, 0.5]", "[0, 0, 0], B: [0, 0, 0], C: [0, 0, 1]", [[1, 2], [2, 1]], ""),
    ("undirected: True", "undirected: False", [[1, 2]], ""),
    ("actions: True", "actions: False", [[1, 2], [2, 1]], "peer.yaml:3: allow_wait_actions"),
    ("agents:", "  conflicts: [[1], [0], []]\nagents:", [[1, 2], [2, 1]], "peer.yaml:6: the annotated"),
], ids=["plain", "no-vertices", "solid", "directed", "no-waiting", "annotated"])
def test_every_edge_of_an_lmrp_roadmap_takes_one_step(cli, right, other, front, warning):
    words = lmrp(cli, LMRP_ROADMAP.replace(right, other))
    assert solve_import(cli, *words, warning=warning)["losses"] == front


@pytest.mark.parametrize("placed", [False, True])
def test_awkward_names_survive(cli, placed):
    names = ["0", "00", "1e3", "null", "~", "no", 'the "dock"', "it's", "a\\b", "x: [y], #z", "*", " Zoë ",
             "tab\there", "🤖"]
    roadmap = {"undirected": True, "edges": list(zip(names, names[1:]))}
    if placed:
        roadmap["vertices"] = {name: [k, 0] for k, name in enumerate(names)}
    agents = [{"name": name, "start": name, "goal": name} for name in names]
    text = cli.run("import", *lmrp(cli, json.dumps({"roadmap": roadmap, "agents": agents}))).stdout
    scene = yaml.safe_load(text)
    assert list(scene["roadmaps"]["map"]["nodes"]) == names
    assert [{key: robot[key] for key in agents[0]} for robot in scene["robots"]] == agents

    agents = [{"name": "null", "start": names[0], "goal": names[-2]},
              {"name": names[6], "start": names[1], "goal": names[-1]}]
    answer = solve_import(cli, *lmrp(cli, json.dumps({"roadmap": roadmap, "agents": agents})))
    assert (answer["robots"], answer["losses"]) == (["null", names[6]], [[len(names) - 2] * 2])


def test_a_quoted_name_is_no_merge_key(cli):
    text = LMRP_ROADMAP.replace("C", '"<<"')
    assert solve_import(cli, *lmrp(cli, text))["losses"] == [[1, 2], [2, 1]]


def test_numbers_name_vertices_with_or_without_quotes(cli):
    text = ("roadmap: {edges: [[0, '1'], [1, 2]]}\n"
            "agents: [{name: 7, start: '0', goal: 2}, {start: 2, goal: 2}]")
    assert solve_import(cli, *lmrp(cli, text), "--agents", 1)["losses"] == [[2]]
    assert solve_import(cli, *lmrp(cli, text), code=NEGATIVE)["robots"] == ["7", "agent1"]


@pytest.mark.parametrize("text, right, wrong, place, words", [
    (SCEN, "4\t0\t0\t0", "4\t1\t0\t0", "bay.scen:3", ["start [4, 1] is on a wall"]),
    (SCEN, "4\t0\t0\t0", "4\t0\t0\t2", "bay.scen:3", ["goal [0, 2] is outside", "2 rows"]),
    (SCEN, "5\t2\t4", "8\t8\t4", "bay.scen:3", ["8 by 8", "bay.map is 5 by 2"]),
    (SCEN, "\t1\t0.00000000\n", "", "bay.scen:4", ["the row is", "goal x and y"]),
    (SCEN, SCEN, "version 1\n", "bay.scen", ["no agents"]),
    (LMRP_GRID, "start: [0, 0]", "start: [0, 1]", "peer.yaml:5", ["start [0, 1] is on a wall"]),
    (LMRP_GRID, "goal: [4, 0]", "goal: [5, 0]", "peer.yaml:5", ["goal [5, 0] is outside"]),
    (LMRP_GRID, "goal: [4, 0]", "potentialGoals: [[4, 0]]", "peer.yaml:5", ["no 'goal'"]),
    (LMRP_GRID, "name: west", "name: east", "peer.yaml:6", ["line 5", "'east'", "its own name"]),
    (LMRP_GRID, "[5, 2]", "[5, 0]", "peer.yaml:2", ["'[5, 0]'", "cells"]),
    (LMRP_GRID, "map:", "grid:", "peer.yaml:1", ["'map' or 'roadmap'"]),
    (LMRP_ROADMAP, "[B, C]", "[B, c]", "peer.yaml:5", ["'c'", "did you mean 'C'"]),
    (LMRP_ROADMAP, "[B, C]", "[B]", "peer.yaml:5", ["'[B]'", "[from, to]"]),
    (LMRP_ROADMAP, "goal: B", "goal: Z", "peer.yaml:7", ["no vertex 'Z'"]),
    (LMRP_ROADMAP, "[9, 0]", "[9]", "peer.yaml:4", ["'[9]'", "[x, y]"]),
], ids=lambda value: repr(value)[1:-1] if isinstance(value, str) and len(value) < 30 else "")
def test_a_mistake_is_named_and_spares_the_output(cli, text, right, wrong, place, words):
    assert text.count(right) == 1
    wrong = text.replace(right, wrong)
    files = movingai(cli, scenario=wrong) if text == SCEN else lmrp(cli, wrong)
    message = cli.refuse("import", *files, "-o", cli.write("scene.yaml", "earlier"))
    assert message.startswith(f"{place}: ") and all(word in message for word in words), message
    assert cli.files()["scene.yaml"] == b"earlier"


@pytest.mark.parametrize("words, expected", [
    (["movingai", "bay.scen", "bay.map"], "bay.scen:1: the line is 'version 1'"),
    (["movingai", "bay.map"], "MAP SCEN"),
    (["movingai", "bay.map", "absent.scen"], "cannot read 'absent.scen'"),
    (["movingai", "bay.map", "bay.scen", "--agents", "4"], "--agents 3 or fewer"),
    (["movingai", "bay.map", "bay.scen", "--agents", "0"], "--agents"),
    (["movingai", "bay.map", "bay.scen", "-o", "bay.map"], "bay.map"),
    (["mapf", "bay.map"], "'movingai MAP SCEN'"),
], ids=["swapped", "one-file", "absent", "too-many", "none", "onto-the-input", "unknown-kind"])
def test_bad_arguments(cli, words, expected):
    movingai(cli)
    before = cli.files()
    assert expected in cli.refuse("import", *words)
    assert cli.files() == before


def as_graph(peer):
    """The scene that an lmrp file describes, without the importer."""
    journeys = [(str(agent["start"]), str(agent["goal"])) for agent in peer["agents"]]
    if "roadmap" in peer:
        assert peer["roadmap"]["undirected"]
        return on_roadmap(peer["roadmap"]["edges"], *journeys)
    (width, height), walls = peer["map"]["dimensions"], peer["map"]["obstacles"]
    cells = [[x, y] for x in range(width) for y in range(height) if [x, y] not in walls]
    return on_roadmap([(str([x, y]), str(other)) for x, y in cells for other in ([x + 1, y], [x, y + 1])
                       if other in cells], *journeys)


def test_real_lmrp_files(cli):
    paths = sorted(shared("data/lmrp").glob("*.yaml"))
    assert paths
    for path in paths:
        peer = yaml.safe_load(path.read_text())
        answer = solve_import(cli, "lmrp", path, code=(ANSWER, NEGATIVE))
        assert answer["robots"] == [agent["name"] for agent in peer["agents"]]
        if answer["states"] < 1000:
            model = RoadmapModel(as_graph(peer))
            assert model.units(answer["losses"]) == list(model.front()), path.name


def test_real_movingai_files_give_the_fronts_of_other_solvers(cli):
    folder = shared("data/movingai")
    wanted = [("empty-8-8", "3"), ("room-32-32-4", "2"), ("random-32-32-20", "2")]
    rows = [row for row in csv.DictReader((folder / "fronts.csv").read_text().splitlines())
            if (row["map"], row["agents"]) in wanted and row["scen"] == "random-1"]
    assert len(rows) == len(wanted)
    for row in rows:
        answer = solve_import(cli, "movingai", folder / f"{row['map']}.map",
                              folder / f"{row['map']}-{row['scen']}.scen", "--agents", row["agents"])
        assert answer["losses"] == sorted(list(map(int, own.split())) for own in row["front"].split(";"))

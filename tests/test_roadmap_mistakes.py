"""Every mistake in a roadmap or a map gets the file, the line, the value and the remedy."""
import pytest

from program import NEGATIVE

SCENE = """\
dt: 1
roadmaps:
  site:
    nodes:
      dock: [0, 10]
      store: [2, 10]
    edges:
      - [dock, store]
      - {from: store, to: dock, via: [[1, 11]], cost: 2, one_way: true}
  floor:
    grid:
      - "..@"
      - "#.."
robots:
  - name: tug
    shape: {disc: 0.3}
    roadmap: site
    start: dock
    goal: store
  - name: cart
    roadmap: floor
    start: [0, 0]
    goal: [2, 1]
"""
NODES = "nodes:\n      dock: [0, 10]\n      store: [2, 10]"
GRID = 'grid:\n      - "..@"\n      - "#.."'
MAP = "type octile\nheight 2\nwidth 3\nmap\n..@\nT..\n"

# What is replaced, by what, the line blamed, and what the message must hold.
MISTAKES = [
    ("roadmap: site", "roadmap: sight", 17, "'sight'", "did you mean 'site'"),
    ("roadmap: site", "roadmap: [site]", 17, "'[site]'", "a name"),
    ("    roadmap: site\n", "", 15, "'tug'", "give it one"),
    ("roadmap: site", "path: [[0, 0]]", 18, "'tug'", "no roadmap"),
    ("start: dock", "start: Dock", 18, "'Dock'", "did you mean 'dock'"),
    ("start: dock", "start: [0, 10]", 18, "'[0, 10]'", "a name"),
    ("    goal: store\n", "", 15, "'goal'", "add it"),
    ("[dock, store]", "[dock, stor]", 8, "'stor'", "did you mean 'store'"),
    ("[dock, store]", "[dock, null]", 8, "'null'", "quotes"),
    ("[dock, store]", "[dock, store, 2]", 8, "'[dock, store, 2]'", "{from: A, to: B}"),
    ("[dock, store]", "dock-store", 8, "'dock-store'", "[A, B]"),
    ("[dock, store]", "{from: dock}", 8, "'to'", "add it"),
    ("[dock, store]", "{from: dock, to: store, length: 3}", 8, "'length'", "'via'"),
    ("[dock, store]", "{from: dock, to: store, length: -3}", 8, "'-3'", "0 or more"),
    ("one_way: true", "oneway: true", 9, "'oneway'", "did you mean 'one_way'"),
    ("one_way: true", "one_way: 2", 9, "'2'", "true or false"),
    ("cost: 2", "cost: -2", 9, "'-2'", "0 or more"),
    ("cost: 2", "cost: 1.4142", 9, "'1.4142'", "three decimals"),
    ("[[1, 11]]", "[1, 11]", 9, "'1'", "[x, y]"),
    ("store: [2, 10]", "store: [2]", 6, "'[2]'", "[x, y]"),
    ("store: [2, 10]", "store:", 6, "'null'", "[x, y]"),
    ("store: [2, 10]", "dock: [2, 10]", 6, "'dock'", "line 5"),
    (NODES, "nodes: []", 4, "'[]'", "a list of names"),
    (NODES, "nodes: [dock, store, dock]", 4, "'dock'", "its own name"),
    (NODES, "nodes: [dock, store, null]", 4, "'null'", "quotes"),
    (NODES, "nodes: [dock, store]", 7, "'via'", "coordinates"),
    (NODES, "nodes: [[0, 10], [2, 10]]", 4, "'[0, 10]'", "a name"),
    ("edges:", "lanes:", 7, "'lanes'", "edges"),
    (GRID, "edges: []", 11, "'floor'", "a grid, or nodes and edges"),
    (GRID, "grid: []", 11, "'[]'", "a list of rows"),
    (GRID, "grid: floor.map", 11, "'floor.map'", "relative to the scene file"),
    (GRID, "grid: [[0, 0, 1], [1, 0, 0]]", 11, "'[0, 0, 1]'", '"..@."'),
    (GRID, "grid: |\n      ..@\n      #..", 11, "block of text", "a list"),
    ('"#.."', "#..", 13, "'null'", "quotes"),
    ('"#.."', '"#."', 13, "2 cells", "3 wide"),
    ('"#.."', '"#..."', 13, "4 cells", "3 wide"),
    ('"#.."', '"#x."', 13, "'x'", "for a wall"),
    ("start: [0, 0]", "start: [0, 1]", 22, "[0, 1] is on a wall", "[column, row]"),
    ("goal: [2, 1]", "goal: [1, 2]", 23, "[1, 2] is outside", "3 columns and 2 rows"),
    ("goal: [2, 1]", "goal: [-1, 1]", 23, "'-1'", "0 or more"),
    ("goal: [2, 1]", "goal: [1.5, 1]", 23, "'[1.5, 1]'", "whole numbers"),
    ("goal: [2, 1]", "goal: store", 23, "'store'", "[column, row]"),
    ("dt: 1", "dt: 1e-7", 15, "1e-07", "--dt"),
    (SCENE, "robots: [{roadmap: site, start: A, goal: B}]", 1, "'site'", "add it"),
    (SCENE, "roadmaps: {a: {nodes: [A]}}\nrobots: [{roadmap: a, start: A, goal: A, shape: {disc: 1}}]", 2,
     "no coordinates", "remove the shape"),
]

MAP_MISTAKES = [
    ("T..\n", "T.\n", 6, "2 cells", "3 wide"),
    ("T..\n", "", 5, "1 of its 2 rows", "cut short"),
    ("T..\n", "T..\n...\n", 7, "2 rows", "correct the height"),
    ("T..", "T?.", 6, "'?'", "free cell"),
    ("height 2\nwidth 3", "height 3\nwidth 2", 5, "3 cells", "2 wide"),
    ("height 2", "height two", 2, "'height two'", "'height H'"),
    ("map\n", "", 4, "'..@'", "'map'"),
    ("map\n..@\nT..\n", "", 3, "ends before", "MovingAI"),
]


def names(mistakes):
    return [repr(mistake[1])[1:-1][-40:] for mistake in mistakes]


def with_map(cli, text):
    return cli.write("scene.yaml", SCENE.replace(GRID, f"grid: {cli.write('floor.map', text)}"))


def test_the_scene_is_sound_before_the_mistakes(cli):
    assert cli.solve(SCENE)["losses"] == cli.json("solve", with_map(cli, MAP))["losses"] == [[2, 3]]


@pytest.mark.parametrize("right, wrong, line, value, remedy", MISTAKES, ids=names(MISTAKES))
def test_mistake(cli, right, wrong, line, value, remedy):
    assert SCENE.count(right) == 1
    message = cli.refuse("solve", cli.write("scene.yaml", SCENE.replace(right, wrong)))
    assert message.startswith(f"scene.yaml:{line}: ")
    assert value in message and remedy in message


@pytest.mark.parametrize("right, wrong, line, value, remedy", MAP_MISTAKES, ids=names(MAP_MISTAKES))
def test_mistake_in_a_map(cli, right, wrong, line, value, remedy):
    assert MAP.count(right) == 1
    message = cli.refuse("solve", with_map(cli, MAP.replace(right, wrong)))
    assert message.startswith(f"floor.map:{line}: ")
    assert value in message and remedy in message


@pytest.mark.parametrize("right, wrong, blamed", [
    ("      - [dock, store]\n", "", "tug cannot reach its goal store from dock (scene.yaml:18)"),
    ('"#.."', '"##."', "cart cannot reach its goal [2, 1] (scene.yaml:23)"),
], ids=["one-way", "walled-in"])
def test_an_unreachable_goal_is_named_with_its_line(cli, right, wrong, blamed):
    assert cli.solve(SCENE.replace(right, wrong), code=NEGATIVE)["reason"].startswith(blamed)


def test_an_arc_is_no_via_point(cli):
    scene = SCENE.replace("via: [[1, 11]]", "via: [[1, 11], {arc: {center: [1, 10], angle: 1}}]")
    assert cli.refuse("solve", cli.write("scene.yaml", scene)).startswith("scene.yaml:9: an arc cannot")

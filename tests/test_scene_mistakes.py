"""Every mistake gets the file, the line, the value and the remedy."""
import pytest

from samples import aliases

SCENE = """\
dt: 0.5
robots:
  - name: cart
    shape: {disc: 0.5}
    speed: 1
    path:
      - [0, 0]
      - [4, 0]
  - name: press
    duration: 3
conflicts:
  - robots: [cart, press]
    zone: [[1, 2], [0, 1]]
"""

SOLID = """\
dimensions: 3
robots:
  - shape: {sphere: 1}
    path: [[0, 0, 0]]
"""

RULE = "sequence:\n  - first: {robot: cart, at: 2}\n    then: {robot: press, at: 1}\nconflicts:"
PATH = "path:\n      - [0, 0]\n      - [4, 0]"

# What is replaced, by what, the line blamed, and what the message must hold.
MISTAKES = [
    ("dt: 0.5", "dt: 0", 1, "'0'", "above 0"),
    ("dt: 0.5", "dt: fast", 1, "'fast'", "number"),
    ("dt: 0.5", "dt: 0,5", 1, "'0,5'", "decimal point"),
    ("dt: 0.5", "dt: .nan", 1, "'.nan'", "finite"),
    ("dt: 0.5", "dt: [1]", 1, "'[1]'", "number"),
    ("dt: 0.5", "clearance: -1", 1, "'-1'", "0 or more"),
    ("dt: 0.5", "tolerance: 0", 1, "'0'", "above 0"),
    ("dt: 0.5", "goal_wait: gratis", 1, "'gratis'", "charged or free"),
    ("dt: 0.5", "dimensions: 4", 1, "'4'", "2 or 3"),
    ("dt: 0.5", "dimensions: 3", 4, "disc", "sphere"),
    ("dt: 0.5", "clearence: 1", 1, "'clearence'", "did you mean 'clearance'"),
    ("dt: 0.5", "dt: 0.5\ndt: 1", 2, "'dt'", "line 1; remove one"),
    ("speed: 1", "sped: 1", 5, "'sped'", "did you mean 'speed'"),
    ("speed: 1", "speed: -2", 5, "'-2'", "above 0"),
    ("speed: 1", "speed: 1e12", 5, "'1e12'", "at most 1e9"),
    ("speed: 1", "speed: 1 m/s", 5, "'1 m/s'", "number"),
    ("speed: 1", "turn_rate: 0", 5, "'0'", "above 0"),
    ("speed: 1", "heading: north", 5, "'north'", "tangent"),
    ("speed: 1", "loss: 2", 5, "'2'", "moving or waiting"),
    ("speed: 1", "loss: {wating: 1}", 5, "'wating'", "did you mean 'waiting'"),
    ("speed: 1", "loss: {waiting: -1}", 5, "'-1'", "0 or more"),
    ("speed: 1", "loss: {moving: 0.0005}", 5, "'0.0005'", "three decimals"),
    ("speed: 1", "duration: 2", 3, "'cart'", "give it one"),
    ("speed: 1", "speed: *top", 5, "*top", "&top"),
    ("    speed: 1", "\tspeed: 1", 5, "tabs", "spaces"),
    ("name: press", "name: cart", 9, "'cart'", "its own name"),
    ("name: press", "name: ''", 9, "''", "a word"),
    ("duration: 3", "speed: 3", 9, "'press'", "give it one"),
    ("duration: 3", "duration: -3", 10, "'-3'", "0 or more"),
    ("duration: 3", "duration: 3\n    shape: {disc: 1}", 11, "'press'", "give it a path"),
    ("duration: 3", "duration: 3\n    heading: tangent", 11, "tangent", "planar path"),
    ("shape: {disc: 0.5}", "turn_rate: 1", 3, "'cart'", "shape: {disc: 0.5}"),
    ("{disc: 0.5}", "0.5", 4, "'0.5'", "disc"),
    ("{disc: 0.5}", "{disk: 0.5}", 4, "'disk'", "did you mean 'disc'"),
    ("{disc: 0.5}", "{disc: 0}", 4, "'0'", "above 0"),
    ("{disc: 0.5}", "{disc: }", 4, "'null'", "above 0"),
    ("{disc: 0.5}", "{disc: 1, box: [1, 1]}", 4, "box: [1, 1]", "exactly one"),
    ("{disc: 0.5}", "{box: [1, 2, 3]}", 4, "[1, 2, 3]", "dimensions: 3"),
    ("{disc: 0.5}", "{box: [1, -2]}", 4, "'-2'", "above 0"),
    ("{disc: 0.5}", "{sphere: 1}", 4, "sphere", "dimensions: 3"),
    ("{disc: 0.5}", "{polygon: [[0, 0], [1, 0]]}", 4, "[[0, 0], [1, 0]]", "three or more"),
    ("{disc: 0.5}", "{polygon: [[0, 0], [1, 0], [2, 0]]}", 4, "[2, 0]", "enclose an area"),
    ("{disc: 0.5}", "{polygon: [[0, 0], [2, 2], [2, 0], [0, 1]]}", 4, "crosses itself", "in order"),
    ("{disc: 0.5}", "{polygon: [[0, 0], [1, 1], [1, 0], [0, 1]]}", 4, "crosses itself", "in order"),
    ("{disc: 0.5}", "{polygon: [[0, 0], [1, 0], [1]]}", 4, "'[1]'", "[x, y]"),
    ("{disc: 0.5}", "{disc: 0.5", 5, "not valid YAML", "begins on line 4"),
    ("[4, 0]", "[4]", 8, "'[4]'", "[x, y] or [x, y, heading]"),
    ("[4, 0]", "[4, east]", 8, "'east'", "number"),
    ("[4, 0]", "[4, .inf]", 8, "'.inf'", "finite"),
    ("[4, 0]", "[4e12, 0]", 8, "4e+12", "metres"),
    (PATH, "path: []", 6, "'[]'", "one or more points"),
    (PATH, "path: cart.csv", 6, "'cart.csv'", "{file: NAME}"),
    (PATH, "path: {file: cart.csv}", 6, "'cart.csv'", "relative to the scene file"),
    (PATH, "path: {flie: cart.csv}", 6, "'flie'", "did you mean 'file'"),
    (PATH, "trajectory: [[0, 0], [1, 1]]", 6, "'[0, 0]'", "[t, x, y]"),
    (PATH, "trajectory:\n      - [2, 0, 0]\n      - [1, 4, 0]", 8, "time 1", "must rise"),
    ("[cart, press]", "[cart, pres]", 12, "'pres'", "did you mean 'press'"),
    ("[cart, press]", "[cart, cart]", 12, "[cart, cart]", "two different"),
    ("[cart, press]", "[cart]", 12, "'[cart]'", "two names"),
    ("    zone: [[1, 2], [0, 1]]\n", "", 12, "'zone'", "add it"),
    ("[[1, 2], [0, 1]]", "[[1, 2]]", 13, "'[[1, 2]]'", "[[from, to], [from, to]]"),
    ("[[1, 2], [0, 1]]", "[[2, 1], [0, 1]]", 13, "'[2, 1]'", "from not after to"),
    ("[[1, 2], [0, 1]]", "[[1, 2], [5, 6]]", 13, "5 to 6", "order of 'robots'"),
    ("[[1, 2], [0, 1]]", "[[7, 8], [0, 1]]", 13, "7 to 8", "order of 'robots'"),
    ("[[1, 2], [0, 1]]", "[[1, soon], [0, 1]]", 13, "'soon'", "number"),
    ("speed: 1", "cycles: 2", 5, "'cart' ends 4 m from its start", "close it"),
    (PATH, "path: [[0, 0, 0], [4, 0, 0], [0, 0, 1]]\n    cycles: 2", 7, "1 rad", "end it as it began"),
    ("speed: 1", "cycles: 0", 5, "'0'", "above 0"),
    ("speed: 1", "cycles: 1.5", 5, "'1.5'", "whole"),
    ("speed: 1", "cycles: forever", 5, "'forever'", "number"),
    ("duration: 3", "duration: 3\n    cycles: 5000000", 11, "5000000 cycles", "use fewer"),
    ("speed: 1", "priority: high", 5, "'high'", "number"),
    ("speed: 1", "priority: 1.5", 5, "'1.5'", "whole"),
    ("speed: 1", "priorty: 1", 5, "'priorty'", "did you mean 'priority'"),
    ("conflicts:", "sequence: [cart, press]\nconflicts:", 11, "'cart'", "first or then"),
    ("conflicts:", "sequence: cart\nconflicts:", 11, "'cart'", "{first: {robot: a, at: 2}"),
    ("conflicts:", RULE.replace("robot: press", "robot: pres"), 13, "'pres'", "did you mean 'press'"),
    ("conflicts:", RULE.replace("robot: press", "robot: cart"), 12, "'cart' twice", "two robots"),
    ("conflicts:", RULE.replace("at: 1", "at: 3.5"), 13, "3.5", "within it"),
    ("conflicts:", RULE.replace("at: 2", "at: -2"), 12, "'-2'", "0 or more"),
    ("conflicts:", RULE.replace(", at: 2", ""), 12, "'at'", "add it"),
    ("conflicts:", RULE.replace("then", "than"), 13, "'than'", "did you mean 'then'"),
    ("conflicts:", "---\nconflicts:", 12, "second document", "one to a file"),
    (SCENE, "", 1, "file", "is empty"),
    (SCENE, "robots: [{<<: [1], duration: 1}]", 1, "'<<'", "maps"),
    (SCENE, "robots: [{duration: 1}, {duration: 1}]\n"
            "conflicts: [{robots: [r0, r1], zone: [[0, -.inf], [0, 1]]}]", 2, "'-.inf'", "null or .inf"),
    (SCENE, "dt: 1", 1, "'robots'", "add it"),
    (SCENE, "dt: 1e-7\nrobots: [{duration: 1}]", 2, "1e-07", "--dt"),
    (SCENE, "robots: []", 1, "'[]'", "one or more"),
    (SCENE, "- cart", 1, "'[cart]'", "a map"),
    (SCENE, "robots: " + "[" * 99, 1, "nest", "limit"),
    (SCENE, "dt: 1\nrobots: \0", 2, "zero byte", "not a text file"),
    (SCENE, SOLID.replace("sphere: 1", "box: [1, 1]"), 3, "'[1, 1]'", "[x, y, z]"),
    (SCENE, SOLID.replace("sphere: 1", "capsule: [0, 1]"), 3, "'0'", "above 0"),
    (SCENE, SOLID.replace("sphere: 1", "cylinder: 1"), 3, "'1'", "[radius, length]"),
    (SCENE, SOLID.replace("0, 0, 0", "0, 0"), 4, "'[0, 0]'", "[x, y, z]"),
    (SCENE, SOLID.replace("0, 0, 0", "0, 0, 0, 0, 0, 0, 2"), 4, "length 2", "unit"),
]


def test_the_scenes_are_sound_before_the_mistakes(cli):
    cli.solve(SCENE)
    cli.solve(SOLID)


@pytest.mark.parametrize("right, wrong, line, value, remedy", MISTAKES,
                         ids=[repr(mistake[1])[1:-1][-40:] for mistake in MISTAKES])
def test_mistake(cli, right, wrong, line, value, remedy):
    assert SCENE.count(right) == 1
    message = cli.refuse("solve", cli.write("scene.yaml", SCENE.replace(right, wrong)))
    assert message.startswith(f"scene.yaml:{line}: ")
    assert value in message and remedy in message


def test_a_zone_may_begin_just_as_the_task_ends(cli):
    cli.solve(SCENE.replace("[[1, 2], [0, 1]]", "[[4, .inf], [3, null]]"))


def test_json_mistakes_have_lines_too(cli):
    scene = cli.write("scene.json", '{\n\t"robots": [\n\t\t{"duration": "long"}\n\t]\n}')
    assert cli.refuse("solve", scene).startswith("scene.json:3: the duration is 'long'")


def test_aliases_cannot_multiply_without_bound(cli):
    assert "limit" in cli.refuse("solve", cli.write("scene.yaml", aliases(30)))

"""Small files in the formats that the program reads."""
import json
import math

import arms
from scenes import crossing

MAP = "type octile\nheight 2\nwidth 5\nmap\n.....\nTT.@W\n"
SCEN = """\
version 1
0\tbay.map\t5\t2\t0\t0\t4\t0\t4.00000000
0\tbay.map\t5\t2\t4\t0\t0\t0\t4.00000000
0\tbay.map\t5\t2\t2\t1\t2\t1\t0.00000000
"""
LMRP_GRID = """\
map:
  dimensions: [5, 2]
  obstacles: [[0, 1], [1, 1], [3, 1], [4, 1]]
agents:
  - {name: east, start: [0, 0], goal: [4, 0]}
  - {name: west, start: [4, 0], goal: [0, 0]}
"""
LMRP_ROADMAP = """\
roadmap:
  undirected: True
  allow_wait_actions: True
  vertices: {A: [0, 0], B: [9, 0], C: [0, 0.5]}
  edges: [[A, B], [B, C], [C, A], [A, A]]
agents:
  - {name: east, start: A, goal: B}
  - {name: west, start: B, goal: A}
"""


BUILDING = """\
levels:
  roof: {vertices: [[0, 0, 0, ""]]}
  ground:
    vertices:
      - [0, 0, 0, ""]
      - [100, 0, 0, dock, {is_charger: [4, true], spawn_robot_name: [1, "tug: 1"]}]
      - [100, 200, 0, ""]
      - [300, 200, 0, bay, {dock_name: [1, bay]}]
    measurements: [[0, 1, {distance: [3, 1.9]}], [1, 2, {distance: [3, 4.2]}]]
    lanes:
      - [1, 2, {bidirectional: [4, true], speed_limit: [3, 0]}]
      - [2, 3, {bidirectional: [4, false], speed_limit: [3, 0.2]}]
      - [0, 3, {graph_idx: [2, 1]}]
  cellar: {vertices: [[0, 0, 0, a], [9, 0, 0, b]], lanes: [[0, 1]]}
"""
GRAPHML = """\
<graphml>
  <key id="a" attr.name="x"/><key id="b" attr.name="y"/><key id="c" attr.name="weight"/>
  <graph edgedefault="undirected">
    <node id="P"><data key="a">0</data><data key="b"> 0 </data></node>
    <node id="Q"><data key="a">3</data><data key="b">4</data></node>
    <node id="R"><data key="a">3</data><data key="b">0</data></node>
    <edge source="P" target="Q"><data key="c">5</data></edge>
    <edge source="Q" target="R" directed="true"><data key="c">2.5</data></edge>
  </graph>
</graphml>
"""


def lif(trajectory, **properties):
    kinds = [{"vehicleTypeId": "agv"}]
    nodes = [{"nodeId": name, "nodePosition": {"x": x, "y": y}, "vehicleTypeNodeProperties": kinds}
             for name, x, y in (("A", 2, 0), ("B", 0, 2))]
    edge = {"startNodeId": "A", "endNodeId": "B",
            "vehicleTypeEdgeProperties": [{**kinds[0], "trajectory": trajectory, **properties}]}
    return {"layouts": [{"layoutId": "hall", "nodes": nodes, "edges": [edge]}]}


QUARTER_CIRCLE = {"degree": 2, "knotVector": [0, 0, 0, 1, 1, 1],
                  "controlPoints": [{"x": 2, "y": 0}, {"x": 2, "y": 2, "weight": 0.5 ** 0.5},
                                    {"x": 0, "y": 2}]}


JOINT_ROWS = [[0, 0.25, -1], [1, 0.5, 1.5], [2, -0.75, 0]]
GRIPPER = arms.robot(*arms.planar_parts([1, 1]), *arms.gripper_parts("link2", [1, 0, 0]))


def joint_table(header, row):
    """`row` is a format over t, a and b, in seconds and radians, and ms, A and B, in ms and degrees."""
    return header + "\n" + "".join(
        row.format(t=t, a=a, b=b, ms=1000 * t + 5, A=math.degrees(a), B=math.degrees(b)) + "\n"
        for t, a, b in JOINT_ROWS)


def moveit(names=("j1", "j2"), time=lambda t: t, positions=lambda a, b: [a, b]):
    return {"joint_names": list(names),
            "points": [{"positions": positions(a, b), "velocities": [], "time_from_start": time(t)}
                       for t, a, b in JOINT_ROWS]}


YAML_SCENE = """\
dt: 0.5
robots:
  - &cart
    name: Zoë
    shape: {disc: 0.5}
    path: [[-3, 0], [3, 0]]
  - <<: *cart
    name: Größe
    path: [[0, -3], [0, 3]]
"""
JSON_SCENE = json.dumps(crossing(["Zoë", "Größe"]), indent="\t")
SCENE_FORMS = {
    "plain": YAML_SCENE, "utf-8-mark": YAML_SCENE.encode("utf-8-sig"), "utf-16": YAML_SCENE.encode("utf-16"),
    "utf-16-no-mark": YAML_SCENE.encode("utf-16-be"), "utf-32": YAML_SCENE.encode("utf-32"),
    "windows": YAML_SCENE.replace("\n", "\r\n").encode("cp1252"), "old-mac": YAML_SCENE.replace("\n", "\r"),
    "pasted": YAML_SCENE.replace(" ", "\u00a0").replace("-3", "\u22123"),
    "json": JSON_SCENE, "json-comments": "// exported\n" + JSON_SCENE.replace("\n", "\n\t// a note\n", 1),
}


def aliases(levels):
    rows = "".join(f"a{k}: &a{k} [{', '.join([f'*a{k - 1}'] * 10)}]\n" for k in range(1, levels))
    return "a0: &a0 [1]\n" + rows + f"robots: *a{levels - 1}\n"

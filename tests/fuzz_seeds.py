"""Writes each fuzzed reader's first inputs into FOLDER/READER, and prints the readers."""
import json
import random
import re
import struct
import sys
import zlib
from pathlib import Path

import arms
import meshes
from program import ROOT
from samples import (BUILDING, GRAPHML, GRIPPER, LMRP_GRID, LMRP_ROADMAP, MAP, QUARTER_CIRCLE, SCEN,
                     SCENE_FORMS, joint_table, lif, moveit)
from schedules import cbc_file, cplex_file, gurobi_file, highs_file, scip_file

SCENES = ["""\
dt: 0.5
dimensions: 3
packages: {p: .}
meshes: exact
robots:
- {urdf: arm.urdf, base: {xyz: [0, 1, 0], rpy: [0, 0, 1]}, joints: [j1], angles: degrees, path: [[0], [90]]}
- {shape: {mesh: part.obj, scale: [1, 2, 1]}, trajectory: [[0, 3, 0, 0, 0, 0, 0, 1],
                                                           [2, 0, 0, 0, 0, 1, 0, 0]]}
- {shape: {capsule: [0.2, 1]}, path: [[0, 0, 2], [1, 1, 2], [3, 0, 2]], acceleration: 1, timing: optimal}
""", """\
goal_wait: free
roadmaps: {g: {grid: ["...", ".@."]}, n: {nodes: [A, B], edges: [{from: A, to: B, length: 2, one_way: true}]}}
robots:
- {shape: {disc: 0.3}, roadmap: g, start: [0, 0], goal: [2, 1], loss: {moving: 2, waiting: 0}}
- {roadmap: n, start: A, goal: B, priority: 1}
- {name: a, duration: 2, cycles: 2, time_scale: [1, 2]}
- {name: b, shape: none, path: [[0, 0], {arc: {center: [1, 0], angle: 2}}], heading: tangent}
conflicts: [{robots: [a, b], zone: [[0, 1], [1, null]]}]
sequence: [{first: {robot: a, at: 1}, then: {robot: b, at: 1}}]
"""]


def checkpoint():
    version = re.search(r"VERSION (\S+) LANG", (ROOT / "CMakeLists.txt").read_text())[1]
    records = struct.pack("<QQ", 5, zlib.crc32(b"tiles")) + b"tiles"
    signature = f"paretoplan {version} checkpoint".encode()
    head = struct.pack("<48sIIQQ", signature, 0, 0, len(records), len(records))
    return records + b"\f" + head + struct.pack("<Q", zlib.crc32(head)) + records


def seeds():
    solids, rng = (meshes.box(), meshes.box(at=(2, 0, 0))), random.Random(0)
    values = {"C": 6, "t0": 0, "t1": 3, "t2": 0, "y0": 1, "y1": 0}
    examples = [path.read_text() for path in sorted((ROOT / "examples").glob("*.yaml"))]
    with_mesh = arms.link("link1", arms.inertial(1),
                          arms.collision("mesh", filename="part.obj", scale="1 1 2"))
    return {
        "scene": [*SCENES, *SCENE_FORMS.values(), *(text for text in examples if len(text) < 4000)],
        "path": ["0 0 0\n1 5 0\n", "A title\ntime (ms);Y;x (mm);yaw_deg\n\n0;1,5;2;90\n# note\n9;2;3;0\n",
                 '"t","x","y"\r\n0,1,2\r\n1,2,3\r\n'.encode("utf-16")],
        "joints": [joint_table("time,j1_vel,j2,j1 (deg)", "{t},9,{b},{A}"), joint_table("", "{t} {a} {b}"),
                   joint_table("t;j2.position;j1\nms;mm;rad", "{ms};{b};{a}")],
        "moveit": [moveit(),
                   {"joint_trajectory": moveit(time=lambda t: {"sec": t, "nanosec": 5})}],
        "urdf": [arms.planar_arm(effort=50, velocity=2), GRIPPER, arms.random_chain(1, effort=500)[0],
                 arms.robot(arms.link("base"), with_mesh, arms.joint("j1", "continuous", "base", "link1",
                                                                     effort=9, velocity=1))],
        "stl": [meshes.binary_stl(*solids), meshes.text_stl(solids[0])],
        "obj": [meshes.obj(*solids), meshes.obj(meshes.u_shape(), divider="g") + "f -1/1/1 -2//2 \\\n -3\n"],
        "dae": [meshes.dae(*solids, metres=0.01), meshes.dae(
            solids[0], library='<node id="n"><instance_geometry url="#part0"/></node>',
            nodes='<node><translate>1 2 3</translate><instance_node url="#n"/></node>')],
        "movingai": [MAP + "\f" + SCEN],
        "lmrp": [LMRP_GRID, LMRP_ROADMAP],
        "jobshop": ["# two jobs\n2 2\n0 3 1 2\n1 4 0 1\n"],
        "rmf": [BUILDING,
                "levels: {L1: {vertices: [[0, 0, {name: a}], [3, 0, {}]], lanes: [[0, 1, {}]]}}\f"
                "rmf_fleet: {limits: {linear: [1, 2]}, profile: {footprint: 1}, robots: {r: {charger: a}}}"],
        "graphml": [GRAPHML, GRAPHML + '\f<root><agent start_id="0" goal_id="2"/></root>\f'
                    "<root><algorithm><agent_size>0.4</agent_size></algorithm></root>"],
        "lif": [lif(QUARTER_CIRCLE)],
        "solution": [*(form(values) for form in (cbc_file, highs_file, scip_file,
                                                 cplex_file, gurobi_file)),
                     "c\ns mip 4 6 o 6\n" + "".join(f"j {k + 1} {k % 2}\n" for k in range(6)),
                     "Problem:\nStatus: INTEGER OPTIMAL\nNo. Column name\n---\n1 C 6\n2 y0 * 1\n"],
        "study": [(ROOT / "examples" / "study.yaml").read_text(),
                  "{scenes: ['s*', a], objectives: [sum, chebyshev], weights: [[1]], on: paths, grid: 1}"],
        "checkpoint": [checkpoint()],
        "result": [bytes([k, 192 + k % 7]) + rng.randbytes(6) for k in range(27)]}


if __name__ == "__main__":
    for reader, inputs in seeds().items():
        (folder := Path(sys.argv[1], reader)).mkdir(parents=True, exist_ok=True)
        for index, seed in enumerate(inputs):
            seed = json.dumps(seed) if isinstance(seed, dict) else seed
            (folder / f"seed-{index}").write_bytes(seed.encode() if isinstance(seed, str) else seed)
        print(reader)

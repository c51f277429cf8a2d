"""Mesh files, judged by the gap that they leave to a small ball."""
import math
import random
import re
import struct

import pytest

from meshes import binary_stl, box, dae, merged, moved, obj, prism, text_stl, triangles, u_shape, words
from program import ANSWER, BAD_INPUT, NEGATIVE

RADIUS = 0.01
CUBE, OTHER = box(), box(at=(3, 0, 0))
STL, TEXT, OBJ, DAE = binary_stl(CUBE), text_stl(CUBE), obj(CUBE), dae(CUBE)
WRITERS = {"a.stl": binary_stl, "text.stl": text_stl, "a.obj": obj, "a.dae": dae}
INSTANCE = '<instance_geometry url="#part0"/>'


def scene(shape, ball=(9, 0, 0), **keys):
    return {"dimensions": 3, "dt": 1, "tolerance": 1e-6, **keys, "robots": [
        {"name": "thing", "shape": shape, "path": [[0, 0, 0]]},
        {"name": "ball", "shape": {"sphere": RADIUS}, "path": [ball]}]}


def distance(cli, name, content, point, scale=None, **keys):
    """From the point to the mesh; 0 if the ball there touches it."""
    shape = {"scale": scale, "mesh": cli.write(name, content)}
    if cli.store(scene(shape, point, **keys), code=(ANSWER, NEGATIVE))["status"] == "infeasible":
        return 0
    return pytest.approx(cli.verify()["min_clearance"] + RADIUS, abs=1e-6)


def complaint(cli, name, content):
    return cli.refuse("solve", cli.write("scene.yaml", scene({"mesh": cli.write(name, content)})))


def patches(mesh, shrink=1.0):
    """Each triangle as a mesh of its own, drawn in towards its middle."""
    def shrunk(corners):
        middle = [sum(axis) / 3 for axis in zip(*corners)]
        return [tuple(m + shrink * (x - m) for x, m in zip(p, middle)) for p in corners]

    return [(corners if shrink == 1 else shrunk(corners), [(0, 1, 2)]) for corners in triangles(mesh)]


def dae_faces(kind, count, lists, inputs='<input semantic="VERTEX" source="#part0-vertices" offset="0"/>'):
    element = f'<{kind} count="{count}">{inputs}{"".join(f"<p>{words(p)}</p>" for p in lists)}</{kind}>'
    return re.sub("<polylist.*</polylist>", element, DAE, flags=re.S)


def obj_corners(form):
    return re.sub("(?m)^f (.*)", lambda face: "f " + words(form(int(k)) for k in face[1].split()), OBJ)


QUADS = CUBE[1]
CUBES = {
    "binary.stl": STL,
    "CAPITALS.STL": STL,
    "solid-header.stl": binary_stl(CUBE, header=b"solid cube".ljust(80)),
    "padded.stl": binary_stl(CUBE, header=b"solid cube") + bytes(100),
    "text.stl": TEXT,
    "windows.stl": TEXT.upper().replace("\n", "\r\n").encode("utf-16"),
    "nan-normals.stl": TEXT.replace("normal 0 0 0", "normal nan -nan 1.#IND"),
    "plain.obj": OBJ,
    "no-last-line-break.obj": OBJ.rstrip(),
    "textured.obj": "mtllib absent.mtl\nvt 0 0\nvn 0 0 1\n" + obj_corners("{}/1/1".format) + "l 1 2\np 1\n",
    "normals.obj": obj_corners("{}//1".format),
    "negative.obj": obj_corners(lambda k: k - 9) + "v 8 0 0\n",
    "colours.obj": re.sub("(?m)^(v .*)", r"\1 1 0 0 # red", OBJ),
    "continued.obj": OBJ.replace(" ", " \\\n\t"),
    "faces-first.obj": "\n".join(sorted(OBJ.splitlines(), key=lambda line: line[0])),
    "polylist.dae": DAE,
    "commented.dae": DAE.replace("<p>", "<p><!-- the -- faces -->"),
    "wide.dae": DAE.replace("utf-8", "utf-16").encode("utf-16"),
    "commas.dae": DAE.replace("0.5", "0,5"),
    "polygons.dae": dae_faces("polygons", 6, QUADS),
    "fans.dae": dae_faces("trifans", 2, [(0, 1, 5, 4, 7, 3, 2, 1), (6, 2, 3, 7, 4, 5, 1, 2)]),
    "strips.dae": dae_faces("tristrips", 6, [(a, b, d, c) for a, b, c, d in QUADS]),
    "triangles.dae": dae_faces(
        "triangles", 12, [[n for a, b, c, d in QUADS for k in (a, b, c, a, c, d) for n in (99, k)]],
        '<input semantic="NORMAL" source="#absent" offset="0"/>'
        '<input semantic="VERTEX" source="#part0-vertices" offset="1"/>'),
}


@pytest.mark.parametrize("name", CUBES)
def test_every_form_of_a_cube_is_that_solid(cli, name):
    assert distance(cli, name, CUBES[name], (1.5, 0.1, 2.5), meshes="exact") == math.sqrt(5)
    assert distance(cli, name, CUBES[name], (0, 0.1, 0), meshes="exact") == 0


@pytest.mark.parametrize("name", WRITERS)
@pytest.mark.parametrize("meshes", [(CUBE, OTHER), (merged(CUBE, OTHER),)], ids=["two-objects", "one"])
def test_two_cubes_in_one_file_are_two_parts(cli, name, meshes):
    content = WRITERS[name](*meshes)
    assert distance(cli, name, content, (1.75, 0, 0)) == 0.75
    assert distance(cli, name, content, (3, 0, 0)) == 0


@pytest.mark.parametrize("name, write", [*list(WRITERS.items())[1:],
                                         ("groups.obj", lambda *meshes: obj(*meshes, divider="g"))])
def test_touching_solids_stay_apart_and_patches_are_joined(cli, name, write):
    corner = write(CUBE, box(at=(1, 0, 0)), box(at=(0, 1, 0)))
    assert distance(cli, name, corner, (0.75, 0.75, 0)) == 0.25
    for mode in ("hull", "exact"):
        assert distance(cli, name, write(*patches(CUBE), OTHER), (0, 0, 0), meshes=mode) == 0
    assert distance(cli, name, write(*patches(CUBE), *patches(OTHER)), (1.5, 0, 0)) == 1


def test_triangles_that_do_not_quite_meet_are_one_part(cli):
    assert distance(cli, "a.stl", binary_stl(*patches(CUBE, shrink=0.9995)), (0, 0, 0)) == 0


def test_two_sided_patches_enclose_a_solid(cli):
    sides = [(CUBE[0], [face, face[:1] + face[:0:-1]]) for face in QUADS]
    assert distance(cli, "a.obj", obj(*sides), (0, 0.1, 0), meshes="exact") == 0


def test_an_open_part_has_no_inside_but_its_hull_has(cli):
    tub = obj((CUBE[0], QUADS[1:]))
    assert distance(cli, "a.obj", tub, (0, 0, 0), meshes="exact") == 0.5
    assert distance(cli, "a.obj", tub, (0, 0, 0)) == 0


@pytest.mark.parametrize("name", ["a.obj", "a.dae"])
def test_a_concave_face_leaves_its_slot_open(cli, name):
    content = WRITERS[name](prism([p[:2] for p in u_shape()[0][:8]], -0.1, 0.1))
    assert distance(cli, name, content, (0, 0.1, 0.1), meshes="exact") == 0.3
    assert distance(cli, name, content, (0, 0.1, 0.1)) == 0


@pytest.mark.parametrize("mode", ["hull", "exact"])
@pytest.mark.parametrize("corners", [[(0, 0, 0), (2, 0, 0), (0, -1, 0)], [(0, 0, 0), (2, 0, 0), (0.5, 0, 0)],
                                     [(0, 0, 0), (2, 0, 0), (2, 0, 0)]], ids=["flat", "line", "repeated"])
def test_one_triangle(cli, corners, mode):
    assert distance(cli, "a.stl", binary_stl((corners, [(0, 1, 2)])), (1, 3, 4), meshes=mode) == 5


@pytest.mark.parametrize("scale, expected", [(2, 3), (-1, 12.5), ([0.5, 9, 9], 8.25), ([-2, 1, 1], 15)])
def test_scale_is_about_the_origin_of_the_file(cli, scale, expected):
    assert distance(cli, "a.obj", obj(OTHER), (10, 0, 0), scale=scale) == expected


@pytest.mark.parametrize("options, point, expected", [
    ({"metres": 0.1}, (1, 0, 0), 0.65),
    ({"up": "Y_UP"}, (3, 0, 2), 1.5),
    ({"up": "X_UP"}, (5, 0, 0), 1.5),
    ({"nodes": f"<node><rotate>0 0 2 90</rotate><scale>2 1 1</scale>{INSTANCE}</node>"}, (0, 8, 0), 1),
    ({"nodes": f"<node><matrix>-1 0 0 1 0 1 0 0 0 0 1 0 0 0 0 1</matrix>{INSTANCE}</node>"}, (0, 0, 0), 1.5),
    ({"metres": 0.5, "library": f'<node id="n"><translate>1 0 0</translate>{INSTANCE}</node>',
      "nodes": '<node><instance_node url="#n"/></node>'
               '<node><translate>0 4 0</translate><instance_node url="#n"/></node>'}, (2, 1.25, 0), 0.5),
], ids=["unit", "y-up", "x-up", "turned", "matrix", "instances"])
def test_collada_applies_its_nodes_and_unit_but_not_its_up_axis(cli, options, point, expected):
    assert distance(cli, "a.dae", dae(OTHER, **options), point) == expected


def doubling_nodes(levels):
    def twice(k):
        return f'<instance_node url="#n{k}"/>' * 2

    library = "".join(f'<node id="n{k}">{twice(k + 1)}</node>' for k in range(levels))
    library += f'<node id="n{levels}">{INSTANCE}</node>'
    return dae(CUBE, library=library, nodes=f"<node>{twice(0)}</node>")


# The file, what it holds, where the fault is, and what the message must say.
MISTAKES = [
    ("a.stl", b"", "", "empty"),
    ("a.stl", binary_stl(), "", "no triangles"),
    ("a.stl", STL[:40], "", "truncated: it ends at byte 40"),
    ("a.stl", binary_stl(CUBE, header=b"solid")[:300], "", "byte 300, after 4 of 12 triangles"),
    ("a.stl", STL[:80] + struct.pack("<I", 2 ** 32 - 1) + STL[84:], "", "12 of 4294967295"),
    ("a.stl", STL[:80] + struct.pack("<I", 5) + STL[84:], "", "counts 5 triangles, but the file holds 12"),
    ("a.stl", STL[:96] + struct.pack("<f", math.nan) + STL[100:], "", "(byte 96)"),
    ("a.stl", TEXT.replace("-0.5", "inf", 1), ":4", "'inf'"),
    ("a.stl", TEXT.replace("-0.5", "-0,5", 1), ":4", "'-0,5'"),
    ("a.stl", TEXT.replace("endloop", "vertex 0 0 0", 1), ":7", "'endloop'"),
    ("a.stl", "<html>\n<p>Not found</p>", ":1", "'solid'"),
    ("a.stl", "version https://git-lfs.github.com/spec/v1\noid sha256:0\n", "", "git lfs pull"),
    ("a.ply", "ply\n", "", ".stl, .obj or .dae"),
    ("a.obj", "# nothing\n", "", "no triangles"),
    ("a.obj", OBJ.replace("-0.5", "2e9", 1), ":2", "2e+09"),
    ("a.obj", OBJ.replace(" -0.5\n", "\n", 1), ":2", "2 of its 3"),
    ("a.obj", OBJ + "f 1 2 9\n", ":16", "vertex 9 is out of range: there are 8"),
    ("a.obj", OBJ + "f 0 1 2\n", ":16", "vertex 0 is out of range"),
    ("a.obj", OBJ + "f 1 2 -9\n", ":16", "vertex -9 is out of range"),
    ("a.obj", OBJ + "f 1 2 3.5\n", ":16", "'3.5'"),
    ("a.obj", OBJ + "f 1 2\n", ":16", "2 corners"),
    ("a.obj", OBJ + "surf 0 1 0 1 1 2 3 4\n", ":16", "polygons"),
    ("a.obj", OBJ + "f 1 2", ":16", "truncated"),
    ("a.obj", OBJ + "v 1 2", ":16", "truncated"),
    ("a.obj", OBJ + "v 1 2 3", ":16", "truncated"),
    ("a.obj", OBJ[:OBJ.index("f ")], ":9", "truncated"),
    ("a.obj", OBJ[:OBJ.index(" 2\nf")], ":10", "truncated"),
    ("a.obj", "v 1 1 1\nf 1 1 1\n", "", "only 0 m across"),
    ("a.obj", obj(prism([(k, k % 2) for k in range(1001)], 0, 1)), ":2004", "limit is 1000"),
    ("a.obj", obj(*(moved(([(0, 0, 0), (1, 0, 0), (0, 1, 0)], [(0, 1, 2)]), (k % 101 * 2, k // 101 * 2, 0))
                    for k in range(10001))), "", "10000 separate parts"),
    ("a.dae", "<robot/>", ":1", "<COLLADA>"),
    ("a.dae", dae(), "", "no triangles"),
    ("a.dae", DAE.replace("<COLLADA", '<!DOCTYPE a [<!ENTITY e "e">]><COLLADA', 1), ":2", "entit"),
    ("a.dae", DAE.replace('meter="1"', 'meter="0"'), ":3", "above 0"),
    ("a.dae", DAE.replace("-0.5", "NaN", 1), ":7", "'NaN'"),
    ("a.dae", DAE.replace('count="24"', 'count="999999999"'), ":7", "holds 24 values"),
    ("a.dae", DAE.replace('stride="3"', 'stride="4"'), ":8", "only 24 values"),
    ("a.dae", DAE.replace('count="8"', 'count="-8"'), ":8", "whole number"),
    ("a.dae", DAE.replace("<vcount>4", "<vcount>5"), ":15", "25 corners"),
    ("a.dae", DAE.replace("<p>0", "<p>8"), ":15", "vertex 8 is out of range"),
    ("a.dae", DAE.replace("<p>0", "<p>x"), ":15", "'x'"),
    ("a.dae", dae_faces("tristrips", 1, [(0,)]), ":13", "3 or more"),
    ("a.dae", DAE.replace('url="#part0"', 'url="#gone"'), ":20", "'gone'"),
    ("a.dae", DAE.replace('url="#part0"', 'url="b.dae#part0"'), ":20", "within this file"),
    ("a.dae", dae(CUBE, nodes='<node id="n"><instance_node url="#n"/></node>'), ":20", "holds itself"),
    ("a.dae", dae(CUBE, nodes="<node>" * 9999 + "</node>" * 9999), ":20", "64 deep"),
    ("a.dae", dae(CUBE, nodes="<node><skew>1 0 0 1 0 1 0</skew></node>"), ":20", "<skew>"),
    ("a.dae", doubling_nodes(50), ":19", "200000 elements"),
]


@pytest.mark.parametrize("name, content, line, said", MISTAKES, ids=[f"{m[0]}-{m[3]}" for m in MISTAKES])
def test_mistake(cli, name, content, line, said):
    message = complaint(cli, name, content)
    assert message.startswith(f"{name}{line}: ") and said in message


@pytest.mark.parametrize("name, content", [("a.stl", STL), ("a.stl", TEXT), ("a.dae", DAE)], ids=range(3))
def test_a_file_cut_anywhere_is_called_truncated(cli, name, content):
    for end in random.Random(1).sample(range(50, len(content) - 12), 25):
        message = complaint(cli, name, content[:end])
        assert message.startswith(name) and "truncated" in message


@pytest.mark.parametrize("name", ["text.stl", "textured.obj", "polylist.dae", "triangles.dae"])
def test_damage_gives_an_answer_or_a_message(cli, name):
    rng, numbers = random.Random(2), ["-1", "0", "7", "4294967295", "1e300"]
    cli.write("scene.yaml", scene({"mesh": name}))
    for _ in range(25):
        pieces = re.split(r'([\s"<>/]+)', CUBES[name])
        pieces[rng.randrange(len(pieces))] = rng.choice(rng.choice([pieces, numbers]))
        cli.write(name, "".join(pieces))
        done = cli.run("solve", "scene.yaml", code=(ANSWER, BAD_INPUT, NEGATIVE))
        assert done.returncode != BAD_INPUT or done.stderr.startswith(f"paretoplan: {name}")


@pytest.mark.parametrize("shape, said", [
    ({"mesh": "gone.stl"}, "cannot find the mesh 'gone.stl' at gone.stl: No such file"),
    ({"mesh": "."}, "not a file"),
    ({"mesh": ["a.stl"]}, "a file name"),
    ({"mesh": "a.stl", "scale": [1, 0, 1]}, "no factor may be 0"),
    ({"mesh": "a.stl", "scale": [1, 2]}, "[x, y, z]"),
    ({"sphere": 1, "scale": 2}, "only a mesh"),
    ({"scale": 2}, "exactly one kind"),
    ({"mesh": "ftp://a.stl"}, "package://"),
    ({"mesh": "package://a.stl"}, "package://PACKAGE/FILE"),
])
def test_mistake_in_the_scene(cli, shape, said):
    cli.write("a.stl", STL)
    message = cli.refuse("solve", cli.write("scene.yaml", scene(shape)))
    assert message.startswith("scene.yaml:1: ") and said in message


def test_a_mesh_needs_three_dimensions(cli):
    planar = scene({"mesh": cli.write("a.stl", STL)}, dimensions=2)
    assert "'dimensions: 3'" in cli.refuse("solve", cli.write("scene.yaml", planar))

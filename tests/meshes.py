"""Small meshes, and the files that hold them. A mesh is (vertices, faces), anticlockwise from outside."""
import struct


def prism(outline, low, high):
    """An anticlockwise outline in x and y, from one z to another. Its ends are single faces."""
    n = len(outline)
    sides = [(k, (k + 1) % n, (k + 1) % n + n, k + n) for k in range(n)]
    return ([(x, y, z) for z in (low, high) for x, y in outline],
            [(0, *range(n - 1, 0, -1)), tuple(range(n, 2 * n)), *sides])


def box(sides=(1, 1, 1), at=(0, 0, 0)):
    x, y, z = (side / 2 for side in sides)
    return moved(prism([(-x, -y), (x, -y), (x, y), (-x, y)], -z, z), at)


def u_shape(side=1.0, wall=0.2, height=0.2):
    """A centred square with a slot, `side - 2 * wall` wide, that opens towards +y."""
    a, b = side / 2, side / 2 - wall
    outline = [(-a, -a), (a, -a), (a, a), (b, a), (b, -b), (-b, -b), (-b, a), (-a, a)]
    vertices, faces = prism(outline, -height / 2, height / 2)
    quads = [(0, 1, 4, 5), (1, 2, 3, 4), (0, 5, 6, 7)]
    return vertices, [q[::-1] for q in quads] + [tuple(k + 8 for k in q) for q in quads] + faces[2:]


def moved(mesh, by):
    return [tuple(a + b for a, b in zip(vertex, by)) for vertex in mesh[0]], mesh[1]


def merged(*meshes):
    vertices, faces = [], []
    for own_vertices, own_faces in meshes:
        faces += [tuple(k + len(vertices) for k in face) for face in own_faces]
        vertices += own_vertices
    return vertices, faces


def triangles(mesh):
    """As triples of points. The faces must be convex."""
    vertices, faces = mesh
    return [(vertices[face[0]], vertices[b], vertices[c])
            for face in faces for b, c in zip(face[1:], face[2:])]


def words(values):
    return " ".join(map(str, values))


def binary_stl(*meshes, header=b"binary"):
    """Rounds to single precision."""
    facets = triangles(merged(*meshes))
    return struct.pack("<80sI", header, len(facets)) + b"".join(
        struct.pack("<12fH", 0, 0, 0, *a, *b, *c, 0) for a, b, c in facets)


def text_stl(*meshes):
    """A solid for each."""
    lines = []
    for k, mesh in enumerate(meshes):
        lines.append(f"solid part {k}")
        for facet in triangles(mesh):
            lines += ["facet normal 0 0 0", "  outer loop", *(f"    vertex {words(p)}" for p in facet),
                      "  endloop", "endfacet"]
        lines.append(f"endsolid part {k}")
    return "\n".join(lines) + "\n"


def obj(*meshes, divider="o"):
    """Each begins with a line of the divider's keyword."""
    lines, first = [], 1
    for k, (vertices, faces) in enumerate(meshes):
        lines += [f"{divider} part{k}", *(f"v {words(vertex)}" for vertex in vertices),
                  *(f"f {words(first + corner for corner in face)}" for face in faces)]
        first += len(vertices)
    return "\n".join(lines) + "\n"


def dae_geometry(name, mesh):
    vertices, faces = mesh
    return f"""\
<geometry id="{name}"><mesh>
<source id="{name}-xyz">
<float_array id="{name}-array" count="{3 * len(vertices)}">{words(map(words, vertices))}</float_array>
<technique_common><accessor source="#{name}-array" count="{len(vertices)}" stride="3">
<param name="X" type="float"/><param name="Y" type="float"/><param name="Z" type="float"/>
</accessor></technique_common>
</source>
<vertices id="{name}-vertices"><input semantic="POSITION" source="#{name}-xyz"/></vertices>
<polylist count="{len(faces)}"><input semantic="VERTEX" source="#{name}-vertices" offset="0"/>
<vcount>{words(map(len, faces))}</vcount>
<p>{words(map(words, faces))}</p>
</polylist>
</mesh></geometry>
"""


def dae(*meshes, metres=1, up="Z_UP", nodes=None, library=""):
    """The geometries are part0, part1 and so on. Without `nodes`, the scene shows each once."""
    if nodes is None:
        nodes = "".join(f'<node><instance_geometry url="#part{k}"/></node>' for k in range(len(meshes)))
    return f"""\
<?xml version="1.0" encoding="utf-8"?>
<COLLADA xmlns="http://www.collada.org/2005/11/COLLADASchema" version="1.4.1">
<asset><unit meter="{metres}"/><up_axis>{up}</up_axis></asset>
<library_geometries>
{"".join(dae_geometry(f"part{k}", mesh) for k, mesh in enumerate(meshes))}</library_geometries>
<library_nodes>{library}</library_nodes>
<library_visual_scenes><visual_scene id="all">{nodes}</visual_scene></library_visual_scenes>
<scene><instance_visual_scene url="#all"/></scene>
</COLLADA>
"""

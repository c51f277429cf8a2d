"""Pictures fit for a paper: labels that never collide, and colours that everyone can tell apart."""
import itertools
import re
import subprocess

import numpy as np
import pytest

from fleets import ring
from pictures import VIEWS, pixels
from program import Program
from rooms import door
from scenes import crossing, crowd, disc, job_shop, menu, on_grid, on_roadmap, queues


def crossings(count):
    places = [(14 * (k % 10), 14 * (k // 10)) for k in range(count // 2)]
    return {"dt": 0.5, "robots": [robot for k, (x, y) in enumerate(places) for robot in (
        disc(f"east {k}", [[x - 5, y], [x + 5, y]]), disc(f"north {k}", [[x, y - 5], [x, y + 5]]))]}


SCENES = {
    "one strategy": ({"robots": [disc("a", [[0, 0], [4, 0]]), disc("b", [[0, 3], [4, 3]])]}, ()),
    "two strategies": (crossing(["a robot whose name goes on and on and on", "Fördermittel №2"]), ()),
    "20 strategies": (menu([[10 + k, round(10 + 200 / (k + 2), 2)] for k in range(20)]), ()),
    "24 strategies": (queues(range(4)), ()),
    "5040 strategies": (queues(range(7)), ("--method", "search")),
    "a crowd": (crowd(9), ("--method", "search")),
    "150 robots": (crossings(150), ("--no-field",)),
    "150 boxed": (crossings(150), ("--method", "boxes")),
    "a ring": (ring(8, 5, 0.5), ("--method", "boxes")),
    "a grid": (on_grid(["....", ".@..", "...."], ((0, 0), (3, 2)), ((3, 2), (0, 0))), ()),
    "names only": (on_roadmap(["AB", "BC", "BD"], "AC", "CA"), ()),
    "a job shop": (job_shop(6, 6), ("--method", "start-times")),
    "free space": (door(), ("--grid", 0.5, "--weights", "9,1:1,9")),
}


@pytest.fixture(scope="module", params=SCENES)
def result(request, tmp_path_factory):
    scene, options = SCENES[request.param]
    folder = tmp_path_factory.mktemp("result")
    Program(folder).store(scene, *options)
    return folder / "run.h5"


def words(picture):
    """The page's size, and each word with the box of its letters."""
    page = subprocess.check_output(["pdftotext", "-bbox", picture, "-"], text=True)
    size = [float(side) for side in re.search(r'width="(.*?)" height="(.*?)"', page).groups()]
    found = re.findall(r'xMin="(.*?)" yMin="(.*?)" xMax="(.*?)" yMax="(.*?)">(.*?)<', page)
    return size, [word[4] for word in found], np.array([word[:4] for word in found], float)


def test_no_two_labels_collide_and_none_leaves_the_page(result):
    drawn = 0
    for view in [*VIEWS, "field"]:
        picture = result.with_name(f"{view}.pdf")
        if Program(result.parent).run("plot", result, "--view", view, "-o", picture, code=(0, 2)).returncode:
            continue
        size, texts, boxes = words(picture)
        assert (boxes[:, :2] > 0).all() and (boxes[:, 2:] < size).all(), view
        # A box is a whole line high, of which the letters fill about three quarters.
        slack = 0.125 * (boxes[:, 2:] - boxes[:, :2]).min(axis=1, keepdims=True)
        low, high = boxes[:, :2] + slack, boxes[:, 2:] - slack
        meet = np.triu(((low[:, None] < high[None]) & (low[None] < high[:, None])).all(axis=2), 1)
        assert not [(view, texts[a], texts[b]) for a, b in zip(*np.nonzero(meet))]
        drawn += len(texts) > 10
    assert drawn >= 3


def test_one_command_gives_a_picture_and_one_the_clearance(result):
    cli = Program(result.parent)
    cli.run("plot", result, "-o", "any.png")
    assert (result.parent / "any.png").read_bytes().startswith(b"\x89PNG")
    has_shapes = any(robot["shape"] != "none" for robot in cli.json("info", result)["robots"])
    assert (cli.verify()["min_clearance"] is not None) == has_shapes


# Machado, Oliveira and Fernandes (2009), at full severity, on linear RGB.
EYES = {"typical": np.eye(3),
        "protanopia": [[0.152286, 1.052583, -0.204868], [0.114503, 0.786281, 0.099216],
                       [-0.003882, -0.048116, 1.051998]],
        "deuteranopia": [[0.367322, 0.860646, -0.227968], [0.280085, 0.672501, 0.047413],
                         [-0.011820, 0.042940, 0.968881]],
        "tritanopia": [[1.255528, -0.076749, -0.178779], [-0.078411, 0.930809, 0.147602],
                       [0.004733, 0.691367, 0.303900]]}


def cielab(colours, eye):
    shares = np.array(colours) / 255
    linear = np.where(shares < 0.04045, shares / 12.92, ((shares + 0.055) / 1.055) ** 2.4)
    to_xyz = np.array([[0.4339, 0.3762, 0.1899], [0.2126, 0.7152, 0.0722], [0.0177, 0.1095, 0.8728]])
    x, y, z = np.cbrt((linear @ np.transpose(eye)).clip(0, 1) @ to_xyz.T).T
    return np.column_stack([116 * y - 16, 500 * (x - y), 200 * (y - z)])


@pytest.mark.parametrize("eye", EYES)
def test_eight_robots_differ_in_colour_to_every_eye(cli, eye):
    cli.store({"robots": [disc(f"r{k}", [[0, 2 * k], [9, 2 * k]]) for k in range(8)]})
    image = pixels(cli.folder / "run.h5", "gantt").reshape(-1, 3)
    colours, counts = np.unique(image[np.ptp(image, axis=1) > 40], axis=0, return_counts=True)
    seen = cielab(colours[np.argsort(counts)[-8:]], EYES[eye])
    assert min(np.linalg.norm(a - b) for a, b in itertools.combinations(seen, 2)) > 10

"""Drawing results, and reading what the pixels show."""
import numpy as np
from PIL import Image

from program import Program
from scenes import disc

VIEWS = ["front", "scene", "diagram", "gantt", "compare"]
BLUE, VERMILLION, GREEN = (0x00, 0x72, 0xB2), (0xD5, 0x5E, 0x00), (0x00, 0x9E, 0x73)
COLLISION, WALL, EDGE = (209, 209, 209), (194, 194, 194), (184, 184, 184)
INK, PLACE = (25, 25, 25), (225, 225, 225)


def cross(names="ab", reach=5, radius=0.5, x=0):
    return [disc(names[0], [[x - reach, 0], [x + reach, 0]], radius),
            disc(names[1], [[x, -reach], [x, reach]], radius)]


def solve(folder, robots, code=0, **keys):
    Program(folder).store({"dt": 0.25, "robots": robots, **keys}, "--no-field", code=code)
    return folder / "run.h5"


def plot(result, view, *options, ending="png"):
    picture = result.with_name(f"{view}.{ending}")
    Program(result.parent).run("plot", result, "--view", view, "-o", picture, *options)
    return picture


def pixels(result, view, *options):
    return np.asarray(Image.open(plot(result, view, *options)).convert("RGB"))


def refusal(result, *options, name="refused.png"):
    before = set(result.parent.iterdir())
    complaint = Program(result.parent).refuse("plot", result, "-o", name, *options)
    assert set(result.parent.iterdir()) == before
    return complaint


def where(image, colour):
    return (image == colour).all(axis=2)


def longest_stroke(mask):
    """The row, first column and length of the longest horizontal run."""
    changes = np.diff(np.pad(mask, ((0, 0), (1, 1))).astype(np.int8), axis=1)
    rows, begins = np.nonzero(changes == 1)
    lengths = np.nonzero(changes == -1)[1] - begins
    best = lengths.argmax()
    return rows[best], begins[best], lengths[best]


def has_clear_margins(image):
    margin = 12
    edges = [image[:margin], image[-margin:], image[:, :margin], image[:, -margin:]]
    return all((edge == 255).all() for edge in edges)


BAY = {"nodes": {"A": [0, 0], "B": [2, 0], "C": [4, 0], "bay": [2, 1]},
       "edges": [["A", "B"], ["B", "C"], ["B", "bay"]]}


def rover(name, start, goal, **more):
    return {"name": name, "roadmap": "map", "start": start, "goal": goal, **more}


def strokes(line):
    """How many separate runs a row or column of a mask has."""
    return int((np.diff(line.astype(np.int8), prepend=0) == 1).sum())


def panel_of(image):
    """What lies between the coloured axes of a chart with one panel."""
    bottom, left, width = longest_stroke(where(image, BLUE))
    _, top, _ = longest_stroke(where(image, VERMILLION).T)
    return image[top + 4:bottom - 2, left + 6:left + width - 4]


def size(mask):
    rows, columns = np.nonzero(mask)
    return np.ptp(columns) + 1, np.ptp(rows) + 1


def thick(mask, side):
    """What is left of a mask without the lines and letters that are thinner than `side`."""
    for axis in (0, 1):
        mask = np.logical_and.reduce([np.roll(mask, k - side // 2, axis) for k in range(side)])
    return mask


OBSTACLE = (168, 168, 168)


def stored(folder, scene, *options, code=0):
    answer = Program(folder).store(scene, *options, code=code)
    return folder / "run.h5", answer


class Floor:
    """The first panel of a picture, whose frame is the bounds of a room of some width."""

    def __init__(self, image, width=7):
        frame = (image.max(axis=2) < 150) & (np.ptp(image, axis=2) < 30)
        rules = [k for k, row in enumerate(frame) if row.any() and longest_stroke(row[None])[2] > 400]
        top, bottom = rules[0], next(row for row in rules if row > rules[0] + 20)
        sides = np.nonzero(frame[top + 3:bottom - 3].mean(axis=0) > 0.98)[0]
        left, right = sides[0], sides[sides > sides[0] + 20][0]
        self.image, self.metre = image[top:bottom + 2, left:right + 2], (right + 1 - left) / width

    def at(self, x, y):
        return tuple(self.image[len(self.image) - round(y * self.metre), round(x * self.metre)])

    def box(self, mask):
        """Left, bottom, right and top, in metres."""
        rows, columns = np.nonzero(mask)
        edges = [columns.min(), len(mask) - 1 - rows.max(), columns.max(), len(mask) - 1 - rows.min()]
        return [edge / self.metre for edge in edges]

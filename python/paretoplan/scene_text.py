"""A scene given as a dict, written as JSON whose lines can be traced back to its keys."""
import json
import math
import os
import re
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from .errors import InputError


def scalar(value: Any, place: str) -> str:
    if isinstance(value, float) and not math.isfinite(value):
        return ".nan" if math.isnan(value) else ".inf" if value > 0 else "-.inf"
    if isinstance(value, os.PathLike):
        value = os.fspath(value)
    if value is not None and not isinstance(value, (str, int, float)):
        raise InputError(f"{place}: a scene cannot hold a {type(value).__name__}")
    return json.dumps(value, ensure_ascii=False)


def lines(value: Any, place: str, lead: str = "") -> Iterator[tuple[str, str]]:
    """Each line, with the place that it stands for."""
    if hasattr(value, "__array__"):
        value = np.asarray(value).tolist()
    if isinstance(value, Mapping):
        yield lead + "{", place
        for count, (key, item) in enumerate(value.items()):
            yield from lines(item, f"{place}[{key!r}]", f"{',' if count else ''}{scalar(str(key), place)}: ")
        yield "}", place
    elif not isinstance(value, (list, tuple)):
        yield lead + scalar(value, place), place
    elif all(isinstance(item, (int, float)) for item in value):
        yield f"{lead}[{', '.join(scalar(item, place) for item in value)}]", place
    else:
        yield lead + "[", place
        for index, item in enumerate(value):
            yield from lines(item, f"{place}[{index}]", "," if index else "")
        yield "]", place


class SceneText:
    def __init__(self, scene: Mapping[str, Any]) -> None:
        rows, self.places = zip(*lines(scene, "scene"))
        self.text = "\n".join(rows) + "\n"

    def reword(self, message: str) -> str:
        """Puts keys in place of line numbers."""
        return re.sub(r"<stdin>(?::(\d+))?",
                      lambda found: str(self.places[min(int(found[1] or 1), len(self.places)) - 1]), message)

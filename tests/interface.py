"""What other people's programs depend on. Run this at a release, into tests/fixtures/interface.json."""
import json
import re
import tempfile
from pathlib import Path

from program import EXAMPLES, ROOT, Program

QUESTIONS = {
    "sweep": ("solve", EXAMPLES / "junction.yaml", "-o", "run.h5"),
    "query": ("query", "run.h5", "--state", "0,0,0"),
    "verify": ("verify", "run.h5"),
    "info": ("info", "run.h5"),
    "search": ("solve", EXAMPLES / "junction.yaml", "--method", "search", "--objective", "sum"),
    "compare": ("compare", EXAMPLES / "junction.yaml"),
    "time-scaling": ("solve", EXAMPLES / "slow-welder.yaml", "--method", "time-scaling"),
    "boxes": ("solve", EXAMPLES / "back-up.yaml", "--method", "boxes"),
    "free-space": ("solve", EXAMPLES / "door.yaml", "--grid", 0.3, "-o", "free.h5"),
    "steer": ("query", "free.h5", "--state", "1,1.4,8,2"),
    "spectrum": ("compare", EXAMPLES / "door.yaml", "--grid", 0.3)}


def declarations():
    """A structure's members and an enumeration's values come with their places, which the ABI fixes."""
    text = (ROOT / "api" / "paretoplan.h").read_text().replace("\\\n", "")
    text = " ".join(re.sub(r"(?ms)/\*.*?\*/|^#[^\n]*", " ", text).split())
    found = re.findall(r"PP_API ([^;]*);", text) + re.findall(r"(typedef [^;{]*);", text)
    for kind, body, name in re.findall(r"typedef (struct|enum) \{([^}]*)\} (\w+);", text):
        members = filter(None, map(str.strip, body.split(";" if kind == "struct" else ",")))
        found += [f"{name} {place}: {member}" for place, member in enumerate(members)]
    return found


def flags(cli):
    commands = re.findall(r"(?m)^  ([a-z]+)  ", cli.run("--help").stdout)
    return [f"{command} {flag}" for command in commands
            for flag in re.findall(r"(?m)^  (?:-o, )?(--[a-z-]+)", cli.run(command, "--help").stdout)]


def key_paths(value, path):
    if isinstance(value, dict):
        for key, child in value.items():
            yield f"{path}.{key}"
            yield from key_paths(child, f"{path}.{key}")
    for child in value if isinstance(value, list) else ():
        yield from key_paths(child, path)


def scene_keys():
    schema = json.loads((ROOT / "share" / "scene.schema.json").read_text())
    parts = (path.split(".") for path in key_paths(schema, "scene"))
    return [".".join(word for word in part if word not in ("properties", "$defs", "items", "anyOf", "oneOf"))
            for part in parts if part[-2] == "properties"]


def interface(cli):
    fields = [path for name, words in QUESTIONS.items() for path in key_paths(cli.json(*words), name)]
    parts = {"header": declarations(), "flags": flags(cli), "scene keys": scene_keys(), "JSON fields": fields}
    return {name: list(dict.fromkeys(items)) for name, items in parts.items()}


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        print(json.dumps(interface(Program(Path(folder))), indent=0))

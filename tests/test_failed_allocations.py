"""Each place that allocates fails in one run, which must end in a clear error or the right answer."""
import functools
import re
import shutil
import subprocess

import pytest

import arms
import meshes
from program import ANSWER, NEGATIVE, PROGRAM, ROOT, SYSTEM, Program, preloading, without_times
from samples import BUILDING, GRAPHML, LMRP_ROADMAP, MAP, QUARTER_CIRCLE, SCEN, lif, moveit
from scenes import crowd, disc, job_shop, on_grid

ALLOCATORS = re.compile(r"pp_(alloc|alloc_pages|grow|arena_alloc|arena_copy|arena_text)\b")
FIXTURES = ("sweep", "sweep-roadmap", "search-ways", "time-scaling", "boxes", "free-space")
FILES = {
    "crowd.yaml": crowd(5), "shop.yaml": job_shop(4, 4, 3),
    "grid.yaml": on_grid(["....", ".@..", "...."], ((0, 0), (3, 2)), ((3, 2), (0, 0)), ((2, 1), (0, 1))),
    "stuck.yaml": {"dt": 1, "robots": [disc("a", [[-3, 0], [3, 0]]), disc("b", [[3, 0], [-3, 0]])]},
    "solids.yaml": {"dt": 0.5, "meshes": "exact", "robots": [
        {"urdf": "arm.urdf", "trajectory": {"file": "moves.yaml"}},
        *({"shape": {"mesh": f"box.{kind}"}, "path": [[1.5, y, -2], [1.5, y, 2]]}
          for y, kind in ((0, "dae"), (1.2, "stl"), (9, "obj")))]},
    "arm.urdf": arms.planar_arm(), "moves.yaml": moveit(), "box.dae": meshes.dae(meshes.box()),
    "box.stl": meshes.text_stl(meshes.box()), "box.obj": meshes.obj(meshes.u_shape()),
    "bay.map": MAP, "bay.scen": SCEN, "lmrp.yaml": LMRP_ROADMAP,
    "shop.txt": "2 2\n0 3 1 2\n1 4 0 1\n", "rmf.yaml": BUILDING, "graph.xml": GRAPHML,
    "lif.json": lif(QUARTER_CIRCLE)}

# A command is starved only at places that no earlier one of its family has reached.
FAMILIES = {
    "paths": ["solve examples/junction.yaml --dt 0.5 -o out.h5 --checkpoint-every 1e-9",
              "solve crowd.yaml --method search -o out.h5", "solve crowd.yaml --priorities",
              "solve shop.yaml --method search --objective makespan", "solve stuck.yaml",
              "solve shop.yaml --method start-times -o out.h5",
              "solve examples/slow-welder.yaml --method time-scaling --write-lp out.lp",
              "solve examples/slow-welder.yaml --method time-scaling",
              "solve examples/back-up.yaml --method boxes -o out.h5",
              "solve examples/turning-bars.yaml --dt 0.5",
              "solve grid.yaml --method sweep -o out.h5", "solve grid.yaml --method search",
              "solve examples/door.yaml --grid 0.4 --weights 3,1:1,3 -o out.h5",
              "solve examples/door.yaml --method search --dt 1 -o out.h5",
              "solve solids.yaml --method start-times -o out.h5",
              "solve examples/workcell/workcell.yaml --dt 0.5", "compare crowd.yaml --dt 1"],
    "files": ["import movingai bay.map bay.scen", "import lmrp lmrp.yaml", "import jobshop shop.txt",
              "import rmf rmf.yaml", "import graphml graph.xml", "import lif lif.json",
              *(f"{command} {name}.h5" for name in FIXTURES for command in ("verify", "export")),
              *(f"export sweep.h5 --format {form}" for form in ("front", "commands", "precedence", "dot")),
              "export time-scaling.h5 --format dynamics", "export time-scaling.h5 --format moveit",
              "query sweep.h5 --state 2,1,0", "query free-space.h5 --state 0.5,1.5,4.5,1.5",
              *(f"plot {name}.h5 --view {view} -o out.png" for name, views in (
                  ("sweep", "front scene diagram gantt compare field"), ("sweep-roadmap", "scene diagram"),
                  ("time-scaling", "scene gantt"), ("boxes", "scene diagram"), ("free-space", "scene field"))
                for view in views.split()),
              "plot sweep.h5 --view animation --step 4 -o out.gif"]}


@functools.cache
def allocator_spans(owner):
    path = f"{PROGRAM.parent}{owner}" if owner else PROGRAM
    symbols = map(str.split, subprocess.check_output(["nm", "-S", path], text=True).splitlines())
    return [range(int(words[0], 16), int(words[0], 16) + int(words[1], 16))
            for words in symbols if len(words) == 4 and ALLOCATORS.match(words[3])]


@functools.cache
def place_of(callers):
    """The first caller that is not one of the allocators."""
    frames = [frame.split(":") for frame in callers.split()]
    return next((owner, offset) for owner, offset in frames
                if not any(int(offset, 16) in span for span in allocator_spans(owner)))


@pytest.mark.parametrize("family", FAMILIES)
def test_every_place(tmp_path, family):
    cli = Program(tmp_path, env={**preloading("starve"), "OMP_NUM_THREADS": "1"})
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    shutil.copytree(ROOT / "tests" / "fixtures" / "v1", tmp_path, dirs_exist_ok=True)
    for name, content in FILES.items():
        cli.write(name, content)
    seen, faults = set(), []
    for words in map(str.split, FAMILIES[family]):
        whole = cli.run(*words, env={"STARVE_LOG": "log"}, code=(ANSWER, NEGATIVE))
        before = cli.files().keys()
        for number, callers in enumerate((tmp_path / "log").read_text().splitlines()):
            if (place := place_of(callers)) in seen:
                continue
            seen.add(place)
            done = cli.run(*words, env={"STARVE_AT": str(number)}, code=tuple(range(-64, 256)))
            is_refused = done.returncode in (SYSTEM, ANSWER) and "memory" in done.stderr
            is_unharmed = (done.returncode, without_times(done.stdout)) == (
                whole.returncode, without_times(whole.stdout))
            if not (is_refused or is_unharmed) or cli.files().keys() != before:
                faults.append(f"{' '.join(words)} at {place}: {done.returncode} {done.stderr[-900:]}")
        assert "out.h5" not in words or cli.json("verify", "out.h5")["valid"]
    print(f"{len(seen)} places", *faults, sep="\n")
    assert len(seen) > 100 and not faults

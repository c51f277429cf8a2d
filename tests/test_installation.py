"""Each way to install it ends in the main job, away from the checkout."""
import json
import os
import re
import shutil
import subprocess
import sys

import pytest

from program import PROGRAM, ROOT, SANITIZED

pytestmark = pytest.mark.skipif(SANITIZED, reason="a sanitized build is not for installing")

BUILD = PROGRAM.parent
FRONT_ROW = "forklift 17.5, cart 13, cleaner 14.6"


def run(*words, cwd, **variables):
    inherited = {name: value for name, value in os.environ.items()
                 if name not in ("PARETOPLAN", "PYTHONPATH") and not name.startswith("GIT_")}
    done = subprocess.run(list(map(str, words)), cwd=cwd, capture_output=True, text=True,
                          env={**inherited, **variables})
    assert done.returncode == 0, done.stdout[-3000:] + done.stderr[-3000:]
    return done.stdout


def copy_sources(target):
    def is_no_source(folder, name):
        return name[0] == "." or name == "build" or os.path.exists(f"{folder}/{name}/CMakeCache.txt")

    shutil.copytree(ROOT, target, ignore=lambda folder, names: [n for n in names if is_no_source(folder, n)])
    return target


def check_main_job(program, folder):
    """The second scene needs all modules but Assimp's, and the loader must find them beside the program."""
    shutil.copytree(ROOT / "examples", folder / "examples")
    answer = json.loads(run(program, "solve", "examples/junction.yaml", "--json", cwd=folder))
    assert answer["front_size"] == 5
    for words in (("solve", "examples/workcell/workcell.yaml", "-o", "run.h5", "--method", "start-times"),
                  ("verify", "run.h5"), ("plot", "run.h5", "--view", "scene", "-o", "scene.png")):
        run(program, *words, cwd=folder)
    assert (folder / "scene.png").stat().st_size > 0


def check_consumer(folder, lines, *options):
    (folder / "CMakeLists.txt").write_text(
        f"cmake_minimum_required(VERSION 3.18)\nproject(consumer C)\n{lines}\nadd_executable(front front.c)\n"
        "target_link_libraries(front PRIVATE paretoplan::paretoplan)\n")
    shutil.copy(ROOT / "examples" / "front.c", folder)
    run("cmake", "-B", "out", *options, cwd=folder)
    run("cmake", "--build", "out", "--target", "front", "--parallel", os.cpu_count(), cwd=folder)
    assert FRONT_ROW in run("out/front", ROOT / "examples" / "junction.yaml", "front.h5", cwd=folder)


@pytest.fixture
def prefix(tmp_path):
    """Installed, and then moved."""
    run("cmake", "--install", BUILD, "--prefix", tmp_path / "first", cwd=tmp_path)
    return (tmp_path / "first").rename(tmp_path / "prefix")


def test_the_library_exports_its_header_and_no_more(prefix):
    [library] = prefix.rglob("libparetoplan.so.1")
    exported = set(run("nm", "-D", "--defined-only", library, cwd=prefix).split()[2::3])
    header = (prefix / "include" / "paretoplan.h").read_text()
    assert exported == set(re.findall(r"\nPP_API [^(]*?(pp_\w+)\(", header))
    assert "[libparetoplan.so.1]" in run("readelf", "-d", library, cwd=prefix)


def test_find_package(prefix, tmp_path):
    check_consumer(tmp_path, "find_package(paretoplan 1.0 REQUIRED)", f"-DCMAKE_PREFIX_PATH={prefix}")


def test_pkg_config(prefix, tmp_path):
    [found] = prefix.rglob("paretoplan.pc")
    flags = run("pkg-config", "--cflags", "--libs", "paretoplan", cwd=tmp_path, PKG_CONFIG_PATH=found.parent)
    run("cc", ROOT / "examples" / "front.c", *flags.split(), "-o", "front", cwd=tmp_path)
    assert FRONT_ROW in run("./front", ROOT / "examples" / "junction.yaml", "front.h5", cwd=tmp_path,
                            LD_LIBRARY_PATH=found.parent.parent)


def test_fetch_content(tmp_path):
    origin = copy_sources(tmp_path / "origin")
    for words in (("init", "-b", "main"), ("add", "."), ("commit", "-m", "All", "--no-gpg-sign")):
        run("git", "-c", "user.name=test", "-c", "user.email=test@localhost", *words, cwd=origin)
    check_consumer(tmp_path, "include(FetchContent)\n"
                   f"FetchContent_Declare(paretoplan GIT_REPOSITORY file://{origin} GIT_TAG main)\n"
                   "FetchContent_MakeAvailable(paretoplan)")
    assert "CMAKE_BUILD_TYPE:STRING=\n" in (tmp_path / "out" / "CMakeCache.txt").read_text()


@pytest.mark.skipif(not shutil.which("dpkg"), reason="this system has no dpkg")
def test_the_debian_package(tmp_path):
    """dpkg installs into a root of its own, and checks the dependencies against this system's packages."""
    run("cpack", "-G", "DEB", "--config", BUILD / "CPackConfig.cmake", "-B", tmp_path, cwd=tmp_path)
    [package], root = tmp_path.glob("paretoplan_*.deb"), tmp_path / "root"
    depends = run("dpkg-deb", "--field", package, "Depends", cwd=tmp_path)
    assert all(name in depends for name in ("libhdf5", "libbullet", "libcairo", "libgomp", "libassimp"))
    assert "mpi" not in depends
    (root / "var/lib/dpkg/updates").mkdir(parents=True)
    shutil.copy("/var/lib/dpkg/status", root / "var/lib/dpkg")
    (tmp_path / "ldconfig").symlink_to("/bin/true")  # this system's cache is not ours to touch
    run("dpkg", f"--root={root}", "--log=/dev/null", "--force-not-root,script-chrootless,bad-path",
        "--no-triggers", "--path-include=*", "--install", package, cwd=tmp_path,
        PATH=f"{tmp_path}:{os.environ['PATH']}")
    check_main_job(root / "usr/bin/paretoplan", tmp_path)
    assert str(BUILD).encode() not in (root / "usr/bin/paretoplan").read_bytes()
    for name in ("man/man1/paretoplan.1", "bash-completion/completions/paretoplan",
                 "paretoplan/scene.schema.json"):
        assert (root / "usr/share" / name).is_file()


def test_the_wheel(tmp_path):
    sources, pip = copy_sources(tmp_path / "sources"), (sys.executable, "-m", "pip", "--no-cache-dir")
    run(*pip, "wheel", "--no-build-isolation", "--no-deps", "--no-index", sources / "python", cwd=tmp_path,
        PARETOPLAN_BUILD=BUILD)
    shutil.rmtree(sources)
    [wheel], python = tmp_path.glob("paretoplan-*-py3-none-linux_*.whl"), tmp_path / "env/bin/python"
    run(sys.executable, "-m", "venv", "--system-site-packages", "--without-pip", "env", cwd=tmp_path)
    run(python, *pip[1:], "install", "--no-index", "--no-deps", wheel, cwd=tmp_path)
    check_main_job(tmp_path / "env/bin/paretoplan", tmp_path)
    script = ("import paretoplan; print(paretoplan.solve('examples/junction.yaml').front[3], "
              "paretoplan.program.find())")
    assert run(python, "-c", script, cwd=tmp_path).startswith(f"[17.5 13.  14.6] {tmp_path}/env/")
    assert list((tmp_path / "env").rglob("paretoplan/py.typed"))

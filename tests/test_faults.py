"""Every method under a limit or Ctrl-C, and outputs that break. An earlier result always survives."""
import os
import re
import resource
import signal
import subprocess

import pytest

from processes import catches_interrupts, seconds_used, wait_until
from program import HUNG_AFTER, PROGRAM, SANITIZED, STOPPED, SYSTEM, preloading
from rooms import door
from samples import aliases
from scenes import crossing, crowd, job_shop, on_grid, star

# None of these ends by itself while a test waits.
ENDLESS = {
    "sweep": (star(3, 0.002), ("--no-field",)),
    "sweep on a roadmap": (on_grid(["." * 20] * 20, *(((k, 0), (19 - k, 19)) for k in range(3))),
                           ("--no-field",)),
    "search": (crowd(30), ()),
    "boxes": (crowd(300), ()),
    "start-times": (job_shop(25, 25), ()),
    "time-scaling": (job_shop(25, 25), ()),
    "free-space": (door(), ("--grid", 0.08, "--directions", 64, "--no-field"))}


@pytest.fixture(params=ENDLESS)
def endless(request, cli):
    """The command. Afterwards run.h5 must be the earlier result, or a verified one of a stopped run."""
    scene, words = ENDLESS[request.param]
    cli.store(crossing())
    cli.write("endless.yaml", scene)
    earlier = cli.files()
    yield "solve", "endless.yaml", "--method", request.param.split()[0], *words, "-o", "run.h5", "--json"
    assert cli.files().keys() == earlier.keys() and cli.verify()
    with cli.open() as file:
        assert cli.files() == earlier or (file.attrs["status"], file.attrs["stopped"]) == ("feasible", 1)


def test_the_time_limit(cli, endless):
    assert "time limit" in cli.run(*endless, "--time-limit", 0.2, code=STOPPED).stdout


def test_the_memory_limit(cli, endless):
    done = cli.run(*endless, "--memory-limit", "200K", "--time-limit", 100, code=(STOPPED, 2))
    assert "200 KiB" in done.stdout + done.stderr


def test_ctrl_c(cli, endless):
    with cli.start(*endless) as run:
        wait_until(lambda: catches_interrupts(run.pid) and seconds_used(run.pid) > 0.02, run)
        run.send_signal(signal.SIGINT)
        assert "interrupted" in run.communicate(timeout=HUNG_AFTER)[0] and run.returncode == STOPPED


@pytest.mark.parametrize("limit", [("--time-limit", 1e-6), ("--memory-limit", "20M")])
def test_a_stop_while_paths_are_cut_into_steps(cli, limit):
    answer = cli.store(star(12, 2e-4), "--method", "search", *limit, code=STOPPED)
    assert answer["status"] == "unknown" and answer["positions"] == [0] * 12


@pytest.mark.parametrize("words, output", [(("solve", "scene.yaml"), "run.h5"),
                                           (("plot", "run.h5"), "view.png")])
@pytest.mark.parametrize("cause", ["kill", "disk"])
def test_a_write_that_ends_halfway(cli, words, output, cause):
    cli.store(crossing())
    cli.run(*words, "-o", output)
    earlier = cli.files()
    done = cli.run(*words, "-o", output, code=SYSTEM if cause == "disk" else -signal.SIGKILL,
                   env={**preloading("die"), "DIE_OF": "disk" if cause == "disk" else None})
    left = cli.files().keys() - earlier.keys()
    assert earlier.items() <= cli.files().items() and len(left) == (cause == "kill")
    assert cause == "kill" or "cannot write" in done.stderr
    for name in left:
        assert name.startswith(".") and "not a whole" in cli.refuse("verify", name)


def test_a_closed_pipe_ends_it_quietly_after_saving(cli):
    cli.write("study.yaml", {"scenes": cli.write("scene.yaml", crossing()), "dt": [0.5, 0.25]})
    reader, writer = os.pipe()
    os.close(reader)
    for words in (("solve", "scene.yaml", "-o", "run.h5"), ("export", "run.h5", "--step", 1e-4)):
        assert cli.run(*words, stdout=writer, code=-signal.SIGPIPE).stderr == ""
    cli.run("batch", "study.yaml", stdout=writer, code=SYSTEM)
    os.close(writer)
    assert cli.verify() and (cli.folder / "study.results" / "summary.csv").read_text().count("optimal") == 2


def test_the_library_has_no_way_to_exit_or_to_print_errors():
    for library in (PROGRAM.with_name("libparetoplan.so"), *(PROGRAM.parent / "modules").glob("*.so")):
        listed = subprocess.check_output(["nm", "-Du", library], text=True)
        used = set(re.findall(r" U (\w+)", listed))
        assert used and not used & {"exit", "_Exit", "abort", "__assert_fail", "stderr", "printf",
                                    "__printf_chk", "puts", "perror"}


@pytest.mark.skipif(SANITIZED, reason="the sanitizers reserve terabytes of address space")
@pytest.mark.parametrize("scene, limit", [
    pytest.param({"robots": [{"shape": {"disc": 1}, "path": {"file": "/dev/zero"}}]}, "256 MiB", id="size"),
    pytest.param("robots: " + "[" * 100000, "64", id="nesting"),
    pytest.param(aliases(30), "20000000|20,000,000|20 million", id="aliases"),
    pytest.param({"robots": [{"duration": 1}] * 10001}, "10000", id="robots"),
    pytest.param({"dt": 1e-9, "robots": [{"duration": 1}]}, "4000000", id="steps"),
    pytest.param({"dt": 1, "robots": [{"duration": 3.9e6}] * 10000}, "2 GiB", id="all steps"),
    pytest.param({"dt": 1, "robots": [{"duration": 1, "cycles": 3000}] * 2,
                  "conflicts": [{"robots": ["r0", "r1"], "zone": [[0, 1], [0, 1]]}]}, "4000000", id="cycles"),
    pytest.param({"dimensions": 3, "robots": [{"shape": {"mesh": "huge.stl"}, "path": [[0, 0, 0]]}]},
                 "5000000", id="triangles")])
def test_past_a_limit_the_refusal_fits_into_2_gib(cli, scene, limit):
    with open(cli.folder / "huge.stl", "wb") as sparse:
        sparse.write(bytes(80) + (5000001).to_bytes(4, "little"))
        sparse.truncate(84 + 50 * 5000001)
    done = cli.run("solve", cli.write("scene.yaml", scene), code=(2, STOPPED),
                   limits={resource.RLIMIT_AS: 2 << 30})
    assert re.search(limit, done.stderr + done.stdout)

"""Runs that are stopped, refused or cannot save. None may harm an earlier result."""
import json
import re
import resource
import signal

import pytest

from program import SANITIZED, STOPPED, SWEEP, SYSTEM
from scenes import CROSSING_FRONT, crossing, queues, star

# Far more states than any machine sweeps before the test stops it.
ENDLESS = ["solve", "big.yaml", *SWEEP, "--dt", 0.002, "--no-field", "--threads", 1, "-o", "run.h5"]


@pytest.fixture
def earlier(cli):
    """Leaves a result in run.h5, and checks afterwards that no file has changed, come or gone."""
    cli.store(crossing())
    cli.write("big.yaml", star(3, 0.1))
    before = cli.files()
    yield
    assert cli.files() == before


def test_the_time_limit_stops_a_run(cli, earlier):
    done = cli.run(*ENDLESS, "--time-limit", 0.05, "--json", code=STOPPED)
    answer = json.loads(done.stdout)
    assert (answer["status"], answer["losses"]) == ("unknown", []) and "time limit" in answer["reason"]
    assert "run.h5 was not written" in done.stderr


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM], ids=["ctrl-c", "terminate"])
def test_a_terminal_shows_progress_until_a_signal_stops_the_run(cli, earlier, stop):
    answer, shown = cli.interrupt(*ENDLESS, stop=stop, once=r"\r\w[\w ]* \[[#.]+\] +\d+%  \d+:\d\d:\d\d left")
    assert "\r\033[Kparetoplan: " in shown and "not written" in shown, "the bar is wiped"
    assert (answer["status"], answer["reason"]) == ("unknown", "interrupted")


def test_a_pipe_gets_no_progress_bar(cli, earlier):
    assert "\033[K" not in cli.run(*ENDLESS, "--time-limit", 0.3, code=STOPPED).stderr


@pytest.mark.parametrize("count, dt, output", [(3, 0.002, ["-o", "run.h5"]), (5, 0.01, [])])
def test_a_space_too_large_is_refused_with_a_dt_that_fits(cli, count, dt, output):
    words = ["solve", cli.write("scene.yaml", star(count, dt)), *SWEEP, "--memory-limit", "16M",
             "--threads", 2]
    message = cli.refuse(*words, *output)
    assert re.search(r"states at dt .* needs about [\d.e+]+ [MGTPE]iB, and there is 16 MiB", message)
    assert "--method search" in message and list(cli.files()) == ["scene.yaml"]
    coarser = re.search(r"--dt (\S+) would fit", message)[1]
    assert cli.json(*words, *output, "--dt", coarser)["status"] == "optimal"


@pytest.mark.parametrize("limit", ["64M", "8G"])
def test_the_dt_offered_for_a_long_pair_is_not_refused_in_turn(cli, limit):
    """The run would be long, so it only has to get as far as the time limit."""
    words = ["solve", cli.write("scene.yaml", star(2, 1e-7)), *SWEEP, "--memory-limit", limit,
             "--threads", 1]
    coarser = re.search(r"--dt (\S+) would fit", cli.refuse(*words))[1]
    answer = cli.json(*words, "--dt", coarser, "--time-limit", 0.05, code=STOPPED)
    assert "time limit" in answer["reason"]


@pytest.mark.skipif(SANITIZED, reason="the sanitizers reserve terabytes of address space")
def test_the_address_space_limit_counts_as_the_memory_there_is(cli, earlier):
    message = cli.refuse("solve", "big.yaml", *SWEEP, "--dt", 0.004, "-o", "run.h5", "--threads", 1,
                         limits={resource.RLIMIT_AS: 512 << 20})
    assert "would fit" in message and "--no-field" in message


def test_too_many_entangled_robots_are_refused(cli):
    assert "40 robots" in cli.refuse("solve", cli.write("scene.yaml", queues(range(40))), *SWEEP)


def test_a_failed_write_still_prints_the_answer(cli, earlier):
    done = cli.run("solve", "scene.yaml", "-o", "run.h5", "--json", code=SYSTEM,
                   limits={resource.RLIMIT_FSIZE: 4096})
    assert "cannot write 'run.h5'" in done.stderr
    assert json.loads(done.stdout)["losses"] == CROSSING_FRONT


def test_a_failed_export_leaves_nothing(cli, earlier):
    assert "cannot write 'plan.csv'" in cli.refuse("export", "run.h5", "--step", 0.001, "-o", "plan.csv",
                                                   code=SYSTEM, limits={resource.RLIMIT_FSIZE: 4096})


@pytest.mark.parametrize("output, why", [("absent/run.h5", "folder does not exist"), (".", "directory"),
                                         ("", "empty")])
def test_an_impossible_output_is_noticed_before_solving(cli, earlier, output, why):
    assert why in cli.refuse(*ENDLESS[:-1], output)


def test_a_bad_scene_spares_the_result(cli, earlier):
    cli.refuse("solve", "absent.yaml", "-o", "run.h5")


def test_a_rerun_keeps_links_and_permissions(cli):
    cli.store(crossing())
    (cli.folder / "run.h5").chmod(0o640)
    (cli.folder / "latest.h5").symlink_to("run.h5")
    cli.solve(crossing(), "--dt", 0.25, "-o", "latest.h5")
    assert (cli.folder / "latest.h5").is_symlink()
    assert (cli.folder / "run.h5").stat().st_mode & 0o777 == 0o640
    with cli.open() as file:
        assert file.attrs["dt"] == 0.25

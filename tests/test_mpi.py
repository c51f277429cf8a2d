"""paretoplan-mpi under a real mpirun, against a single process."""
import os
import signal

import pytest

from processes import children_of, wait_until
from program import BAD_INPUT, EITHER, HUNG_AFTER, ROOT, STOPPED, SWEEP
from results import contents
from scenes import crossing, crowd, head_on, on_grid, star

ENDLESS = star(5, 0.06)  # 4e10 states


def outcome(cli, scene, *words, **options):
    answer = cli.store(scene, *SWEEP, *words, **options)
    with cli.open() as file:
        stored = contents(file)
    return answer.pop("border_bytes", 0), {**answer, "seconds": 0}, stored


def two_groups():
    return {"dt": 0.15, "robots": star(3, 1)["robots"] + crowd(4, 2, centre=100)["robots"][:3]}


@pytest.mark.parametrize("ranks", [1, 2, 3, 5])
@pytest.mark.parametrize("scene", [star(2, 0.005), star(3, 0.06), star(4, 0.22)], ids=["2", "3", "4"])
def test_the_file_equals_a_single_processs(cli, scene, ranks):
    scene["robots"][0].update(loss={"waiting": 0.25})
    sent, *shared = outcome(cli.on_ranks(ranks), scene)
    assert (sent > 0) == (ranks > 1) and cli.verify()
    assert shared == [*outcome(cli, scene)[1:]]


@pytest.mark.parametrize("scene, words", [
    pytest.param(crossing(), (), id="one slab"),
    pytest.param(two_groups(), (), id="two groups"),
    pytest.param(star(3, 0.04), ("--threads", 2), id="threads"),
    pytest.param(star(4, 0.15), ("--no-field",), id="no field"),
    pytest.param(star(3, 0.04), ("--objective", "weighted", "--weights", "1,2,3"), id="weighted"),
    pytest.param(head_on(), (), id="infeasible"),
    pytest.param(on_grid(["...", "..."], ((0, 0), (2, 0)), ((2, 0), (0, 0))), (), id="roadmap")])
def test_five_ranks_on_other_kinds_of_run(cli, scene, words):
    shared, alone = (outcome(each, scene, *words, code=EITHER)[1:] for each in (cli.on_ranks(5), cli))
    assert shared == alone


@pytest.mark.parametrize("words", [("solve", "bad.yaml"), ("solve", "missing.yaml"), ("solve", "--bogus")])
def test_bad_input_is_reported_once(cli, words):
    cli.write("bad.yaml", "robots:\n  - {nam: a}\n")
    assert cli.on_ranks(3).refuse(*words, code=BAD_INPUT) == cli.refuse(*words)


def test_other_commands_run_once(cli):
    assert cli.on_ranks(2).run("--version").stdout == cli.run("--version").stdout
    done = cli.on_ranks(2).run("batch", ROOT / "examples/study.yaml", "-o", "out")
    assert done.stdout.count("optimal") == 24


def test_a_limit_stops_all_ranks(cli):
    answer = cli.on_ranks(3).store(ENDLESS, *SWEEP, "--no-field", "--time-limit", 0.3, code=STOPPED)
    assert answer["status"] == "unknown" and "run.h5" not in cli.files()


@pytest.mark.parametrize("victim", [0, 2])
def test_a_killed_rank_ends_the_job_and_spares_the_earlier_file(cli, victim):
    cli.store(crossing())
    cli.write("long.yaml", ENDLESS)
    before = cli.files()
    with cli.on_ranks(3).start("solve", "long.yaml", *SWEEP, "--no-field", "-o", "run.h5",
                               "--checkpoint-every", 0.05) as job:
        wait_until((cli.folder / "run.h5.checkpoint" / "0.faces").exists, job)
        ranks = children_of(job.pid)
        os.kill(ranks[victim], signal.SIGKILL)
        assert job.communicate(timeout=HUNG_AFTER)[0] == "" and job.returncode != 0
    assert len(ranks) == 3 and cli.files() == before

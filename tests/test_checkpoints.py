"""A sweep that is killed and resumed equals an unbroken one."""
import contextlib
import os
import signal

import pytest

from processes import children_of, wait_until
from program import STOPPED, SWEEP
from results import contents
from scenes import star

SCENE = star(4, 0.15)
SOLVE = ("solve", "scene.yaml", *SWEEP, "--checkpoint", "kept")


def kill_after_a_checkpoint(cli, *words):
    """Its output is a pipe that nobody reads, so the run cannot finish first."""
    faces = cli.folder / "kept" / "0.faces"
    earlier = faces.stat().st_mtime_ns if faces.exists() else None
    with cli.start(*SOLVE, "-o", "pipe", "--checkpoint-every", 0.002, *words) as run:
        wait_until(lambda: faces.exists() and faces.stat().st_mtime_ns != earlier, run)
        for pid in children_of(run.pid) or [run.pid]:
            with contextlib.suppress(ProcessLookupError):
                os.kill(pid, signal.SIGKILL)
        run.communicate()


@pytest.fixture
def cli(cli):
    os.mkfifo(cli.folder / "pipe")
    cli.write("scene.yaml", SCENE)
    return cli


def finish(cli, *words):
    answer = cli.json(*SOLVE, "-o", "run.h5", *words)
    with cli.open() as file:
        return answer.get("resumed_states", 0), contents(file)


@pytest.mark.parametrize("before, after, words", [
    (0, 0, ()), (0, 0, ("--no-field", "--dt", 0.08)), (3, 3, ()), (2, 0, ()), (0, 3, ())])
def test_resuming_on_any_number_of_ranks(cli, before, after, words):
    kill_after_a_checkpoint(cli.on_ranks(before) if before else cli, *words)
    resumed, found = finish(cli.on_ranks(after) if after else cli, "--resume", "--threads", 1, *words)
    assert resumed > 0 and not (cli.folder / "kept").exists()
    assert finish(cli, *words) == (0, found)


def test_short_stretches_add_up_to_the_whole(cli):
    expected, limit = finish(cli)[1], 0.004
    while cli.run(*SOLVE, "-o", "run.h5", "--resume", "--checkpoint-every", 0.005, "--time-limit", limit,
                  code=(0, STOPPED)).returncode:
        limit *= 1.3
    assert limit > 0.004, "it was never stopped"
    with cli.open() as file:
        assert contents(file) == expected


def test_another_runs_checkpoint_is_refused_and_kept(cli):
    kill_after_a_checkpoint(cli)
    for words in (("--dt", 0.16), ("--no-field",), ("--objective", "sum")):
        assert "another scene" in cli.refuse(*SOLVE, "-o", "run.h5", "--resume", *words)
    cli.write("scene.yaml", {**SCENE, "clearance": 0.01})
    assert "another scene" in cli.refuse(*SOLVE, "-o", "run.h5", "--resume")
    cli.write("scene.yaml", SCENE)
    assert finish(cli, "--resume")[0] > 0


@pytest.mark.parametrize("name, at", [("0.faces", 20), ("0.faces", -5), ("0.tiles", 18)])
def test_a_damaged_checkpoint_is_refused(cli, name, at):
    kill_after_a_checkpoint(cli)
    path = cli.folder / "kept" / name
    damaged = bytearray(path.read_bytes())
    damaged[at] ^= 1
    path.write_bytes(damaged)
    assert "damaged" in cli.refuse(*SOLVE, "-o", "run.h5", "--resume")


def test_only_checkpoints_are_removed_from_their_folder(cli):
    cli.write("kept/notes.txt", "mine")
    assert "begins afresh" in cli.run(*SOLVE, "--resume", "--checkpoint-every", 0.002).stderr
    assert os.listdir(cli.folder / "kept") == ["notes.txt"]
    assert "give -o or --checkpoint" in cli.refuse("solve", "scene.yaml", "--resume")


def test_writing_a_model_leaves_a_checkpoint_alone(cli):
    kill_after_a_checkpoint(cli)
    cli.run("solve", "scene.yaml", "--method", "start-times", "--write-lp", "a.lp", "--checkpoint", "kept")
    assert finish(cli, "--resume")[0] > 0

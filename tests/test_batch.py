"""Studies: scenes crossed with options."""
import os
import signal

import pandas
import pytest

from processes import children_of, seconds_used, wait_until
from program import BAD_INPUT, HUNG_AFTER, STOPPED, SYSTEM
from scenes import crossing, crowd, head_on

STUDY = {"scenes": ["scenes/*.yaml"], "methods": ["sweep", "search"], "dt": [0.5, 0.25],
         "weights": [None, [3, 1]]}


@pytest.fixture
def cli(cli):
    cli.write("scenes/cross.yaml", crossing())
    cli.write("scenes/=stuck, really.yaml", head_on())
    cli.write("study.yaml", STUDY)
    return cli


def table(cli, folder="study.results"):
    return pandas.read_csv(cli.folder / folder / "summary.csv")


def statuses(done):
    return [line.rpartition(": ")[2] for line in done.stdout.splitlines()[:-1]]


def test_each_run_equals_a_solve_of_its_own(cli):
    cli.run("batch", "study.yaml")
    rows = table(cli)
    assert len(rows) == rows.run.nunique() == 16 and rows.run[0].startswith("'=stuck")
    assert set(rows.status[:8]) == {"infeasible"} and rows.reason[:8].str.contains("east").all()
    for row in rows[8:].itertuples():
        weights = ("--weights", row.weights.replace(" ", ",")) if row.objective == "weighted" else ()
        alone = cli.json("solve", row.scene, "--method", row.method, "--dt", row.dt,
                         "--objective", row.objective, *weights)
        assert (row.status, row.front_size, row.stopped) == ("optimal", alone["front_size"], False)
        assert row.least_sum == min(map(sum, alone["losses"]))
        assert row.least_makespan == min(map(max, alone["losses"]))
        assert row.value == alone["value"] if weights else pandas.isna(row.value)
        assert cli.json("info", f"study.results/{row.file}")["result"]["method"] == row.method


def test_a_restart_does_only_what_is_new_or_changed(cli):
    cli.run("batch", "study.yaml")
    first = table(cli)
    assert statuses(cli.run("batch", "study.yaml")) == ["skipped"] * 16 and table(cli).equals(first)
    cli.write("study.yaml", {**STUDY, "dt": [1, 0.5, 0.25]})
    assert statuses(cli.run("batch", "study.yaml")).count("skipped") == 16
    cli.write("scenes/cross.yaml", crossing(clearance=0.1))
    assert statuses(cli.run("batch", "study.yaml")) == ["skipped"] * 12 + ["optimal"] * 12
    (cli.folder / "study.results" / first.file[15]).unlink()
    assert statuses(cli.run("batch", "study.yaml")) == ["skipped"] * 23 + ["optimal"]


def test_failures_are_recorded_and_tried_again(cli):
    cli.write("study.yaml", {"scenes": ["late.yaml", "scenes/cross.yaml"], "weights": [[1, 2, 3], [1, 2]]})
    done = cli.run("batch", "study.yaml", code=BAD_INPUT)
    rows = table(cli)
    assert statuses(done) == list(rows.status) == ["failed"] * 3 + ["optimal"]
    assert "late.yaml" in rows.reason[0] and "3 weights" in rows.reason[2]
    cli.write("late.yaml", crossing())
    done = cli.run("batch", "study.yaml", code=BAD_INPUT)
    assert statuses(done) == ["failed", "optimal", "failed", "skipped"]


def test_objectives_without_weights_run_once(cli):
    cli.write("study.yaml", {"scenes": "scenes/cross.yaml", "objectives": ["sum", "chebyshev"],
                             "weights": [[1, 2], [2, 1]], "no_field": True})
    cli.run("batch", "study.yaml")
    assert list(table(cli).objective) == ["sum", "chebyshev", "chebyshev"]


def test_shards_at_once_make_the_whole_table(cli):
    assert len(statuses(cli.run("batch", "study.yaml", "-o", "out", "--shard", "3/4"))) == 4
    assert list(table(cli, "out").status).count("pending") == 12
    for shard in [cli.start("batch", "study.yaml", "-o", "out", "--shard", f"{k}/4") for k in range(3)]:
        assert "skipped" not in shard.communicate(timeout=HUNG_AFTER)[0] and shard.returncode == 0
    cli.run("batch", "study.yaml")
    assert table(cli, "out").drop(columns="seconds").equals(table(cli).drop(columns="seconds"))


@pytest.mark.parametrize("victim, stop, code, expected", [
    ("run", signal.SIGKILL, SYSTEM, ["failed", "optimal"]),
    ("batch", signal.SIGINT, STOPPED, ["pending", "pending"])])
def test_a_signal_in_the_middle_of_a_run(cli, victim, stop, code, expected):
    cli.write("study.yaml", {"scenes": [cli.write("endless.yaml", crowd(30)), "scenes/cross.yaml"]})
    with cli.start("batch", "study.yaml") as batch:
        wait_until(lambda: any(seconds_used(run) > 0.2 for run in children_of(batch.pid)), batch)
        os.kill(children_of(batch.pid)[0] if victim == "run" else batch.pid, stop)
        batch.communicate(timeout=HUNG_AFTER)
    assert batch.returncode == code and list(table(cli).status) == expected


def test_a_run_that_reaches_its_limit_is_finished(cli):
    cli.write("study.yaml", {"scenes": cli.write("endless.yaml", crowd(30)), "time_limit": 0.1})
    cli.run("batch", "study.yaml")
    assert table(cli).stopped[0] and statuses(cli.run("batch", "study.yaml")) == ["skipped"]


def test_a_stopped_run_is_tried_again_with_more_memory(cli):
    cli.write("study.yaml", {"scenes": "scenes/cross.yaml", "methods": ["search"], "dt": [0.001]})
    sizes = "1M", "1M", "1G", "2G"
    runs = [statuses(cli.run("batch", "study.yaml", "--memory-limit", size)) for size in sizes]
    assert runs == [["unknown"], ["skipped"], ["optimal"], ["skipped"]]


@pytest.mark.parametrize("text, words, complaint", [
    ("scenes: a\nmethod: sweep", (), "study.yaml:2: "), ("scenes: a\nmethods: [swep]", (), "sweep"),
    ("scenes: a\ndt: [1,\n  -1]", (), "study.yaml:3: "), ("scenes: a\nweights: [1, 2]", (), "for each robot"),
    ("scenes: '*.json'", (), "no file matches"), ("scenes: []", (), "a file name"), ("dt: 1", (), "scenes"),
    ("scenes: a", ("--shard", "4/4"), "N - 1"), ("scenes: a", ("-o", "no/where"), "cannot make")])
def test_a_bad_study_runs_nothing(cli, text, words, complaint):
    assert complaint in cli.refuse("batch", cli.write("study.yaml", text), *words)
    assert not (cli.folder / "study.results").exists()

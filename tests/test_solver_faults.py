"""Solvers that are missing, crash, hang or lie. Each is a shell script, alone on the PATH."""
import os
import shlex
import signal

import pytest

from processes import is_running, wait_until
from program import ANSWER, HUNG_AFTER, START_TIMES, STOPPED, SYSTEM, TIME_SCALING
from schedules import PROGRAMS, cbc_file, check_schedule, highs_file, lp_values, trap_scene

# Each says that it is ready only once its signals are set up.
HANGS = {"plain": "ready; exec sleep 600",
         "deaf": "trap '' INT TERM; ready; exec sleep 600",
         "with a child": "trap '' INT TERM; sleep 600 & note $!; mkdir -p a/b; touch a/b/c; ready; wait"}


class Mock:
    def __init__(self, cli):
        self.cli, self.solver = cli, "cbc"
        self.values = lp_values(cli, trap_scene())
        self.bin, self.scratch = cli.folder / "my bin; $x", cli.folder / "my scratch"
        self.bin.mkdir()
        self.scratch.mkdir()
        self.env = {"PATH": str(self.bin), "TMPDIR": str(self.scratch)}

    def install(self, script, answer="", solver="cbc"):
        """The script may call `answer` to write the given solution file."""
        self.solver = solver
        self.cli.write("prepared", answer)
        self.put(f"#!/bin/sh\nPATH={os.defpath}\nhome={shlex.quote(str(self.cli.folder))}\n"
                 'note() { echo $1 >> "$home/pids"; }\nready() { touch "$home/ready"; }\n'
                 f'answer() {{ cp "$home/prepared" answer.sol; }}\nnote $$\n{script}\n')

    def put(self, text):
        path = self.bin / PROGRAMS[self.solver]
        path.write_text(text, encoding="utf-8")
        path.chmod(0o755)

    def words(self, *more):
        return "solve", "scene.yaml", *START_TIMES, "--solver", self.solver, *more

    def solve(self, *more, code=ANSWER):
        answer = self.cli.json(*self.words(*more), env=self.env, code=code)
        check_schedule(trap_scene(), answer)
        assert answer["bound"] <= self.values["C"]
        return answer

    def refuse(self):
        return self.cli.refuse(*self.words(), env=self.env, code=SYSTEM)


@pytest.fixture
def mock(cli):
    """Every test also checks that no process and no file is left."""
    made = Mock(cli)
    yield made
    pids = cli.files().get("pids", b"").decode().split()
    wait_until(lambda: not any(map(is_running, pids)))
    assert not list(made.scratch.iterdir())


@pytest.mark.parametrize("solver, hint", [("cbc", "coinor-cbc"), ("glpk", "glpk-utils"),
                                          ("highs", "highs.dev")])
def test_a_missing_solver_says_how_to_install_it(mock, solver, hint):
    mock.solver = solver
    assert hint in mock.refuse()


def test_time_scaling_takes_the_first_solver_that_is_there(cli, mock):
    assert "coinor-cbc" in cli.refuse("solve", "scene.yaml", *TIME_SCALING, env=mock.env, code=SYSTEM)
    mock.install("answer", highs_file(mock.values), "highs")
    assert cli.json("solve", "scene.yaml", *TIME_SCALING, env=mock.env)["solver"] == "highs"


def test_highs_gets_the_model_a_limit_and_a_start(cli, mock):
    mock.install('echo "$@" > "$home/words"; cp start.sol options.txt "$home"; cp model.lp "$home/given.lp"\n'
                 "touch Highs.log; answer; exit 1", highs_file(mock.values), "highs")
    answer = mock.solve("--time-limit", 1000)
    assert (answer["status"], answer["value"]) == ("optimal", mock.values["C"])
    files = cli.files()
    *flags, model = files["words"].decode().split()
    flags = dict(zip(flags[::2], flags[1::2]))
    assert 0 < float(flags.pop("--time_limit")) <= 1000 and model == "model.lp"
    assert flags == {"--options_file": "options.txt", "--solution_file": "answer.sol",
                     "--read_solution_file": "start.sol"}
    assert files["given.lp"] == files["model.lp"] and b"mip_rel_gap = 0\n" in files["options.txt"]
    start = cli.json("solve", "scene.yaml", *START_TIMES, "--read-solution", "start.sol")
    assert start["value"] > answer["value"], "the greedy schedule has become optimal: change trap_scene"


@pytest.mark.parametrize("script, complaint", [
    ("echo ouch; kill -SEGV $$", "ended by signal 11; its last words were 'ouch'"),
    ("answer; kill -KILL $$", "ended by signal 9"),
    ("echo no licence >&2; exit 7", "exit code 7; its last words were 'no licence'"),
    ("echo x" + "é" * 200, "wrote no solution"),
    ("sleep 600 & note $!", "wrote no solution"),
    ("read line; mkdir answer.sol", "wrote no solution"),
    (": > answer.sol", "makes no sense"),
    ("echo lorem ipsum > answer.sol", "no variable 'lorem'"),
    ("head -c 999 /bin/sh | tee answer.sol", "the solver")], ids=lambda text: text[:20])
def test_a_failing_solver_is_an_error(mock, script, complaint):
    mock.install(script, cbc_file(mock.values))
    assert complaint in mock.refuse()


def test_a_solver_that_cannot_start_is_an_error(mock):
    mock.put("#!/nowhere/sh\n")
    assert "cannot be run" in mock.refuse()


def test_an_unusable_temporary_folder_is_an_error(mock):
    mock.install("answer", cbc_file(mock.values))
    mock.env["TMPDIR"] = "absent"
    assert "set TMPDIR" in mock.refuse()


@pytest.mark.parametrize("status, changes, reason", [
    ("Optimal", {"C": 1}, "claims an optimum of 1 s"), ("Optimal", {"C": 9999}, "an optimum of 9999 s"),
    ("Optimal", {"y0": 0.5}, "must be 0 or 1"), ("Infeasible", {}, "wrongly says"),
    ("Unbounded", {}, "gives no schedule")])
def test_a_lie_leaves_the_best_verified_schedule(mock, status, changes, reason):
    mock.install("answer", cbc_file({**mock.values, **changes}, status))
    answer = mock.solve()
    assert answer["status"] == "feasible" and reason in answer["reason"]


def test_a_bound_in_the_log_narrows_the_gap_but_proves_nothing(mock):
    best = mock.values["C"]
    for logged, is_used in (best - 1, True), (best, False), (best + 1, False):
        mock.install(f"echo 'Lower bound:    {logged:.3f}'; answer", cbc_file(mock.values, "Stopped on time"))
        answer = mock.solve()
        assert answer["status"] == "feasible" and (logged - 0.001 < answer["bound"] < logged) == is_used


@pytest.mark.parametrize("hang", ["plain", "with a child"])
def test_a_hanging_solver_is_ended_at_the_time_limit(mock, hang):
    mock.install(HANGS[hang])
    answer = mock.solve("--time-limit", 0.5, code=STOPPED)
    assert answer["status"] == "feasible" and "time limit" in answer["reason"]


def test_a_solver_that_runs_into_the_memory_limit_is_a_stop(mock):
    mock.install('ulimit -d > "$home/limit"; echo "  what():  std::bad_alloc"; kill -ABRT $$')
    answer = mock.solve("--memory-limit", "1GiB", code=STOPPED)
    assert answer["status"] == "feasible" and "memory limit" in answer["reason"]
    assert int(mock.cli.files()["limit"]) == 1024 ** 2


def interrupt(cli, mock, number):
    with cli.start(*mock.words("-o", "run.h5"), env=mock.env) as process:
        try:
            wait_until(lambda: (cli.folder / "ready").exists() or process.poll() is not None)
            process.send_signal(number)
            out, _ = process.communicate(timeout=HUNG_AFTER)
        finally:
            process.kill()
    assert process.returncode == STOPPED
    cli.verify()
    return out


@pytest.mark.parametrize("hang, number", [("plain", signal.SIGTERM), ("deaf", signal.SIGINT),
                                          ("with a child", signal.SIGINT)])
def test_ctrl_c_ends_the_solver_and_saves_the_best_so_far(cli, mock, hang, number):
    mock.install(HANGS[hang])
    assert interrupt(cli, mock, number).startswith("feasible: ")


def test_an_interrupted_solver_gives_its_orders_but_no_proof(cli, mock):
    mock.install("trap 'answer; exit' INT; sleep 600 & note $!; ready; wait", cbc_file(mock.values))
    out = interrupt(cli, mock, signal.SIGINT)
    assert out.startswith(f"feasible: makespan {mock.values['C']}; interrupted")

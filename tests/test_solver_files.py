"""LP files for other programs, and their solution files."""
import re
import subprocess

import pytest
from pytest import approx

from program import HUNG_AFTER, NEGATIVE, START_TIMES, TIME_SCALING
from scenes import conflict, crossing, job, job_shop, rule
from schedules import (cbc_file, check_schedule, cplex_file, gurobi_file, highs_file, lp_values, need, pairs,
                       scip_file, trap_scene, with_scales, write_lp)

COMMANDS = {"cbc": "cbc model.lp -solve -solu answer.sol",
            "cbc with rows": "cbc model.lp -solve -printingOptions all -solu answer.sol",
            "glpk": "glpsol --lp model.lp -w answer.sol",
            "glpk report": "glpsol --lp model.lp -o answer.sol",
            "highs": "highs --solution_file answer.sol model.lp"}
FORCED = {"dt": 1, "robots": [job("a", 4), job("b", 3)], "sequence": [rule("a", 3, "b", 1)]}


def solve_outside(cli, command, method=START_TIMES):
    """Runs a real solver on model.lp, which must draw no complaint, and reads its answer."""
    need(command.split()[0])
    log = subprocess.run(COMMANDS[command].split(), cwd=cli.folder, stdin=subprocess.DEVNULL, check=True,
                         capture_output=True, text=True, timeout=HUNG_AFTER).stdout
    assert not re.search("warning|(?<!objective )error|###|invalid", log, re.IGNORECASE), log
    return cli.json("solve", "scene.yaml", *method, "--read-solution", "answer.sol")


def reading(cli, text):
    return "solve", "scene.yaml", *START_TIMES, "--read-solution", cli.write("answer.sol", text)


@pytest.fixture
def values(cli):
    return lp_values(cli, trap_scene())


@pytest.mark.parametrize("command", COMMANDS)
@pytest.mark.parametrize("scene, method", [(job_shop(5, 3), START_TIMES), (FORCED, START_TIMES),
                                           (with_scales(job_shop(4, 3), 1), TIME_SCALING)],
                         ids=["binaries", "none", "scales"])
def test_a_real_solver_gives_our_optimum(cli, command, scene, method):
    write_lp(cli, scene, method)
    answer = solve_outside(cli, command, method)
    check_schedule(scene, answer)
    assert (answer["status"], answer["solver"]) == ("optimal", "file")
    assert answer["value"] == approx(cli.solve(scene, *method)["value"])


def test_forced_orders_and_overlapping_zones_cost_no_binaries(cli):
    assert "Binaries" not in write_lp(cli, FORCED)
    scene = {"dt": 1, "robots": [job("a", 4), job("b", 4)],
             "conflicts": [conflict("a", "b", [k, k + 1], [k, k + 1]) for k in range(4)]}
    assert write_lp(cli, scene).endswith("Binaries\n y0\nEnd\n")


@pytest.mark.parametrize("command", ["cbc", "glpk", "highs"])
def test_a_row_of_300_terms(cli, command):
    """CBC's reader has failed on long rows. Each of a pair's zones is a term of one row."""
    names = "1-arm[a]", "2-arm[b]"
    scene = {"dt": 10, "robots": [job(names[0], 1000.123), job(names[1], 1)],
             "conflicts": [conflict(*names, [3.1 * k, 3.1 * k + 1.7], [0, 1]) for k in range(320)]}
    text = write_lp(cli, scene)
    assert max(len(re.findall(" [+-] ", row)) for row in text.split(">=")) >= 300
    assert max(map(len, text.splitlines())) <= 255
    answer = solve_outside(cli, command)
    assert answer["value"] == 1000.123 and answer["status"] == "optimal"
    check_schedule(scene, answer)


@pytest.mark.parametrize("command", ["cbc", "glpk", "highs"])
@pytest.mark.parametrize("names", [("1-arm[a]", "inflow"), ("a\nEnd\n", "b\rMaximize\tx"), ("max", "End"),
                                   ("x" * 5000, "y " * 2500), ("Schweißer", "机器人" * 99), ("\\", "*\\ /")],
                         ids=["signs", "newlines", "keywords", "long", "unicode", "comments"])
def test_names_reach_only_the_comments(cli, command, names):
    def rows(text):
        return [line for line in text.splitlines() if not line.startswith("\\")]

    plain, odd = write_lp(cli, crossing()), write_lp(cli, crossing(names))
    assert rows(odd) == rows(plain) and "\\ t1: start of north\n" in plain
    assert all(len(line) <= 255 and line.isprintable() for line in odd.split("\n"))
    assert solve_outside(cli, command)["value"] == cli.solve(crossing(), *START_TIMES)["value"]


@pytest.mark.parametrize("layout, words, proved", [
    (cbc_file, [], True), (cbc_file, ["Stopped on time"], False),
    (cbc_file, ["Optimal (within gap tolerance)"], False),
    (highs_file, [], True), (highs_file, ["Time limit reached"], False),
    (scip_file, [], True), (scip_file, ["gap limit reached"], False),
    (cplex_file, [], True), (cplex_file, [107], False), (gurobi_file, [], False), (pairs, [], False)])
def test_each_layout_is_read_with_its_claim(cli, values, layout, words, proved):
    noisy = {name: value and value - 1e-7 for name, value in values.items()}
    answer = cli.json(*reading(cli, layout(noisy, *words)))
    assert (answer["value"], answer["status"]) == (values["C"], "optimal" if proved else "feasible")
    check_schedule(trap_scene(), answer)


@pytest.mark.parametrize("layout", [cbc_file, highs_file, scip_file, cplex_file, gurobi_file])
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_files_from_windows(cli, values, layout, encoding):
    text = layout(values).replace("\n", "\r\n").encode(encoding)
    assert cli.json(*reading(cli, text))["value"] == values["C"]


def test_times_in_a_file_are_not_believed(cli, values):
    answer = cli.json(*reading(cli, cbc_file({**values, "C": 1, "t0": 1e6, "t1": -5})))
    assert (answer["value"], answer["status"]) == (values["C"], "feasible")
    assert "claims an optimum of 1 s" in answer["reason"]


def test_orders_worse_than_ours_are_not_optimal(cli):
    scene = {"dt": 1, "robots": [job("a", 10), job("b", 4), job("c", 20)],
             "conflicts": [conflict("a", "b", [0, 10], [0, 4]), conflict("a", "c", [0, 10], [0, 10])]}
    assert " y0\nEnd" in write_lp(cli, scene)
    answer = cli.json(*reading(cli, cbc_file({"C": 24, "y0": 1})))
    assert (answer["value"], answer["status"]) == (24, "feasible") and "20 s is known" in answer["reason"]


@pytest.mark.parametrize("text, complaint", [
    ("", "answer.sol:1: the file is empty"),
    ("# nothing\n", "gives no variable a value"),
    ("C 5\nx7 1\n", "answer.sol:2: the model has no variable 'x7'"),
    ("y9999 1\n", "no variable 'y9999'"), ("y-1 1\n", "no variable 'y-1'"), ("s0 1\n", "no variable 's0'"),
    ("Optimal - objective value 5\n0 C 5 0\n1 robot 1 0\n", ":3: the model has no variable 'robot'"),
    ("y0 1\ny0 0\n", "answer.sol:2: y0 has a value already"),
    ("y0 nan\n", "expected a number"), ("y0 0,5\n", "expected a number"),
    ("y0\n", "expected a variable's name and its value"), ("x" + "é" * 99, "expected a variable's name"),
    ("y0 0.5\n", "y0 the value 0.5"), ("y0 2\n", "must be 0 or 1"),
    ("s mip 3 2 o 5\nj 1 5\nj 2 0\n", "expected GLPK's status line"),
    ('<CPLEXSolution>\n<variable name="C" value="1"/>\n<varia', "answer.sol:3: not valid XML"),
    ("Integer infeasible - objective value 5\n0 C 5 0\n", "wrongly says that there is no schedule"),
    ("Stopped on time (no integer solution - continuous used) - objective value 5\n0 C 5 0\n", "no schedule"),
    (highs_file({"C": 5}, "Time limit reached", "None"), "gives no schedule"),
    (highs_file({"C": 5}, "Unknown", "Infeasible"), "gives no schedule"),
    ("solution status: time limit reached\nno solution available\n", "gives no schedule")])
def test_a_useless_file_is_refused(cli, text, complaint):
    cli.write("scene.yaml", job_shop(4, 3))
    assert complaint in cli.refuse(*reading(cli, text))


def test_orders_in_a_circle_are_refused(cli):
    write_lp(cli, {"dt": 1, "robots": [job(name, 2) for name in "abc"],
                   "conflicts": [conflict(a, b, [0, 2], [0, 2]) for a, b in ("ab", "ac", "bc")]})
    assert "contradict each other" in cli.refuse(*reading(cli, "y0 1\ny1 0\ny2 1\n"))
    assert cli.json(*reading(cli, "y0 1\ny1 1\ny2 0\n"))["start_times"] == [0, 4, 2]


def test_a_file_may_say_that_there_is_no_schedule(cli):
    write_lp(cli, {"dt": 1, "robots": [job(name, 4) for name in "abc"],
                   "sequence": [rule(a, 3, b, 1) for a, b in ("ab", "bc", "ca")]})
    answer = cli.json(*reading(cli, "Infeasible - objective value 0\n"), code=NEGATIVE)
    assert answer["status"] == "infeasible"

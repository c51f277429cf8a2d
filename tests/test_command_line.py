"""Help, the readable answers, and wrong arguments."""
import re
import shlex
import shutil

import pytest

from program import BAD_INPUT, ROOT, SYSTEM
from scenes import crossing, queues

COMMANDS = ["solve", "compare", "batch", "info", "query", "verify", "export", "plot", "import"]


def test_help_lists_commands_and_exit_codes(cli):
    text = cli.run("--help").stdout
    assert all(f"\n  {command} " in text for command in COMMANDS) and "Exit codes" in text
    assert cli.run("-h").stdout == cli.run("help").stdout == cli.run(code=BAD_INPUT).stderr == text


@pytest.mark.parametrize("command", COMMANDS)
def test_each_command_has_help_with_examples(cli, command):
    text = cli.run(command, "--help").stdout
    assert text.startswith(f"usage: paretoplan {command} ")
    assert f"Examples:\n  paretoplan {command} " in text
    assert cli.run("help", command).stdout == text


def test_the_examples_in_the_help_run(cli):
    shutil.copytree(ROOT / "examples", cli.folder / "examples")
    for command in ("solve", "query", "verify", "export"):
        for example in re.findall(r"^  paretoplan (.*)", cli.run(command, "--help").stdout, re.MULTILINE):
            cli.run(*shlex.split(example))


def test_the_table_lines_up(cli):
    done = cli.run("solve", cli.write("scene.yaml", crossing(["Zoë", "north"])))
    lines = done.stdout.splitlines()
    assert done.stderr == ""
    assert lines[0] == "optimal: 2 strategies"
    assert lines[1].startswith("method sweep, dt 0.5 s, 169 states")
    assert lines[3:] == ["  strategy  Zoë  north   sum",
                         "         0    6    7.5  13.5",
                         "         1  7.5      6  13.5"]


def test_a_long_table_is_cut_and_says_so(cli):
    lines = cli.run("solve", cli.write("scene.yaml", queues(range(5)))).stdout.splitlines()
    assert lines[0] == "optimal: 120 strategies"
    assert len(lines) < 50 and "--json" in lines[-1]


def test_a_wide_fleet_gets_a_row_for_each_robot(cli):
    text = cli.run("solve", cli.write("scene.yaml", queues([0, 1], *([k] for k in range(2, 30))))).stdout
    rows = [line.split() for line in text.splitlines()[4:]]
    assert len(rows) == 30 and rows[1] == ["r1", "0", "2", "2", "3"]


def test_query_shows_the_next_state(cli):
    cli.store(crossing())
    lines = cli.run("query", "run.h5", "--state=9,2").stdout.splitlines()
    assert lines[0] == "optimal: 1 strategy from this state"
    assert lines[-1].split() == ["0", "1.5", "5", "6.5", "10,3"]


@pytest.mark.parametrize("words, expected", [
    ("slove scene.yaml", "no command 'slove'"),
    ("solve", "a file is missing"),
    ("solve absent.yaml", "cannot read 'absent.yaml'"),
    ("solve .", "cannot read '.'"),
    ("solve scene.yaml scene.yaml", "unexpected argument"),
    ("solve scene.yaml --fast", "no option '--fast'"),
    ("solve scene.yaml --state 1", "no option '--state'"),
    ("solve scene.yaml --dt", "--dt needs a value"),
    ("solve scene.yaml --json=yes", "takes no value"),
    ("solve scene.yaml --dt 0", "--dt is '0'; expected a number above 0"),
    ("solve scene.yaml --dt nan", "--dt is 'nan'"),
    ("solve scene.yaml --dt 0,5", "--dt is '0,5'"),
    ("solve scene.yaml --threads 1.5", "whole number"),
    ("solve scene.yaml --time-limit -1", "above 0"),
    ("solve scene.yaml --memory-limit plenty", "such as 512M"),
    ("solve scene.yaml --method guess", "sweep"),
    ("solve scene.yaml -o scene.yaml", "would overwrite the input"),
    ("query run.h5", "needs --state"),
    ("plot run.h5", "needs -o"),
])
def test_wrong_arguments(cli, words, expected):
    cli.write("scene.yaml", crossing())
    assert expected in cli.refuse(*words.split())


def test_a_path_file_is_not_overwritten_by_the_result(cli):
    cli.write("lane.path", "0 0\n1 0\n")
    cli.write("scene.yaml", {"robots": [{"shape": {"disc": 1}, "path": {"file": "lane.path"}}]})
    assert "would overwrite the input" in cli.refuse("solve", "scene.yaml", "-o", "lane.path")


def test_wrong_states(cli):
    cli.store(crossing())
    for state, expected in [("1", "has 2 robots"), ("0,13", "0 to 12"), ("0,1.5", "whole numbers"),
                            ("0,-1", "0 or more"), ("0,", "commas"), ("0,1e30", "1e+30")]:
        assert expected in cli.refuse("query", "run.h5", "--state", state)


def test_a_full_disk_behind_standard_output_is_a_failure(cli):
    cli.store(crossing())
    with open("/dev/full", "w") as full:
        for words in (["solve", "scene.yaml"], ["export", "run.h5"]):
            assert "standard output" in cli.refuse(*words, stdout=full, code=SYSTEM)

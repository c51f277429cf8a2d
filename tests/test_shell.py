"""The man page and the completion."""
import re
import shlex
import subprocess

import pytest

from program import PROGRAM, ROOT
from scenes import crossing


def complete(*words):
    script = (f"source {shlex.quote(str(ROOT / 'share' / 'paretoplan.bash'))}; COMP_WORDS=(\"$@\"); "
              'COMP_CWORD=$(($# - 1)); _paretoplan "$1" "${@: -1}" "${@: -2:1}"; echo "${COMPREPLY[@]}"')
    return subprocess.check_output(["bash", "-c", script, "bash", PROGRAM, *words], text=True).split()


def test_commands_and_options_are_completed():
    assert complete("so") == ["solve"] and complete("solve", "x", "--me") == ["--method", "--memory-limit"]
    assert complete("verify", "-") == ["--threads", "--json", "--help"]
    assert complete("plot", "--o") == ["--output"] and complete("solve", "--model", "=", "z") == ["zones"]
    assert complete("solve", "") == []


@pytest.mark.parametrize("words", [
    *(("solve", "scene.yaml", flag) for flag in ("--method", "--objective", "--solver", "--model", "--on")),
    ("export", "run.h5", "--format"), ("plot", "run.h5", "-o", "p.png", "--view"), ("import",)])
def test_the_values_offered_are_those_taken(cli, words):
    cli.store(crossing())
    complaint = cli.refuse(*words, "?", *["scene.yaml"] * (words == ("import",)))
    listed = re.split("expected |they are |the kinds are ", complaint)[-1]
    assert set(complete(*words, "")) == set(re.findall("[a-z-]+", listed)) - {"or", "and"}


def test_the_man_page_renders_cleanly_with_every_option(cli):
    page = cli.write("page.1", cli.run("--manual").stdout)
    shown = subprocess.run(["man", "--warnings", "-l", page], cwd=cli.folder, capture_output=True, text=True,
                           env={"MANWIDTH": "200", "PATH": "/usr/bin:/bin"}, check=True)
    assert not shown.stderr
    for command in complete("")[:-2]:
        assert all(option in shown.stdout for option in [command, *complete(command, "-")[:-1]])

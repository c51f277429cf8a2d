"""The manual's commands, scenes and Python run as printed, and its links lead somewhere."""
import re
import shutil
import subprocess
import sys

import pytest

from program import PROGRAM, ROOT, without_times

PAGES = {str(path.relative_to(ROOT)): path.read_text()
         for path in [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]}
COMMAND = re.compile(r"(?m)^(\$ |    |)(?:build/)?((?:paretoplan|cbc) [\w.]+ [^\n]*)\n((?:(?!\$ |```).*\n)*)")
PLACEHOLDER = re.compile(r"\[|\b[A-Z]{3,}|\$|^paretoplan (computes|finds)")


def blocks(text, language):
    return re.findall(rf"(?s)```{language}\n(.*?)```", text)


def scenes_in(text):
    return [scene for scene in blocks(text, "yaml")
            if "robots:\n" in scene and not re.search("urdf:|mesh:", scene)]


def commands_in(text):
    lines = (COMMAND.match(text, line.start()) for line in re.finditer("(?m)^", text))
    return [found for found in lines if found and not PLACEHOLDER.search(found[2].partition("#")[0])]


RUNNABLE = [page for page, text in PAGES.items()
            if scenes_in(text) or commands_in(text) or blocks(text, "python")]


def test_examples_are_found():
    tutorial = PAGES["docs/tutorial.md"]
    assert scenes_in(tutorial) and len(commands_in(tutorial)) > 5 and "docs/python.md" in RUNNABLE


@pytest.mark.parametrize("page", RUNNABLE)
def test_what_a_page_shows_works(cli, page, monkeypatch):
    text = PAGES[page]
    shutil.copytree(ROOT / "examples", cli.folder / "examples")
    monkeypatch.setenv("PATH", str(PROGRAM.parent), prepend=":")
    monkeypatch.setenv("PYTHONPATH", str(ROOT / "python"))
    monkeypatch.setenv("MPLBACKEND", "agg")
    for scene in scenes_in(text):
        assert cli.json("info", cli.write("crossing.yaml", scene))["robots"]
    for found in commands_in(text):
        printed = subprocess.run(found[2], shell=True, cwd=cli.folder, check=True, text=True,
                                 stdin=subprocess.DEVNULL, stdout=subprocess.PIPE).stdout
        assert found[1] != "$ " or without_times(printed).startswith(without_times(found[3]))
    if script := "".join(blocks(text, "python")):
        cli.run("solve", "examples/junction.yaml", "-o", "run.h5")
        assert subprocess.check_output([sys.executable, "-c", script], cwd=cli.folder)


def anchors(text):
    return {re.sub(r"[^\w -]", "", title).lower().replace(" ", "-")
            for title in re.findall(r"(?m)^#+ (.*)", text)}


def test_links():
    links = [(page, target) for page, text in PAGES.items()
             for target in re.findall(r'(?:\]\(|src=")([\w./#-]+)[)"]', text)]
    assert len(links) > len(PAGES)
    for page, target in links:
        name, _, anchor = target.partition("#")
        path = (ROOT / page).parent / name if name else ROOT / page
        assert path.exists() and (not anchor or anchor in anchors(path.read_text())), (page, target)

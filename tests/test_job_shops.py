"""`import jobshop`, and the optima of what it writes."""
import csv

import pytest
import yaml

from program import SEARCH, SWEEP, shared
from scenes import conflict, job

SHOP = """\
3 2
0 3 1 2
1 4 0 1
0 2 1 12
"""


def imported(cli, content, *words):
    done = cli.run("import", "jobshop", cli.write("shop.txt", content), *words)
    assert not done.stderr
    return done.stdout


def test_jobs_become_robots_and_machines_conflicts(cli):
    scene = yaml.safe_load(imported(cli, SHOP, "--agents", 2))
    assert scene == {"dt": 1, "robots": [job("job0", 5), job("job1", 5)],
                     "conflicts": [conflict("job0", "job1", [0, 3], [4, 5]),
                                   conflict("job0", "job1", [3, 5], [0, 4])]}


@pytest.mark.parametrize("method", [SWEEP, SEARCH], ids=["sweep", "search"])
@pytest.mark.parametrize("shop, makespan", [
    pytest.param(SHOP, 18, id="one-machine-never-rests"),
    pytest.param("2 2\n0 3 1 3\n1 3 0 3\n", 6, id="swap"),
    pytest.param("2 2\n1 3 2 1\n1 2 2 4\n", 7, id="machines-from-1"),
    pytest.param("2 2\n0 5 1 0\n1 5 0 0\n", 5, id="empty-operations"),
    pytest.param("2 1\n0 0\n0 4\n", 4, id="empty-job"),
    pytest.param("1 2\n0 3 1 4\n", 7, id="one-job")])
def test_least_makespan(cli, method, shop, makespan):
    assert cli.store(imported(cli, shop), *method, "--objective", "makespan")["value"] == makespan
    cli.verify()


def test_a_job_that_stays_on_a_machine_gets_a_warning(cli):
    done = cli.run("import", "jobshop", cli.write("shop.txt", "2 3\n0 1 1 1 2 1\n1 2 0 0 1 3\n"))
    assert "shop.txt:3: job 1 uses machine 1 twice in a row" in done.stderr


FORMS = {
    "windows": b"\xef\xbb\xbf" + SHOP.replace("\n", "\r\n").encode(),
    "utf-16": SHOP.replace(" ", "\t").encode("utf-16"),
    "no-last-newline": SHOP.strip(),
    "comments": "# a shop\n\n" + SHOP.replace("\n", "  # note\n\n"),
    "or-library": " instance tiny\n +++++\n Tiny 3x2 instance (Table 1)\n" + SHOP + " +++++\n",
    "title-with-a-number-first": "3x2 shop\n3 jobs, 2 machines\n" + SHOP,
    "spreadsheet": SHOP.replace("3 2\n", "3 2  \n", 1).replace(" ", ";"),
    "quoted-cells": '"3","2","",""\n"0","3","1","2"\n"1","4","0","1"\n"0","2","1","12"\n',
    "column-titles": SHOP.replace("3 2\n", "jobs machines\n3 2\nmachine time machine time\n", 1),
    "decimal-points": SHOP.replace("12", "12.0"),
}


@pytest.mark.parametrize("form", FORMS)
def test_other_forms_of_the_same_file(cli, form):
    assert imported(cli, FORMS[form]) == imported(cli, SHOP)


@pytest.mark.parametrize("right, wrong, line, value, remedy", [
    ("0 2 1 12\n", "", 3, "2 of its 3 jobs", "cut short"),
    (" 1 12\n", " 1", 4, "3 numbers", "expected 4"),
    ("1 4 0 1", "1 4 0 1 1 1", 3, "6 numbers", "expected 4"),
    ("1 4 0 1", "1 4.5 0 1", 3, "'4.5'", "whole number"),
    ("1 4 0 1", "1 -4 0 1", 3, "'-4'", "whole number"),
    ("1 4 0 1", "l 4 0 1", 3, "'l'", "'machine duration' pairs"),
    ("0 3 1 2", "O 3 1 2", 2, "'O'", "'machine duration' pairs"),
    ("1 4 0 1", "#N/A 4 0 1", 3, "'#N/A'", "whole number"),
    ("1 4 0 1", "4 1 1 0", 3, "machine 4", "'machine duration' pairs"),
    ("1 4 0 1", "2 4 0 1", 3, "both 0 and 2", "from 0 or from 1"),
    ("1 4 0 1", "1 1e9 0 1", 3, "1000000001", "coarser unit"),
    ("3 2\n0", "2 2\n0", 4, "2 jobs", "correct the count"),
    ("3 2\n0", "0", 1, "jobs and machines", "'6 6'"),
    ("3 2\n0", "3 0\n0", 1, "jobs and machines", "'6 6'"),
    (SHOP, "", 1, "jobs and machines", "'6 6'"),
])
def test_mistake(cli, right, wrong, line, value, remedy):
    assert SHOP.count(right) == 1
    cli.write("shop.txt", SHOP.replace(right, wrong))
    message = cli.refuse("import", "jobshop", "shop.txt", "-o", "shop.yaml")
    assert message.startswith(f"shop.txt:{line}: ") and value in message and remedy in message
    assert list(cli.files()) == ["shop.txt"]


@pytest.mark.parametrize("name", ["ft06", "la01", "la02", "la03", "la04", "la05"])
def test_classic_optima(cli, name):
    with open(shared("data/jobshop/optima.csv")) as file:
        optimum, = (int(row["classic"]) for row in csv.DictReader(file) if row["instance"] == name)
    cli.run("import", "jobshop", shared(f"data/jobshop/{name}"), "-o", "shop.yaml")
    answer = cli.json("solve", "shop.yaml", "--objective", "makespan", "-o", "run.h5")
    assert (answer["status"], answer["method"], answer["value"]) == ("optimal", "search", optimum)
    cli.verify()

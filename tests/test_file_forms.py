"""Scenes and tables as editors, spreadsheets and loggers save them: read rightly, or refused."""
import json
import math
import subprocess

import numpy as np
import pytest

from program import ROOT, preloading, shared
from samples import GRAPHML, SCENE_FORMS
from scenes import CROSSING_FRONT, crossing


@pytest.mark.parametrize("form", SCENE_FORMS)
def test_scene_forms(cli, form):
    answer = cli.solve(SCENE_FORMS[form])
    assert (answer["robots"], answer["losses"]) == (["Zoë", "Größe"], CROSSING_FRONT)


def test_json_surrogate_pairs(cli):
    assert cli.solve(json.dumps(crossing(["🤖", "http://b"])))["robots"] == ["🤖", "http://b"]


@pytest.mark.parametrize("name", ["Тележка".encode("cp1251"), "搬送車".encode("cp932"), b"Zo\xc3\xab \xe9",
                                  b"\xed\xa0\x80"], ids=["cyrillic", "japanese", "mixed", "surrogate"])
def test_an_unknown_code_page_is_not_guessed(cli, name):
    message = cli.refuse("solve", cli.write("scene.yaml", b"robots:\n- duration: 1\n  name: " + name))
    assert message.startswith("scene.yaml:3: ") and "save the file as UTF-8" in message


def scene_for(cli, table, key="path", dimensions=2):
    shape = {"disc" if dimensions == 2 else "sphere": 1}
    return {"dt": 100, "dimensions": dimensions,
            "robots": [{"shape": shape, key: {"file": cli.write("rows.txt", table)}}]}


def ends(cli, table, key="path"):
    """The first and last poses, and the seconds between them."""
    cli.store(scene_for(cli, table, key), "--no-field")
    with cli.open() as file:
        return file["robots/0/pose"][()], file["robots/0/own_time"][-1]


PATH_FORMS = {
    "spaces": "-1.5 2 0.5\n3 4.25 1\n",
    "further-columns": "  -1.5   2\t0.5 9 fast\n\n3 4.25 1 9 slow",
    "comments": "# route 7\n-1.5 2 0.5  # dock\n% halfway\n#NOTE! slow\n3 4.25 1\n",
    "prose-comment": "# x and y\n-1.5 2 0.5\n3 4.25 1\n",
    "longer-prose-comment": "# x y in metres\n-1.5 2 0.5\n3 4.25 1\n",
    "labelled-comment": "# columns: x y theta\n-1.5 2 0.5 9\n3 4.25 1 9\n",
    "numpy": "# yaw x y\n5e-01 -1.5e+00 2e+00\n1e+00 3e+00 4.25e+00\n",
    "comment-header-and-empty-notes": "# yaw,x,y,note\n0.5,-1.5,2,\n1,3,4.25,end\n",
    "decimal-commas": "-1,5 2 0,5\n3 4,25 1\n",
    "csv": "x,y,heading\n-1.5,2,0.5\n3,4.25,1\n",
    "pandas": ",Theta,Y,X,yaw_rate\n0,0.5,2,-1.5,7\n1,1,4.25,3,7\n",
    "quoted": '"x", "y", "heading"\n"-1,5", "2", "0,5"\n"3", "4,25", "1"\n',
    "german-excel": "sep=;\r\nStrecke Süd;;\r\nx;y;yaw\r\n-1,5;2;0,5\r\n;;\r\n3;4,25;1\r\n".encode("cp1252"),
    "unicode-text": "x\ty\theading\r\n\u22121.5\t2\t0.5\r\n3\t4.25\t1\r\n".encode("utf-16"),
    "units": f"x_mm,y [cm],heading (°)\n-1500,200,{math.degrees(0.5)}\n3000,425,{math.degrees(1)}\n",
    "units-after-spaces": "x (mm) y (mm) heading (rad)\n-1500 2000 0.5\n3000 4250 1\n",
    "units-row": "x,y,heading\nmm,[cm],-\n-1500,200,0.5\n3000,425,1\n",
}


@pytest.mark.parametrize("form", PATH_FORMS)
def test_path_forms(cli, form):
    assert np.allclose(ends(cli, PATH_FORMS[form])[0], [[-1.5, 2, 0.5], [3, 4.25, 1]])


@pytest.mark.parametrize("table", ["0 1 2\n2.5 3 4\n", "x,y,time (ms)\n1,2,500\n3,4,3000\n",
                                   "stamp;x;y\n1700000000,25;1;2\n1700000002,75;3;4\n",
                                   "t_ns,x,y,speed\n0,1,2,9\n0,1,2,9\n2500000000,3,4,9\n"])
def test_trajectory_forms(cli, table):
    poses, seconds = ends(cli, table, "trajectory")
    assert np.allclose(poses, [[1, 2, 0], [3, 4, 0]]) and seconds == pytest.approx(2.5)


@pytest.mark.parametrize("table, line, expected", [
    ("", 1, "no rows"),
    ("x,y\n", 1, "no rows"),
    ("east,north\n1,2\n", 1, "'east,north' is neither"),
    ("1,O\n2,3\n", 1, "'1,O' is neither"),
    ("x,y\n1,2\nNaN,3\n", 3, "column 1 is 'NaN'"),
    ("x,y\n1,2\n,3\n", 3, "column 1 is ''"),
    ("x,y\n#DIV/0!,2\n3,4\n", 2, "column 1 is '#DIV/0!'"),
    ("1;2\n#NV;3\n4;5\n", 2, "column 1 is '#NV'"),
    ("1,2,#N/A\n3,4,#N/A\n", 1, "column 3 is '#N/A'"),
    ("1 2 3\n4 5\n", 2, "ends after 2 values"),
    ("1 2\n4 5 6\n", 2, "has 3 values"),
    ("x,y\n1,5,2,5\n", 2, "quote any decimal commas"),
    ('"x" "y" "yaw"\n"1" 5 6 0\n', 2, "the header has 3"),
    ('x,y\n1.5,2\n"1,200",3\n', 3, "none for thousands"),
    ("x;y\n1,5;2\n1.200;3\n", 3, "none for thousands"),
    ("x,y,heading (gon)\n1,2,100\n", 1, "'heading (gon)' is unknown"),
    ("x,y\nft,ft\n1,2\n", 2, "'ft'"),
    ("x,y\n1," + "1" * 140 + "e-139\n", 2, "column 2"),
])
def test_doubtful_tables_are_refused(cli, table, line, expected):
    message = cli.refuse("solve", cli.write("scene.yaml", scene_for(cli, table)))
    assert message.startswith(f"rows.txt:{line}: ") and expected in message


def test_part_of_a_quaternion_is_not_dropped(cli):
    scene = scene_for(cli, "x,y,z,qx,qy,qz,w\n0,0,0,1,0,0,0\n", dimensions=3)
    assert "no column 'qw'" in cli.refuse("solve", cli.write("scene.yaml", scene))


def test_real_path_files_read_as_numpy_reads_them(cli):
    paths = sorted(shared("data/coordination_oru").glob("newpath?.path"))
    assert paths
    for path in paths:
        cli.store({"dt": 1e4, "robots": [{"shape": {"disc": 1}, "path": {"file": str(path)}}]})
        with cli.open() as file:
            assert np.allclose(file["robots/0/pose"][:, :2], np.loadtxt(path)[[0, -1], :2])


def test_a_locale_with_decimal_commas_changes_no_file(cli):
    subprocess.run(["localedef", "-i", "de_DE", "-f", "ISO-8859-1", cli.folder / "de_DE"], check=True)
    german = {"LOCPATH": str(cli.folder), "LC_ALL": "de_DE", **preloading("localize")}
    german["ASAN_OPTIONS"] += ":detect_leaks=0"  # glibc's newlocale leaks its copy of LOCPATH
    cell = ROOT / "examples" / "workcell" / "workcell.yaml"
    cli.write("graph.xml", GRAPHML)
    outputs = []
    for env in ({}, german):
        for words in (("solve", cell, "--method", "time-scaling", "-o", "cell.h5"),
                      ("solve", cell, "--method", "time-scaling", "--write-lp", "model.lp"),
                      ("solve", ROOT / "examples" / "junction.yaml", "-o", "run.h5"),
                      ("plot", "run.h5", "--view", "gantt", "-o", "view.svg"),
                      ("import", "graphml", "graph.xml", "-o", "scene.yaml"),
                      *(("export", "run.h5", "--format", form, "-o", form) for form in ("csv", "precedence")),
                      ("export", "cell.h5", "--format", "dynamics", "-o", "dynamics")):
            cli.run(*words, env=env)
        outputs.append({name: data for name, data in cli.files().items() if not name.endswith(".h5")})
    assert outputs[0] == outputs[1] and b"0.1," in outputs[0]["csv"]


def test_a_quoted_hash_begins_no_comment(cli):
    np.testing.assert_equal(ends(cli, '"sample #",x,y\n"#1",0,0\n"#2",3,4\n'), ends(cli, "0 0\n3 4\n"))

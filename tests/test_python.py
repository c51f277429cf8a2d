"""The Python package, against what the program prints."""
import os
import signal
import subprocess
import sys

import h5py
import matplotlib
import numpy as np
import pytest
from PIL import Image

import paretoplan
from processes import children_of, seconds_used, wait_until
from program import EXAMPLES, HUNG_AFTER, ROOT
from scenes import CROSSING_FRONT, crossing, crowd, disc, head_on, job

matplotlib.use("agg")


def interleaved():
    """Two groups whose robots alternate, so that the front's order mixes them."""
    near, far = crowd(3, 1, "a")["robots"], crowd(3, 2, "b", centre=100)["robots"]
    return {"dt": 0.5, "robots": [robot for pair in zip(near, far) for robot in pair]}


def test_a_dict_may_hold_numpy_values():
    scene = crossing(("Łódź \U0001F916", 'a "b"\n'))
    scene["dt"] = np.float32(0.5)
    scene["robots"][0]["path"] = np.array(scene["robots"][0]["path"])
    scene["robots"][1]["path"] = tuple(map(np.array, scene["robots"][1]["path"]))
    with paretoplan.solve(scene) as result:
        assert (result.status, result.front.tolist()) == ("optimal", CROSSING_FRONT)
        assert list(result.table().columns) == list(result.trajectories()) == ["Łódź \U0001F916", 'a "b"\n']
        assert result.verify()["valid"]


def test_a_dict_names_files_from_the_working_folder_and_may_hold_infinity(cli, monkeypatch):
    monkeypatch.chdir(cli.folder)
    scene = {"dt": 0.5, "robots": [disc("a", {"file": cli.write("a.csv", "0,0\n2,0\n")}), job("b", 1e0)],
             "conflicts": [{"robots": ["a", "b"], "zone": np.array([[1, np.inf], [1e-7, 1]])}]}
    assert paretoplan.solve(scene).front.tolist() == [[2, 1]]


def test_fronts_and_minimal_sets_equal_the_programs(cli):
    answer = cli.store(interleaved())
    result = paretoplan.load(cli.folder / "run.h5")
    assert sum(len(group.losses) > 1 for group in result.groups) == 2
    assert result.front.tolist() == answer["losses"] and result.front_size == answer["front_size"]
    rng, sizes = np.random.default_rng(1), set()
    for _ in range(25):
        state = rng.integers(np.array(answer["positions"]) // 2)
        theirs = cli.json("query", "run.h5", "--state", ",".join(map(str, state)), code=(0, 3))
        ours = result.minimal_set(state)
        assert ours.losses == pytest.approx(np.reshape(theirs["losses"], (-1, 6)))
        assert ours.next_states.tolist() == theirs["next_states"]
        sizes.add(len(ours.losses))
    assert 0 in sizes and max(sizes) > 1


@pytest.mark.parametrize("scene, options, columns", [
    ("junction.yaml", {}, ("x", "y", "heading")),
    ("fair-share.yaml", {"objective": "weighted", "weights": np.array([3, 1.5])}, ("x", "y", "heading")),
    ("back-up.yaml", {"method": "boxes"}, ("x", "y", "heading")),
    ("airspace.yaml", {"no_field": True}, ("x", "y", "z", "qx", "qy", "qz", "qw")),
    ("door.yaml", {"weights": [[9, 1], [1, 9]], "grid": 0.4}, ("x", "y", "heading"))])
def test_each_method_gives_trajectories_and_plots(scene, options, columns):
    result = paretoplan.solve(EXAMPLES / scene, **options)
    last = result.front_size - 1
    motion = result.trajectories(last, step=0.05)[result.robots[0]]
    assert motion.columns == columns and motion.table().shape == motion.values.shape
    assert motion.time[-1] >= result.front[last].max() - 0.05
    assert result.plot_scene(last, 1).lines[0].get_xdata()[-1] == pytest.approx(motion["x"][-1])
    assert result.plot_front().collections and result.picture("scene").data.startswith(b"\x89PNG")


@pytest.mark.filterwarnings("ignore:.*hull")
def test_arms_give_their_joints():
    result = paretoplan.solve(EXAMPLES / "workcell" / "workcell.yaml", method="start-times")
    for index, motion in enumerate(result.trajectories().values()):
        stored = result.file[f"robots/{index}/joints"]
        assert [motion[joint][-1] for joint in stored.attrs["joints"]] == pytest.approx(stored[-1])


def test_notes_become_warnings(tmp_path):
    (mesh := tmp_path / "bent.obj").write_text("v 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\nf 1 2 3\nf 1 2 4\n")
    with pytest.warns(UserWarning, match="hull"):
        paretoplan.solve({"dimensions": 3, "robots": [{"shape": {"mesh": mesh}, "path": [[0, 0, 0]]}]})


def test_steering_in_free_space():
    result = paretoplan.solve(EXAMPLES / "door.yaml", grid=0.4)
    action = result.steer([[1, 1.4], [8, 2]])
    assert action["cost_to_go"] == pytest.approx(result.file["free/estimates"][0])
    assert result.file["scene/workspace/corner_count"][:].tolist() == [4, 4, 4]


def test_an_animation_moves_the_robots(tmp_path):
    paretoplan.solve(crossing()).animate(0, step=1.5).save(tmp_path / "a.gif", writer="pillow", dpi=40)
    assert Image.open(tmp_path / "a.gif").n_frames == 6


def test_robots_have_the_programs_colours():
    from paretoplan.plots import PALETTE
    assert all(colour.replace("#", "0x") in (ROOT / "viz" / "palette.c").read_text() for colour in PALETTE)


def test_no_plan_is_an_answer():
    result = paretoplan.solve(head_on())
    assert result.status == "infeasible" and "east" in result.reason and result.table().shape == (0, 2)
    assert result.plot_front().get_xlabel() == "loss of east"


def test_a_result_keeps_to_its_file_through_a_new_run(tmp_path):
    old = paretoplan.solve(crossing(), tmp_path / "run.h5")
    new = paretoplan.solve(crossing(("p", "q"), dt=0.25), tmp_path / "run.h5")
    assert old.front.tolist() == CROSSING_FRONT and new.robots == ("p", "q")
    assert old.trajectories()["east"].time[1] == 0.5 and new.trajectories()["p"].time[1] == 0.25


@pytest.mark.parametrize("scene, options, words", [
    ({"robots": [disc("a", [[0, 0]]), disc("b", [[5, 0]], sped=1)]}, {},
     r"^scene\['robots'\]\[1\]\['sped'\]: .*'speed'"),
    ({"robots": [disc("a", np.array([[0, 0], [np.nan, 1]]))]}, {},
     r"^scene\['robots'\]\[0\]\['path'\]\[1\]: "),
    ({"robots": {1, 2}}, {}, r"^scene\['robots'\]: .* set"),
    ("-missing.yaml", {}, "cannot read '-missing.yaml'"),
    (crossing(), {"time_limt": 1}, "no option '--time-limt'")])
def test_bad_input_raises_with_its_place(scene, options, words):
    with pytest.raises(paretoplan.InputError, match=words):
        paretoplan.solve(scene, **options)


def test_other_failures_raise(monkeypatch):
    with pytest.raises(paretoplan.Stopped, match="time limit"):
        paretoplan.solve(crowd(5), method="sweep", dt=0.1, no_field=True, time_limit=1e-6)
    for state in ([0], [0, 99], [0.5, 0], [-1, 0]):
        with pytest.raises(paretoplan.InputError, match="position"):
            paretoplan.solve(crossing()).minimal_set(state)
    with pytest.raises(paretoplan.InputError, match="no field"):
        paretoplan.solve(crossing(), no_field=True).minimal_set([0, 0])
    monkeypatch.setenv("PARETOPLAN", "/nowhere")
    with pytest.raises(paretoplan.SystemFailure, match="/nowhere"):
        paretoplan.solve(crossing())


@pytest.mark.parametrize("change, words", [
    (lambda file: file.attrs.modify("format_version", 2), "upgrade"),
    (lambda file: file.attrs.modify("format", "other"), "not a paretoplan"),
    (lambda file: file["groups"].update({"1": h5py.ExternalLink("other.h5", "/")}), "link"),
    (lambda file: file.create_dataset("x", (4,), "u1", external=[("scene.yaml", 0, 4)]), "another file")])
def test_foreign_files_are_refused(cli, change, words):
    cli.store(crossing())
    with cli.open("r+") as file:
        change(file)
    with pytest.raises(paretoplan.InputError, match=words):
        paretoplan.load(cli.folder / "run.h5")


def test_an_interrupt_stops_the_program_and_keeps_what_it_found(cli):
    script = ("import paretoplan\ntry: paretoplan.solve('scene.yaml')\n"
              "except KeyboardInterrupt as stop: print(type(stop).__name__, stop.result.stopped)")
    cli.write("scene.yaml", crowd(30))
    with subprocess.Popen([sys.executable, "-c", script], cwd=cli.folder, stdout=subprocess.PIPE, text=True,
                          env={**os.environ, "PYTHONPATH": ROOT / "python"}) as python:
        wait_until(lambda: any(seconds_used(child) > 2 for child in children_of(python.pid)), python)
        python.send_signal(signal.SIGINT)
        assert python.communicate(timeout=HUNG_AFTER)[0] == "Interrupted True\n"

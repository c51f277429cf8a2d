"""The HDF5 file as other tools see it, and what the program makes of a damaged one."""
import h5py
import numpy as np
import pytest
import xarray

from program import NEGATIVE
from results import replace
from scenes import CROSSING_FRONT, crossing, disc, head_on, job, queues

READERS = [("verify",), ("export",), ("query", "--state", "0,0")]


def everything(file):
    items = [file]
    file.visititems(lambda _, item: items.append(item))
    return items


def test_the_documented_layout(cli):
    cli.store(crossing())
    with cli.open() as file:
        assert (file.attrs["format"], file.attrs["format_version"]) == ("paretoplan", 1)
        assert file.attrs["program_version"] == cli.run("--version").stdout.split()[1]
        group = file["groups/0"]
        assert group["robots"][()].tolist() == [0, 1]
        assert group["losses"].dtype == np.float64 and group["losses"][()].tolist() == CROSSING_FRONT
        assert group["field/count"][0, 0] == 2 and group["field/count"].compression == "gzip"
        for item in everything(file):
            if isinstance(item, h5py.Dataset):
                assert item.compression in (None, "gzip")


def test_axes_are_not_swapped(cli):
    """An L in an area 3 wide and 10 high, and a shorter path that ends beside its long leg."""
    cli.store({"dt": 1, "robots": [disc("ell", [[0, 0], [3, 0], [3, 10]], 0.3),
                                   disc("stub", [[3, 7], [1, 7]], 0.3)]})
    with cli.open() as file:
        pose = file["robots/0/pose"]
        assert list(pose.attrs["columns"]) == ["x", "y", "heading"]
        assert np.allclose(pose[[0, 3, 13]], [[0, 0, 0], [3, 0, 0], [3, 10, 0]])
        collision = file["groups/0/field/collision"]
        assert collision.shape == (14, 3)
        assert np.argwhere(collision[()]).tolist() == [[10, 0]]


def test_text_reaches_python_as_str(cli):
    names = ["Zoë", "搬送車 🤖"]
    assert cli.store(crossing(names))["robots"] == names
    with cli.open() as file:
        assert list(file.attrs["robots"]) == names
        assert [file[f"robots/{k}"].attrs["name"] for k in range(2)] == names
        for item in everything(file):
            if not (isinstance(item, h5py.Dataset) and h5py.h5ds.is_scale(item.id)):
                assert not [name for name, value in item.attrs.items() if isinstance(value, bytes)], item.name


@pytest.mark.parametrize("scene, size", [(head_on(), 0), ({"dt": 1, "robots": [job("alone", 3)]}, 1),
                                         (queues(range(3)), 6)], ids=["none", "one", "many"])
def test_xarray_opens_every_group_with_named_dimensions(cli, scene, size):
    cli.store(scene, code=0 if size else NEGATIVE)
    with cli.open() as file:
        names = [item.name for item in everything(file) if isinstance(item, h5py.Group)]
    opened = {}
    for name in names:
        opened[name] = xarray.load_dataset(cli.folder / "run.h5", group=name, engine="h5netcdf")
        assert not any("phony" in dimension for dimension in opened[name].dims), name
    count = len(scene["robots"])
    assert dict(opened["/groups/0"]["losses"].sizes) == {"strategy": size, "robot": count}
    assert opened["/groups/0/field"]["count"].dims == tuple(f"position_{k}" for k in range(count))


@pytest.mark.parametrize("mode", ["r", "r+"])
def test_a_rerun_works_while_a_notebook_holds_the_file(cli, mode):
    cli.store(crossing())
    with cli.open(mode) as held:
        if mode == "r":
            cli.verify()
        finer = cli.store(crossing(), "--dt", 0.05)["losses"]
        assert held["groups/0/losses"][()].tolist() == CROSSING_FRONT != finer
    with cli.open() as file:
        assert file["groups/0/losses"][()].tolist() == finer


def test_without_the_field_there_are_still_plans(cli):
    assert cli.store(crossing(), "--no-field")["losses"] == CROSSING_FRONT
    cli.verify()
    assert "--no-field" in cli.refuse("query", "run.h5", "--state", "0,0")


def refusals(cli):
    return [cli.refuse(command, "run.h5", *rest) for command, *rest in READERS]


def test_a_newer_format_asks_for_an_upgrade(cli):
    cli.store(crossing())
    with cli.open("r+") as file:
        file.attrs["format_version"] = 2
    assert all("version 2" in message and "upgrade" in message for message in refusals(cli))


@pytest.mark.parametrize("part", [0, 0.01, 0.5, 0.95])
def test_a_truncated_file_is_refused(cli, part):
    cli.store(crossing())
    whole = cli.files()["run.h5"]
    cli.write("run.h5", whole[:int(len(whole) * part)])
    assert all("run.h5 is not a whole paretoplan result" in message for message in refusals(cli))


def test_other_files_are_refused(cli):
    assert "No such file" in cli.refuse("verify", "run.h5")
    with cli.open("w") as file:
        file["numbers"] = [1, 2, 3]
    for name in ("run.h5", cli.write("scene.yaml", crossing()), "."):
        assert "paretoplan solve SCENE -o" in cli.refuse("verify", name)


@pytest.mark.parametrize("name, values", [
    ("groups/0/losses", None), ("groups/0/losses", [6, 7.5]), ("groups/0/losses", [[6, np.nan], [7.5, 6]]),
    ("groups/0/robots", [0, 0]), ("groups/0/robots", [0, 9]), ("groups/0/keyframe_count", [[9, 9], [9, 9]]),
    ("groups/0", None), ("scene", None), ("conflicts/robots", [[0, 7]]), ("conflicts/run_count", [10 ** 9]),
    ("conflicts/table_of", [1]),
    ("groups/0/field/count", [[1]]), ("groups/0/field/block_shape", [0, 0]),
    ("groups/0/field/first_entry", [[2 ** 40]]), ("groups/0/field/excess", None),
])
def test_a_damaged_part_is_refused(cli, name, values):
    cli.store(crossing())
    with cli.open("r+") as file:
        if values is None:
            del file[name]
        else:
            replace(file, name, values)
    message = cli.refuse("query", "run.h5", "--state", "1,1")
    assert message.startswith("run.h5: ") and "solve the scene again" in message


def test_a_damaged_chunk_is_refused(cli):
    cli.store(crossing())
    with cli.open() as file:
        chunk = file["groups/0/field/count"].id.get_chunk_info(0)
    content = bytearray(cli.files()["run.h5"])
    content[chunk.byte_offset + chunk.size // 2] ^= 0xFF
    cli.write("run.h5", bytes(content))
    assert "'count' is missing or damaged" in cli.refuse("query", "run.h5", "--state", "0,0")


def test_a_damaged_header_gets_one_line(cli):
    cli.store(crossing())
    with cli.open() as file:
        address = h5py.h5o.get_info(file["scene"].id).addr
    content = bytearray(cli.files()["run.h5"])
    content[address + 20] ^= 0xFF
    cli.write("run.h5", bytes(content))
    # HDF5 itself leaks the header.
    message = cli.refuse("verify", "run.h5", env={"LSAN_OPTIONS": "detect_leaks=0"})
    assert "'scene' is missing or damaged" in message


def test_a_broken_stored_scene_is_refused(cli):
    cli.store(crossing())
    with cli.open("r+") as file:
        file["scene"].attrs["text"] = "robots: ["
    assert "in its stored scene" in cli.refuse("verify", "run.h5")

"""The examples do what their comments say."""
import collections
import math

import h5py
import pytest

from objectives import exact_rows, is_supported
from program import EXAMPLES, ROOT


def compare(cli, name):
    return cli.json("compare", ROOT / "examples" / f"{name}.yaml", "-o", "run.h5", "--no-field")


def trajectories(cli, answer):
    """For each strategy, each robot's rows of the export."""
    for strategy in range(answer["front_size"]):
        rows = collections.defaultdict(list)
        for row in cli.export("--strategy", strategy):
            rows[row.pop("robot")].append({key: float(value) for key, value in row.items()})
        yield rows


def test_no_weights_select_the_fair_share(cli):
    answer = compare(cli, "fair-share")
    front = exact_rows(answer["losses"])
    assert [is_supported(row, front) for row in front] == answer["supported"] == [True, False, True]
    assert front[1][0] == front[1][1] == min(map(max, front))
    sides = [[round(min(rows, key=lambda row: abs(row["x"] - 3))["y"], 2) for rows in robots.values()]
             for robots in trajectories(cli, answer)]
    assert sides[0] == sides[2] == [0, 0] and sorted(sides[1]) == [-0.55, 0.55]


def test_the_h_has_more_trade_offs_than_orders(cli):
    answer = compare(cli, "h-corridor")
    orders = {tuple(sorted(robots, key=lambda name: max(row["time"] for row in robots[name]
                                                        if 1 < row["x"] < 3)))
              for robots in trajectories(cli, answer)}
    assert len(orders) >= 4 and answer["front_size"] > math.factorial(3)


def test_the_bars_turn_and_use_both_kinds_of_route(cli):
    answer = compare(cli, "turning-bars")
    wide = set()
    for robots in trajectories(cli, answer):
        for name, sideways in (("beam", "y"), ("hook", "x")):
            rows = robots[name]
            assert abs(rows[-1]["heading"] - rows[0]["heading"]) > 3
            wide.add((name, max(abs(row[sideways]) for row in rows) > 2))
    assert wide >= {("beam", False), ("hook", False)} and any(is_wide for _, is_wide in wide)


def test_the_drones_use_both_crossings_while_the_crate_rises(cli):
    answer = compare(cli, "airspace")
    heights = set()
    for robots in trajectories(cli, answer):
        assert robots["crate"][0]["z"] < 1 and robots["crate"][-1]["z"] > 3
        heights |= {min(robots[name], key=lambda row: math.hypot(row["x"], row["y"]))["z"]
                    for name in ("scout", "courier")}
    assert heights == {1, 3}


def test_slowing_the_welder_shortens_the_makespan(cli):
    scene = ROOT / "examples" / "slow-welder.yaml"
    full_pace = cli.json("solve", scene, "--method", "start-times")
    slowed = cli.json("solve", scene, "--method", "time-scaling", "-o", "run.h5")
    assert slowed["value"] == 14 < full_pace["value"] - 1 and slowed["scales"][1] > 1.2
    welder = [row for row in cli.export("--format", "commands") if row["robot"] == "welder"][-2:]
    assert [(row["command"], float(row["time"]), float(row["scale"])) for row in welder] == [
        ("GO", slowed["start_times"][1], slowed["scales"][1]),
        ("STOP", slowed["losses"][0][1], slowed["scales"][1])]


WORKCELL = ROOT / "examples" / "workcell" / "workcell.yaml"


def test_the_workcell_has_many_ways_of_taking_turns(cli):
    answer = cli.json("solve", WORKCELL, "-o", "run.h5", "--no-field")
    unhindered = [min(losses) for losses in zip(*answer["losses"])]
    assert answer["front_size"] >= 5 and unhindered not in answer["losses"]
    assert unhindered[0] == 4 and unhindered[2] == 4.8  # the last times of the two trajectories
    assert cli.verify()["min_clearance"] >= 0.019


def test_speeding_up_the_scara_ends_the_job_sooner_than_any_strategy(cli):
    soonest = min(map(max, cli.json("solve", WORKCELL)["losses"]))
    scaled = cli.json("solve", WORKCELL, "--method", "time-scaling", "-o", "run.h5")
    welder, tacker, feeder = scaled["scales"]
    assert scaled["value"] < soonest - 0.5 and welder == 1 and tacker > 0.99 and feeder < 0.8
    cli.verify()


def test_the_car_park_has_an_aisle_for_each_component_and_cars_that_face_their_way(cli):
    answer = cli.json("solve", ROOT / "examples" / "car-park.yaml", "--method", "boxes", "-o", "run.h5")
    cars = next(trajectories(cli, answer))
    with h5py.File(cli.folder / "run.h5") as result:
        names = list(cars)
        meetings = {(names[a], names[b]) for a, b in result["boxes/zone_robots"]}
    assert len(cars) == 27 and {a[0] + b[0] for a, b in meetings} == {"aa", "bb", "cc"}
    assert set(cars) - {name for pair in meetings for name in pair} == {"kerb1", "kerb2"}
    for name, rows in cars.items():
        turn = abs(rows[-1]["heading"] - rows[0]["heading"])
        assert turn == pytest.approx(math.pi if "kerb" in name else math.pi / 2, abs=0.02)
    assert cars["a-in1"][-1]["y"] == pytest.approx(cars["a-out5"][0]["y"])
    assert cars["a-in1"][-1]["x"] == pytest.approx(cars["a-out5"][0]["x"])
    assert cli.verify()["min_clearance"] >= 0.19


def test_the_van_has_to_back_up(cli):
    scene = ROOT / "examples" / "back-up.yaml"
    assert "--method boxes" in cli.json("solve", scene, code=3)["reason"]
    van = next(trajectories(cli, cli.json("solve", scene, "--method", "boxes", "-o", "run.h5")))["van"]
    places = [row["x"] for row in van]
    assert max(max(places[:k + 1]) - x for k, x in enumerate(places)) > 4
    cli.verify()


SCENES = sorted(path for path in EXAMPLES.glob("*.yaml") if path.stem != "study")


@pytest.mark.parametrize("example", SCENES, ids=lambda path: path.stem)
def test_examples_solve_and_verify(cli, example):
    options, status = {"back-up": (["--method", "boxes"], "feasible"),
                       "door": ([], "feasible")}.get(example.stem, ([], "optimal"))
    assert cli.json("solve", example, "-o", "run.h5", "--no-field", *options)["status"] == status
    cli.verify()

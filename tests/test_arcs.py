"""Arcs in paths, under every method."""
import cmath
import math

import pytest

from fleets import arc
from program import NEGATIVE
from random_scenes import xy
from scenes import disc

METHODS = ["sweep", "search", "start-times", "time-scaling", "boxes"]
U_TURN = [[0, 0], [4, 0], arc([4, 2], math.pi), [0, 4]]


def car(path, **more):
    return {"name": "car", "shape": {"box": [1, 0.4]}, "heading": "tangent", "path": path, **more}


def arrival(cli, robot):
    return cli.store({"dt": 0.1, "robots": [robot]}, "--method", "start-times")["value"]


@pytest.mark.parametrize("more, seconds", [({}, 8 + math.tau), ({"speed": 4}, 2 + math.pi),
                                           ({"speed": 4, "heading": None}, 2 + math.pi / 2)])
def test_an_arc_takes_its_length_or_its_turn(cli, more, seconds):
    assert arrival(cli, car(U_TURN, **more)) == pytest.approx(seconds, rel=1e-12)


@pytest.mark.parametrize("angle", [1, -2.5, math.tau, -3 * math.tau])
def test_exported_poses_lie_on_the_circle_and_face_along_it(cli, angle):
    arrival(cli, car([[3, 1], arc([1, 1], angle)]))
    for row in cli.export("--step", 0.37):
        turned = math.copysign(min(float(row["time"]) / 2, abs(angle)), angle)
        expected = [*xy(1 + 1j + cmath.rect(2, turned)), turned + math.copysign(math.pi / 2, angle)]
        assert [float(row[key]) for key in ("x", "y", "heading")] == pytest.approx(expected, abs=1e-9)


def test_a_corner_before_an_arc_is_turned_on_the_spot_and_cycles_repeat_it(cli):
    half_disc = [[-2, 0], [2, 0], arc([0, 0], math.pi)]
    once = 4 + math.pi / 2 + math.tau
    assert arrival(cli, car(half_disc)) == pytest.approx(once)
    assert arrival(cli, car(half_disc, cycles=3)) == pytest.approx(3 * once + math.pi)


def test_optimal_timing_keeps_to_the_acceleration_round_a_bend(cli):
    laps = car([[4, 0], arc([0, 0], 5 * math.tau)], timing="optimal", acceleration=1, speed=9, turn_rate=9)
    assert 20 * math.pi < arrival(cli, laps) < 20 * math.pi + 3.5 and cli.verify()


@pytest.mark.parametrize("method", METHODS)
def test_the_arc_itself_collides_and_its_chord_does_not(cli, method):
    def scene(x):
        return {"dt": 3, "robots": [disc("a", U_TURN), disc("post", [[x, 2]])]}

    for x in (4, 4.999, 7.001):
        cli.store(scene(x), "--method", method)
        assert cli.verify()["min_clearance"] == pytest.approx(abs(x - 6) - 1, abs=2e-4)
    for x in (5.001, 6.999):
        cli.solve(scene(x), "--method", method, code=NEGATIVE)


@pytest.mark.parametrize("method", METHODS)
def test_cars_on_arcs_are_coordinated_like_those_on_many_points(cli, method):
    def scene(bend):
        return {"dt": 0.1, "robots": [car(bend), disc("bike", [[9, 2], [3, 2]], 0.3, speed=0.45)]}

    points = [xy(4 + 2j + cmath.rect(2, math.pi * (k / 400 - 0.5))) + [math.pi * k / 400] for k in range(401)]
    plain = scene([[0, 0, 0], *points, [0, 4, math.pi]])
    del plain["robots"][0]["heading"]
    expected = sorted(map(sum, cli.solve(plain, "--method", method)["losses"]))
    found = sorted(map(sum, cli.store(scene(U_TURN), "--method", method)["losses"]))
    assert found == pytest.approx(expected, abs=0.5 if method == "boxes" else 0.11) and cli.verify()
    assert found[0] > 8 + math.tau + 6 / 0.45 + 0.5


@pytest.mark.parametrize("points, line, complaint", [
    ("- {arc: {center: [1, 0], angle: 1}}\n      - [0, 0]", 4, "no point before it"),
    ("- [1, 0]\n      - {arc: {center: [1, 0], angle: 1}}", 5, "no radius"),
    ("- [1, 0]\n      - {arc: {center: [0, 0]}}", 5, "angle"),
    ("- [1, 0]\n      - {arc: {centre: [0, 0], angle: 1}}", 5, "'center'"),
    ("- [1, 0]\n      - {arc: {center: [0], angle: 1}}", 5, "[x, y]"),
    ("- [1, 0]\n      - {arc: {center: [0, 0], angle: 1e8}}", 5, "too far"),
    ("- [1, 0]\n      - {ark: {center: [0, 0], angle: 1}}", 5, "'arc'")])
def test_a_bad_arc_gets_its_line(cli, points, line, complaint):
    text = f"robots:\n  - shape: {{disc: 1}}\n    path:\n      {points}\n"
    message = cli.refuse("solve", cli.write("scene.yaml", text))
    assert message.startswith(f"scene.yaml:{line}: ") and complaint in message


def test_arcs_are_for_planar_paths(cli):
    for scene in [{"robots": [{"shape": {"disc": 1}, "trajectory": [[0, 1, 0], arc([0, 0], 1)]}]},
                  {"dimensions": 3,
                   "robots": [{"shape": {"sphere": 1}, "path": [[1, 0, 0], arc([0, 0], 1)]}]}]:
        assert "give points along it" in cli.refuse("solve", cli.write("scene.yaml", scene))

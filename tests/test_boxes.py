"""The bounding-box method: complete against the two-way sweep, safe, and robots move together."""
import numpy as np
import pytest

from fleets import ring, tangle, two_way
from program import ANSWER, EITHER, NEGATIVE, STOPPED, SWEEP, shared
from results import datasets
from scenes import conflict, crossing, disc, head_on, job, on_roadmap, rule

BOXES = ("--method", "boxes")


def siding():
    """The shunter must clear the spur where it starts, and back into it again when the train returns."""
    train = disc("train", [[0, 3], [0, 0], [2, 0], [2, -3], [10, -3], [8, 0], [3, 0], [3, 3]])
    return {"dt": 0.25, "robots": [train, disc("shunter", [[0, 0], [8, 0]])]}


def milestones(cli):
    with cli.open() as file:
        return np.split(file["boxes/milestones"][()], np.cumsum(file["boxes/milestone_count"][()])[:-1])


@pytest.mark.parametrize("count, seeds", [(2, range(0, 30)), (3, [0, 1, 2, 3, 4, 5, 6, 7, 31, 38, 67]),
                                          (4, [0, 1, 2, 8, 26])])
def test_it_finds_a_plan_whenever_the_two_way_sweep_does(cli, count, seeds):
    statuses = set()
    for seed in seeds:
        scene = tangle(count, seed, 3 + count)
        swept = cli.solve(two_way(scene), *SWEEP, "--objective", "sum", code=EITHER)
        answer = cli.store(scene, *BOXES, code=ANSWER if swept["losses"] else EITHER)
        assert not answer["losses"] or cli.verify()
        statuses.add(answer["status"])
    assert statuses == {"feasible", "infeasible"}


def test_a_robot_backs_up_no_further_than_it_must(cli):
    assert "--method boxes" in cli.solve(siding(), code=NEGATIVE)["reason"]
    answer = cli.store(siding(), *BOXES)
    assert answer["status"] == "feasible" and answer["value"] == max(answer["losses"][0]) and cli.verify()
    train, shunter = milestones(cli)
    assert (np.diff(train[:, 1]) >= 0).all()
    own = shunter[:, 1]
    assert 1 < -np.diff(own).clip(max=0).sum() < 3
    commands = [row["command"] for row in cli.export("--format", "commands") if row["robot"] == "shunter"]
    assert commands.count("BACK") >= 1 and commands[-1] == "STOP"
    xs = [float(row["x"]) for row in cli.export() if row["robot"] == "shunter"]
    assert min(np.diff(xs)) == pytest.approx(-0.25) and xs[-1] == 8
    assert "--method search" in cli.refuse("export", "run.h5", "--format", "precedence")


def test_a_crossing_costs_one_robot_little_more_than_it_must(cli):
    answer = cli.store(crossing(), *BOXES)
    first, second = sorted(answer["losses"][0])
    assert first == answer["bound"] == 6 and 6 + 2 ** 0.5 <= second < 8.05
    assert answer["gap"] == pytest.approx(1 - 6 / second) and answer["objective"] == "makespan"


@pytest.mark.parametrize("count, radius", [(2, 2), (3, 0.6), (8, 5)])
def test_robots_follow_each_other_round_a_loop(cli, count, radius):
    answer = cli.store(ring(count, radius, 0.5), *BOXES)
    assert answer["value"] < 1.3 * answer["bound"] and cli.verify()


@pytest.mark.parametrize("gap", [0, 0.05, 1])
def test_a_queue_moves_together(cli, gap):
    robots = [disc(f"r{k}", [[-k * (1 + gap), 0], [20 - k * (1 + gap), 0]]) for k in range(5)]
    assert cli.store({"robots": robots}, *BOXES)["value"] < 26 and cli.verify()["min_clearance"] >= 0


@pytest.mark.parametrize("offset, code", [(1, ANSWER), (0.998, NEGATIVE)])
def test_discs_may_touch_as_they_pass(cli, offset, code):
    scene = {"robots": [disc("a", [[0, 0], [6, 0]]), disc("b", [[6, offset], [0, offset]])]}
    assert cli.solve(scene, *BOXES, code=code)["losses"] == [[6, 6]] * (code == ANSWER)


def test_no_plan_names_the_robots(cli):
    assert cli.store(head_on(), *BOXES, code=NEGATIVE)["reason"] == (
        "east and west can never pass each other, even by backing up")
    assert "no plan" in cli.verify(NEGATIVE)["reason"]
    for second, place in [([[0, 0.5], [0, 4]], "starts"), ([[4, 4], [4, 0.5]], "goals")]:
        scene = {"robots": [disc("a", [[0, 0], [4, 0]]), disc("b", second)]}
        assert cli.solve(scene, *BOXES, code=NEGATIVE)["reason"] == f"a and b overlap at their {place}"


def test_groups_are_the_components_and_a_lone_robot_never_waits(cli):
    scene = crossing()
    scene["robots"][1:1] = [disc("far", [[50, 0], [55, 0]]), disc("still", [[60, 60]])]
    answer = cli.store(scene, *BOXES)
    assert [group["robots"] for group in answer["groups"]] == [[0, 3], [1], [2]]
    assert answer["losses"][0][1:3] == [5, 0] and cli.verify()


@pytest.mark.parametrize("scene, reason", [
    (on_roadmap(["AB"], "AB"), "robot 'r0' is on a roadmap"),
    ({"robots": [job("weld", 3)]}, "robot 'weld' has only a duration"),
    ({"dimensions": 3, "robots": [{"shape": {"sphere": 1}, "path": [[0, 0, 0]]}]}, "robot 'r0' is a solid"),
    (crossing(conflicts=[conflict("east", "north", [0, 1], [1, 2])]), "no listed conflicts"),
    (crossing(sequence=[rule("east", 1, "north", 1)]), "no sequence rules")])
def test_what_it_cannot_take_gets_the_reason_and_a_method_that_can(cli, scene, reason):
    message = cli.refuse("solve", cli.write("scene.yaml", scene), *BOXES)
    assert message.startswith("scene.yaml:1: ") and reason in message and message.endswith("--method search")
    cli.solve(scene, "--method", "search")


def test_other_objectives_are_refused(cli):
    scene = cli.write("s.yaml", crossing())
    assert "--method search" in cli.refuse("solve", scene, *BOXES, "--objective", "sum")


@pytest.mark.parametrize("limit", [["--time-limit", 0.2], ["--memory-limit", "200K"]])
def test_a_limit_stops_it(cli, limit):
    answer = cli.solve(ring(60, 10, 0.5), *BOXES, *limit, code=STOPPED)
    assert answer["status"] == "unknown" and "limit" in answer["reason"]


@pytest.mark.parametrize("change, problem", [
    (lambda plan: plan * [0.5, 1], "cannot get from"),
    (lambda plan: plan * [1, 0.9], "does not end at its goal"),
    (lambda plan: plan + [0, 1], "does not begin"), (lambda plan: plan * [np.nan, 1], "does not begin")])
def test_verify_refuses_a_plan_that_was_changed(cli, change, problem):
    cli.store(crossing(), *BOXES)
    with cli.open("r+") as file:
        file["boxes/milestones"][:] = change(file["boxes/milestones"][()])
    assert problem in cli.verify(NEGATIVE)["reason"]


def test_verify_sees_a_collision_in_real_time(cli):
    cli.store(crossing(), *BOXES)
    with cli.open("r+") as file:
        plans = file["boxes/milestones"]
        rows = np.concatenate([np.arange(n) for n in file["boxes/milestone_count"]])
        plans[:, 0] = plans[:, 1] + 1e-3 * rows
        file["groups/0/losses"][0] = plans[:, 0][np.cumsum(file["boxes/milestone_count"][()]) - 1]
    assert cli.verify(NEGATIVE)["min_clearance"] < -0.9


def test_a_dense_fleet_is_quick_to_arrive_and_the_same_on_any_threads(cli):
    runs = []
    for threads in (1, 3):
        answer = cli.json("solve", shared("cases/scenes/fleet-150-dense.yaml"), *BOXES, "-o", "run.h5",
                          "--threads", threads)
        with cli.open() as file:
            runs.append({name: values.tolist() for name, values in datasets(file["boxes"]).items()})
    assert runs[0] == runs[1] and answer["value"] < 1.2 * answer["bound"] and cli.verify()
    assert max(len(group["robots"]) for group in answer["groups"]) > 100


def test_a_fleet_that_stays_put(cli):
    scene = {"robots": [{"shape": {"disc": 1}, "path": [[0, 0]]}]}
    assert cli.solve(scene, "--method", "boxes")["losses"] == [[0]]

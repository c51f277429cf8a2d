"""Start times and time scaling: the solvers against each other, and against trying every order."""
import itertools
import math

import pytest
from pytest import approx

from program import ANSWER, NEGATIVE, START_TIMES, STOPPED, TIME_SCALING
from scenes import conflict, crossing, disc, head_on, job, job_shop, on_roadmap, rule
from schedules import check_schedule, least_makespan, listed_scene, need, shaped_scene, with_scales

SOLVERS = ["builtin", "cbc", "glpk", "highs"]


def optimum(cli, scene, *words):
    answer = cli.solve(scene, *words, code=(ANSWER, NEGATIVE))
    if answer["status"] == "infeasible":
        return math.inf
    assert answer["status"] == "optimal"
    check_schedule(scene, answer)
    return answer["value"]


@pytest.mark.parametrize("solver", SOLVERS)
def test_start_times_equal_the_best_of_all_orders(cli, solver):
    need(solver)
    scenes = [listed_scene(seed, 2 + seed % 4, unit=[0.25, 0.1, math.pi][seed % 3]) for seed in range(18)]
    expected = [least_makespan(scene) for scene in scenes]
    assert 0 < expected.count(math.inf) < 9
    assert [optimum(cli, scene, *START_TIMES, "--solver", solver) for scene in scenes] == approx(expected)


@pytest.mark.parametrize("seed", range(4))
def test_solvers_agree_on_job_shops(cli, seed):
    need("cbc", "glpk")
    scene = job_shop(5, 3, seed)
    assert len({optimum(cli, scene, *START_TIMES, "--solver", solver) for solver in SOLVERS[:3]}) == 1


@pytest.mark.parametrize("seed, kind", enumerate(["discs", "convex", "concave", "mixed", "trajectories"]))
def test_solvers_agree_on_shapes_and_freedom_never_hurts(cli, seed, kind):
    need("cbc", "glpk")
    scene, values = with_scales(shaped_scene(kind, seed), seed), {}
    for model in "follow", "zones":
        for method, solvers in (START_TIMES, SOLVERS[:3]), (TIME_SCALING, SOLVERS[1:3]):
            first, *others = (optimum(cli, scene, *method, "--model", model, "--solver", solver)
                              for solver in solvers)
            assert others == approx([first] * len(others))
            values[method, model] = first
        assert values[TIME_SCALING, model] <= values[START_TIMES, model] + 1e-6
    for method in START_TIMES, TIME_SCALING:
        assert values[method, "follow"] <= values[method, "zones"] + 1e-6
    assert values[START_TIMES, "follow"] < math.inf


@pytest.mark.parametrize("solver", SOLVERS[1:])
def test_no_choice_of_scales_beats_time_scaling(cli, solver):
    need(solver)
    for seed in range(10):
        scene = with_scales(listed_scene(seed, 3, 5), seed)
        value = optimum(cli, scene, *TIME_SCALING, "--solver", solver)
        grid = itertools.product(*({*robot["time_scale"], 1} for robot in scene["robots"]))
        assert value <= min(least_makespan(scene, scales) for scales in grid) + 1e-6


def test_slowing_down_can_shorten_the_makespan(cli):
    need("cbc")
    # At half its pace, the short job can lead in the first zone and follow in the second.
    scene = {"dt": 1, "robots": [job("long", 10), job("short", 4, time_scale=[1, 2.5])],
             "conflicts": [conflict("long", "short", [2, 10], [0, 1]),
                           conflict("long", "short", [0, 6], [3, 4])]}
    assert optimum(cli, scene, *START_TIMES) == 14
    answer = cli.solve(scene, *TIME_SCALING)
    assert (answer["value"], answer["scales"], answer["solver"]) == (10, [1, 2], "cbc")


def test_a_follower_trails_its_leader_only_in_the_follow_model(cli):
    lane = {"dt": 0.1, "robots": [disc("a", [[0, 3], [0, 0], [10, 0], [10, 3]]),
                                  disc("b", [[0, -3], [0, 0], [10, 0], [10, -3]])]}
    assert 16 + math.sqrt(2) <= optimum(cli, lane, *START_TIMES) <= 16 + math.sqrt(2) + 0.2
    assert optimum(cli, lane, *START_TIMES, "--model", "zones") == approx(28, abs=0.2)


@pytest.mark.parametrize("model", ["follow", "zones"])
@pytest.mark.parametrize("x, path, leader", [(-9, [[0, -3], [0, 0]], 0), (-1.25, [[0, 0], [0, 3]], 1)])
def test_parking_on_anothers_path_fixes_the_order(cli, model, x, path, leader):
    scene = {"dt": 0.25, "robots": [disc("passer", [[x, 0], [3, 0]]), disc("parker", path)]}
    starts = cli.solve(scene, *START_TIMES, "--model", model)["start_times"]
    assert starts[leader] == 0 < starts[1 - leader]


@pytest.mark.parametrize("inner, outer, passage, starts", [([1, 2], [2, None], [7, 8], [7, 0]),
                                                           ([0, 1], [None, 0], [0.5, 1.5], [0, 0.5])])
def test_a_robot_parked_where_two_zones_meet_is_inside_them(cli, inner, outer, passage, starts):
    scene = {"dt": 1, "robots": [job("a", 2), job("b", 10)],
             "conflicts": [conflict("a", "b", own, passage) for own in (inner, outer)]}
    assert cli.solve(scene, *START_TIMES)["start_times"] == starts


def test_an_overlap_too_small_for_the_search_to_see_is_still_respected(cli):
    scene = {"dt": 1, "robots": [job("a", 10), job("b", 4)],
             "conflicts": [conflict("a", "b", [0, 3], [0, 4]), conflict("a", "b", [7 - 1e-9, 10], [0, 4])]}
    answer = cli.solve(scene, *START_TIMES)
    assert answer["value"] == 14 and (answer["status"] == "optimal") == (answer["gap"] == 0)


CIRCLE = {"dt": 1, "robots": [job(name, 4) for name in ("ann", "idle", "bob", "cy")],
          "sequence": [rule("ann", 3, "bob", 1), rule("bob", 3, "cy", 1), rule("cy", 3, "ann", 1)]}


@pytest.mark.parametrize("solver", SOLVERS)
@pytest.mark.parametrize("scene, blamed", [(head_on(), ["east", "west"]), (CIRCLE, ["ann", "bob", "cy"])])
def test_an_infeasible_scene_names_its_robots(cli, solver, scene, blamed):
    need(solver)
    answer = cli.store(scene, *START_TIMES, "--solver", solver, code=NEGATIVE)
    assert answer["status"] == "infeasible" and "start_times" not in answer
    assert [name for name in answer["robots"] if name in answer["reason"]] == blamed


@pytest.mark.parametrize("method", [START_TIMES, TIME_SCALING])
def test_a_schedule_is_stored_verified_and_exported(cli, method):
    need("cbc")
    scene = crossing()
    scene["robots"][0]["time_scale"] = [0.8, 1.2]
    answer = cli.store(scene, *method)
    assert answer["scales"] == [0.8 if method == TIME_SCALING else 1, 1]
    assert cli.verify()["min_clearance"] >= 0
    with cli.open() as file:
        stored = file["schedule"]
        for key in "start_times", "scales":
            assert stored[key][()].tolist() == answer[key]
        assert [stored.attrs[key] for key in ("bound", "gap")] == [answer["value"], 0]
        assert stored["zone_times"][()].tolist() == [zone["zone"] for zone in answer["zones"]] != []

    rows = cli.export("--format", "csv", "--step", 0.25)
    assert float(rows[-1]["time"]) >= answer["value"]
    for row in rows:
        k = answer["robots"].index(row["robot"])
        own_time = (float(row["time"]) - answer["start_times"][k]) / answer["scales"][k]
        assert float(row["xy"[k]]) == approx(min(max(own_time, 0), 6) - 3, abs=1e-6)

    with cli.open("r+") as file:
        file["schedule/start_times"][:] = 0
    cli.verify(NEGATIVE)


@pytest.mark.parametrize("scene", [job_shop(9, 5), shaped_scene("mixed", 1, 4)], ids=["listed", "shapes"])
def test_threads_do_not_change_the_answer(cli, scene):
    one, two = ({**cli.solve(scene, *START_TIMES, "--threads", count), "seconds": 0} for count in (1, 2))
    assert one == two and one["status"] == "optimal"


@pytest.mark.parametrize("solver", SOLVERS)
def test_a_time_limit_leaves_a_valid_schedule_and_a_gap(cli, solver):
    need(solver)
    scene = job_shop(30, 6)
    answer = cli.solve(scene, *START_TIMES, "--solver", solver, "--time-limit", 0.5, code=STOPPED)
    assert "time limit" in answer["reason"]
    if answer["status"] != "unknown":  # on a machine too slow to find the zones in time
        assert answer["status"] == "feasible" and answer["gap"] > 0
        check_schedule(scene, answer)


@pytest.mark.parametrize("text", ["[1.1, 0.9]", "[0, 1]", "[-1, 1]", "[1]", "[1, 2, 3]", "[1, .inf]", "fast"])
def test_a_bad_time_scale_is_refused_with_its_line(cli, text):
    cli.write("scene.yaml", f"robots:\n  - name: a\n    duration: 2\n    time_scale: {text}\n")
    message = cli.refuse("solve", "scene.yaml", *TIME_SCALING)
    assert message.startswith("scene.yaml:4: ") and "time_scale" in message


@pytest.mark.parametrize("scene, words, hint", [
    (crossing(), ["--solver", "cbc"], "--method start-times"),
    (crossing(), [*START_TIMES, "--objective", "sum"], "makespan"),
    (crossing(), [*START_TIMES, "--write-lp", "a.lp", "--read-solution", "a.sol"], "second run"),
    ({"robots": [job("a", 1, time_scale=[1, 2])]}, [*TIME_SCALING, "--solver", "builtin"], "--solver cbc"),
    (on_roadmap(["AB"], "AB"), START_TIMES, "roadmap")])
def test_what_cannot_be_scheduled_is_refused(cli, scene, words, hint):
    assert hint in cli.refuse("solve", cli.write("scene.yaml", scene), *words)


def test_compare_lists_the_schedules(cli):
    need("cbc")
    scene = crossing()
    assert len(cli.json("compare", cli.write("scene.yaml", scene))["schedules"]) == 2
    scene["robots"][0]["time_scale"] = [0.8, 1.2]
    listed = cli.json("compare", cli.write("scene.yaml", scene))["schedules"]
    assert [(each["method"], each["model"]) for each in listed] == list(
        itertools.product(["start-times", "time-scaling"], ["follow", "zones"]))
    for each in listed:
        assert each["value"] == optimum(cli, scene, "--method", each["method"], "--model", each["model"])
    assert "time-scaling, zones" in cli.run("compare", "scene.yaml").stdout

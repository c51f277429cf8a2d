"""Free robots on their shortest paths, on roadmaps, and beside free motion."""
import numpy as np
import pytest

from program import NEGATIVE, ON_PATHS, ON_ROADMAP, SEARCH, SWEEP, shared
from rooms import block, cluttered, door, free, room, swap

SUM = ("--objective", "sum")
COARSE = ("--grid", 0.5)


def crossing(**more):
    return room([free("a", [1, 2], [6, 2]), free("b", [3.5, 0.5], [3.5, 3.5], speed=0.6)], **more)


@pytest.mark.parametrize("name, least", [("door", [7.75, 8.25]), ("open-swap", [7.75, 7.75])])
def test_the_reference_scenes_come_near_their_free_optimum(cli, name, least):
    losses = np.array(cli.json("solve", shared(f"cases/scenes/{name}.yaml"), *SWEEP)["losses"])
    assert list(losses.min(0)) == least
    assert losses.sum(1).min() <= {"door": 19.25, "open-swap": 16}[name]


@pytest.mark.parametrize("count, seed", [*((2, seed) for seed in range(0, 10, 2)),
                                         (3, 28), (3, 43), (3, 49), (3, 54)])
def test_a_roadmap_is_never_worse_than_the_paths(cli, count, seed):
    scene = {**cluttered(seed, count), "dt": 0.25}
    on_paths, on_roadmap = cli.solve(scene, *ON_PATHS), cli.store(scene, *SEARCH)
    assert (on_paths["on"], on_roadmap["on"]) == ("paths", "roadmap")
    for losses in on_paths["losses"]:
        assert (np.array(on_roadmap["losses"]) <= losses).all(1).any()
    cli.verify()


def corridor(*gaps):
    """One robot wide, with openings in its upper wall."""
    ends = [0, *(x for gap in gaps for x in gap), 12]
    return [block(x0, 1.05, x1, 2.2) for x0, x1 in zip(ends[::2], ends[1::2])]


HEAD_ON = [free("a", [0.5, 0.5], [11.5, 0.5]), free("b", [11.5, 0.5], [0.5, 0.5])]
PASSINGS = {
    "in the open": swap(),
    "at a door": door(1),
    "in a hall just two wide": room([free("a", [1, 1], [6, 1]), free("b", [6, 1], [1, 1])], (7, 2)),
    "in a niche": room(HEAD_ON, (12, 2.2), corridor((5.2, 6.35))),
    "round a block": room(HEAD_ON, (12, 4.1), [block(1.05, 1.05, 10.95, 3.05)]),
    "by stepping off the goal": room([free("a", [1, 0.5], [6, 0.5]), free("b", [3, 0.5], [3, 0.5])], (7, 2)),
    "with goals that are near": room([free("a", [1, 2], [5, 2], goal_radius=0.6),
                                      free("b", [1, 0.5], [5, 0.9], goal_radius=0.1),
                                      free("c", [1, 3.5], [3.8, 2.3], goal_radius=0.1)])}


@pytest.mark.parametrize("name", PASSINGS)
def test_robots_pass_where_their_paths_cannot(cli, name):
    reason = cli.solve(PASSINGS[name], *ON_PATHS, code=NEGATIVE)["reason"]
    assert "holds only on the free robots' shortest paths" in reason and "--on roadmap" in reason
    assert cli.store(PASSINGS[name], *SEARCH, *SUM)["status"] == "optimal"
    cli.verify()


def test_no_plan_on_the_roadmap_points_to_free_space(cli):
    reason = cli.solve(room(HEAD_ON, (12, 1.5)), *SEARCH, code=NEGATIVE)["reason"]
    assert "holds only on the roadmap" in reason and "--method free-space" in reason


def test_sweep_and_search_agree_whatever_the_threads(cli):
    assert cli.solve(door(), *SWEEP, "--threads", 1)["losses"] == cli.solve(door(), *SEARCH)["losses"]


@pytest.mark.parametrize("scene, words, method, on", [
    (crossing(), COARSE, "free-space", None),
    (crossing(), ON_PATHS, "sweep", "paths"),
    (crossing(), ON_ROADMAP, "sweep", "roadmap"),
    (crossing(), ("--objective", "makespan"), "sweep", "roadmap"),
    (crossing(), ("--priorities",), "search", "paths"),
    (crossing(), ("--method", "boxes"), "boxes", "paths"),
    (crossing(), ("--method", "start-times"), "start-times", "paths"),
    (crossing(goal_wait="free"), (), "sweep", "roadmap"),
    (room([free("a", [1, 2], [6, 2], loss={"waiting": 0.5})]), (), "sweep", "roadmap"),
    (room([free(f"r{y}", [1, y], [6, y]) for y in (1, 4, 7, 10)], (7, 11)), (), "sweep", "roadmap")])
def test_each_method_gets_its_ways(cli, scene, words, method, on):
    answer = cli.store(scene, *words)
    assert (answer["method"], answer.get("on"), answer["dt"]) == (method, on, 0.2)
    cli.verify()


@pytest.mark.parametrize("scene, words, message", [
    (swap(), ("--on", "rails"), "paths"),
    (swap(), (*ON_ROADMAP, "--method", "boxes"), "--method boxes is for fixed paths; use --on paths"),
    (swap(), (*ON_PATHS, "--method", "free-space"), "needs none"),
    ({"robots": [{"duration": 1}]}, ON_PATHS, "no such robot"),
    (swap(), (*ON_ROADMAP, "--dt", 1e-6), "use --dt")])
def test_ways_that_do_not_suit_are_refused(cli, scene, words, message):
    assert message in cli.refuse("solve", cli.write("scene.yaml", scene), *words)


def test_free_robots_mix_with_others(cli):
    scene = room([free("a", [1, 2], [6, 2]), {"shape": {"disc": 0.5}, "path": [[6, 2], [1, 2]]},
                  {"shape": {"disc": 0.3}, "roadmap": "lane", "start": "A", "goal": "B"}],
                 roadmaps={"lane": {"nodes": {"A": [3.5, 0.3], "B": [3.5, 3.7]}, "edges": [["A", "B"]]}})
    assert cli.store(scene, *SEARCH)["status"] == "optimal"
    cli.verify()


@pytest.mark.parametrize("on", [ON_PATHS, ON_ROADMAP])
def test_a_stored_result_serves_every_command(cli, on):
    answer = cli.store(crossing(dt=0.5), *on)
    assert cli.json("query", "run.h5", "--state", "0,0")["losses"] == answer["losses"]
    last = cli.export("--robot", "a")[-1]
    assert (float(last["x"]), float(last["y"])) == (5.75, 2)
    for form in ("commands", "precedence", "front"):
        assert cli.run("export", "run.h5", "--format", form).stdout
    for view in ("front", "scene", "diagram", "gantt", "compare"):
        cli.run("plot", "run.h5", "--view", view, "-o", "view.svg")


def test_compare_shows_the_three_points(cli):
    answer = cli.json("compare", cli.write("scene.yaml", crossing()), "--weights", "3,1", *COARSE)
    paths, roadmap, anywhere = answer["spectrum"]
    assert [point["on"] for point in answer["spectrum"]] == ["paths", "roadmap", "free"]
    assert answer["on"] == "roadmap" and len(answer["supported"]) == len(answer["losses"])
    assert answer["scalarized"]
    assert paths["value"] >= roadmap["value"] == pytest.approx((np.array(answer["losses"]) @ [3, 1]).min())
    assert anywhere["grid"] == 0.5
    for point in answer["spectrum"]:
        assert point["value"] == pytest.approx(np.dot(point["losses"], [3, 1]))
        assert point["price"] == pytest.approx(point["value"] - anywhere["value"])


def test_compare_gives_the_reason_for_a_point_without_a_plan(cli):
    scene = cli.write("scene.yaml", {**swap(), "goal_wait": "free"})
    paths, roadmap, anywhere = cli.json("compare", scene)["spectrum"]
    assert (paths["status"], roadmap["price"], anywhere["status"]) == ("infeasible", 0, "unsuited")
    table = cli.run("compare", scene).stdout
    assert f"paths: {paths['reason']}" in table and f"free: {anywhere['reason']}" in table


def test_compare_refuses_bad_options(cli):
    scene = cli.write("scene.yaml", swap())
    assert "3 weights" in cli.refuse("compare", scene, "--weights", "1,2,3")
    assert "several" in cli.refuse("compare", scene, "--weights", "1,2:2,1")

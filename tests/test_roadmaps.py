"""Roadmap scenes with known answers, most of a kind that trips up planners."""
import itertools

import pytest

from program import NEGATIVE
from results import Field, plans
from roadmap_brute_force import RoadmapModel
from scenes import disc, on_grid, on_roadmap


def chain(nodes, **more):
    return [{"from": a, "to": b, **more} for a, b in zip(nodes, nodes[1:])]


def routes(cli, scene):
    """For each strategy, each robot's nodes step by step."""
    names = list(scene["roadmaps"]["site"]["nodes"])
    with cli.open() as file:
        return [["".join(names[p] for p in own) for own in zip(*plan)] for plan in plans(file["groups/0"])]


def test_a_disconnected_goal_is_infeasible_before_any_sweep(cli):
    """The space of all eight robots would not fit in the memory given."""
    scene = on_roadmap(chain("ABCDEFGHIJKLA"), "AZ", "BC", "CD", "DE", "EF", "FG", "GH", "HI")
    reason = cli.solve(scene, "--memory-limit", "16M", code=NEGATIVE)["reason"]
    assert reason.startswith("r0 cannot reach its goal Z from A (scene.yaml:1)")


@pytest.mark.parametrize("edges", [["AB"], ["AB", "BA"], chain("ABA", one_way=True), chain("AB", length=5)],
                         ids=["one-edge", "listed-twice", "two-one-way-edges", "long"])
def test_robots_cannot_swap_on_one_edge(cli, edges):
    assert cli.solve(on_roadmap(edges, "AB", "BA"), code=NEGATIVE)["reason"] == (
        "r0 and r1 can never pass each other")


@pytest.mark.parametrize("cost, loss", [(1, 5), (1.199, 5.995), (1.201, 6)])
def test_the_cheaper_route_wins_however_many_edges_it_has(cli, cost, loss):
    scene = on_roadmap(chain("AXF", length=3) + chain("ABCDEF", cost=cost), "AF")
    model = RoadmapModel(scene)
    losses = cli.solve(scene)["losses"]
    assert losses == [[loss]] and model.units(losses) == list(model.front())


@pytest.mark.parametrize("objective", ["pareto", "sum", "makespan", "lexicographic"])
def test_a_robot_waits_rather_than_shuffles(cli, objective):
    """The goal of the last robot is one step away, on a lane that three others go down first."""
    scene = on_roadmap(chain("ABCDEFG", one_way=True) + ["YX", {"from": "X", "to": "D", "one_way": True}],
                       "CG", "BF", "AE", "XD")
    assert cli.store(scene, "--objective", objective)["losses"] == [[4, 4, 4, 4]]
    assert routes(cli, scene) == [["CDEFG", "BCDEF", "ABCDE", "XXXXD"]]


def test_four_robots_swap_ends_only_with_a_passing_bay(cli):
    journeys = "AE", "BF", "EA", "FB"
    assert "never pass" in cli.solve(on_roadmap(chain("ABCDEF"), *journeys), code=NEGATIVE)["reason"]
    scene = on_roadmap(chain("ABCDEF") + chain("CXY"), *journeys)
    model = RoadmapModel(scene)
    assert model.units(cli.store(scene)["losses"]) == list(model.front())
    assert all(any("Y" in route for route in strategy) for strategy in routes(cli, scene))
    cli.verify()


def test_a_parked_robot_steps_aside_or_is_driven_round(cli):
    scene = on_roadmap(chain("ABCDEFGA") + ["BX"], "AC", "BB")
    assert cli.store(scene)["losses"] == [[2, 2], [5, 0]]
    assert routes(cli, scene) == [["ABC", "BXB"], ["AGFEDC", "BBBBBB"]]


def test_a_robot_that_cannot_move_is_driven_round(cli):
    scene = on_grid([".....", ".@@@.", "....."], ([0, 0], [4, 0]))
    scene["robots"][0]["shape"] = {"disc": 0.4}
    scene["robots"].append(disc("idle", [[2, 0]], 0.4))
    assert cli.solve(scene)["losses"] == [[8, 0]]


def test_a_robot_whose_goal_is_on_anothers_path_arrives_after_it(cli):
    robots = [disc("through", [[0, 0], [8, 0]], 0.3), disc("parks", [[6, 1], [6, 0]], 0.3)]
    assert cli.solve({"dt": 1, "robots": robots})["losses"] == [[8, 7]]


def test_cells_are_numbered_row_by_row_and_x_is_the_column(cli):
    cli.store(on_grid(["@..", "..@"], ([2, 0], [0, 1]), dt=0.5))
    with cli.open() as file:
        assert file["robots/0/pose"][:4, :2].tolist() == [[1, 0], [2, 0], [0, 1], [1, 1]]
        assert (file["robots/0"].attrs["start"], Field(file["groups/0"]).goal) == (1, (2,))
    assert [(row["x"], row["y"]) for row in cli.export("--step", 1)] == [
        ("2", "0"), ("1", "0"), ("1", "1"), ("0", "1")]


def test_equal_robots_share_a_table(cli):
    scene = on_roadmap(chain("ABCDEA"), "AB", "BC", "CD", "DE")
    scene["robots"][3]["speed"] = 0.5
    cli.store(scene)
    with cli.open() as file:
        tables = file["conflicts"]
        assert list(map(tuple, tables["robots"])) == list(itertools.combinations(range(4), 2))
        assert tables["table_of"][()].tolist() == [0, 0, 1, 0, 1, 1]
        assert len(tables["run_count"]) == 2 and sum(tables["run_count"]) == len(tables["runs"])


def test_robots_on_different_roadmaps_without_shapes_never_meet(cli):
    scene = on_roadmap(["AB"], "AB", "BA")
    scene["roadmaps"]["upstairs"] = scene["roadmaps"]["site"]
    scene["robots"][1]["roadmap"] = "upstairs"
    answer = cli.solve(scene)
    assert answer["losses"] == [[1, 1]] and len(answer["groups"]) == 2


def test_a_robot_without_a_shape_does_not_pass_through_one_with_a_shape(cli):
    scene = on_grid(["..."], ([0, 0], [2, 0]), ([2, 0], [0, 0]))
    scene["robots"][0]["shape"] = {"disc": 0.4}
    assert "never pass" in cli.solve(scene, code=NEGATIVE)["reason"]

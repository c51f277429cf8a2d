"""The search on roadmaps, as users run it. tests/unit/test_routes.c holds it to the sweep on many more."""
import csv
import random

import numpy as np
import pytest

from program import EITHER, NEGATIVE, SEARCH, STOPPED, SWEEP, shared
from random_roadmaps import KINDS, random_roadmap
from results import datasets, groups, plans
from scenes import on_grid

OPEN_FLOOR = ["." * 12] * 12


def crowded(count, seed, rows=OPEN_FLOOR):
    cells = [[x, y] for y, row in enumerate(rows) for x, cell in enumerate(row) if cell == "."]
    chance = random.Random(seed)
    return on_grid(rows, *zip(chance.sample(cells, count), chance.sample(cells, count)))


def movingai(cli, row):
    folder = shared("data/movingai")
    cli.run("import", "movingai", folder / f"{row['map']}.map", folder / f"{row['map']}-{row['scen']}.scen",
            "--agents", row["agents"], "-o", "scene.yaml")
    return "scene.yaml"


def table(name):
    with open(shared(f"data/movingai/{name}")) as file:
        return list(csv.DictReader(file))


@pytest.mark.parametrize("kind", KINDS)
def test_the_front_is_the_sweeps(cli, kind):
    for count, seed in [(2, 1), (2, 7), (3, 0), (3, 3), (3, 9), (4, 1), (4, 2)]:
        scene = random_roadmap(kind, count, seed)
        swept, searched = cli.solve(scene, *SWEEP, code=EITHER), cli.store(scene, *SEARCH, code=EITHER)
        assert (searched["status"], searched["groups"]) == (swept["status"], swept["groups"])
        assert not searched["losses"] or cli.verify()


def test_published_fronts_are_reproduced(cli):
    for row in table("fronts.csv"):
        front = [[int(loss) for loss in losses.split()] for losses in row["front"].split(";")]
        assert cli.json("solve", movingai(cli, row), *SEARCH)["losses"] == front, row


def test_published_least_sums_are_matched(cli):
    for row in (row for row in table("optimal_soc.csv") if int(row["agents"]) == 20):
        answer = cli.json("solve", movingai(cli, row), "--objective", "sum")
        assert (answer["status"], answer["value"]) == ("optimal", int(row["sum_of_costs"])), row


def test_auto_searches_where_a_sweep_is_too_large_or_would_not_fit(cli):
    assert cli.solve(crowded(2, 0))["method"] == "sweep"
    assert cli.solve(crowded(4, 0))["method"] == "search"
    assert cli.solve(crowded(3, 0), "--memory-limit", "2M")["method"] == "search"
    assert "--method search" in cli.refuse("solve", cli.write("scene.yaml", crowded(9, 0)), *SWEEP)


def test_every_objective_picks_from_the_front(cli):
    scene = crowded(16, 3, ["." * 7] * 7)
    front = np.array(cli.store(scene)["losses"])
    assert len(front) > 10 and cli.verify()
    weights = np.arange(16) % 3
    words = ["--weights", ",".join(map(str, weights))]
    for objective, more, values in [("sum", [], front.sum(1)), ("makespan", [], front.max(1)),
                                    ("weighted", words, front @ weights),
                                    ("chebyshev", words, ((front - front.min(0)) * weights).max(1))]:
        answer = cli.store(scene, "--objective", objective, *more)
        assert answer["value"] == values.min() and answer["minimal"] and cli.verify()
        assert answer["losses"][0] in front.tolist()
    assert cli.solve(scene, "--objective", "lexicographic")["losses"] == front[:1].tolist()
    rough = cli.store(scene, "--epsilon", 0.3)
    assert rough["status"] == "feasible" and rough["front_size"] < len(front) and cli.verify()
    assert all((np.array(rough["losses"]) <= 1.3 * row).all(1).any() for row in front)


def test_plans_and_counts_do_not_depend_on_the_threads(cli):
    runs = []
    for threads in (1, 2, 5):
        answer = cli.store(crowded(17, 7, ["." * 7] * 7), "--threads", threads)
        with cli.open() as file:
            arrays = {name: values.tolist() for name, values in datasets(file).items()}
        runs.append((answer["search"], arrays))
    assert runs[0] == runs[1] == runs[2] and answer["front_size"] > 30


def test_robots_that_must_be_in_a_pocket_before_another_closes_it_are_settled(cli):
    """The proof must hold however long they take, so no splitting step by step can end it."""
    assert cli.solve(crowded(17, 1, ["." * 7] * 7))["status"] == "optimal"


def test_a_robot_that_must_wait_does_not_wander(cli):
    """Three others cross the lane between it and its goal."""
    cli.store(on_grid(["@.@"] * 3 + ["..."] + ["@.@"] * 3, ([0, 3], [2, 3]),
                      *[([1, 2 - k], [1, 6 - k]) for k in range(3)]), *SEARCH)
    with cli.open() as file:
        for plan in plans(groups(file)[0]):
            assert (np.diff(np.array(plan), axis=0) != 0).sum(0).tolist() == [2, 4, 4, 4]


def test_a_robot_steps_aside_and_a_hopeless_pair_is_named_among_many(cli):
    floor = ["." * 20] * 20
    others = [([k, 0], [19 - k, 19]) for k in range(6)]
    pair = [([1, 21], [2, 21]), ([0, 21], [4, 21])]
    answer = cli.store(on_grid([*floor, "@" * 20, "....." + "@" * 15, "@@.@@" + "@" * 15], *pair, *others))
    assert {tuple(row[:2]) for row in answer["losses"]} == {(3, 4)} and cli.verify()
    answer = cli.solve(on_grid([*floor, "@" * 20, "....." + "@" * 15], *pair, *others), code=NEGATIVE)
    assert answer["status"] == "infeasible" and answer["reason"] == "r0 and r1 can never pass each other"


def test_three_robots_that_cannot_be_reordered_are_proved_stuck(cli):
    """Any two could swap round the ring."""
    rows = ["...@" + "." * 9, ".@.@" + "." * 9, "...@" + "." * 9]
    ring = [([0, 0], [0, 0]), ([2, 0], [2, 2]), ([2, 2], [2, 0])]
    answer = cli.solve(on_grid(rows, *ring, *[([4 + k, 0], [12 - k, 2]) for k in range(6)]), code=NEGATIVE)
    assert answer["reason"].startswith("r0, r1 and r2 block each other")


@pytest.mark.parametrize("words", [["--memory-limit", "1M"], ["--time-limit", 0.3],
                                   ["--time-limit", 0.3, "--objective", "sum"]])
def test_a_limit_never_gives_optimal(cli, words):
    answer = cli.store(crowded(70, 0), *words, code=STOPPED)
    assert "limit" in answer["reason"] and not answer.get("minimal")
    assert answer["status"] == ("feasible" if answer["losses"] else "unknown")
    assert not answer["losses"] or cli.verify()


def test_robots_on_separate_islands_form_separate_groups(cli):
    islands = 30
    rows = ["@.@@" * islands, "...@" * islands, "@.@@" * islands]
    journeys = [journey for x in range(0, 4 * islands, 4)
                for journey in [([x, 1], [x + 2, 1]), ([x + 1, 0], [x + 1, 2])]]
    answer = cli.store(on_grid(rows, *journeys))
    assert answer["front_size"] == 2 ** islands and len(answer["groups"]) == islands and cli.verify()


def discs_on_a_floor(width, radii):
    """Each goes a short way down a column of its own."""
    robots = [{"shape": {"disc": radius}, "roadmap": "floor", "start": [4 * k, 0], "goal": [4 * k, 3]}
              for k, radius in enumerate(radii)]
    return {"dt": 1, "roadmaps": {"floor": {"grid": ["." * width] * width}}, "robots": robots}


def test_robots_of_nearly_one_size_share_a_table(cli):
    scene = discs_on_a_floor(80, [0.2 + k / 1000 for k in range(20)])
    assert cli.solve(scene, "--memory-limit", "20M")["losses"] == [[3] * 20]


def test_tables_count_against_the_memory_limit_both_ways_round(cli):
    """The track and one table fit, and the table of twins is its own transpose."""
    words = [*SEARCH, "--memory-limit", "3.7M"]
    assert cli.solve(discs_on_a_floor(60, [0.2, 0.2]), *words)["status"] == "optimal"
    assert "memory limit" in cli.solve(discs_on_a_floor(60, [0.2, 0.21]), *words, code=STOPPED)["reason"]


def on_edges(edges, *robots):
    """Edges have their ends, length and cost; robots their ends, and their moving and waiting rates."""
    site = {"nodes": sorted({node for edge in edges for node in edge[0]} - {">"}),
            "edges": [{"from": a, "to": b, "one_way": bool(arrow), "length": length, "cost": cost}
                      for (a, *arrow, b), length, cost in edges]}
    robots = [{"roadmap": "site", "start": a, "goal": b, "loss": {"moving": moving, "waiting": waiting}}
              for (a, b), moving, waiting in robots]
    return {"dt": 1, "goal_wait": "free", "roadmaps": {"site": site}, "robots": robots}


def test_a_loss_too_large_to_count_is_an_error_only_in_a_plan(cli):
    edges = [("BA", 1, 0.001), ("CA", 1, 1e6), ("D>A", 1, 0.001), ("EA", 1, 1), ("FE", 1, 1e6),
             ("EA", 3, 1e6), ("FE", 1, 1000)]
    scene = on_edges(edges, ("BA", 1e6, 0.001), ("DF", 999999.999, 0), ("AB", 0, 0))
    assert cli.solve(scene, *SEARCH)["losses"] == cli.solve(scene, *SWEEP)["losses"]
    scene = on_edges([("AB", 1, 1e6), ("BC", 1, 1e6), ("BD", 1, 1e6)], ("AC", 1e6, 1), ("CA", 1e6, 1))
    assert "too large to count" in cli.refuse("solve", cli.write("scene.yaml", scene), *SEARCH)


def test_a_small_puzzle_goes_to_the_sweep_in_the_middle_of_a_long_proof(cli):
    edges = [("BA", 1, 0), ("CB", 1, 3), ("DA", 2, 0.001), ("EB", 1, 0), ("FC", 1, 0), ("GC", 1, 0),
             ("FB", 1, 0.001), ("CB", 2, 1), ("EE", 2, 0.001), ("E>C", 2, 1)]
    scene = on_edges(edges, *[(ends, 1, 1) for ends in ("AG", "EA", "BF", "DE")])
    answer = cli.solve(scene, *SEARCH)
    assert answer["losses"] == cli.solve(scene, *SWEEP)["losses"] and answer["search"]["nodes"] < 7000

"""The same bits at any thread count and with any instruction set."""
import numpy as np
import pytest

from results import datasets
from scenes import crowd, job_shop, on_grid, queues, star

SETTINGS = [(2, None), (7, None), (2, "avx2"), (1, "portable")]


def solve(cli, scene, threads, vectors, *words):
    answer = cli.store(scene, "--threads", threads, *words, env={"PARETOPLAN_VECTORS": vectors})
    del answer["seconds"]
    with cli.open() as file:
        return answer, datasets(file)


def check_threads(cli, scene, *words, settings=((2, None), (7, None))):
    """Returns the answer and the datasets."""
    answer, expected = solve(cli, scene, 1, None, *words)
    for setting in settings:
        again, found = solve(cli, scene, *setting, *words)
        assert again == answer and found.keys() == expected.keys(), setting
        assert [name for name in found if not np.array_equal(found[name], expected[name])] == [], setting
    return answer, expected


@pytest.mark.parametrize("count, dt", [(2, 0.007), (3, 0.075), (4, 0.256)])
def test_every_dataset_is_identical(cli, count, dt):
    scene = star(count, dt)
    scene["robots"][0].update(shape={"box": [0.9, 0.5]}, loss={"waiting": 0.25})
    answer, expected = check_threads(cli, scene, settings=SETTINGS)
    assert answer["states"] > 1e6 and answer["front_size"] >= count
    assert expected["groups/0/field/first_entry"].size > 4
    assert cli.solve(scene)["losses"] == answer["losses"], "without the field"


@pytest.mark.parametrize("objective", ["pareto", "sum"])
def test_every_dataset_is_identical_on_a_roadmap(cli, objective):
    rows = [".....@.....", ".....@.....", "...........", ".....@.....", ".....@.....", "..@..@..@.."]
    scene = on_grid(rows, ([0, 2], [10, 2]), ([10, 1], [1, 2]), ([9, 4], [4, 2]))
    scene["robots"][0]["loss"] = {"waiting": 0.25}
    answer, _ = check_threads(cli, scene, "--objective", objective)
    assert answer["states"] > 2e5 and (answer["front_size"] >= 3 or objective == "sum")


@pytest.mark.parametrize("scene, words", [
    pytest.param(crowd(14, 4), [], id="front"),
    pytest.param(crowd(16, 1), ["--epsilon", 0.01], id="epsilon"),
    pytest.param(job_shop(11, 11, 1), ["--objective", "makespan"], id="makespan"),
    pytest.param(queues(range(9)), ["--objective", "makespan", "--priorities"], id="priorities")])
def test_a_search_has_the_same_datasets_and_nodes(cli, scene, words):
    answer, _ = check_threads(cli, scene, *words)
    assert answer["search"]["nodes"] > 5000, "too few for many rounds"

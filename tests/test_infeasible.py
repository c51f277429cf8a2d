"""A scene with no plan is an answer, and it names the robots at fault and no others."""
import re

import pytest

from program import NEGATIVE
from scenes import conflict, disc, head_on, job, star


def blamed(cli, scene, *words):
    answer = cli.solve(scene, *words, code=NEGATIVE)
    assert (answer["status"], answer["front_size"], answer["losses"]) == ("infeasible", 0, [])
    return set(answer["robots"]) & set(re.findall(r"\w+", answer["reason"])), answer["reason"]


@pytest.mark.parametrize("path, why", [
    ([[-3, 0], [3, 0]], "starts"),
    ([[-3, 0], [-3, 5]], "starts"),
    ([[-3, 0.9], [-3, 5]], "starts"),
    ([[3, 5], [3, 0.9]], "goals"),
    ([[3, 0.2], [-3, 0.2]], "never pass"),
    ([[1.5, 0]], "never pass"),
], ids=["same-task", "same-start", "starts-overlap", "goals-overlap", "head-on", "parked-in-the-way"])
def test_the_pair_is_named(cli, path, why):
    robots = [disc("crosser", [[-1, -3], [-1, 3]]), disc("cart", [[-3, 0], [3, 0]]),
              disc("distant", [[50, 0], [55, 0]]), disc("tug", path)]
    names, reason = blamed(cli, {"dt": 0.5, "robots": robots})
    assert names == {"cart", "tug"} and why in reason


def test_clearance_is_mentioned_when_it_may_be_the_cause(cli):
    robots = [disc("cart", [[0, 0], [3, 0]]), disc("tug", [[0, 1.1], [0, 4]])]
    assert "clearance" in blamed(cli, {"dt": 0.5, "clearance": 0.2, "robots": robots})[1]


def test_a_deadlock_of_three_names_all_three(cli):
    """Each holds, until it has finished, what the next needs in order to begin."""
    ring = ["one", "two", "three"]
    conflicts = [conflict(a, b, [None, 2], [0, None]) for a, b in zip(ring, ring[1:] + ring[:1])]
    scene = {"dt": 1, "robots": [job(name, 2) for name in ["one", "bystander", "two", "three"]],
             "conflicts": conflicts + [conflict("bystander", "two", [0, 1], [0, 1])]}
    assert blamed(cli, scene)[0] == set(ring)


def test_a_hopeless_pair_is_named_even_if_the_space_is_too_large(cli):
    scene = star(5, 0.05)
    scene["robots"].append({**scene["robots"][2], "name": "twin"})
    assert blamed(cli, scene, "--memory-limit", "64M")[0] == {"ray2", "twin"}


def test_the_readable_answer_gives_the_reason(cli):
    text = cli.run("solve", cli.write("scene.yaml", head_on()), code=NEGATIVE).stdout
    assert text.startswith(
        "infeasible: east and west can never pass each other going forwards; --method boxes")

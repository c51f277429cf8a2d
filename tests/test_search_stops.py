"""A search that is stopped keeps the best that it has found."""
import numpy as np
import pytest

from program import STOPPED
from scenes import crowd, job_shop, queues

# No machine finishes these, or a queue of 14, and all have a first plan at once.
HUGE_FRONT, HARD_OPTIMUM = crowd(30), job_shop(20, 20)


def with_small_groups(scene):
    others = [robot for k in (1, 2) for robot in crowd(4, k, f"team{k}-", 200 * k)["robots"]]
    return {**scene, "robots": scene["robots"] + others}


def check_kept(cli, answer, reason):
    assert answer["status"] == "feasible" and reason in answer["reason"]
    assert not answer.get("minimal") and "epsilon" not in answer
    for group in answer["groups"]:
        rows = np.array(group["losses"])
        assert group["losses"] == sorted(group["losses"])
        assert all((rows <= row).all(1).sum() == 1 for row in rows[::1 + len(rows) // 100])
    with cli.open() as file:
        assert (file.attrs["status"], file.attrs["stopped"]) == ("feasible", 1)
        assert file.attrs["front_size"] == str(answer["front_size"])
    cli.verify()


def test_the_memory_limit_keeps_a_front_and_finishes_small_groups(cli):
    scene = {**with_small_groups(HUGE_FRONT), "dt": 1}
    answer = cli.store(scene, "--memory-limit", "2M", code=STOPPED)
    check_kept(cli, answer, "memory limit")
    small = cli.solve({**scene, "robots": scene["robots"][len(HUGE_FRONT["robots"]):]})
    assert small["front_size"] > 1
    assert [own["losses"] for own in answer["groups"][1:]] == [own["losses"] for own in small["groups"]]


@pytest.mark.parametrize("objective", ["sum", "makespan", "chebyshev"])
def test_the_time_limit_keeps_a_strategy_and_its_value(cli, objective):
    scene, words, limit = with_small_groups(HARD_OPTIMUM), ["--objective", objective, "--time-limit"], 0.15
    # A busy machine needs longer for the first plan.
    while not (answer := cli.store(scene, *words, limit, code=STOPPED))["losses"]:
        assert answer["status"] == "unknown" and (limit := 3 * limit) < 100
    check_kept(cli, answer, "time limit")
    row, = answer["losses"]
    if objective == "chebyshev":
        assert 0 <= answer["value"] < max(row)
    else:
        assert answer["value"] == {"sum": sum, "makespan": max}[objective](row)


@pytest.mark.parametrize("words", [[], ["--epsilon", 0.001]], ids=["exact", "epsilon"])
def test_ctrl_c_keeps_a_front(cli, words):
    """The bar is drawn ten times a second at most, so three draws are some rounds of the search apart."""
    scene = cli.write("scene.yaml", with_small_groups({**queues(range(14)), "dt": 0.25}))
    answer, _ = cli.interrupt("solve", scene, "-o", "run.h5", "--threads", 1, *words,
                              once=r"(\rsearching [^\r]*){3}")
    check_kept(cli, answer, "interrupted")
    assert len(answer["groups"]) >= 3 and answer["front_size"] > 1

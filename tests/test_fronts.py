"""Fronts that are products of independent groups, and losses of any size."""
import itertools

import pytest

from scenes import conflict, crossing, job, queues

INTERLEAVED = ([0, 3, 5], [1, 4], [2], [6, 7])


def queue_front(teams):
    """Every order in which each team can take turns."""
    rows = []
    for orders in itertools.product(*map(itertools.permutations, teams)):
        finish = {}
        for order in orders:
            finish.update(zip(order, itertools.accumulate(1 + k % 3 for k in order)))
        rows.append([finish[k] for k in sorted(finish)])
    return sorted(rows)


def arrivals(cli, *words):
    """When each robot of an exported strategy stops making progress."""
    reached = {}
    for row in cli.export(*words):
        reached.setdefault(row["robot"], {}).setdefault(row["own_time"], float(row["time"]))
    return [max(times.values()) for times in reached.values()]


def test_interleaved_groups_come_in_lexicographic_order(cli):
    answer = cli.store(queues(*INTERLEAVED))
    front = queue_front(INTERLEAVED)
    assert answer["losses"] == front and answer["front_size"] == 24
    assert [group["robots"] for group in answer["groups"]] == list(INTERLEAVED)
    assert [[float(value) for value in row.values()] for row in cli.export("--format", "front")] == [
        [index, *row] for index, row in enumerate(front)]
    assert cli.json("query", "run.h5", "--state", ",".join("0" * 8))["losses"] == front


def test_a_strategy_number_follows_that_order(cli):
    cli.store(queues(*INTERLEAVED))
    front = queue_front(INTERLEAVED)
    for index in (0, 1, 2, 5, 7, 10, 12, 17, 22, 23):
        assert arrivals(cli, "--strategy", index) == front[index]
    assert arrivals(cli) == min(front, key=sum)
    for wrong in ("24", "-1", "1.5", "best"):
        assert f"no strategy '{wrong}'" in cli.refuse("export", "run.h5", "--strategy", wrong)


def pairs(count):
    return queues(*([k, k + 1] for k in range(0, 2 * count, 2)))


@pytest.mark.parametrize("count, size", [(17, 2 ** 17), (53, 2 ** 53), (54, str(2 ** 54))])
def test_a_vast_front_stays_factored(cli, count, size):
    answer = cli.solve(pairs(count))
    assert answer["front_size"] == size and type(answer["front_size"]) is type(size)
    assert "losses" not in answer and len(answer["groups"]) == count


def test_a_front_beyond_64_bits_can_be_indexed(cli):
    count, index = 70, 3 ** 44
    answer = cli.store(pairs(count), "--no-field")
    assert answer["front_size"] == str(2 ** count)
    rows = [group["losses"][int(bit)] for group, bit in zip(answer["groups"], f"{index:0{count}b}")]
    assert arrivals(cli, "--strategy", index) == sum(rows, [])
    assert str(2 ** count) in cli.refuse("export", "run.h5", "--strategy", 2 ** count)
    assert "too many to list" in cli.refuse("export", "run.h5", "--format", "front")
    assert str(2 ** count) in cli.run("verify", "run.h5").stdout


def test_the_largest_and_smallest_rates_stay_exact(cli):
    scene = crossing()
    scene["robots"][0]["loss"] = {"moving": 1e6, "waiting": 0.001}
    scene["robots"][1]["loss"] = {"moving": 0.001, "waiting": 1e6}
    assert cli.store(scene)["losses"] == [[6e6, 1500000.006], [6000000.0015, 0.006]]
    cli.verify()


def test_long_waits_at_huge_rates_do_not_overflow(cli):
    """More steps of waiting than 16 bits hold."""
    loss = {"moving": 1e6, "waiting": 1e6}
    scene = {"dt": 1, "robots": [job("slow", 70000, loss=loss), job("quick", 2, loss=loss)],
             "conflicts": [conflict("slow", "quick", [0, 70000], [0, 2])]}
    front = [[70000e6, 70002e6], [70002e6, 2e6]]
    assert cli.store(scene)["losses"] == front
    assert cli.json("query", "run.h5", "--state", "0,0")["losses"] == front
    cli.verify()


def test_a_rate_that_could_overflow_is_refused(cli):
    scene = cli.write("scene.yaml", {"robots": [job("a", 1, loss={"moving": 1e7})]})
    assert "overflows" in cli.refuse("solve", scene)

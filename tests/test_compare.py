"""`compare`, against exact arithmetic over the front."""
import itertools
import operator
import random
import re

import pytest

from brute_force import exact, minimal
from objectives import exact_rows, is_supported, score
from program import NEGATIVE
from random_roadmaps import random_roadmap
from scenes import head_on, menu, on_roadmap, queues, star


def compare(cli, scene, *words, **options):
    return cli.json("compare", cli.write("scene.yaml", scene), *words, **options)


def check_supports(losses, supported, weights):
    front = exact_rows(losses)
    assert supported == [is_supported(row, front) for row in front]
    for row, is_selected, own in zip(front, supported, weights, strict=True):
        assert (own is not None) == is_selected
        if is_selected:
            key = score("weighted", own, front)
            assert min(own) > 0 and key(row) == min(map(key, front)), (row, own)


def check_picks(answer, weights=None):
    front = exact_rows(answer["losses"])
    ideal, nadir = (tuple(map(extreme, zip(*front))) for extreme in (min, max))
    assert exact_rows([answer["ideal"], answer["nadir"]]) == [ideal, nadir]
    assert answer["price"] == answer["scalarized"][0]["price"]
    for pick in answer["scalarized"]:
        row = front[pick["strategy"]]
        ranks = [-pick["order"].index(robot) for robot in range(len(row))] if "order" in pick else None
        key = score(pick["objective"], ranks or weights, front)
        assert key(row) == min(map(key, front)), pick
        assert pick["value"] == pytest.approx(float(key(row)[0]))
        assert exact_rows([pick["losses"], pick["price"]]) == [row, tuple(map(operator.sub, row, ideal))]


def check_comparison(cli, scene):
    answer = compare(cli, scene)
    check_supports(answer["losses"], answer["supported"], answer["weights"])
    for group, own in zip(answer["groups"], answer["group_supports"], strict=True):
        check_supports(group["losses"], own["supported"], own["weights"])
    check_picks(answer)
    return answer


# Each row, and whether it is supported.
FRONTS = {
    "one-row": {(3, 4): True},
    "bulge": {(1, 9): True, (4, 4): True, (9, 1): True},
    "dent": {(1, 9): True, (6, 6): False, (9, 1): True},
    "collinear": {(1, 7): True, (2, 5): True, (3, 3): True, (4, 1): True},
    "collinear-decimals": {(0.1, 0.7): True, (0.2, 0.5): True, (0.3, 0.3): True, (0.4, 0.1): True},
    "barely-dented": {(1, 999): True, (500, 500.001): False, (999, 1): True},
    "barely-bulging": {(1, 999): True, (500, 499.999): True, (999, 1): True},
    "awkward-slope": {(0, 997): True, (0.991, 996.003): True, (991, 0): True},
    "steep": {(1, 999): True, (1.001, 2): True, (999, 1.999): True},
    "coplanar": {(1, 1, 7): True, (1, 7, 1): True, (2, 4, 3): True, (3, 3, 3): True, (7, 1, 1): True},
    "behind-a-face": {(1, 1, 7): True, (1, 7, 1): True, (3, 3, 3.001): False, (7, 1, 1): True},
    "needs-a-zero-weight": {(1, 3, 1): True, (2, 2, 2): False, (3, 1, 1): True},
    "best-for-one-robot": {(1, 1, 9): True, (1, 6, 6): False, (1, 9, 1): True, (2, 2, 2): True},
}


@pytest.mark.parametrize("name", FRONTS)
def test_supported_rows_of_known_fronts(cli, name):
    answer = check_comparison(cli, menu(list(FRONTS[name])))
    assert dict(zip(map(tuple, answer["losses"]), answer["supported"])) == FRONTS[name]


def random_front(seed):
    """Rows on or near a plane. Odd seeds are stretched unevenly, which keeps their ties."""
    rng = random.Random(seed)
    scales = [exact(rng.choice([0.001, 0.013, 1, 7.001, 41]) if seed % 2 else 1) for _ in range(3)]
    corners = [(rng.randint(0, 6), rng.randint(0, 6)) for _ in range(14)]
    rows = minimal({(x, y, 19 - x - 2 * y + rng.choice([-1, 0, 0, 0, 1])) for x, y in corners})
    return [[float(loss * scale) for loss, scale in zip(row, scales)] for row in rows]


@pytest.mark.parametrize("seed", range(8))
def test_supported_rows_of_random_fronts(cli, seed):
    rows = random_front(seed)
    assert check_comparison(cli, menu(rows))["losses"] == rows


@pytest.mark.parametrize("scene", [
    star(4, 0.5), queues([0, 2, 4], [1, 3]), random_roadmap("shapeless", 4, 1),
    menu(list(FRONTS["coplanar"])),
], ids=["paths", "two-groups", "roadmap", "coplanar"])
def test_the_weights_select_their_rows(cli, scene):
    """Alone, unless the row is a mixture of others and so can only tie with them."""
    answer = check_comparison(cli, scene)
    front = exact_rows(answer["losses"])
    for row, weights in zip(front, answer["weights"]):
        if weights:
            found = cli.solve(scene, "--objective", "weighted", "--weights", ",".join(map(str, weights)))
            key = score("weighted", weights, front)
            assert key(*exact_rows(found["losses"])) == key(row)
            if is_supported(tuple(loss + exact(1e-9) for loss in row), [r for r in front if r != row]):
                assert exact_rows(found["losses"]) == [row]


@pytest.mark.parametrize("count", [1, 2, 3, 4])
def test_every_order_of_priority_is_listed(cli, count):
    picks = check_comparison(cli, queues(range(count)))["scalarized"]
    assert [pick["objective"] for pick in picks[:3]] == ["sum", "makespan", "chebyshev"]
    assert [tuple(pick["order"]) for pick in picks[3:]] == list(itertools.permutations(range(count)))


def test_in_a_large_fleet_each_robot_leads_once(cli):
    scene = queues(*([k, k + 1] for k in range(0, 14, 2)))
    answer = compare(cli, scene)
    check_picks(answer)
    assert [pick["order"][0] for pick in answer["scalarized"][3:]] == list(range(14))
    assert "r13 first" in cli.run("compare", "scene.yaml").stdout


def test_given_weights_add_a_pick(cli):
    answer = compare(cli, menu(list(FRONTS["dent"])), "--weights", "0.5,4")
    check_picks(answer, [0.5, 4])
    assert [(pick["objective"], pick["strategy"]) for pick in answer["scalarized"] if "weights" in pick] == [
        ("weighted", 2), ("chebyshev", 2)]


@pytest.mark.parametrize("scene", [head_on(), on_roadmap(["AB"], "AB", "BA")], ids=["paths", "roadmap"])
def test_no_plan_leaves_nothing_to_compare(cli, scene):
    answer = compare(cli, scene, code=NEGATIVE)
    assert answer["status"] == "infeasible"
    assert answer["losses"] == answer["supported"] == answer["scalarized"] == []
    text = cli.run("compare", "scene.yaml", code=NEGATIVE).stdout
    assert text.startswith(f"infeasible: {answer['reason']}")


def test_the_tables_say_the_same(cli):
    answer = compare(cli, menu([[1, 9.5], [6, 6], [9, 1.25]]))
    first, last = (",".join(map(str, weights)) for weights in answer["weights"] if weights)
    text = cli.run("compare", "scene.yaml").stdout
    assert [re.split(" {2,}", line.strip()) for line in text.splitlines() if line.startswith(" ")] == [
        ["strategy", "r0", "r1", "least sum with --weights"],
        ["0", "1", "9.5", first],
        ["1", "6", "6", "none: unsupported"],
        ["2", "9", "1.25", last],
        ["ideal", "1", "1.25"],
        ["nadir", "9", "9.5"],
        ["objective or priority", "r0", "r1", "strategy"],
        ["sum", "+8", "+0", "2"],
        ["makespan", "+5", "+4.75", "1"],
        ["chebyshev", "+5", "+4.75", "1"],
        ["r0 > r1", "+0", "+8.25", "0"],
        ["r1 > r0", "+8", "+0", "2"]]


def test_the_stored_result_is_the_whole_front(cli):
    answer = compare(cli, star(3, 0.5), "-o", "run.h5")
    cli.verify()
    assert cli.json("query", "run.h5", "--state", "0,0,0")["losses"] == answer["losses"]

"""Fronts, plans and fields of random scenes, against a solver that shares no code with the program."""
import random

import numpy as np
import pytest

from brute_force import Model, covers
from program import ANSWER, EITHER, NEGATIVE
from random_scenes import BRACKETED, EXACT, random_scene
from results import Field, check_plans, groups

SIZES = [(2, 0), (2, 1), (2, 2), (3, 0), (3, 1), (3, 3), (4, 0), (4, 1)]  # robots and seed


def check_feedback(model, field, states):
    for state in states:
        for entry in field.entries(state):
            promised, = model.units([field.loss(state, entry)])
            assert model.replay(field.robots, field.follow(state, entry)) == promised


def check_field(model, field):
    expected = model.field(field.robots)
    assert field.count.size == len(expected)
    for state, losses in expected.items():
        assert model.units(field.loss(state, entry) for entry in field.entries(state)) == losses, state
        assert field.collision[state] == model.collides(field.robots, state, state), state
    check_feedback(model, field, random.Random(0).sample(list(expected), min(len(expected), 40)))


@pytest.mark.parametrize("count, seed", SIZES)
@pytest.mark.parametrize("kind", EXACT)
def test_front_plans_and_every_state_are_exact(cli, kind, count, seed):
    scene = random_scene(kind, count, seed)
    model = Model(scene)
    front = model.front()
    answer = cli.store(scene, code=ANSWER if front else NEGATIVE)
    assert model.units(answer["losses"]) == front
    assert answer["positions"] == [robot.goal + 1 for robot in model.robots]
    with cli.open() as file:
        for group in groups(file):
            check_field(model, Field(group))
            check_plans(model, group)
    if front:
        cli.verify()


@pytest.mark.parametrize("kind", EXACT)
def test_front_is_the_minimal_set_of_all_plans(cli, kind):
    """Nothing is pruned on the way, so this does not lean on the principle of optimality."""
    for count, seed in [(2, 10), (2, 11), (2, 12), (2, 13), (3, 10)]:
        scene = random_scene(kind, count, seed)
        scene["dt"] *= count - 1
        model = Model(scene)
        assert model.units(cli.solve(scene, code=EITHER)["losses"]) == model.front(keep=sorted), seed


@pytest.mark.parametrize("kind", BRACKETED)
def test_turning_and_solid_shapes_are_right_within_the_tolerance(cli, kind):
    pinned = 0
    for count, seed in SIZES:
        scene = random_scene(kind, count, seed)
        model = Model(scene)
        bold, wary = model.front(), model.front(model.doubtful)
        front = model.units(cli.store(scene, code=EITHER)["losses"])
        assert covers(bold, front) and covers(front, wary), (count, seed)
        pinned += bold == wary and len(bold) > 1
        with cli.open() as file:
            for group in groups(file):
                check_plans(model, group)
        if front:
            cli.verify()
    assert pinned >= 3, "the brackets are too loose to show much"


@pytest.mark.parametrize("kind", BRACKETED)
def test_collisions_of_turning_and_solid_shapes_are_bracketed_at_every_state(cli, kind):
    for seed in range(20, 26):
        scene = random_scene(kind, 2, seed)
        model = Model(scene)
        cli.store(scene, code=EITHER)
        with cli.open() as file:
            field = Field(groups(file)[0])
        bold, wary = model.field(field.robots), model.field(field.robots, model.doubtful)
        for state in bold:
            losses = model.units(field.loss(state, entry) for entry in field.entries(state))
            assert covers(bold[state], losses) and covers(losses, wary[state]), (seed, state)
            assert (model.collides(field.robots, state, state) <= field.collision[state]
                    <= model.collides(field.robots, state, state, model.doubtful)), (seed, state)


@pytest.mark.parametrize("kind, count, seed", [("discs", 3, 0), ("mixed", 4, 1), ("listed", 3, 0)])
def test_query_agrees_with_the_file(cli, kind, count, seed):
    cli.store(random_scene(kind, count, seed), code=EITHER)
    with cli.open() as file:
        field, = map(Field, groups(file))
    rng = random.Random(seed)
    states = [tuple(rng.choice(np.argwhere(wanted).tolist()))
              for wanted in (field.count == 0, field.count == 1, field.count == field.count.max())]
    for state in states + [field.goal]:
        entries = field.entries(state)
        answer = cli.json("query", "run.h5", "--state", ",".join(map(str, state)),
                          code=ANSWER if entries else NEGATIVE)
        assert answer["status"] == ("optimal" if entries else "infeasible")
        assert answer["losses"] == [pytest.approx(field.loss(state, entry)) for entry in entries]
        assert answer["next_states"] == [list(field.next_state(state, entry)) for entry in entries]


def test_feedback_keeps_its_promise_across_blocks(cli):
    scene = {**random_scene("discs", 3, 0), "dt": 0.07}
    model = Model(scene)
    cli.store(scene)
    with cli.open() as file:
        assert file["groups/0/field/first_entry"].size > 1
        field = Field(file["groups/0"])
        check_plans(model, file["groups/0"])
    rng = random.Random(0)
    check_feedback(model, field, [tuple(rng.randrange(size) for size in field.count.shape)
                                  for _ in range(60)])

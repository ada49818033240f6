"""The prover against two things that owe it nothing: a search of every state, and the real machines."""

from itertools import combinations, product
from random import Random

import pytest

from fsm.core.guards import Is, Not, all_of
from fsm.core.machine import table
from fsm.equipment.apparatus import Apparatus, Device, Move, Step, following
from fsm.equipment.tables import SIGNAL
from fsm.proof.induction import Induction
from fsm.proof.lemmas import lemmas
from fsm.proof.logic import Logic
from fsm.proof.model import Model
from fsm.proof.prover import Prover
from stations import load_station
from tools.guard_mutation import PLAYS, STATIONS, STUCK, Removal, mutated, outcome, plays, removals

DIAL = table("dial", ("turn", "a", "b"), ("turn", "b", "c"), ("turn", "c", "a"))


def random_frame(seed):
    chance, names = Random(seed), [f"lever:{number}" for number in range(6)]

    def guard(others):
        terms = (Is(name, chance.choice("aabc")) for name in chance.sample(others, chance.randint(0, 2)))
        return all_of(*(chance.choice([term, Not(term)]) for term in terms))

    moves = list(following("S", all_of(Is(names[0], "b"), guard(names[1:]))))
    for name, row in product(names, DIAL.rows):
        others = [other for other in names if other != name]
        held = [Is("signal:S", "stop")] * (chance.random() < 0.3)
        moves.append(Move("box", "turn", name, "", (Step(name, *row),), all_of(guard(others), *held)))
    devices = {name: Device(DIAL, "a") for name in names} | {"signal:S": Device(SIGNAL, "stop")}
    return Model(Apparatus(devices, {}, {}, moves))


def every_state(model):
    found, pending = {frozenset(model.rest.items())}, [model.rest]
    while pending:
        states = pending.pop()
        for step in model.steps:
            after = model.after(states, step) if step.kind != "self" and step.needs.holds(states) else None
            if after and (key := frozenset(after.items())) not in found:
                found.add(key)
                pending.append(after)
    return found


@pytest.mark.parametrize("with_lemmas", [True, False])
def test_induction_finds_just_the_states_that_a_full_search_finds(with_lemmas):
    answers = set()
    for seed in range(12):
        model = random_frame(seed)
        reachable, logic = every_state(model), Logic(model)
        induction = Induction(logic, lemmas(logic, [model.rest]) if with_lemmas else [])
        pairs = [(name, state) for name, states in model.values.items() for state in states[1:]]
        for wanted in Random(seed).sample(list(combinations(pairs, 3)), 25):
            goal = all_of(*(Is(*pair) for pair in wanted))
            way = induction.way_to(goal)
            assert (way is not None) == any(set(wanted) <= states for states in reachable), (seed, wanted)
            assert way is None or goal.holds(model.play(step for step in way if step.kind != "self")[-1])
            answers.add(way is None)
    assert answers == {True, False}


@pytest.mark.parametrize("name", STATIONS)
@pytest.mark.slow
def test_a_sample_of_removed_guard_terms_gives_scripts_that_play(name):
    outcomes = [outcome(name, index) for index in range(6, len(removals(load_station(name))), 19)]
    assert PLAYS in outcomes
    assert STUCK not in outcomes


@pytest.mark.slow
def test_two_opposed_routes_that_lose_their_exclusion_are_found_at_the_hub():
    station = load_station("hradec-kralove")
    term = Not(Is("route-lever:OL", "Op-1"))
    [move] = [move for move in station.site.apparatus.moves if move[1:3] == ("set-route", "Se11-S1")]
    mutant = mutated(station, Removal(move, term, True))
    failure = Prover(mutant.site).prove().counterexample
    assert (failure.property.kind, failure.property.signal) == ("conflict", "OL")
    assert plays(mutant, failure)

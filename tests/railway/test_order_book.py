"""The railway's book follows each route order from ordered to over."""

from itertools import groupby

import pytest

from scenarios import Run
from tests.mixtures.test_any_place import HUB, day_at
from tests.railway.bench import Bench
from tests.runs import scenario_of

TRAIN = "number: 1, from: Milín, to: Březnice, arrive: 06:10, depart: 06:14"


@pytest.mark.parametrize("place", ["tochovice", HUB])
def test_an_order_goes_through_its_states_and_leaves_the_book(place):
    run = Run(day_at(HUB) if place == HUB else scenario_of(TRAIN))
    book, states = run.railway.orders, []
    run.listen(lambda event: states.append(getattr(book.orders.get(("1", "arrival")), "state", "none")))
    run.finish()
    stages = [state for state, _ in groupby(states)]
    assert stages[:4] == ["none", "ordered", "entered", "through"]
    assert book.orders == {}


def test_only_an_answer_in_the_same_words_counts():
    bench = Bench(TRAIN)
    bench.do("dispatcher", "order 1 from Milín track 1")
    order = bench.railway.orders.get("1", "arrival")
    bench.do("st1", "read-back 1 from Milín track 3")
    assert (order.misheard, order.is_answered_by("st1")) == (True, False)
    bench.do("st1", "read-back 1 from Milín track 1")
    assert (order.is_answered_by("st1"), order.is_answered_by("st2")) == (True, False)


def test_a_new_order_replaces_the_old_and_a_withdrawn_one_no_longer_counts():
    bench = Bench(TRAIN)
    book = bench.railway.orders
    bench.do("dispatcher", "order 1 from Milín track 1; order 1 from Milín track 3")
    assert [order.words.track for order in book.of("1")] == ["3"]
    bench.do("dispatcher", "withdraw 1")
    assert book.get("1", "arrival") is None

import pytest

from fsm.events import Said
from tests.railway.bench import Bench

NEAR, FAR = "section:Přední Poříčí", "section:Březnice"


def offered():
    bench = Bench()
    bench.do("dispatcher", "offer 1 Milín 6:05")
    return bench


def test_a_section_goes_from_free_through_offered_accepted_and_occupied_to_free():
    bench, states = Bench(), []
    for seat, words in [
        ("dispatcher", "offer 1 Milín 6:05"),
        ("Milín", "accept 1 Milín 6:05"),
        ("dispatcher", "departed 1 Milín 6:05"),
        ("Milín", "clear-back 1 Milín"),
    ]:
        bench.do(seat, words)
        states.append(bench.states["section:Milín"])
    assert states == ["offered", "accepted", "occupied", "free"]


@pytest.mark.parametrize(
    ("seat", "words"),
    [("Milín", "accept 2 Milín 6:05"), ("Milín", "accept 1 Milín 6:06"), ("dispatcher", "accept 1 Milín 6:05")],
)
def test_an_acceptance_of_another_train_or_time_or_from_the_wrong_end_is_none(seat, words):
    bench = offered()
    bench.do(seat, words)
    assert bench.states["section:Milín"] == "offered"


@pytest.mark.parametrize(("seat", "words"), [("Milín", "refuse 1 Milín"), ("dispatcher", "cancel 1 Milín")])
def test_a_refusal_or_a_cancellation_frees_the_section(seat, words):
    bench = offered()
    bench.do(seat, words)
    assert bench.states["section:Milín"] == "free"


def test_of_two_offers_that_cross_only_the_first_can_be_accepted():
    bench = Bench()
    bench.begin("dispatcher: offer 1 Milín 6:05")
    bench.do("Milín", "offer 2 Milín 6:05")
    bench.do("dispatcher", "accept 2 Milín 6:05")
    assert bench.states["section:Milín"] == "offered"
    bench.do("Milín", "accept 1 Milín 6:05")
    assert bench.states["section:Milín"] == "accepted"
    assert bench.railway.telephones.booking("section:Milín")[:2] == ("1", False)


def test_offers_that_cross_on_a_divided_line_leave_only_one_standing():
    bench = Bench()
    bench.begin("dispatcher: offer 1 Březnice 6:05")
    bench.do("Březnice", "offer 2 Březnice 6:05")
    assert (bench.states[NEAR], bench.states[FAR]) == ("offered", "free")


def test_a_divided_line_takes_a_following_train_but_no_opposing_one():
    bench = Bench()
    telephones = bench.railway.telephones
    bench.do("dispatcher", "departed 1 Březnice 6:00")
    assert not telephones.may_offer("Březnice", inbound=False)
    bench.do("Přední Poříčí", "clear-back 1 Přední Poříčí")
    assert (bench.states[NEAR], bench.states[FAR]) == ("free", "occupied")
    assert telephones.may_offer("Březnice", inbound=False)
    assert not telephones.may_offer("Březnice", inbound=True)


def test_a_clear_back_repeated_by_the_junction_does_not_fill_the_next_section_again():
    bench = Bench()
    bench.do("dispatcher", "departed 1 Březnice 6:00")
    bench.do("Přední Poříčí", "clear-back 1 Přední Poříčí")
    bench.do("Březnice", "clear-back 1 Přední Poříčí")
    bench.do("Přední Poříčí", "clear-back 1 Přední Poříčí")
    assert (bench.states[NEAR], bench.states[FAR]) == ("free", "free")


def test_a_clear_back_for_another_train_frees_nothing():
    bench = Bench()
    bench.do("Milín", "departed 1 Milín 6:00")
    bench.do("dispatcher", "clear-back 2 Milín")
    assert bench.states["section:Milín"] == "occupied"


def test_a_departure_reported_under_the_wrong_number_leaves_the_acceptance_standing():
    bench = offered()
    bench.do("Milín", "accept 1 Milín 6:05")
    bench.do("dispatcher", "departed 9 Milín 6:05")
    assert (bench.states["section:Milín"], bench.railway.telephones.booking("section:Milín").train) == ("accepted", "1")


def test_a_departure_reported_by_mistake_can_be_cancelled():
    bench = Bench()
    bench.do("dispatcher", "departed 9 Milín 6:05; cancel 9 Milín")
    assert bench.states["section:Milín"] == "free"


def test_an_acceptance_matches_an_offer_for_a_time_after_midnight():
    bench = Bench()
    bench.wait(18 * 3600 - 120)
    bench.do("dispatcher", "offer 1 Milín 24:00")
    bench.do("Milín", "accept 1 Milín 0:00")
    assert bench.states["section:Milín"] == "accepted"


def test_a_message_is_heard_on_its_own_circuit_only():
    bench = Bench()
    bench.do("dispatcher", "offer 1 Březnice 6:05; order 1 to Březnice track 1; bell st2 1")
    assert [said.hearers for said in bench.seen(Said)] == [
        ("dispatcher", "Přední Poříčí", "Březnice"),
        ("dispatcher", "st1", "st2"),
        ("dispatcher", "st2"),
    ]

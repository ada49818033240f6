"""Colleagues and hints, with a person in one seat who says or does something particular."""

import pytest

from fsm.core.clock import MINUTE
from fsm.events import Done
from fsm.parser import Parser
from scenarios import Run
from tests.colleagues.trainee import Trainee
from tests.runs import events_of, scenario_of

DOWN = "number: 1, from: Milín, to: Březnice, arrive: 6:15, depart: 6:16, track: 1"
UP = "number: 2, from: Březnice, to: Milín, arrive: 6:15, depart: 6:16"
WAITING = "number: 3, to: Březnice, depart: 6:40, track: 3"


class Person:
    def __init__(self, seat, *trains):
        self.seat, self.run = seat, Run(scenario_of(*trains), seats=[seat])
        self._events = events_of(self.run)
        self._parser = Parser(self.run.railway.site, self.run.scenario.timetable)
        self._trainee = Trainee(self.run, [seat])

    @property
    def hint(self):
        advice = self.run.hint(self.seat)
        return advice.action.words() if advice else ""

    def follow_until(self, words):
        self._trainee.play(until=lambda: self.hint.startswith(words))
        assert self.hint.startswith(words)

    def do(self, *texts):
        for words in texts:
            self.run.advance(self.run.railway.free_ms(self.seat))
            outcome = self.run.perform(self._parser.action(self.seat, words))
            assert outcome.ok, outcome.reason
            self.run.advance(outcome.until_ms)

    def heard(self, words):
        return sum(isinstance(event, Done) and str(event.action).startswith(words) for event in self._events)

    def finishes(self):
        result = self._trainee.play()
        return all(train.finished for train in result.trains) and not self._trainee.refused_hints


@pytest.mark.parametrize(
    ("seat", "step", "asked"),
    [
        ("st1", "read-back", "dispatcher: remind 1 st1 read-back"),
        ("st2", "report", "dispatcher: remind 1 st2 report"),
        ("st1", "pull ML", "dispatcher: remind 1 st1 signal"),
        ("st1", "return ML", "dispatcher: remind 1 st1 block"),
        ("dispatcher", "accept", "Milín: offer 1"),
        ("dispatcher", "look", "st1: remind 1 dispatcher order"),
        ("dispatcher", "release ML", "st1: remind 1 dispatcher block"),
        ("dispatcher", "clear-back", "Milín: query 1"),
        ("dispatcher", "confirm", "Přední Poříčí: clear-back 1"),
        ("dispatcher", "passed", "st2: remind 1 dispatcher crossings"),
    ],
)
def test_a_colleague_asks_again_when_the_person_is_silent(seat, step, asked):
    person = Person(seat, DOWN, "number: 9, from: Milín, arrive: 7:30")
    person.follow_until(step)
    before = person.heard(asked)
    person.do("wait 900")
    assert person.heard(asked) > before
    assert person.finishes()


@pytest.mark.parametrize(
    ("order", "objection"),
    [
        ("1 from Milín track 3", "st1: object 1 occupied"),
        ("1 from Milín track 5", "st1: object 1 wrong-track"),
        ("1 from Březnice track 1", "st2: object 1 wrong-track"),
        ("3 to Březnice track 1", "st2: object 3 wrong-track"),
        ("77 from Milín track 1", "st1: object 77 unknown-train"),
    ],
)
def test_a_signaller_refuses_an_improper_order(order, objection):
    person = Person("dispatcher", DOWN, WAITING)
    person.follow_until("order")
    person.do(f"order {order}", "wait 30")
    assert (person.heard(objection), person.heard("st1: report"), person.heard("st2: report")) == (1, 0, 0)
    assert person.finishes()


def test_a_signaller_refuses_a_departure_from_another_track_than_the_train_is_coming_to():
    person = Person("dispatcher", DOWN)
    person.follow_until("order 1 to")
    person.do("order 1 to Březnice track 3", "wait 20")
    assert person.heard("st2: object 1 wrong-track") == 1
    assert person.finishes()


def test_a_signaller_refuses_a_route_for_a_train_that_has_gone():
    person = Person("dispatcher", DOWN, WAITING)
    person.follow_until("offer 3")
    person.do("order 1 to Březnice track 1", "wait 20")
    assert person.heard("st2: object 1 unknown-train") == 1
    assert person.finishes()


def test_a_signaller_will_not_take_a_route_back_in_front_of_a_train():
    person = Person("dispatcher", DOWN)
    person.follow_until("order 1 to")
    while not person.run.railway.sightings("st1"):
        person.do("wait 5")
    person.do("withdraw 1", "wait 15")
    assert (person.heard("st1: object 1 route-busy"), person.heard("st1: replace")) == (1, 0)
    assert person.finishes()
    assert "clear-back-early" not in [finding.rule for finding in person.run.result().findings]


def test_the_dispatcher_accepts_no_train_while_a_silent_box_leaves_both_tracks_full():
    person = Person("st2", WAITING.replace("6:40", "6:05"), "number: 4, to: Březnice, depart: 6:06", UP)
    person.do("wait 1800")
    assert person.heard("dispatcher: accept 2") == 0
    assert person.finishes()


def test_the_dispatcher_refuses_a_train_for_which_no_track_will_be_free():
    person = Person("st1", WAITING, "number: 4, to: Milín, depart: 6:40", UP)
    person.do("wait 1200")
    assert person.heard("dispatcher: refuse 2 Březnice no-room") > 1
    assert person.heard("dispatcher: accept") == 0


def test_the_dispatcher_repeats_an_order_that_was_read_back_wrongly():
    person = Person("st1", DOWN)
    person.follow_until("read-back")
    person.do("read-back 1 from Milín track 3", "wait 20")
    assert person.heard("dispatcher: order 1 from Milín track 1") == 2
    assert person.finishes()


def test_the_dispatcher_orders_again_after_an_objection_to_a_route_already_released():
    person = Person("st1", DOWN)
    person.follow_until("take block-ML")
    person.do("object 1")
    assert person.finishes()
    assert (person.heard("dispatcher: order 1 from"), person.heard("dispatcher: release ML")) == (2, 2)


def test_a_neighbour_sends_no_train_on_an_acceptance_with_the_wrong_time():
    person = Person("dispatcher", DOWN)
    person.follow_until("accept")
    person.do("accept 1 6:30", "wait 600")
    assert person.heard("Milín: dispatch") == 0
    assert person.finishes()


def test_the_hint_withdraws_an_order_onto_a_track_that_is_too_short():
    person = Person("dispatcher", DOWN, f"{UP}, length: 660")
    person.follow_until("order 2")
    person.do("order 2 from Březnice track 3")
    assert person.hint == "withdraw 2"
    assert person.finishes()


@pytest.mark.parametrize("slip", ["departed 77 Březnice 6:00", "offer 1 6:05"])
def test_the_hint_cancels_a_booking_that_would_hold_the_line_for_nothing(slip):
    person = Person("dispatcher", DOWN.replace("6:1", "7:1"), UP)
    person.do(slip, "wait 20")
    assert person.hint.startswith("cancel")
    assert person.finishes()


def test_the_hint_refuses_an_opposing_train_when_ours_was_cancelled_after_it_left():
    person = Person("dispatcher", WAITING, UP.replace("6:1", "6:4"))
    person.follow_until("departed")
    person.do("cancel 3", "wait 15")
    assert person.finishes()
    assert person.run.result().accidents == ()


def test_a_clear_back_is_still_hinted_after_the_train_has_gone_on():
    person = Person("dispatcher", DOWN, DOWN.replace("number: 1", "number: 5").replace("6:1", "6:3"))
    person.follow_until("clear-back")
    person.do("wait 120", "dispatch 1")
    person.run.advance(person.run.now_ms + 8 * MINUTE)
    person.do("confirm 1", "passed 1")
    assert person.hint == "clear-back 1 Milín"


def test_a_colleague_brings_back_a_key_that_is_not_theirs():
    person = Person("st1", DOWN)
    person.do("take 2t/2", "give 2t/2 shunter", "wait 600")
    assert person.heard("shunter: give 2t/2 st1") == 1
    assert person.finishes()


def test_a_signaller_reports_no_route_while_the_key_that_it_needs_is_with_somebody_else():
    person = Person("st1", DOWN.replace("track: 1", "track: 3"))
    person.run.held.add("shunter")
    person.do("take 2t/2", "give 2t/2 shunter")
    person.follow_until("look")
    person.do("look")
    assert person.hint == ""
    assert "keys" in str(person.run.waiting_for("st1"))
    assert Trainee(person.run, ["st1", "shunter"]).play().trains[0].finished


def test_the_hint_fetches_a_lever_key_back_when_it_traps_the_points_in_the_wrong_position():
    person = Person("st2", WAITING)
    person.follow_until("look")
    person.do("lower 59.506", "take K1", "insert K1 emz", "take K2", "insert K2 central-2")
    person.do("take lever-L1-3", "insert lever-L1-3 lever-L1-3", "look")
    assert person.hint == "take lever-L1-3"
    assert person.finishes()


def test_a_train_let_onto_too_short_a_track_against_an_opposing_one_can_still_be_got_out():
    person = Person("dispatcher", DOWN, f"{UP}, length: 660")
    person.follow_until("order 2")
    person.do("withdraw 1", "wait 30", "order 2 from Březnice track 3", "wait 240", "insert ring plug-S", "release S")
    person.do("wait 300")
    assert person.finishes()
    assert [train.track for train in person.run.result().trains] == ["1", "3"]

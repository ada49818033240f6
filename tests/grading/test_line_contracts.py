"""The telephone block and the permit are graded alike at every place that has them."""

from collections.abc import Callable
from typing import NamedTuple

import pytest

from tests.grading.driver import Play, at, instead, skip
from tests.hub import cases as hub
from tests.junction import cases as junction
from tests.runs import scenario_of
from tests.siding import bench as siding


class End(NamedTuple):
    """Our end of one line. In each scenario, the first train is number 1."""

    name: str
    seat: str
    line: str
    outbound: Callable
    inbound: Callable
    cut_off: Callable | None = None  # two trains to send, with no contact

    def __str__(self):
        return self.name


def _at_the_hub(*parts):
    trains = [part for part in parts if not part.startswith("faults")]
    return hub.scenario(*trains, more="".join(f"{part}\n" for part in parts if part not in trains))


def _cut(line):
    return f"faults: [{{kind: no-contact, target: {line}}}]"


_TO_MILIN = "number: 1, to: Milín, depart: 06:15, track: 1"
_BLOCK_OUT = siding.fault("line-block")
STATIONS = [
    End(
        "tochovice",
        "dispatcher",
        "Milín",
        lambda: scenario_of(_TO_MILIN),
        lambda: scenario_of("number: 1, from: Milín, arrive: 06:15, track: 1"),
        lambda: scenario_of(_TO_MILIN, "number: 2, to: Milín, depart: 06:18, track: 3", _cut("Milín")),
    ),
    End(
        "hradec-kralove",
        hub.L,
        hub.SILESIA,
        lambda: _at_the_hub(*hub.TO_SILESIA),
        lambda: _at_the_hub(*hub.FROM_SILESIA),
        lambda: _at_the_hub(*hub.TO_SILESIA, hub.starting(hub.SILESIA, 2, time="06:12"), _cut(hub.SILESIA)),
    ),
    End(
        "tocnik",
        "dispatcher",
        "Švihov",
        lambda: siding.scenario_of(siding.up("09:15", 1), _BLOCK_OUT),
        lambda: siding.scenario_of(siding.down("09:15", 1), _BLOCK_OUT),
        lambda: siding.scenario_of(
            siding.up("09:30", 1), siding.up("09:32", 2), siding.fault("line-block", "no-contact, target: Švihov")
        ),
    ),
]
KEEPER = End(
    "predni-porici",
    "keeper",
    "Tochovice",
    lambda: junction.junction(*junction.DOWN),
    lambda: junction.junction(*junction.UP),
)
ENDS = [*STATIONS, KEEPER]


def found(scenario, *deviations):
    return Play(scenario(), *deviations).found


@pytest.mark.parametrize("end", ENDS, ids=str)
def test_lawful_work_keeps_full_marks(end):
    for scenario in filter(None, (end.outbound, end.inbound, end.cut_off)):
        assert found(scenario, at("start", end.seat, "look")) == set()


@pytest.mark.parametrize("end", ENDS, ids=str)
@pytest.mark.parametrize(
    ("way", "message", "rule"),
    [("inbound", "clear-back", "clear-back-missing"), ("outbound", "confirm", "clear-back-unconfirmed")],
)
def test_a_message_that_every_end_owes_is_missed(end, way, message, rule):
    assert (end.seat, rule) in found(getattr(end, way), skip(f"{end.seat}: {message}"))


@pytest.mark.parametrize("end", ENDS, ids=str)
def test_a_clear_back_for_a_train_that_is_still_on_the_line_is_false(end):
    ring = ["ring 3"] * (end is KEEPER)
    too_soon = at("train:1 approaching +20", end.seat, *ring, f"clear-back 1 {end.line}")
    assert (end.seat, "false-clear-back") in found(end.inbound, too_soon)


@pytest.mark.parametrize("end", ENDS, ids=str)
def test_repeating_a_clear_back_that_was_never_given_is_a_wrong_message(end):
    ring = ["ring 3"] * (end is KEEPER)
    assert found(end.outbound, at("start", end.seat, *ring, f"confirm 1 {end.line}")) == {(end.seat, "wrong-message")}


@pytest.mark.parametrize("end", STATIONS, ids=str)
def test_a_departure_must_be_reported(end):
    assert found(end.outbound, skip(f"{end.seat}: departed")) == {(end.seat, "departure-unreported")}


@pytest.mark.parametrize("end", STATIONS, ids=str)
@pytest.mark.parametrize(("time", "rules"), [("+180", {"wrong-message"}), ("{time}", set())])
def test_a_departure_must_be_reported_with_its_true_time(end, time, rules):
    reported = instead(f"{end.seat}: departed", f"departed 1 {end.line} {time}")
    assert found(end.outbound, reported) == {(end.seat, rule) for rule in rules}


@pytest.mark.parametrize("end", STATIONS, ids=str)
@pytest.mark.parametrize(("time", "early"), [("+12", True), ("+2", False)])
def test_an_offer_names_a_time_one_to_ten_minutes_ahead(end, time, early):
    offered = instead(f"{end.seat}: offer", f"offer 1 {end.line} {time}")
    assert ((end.seat, "offer-timing") in found(end.outbound, offered)) == early


@pytest.mark.parametrize("end", STATIONS, ids=str)
def test_a_train_that_is_not_ours_to_send_cannot_be_offered(end):
    offered = at("train:1 approaching", end.seat, f"offer 1 {end.line} +3")
    assert found(end.inbound, offered) == {(end.seat, "wrong-message")}


@pytest.mark.parametrize("end", STATIONS, ids=str)
def test_an_acceptance_that_answers_no_offer_is_none(end):
    accepted = at("train:1 leaving", end.seat, f"accept 1 {end.line} +3")
    assert (end.seat, "wrong-message") in found(end.outbound, accepted)


def test_the_departure_times_of_a_hub_are_checked_on_its_line_blocks_too():
    reported = instead(f"{hub.L}: departed", "departed 1 Opatovice +180")
    assert found(lambda: _at_the_hub(*hub.OUT), reported) == {(hub.L, "wrong-message")}


def test_a_hub_may_keep_the_permit_for_a_train_that_is_to_follow():
    trains = hub.starting("Všestary", 5, time="06:15"), hub.starting("Všestary", 2, time="06:30")
    kept = instead(f"{hub.L}: hand-permit 1", "consent 1")
    play = Play(_at_the_hub(*trains, _cut("Všestary")), kept)
    assert play.found == set()
    assert [train.finished for train in play.result.trains] == [True, True]


def test_a_train_that_was_cleared_back_when_locked_in_is_cleared_back_again_when_it_is_home():
    scenario = siding.scenario_of(siding.goods(), _BLOCK_OUT)
    assert sum(line.startswith("dispatcher: clear-back 1") for _, line in Play(scenario).log) == 2
    assert Play(scenario, skip("dispatcher: clear-back", since="train:1 gone")).found == {
        ("dispatcher", "clear-back-missing")
    }

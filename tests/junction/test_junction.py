import json

import pytest

from fsm.core.phrase import ENGLISH
from fsm.events import Changed, Said
from fsm.parser import Parser
from fsm.railway import Railway
from fsm.running.aspects import aspect
from scenarios import Run
from stations import load_station
from tests.colleagues.test_timetables import assert_flawless
from tests.colleagues.trainee import Trainee
from tests.files.checking import problems_of
from tests.junction.cases import BRANCH, CASES, CUT_OFF, DEAD, DOWN, LATER, UP, fault, junction
from tests.junction.timetables import random_junction
from tests.runs import events_of, scenario_from
from tui.cli import main

STATION = load_station("predni-porici")
ARTICLES = {"section-occupied": 7, "clear-back-missing": 7, "no-look": 7, "delay": 7, "fault-unannounced": 2}
ARTICLES |= {"read-back": 8, "false-report": 8, "unauthorised": 8, "complete-unreported": 8, "bell-untested": 9}
ARTICLES |= {"no-permit": 10, "permit-kept": 10, "unstaffed-hours": 5, "handover": 1, "wrong-track": 7}


@pytest.mark.parametrize("case", CASES, ids=str)
def test_a_breach_is_found_with_its_source_and_lawful_work_is_not(case):
    result = case.play().result
    sources = {finding.as_json(ENGLISH)["source"] for finding in result.findings if finding.rule == case.rule}
    source = f"OŘ Přední Poříčí, art. {ARTICLES[case.rule]}" if case.rule in ARTICLES else "general operating rules"
    assert sources == ({source} if case.seat else set())
    assert case.seat or result.score == 100


@pytest.mark.parametrize("first_seed", range(0, 100, 20))
@pytest.mark.slow
def test_colleagues_stay_lawful_under_faults_and_every_train_finishes(first_seed):
    for seed in range(first_seed, first_seed + 20):
        assert_flawless(random_junction(seed), seed)


@pytest.mark.parametrize("seed", range(100, 112))
def test_the_hints_bring_a_slow_keeper_to_the_end(seed):
    run = Run(scenario_from(random_junction(seed)), seats=["keeper"], seed=seed)
    trainee = Trainee(run, ("keeper",), seed, pace_s=(5, 30))
    result = trainee.play()
    assert (result.accidents, trainee.refused_hints, all(train.finished for train in result.trains)) == ((), [], True)


def test_show_gives_the_rules_own_kilometres_and_key(capsys):
    assert main(["show", "predni-porici", "--json"]) == 0
    shown = json.loads(capsys.readouterr().out)
    kms = {"PrTL": 57.565, "TL": 56.857, "PrRL": 6.348, "RL": 6.695, "S": 56.323}
    assert {signal["id"]: signal["km"] for signal in shown["signals"]} == kms
    assert {points["id"]: points["km"] for points in shown["points"]} == {"1": 6.866, "2": 56.636}
    assert [key["type"] for key in shown["keys"]] == [22]
    assert {(route["from"], route["to"]): route["flank"] for route in shown["routes"]} == {
        ("Tochovice", "Březnice"): {"1": "normal"},
        ("Březnice", "Tochovice"): {"1": "normal"},
        ("Březnice", "Rožmitál"): {},
        ("Rožmitál", "Březnice"): {},
        ("Rožmitál", "trap"): {},
    }
    assert len(shown["assumptions"]) == 9


class Frame:
    def __init__(self):
        self.railway, self.parser = Railway(STATION.site), Parser(STATION.site)

    def do(self, seat, *lines):
        for words in lines:
            outcome = self.railway.perform(self.parser.action(seat, words))
            assert outcome.ok, outcome.reason
            self.railway.advance(outcome.until_ms)

    def refused(self, words):
        return str(self.railway.perform(self.parser.action("keeper", words)).reason)

    def shows(self, signal):
        return aspect(STATION.site, self.railway.states, signal).name


def test_each_step_of_the_sequence_is_held_until_the_one_before_it():
    frame = Frame()
    assert "the command must be Rz-Bz" in frame.refused("pull Rz-Bz")
    frame.do("Březnice", "command Rz-Bz", "release RL")
    assert "points 1 must be reverse" in frame.refused("pull Rz-Bz")
    frame.do("keeper", "throw 1 reverse", "throw 2 reverse")
    assert "lever bolt-2 must be pulled" in frame.refused("pull Rz-Bz")
    frame.do("keeper", "pull bolt-2")
    assert "lever bolt-2 must be normal" in frame.refused("throw 2 normal")
    frame.do("keeper", "pull Rz-Bz")
    assert "lever Rz-Bz must be normal" in frame.refused("throw 1 normal")
    assert "the route block must be green" in frame.refused("pull RL")
    assert (frame.shows("PrRL"), frame.shows("RL")) == ("Výstraha", "Stůj")
    frame.do("keeper", "lock-route", "pull RL")
    assert (frame.shows("PrRL"), frame.shows("RL")) == ("Očekávej rychlost 40 km/h", "Rychlost 40 km/h a volno")
    frame.do("keeper", "replace RL")
    assert "block stop RL must be white" in frame.refused("return RL")
    assert "the route block must be white" in frame.refused("replace Rz-Bz")
    assert "it falls to: Březnice" in frame.refused("unlock-route")
    frame.do("keeper", "call-on TL")
    assert (frame.shows("PrTL"), frame.shows("TL")) == ("Výstraha", "Přivolávací návěst")


def history(*parts):
    run = Run(junction(*parts))
    events = events_of(run)
    assert run.finish().score == 100
    return events


def states_of(events, device):
    return [event.state for event in events if isinstance(event, Changed) and event.device == device]


def said_by(events, seat):
    return [event.action.words() for event in events if isinstance(event, Said) and event.action.seat == seat]


def test_the_train_drops_the_signal_and_frees_the_block_stop():
    events = history(*UP)
    assert states_of(events, "signal:TL") == ["clear", "dropped", "stop"]
    assert states_of(events, "block-stop:TL") == ["trodden", "white", "black"]
    rings = [words[-1] for words in said_by(events, "keeper") if words.startswith("bell")]
    assert rings == ["1", "2", "3"]


def test_nobody_hears_a_clear_back_until_they_have_been_rung_with_their_own_code():
    frame, heard = Frame(), []
    frame.railway.listen(heard.append)
    frame.do("keeper", "ring 1", "clear-back 1 Tochovice")
    assert str(heard[-1].reason) == "Nobody at Tochovice has picked up. Ring first: 3."
    frame.do("keeper", "ring 3", "clear-back 1 Tochovice")
    assert said_by(heard, "keeper")[-1] == "clear-back 1 Tochovice"


def test_a_train_onto_the_branch_is_cleared_back_to_the_commanding_station_and_by_nobody_ahead():
    events = history(*BRANCH)
    assert [e.action.target for e in events if isinstance(e, Said) and e.action.verb == "clear-back"] == ["Březnice"]


def test_an_unmarked_vehicle_stops_for_the_keepers_word_and_leaves_the_rail_dead():
    events = history(UP[0] + ", unmarked: true")
    assert "waiting" in states_of(events, "train:1")
    assert states_of(events, "circuit:points") == []
    assert "complete 1" in said_by(events, "keeper")


def test_with_dead_telephones_the_first_train_stops_with_its_order_and_nobody_clears_back():
    events = history(*LATER, *DEAD)
    assert ["waiting" in states_of(events, f"train:{train}") for train in "12"] == [True, False]
    assert [words for words in said_by(events, "keeper") if not words.startswith("bell")] == []


def test_with_no_contact_each_section_has_its_own_permit():
    events = history(*DOWN, *LATER, *CUT_OFF)
    assert states_of(events, "charge:") == ["awaited", "relief_here", "dispatcher"]
    assert states_of(events, "permit:Březnice") == ["with_neighbour", "coming", "here"]
    assert states_of(events, "permit:Tochovice") == ["here", "going", "with_neighbour"]


@pytest.mark.parametrize(
    ("parts", "cause"),
    [
        (["number: 1, from: Tochovice, to: Rožmitál, pass: 06:10"], "No route leads from Tochovice to Rožmitál"),
        (["number: 1, from: Tochovice, to: Březnice, arrive: 06:10, depart: 06:11"], "do not stop at a junction"),
        (["number: 1, from: Tochovice, pass: 06:10"], "“to” is missing"),
        (
            ["number: 1, from: Březnice, to: Rožmitál, depart: 06:05, pmd: {km: 6.5, back: 06:30}"],
            "between km 0.245 and 6.103",
        ),
        (["number: 1, from: Březnice, to: Tochovice, depart: 06:05, pmd: {km: 58.5, back: 06:30, trap: yes}"], "trap"),
        ([*UP, "vehicles: [{track: trap}]"], "Nothing may be stabled"),
        ([*UP, *fault("recorder")], "No fault of kind “recorder” can happen here"),
        ([*UP, "mistakes: [{kind: wrong-read-back, train: 1}]"], "The only mistake at a junction"),
    ],
)
def test_what_cannot_happen_at_a_junction_is_refused_with_its_cause(parts, cause):
    ((_, found),) = problems_of(junction, *parts)
    assert cause in found

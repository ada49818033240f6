"""Each fault can be written into a scenario, and colleagues meet it with its own measures."""

import pytest

from fsm.degraded.tables import targets
from tests.hub.bench import PANEL, Worked
from tests.hub.timetables import SITE

L = "line-dispatcher"
NORTHWARD = "from: Opatovice, to: Předměřice, arrive: 06:10, depart: 06:14, track: 1, electric: yes"
SOUTHWARD = "from: Slezské Předměstí, to: Praskačka, arrive: 06:10, depart: 06:14, track: 5"
CALLED_IN = (f"{PANEL}: by-hand 1 from", "st1: close 21.620", "st1: check-points", "st1: report", "st1: call-on OL")
MEASURES = [
    ("register", NORTHWARD, (f"{L}: expect 1", f"{L}: accept 1", f"{L}: enter 1")),
    ("recorder", NORTHWARD, (f"{L}: inform Všestary", f"{L}: inform Předměřice", f"{L}: inform Praskačka")),
    ("box-phone, target: st1", NORTHWARD, (f"{PANEL}: announce box-phone", f"{PANEL}: order 1")),
    ("line-phone, target: Předměřice", NORTHWARD, (f"{L}: substitute Předměřice", f"{L}: offer 1")),
    ("track-circuit, target: 1", NORTHWARD, (*CALLED_IN, "st1: complete 1", f"{PANEL}: train-in 1")),
    ("track-circuit, target: V31", NORTHWARD, (f"{PANEL}: issue-cranks st1", "st1: crank 31 reverse", "st1: call-on")),
    ("points, target: 31", NORTHWARD, ("st1: crank 31", "st1: clamp 31", "st1: report", "st1: unclamp 31")),
    ("points, target: 53", NORTHWARD, (f"{L}: crank 53", f"{L}: clamp 53", f"{PANEL}: call-on Lc1")),
    ("signal, target: OL", NORTHWARD, ("st1: pull OL", *CALLED_IN, f"{PANEL}: note-counter")),
    ("signal, target: Sc5", SOUTHWARD, (f"{PANEL}: authorise 1", f"{L}: write 1 Z", f"{PANEL}: dispatch 1")),
    ("block-instrument, target: OL", NORTHWARD, (f"{PANEL}: announce block-instrument-OL", *CALLED_IN)),
    ("crossing, target: 23.902", NORTHWARD, ("st2: silence", f"{L}: write 1 Op 23.902", f"{L}: consent 1")),
    ("crossing, target: 21.620", NORTHWARD, (f"{L}: write 1 Op 21.620", f"{L}: accept 1", "st1: call-on OL")),
    ("crossing, target: 23.902, at: 06:13", NORTHWARD, (f"{L}: consent 1", f"{L}: write 1 Op", f"{PANEL}: dispatch 1")),
    ("crossing-stuck, target: 1.365", NORTHWARD, ("st2: announce", "st2: hold-open 1.365")),
    ("crossing-emergency, target: 21.620", NORTHWARD, ("st1: silence 21.620", "st1: pull OL")),
    ("line-block, target: Opatovice", NORTHWARD, ("st1: return OL", f"{L}: clear-back 1")),
    ("line-block, target: Předměřice", NORTHWARD, ("st2: call-on L2", "Předměřice: clear-back 1", f"{L}: confirm 1")),
    ("no-contact, target: Předměřice", NORTHWARD, (f"{L}: write 1 V", f"{L}: hand-permit 1", "st2: call-on L2")),
    ("no-contact, target: Opatovice", NORTHWARD, ("Opatovice: hand-permit 1", "Opatovice: dispatch 1")),
    ("no-contact, target: Praskačka", SOUTHWARD, ("Praskačka: send-permit", f"{L}: hand-permit 1")),
    ("overhead, target: 2", NORTHWARD, (f"{PANEL}: lower-pantographs 2", f"{PANEL}: assign 1 13")),
    ("closure, target: 1", NORTHWARD, (f"{PANEL}: assign 1 2", f"{PANEL}: order 1 from Opatovice track 2")),
    ("tail-missing, target: 1", NORTHWARD, ("st1: announce", f"{L}: examine 1", "st1: tail 1", f"{PANEL}: dispatch")),
]


def test_every_kind_of_fault_has_a_case():
    assert {fault.partition(",")[0] for fault, _, _ in MEASURES} == {k for k, v in targets(SITE, "1").items() if v}


@pytest.mark.parametrize(("fault", "train", "steps"), MEASURES, ids=[fault for fault, _, _ in MEASURES])
def test_a_fault_is_worked_under_lawfully(fault, train, steps):
    worked = Worked(train, more=f"faults: [{{kind: {fault}}}]")
    assert (worked.result.score, worked.result.findings) == (100, ())
    assert worked.did(*steps), worked.actions


def test_an_alarm_rings_again_after_the_repair():
    worked = Worked(NORTHWARD, more="faults: [{kind: crossing-emergency, target: 21.620, at: 06:01, for: 3}]")
    assert worked.changes("alarm:21.620") == ["ringing", "silenced", "ringing_again", "quiet"]


def test_an_electric_train_under_a_dead_wire_waits_for_its_pilot():
    worked = Worked(
        "to: Opatovice, depart: 06:05, track: 9, electric: yes", more="faults: [{kind: overhead, target: 3}]"
    )
    assert (worked.changes("pilot:1"), worked.result.score) == (["awaited", "coupled"], 100)
    assert worked.result.trains[0].delay_s > 300


def test_the_block_is_usable_again_after_a_train_has_run_by_telephone():
    trains = "to: Předměřice, depart: 06:05, track: 2", "to: Předměřice, depart: 06:25, track: 1"
    worked = Worked(*trains, more="faults: [{kind: line-block, target: Předměřice, until: 06:12}]")
    assert worked.did(f"{L}: resume", f"{PANEL}: order 2", "st2: pull L2", f"{PANEL}: dispatch 2")
    assert worked.result.score == 100

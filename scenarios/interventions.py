"""An instructor's words in mid-run, checked by the scenario file's own schema."""

from collections.abc import Mapping
from random import Random
from typing import TypeVar

from fsm.core.clock import DAY
from fsm.core.machine import kind_of
from fsm.core.phrase import InputError, Phrase, series
from fsm.degraded.tables import kind_and_target, mode
from fsm.events import Added, Injected, Mended
from scenarios.happenings import NOTICE_MS, Happenings, draw
from scenarios.run import Run
from scenarios.sheet import FaultSheet, TrainSheet
from scenarios.timetabling import legs_of
from stations.files.forms import Form, filled
from stations.files.problems import FileError, Problems

_FormT = TypeVar("_FormT", bound=Form)


def _filled(form: type[_FormT], words: Mapping[str, str], run: Run) -> _FormT:
    """A word left blank is left out."""
    tree = {key: word.strip() for key, word in words.items() if word.strip()}
    try:
        return filled(form, {**tree}, Problems(""), site=run.railway.site)
    except FileError as error:
        raise InputError(Phrase("{text}", text=series((p.cause for p in error.problems), " "))) from None


def extra_train(run: Run, words: Mapping[str, str]) -> Added:
    """From the keys of a scenario's train. It comes from a neighbour, since nothing may appear on a track."""
    sheet, railway = _filled(TrainSheet, words, run), run.railway
    if not sheet.from_:
        raise InputError(Phrase("“{key}” is missing.", key="from"))
    if sheet.number_ in railway.services:
        raise InputError(Phrase("Train {train} is in the timetable twice.", train=sheet.number_))
    trains = {number: service for number, service in railway.services.items() if service.kind in ("train", "pmd")}
    legs = legs_of(sheet, railway.site, run.now_ms, trains)
    if isinstance(legs, Phrase):
        raise InputError(legs)
    if not NOTICE_MS <= legs[0].arrive_ms - run.now_ms <= DAY // 2:
        raise InputError(Phrase("An extra train is added from 15 minutes to 12 hours ahead."))
    return Added(run.now_ms, legs[0]._replace(late_ms=draw(sheet.late, Random(run.seed))))


def sudden_fault(run: Run, kind: str, target: str = "", minutes: str = "") -> Injected:
    sheet, railway = _filled(FaultSheet, {"kind": kind, "target": target, "for": minutes}, run), run.railway
    trains = tuple(service for service in railway.services.values() if service.kind in ("train", "pmd"))
    fault = Happenings(railway.site, trains, run.now_ms, Problems("")).fault(sheet).drawn(Random(run.seed))
    if railway.faults.is_faulty(mode(fault.kind, fault.target)):
        raise InputError(Phrase("That has failed already."))
    if fault.lasts_ms == 0:
        raise InputError(Phrase("This fault would end before it begins."))
    return Injected(run.now_ms, fault.kind, fault.target, fault.lasts_ms)


def repairs(run: Run) -> list[Mended]:
    """One for each fault that is there now, noticed or not. A line with no contact is mended whole."""
    faults = run.railway.faults
    found = [kind_and_target(name) for name in run.railway.states if kind_of(name) == "mode" and faults.is_faulty(name)]
    return [
        Mended(run.now_ms, kind, target)
        for kind, target in found
        if kind != "line-phone" or ("no-contact", target) not in found
    ]

"""An instructor's words in mid-run, checked by the scenario file's own schema."""

from collections.abc import Mapping
from random import Random
from typing import TypeVar

from fsm.core.clock import DAY
from fsm.core.machine import kind_of
from fsm.core.names import resolve
from fsm.core.phrase import InputError, Phrase, series
from fsm.degraded.tables import kind_and_target, mode
from fsm.events import Added, Injected, Mended
from fsm.place_layout import PlaceLayout
from fsm.railway import Railway
from fsm.timetable import Service
from scenarios.fault_parser import NOTICE_MS, FaultParser, draw
from scenarios.joined.journeys import Journeys
from scenarios.joined.shares import check_fault
from scenarios.run import Run
from scenarios.schema import FaultConfig, TrainConfig, ends_at
from scenarios.timetable.sets import Sets
from scenarios.timetabling import legs_of
from stations.files.forms import Form, filled
from stations.files.problems import FileError, Problems
from stations.joining import Joined

_FormT = TypeVar("_FormT", bound=Form)


def _filled(form: type[_FormT], words: Mapping[str, str], site: PlaceLayout | None) -> _FormT:
    """A word left blank is left out."""
    tree = {key: word.strip() for key, word in words.items() if word.strip()}
    try:
        return filled(form, {**tree}, Problems(""), site=site, ends=site and ends_at(site, {}))
    except FileError as error:
        raise InputError(Phrase("{text}", text=series((p.cause for p in error.problems), " "))) from None


def extra_train(run: Run, words: Mapping[str, str]) -> Added:
    """From the keys of a scenario's train. It comes from a neighbour, since nothing may appear on a track."""
    railway, on_a_line = run.railway, bool(run.scenario.joined)
    sheet = _filled(TrainConfig, words, None if on_a_line else railway.site)
    if not sheet.from_:
        raise InputError(Phrase("“{key}” is missing.", key="from"))
    if sheet.becomes:
        raise InputError(Phrase("An extra train keeps one number."))
    if on_a_line:
        return _along_the_line(run, sheet)
    if sheet.number_ in railway.services:
        raise InputError(Phrase("Train {train} is in the timetable twice.", train=sheet.number_))
    legs = legs_of(sheet, railway.site, run.now_ms)
    if isinstance(legs, Phrase):
        raise InputError(legs)
    return _added(run, sheet, legs[0])


def _trains(railway: Railway) -> dict[str, Service]:
    return {number: service for number, service in railway.services.items() if service.kind in ("train", "pmd")}


def _along_the_line(run: Run, sheet: TrainConfig) -> Added:
    resolve(sheet.from_, run.scenario.ends, Phrase("neighbour"))
    journeys = Journeys([Joined(place.station, place.borders) for place in run.scenario.places], run.now_ms, {})
    journeys.services = {place_id: _trains(railway) for place_id, railway in run.railways.items()}
    first, *further = (_added(run, sheet, legs[0], place_id) for place_id, legs in journeys.add(sheet).items())
    return first._replace(further=tuple((added.service, added.place) for added in further))


def _added(run: Run, sheet: TrainConfig, service: Service, place_id: str = "") -> Added:
    if not NOTICE_MS <= service.arrive_ms - run.now_ms <= DAY // 2:
        raise InputError(Phrase("An extra train is added from 15 minutes to 12 hours ahead."))

    def refuse(_: str, cause: Phrase) -> None:
        raise InputError(cause)

    railway = run.railways.get(place_id, run.railway)
    Sets(railway.site, [*_trains(railway).values(), service], (), refuse).check_room()
    return Added(run.now_ms, service._replace(late_ms=draw(sheet.late, Random(run.seed))), place_id)


def sudden_fault(run: Run, kind: str, target: str = "", minutes: str = "", seat: str = "") -> Injected:
    """On a line, it is at the place of this seat."""
    place, railway = run.scenario.place_of(seat), run.railway_of(seat)
    sheet = _filled(FaultConfig, {"kind": kind, "target": target, "for": minutes}, railway.site)
    trains = tuple(_trains(railway).values())
    fault = FaultParser(railway.site, trains, run.now_ms, Problems("")).fault(sheet).drawn(Random(run.seed))
    check_fault(Joined(place.station, place.borders), fault.kind, [fault.target])
    if railway.faults.is_faulty(mode(fault.kind, fault.target)):
        raise InputError(Phrase("That has failed already."))
    if fault.lasts_ms == 0:
        raise InputError(Phrase("This fault would end before it begins."))
    return Injected(run.now_ms, fault.kind, fault.target, fault.lasts_ms, _place_id(run, seat))


def _place_id(run: Run, seat: str) -> str:
    return run.scenario.place_of(seat).station.id if run.scenario.joined else ""


def repairs(run: Run, seat: str = "") -> list[Mended]:
    """One for each fault that is there now, noticed or not. A line with no contact is mended whole."""
    railway = run.railway_of(seat)
    faults = railway.faults
    found = [kind_and_target(name) for name in railway.states if kind_of(name) == "mode" and faults.is_faulty(name)]
    return [
        Mended(run.now_ms, kind, target, _place_id(run, seat))
        for kind, target in found
        if kind != "line-phone" or ("no-contact", target) not in found
    ]

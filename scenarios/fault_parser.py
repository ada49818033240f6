"""What an instructor has in store: faults, word from outside, and colleagues' mistakes."""

import re
from random import Random
from typing import NamedTuple

from fsm.actions import VERBS
from fsm.core.clock import DAY, MINUTE, SECOND
from fsm.core.names import find, resolve, train_number
from fsm.core.phrase import InputError, Phrase
from fsm.degraded.faults import Fault, Occasion
from fsm.degraded.tables import targets
from fsm.events import Notice
from fsm.parser import Parser, spelt_km
from fsm.place_layout import PlaceLayout
from fsm.timetable import Service
from scenarios.schema import FaultConfig, MistakeConfig, Range, ScenarioConfig
from scenarios.timetabling import on_or_after
from stations.files.problems import Problems

NOTICE_MS = 15 * MINUTE  # of an extra train
_PASSES = re.compile(r"(.*?)\s*\bpasses\s+(.+)", re.IGNORECASE)


def draw(span: Range, chance: Random) -> int:
    """A whole second in the range."""
    return span.low + chance.randint(0, (span.high - span.low) // SECOND) * SECOND


class PlannedFault(NamedTuple):
    """A fault whose target and times a run's seed has yet to draw."""

    kind: str
    targets: tuple[str, ...]
    at: Range
    until: Range | None
    lasts: Range | None
    when: Occasion | None

    def drawn(self, chance: Random) -> Fault:
        until_ms, lasts_ms = (draw(span, chance) if span else None for span in (self.until, self.lasts))
        return Fault(self.kind, chance.choice(self.targets), draw(self.at, chance), until_ms, lasts_ms, self.when)


class Mistake(NamedTuple):
    """One slip that a colleague is to make with a train."""

    kind: str
    seat: str
    train: str


class FaultParser:
    """Reads these parts of a scenario, and notes their problems."""

    def __init__(self, site: PlaceLayout, timetable: tuple[Service, ...], start_ms: int, problems: Problems) -> None:
        self._site = site
        self._services = {service.number: service for service in timetable}
        self._start_ms = start_ms
        self._problems = problems

    def faults(self, sheet: ScenarioConfig) -> tuple[PlannedFault, ...]:
        planned = []
        for index, fault in enumerate(sheet.faults):
            try:
                planned.append(self.fault(fault))
            except InputError as error:
                self._problems.add(("faults", index), error.phrase)
        return tuple(planned)

    def check_targets(self, faults: dict[int, FaultConfig]) -> None:
        """As much as can be told without the trains and the start, for a file whose other parts are faulty."""
        for index, fault in faults.items():
            try:
                if fault.kind != "tail-missing":
                    self.fault(fault.model_copy(update={"when": None, "until": fault.at and fault.until}))
            except InputError as error:
                self._problems.add(("faults", index), error.phrase)

    def _moments(self, times: Range, from_ms: int) -> Range:
        low = on_or_after(times.low, from_ms)
        return Range(low, on_or_after(times.high, low))

    def fault(self, fault: FaultConfig) -> PlannedFault:
        at = self._moments(fault.at or Range(self._start_ms, self._start_ms), self._start_ms + fault.day * DAY)
        until = self._moments(fault.until, at.low) if fault.until else None
        if until and fault.for_:
            raise InputError(Phrase("A fault ends “until” a time or lasts “for” some minutes, not both."))
        if until and (until.low <= at.high or until.low - at.low > DAY * 3 // 4):
            raise InputError(Phrase("This fault would end before it begins."))
        known = targets(self._site, self._services)[fault.kind]
        if not known:
            raise InputError(Phrase("No fault of kind “{kind}” can happen here.", kind=fault.kind))
        if known == [""] and fault.target:
            raise InputError(Phrase("A fault of kind “{kind}” has no target.", kind=fault.kind))
        names = tuple(self._target(fault.kind, name, known) for name in fault.target or [""])
        return PlannedFault(
            fault.kind, names, at, until, fault.for_, self._occasion(fault.when) if fault.when else None
        )

    def _target(self, kind: str, name: str, known: list[str]) -> str:
        if kind == "line-block" and self._site.siding and (not name or find(name, self._site.lines)):
            return known[0]  # the siding lies on one line, whichever end is named
        if not name and known != [""]:
            raise InputError(Phrase("“{key}” is missing.", key="target"))
        if kind == "tail-missing":
            name = train_number(name)
        elif kind in ("line-phone", "no-contact"):
            name = self._site.line_of(resolve(name, self._site.neighbours, Phrase("neighbour")))
        elif kind.startswith("crossing"):
            name = spelt_km(name, known)
        return find(name.replace(" ", ""), known) or resolve(name, known, Phrase("target"))

    def _train(self, text: str) -> Service:
        return self._services[resolve(train_number(text), self._services, Phrase("train"))]

    def _occasion(self, text: str) -> Occasion:
        site = self._site
        if passes := _PASSES.fullmatch(text):
            places = [*site.signals, *site.crossings, *site.light_crossings, *site.plan.fouling_m, *site.neighbours]
            place = resolve(spelt_km(passes[2], site.crossings), places, Phrase("place"))
            return Occasion(self._train(passes[1]).number if passes[1] else "", place)
        seat, _, words = text.rpartition(":")
        word, _, thing = words.strip().partition(" ")
        verb = resolve(word, VERBS, Phrase("action"))
        kind = next((slot.kind for slot in VERBS[verb].slots if slot.field in ("thing", "train")), "")
        names = Parser(site, self._services.values()).names.get(kind, ())
        return Occasion(
            seat=resolve(seat.replace(" ", ""), site.seats, Phrase("seat")) if seat else "",
            verb=verb,
            thing=resolve(spelt_km(thing, names), names, Phrase("target")) if thing else "",
        )

    def notices(self, sheet: ScenarioConfig) -> tuple[Notice, ...]:
        notices = [
            Notice(on_or_after(change.at, self._start_ms) + change.day * DAY, "change", change.train)
            for change in sheet.changes
        ]
        for index, notice in enumerate(notices):
            service = self._services.get(notice.train)
            if service and notice.time_ms > service.arrive_ms - NOTICE_MS:
                self._problems.add(
                    ("changes", index), Phrase("An extra train is made known at least 15 minutes ahead.")
                )
        if hours := sheet.unstaffed:
            if self._site.frames and (self._site.crossings or self._site.line_blocks):
                self._problems.add(
                    ("unstaffed",), Phrase("A junction with barriers or a line block is never left unstaffed.")
                )
            elif not (self._site.frames and self._site.apparatus.keys):
                self._problems.add(
                    ("unstaffed",), Phrase("Only a junction whose points can be locked is left unstaffed.")
                )
            from_ms = on_or_after(hours.from_, self._start_ms)
            notices += [Notice(from_ms, "sign-off"), Notice(on_or_after(hours.until, from_ms), "sign-on")]
        if sheet.escorts and not (self._site.hub and self._site.hub.footway_km):
            cause = Phrase("A place of kind “{kind}” has no “{key}”.", kind=self._site.kind, key="escorts")
            self._problems.add(("escorts",), cause)
        notices += [Notice(on_or_after(time_ms, self._start_ms), "escort") for time_ms in sheet.escorts]
        if sheet.handover is not None:
            notices.append(Notice(on_or_after(sheet.handover, self._start_ms), "handover"))
        return tuple(notices)

    def mistakes(self, sheet: ScenarioConfig) -> tuple[Mistake, ...]:
        found = []
        for index, mistake in enumerate(sheet.mistakes):
            try:
                found.append(self._mistake(mistake))
            except InputError as error:
                self._problems.add(("mistakes", index), error.phrase)
        return tuple(found)

    def _mistake(self, mistake: MistakeConfig) -> Mistake:
        """Whose mistake it is follows from its kind and its train."""
        service = self._train(mistake.train)
        if self._site.has("block-post"):
            if not self._site.frames or mistake.kind != "wrong-track" or service.origin != self._site.commanded_from:
                raise InputError(
                    Phrase("The only mistake at a junction is “wrong-track”, for a train that has two ways to go.")
                )
            return Mistake("wrong-command", self._site.commanded_from, service.number)
        if not (line := self._site.lines.get(service.origin or service.destination)):
            raise InputError(Phrase("No neighbour offers train {train}.", train=service.number))
        box = line.box
        if mistake.kind in ("wrong-track", "wrong-read-back") and box == self._site.dispatcher:
            raise InputError(
                Phrase("No box gets an order for train {train}, so none can go wrong.", train=service.number)
            )
        if mistake.kind == "wrong-track":
            return Mistake(mistake.kind, self._site.track_keeper, service.number)
        if mistake.kind == "wrong-read-back":
            return Mistake(mistake.kind, box, service.number)
        if self._site.speaker_for(service.origin) not in self._site.lines or service.kind == "pmd":
            raise InputError(Phrase("No neighbour offers train {train}.", train=service.number))
        return Mistake(mistake.kind, service.origin, service.number)

"""The briefing: the task, the seat, the mode and the timetable."""

from collections.abc import Iterable, Iterator
from typing import ClassVar

from fsm.core.clock import hhmm
from fsm.core.phrase import Phrase, Value, series
from fsm.timetable import Service
from scenarios.scenario import Scenario
from scenarios.schema import EVERY_SEAT, MODES
from tui.box.siding import job_sheet
from tui.box.yard import job_in_words
from tui.keys import Key
from tui.knowledge import extra_trains
from tui.play_session import PlaySession, fresh_seed
from tui.screens.base import GLOSSARY, HELP, LANGUAGE
from tui.screens.box import BoxScreen
from tui.screens.pages import BACK, SCROLL, Page
from tui.words.reader import Reader
from tui.words.report import Paragraph, heading
from tui.words.steps import MODE_NAMES, booked_ends, booked_times

_MODES = {
    "lesson": Phrase("Each step is shown and explained, and the clock waits for you."),
    "practice": Phrase("Hints come when you ask, and mistakes are pointed out as they happen."),
    "exam": Phrase("No hints, and no word of your mistakes until the debrief."),
}


def seat_name(scenario: Scenario, seat: str) -> Value:
    return Phrase("all seats") if seat == EVERY_SEAT else scenario.name_of(seat)


def _briefing(
    scenario: Scenario, timetable: Iterable[Service], seat: str, mode: str, say: Reader
) -> Iterator[Paragraph]:
    sheet = scenario.place_of(seat).station.sheet
    yield Paragraph(scenario.briefing if any(scenario.briefing) else sheet.about)
    yield from heading(Phrase("Your seat: {seat}", seat=seat_name(scenario, seat)))
    about = Phrase("You do everyone's work. Press s to change seat.") if seat == EVERY_SEAT else sheet.seats[seat].about
    yield Paragraph(about, indent=2)
    yield Paragraph(Phrase("Mode: {mode}", mode=MODE_NAMES[mode]), "heading")
    yield Paragraph(_MODES[mode], indent=2)
    yield from heading(Phrase("Timetable, from {time}", time=hhmm(scenario.start_ms)))
    depot = hub.depot if (hub := scenario.place_of(seat).station.site.hub) else ""
    services = [(service, booked_ends(service, sheet.name, depot)) for service in timetable]
    width = max([20, *(len(ends) for _, ends in services if hub)])
    digits = max([6, *(len(f"{service.category} {service.number}") for service, _ in services if service.category)])
    for service, ends in services:
        label = f"{service.track}/{service.via}" if service.via else service.track
        track = Phrase("track {track}", track=label) if service.track else ""
        name = f"{service.category} {service.number}".strip()
        row = f"{name:>{digits}}  {ends:{width}} {say(booked_times(service)):12} {service.length_m:4} m"
        yield Paragraph(series((row, track), "  "))
        if service.becomes:
            yield Paragraph(Phrase("its set leaves as {train}", train=service.becomes), "dim", 8)
        elif service.stabled_on:
            yield Paragraph(Phrase("its set is stabled on track {track}", track=service.stabled_on), "dim", 8)
        elif service.siding:
            yield Paragraph(job_in_words(service), "dim", 8)
        elif service.serves:
            yield from (Paragraph(line, "dim", 8) for line in job_sheet(service))
        elif service.returns_as:
            trip = Phrase("PMD to km {km}, and back as {train}", km=f"{service.turn_km:.3f}", train=service.returns_as)
            yield Paragraph(trip, "dim", 8)


class BriefingPage(Page):
    KEYS: ClassVar[tuple[Key, ...]] = (
        Key("enter", "⏎", "begin", Phrase("begin"), Phrase("Take the seat and begin")),
        Key("s", "s", "seat", Phrase("seat"), Phrase("Choose another seat")),
        Key("m", "m", "mode", Phrase("mode"), Phrase("Choose lesson, practice or exam")),
        SCROLL,
        BACK._replace(names="escape q"),
        GLOSSARY,
        LANGUAGE,
        HELP,
    )

    def __init__(self, say: Reader, scenario: Scenario, seat: str = "", mode: str = "") -> None:
        super().__init__(say, series((scenario.place_name, scenario.title), " · "))
        self._scenario = scenario
        self._seat = seat or scenario.seat
        self._mode = mode or scenario.mode

    def paragraphs(self, width: int) -> Iterator[Paragraph]:
        place = self._scenario.place_of(self._seat)
        extra = extra_trains(place.notices)
        timetable = [service for service in place.timetable if service.number not in extra]
        return _briefing(self._scenario, timetable, self._seat, self._mode, self.say)

    def do_seat(self, _: str) -> None:
        seats = [*self._scenario.seats, EVERY_SEAT]
        self._seat = seats[(seats.index(self._seat) + 1) % len(seats)]

    def do_mode(self, _: str) -> None:
        self._mode = MODES[(MODES.index(self._mode) + 1) % len(MODES)]

    def do_begin(self, _: str) -> None:
        stack = self.stack
        seed = fresh_seed() if stack.seed is None else stack.seed
        stack.replace(BoxScreen(self.say, PlaySession.begin(self._scenario, self._seat, self._mode, seed, stack.shelf)))


class RecapPage(Page):
    """The briefing again, during the run."""

    KEYS = (SCROLL, LANGUAGE, BACK._replace(names="escape q enter i"))

    def __init__(self, say: Reader, sitting: PlaySession) -> None:
        scenario = sitting.run.scenario
        super().__init__(say, series((scenario.place_name, scenario.title), " · "))
        self._sitting = sitting

    def paragraphs(self, width: int) -> Iterator[Paragraph]:
        sitting = self._sitting
        return _briefing(
            sitting.run.scenario, sitting.knowledge.timetable(sitting.seat), sitting.seat, sitting.mode, self.say
        )

"""A graded journal, and what every form of report says about it."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from fsm.core.clock import hhmmss
from fsm.core.phrase import Phrase, Value, series
from fsm.events import Added
from scenarios.graph import Graph, graph_of
from scenarios.journal.journal import Journal
from scenarios.result import Result
from tui.reports.lines import by_line
from tui.reports.plot import plot
from tui.words.reader import Reader
from tui.words.report import Paragraph, report
from tui.words.steps import MODE_NAMES

TEXT_WIDTH = 79


class Debrief(NamedTuple):
    journal: Journal
    result: Result

    @classmethod
    def of(cls, journal: Journal) -> "Debrief":
        return cls(journal, journal.grade())

    @property
    def title(self) -> Value:
        return series((self.journal.scenario.place_name, self.journal.scenario.title), ": ")

    @property
    def seats(self) -> Value:
        scenario, seats = self.journal.scenario, self.journal.header.seats
        if not seats or (len(seats) > 1 and set(seats) >= set(scenario.seats)):
            return Phrase("all seats")
        return series(map(scenario.name_of, seats))

    @property
    def particulars(self) -> Value:
        header = self.journal.header
        mode = MODE_NAMES[header.mode] if header.seats else Phrase("without a screen")
        return series((header.day_and_time, self.seats, mode, Phrase("seed {seed}", seed=header.seed)), " · ")

    def caveats(self) -> Iterator[Phrase]:
        journal = self.journal
        if journal.header.taken_over_ms is not None:
            yield Phrase("Taken over from a replay at {time}.", time=hhmmss(journal.header.taken_over_ms))
        if journal.header.shared and journal.header.seats:
            yield Phrase("A shared run. The seat was held for {percent} % of it.", percent=journal.held_percent)
        if not journal.ended:
            yield Phrase("This run has not ended. It is graded up to {time}.", time=hhmmss(journal.until_ms))
        elif (journal.ended.score, journal.ended.passed) != (self.result.score, self.result.passed):
            yield Phrase(
                "This run scored {score} when it ended. The rules have changed since, or the journal has.",
                score=journal.ended.score,
            )

    def graph(self) -> Graph:
        return graph_of(self.journal.scenario, self.journal.events, self.journal.until_ms)

    def graphs(self) -> list[Graph]:
        """One, or at a hub one for each line."""
        scenario = self.journal.scenario
        if not scenario.station.site.hub:
            return [self.graph()]
        added = (event.service for event in self.journal.events if isinstance(event, Added))
        services = {service.number: service for service in (*scenario.timetable, *added)}
        return by_line(self.graph(), scenario.station.site, services)

    def paragraphs(self) -> Iterator[Paragraph]:
        """All but the graph."""
        yield from (Paragraph(caveat, "warning") for caveat in self.caveats())
        yield from report(self.result, self.journal.scenario)

    def as_text(self, say: Reader) -> Iterator[Paragraph]:
        yield from self.paragraphs()
        yield from plot(self.graphs(), TEXT_WIDTH, say)

    def about(self, say: Reader) -> dict[str, Any]:
        """Which run this is, for programs."""
        journal, header = self.journal, self.journal.header
        return {
            "file": journal.file,
            "date": header.date,
            "scenario": header.scenario_id,
            "title": journal.scenario.title.render(say.language),
            "seats": [*header.seats],
            "mode": header.mode,
            "ended": journal.ended is not None,
            "taken_over": None if header.taken_over_ms is None else hhmmss(header.taken_over_ms),
        }

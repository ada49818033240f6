"""A graded journal, and what every form of report says about it."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from fsm.core.clock import hhmmss
from fsm.core.phrase import Phrase, Value, series
from fsm.events import Added
from scenarios.grading.findings import Finding
from scenarios.graph import Graph, graph_of
from scenarios.journal.journal import Journal
from scenarios.result import Result
from tui.reports.lines import by_line
from tui.reports.plot import plot
from tui.words.reader import Reader
from tui.words.report import Paragraph, report, verdict
from tui.words.steps import MODE_NAMES

TEXT_WIDTH = 79


def _key(finding: Finding) -> tuple[int, str, str, int]:
    return finding.time_ms, finding.seat, finding.rule, finding.points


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
        elif self.is_regraded:
            yield self.recorded
            yield Phrase("The rules have changed since, or the journal has.")
            for finding in (
                f for f in journal.recorded_findings or () if _key(f) not in map(_key, self.result.findings)
            ):
                given = series((hhmmss(finding.time_ms), journal.scenario.name_of(finding.seat), finding.what), " · ")
                yield Phrase("Given then, and not today: {finding}", finding=given)

    @property
    def is_regraded(self) -> bool:
        """Whether today's grade or findings differ from those that were given."""
        ended, given, today = self.journal.ended, self.journal.recorded_findings, self.result
        same_findings = given is None or sorted(map(_key, given)) == sorted(map(_key, today.findings))
        return ended is not None and not (same_findings and (ended.score, ended.passed) == (today.score, today.passed))

    @property
    def recorded(self) -> Phrase:
        """The grade that was given, beside today's."""
        ended = self.journal.ended
        assert ended
        return Phrase(
            "Recorded: {recorded}. Under today's rules: {today}.", recorded=verdict(ended), today=verdict(self.result)
        )

    def beside_the_grade(self) -> list[Phrase]:
        """For a report of a stored run: its recorded grade, unless the caveats give it."""
        return [self.recorded] if self.journal.ended and not self.is_regraded else []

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
        journal, header, given = self.journal, self.journal.header, self.journal.recorded_findings
        return {
            "file": journal.file,
            "date": header.date,
            "scenario": header.scenario_id,
            "title": journal.scenario.title.render(say.language),
            "seats": [*header.seats],
            "mode": header.mode,
            "ended": journal.ended is not None,
            "taken_over": None if header.taken_over_ms is None else hhmmss(header.taken_over_ms),
            "recorded_score": journal.ended and journal.ended.score,
            "recorded_passed": journal.ended and journal.ended.passed,
            "recorded_findings": None if given is None else [finding.as_json(say.language) for finding in given],
            "warnings": [say(journal.warning)] if journal.warning else [],
        }

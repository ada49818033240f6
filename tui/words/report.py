"""A result as paragraphs, for the debrief screen and for plain output alike."""

from collections.abc import Iterator
from typing import NamedTuple

from fsm.core import settings
from fsm.core.clock import hhmmss
from fsm.core.phrase import Phrase, Value, series
from scenarios.grading.findings import Finding
from scenarios.grading.rules import CATEGORIES
from scenarios.journal.entries import Ended
from scenarios.result import Refusal, Result, TrainResult
from scenarios.scenario import Scenario
from tui.words.steps import SEVERITY_NAMES

BY_CATEGORY = Phrase("Score by category")


class Paragraph(NamedTuple):
    text: Value = ""
    ink: str = "text"
    indent: int = 0


def heading(text: Value) -> list[Paragraph]:
    return [Paragraph(), Paragraph(text, "heading")]


def verdict(result: Result | Ended) -> Phrase:
    if result.passed:
        return Phrase("PASSED with {score} of 100", score=result.score)
    return Phrase("FAILED with {score} of 100", score=result.score)


def punctuality(result: Result) -> Paragraph:
    """The score charges only the delay that a seat caused, so this stands beside it."""
    trains, punctual, worst, delay_s = result.punctuality
    limit = settings.PUNCTUAL_S // 60
    said = [
        Phrase("Within {limit} min of time: {count} of {trains} trains.", limit=limit, count=punctual, trains=trains)
    ]
    if delay_s > settings.PUNCTUAL_S:
        said.append(Phrase("The worst was {train}, at {minutes} min late.", train=worst, minutes=delay_s // 60))
    return Paragraph(series(said, " "), "text" if punctual == trains else "warning")


def finding_in_brief(finding: Finding) -> Value:
    return series((finding.what, finding.lawful_way, series(("(", finding.source, ")"), "")), " ")


def lost(points: int) -> str:
    return f"−{points}" if points else "0"


def cost(finding: Finding) -> Value:
    return series((SEVERITY_NAMES[finding.severity], lost(finding.points)), " ")


def refusal_in_words(refusal: Refusal) -> Value:
    time_ms, line, action, reason = refusal
    where = Phrase("{time}, line {line}, “{action}”:", time=hhmmss(time_ms), line=line, action=str(action))
    return series((where, reason), " ")


def report(result: Result, scenario: Scenario) -> Iterator[Paragraph]:
    yield Paragraph(verdict(result), "good" if result.passed else "bad")
    if result.failure:
        yield Paragraph(result.failure)
    yield punctuality(result)
    for accident in result.accidents:
        yield Paragraph(series((hhmmss(accident.time_ms), accident.message), "  "), "bad")
    yield from heading(BY_CATEGORY)
    for category, findings, points in result.categories:
        lead = f"✗ {lost(points):>4}  " if findings else f"{'✓':8}"
        yield Paragraph(series((lead, CATEGORIES[category]), ""), "warning" if findings else "text", 2)
    yield from heading(Phrase("Findings"))
    if not result.findings:
        yield Paragraph(Phrase("None: no rule was broken."), indent=2)
    for finding in result.findings:
        where = series((hhmmss(finding.time_ms), scenario.name_of(finding.seat), cost(finding), finding.source), " · ")
        yield Paragraph(where, "bad" if finding.severity == "danger" else "warning", 2)
        yield Paragraph(finding.what, indent=4)
        yield Paragraph(series(("→", finding.lawful_way), " "), "hint", 4)
    yield from heading(Phrase("Trains"))
    for train in result.trains:
        yield Paragraph(fate(train), "text" if train.finished else "warning", 2)
    if result.refusals:
        yield from heading(Phrase("Refused lines of the script"))
    for refusal in result.refusals:
        yield Paragraph(refusal_in_words(refusal), indent=2)


def fate(train: TrainResult) -> Value:
    parts: list[Value] = [train.number]
    if train.track:
        parts.append(Phrase("track {track}", track=train.track))
    if not train.finished:
        parts.append(Phrase("unfinished"))
    elif train.delay_s >= 60:
        parts.append(Phrase("{minutes} min late", minutes=train.delay_s // 60))
    else:
        parts.append(Phrase("on time"))
    return series(parts)

"""`stavedlo console`: one action a line in, one answer a line out."""

import re
import sys
from argparse import Namespace
from collections.abc import Iterator
from io import BufferedReader, TextIOWrapper
from pathlib import Path
from typing import Any, cast

from fsm.actions import VERBS
from fsm.core.clock import hhmmss
from fsm.core.guards import Is
from fsm.core.names import resolve
from fsm.core.phrase import InputError, Phrase, Value, series
from fsm.events import Said
from scenarios.journal.recorder import header_for
from scenarios.journal.store import JournalStore
from scenarios.run import Run
from scenarios.scenario import Scenario
from scenarios.schema import EVERY_SEAT
from scenarios.script import Cue, ScriptReader
from stations.building.conditions import ConditionReader
from stations.files.problems import Problems
from stations.files.text import decode
from tui.box.log import message
from tui.commands.opening import seat_named, station_or_scenario
from tui.commands.output import print_json
from tui.narration import TOLD
from tui.play_session import PlaySession
from tui.words.reader import Reader
from tui.words.report import finding_in_brief, verdict

_QUESTION = re.compile(r"\s*([^:#]{1,80}):\s*(hint|status|next|books|log)\s*(?:#.*)?", re.IGNORECASE)
_SUPPOSITION = re.compile(r"\s*suppose\b([^#]*).*", re.IGNORECASE)


def main(options: Namespace, say: Reader) -> int:
    shelf = JournalStore()
    console = Console(_sitting_for(options, shelf), say, shelf)
    try:
        for number, line in enumerate(_lines(), 1):
            answer = console.answer(line, number)
            for warning in console.new_warnings():
                print(say(warning), file=sys.stderr)
            if answer and options.json:
                print_json(answer)
            elif answer:
                print(_in_words(answer, say), flush=True)
    finally:
        console.close()
    for warning in console.new_warnings():
        print(say(warning), file=sys.stderr)
    return 0


def _sitting_for(options: Namespace, shelf: JournalStore) -> PlaySession:
    if options.resume is not None:
        if options.seat:
            raise InputError(Phrase("A resumed run keeps its seats. Name another on a line to take that one too."))
        return PlaySession.resume(Path(options.resume) if options.resume else shelf.latest_unfinished(), shelf)
    if options.place is None:
        raise InputError(Phrase("Name a station or a scenario, or give --resume."))
    scenario = station_or_scenario(options.place)
    seat = seat_named(options.seat, scenario) if options.seat else ""
    seats = scenario.seats if seat == EVERY_SEAT or not _has_trains(scenario) else [seat] if seat else []
    return PlaySession(Run(scenario, seats=seats), seats, "practice")


def _has_trains(scenario: Scenario) -> bool:
    return any(place.timetable for place in scenario.places)


def _lines() -> Iterator[str]:
    """Each line as soon as it comes, in whatever encoding it was saved."""
    if sys.stdin is None:
        return
    stream = cast(BufferedReader, sys.stdin.buffer)
    if stream.peek(2)[:2] in (b"\xff\xfe", b"\xfe\xff"):
        yield from (line.rstrip("\n") for line in TextIOWrapper(stream, "utf-16", "replace"))
    else:
        for data in stream:
            yield from decode(data).rstrip("\r\n").split("\r")


def _in_words(answer: dict[str, Any], say: Reader) -> str:
    lead = say(Phrase("Done.")) if answer["ok"] else say(Phrase("Refused: {reason}", reason=answer["reason"]))
    parts = [answer.get("says") or lead, *answer.get("heard", ()), *answer.get("findings", ())]
    return f"{answer['time']} {' | '.join(filter(None, [*parts, answer.get('verdict')]))}"


class Console:
    """With a scenario, a seat becomes the user's when it is first named. Colleagues work the others."""

    def __init__(self, sitting: PlaySession, say: Reader, shelf: JournalStore | None = None) -> None:
        scenario = sitting.scenario
        self._sitting, self._say, self._shelf = sitting, say, shelf
        self._has_trains = _has_trains(scenario)
        self._first_seats = tuple(sitting.seats)
        self._reader = ScriptReader(scenario, neighbours=not self._has_trains)
        self._reader.go_on_from(sitting.now_ms)
        if not self._has_trains:
            sitting.run.held.update(move.seat for move in scenario.station.site.apparatus.moves if move.seat)
        self._told = len(sitting.heard)
        self._warned: list[Phrase] = []
        self._ended = False

    def new_warnings(self) -> list[Phrase]:
        """What is wrong with the journal, each thing once."""
        sitting = self._sitting
        fresh = [each for each in (*sitting.warnings, sitting.unsaved) if each and each not in self._warned]
        self._warned += fresh
        return fresh

    def close(self) -> None:
        """Keep the run for later, unless it has ended."""
        self._sitting.leave()
        if self._shelf:
            self._shelf.backlog.retry()

    def answer(self, line: str, number: int) -> dict[str, Any] | None:
        """Nothing for an empty line or a comment."""
        sitting, say = self._sitting, self._say
        answer: dict[str, Any] = {"ok": True}
        try:
            if question := _QUESTION.fullmatch(line):
                self._take(resolve(question[1], sitting.run.scenario.seats, Phrase("seat")))
                answer["says"] = say(self._reply(question[2].lower()))
            elif supposition := _SUPPOSITION.fullmatch(line):
                self._suppose(supposition[1])
            elif cue := self._reader.cue(line, number):
                if reason := self._act(cue):
                    answer = {"ok": False, "reason": say.sentence(reason)}
                elif seen := say(sitting.observation()):
                    answer["says"] = seen
            else:
                return None
        except InputError as error:
            answer = {"ok": False, "reason": say(error.phrase)}
        return answer | self._news()

    def _act(self, cue: Cue) -> Value | None:
        run, action = self._sitting.run, cue.action
        if ours := action.seat in run.scenario.seats:
            self._take(action.seat)
        run.advance(cue.time_ms or 0)
        if ours:
            return self._sitting.act(action, to_the_end=True)
        if VERBS[action.verb].group != "equipment":
            return Phrase("For a neighbour, you can only work the equipment.")
        run.advance(run.free_ms(action.seat))
        outcome = run.railway.perform(action)
        run.advance(outcome.until_ms)
        return outcome.reason

    def _suppose(self, text: str) -> None:
        if self._has_trains:
            raise InputError(Phrase("“suppose” is for a station with no trains."))
        run = self._sitting.run
        term = ConditionReader(run.railway.site.apparatus.devices, Problems(""), anything=True).term(text)
        if not isinstance(term, Is) or not (
            term.holds(run.railway.states) or run.railway.suppose(term.device, term.state)
        ):
            raise InputError(Phrase("Only what a train or a fault would do, or half of a slow move, can be supposed."))

    def _take(self, seat: str) -> None:
        """The journal begins with the first seat, because until then nothing has happened."""
        sitting = self._sitting
        sitting.seat = seat
        if seat not in sitting.seats and not self._ended:
            if sitting.mode == "exam":
                sitting.seat = sitting.seats[0]
                raise InputError(Phrase("You hold only this seat. Colleagues work the others."))
            sitting.take_seat(seat)
        if self._has_trains and sitting.recorder is None:
            header = header_for(sitting.run, sitting.seats, sitting.mode)._replace(drawn_for=self._first_seats)
            sitting.record(header, self._shelf)

    def _news(self) -> dict[str, Any]:
        sitting, say = self._sitting, self._say
        fresh, self._told = sitting.heard[self._told :], len(sitting.heard)
        news: dict[str, Any] = {
            "time": hhmmss(sitting.run.now_ms),
            "heard": [
                " ".join(say(paragraph.text) for paragraph in message(said, sitting, "", say))
                for said in fresh
                if any(
                    seat in said.hearers and not (isinstance(said, Said) and seat == said.action.seat)
                    for seat in sitting.seats
                )
            ],
        }
        if self._has_trains:  # bare equipment has no duties to be graded on
            news["findings"] = [say(finding_in_brief(finding)) for finding in sitting.new_findings()]
        if sitting.run.over:
            if sitting.recorder and not self._ended:
                self._ended = True
                sitting.end()
            result = sitting.result()
            news |= {"verdict": say(verdict(result)), "result": result.as_json(say.language)}
        return {key: value for key, value in news.items() if value}

    def _reply(self, question: str) -> Value:
        sitting = self._sitting
        if question in TOLD:
            return series(TOLD[question](sitting, self._say), "; ")
        if sitting.mode == "exam":
            raise InputError(Phrase("An exam gives no hints."))
        if question == "next" and not sitting.advice():
            sitting.begin_wait()
            sitting.go_on_waiting()
        if advice := sitting.take_hint():
            return series((str(advice.action), advice.why), "  # ")
        return sitting.run.waiting_for(sitting.seat) or Phrase("Nothing needs you just now.")

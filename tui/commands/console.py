"""`stavedlo console`: one action a line in, one answer a line out."""

import re
import sys
from argparse import Namespace
from collections.abc import Iterator
from io import BufferedReader, TextIOWrapper
from typing import Any, cast

from fsm.actions import VERBS
from fsm.core.clock import hhmmss
from fsm.core.guards import Is
from fsm.core.machine import kind_of
from fsm.core.names import resolve
from fsm.core.phrase import InputError, Phrase, Value, series
from fsm.equipment.refusals import STATE_WORDS, device_name
from fsm.equipment.tables import with_seat
from fsm.events import Said
from fsm.railway import Railway
from scenarios.run import Run
from scenarios.scenario import Scenario
from scenarios.script import Cue, ScriptReader
from scenarios.sheet import EVERY_SEAT
from stations.building.conditions import ConditionReader
from stations.files.problems import Problems
from stations.files.text import decode
from tui.box.log import message
from tui.box.reminders import reminders
from tui.commands.opening import seat_named, station_or_scenario
from tui.commands.output import print_json
from tui.sitting import Sitting
from tui.words.reader import Reader
from tui.words.report import finding_in_brief, verdict
from tui.words.sights import is_wagons
from tui.words.steps import TRAIN_STATES

_QUESTION = re.compile(r"\s*([^:#]{1,80}):\s*(hint|status|next)\s*(?:#.*)?", re.IGNORECASE)
_SUPPOSITION = re.compile(r"\s*suppose\b([^#]*).*", re.IGNORECASE)


def main(options: Namespace, say: Reader) -> int:
    scenario = station_or_scenario(options.place)
    console = Console(scenario, seat_named(options.seat, scenario) if options.seat else "", say)
    for number, line in enumerate(_lines(), 1):
        if (answer := console.answer(line, number)) is None:
            continue
        if options.json:
            print_json(answer)
        else:
            print(_in_words(answer, say), flush=True)
    return 0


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

    def __init__(self, scenario: Scenario, seat: str, say: Reader) -> None:
        self._has_trains = any(place.timetable for place in scenario.places)
        seats = scenario.seats if seat == EVERY_SEAT or not self._has_trains else [seat] if seat else []
        self._sitting = Sitting(Run(scenario, seats=seats), seats, "practice")
        self._reader = ScriptReader(scenario, neighbours=not self._has_trains)
        if not self._has_trains:
            self._sitting.run.held.update(move.seat for move in scenario.station.site.apparatus.moves if move.seat)
        self._say = say
        self._told = 0

    @property
    def railway(self) -> Railway:
        return self._sitting.railway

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
        sitting = self._sitting
        sitting.seat = seat
        if seat not in sitting.seats:
            sitting.seats.append(seat)
            sitting.run.held.add(seat)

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
            result = sitting.result()
            news |= {"verdict": say(verdict(result)), "result": result.as_json(say.language)}
        return {key: value for key, value in news.items() if value}

    def _reply(self, question: str) -> Value:
        sitting = self._sitting
        if question == "status":
            return series(self._status(), "; ")
        if question == "next" and not sitting.advice():
            sitting.begin_wait()
            sitting.go_on_waiting()
        if advice := sitting.advice():
            return series((str(advice.action), advice.why), "  # ")
        return sitting.run.waiting_for(sitting.seat) or Phrase("Nothing needs you just now.")

    def _status(self) -> Iterator[Value]:
        railway, seat = self._sitting.railway, self._sitting.seat
        apparatus = railway.site.apparatus
        for name, moves in apparatus.moves_of.items():
            state = railway.states[name]
            shown = bool(railway.site.siding) and kind_of(name) in ("signal", "crossing")
            if kind_of(name) == "key":
                astray = state != apparatus.devices[name].rest and apparatus.keeper(name) == seat
                if astray or state == with_seat(seat):
                    yield series((device_name(name), railway.explainer.place(state)), " ")
            elif kind_of(name) != "lock" and (shown or any(move.seat == seat for _, move in moves)):
                yield series((device_name(name), STATE_WORDS[state]), " ")
        for seen in railway.sightings(seat):
            tracks = [Phrase("track {track}", track=track) for track in seen.tracks() if track]
            wagons = is_wagons(railway.services[seen.number])
            yield series(
                (Phrase("wagons"), *tracks) if wagons else (seen.number, TRAIN_STATES[seen.state], *tracks), " "
            )
        yield from (text for text, _ in reminders(self._sitting.knowledge, seat))

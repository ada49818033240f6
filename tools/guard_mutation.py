"""Remove each guard term of a station in turn, prove what is left, and play every counter-example."""

import sys
from collections.abc import Iterator
from dataclasses import replace
from multiprocessing import Pool
from typing import NamedTuple

from fsm.core.guards import ALWAYS, AllOf, AnyOf, Guard, all_of, devices_in, negated
from fsm.equipment.apparatus import Apparatus, Move, settled
from fsm.events import Changed, Event
from fsm.proof.prover import Prover, Verdict
from fsm.proof.script import script_of
from scenarios.run import Run
from scenarios.scenario import Scenario
from scenarios.schema import EVERY_SEAT
from stations.station import Station, load_station
from tui.commands.console import Console
from tui.play_session import PlaySession
from tui.words.reader import Reader

STATIONS = ("tochovice", "predni-porici", "tocnik")
PLAYS, BLOCKS, INTACT = "Gives a script that plays", "Safe, with a route unworkable", "Proved all the same"
STUCK = "Undecided, or does not play"


class Removal(NamedTuple):
    move: Move
    term: Guard
    required: bool  # or else one of several alternatives


def _terms(guard: Guard, required: bool = True) -> Iterator[tuple[Guard, bool]]:
    if not isinstance(guard, AllOf):
        yield guard, required
    for term in guard.terms if isinstance(guard, AllOf | AnyOf) else ():
        yield from _terms(term, isinstance(guard, AllOf))


def removals(station: Station) -> list[Removal]:
    """What acts by itself reads a term both ways, to clear and to drop. That is one wire, and is cut once."""
    apparatus, found = station.site.apparatus, dict[object, Removal]()
    for move in apparatus.moves:
        device = move.steps[0].device
        for term, required in _terms(move.guard):
            if set(devices_in(term)) - {device} and all(name in apparatus.devices for name in devices_in(move.guard)):
                key = (move, term) if move.seat else (device, frozenset((term, negated(term))))
                found.setdefault(key, Removal(move, term, required))
    return list(found.values())


def _without(guard: Guard, term: Guard, value: bool, both_ways: bool) -> Guard:
    if guard == term or (both_ways and guard == negated(term)):
        return ALWAYS if value == (guard == term) else negated(ALWAYS)
    if not isinstance(guard, AllOf | AnyOf):
        return guard
    terms = tuple(_without(each, term, value, both_ways) for each in guard.terms)
    return all_of(*terms) if isinstance(guard, AllOf) else AnyOf(terms)


def mutated(station: Station, removal: Removal) -> Station:
    def changed(move: Move) -> Move:
        wired = not (move.seat or removal.move.seat) and move.steps[0].device == removal.move.steps[0].device
        if move is not removal.move and not wired:
            return move
        return move._replace(guard=_without(move.guard, removal.term, removal.required, wired))

    old = station.site.apparatus
    apparatus = settled(Apparatus(old.devices, old.keys, old.locks, map(changed, old.moves)))
    return station._replace(site=replace(station.site, apparatus=apparatus))


def plays(station: Station, verdict: Verdict) -> bool:
    """Whether the console takes every line, and the real machines break the property."""
    scenario = Scenario(station.id, station, seat=EVERY_SEAT)
    run = Run(scenario, seats=scenario.seats)
    console = Console(PlaySession(run, scenario.seats, "practice"), Reader("en"))
    broken, states = verdict.property.broken, run.railway.states
    moments: list[bool] = []

    def look(event: Event) -> None:
        if isinstance(event, Changed) and event.state.startswith("going_"):  # it may show only on the move
            moments.append(broken.holds(states))

    run.railway.listen(look)
    answers = [console.answer(line, 2) for line in script_of(verdict.steps, station.site)]
    return all(answer and answer["ok"] for answer in answers) and (any(moments) or broken.holds(states))


def outcome(name: str, index: int) -> str:
    station = load_station(name)
    mutant = mutated(station, removals(station)[index])
    proof = Prover(mutant.site).prove()
    if any(status == "undecided" for _, status, *_ in (*proof.verdicts, *proof.trials)):
        return STUCK
    if failed := [verdict for verdict in proof.verdicts if verdict.status == "failed"]:
        return PLAYS if all(plays(mutant, verdict) for verdict in failed) else STUCK
    return INTACT if all(trial.status == "proved" for trial in proof.trials) else BLOCKS


def main() -> int:
    stuck, columns = list[str](), (PLAYS, INTACT, BLOCKS)
    print("| Station | Terms |", " | ".join(columns), "|\n" + "|---" * (len(columns) + 2) + "|")
    with Pool() as pool:
        for name in sys.argv[1:] or STATIONS:
            each = removals(station := load_station(name))
            outcomes = pool.starmap(outcome, [(name, index) for index in range(len(each))], 1)
            print(f"| {station.name} | {len(each)} |", " | ".join(str(outcomes.count(c)) for c in columns), "|")
            stuck += [
                f"{STUCK}: {name}, {' '.join(removal.move[:4])} without {removal.term}"
                for removal, result in zip(each, outcomes, strict=True)
                if result == STUCK
            ]
    print(*stuck, sep="\n", end="")
    return bool(stuck)


if __name__ == "__main__":
    sys.exit(main())

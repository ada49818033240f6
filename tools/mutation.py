"""Drop each action in turn from the exercises' model runs, and see that the grade notices.

The run is forked just before each action, so a mutant costs only the time until its first finding.
"""

import os
import sys
from collections import Counter
from collections.abc import Iterator
from multiprocessing import Pool
from typing import NamedTuple

from fsm.core.clock import MINUTE
from fsm.events import Event
from scenarios import Run, bundled_exercises, load_scenario
from scenarios.joined.stream import events_at
from scenarios.script import Cue, read_script
from tools.harmless import KINDS, Step, harmless_kind


def short_exercises() -> list[str]:
    """All but a whole day at a large station, which is too long to run once for each of its actions."""
    return [name for name in bundled_exercises() if len(load_scenario(name).timetable) < 100]


def _loses_points(run: Run) -> bool:
    while not run.over and not run.grader.findings:
        run.advance(run.now_ms + MINUTE)
    return bool(run.grader.findings) or run.result().score < 100


class Mutant(NamedTuple):
    exercise: str
    cue: Cue
    caught: bool
    harmless: str  # its kind, if it was not caught and has one


def _is_caught(run: Run, position: int, cue: Cue) -> bool:
    if not (child := os.fork()):
        try:
            run._cues[cue.action.seat].remove((position, cue))
            os._exit(int(_loses_points(run)))
        finally:
            os._exit(2)
    status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    if status not in (0, 1):
        raise RuntimeError(f"The run crashed without line {cue.line}, {cue.action}")
    return bool(status)


def mutants(exercise: str, every: int = 1) -> Iterator[Mutant]:
    scenario, events = load_scenario(exercise), list[Event]()
    model = Run(scenario)
    model.listen(events.append)
    model.finish()
    seen = {place.station.id: events_at(place, scenario, events) for place in scenario.places}
    cues = read_script(model.script(), scenario)
    run = Run(scenario, script=cues)
    for position, cue in list(enumerate(cues))[::every]:
        time_ms = cue.time_ms or 0
        run.advance(time_ms - 1)
        caught, advice = _is_caught(run, position, cue), run.hint(cue.action.seat)
        place = scenario.place_of(cue.action.seat)
        step = Step(cue.action, time_ms, advice.rule if advice else "", seen[place.station.id], place)
        yield Mutant(exercise, cue, caught, "" if caught else harmless_kind(step))


def _all_of(exercise: str) -> list[Mutant]:
    return list(mutants(exercise))


def main() -> int:
    with Pool() as pool:
        results = [m for some in pool.imap_unordered(_all_of, sys.argv[1:] or short_exercises()[::-1]) for m in some]
    print(f"{len(results)} actions dropped, {sum(mutant.caught for mutant in results)} lost points")
    counts = Counter(mutant.harmless for mutant in results)
    for kind in KINDS:
        print(f"{counts[kind.name]:5} harmless: {kind.name}")
    unnoticed = [mutant for mutant in results if not (mutant.caught or mutant.harmless)]
    for mutant in unnoticed:
        print(f"Unnoticed in {mutant.exercise}, line {mutant.cue.line}: {mutant.cue.action}")
    return bool(unnoticed)


if __name__ == "__main__":
    sys.exit(main())

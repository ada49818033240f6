"""Drop each action in turn from the exercises' model runs, and see that the grade notices.

The run is forked just before each action, so a mutant costs only the time until its first finding.
"""

import os
import sys
from collections import Counter
from collections.abc import Iterator
from multiprocessing import Pool

from fsm.core.clock import MINUTE
from scenarios import Run, bundled_exercises, load_scenario
from scenarios.script import Cue, read_script

HARMLESS: dict[str, str] = {}


def _loses_points(run: Run) -> bool:
    while not run.over and not run.grader.findings:
        run.advance(run.now_ms + MINUTE)
    return bool(run.grader.findings) or run.result().score < 100


def mutants(exercise: str, every: int = 1) -> Iterator[tuple[Cue, bool]]:
    """Each action, and whether the run loses points without it."""
    scenario = load_scenario(exercise)
    model = Run(scenario)
    model.finish()
    cues = read_script(model.script(), scenario)
    run = Run(scenario, script=cues)
    for cue in cues[::every]:
        run.advance((cue.time_ms or 0) - 1)
        if not (child := os.fork()):
            try:
                run._cues[cue.action.seat].remove((cues.index(cue), cue))
                os._exit(int(_loses_points(run)))
            finally:
                os._exit(2)
        status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
        if status not in (0, 1):
            raise RuntimeError(f"{exercise} crashed without “{cue.action}”")
        yield cue, bool(status)


def _all_of(exercise: str) -> list[tuple[str, Cue, bool]]:
    return [(exercise, cue, caught) for cue, caught in mutants(exercise)]


def main() -> int:
    with Pool() as pool:
        results = [r for some in pool.imap_unordered(_all_of, sys.argv[1:] or bundled_exercises()[::-1]) for r in some]
    missed = [(exercise, cue) for exercise, cue, caught in results if not caught]
    print(f"{len(results)} actions dropped, {len(results) - len(missed)} lost points")
    for verb, count in Counter(cue.action.verb for _, cue in missed if cue.action.verb in HARMLESS).most_common():
        print(f"{count} harmless: {verb}")
    unexplained = [(exercise, cue) for exercise, cue in missed if cue.action.verb not in HARMLESS]
    for exercise, cue in unexplained:
        print(f"unnoticed in {exercise}, line {cue.line}: {cue.action}")
    return bool(unexplained)


if __name__ == "__main__":
    sys.exit(main())

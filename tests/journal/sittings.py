"""Stored runs for the tests, played as a person plays them."""

import json

from fsm.core.clock import SECOND
from fsm.events import Began
from scenarios import load_journal, load_scenario
from scenarios.journal.store import JournalStore
from tui.play_session import PlaySession


def work(sitting, leaving_out=lambda action: False):
    """Follow the hints to the end, a little slower than a colleague."""
    while not sitting.run.over:
        if (advice := sitting.advice()) and not leaving_out(advice.action):
            sitting.act(advice.action)
            sitting.run.advance(sitting.run.now_ms + 2 * SECOND)
        else:
            sitting.begin_wait()
            sitting.go_on_waiting()
    return sitting.end()


def begun(exercise="first-lesson", seat="", mode="practice", seed=0):
    scenario = load_scenario(exercise) if isinstance(exercise, str) else exercise
    return PlaySession.begin(scenario, seat or scenario.seat, mode, seed, JournalStore())


def good_run(exercise="first-lesson", seat=""):
    return load_journal(work(begun(exercise, seat)).file)


def faulty_run(exercise="first-lesson"):
    """St 1 leaves a crossing open."""
    sitting = begun(exercise, "st1")
    return load_journal(work(sitting, lambda action: (action.verb, action.thing) == ("lower", "60.668")).file)


def own_actions(journal):
    return [e for e in journal.events if isinstance(e, Began) and e.action.seat in journal.header.seats]


def rewrite(path, change):
    """Edit a journal as a list of objects."""
    entries = [json.loads(line) for line in path.read_bytes().splitlines()]
    change(entries)
    path.write_text("".join(json.dumps(entry, separators=(",", ":")) + "\n" for entry in entries))

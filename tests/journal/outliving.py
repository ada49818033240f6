"""Run in a changed copy of the source: grades, replays and finishes the named journals, and reports as JSON."""

import json
import sys
from pathlib import Path

import fsm
from fsm.core.clock import hhmmss
from scenarios import load_journal
from scenarios.journal.store import JournalStore
from tests.journal.sittings import work
from tui.play_session import PlaySession
from tui.replay import Replay
from tui.reports.debrief import Debrief
from tui.screens.replay import ReplayScreen
from tui.screens.stack import Stack
from tui.words.reader import Reader


def replays_to_the_end(debrief):
    stack, replay = Stack(Reader(), JournalStore(), ticking=False), Replay(*debrief)
    stack.open(ReplayScreen(stack.say, replay))
    screens = []
    for key in ("pagedown", "right", "end"):
        stack.press(key)
        screens.append("".join(map("".join, stack.canvas.characters)))
    return hhmmss(debrief.journal.until_ms) in screens[-1] and not any("damaged" in screen for screen in screens)


def report(path):
    debrief = Debrief.of(journal := load_journal(path))
    about = debrief.about(Reader())
    found = {
        "engine": str(Path(fsm.__file__).parents[1]),
        "findings": debrief.result.as_json()["findings"],
        "given": about["recorded_findings"],
        "recorded": [about["recorded_score"], about["recorded_passed"]],
        "replayed_to_the_end": replays_to_the_end(debrief),
    }
    if not journal.ended:
        sitting = PlaySession.resume(path, JournalStore())
        found |= {"lost_s": (journal.until_ms - sitting.run.now_ms) / 1000, "told": bool(sitting.warnings)}
        finished = Debrief.of(load_journal(work(sitting).file))
        found["finished_trains"] = all(train.finished for train in finished.result.trains)
        found["replayed_to_the_end"] &= replays_to_the_end(finished)
    return found


if __name__ == "__main__":
    print(json.dumps({Path(name).stem: report(Path(name)) for name in sys.argv[1:]}))

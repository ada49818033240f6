"""`python -m tests.journal.sample` writes this format's sample journals. Never run it for a released one."""

import tempfile
from pathlib import Path

from scenarios import load_scenario
from scenarios.journal.lines import FORMAT
from scenarios.journal.store import JournalStore
from tests.files.checking import SAMPLES
from tests.journal.sittings import work
from tui.play_session import PlaySession

OTHER_KINDS = {
    "line": ("both-ends", "keeper"),
    "junction": ("block-stop", "keeper"),
    "siding": ("locking-in", "guard"),
    "hub": ("hradec-panel", "station-dispatcher"),
}

if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        shelf = JournalStore(Path(folder))
        sitting = PlaySession.begin(load_scenario("on-foot"), "dispatcher", "exam", 7, shelf)
        sitting.pass_time(5)
        sitting.leave()
        (kept,) = shelf.summaries()
        work(PlaySession.resume(kept.path, shelf))
        (SAMPLES / f"journal-{FORMAT}.jsonl").write_bytes(kept.path.read_bytes())
        for kind, (exercise, seat) in OTHER_KINDS.items():
            sitting = work(PlaySession.begin(load_scenario(exercise), seat, "practice", 7, shelf))
            (SAMPLES / f"journal-{FORMAT}-{kind}.jsonl").write_bytes(Path(sitting.file).read_bytes())
        # One that has a hint and a finding, and is left unfinished.
        sitting = PlaySession.begin(load_scenario("first-lesson"), "st1", "practice", 7, shelf)
        while not sitting.result().findings:
            if (advice := sitting.advice()) and advice.action.verb != "lower":
                sitting.act(sitting.take_hint().action)
            elif advice:
                sitting.act(advice.action._replace(verb="report", thing="", train="7902", origin="Milín", track="3"))
            else:
                sitting.begin_wait()
                sitting.go_on_waiting()
        sitting.leave()
        (SAMPLES / f"journal-{FORMAT}-unfinished.jsonl").write_bytes(sitting.path.read_bytes())

"""`python -m tests.journal.sample` writes this format's sample journals. Never run it for a released one."""

import tempfile
from pathlib import Path

from scenarios import load_scenario
from scenarios.journal.lines import FORMAT
from scenarios.journal.shelf import Shelf
from tests.files.checking import SAMPLES
from tests.journal.sittings import work
from tui.sitting import Sitting

OTHER_KINDS = {
    "line": ("both-ends", "keeper"),
    "junction": ("block-stop", "keeper"),
    "siding": ("locking-in", "guard"),
    "hub": ("hradec-panel", "station-dispatcher"),
}

if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        shelf = Shelf(Path(folder))
        sitting = Sitting.begin(load_scenario("on-foot"), "dispatcher", "exam", 7, shelf)
        sitting.pass_time(5)
        sitting.leave()
        (kept,) = shelf.summaries()
        work(Sitting.resume(kept.path, shelf))
        (SAMPLES / f"journal-{FORMAT}.jsonl").write_bytes(kept.path.read_bytes())
        for kind, (exercise, seat) in OTHER_KINDS.items():
            sitting = work(Sitting.begin(load_scenario(exercise), seat, "practice", 7, shelf))
            (SAMPLES / f"journal-{FORMAT}-{kind}.jsonl").write_bytes(Path(sitting.file).read_bytes())

"""`python -m tests.journal.sample` writes this format's sample journal. Never run it for a released format."""

import tempfile
from pathlib import Path

from scenarios import load_scenario
from scenarios.journal.lines import FORMAT
from scenarios.journal.shelf import Shelf
from tests.files.checking import SAMPLES
from tests.journal.sittings import work
from tui.sitting import Sitting

if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        shelf = Shelf(Path(folder))
        sitting = Sitting.begin(load_scenario("on-foot"), "dispatcher", "exam", 7, shelf)
        sitting.pass_time(5)
        sitting.leave()
        (kept,) = shelf.summaries()
        work(Sitting.resume(kept.path, shelf))
        (SAMPLES / f"journal-{FORMAT}.jsonl").write_bytes(kept.path.read_bytes())

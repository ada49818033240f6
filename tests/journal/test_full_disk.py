"""The system's limit on a file's size stands in for a full disk: a write stops short, and the next one fails."""

import resource
from contextlib import contextmanager
from pathlib import Path

from scenarios import load_journal
from scenarios.journal.shelf import Shelf
from tests.journal.sittings import begun, good_run, work
from tests.screens.player import box, play
from tui.cli import main
from tui.sitting import Sitting


@contextmanager
def room_for(size):
    before = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (size, before[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, before)


def test_a_run_goes_on_to_its_grade_and_what_was_stored_can_be_resumed():
    whole = good_run()
    size = Path(whole.file).stat().st_size - 9000
    sitting = begun()
    with room_for(size):
        journal = work(sitting)
    assert "cannot be written: File too large" in str(sitting.unsaved)
    assert journal.grade() == whole.grade()
    stored = load_journal(journal.file)
    assert (stored.warning, stored.ended) == (None, None)
    assert len(stored.events) > 50
    assert stored.events == whole.events[: len(stored.events)]
    assert work(Sitting.resume(Path(journal.file), Shelf())).grade().passed


def test_the_screen_says_so_and_catches_up_once_there_is_room():
    async def moves(player):
        await player.press("l")
        (path,) = Shelf().folder.iterdir()
        before = path.read_bytes()
        with room_for(len(before) + 10):
            await player.type("lower 61.073")
            assert player.sees("NOT SAVED")
            await player.press("q")
            assert player.sees("Make room")
        assert path.read_bytes() == before
        await player.press("escape")
        assert not player.sees("NOT SAVED")
        assert b'"verb":"lower"' in path.read_bytes()[len(before) :]

    play(box("first-lesson"), moves)


def test_a_disk_with_no_room_for_the_header_is_left_with_no_file():
    with room_for(100):
        sitting = begun()
        sitting.leave()
    assert sitting.unsaved
    assert list(Shelf().folder.iterdir()) == []


def test_a_data_folder_that_cannot_be_made_does_not_stop_the_lesson(monkeypatch, tmp_path):
    (tmp_path / "file").touch()
    monkeypatch.setenv("STAVEDLO_DATA", str(tmp_path / "file"))
    screen = " ".join(play(box("first-lesson"), "q 2").split())
    assert "Not a directory" in screen
    assert "Score by category" in screen


def test_the_commands_leave_an_old_journal_and_an_old_page_as_they_were(capsys, tmp_path):
    journal, page = tmp_path / "run.jsonl", tmp_path / "page.html"
    commands = ["run", "first-lesson", "--journal", str(journal)], ["grade", str(journal), "--html", str(page)]
    assert [main(command) for command in commands] == [0, 0]
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    with room_for(1000):
        statuses = [main(command) for command in commands]
    assert statuses == [2, 2]
    assert capsys.readouterr().err.count("cannot be written: File too large") == 2
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before

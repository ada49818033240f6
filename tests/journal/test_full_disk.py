"""The system's limit on a file's size stands in for a full disk: a write stops short, and the next one fails."""

import os
import resource
from contextlib import contextmanager
from pathlib import Path

import pytest

from fsm.actions import Action
from scenarios import load_journal, load_scenario
from scenarios.journal.store import JournalStore
from tests.journal.sittings import begun, good_run, work
from tests.journal.test_resuming import gist
from tests.screens.player import box, play
from tui.cli import main
from tui.play_session import PlaySession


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
    size = Path(whole.file).stat().st_size - 5000
    sitting = begun()
    with room_for(size):
        journal = work(sitting)
    assert "cannot be written: File too large" in str(sitting.unsaved)
    assert journal.grade() == whole.grade()
    stored = load_journal(journal.file)
    assert (stored.warning, stored.ended) == (None, None)
    assert len(stored.events) > 50
    assert stored.events == whole.events[: len(stored.events)]
    assert work(PlaySession.resume(Path(journal.file), JournalStore())).grade().passed


@pytest.mark.parametrize("missing", [100, 5000, 1_000_000])
def test_a_run_that_ended_on_a_full_disk_is_saved_once_there_is_room(missing):
    whole, shelf = good_run(), JournalStore()
    with room_for(max(Path(whole.file).stat().st_size - missing, 1)):
        sitting = PlaySession.begin(whole.source, "st1", "practice", 0, shelf)
        work(sitting)
        assert (shelf.backlog.retry(), bool(sitting.unsaved)) == (False, True)
    assert (shelf.backlog.retry(), sitting.unsaved) == (True, None)
    assert gist(load_journal(sitting.path)) == gist(whole)


def test_a_retry_never_writes_over_a_run_that_has_gone_on_elsewhere():
    shelf = JournalStore()
    sitting = PlaySession.begin(load_scenario("first-lesson"), "st1", "practice", 0, shelf)
    with room_for(sitting.path.stat().st_size + 500):
        work(sitting)
    finished = Path(work(PlaySession.resume(sitting.path, JournalStore())).file).read_bytes()
    assert not shelf.backlog.retry()
    assert sitting.path.read_bytes() == finished


def test_the_debrief_says_when_the_run_has_been_saved_after_all():
    async def moves(player):
        (path,) = JournalStore().folder.iterdir()
        with room_for(path.stat().st_size + 10):
            await player.press("l q 2")
            assert player.sees("cannot be written")
        player.app.stack.tick(0.1)
        await player.press("up")
        assert player.sees("The run has now been saved.")
        assert (load_journal(path).ended.passed, player.app.stack.unsaved) == (False, None)

    play(box("first-lesson"), moves)


@pytest.mark.parametrize(("mode", "synced"), [("exam", True), ("practice", False)])
def test_an_exam_is_on_the_disk_before_each_answer(monkeypatch, mode, synced):
    sizes = {}
    monkeypatch.setattr(os, "fsync", lambda fd: sizes.update({os.fstat(fd).st_ino: os.fstat(fd).st_size}))
    sitting = begun(mode=mode)
    for step in (lambda: sitting.act(Action("st1", "look")), lambda: sitting.pass_time(200)):
        step()
        stat = sitting.path.stat()
        assert (sizes.get(stat.st_ino) == stat.st_size) == (JournalStore().folder.stat().st_ino in sizes) == synced
    sitting.leave()


def test_a_file_that_is_renamed_into_place_is_synced_and_then_its_folder(monkeypatch, tmp_path):
    synced = []
    monkeypatch.setattr(os, "fsync", lambda fd: synced.append((os.fstat(fd).st_ino, (tmp_path / "a.txt").exists())))
    assert main(["run", "first-lesson", "--json", "--record", str(tmp_path / "a.txt")]) == 0
    assert synced == [((tmp_path / "a.txt").stat().st_ino, False), (tmp_path.stat().st_ino, True)]


def test_the_screen_says_so_and_catches_up_once_there_is_room():
    async def moves(player):
        await player.press("l")
        (path,) = JournalStore().folder.iterdir()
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
    assert list(JournalStore().folder.iterdir()) == []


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

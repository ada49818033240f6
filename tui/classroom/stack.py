"""A signed-in person's screens: the local ones, over their own shelf and a menu with more in it."""

import os
from pathlib import Path

from fsm.core.phrase import InputError, Phrase, Value
from scenarios.classroom.roster import Person
from scenarios.journal.entries import Header
from scenarios.journal.file import Backlog, JournalFile
from scenarios.journal.store import JournalStore
from tui.classroom.room import Room
from tui.classroom.screens.menu import ClassMenu
from tui.classroom.screens.shared_box import SharedBox
from tui.classroom.shift import SharedSitting, Shift
from tui.play_session import PlaySession
from tui.screens.base import DrawnScreen
from tui.screens.box import BoxScreen
from tui.screens.runs import screen_for
from tui.screens.stack import Stack
from tui.words.reader import Reader


class _Discreet(Reader):
    """Names files from the data folder down. Where that is on the server is no trainee's business."""

    def __init__(self, code: str, folder: str) -> None:
        super().__init__(code)
        self._folder = folder + os.sep

    def __call__(self, value: Value) -> str:
        return super().__call__(value).replace(self._folder, "")


class _BoundedShelf(JournalStore):
    def __init__(self, folder: Path, most: int, backlog: Backlog) -> None:
        super().__init__(folder, backlog)
        self._most = most

    def check_room(self) -> None:
        if len(self.summaries()) >= self._most:
            raise InputError(Phrase("You have {count} stored runs. Ask the instructor to move some.", count=self._most))

    def new_file(self, header: Header) -> JournalFile:
        if not header.exam:
            self.check_room()
        return super().new_file(header)


class ClassStack(Stack):
    shelf: _BoundedShelf

    def __init__(self, room: Room, person: Person, language: str) -> None:
        shelf = _BoundedShelf(room.store.people / person.name, room.limits.journals, room.backlog)
        super().__init__(_Discreet(language, str(room.store.folder)), shelf)
        self.room = room
        self.person = person
        self.clipboard = ""  # for the terminal to take
        self._noted: PlaySession | None = None

    @property
    def box(self) -> BoxScreen | None:
        return next((screen for screen in self.screens if isinstance(screen, BoxScreen)), None)

    @property
    def shift(self) -> Shift | None:
        return box.sitting.shift if (box := self.box) and isinstance(box.sitting, SharedSitting) else None

    def _retry_saving(self) -> None:
        """The room does that for everyone."""

    def begin(self) -> None:
        """Open the menu, and over it whatever this person was cut off from."""
        self.open(menu := ClassMenu(self))
        try:
            if screen := self._interrupted():
                self.open(screen)
        except InputError as error:
            menu.notice = Phrase("Your run could not be resumed: {cause}", cause=error.phrase)
        self._note(self.box.sitting if self.box else None)

    def _interrupted(self) -> DrawnScreen | None:
        room, name = self.room, self.person.name
        exams = (run.path for run in self.shelf.summaries() if run.header.exam and not run.ended)
        if not (path := next(exams, None) or room.roster.at_work(name)):
            return None
        if (shift := room.shifts.get(path.stem)) and (seat := shift.seat_of(name)):
            return SharedBox(self.say, shift.sit(name, seat))
        own = next((run for run in self.shelf.summaries() if run.path.name == path.name), None)
        return screen_for(own, self.say, self.shelf) if own else None  # a shared run may have ended without them

    def settle(self) -> None:
        """Bring the room's records and its pauses into step with the screens."""
        sitting, room = self.box.sitting if self.box else None, self.room
        if sitting is not self._noted:
            self._note(sitting)
        if sitting and not self.shift:
            sitting.pace.frozen = self.person.name in room.paused or (room.all_paused and not self.person.instructor)

    def _note(self, sitting: PlaySession | None) -> None:
        self._noted = sitting
        with self.room.despite_trouble():
            self.room.roster.note_at_work(self.person.name, sitting.path if sitting else None)
        self.room.catch_up(self.person.name)

    def shut(self) -> None:
        super().shut()
        if self.done:  # they chose to go, so next time they start at the menu
            self._note(None)
        else:
            self.room.catch_up(self.person.name)
        # Screens and their stack hold each other, and would wait for the collector.
        self.screens.clear()
        self._noted = None

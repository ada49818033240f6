"""What the desk looks at and steers: a person, whatever run they are in, or a shared run."""

from typing import NamedTuple

from fsm.core.phrase import InputError, Phrase
from tui.classroom.room import Room
from tui.classroom.shift import SharedSitting
from tui.keys import Key
from tui.play_session import PlaySession

PAUSE = Key(
    "space", "␣", "pause", Phrase("pause"), Phrase("Pause this run, so that nobody in it can act, or let it go on")
)
SPEED = Key(". , > <", ", .", "speed", Phrase("speed"), Phrase("Slower and faster"))


class Subject(NamedTuple):
    room: Room
    name: str  # a person's or a shift's

    @property
    def sitting(self) -> PlaySession | None:
        if shift := self.room.shifts.get(self.name):
            return shift.sittings[next(iter(shift.holders or shift.sittings))]
        visit = self.room.visits.get(self.name)
        return box.sitting if visit and (box := visit.stack.box) else None

    def at_work(self) -> PlaySession:
        if (sitting := self.sitting) is None:
            raise InputError(Phrase("There is no run here just now."))
        return sitting

    def pause(self) -> None:
        """Or let it go on. A person stays paused through signing out, and in any solo run that they start."""
        room, sitting = self.room, self.sitting
        name = sitting.shift.name if isinstance(sitting, SharedSitting) else self.name
        if room.all_paused:
            raise InputError(Phrase("The whole class is paused. Press a at the desk to let it go on."))
        if name in room.paused:
            room.paused.remove(name)
        elif sitting and sitting.pace.paused:  # by those in it
            sitting.pace.paused = False
        else:
            self.at_work()
            room.paused.add(name)
        if sitting:
            sitting.pace.frozen = name in room.paused

    def change_speed(self, key: str) -> None:
        self.at_work().pace.change_speed(1 if key in ".>" else -1)

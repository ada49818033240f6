"""The instructor's desk: who is doing what."""

from collections.abc import Sequence

from fsm.core.clock import hhmm
from fsm.core.phrase import Phrase, Value, series
from tui.classroom.screens.exams import ExamsScreen
from tui.classroom.screens.grades import GradesScreen
from tui.classroom.screens.listing import BACK, MOVE, Column, Listing
from tui.classroom.screens.shared_box import crew
from tui.classroom.screens.subjects import PAUSE, SPEED, Subject
from tui.classroom.screens.watch import WatchScreen, last_finding
from tui.classroom.shift import SharedSitting
from tui.keys import Key
from tui.screens.base import HELP, LANGUAGE
from tui.screens.debrief import DebriefPage
from tui.screens.replay import ReplayScreen
from tui.words.report import Paragraph
from tui.words.steps import MODE_NAMES


class DeskScreen(Listing[Subject]):
    KEYS = (
        MOVE._replace(label=None),
        Key("enter", "⏎", "watch", Phrase("watch"), Phrase("Watch any seat live, and add faults and trains")),
        PAUSE,
        Key("a", "a", "pause_all", Phrase("pause all"), Phrase("Pause the whole class, or let it go on")),
        Key("e", "e", "exams", Phrase("exams"), Phrase("Set and close exams")),
        Key("b", "b", "grades", Phrase("gradebook"), Phrase("Everyone's results, with debriefs and CSV")),
        BACK,
        SPEED,
        LANGUAGE,
        HELP,
    )
    COLUMNS = (
        Column(Phrase("Who"), 15),
        Column(Phrase("Exercise")),
        Column(Phrase("Seat"), 10),
        Column(Phrase("Mode"), 8),
        Column(Phrase("Clock"), 12),
        Column("✗", 3),
    )
    LIVE = True

    def title(self) -> Value:
        title = Phrase("Desk: {count} signed in", count=len(self.room.visits))
        return series((title, Phrase("THE CLASS IS PAUSED")), " · ") if self.room.all_paused else title

    def load(self) -> Sequence[Subject]:
        """Those who are here, then the shared runs, and then those who are not."""
        room, self._problems = self.room, self.room.courses.problems()
        names = [person.name for person in room.roster.people() if person.name != self.stack.person.name]
        here, away = ([name for name in names if (name in room.visits) == wanted] for wanted in (True, False))
        return [Subject(room, name) for name in (*here, *room.shifts, *away)]

    def identity(self, row: Subject) -> object:
        return row.name

    def cells(self, row: Subject) -> Sequence[tuple[Value, str]]:
        if (sitting := row.sitting) is None:
            ink, paused = "text" if row.name in self.room.visits else "dim", row.name in self.room.paused
            held = Phrase("paused") if paused else "", "warning"
            return (row.name, ink), (self._whereabouts(row.name), "dim"), ("", ink), ("", ink), held, ("", ink)
        whole, run, pace = row.name in self.room.shifts, sitting.run, sitting.pace
        seats = run.scenario.seats if whole else sitting.seats
        faults = sum(finding.seat in seats for finding in run.grader.findings)
        clock = series((hhmm(run.now_ms), Phrase("paused") if pace.stands else f"×{pace.speed}"), " ")
        return (
            (Phrase("(shared run)") if whole else row.name, "strong"),
            (run.scenario.title, "text"),
            (Phrase("all seats") if len(seats) > 1 else run.scenario.name_of(sitting.seat), "dim"),
            (Phrase("shared") if isinstance(sitting, SharedSitting) else MODE_NAMES[sitting.mode], "dim"),
            (clock, "warning" if pace.stands else "text"),
            (str(faults), "bad" if faults else "dim"),
        )

    def _whereabouts(self, name: str) -> Phrase:
        if (visit := self.room.visits.get(name)) is None:
            return Phrase("not signed in")
        if any(isinstance(screen, ReplayScreen) for screen in visit.stack.screens):
            return Phrase("in a replay")
        if any(isinstance(screen, DebriefPage) for screen in visit.stack.screens):
            return Phrase("reading a debrief")
        return Phrase("in the menu")

    def tips(self) -> list[Paragraph]:
        tips, row = [], self.chosen
        if row is None:
            tips.append(Paragraph(Phrase("Nobody else is enrolled. Use “stavedlo trainee add” on the server.")))
        elif visit := self.room.visits.get(row.name):
            idle = Phrase("The last key from {name} came {seconds} s ago.", name=row.name, seconds=int(visit.idle_s))
            tips.append(Paragraph(idle, "dim"))
        if row and (sitting := row.sitting):
            whole = row.name in self.room.shifts
            tips += [Paragraph(crew(sitting.shift), "dim")] if isinstance(sitting, SharedSitting) else []
            tips += last_finding(sitting, sitting.run.scenario.seats if whole else sitting.seats)
        return [*(Paragraph(problem, "warning") for problem in self._problems[:1]), *tips]

    def do_watch(self, _: str) -> None:
        if row := self.chosen:
            self.stack.open(WatchScreen(self.stack, row))

    def do_pause(self, _: str) -> None:
        if row := self.chosen:
            row.pause()

    def do_pause_all(self, _: str) -> None:
        self.room.all_paused = not self.room.all_paused

    def do_speed(self, key: str) -> None:
        if row := self.chosen:
            row.change_speed(key)

    def do_exams(self, _: str) -> None:
        self.stack.open(ExamsScreen(self.stack))

    def do_grades(self, _: str) -> None:
        self.stack.open(GradesScreen(self.stack))

"""An instructor's live view of any seat of a run, and their hand in it."""

from collections.abc import Collection
from copy import copy
from functools import partial
from typing import TYPE_CHECKING

from fsm.core.clock import MINUTE, hhmm, hhmmss, round_up
from fsm.core.machine import id_of
from fsm.core.phrase import InputError, Phrase, Value, series
from fsm.degraded.tables import mode, targets
from fsm.events import Intervention
from scenarios.interventions import extra_train, repairs, sudden_fault
from tui.box.dialogs import Chooser, Option
from tui.box.guidance import draw_guidance, draw_header
from tui.classroom.screens.blanks import Blank, Blanks
from tui.classroom.screens.listing import BACK, ClassScreen
from tui.classroom.screens.subjects import PAUSE, SPEED, Subject
from tui.classroom.shift import SharedSitting
from tui.drawing.canvas import Canvas
from tui.keys import Key
from tui.play_session import PlaySession
from tui.screens.base import HELP, LANGUAGE
from tui.screens.scene import Workplace, Workplaces
from tui.words.faults import fault_name
from tui.words.report import Paragraph, finding_in_brief
from tui.words.steps import value_name

if TYPE_CHECKING:
    from tui.classroom.stack import ClassStack

_END = Key("e", "e", "end", Phrase("end"), Phrase("End a shared run, and grade it as it stands"))


def last_finding(sitting: PlaySession, seats: Collection[str]) -> list[Paragraph]:
    own = [finding for finding in sitting.run.grader.findings if finding.seat in seats]
    return [Paragraph(series((hhmmss(f.time_ms), "✗", finding_in_brief(f)), " "), "bad") for f in own[-1:]]


class WatchScreen(ClassScreen):
    KEYS = (
        Key("s", "s", "seat", Phrase("seat"), Phrase("Watch from another seat")),
        Key("f", "f", "fault", Phrase("fault"), Phrase("Make something fail")),
        Key("r", "r", "repair", Phrase("repair"), Phrase("Repair a fault")),
        Key("t", "t", "train", Phrase("train"), Phrase("Add a train")),
        PAUSE,
        SPEED,
        BACK,
        _END,
        Key("tab", "Tab", "panel", None, Phrase("Show the next set of points")),
        LANGUAGE,
        HELP,
    )

    def __init__(self, stack: "ClassStack", subject: Subject) -> None:
        super().__init__(stack)
        self._subject = subject
        self._drawn: object = None
        self._take_up(subject.at_work())

    def _take_up(self, sitting: PlaySession) -> None:
        self._sitting, self.dialog = sitting, None
        self._seat = ""  # with none chosen, it is the one that the person has in view
        self._workplaces = Workplaces(self.say)

    @property
    def _place(self) -> Workplace:
        return self._workplaces.of(self._from_the_seat)

    @property
    def _from_the_seat(self) -> PlaySession:
        view = copy(self._sitting)  # which seat is in view is all that differs
        view.seat = self._in_view
        return view

    @property
    def keys(self) -> tuple[Key, ...]:
        usual = tuple(key for key in self.KEYS if key is not _END or isinstance(self._sitting, SharedSitting))
        return self._place.keys(usual, at_work=False)

    def press(self, key: str) -> None:
        if self.dialog or not self._place.press(key, at_work=False):
            super().press(key)

    @property
    def _in_view(self) -> str:
        return self._seat or self._sitting.seat

    @property
    def _holder(self) -> str:
        sitting, seat = self._sitting, self._in_view
        if isinstance(sitting, SharedSitting):
            return sitting.shift.holders[seat] if seat in sitting.run.held else ""
        return self._subject.name if seat in sitting.seats else ""

    def _stamp(self) -> object:
        visit = self.room.visits.get(self._holder)
        return self._sitting.run.now_ms, self._sitting.stamp, self._subject.sitting, visit and visit.stack.canvas

    def tick(self, real_s: float) -> bool:
        if (sitting := self._subject.sitting) and sitting.run is not self._sitting.run:
            self._take_up(sitting)
        return self._stamp() != self._drawn

    def draw(self, canvas: Canvas) -> None:
        say, self._drawn = self.say, self._stamp()
        place = self._place
        view = self._from_the_seat
        draw_header(canvas.part(0, 0, canvas.width, 1), view, say, held=False)
        scene = place.draw_track(canvas, self.dialog)
        box = visit.stack.box if (visit := self.room.visits.get(self._holder)) else None
        selected = box.selected if box and box.sitting.run is view.run and box.sitting.seat == view.seat else None
        place.draw_desk(scene, cursor=bool(selected and place.desk.go_to(selected)) and not self.dialog)
        place.draw_hand(scene)
        watching = Phrase("Watching {name}", name=self._holder or Phrase("a colleague"))
        scene.hand.part(0, 0, canvas.width // 2 - 1, 1).put(1, 0, f" {say(watching)} ", "label")
        if self.dialog:
            place.draw_dialog(scene, self.dialog)
        draw_guidance(scene.guidance, [self.notice] if self.notice else self._account(), say)
        self.draw_keys(canvas)

    def _account(self) -> list[Paragraph]:
        if self._subject.sitting is None:
            return [Paragraph(Phrase("This run has been left or has ended."), "warning")]
        faults = [fault_name(mode(fault.kind, fault.target)) for fault in repairs(self._sitting.run, self._in_view)]
        out = [Paragraph(Phrase("Out of order: {faults}.", faults=series(faults)), "warning")] if faults else []
        return out + last_finding(self._sitting, [self._in_view])

    def do_seat(self, _: str) -> None:
        seats = self._sitting.run.scenario.seats
        self._seat = seats[(seats.index(self._in_view) + 1) % len(seats)]

    def do_panel(self, _: str) -> None:
        self._place.desk.next_panel(1)

    def do_pause(self, _: str) -> None:
        self._subject.pause()

    def do_speed(self, key: str) -> None:
        self._subject.change_speed(key)

    def _intervene(self, event: Intervention, done: Value) -> None:
        self.dialog, run = None, self._sitting.run
        if self._subject.at_work().run is not run or not run.intervene(event):
            raise InputError(Phrase("The run is over."))
        self.notice = Paragraph(done, "good")

    def do_fault(self, _: str) -> None:
        run = self._subject.at_work().run
        railway = run.railway_of(self._in_view)
        trains = [service.number for service in railway.services.values() if service.kind in ("train", "pmd")]
        known = {kind: names for kind, names in targets(railway.site, trains).items() if names}

        def submit(words: dict[str, str]) -> None:
            fault = sudden_fault(run, **words, seat=self._in_view)
            self._intervene(fault, Phrase("Out of order: {faults}.", faults=fault_name(mode(fault.kind, fault.target))))

        blanks = [
            Blank("kind", Phrase("fault"), lambda _: {kind: fault_name(mode(kind, "…")) for kind in known}),
            Blank("target", Phrase("target"), lambda words: {name: name for name in known[words["kind"]]}),
            Blank("minutes", Phrase("minutes"), note=Phrase("with none, until you repair it")),
        ]
        self.dialog = Blanks(Phrase("Make something fail"), blanks, submit)

    def do_repair(self, _: str) -> None:
        options = []
        for repair in repairs(self._subject.at_work().run, self._in_view):
            name = value_name("fault", id_of(mode(repair.kind, repair.target)), self._from_the_seat.site)
            options.append(Option(name, partial(self._intervene, repair, Phrase("Repaired: {fault}.", fault=name))))
        if not options:
            raise InputError(Phrase("Nothing is out of order."))
        self.dialog = Chooser(Phrase("Repair a fault"), options)

    def do_train(self, _: str) -> None:
        run = self._subject.at_work().run
        site = run.railway.site
        ends: dict[str, Value] = {line: line for line in run.scenario.ends}
        tracks: dict[str, Value] = {"": Phrase("the dispatcher's choice")} | {t: t for t in site.running_tracks}

        def submit(words: dict[str, str]) -> None:
            if words["to"] and not words["depart"]:
                words["pass"] = words.pop("arrive")
            train = extra_train(run, words)
            self._intervene(train, Phrase("Train {train} has been added.", train=train.service.number))

        blanks = [
            Blank("number", Phrase("train")),
            Blank("from", Phrase("from"), lambda _: ends),
            Blank("to", Phrase("to"), lambda _: ends | {"": Phrase("it ends here")}, [*ends][-1]),
            Blank("arrive", Phrase("arrival"), word=hhmm(round_up(run.now_ms + 20 * MINUTE, 5 * MINUTE))),
            Blank("depart", Phrase("departure"), note=Phrase("with none, it runs through")),
            Blank("track", Phrase("track"), lambda _: tracks),
            Blank("length", Phrase("length"), note=Phrase("in metres, or none for the usual")),
        ]
        self.dialog = Blanks(Phrase("Add a train"), blanks, submit)

    def do_end(self, _: str) -> None:
        def end() -> None:
            self.dialog = None
            if isinstance(self._sitting, SharedSitting):
                self._sitting.shift.end()

        options = [
            Option(Phrase("Go on with the run"), partial(self.press, "escape")),
            Option(Phrase("End it for everyone"), end),
        ]
        self.dialog = Chooser(Phrase("End a shared run, and grade it as it stands"), options)

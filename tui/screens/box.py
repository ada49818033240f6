"""The signal box."""

from functools import partial
from typing import NamedTuple

from fsm.actions import Action
from fsm.books import BOOKS
from fsm.core.clock import SECOND
from fsm.core.phrase import InputError, Phrase, Value, series
from fsm.parser import seat_and_words
from fsm.sight import Sighting
from scenarios.colleagues.colleague import Advice
from tui.box.books import Books
from tui.box.dialogs import Chooser, Dialog, Option, TypedLine
from tui.box.guidance import draw_guidance, draw_header, next_step
from tui.box.menus import FAULTS, OTHER_WORK, TELEPHONE, Menu
from tui.drawing.canvas import Canvas
from tui.keys import Key, digit, draw_keys, with_figures
from tui.play_session import FROZEN, PlaySession
from tui.screens.base import GLOSSARY, HELP, LANGUAGE, DrawnScreen
from tui.screens.scene import Workplace, Workplaces
from tui.words.reader import Reader
from tui.words.report import Paragraph, finding_in_brief

_WATCHED_MS = 5 * SECOND  # of a wait, in each tick, while a train moves in view


class _Drawn(NamedTuple):
    """How things stood when the screen was last drawn."""

    stamp: object
    time_ms: int
    sightings: list[Sighting]


class BoxScreen(DrawnScreen):
    KEYS = (
        Key("up down left right", "↑↓←→", "move", Phrase("select"), Phrase("Move to a key, lever, block or barrier")),
        Key("enter", "⏎", "operate", None, Phrase("Work the selected thing")),
        Key("tab shift+tab", "Tab", "panel", None, Phrase("Next panel or set of points; 1–9 select inside it")),
        Key("h", "h", "hint", Phrase("hint"), Phrase("Show the next step and go to it (not in an exam)")),
        Key("w", "w", "wait", Phrase("wait"), Phrase("Run the clock to the next thing that needs you")),
        Key("t", "t", "telephone", Phrase("phone"), Phrase("Choose a telephone message and its values")),
        Key("b", "b", "bell", Phrase("bell"), Phrase("Ring the block bell")),
        Key("l", "l", "look", Phrase("look"), Phrase("Look over your area")),
        Key("e", "e", "tail", Phrase("tail"), Phrase("Look for the tail signal at the end of a train")),
        Key("n", "n", "books", Phrase("books"), Phrase("Open your books, to read them and to make an entry")),
        Key("f", "f", "faults", Phrase("faults"), Phrase("Announce a fault, work round it, or stop the trains")),
        Key("s", "s", "seat", Phrase("seat"), Phrase("Change seat, when you hold them all")),
        Key("o", "o", "other", Phrase("other"), Phrase("Other work, such as starting a train or handing over a key")),
        Key(":", ":", "type", Phrase("type"), Phrase("Type any action; Tab completes")),
        Key("m", "m", "log", Phrase("log"), Phrase("Everything that you have heard, and your findings so far")),
        Key("i", "i", "briefing", Phrase("briefing"), Phrase("The briefing and the timetable")),
        Key("space", "␣", "pause", Phrase("pause"), Phrase("Space stops and starts the clock (not in an exam)")),
        Key(". , > <", ", .", "speed", Phrase("speed"), Phrase("Slower and faster")),
        GLOSSARY,
        LANGUAGE,
        Key("q escape", "q", "leave", Phrase("leave"), Phrase("End the run, or keep it for later")),
        HELP,
    )

    def __init__(self, say: Reader, sitting: PlaySession) -> None:
        super().__init__(say)
        self.sitting = sitting
        self.dialog: Dialog | None = None
        self._books: Books | None = None  # while they lie open
        self._workplaces = Workplaces(say)
        self._notices = [Paragraph(warning, "warning") for warning in sitting.warnings]
        self._hint_asked = False
        self._typed: list[str] = []
        self._ended = False
        self._drawn = _Drawn(None, 0, [])

    @property
    def _place(self) -> Workplace:
        return self._workplaces.of(self.sitting)

    @property
    def keys(self) -> tuple[Key, ...]:
        return self._place.keys(self.KEYS, at_work=True)

    @property
    def selected(self) -> Action | None:
        return self._place.desk.selected

    @property
    def _holds_clock(self) -> bool:
        return self.sitting.mode != "exam" and bool(self.dialog or self._books)

    def closed(self) -> None:
        self.sitting.leave()
        self.stack.last_run = self.sitting if self.sitting.unsaved else None

    def tick(self, real_s: float) -> bool:
        sitting = self.sitting
        if self._ended:
            return False
        if self.stack.front is not self or not self.stack.fits:
            if sitting.mode == "exam":  # no page and no small window is a way to pause it
                sitting.pass_time(real_s)
            return False
        if sitting.waiting:
            sitting.go_on_waiting(_WATCHED_MS)
        elif not self._holds_clock:
            sitting.pass_time(real_s)
        if sitting.stamp == self._drawn.stamp and not sitting.run.over:
            if sitting.run.now_ms == self._drawn.time_ms:
                return False
            if self._only_the_clock_differs():  # as in most seconds, and a full class cannot afford more
                self._drawn = self._drawn._replace(time_ms=sitting.run.now_ms)
                draw_header(self.stack.fresh_top_line(), sitting, self.say, held=False)
                return False
        self._take_stock()
        return True

    def _only_the_clock_differs(self) -> bool:
        sitting = self.sitting
        if sitting.mode == "lesson" or self._hint_asked or self.dialog or self._books or sitting.unsaved:
            return False
        return self._place.sightings() == self._drawn.sightings

    def _take_stock(self) -> None:
        if findings := self.sitting.new_findings():
            self._notices = [Paragraph(series(("✗", finding_in_brief(f)), " "), "bad") for f in reversed(findings)]
        if self.sitting.run.over:
            self._end()

    def _end(self) -> None:
        from tui.screens.debrief import DebriefPage

        if not self._ended:
            self._ended = True
            self.stack.replace(DebriefPage(self.say, self.sitting.end(), lambda: self.sitting.unsaved))

    def draw(self, canvas: Canvas) -> None:
        sitting, say, width, place = self.sitting, self.say, canvas.width, self._place
        self._drawn = _Drawn(sitting.stamp, sitting.run.now_ms, place.sightings())
        guided = sitting.mode == "lesson" or self._hint_asked
        advice = sitting.advice() if guided and not sitting.waiting else None
        held = self._holds_clock or (sitting.mode == "lesson" and advice is not None)
        draw_header(canvas.part(0, 0, width, 1), sitting, say, held=held)
        scene = place.draw_track(canvas, self.dialog)
        place.draw_desk(scene, advice.action if advice else None, cursor=self.dialog is None)
        place.draw_hand(scene, None if self.dialog else place.desk.selected)
        if self._books:
            self._books.draw(canvas.part(0, 1, width, canvas.height - scene.guidance.height - 2), say, self.dialog)
        elif self.dialog:
            place.draw_dialog(scene, self.dialog)
        draw_guidance(scene.guidance, self._guidance(advice, guided), say)
        if sitting.unsaved:
            # Over the header's notes, so that the guidance keeps its room for as long as this lasts.
            canvas.put_right(0, say(Phrase("NOT SAVED: press q")).center(width // 2 - 7), "red window")
        keys = self.dialog.keys if self.dialog else self._books.keys if self._books else self._usable()
        draw_keys(canvas.part(0, canvas.height - 1, width, 1), keys, say)

    def _usable(self) -> list[Key]:
        unusable = dict.fromkeys(("hint", "pause"), self.sitting.mode == "exam")
        unusable["seat"] = len(self.sitting.seats) == 1
        unusable |= dict.fromkeys(("books", "bell", "tail"), self._place.role not in BOOKS)
        unusable["bell"] |= not self.sitting.site.bells
        keys = [key for key in self.keys if not unusable.get(key.does)]
        # The line is too short for them all. With a fault about, its key matters more than the arrows.
        if self.sitting.knowledge.faults[self.sitting.seat]:
            return sorted((key for key in keys if key.does != "move"), key=lambda key: key.does != "faults")
        return keys

    def _guidance(self, advice: Advice | None, guided: bool) -> list[Paragraph]:
        if self.sitting.pace.frozen:
            return [Paragraph(FROZEN, "warning")]
        at_desk = None if self.dialog or self._books else self._place.desk.selected
        poised, exam = self.dialog.action if self.dialog else at_desk, self.sitting.mode == "exam"
        if not guided or self.sitting.waiting:
            tip = Phrase("Press w to wait.") if exam else Phrase("Press h for a hint, or w to wait.")
            tips = [] if self.dialog or self.sitting.waiting else [Paragraph(tip, "dim")]
            return self._notices or [*self._meaning(None if exam or self.sitting.waiting else poised), *tips]
        ready, first = bool(advice and advice.action == poised), self.dialog.awaits if self.dialog else None
        step = next_step(self.sitting, advice, ready=ready, first=first)
        return self._notices + step + self._meaning(advice.action if advice else None)

    def _meaning(self, action: Action | None) -> list[Paragraph]:
        meaning = self._place.meaning(action) if action and action.seat == self.sitting.seat else None
        return [Paragraph(meaning, "dim")] if meaning else []

    def press(self, key: str) -> None:
        self.sitting.save()
        self.sitting.go_on_waiting()  # so that typing ahead ends as patience would
        self._take_stock()
        if self._ended:
            return
        if self.dialog and key == "escape":
            self.dialog = None
        elif self.dialog and self.dialog.takes(key):
            self.dialog.press(key)
        elif self._books:
            self._press_in_books(self._books, key)
        elif not self.dialog and self._place.press(key, at_work=True):
            pass
        elif number := digit(key):
            self._place.desk.select_number(int(number))
        else:
            super().press(key)
        self._take_stock()

    def _press_in_books(self, books: Books, key: str) -> None:
        """A key for other work shuts them, and does that work."""
        if books.press(key):
            return
        if key.lower() not in LANGUAGE.names:
            self._books = None
        if key.lower() not in ("escape", "n", "q") and not self._place.press(key, at_work=True):
            super().press(key)

    def paste(self, text: str) -> None:
        if isinstance(self.dialog, TypedLine):
            for character in " ".join(text[:1000].split()):
                self.dialog.press(character)

    def click(self, spot: str) -> None:
        if (
            spot.startswith("desk ")
            and not (self.dialog or self._books)
            and self._place.desk.click(spot.removeprefix("desk "))
        ):
            self.press("enter")
        elif not self._books and (action := self._place.clicked(spot, self.dialog)):
            self._fill_in(action)
        super().click(spot)

    def _tell(self, text: Value) -> None:
        self._notices = [Paragraph(text, "warning")]

    def _act(self, action: Action) -> None:
        self.dialog, self._notices = None, []
        self._acted(action, self.sitting.act(action))

    def _acted(self, action: Action, reason: Value | None) -> None:
        if reason:
            self._tell(reason)
            return
        self._hint_asked = False
        if action.verb in ("look", "tail", "inspect"):
            self._notices = [Paragraph(self.sitting.observation(), "good")]

    def _fill_in(self, action: Action) -> None:
        self.dialog = self._place.form(action, self._act, guessing=True)

    def _offer_choice(self, menu: Menu) -> None:
        options = [
            Option(label, partial(self._fill_in, Action(self.sitting.seat, verb, remark=remark)))
            for label, verb, remark in self._place.items(menu)
        ]
        self.dialog = Chooser(menu.title, options)

    def do_move(self, key: str) -> None:
        self._place.desk.move(key)

    def do_panel(self, key: str) -> None:
        self._place.desk.next_panel(1 if key == "tab" else -1)

    def do_operate(self, _: str) -> None:
        if action := self._place.desk.selected:
            (self._fill_in if self._place.desk.asks else self._act)(action)

    def do_shortcut(self, key: str) -> None:
        if action := self._place.shortcut(key):
            self._fill_in(action)

    def do_help(self, _: str) -> None:
        from tui.screens.pages import HelpPage

        self.stack.open(HelpPage(self.say, self.keys, self._place.legend, self.sitting.site))

    def do_hint(self, _: str) -> None:
        if self.sitting.mode == "exam":
            self._tell(Phrase("An exam gives no hints."))
            return
        self._hint_asked, self._notices, self.dialog = True, [], None
        if advice := self.sitting.take_hint():
            self.sitting.seat = advice.action.seat
            self.stack.repaint()
            if advice.action.verb in ("enter", "log") and self._place.role in BOOKS:
                self._books = Books(self.sitting, self._fill_in)
                self._books.turn_to(advice.action)
            if self._books or not self._place.desk.go_to(advice.action) or self._place.desk.asks:
                self.dialog = self._place.form(advice.action, self._act, guessing=False)

    def do_wait(self, _: str) -> None:
        self._notices, self._hint_asked = [], False
        if self.sitting.held_for_step:
            self._tell(Phrase("The lesson waits for your next step."))
            return
        self.sitting.begin_wait()
        if not self.stack.ticking:
            self.sitting.go_on_waiting()

    def do_telephone(self, _: str) -> None:
        self._offer_choice(TELEPHONE)

    def do_other(self, _: str) -> None:
        self._offer_choice(OTHER_WORK)

    def do_bell(self, _: str) -> None:
        if any(self.sitting.seat in pair for pair in self.sitting.site.bells):
            self._fill_in(Action(self.sitting.seat, "bell"))
        else:
            self._tell(Phrase("There is no bell here."))

    def do_faults(self, _: str) -> None:
        self._offer_choice(FAULTS)

    def do_books(self, _: str) -> None:
        if self._place.role in BOOKS:
            self._books = Books(self.sitting, self._fill_in)
        else:
            self._tell(Phrase("This seat keeps no books."))

    def do_look(self, _: str) -> None:
        self._act(Action(self.sitting.seat, "look"))

    def do_tail(self, _: str) -> None:
        self._act(Action(self.sitting.seat, "tail"))

    def do_seat(self, _: str) -> None:
        seats = self.sitting.seats
        self.sitting.seat = seats[(seats.index(self.sitting.seat) + 1) % len(seats)]
        if len(seats) == 1:
            self._tell(Phrase("You hold only this seat. Colleagues work the others."))

    def do_type(self, _: str) -> None:
        self.dialog = TypedLine(self.sitting.parser(self.sitting.seat).completions, self._submit, self._typed)

    def _submit(self, text: str) -> None:
        if not text.strip():
            self.dialog = None
            return
        text = with_figures(text)
        try:
            named, seats = ":" in text.split()[0], self.sitting.run.scenario.seats
            seat, words = seat_and_words(text, seats) if named else (self.sitting.seat, text)
            action = self.sitting.parser(seat).action(seat, words)
        except InputError as error:
            self._tell(error.phrase)
            return
        if action.seat in self.sitting.seats:
            self.sitting.seat = action.seat
            self._act(action)
        else:
            self._tell(Phrase("You hold only this seat. Colleagues work the others."))

    def do_pause(self, _: str) -> None:
        if self.sitting.mode == "exam":
            self._tell(Phrase("An exam cannot be paused."))
        else:
            self.sitting.pace.paused = not self.sitting.pace.paused

    def do_speed(self, key: str) -> None:
        self.sitting.pace.change_speed(1 if key in ".>" else -1)

    def do_log(self, _: str) -> None:
        from tui.screens.pages import LogPage

        self.stack.open(LogPage(self.say, self.sitting))

    def do_briefing(self, _: str) -> None:
        from tui.screens.briefing import RecapPage

        self.stack.open(RecapPage(self.say, self.sitting))

    def _ways_out(self) -> list[Option]:
        ways = [
            Option(Phrase("End it, and see the debrief"), self._end),
            Option(Phrase("Keep it for later, and go to the menu"), self._keep),
            Option(Phrase("Keep it for later, and quit"), self.stack.quit),
        ]
        return ways[:1] if self.sitting.exam else ways  # keeping it would be a pause

    def do_leave(self, _: str) -> None:
        options = [Option(Phrase("Go on with the run"), partial(self.press, "escape")), *self._ways_out()]
        if unsaved := self.sitting.unsaved:
            advice = Phrase("Make room and press any key, or what is not yet saved will be lost.")
            self._tell(series((unsaved, advice), " "))
        self.dialog = Chooser(Phrase("Leave?"), options)

    def _keep(self) -> None:
        self._ended = True
        self.sitting.leave()
        self.stack.to_menu()

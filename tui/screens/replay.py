"""The replay: the signal box as it stood at any moment of a stored run."""

from bisect import bisect_right
from collections.abc import Iterator

from fsm.actions import Action
from fsm.core.clock import MINUTE, hhmmss
from fsm.core.phrase import InputError, Phrase, Value, series
from fsm.events import Abandoned, Accident, Done, Event, Halted, Overran, Passed, Said
from tui.box.guidance import draw_guidance, place_and_seat
from tui.drawing.canvas import Canvas
from tui.keys import Key, draw_keys
from tui.play_session import PlaySession
from tui.replay import Replay
from tui.screens.base import HELP, LANGUAGE, DrawnScreen
from tui.screens.box import BoxScreen
from tui.screens.pages import HelpPage
from tui.screens.scene import Workplace, Workplaces
from tui.words.reader import Reader
from tui.words.report import Paragraph, finding_in_brief
from tui.words.steps import instruction

_LEAPS_MS = {"up": -MINUTE, "down": MINUTE, "pageup": -10 * MINUTE, "pagedown": 10 * MINUTE}


class ReplayScreen(DrawnScreen):
    KEYS = (
        Key("right left space", "←→", "step", Phrase("step"), Phrase("One step back or forward")),
        Key("n p", "n p", "finding", Phrase("finding"), Phrase("The next finding, and the previous one")),
        Key("s", "s", "seat", Phrase("seat"), Phrase("Watch from another seat")),
        Key("t", "t", "take_over", Phrase("take over"), Phrase("Work on from here, as a new practice run")),
        Key("escape q", "q", "back", Phrase("back"), Phrase("Go back")),
        Key(
            "down up pagedown pageup home end",
            "↑↓",
            "leap",
            Phrase("minute"),
            Phrase("A minute back or forward; PgUp and PgDn ten; Home and End all the way"),
        ),
        Key("tab", "Tab", "panel", None, Phrase("Show the next set of points")),
        LANGUAGE,
        HELP,
    )

    def __init__(self, say: Reader, replay: Replay) -> None:
        super().__init__(say)
        self.replay = replay
        self._notices: list[Value] = [*replay.warnings]
        self._follow = True
        self._workplaces = Workplaces(say)

    @property
    def _place(self) -> Workplace:
        return self._workplaces.of(self.replay.viewer)

    @property
    def keys(self) -> tuple[Key, ...]:
        usual = tuple(key for key in self.KEYS if key.does != "take_over" or not self.replay.journal.header.exam)
        return self._place.keys(usual, at_work=False)

    def draw(self, canvas: Canvas) -> None:
        try:
            self._draw_moment(canvas)
        except Exception:  # the panels trust what they show, and an altered journal can trip them in any way
            canvas.clear()
            draw_guidance(canvas, [Paragraph(self.replay.journal.misfit(0).phrase, "warning")], self.say)
        draw_keys(canvas.part(0, canvas.height - 1, canvas.width, 1), self.keys, self.say)

    def _draw_moment(self, canvas: Canvas) -> None:
        say, place = self.say, self._place
        self._draw_header(canvas.part(0, 0, canvas.width, 1))
        scene = place.draw_track(canvas)
        for event in self.replay.happenings:
            if isinstance(event, Done) and self._follow:
                self._show_worked(event.action)
        place.draw_desk(scene)
        place.draw_hand(scene)
        self._draw_timeline(scene.hand.part(1, 0, canvas.width // 2 - 3, 1))
        draw_guidance(scene.guidance, list(self._account()), say)

    def _show_worked(self, action: Action) -> None:
        """Open the drawer at what was just worked. Its control now offers the move back."""
        for move in self.replay.viewer.site.apparatus.moves:
            same = (move.seat, move.thing) == (action.seat, action.thing)
            if same and move.verb in ("take", "throw") and self._place.desk.go_to(Action(*move[:4])):
                return

    def _draw_header(self, canvas: Canvas) -> None:
        replay, say, middle = self.replay, self.say, canvas.width // 2
        canvas.clear("bar")
        canvas.put(1, 0, place_and_seat(replay.viewer, say, middle - 13), "bar strong")
        canvas.put(middle - 11, 0, hhmmss(replay.time_ms), "bar key")
        step = bisect_right(replay.steps, replay.time_ms)
        where = Phrase("replay · step {step} of {steps}", step=step, steps=len(replay.steps))
        canvas.put_right(0, f"{say(where)} ", "bar")

    def _draw_timeline(self, canvas: Canvas) -> None:
        replay = self.replay

        def x_of(time_ms: int) -> int:
            return (time_ms - replay.start_ms) * (canvas.width - 1) // max(replay.end_ms - replay.start_ms, 1)

        canvas.put(0, 0, ("━" * x_of(replay.time_ms)).ljust(canvas.width, "─"), "frame")
        for finding in replay.findings:
            canvas.put(x_of(finding.time_ms), 0, "✗", "bad")
        canvas.put(x_of(replay.time_ms), 0, "◆", "focus")

    def _account(self) -> Iterator[Paragraph]:
        replay = self.replay
        yield from (Paragraph(notice, "warning") for notice in self._notices)
        yield from (Paragraph(series(("✗", finding_in_brief(f)), " "), "bad") for f in replay.found_now)
        if told := [words for event in replay.happenings if (words := self._told(event))]:
            yield Paragraph(series(told, " "))
        if replay.time_ms == replay.end_ms:
            yield Paragraph(Phrase("The replay ends here."), "dim")
        elif replay.time_ms == replay.start_ms:
            tip = Phrase("Findings: {count}. Press → to step, or n for the next finding.", count=len(replay.findings))
            yield Paragraph(tip, "hint")

    def _told(self, event: Event) -> Value:
        view = self.replay.viewer.view
        if isinstance(event, Done | Said | Abandoned):
            action = event.action
            # The instruction would say where the key is now.
            step = Phrase("Take key {key}", key=action.thing) if action.verb == "take" else instruction(action, view)
            deed = series((view.site.name_of(action.seat), ": ", step, "."), "")
            return series((deed, event.reason), " ") if isinstance(event, Abandoned) else deed
        if isinstance(event, Passed):
            return Phrase("Train {train} passes signal {signal}.", train=event.train, signal=event.id)
        if isinstance(event, Overran):
            return Phrase("Train {train} passes signal {signal} at stop.", train=event.train, signal=event.signal)
        if isinstance(event, Halted) and event.track:
            return Phrase("Train {train} is on track {track}.", train=event.train, track=event.track)
        if isinstance(event, Halted):
            return Phrase("Train {train} stops at signal {signal}.", train=event.train, signal=event.signal)
        return event.message if isinstance(event, Accident) else ""

    def press(self, key: str) -> None:
        self._notices, self._follow = [], key != "tab"
        if not self._place.press(key, at_work=False):
            super().press(key)

    def do_help(self, _: str) -> None:
        self.stack.open(HelpPage(self.say, self.keys, self._place.legend, self.replay.viewer.site))

    def do_step(self, key: str) -> None:
        self.replay.step(forward=key != "left")

    def do_leap(self, key: str) -> None:
        replay = self.replay
        ends = {"home": replay.start_ms, "end": replay.end_ms}
        replay.go_to(ends[key] if key in ends else replay.time_ms + _LEAPS_MS[key])

    def do_finding(self, key: str) -> None:
        if not self.replay.to_finding(forward=key == "n"):
            self._notices = [Phrase("There is no later finding.") if key == "n" else Phrase("There is no earlier one.")]

    def do_seat(self, _: str) -> None:
        seats = self.replay.seats
        self.replay.view(seats[(seats.index(self.replay.viewer.seat) + 1) % len(seats)])

    def do_panel(self, _: str) -> None:
        self._place.desk.next_panel(1)

    def do_take_over(self, _: str) -> None:
        replay = self.replay
        if replay.nothing_left:
            self._notices = [Phrase("The run is over here. Step back, and take over from there.")]
            return
        try:
            sitting = PlaySession.take_over(replay.journal, replay.time_ms, replay.seats_to_take, self.stack.shelf)
        except InputError as error:
            self._notices = [error.phrase]
            return
        sitting.seat = replay.viewer.seat
        self.stack.start_afresh(BoxScreen(self.say, sitting))

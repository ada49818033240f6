"""The menu: each place's course of exercises, and how far this person has got."""

from collections.abc import Iterable
from typing import ClassVar

from fsm.core.phrase import Phrase
from scenarios.course import bundled_courses, courses_of
from scenarios.journal.entries import Ended
from scenarios.journal.store import best_results
from scenarios.scenario import Scenario
from tui.drawing.canvas import Canvas, shorten, wrap
from tui.keys import Key, digit, draw_keys
from tui.screens.base import GLOSSARY, HELP, LANGUAGE, DrawnScreen
from tui.screens.briefing import BriefingPage, seat_name
from tui.screens.runs import MOVES, RunsScreen, draw_more, grade_in_brief, moved, window
from tui.words.reader import Reader
from tui.words.steps import MODE_NAMES

_BAR = 15
_SEMAPHORE = (("  ╭━━━━●", "bad"), ("  ┃", "text"), ("━━┻━━━━━━━━", "text"))


class MenuScreen(DrawnScreen):
    IS_MENU = True
    KEYS: ClassVar[tuple[Key, ...]] = (
        Key(MOVES, "↑↓", "move", Phrase("select"), Phrase("Choose an exercise, or type its number")),
        Key("right left tab", "←→", "place", Phrase("station"), Phrase("Choose a station")),
        Key("enter", "⏎", "open", Phrase("open"), Phrase("Read its briefing, and begin")),
        Key("r", "r", "runs", Phrase("your runs"), Phrase("Resume an unfinished run, or read a debrief")),
        Key("q", "q", "quit", Phrase("quit"), Phrase("Quit the program")),
        LANGUAGE,
        GLOSSARY,
        HELP,
    )

    def __init__(self, say: Reader, exercises: Iterable[Scenario] | None = None) -> None:
        super().__init__(say)
        self._place = self._index = 0
        self._courses = bundled_courses() if exercises is None else courses_of(exercises)
        self._typed = ""
        self._best: dict[str, Ended] = {}
        self._unfinished: list[str] = []

    def offer(self, exercises: Iterable[Scenario]) -> None:
        self._courses = courses_of(exercises)
        self._place = min(self._place, len(self._courses) - 1)
        self._index = min(self._index, len(self._course) - 1)

    @property
    def chosen(self) -> Scenario:
        return self._course[self._index]

    @property
    def _course(self) -> list[Scenario]:
        return self._courses[self._place].exercises

    def opened(self) -> None:
        places = {name: place for place, course in enumerate(self._courses) for name in course.ids}
        played = (run.header.scenario_id for run in self.stack.shelf.summaries() if run.header.in_course)
        self._take_stock()
        self._go_to_place(next((places[name] for name in played if name in places), 0))

    def uncovered(self) -> None:
        was_to_do = self._index in self._to_do()
        self._take_stock()
        if was_to_do and self._index not in (to_do := self._to_do()):
            self._index = next((index for index in to_do if index > self._index), min(to_do, default=self._index))

    def _take_stock(self) -> None:
        runs = self.stack.shelf.summaries()
        self._best = best_results(runs)
        self._unfinished = [run.header.scenario_id if run.header.in_course else "" for run in runs if not run.ended]

    def _to_do(self) -> list[int]:
        passed = {name for name, best in self._best.items() if best.passed}
        return [index for index, scenario in enumerate(self._course) if scenario.id not in passed]

    def _go_to_place(self, place: int) -> None:
        self._place = place % len(self._courses)
        self._index = min(self._to_do(), default=0)

    def draw(self, canvas: Canvas) -> None:
        say, chosen = self.say, self.chosen
        for y, (line, ink) in enumerate(_SEMAPHORE, 1):
            canvas.put(2, y, line, ink)
        canvas.put(canvas.put(16, 1, "S T A V Ě D L O", "focus") + 3, 1, say(Phrase("A signal box trainer")), "strong")
        self._draw_progress(canvas.part(16, 2, canvas.width, 2))
        rows = min(canvas.height - 11, max(len(course.ids) for course in self._courses) + 2)
        self._draw_list(canvas.part(0, 4, canvas.width, rows))
        about = canvas.part(0, 4 + rows, canvas.width, canvas.height - 5 - rows).frame(say(chosen.title))
        lines = wrap(say(chosen.briefing), min(about.width - 3, 100))
        for y, line in enumerate(lines):
            about.put(1, y, line + ("…" if y + 1 == about.height < len(lines) else ""))
        keys = [key for key in self.keys if key.does != "place" or len(self._courses) > 1]
        draw_keys(canvas.part(0, canvas.height - 1, canvas.width, 1), keys, say)

    def _draw_progress(self, canvas: Canvas) -> None:
        say, count, to_do = self.say, len(self._course), self._to_do()
        if self._best or self._place:
            passed = count - len(to_do)
            filled = max(passed * _BAR // count, min(passed, 1))
            x = canvas.put(0, 0, ("█" * filled).ljust(_BAR, "░"), "good")
            x = canvas.put(x + 2, 0, say(Phrase("Passed: {passed} of {count}.", passed=passed, count=count)))
            if to_do:
                canvas.put(x + 1, 0, say(Phrase("Next is number {number}.", number=to_do[0] + 1)))
        else:
            canvas.put(0, 0, say(Phrase("New here? Begin with number 1: it takes five minutes.")))
        if waiting := len(self._unfinished):
            canvas.put(0, 1, say(Phrase("Unfinished runs: {count}. Press r to resume one.", count=waiting)), "hint")

    def _draw_places(self, canvas: Canvas) -> None:
        """Where they do not all fit, the longest of the other names give way."""
        names = [self.say(course.place_name) for course in self._courses]
        for room in range(max(*map(len, names), 4), 3, -1):
            tabs = [f" {shorten(name, room)} " for name in names]
            tabs[self._place] = f" [{names[self._place]}] " if len(names) > 1 else f" {names[0]} "
            if sum(map(len, tabs)) <= canvas.width:
                break
        x = min(0, canvas.width - sum(map(len, tabs[: self._place + 1])))
        for place, tab in enumerate(tabs):
            x = canvas.put(x, 0, tab, "focus" if place == self._place else "dim", f"place {place}")

    def _draw_list(self, frame: Canvas) -> None:
        canvas = frame.frame(focused=True)
        self._draw_places(frame.part(1, 0, frame.width - 2, 1))
        shown = window(self._index, canvas.height, len(self._course))
        draw_more(frame, shown, len(self._course))
        seats = min(max(12, *(len(self.say(seat_name(each, each.seat))) for each in self._course)), 18)
        room = min(canvas.width - 25 - seats, 60)
        for y, index in enumerate(shown):
            scenario, chosen = self._course[index], index == self._index
            lead = f"{'▸' if chosen else ' '}{index + 1:2}  {shorten(self.say(scenario.title), room):{room}}"
            x = canvas.put(1, y, lead, "cursor" if chosen else "text", f"exercise {index}")
            seat, mode = self.say(seat_name(scenario, scenario.seat)), self.say(MODE_NAMES[scenario.mode])
            x = canvas.put(x + 1, y, f"{shorten(seat, seats):{seats}} {mode:9}", "dim")
            if best := self._best.get(scenario.id):
                canvas.put(x, y, *grade_in_brief(best))
            if scenario.id in self._unfinished:
                canvas.put(x + 6, y, "…", "hint")

    def press(self, key: str) -> None:
        typed, self._typed = self._typed, ""
        if figure := digit(key):
            for number in (typed + figure, figure):
                if 1 <= int(number) <= len(self._course):
                    self._index, self._typed = int(number) - 1, number
                    break
        super().press(key)

    def click(self, spot: str) -> None:
        kind, _, number = spot.partition(" ")
        if kind == "place":
            self._go_to_place(int(number))
        elif kind == "exercise":
            before, self._index = self._index, int(number)
            if before == self._index:
                self.press("enter")
        super().click(spot)

    def do_move(self, key: str) -> None:
        self._index = moved(self._index, key, len(self._course))

    def do_place(self, key: str) -> None:
        if len(self._courses) > 1:
            self._go_to_place(self._place + (-1 if key == "left" else 1))

    def do_runs(self, _: str) -> None:
        self.stack.open(RunsScreen(self.say, self.stack.shelf))

    def do_open(self, _: str) -> None:
        self.stack.open(BriefingPage(self.say, self.chosen))

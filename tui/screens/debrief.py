"""The debrief that ends a run."""

from collections.abc import Callable, Iterator
from typing import ClassVar

from fsm.core.phrase import InputError, Phrase, Value, series
from scenarios.journal.journal import Journal
from scenarios.schema import EVERY_SEAT
from tui.drawing.canvas import wrap
from tui.keys import Key
from tui.replay import Replay
from tui.reports.debrief import Debrief
from tui.reports.plot import plot
from tui.screens.base import GLOSSARY, HELP, LANGUAGE
from tui.screens.briefing import BriefingPage
from tui.screens.pages import SCROLL, Page
from tui.screens.replay import ReplayScreen
from tui.words.reader import Reader
from tui.words.report import Paragraph
from tui.words.steps import MODE_NAMES


class DebriefPage(Page):
    # Not Enter: one press too many at the end of a run must not sweep the grade away.
    KEYS: ClassVar[tuple[Key, ...]] = (
        Key("m escape", "m", "menu", Phrase("menu"), Phrase("Back to the exercises")),
        Key("r", "r", "again", Phrase("again"), Phrase("Try this exercise again")),
        Key("p", "p", "replay", Phrase("replay"), Phrase("Step through the run, and take over anywhere")),
        Key("t", "t", "graph", Phrase("graph"), Phrase("Go to the time-distance graph, and back")),
        SCROLL,
        Key("q", "q", "quit", Phrase("quit"), Phrase("Quit the program")),
        GLOSSARY,
        LANGUAGE,
        HELP,
    )

    def __init__(self, say: Reader, journal: Journal, unsaved: Callable[[], Phrase | None] = lambda: None) -> None:
        debrief = Debrief.of(journal)
        parts = (Phrase("Debrief"), journal.scenario.title, debrief.seats, MODE_NAMES[journal.header.mode])
        super().__init__(say, series(parts, " · "))
        self.result = debrief.result
        self._debrief = debrief
        self._graphs = debrief.graphs()
        self._plots: dict[tuple[int, str], list[Paragraph]] = {}  # by width and language: a long day's are slow to draw
        self._unsaved = unsaved
        self._warning: Value | None = unsaved() or journal.warning
        self._was_unsaved = bool(unsaved())
        self._width = 0
        self._top_before: int | None = None

    @property
    def keys(self) -> tuple[Key, ...]:
        return tuple(key for key in self.KEYS if key.does != "again" or not self._debrief.journal.header.exam)

    def tick(self, real_s: float) -> bool:
        if saved_now := self._was_unsaved and not self._unsaved():
            self._was_unsaved, self._warning = False, Phrase("The run has now been saved.")
        return saved_now

    def _words(self) -> Iterator[Paragraph]:
        if self._warning:
            yield Paragraph(self._warning, "warning")
        yield from self._debrief.paragraphs()

    def paragraphs(self, width: int) -> Iterator[Paragraph]:
        self._width = width
        yield from self._words()
        if (key := (width, self.say.language.code)) not in self._plots:
            self._plots[key] = list(plot(self._graphs, width, self.say))
        yield from self._plots[key]

    def do_graph(self, _: str) -> None:
        if self._top_before is None:
            self._top_before = self.top
            self.top = 1 + sum(len(wrap(self.say(text), self._width - indent)) for text, _, indent in self._words())
        else:
            self.top, self._top_before = self._top_before, None

    def do_scroll(self, key: str) -> None:
        self._top_before = None
        super().do_scroll(key)

    def do_replay(self, _: str) -> None:
        try:
            self.stack.open(ReplayScreen(self.say, Replay(self._debrief.journal, self.result)))
        except InputError as error:
            self._warning, self.top = error.phrase, 0

    def do_again(self, _: str) -> None:
        header, source = self._debrief.journal.header, self._debrief.journal.source
        seats = [seat for seat in header.seats if seat in source.seats]
        seat = EVERY_SEAT if len(seats) > 1 else "".join(seats)
        self.stack.replace(BriefingPage(self.say, source, seat, header.mode))

    def do_menu(self, _: str) -> None:
        self.stack.to_menu()

"""Pages of text that scroll: help, glossary and log."""

from collections.abc import Iterable, Iterator
from typing import ClassVar

from fsm.actions import VERBS
from fsm.core.clock import hhmmss
from fsm.core.names import fold
from fsm.core.phrase import Phrase, Value, series
from fsm.place_layout import PlaceLayout
from fsm.staffing import verbs_of
from tui.box.log import log_title, message
from tui.drawing.canvas import Canvas, shorten, wrap
from tui.keys import Key, draw_keys
from tui.play_session import PlaySession
from tui.screens.base import GLOSSARY, LANGUAGE, DrawnScreen
from tui.words.reader import Reader, bundled_table
from tui.words.report import Paragraph, finding_in_brief, heading

SCROLL = Key("down up pagedown pageup home end space", "↑↓", "scroll", Phrase("scroll"), Phrase("Scroll the page"))
BACK = Key("escape q enter", "Esc", "back", Phrase("back"), Phrase("Go back"))
_LOOKS = {"F2": Phrase("Draw in ASCII alone, and back"), "F3": Phrase("256 colours, 16 or none")}
_WIDEST = 100
_FAR = 1 << 30


class Page(DrawnScreen):
    KEYS: ClassVar[tuple[Key, ...]] = (SCROLL, LANGUAGE, BACK)

    def __init__(self, say: Reader, title: Value) -> None:
        super().__init__(say)
        self.heading = title
        self.top = 0

    def paragraphs(self, width: int) -> Iterable[Paragraph]:
        raise NotImplementedError

    def draw(self, canvas: Canvas) -> None:
        bar = canvas.part(0, 0, canvas.width, 1)
        bar.clear("bar")
        bar.put(1, 0, shorten(self.say(self.heading), canvas.width - 14), "bar strong")
        width, rows = min(canvas.width - 4, _WIDEST), canvas.height - 3
        lines = [
            (indent, line, ink)
            for text, ink, indent in self.paragraphs(width)
            for line in wrap(self.say(text), width - indent)
        ]
        self.top = max(0, min(self.top, len(lines) - rows))
        for y, (indent, line, ink) in enumerate(lines[self.top : self.top + rows], 2):
            canvas.put((canvas.width - width) // 2 + indent, y, line, ink)
        if len(lines) > rows:
            more = self.top + rows < len(lines)
            bar.put_right(0, f"{self.say(Phrase('more below ↓')) if more else '↑'} ", "bar key")
        draw_keys(canvas.part(0, canvas.height - 1, canvas.width, 1), self.keys, self.say)

    def do_scroll(self, key: str) -> None:
        page = self.stack.height - 4
        self.top += {"up": -1, "down": 1, "pageup": -page, "home": -_FAR, "end": _FAR}.get(key, page)


class HelpPage(Page):
    KEYS = (SCROLL, GLOSSARY, LANGUAGE, BACK._replace(names="escape q enter ?"))

    def __init__(
        self,
        say: Reader,
        keys: tuple[Key, ...],
        legend: dict[str, Phrase] | None = None,
        site: PlaceLayout | None = None,
    ) -> None:
        """Given a place, it lists only the actions that a seat there can do."""
        super().__init__(say, Phrase("Help"))
        self._keys = keys
        self._legend = legend
        self._verbs = {name: VERBS[name] for name in (verbs_of(site, *site.seats) if site else VERBS)}

    def paragraphs(self, width: int) -> Iterator[Paragraph]:
        yield Paragraph(Phrase("Keys"), "heading")
        for key in self._keys:
            yield Paragraph(series((f"{self.say(key.shown):6}", key.help or key.label or ""), ""), indent=2)
        for name, meaning in _LOOKS.items():
            yield Paragraph(series((f"{name:6}", meaning), ""), indent=2)
        yield from heading(Phrase("On the screen"))
        legend = self._legend or {
            "( )": Phrase("An empty keyhole"),
            "(■)": Phrase("A key that will come out"),
            "[■]": Phrase("A key that is trapped; try it, and the lock says what holds it"),
            "■ ▲ ●": Phrase("Key tags: points straight, points diverging, derailer"),
            "━━━": Phrase("Where the points now lead; dim track is out of your sight"),
            "(3) 2": Phrase("A track's number in brackets; a bare number is a set of points"),
            "ML■": Phrase("A signal at stop; ● is a distant at caution, and ▶ is clear"),
            "┼ ╪": Phrase("A crossing: open to the road, and shut"),
            "◢▭▭": Phrase("Standing wagons, and the chock that holds them"),
            "● ○": Phrase("A lamp in the office: lit, and out"),
            "»": Phrase("The next step, in a lesson or after a hint"),
        }
        for sign, meaning in legend.items():
            yield Paragraph(series((f"{sign:7}", meaning), ""), indent=2)
        yield from heading(Phrase("Actions to type after “:”"))
        for name, verb in self._verbs.items():
            yield Paragraph(f"{name} {verb.usage()}", "strong", 2)
            yield Paragraph(verb.summary, "dim", 6)


class GlossaryPage(Page):
    KEYS = (SCROLL, LANGUAGE, BACK._replace(names="escape q enter g"))

    def __init__(self, say: Reader) -> None:
        super().__init__(say, Phrase("Glossary"))

    def paragraphs(self, width: int) -> Iterator[Paragraph]:
        own, other = ("cs", "en") if self.say.reads_czech else ("en", "cs")
        for entry in sorted(bundled_table("glossary")["term"], key=lambda entry: fold(entry[own][0])):
            yield Paragraph(f"{entry[own][0]} ({entry[other][0]})", "heading")
            yield Paragraph(entry[own][1], indent=2)


class LogPage(Page):
    KEYS = (SCROLL, LANGUAGE, BACK._replace(names="escape q enter m"))

    def __init__(self, say: Reader, sitting: PlaySession) -> None:
        super().__init__(say, log_title(sitting))
        self._sitting = sitting
        self._worded: dict[str, list[tuple[int, list[Paragraph]]]] = {}  # by language
        self.top = _FAR

    def paragraphs(self, width: int) -> Iterator[Paragraph]:
        sitting, seat = self._sitting, self._sitting.seat
        # A long day's messages are too many to be put into words again at every key.
        worded = self._worded.setdefault(self.say.language.code, [])
        heard = [said for said in sitting.heard if seat in said.hearers]
        worded += [(said.time_ms, list(message(said, sitting, seat, self.say))) for said in heard[len(worded) :]]
        entries = [*worded]
        for finding in () if sitting.mode == "exam" else sitting.run.grader.findings:
            if finding.seat == seat:
                text = series((hhmmss(finding.time_ms), "✗", finding_in_brief(finding)), " ")
                entries.append((finding.time_ms, [Paragraph(text, "bad")]))
        if not entries:
            yield Paragraph(Phrase("Nothing has been said yet."), "dim")
        for _, paragraphs in sorted(entries, key=lambda entry: entry[0]):
            yield from paragraphs

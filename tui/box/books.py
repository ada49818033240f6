"""The open books: a seat's train register or route book, and its telephone book."""

from collections.abc import Callable, Iterator

from fsm.actions import Action
from fsm.books import BOOKS, ENTRIES, LOGGED, TRACK_COLUMN
from fsm.core.clock import hhmm
from fsm.core.phrase import Phrase, Value, series
from fsm.events import Said
from tui.box.book_rows import Row, column_of, headings, matters, rows
from tui.box.dialogs import BACK, Dialog
from tui.box.guesses import Guesses
from tui.box.log import message
from tui.drawing.canvas import Canvas, shorten
from tui.keys import Key, digit
from tui.viewer import Viewer
from tui.words.faults import fault_name
from tui.words.reader import Reader

_FOOT_ROWS = 5  # for the headings, or else the form
_DIGITS, _RAISED = "1234567890", "¹²³⁴⁵⁶⁷⁸⁹⁰"
_TELEPHONE_BOOK = Phrase("Telephone book")
_HEARD_LATELY = 200


class Books:
    """`begin` opens the form for an entry."""

    _KEYS = (
        Key("right", "←→", "", Phrase("entry")),
        Key("enter", "⏎ 0–9", "", Phrase("write")),
        Key("tab", "Tab", "", Phrase("other book")),
        Key("h", "h", "", Phrase("hint")),
        BACK,
    )

    def __init__(self, viewer: Viewer, begin: Callable[[Action], None]) -> None:
        self._viewer = viewer
        self._seat = viewer.seat
        self._role = viewer.site.seats[viewer.seat].role
        self._begin = begin
        self._train = Guesses(viewer, viewer.seat).train_in_hand()
        self._has_two = viewer.site.has("telephone-book")
        self._at_telephone_book = False
        self._index = 0
        self._back = 0  # how far the telephone book is turned back

    @property
    def keys(self) -> tuple[Key, ...]:
        rest = (key for key in self._KEYS if self._has_two or key.names != "tab")
        return Key("up", "↑↓", "", Phrase("scroll") if self._at_telephone_book else Phrase("train")), *rest

    @property
    def _matters(self) -> list[str]:
        return list(LOGGED) if self._at_telephone_book else matters(self._role)

    def turn_to(self, action: Action) -> None:
        self._at_telephone_book, self._back = action.verb == "log", 0
        self._train = action.train or self._train
        self._index = self._matters.index(action.remark)

    def press(self, key: str) -> bool:
        """Says whether the key is one of the books' own."""
        if key in ("tab", "shift+tab"):
            self._at_telephone_book, self._index = self._has_two and not self._at_telephone_book, 0
        elif key in ("left", "right"):
            self._index = (self._index + (1 if key == "right" else -1)) % len(self._matters)
        elif key in ("up", "down") and self._at_telephone_book:
            self._back = max(0, self._back + (1 if key == "up" else -1))
        elif key in ("up", "down"):
            trains = list(dict.fromkeys(row.train for row in rows(self._viewer.knowledge, self._seat)))
            if self._train in trains:
                self._train = trains[(trains.index(self._train) + (1 if key == "down" else -1)) % len(trains)]
        elif key == "enter":
            self._write()
        elif (number := digit(key)) and _DIGITS.index(number) < len(self._matters):
            self._index = _DIGITS.index(number)
            self._write()
        else:
            return bool(number)
        return True

    def _write(self) -> None:
        matter = self._matters[self._index]
        if self._at_telephone_book:
            self._begin(Action(self._seat, "log", remark=matter))
        elif self._train:
            self._begin(Action(self._seat, "enter", train=self._train, remark=matter))

    def draw(self, canvas: Canvas, say: Reader, form: Dialog | None) -> None:
        canvas.clear()
        x = 1
        for title, is_open in ((BOOKS[self._role].title, False), (_TELEPHONE_BOOK, True))[: 1 + self._has_two]:
            ink = "white window" if is_open == self._at_telephone_book else "dim"
            x = canvas.put(x, 0, f" {say(title)} ", ink, "" if ink != "dim" else "key tab") + 1
        if not (self._viewer.scenario.books or self._viewer.site.hub):  # there, a fault calls for them
            canvas.put_right(
                0, shorten(say(Phrase("No entries are asked for in this run.")), canvas.width - x - 1), "dim"
            )
        foot = canvas.part(0, canvas.height - _FOOT_ROWS, canvas.width, _FOOT_ROWS)
        if self._at_telephone_book:
            self._draw_telephone_book(canvas.part(0, 1, canvas.width, canvas.height - _FOOT_ROWS - 1), foot, say)
        else:
            recalled = 2 if canvas.height < 24 else 5
            table = canvas.part(0, 1, canvas.width, canvas.height - _FOOT_ROWS - recalled - 1)
            self._draw_table(table, foot, say)
            for y, line in enumerate([*self._recollections(say)][-recalled:], table.height + 1):
                canvas.put(1, y, shorten(line, canvas.width - 2), "speech")
        if form:
            form.draw(foot, _FOOT_ROWS, say)

    def _recollections(self, say: Reader) -> Iterator[str]:
        """What was last heard and seen of the train, for the times to be copied from."""
        viewer, lines = self._viewer, []
        for said in viewer.heard_by(self._seat, _HEARD_LATELY):
            if isinstance(said, Said) and said.action.train == self._train:
                lines.append((said.time_ms, say(next(message(said, viewer, self._seat, say)).text)))
        for matter in ("arrived", "departed") if self._role == "dispatcher" else ():
            if seen := viewer.knowledge.movements.get((self._train, matter)):
                what = Phrase("Seen: {what}, track {track}.", what=ENTRIES[matter].summary, track=seen.track)
                lines.append((seen.time_ms, f"{hhmm(seen.time_ms)} {say(what)}"))
        return (line for _, line in sorted(lines, key=lambda line: line[0]))

    def _places(self) -> dict[tuple[bool, int], int]:
        """For the chosen train, which entry goes into each row and column."""
        site, knowledge = self._viewer.site, self._viewer.knowledge
        return {
            (knowledge.is_outbound(self._train, matter), column_of(matter, box, self._role, site)): index
            for index, matter in enumerate(self._matters)
            for box in site.with_role("signaller") or [""]
        }

    def _draw_table(self, canvas: Canvas, foot: Canvas, say: Reader) -> None:
        heads = {n: say(head) for n, head in headings(self._viewer.place.station, self._role).items()}
        places, every = self._places(), rows(self._viewer.knowledge, self._seat)
        timed = {column for _, column in places}
        widths = {n: 7 if n == 1 else 5 if n in timed else 2 for n in heads}
        headed = sum(max(widths[n], len(head) + 4) + 1 for n, head in heads.items()) <= canvas.width
        if headed:
            widths = {n: max(widths[n], len(head) + 4) for n, head in heads.items()}
        spare = max(0, canvas.width - sum(widths.values()) - len(widths)) // len(widths)
        widths = {n: width + spare for n, width in widths.items()}
        chosen = {column for (_, column), index in places.items() if index == self._index}
        used = {1, TRACK_COLUMN[self._role], *timed}
        inks = {n: "focus" if n in chosen else "heading" if n in used else "dim" for n in heads}
        self._draw_line(canvas, 0, widths, {n: (f"{n} {heads[n]}" if headed else str(n), inks[n]) for n in heads})
        rule = "┼".join("─" * width for width in widths.values())
        trains = [every[first : first + 2] for first in range(0, len(every), 2)]
        room = max(1, (canvas.height - 2) // 3)
        place = next((index for index, pair in enumerate(trains) if pair[0].train == self._train), 0)
        first = max(0, min(place - (room - 1) // 2, len(trains) - room))
        for index in range(room):
            canvas.put(0, 1 + 3 * index, rule, "frame")
            pair = trains[first + index] if first + index < len(trains) else None
            for y in (0, 1):
                self._draw_line(canvas, 2 + 3 * index + y, widths, self._cells(pair[y], places) if pair else {})
        canvas.put(0, 1 + 3 * room, rule.replace("┼", "┴"), "frame")
        x = foot.put(1, 0, "⏎ ", "focus")
        foot.put(x, 0, f"{self._train}: {say(ENTRIES[self._matters[self._index]].summary)}", "strong", "key enter")
        if headed:
            self._draw_matters(
                foot.part(0, 1, foot.width, foot.height), [ENTRIES[m].summary for m in self._matters], say
            )
        else:
            self._draw_headings(foot.part(0, 1, foot.width, foot.height), heads, inks)

    def _cells(self, row: Row, places: dict[tuple[bool, int], int]) -> dict[int, tuple[str, str]]:
        cells = {column: (text, "hint") for column, text in row.cells.items()}
        chosen = row.train == self._train
        cells[1] = f"{row.train}→" if row.outbound else f"→{row.train}", "focus" if chosen else "text"
        for (outbound, column), index in places.items() if chosen else ():
            if outbound == row.outbound:
                text, ink = cells.get(column, (_RAISED[index], "heading"))
                cells[column] = (
                    (text if column in row.cells else f"▸{text}", "cursor") if index == self._index else (text, ink)
                )
        return cells

    @staticmethod
    def _draw_line(canvas: Canvas, y: int, widths: dict[int, int], cells: dict[int, tuple[str, str]]) -> None:
        x = 0
        for column, width in widths.items():
            text, ink = cells.get(column, ("", "text"))
            x = canvas.put(canvas.put(x, y, "│", "frame") if x else 0, y, shorten(text, width).center(width), ink)

    @staticmethod
    def _draw_headings(canvas: Canvas, heads: dict[int, str], inks: dict[int, str]) -> None:
        x, y = 1, 0
        for number, head in heads.items():
            if x + len(f"{number} {head}") > canvas.width:
                x, y = 1, y + 1
            x = canvas.put(x, y, f"{number} ", inks[number])
            x = canvas.put(x, y, head, {"heading": "text"}.get(inks[number], inks[number])) + 2

    def _draw_matters(self, canvas: Canvas, labels: list[Phrase], say: Reader) -> None:
        for index, label in enumerate(labels):
            x, y, chosen = 1 + index // 4 * (canvas.width // 3), index % 4, index == self._index
            x = canvas.put(x, y, _DIGITS[index] + ("▸" if chosen else " "), "heading")
            canvas.put(x, y, say(label), "cursor" if chosen else "text", f"key {_DIGITS[index]}")

    def _draw_telephone_book(self, canvas: Canvas, foot: Canvas, say: Reader) -> None:
        viewer = self._viewer
        who = viewer.place.station.sheet.seats[self._seat].surname or viewer.site.name_of(self._seat)
        lines: list[tuple[Value, ...]] = [
            (
                hhmm(time_ms),
                who,
                series([LOGGED[action.remark], *([fault_name(action.thing)] if action.thing else [])], ": "),
            )
            for time_ms, action, _ in viewer.knowledge.written[self._seat]
            if action.verb == "log"
        ]
        room = canvas.height - 3
        self._back = min(self._back, max(0, len(lines) - room))
        lines = lines[: len(lines) - self._back][-room:]
        heads = (Phrase("1 time"), Phrase("2 who"), Phrase("3 message"))
        for y in range(room + 2):
            canvas.put(9, y, "│".ljust(15) + "│", "frame")
        canvas.put(0, 1, f"{'─' * 9}┼{'─' * 14}┼".ljust(canvas.width, "─"), "frame")
        canvas.put(0, room + 2, f"{'─' * 9}┴{'─' * 14}┴".ljust(canvas.width, "─"), "frame")
        for y, line in ((0, heads), *enumerate(lines, 2)):
            for x, width, value in zip((1, 11, 26), (8, 13, canvas.width - 27), line, strict=True):
                canvas.put(x, y, shorten(say(value), width), "hint" if y else "heading")
        self._draw_matters(foot.part(0, 1, foot.width, foot.height), list(LOGGED.values()), say)

"""A hub's form. It has too many names to step through, so a value is chosen by typing the start of it."""

from collections.abc import Callable

from fsm.actions import Action
from fsm.core.clock import DAY, MINUTE, hhmm, time_of_day
from fsm.core.phrase import InputError, Phrase
from tui.box.dialogs import BACK, Dialog
from tui.box.form import in_words
from tui.drawing.canvas import Canvas, shorten, wrap
from tui.hub.choosing import matches
from tui.hub.fields import Field, Fields
from tui.hub.notes import COUNTED, HubKnowledge
from tui.keys import Key, digit
from tui.viewer import Viewer
from tui.words.hub_steps import summary_of
from tui.words.reader import Reader

CONFIRMATION = "asdf"
_ON_THE_PANEL = ("force-release", "call-on")


class HubForm(Dialog):
    action: Action
    keys = (
        Key("right", "←→", "", Phrase("field")),
        Key("up", "↑↓", "", Phrase("change")),
        Key("a", "a–z 0–9", "", Phrase("find by name")),
        Key("enter", "⏎", "", Phrase("do it")),
        BACK,
    )

    def __init__(
        self, viewer: Viewer, knowledge: HubKnowledge, action: Action, submit: Callable[[Action], None], say: Reader
    ) -> None:
        self._viewer, self._knowledge, self._submit, self._say = viewer, knowledge, submit, say
        self._source = Fields(knowledge, action.seat)
        self._risky = action.seat == knowledge.hub.panel and action.verb in _ON_THE_PANEL
        self._typed = self._confirmed = ""
        self.index = 0
        self._take(action._replace(remark=CONFIRMATION) if action.verb == "force-release" else action)
        if self._risky:
            self.index = len(self.fields)

    def _take(self, action: Action) -> None:
        self.action, self.fields = action, self._source.of(action)
        self._confirmed = ""
        self.awaits = Phrase("Type {word} to confirm it, and then Enter.", word=CONFIRMATION) if self._risky else None

    def guess(self) -> "HubForm":
        """It opens on the first value that was not given."""
        given = self.action
        self._take(self._source.filled(given))
        known = bool(given.train) + (bool(given.thing) and given.verb not in ("throw", "crank"))
        self.index = min(known, len(self.fields) - 1) if not self._risky else len(self.fields) * bool(given.thing)
        return self

    def choose(self, index: int, option: str) -> bool:
        """Put an option into a field if it has that one, and go on to the next."""
        if found := index < len(self.fields) and option in self.fields[index].options:
            self._take(self.fields[index].choose(option))
            self.index, self._typed = min(index + 1, len(self.fields) - 1), ""
        return found

    @property
    def _field(self) -> Field | None:
        return self.fields[self.index] if 0 <= self.index < len(self.fields) else None

    def _found(self, typed: str) -> list[str]:
        options = self._field.options if self._field else {}
        return matches(typed, {key: self._say(label) for key, label in options.items()})

    def takes(self, key: str) -> bool:
        return key != "h" or bool(self._found(self._typed + key))

    def press(self, key: str) -> None:
        field = self._field
        if key == "enter" and self.awaits:
            self.index = len(self.fields)
        elif key == "enter":
            self._submit(self.action)
        elif key in ("left", "right", "tab", "shift+tab", "space"):
            step = -1 if key in ("left", "shift+tab") else 1
            self.index, self._typed = (self.index + step) % max(len(self.fields) + self._risky, 1), ""
        elif field is None:
            self._confirm(key)
        elif key in ("up", "down"):
            self._step(field, 1 if key == "up" else -1)
        elif field.is_time:
            self._type_time(field, digit(key))
        elif key == "backspace":
            self._typed = self._typed[:-1]
        elif len(key) == 1:
            self._typed = next((typed for typed in (self._typed + key, key) if self._found(typed)), self._typed)
            if found := self._found(self._typed) if self._typed else []:
                self._take(field.choose(found[0]))

    def _confirm(self, key: str) -> None:
        if self._risky and (len(key) == 1 or key == "backspace"):
            typed = self._confirmed + key.lower()
            self._take(self.action)
            self._confirmed = typed if CONFIRMATION.startswith(typed) else ""
            self.awaits = None if self._confirmed == CONFIRMATION else self.awaits

    def _offered(self, field: Field) -> list[str]:
        return self._found(self._typed) if self._typed else list(field.options)

    def _step(self, field: Field, step: int) -> None:
        """A time goes up with the key. A list is read downward."""
        if field.is_time:
            self._typed = ""
            self._take(field.choose(((self.action.time_ms or 0) + step * MINUTE) % DAY))
        elif options := self._offered(field):
            index = options.index(field.value) - step if field.value in options else 0
            self._take(field.choose(options[index % len(options)]))

    def _type_time(self, field: Field, figure: str) -> None:
        self._typed = self._typed + figure if figure else ""
        if len(self._typed) == 4:
            typed, self._typed = self._typed, ""
            try:
                self._take(field.choose(time_of_day(f"{typed[:2]}:{typed[2:]}") % DAY))
            except InputError:
                return

    def _shown(self, field: Field, chosen: bool) -> str:
        if not field.is_time:
            return self._say(field.options.get(field.value, field.value)) or "–"
        typed = self._typed.ljust(4, "_")
        return f"{typed[:2]}:{typed[2:]}" if chosen and self._typed else hhmm(self.action.time_ms or 0)

    def draw(self, desk: Canvas, shelf_rows: int, say: Reader) -> None:
        action = self.action
        inside = desk.part(0, 0, desk.width, shelf_rows).frame(say(summary_of(action.verb)), focused=True)
        shown = [(say(field.name), self._shown(field, field is self._field)) for field in self.fields]
        shown += [(say(Phrase("confirm")), self._confirmed.ljust(len(CONFIRMATION), "_"))] * self._risky
        x, y = 1, 0
        for index, (name, text) in enumerate(shown):
            if x > 1 and x + len(name) + len(text) + 3 > inside.width:
                x, y = 1, y + 1
            x, chosen = inside.put(x, y, f"{name} ", "dim"), index == self.index
            x = inside.put(x, y, f"‹{text}›" if chosen else f" {text} ", "cursor" if chosen else "strong") + 1
        if self._field and len(self._field.options) > 1 and inside.height > 3:
            self._draw_options(inside.part(1, y := y + 1, inside.width - 2, 1), self._field)
        notes: list[Phrase] = [self.awaits] if self.awaits else []
        if action.verb in COUNTED:
            count = self._knowledge.counters[action.seat, action.verb] + 1
            notes.insert(0, Phrase("An emergency command. Its counter goes to {count}.", count=count))
        warnings = [(line, "warning") for note in notes for line in wrap(say(note), inside.width - 2)]
        lines = in_words(action, self._viewer, say, inside.width - 2, inside.height - y - 1 - len(warnings)) + warnings
        for row, (line, ink) in enumerate(lines, min(y + 2, max(y + 1, inside.height - len(lines)))):
            inside.put(1, row, line, ink)

    def _draw_options(self, canvas: Canvas, field: Field) -> None:
        options = self._offered(field)
        start = max(0, options.index(field.value) - 1) if field.value in options else 0
        x = canvas.put(0, 0, f"{self._typed}▏ " if self._typed else "↓ ", "focus")
        for option in options[start:]:
            text = self._say(field.options[option])
            if x + len(text) >= canvas.width:
                canvas.put(x, 0, shorten(f"{text} ", canvas.width - x), "dim")
                return
            x = canvas.put(x, 0, text, "text" if option == field.value else "dim", f"option {option}") + 2

    def pick(self, option: str) -> None:
        self.choose(self.index, option)

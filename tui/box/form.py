"""The form on which a message's values are chosen. Its first values are guesses, and may be wrong."""

from collections.abc import Callable
from typing import Any

from fsm.actions import VERBS, Action, Slot
from fsm.core.clock import DAY, MINUTE, hhmm, round_up, time_of_day
from fsm.core.phrase import InputError, Phrase
from fsm.equipment.tables import with_seat
from fsm.parser import Parser
from tui.box.boards import trains_to_come
from tui.box.dialogs import BACK, Dialog
from tui.drawing.canvas import Canvas, wrap
from tui.keys import Key, digit
from tui.sitting import Sitting
from tui.words.formulas import speech_for
from tui.words.reader import Reader
from tui.words.steps import FIELD_NAMES, instruction

_RECENT_MESSAGES = 40
_OFFER_AHEAD_MS = 3 * MINUTE


class Form(Dialog):
    keys = (
        Key("right", "←→", "", Phrase("field")),
        Key("up", "↑↓", "", Phrase("change")),
        Key("1", "0–9", "", Phrase("track, rings or time")),
        Key("enter", "⏎", "", Phrase("do it")),
        BACK,
    )

    def __init__(self, sitting: Sitting, parser: Parser, action: Action, submit: Callable[[Action], None]) -> None:
        self._sitting = sitting
        self._site = sitting.site
        self._parser = parser
        self._submit = submit
        self.action = action
        self._slots = VERBS[action.verb].slots
        self._index = next((i for i, slot in enumerate(self._slots) if len(self._options(slot)) != 1), 0)
        self._typed = ""

    def _options(self, slot: Slot) -> list[Any]:
        site, seat, states = self._site, self.action.seat, self._sitting.railway.states
        options: list[Any] = list(self._parser.names.get(slot.kind, ()))
        if slot.kind == "rings":
            options = [1, 2, 3, 4, 5]
        elif slot.kind == "track":
            options = site.running_tracks
        elif slot.kind == "neighbour" and slot.field != "target":
            options = list(site.lines)
        elif slot.kind == "key":
            options = [key for key in options if states[f"key:{key}"] == with_seat(seat)] or options
        elif slot.kind == "seat":
            wired = {party for pair in site.bells if seat in pair for party in pair}
            options = [name for name in options if name != seat and (name in wired or self.action.verb == "give")]
        needed = not slot.optional or (slot.kind == "neighbour" and VERBS[self.action.verb].neighbour_is)
        return options if needed or slot.kind == "time" else ["", *options]

    def guess(self, train: str = "") -> None:
        """Fill the form from the timetable and from what was last said."""
        sitting, action = self._sitting, self.action
        heard = [said.action for said in reversed(sitting.heard_by(action.seat, _RECENT_MESSAGES))]
        spoken = [said.train for said in heard if said.train in sitting.railway.services]
        coming = [service.number for service in trains_to_come(sitting.railway)]
        values: dict[str, Any] = {slot.field: next(iter(self._options(slot)), None) for slot in self._slots}
        if "train" in values:
            values["train"] = train = train or next(iter([*spoken, *coming]), values["train"])
        if "time_ms" in values:
            ahead_ms = 0 if action.verb == "departed" else _OFFER_AHEAD_MS
            values["time_ms"] = round_up(sitting.run.now_ms + ahead_ms - MINUTE + 1, MINUTE) % DAY
        if service := sitting.railway.services.get(train):
            values |= {field: value for field, value in self._booked(service.number, heard).items() if field in values}
        self.action = action._replace(**{field: value for field, value in values.items() if value is not None})

    def _booked(self, train: str, heard: list[Action]) -> dict[str, Any]:
        railway, verb = self._sitting.railway, VERBS[self.action.verb]
        service = railway.services[train]
        values: dict[str, Any] = {"track": service.track or self._site.running_tracks[0]}
        if verb.neighbour_is:
            line = getattr(service, verb.neighbour_is) or next(iter(self._site.lines))
            next_post = self.action.verb in ("clear-back", "confirm", "query")
            values |= {"origin": line, "target": self._site.lines[line].parties[1] if next_post else line}
        else:
            arrived = railway.states[f"train:{train}"] not in ("due", "approaching", "waiting")
            values["origin"] = "" if arrived and service.destination else service.origin
            values["destination"] = service.destination if arrived or not service.stops else ""
        offers = [said.time_ms for said in heard if (said.verb, said.train) == ("offer", train)]
        if offers and verb.neighbour_is == "origin":
            values["time_ms"] = offers[0]
        return values

    def press(self, key: str) -> None:
        if key == "enter":
            self._submit(self.action)
        elif not self._slots:
            return
        elif key in ("left", "right", "tab", "shift+tab"):
            self._index = (self._index + (1 if key in ("right", "tab") else -1)) % len(self._slots)
        elif key in ("up", "down"):
            self._change(self._slots[self._index], 1 if key == "up" else -1)
        elif number := digit(key):
            self._type(number)
            return
        self._typed = ""

    def _set(self, slot: Slot, value: Any) -> None:
        self.action = self.action._replace(**{slot.field: value})

    def _change(self, slot: Slot, step: int) -> None:
        value = getattr(self.action, slot.field)
        if slot.kind == "time":
            self._set(slot, ((value or 0) + step * MINUTE) % DAY)
        elif options := self._options(slot):
            value = options[(options.index(value) + step) % len(options) if value in options else 0]
            if slot.kind == "train":
                self.guess(value)
            self._set(slot, value)

    def _type(self, number: str) -> None:
        current = self._slots[self._index]
        for slot in (current, *self._slots):
            if slot.kind == "time":
                self._index, self._typed = self._slots.index(slot), self._typed + number
                if len(self._typed) == 4:
                    typed, self._typed = self._typed, ""
                    try:
                        self._set(slot, time_of_day(f"{typed[:2]}:{typed[2:]}") % DAY)
                    except InputError:
                        return
                return
            if slot.kind != "train" and (found := [o for o in self._options(slot) if str(o) == number]):
                self._index = self._slots.index(slot)
                self._set(slot, found[0])
                return

    def _shown(self, slot: Slot, say: Reader) -> str:
        value = getattr(self.action, slot.field)
        if slot.kind == "time":
            typed = self._typed.ljust(4, "_")
            return f"{typed[:2]}:{typed[2:]}" if self._typed else hhmm(value or 0)
        return say(self._site.name_of(value) if slot.kind == "seat" else value) or "–"

    def draw(self, desk: Canvas, shelf_rows: int, say: Reader) -> None:
        action, verb = self.action, VERBS[self.action.verb]
        inside = desk.part(0, 0, desk.width, shelf_rows).frame(say(verb.summary), focused=True)
        x = 1
        for index, slot in enumerate(self._slots):
            x = inside.put(x, 0, f"{say(FIELD_NAMES[slot.field])} ", "dim")
            text, chosen = self._shown(slot, say), index == self._index
            x = inside.put(x, 0, f"‹{text}›" if chosen else f" {text} ", "cursor" if chosen else "strong") + 2
        if verb.group in ("line", "box") or action.verb == "bell":
            speech = speech_for(action, self._sitting.run.scenario.station)
            texts = [(f"„{speech.czech}“", "speech"), *([] if say.reads_czech else [(speech.english, "text")])]
        else:
            texts = [(f"{say(instruction(action, self._sitting.railway))}.", "text")]
        lines = [(line, ink) for text, ink in texts for line in wrap(text, inside.width - 2)]
        for y, (line, ink) in enumerate(lines, min(2, max(1, inside.height - len(lines))) if self._slots else 1):
            inside.put(1, y, line, ink)

"""What all of a hub's desks share: the block windows, rows of levers, and the list of trains."""

from collections.abc import Iterable
from typing import NamedTuple

from fsm.actions import Action
from fsm.core.phrase import Phrase, Value
from fsm.equipment.refusals import STATE_WORDS
from fsm.timetable import Service
from tui.box.panels import Panel
from tui.drawing.canvas import shorten
from tui.hub.notes import HubKnowledge
from tui.words.reader import Reader
from tui.words.steps import TRAIN_STATES, booked_times, particulars

_TRAINS_LISTED = 30


class Lever(NamedTuple):
    name: str
    over: bool | None  # None while it moves, or nobody knows
    knob: str
    action: Action
    note: str = ""  # a sign beside it


class Panels:
    """`width` and `rows` are those inside a panel."""

    def __init__(self, knowledge: HubKnowledge, seat: str, say: Reader, width: int, rows: int) -> None:
        self._knowledge, self._seat, self._say, self._width, self._rows = knowledge, seat, say, width, rows
        self._view, self._hub = knowledge.view_of(seat), knowledge.hub
        self._site, self._states = knowledge.site, knowledge.states

    def panels(self) -> list[Panel]:
        """The most needed first."""
        raise NotImplementedError

    def _do(self, verb: str, thing: str = "", target: str = "", train: str = "") -> Action:
        return Action(self._seat, verb, thing, target, train)

    def _face(self, device: str, width: int) -> tuple[str, str]:
        """A block window: its colour, and the word for it."""
        state = self._states[device].replace("trodden", "black")
        return shorten(self._say(STATE_WORDS[state]), width).center(width), f"{state} window"

    def _indicator(self, home: str, width: int) -> tuple[str, str]:
        command = self._states[f"command:{home}"]
        return ("·".center(width), "black window") if command == "none" else (command.center(width), "tag")

    def _button(self, panel: Panel, x: int, y: int, label: Value, action: Action, *, asks: bool = False) -> int:
        return (panel.ask if asks else panel.add)(x, y, f"[{self._say(label)}]", "strong", action) + 2

    def _note(self, panel: Panel, y: int, text: Value) -> None:
        panel.add(1, y, shorten(self._say(text), self._width - 1), "dim")

    def _levers(self, panel: Panel, top: int, levers: Iterable[Lever], rows: int) -> int:
        """In banks, as tall as these rows allow. Returns the row below them."""
        banks: list[list[tuple[int, Lever]]] = [[]]
        x = 1
        for lever in levers:
            if x + max(len(lever.name), 2) > self._width:
                banks.append([])
                x = 1
            banks[-1].append((x, lever))
            x += max(len(lever.name), 2) + 1
        tall = 3 if 3 * len(banks) <= rows else 2
        for index, bank in enumerate(banks):
            y = top + index * tall
            for x, (name, over, knob, action, note) in bank:
                middle = x + (len(name) - 1) // 2
                panel.add(
                    middle, y + tall - 2, "?" if over is None else "╱" if over else "┃", "text" if tall > 2 else knob
                )
                if tall > 2:
                    panel.add(middle + bool(over), y, "●", knob)
                if note:
                    panel.add(middle + 1, y + tall - 2, note, "warning")
                panel.add(x, y + tall - 1, name, "good" if over else "text", action)
        return top + len(banks) * tall

    def _end_of(self, service: Service, line: str) -> str:
        return self._hub.lines[line].short if line else self._hub.depot if service.depot else "·"

    def _standing(self, service: Service) -> tuple[Value, str]:
        """How far a train has got, as far as this seat knows."""
        knowledge, train = self._knowledge, service.number
        state = self._states[f"train:{train}"]
        order = next((o for o in reversed(knowledge.live_orders(self._seat)) if o.train == train), None)
        if order and state in ("due", "approaching", "standing"):
            return Phrase("route ordered"), "hint"
        if self._site.seats[self._seat].role == "signaller" and not order:
            return particulars(service), "dim"
        if state == "standing" and (train, "consent") in knowledge.steps:
            return Phrase("may leave"), "warning"
        if state != "due":
            return TRAIN_STATES[state], "hint"
        section = f"section:{service.origin}"
        booking = self._view.booking(section) if service.origin else None
        if booking and booking.train == train:
            return Phrase("offered") if self._states[section] == "offered" else Phrase("accepted"), "warning"
        return particulars(service), "dim"

    def _train_action(self, service: Service) -> Action:
        raise NotImplementedError

    def _trains(self) -> Panel:
        panel, knowledge = Panel("trains", Phrase("Trains")), self._knowledge
        services = knowledge.next_trains(self._seat)[:_TRAINS_LISTED]
        digits = max((len(service.number) for service in services), default=0)
        for y, service in enumerate(services):
            x = panel.ask(1, y, service.number.rjust(digits), "strong", self._train_action(service))
            ends = f"{self._end_of(service, service.origin):>3}→{self._end_of(service, service.destination):3}"
            x = panel.add(x + 1, y, f"{ends} {self._say(booked_times(service)):11} ")
            named = knowledge.tracks.get(service.number) if self._site.seats[self._seat].role != "signaller" else ""
            track = named or service.track
            x = panel.add(x, y, (f"({track})" if track else "").ljust(6), "heading" if named else "dim")
            text, ink = self._standing(service)
            panel.add(x, y, shorten(self._say(text), max(self._width - x, 1)), ink)
        if not services:
            self._note(panel, 0, Phrase("No more trains are booked."))
        return panel

"""The two workplaces of a goods siding: the guard's, and the dispatcher's at the station that serves it."""

from collections.abc import Iterator

from fsm.actions import Action
from fsm.core.machine import kind_of
from fsm.core.phrase import Phrase, Value
from fsm.siding.tables import COUPLED
from fsm.timetable import IN_TRAIN, Service
from tui.box.boards import trains_panel
from tui.box.line_instruments import LineInstruments
from tui.box.panels import Panel
from tui.knowledge import Knowledge
from tui.words.reader import Reader
from tui.words.steps import TRAIN_STATES, booked_times


def goods_in_hand(knowledge: Knowledge, seat: str) -> Service | None:
    """The goods train that is out, or else the next."""
    states, services = knowledge.states, (s for s in knowledge.to_come(seat) if s.serves)
    return min(services, key=lambda service: states[f"train:{service.number}"] == "due", default=None)


def place_name(place: str) -> Value:
    return Phrase("train") if place in (IN_TRAIN, COUPLED) else f"({place.removeprefix('on:')})"


def job_sheet(service: Service) -> Iterator[Value]:
    yield Phrase("locks in at the siding") if service.serves == "lock-in" else Phrase("out and back with the token")
    for wagon in service.wagons:
        ends = {"origin": place_name(wagon.origin), "end": place_name(wagon.destination)}
        yield Phrase("wagon {wagon}: {origin} → {end}", wagon=wagon.name, **ends)


class SidingDesk(LineInstruments):
    def __init__(self, knowledge: Knowledge, seat: str, say: Reader, rows: int) -> None:
        super().__init__(knowledge, seat, say, rows)
        self._siding = self._site.goods_siding

    def panels(self, width: int, drawer_width: int) -> tuple[list[Panel], list[Panel]]:
        """The shelf and the drawer."""
        raise NotImplementedError

    def _relay_locks(self, title: Phrase) -> Panel:
        """Each keyhole shows the key that is in it, or else those that would fit."""
        panel, locks = Panel("electric", title), self._apparatus.locks
        names = [name for name in self._locks if locks[name].kind == "electric"]
        for y, name in enumerate(names):
            x = panel.add(0, y * self._pitch, name.ljust(max(map(len, names))), "heading")
            places = {key: self._states[f"key:{key}"] for key in locks[name].keys}
            order = (f"in:{name}", f"with:{self._seat}")
            key = min(places, key=lambda key: order.index(places[key]) if places[key] in order else len(order))
            self._slot(panel, x, y * self._pitch, name, key)
        widest = max(len(name) for name in names) + max(len(key) for name in names for key in locks[name].keys) + 4
        panel.add(widest, 0, "")  # so that the panels stay put when a key changes
        return panel


class GuardDesk(SidingDesk):
    def panels(self, width: int, drawer_width: int) -> tuple[list[Panel], list[Panel]]:
        goods = goods_in_hand(self._knowledge, self._seat)
        shelf = [self._relay_locks(Phrase("Electric locks")), *self._opened_locks(), self._calls(goods)]
        job = self._job(goods)
        roomy = sum(panel.width + 2 for panel in (*shelf, job)) <= width
        drawer = [*self.drawer(), self._chocks()]
        return ([*shelf, job], drawer) if roomy else (shelf, [job, *drawer])

    def _opened_locks(self) -> Iterator[Panel]:
        for name in self._locks:
            if (lock := self._apparatus.locks[name]).kind != "opened":
                continue
            turning = [
                key for key in lock.keys if f"holding:{key}" in self._apparatus.devices[f"lock:{name}"].table.states
            ]
            panel = Panel(name, Phrase("Central lock"))
            x = max(self._slot(panel, 0, y * self._pitch, name, key) for y, key in enumerate(turning)) + 1
            held = [key for key in lock.keys if key not in turning]
            for y in range((len(held) - 1) * self._pitch + 1):
                panel.add(x, y, "│", "frame")
            for y, key in enumerate(held):
                self._slot(panel, x + 1, y * self._pitch, name, key)
            yield panel

    def _row(self, panel: Panel, y: int, label: Phrase, action: Action, things: list[str]) -> None:
        x = panel.add(1, y * self._pitch, self._say(label).ljust(11), "dim")
        for thing in things:
            x = panel.add(x + 1, y * self._pitch, thing, "strong", action._replace(thing=thing)) + 1

    def _calls(self, goods: Service | None) -> Panel:
        panel, siding, say = Panel("moves", Phrase("Calls to the driver")), self._siding, self._say
        if goods is None:
            panel.add(1, 0, say(Phrase("No more shunting is booked.")), "dim")
            panel.add(1, 2, say(Phrase("go by road")), "strong", Action(self._seat, "travel"))
            return panel
        call = Action(self._seat, "move-past", train=goods.number)
        self._row(panel, 0, Phrase("past points"), call, list(siding.line_points))
        self._row(panel, 1, Phrase("onto track"), call._replace(verb="move-onto"), list(siding.roads))
        consist = list(self._view.wagons_in(goods.number))
        self._row(
            panel,
            2,
            Phrase("leave wagon"),
            call._replace(verb="detach"),
            consist[:3] if not self._roomy else consist[:4],
        )
        x = panel.add(1, 3 * self._pitch, say(Phrase("couple")), "strong", call._replace(verb="couple"))
        panel.add(x + 2, 3 * self._pitch, say(Phrase("start for home")), "strong", call._replace(verb="dispatch"))
        return panel

    def _job(self, goods: Service | None) -> Panel:
        """The wagons in the order in which they stand, the one furthest from the engine first."""
        panel, say, standing = Panel("job", Phrase("Job")), self._say, self._view.wagons_standing()
        if goods is None:
            return panel
        state = self._states[f"train:{goods.number}"]
        x = panel.add(1, 0, goods.number, "heading")
        panel.add(x + 1, 0, say(booked_times(goods) if state == "due" else TRAIN_STATES[state]).ljust(20), "hint")
        wanted = {wagon.name: wagon.destination for wagon in goods.wagons}
        aboard = self._view.wagons_in(goods.number, [w.name for w in reversed(goods.wagons) if w.origin == IN_TRAIN])
        names = [*(name for track in reversed(standing) for name in standing[track]), *aboard]
        pad = max(map(len, names), default=0)
        for y, name in enumerate(names, 1):
            place, braked = self._states[f"wagon:{name}"], self._states[f"hand-brake:{name}"] == "on"
            x = panel.add(1, y, name.ljust(pad), "strong", Action(self._seat, "unbrake" if braked else "brake", name))
            now, end = say(place_name(place)), say(place_name(wanted.get(name, place)))
            x = panel.add(x + 1, y, f"{now} ✓" if now == end else f"{now} → {end}", "good" if now == end else "text")
            if braked:
                panel.add(x + 1, y, say(Phrase("braked")), "warning")
        return panel

    def _chocks(self) -> Panel:
        panel = Panel("chocks", Phrase("Chocks"))
        for y, track in enumerate(self._siding.sidings):
            laid = self._states[f"chocks:{track}"] == "on"
            panel.add(1, y, f"({track})", "strong", Action(self._seat, "unsecure" if laid else "secure", track))
            rail, word = ("━◢━", Phrase("laid")) if laid else ("───", Phrase("none"))
            panel.add(
                max(map(len, self._siding.sidings)) + 4, y, f"{rail} {self._say(word)}", "good" if laid else "dim"
            )
        return panel


class BaseDesk(SidingDesk):
    def panels(self, width: int, drawer_width: int) -> tuple[list[Panel], list[Panel]]:
        shelf = [*self.line_blocks(), self._relay_locks(Phrase("Relay locks")), self._the_siding()]
        crossings, room = self.crossings(), width - sum(panel.width + 2 for panel in shelf)
        trains = trains_panel(self._knowledge, self._seat, self._say, drawer_width - 2, 12 if self._roomy else 5)
        return ([*shelf, crossings], [trains]) if crossings.width + 2 <= room else (shelf, [trains, crossings])

    def _the_siding(self) -> Panel:
        """A row for each relay between the train being locked in and its key being free again."""
        panel, siding = Panel("siding", self._site.name), self._siding
        self._lamp(panel, 1, 0, Phrase("locked in"), lit=siding.locked_in.holds(self._states))
        buttons = (m for m in self._apparatus.moves if m.verb == "press" and kind_of(m.steps[0].device) == "relay")
        for y, move in enumerate(buttons, 1):
            lit, own = self._states[move.steps[0].device] == "picked", move.seat == self._seat
            x = self._lamp(panel, 1, y * self._pitch, "" if own else f" {move.thing}", lit=lit)
            if own:
                self._button(panel, x, y * self._pitch, move.thing, move.thing)
        return panel


def siding_desk(knowledge: Knowledge, seat: str, say: Reader, rows: int) -> SidingDesk:
    return (BaseDesk if seat == knowledge.site.dispatcher else GuardDesk)(knowledge, seat, say, rows)

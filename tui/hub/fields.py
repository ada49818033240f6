"""The fields of a hub's forms. Each knows its options, and what the action becomes when one is chosen."""

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from fsm.actions import CHOICES, VERBS, Action, Slot
from fsm.books import ENTRIES
from fsm.core.machine import id_of
from fsm.core.phrase import Phrase, Value
from fsm.degraded.tables import modes_at
from fsm.equipment.refusals import STATE_WORDS
from tui.hub.guesses import Guesses, first, things_worked
from tui.hub.notes import HubKnowledge
from tui.words.hub_steps import ends_of, way_of
from tui.words.steps import field_name, value_name

ROUTE_MESSAGES = ("order", "by-hand", "read-back", "report")
_ON_A_LINE = ("restore", "release", "unlock", "force", "free-stop", "lock", "return")
_UNUSED = {"offer": ("remark",), "enter": ("target", "destination"), "force-release": ("remark",)}


class Field(NamedTuple):
    name: Value
    value: str
    options: dict[str, Value]
    choose: Callable[[Any], Action]
    is_time: bool = False


def _way(inbound: bool, line: str) -> tuple[str, Value]:
    return (
        (f"from {line}", Phrase("from {place}", place=line))
        if inbound
        else (f"to {line}", Phrase("to {place}", place=line))
    )


class Fields:
    def __init__(self, knowledge: HubKnowledge, seat: str) -> None:
        self._knowledge, self._seat, self._hub = knowledge, seat, knowledge.hub
        self._site, self._services = knowledge.site, knowledge.services
        self._guesses = Guesses(knowledge, seat)

    def _slots(self, action: Action) -> list[Slot]:
        unused = _UNUSED.get(action.verb, ())
        if action.verb == "write" and action.remark not in ("", "Op"):
            unused = ("thing",)
        elif action.verb == "enter" and action.remark and not ENTRIES[action.remark].with_track:
            unused += ("track",)
        elif action.verb in ROUTE_MESSAGES:
            unused = ("destination",)  # it shares a field with the origin
        return [slot for slot in VERBS[action.verb].slots if slot.field not in unused]

    def filled(self, action: Action, start: int = 0) -> Action:
        """With a guess in each empty slot from this one on."""
        while start < len(slots := self._slots(action)):
            slot, start = slots[start], start + 1
            if slot.kind == "time":
                action = action._replace(time_ms=self._guesses.time_ms(action))
            elif slot.field == "origin" and action.verb in ROUTE_MESSAGES:
                if not (action.origin or action.destination):
                    action = self._on_way(action, next(iter(self._ways(action))))
            elif not getattr(action, slot.field):
                action = self._set(action, slot, next(iter(self._options(action, slot)), ""))
        return action

    @staticmethod
    def _set(action: Action, slot: Slot, value: Any) -> Action:
        return action._replace(**{slot.field: value})

    def _chosen(self, action: Action, slot: Slot, value: Any) -> Action:
        """The slots after it follow from it, so they are guessed again."""
        every = VERBS[action.verb].slots
        for later in every[every.index(slot) + 1 :]:
            if later.kind != "asdf":
                action = self._set(action, later, None if later.kind == "time" else "")
        is_way = slot.field == "origin" and action.verb in ROUTE_MESSAGES
        action = self._on_way(action, value) if is_way else self._set(action, slot, value)
        return self.filled(action, self._slots(action).index(slot) + 1)

    def of(self, action: Action) -> list[Field]:
        return [field for slot in self._slots(action) for field in self._fields(action, slot)]

    def _fields(self, action: Action, slot: Slot) -> Iterator[Field]:
        def choose(value: Any) -> Action:
            return self._chosen(action, slot, value)

        if slot.kind == "time":
            yield Field(field_name(slot), "", {}, choose, is_time=True)
        elif slot.field == "origin" and action.verb in ROUTE_MESSAGES:
            way = _way(bool(action.origin), action.origin or action.destination)[0]
            yield Field(Phrase("way"), way, self._ways(action), choose)
        elif slot.kind in ("route", "panel-route", "shunt-route"):
            yield from self._by_two_ends(action, slot)
        else:
            labels = {option: self._label(action, slot, option) for option in self._options(action, slot)}
            yield Field(self._name(action, slot), getattr(action, slot.field), labels, choose)

    def _by_two_ends(self, action: Action, slot: Slot) -> Iterator[Field]:
        """A route is chosen by its start and its end, and a command by its way and its track."""
        parts = self._hub.shunts if slot.kind == "shunt-route" else self._hub.parts
        routes: dict[str, dict[str, str]] = {}
        starts: dict[str, Value] = {}
        for name in self._options(action, slot):
            start, end = ends_of(part := parts[name])
            label: Value = start
            if slot.kind == "route":
                inbound, end = way_of(part, self._hub)
                start, label = _way(inbound, part.line)
            routes.setdefault(start, {})[end], starts[start] = name, label
        chosen = next(((s, e) for s, ends in routes.items() for e, name in ends.items() if name == action.thing), None)
        if chosen is None:
            return
        names = (Phrase("way"), Phrase("track")) if slot.kind == "route" else (Phrase("start"), Phrase("end of route"))
        ends = routes[chosen[0]]
        yield Field(
            names[0], chosen[0], starts, lambda start: action._replace(thing=next(iter(routes[start].values())))
        )
        yield Field(names[1], chosen[1], {end: end for end in ends}, lambda end: action._replace(thing=ends[end]))

    def _ways(self, action: Action) -> dict[str, Value]:
        ways = dict(_way(inbound, line) for line in self._hub.lines for inbound in (True, False))
        journey, service = self._guesses.journey(action), self._services.get(action.train)
        likely = [_way(journey.kind == "arrival", journey.line)[0]] if journey else []
        likely += [_way(True, service.origin)[0], _way(False, service.destination)[0]] if service else []
        return {way: ways[way] for way in first(likely, ways)}

    @staticmethod
    def _on_way(action: Action, way: str) -> Action:
        word, _, line = way.partition(" ")
        return action._replace(origin=line * (word == "from"), destination=line * (word == "to"))

    def _name(self, action: Action, slot: Slot) -> Value:
        if action.verb in _ON_A_LINE or slot.kind == "neighbour":
            return Phrase("line")
        if action.verb == "shunt" and slot.keyword:
            return Phrase("from") if slot.field == "thing" else Phrase("to")
        named = {"position": Phrase("position"), "seat": Phrase("area")}
        return named.get(slot.kind) or field_name(slot)

    def _label(self, action: Action, slot: Slot, option: str) -> Value:
        if not option:
            return Phrase("every train") if action.verb == "stop" else "–"
        if action.verb in _ON_A_LINE:
            return self._hub.line_at[option]
        return STATE_WORDS[option] if slot.kind == "position" else value_name(slot.kind, option, self._site)

    def _options(self, action: Action, slot: Slot) -> list[str]:
        """The likeliest first."""
        guesses, verb, hub, service = self._guesses, VERBS[action.verb], self._hub, self._services.get(action.train)
        if slot.field == "thing" and things_worked(self._site, self._seat, action.verb):
            return guesses.things(action.verb)
        match slot.kind:
            case "train":
                return [*[""] * (action.verb == "stop"), *guesses.trains(action.verb)]
            case "neighbour":
                return first([getattr(service, verb.neighbour_is, ""), *guesses.struck()], hub.lines)
            case "track":
                return self._tracks(action, slot)
            case "position":
                states = self._knowledge.states
                lie = states.get(f"points:{action.thing}") or states.get(f"derailer:{action.thing}", "")
                return ["normal", "reverse"] if lie.endswith("reverse") else ["reverse", "normal"]
            case "block":
                journey = guesses.journey(action)
                main = [name for name, signal in self._site.signals.items() if signal.kind not in ("distant", "shunt")]
                of_a_box = (n for n in journey.signals if self._site.signals[n].seat == journey.box) if journey else ()
                return first(of_a_box, main)
            case "fault":
                return first(guesses.faults(action.verb), map(id_of, modes_at(self._site, guesses.trains(action.verb))))
            case "form":
                dark = any(fault.startswith("crossing ") for fault in guesses.faults(action.verb))
                return first(["Op"] * dark, ("V", "Op", "Z"))
            case "crossing" | "section":
                return first(
                    guesses.struck(),
                    [*self._site.light_crossings, *self._site.crossings] if slot.kind == "crossing" else hub.overhead,
                )
            case "entry":
                role = self._site.seats[self._seat].role
                return [name for name, entry in ENTRIES.items() if role in entry.columns] or list(ENTRIES)
        return [*[""] * slot.optional, *CHOICES.get(slot.kind, ())]

    def _tracks(self, action: Action, slot: Slot) -> list[str]:
        hub, service = self._hub, self._services.get(action.train)
        known = [self._guesses.track(service), service.track] if service else []
        if action.verb in ROUTE_MESSAGES:
            way = ("arrival", action.origin) if action.origin else ("departure", action.destination)
            journey = self._guesses.journey(action)
            return first(
                [*([journey.label] if journey else ()), *known], (key[2] for key in hub.journeys if key[:2] == way)
            )
        moves = [key[1:] for key in hub.journeys if key[0] == "shunt"]
        if action.verb == "shunt" and slot.field == "thing":
            standing = self._knowledge.standing.get(action.train, hub.depot)
            return first([standing], (origin for origin, _ in moves))
        if action.verb == "shunt" and service and service.is_set:
            by_way_of = [hub.headshunt_between(action.thing, track, service.length_m) for track in known]
            goals = [*known, *by_way_of, *self._site.stabling.sidings]
            return first(goals, (to for origin, to in moves if origin == action.thing))
        if action.verb == "shunt":
            goal = known if service and service.destination else [hub.depot]
            line = service.origin or service.destination if service else ""
            by_way_of = [hub.headshunt_for(line, track) for track in known if line]
            return first([*goal, *by_way_of], (to for origin, to in moves if origin == action.thing))
        if action.verb == "move-onto":
            order = self._knowledge.orders.get((action.train, "shunt"))
            return first([order.journey.track] if order else [], hub.stands)
        return [*first(known, hub.stands), *[""] * slot.optional]

"""Reading a line of the action language, and completing one."""

from collections.abc import Iterable, Sequence

from fsm.actions import CHOICES, VERBS, Action, Slot, Verb
from fsm.core.clock import DAY, time_of_day
from fsm.core.machine import id_of, kind_of
from fsm.core.names import find, fold, resolve, train_number
from fsm.core.phrase import InputError, Phrase
from fsm.degraded.tables import SAFETY_TAG, modes_at
from fsm.place_layout import PlaceLayout
from fsm.staffing import verbs_at
from fsm.timetable import Service

_NOUNS = {
    "key": Phrase("key"),
    "lock": Phrase("lock"),
    "points": Phrase("points"),
    "lever": Phrase("lever"),
    "block": Phrase("block"),
    "crossing": Phrase("crossing"),
    "seat": Phrase("seat"),
    "party": Phrase("seat"),
    "neighbour": Phrase("neighbour"),
    "track": Phrase("track"),
    "position": Phrase("position"),
    "keyhole": Phrase("lock"),
    "fault": Phrase("fault"),
    "button": Phrase("button"),
    "lights": Phrase("crossing"),
    "main-signal": Phrase("signal"),
    "line-points": Phrase("points"),
    "wagon": Phrase("wagon"),
    **dict.fromkeys(("panel-route", "shunt-route"), Phrase("route")),
}
_COUNT_LIMITS = {"rings": 9, "seconds": 86_400, "count": 99, "km/h": 40}
_LONGEST_NAME_WORDS = 4


def spelt_km(word: str, known: Iterable[str]) -> str:
    """58.93 is 58.930."""
    return next((km for km in known if "." in km and km.rstrip("0") == fold(word).rstrip("0")), word)


def seat_and_words(text: str, seats: Sequence[str]) -> tuple[str, str]:
    """Part `SEAT: VERB ARGUMENTS` at its colon."""
    seat, colon, words = text.partition(":")
    if not colon or find(seat.split(" ")[0], VERBS):
        raise InputError(Phrase("Begin with the seat and a colon, as in “{seat}: look”.", seat=seats[0]))
    # "St 1" is how the seat is written on paper.
    return find(seat.replace(" ", ""), seats) or resolve(seat.strip(), seats, _NOUNS["seat"]), words


class Parser:
    """Reads the action language, with the names that one place has."""

    def __init__(self, site: PlaceLayout, timetable: Iterable[Service] = ()) -> None:
        self._site = site
        self._services = {service.number: service for service in timetable}

        def devices(*kinds: str) -> tuple[str, ...]:
            return tuple(id_of(n) for n, d in site.apparatus.devices.items() if kind_of(n) in kinds and d.seats)

        def things(verb: str) -> tuple[str, ...]:
            return tuple(dict.fromkeys(move.thing for move in site.apparatus.moves if move.verb == verb))

        worked = (name for name, signal in site.signals.items() if signal.kind in ("home", "starter", "route"))
        self.names: dict[str, tuple[str, ...]] = {
            **CHOICES,
            "key": tuple(site.apparatus.keys),
            "lock": tuple(site.apparatus.locks),
            "points": devices("points", "derailer"),
            "lever": tuple(dict.fromkeys((*devices("lever"), *things("pull")))),
            "block": tuple(worked),
            "crossing": devices("barrier"),
            "seat": tuple(site.seats),
            "party": (*site.seats, *(frame.command for frame in site.frames)),
            "neighbour": tuple(site.neighbours),
            "track": tuple(site.tracks),
            "train": tuple(self._services),
            "route": things("command"),
            "panel-route": things("set-route"),
            "shunt-route": things("set-shunt"),
            "keyhole": devices("lock"),
            "tag": (*devices("block"), SAFETY_TAG),
            "fault": tuple(map(id_of, modes_at(site, self._services))),
        }
        main = tuple(name for name, signal in site.signals.items() if signal.kind == "block")
        line_points = site.siding.line_points if site.siding else ()
        self.names["crossing"] += tuple(site.light_crossings)
        self.names |= {
            "button": things("press"),
            "lights": tuple(site.light_crossings),
            "main-signal": main,
            "line-points": line_points,
            "danger-spot": (*line_points, *site.light_crossings),
            "wagon": tuple(dict.fromkeys(wagon.name for s in self._services.values() for wagon in s.wagons)),
        }
        self.names["section"] = tuple(site.hub.overhead) if site.hub else ()
        if site.hub:
            self.names["track"] = tuple(dict.fromkeys((*site.tracks, *site.hub.labels)))

    def line(self, text: str) -> Action:
        """Read `SEAT: VERB ARGUMENTS`."""
        return self.action(*seat_and_words(text, self.names["seat"]))

    def action(self, seat: str, text: str) -> Action:
        """Read `VERB ARGUMENTS`."""
        words = text.split()
        name = resolve(words.pop(0) if words else "", VERBS, Phrase("action"))
        verb = VERBS[name]
        usage = f"{name} {verb.usage()}".strip()
        values: dict[str, str | int] = {}
        open_slots = list(verb.slots)
        while words:
            if not open_slots:
                raise InputError(
                    Phrase("“{word}” is one word too many. Write: {usage}", word=words[0][:80], usage=usage)
                )
            slot, value = self._next_value(open_slots, words, usage)
            open_slots.remove(slot)
            values[slot.field] = value
        if any(not (slot.optional or (slot.field == "track" and self._site.frames)) for slot in open_slots):
            raise InputError(Phrase("Something is missing. Write: {usage}", usage=usage))
        return self._completed(Action(seat, name)._replace(**values), verb, usage)  # type: ignore[arg-type]

    def _next_value(self, slots: list[Slot], words: list[str], usage: str) -> tuple[Slot, str | int]:
        if slot := next((s for s in slots if s.keyword and s.keyword == fold(words[0])), None):
            del words[0]
            if not words:
                raise InputError(Phrase("Something is missing. Write: {usage}", usage=usage))
            return slot, self._value(slot, words)
        # Without its keyword a neighbour could be either end, so it is taken only where it cannot.
        ends = sum(s.kind == "neighbour" for s in slots)
        candidates = [s for s in slots if not (s.keyword and s.kind == "neighbour" and ends > 1)]
        if slots[0].field in ("train", "thing"):
            candidates = slots[:1]
        errors = {}
        for slot in candidates:
            try:
                return slot, self._value(slot, words)
            except InputError as error:
                errors[slot.kind] = error
        if "time" in errors and words[0][0].isdigit():
            raise errors["time"]
        if not errors or (len(candidates) < len(slots) and ends > 1 and find(words[0], self.names["neighbour"])):
            raise InputError(Phrase("Say “from” or “to” before the neighbour. Write: {usage}", usage=usage))
        raise next(iter(errors.values()))

    def _value(self, slot: Slot, words: list[str]) -> str | int:
        """Read one value from the front of `words`, and remove its words."""
        used = 1
        value: str | int
        if slot.kind == "train":
            used = 2 if words[0].isalpha() and len(words) > 1 and words[1].isdigit() else 1
            value = train_number(" ".join(words[:used]))
        elif slot.kind == "time":
            value = time_of_day(words[0]) % DAY
        elif slot.kind in _COUNT_LIMITS:
            limit = _COUNT_LIMITS[slot.kind]
            if not (words[0].isascii() and words[0].isdigit() and len(words[0]) < 9 and 0 < int(words[0]) <= limit):
                raise InputError(Phrase("“{word}” is not a number from 1 to {limit}.", word=words[0][:80], limit=limit))
            value = int(words[0])
        else:
            known = self.names[slot.kind]
            spans = range(min(len(words), _LONGEST_NAME_WORDS), 1, -1)
            used = next((n for n in spans if find(" ".join(words[:n]), known)), 1)
            word = " ".join(words[:used])
            word = spelt_km(word, known) if slot.kind in ("crossing", "lights", "danger-spot") else word
            value = resolve(word, known, _NOUNS.get(slot.kind, Phrase("word")))
        del words[:used]
        return value

    def _completed(self, action: Action, verb: Verb, usage: str) -> Action:
        if action.track and action.verb != "enter" and not (action.origin or action.destination):
            raise InputError(Phrase("Say “from” or “to” before the neighbour. Write: {usage}", usage=usage))
        if action.verb == "wait" and not action.amount and action.time_ms is None:
            return action._replace(amount=60)
        field = "target" if verb.group == "line" else "origin"
        if not verb.neighbour_is or getattr(action, field):
            return action
        service = self._services.get(action.train)
        neighbour: str = getattr(service, verb.neighbour_is, "")
        if neighbour not in self._site.lines:
            raise InputError(Phrase("Name the neighbour. Write: {usage}", usage=usage))
        return action._replace(target=neighbour) if field == "target" else action._replace(origin=neighbour)

    def completions(self, text: str) -> list[str]:
        """The words that could finish the last word of `VERB ARGUMENTS`."""
        *before, partial = text.split(" ")
        before = [word for word in before if word]
        options: list[str] = []
        if not before:
            options = verbs_at(self._site)
        elif name := find(before[0], VERBS):
            slots = VERBS[name].slots
            if keyed := next((s for s in slots if s.keyword and s.keyword == fold(before[-1])), None):
                options = list(self.names[keyed.kind])
            elif len(before) == 1:
                options = [option for slot in slots[:1] for option in self.names.get(slot.kind, ())]
            elif name == "insert" and (key := find(before[1], self.names["key"])):
                options = list(self._site.apparatus.keys[key].fits) if len(before) == 2 else []
            else:
                for slot in slots[1:]:
                    choices = (slot.keyword,) if slot.keyword else self.names.get(slot.kind, ())
                    if not any(find(word, choices) for word in before[2:]):
                        options += choices
        return [option.replace(" ", "-") for option in options if fold(option).startswith(fold(partial))]

"""The one registry of what a seat can do. Scripts, console, screen and colleagues all use it."""

from typing import NamedTuple

from fsm.core.clock import hhmm, hhmmss
from fsm.core.phrase import Phrase


class Action(NamedTuple):
    seat: str
    verb: str
    thing: str = ""  # a key, points, lever, block or crossing
    target: str = ""  # a lock, a position, or whoever is spoken to
    train: str = ""
    origin: str = ""
    destination: str = ""
    track: str = ""
    time_ms: int | None = None  # a time of day
    amount: int = 0  # rings, or seconds
    remark: str = ""

    @property
    def route_words(self) -> tuple[str, str, str, str]:
        """What an order, its read-back and its report must agree on."""
        return self.train, self.origin, self.destination, self.track

    def words(self) -> str:
        """The action as it is typed, without its seat."""
        words = [self.verb]
        for slot in VERBS[self.verb].slots:
            value = getattr(self, slot.field)
            if slot.field == "time_ms":
                if value is not None:
                    words.append(hhmmss(value) if value % 60_000 else hhmm(value))
            elif value:
                words += [slot.keyword, str(value).replace(" ", "-")]
        return " ".join(filter(None, words))

    def __str__(self) -> str:
        return f"{self.seat}: {self.words()}"


class Slot(NamedTuple):
    field: str
    kind: str  # which names it takes
    optional: bool = False
    keyword: str = ""


class Verb(NamedTuple):
    group: str  # equipment, line (telephone), box (telephone) or other
    slots: tuple[Slot, ...]
    summary: Phrase
    # The end of the timetable that names the neighbour when the speaker leaves it out.
    neighbour_is: str = ""
    roles: tuple[str, ...] = ()  # of the seats whose work it is, unless it is anyone's

    def usage(self) -> str:
        parts = [f"{slot.keyword} {slot.kind.upper()}".strip() for slot in self.slots]
        return " ".join(f"[{p}]" if s.optional else p for p, s in zip(parts, self.slots, strict=True))


CAUSES = ("line-busy", "no-room", "own-train", "unknown-train", "occupied", "wrong-track", "route-busy")
AWAITED = ("read-back", "report", "order", "bell", "signal", "block", "crossings")
CHOICES = {"position": ("normal", "reverse"), "cause": CAUSES, "awaited": AWAITED, "pass": ("pass",)}

_DISPATCHER, _SIGNALLER = ("dispatcher",), ("signaller",)
_TRAIN = Slot("train", "train")
_NEIGHBOUR = Slot("target", "neighbour", optional=True)
_TIME = Slot("time_ms", "time")
_KEY = Slot("thing", "key")
_ROUTE = (
    _TRAIN,
    Slot("origin", "neighbour", optional=True, keyword="from"),
    Slot("destination", "neighbour", optional=True, keyword="to"),
    Slot("track", "track", keyword="track"),
)


def _equipment(kind: str, summary: Phrase) -> Verb:
    return Verb("equipment", (Slot("thing", kind),), summary)


VERBS = {
    "take": Verb("equipment", (_KEY,), Phrase("Take a key out of its lock")),
    "insert": Verb("equipment", (_KEY, Slot("target", "lock")), Phrase("Put a key from your hand into a lock")),
    "give": Verb("equipment", (_KEY, Slot("target", "seat")), Phrase("Carry a key to another seat")),
    "throw": Verb(
        "equipment", (Slot("thing", "points"), Slot("target", "position")), Phrase("Throw points or a derailer")
    ),
    "pull": _equipment("lever", Phrase("Pull a lever to clear its signal")),
    "replace": _equipment("lever", Phrase("Put a lever back")),
    "release": _equipment("block", Phrase("Release a block: both windows turn white")),
    "return": _equipment("block", Phrase("Return a block: both windows turn red")),
    "lower": _equipment("crossing", Phrase("Wind barriers down")),
    "raise": _equipment("crossing", Phrase("Wind barriers up")),
    "bell": Verb("other", (Slot("target", "seat"), Slot("amount", "rings")), Phrase("Ring the block bell")),
    "look": Verb("other", (), Phrase("Look over your area")),
    "tail": Verb("other", (Slot("train", "train", optional=True),), Phrase("Look for a train's tail signal")),
    "dispatch": Verb("other", (_TRAIN,), Phrase("Start a standing train")),
    "wait": Verb(
        "other",
        (Slot("amount", "seconds", optional=True), Slot("time_ms", "time", optional=True)),
        Phrase("Wait some seconds, or until a time"),
    ),
    "offer": Verb(
        "line",
        (_TRAIN, _NEIGHBOUR, _TIME, Slot("remark", "pass", optional=True)),
        Phrase("Offer a train"),
        "destination",
    ),
    "accept": Verb("line", (_TRAIN, _NEIGHBOUR, _TIME), Phrase("Accept a train"), "origin"),
    "refuse": Verb(
        "line", (_TRAIN, _NEIGHBOUR, Slot("remark", "cause", optional=True)), Phrase("Refuse a train"), "origin"
    ),
    "cancel": Verb("line", (_TRAIN, _NEIGHBOUR), Phrase("Cancel an offer"), "destination"),
    "departed": Verb("line", (_TRAIN, _NEIGHBOUR, _TIME), Phrase("Report a departure"), "destination"),
    "clear-back": Verb("line", (_TRAIN, _NEIGHBOUR), Phrase("Give the clear-back"), "origin"),
    "confirm": Verb("line", (_TRAIN, _NEIGHBOUR), Phrase("Repeat a clear-back"), "destination"),
    "query": Verb("line", (_TRAIN, _NEIGHBOUR), Phrase("Ask after a train"), "destination"),
    "noted": Verb("line", (_TRAIN, _NEIGHBOUR), Phrase("Confirm as a post on the line"), "destination"),
    "expect": Verb(
        "box",
        (_TRAIN, Slot("origin", "neighbour", optional=True, keyword="from"), _TIME),
        Phrase("Expected departure"),
        "origin",
        _DISPATCHER,
    ),
    "order": Verb("box", _ROUTE, Phrase("Order a route"), roles=_DISPATCHER),
    "withdraw": Verb("box", (_TRAIN,), Phrase("Withdraw an order"), roles=_DISPATCHER),
    "passed": Verb("box", (_TRAIN,), Phrase("Crossings are passed"), roles=_DISPATCHER),
    "read-back": Verb("box", _ROUTE, Phrase("Read an order back"), roles=_SIGNALLER),
    "understood": Verb("box", (_TRAIN,), Phrase("Say “understood”"), roles=_SIGNALLER),
    "report": Verb("box", _ROUTE, Phrase("Report set and clear"), roles=_SIGNALLER),
    "object": Verb(
        "box", (_TRAIN, Slot("remark", "cause", optional=True)), Phrase("Refuse an order"), roles=_SIGNALLER
    ),
    "remind": Verb("box", (_TRAIN, Slot("target", "seat"), Slot("remark", "awaited")), Phrase("Ask again")),
}

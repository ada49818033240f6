"""The one registry of what a seat can do. Scripts, console, screen and colleagues all use it."""

from typing import NamedTuple

from fsm.books import ENTRIES, LOGGED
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
    group: str  # equipment, line (telephone), box (telephone), radio or other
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
SPOKEN = ("line", "box", "radio")
CHOICES = {
    "position": ("normal", "reverse"),
    "cause": CAUSES,
    "awaited": AWAITED,
    "how": ("pass", "pmd"),
    "in-person": ("in-person",),
    "form": ("V", "Op", "Z", "V-PMD"),
    "entry": tuple(ENTRIES),
    "matter": tuple(LOGGED),
}

_DISPATCHER, _SIGNALLER, _SHUNTER = ("dispatcher",), ("signaller",), ("shunter",)
_BOOKKEEPERS = _DISPATCHER + _SIGNALLER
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


def _on(group: str, roles: tuple[str, ...], summary: Phrase, *slots: Slot | str) -> Verb:
    """A slot given as a word is the action's thing, of that kind."""
    return Verb(group, tuple(Slot("thing", s) if isinstance(s, str) else s for s in slots), summary, roles=roles)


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
    "bell": Verb("other", (Slot("target", "party"), Slot("amount", "rings")), Phrase("Ring the block bell")),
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
        (_TRAIN, _NEIGHBOUR, _TIME, Slot("remark", "how", optional=True)),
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
    "report": Verb(
        "box", (*_ROUTE, Slot("remark", "in-person", optional=True)), Phrase("Report set and clear"), roles=_SIGNALLER
    ),
    "object": Verb(
        "box", (_TRAIN, Slot("remark", "cause", optional=True)), Phrase("Refuse an order"), roles=_SIGNALLER
    ),
    "remind": Verb("box", (_TRAIN, Slot("target", "seat"), Slot("remark", "awaited")), Phrase("Ask again")),
    "authorise": _on("box", _DISPATCHER, Phrase("Authorise passing at stop"), _TRAIN, "block"),
    "complete": _on("box", _SIGNALLER, Phrase("Report train complete"), _TRAIN),
    "change": _on("box", _DISPATCHER, Phrase("Traffic change: the boxes"), _TRAIN),
    "relay": _on("line", _DISPATCHER, Phrase("Traffic change: a post"), _TRAIN, Slot("target", "neighbour")),
    "substitute": _on("line", _DISPATCHER, Phrase("Try the substitutes"), Slot("target", "neighbour")),
    "announce": _on("radio", (), Phrase("Announce a fault"), "fault"),
    "resume": _on("radio", _DISPATCHER, Phrase("Resume normal working"), "fault"),
    "stop": _on("radio", (), Phrase("Emergency stop call"), Slot("train", "train", optional=True)),
    "examine": _on("radio", _DISPATCHER, Phrase("Have a train examined"), _TRAIN),
    "spare-key": _on("radio", _DISPATCHER, Phrase("Unseal the spare key"), "keyhole"),
    "portable-lock": _on("radio", _DISPATCHER, Phrase("Send a portable lock"), "points"),
    "write": _on(
        "other",
        _DISPATCHER,
        Phrase("Give a written order"),
        *(_TRAIN, Slot("remark", "form"), Slot("thing", "crossing", optional=True)),
    ),
    "hand-permit": _on("other", _DISPATCHER, Phrase("Give a driver the permit"), _TRAIN),
    "send-permit": _on("other", _DISPATCHER, Phrase("Send the permit by road"), Slot("target", "neighbour")),
    "hand-signal": _on("other", _SIGNALLER, Phrase("Call a train on by hand"), _TRAIN),
    "inspect": _on("other", _SIGNALLER, Phrase("Check a crossing on foot"), "crossing"),
    "lamps": _on("other", _SIGNALLER, Phrase("Light the paraffin lamps")),
    "clamp": _on("other", (), Phrase("Fit the portable lock"), "points"),
    "unclamp": _on("other", (), Phrase("Remove the portable lock"), "points"),
    "tag": _on("other", _BOOKKEEPERS, Phrase("Put up a tag"), "tag"),
    "untag": _on("other", _BOOKKEEPERS, Phrase("Take down a tag"), "tag"),
    "enter": _on(
        "other",
        _BOOKKEEPERS,
        Phrase("Enter in your book"),
        *(_TRAIN, Slot("remark", "entry"), Slot("target", "seat", optional=True), _TIME),
        Slot("track", "track", optional=True, keyword="track"),
        Slot("destination", "neighbour", optional=True, keyword="to"),
    ),
    "log": _on(
        "other",
        _BOOKKEEPERS,
        Phrase("Enter in the telephone book"),
        *(Slot("remark", "matter"), Slot("thing", "fault", optional=True)),
    ),
    "hand-over": _on("other", _BOOKKEEPERS, Phrase("Hand over the shift"), Slot("amount", "count", True, "faults")),
    "request-shunt": _on("radio", _SHUNTER, Phrase("Ask to shunt"), _TRAIN),
    "allow-shunt": _on("radio", _DISPATCHER, Phrase("Allow shunting"), _TRAIN),
    "shunt-done": _on("radio", _SHUNTER, Phrase("Report shunting finished"), _TRAIN),
    "move-past": _on("other", _SHUNTER, Phrase("Call a move past points"), _TRAIN, "points"),
    "move-onto": _on("other", _SHUNTER, Phrase("Call a move onto a track"), _TRAIN, "track"),
    "couple": _on("other", _SHUNTER, Phrase("Couple the wagons"), _TRAIN),
    "uncouple": _on("other", _SHUNTER, Phrase("Uncouple the wagons"), _TRAIN),
    "secure": _on("other", _SHUNTER, Phrase("Lay chocks on a track"), "track"),
    "unsecure": _on("other", _SHUNTER, Phrase("Lift the chocks"), "track"),
}
_AT_A_JUNCTION = {
    "lock-route": _on("equipment", (), Phrase("Lock the route block")),
    "call-on": _equipment("block", Phrase("Light the calling-on signal")),
    "end-call": _equipment("block", Phrase("Put out the calling-on signal")),
    "sign-off": _on("equipment", (), Phrase("Leave the junction unstaffed")),
    "sign-on": _on("equipment", (), Phrase("Staff the junction again")),
    "command": _equipment("route", Phrase("Command a route")),
    "uncommand": _on("equipment", (), Phrase("Put the command instrument back")),
    "unlock-route": _on("equipment", (), Phrase("Release the route block")),
    "force-route": _on("equipment", (), Phrase("Release the route block under seal")),
    "free-stop": _equipment("block", Phrase("Free a block stop under seal")),
    "ring": _on("line", (), Phrase("Ring on the line telephone"), Slot("amount", "rings")),
    "section-free": _on("box", (), Phrase("Say that the last clear-back is in"), _TRAIN),
    "send-dispatcher": _on("radio", (), Phrase("Send a dispatcher to take over")),
}
# The verbs that mean something at each kind of place.
VERBS_AT = {"station": frozenset(VERBS)}
VERBS_AT["junction"] = frozenset(_AT_A_JUNCTION) | {
    *("take", "insert", "throw", "pull", "replace", "release", "return", "bell", "look", "tail", "dispatch", "wait"),
    *("offer", "accept", "refuse", "cancel", "departed", "clear-back", "confirm", "query", "noted", "expect"),
    *("order", "read-back", "understood", "report", "authorise", "complete", "announce", "resume", "stop", "examine"),
    *("portable-lock", "clamp", "unclamp", "write", "hand-permit", "send-permit", "hand-signal"),
    *("passed", "enter", "log", "hand-over"),
}
VERBS.update(_AT_A_JUNCTION)

# A goods siding on a line with automatic block.
_SIDING_VERBS = {
    "press": _equipment("button", Phrase("Press a button")),
    "close": _equipment("lights", Phrase("Close a crossing by hand")),
    "reopen": _equipment("lights", Phrase("End the closing by hand")),
    "telephone-block": _on("radio", (), Phrase("Bring in the telephone block")),
    "automatic-block": _on("radio", (), Phrase("Go back to automatic block")),
    "write-signal": _on("other", (), Phrase("Order V: pass a signal at stop"), _TRAIN, "main-signal"),
    "write-points": _on("other", (), Phrase("Order V: slowly over points"), _TRAIN, "line-points"),
    "locked-in": _on("radio", (), Phrase("Report the train locked in"), _TRAIN, Slot("target", "neighbour")),
    "leaving": _on("radio", (), Phrase("Report ready to leave"), _TRAIN),
    "allow-leave": _on("radio", (), Phrase("Order the train to leave"), _TRAIN),
    "protect": _on("other", (), Phrase("Protect points or a crossing"), "danger-spot"),
    "detach": _on("other", (), Phrase("Uncouple a wagon and those behind it"), _TRAIN, "wagon"),
    "brake": _on("other", (), Phrase("Put a hand brake on"), "wagon"),
    "unbrake": _on("other", (), Phrase("Take a hand brake off"), "wagon"),
    "shunt-speed": _on("other", (), Phrase("Tell the driver a speed"), _TRAIN, Slot("amount", "km/h")),
    "travel": _on("other", (), Phrase("Go to the siding, or back, by road")),
}
VERBS |= _SIDING_VERBS
# Whose work each verb is there, if it is not anyone's.
SIDING_ROLES = {
    verb: role
    for role, verbs in {
        "": "take insert give throw press close reopen look wait dispatch announce stop substitute clamp unclamp",
        "dispatcher": "offer accept refuse cancel departed clear-back confirm resume spare-key portable-lock write"
        " write-signal write-points hand-permit send-permit allow-shunt allow-leave telephone-block automatic-block",
        "guard": "request-shunt locked-in leaving move-past move-onto shunt-speed couple uncouple detach secure"
        " unsecure brake unbrake protect travel",
    }.items()
    for verb in verbs.split()
}
VERBS_AT["siding"] = frozenset(SIDING_ROLES)

# A hub.
_BY_NAME = Slot("thing", "track", keyword="from"), Slot("target", "track", keyword="to")
VERBS |= {
    "assign": _on("radio", (), Phrase("Name a train's track"), _TRAIN, "track"),
    "no-room": _on("radio", (), Phrase("Say that no track is free"), _TRAIN),
    "consent": _on("radio", (), Phrase("Consent to a departure"), _TRAIN),
    "train-in": _on("radio", (), Phrase("Pass on “train complete”"), _TRAIN),
    "inform": _on("line", (), Phrase("Report the failed recorder"), Slot("target", "neighbour")),
    "by-hand": Verb("box", _ROUTE, Phrase("Order a route on calling-on")),
    "shunt": Verb("box", (_TRAIN, *_BY_NAME), Phrase("Order a shunting move")),
    "haul": _on("radio", (), Phrase("Send for a diesel pilot"), _TRAIN),
    "lower-pantographs": _on("radio", (), Phrase("Have pantographs lowered"), "section"),
    "allow-crossing": _on("radio", (), Phrase("Let an escort cross the tracks")),
    "check-points": _on("other", (), Phrase("Check how your points lie")),
    "note-counter": _on("other", (), Phrase("Note a counter's new number")),
    "lock": _equipment("block", Phrase("Lock a line's route block")),
    "unlock": _equipment("block", Phrase("Release a line's route block")),
    "force": _equipment("block", Phrase("Release a line's route block under seal")),
    "restore": _equipment("block", Phrase("Put a line's command back")),
    "set-route": _equipment("panel-route", Phrase("Set a route on the panel")),
    "cancel-route": _equipment("panel-route", Phrase("Cancel a route on the panel")),
    "force-release": _on(
        "equipment", (), Phrase("Release a used route: counted"), "panel-route", Slot("remark", "asdf")
    ),
    "set-shunt": _equipment("shunt-route", Phrase("Set a shunting route")),
    "end-shunt": _equipment("shunt-route", Phrase("End a shunting route")),
    "crank": Verb("equipment", VERBS["throw"].slots, Phrase("Crank powered points over by hand")),
    "issue-cranks": _equipment("seat", Phrase("Allow an area's hand cranks out")),
    "seal-cranks": _equipment("seat", Phrase("Have the hand cranks sealed again")),
    "pin": _equipment("points", Phrase("Pin points where they lie")),
    "unpin": _equipment("points", Phrase("Take the pin out")),
    "guard-points": _on("equipment", (), Phrase("Send the second signaller to guard the hand points")),
    "recall": _on("equipment", (), Phrase("Call the second signaller in")),
    "silence": _equipment("lights", Phrase("Push in a crossing's alarm button")),
    "unsilence": _equipment("lights", Phrase("Pull out a crossing's alarm button")),
    "hold-open": _equipment("lights", Phrase("Hold a crossing open under seal")),
}
CHOICES["asdf"] = ("asdf",)  # the typed confirmation of a risky command
IN_THE_OFFICE = frozenset({"assign", "no-room", "consent", "train-in", "expect"})
# The roles whose work each verb is there.
HUB_ROLES = {
    verb: tuple(roles.split())
    for roles, verbs in {
        "dispatcher panel signaller": "look wait announce stop enter",
        "dispatcher signaller": "crank clamp unclamp",
        "panel signaller": "throw call-on end-call set-shunt end-shunt move-onto check-points",
        "dispatcher": "offer accept refuse cancel departed clear-back confirm substitute inform expect consent write"
        " hand-permit send-permit resume examine",
        "panel": "assign no-room train-in order by-hand withdraw authorise shunt dispatch haul lower-pantographs"
        " allow-crossing note-counter command restore release unlock force free-stop set-route cancel-route"
        " force-release issue-cranks seal-cranks press",
        "signaller": "read-back understood report object complete tail pull replace lock return pin unpin guard-points"
        " recall close reopen silence unsilence hold-open",
    }.items()
    for verb in verbs.split()
}
VERBS_AT["hub"] = frozenset(HUB_ROLES)


def roles_at(kind: str, verb: str) -> tuple[str, ...]:
    """Whose work it is at a station or a hub. Empty if it is anyone's, or the place decides for itself."""
    return VERBS[verb].roles if kind == "station" else HUB_ROLES[verb] if kind == "hub" else ()

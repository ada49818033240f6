"""The one registry of what a seat can do. Scripts, console, screen and colleagues all use it."""

from typing import NamedTuple

from fsm.books import ENTRIES, LOGGED
from fsm.core.clock import hhmm, hhmmss
from fsm.core.phrase import Phrase


class Action(NamedTuple):
    """One thing that a seat does or says."""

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
    """One argument of a verb, and the field of `Action` that it fills."""

    field: str
    kind: str  # which names it takes
    optional: bool = False
    keyword: str = ""


# Whose work a verb is: groups of roles, of which the first that the place has seats for does it. Empty for anyone's.
Roles = tuple[tuple[str, ...], ...]


class Verb(NamedTuple):
    """One word of the action language, and what it takes."""

    group: str  # equipment, line (telephone), box (telephone), radio or other
    slots: tuple[Slot, ...]
    summary: Phrase
    # The end of the timetable that names the neighbour when the speaker leaves it out.
    neighbour_is: str = ""
    roles: Roles = ()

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
    "asdf": ("asdf",),  # the typed confirmation of a risky command
}

_ANYONE: Roles = ()
_DISPATCHER: Roles = (("dispatcher",),)
_IN_CHARGE: Roles = (("dispatcher", "keeper"),)
_KEEPER: Roles = (("keeper",),)
_ROUTE_SETTER: Roles = (("panel",), ("dispatcher",))
_SIGNALLER: Roles = (("signaller",),)
_BOX: Roles = (("signaller", "keeper"),)
_BOOKKEEPERS: Roles = (("dispatcher", "panel", "signaller", "keeper"),)
_SHUNTER: Roles = (("shunter", "guard"),)
_GUARD: Roles = (("guard",),)
_TRAIN = Slot("train", "train")
_NEIGHBOUR = Slot("target", "neighbour", optional=True)
_TIME = Slot("time_ms", "time")
_ROUTE = (
    _TRAIN,
    Slot("origin", "neighbour", optional=True, keyword="from"),
    Slot("destination", "neighbour", optional=True, keyword="to"),
    Slot("track", "track", keyword="track"),
)


_TO_A_NEIGHBOUR = Slot("target", "neighbour")
_POINTS = (Slot("thing", "points"), Slot("target", "position"))


def _on(group: str, roles: Roles, summary: Phrase, *slots: Slot | str, neighbour_is: str = "") -> Verb:
    """Declare a verb. A slot given as a word is the action's thing, of that kind."""
    arguments = tuple(Slot("thing", slot) if isinstance(slot, str) else slot for slot in slots)
    return Verb(group, arguments, summary, neighbour_is, roles)


def _move(summary: Phrase, *slots: Slot | str) -> Verb:
    return _on("equipment", _ANYONE, summary, *slots)


def _about_a_train(roles: Roles, summary: Phrase, neighbour_is: str, *slots: Slot) -> Verb:
    return _on("line", roles, summary, _TRAIN, _NEIGHBOUR, *slots, neighbour_is=neighbour_is)


# A place has those of these for which its equipment has a move, and each is the work of whoever has that move.
_MOVES = {
    "take": _move(Phrase("Take a key out of its lock"), "key"),
    "insert": _move(Phrase("Put a key from your hand into a lock"), "key", Slot("target", "lock")),
    "give": _move(Phrase("Carry a key to another seat"), "key", Slot("target", "seat")),
    "throw": _move(Phrase("Throw points or a derailer"), *_POINTS),
    "pull": _move(Phrase("Pull a lever to clear its signal"), "lever"),
    "replace": _move(Phrase("Put a lever back"), "lever"),
    "release": _move(Phrase("Release a block: both windows turn white"), "block"),
    "return": _move(Phrase("Return a block: both windows turn red"), "block"),
    "lower": _move(Phrase("Wind barriers down"), "crossing"),
    "raise": _move(Phrase("Wind barriers up"), "crossing"),
    "lock-route": _move(Phrase("Lock the route block")),
    "call-on": _move(Phrase("Light the calling-on signal"), "block"),
    "end-call": _move(Phrase("Put out the calling-on signal"), "block"),
    "sign-off": _move(Phrase("Leave the junction unstaffed")),
    "sign-on": _move(Phrase("Staff the junction again")),
    "command": _move(Phrase("Command a route"), "route"),
    "uncommand": _move(Phrase("Put the command instrument back")),
    "unlock-route": _move(Phrase("Release the route block")),
    "force-route": _move(Phrase("Release the route block under seal")),
    "free-stop": _move(Phrase("Free a block stop under seal"), "block"),
    "press": _move(Phrase("Press a button"), "button"),
    "close": _move(Phrase("Close a crossing by hand"), "lights"),
    "reopen": _move(Phrase("End the closing by hand"), "lights"),
    "lock": _move(Phrase("Lock a line's route block"), "block"),
    "unlock": _move(Phrase("Release a line's route block"), "block"),
    "force": _move(Phrase("Release a line's route block under seal"), "block"),
    "restore": _move(Phrase("Put a line's command back"), "block"),
    "set-route": _move(Phrase("Set a route on the panel"), "panel-route"),
    "cancel-route": _move(Phrase("Cancel a route on the panel"), "panel-route"),
    "force-release": _move(Phrase("Release a used route: counted"), "panel-route", Slot("remark", "asdf")),
    "set-shunt": _move(Phrase("Set a shunting route"), "shunt-route"),
    "end-shunt": _move(Phrase("End a shunting route"), "shunt-route"),
    "crank": _move(Phrase("Crank powered points over by hand"), *_POINTS),
    "issue-cranks": _move(Phrase("Allow an area's hand cranks out"), "seat"),
    "seal-cranks": _move(Phrase("Have the hand cranks sealed again"), "seat"),
    "pin": _move(Phrase("Pin points where they lie"), "points"),
    "unpin": _move(Phrase("Take the pin out"), "points"),
    "guard-points": _move(Phrase("Send the second signaller to guard the hand points")),
    "recall": _move(Phrase("Call the second signaller in")),
    "silence": _move(Phrase("Push in a crossing's alarm button"), "lights"),
    "unsilence": _move(Phrase("Pull out a crossing's alarm button"), "lights"),
    "hold-open": _move(Phrase("Hold a crossing open under seal"), "lights"),
}
# The verbs that each capability adds to a place.
VERBS_OF: dict[str, dict[str, Verb]] = {
    "bells": {
        "bell": _on("other", _ANYONE, Phrase("Ring the block bell"), Slot("target", "party"), Slot("amount", "rings")),
    },
    "lookout": {
        "look": _on("other", _ANYONE, Phrase("Look over your area")),
        "wait": _on(
            "other",
            _ANYONE,
            Phrase("Wait some seconds, or until a time"),
            *(Slot("amount", "seconds", optional=True), Slot("time_ms", "time", optional=True)),
        ),
    },
    "tail-signals": {
        "tail": _on("other", _ANYONE, Phrase("Look for a train's tail signal"), Slot("train", "train", optional=True)),
        "examine": _on("radio", _DISPATCHER, Phrase("Have a train examined"), _TRAIN),
    },
    "dispatching": {
        "dispatch": _on(
            "other", (("panel",), ("dispatcher", "keeper", "guard")), Phrase("Start a standing train"), _TRAIN
        ),
        "stop": _on("radio", _ANYONE, Phrase("Emergency stop call"), Slot("train", "train", optional=True)),
    },
    "telephone-block": {
        "offer": _about_a_train(
            _DISPATCHER, Phrase("Offer a train"), "destination", _TIME, Slot("remark", "how", optional=True)
        ),
        "accept": _about_a_train(_DISPATCHER, Phrase("Accept a train"), "origin", _TIME),
        "refuse": _about_a_train(
            _DISPATCHER, Phrase("Refuse a train"), "origin", Slot("remark", "cause", optional=True)
        ),
        "cancel": _about_a_train(_DISPATCHER, Phrase("Cancel an offer"), "destination"),
        "departed": _about_a_train(_DISPATCHER, Phrase("Report a departure"), "destination", _TIME),
        "clear-back": _about_a_train(_IN_CHARGE, Phrase("Give the clear-back"), "origin"),
        "confirm": _about_a_train(_IN_CHARGE, Phrase("Repeat a clear-back"), "destination"),
    },
    "posts": {
        "query": _about_a_train(_DISPATCHER, Phrase("Ask after a train"), "destination"),
        "noted": _about_a_train(_IN_CHARGE, Phrase("Confirm as a post on the line"), "destination"),
        "passed": _on("box", _IN_CHARGE, Phrase("Crossings are passed"), _TRAIN),
    },
    "route-orders": {
        "expect": _on(
            "box",
            _DISPATCHER,
            Phrase("Expected departure"),
            *(_TRAIN, Slot("origin", "neighbour", optional=True, keyword="from"), _TIME),
            neighbour_is="origin",
        ),
        "order": _on("box", _ROUTE_SETTER, Phrase("Order a route"), *_ROUTE),
        "withdraw": _on("box", _ROUTE_SETTER, Phrase("Withdraw an order"), _TRAIN),
        "read-back": _on("box", _BOX, Phrase("Read an order back"), *_ROUTE),
        "understood": _on("box", _BOX, Phrase("Say “understood”"), _TRAIN),
        "report": _on("box", _BOX, Phrase("Report set and clear"), *_ROUTE, Slot("remark", "in-person", optional=True)),
        "object": _on("box", _SIGNALLER, Phrase("Refuse an order"), _TRAIN, Slot("remark", "cause", optional=True)),
        "authorise": _on("box", _ROUTE_SETTER, Phrase("Authorise passing at stop"), _TRAIN, "block"),
        "complete": _on("box", _BOX, Phrase("Report train complete"), _TRAIN),
    },
    "reminders": {
        "remind": _on("box", _ANYONE, Phrase("Ask again"), _TRAIN, Slot("target", "seat"), Slot("remark", "awaited")),
    },
    "traffic-changes": {
        "change": _on("box", _DISPATCHER, Phrase("Traffic change: the boxes"), _TRAIN),
        "relay": _on("line", _DISPATCHER, Phrase("Traffic change: a post"), _TRAIN, _TO_A_NEIGHBOUR),
    },
    "degraded-working": {
        "substitute": _on("line", (("dispatcher", "guard"),), Phrase("Try the substitutes"), _TO_A_NEIGHBOUR),
        "announce": _on("radio", _ANYONE, Phrase("Announce a fault"), "fault"),
        "resume": _on("radio", _DISPATCHER, Phrase("Resume normal working"), "fault"),
    },
    "spare-keys": {
        "spare-key": _on("radio", _DISPATCHER, Phrase("Unseal the spare key"), "keyhole"),
    },
    "portable-locks": {
        "portable-lock": _on("radio", _IN_CHARGE, Phrase("Send a portable lock"), "points"),
        "clamp": _on("other", _ANYONE, Phrase("Fit the portable lock"), "points"),
        "unclamp": _on("other", _ANYONE, Phrase("Remove the portable lock"), "points"),
    },
    "written-orders": {
        "write": _on(
            "other",
            _IN_CHARGE,
            Phrase("Give a written order"),
            *(_TRAIN, Slot("remark", "form"), Slot("thing", "crossing", optional=True)),
        ),
    },
    "permit": {
        "hand-permit": _on("other", _IN_CHARGE, Phrase("Give a driver the permit"), _TRAIN),
        "send-permit": _on("other", _IN_CHARGE, Phrase("Send the permit by road"), _TO_A_NEIGHBOUR),
    },
    "passing-at-stop": {
        "hand-signal": _on("other", _BOX, Phrase("Call a train on by hand"), _TRAIN),
    },
    "barriers": {
        "inspect": _on("other", _SIGNALLER, Phrase("Check a crossing on foot"), "crossing"),
    },
    "paraffin-lamps": {
        "lamps": _on("other", _SIGNALLER, Phrase("Light the paraffin lamps")),
    },
    "tags": {
        "tag": _on("other", _BOOKKEEPERS, Phrase("Put up a tag"), "tag"),
        "untag": _on("other", _BOOKKEEPERS, Phrase("Take down a tag"), "tag"),
    },
    "books": {
        "enter": _on(
            "other",
            _BOOKKEEPERS,
            Phrase("Enter in your book"),
            *(_TRAIN, Slot("remark", "entry"), Slot("target", "seat", optional=True), _TIME),
            Slot("track", "track", optional=True, keyword="track"),
            Slot("destination", "neighbour", optional=True, keyword="to"),
        ),
    },
    "telephone-book": {
        "log": _on(
            "other",
            _BOOKKEEPERS,
            Phrase("Enter in the telephone book"),
            *(Slot("remark", "matter"), Slot("thing", "fault", optional=True)),
        ),
    },
    "handover": {
        "hand-over": _on("other", _BOOKKEEPERS, Phrase("Hand over the shift"), Slot("amount", "count", True, "faults")),
    },
    "shunting": {
        "move-onto": _on(
            "other", (*_SHUNTER, ("panel", "signaller")), Phrase("Call a move onto a track"), _TRAIN, "track"
        ),
    },
    "shunting-consent": {
        "request-shunt": _on("radio", _SHUNTER, Phrase("Ask to shunt"), _TRAIN),
        "allow-shunt": _on("radio", _DISPATCHER, Phrase("Allow shunting"), _TRAIN),
        "shunt-done": _on("radio", (("shunter",),), Phrase("Report shunting finished"), _TRAIN),
        "move-past": _on("other", _SHUNTER, Phrase("Call a move past points"), _TRAIN, "points"),
    },
    "wagons": {
        "couple": _on("other", _SHUNTER, Phrase("Couple the wagons"), _TRAIN),
        "uncouple": _on("other", _SHUNTER, Phrase("Uncouple the wagons"), _TRAIN),
        "secure": _on("other", _SHUNTER, Phrase("Lay chocks on a track"), "track"),
        "unsecure": _on("other", _SHUNTER, Phrase("Lift the chocks"), "track"),
    },
    "party-line": {
        "ring": _on("line", _KEEPER, Phrase("Ring on the line telephone"), Slot("amount", "rings")),
    },
    "block-post": {
        "section-free": _on("box", _KEEPER, Phrase("Say that the last clear-back is in"), _TRAIN),
    },
    "relief": {
        "send-dispatcher": _on("radio", _DISPATCHER, Phrase("Send a dispatcher to take over")),
    },
    "block-change": {
        "telephone-block": _on("radio", _DISPATCHER, Phrase("Bring in the telephone block")),
        "automatic-block": _on("radio", _DISPATCHER, Phrase("Go back to automatic block")),
    },
    "siding-service": {
        "locked-in": _on("radio", _GUARD, Phrase("Report the train locked in"), _TRAIN, _TO_A_NEIGHBOUR),
        "leaving": _on("radio", _GUARD, Phrase("Report ready to leave"), _TRAIN),
        "allow-leave": _on("radio", _DISPATCHER, Phrase("Order the train to leave"), _TRAIN),
        "travel": _on("other", _GUARD, Phrase("Go to the siding, or back, by road")),
    },
    "lineside-faults": {
        "write-signal": _on("other", _DISPATCHER, Phrase("Order V: pass a signal at stop"), _TRAIN, "main-signal"),
        "write-points": _on("other", _DISPATCHER, Phrase("Order V: slowly over points"), _TRAIN, "line-points"),
        "protect": _on("other", _GUARD, Phrase("Protect points or a crossing"), "danger-spot"),
    },
    "named-wagons": {
        "detach": _on("other", _SHUNTER, Phrase("Uncouple a wagon and those behind it"), _TRAIN, "wagon"),
        "brake": _on("other", _SHUNTER, Phrase("Put a hand brake on"), "wagon"),
        "unbrake": _on("other", _SHUNTER, Phrase("Take a hand brake off"), "wagon"),
        "shunt-speed": _on("other", _SHUNTER, Phrase("Tell the driver a speed"), _TRAIN, Slot("amount", "km/h")),
    },
    "shared-office": {
        "assign": _on("radio", _ROUTE_SETTER, Phrase("Name a train's track"), _TRAIN, "track"),
        "no-room": _on("radio", _ROUTE_SETTER, Phrase("Say that no track is free"), _TRAIN),
        "consent": _on("radio", _DISPATCHER, Phrase("Consent to a departure"), _TRAIN),
        "train-in": _on("radio", _ROUTE_SETTER, Phrase("Pass on “train complete”"), _TRAIN),
    },
    "register": {
        "inform": _on("line", _DISPATCHER, Phrase("Report the failed recorder"), _TO_A_NEIGHBOUR),
    },
    "route-panel": {
        "by-hand": _on("box", _ROUTE_SETTER, Phrase("Order a route on calling-on"), *_ROUTE),
        "shunt": _on(
            "box",
            _ROUTE_SETTER,
            Phrase("Order a shunting move"),
            *(_TRAIN, Slot("thing", "track", keyword="from"), Slot("target", "track", keyword="to")),
        ),
        "check-points": _on("other", (("panel", "signaller"),), Phrase("Check how your points lie")),
        "note-counter": _on("other", _ROUTE_SETTER, Phrase("Note a counter's new number")),
    },
    "overhead-line": {
        "haul": _on("radio", _ROUTE_SETTER, Phrase("Send for a diesel pilot"), _TRAIN),
        "lower-pantographs": _on("radio", _ROUTE_SETTER, Phrase("Have pantographs lowered"), "section"),
    },
    "footway": {
        "allow-crossing": _on("radio", _ROUTE_SETTER, Phrase("Let an escort cross the tracks")),
    },
}
VERBS = _MOVES | {name: verb for verbs in VERBS_OF.values() for name, verb in verbs.items()}

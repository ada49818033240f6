"""Saying what holds a thing, from the guard that refused it."""

from collections.abc import Mapping

from fsm.core.guards import AllOf, AnyOf, Guard, Is, Not, States
from fsm.core.machine import id_of, kind_of
from fsm.core.phrase import Caption, Phrase, Value, series
from fsm.equipment.apparatus import Apparatus, Move
from fsm.equipment.tables import in_lock, with_seat

STATE_WORDS = {
    "normal": Phrase("normal"),
    "reverse": Phrase("reverse"),
    "going_normal": Phrase("moving"),
    "going_reverse": Phrase("moving"),
    "pulled": Phrase("pulled"),
    "red": Phrase("red"),
    "white": Phrase("white"),
    "up": Phrase("up"),
    "down": Phrase("down"),
    "lowering": Phrase("moving"),
    "raising": Phrase("moving"),
    "stop": Phrase("at stop"),
    "clear": Phrase("clear"),
    "green": Phrase("green"),
    "black": Phrase("black"),
    "trodden": Phrase("black"),
    "none": Phrase("blank"),
    "staffed": Phrase("staffed"),
    "unstaffed": Phrase("unstaffed"),
    "keeper": Phrase("with the keeper"),
    "awaited": Phrase("with the keeper"),
    "relief_here": Phrase("with the keeper"),
    "dispatcher": Phrase("with a dispatcher"),
    "dropped": Phrase("at stop"),
    "calling_on": Phrase("calling on"),
    "free": Phrase("free"),
    "occupied": Phrase("occupied"),
    "outbound": Phrase("outbound"),
    "inbound": Phrase("inbound"),
    "idle": Phrase("not made"),
    "asked": Phrase("made"),
    "healthy": Phrase("healthy"),
    "emergency": Phrase("emergency state"),
    "failed": Phrase("failed"),
    "automatic": Phrase("automatic"),
    "telephone": Phrase("by telephone"),
    "open": Phrase("open to the road"),
    "warning": Phrase("warning"),
    "shut": Phrase("shut"),
    "passing": Phrase("train passing"),
    "cancelling": Phrase("cancelling"),
    "dark": Phrase("dark"),
    "released": Phrase("released"),
    "pressed": Phrase("pressed"),
    "picked": Phrase("picked up"),
    "at_base": Phrase("at the station"),
    "riding": Phrase("on the train"),
    "at_siding": Phrase("at the siding"),
    "going_out": Phrase("on the road"),
    "going_home": Phrase("on the road"),
    "resting": Phrase("at rest"),
    "detected": Phrase("detected"),
    "lost": Phrase("not detected"),
    "sealed": Phrase("under seal"),
    "issued": Phrase("issued"),
    "indoors": Phrase("indoors"),
    "walking": Phrase("on the way"),
    "posted": Phrase("at the points"),
    "barred": Phrase("barred"),
    "entered": Phrase("occupied"),
    "arrived": Phrase("awaiting the clear-back"),
    "quiet": Phrase("quiet"),
    "ringing": Phrase("ringing"),
    "ringing_again": Phrase("ringing after the repair"),
    "silenced": Phrase("silenced"),
    "setting": Phrase("being set"),
    "locked": Phrase("locked"),
    "on": Phrase("put on"),
    "off": Phrase("taken off"),
}


def state_word(state: str) -> Value:
    """A state with no word of its own is a name, such as a route's."""
    return Phrase("under a train") if state.startswith("on_") else STATE_WORDS.get(state, state)


def device_name(device: str) -> Phrase:
    name = id_of(device)
    return {
        "points": Phrase("points {name}", name=name),
        "derailer": Phrase("derailer {name}", name=name),
        "lever": Phrase("lever {name}", name=name),
        "signal": Phrase("signal {name}", name=name),
        "block": Phrase("block {name}", name=name),
        "barrier": Phrase("barriers {name}", name=name),
        "block-stop": Phrase("block stop {name}", name=name),
        "route-block": Phrase("route block {name}", name=name) if name else Phrase("the route block"),
        "command": Phrase("command {name}", name=name) if name else Phrase("the command"),
        "charge": Phrase("charge of the junction"),
        "service": Phrase("the junction"),
        "circuit": Phrase("track circuit {name}", name=name),
        "relay": Phrase("relay {name}", name=name),
        "direction": Phrase("the direction of the line to {name}", name=name),
        "request": Phrase("the request for the direction"),
        "line-block": Phrase("the line block"),
        "working": Phrase("the working of the line to {name}", name=name),
        "crossing": Phrase("crossing {name}", name=name),
        "health": Phrase("crossing {name}", name=name),
        "closing": Phrase("the button of crossing {name}", name=name),
        "whereabouts": Phrase("the guard"),
        "detection": Phrase("points {name}", name=name),
        "route": Phrase("route {name}", name=name),
        "route-lever": Phrase("route lever {name}", name=name),
        "shunting": Phrase("shunting signal {name}", name=name),
        "cranks": Phrase("the hand cranks"),
        "watch": Phrase("the second signaller"),
        "clamp": Phrase("the portable lock on points {name}", name=name),
        "pin": Phrase("the pin on points {name}", name=name),
        "line-clear": Phrase("the block to {name}", name=name),
        "alarm": Phrase("the alarm of crossing {name}", name=name),
        "sticking": Phrase("crossing {name}", name=name),
        "opening": Phrase("the button of crossing {name}", name=name),
        "key": Phrase("key {name}", name=name),
        "lock": Phrase("lock {name}", name=name),
    }[kind_of(device)]


class Explainer:
    """Puts into words why the equipment will not make a move."""

    def __init__(self, apparatus: Apparatus, seat_names: Mapping[str, Caption], states: States) -> None:
        self._apparatus = apparatus
        self._seat_names = seat_names
        self._states = states

    def place(self, state: str) -> Phrase:
        """Where a key in this state is."""
        how, _, name = state.partition(":")
        if how == "with":
            return Phrase("with {seat}", seat=self._seat_names[name])
        kind = self._apparatus.locks[name].kind
        if kind == "ring":
            return Phrase("on the key ring")
        if kind == "central":
            return Phrase("in the central lock ({lock})", lock=name)
        return Phrase("in lock {lock}", lock=name)

    def where(self, key: str) -> Phrase:
        return self.place(self._states[f"key:{key}"])

    def unmet(self, guard: Guard) -> Value:
        return series(dict.fromkeys(self._causes(guard)), "; ")

    def held(self, move: Move) -> Phrase:
        """Why a move that exists cannot be made now."""
        lead = device_name(move.steps[0].device)
        causes = self.unmet(move.needs)
        if move.verb == "take":
            return Phrase("{thing} will not come out: {causes}.", thing=lead, causes=causes)
        if move.verb == "insert":
            return Phrase("{thing} will not go in: {causes}.", thing=lead, causes=causes)
        return Phrase("{thing} will not move: {causes}.", thing=lead, causes=causes)

    def impossible(self, seat: str, verb: str, thing: str, target: str) -> Phrase:
        """Why these words name no move at all."""
        if verb in ("take", "insert", "give"):
            return self._key_impossible(seat, verb, thing, target)
        moves = [move for move in self._apparatus.moves if move.seat and (move.verb, move.thing) == (verb, thing)]
        if not moves:
            return Phrase("That cannot be done to {name}.", name=thing)
        device, workers = moves[0].steps[0].device, dict.fromkeys(move.seat for move in moves)
        if seat not in workers:
            return self._not_yours(device, tuple(workers))
        return Phrase("{thing}: already {state}.", thing=device_name(device), state=state_word(self._states[device]))

    def _not_yours(self, device: str, workers: tuple[str, ...]) -> Phrase:
        return Phrase(
            "That is not yours to do. For {thing} it falls to: {seats}.",
            thing=device_name(device),
            seats=series(self._seat_names[seat] for seat in workers),
        )

    def _key_impossible(self, seat: str, verb: str, key: str, target: str) -> Phrase:
        in_hand = self._states[f"key:{key}"] == with_seat(seat)
        fits = self._apparatus.keys[key].fits
        if verb == "take" and in_hand:
            return Phrase("You already have key {key}.", key=key)
        if verb == "take":
            return Phrase("Key {key} is out of your reach: it is {place}.", key=key, place=self.where(key))
        if verb == "insert" and target not in fits:
            return Phrase("Key {key} does not fit {lock}. It fits: {locks}.", key=key, lock=target, locks=series(fits))
        if not in_hand:
            return Phrase("You do not have key {key}: it is {place}.", key=key, place=self.where(key))
        if verb == "give":
            return Phrase("You already have key {key}.", key=key)
        return self._not_yours(f"lock:{target}", self._apparatus.devices[f"lock:{target}"].seats)

    def _causes(self, guard: Guard) -> list[Value]:
        if guard.holds(self._states):
            return []
        if isinstance(guard, AllOf):
            return [cause for term in guard.terms for cause in self._causes(term)]
        if isinstance(guard, AnyOf):
            return [Phrase("one of these is needed: {terms}", terms=series(map(self.wanted, guard.terms)))]
        term = guard.term if isinstance(guard, Not) else guard
        name, state = id_of(term.device), self._states[term.device]
        if kind_of(term.device) == "lock":
            return self._lock_causes(name, state)
        if isinstance(guard, Not):
            return [Phrase("this stands in the way: {condition}", condition=self.wanted(term))]
        if kind_of(term.device) == "key":
            wanted, place = self.place(term.state), self.where(name)
            return [Phrase("key {key} must be {wanted}, but it is {place}", key=name, wanted=wanted, place=place)]
        return [
            Phrase(
                "{thing} must be {wanted}, not {state}",
                thing=device_name(term.device),
                wanted=state_word(term.state),
                state=state_word(state),
            )
        ]

    def _lock_causes(self, name: str, state: str) -> list[Value]:
        lock = self._apparatus.locks[name]
        if lock.kind in ("electric", "opened"):
            return [Phrase("key {key} is in its keyhole", key=id_of(state))]
        if lock.kind == "central":
            return [Phrase("the central lock traps it while key {key} is out", key=id_of(state))]
        return [
            Phrase(
                "lock {lock} frees a key only while it holds both, and key {key} is {place}",
                lock=name,
                key=key,
                place=self.where(key),
            )
            for key in lock.keys
            if self._states[f"key:{key}"] != in_lock(name)
        ]

    def wanted(self, guard: Guard) -> Value:
        """A guard in words, whether or not it holds."""
        if isinstance(guard, AllOf):
            return series(map(self.wanted, guard.terms), "; ")
        if isinstance(guard, AnyOf):
            return series(map(self.wanted, guard.terms), " / ")
        if isinstance(guard, Is):
            state = self.place(guard.state) if kind_of(guard.device) == "key" else state_word(guard.state)
            return series((device_name(guard.device), state), " ")
        if kind_of(guard.term.device) == "key":
            return Phrase("key {key} not {place}", key=id_of(guard.term.device), place=self.place(guard.term.state))
        if kind_of(guard.term.device) != "lock":
            return Phrase("not: {condition}", condition=self.wanted(guard.term))
        return Phrase("key {key} not out", key=id_of(guard.term.state))

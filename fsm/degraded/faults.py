"""Beginning and repairing faults. A fault only stops things from working: it never moves a key."""

from collections import Counter
from collections.abc import Iterable
from functools import lru_cache, partial
from typing import NamedTuple

from fsm.core.clock import Clock
from fsm.core.machine import Board, id_of, kind_of
from fsm.core.phrase import Phrase
from fsm.degraded.tables import FAULTY, MODES, WORKED_BY, kind_and_target, mode, modes_at
from fsm.equipment.apparatus import Move
from fsm.equipment.frame import is_unstaffed
from fsm.events import Done, Event, Passed
from fsm.place_layout import PlaceLayout

_MODE_OF_DEVICE = {"block": "block-instrument", "barrier": "crossing", "derailer": "points", "command": "dependence"}
_NEVER_STUCK = ("key", "lever", "signal", "crossing")  # a failed signal drops, and failed lights go dark
_SHOWN_BY_A_LAMP = ("recorder", "power", "dependence")


class Occasion(NamedTuple):
    """A train's front passing a place, or else an action being done. An empty field matches anything."""

    train: str = ""
    place: str = ""
    seat: str = ""
    verb: str = ""
    thing: str = ""

    def is_(self, event: Event) -> bool:
        if isinstance(event, Passed):
            real = event.kind in ("signal", "crossing", "points", "post", "line-in")
            return real and event.end == "front" and event.id == self.place and self.train in ("", event.train)
        if not isinstance(event, Done) or event.action.verb != self.verb:
            return False
        action = event.action
        return self.seat in ("", action.seat) and self.thing in ("", action.thing, action.train)


class Fault(NamedTuple):
    """It begins at `at_ms`, or on the first occasion after that. With no end, it lasts."""

    kind: str
    target: str
    at_ms: int
    until_ms: int | None = None
    lasts_ms: int | None = None
    when: Occasion | None = None


def _symptom_by_equipment(kind: str, name: str, site: PlaceLayout) -> Phrase | None:
    """The symptom, where the thing that has failed is not worked by hand."""
    devices, lock = site.apparatus.devices, site.apparatus.locks.get(name)
    if kind == "lock" and lock and lock.kind == "opened":
        return Phrase("Lock {name} has jammed: the key that opened it will not come out.", name=name)
    if kind == "signal" and (f"lever:{name}" not in devices or site.has("route-panel")):
        return Phrase("Signal {name} shows stop, though nothing holds it there.", name=name)
    if kind == "crossing" and name in site.light_crossings:
        return Phrase("The fault lamp of crossing {name} is lit: its lights are dark.", name=name)
    if kind == "points" and f"detection:{name}" in devices:
        return Phrase("Points {name} have lost their detection, and their motor does not run.", name=name)
    if kind == "points" and site.has("lineside-faults"):
        return Phrase("{name} is damaged, and cannot be thrown.", name=name)
    if kind == "points" and any(move.verb == "crank" for _, move in site.apparatus.moves_of.get(f"points:{name}", ())):
        return Phrase("The motor of points {name} will not run.", name=name)
    if kind == "power" and not site.has("paraffin-lamps"):
        return Phrase("The crossings are in the emergency state: they work, but on their batteries.")
    return None


def symptom(name: str, site: PlaceLayout | None = None) -> Phrase:
    """What whoever comes upon a fault finds."""
    kind, target = kind_and_target(name)
    if site and (particular := _symptom_by_equipment(kind, target, site)):
        return particular
    return {
        "box-phone": Phrase("The telephone between the office and the boxes is dead."),
        "line-phone": Phrase("The line telephone to {name} is dead.", name=target),
        "no-contact": Phrase("No substitute connection reaches {name} either.", name=target),
        "recorder": Phrase("The recorder's lamp has gone out."),
        "block-instrument": Phrase("The handle turns, but window {name} does not change colour.", name=target),
        "signal": Phrase("Lever {name} is over, but the signal stays at stop.", name=target),
        "crossing": Phrase("The winch of barriers {name} is jammed.", name=target),
        "points": Phrase("Points {name} are unlocked, yet they will not go over.", name=target),
        "lock": Phrase("The key is bent, and will not turn in lock {name}.", name=target),
        "power": Phrase("The lamps that show the signals to be lit have all gone out."),
        "block-stop": Phrase("The train has gone, but block stop {name} is still black.", name=target),
        "dependence": Phrase("The indicator has gone dead: the frame no longer answers to the command instrument."),
        "closure": Phrase("Track {name} is closed for works.", name=target),
        "tail-missing": Phrase("The last vehicle of train {name} carries no tail signal.", name=target),
        "line-block": Phrase("The line block's fault lamp is lit, and its buttons do nothing."),
        "register": Phrase("The electronic register has stopped."),
        "track-circuit": Phrase("Track circuit {name} shows occupied, with nothing on it.", name=target),
        "crossing-stuck": Phrase("Crossing {name} goes on warning, with no train near.", name=target),
        "crossing-emergency": Phrase("Crossing {name} is in the emergency state. It still works.", name=target),
        "overhead": Phrase("Section {name} of the overhead line is dead.", name=target),
    }[kind]


@lru_cache(maxsize=8192)
def modes_in_the_way(move: Move) -> list[str]:
    """The modes that could stop a move."""
    if move.verb in ("call-on", "end-call", "free-stop", "force-route"):
        return []  # they are there for when something has failed
    kinds = ((kind_of(step.device), id_of(step.device)) for step in move.steps[: 1 if move.verb == "return" else None])
    modes = [mode(_MODE_OF_DEVICE.get(kind, kind), name) for kind, name in kinds if kind not in _NEVER_STUCK]
    return modes + [mode("dependence")] * (move.verb in ("release", "unlock-route"))


def _modes_of(site: PlaceLayout, kind: str, target: str) -> list[str]:
    """The modes that a fault brings on. With no contact, the line telephone is dead too."""
    if site.has("party-line") and kind in ("line-phone", "no-contact"):  # one line, with no substitute for it
        return [mode(kind, site.commanded_from) if kind == "no-contact" else mode("box-phone", site.dispatcher)]
    if kind == "no-contact" and target in site.line_blocks and site.line_blocks[target].shares_cable:
        return [mode(each, target) for each in ("line-phone", "line-block", kind)]
    return [mode(each, target) for each in (("line-phone", kind) if kind == "no-contact" else (kind,))]


class Faults:
    """The faults of one railway, each as the machine of its degraded mode."""

    def __init__(self, site: PlaceLayout, trains: Iterable[str], board: Board, clock: Clock) -> None:
        self._site = site
        self._board = board
        self._states = board.states
        self._clock = clock
        self._causes: Counter[str] = Counter()  # faults may overlap on one thing
        self._outages: Counter[str] = Counter()  # what is queued for an earlier one is void
        self._armed: list[Fault] = []
        for name in modes_at(site, trains):
            board.add(name, MODES[kind_and_target(name)[0]], "sound")

    def add(self, train: str) -> None:
        self._board.add(mode("tail-missing", train), MODES["tail-missing"], "sound")

    @property
    def have_occurred(self) -> bool:
        return bool(self._outages)

    def plan(self, fault: Fault) -> None:
        self._clock.at(fault.at_ms, partial(self._armed.append if fault.when else self._begin, fault))

    def see(self, event: Event) -> None:
        if not self._armed:
            return
        for fault in [fault for fault in self._armed if fault.when and fault.when.is_(event)]:
            self._armed.remove(fault)
            self._clock.at(event.time_ms, partial(self._begin, fault))

    def _begin(self, fault: Fault) -> None:
        until_ms = fault.until_ms if fault.lasts_ms is None else self._clock.now_ms + fault.lasts_ms
        if until_ms is not None and until_ms <= self._clock.now_ms:
            return
        for name in _modes_of(self._site, fault.kind, fault.target):
            self._fail(name)
            if until_ms is not None:
                self._clock.at(until_ms, partial(self._lift, name))

    def match(self, name: str, *, faulty: bool) -> None:
        """The same thing has failed, or has been repaired, in another place's railway."""
        if name in self._states and self.is_faulty(name) != faulty:
            (self._fail if faulty else self.repair)(name)

    def _fail(self, name: str) -> None:
        self._causes[name] += 1
        if self.is_faulty(name):
            return
        self._outages[name] += 1
        self._board.fire(name, "fail")
        kind = kind_and_target(name)[0]
        if kind in _SHOWN_BY_A_LAMP:
            self.notice(name, self._site.dispatcher)
        elif kind == "closure":  # whoever chooses the tracks hands it over to the workers
            self.notice(name, self._site.track_keeper)

    def later(self, name: str, seconds: int, happen: "partial[None]") -> None:
        """Queue something that is void if this outage is over by then."""
        outage = self._outages[name]

        def if_still_faulty() -> None:
            if self._outages[name] == outage and self.is_faulty(name):
                happen()

        self._clock.after(seconds, if_still_faulty)

    def _lift(self, name: str) -> None:
        self._causes[name] = max(0, self._causes[name] - 1)
        if not self._causes[name]:
            self.repair(name)

    def mend(self, kind: str, target: str) -> None:
        for name in _modes_of(self._site, kind, target):
            self.repair(name)

    def repair(self, name: str) -> None:
        self._causes[name] = 0
        kind, target = kind_and_target(name)
        if kind == "no-contact" and self._states[f"permit:{target}"] != "stored":
            self.notice(name, "")  # the neighbour has been working by permit, and rings up to say so
        self._board.fire_if_able(name, "repair")

    def is_faulty(self, name: str) -> bool:
        return self._states.get(name) in FAULTY

    def stops_work(self, name: str) -> bool:
        """A spare key, a portable lock or a substitute connection gets round its fault."""
        got_round = kind_and_target(name)[0] in ("lock", "points", "line-phone")
        return self.is_faulty(name) and not (got_round and self._states[name] == "worked_under")

    def notice(self, name: str, seat: str) -> Phrase:
        self._board.fire_if_able(name, "notice", seat=seat)
        return symptom(name, self._site)

    def show(self, name: str, seat: str) -> None:
        """Have a lamp show a seat this fault, if it has just begun, once its effects have run their course."""
        if self._states.get(name) == "failed":
            self._clock.after(0, partial(self.notice, name, seat))

    def work_under(self, name: str, seat: str = "") -> None:
        self._board.fire_if_able(name, WORKED_BY[kind_and_target(name)[0]], seat=seat)

    def dead_line(self, line: str) -> str:
        """The mode that keeps the dispatcher from this line's neighbours, if any does."""
        return next(filter(self.stops_work, (mode("line-phone", line), mode("no-contact", line))), "")

    def dead_box_phone(self) -> str:
        """The boxes share one circuit, so a fault on it stops them all until they take to the radio."""
        names = (mode("box-phone", seat) for seat in self._site.seats)
        return next((name for name in names if self._states.get(name) in ("failed", "noticed")), "")

    def dead_party_line(self) -> str:
        """The mode that has silenced a party line, if any has."""
        names = mode("no-contact", self._site.commanded_from), mode("box-phone", self._site.dispatcher)
        return next(filter(self.is_faulty, names), "")

    def keeper_is_cut_off(self) -> bool:
        """Whether a keeper hears nothing on the party line, because it is dead or he has signed off."""
        return bool(self.dead_party_line()) or is_unstaffed(self._states)

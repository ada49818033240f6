"""What the events tell at any place: the machines' states, the faults, the lines, and who was held up."""

from typing import NamedTuple

from fsm.actions import Action
from fsm.core.clock import MINUTE, nearest
from fsm.core.machine import id_of, kind_of
from fsm.degraded.tables import FAULTY, KNOWN, kind_and_target, mode
from fsm.events import Abandoned, Added, Began, Changed, Done, Event, Said, Turned
from fsm.place_layout import PlaceLayout
from fsm.timetable import Service

SEEN = ("noticed", *KNOWN)  # the states of a fault that someone has found
_ERRAND_MS = MINUTE  # an action that takes longer keeps a seat from its other duties
_STOP_A_SIGNAL = ("signal", "block-instrument", "crossing", "lock", "points", "track-circuit", "line-block")
_GOT_ROUND = (("lock", "worked_under"), ("points", "worked_under"))


class Agreement(NamedTuple):
    """A train that has been accepted onto a line, and when it was said to leave."""

    line: str
    time_ms: int
    spoken: bool = True  # else the train has come on a permit, or from a turn on the line


class Facts:
    """The ledger's record of the machines, the faults and the lines."""

    def __init__(self, site: PlaceLayout, timetable: tuple[Service, ...]) -> None:
        self.site = site
        self.services = {service.number: service for service in timetable}
        self.states = {name: device.rest for name, device in site.apparatus.devices.items()}
        self.states |= {section: "free" for line in site.lines.values() for section in line.sections}
        self.states |= {f"train:{s.number}": s.first_state for s in timetable}
        self.states |= {f"shunt:{s.number}": "idle" for s in timetable}
        self.states |= {f"consent:{name}": "held" for name in site.signals}
        self.states |= {f"permit:{line}": "stored" for line in site.lines}
        self.states |= {f"chocks:{s.track}": "on" for s in timetable if s.kind == "wagons"}
        self.modes: dict[str, str] = {}  # the faults that have begun and have not been ended
        self.hindered_ms = dict.fromkeys(site.seats, 0)  # until when an errand or a fault held each seat up
        self.errands: dict[str, str] = {}  # the verb of each seat's last
        self.cut_ms = dict.fromkeys(site.lines, 0)  # when each line's telephone last died or came back
        self.papers: set[tuple[str, str]] = set()  # trains, each with an order's form, a crossing, or the permit
        self.since_ms: dict[str, int] = {}  # each device's last change
        self.inbound: dict[str, Agreement] = {}  # accepted by us, until the train is in
        self.outbound: dict[str, Agreement] = {}  # accepted by the neighbour, until its section is free again
        self.arrived: set[str] = set()  # wholly off the line that they came by
        self.left: set[str] = set()  # past the last signal before the line that they leave by
        self.offered: dict[str, str] = {}  # the train of each line's last offer that stood
        self.offered_by_us: dict[str, bool] = {}  # and whether that offer was ours
        self.deaf_ms = -1  # when the place last could hear nothing at all
        self.section_moved = ""  # the state that the message now being spoken gave a section

    def train_state(self, train: str) -> str:
        return self.states.get(f"train:{train}", "")

    def mode(self, kind: str, target: str = "") -> str:
        return self.modes.get(mode(kind, target), "sound")

    def is_known(self, kind: str, target: str = "") -> bool:
        """Whether this fault has been announced, and lasts."""
        return bool(self.modes) and self.mode(kind, target) in KNOWN

    def faults(self, kind: str, states: tuple[str, ...]) -> list[str]:
        """The targets of the faults of this kind that are in one of these states."""
        found = (kind_and_target(name) for name, state in self.modes.items() if state in states)
        return [target for each, target in found if each == kind]

    def needs_warning(self, name: str) -> bool:
        """Whether drivers must be warned of this crossing, or of these points."""
        return self.is_known("crossing", name)

    def is_hauled(self, train: str) -> bool:
        return self.states.get(f"pilot:{train}") == "coupled"

    def has_block(self, line: str) -> bool:
        """Whether the telephone block is being worked."""
        return self.states[f"permit:{line}"] == "stored"

    def agrees_trains(self, line: str) -> bool:
        """Whether our end offers and accepts this line's trains."""
        return True

    def speaks_on(self, line: str) -> bool:
        """Whether our end owes this line's departure reports and clear-backs."""
        return self.has_block(line) and self.agrees_trains(line)

    def line_called(self, action: Action) -> str:
        """The line of a message between our end and a neighbour."""
        return self.site.line_of(action.target if action.seat == self.site.dispatcher else action.seat)

    def line_freed(self, change: Changed) -> str:
        """The line whose section at our end this change of a section frees, if it does."""
        line = self.site.line_of(id_of(change.device))
        return line if (change.device, change.state) == (self.site.lines[line].sections[0], "free") else ""

    def line_in(self, train: str) -> str:
        """The line on which our end accepts the train and clears it back, if any."""
        return self.services[train].origin if train in self.services else ""

    def line_out(self, train: str) -> str:
        """The line into which our end sends the train, if any."""
        return self.services[train].destination if train in self.services else ""

    def waits_to_leave(self, train: str, line: str) -> bool:
        return self.line_out(train) == line and train not in self.left

    def other_on_line(self, line: str, train: str) -> str:
        """Another train that the equipment shows on the line, whatever has been said."""
        return ""

    def is_expected(self, train: str) -> bool:
        return train in self.inbound

    def is_in(self, train: str) -> bool:
        """Whether the whole train has really come off the line."""
        return train in self.arrived

    def awaits_box(self, train: str) -> bool:
        """Whether the box has yet to show that a train which is in is complete, with its signal at stop."""
        return False

    def misled_by(self, train: str) -> str:
        """The seat that has said, too soon, that the train is in."""
        return ""

    def runs_on_permit(self, train: str, line: str) -> bool:
        """Whether a train that leaves now needs the permit, because it has not been accepted and cannot be."""
        return line in self.site.lines and not self.has_block(line) and train not in self.outbound

    def holds_permit(self, train: str, line: str) -> bool:
        state = self.states[f"permit:{line}"]
        return state == "here" or (state == "going" and (train, "permit") in self.papers)

    def arrive(self, train: str) -> None:
        self.arrived.add(train)
        self.inbound.pop(train, None)

    def is_cut_off(self, line: str) -> bool:
        if not self.modes:
            return False
        dead = self.mode("line-phone", line) in ("failed", "noticed", "announced")
        return dead or self.mode("no-contact", line) in FAULTY or not self.has_block(line)

    def is_jammed(self, *kinds: str) -> bool:
        """Whether something of these kinds has failed, with no spare key or portable lock to get round it."""
        faults = ((kind_and_target(name)[0], state) for name, state in self.modes.items() if state in FAULTY)
        return any(kind in kinds and (kind, state) not in _GOT_ROUND for kind, state in faults)

    def may_not_clear(self, name: str, modes: dict[str, str]) -> bool:
        """Whether anything could keep this signal at stop: one of these faults, or what its last clearing left."""
        signal, states = self.site.signals[name], self.states
        stuck = any(self.site.is_stuck(block, states) for block in signal.blocks)
        barred = any(states.get(f"line-clear:{line}") == "barred" for line in self.site.lines)
        failed = any(kind_and_target(each)[0] in _STOP_A_SIGNAL for each in modes)
        return stuck or barred or failed or states[f"signal:{name}"] == "dropped"

    def is_working(self, line: str) -> bool:
        """Whether a train is being got ready for this line, so that its way of working cannot change now."""
        return False

    def cuts_off(self, kind: str, target: str) -> bool:
        """Whether this fault leaves its finder with nobody to tell."""
        return False

    def cannot_tell(self, seat: str, kind: str, now_ms: int) -> bool:
        """Whether this seat cannot, for now, speak to anyone about a fault of this kind."""
        return False

    def was_in_use(self, line: str, now_ms: int) -> bool:
        """Whether the equipment shows a train on the line, or has only just ceased to."""
        return False

    def take(self, event: Event) -> None:
        if type(event) is Changed:
            self.states[event.device], self.since_ms[event.device] = event.state, event.time_ms
            if (kind := kind_of(event.device)) == "mode":
                self._mode_changed(event)
            elif kind in ("section", "permit", "train"):
                self._line_changed(kind, id_of(event.device), event)
        elif type(event) is Said:
            self._agreed(event.action, event.time_ms)
            self.section_moved = ""
        elif type(event) is Began:
            seat, verb = event.action.seat, event.action.verb
            if verb != "wait" and event.until_ms - event.time_ms > _ERRAND_MS and seat in self.hindered_ms:
                self.hindered_ms[seat], self.errands[seat] = event.until_ms, verb
        elif type(event) is Abandoned and event.action.seat in self.hindered_ms:
            self.hindered_ms[event.action.seat] = event.time_ms
        elif type(event) is Done and event.action.verb in ("write", "hand-permit"):
            # What a neighbour gives a driver for the way in is no good for the way out, but a warning stands.
            if (action := event.action).seat in self.site.seats or action.thing:
                self.papers.add((action.train, action.thing or action.remark or "permit"))
        elif type(event) is Turned:
            self.outbound.pop(event.train, None)
            self.papers |= {(event.returns_as, paper) for train, paper in self.papers if train == event.train}
        elif type(event) is Added:
            number = event.service.number
            self.services[number] = event.service
            self.states |= {f"train:{number}": event.service.first_state, f"shunt:{number}": "idle"}

    def _line_changed(self, kind: str, name: str, event: Changed) -> None:
        if kind == "section":
            self.section_moved = event.state
            if line := self.line_freed(event):
                self._forget_outbound(line)
        elif (kind, event.state) == ("permit", "stored"):
            self._forget_outbound(name)
            self.papers -= {(train, "permit") for train in self.services if self.line_out(train) == name}
        elif (kind, event.state) == ("train", "approaching") and name not in self.arrived and self.line_in(name):
            self.inbound.setdefault(name, Agreement(self.line_in(name), event.time_ms, spoken=False))
        elif (kind, event.state) == ("train", "gone"):
            self.inbound.pop(name, None)
            if name in self.outbound and not self.has_block(self.outbound[name].line):
                del self.outbound[name]  # no clear-back will come

    def _forget_outbound(self, line: str) -> None:
        self.outbound = {train: agreed for train, agreed in self.outbound.items() if agreed.line != line}

    def _agreed(self, action: Action, now_ms: int) -> None:
        own = action.seat == self.site.dispatcher
        if not own and action.target != self.site.dispatcher:
            return
        if action.verb == "offer" and self.section_moved:
            line = self.line_called(action)
            self.offered[line], self.offered_by_us[line] = action.train, own
        if action.verb in ("accept", "offer") and self.section_moved == "accepted" and action.time_ms is not None:
            trains = self.inbound if own == (action.verb == "accept") else self.outbound
            trains[action.train] = Agreement(self.line_called(action), nearest(action.time_ms, now_ms))
        elif action.verb == "cancel" and self.section_moved and not own:
            self.inbound.pop(action.train, None)

    def _mode_changed(self, event: Changed) -> None:
        kind, target = kind_and_target(event.device)
        self.modes[event.device] = event.state
        if event.state in ("sound", "ended"):
            del self.modes[event.device]
        if kind in ("line-phone", "no-contact"):
            self.cut_ms[target] = event.time_ms

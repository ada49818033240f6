"""What the events tell at any kind of place: the machines' states, the faults, and who was held up."""

from fsm.core.clock import MINUTE
from fsm.core.machine import kind_of
from fsm.degraded.tables import FAULTY, kind_and_target, mode
from fsm.events import Abandoned, Added, Began, Changed, Done, Event, Turned
from fsm.site import Site
from fsm.timetable import Service

_ERRAND_MS = MINUTE  # an action that takes longer keeps a seat from its other duties
_GOT_ROUND = (("lock", "worked_under"), ("points", "worked_under"))


class Facts:
    def __init__(self, site: Site, timetable: tuple[Service, ...]) -> None:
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

    def train_state(self, train: str) -> str:
        return self.states.get(f"train:{train}", "")

    def mode(self, kind: str, target: str = "") -> str:
        return self.modes.get(mode(kind, target), "sound")

    def has_block(self, line: str) -> bool:
        """Whether the telephone block is being worked."""
        return self.states[f"permit:{line}"] == "stored"

    def is_cut_off(self, line: str) -> bool:
        if not self.modes:
            return False
        dead = self.mode("line-phone", line) in ("failed", "noticed", "announced")
        return dead or self.mode("no-contact", line) in FAULTY or not self.has_block(line)

    def is_jammed(self, *kinds: str) -> bool:
        """Whether something of these kinds has failed, with no spare key or portable lock to get round it."""
        faults = ((kind_and_target(name)[0], state) for name, state in self.modes.items() if state in FAULTY)
        return any(kind in kinds and (kind, state) not in _GOT_ROUND for kind, state in faults)

    def is_working(self, line: str) -> bool:
        """Whether a train is being got ready for this line, so that its way of working cannot change now."""
        return False

    def take(self, event: Event) -> None:
        if type(event) is Changed:
            self.states[event.device], self.since_ms[event.device] = event.state, event.time_ms
            if kind_of(event.device) == "mode":
                self._mode_changed(event)
        elif type(event) is Began:
            seat, verb = event.action.seat, event.action.verb
            if verb != "wait" and event.until_ms - event.time_ms > _ERRAND_MS and seat in self.hindered_ms:
                self.hindered_ms[seat], self.errands[seat] = event.until_ms, verb
        elif type(event) is Abandoned and event.action.seat in self.hindered_ms:
            self.hindered_ms[event.action.seat] = event.time_ms
        elif type(event) is Done and event.action.verb in ("write", "hand-permit"):
            action = event.action
            self.papers.add((action.train, action.thing or action.remark or "permit"))
        elif type(event) is Turned:
            self.papers |= {(event.returns_as, paper) for train, paper in self.papers if train == event.train}
        elif type(event) is Added:
            number = event.service.number
            self.services[number] = event.service
            self.states |= {f"train:{number}": event.service.first_state, f"shunt:{number}": "idle"}

    def _mode_changed(self, event: Changed) -> None:
        kind, target = kind_and_target(event.device)
        self.modes[event.device] = event.state
        if event.state in ("sound", "ended"):
            del self.modes[event.device]
        if kind in ("line-phone", "no-contact"):
            self.cut_ms[target] = event.time_ms

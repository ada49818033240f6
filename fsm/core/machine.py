"""State machines: a table for each kind of device, run by `transitions`.

One `transitions.Machine` serves every device with the same table. Devices are handed to its
events directly and never registered, because registering is quadratic and would keep finished
runs alive. A device's state lives in its board's one mapping, which is what guards read.
"""

from collections.abc import Callable
from functools import cache
from typing import TYPE_CHECKING, NamedTuple

from fsm.core.guards import ALWAYS, Guard, States

if TYPE_CHECKING:
    from transitions import Machine


class Row(NamedTuple):
    trigger: str
    source: str
    dest: str


class Table(NamedTuple):
    kind: str
    rows: tuple[Row, ...]

    @property
    def states(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(state for row in self.rows for state in (row.source, row.dest)))

    def dest(self, trigger: str, source: str) -> str | None:
        return next((r.dest for r in self.rows if r.trigger == trigger and r.source == source), None)


def table(kind: str, *rows: tuple[str, str, str]) -> Table:
    """Each row is a trigger, its sources joined by `|`, and its destination."""
    return Table(
        kind,
        tuple(Row(trigger, source, dest) for trigger, sources, dest in rows for source in sources.split("|")),
    )


@cache
def kind_of(device: str) -> str:
    """Devices are named `kind:id`, because points 2, lock 2 and key 2 are three things."""
    return device.partition(":")[0]


@cache
def id_of(device: str) -> str:
    return device.partition(":")[2]


@cache
def machine_for(rows: Table) -> "Machine":
    from transitions import Event, Machine  # the first frame is drawn before anything moves

    # Our tables have no callbacks and no queue, and looking for them would be most of a transition's cost.
    class GuardedEvent(Event):
        def trigger(self, model: _Device, guard: Guard, states: States) -> bool:  # type: ignore[override]
            transitions = self.transitions.get(model.state)
            if not transitions or not (guard is ALWAYS or guard.holds(states)):
                return False
            self.machine.set_state(self.machine.states[transitions[0].dest or transitions[0].source], model)
            return True

    class Bare(Machine):
        event_cls = GuardedEvent

    return Bare(
        model=None,
        states=list(rows.states),
        initial=rows.states[0],
        transitions=[row._asdict() for row in rows.rows],
        auto_transitions=False,
    )


class _Device:
    """The model that `transitions` moves."""

    __slots__ = ("_states", "machine", "name")

    def __init__(self, name: str, rows: Table, states: dict[str, str]) -> None:
        self.name = name
        self.machine = machine_for(rows)
        self._states = states

    @property
    def state(self) -> str:
        return self._states[self.name]

    @state.setter
    def state(self, state: str) -> None:
        self._states[self.name] = state


class Board:
    """All the machines of one railway."""

    def __init__(self, on_change: Callable[[str, str, str], None]) -> None:
        self.states: dict[str, str] = {}
        self._tables: dict[str, Table] = {}
        self._devices: dict[str, _Device] = {}
        self._on_change = on_change

    def add(self, name: str, rows: Table, state: str) -> None:
        self._tables[name] = rows
        self.states[name] = state

    def fire(self, name: str, trigger: str, guard: Guard = ALWAYS, seat: str = "") -> bool:
        """Make the transition if the table has it and the guard holds."""
        if (device := self._devices.get(name)) is None:
            device = self._devices[name] = _Device(name, self._tables[name], self.states)
        if not device.machine.events[trigger].trigger(device, guard, self.states):
            return False
        self._on_change(name, self.states[name], seat)
        return True

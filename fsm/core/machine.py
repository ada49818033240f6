"""State machines: a table for each kind of device, run by `transitions`.

A railway's `Board` has one `transitions.Machine` for each table, and each device is a model of its table's machine.
Every transition has the same condition, which asks the guard that the trigger was given. A device's state lives in
the board's one mapping, because that is what guards read.
"""

from collections.abc import Callable
from functools import cache
from typing import TYPE_CHECKING, NamedTuple

from fsm.core.guards import ALWAYS, Guard

if TYPE_CHECKING:
    from transitions import Machine

OnChange = Callable[[str, str, str], None]


class Row(NamedTuple):
    """One transition of a machine."""

    trigger: str
    source: str
    dest: str


class Table(NamedTuple):
    """All the transitions of one kind of machine."""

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


class _Device:
    """The model that `transitions` moves. It adds `trigger` and `may_trigger`."""

    trigger: Callable[..., bool]
    may_trigger: Callable[..., bool]

    def __init__(self, name: str, states: dict[str, str], on_change: OnChange) -> None:
        self._name, self._states, self._on_change = name, states, on_change

    @property
    def state(self) -> str:
        return self._states[self._name]

    @state.setter
    def state(self, state: str) -> None:
        self._states[self._name] = state

    def guard_holds(self, guard: Guard, seat: str) -> bool:
        return guard.holds(self._states)

    def report_change(self, guard: Guard, seat: str) -> None:
        self._on_change(self._name, self.state, seat)


def _machine_for(rows: Table) -> "Machine":
    from transitions import Machine  # it takes 30 ms, and the first frame is drawn before anything moves

    return Machine(
        model=None,
        states=list(rows.states),
        initial=rows.states[0],
        transitions=[row._asdict() | {"conditions": "guard_holds"} for row in rows.rows],
        after_state_change="report_change",
        auto_transitions=False,
    )


class Board:
    """All the machines of one railway. `on_change` is given each device that moves, its new state, and who moved it."""

    def __init__(self, on_change: OnChange) -> None:
        self.states: dict[str, str] = {}
        self.tables: dict[str, Table] = {}
        self._machines: dict[Table, Machine] = {}
        self._devices: dict[str, _Device] = {}
        self._on_change = on_change

    def add(self, name: str, rows: Table, state: str) -> None:
        self.tables[name] = rows
        self.states[name] = state

    def remove(self, name: str) -> None:
        if device := self._devices.pop(name, None):
            self._machines[self.tables[name]].remove_model(device)
        del self.tables[name], self.states[name]

    def _device(self, name: str) -> _Device:
        """Each is made when it is first asked to move, because in most runs most never are."""
        if name not in self._devices:
            if (rows := self.tables[name]) not in self._machines:
                self._machines[rows] = _machine_for(rows)
            self._devices[name] = _Device(name, self.states, self._on_change)
            self._machines[rows].add_model(self._devices[name], initial=self.states[name])
        return self._devices[name]

    def fire(self, name: str, trigger: str, guard: Guard = ALWAYS, seat: str = "") -> bool:
        """Make the transition if the guard holds. If the table has none from the present state, this raises."""
        return self._device(name).trigger(trigger, guard, seat)

    def fire_if_able(self, name: str, trigger: str, seat: str = "") -> bool:
        """Make the transition if the table has one from the present state.

        This is for what may rightly come to nothing, such as a message that is said out of turn.
        """
        if all(row.trigger != trigger for row in self.tables[name].rows):
            raise KeyError(f"{name} has no trigger {trigger}")
        return self._device(name).may_trigger(trigger, ALWAYS, seat) and self.fire(name, trigger, seat=seat)

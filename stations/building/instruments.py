"""Points, barriers, levers, blocks and signals, with the guards that tie them together."""

from collections.abc import Iterator

from fsm.core import settings
from fsm.core.guards import ALWAYS, Guard, Is, Not, all_of, any_of
from fsm.core.machine import id_of, kind_of
from fsm.equipment import tables
from fsm.equipment.apparatus import Apparatus, Device, Move, Step, following
from fsm.place_layout import Line
from stations.building.locking import Locking
from stations.files.problems import Problems
from stations.schema import SignalConfig, StationConfig


def trackside(config: StationConfig) -> dict[str, Device]:
    """The points, derailers and track circuits, which are alike at every kind of place."""
    devices: dict[str, Device] = {}
    for name, points in config.points.items():
        devices[f"points:{name}"] = Device(tables.POINTS, points.rest, points.seats, points.km)
    for name, derailer in config.derailers.items():
        devices[f"derailer:{name}"] = Device(tables.DERAILER, "normal", derailer.seats, derailer.km)
    return devices | {f"circuit:{name}": Device(tables.CIRCUIT, "free") for name in config.track_circuits}


def throws(apparatus: Apparatus) -> Iterator[Move]:
    """Throwing points and derailers on the spot, once their locks have their keys."""
    for name, device in apparatus.devices.items():
        for seat in device.seats if kind_of(name) in ("points", "derailer") else ():
            for source, dest in (("normal", "reverse"), ("reverse", "normal")):
                step, guard = Step(name, f"throw_{dest}", source, dest), apparatus.unlocked(name)
                yield Move(seat, "throw", id_of(name), dest, (step,), guard, settings.POINTS_S, device.km, True)


def build_apparatus(config: StationConfig, lines: dict[str, Line], problems: Problems) -> Apparatus:
    devices = trackside(config)
    for name, crossing in config.crossings.items():
        devices[f"barrier:{name}"] = Device(tables.BARRIER, "up", (lines[crossing.line].box,))
    for name, signal in config.signals.items():
        box = (lines[signal.line].box,)
        devices[f"signal:{name}"] = Device(tables.SIGNAL, "clear" if signal.kind == "post" else "stop")
        if signal.kind != "post":
            devices[f"lever:{name}"] = Device(tables.LEVER, "normal", box)
        if signal.kind in ("home", "starter"):
            devices[f"block:{name}"] = Device(tables.BLOCK, "red", box)
    locking = Locking(config, devices, problems)
    keys_only = Apparatus(devices, locking.keys, locking.locks, ())
    moves = [*locking.moves, *throws(keys_only), *_Instruments(config, lines, keys_only).moves()]
    return Apparatus(devices, locking.keys, locking.locks, moves)


class _Instruments:
    def __init__(self, config: StationConfig, lines: dict[str, Line], apparatus: Apparatus) -> None:
        self._config = config
        self._lines = lines
        self._apparatus = apparatus

    def moves(self) -> Iterator[Move]:
        for name, device in self._apparatus.devices.items():
            for seat in device.seats:
                if kind_of(name) == "barrier":
                    for step in (Step(name, "lower", "up", "down"), Step(name, "raise", "down", "up")):
                        yield self._at_desk(seat, step, ALWAYS, settings.BARRIER_S)._replace(settles=True)
        for name, signal in self._config.signals.items():
            yield from self._post_signal(name, signal) if signal.kind == "post" else self._worked_signal(name, signal)

    def _at_desk(self, seat: str, step: Step, guard: Guard, seconds: int) -> Move:
        guard = all_of(self._apparatus.unlocked(step.device), guard)
        return Move(seat, step.trigger, id_of(step.device), "", (step,), guard, seconds, self._config.seats[seat].km)

    def _worked_signal(self, name: str, signal: SignalConfig) -> Iterator[Move]:
        line, signals = self._lines[signal.line], self._config.signals
        lever, block = f"lever:{name}", f"block:{name}"
        allowed = Is(f"lever:{signal.announces}", "pulled") if signal.kind == "distant" else Is(block, "white")
        distants = all_of(*(Is(f"lever:{n}", "normal") for n, s in signals.items() if s.announces == name))
        yield self._at_desk(line.box, Step(lever, "pull", "normal", "pulled"), allowed, settings.LEVER_S)
        yield self._at_desk(line.box, Step(lever, "replace", "pulled", "normal"), distants, settings.LEVER_S)
        announced = Is(f"signal:{signal.announces}", "clear") if signal.kind == "distant" else ALWAYS
        yield from following(name, all_of(Is(lever, "pulled"), announced))
        if signal.kind != "distant":
            others = [n for n, s in signals.items() if s.line == signal.line and s.kind in ("home", "starter")]
            red = all_of(*(Is(f"block:{other}", "red") for other in others if other != name))
            yield self._at_desk(line.parties[0], Step(block, "release", "red", "white"), red, settings.BLOCK_S)
            yield self._at_desk(line.box, Step(block, "return", "white", "red"), Is(lever, "normal"), settings.BLOCK_S)

    def _post_signal(self, name: str, signal: SignalConfig) -> Iterator[Move]:
        """A neighbouring post keeps its signal clear while the section beyond it is free, or no block is worked."""
        line = self._lines[signal.line]
        index = line.parties.index(signal.post)
        free = Is(line.sections[index if signal.faces == "outbound" else index - 1], "free")
        worked = Is(f"permit:{signal.line}", "stored")
        yield from following(name, any_of(free, Not(worked)))

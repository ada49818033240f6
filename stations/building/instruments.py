"""What stands by the track and is worked on the spot: points, derailers, barriers and track circuits."""

from collections.abc import Iterable, Iterator, Mapping

from fsm.core import settings
from fsm.core.guards import ALWAYS, Guard, Is, Not, all_of, devices_in
from fsm.core.machine import id_of, kind_of
from fsm.equipment import tables
from fsm.equipment.apparatus import Apparatus, Device, Move, Step
from stations.schema import StationConfig


def trackside(config: StationConfig, circuits: Iterable[str] = ()) -> dict[str, Device]:
    """The points and derailers, with the file's own track circuits and these."""
    devices: dict[str, Device] = {}
    for name, points in config.points.items():
        devices[f"points:{name}"] = Device(tables.POINTS, points.rest, points.seats, points.km)
    for name, derailer in config.derailers.items():
        devices[f"derailer:{name}"] = Device(tables.DERAILER, "normal", derailer.seats, derailer.km)
    return devices | {f"circuit:{name}": Device(tables.CIRCUIT, "free") for name in (*config.track_circuits, *circuits)}


def throws(apparatus: Apparatus) -> Iterator[Move]:
    """Throwing points and derailers on the spot, once their locks have their keys."""
    for name, device in apparatus.devices.items():
        for seat in device.seats if kind_of(name) in ("points", "derailer") else ():
            for source, dest in (("normal", "reverse"), ("reverse", "normal")):
                step, guard = Step(name, f"throw_{dest}", source, dest), apparatus.unlocked(name)
                yield Move(seat, "throw", id_of(name), dest, (step,), guard, settings.POINTS_S, device.km, True)


def windings(config: StationConfig, apparatus: Apparatus, tied: Mapping[str, Guard]) -> Iterator[Move]:
    """Winding barriers down and up. They stay down while a signal whose condition in `tied` names them is clear."""
    for crossing in config.crossings:
        name, seat = f"barrier:{crossing}", apparatus.keeper(f"barrier:{crossing}")
        free = all_of(
            *(Not(Is(f"signal:{signal}", "clear")) for signal, guard in tied.items() if name in devices_in(guard))
        )
        for step, guard in ((Step(name, "lower", "up", "down"), ALWAYS), (Step(name, "raise", "down", "up"), free)):
            needs = all_of(apparatus.unlocked(name), guard)
            yield Move(
                seat, step.trigger, crossing, "", (step,), needs, settings.BARRIER_S, config.seats[seat].km, True
            )

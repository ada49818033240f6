"""A lever frame of pattern 5007, once for each line. Its devices are named after the line's home signal."""

from collections.abc import Sequence

from fsm.core.guards import ALWAYS, AllOf, Is, Not, all_of, any_of
from fsm.equipment import frame, tables
from fsm.equipment.apparatus import Step
from fsm.equipment.frame import NO_ROUTE
from fsm.equipment.parts import Part
from stations.building.moves import LockingBuilder


def windows_allow(home: str) -> AllOf:
    """Holds while the route is locked by its block, and the signal has been released."""
    return all_of(Is(f"route-block:{home}", "green"), Is(f"block:{home}", "white"))


def lever_is_free(part: Part, home: str) -> AllOf:
    """Holds while the signal's lever can be pulled for this route."""
    return all_of(part.locked, windows_allow(home), Is(f"block-stop:{home}", "black"))


def _at_stop(parts: Sequence[Part]) -> AllOf:
    return all_of(*(any_of(Not(part.locked), Is(f"lever:{part.signal}", "normal")) for part in parts))


def add_own_frame(builder: LockingBuilder, home: str, parts: Sequence[Part], seat: str) -> None:
    """Add a frame that the dispatcher works in person. With nobody to command, it has no block windows."""
    lever = builder.add(f"route-lever:{home}", frame.selector("route lever", (part.name for part in parts)), seat)
    for part in parts:
        ready = all_of(builder.proved(part), builder.unopposed(part))
        builder.by(seat, "pull", Step(lever, f"set:{part.name}", NO_ROUTE, part.name), ready, thing=part.name)
        at_stop = Is(f"lever:{part.signal}", "normal")
        builder.by(seat, "replace", Step(lever, "put_back", part.name, NO_ROUTE), at_stop, thing=part.name)


def add_frame(builder: LockingBuilder, home: str, parts: Sequence[Part], office: str, box: str) -> None:
    """Add the office's command instrument and the box's frame. The track circuit named `home` frees the block stop."""
    command = builder.add(f"command:{home}", frame.command(part.name for part in parts), office)
    lever = builder.add(f"route-lever:{home}", frame.selector("route lever", (part.name for part in parts)), box)
    block = builder.add(f"block:{home}", tables.BLOCK, box)
    lock = builder.add(f"route-block:{home}", frame.ROUTE_BLOCK, box)
    stop, rail = builder.add(f"block-stop:{home}", frame.BLOCK_STOP), f"circuit:{home}"
    released, unlocked, at_stop = Is(block, "white"), Is(lock, "white"), _at_stop(parts)
    for part in parts:
        name = part.name
        builder.by(office, "command", Step(command, f"command:{name}", NO_ROUTE, name), ALWAYS, thing=name)
        builder.by(office, "restore", Step(command, "uncommand", name, NO_ROUTE), all_of(Is(block, "red"), unlocked))
        ready = all_of(Is(command, name), released, builder.proved(part), builder.unopposed(part))
        builder.by(box, "pull", Step(lever, f"set:{name}", NO_ROUTE, name), ready, thing=name)
        builder.by(box, "replace", Step(lever, "put_back", name, NO_ROUTE), unlocked, thing=name)
    builder.by(office, "release", builder.step(block, "release", "red"), all_of(Not(Is(command, NO_ROUTE)), unlocked))
    builder.by(box, "lock", builder.step(lock, "lock_route", "white"), all_of(released, Not(Is(lever, NO_ROUTE))))
    builder.by(box, "return", builder.step(block, "return", "white"), at_stop, builder.step(stop, "return", "white"))
    builder.by(office, "unlock", builder.step(lock, "unlock_route", "green"), Is(block, "red"))
    builder.by(office, "force", builder.step(lock, "force_route", "green"), at_stop)
    builder.itself(stop, "tread", "black", all_of(released, Is(rail, "occupied")))
    builder.itself(stop, "clear_rail", "trodden", Is(rail, "free"))
    for source in ("black", "trodden"):
        builder.by(office, "free-stop", builder.step(stop, "free_stop", source), all_of(released, at_stop))

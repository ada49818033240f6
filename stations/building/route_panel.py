"""A route panel: routes that call their points and are released behind the train, and points worked from afar."""

from collections.abc import Sequence

from fsm.core import settings
from fsm.core.guards import ALWAYS, Guard, Is, all_of, any_of
from fsm.core.machine import id_of
from fsm.equipment.apparatus import Move
from fsm.equipment.panel import CRANKS, on
from fsm.equipment.parts import Part
from fsm.running.track import LEGS
from stations.building.moves import LockingBuilder, vacant

RUNNING_S = {"motor": settings.MOTOR_S, "lever": settings.LEVER_S, "hand": settings.SECOND_SIGNALLER_S}


def add_panel_route(builder: LockingBuilder, part: Part, sections: Sequence[str], unfed: Guard = ALWAYS) -> None:
    """Add the moves of a route whose device is there already. It can be taken back only while `unfed` holds."""
    seat, device, clear = part.seat, part.locked.device, vacant(part.circuits)
    builder.by(seat, "set-route", builder.step(device, "set_route", "free"), all_of(clear, builder.unopposed(part)))
    builder.itself(device, "lock", "setting", all_of(builder.proved(part), clear))
    builder.itself(device, "advance", "locked", Is(f"circuit:{sections[0]}", "occupied"))
    for index, section in enumerate(sections):
        ahead = (Is(f"circuit:{name}", "occupied") for name in sections[index + 1 : index + 2])
        builder.itself(device, "advance", on(index), all_of(vacant([section]), *ahead))
    builder.by(seat, "cancel-route", builder.step(device, "cancel_route", "setting"))
    builder.by(seat, "cancel-route", builder.step(device, "cancel_route", "locked"), unfed)
    for source in ("locked", *map(on, range(len(sections)))):
        builder.by(seat, "force-release", builder.step(device, "force_release", source), unfed)


def add_cranks(builder: LockingBuilder, seat: str, keeper: str) -> None:
    """Add the sealed hand cranks for one seat's points, which `keeper` allows out."""
    cranks = builder.add(f"cranks:{seat}", CRANKS, keeper)
    builder.by(keeper, "issue-cranks", builder.step(cranks, "issue", "sealed"))
    builder.by(keeper, "seal-cranks", builder.step(cranks, "seal", "issued"))


def add_remote_points(
    builder: LockingBuilder,
    group: Sequence[str],
    works: str,
    *,
    loose: Guard = ALWAYS,
    powered: Guard = ALWAYS,
    cranked_by: str = "",
    callers: Sequence[Part] = (),
) -> None:
    """Add the moves of points or derailers that move together, and are thrown from a desk.

    Nothing moves them unless `loose` holds, and only a crank unless `powered` does. `callers` are panel routes.
    """
    names, seats = [id_of(device) for device in group], builder.devices[group[0]].seats
    holds = builder.unheld(names)
    for position, source in (LEGS, LEGS[::-1]):
        steps = [builder.step(device, f"throw_{position}", source) for device in group]
        for index, name in enumerate(names):
            led, free = (steps[index], *steps[:index], *steps[index + 1 :]), all_of(loose, powered, *holds)
            builder.moves += [Move(seat, "throw", name, position, led, free, settings.BUTTON_S) for seat in seats]
            if cranked_by:
                guard = all_of(Is(f"cranks:{seats[0]}", "issued"), loose, *holds)
                builder.moves.append(Move(cranked_by, "crank", name, position, led, guard, settings.CRANK_S))
        going = tuple(builder.step(device, "settle", f"going_{position}") for device in group)
        all_going = all_of(*(Is(step.device, step.source) for step in going))
        builder.moves.append(Move("", "settle", names[0], "", going, all_going, RUNNING_S[works]))
        if calling := [part for part in callers if (names[0], position) in part.held]:
            called = any_of(*(Is(part.locked.device, "setting") for part in calling))
            locked = [absent for absent in holds if absent.term.state != "setting"]
            guard = all_of(called, Is(group[0], source), loose, powered, *locked)
            builder.moves.append(Move("", "throw", names[0], position, tuple(steps), guard))

"""The automatic or semi-automatic block of a line that ends at a station. One track circuit covers the line."""

from collections.abc import Sequence

from fsm.core.guards import ALWAYS, Guard, Is, Not, all_of, any_of
from fsm.equipment.apparatus import Step
from fsm.equipment.line_block import LINE_CLEAR, OPPOSITE, LineBlock, devices_of
from stations.building.moves import LockingBuilder, vacant
from stations.schema import StationConfig


def short_name(config: StationConfig, line: str) -> str:
    """What the line's track circuit, buttons and routes are named after."""
    return config.neighbours[line].short or line


def line_blocks_of(config: StationConfig, sender: str) -> dict[str, LineBlock]:
    """By line, for those whose `working` asks for one. `sender` is the seat that works our end."""
    blocks = {}
    for name, line in config.lines.items():
        if line.working in ("automatic", "semi-automatic"):
            short, senders = short_name(config, name), {"outbound": sender, "inbound": name}
            free, automatic = vacant([short]), line.working == "automatic"
            blocks[name] = LineBlock(name, senders, dict.fromkeys(OPPOSITE, free), free, ALWAYS, short, automatic, True)
    return blocks


def add_line_block(builder: LockingBuilder, block: LineBlock, home: str, departures: Sequence[tuple[Is, str]]) -> None:
    """Each route onto the line is given as what holds while it is locked, and its signal."""
    line, short = block.line, block.short
    builder.devices |= devices_of(line)
    # The direction cannot be given away from under a route.
    keeps: dict[str, Guard] = {
        block.senders["outbound"]: all_of(*(Not(locked) for locked, _ in departures)),
        line: ALWAYS,
    }
    if block.automatic:
        for move in block.moves():
            guard = all_of(move.guard, keeps[move.seat]) if move.steps[0].trigger == "grant" else move.guard
            builder.moves.append(move._replace(guard=guard))
        return
    del builder.devices[f"request:{line}"]
    clear = builder.add(f"line-clear:{line}", LINE_CLEAR)
    signalled = any_of(*(all_of(locked, Is(f"signal:{signal}", "clear")) for locked, signal in departures))
    builder.itself(clear, "bar", "clear", signalled)
    for source in ("clear", "barred", "arrived"):
        builder.itself(clear, "enter", source, Is(f"circuit:{short}", "occupied"))
    builder.itself(clear, "arrive", "entered", block.line_free)
    for direction, seat in block.senders.items():
        consent = Step(f"direction:{line}", "grant", direction, OPPOSITE[direction])
        builder.by(seat, "press", consent, all_of(block.healthy, block.unused, keeps[seat]), thing=f"consent-{short}")
        guard = all_of(block.healthy, Is(f"signal:{home}", "stop") if seat != line else ALWAYS)
        builder.by(seat, "press", builder.step(clear, "clear_back", "arrived"), guard, thing=f"clear-back-{short}")

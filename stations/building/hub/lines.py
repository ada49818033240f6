"""The equipment of a hub's lines: their blocks and their light crossings."""

from fsm.core import settings
from fsm.core.guards import ALWAYS, Guard, Is, Not, all_of, any_of, negated
from fsm.equipment import light_crossing
from fsm.equipment.apparatus import Move
from fsm.equipment.light_crossing import LightCrossing
from fsm.equipment.parts import Part
from stations.building.hub.ground import road_circuit
from stations.building.hub.moves import HubBuilder
from stations.building.lever_frame import windows_allow
from stations.building.line_block import add_line_block, line_blocks_of
from stations.schema import StationConfig


class LineEquipment:
    def __init__(self, config: StationConfig, builder: HubBuilder) -> None:
        self._config, self._builder, self._hub = config, builder, builder.hub
        self.blocks = line_blocks_of(config, self._hub.panel)
        self.crossings: dict[str, LightCrossing] = {}

    def _is_outbound(self, part: Part) -> bool:
        return (part.ends_km[1] > part.ends_km[0]) == self._hub.lines[part.line].rising

    def allows(self, part: Part) -> Guard:
        """What a box's signal needs of the line: its tied crossings shut, and for a departure the block."""
        kind = "departure" if self._is_outbound(part) else "arrival"
        tied = [name for name, c in self._config.hub.crossings.items() if c.line == part.line and kind in c.tied]
        shut = [any_of(*(Is(f"crossing:{name}", state) for state in self._safe_states(name, part))) for name in tied]
        block = self.blocks.get(part.line) if kind == "departure" else None
        return all_of(*shut, block.may_send("outbound") if block else ALWAYS)

    def _safe_states(self, crossing: str, part: Part) -> tuple[str, ...]:
        """A train passes the crossings outside its home signal first, and they cancel behind it."""
        return ("shut", "passing", "cancelling") if self._is_outside(crossing, part) else ("shut", "passing")

    def _is_outside(self, crossing: str, part: Part) -> bool:
        from_km, to_km = part.ends_km
        return (self._builder.ground.crossing_km[crossing] < from_km) == (from_km < to_km)

    def unused(self, part: Part) -> Guard:
        """What it needs besides in order to clear, though not to stay clear."""
        return self.blocks[part.line].unused if part.line in self.blocks and self._is_outbound(part) else ALWAYS

    def build(self) -> None:
        for name, line in self._hub.lines.items():
            departures = [part for part in self._hub.parts.values() if part.line == name and self._is_outbound(part)]
            if name in self.blocks:
                add_line_block(self._builder, self.blocks[name], line.home, [(p.locked, p.signal) for p in departures])
            for crossing in line.crossings:
                self._crossing(crossing, departures)

    def _crossing(self, name: str, departures: list[Part]) -> None:
        builder, config = self._builder, self._config.hub.crossings[name]
        box, home = self._config.lines[config.line].box, self._hub.lines[config.line].home
        builder.devices |= light_crossing.devices_of(name, box)
        stuck = Is(builder.add(f"sticking:{name}", light_crossing.STICKING), "stuck")
        opening = builder.add(f"opening:{name}", light_crossing.OPENING, box)
        called: list[Guard] = [Is(f"circuit:{builder.ground.reach[name]}", "occupied"), stuck]
        if config.tied:
            awaited = windows_allow(home)
            outbound = any_of(*(part.locked for part in departures))
            way = (
                ALWAYS if len(set(config.tied)) == 2 else outbound if "departure" in config.tied else negated(outbound)
            )
            called.append(all_of(awaited, Not(Is(f"block-stop:{home}", "white")), way))
            # A fresh route starts it again, unless that route's own train may be the one that has passed it.
            outside = any(self._is_outside(name, part) for part in self._hub.parts.values() if part.line == config.line)
            fresh = all_of(awaited, Is(f"block-stop:{home}", "black"), way, outbound if outside else ALWAYS)
            builder.itself(f"crossing:{name}", "start", "cancelling", fresh)
        self.crossings[name] = crossing = LightCrossing(
            *(name, builder.ground.crossing_km[name], box, any_of(*called)),
            reached=Is(f"circuit:{road_circuit(name)}", "occupied"),
            works=Is(opening, "released"),
            warning_s=settings.TOWN_WARNING_S,
        )
        builder.moves += crossing.moves()
        # One that is stuck gives no rest behind a train, and warns again at once.
        builder.itself(f"crossing:{name}", "start", "cancelling", all_of(stuck, crossing.works))
        step = builder.step(opening, "hold_open", "released")._replace(dest="released")
        builder.moves.append(Move(box, "hold-open", name, "", (step,), ALWAYS, settings.HOLD_OPEN_S, settles=True))
        alarm, well = (
            builder.add(f"alarm:{name}", light_crossing.ALARM, box),
            all_of(Is(f"health:{name}", "healthy"), Not(stuck)),
        )
        for trigger, source, guard in (
            *(("ring", "quiet", negated(well)), ("fail_again", "ringing_again", negated(well))),
            *(("hush", "ringing", well), ("ring_again", "silenced", well)),
        ):
            builder.itself(alarm, trigger, source, guard)
        builder.by(box, "silence", builder.step(alarm, "silence", "ringing"))
        builder.by(box, "unsilence", builder.step(alarm, "unsilence", "ringing_again"))

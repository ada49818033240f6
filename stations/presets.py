"""What a station file leaves unsaid: what `kind` stands for, who works each line, and the place's capabilities."""

from fsm.place_layout import PlaceLayout
from stations.schema import SignalConfig, StationConfig

_EVERYWHERE = "signals lookout dispatching telephone-block degraded-working written-orders permit handover"
PRESETS = {
    "station": "telephones passing-at-stop tail-signals posts books telephone-book recorder tags"
    " portable-locks spare-keys shunting shunting-consent wagons traffic-changes",
    "junction": "party-line block-post passing-at-stop tail-signals posts books telephone-book portable-locks",
    "siding": "lineside-telephone siding-service lineside-faults block-change portable-locks spare-keys shunting"
    " shunting-consent wagons named-wagons",
    "hub": "telephones route-orders route-panel tail-signals books register recorder shunting overhead-line footway",
}


def preset_of(config: StationConfig) -> str:
    """The `kind` that the file's own sections and seats make it. The one that it names decides only in doubt."""
    roles = {seat.role for seat in config.seats.values()}
    named = config.kind if "kind" in config.model_fields_set else ""
    if named == "siding" or (config.siding and not named):
        return "siding"
    if named == "junction" or "keeper" in roles:
        return "junction"
    in_parts = "hub" in config.model_fields_set or any(s.kind in ("route", "shunt") for s in config.signals.values())
    if in_parts and named in ("", "hub"):
        return "hub"
    return "hub" if named == "hub" and {"dispatcher", "panel", "signaller"} <= roles else "station"


def head_of(config: StationConfig) -> str:
    """The seat that speaks for the place. A panel with no dispatcher beside it does that work too."""
    heads = (name for role in ("dispatcher", "keeper", "panel") for name, s in config.seats.items() if s.role == role)
    return next(heads, "")


def role_of(config: StationConfig, seat: str) -> str:
    """The work that a seat does. Only a hub divides the office between a dispatcher and a panel."""
    if (role := config.seats[seat].role) != "panel" or config.kind == "hub":
        return role
    return "dispatcher" if seat == head_of(config) else "signaller"


def is_up(config: StationConfig, km: float) -> bool:
    """Whether a kilometre lies at the place's higher end."""
    return km > config.km


def interlocking_of(config: StationConfig, line: str) -> str:
    """How the box of this line locks its routes: by key-locks, a lever-frame or a route-panel."""
    box, end = config.lines[line].box, is_up(config, config.neighbours[line].km)
    own = [points for points in config.points.values() if box in points.seats[:1]]
    works = {points.works for points in [points for points in own if is_up(config, points.km) == end] or own}
    if config.seats[box].role == "panel" or ("motor" in works and box == head_of(config)):
        return "route-panel"
    return "key-locks" if works.isdisjoint({"lever", "motor"}) else "lever-frame"


def expanded(config: StationConfig) -> StationConfig:
    """The config with its preset, each line's box, and each signal's line and sort filled in."""
    config = config.model_copy(update={"kind": preset_of(config)})
    if config.kind in ("hub", "siding") or not (head_of(config) and config.lines.keys() <= config.neighbours.keys()):
        return config
    signals = {name: s.model_copy(update={"line": _line_of(config, s)}) for name, s in config.signals.items()}
    config = config.model_copy(update={"signals": signals})
    lines = {
        name: line.model_copy(update={"box": line.box or _box_of(config, name)}) for name, line in config.lines.items()
    }
    config = config.model_copy(update={"lines": lines})
    on_a_panel = [
        name
        for name, line in lines.items()
        if line.box in config.seats and interlocking_of(config, name) == "route-panel"
    ]
    signals = {name: s.model_copy(update={"light": s.light or s.line in on_a_panel}) for name, s in signals.items()}
    return config.model_copy(update={"signals": signals})


def _line_of(config: StationConfig, signal: SignalConfig) -> str:
    """A signal that names no line belongs to the first at the end that it faces, or that it guards."""
    if signal.kind == "distant" and not signal.line:
        signal = config.signals.get(signal.announces, signal)
    if signal.line or signal.faces not in ("up", "down"):
        return signal.line
    end = (signal.faces == "up") == (signal.kind == "starter")
    return next((line for line in config.lines if is_up(config, config.neighbours[line].km) == end), "")


def _box_of(config: StationConfig, line: str) -> str:
    """Whoever the line's signals name, or else whoever works the outermost points at its end."""
    km = config.neighbours[line].km
    named = (signal.seat for signal in config.signals.values() if signal.line == line)
    at_its_end = (points for points in config.points.values() if is_up(config, points.km) == is_up(config, km))
    keepers = (seat for points in sorted(at_its_end, key=lambda p: abs(p.km - km)) for seat in points.seats[:1])
    seats = (seat for seat in (*named, *keepers) if seat in config.seats and config.seats[seat].role != "shunter")
    return next(seats, head_of(config))


def capabilities_of(site: PlaceLayout, config: StationConfig) -> frozenset[str]:
    """Those that the place's equipment and seats call for, those that its file lists, and its preset's."""
    kind = config.kind
    called_for = {
        "bells": site.bells,
        "barriers": site.crossings,
        "posts": site.crossings,  # for the word that a train is past them
        "light-crossings": site.light_crossings,
        "line-block": site.line_blocks,
        "track-circuits": site.fallible_circuits,
        "shared-office": site.track_keeper != site.dispatcher,
        "route-orders": site.with_role("signaller") or site.commanded_from,
        "reminders": site.with_role("signaller") and kind == "station",
        "paraffin-lamps": site.lamp_boxes and kind == "station",
        "commanded-frame": site.frames,
        "relief": site.frames,
        "books": "telephone-book" in config.procedures,
    }
    return frozenset(
        [*_EVERYWHERE.split(), *PRESETS[kind].split(), *config.procedures, *filter(called_for.get, called_for)]
    )

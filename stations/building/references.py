"""Checking that every name in a config means something, and spelling each as it was defined."""

from collections.abc import Iterable, Mapping
from typing import Any, TypeVar

from fsm.core.names import find, fold
from fsm.core.phrase import Phrase
from stations.files.forms import Form
from stations.files.problems import Place, Problems
from stations.schema import FrameConfig, LockConfig, StationConfig

_FormT = TypeVar("_FormT", bound=Form)
_POSITIONS = {
    "points": ("normal", "reverse"),
    "derailer": ("normal", "reverse"),
    "lever": ("normal", "pulled"),
    "block": ("red", "white"),
    "barrier": ("up", "down"),
}


def with_names_resolved(config: StationConfig, problems: Problems, seat_ids: Mapping[str, str]) -> StationConfig:
    """The seats in `seat_ids` get those new ids, wherever they are named."""
    resolved = _Resolver(config, problems, seat_ids).config()
    return resolved.model_copy(update={"seats": {seat_ids.get(name, name): s for name, s in resolved.seats.items()}})


def keys_without_a_lock(config: StationConfig, problems: Problems) -> list[str]:
    """The keys that nothing names. None, while a name that cannot be read might be one of them."""
    resolver = _Resolver(config, quiet := Problems(""), {})
    resolver.config()
    named = {name for kind, name in resolver.named if kind == "key"}
    whole = any(problems.is_spoilt((section,)) for section in ("locks", "central_locks"))
    unread = whole or any({"frees", "carries"} & set(place[2:3]) for place in problems.spoilt | quiet.spoilt)
    return [] if unread or named - config.keys.keys() else [key for key in config.keys if key not in named]


class _Resolver:
    """Spells each name in a config as it was defined, and notes those that mean nothing."""

    def __init__(self, config: StationConfig, problems: Problems, seat_ids: Mapping[str, str]) -> None:
        self._config = config
        self._seat_ids = seat_ids
        self._problems = problems
        self.named: set[tuple[str, str]] = set()  # by kind
        rings = [name for name, key in config.keys.items() if key.carries]
        self._known: dict[str, tuple[Iterable[str], Phrase]] = {
            "seat": (config.seats, Phrase("seat")),
            "party": ([*config.seats, *config.neighbours], Phrase("seat")),
            "neighbour": (config.neighbours, Phrase("neighbour")),
            "line": ([find(name, config.neighbours) or name for name in config.lines], Phrase("neighbour")),
            "track": (config.tracks, Phrase("track")),
            "key": (config.keys, Phrase("key")),
            "holder": (
                [*config.locks, *config.central_locks, *config.relay_locks, *rings, *config.seats],
                Phrase("lock"),
            ),
            "points": (config.points, Phrase("points")),
            "derailer": (config.derailers, Phrase("points")),
            "barrier": (config.crossings, Phrase("crossing")),
            "lever": ([n for n, s in config.signals.items() if s.kind != "post"], Phrase("lever")),
            "circuit": (config.track_circuits, Phrase("track circuit")),
            "signal": (config.signals, Phrase("signal")),
            "main": ([n for n, s in config.signals.items() if s.kind != "distant"], Phrase("signal")),
            "block": ([n for n, s in config.signals.items() if s.kind in ("home", "starter")], Phrase("block")),
        }

    def _names(self, place: Place, value: Any, kind: str) -> Any:
        """Resolve a name, or each name in nested lists."""
        if isinstance(value, str):
            name = self._problems.name(place, value, *self._known[kind])
            self.named.add((kind, name))
            return self._seat_ids.get(name, name) if kind in ("seat", "party", "holder") else name
        return type(value)(self._names((*place, i), item, kind) for i, item in enumerate(value))

    def _form(self, place: Place, form: _FormT, **kinds: str) -> _FormT:
        fields = type(form).model_fields
        given = [field for field in kinds if getattr(form, field) or fields[field].is_required()]
        names = {field: self._names((*place, field), getattr(form, field), kinds[field]) for field in given}
        return form.model_copy(update=names)

    def _table(self, section: str, **kinds: str) -> dict[str, Any]:
        return {n: self._form((section, n), form, **kinds) for n, form in getattr(self._config, section).items()}

    def _check_holders(self) -> None:
        """A key rests in a lock, on a ring or with a seat by name alone, so those names must differ."""
        holders = [fold(name) for name in self._known["holder"][0]]
        for section in ("locks", "central_locks", "relay_locks", "seats"):
            for name in getattr(self._config, section):
                if holders.count(fold(name)) > 1:
                    cause = Phrase("“{name}” is the name of more than one lock, key ring or seat.", name=name)
                    self._problems.add((section, name), cause)

    def config(self) -> StationConfig:
        config = self._config
        self._check_holders()
        lines = self._table("lines", box="seat", posts="neighbour")
        locks = self._table("locks", key="key", takes="key", seats="seat")
        centrals = self._table("central_locks", seat="seat")
        for name, central in centrals.items():
            place = ("central_locks", name, "frees")
            frees = {
                self._names((*place, key), key, "key"): self._names((*place, key), groups, "key")
                for key, groups in central.frees.items()
            }
            centrals[name] = central.model_copy(update={"frees": frees})
        plan = [self._form(("plan", i), stretch, track="track") for i, stretch in enumerate(config.plan)]
        return self._form((), config, circuits="party", bells="seat").model_copy(
            update={
                "lines": {self._names(("lines", name), name, "neighbour"): line for name, line in lines.items()},
                "beyond": {self._names(("beyond", name), name, "line"): far for name, far in config.beyond.items()},
                "points": self._table("points", seats="seat"),
                "derailers": self._table("derailers", seats="seat", track="track"),
                "plan": plan,
                "signals": self._table("signals", line="line", tracks="track", announces="main", post="neighbour"),
                "seats": self._table("seats", at="line"),
                "track_circuits": self._table("track_circuits", tracks="track"),
                "crossings": self._table("crossings", line="line"),
                "keys": self._table("keys", rest="holder", carries="key"),
                "locks": {name: self._lock(("locks", name), lock) for name, lock in locks.items()},
                "central_locks": centrals,
                "frame": self._frame(),
                **self._relay_equipment(),
                "working": self._form(("working",), config.working, priority="line"),
            }
        )

    def _frame(self) -> FrameConfig | None:
        if (frame := self._config.frame) is None:
            return None
        rings = {self._names(("frame", "rings", party), party, "party"): code for party, code in frame.rings.items()}
        frame = self._form(("frame",), frame, command="line", rail="circuit", bolts="points", trap="track")
        return frame.model_copy(update={"rings": rings})

    def _relay_equipment(self) -> dict[str, Any]:
        locks = self._table("relay_locks", seat="seat", opened_by="key")
        for name, lock in locks.items():
            keys = {self._names(("relay_locks", name, "keys", key), key, "key"): k for key, k in lock.keys.items()}
            locks[name] = lock.model_copy(update={"keys": keys})
        blocks, siding = self._table("line_blocks", outbound="circuit", inbound="circuit"), self._config.siding
        return {
            "relay_locks": locks,
            "relays": self._table("relays", seat="party"),
            "line_blocks": {self._names(("line_blocks", name), name, "line"): b for name, b in blocks.items()},
            "light_crossings": self._table("light_crossings", seat="seat"),
            "siding": siding
            and self._form(("siding",), siding, entry="points", joint="circuit", lock_in="key", return_="key"),
        }

    def _lock(self, place: Place, lock: LockConfig) -> LockConfig:
        """Turn `on: points 2` into the device's name."""
        if lock.key == lock.takes:
            self._problems.add(place, Phrase("A lock that takes a second key needs two different keys."))
        if not lock.on:
            if not lock.seats:
                self._problems.add(place, Phrase("A lock that is on nothing needs “seats”."))
            return lock
        word, _, name = lock.on.partition(" ")
        if (kind := find(word, _POSITIONS)) is None:
            self._problems.name((*place, "on"), word, _POSITIONS, Phrase("word"))
            return lock
        position = self._problems.name((*place, "position"), lock.position, _POSITIONS[kind], Phrase("position"))
        device = self._problems.name((*place, "on"), name, *self._known[kind])
        return lock.model_copy(update={"on": f"{kind}:{device}", "position": position})

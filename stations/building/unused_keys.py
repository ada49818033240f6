"""Keys that a station file may have, but that change nothing at this place."""

from collections.abc import Iterator, Mapping

from fsm.core.phrase import Phrase
from stations.files.forms import Form
from stations.files.problems import Place
from stations.schema import SignalConfig, StationConfig

# By section: the keys that only a hub reads.
_OF_A_HUB = {
    "points": ("with_", "slip", "blades"),
    "derailers": ("by",),
    "signals": ("by",),
    "tracks": ("role", "over", "circuit"),
    "lines": ("limit",),
}
_FIXED_EQUIPMENT = {"points": ("works",), "derailers": ("works",), "signals": ("valid_for", "seat", "calling_on")}


def _is_given(form: Form, key: str) -> bool:
    return bool(getattr(form, key) != type(form).model_fields[key].default)


def _given(config: StationConfig, keys: Mapping[str, tuple[str, ...]]) -> Iterator[Place]:
    for section, names in keys.items():
        for name, form in getattr(config, section).items():
            yield from ((section, name, key) for key in names if _is_given(form, key))


def _of_a_signal(config: StationConfig, signal: SignalConfig) -> Iterator[str]:
    main = signal.kind in ("home", "starter")
    reads = {
        "seat": signal.seat == config.lines[signal.line].box,
        "valid_for": main and config.kind == "station",
        "calling_on": main and signal.light,
        "clear_when": main,
        "clears_after": False,
    }
    return (key for key, is_read in reads.items() if _is_given(signal, key) and not is_read)


def unused_keys(config: StationConfig) -> Iterator[tuple[Place, Phrase]]:
    """Each such key of an expanded config, with a note on it."""
    places: list[Place] = []
    if config.kind != "hub":
        places += _given(config, _OF_A_HUB)
        places += (
            ("plan", i, key) for i, s in enumerate(config.plan) for key in ("circuit", "crosses") if getattr(s, key)
        )
    if config.kind == "siding" or (config.kind == "junction" and config.frame):
        places += _given(config, _FIXED_EQUIPMENT)
    elif config.kind != "hub":
        places += (("signals", n, key) for n, signal in config.signals.items() for key in _of_a_signal(config, signal))
    if config.kind == "junction":
        places += _given(config, {"lines": ("permit",)})
    elif config.frame:
        places.append(("frame",))
    for place in places:
        key = str(place[-1]).rstrip("_").replace("_", "-")
        yield (*place[:-1], key), Phrase("“{key}” has no effect at this place.", key=key)

"""Someone who knows what is to be done at a hub, and does it by the menus and the forms, with no hint."""

from fsm.core.clock import MINUTE, hhmm
from tui.box.menus import FAULTS, OTHER_WORK, TELEPHONE
from tui.hub.fields import Fields
from tui.hub.menus import items_at_a_hub

_MENUS = {"t": TELEPHONE, "f": FAULTS, "o": OTHER_WORK}
_SHORTCUTS = "123456789abcdefghijklmnopqrstuvwx"
_OWN_KEYS = {"look": "l", "tail": "e", "set-route": "r", "command": "k", "throw": "p"}


def _opening(verb, site, seat):
    if verb in _OWN_KEYS:
        return [_OWN_KEYS[verb]]
    for key, menu in _MENUS.items():
        if verb in (verbs := [item.verb for item in items_at_a_hub(menu, site, seat)]):
            return [key, _SHORTCUTS[verbs.index(verb)]]
    raise AssertionError(f"No menu of {seat} has {verb}")


def keys_for(screen, action):
    """Each key must be pressed before the next is asked for, since the form's values decide it."""
    sitting = screen.sitting
    yield from _opening(action.verb, sitting.site, action.seat)
    if (form := screen.dialog) is None:
        return
    for index, wanted in enumerate(Fields(sitting.knowledge, action.seat).of(action)):
        if form.fields[index].value != wanted.value or (wanted.is_time and form.action.time_ms != action.time_ms):
            yield from _to_field(form, index)
            yield from _time(form, action.time_ms) if wanted.is_time else _name(form, index, wanted.value)
    if form.awaits:
        yield from _to_field(form, len(form.fields))
        yield from "asdf"
    yield "enter"


def _to_field(form, index):
    while form.index != index:
        yield "right" if form.index < index else "left"


def _name(form, index, value):
    options = list(form.fields[index].options)
    assert value in options, f"The form does not offer {value}: {form.action}"
    if (steps := options.index(value) - options.index(form.fields[index].value)) in (1, -1) or not value:
        yield from ["down"] * steps if 0 < steps < len(options) / 2 else ["up"] * (-steps % len(options))
    for letter in value.split(" ")[-1] if " " in value and not value.startswith(("from ", "to ")) else value:
        if form.fields[index].value == value:
            return
        yield "-" if letter == " " else letter
    for _ in options:
        if form.fields[index].value != value:
            yield "down"


def _time(form, time_ms):
    minutes = (time_ms - form.action.time_ms) // MINUTE
    yield from ["up"] * minutes + ["down"] * -minutes if abs(minutes) < 4 else hhmm(time_ms).replace(":", "")

"""Which actions each of a hub's roles finds under which key. Other work has all that the first two have not."""

from fsm.place_layout import PlaceLayout
from fsm.staffing import verbs_of
from tui.box.menus import FAULTS, TELEPHONE, Item, Menu
from tui.words.hub_steps import summary_of

_TELEPHONE = {
    "dispatcher": "offer accept refuse consent departed clear-back confirm cancel expect",
    "panel": "assign no-room order withdraw shunt train-in allow-crossing",
    "signaller": "read-back understood report object complete",
}
_FAULTS = {
    "dispatcher": "stop announce resume substitute inform write hand-permit send-permit examine crank clamp unclamp",
    "panel": "stop announce by-hand authorise call-on end-call force-release force free-stop note-counter"
    " issue-cranks seal-cranks haul lower-pantographs",
    "signaller": "stop announce call-on end-call crank clamp unclamp check-points close reopen silence unsilence"
    " hold-open",
}
_FIRST_OF_THE_REST = {
    "dispatcher": "write enter",
    "panel": "dispatch command release unlock restore press set-route cancel-route set-shunt end-shunt move-onto",
    "signaller": "throw pull replace lock return pin unpin guard-points recall set-shunt end-shunt move-onto",
}


def items_at_a_hub(menu: Menu, site: PlaceLayout, seat: str) -> tuple[Item, ...]:
    role, own = site.seats[seat].role, verbs_of(site, seat)
    if menu is TELEPHONE or menu is FAULTS:
        verbs = (_TELEPHONE if menu is TELEPHONE else _FAULTS)[role].split()
    else:
        elsewhere = {"look", "wait", "tail", *_TELEPHONE[role].split(), *_FAULTS[role].split()}
        verbs = list(dict.fromkeys([*_FIRST_OF_THE_REST[role].split(), *(v for v in own if v not in elsewhere)]))
    return tuple(Item(summary_of(verb), verb) for verb in verbs if verb in own)

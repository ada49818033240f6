"""Which actions each role finds under which key. A seat is offered those that it has, and can type any other."""

from typing import NamedTuple

from fsm.actions import VERBS, Action
from fsm.core.phrase import Phrase
from fsm.staffing import verbs_of
from tui.box.guesses import Guesses
from tui.viewer import Viewer


class Item(NamedTuple):
    label: Phrase
    verb: str
    remark: str = ""


class Menu(NamedTuple):
    title: Phrase
    items: dict[str, tuple[Item, ...]]  # by role; the dispatcher who serves a siding is its `base`


def _items(verbs: str) -> tuple[Item, ...]:
    return tuple(Item(VERBS[verb].summary, verb) for verb in verbs.split())


_WITH_LIGHTS = "call-on end-call force-release issue-cranks crank seal-cranks"
TELEPHONE = Menu(
    Phrase("Telephone"),
    {
        "dispatcher": _items(
            "offer accept refuse expect order departed clear-back confirm passed cancel withdraw query remind"
            " change relay"
        ),
        "signaller": (
            *_items("read-back understood report object remind complete"),
            Item(Phrase("Walk over and report"), "report", "in-person"),
        ),
        "keeper": _items("ring noted understood clear-back confirm read-back report section-free complete passed"),
        "shunter": _items("request-shunt shunt-done stop"),
        "base": _items("allow-shunt allow-leave offer accept refuse departed clear-back confirm cancel"),
        "guard": _items("locked-in request-shunt leaving"),
    },
)
FAULTS = Menu(
    Phrase("Faults and emergencies"),
    {
        "dispatcher": _items(
            "stop announce resume substitute authorise write hand-permit send-permit examine spare-key portable-lock"
            " tag untag clamp unclamp force free-stop hand-signal inspect lamps"
            f" {_WITH_LIGHTS}"
        ),
        "signaller": _items(f"stop announce hand-signal inspect lamps tag untag clamp unclamp {_WITH_LIGHTS}"),
        "keeper": _items(
            "stop announce call-on end-call hand-signal write hand-permit send-permit free-stop force-route"
            " portable-lock clamp unclamp inspect tag untag"
        ),
        "shunter": _items("stop announce clamp unclamp"),
        "base": _items(
            "stop announce resume substitute telephone-block automatic-block write write-signal write-points"
            " hand-permit send-permit spare-key portable-lock tag untag"
        ),
        "guard": _items("stop announce substitute protect clamp unclamp"),
    },
)
OTHER_WORK = Menu(
    Phrase("Other work"),
    {
        "dispatcher": _items("dispatch give write allow-shunt hand-over move-onto"),
        "signaller": _items("give hand-over move-onto"),
        "keeper": _items("dispatch hand-over sign-off sign-on"),
        "shunter": _items("give move-past move-onto couple uncouple secure unsecure"),
        "base": _items("dispatch give hand-over"),
        "guard": _items("give dispatch detach uncouple brake unbrake shunt-speed move-past travel"),
    },
)


def items_for(menu: Menu, viewer: Viewer, seat: str) -> tuple[Item, ...]:
    """Those that are this seat's work, and that it has something to use on."""
    site, guesses = viewer.site, Guesses(viewer, seat)

    def can_be_filled(verb: str) -> bool:
        things = (slot for slot in VERBS[verb].slots if slot.field == "thing" and slot.kind != "wagon")
        return all(slot.optional or guesses.options(Action(seat, verb), slot) for slot in things)

    own = [verb for verb in verbs_of(site, seat) if verb != "ring" or site.rings]
    items = menu.items["base" if site.seats[seat].at else site.seats[seat].role]
    return tuple(item for item in items if item.verb in own and can_be_filled(item.verb))

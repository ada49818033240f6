"""Whatever is out of the ordinary at a seat: the labels along the desk's edge, and the list of faults."""

from collections.abc import Iterable, Iterator

from fsm.actions import Action
from fsm.core.machine import id_of, kind_of
from fsm.core.phrase import Phrase, Value, series
from fsm.degraded.tables import SAFETY_TAG, kind_and_target
from fsm.equipment.frame import IN_CHARGE, STAFFED
from fsm.equipment.refusals import STATE_WORDS
from tui.box.panels import Panel
from tui.drawing.canvas import Canvas, shorten
from tui.knowledge import Knowledge
from tui.words.faults import FAULT_STATES, fault_name
from tui.words.reader import Reader

_FAULT_INKS = {"noticed": "bad", "repaired": "good"}
_LABEL_INKS = {"noticed": "red window", "repaired": "white window"}
_STANDING = {
    (IN_CHARGE, "awaited"): Phrase("a dispatcher is on the way"),
    (IN_CHARGE, "relief_here"): Phrase("the dispatcher is here"),
    (IN_CHARGE, "dispatcher"): Phrase("you are the dispatcher"),
    (STAFFED, "unstaffed"): Phrase("signed off"),
}


def permit_place(knowledge: Knowledge, line: str) -> Phrase | None:
    """As far as the office can tell: it learns nothing of a permit that is on its way."""
    view = knowledge.view_of(knowledge.site.dispatcher)
    state, office = view.states[f"permit:{line}"], view.site.dispatcher
    if state == "here":
        return Phrase("permit here")
    cut = view.site.commanded_from or line
    if state == "stored" or f"no-contact {cut}" not in knowledge.faults[office]:
        return None
    if line not in knowledge.permits_sent:
        return Phrase("permit not here")
    train = knowledge.permits_sent[line]
    return Phrase("permit left on {train}", train=train) if train else Phrase("permit left by road")


def _worth_showing(faults: dict[str, str]) -> Iterator[tuple[str, str]]:
    """A dead line telephone needs no announcing once it has turned out that there is no contact at all."""
    for fault, state in faults.items():
        kind, line = kind_and_target(fault)
        if (kind, state) != ("line-phone", "noticed") or f"no-contact {line}" not in faults:
            yield fault, state


def reminders(knowledge: Knowledge, seat: str) -> Iterator[tuple[Value, str]]:
    """Each with its ink, the most pressing first."""
    view = knowledge.view_of(seat)
    site, states, in_office = view.site, view.states, seat == view.site.dispatcher
    faults = knowledge.faults[seat]
    for fault, state in sorted(_worth_showing(faults), key=lambda item: item[1] not in _LABEL_INKS):
        yield series((fault_name(fault), FAULT_STATES[state]), ": "), _LABEL_INKS.get(state, "tag")
    for line in site.lines if in_office else ():
        if place := permit_place(knowledge, line):
            yield series((line, place), ": "), "label"
    for name, state in states.items():
        kind, thing = kind_of(name), id_of(name)
        if (kind, state) == ("consent", "by_hand") and (in_office or site.signals[thing].seat == seat):
            yield Phrase("{signal} given by word", signal=thing), "label"
        elif (kind, state) == ("brake", "stopped"):
            yield Phrase("{train} told to stop", train=thing), "label"
        elif (kind, state) == ("shunt", "allowed"):
            yield Phrase("{train} may shunt", train=thing), "label"
        elif (kind, state) == ("shunt", "requested") and in_office:
            yield Phrase("{train} asks to shunt", train=thing), "label"
        elif (kind, thing) == ("whereabouts", seat) and state != "at_siding":
            yield Phrase("you are {place}", place=STATE_WORDS[state]), "label"
        elif (kind, state) == ("protection", "on") and not in_office:
            yield Phrase("{name} protected", name=thing), "label"
        elif (kind, state) == ("closing", "pressed") and in_office:
            yield Phrase("{name} closed by hand", name=thing), "label"
        elif (kind, state) == ("cranks", "issued") and seat == thing and not site.hub:
            yield Phrase("cranks out: {area}", area=site.name_of(thing)), "label"
        elif (name, state) in _STANDING:
            yield _STANDING[name, state], "label"
        elif (kind, state) == ("clamp", "on"):
            points = site.apparatus.devices.get(f"points:{thing}") or site.apparatus.devices[f"derailer:{thing}"]
            if seat in points.seats:
                yield Phrase("portable lock on {name}", name=thing), "label"
    if states.get(f"tag:{seat} {SAFETY_TAG}") == "on":
        yield Phrase("safety tag"), "tag"
    if states.get(f"lamps:{seat}") == "on":
        yield Phrase("paraffin lamps lit"), "label"
    if seat in knowledge.relief_awaits:
        yield Phrase("relief is here"), "label"


def draw_reminders(desk: Canvas, standing: Iterable[tuple[Value, str]], say: Reader) -> None:
    labels = [(f" {say(text)} ", ink) for text, ink in standing]
    x, y = 1, desk.height - 1
    for index, (text, ink) in enumerate(labels):
        more = f" +{len(labels) - index} "
        if x + len(text) > desk.width - (1 if index == len(labels) - 1 else len(more) + 2):
            desk.put(x, y, more, "label")
            return
        x = desk.put(x, y, text, ink) + 1


def faults_panel(knowledge: Knowledge, seat: str, say: Reader, width: int) -> Panel:
    """The faults that this seat knows of, and under them the other labels, which the desk's edge may not hold."""
    panel, faults = Panel("faults", Phrase("Faults")), knowledge.faults[seat]
    role = knowledge.site.seats[seat].role
    y = 0
    for fault, state in _worth_showing(faults):
        action = Action(seat, "log", fault, remark="fault")
        if (
            state == "noticed"
            or role in ("shunter", "guard")
            or (state != "repaired" and knowledge.site.siding)
            or (knowledge.site.hub and (state, role) != ("repaired", "dispatcher"))
        ):
            action = Action(seat, "announce", fault)
        elif state == "repaired" and role == "dispatcher":
            action = Action(seat, "resume", fault)
        word = say(FAULT_STATES[state])
        y += panel.add(1, y, shorten(say(fault_name(fault)), width - 1), "strong", action) >= width - len(word)
        panel.add(width - len(word), y, word, _FAULT_INKS.get(state, "warning"))
        y += 1
    others = [text for text, ink in reminders(knowledge, seat) if ink == "label"] if faults else []
    for row, text in enumerate(others, y):
        panel.add(1, row, shorten(say(text), width - 1))
    return panel

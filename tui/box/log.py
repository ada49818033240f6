"""What a seat has heard on its telephones and its bell, and what news has reached it."""

from collections.abc import Iterator

from fsm.actions import VERBS
from fsm.core.clock import hhmm
from fsm.core.phrase import Phrase
from fsm.events import Said
from tui.drawing.canvas import Canvas, wrap
from tui.knowledge import Notification
from tui.viewer import Viewer
from tui.words.formulas import speech_for
from tui.words.reader import Reader
from tui.words.report import Paragraph

_BOTH_LANGUAGES_FROM_ROWS = 9


def message(
    said: Said | Notification, viewer: Viewer, seat: str, say: Reader, *, formula: bool = True
) -> Iterator[Paragraph]:
    """One message in the reader's language, and under an English one the Czech that was spoken."""
    if isinstance(said, Notification):
        lead = f"{say(said.speaker)}:" if said.speaker else "!"
        yield Paragraph(f"{hhmm(said.time_ms)} {lead} {say(said.text)}", "warning")
        return
    action = said.action
    hearer = seat or next(hearer for hearer in viewer.seats if hearer in said.hearers)
    station = viewer.scenario.place_of(hearer).station
    speech = speech_for(action, station, viewer.view_of(hearer).services)
    speaker = say(Phrase("You") if action.seat == seat else station.site.name_of(action.seat))
    text = f"{hhmm(said.time_ms)} {speaker}: {speech.czech if say.reads_czech else speech.english}"
    yield Paragraph(text, "dim" if action.seat == seat else "text")
    if formula and not say.reads_czech and action.verb not in ("bell", "ring"):
        yield Paragraph(f"„{speech.czech}“", "speech", 2)


def _is_overheard(said: Said | Notification, viewer: Viewer) -> bool:
    if isinstance(said, Notification) or VERBS[said.action.verb].group == "radio":
        return False
    action, dispatcher = said.action, viewer.site.dispatcher
    if hub := viewer.site.hub:
        if viewer.seat == hub.panel:  # of the register, he needs only the trains that are coming
            coming = action.seat in hub.lines and action.verb in ("offer", "departed", "cancel")
            return VERBS[action.verb].group == "line" and not coming
        return VERBS[action.verb].group == "box" and action.seat not in (hub.panel, viewer.seat)
    if action.verb == "accept" and viewer.site.commanded_from:
        return False  # it is the keeper's word to be ready
    to = action.target or ("" if action.seat == dispatcher else dispatcher)
    return action.seat != viewer.seat and (action.verb == "noted" or to not in ("", viewer.seat))


def log_title(viewer: Viewer) -> Phrase:
    return Phrase("Telephone") if viewer.site.hub else Phrase("Telephone and bell")


def draw_log(canvas: Canvas, viewer: Viewer, say: Reader) -> None:
    inside = canvas.frame(say(log_title(viewer)))
    inside = inside.part(1, 0, inside.width - 1, inside.height)
    roomy = inside.height >= _BOTH_LANGUAGES_FROM_ROWS
    # Talk between others would push one's own order out of a small panel.
    all_talk = roomy and not viewer.site.hub
    heard = [s for s in viewer.heard_by(viewer.seat, 4 * inside.height) if all_talk or not _is_overheard(s, viewer)]
    lines: list[tuple[int, str, str]] = []
    for said in reversed(heard):
        newest, own = said is heard[-1], []
        for text, ink, indent in message(said, viewer, viewer.seat, say, formula=newest or roomy):
            ink = "strong" if newest and ink == "text" else ink
            first, *rest = wrap(say(text), inside.width - indent)
            own.append((indent, first, ink))
            own += [(2, line, ink) for line in (wrap(" ".join(rest), inside.width - 2) if rest else ())]
        if newest and len(own) > inside.height and viewer.site.hub:  # the reader's own language comes first
            own = [line for line in own if line[2] != "speech"]
        if len(lines := own + lines) >= inside.height:
            break
    if not heard:
        scenario = viewer.scenario
        opening = wrap(say(scenario.briefing) or say(scenario.title), inside.width)
        lines = [(0, line, "dim") for line in opening[: inside.height - 1]]
        if len(lines) < len(opening):
            lines[-1] = (0, f"{lines[-1][1][: inside.width - 1]}…", "dim")
        tip = say(Phrase("Press i for the briefing and the timetable."))
        lines.append((0, tip if len(tip) <= inside.width else say(Phrase("Press i for more.")), "hint"))
    for y, (indent, line, ink) in enumerate(lines[-inside.height :]):
        inside.put(indent, y, line, ink)

"""The lines above and below the desk: who and when, what is in hand, and what to do next."""

from fsm.actions import Action
from fsm.core.clock import hhmmss
from fsm.core.phrase import Phrase, Value
from fsm.equipment.tables import with_seat
from scenarios.colleagues.colleague import Advice
from tui.box.panels import TAGS
from tui.drawing.canvas import Canvas, shorten, wrap
from tui.play_session import PlaySession
from tui.viewer import Viewer
from tui.words.reader import Reader
from tui.words.report import Paragraph
from tui.words.steps import MODE_NAMES, booked_times, instruction


def place_and_seat(viewer: Viewer, say: Reader, room: int) -> str:
    """Of a long name only the first word is kept, so that the seat can be read."""
    name, seat = say(viewer.site.name).upper(), say(viewer.site.name_of(viewer.seat))
    return shorten(f"{name if len(name) + len(seat) + 3 <= room else name.partition(' ')[0]} · {seat}", room)


def draw_header(canvas: Canvas, sitting: PlaySession, say: Reader, *, held: bool) -> None:
    canvas.clear("bar")
    middle = canvas.width // 2
    canvas.put(1, 0, place_and_seat(sitting, say, middle - 13), "bar strong")
    x = canvas.put(middle - 11, 0, hhmmss(sitting.now_ms), "bar key")
    going = "‖" if held else "»»" if sitting.waiting else f"×{sitting.pace.speed}"
    x = canvas.put(x + 1, 0, say(Phrase("paused")) if sitting.pace.stands else going, "bar")
    notes = [say(MODE_NAMES[sitting.mode])]
    for service in sitting.knowledge.to_come(sitting.seat)[:1]:
        notes.append(f"{service.number} {say(booked_times(service))}")
    canvas.put_right(0, shorten(" · ".join(notes), canvas.width - x - 2) + " ", "bar")


def draw_hand(canvas: Canvas, viewer: Viewer, selected: Action | None, say: Reader) -> None:
    keys, states = viewer.site.apparatus.keys, viewer.view.states
    held = [f"{TAGS[key.tag]}{name}" for name, key in keys.items() if states[f"key:{name}"] == with_seat(viewer.seat)]
    hand = say(Phrase("In hand: {keys}", keys=" ".join(held) or Phrase("nothing")))
    hand = shorten(hand, canvas.width // 2)
    canvas.put_right(0, f"{hand} ", "strong" if held else "dim")
    if selected:
        draw_selected(canvas.part(0, 0, canvas.width - len(hand) - 2, 1), instruction(selected, viewer.view), say)


def draw_selected(canvas: Canvas, does: Value, say: Reader) -> None:
    x = canvas.put(1, 0, say("⏎ "), "focus")
    canvas.put(x, 0, shorten(say(does), canvas.width - 1 - x), "text", "key enter")


def next_step(
    sitting: PlaySession, advice: Advice | None, *, ready: bool, first: Phrase | None = None
) -> list[Paragraph]:
    """The step and its reason. `ready` means that Enter would now do it, once whatever comes `first` is done."""
    if advice is None:
        reasons = filter(None, map(sitting.run.waiting_for, sorted(sitting.seats, key=lambda s: s != sitting.seat)))
        reason = next(reasons, Phrase("Nothing needs you just now."))
        return [Paragraph(reason, "text"), Paragraph(Phrase("Press w to wait for the next thing to do."), "hint")]
    step: Value = instruction(advice.action, sitting.view_of(advice.action.seat))
    if advice.action.seat != sitting.seat:
        step = Phrase("{seat}: {step}", seat=sitting.scenario.name_of(advice.action.seat), step=step)
    lead = Phrase("» {step}. Press ⏎.", step=step) if ready else Phrase("» {step}. Press h to go there.", step=step)
    if ready and first:
        lead = Phrase("» {step}. {first}", step=step, first=first)
    why = advice.why
    if article := sitting.scenario.place_of(advice.action.seat).station.sheet.rules.get(advice.rule):
        why = Phrase("{why} (art. {article})", why=why, article=article)
    return [Paragraph(lead, "hint"), Paragraph(why, "text")]


def draw_guidance(canvas: Canvas, paragraphs: list[Paragraph], say: Reader) -> None:
    lines = [(line, ink) for text, ink, _ in paragraphs for line in wrap(say.sentence(text), canvas.width - 2)]
    for y, (line, ink) in enumerate(lines):
        canvas.put(1, y, line, ink)

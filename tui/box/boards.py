"""The panels that list things: the next trains, and the state of the line as the books show it."""

from fsm.actions import Action
from fsm.core.phrase import Phrase
from fsm.degraded.tables import FAULTY, mode
from tui.box.panels import Panel
from tui.box.reminders import permit_place
from tui.drawing.canvas import shorten
from tui.knowledge import Knowledge
from tui.words.faults import fault_name
from tui.words.reader import Reader
from tui.words.steps import SECTION_STATES, TRAIN_STATES, booked_times, particulars


def trains_panel(knowledge: Knowledge, seat: str, say: Reader, width: int, rows: int) -> Panel:
    view = knowledge.view_of(seat)
    panel, seen = Panel("trains", Phrase("Trains")), {s.number: s for s in view.trains()}
    services = sorted(knowledge.to_come(seat), key=lambda service: service.number not in seen)[:rows]
    digits = max((len(service.number) for service in services), default=0)
    letters = 2 if width < 60 else 9
    for y, service in enumerate(services):
        start = Action(seat, "dispatch", train=service.number) if seat == view.site.dispatcher else None
        x = panel.add(1, y, service.number.rjust(digits), "strong", start)
        destination = view.site.name if service.serves else service.destination
        ends = f"{service.origin[:letters]:>{letters}}→{destination[:letters]:{letters}}"
        track = f"({service.track})" if service.track else ""
        x = panel.add(x + 1, y, f"{ends} {say(booked_times(service)):11} {track:4}")
        booked = "PMD" if service.kind == "pmd" else particulars(service)
        state = say(TRAIN_STATES[seen[service.number].state]) if service.number in seen else booked
        room = max(width - x, 1)
        panel.add(x, y, shorten(state, room).ljust(min(room, 14)), "hint" if service.number in seen else "dim")
    return panel


def line_panel(knowledge: Knowledge, say: Reader) -> Panel:
    panel, view = Panel("line", Phrase("Line")), knowledge.view_of(knowledge.site.dispatcher)
    sections = [pair for line in view.site.lines.values() for pair in zip(line.parties[1:], line.sections, strict=True)]
    for y, (party, section) in enumerate(sections):
        x = panel.add(1, y, f"{shorten(party, 10):11}", "heading")
        state, booking = say(SECTION_STATES[view.states[section]]), view.booking(section)
        if permit := permit_place(knowledge, view.site.line_of(party)):  # the telephone block is not worked
            panel.add(x, y, say(permit), "warning")
        else:
            panel.add(x, y, f"{booking.train} {state}" if booking else state, "warning" if booking else "text")
    x = 1
    for lamp in (lamp for lamp in ("recorder", "power") if mode(lamp) in view.states):
        out = knowledge.faults[view.site.dispatcher].get(lamp) in FAULTY
        x = panel.add(x, len(sections) + 1, "○ " if out else "● ", "bad" if out else "good")
        x = panel.add(x, len(sections) + 1, say(fault_name(lamp)), "bad" if out else "dim") + 2
    return panel

"""The panels that list things: the next trains, and the state of the line as the books show it."""

from fsm.actions import Action
from fsm.core.phrase import Phrase
from fsm.railway import Railway
from fsm.timetable import Service
from tui.box.panels import Panel
from tui.drawing.canvas import shorten
from tui.words.reader import Reader
from tui.words.steps import SECTION_STATES, TRAIN_STATES, booked_times


def trains_to_come(railway: Railway) -> list[Service]:
    return [s for s in railway.services.values() if railway.states[f"train:{s.number}"] not in ("gone", "stabled")]


def trains_panel(railway: Railway, seat: str, say: Reader, width: int, rows: int) -> Panel:
    panel, seen = Panel("trains", Phrase("Trains")), {s.number: s for s in railway.sightings(seat)}
    services = sorted(trains_to_come(railway), key=lambda service: service.number not in seen)[:rows]
    digits = max((len(service.number) for service in services), default=0)
    letters = 2 if width < 60 else 9
    for y, service in enumerate(services):
        start = Action(seat, "dispatch", train=service.number) if seat == railway.site.dispatcher else None
        x = panel.add(1, y, service.number.rjust(digits), "strong", start)
        ends = f"{service.origin[:letters]:>{letters}}→{service.destination[:letters]:{letters}}"
        track = f"({service.track})" if service.track else ""
        x = panel.add(x + 1, y, f"{ends} {say(booked_times(service)):11} {track:4}")
        state = say(TRAIN_STATES[seen[service.number].state]) if service.number in seen else f"{service.length_m} m"
        room = max(width - x, 1)
        panel.add(x, y, shorten(state, room).ljust(min(room, 14)), "hint" if service.number in seen else "dim")
    return panel


def line_panel(railway: Railway, say: Reader) -> Panel:
    panel = Panel("line", Phrase("Line"))
    sections = [
        pair for line in railway.site.lines.values() for pair in zip(line.parties[1:], line.sections, strict=True)
    ]
    for y, (party, section) in enumerate(sections):
        x = panel.add(1, y, f"{shorten(party, 10):11}", "heading")
        state, booking = say(SECTION_STATES[railway.states[section]]), railway.telephones.booking(section)
        panel.add(x, y, f"{booking.train} {state}" if booking else state, "warning" if booking else "text")
    return panel

"""A seat's desk, books and log in words, for the console."""

from collections.abc import Callable, Iterator

from fsm.books import BOOKS, LOGGED
from fsm.core.clock import hhmm
from fsm.core.machine import kind_of
from fsm.core.phrase import Phrase, Value, series
from fsm.equipment.refusals import device_name, state_word
from fsm.equipment.tables import with_seat
from tui.box.book_rows import headings, rows
from tui.box.log import message
from tui.box.reminders import reminders
from tui.equipment import indications
from tui.hub.notes import HubKnowledge
from tui.hub.office_panels import REGISTER_COLUMNS
from tui.viewer import Viewer
from tui.words.faults import fault_name
from tui.words.reader import Reader
from tui.words.sights import is_wagons
from tui.words.steps import TRAIN_STATES

_LAST_MESSAGES = 10


def status(viewer: Viewer, _: Reader) -> Iterator[Value]:
    """The seat's instruments, its keys that are not at rest, the trains in view, and its reminders."""
    view, seat = viewer.view, viewer.seat
    apparatus = view.site.apparatus
    lamps = set() if view.site.hub or view.site.siding or view.site.frames else indications(view.site, seat)
    for name, moves in apparatus.moves_of.items():
        state = view.states[name]
        shown = name in lamps or (bool(view.site.siding) and kind_of(name) in ("signal", "crossing"))
        if kind_of(name) == "key":
            astray = state != apparatus.devices[name].rest and apparatus.keeper(name) == seat
            if astray or state == with_seat(seat):
                yield series((device_name(name), view.explainer.place(state)), " ")
        elif kind_of(name) != "lock" and (shown or any(move.seat == seat for _, move in moves)):
            yield series((device_name(name), state_word(state)), " ")
    for seen in view.trains():
        tracks = [Phrase("track {track}", track=track) for track in seen.tracks() if track]
        wagons = is_wagons(view.services[seen.number])
        yield series((Phrase("wagons"), *tracks) if wagons else (seen.number, TRAIN_STATES[seen.state], *tracks), " ")
    yield from (text for text, _ in reminders(viewer.knowledge, seat))


def books(viewer: Viewer, _: Reader) -> Iterator[Value]:
    """Each row that has an entry, with its columns' headings, and then the telephone book."""
    entries = [*_electronic_register(viewer), *_paper_rows(viewer)]
    for time_ms, action, _outbound in viewer.knowledge.written[viewer.seat]:
        if action.verb == "log":
            words = series([LOGGED[action.remark], *([fault_name(action.thing)] if action.thing else [])], ": ")
            entries.append(series((Phrase("Telephone book"), hhmm(time_ms), words), " "))
    keeps_books = viewer.site.seats[viewer.seat].role in BOOKS
    yield from entries or [
        Phrase("Nothing has been entered yet.") if keeps_books else Phrase("This seat keeps no books.")
    ]


def _row(train: str, inbound: bool, cells: list[tuple[Value, str]]) -> Value:
    columns = series(series(cell, " ") for cell in cells)
    if inbound:
        return Phrase("{train} coming in: {columns}", train=train, columns=columns)
    return Phrase("{train} going out: {columns}", train=train, columns=columns)


def _paper_rows(viewer: Viewer) -> Iterator[Value]:
    if (role := viewer.site.seats[viewer.seat].role) in BOOKS:
        heads = headings(viewer.place.station, role)
        for train, outbound, cells in rows(viewer.knowledge, viewer.seat):
            if cells:
                yield _row(train, not outbound, [(heads[column], cells[column]) for column in sorted(cells)])


def _electronic_register(viewer: Viewer) -> Iterator[Value]:
    if isinstance(knowledge := viewer.knowledge, HubKnowledge) and viewer.site.seats[viewer.seat].role != "signaller":
        for entry in list(knowledge.register.values())[-_LAST_MESSAGES * 2 :]:
            times = [
                (head, hhmm(entry.times_ms[name])) for name, head in REGISTER_COLUMNS.items() if name in entry.times_ms
            ]
            track = [(Phrase("track"), entry.track)] if entry.track else []
            yield _row(entry.train, entry.inbound, [(Phrase("line"), entry.line), *times, *track])


def log(viewer: Viewer, say: Reader) -> Iterator[Value]:
    """The last things that the seat has said and heard."""
    heard = viewer.heard_by(viewer.seat, _LAST_MESSAGES)
    yield from (next(message(said, viewer, viewer.seat, say)).text for said in heard)
    if not heard:
        yield Phrase("Nothing has been heard yet.")


TOLD: dict[str, Callable[[Viewer, Reader], Iterator[Value]]] = {"status": status, "books": books, "log": log}

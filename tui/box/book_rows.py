"""What stands in a seat's books: the entries that it has made, each in its row and column."""

from typing import NamedTuple

from fsm.books import BOOKS, ENTRIES, TRACK_COLUMN
from fsm.core.clock import hhmm
from fsm.core.phrase import Value
from fsm.place_layout import PlaceLayout
from stations.station import Station
from tui.knowledge import Knowledge


class Row(NamedTuple):
    train: str
    outbound: bool
    cells: dict[int, str]


def headings(station: Station, role: str) -> dict[int, Value]:
    """By column number, as the station's own rules head them."""
    book = BOOKS[role]
    local = station.sheet.books.get(book.id, {})
    return {number: local.get(str(number), heading) for number, heading in book.columns.items()}


def matters(role: str) -> list[str]:
    return [matter for matter, entry in ENTRIES.items() if role in entry.columns]


def column_of(matter: str, box: str, role: str, site: PlaceLayout) -> int:
    boxes = site.with_role("signaller")
    return ENTRIES[matter].columns[role] + (boxes.index(box) if matter == "reported" and box in boxes else 0)


def rows(knowledge: Knowledge, seat: str) -> list[Row]:
    """Two for each train, the way in and the way out. A later entry in a cell corrects the earlier."""
    site = knowledge.site
    role = site.seats[seat].role
    numbers = [service.number for service in knowledge.timetable(seat)]
    entries = [written for written in knowledge.written[seat] if written.action.verb == "enter"]
    numbers += [written.action.train for written in entries]
    short = {r.track: name.rpartition("-")[2] for frame in site.frames for name, r in frame.routes.items()}
    found = {(number, outbound): Row(number, outbound, {}) for number in numbers for outbound in (False, True)}
    for _, action, outbound in entries:
        cells = found[action.train, outbound].cells
        cells[column_of(action.remark, action.target, role, site)] = hhmm(action.time_ms or 0)
        if action.destination and (role, action.remark) == ("keeper", "set"):
            # the report's time is followed by the train's direction
            cells[TRACK_COLUMN[role]] += f" {short.get(action.destination, action.destination)}"
        elif action.track and role != "keeper":
            cells[TRACK_COLUMN[role]] = action.track
    return list(found.values())

"""Each place's share of a scenario file."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple, TypeVar

from fsm.core.names import find, fold, resolve
from fsm.core.phrase import InputError, Phrase, series
from fsm.timetable import Service
from scenarios.fault_parser import FaultParser
from scenarios.joined.journeys import Journeys, place_named
from scenarios.schema import (
    EVERY_SEAT,
    MOST_TRAINS,
    FaultConfig,
    MistakeConfig,
    ScenarioConfig,
    VehiclesConfig,
    playable_seats,
)
from scenarios.timetabling import build_timetable, past_midnight, with_sets
from stations.files.problems import Place, Problems
from stations.joining import Joined
from stations.station import Station

_Entry = TypeVar("_Entry", FaultConfig, MistakeConfig, VehiclesConfig)
_Timetables = Mapping[str, tuple[Service, ...]]


class Share(NamedTuple):
    place: Joined
    sheet: ScenarioConfig  # as if written for this place alone
    timetable: tuple[Service, ...]
    problems: Problems


class _Part(Problems):
    """Notes the problems of a share at their places in the whole file."""

    def __init__(self, whole: Problems) -> None:
        super().__init__(whole.file)
        self._whole = whole
        self.entries: dict[str, dict[int, Any]] = {key: {} for key in ("faults", "mistakes", "vehicles", "changes")}

    def add(self, place: Place, cause: Phrase) -> None:
        if len(place) > 1 and isinstance(place[1], int) and (entries := self.entries.get(str(place[0]))):
            place = (place[0], list(entries)[place[1]], *place[2:])
        self._whole.add(place, cause)


def check_alone(sheet: ScenarioConfig, station: Station, problems: Problems) -> None:
    """The keys that are for a line can name nothing but the one place."""
    for key in ("faults", "mistakes", "vehicles"):
        for index, entry in enumerate(getattr(sheet, key)):
            if entry.place:
                problems.name((key, index, "place"), entry.place, (station.id, station.name), Phrase("place"))
    for index, train in enumerate(sheet.trains):
        if train.at:
            problems.add(("trains", index, "at"), Phrase("“at” is for the other places of a line."))


def share_out(sheet: ScenarioConfig, places: Sequence[Joined], start_ms: int, problems: Problems) -> list[Share]:
    timetables = _timetables(sheet, places, start_ms, problems)
    parts = {place.station.id: _Part(problems) for place in places}
    finders: dict[str, Callable[[Any], tuple[Joined, Any]]] = {
        "faults": lambda fault: _place_of_fault(fault, places, timetables, start_ms),
        "mistakes": lambda mistake: _place_of_mistake(mistake, places, timetables),
        "vehicles": lambda vehicles: _place_of_vehicles(vehicles, places),
    }
    for key, finder in finders.items():
        for index, entry in enumerate(getattr(sheet, key)):
            try:
                place, own = finder(entry)
                parts[place.station.id].entries[key][index] = own
            except InputError as error:
                problems.add((key, index), error.phrase)
    for index, change in enumerate(sheet.changes):
        for place in _on_its_way(change.train, places, timetables) or places[:1]:
            parts[place.station.id].entries["changes"][index] = change
    if sheet.unstaffed:
        problems.add(("unstaffed",), Phrase("A junction that is joined to a station cannot be left unstaffed."))
    seats = [*(seat for place in places for seat in playable_seats(place.station.site)), EVERY_SEAT]
    seat = sheet.seat and problems.name(("seat",), sheet.seat, seats, Phrase("seat"))
    shares = []
    for place in places:
        part = parts[place.station.id]
        own = {"seat": seat, "unstaffed": None, **{key: [*entries.values()] for key, entries in part.entries.items()}}
        shares.append(Share(place, sheet.model_copy(update=own), timetables[place.station.id], part))
    return shares


def _timetables(sheet: ScenarioConfig, places: Sequence[Joined], start_ms: int, problems: Problems) -> _Timetables:
    journeys = Journeys(places, start_ms, sheet.beyond)
    if not 0 < len(sheet.trains) <= MOST_TRAINS:
        build_timetable(sheet, places[0].station.site, start_ms, problems)  # for its words on that
    for index, train in enumerate(past_midnight(sheet, start_ms)[:MOST_TRAINS]):
        try:
            journeys.add(train)
        except InputError as error:
            problems.add(("trains", index), error.phrase)
    timetables = {}
    for station, _ in places:
        services = journeys.services[station.id]
        # A train becomes another only at the place where it ends.
        onward = {number for number, service in services.items() if service.destination}
        trains = [t.model_copy(update={"becomes": None}) if t.number_ in onward else t for t in sheet.trains]
        own = sheet.model_copy(update={"trains": trains})
        timetables[station.id] = with_sets([*services.values()], own, station.site, problems)
    return timetables


def _on_its_way(train: str, places: Sequence[Joined], timetables: _Timetables) -> list[Joined]:
    return [place for place in places if any(s.number == train for s in timetables[place.station.id])]


def _candidates(entry: _Entry, places: Sequence[Joined]) -> Sequence[Joined]:
    return [place_named(entry.place, places)] if entry.place else places


def _only_one(found: list[tuple[Joined, _Entry]]) -> tuple[Joined, _Entry]:
    if len(found) > 1:
        names = series(place.station.id for place, _ in found)
        raise InputError(Phrase("That fits more than one place. Add “place”, with one of: {names}.", names=names))
    return found[0]


def _place_of_fault(
    fault: FaultConfig, places: Sequence[Joined], timetables: _Timetables, start_ms: int
) -> tuple[Joined, FaultConfig]:
    """The one place where its words make sense."""
    found, errors = [], []
    for place in _candidates(fault, places):
        station, timetable = place.station, timetables[place.station.id]
        seats = [find(f"{fold(station.id)}-{name}", station.site.seats) or name for name in fault.target]
        own = fault.model_copy(update={"target": tuple(seats)}) if fault.kind == "box-phone" else fault
        try:
            targets = FaultParser(station.site, timetable, start_ms, Problems("")).fault(own).targets
            check_fault(place, fault.kind, targets)
        except InputError as error:
            errors.append(Phrase("{place}: {cause}", place=station.name, cause=error.phrase))
            continue
        found.append((place, own))
    if not found:
        raise InputError(Phrase("{text}", text=series(errors, " ")))
    return found[0] if fault.kind == "tail-missing" else _only_one(found)  # a train takes its fault along


def check_fault(place: Joined, kind: str, targets: Sequence[str]) -> None:
    site = place.station.site
    if kind == "no-contact" and any(border.line in targets for border in place.borders):
        raise InputError(Phrase("Two joined places cannot lose all contact: their permits are not modelled."))
    if place.borders and site.on_open_line and kind in ("line-phone", "no-contact", "box-phone"):
        raise InputError(Phrase("The telephones of a junction that is joined to a station cannot be made to fail."))


def _place_of_mistake(
    mistake: MistakeConfig, places: Sequence[Joined], timetables: _Timetables
) -> tuple[Joined, MistakeConfig]:
    """The first place on the list that its train visits, unless it names one."""
    candidates = _candidates(mistake, places)
    place = (_on_its_way(mistake.train, candidates, timetables) or candidates)[0]
    origins = [s.origin for s in timetables[place.station.id] if s.number == mistake.train]
    if mistake.kind == "offer-line-busy" and any(border.line in origins for border in place.borders):
        raise InputError(Phrase("Only a neighbour beyond the ends of the line makes that mistake."))
    return place, mistake


def _place_of_vehicles(vehicles: VehiclesConfig, places: Sequence[Joined]) -> tuple[Joined, VehiclesConfig]:
    candidates = _candidates(vehicles, places)
    resolve(vehicles.track, (track for place in candidates for track in place.station.site.tracks), Phrase("track"))
    tracks = [(place, find(vehicles.track, place.station.site.tracks)) for place in candidates]
    return _only_one([(place, vehicles.model_copy(update={"track": track})) for place, track in tracks if track])

"""What only trying can show: whether colleagues can work a station's routes, or a scenario's timetable."""

from collections.abc import Iterable, Iterator
from contextlib import suppress

from fsm.core import settings
from fsm.core.clock import HOUR, MINUTE, SECOND, hhmm
from fsm.core.names import find
from fsm.core.phrase import InputError, Phrase, Value, series
from fsm.place_layout import PlaceLayout
from fsm.timetable import Service
from scenarios.run import Run
from scenarios.scenario import Scenario
from scenarios.schema import TrainConfig
from scenarios.spreadsheet import scenario_tree
from scenarios.timetable.tracks import fit_tracks, reachable_tracks, why_unfit
from scenarios.timetabling import no_wires
from scenarios.trial_trains import BOOKED_MS, trial_trains
from stations.building.unused_keys import unused_keys
from stations.building.workable import check_workable
from stations.files.forms import filled
from stations.files.problems import Problem, Problems
from stations.files.tree import Tree, read_tree
from stations.station import Station

MOST_TRIED = 500  # trains of one timetable
_WORTH_A_NOTE_MS = 5 * MINUTE
_BARS_THE_NEXT_TRAIN = ("clear-back-missing", "not-restored")


def try_station(station: Station, file: str) -> list[Problem]:
    """Raises if a route cannot be worked. Gives a note for each that can, but not by the rules."""
    problems, notes, site = Problems(file), Problems(file), station.site
    read_tree(station.text, problems)
    notes.lines = problems.lines
    for place, cause in unused_keys(station.sheet):
        notes.add(place, cause)
    if site.has("passing-at-stop") and not site.on_open_line:  # its routes are set by key work, which can jam
        check_workable(site.apparatus, site.routes.values(), problems)
        problems.raise_any()
    for box, signal in _out_of_sight(site):
        cause = Phrase("This seat works signal {signal}, but its view does not reach along that route.", signal=signal)
        problems.add(("seats", box, "view"), cause)
    problems.raise_any()
    for service in trial_trains(site):
        run = Run(Scenario("trial", station, start_ms=BOOKED_MS - HOUR, timetable=(service,)))
        result = run.finish()
        if result.passed and not result.findings:
            continue
        cause = Phrase(
            "A trial train from {origin} to {destination} over track {track} goes wrong for colleagues. {what}",
            origin=service.origin or station.name,
            destination=service.destination or station.name,
            track="/".join(filter(None, (service.track, service.via))) or "-",
            what=_what_went_wrong(run),
        )
        place = ("tracks", service.track) if service.track else ("lines", service.origin)
        workable = result.passed and not any(finding.rule in _BARS_THE_NEXT_TRAIN for finding in result.findings)
        (notes if workable else problems).add(place, cause)
    problems.raise_any()
    return notes.found


def _out_of_sight(site: PlaceLayout) -> Iterable[tuple[str, str]]:
    """Each box that could not see a train pass one of its signals and leave the points behind, with that signal."""
    routes = site.routes.values() if site.has("passing-at-stop") else ()
    spots = ((route, km) for route in routes for km in (site.signals[route.signal].km, route.complete_at.km))
    return {site.box_of(r): r.signal for r, km in spots if not site.seats[site.box_of(r)].view.covers(km)}.items()


def _what_went_wrong(run: Run) -> Value:
    result, site = run.result(), run.scenario.station.site
    if result.accidents:
        return result.accidents[0].message
    said: list[Value] = [series((site.name_of(f.seat), f.what), ": ") for f in result.findings[:2]]
    if not all(train.finished for train in result.trains):
        said += [series((site.name_of(seat), why), ": ") for seat in site.seats if (why := run.waiting_for(seat))]
    mend = Phrase("Check each seat's “km” and “view”, and who works each set of points.")
    return series((*said, mend), " ")


def try_timetable(scenario: Scenario, file: str) -> list[Problem]:
    """Raises if it cannot be worked with nothing failing. Gives a note for each train that cannot be on time."""
    problems, notes = Problems(file), Problems(file)
    rows = _rows(scenario_tree(scenario.text, problems))
    notes.lines, notes.inner_files = problems.lines, problems.inner_files
    for first, second in (pair for place in scenario.places for pair in _double_bookings(place.timetable)):
        cause = Phrase(
            "Trains {train} and {other} are booked on track {track} at the same time. Give one another track, or none.",
            train=first.number,
            other=second.number,
            track=first.track,
        )
        problems.add(("trains", rows.get(second.number, -1)), cause)
    for place in scenario.places:
        for service in place.timetable:
            for cause, refused in _misfits(place.station.site, service):
                (problems if refused else notes).add(("trains", rows.get(service.number, -1)), cause)
    problems.raise_any()
    if len(scenario.timetable) > MOST_TRIED:
        notes.add(("trains",), Phrase("A timetable of more than {limit} trains is not tried out.", limit=MOST_TRIED))
    else:
        result = Run(_on_a_good_day(scenario)).finish()
        for train in result.trains:
            row = ("trains", rows.get(train.number, -1))
            if not train.finished:
                cause = Phrase(
                    "Train {train} can never be worked through: the trains before it leave it no way. "
                    "Give it more time, a shorter length or another track.",
                    train=train.number,
                )
                problems.add(row, result.accidents[0].message if result.accidents else cause)
                break  # the others are only held up behind it
            if train.delay_s * 1000 >= _WORTH_A_NOTE_MS:
                cause = Phrase(
                    "Train {train} cannot keep its booked time. With nothing amiss it is {minutes} min late.",
                    train=train.number,
                    minutes=train.delay_s // 60,
                )
                notes.add(row, cause)
    problems.raise_any()
    return notes.found


def _misfits(site: PlaceLayout, service: Service) -> Iterator[tuple[Phrase, bool]]:
    """What the place lacks for a train, each with whether the file is refused for it or only gets a note."""
    train, track = service.number, service.track
    if service.electric:
        yield from (
            (no_wires(train, line), True) for line in {service.origin, service.destination} & site.unwired_lines
        )
    if service.kind != "train" or site.on_open_line:
        return
    tracks = reachable_tracks(site, service)
    if service.stops and (track or not tracks) and track not in tracks and not service.siding:
        rooms = {t: _room_m(site, service, t) for t in reachable_tracks(site, service._replace(length_m=1))}
        where = track or max(rooms, key=rooms.__getitem__, default="")
        cause = Phrase(
            "Train {train} is {length} m long, and does not fit track {track}, which holds {limit} m.",
            train=train,
            length=service.length_m,
            track=where,
            limit=rooms.get(where, 0),
        )
        yield cause, bool(track)
    elif tracks and (unfit := why_unfit(site, service, track or fit_tracks(site, service)[0])):
        yield unfit, True


def _room_m(site: PlaceLayout, service: Service, track: str) -> int:
    if site.hub:
        return site.hub.stands[track].room_m
    return int(min(route.room_m for route in site.routes_for(service.origin, service.destination, track)))


def describe_sets(scenario: Scenario) -> Iterator[Phrase]:
    """Where each train that starts here gets its vehicles, if any is linked or waits in a siding."""
    for place in scenario.places:
        services = {service.number: service for service in place.timetable}
        sets = sorted((service for service in place.timetable if service.is_set), key=lambda s: s.depart_ms)
        for service in sets if any(service.becomes or service.stabled_on for service in sets) else ():
            train, time = service.number, hhmm(service.depart_ms)
            if service.becomes:
                leaves = hhmm(services[service.becomes].depart_ms)
                yield Phrase(
                    "{train} arrives at {time} and becomes {other}, which leaves at {leaves}.",
                    train=train,
                    time=time,
                    other=service.becomes,
                    leaves=leaves,
                )
            elif service.origin:
                yield Phrase("{train} arrives at {time}, and its set stays here.", train=train, time=time)
            elif not service.formed_from:
                yield Phrase(
                    "{train} leaves at {time}, and its set stands on track {track} from the start.",
                    train=train,
                    time=time,
                    track=service.stabled_on or service.track,
                )


def _on_a_good_day(scenario: Scenario) -> Scenario:
    punctual = tuple(service._replace(late_ms=0) for service in scenario.timetable)
    joined = tuple(map(_on_a_good_day, scenario.joined))
    return scenario._replace(timetable=punctual, lateness=(), planned_faults=(), planned_mistakes=(), joined=joined)


def _rows(tree: Tree) -> dict[str, int]:
    """Where each train stands in the file's list. One row may hold two, as `5501/5504` does."""
    trains = tree[find("trains", tree) or ""] if isinstance(tree, dict) else None
    rows: dict[str, int] = {}
    for index, train in enumerate(trains if isinstance(trains, list) else ()):
        with suppress(InputError):
            sheet = filled(TrainConfig, train, Problems(""), site=None)
            rows = {sheet.becomes.number: index} | rows if sheet.becomes else rows
            rows[sheet.number_] = index
    return rows


def _double_bookings(timetable: tuple[Service, ...]) -> Iterator[tuple[Service, Service]]:
    """A set keeps its track between its two trains, unless there is time to put it away."""
    services, standing = {service.number: service for service in timetable}, dict[str, tuple[Service, int]]()
    for service in (service for service in timetable if service.track and service.kind == "train"):
        before, until_ms = standing.get(service.track, (service, 0))
        if service.arrive_ms < until_ms and before.becomes != service.number:
            yield before, service
        leaves_ms = services.get(service.becomes, service).depart_ms
        leaves_ms = leaves_ms if leaves_ms - service.depart_ms < settings.LAYOVER_S * SECOND else service.depart_ms
        if leaves_ms > until_ms:
            standing[service.track] = service, leaves_ms

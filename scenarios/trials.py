"""What only trying can show: whether colleagues can work a station's routes, or a scenario's timetable."""

from collections.abc import Iterator
from contextlib import suppress

from fsm.core.clock import HOUR, MINUTE
from fsm.core.names import find, train_number
from fsm.core.phrase import InputError, Phrase, Value, series
from fsm.hub.layout import Hub
from fsm.site import Site
from fsm.timetable import Service
from scenarios.hub_trains import passages
from scenarios.run import Run
from scenarios.scenario import Scenario
from scenarios.spreadsheet import scenario_tree
from stations.building.workable import check_workable
from stations.files.problems import Problem, Problems
from stations.files.tree import Tree, read_tree
from stations.station import Station

MOST_TRIED = 500  # trains of one timetable
_WORTH_A_NOTE_MS = 5 * MINUTE
_BOOKED_MS = 7 * HOUR
_TRIAL_TRAIN_M = 30


def try_station(station: Station, file: str) -> list[Problem]:
    """Raises if a route cannot be worked. Gives a note for each that can, but not by the rules."""
    problems, notes, site = Problems(file), Problems(file), station.site
    read_tree(station.text, problems)
    notes.lines = problems.lines
    if site.kind == "station":
        check_workable(site.apparatus, site.routes.values(), problems)
        problems.raise_any()
    elif not site.hub:
        return []
    for service in _trial_trains_at(site.hub) if site.hub else _trial_trains(site):
        run = Run(Scenario("trial", station, start_ms=_BOOKED_MS - HOUR, timetable=(service,)))
        result = run.finish()
        if result.passed and not result.findings:
            continue
        cause = Phrase(
            "A trial train from {origin} to {destination} over track {track} goes wrong for colleagues. {what}",
            origin=service.origin or station.name,
            destination=service.destination or station.name,
            track=service.track,
            what=_what_went_wrong(run),
        )
        (notes if result.passed else problems).add(("tracks", service.track), cause)
    problems.raise_any()
    return notes.found


def _trial_trains(site: Site) -> Iterator[Service]:
    """Enough stopping trains to take every route, and one that passes in each direction."""
    passed: set[tuple[str, str]] = set()
    for track in site.running_tracks:
        origins, destinations = (
            [line for line in site.lines if (kind, line, track) in site.routes] or [""]
            for kind in ("arrival", "departure")
        )
        for index in range(max(len(origins), len(destinations)) * any(origins + destinations)):
            ends = origins[index % len(origins)], destinations[(index + 1) % len(destinations)]
            train = Service("1", *ends, _BOOKED_MS, _BOOKED_MS + 5 * MINUTE, True, _TRIAL_TRAIN_M, track)
            sides = {site.neighbours[end].km > site.km for end in ends if end}
            if len(sides) == 2 or len(set(ends) - {""}) == 1:
                yield train
            if len(sides) == 2 and ends not in passed:
                passed.add(ends)
                yield train._replace(stops=False, depart_ms=_BOOKED_MS)


def _trial_trains_at(hub: Hub) -> Iterator[Service]:
    """A hub has too many routes to try, so one train turns back on each line."""
    for line in hub.lines:
        train = Service("1", line, line, _BOOKED_MS, _BOOKED_MS + 5 * MINUTE, True, _TRIAL_TRAIN_M)
        yield from (train._replace(track=way.track) for way in passages(hub, train)[:1])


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
    if len(scenario.timetable) > MOST_TRIED:
        notes.add(("trains",), Phrase("A timetable of more than {limit} trains is not tried out.", limit=MOST_TRIED))
    else:
        result = Run(_on_a_good_day(scenario)).finish()
        for train in result.trains:
            place = ("trains", rows.get(train.number, -1))
            if not train.finished:
                cause = Phrase(
                    "Train {train} can never be worked through: the trains before it leave it no way. "
                    "Give it more time, a shorter length or another track.",
                    train=train.number,
                )
                problems.add(place, result.accidents[0].message if result.accidents else cause)
                break  # the others are only held up behind it
            if train.delay_s * 1000 >= _WORTH_A_NOTE_MS:
                cause = Phrase(
                    "Train {train} cannot keep its booked time. With nothing amiss it is {minutes} min late.",
                    train=train.number,
                    minutes=train.delay_s // 60,
                )
                notes.add(place, cause)
    problems.raise_any()
    return notes.found


def _on_a_good_day(scenario: Scenario) -> Scenario:
    punctual = tuple(service._replace(late_ms=0) for service in scenario.timetable)
    joined = tuple(map(_on_a_good_day, scenario.joined))
    return scenario._replace(timetable=punctual, lateness=(), planned_faults=(), planned_mistakes=(), joined=joined)


def _rows(tree: Tree) -> dict[str, int]:
    """Where each train stands in the file's list."""
    trains = tree[find("trains", tree) or ""] if isinstance(tree, dict) else None
    rows = {}
    for index, train in enumerate(trains if isinstance(trains, list) else ()):
        with suppress(InputError):
            rows[train_number(str(train[find("number", train) or ""]) if isinstance(train, dict) else "")] = index
    return rows


def _double_bookings(timetable: tuple[Service, ...]) -> Iterator[tuple[Service, Service]]:
    standing: dict[str, Service] = {}
    for service in (service for service in timetable if service.track and service.kind == "train"):
        before = standing.get(service.track)
        if before and service.arrive_ms < before.depart_ms:
            yield before, service
        if before is None or service.depart_ms > before.depart_ms:
            standing[service.track] = service

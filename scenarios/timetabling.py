"""From the trains as written to a timetable that can be worked."""

from fsm.core.clock import DAY, MINUTE
from fsm.core.phrase import Phrase
from fsm.site import Site
from fsm.timetable import Service
from scenarios.jobs import as_pmd, with_shunting
from scenarios.junction_trains import at_a_junction
from scenarios.sheet import MOST_TRAINS, ScenarioSheet, TrainSheet
from scenarios.siding_jobs import as_booked
from stations.files.problems import Problems

_LEAD_MS = 15 * MINUTE  # time for the first train to be offered and to run here
_LONGEST_LEAD_MS = DAY // 4


def _first_time(train: TrainSheet) -> int | None:
    return next((time for time in (train.pass_, train.arrive, train.depart) if time is not None), None)


def start_of(sheet: ScenarioSheet) -> int:
    """The start as given, or else shortly before the first train."""
    if sheet.start is not None:
        return sheet.start % DAY
    times = sorted((t.day, time) for t in sheet.trains if (time := _first_time(t)) is not None)
    first_day = [time for day, time in times if day == times[0][0]] or [_LEAD_MS]
    # A night shift begins after the longest gap between its trains, which may not be at midnight.
    gaps = [(time - before) % DAY for before, time in zip([first_day[-1], *first_day], first_day, strict=False)]
    first = first_day[gaps.index(max(gaps))] if max(gaps) > DAY // 2 else first_day[0]
    # A fault or a notice shortly before that is meant for today, not for tomorrow.
    others = [fault.at.low for fault in sheet.faults if fault.at] + [change.at for change in sheet.changes]
    leads = [(first - time) % DAY for time in others if (first - time) % DAY < _LONGEST_LEAD_MS]
    return (first - max([_LEAD_MS, *leads])) % DAY


def on_or_after(time_of_day_ms: int, from_ms: int) -> int:
    return from_ms + (time_of_day_ms - from_ms) % DAY


def build_timetable(sheet: ScenarioSheet, site: Site, start_ms: int, problems: Problems) -> tuple[Service, ...]:
    if not 0 < len(sheet.trains) <= MOST_TRAINS:
        problems.add(("trains",), Phrase("A scenario has from 1 to {limit} trains.", limit=MOST_TRAINS))
        return ()
    return _services(dict(enumerate(sheet.trains)), site, start_ms, problems)


def check_trains(trains: dict[int, TrainSheet], site: Site, problems: Problems) -> None:
    """Note the problems of these trains, which do not depend on when the run starts."""
    _services(trains, site, 0, problems)


def _services(trains: dict[int, TrainSheet], site: Site, start_ms: int, problems: Problems) -> tuple[Service, ...]:
    services: dict[str, Service] = {}
    for index, train in trains.items():
        built = legs_of(train, site, start_ms, services)
        if isinstance(built, Phrase):
            problems.add(("trains", index), built)
            continue
        for service in built:
            if service.number in services:
                problems.add(
                    ("trains", index), Phrase("Train {train} is in the timetable twice.", train=service.number)
                )
            services.setdefault(service.number, service)
    return tuple(sorted(services.values(), key=lambda service: service.arrive_ms))


def legs_of(train: TrainSheet, site: Site, start_ms: int, earlier: dict[str, Service]) -> tuple[Service, ...] | Phrase:
    if (train.service or train.wagons) and not site.siding:
        return Phrase("Only a train to a siding has “service” or “wagons”.")
    if (train.via or train.engine or train.electric) and not site.hub:
        return Phrase("Only a train at a hub has “via”, “engine” or “electric”.")
    return _LEGS[site.kind](train, site, start_ms, earlier)


def _at_a_station(
    train: TrainSheet, site: Site, start_ms: int, earlier: dict[str, Service]
) -> tuple[Service, ...] | Phrase:
    service = _service(train, start_ms)
    if isinstance(service, Service) and train.shunt:
        service = with_shunting(service._replace(kind="pmd") if train.pmd else service, train.shunt, site)
    if isinstance(service, Service):
        service = _placed(service, site, [] if service.origin and service.destination else list(earlier.values()))
    if isinstance(service, Phrase):
        return service
    if train.pmd is None:
        return (service,)
    legs = as_pmd(service, train.pmd.km, on_or_after(train.pmd.back, service.depart_ms), site)
    if isinstance(legs, Phrase):
        return legs
    back = _placed(legs[1], site, list(earlier.values()))
    return back if isinstance(back, Phrase) else (legs[0], back)


def _service(train: TrainSheet, start_ms: int) -> Service | Phrase:
    first, stops = _first_time(train), train.pass_ is None
    if first is None:
        return Phrase("A train needs a time: “pass”, or “arrive” and “depart”.")
    if not stops and (train.arrive, train.depart) != (None, None):
        return Phrase("A train either passes or stops: give “pass”, or “arrive” and “depart”.")
    if not train.from_ and (train.arrive is not None or not stops):
        return Phrase("“{key}” is missing.", key="from")
    if not train.to and (train.depart is not None or not stops):
        return Phrase("“{key}” is missing.", key="to")
    if not stops and train.from_ == train.to:
        return Phrase("A train that turns back must stop: give “arrive” and “depart”.")
    arrive_ms = on_or_after(first, start_ms) + train.day * DAY
    depart_ms = arrive_ms if train.depart is None else on_or_after(train.depart, arrive_ms)
    if depart_ms - arrive_ms > DAY * 3 // 4:
        return Phrase("This train departs before it arrives.")
    length_m, late_ms = round(train.length), train.late.low
    return Service(train.number_, train.from_, train.to, arrive_ms, depart_ms, stops, length_m, train.track, late_ms)


def _placed(service: Service, site: Site, earlier: list[Service]) -> Service | Phrase:
    """Check that the station has a track for the train, and stand one that starts here on it."""
    rooms = {
        track: min(route.room_m for route in routes)
        for track in site.running_tracks
        if (routes := site.routes_for(service.origin, service.destination, track))
    }
    if not rooms or (service.track and service.track not in rooms):
        return Phrase("No route joins this train's ends over its track.")
    stays = service.turns_back or not (service.origin and service.destination)
    if stays and service.length_m > (room_m := int(min(rooms.values()))):
        return Phrase("A train that starts, ends or turns here can be at most {limit} m long.", limit=room_m)
    if not service.destination and sum(not other.destination for other in earlier) + 1 >= len(site.running_tracks):
        return Phrase("Trains that end here would fill every running track.")
    if service.origin:
        return service
    taken = {other.track for other in earlier if not other.origin}
    free = [track for track in rooms if track not in taken and service.track in ("", track)]
    if not free:
        return Phrase("A train that starts here stands on its track from the start, and that track is taken.")
    return service._replace(track=free[-1])


def _at_a_siding(
    train: TrainSheet, site: Site, start_ms: int, earlier: dict[str, Service]
) -> tuple[Service, ...] | Phrase:
    service = _service(train, start_ms)
    service = service if isinstance(service, Phrase) else as_booked(service, train, site)
    return service if isinstance(service, Phrase) else (service,)


def _at_a_hub(
    train: TrainSheet, site: Site, start_ms: int, earlier: dict[str, Service]
) -> tuple[Service, ...] | Phrase:
    from scenarios import hub_trains  # no other place waits for this

    service = _service(train, start_ms)
    service = (
        service if isinstance(service, Phrase) else hub_trains.as_booked(service, train, site, [*earlier.values()])
    )
    return service if isinstance(service, Phrase) else (service,)


# For each kind of place: the services that one train of the file stands for.
_LEGS = {"hub": _at_a_hub, "junction": at_a_junction, "siding": _at_a_siding, "station": _at_a_station}

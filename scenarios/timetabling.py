"""From the trains as written to a timetable that can be worked."""

from fsm.core.clock import DAY, MINUTE
from fsm.core.phrase import Phrase
from fsm.place_layout import PlaceLayout
from fsm.timetable import Service
from scenarios import hub_trains
from scenarios.jobs import as_pmd, with_shunting
from scenarios.junction_trains import at_a_junction
from scenarios.schema import MOST_TRAINS, NO_LINKS, ScenarioConfig, TrainConfig
from scenarios.siding_jobs import as_booked
from scenarios.timetable.sets import Sets
from stations.files.problems import Problems

_LEAD_MS = 15 * MINUTE  # time for the first train to be offered and to run here
_LONGEST_LEAD_MS = DAY // 4

_MUST_STOP = Phrase("A train that turns back must stop: give “arrive” and “depart”.")


def first_time(train: TrainConfig) -> int | None:
    """The train's earliest time as written, which may be past 24:00."""
    return next((time for time in (train.pass_, train.arrive, train.depart) if time is not None), None)


def start_of(sheet: ScenarioConfig) -> int:
    """The start as given, or else shortly before the first train."""
    if sheet.start is not None:
        return sheet.start % DAY
    times = sorted((t.day, time) for t in sheet.trains if (time := first_time(t)) is not None)
    first_day = [time for day, time in times if day == times[0][0]] or [_LEAD_MS]
    # A night shift begins after the longest gap between its trains, which may not be at midnight.
    gaps = [(time - before) % DAY for before, time in zip([first_day[-1], *first_day], first_day, strict=False)]
    first = first_day[gaps.index(max(gaps))] if max(gaps) > DAY // 2 else first_day[0]
    if first > DAY:  # every train is written as the day before's
        return first - _LEAD_MS
    # A fault or a notice shortly before that is meant for today, not for tomorrow.
    others = [fault.at.low for fault in sheet.faults if fault.at] + [change.at for change in sheet.changes]
    leads = [(first - time) % DAY for time in others if (first - time) % DAY < _LONGEST_LEAD_MS]
    return (first - max([_LEAD_MS, *leads])) % DAY


def on_or_after(time_of_day_ms: int, from_ms: int) -> int:
    return from_ms + (time_of_day_ms - from_ms) % DAY


def build_timetable(sheet: ScenarioConfig, site: PlaceLayout, start_ms: int, problems: Problems) -> tuple[Service, ...]:
    if not 0 < len(sheet.trains) <= MOST_TRAINS:
        problems.add(("trains",), Phrase("A scenario has from 1 to {limit} trains.", limit=MOST_TRAINS))
        return ()
    trains = dict(enumerate(past_midnight(sheet, start_ms)))
    return with_sets(_services(trains, site, start_ms, problems), sheet, site, problems)


def past_midnight(sheet: ScenarioConfig, start_ms: int) -> list[TrainConfig]:
    """The trains, each with the `day` that a time such as 24:20 implies."""
    earliest_ms = min((time for train in sheet.trains if (time := first_time(train)) is not None), default=0)
    # A run may begin just before midnight for the sake of its first train. The timetable's day is then the next.
    midnight_ms = DAY if sheet.start is None and 0 < (earliest_ms - start_ms) % DAY <= _LONGEST_LEAD_MS else 0
    midnight_ms *= earliest_ms < start_ms

    def moved_on(train: TrainConfig) -> TrainConfig:
        time_ms = first_time(train) or 0
        days = (midnight_ms + time_ms - on_or_after(time_ms, start_ms)) // DAY if time_ms >= DAY else 0
        return train.model_copy(update={"day": train.day + days}) if days > 0 else train

    return [moved_on(train) for train in sheet.trains]


def check_trains(trains: dict[int, TrainConfig], site: PlaceLayout, problems: Problems) -> None:
    """Note the problems of these trains that depend neither on when the run starts nor on the other rows."""
    _services({index: train for index, train in trains.items() if not train.runs}, site, 0, problems)


def _services(trains: dict[int, TrainConfig], site: PlaceLayout, start_ms: int, problems: Problems) -> list[Service]:
    services: dict[str, Service] = {}
    for index, train in trains.items():
        built = legs_of(train, site, start_ms)
        if isinstance(built, Phrase):
            problems.add(("trains", index), built)
            continue
        for service in built:
            if service.number in services:
                problems.add(
                    ("trains", index), Phrase("Train {train} is in the timetable twice.", train=service.number)
                )
            services.setdefault(service.number, service)
    return list(services.values())


def with_sets(
    services: list[Service], sheet: ScenarioConfig, site: PlaceLayout, problems: Problems
) -> tuple[Service, ...]:
    """One place's timetable, in the order of arrival, with every train that starts there given its vehicles."""
    rows = {train.number_: index for index, train in enumerate(sheet.trains)}
    measured = {train.number_ for train in sheet.trains if "length" in train.model_fields_set}
    sets = Sets(site, services, measured, lambda train, cause: problems.add(("trains", rows.get(train, -1)), cause))
    written = {t.number_: t.becomes.number for t in sheet.trains if t.becomes and t.number_ in sets.services}
    # A faulty row leaves a gap, and the links would be blamed for it.
    if (written or not all(service.origin and service.destination for service in services)) and not problems.found:
        sets.link_as_written(written)
        if sheet.format > 1 or not (sheet.format == NO_LINKS or sets.stand_as_written()):
            sets.link_the_rest()
        sets.place(
            [vehicles.track for vehicles in sheet.vehicles],
            as_written=sheet.format == NO_LINKS or sets.stand_as_written(),
        )
        sets.check_room()
    return tuple(sorted(sets.services.values(), key=lambda service: service.arrive_ms))


def legs_of(train: TrainConfig, site: PlaceLayout, start_ms: int) -> tuple[Service, ...] | Phrase:
    """The services that one row stands for: one, or two for a PMD."""
    if (train.service or train.wagons) and not site.siding:
        return Phrase("Only a train to a siding has “service” or “wagons”.")
    if (train.via or train.engine) and not site.hub:
        return Phrase("Only a train at a hub has “via” or “engine”.")
    if train.electric and not site.hub and (line := min({train.from_, train.to} & site.unwired_lines, default="")):
        return no_wires(train.number_, line)
    legs = next(legs_at for capability, legs_at in _LEGS.items() if site.has(capability))(train, site, start_ms)
    if isinstance(legs, Phrase):
        return legs
    return tuple(service._replace(category=train.kind, electric=train.electric) for service in legs)


def no_wires(train: str, line: str) -> Phrase:
    return Phrase("Train {train} is electric, and the line to {line} has no wires.", train=train, line=line)


def _at_a_station(train: TrainConfig, site: PlaceLayout, start_ms: int) -> tuple[Service, ...] | Phrase:
    service = _service(train, start_ms)
    if isinstance(service, Service) and train.from_ != train.to and site.at_one_end(train.from_, train.to):
        service = service._replace(reverses=True) if service.stops else _MUST_STOP
    if isinstance(service, Service) and train.shunt:
        service = with_shunting(service._replace(kind="pmd") if train.pmd else service, train.shunt, site)
    if isinstance(service, Service):
        service = _why_no_track(service, site) or service
    if isinstance(service, Phrase):
        return service
    if train.pmd is None:
        return (service,)
    legs = as_pmd(service, train.pmd.km, on_or_after(train.pmd.back, service.depart_ms), site)
    if isinstance(legs, Phrase):
        return legs
    return _why_no_track(legs[1], site) or legs


def _service(train: TrainConfig, start_ms: int) -> Service | Phrase:
    first, stops = first_time(train), train.pass_ is None
    if first is None:
        return Phrase("A train needs a time: “pass”, or “arrive” and “depart”.")
    if not stops and (train.arrive, train.depart) != (None, None):
        return Phrase("A train either passes or stops: give “pass”, or “arrive” and “depart”.")
    if not (train.from_ or train.to):
        return Phrase("A train comes from a neighbour or goes to one: give “from” or “to”.")
    # A train that names this place as its end may repeat its one time in both columns.
    repeated = train.arrive == train.depart and {"from_", "to"} <= train.model_fields_set
    if not train.from_ and ((train.arrive is not None and not repeated) or not stops):
        return Phrase("“{key}” is missing.", key="from")
    if not train.to and ((train.depart is not None and not repeated) or not stops):
        return Phrase("“{key}” is missing.", key="to")
    if not stops and train.from_ == train.to:
        return _MUST_STOP
    arrive_ms = on_or_after(first, start_ms) + train.day * DAY
    depart_ms = arrive_ms if train.depart is None else on_or_after(train.depart, arrive_ms)
    if depart_ms - arrive_ms > DAY * 3 // 4:
        return Phrase("This train departs before it arrives.")
    length_m, late_ms = round(train.length), train.late.low
    return Service(train.number_, train.from_, train.to, arrive_ms, depart_ms, stops, length_m, train.track, late_ms)


def _why_no_track(service: Service, site: PlaceLayout) -> Phrase | None:
    rooms = {
        track: min(route.room_m for route in routes)
        for track in site.running_tracks
        if (routes := site.routes_for(service.origin, service.destination, track))
    }
    if not rooms or (service.track and service.track not in rooms):
        return Phrase("No route joins this train's ends over its track.")
    stays = service.changes_ends or not (service.origin and service.destination)
    if stays and service.length_m > (room_m := int(min(rooms.values()))):
        return Phrase("A train that starts, ends or turns here can be at most {limit} m long.", limit=room_m)
    return None


def _at_a_siding(train: TrainConfig, site: PlaceLayout, start_ms: int) -> tuple[Service, ...] | Phrase:
    service = _service(train, start_ms)
    service = service if isinstance(service, Phrase) else as_booked(service, train, site)
    return service if isinstance(service, Phrase) else (service,)


def _at_a_hub(train: TrainConfig, site: PlaceLayout, start_ms: int) -> tuple[Service, ...] | Phrase:
    service = _service(train, start_ms)
    service = service if isinstance(service, Phrase) else hub_trains.as_booked(service, train, site)
    return service if isinstance(service, Phrase) else (service,)


# The first of these capabilities that a place has says which services one train of the file stands for.
_LEGS = {
    "route-panel": _at_a_hub,
    "block-post": at_a_junction,
    "siding-service": _at_a_siding,
    "passing-at-stop": _at_a_station,
}

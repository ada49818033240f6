"""A siding's timetable: trains that pass, and goods trains with their job sheets."""

from fsm.core.names import fold, resolve
from fsm.core.phrase import InputError, Phrase
from fsm.place_layout import PlaceLayout
from fsm.siding.layout import LOCK_IN
from fsm.siding.traffic import GAP_M
from fsm.timetable import IN_TRAIN, Service, Wagon, wagons_on
from scenarios.schema import ScenarioConfig, TrainConfig, WagonConfig
from stations.files.problems import Problems


def as_booked(service: Service, train: TrainConfig, site: PlaceLayout) -> Service | Phrase:
    siding = site.goods_siding
    if train.shunt or train.pmd:
        return Phrase("At a siding, give the job under “wagons”, not under “shunt” or “pmd”.")
    if not (service.origin and service.destination):
        return Phrase("“{key}” is missing.", key="to" if service.origin else "from")
    if {service.origin, service.destination} == set(site.lines):
        if train.service or train.wagons:
            return Phrase("Only a train to {place} has “service” or “wagons”.", place=site.name)
        return service
    if service.origin != siding.base or not service.stops:
        return Phrase("{place} is served only from {base}, by a train that stops.", place=site.name, base=siding.base)
    try:
        wagons = tuple(_wagon(wagon, site) for wagon in train.wagons)
    except InputError as error:
        return error.phrase
    if len({fold(wagon.name) for wagon in wagons}) < len(wagons):
        return Phrase("A wagon is on this job sheet twice.")
    service = service._replace(destination=siding.base, serves=train.service or LOCK_IN, wagons=wagons)
    return _too_long(service.length_m, [wagon.length_m for wagon in wagons], site) or service


def _wagon(wagon: WagonConfig, site: PlaceLayout) -> Wagon:
    if not wagon.name[:1].isalpha() or len(wagon.name) > 12 or not wagon.name.replace("-", "").isalnum():
        cause = Phrase("A wagon's name begins with a letter, and has up to 12 letters, digits and hyphens.")
        raise InputError(cause)
    places = (IN_TRAIN, *site.goods_siding.sidings)
    origin, destination = (resolve(end, places, Phrase("place")) for end in (wagon.from_, wagon.to or wagon.from_))
    return Wagon(wagon.name, origin, destination, round(wagon.length))


def _too_long(engine_m: int, wagons_m: list[int], site: PlaceLayout) -> Phrase | None:
    """Any job can be done if the train fits on the line, and in the first siding, with every wagon coupled."""
    room_m = int(min(road.room_m for road in list(site.goods_siding.roads.values())[:2]))
    if engine_m + sum(wagons_m) + len(wagons_m) * 2 * GAP_M <= room_m:
        return None
    return Phrase(
        "With every wagon at {place} coupled, this train must fit into {limit} m.", place=site.name, limit=room_m
    )


def _overfull(wagons: list[Wagon], site: PlaceLayout) -> Phrase | None:
    for track, road in site.goods_siding.roads.items():
        if sum(wagon.length_m + 2 * GAP_M for wagon in wagons if wagon.destination == track) > road.room_m:
            return Phrase("Track {track} has room for {limit} m of vehicles.", track=track, limit=int(road.room_m))
    return None


def build_wagons(
    sheet: ScenarioConfig, timetable: tuple[Service, ...], site: PlaceLayout, start_ms: int, problems: Problems
) -> tuple[Service, ...]:
    """Each wagon, where the first job sheet that names it finds it. Later sheets must find it where it was left."""
    first: dict[str, Wagon] = {}
    for service in timetable:
        first |= {wagon.name: wagon for wagon in service.wagons if wagon.name not in first}
    for index, vehicles in enumerate(sheet.vehicles):
        name, track = wagons_on(vehicles.track), vehicles.track
        if track not in site.goods_siding.sidings:
            problems.add(("vehicles", index), Phrase("No vehicles may stand on the open line."))
        elif name in first:
            problems.add(
                ("vehicles", index), Phrase("Track {track} already has something standing on it.", track=track)
            )
        else:
            first[name] = Wagon(name, track, track, round(vehicles.length))
    now = {name: wagon._replace(destination=wagon.origin) for name, wagon in first.items()}
    if cause := _overfull(list(now.values()), site):
        problems.add(("vehicles",) if sheet.vehicles else ("trains",), cause)
    spellings = {fold(name): name for name in first}
    indexes = {train.number_: index for index, train in enumerate(sheet.trains)}
    for service in (service for service in timetable if service.serves):
        listed = {wagon.name: wagon for wagon in service.wagons}
        here = [wagon.length_m for name, wagon in now.items() if wagon.destination != IN_TRAIN or name in listed]
        causes = [_too_long(service.length_m, here, site)]
        for name, wagon in listed.items():
            before = now[name]
            if (wagon.origin, wagon.length_m, name) != (before.destination, before.length_m, spellings[fold(name)]):
                causes.append(Phrase("Wagon {wagon} differs from its other job sheets in place or length.", wagon=name))
        now |= listed
        for cause in filter(None, (*causes, _overfull(list(now.values()), site))):
            problems.add(("trains", indexes[service.number]), cause)
    # Wagons are listed as the engine meets them, and are put down from the far end.
    return tuple(
        Service(w.name, "", "", start_ms, start_ms, True, w.length_m, w.origin, kind="wagons")
        if w.origin != IN_TRAIN
        else Service(w.name, "", "", start_ms, start_ms, True, w.length_m, kind="set-down")
        for w in reversed(first.values())
    )

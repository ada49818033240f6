"""The work beside plain train running: shunting jobs, PMD trips and standing vehicles."""

from fsm.core.phrase import Phrase
from fsm.place_layout import PlaceLayout
from fsm.running.shunting import siding_room_m, siding_way, standing_way
from fsm.timetable import Service, wagons_on
from scenarios.schema import ScenarioConfig, ShuntConfig
from stations.files.problems import Problems

_SHORTEST_ENGINE_M = 10
_BEYOND_KM = 0.3  # a PMD turns well clear of the station's last crossing and signal


def with_shunting(service: Service, job: ShuntConfig, site: PlaceLayout) -> Service | Phrase:
    wagons_m = round(job.pick_up - job.set_down)
    if bool(job.pick_up) == bool(job.set_down):
        return Phrase("A shunting job has either “set-down” or “pick-up”, in metres.")
    if not (service.stops and service.destination and site.with_role("shunter")) or service.kind == "pmd":
        return Phrase("Only a train that stops and goes on can shunt, at a station with a shunter.")
    if service.length_m + wagons_m < _SHORTEST_ENGINE_M:
        return Phrase("The wagons to set down are longer than the train.")
    for track in site.running_tracks:
        if service.track in ("", track) and (way := siding_way(site, track, job.track, service.destination)):
            if max(service.length_m, service.length_m + wagons_m) > way.headshunt_m:
                return Phrase("A train that shunts there can be at most {limit} m long.", limit=int(way.headshunt_m))
            return service._replace(track=track, siding=job.track, wagons_m=wagons_m)
    return Phrase("The shunter cannot reach track {siding} from this train's track.", siding=job.track)


def as_pmd(service: Service, km: float, back_ms: int, site: PlaceLayout) -> tuple[Service, Service] | Phrase:
    """The trip out, and the trip back under the next number."""
    line = service.destination
    if service.origin or not line or not service.stops:
        return Phrase("A PMD starts here: give “to” and “depart”, and no “from”.")
    far_km = site.neighbours[site.lines[line].parties[1]].km
    sign = 1 if far_km > site.km else -1
    worked = [c.km for c in site.crossings.values() if c.line == line]
    worked += [site.signals[name].km for name in site.signals_on(line, "home", "distant")]
    near_km = max(worked, key=lambda km: km * sign) + sign * (_BEYOND_KM + service.length_m / 1000)
    far_km -= sign * _BEYOND_KM
    if not near_km * sign <= km * sign <= far_km * sign:
        low, high = (f"{limit:.3f}" for limit in sorted((near_km, far_km)))
        return Phrase("This PMD can turn between km {low} and {high}.", low=low, high=high)
    out = service._replace(kind="pmd", turn_km=km, returns_as=str(int(service.number) + 1))
    back = Service(out.returns_as, line, "", back_ms, back_ms, True, out.length_m, out.track, kind="pmd", turn_km=km)
    return out, back


def build_vehicles(
    sheet: ScenarioConfig, timetable: tuple[Service, ...], site: PlaceLayout, start_ms: int, problems: Problems
) -> tuple[Service, ...]:
    """Those that stand here from the start, and those that trains will set down. One group to a track."""
    groups: dict[str, Service] = {}

    def add(track: str, length_m: int, kind: str) -> Phrase | None:
        room_m = siding_room_m(site.plan, track)
        if track in site.running_tracks:
            room_m = min(route.room_m for route in site.routes.values() if route.track == track)
        elif kind == "wagons" and not any(service.siding == track for service in timetable):
            room_m = standing_way(site.plan, track).length_m / 2
        if track in groups or any(not service.origin and service.track == track for service in timetable):
            return Phrase("Track {track} already has something standing on it.", track=track)
        if length_m > room_m:
            return Phrase("Track {track} has room for {limit} m of vehicles.", track=track, limit=max(int(room_m), 0))
        groups[track] = Service(wagons_on(track), "", "", start_ms, start_ms, True, length_m, track, kind=kind)
        return None

    for index, vehicles in enumerate([] if site.commanded_from or site.hub else sheet.vehicles):
        if cause := add(vehicles.track, round(vehicles.length), "wagons"):
            problems.add(("vehicles", index), cause)
    ending = sum(not service.destination for service in timetable)
    if site.hub and sheet.vehicles:
        problems.add(("vehicles",), Phrase("A place of kind “{kind}” has no “{key}”.", kind=site.kind, key="vehicles"))
    elif site.commanded_from and sheet.vehicles:
        problems.add(("vehicles",), Phrase("Nothing may be stabled at a junction."))
    elif groups.keys() & site.running_tracks and ending + len(groups.keys() & site.running_tracks) >= len(
        site.running_tracks
    ):
        problems.add(("vehicles",), Phrase("Vehicles, and trains that end here, would fill every running track."))
    worked: set[str] = set()
    for index, train in enumerate(sheet.trains):
        service = next((s for s in timetable if s.number == train.number_ and s.siding), None) if train.shunt else None
        if service is None:
            continue
        standing, cause = groups.get(service.siding), None
        if service.siding in worked:
            cause = Phrase("Track {track} can be worked by only one train.", track=service.siding)
        elif service.wagons_m < 0:
            cause = add(service.siding, -service.wagons_m, "set-down")
        elif standing is None or standing.length_m != service.wagons_m:
            cause = Phrase("List the wagons to pick up under “vehicles”, with the same track and length.")
        if cause or service.track in groups:
            taken = Phrase("Track {track} already has something standing on it.", track=service.track)
            problems.add(("trains", index), cause or taken)
        worked.add(service.siding)
    return tuple(groups.values())

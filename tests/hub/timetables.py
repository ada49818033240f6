"""Seeded timetables for the hub, with every kind of train and of fault."""

from contextlib import suppress
from random import Random

from fsm.core.clock import MINUTE, SECOND, hhmm, hhmmss
from fsm.core.phrase import InputError
from fsm.degraded.tables import targets
from fsm.timetable import Service
from scenarios.hub_trains import passages
from scenarios.scenario import Scenario, load_graded_station, read_scenario

STATION = load_graded_station("hradec-kralove")
SITE = STATION.site
HUB = SITE.as_hub
LINES = list(SITE.lines)


def scenario(*trains: str, more: str = "", start: str = "06:00") -> Scenario:
    rows = "".join(f"  - {{number: {number}, {train}}}\n" for number, train in enumerate(trains, 1))
    return read_scenario(f"station: hradec-kralove\nstart: {start}\ntrains:\n{rows}{more}", "test", "test", STATION)


def _train(chance: Random, time_ms: int) -> str:
    origin, destination, kind = chance.choice(LINES), chance.choice(LINES), chance.random()
    arrive, depart = hhmm(time_ms), hhmm(time_ms + chance.choice([0, 1, 2, 5, 12]) * MINUTE)
    words = [f"from: {origin}, to: {destination}, arrive: {arrive}, depart: {depart}"]
    if kind < 0.2:
        words = [f"from: {origin}, to: {destination}, pass: {arrive}"]
    elif kind < 0.3:
        return chance.choice(
            [f"from: depot, to: {destination}, depart: {depart}", f"from: {origin}, to: depot, arrive: {arrive}"]
        )
    elif kind < 0.4:
        words = [chance.choice([f"to: {destination}, depart: {depart}", f"from: {origin}, arrive: {arrive}"])]
    if chance.random() < 0.5:
        track, _, via = chance.choice(
            [label for _, line, label in HUB.journeys if line in (origin, destination)]
        ).partition("/")
        words += [f"track: {track}", *[f"via: {via}"] * bool(via)]
    engine = chance.random() < 0.1
    words.append("engine: yes" if engine else f"length: {chance.choice([14, 45, 45, 90, 150, 300, 600])}")
    words += ["electric: yes"] * (chance.random() < 0.4) + [f"late: {chance.randint(1, 15)}"] * (chance.random() < 0.2)
    return ", ".join(words)


def random_scenario(seed: int, most_trains: int = 7, most_faults: int = 4) -> Scenario:
    """Faults strike what the trains are likely to use. A train that the reader refuses is drawn again."""
    chance, trains = Random(seed), list[str]()
    start_ms = time_ms = chance.choice([360, 1410]) * MINUTE
    for _ in range(chance.randint(3, most_trains)):
        time_ms += chance.choice([0, 0, 1, 2, 4, 8]) * MINUTE
        for _ in range(9):
            with suppress(InputError):
                scenario(*trains, train := _train(chance, time_ms + 15 * MINUTE), start=hhmm(start_ms))
                trains.append(train)
                break
    timetable = scenario(*trains, start=hhmm(start_ms)).timetable
    faults = [_fault(chance, chance.choice(timetable)) for _ in range(chance.randint(min(1, most_faults), most_faults))]
    escorts = f"escorts: [{hhmm(start_ms + chance.randint(10, 30) * MINUTE)}]\n" * (chance.random() < 0.2)
    return scenario(*trains, more="faults:\n" * bool(faults) + "".join(faults) + escorts, start=hhmm(start_ms))


def _fault(chance: Random, service: Service) -> str:
    """On this train's likeliest way, about when it is there."""
    way = passages(HUB, service)[0]
    journey = chance.choice([journey for journey in (way.arrival, way.departure) if journey])
    line = HUB.lines[journey.line]
    used = {*dict(journey.settings), *journey.circuits, *journey.signals, *line.crossings, line.home, journey.line}
    used |= {name for name, tracks in HUB.overhead.items() if tracks & journey.tracks}
    known = {kind: names for kind, names in targets(SITE, [service.number]).items() if names}
    kind = chance.choice([*known, "points", "track-circuit", "signal"])
    name = chance.choice([name for name in known[kind] if name in used] or known[kind])
    there_ms = (service.arrive_ms if journey.kind == "arrival" else service.depart_ms) + service.late_ms
    at = hhmmss(there_ms + chance.randint(-480, 120) * SECOND)
    lasts = f", for: {chance.choice([1, 3, 10, 20, 45])}" * (chance.random() < 0.85)
    return f"  - {{kind: {kind}{f', target: {name}' * bool(name)}, at: {at}{lasts}}}\n"

"""Station files that can be joined to Tochovice, and seeded timetables for the lines that they make."""

import random
import re

from fsm.core.clock import NEVER
from scenarios.scenario import load_graded_station, read_scenario
from scenarios.script import read_script
from stations.station import read_station
from tests.timetables import FAULT_TARGETS, clock

TOCHOVICE, JUNCTION = map(load_graded_station, ("tochovice", "predni-porici"))


def milin_text():
    """Tochovice's file, moved up the line to where Milín is. Beyond it lies Příbram."""
    text = re.sub(r"\b[56]\d\.\d{3}\b", lambda km: f"{float(km[0]) + 6.496:.3f}", TOCHOVICE.text)
    text = re.sub(r"  Přední Poříčí:\n(    .*\n)+|  PP-.*\n|, posts: \[Přední Poříčí\]|Přední Poříčí, ", "", text)
    text = text.replace("Milín", "Příbram").replace("Tochovice", "Milín").replace("id: tochovice", "id: milin")
    return text.replace("Březnice: {km: 60.955", "Březnice: {km: 59.741").replace("Březnice", "Tochovice")


MILIN = read_station(milin_text(), "milin.yaml")
WITH_JUNCTION, TWO_STATIONS, ALL_THREE = (TOCHOVICE, JUNCTION), (TOCHOVICE, MILIN), (TOCHOVICE, JUNCTION, MILIN)


def line_from(text, stations=WITH_JUNCTION):
    return read_scenario(f"station: [{', '.join(s.id for s in stations)}]\n{text}", "test.yaml", "test", *stations)


def line_of(*parts, stations=WITH_JUNCTION):
    """A part is the inside of a train's mapping, or else a line of the file."""
    trains = [f"  - {{{part}}}" for part in parts if part.startswith("number")]
    others = [part for part in parts if not part.startswith("number")]
    return line_from("\n".join(["start: 06:00", "trains:", *trains, "books: false", *others]), stations)


def _train(chance, minutes, stations, specials):
    ends = ["Příbram" if MILIN in stations else "Milín", "Březnice"]
    kinds = ["passes"] * 4 + ["stops"] * 5 + ["branch"] * 3 * (JUNCTION in stations) + ["turns", *specials]
    kind = chance.choice(kinds)
    if kind in specials:
        specials.remove(kind)
    origin, destination = chance.sample(["Březnice", "Rožmitál"] if kind == "branch" else ends, 2)
    stop = f"arrive: {clock(minutes)}, depart: {clock(minutes + chance.choice([0, 1, 1, 3, 8, 15]))}"
    turning = ends[0] if MILIN not in stations else ends[1] if JUNCTION not in stations else ""
    train = {
        "starts": f"to: {destination}, depart: {clock(minutes)}",
        "ends": f"from: {origin}, arrive: {clock(minutes)}",
        "stops": f"from: {origin}, to: {destination}, {stop}",
        "turns": f"from: {turning or origin}, to: {turning or destination}, {stop}",
    }.get(kind, f"from: {origin}, to: {destination}, pass: {clock(minutes)}")
    train += f", length: {chance.choice([14, 45, 45, 90, 180, 400, 600])}"
    train += chance.choice(["", ", track: 1", ", track: 3"]) * (kind != "branch")
    return train + chance.choice(["", "", "", f", late: {chance.randint(1, 25)}"])


_AT_THE_JUNCTION = {
    "signal": ("TL", "RL", "S", "PrTL"),
    "block-instrument": ("TL", "RL", "S"),
    "block-stop": ("TL", "RL", "S"),
    "points": ("1", "2"),
    "dependence": (),
}


def _fault(chance, stations):
    station = chance.choice(stations)
    known = {**(_AT_THE_JUNCTION if station is JUNCTION else FAULT_TARGETS)}
    if station is not JUNCTION:
        outer = [line for line in station.site.lines if line in ("Příbram", *({"Milín"} - {s.name for s in stations}))]
        outer += ["Březnice"] * (station is TOCHOVICE and JUNCTION not in stations)
        known |= {"crossing": tuple(station.site.crossings), "line-phone": [*station.site.lines], "no-contact": outer}
    kind = chance.choice([kind for kind, targets in known.items() if targets != []])
    target = f", target: {chance.choice(known[kind])}" if known[kind] else ""
    return f"kind: {kind}{target}" + f", place: {station.id}" * (kind != "tail-missing")


def random_line(seed, stations=WITH_JUNCTION, *, faults=True):
    chance = random.Random(seed)
    start = minutes = chance.choice([300, 720, 1380, 1425])
    minutes += chance.randint(10, 25)
    lines, specials = [f"start: {clock(start)}", "trains:"], ["starts", "ends"]
    for number in range(101, 101 + chance.randint(2, 5 if faults else 7)):
        minutes += chance.choice([0, 1, 2, 3, 5, 8, 12, 20])
        lines.append(f"  - {{number: {number}, {_train(chance, minutes, stations, specials)}}}")
    lines += ["faults:"] * faults
    for _ in range(chance.randint(1, 4) * faults):
        at = f"{clock(start + chance.randint(0, 45))}:{chance.randint(0, 59):02}"
        lines.append(f"  - {{{_fault(chance, stations)}, at: {at}, for: {chance.choice([2, 5, 10, 20, 40, 90])}}}")
    return "\n".join(lines)


DOWN = "number: 1, from: Milín, to: Březnice, pass: 06:15"
UP = "number: 2, from: Březnice, to: Milín, arrive: 06:15, depart: 06:16"


def heard_at(run):
    """For each place, a list that fills with its events."""
    events = {place: [] for place in run.railways}
    for place, railway in run.railways.items():
        railway.listen(events[place].append)
    return events


def work_until(run, seat, verb):
    """Follow the seat's hints up to this one, which is given back undone. With no verb, go to the end."""
    while not run.over:
        if (advice := run.hint(seat)) is None:
            run.step(NEVER)
        elif advice.action.verb == verb:
            return advice.action
        else:
            run.advance(run.perform(advice.action).until_ms)
    assert not verb, f"{seat} never had to {verb}"
    return run.result()


def do(run, *lines):
    for line in lines:
        outcome = run.perform(read_script(line, run.scenario)[0].action)
        assert outcome.ok, outcome.reason
        run.advance(outcome.until_ms)

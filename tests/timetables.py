"""Seeded random timetables with every kind of train."""

import random

ENDS = ("Milín", "Březnice")


def clock(minutes):
    return f"{minutes // 60 % 24:02}:{minutes % 60:02}"


def random_scenario(seed, most_trains=7):
    chance = random.Random(seed)
    start = minutes = chance.choice([300, 720, 1380, 1425])
    minutes += chance.randint(0, 15)
    lines, specials = [], ["starts", "ends"]
    for number in range(101, 101 + chance.randint(2, most_trains)):
        minutes += chance.choice([0, 1, 2, 3, 5, 8, 12, 20])
        origin, destination = chance.sample(ENDS, 2)
        stop = f"arrive: {clock(minutes)}, depart: {clock(minutes + chance.choice([0, 1, 1, 3, 8, 15]))}"
        kind = chance.choice(["passes"] * 4 + ["stops"] * 5 + ["turns", *specials])
        train = {
            "passes": f"from: {origin}, to: {destination}, pass: {clock(minutes)}",
            "stops": f"from: {origin}, to: {destination}, {stop}",
            "turns": f"from: {origin}, to: {origin}, {stop}",
            "starts": f"to: {destination}, depart: {clock(minutes)}",
            "ends": f"from: {origin}, arrive: {clock(minutes)}",
        }[kind]
        if kind in specials:
            specials.remove(kind)
        lengths = [14, 45, 45, 90, 180, 400, 600] + [640, 660, 700, 900] * (kind in ("passes", "stops"))
        train += f", length: {chance.choice(lengths)}"
        train += chance.choice(["", ", track: 1", ", track: 3"])
        train += chance.choice(["", "", "", f", late: {chance.randint(1, 25)}"])
        lines.append(f"  - {{number: {number}, {train}}}")
    return "\n".join(["station: tochovice", f"start: {clock(start)}", "trains:", *lines, ""])

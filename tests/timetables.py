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


FAULT_TARGETS = {
    "line-phone": ENDS,
    "no-contact": ENDS,
    "box-phone": ("st1", "st2", "dispatcher"),
    "recorder": (),
    "power": (),
    "block-instrument": ("ML", "SM", "S", "L1-3"),
    "signal": ("ML", "SM", "S", "L1-3", "PrML", "PrS"),
    "crossing": ("61.073", "60.668", "59.506", "58.930"),
    "points": ("2", "10", "2", "10", "3", "1"),
    "lock": ("2", "2t", "2r", "10", "10r", "central-1", "central-2", "emz", "winch", "plug-S", "lever-ML", "block-SM"),
    "tail-missing": ("101", "102"),
}


def random_faults(seed):
    """A random timetable, with up to four faults that overlap and are all repaired in the end."""
    return _with_faults(random_scenario(seed, most_trains=5), seed)


def _with_faults(text, seed):
    chance = random.Random(-seed - 1)
    hours, minutes = map(int, text.split("\n")[1].removeprefix("start: ").split(":"))
    lines = []
    for _ in range(chance.randint(1, 4)):
        kind = chance.choice(list(FAULT_TARGETS))
        target = f", target: {chance.choice(FAULT_TARGETS[kind])}" if FAULT_TARGETS[kind] else ""
        at = f"{clock(hours * 60 + minutes + chance.randint(0, 35))}:{chance.randint(0, 59):02}"
        lines.append(f"  - {{kind: {kind}{target}, at: {at}, for: {chance.choice([2, 5, 10, 20, 40, 90])}}}")
    return "\n".join([text + "faults:", *lines, ""])


def random_jobs(seed):
    """Faults again, over a timetable with a shunting job or a PMD, a traffic change and a handover."""
    chance = random.Random(seed)
    end = chance.choice(ENDS)
    job = chance.choice(["set-down", "pick-up", "pmd"])
    first = f"from: Milín, to: Březnice, arrive: 12:10, depart: 12:35, length: 60, shunt: {{track: 2, {job}: 25}}"
    if job == "pmd":
        km = chance.choice({"Milín": [61.6, 63.0, 65.5], "Březnice": [57.2, 58.1]}[end])
        first = f"to: {end}, depart: 12:10, length: 12, pmd: {{km: {km}, back: {clock(735 + chance.randint(0, 30))}}}"
    lines = ["station: tochovice", "start: 12:00", "trains:", f"  - {{number: 99, {first}}}"]
    for number in (101, 102):
        end, other = chance.sample(ENDS, 2)
        time = clock(725 + chance.randint(0, 60))
        times = chance.choice([f"pass: {time}", f"arrive: {time}, depart: {time}"])
        lines.append(f"  - {{number: {number}, from: {end}, to: {other}, {times}}}")
    lines += ["vehicles: [{track: 2, length: 25}]"] * (job == "pick-up")
    lines += [f"handover: {clock(720 + chance.randint(1, 40))}", "changes: [{train: 5, at: 12:07}]"]
    return _with_faults("\n".join([*lines, ""]), seed)

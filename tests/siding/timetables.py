"""Seeded timetables for Točník, with job sheets and overlapping faults."""

from random import Random

from fsm.core.clock import MINUTE, hhmm

FAULTS = {
    "points": ["1", "1", "2", "3", "Vk1", "AVk1"],
    "lock": ["central", "central", "central", "1", "1T", "Vk1", "AVk1"],
    "signal": ["Lk", "Lk", "So", "Lo"],
    "crossing": ["52.373", "53.803"],
    "line-block": ["Švihov"],
    "line-phone": ["Klatovy", "Švihov"],
    "no-contact": ["Klatovy", "Švihov", "Švihov"],
    "power": [""],
}
PLACES = ("train", "3", "ACHP")


def _job(chance, places):
    """`places` has every wagon at the siding, and is brought up to date."""
    sheet = {name: place for name, place in places.items() if place != "train" and chance.random() < 0.6}
    for _ in range(chance.randint(0, 3) if len(places) < 6 else 0):
        name = f"V{len(places)}"
        sheet[name] = places[name] = chance.choice(PLACES)
    wanted = {name: chance.choice(PLACES) for name in sheet}
    places |= wanted
    return ", ".join(f"{{name: {name}, from: {sheet[name]}, to: {wanted[name]}}}" for name in sheet)


def random_day(seed, most_faults=4):
    chance = Random(seed)
    start_ms = chance.randrange(0, 24 * 60) * MINUTE
    lines, places, time_ms = ["station: tocnik", f"start: '{hhmm(start_ms)}'", "trains:"], {}, start_ms + 12 * MINUTE
    for number in range(1, chance.randint(3, 8)):
        time_ms += chance.randint(1, 25) * MINUTE
        late = f"late: {chance.choice([0, 0, 3, 12])}"
        if number == 2 or chance.random() < 0.2:
            times = f"arrive: '{hhmm(time_ms)}', depart: '{hhmm(time_ms + chance.randint(10, 70) * MINUTE)}'"
            job = f"service: {chance.choice(['lock-in', 'lock-in', 'return'])}, wagons: [{_job(chance, places)}]"
            length = chance.choice([16, 45, 160])
            lines.append(
                f"  - {{number: {number}, from: Klatovy, to: Točník, {times}, {late}, length: {length}, {job}}}"
            )
        else:
            ends = "from: {}, to: {}".format(*chance.sample(["Klatovy", "Švihov"], 2))
            times = f"{chance.choice(['pass', 'pass', 'arrive'])}: '{hhmm(time_ms)}'"
            lines.append(f"  - {{number: {number}, {ends}, {times}, {late}, length: {chance.choice([45, 120, 500])}}}")
    lines += ["faults:"] * bool(most_faults)
    for _ in range(chance.randint(1, most_faults) if most_faults else 0):
        kind = chance.choice([*FAULTS, "line-block", "no-contact", "lock"])
        target = f", target: '{name}'" if (name := chance.choice(FAULTS[kind])) else ""
        # With a fault and no contact a train must wait, so contact always comes back.
        lasts = "" if kind != "no-contact" and chance.random() < 0.3 else f", for: {chance.randint(5, 120)}"
        at_ms = chance.randrange(start_ms, time_ms, MINUTE)
        lines.append(f"  - {{kind: {kind}{target}, at: '{hhmm(at_ms)}'{lasts}}}")
    return "\n".join(lines)

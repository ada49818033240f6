"""Seeded random timetables for the junction."""

import random

from tests.timetables import clock

WAYS = [("Tochovice", "Březnice"), ("Březnice", "Tochovice")] * 2 + [("Rožmitál", "Březnice"), ("Březnice", "Rožmitál")]
PMDS = [
    "from: Březnice, to: Březnice, pmd: {km: 55.5, back: BACK}",
    "from: Tochovice, to: Tochovice, pmd: {km: 58.6, back: BACK}",
    "from: Březnice, to: Tochovice, pmd: {km: 58.4, back: BACK}",
    "from: Březnice, to: Rožmitál, pmd: {km: 4.0, back: BACK}",
    "from: Březnice, to: Rožmitál, pmd: {km: 5.5, back: BACK, trap: true}",
]
FAULT_TARGETS = {
    "line-phone": ("Tochovice", "Březnice"),
    "box-phone": ("keeper",),
    "no-contact": ("Tochovice", "Březnice"),
    "dependence": (),
    "block-instrument": ("TL", "RL", "S"),
    "block-stop": ("TL", "RL", "S"),
    "signal": ("TL", "RL", "S", "S", "PrTL"),
    "points": ("1", "2"),
    "tail-missing": ("101", "102"),
}


def random_junction(seed, most_faults=3):
    chance = random.Random(seed)
    start = minutes = chance.choice([300, 720, 1410])
    lines = ["station: predni-porici", f"start: {clock(start)}", "trains:"]
    minutes += 12
    for number in range(101, 101 + chance.randint(2, 5)):
        minutes += chance.choice([0, 1, 3, 5, 8, 15])
        origin, destination = chance.choice(WAYS)
        more = (
            chance.choice(["", "", "", ", late: 7", ", unmarked: true"])
            + f", length: {chance.choice([14, 45, 200, 600])}"
        )
        lines.append(f"  - {{number: {number}, from: {origin}, to: {destination}, pass: {clock(minutes)}{more}}}")
    if chance.random() < 0.4:
        leaves = start + chance.randint(3, 30)
        trip = chance.choice(PMDS).replace("BACK", clock(leaves + 25))
        lines.append(
            f"  - {{number: 200, {trip}, depart: {clock(leaves)}, length: 12, unmarked: {chance.random() < 0.5}}}"
        )
    if chance.random() < 0.15:
        closes = start + chance.randint(0, 30)
        lines.append(f"unstaffed: {{from: {clock(closes)}, until: {clock(closes + 25)}}}")
    lines.append("faults:" if most_faults else "")
    for _ in range(chance.randint(1, most_faults) if most_faults else 0):
        kind = chance.choice(list(FAULT_TARGETS))
        target = f", target: {chance.choice(FAULT_TARGETS[kind])}" if FAULT_TARGETS[kind] else ""
        at = f"{clock(start + chance.randint(0, 30))}:{chance.randint(0, 59):02}"
        lines.append(f"  - {{kind: {kind}{target}, at: {at}, for: {chance.choice([2, 5, 10, 20, 40, 90])}}}")
    return "\n".join([*lines, ""])

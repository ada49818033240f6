"""The timetables that speed is measured on: 48 trains a day at Tochovice, and two days at Hradec Králové."""

from random import Random

TRAINS_A_DAY = 48  # they cross in pairs every hour
HUB_DAY, TRAINS_A_HUB_DAY = "hradec-full-day", 250


def days_text(days: int) -> str:
    lines = ["station: tochovice", "start: 00:00", "trains:"]
    for day in range(days):
        for hour in range(24):
            number = 1000 + TRAINS_A_DAY * day + 2 * hour
            stops = f"arrive: {hour}:20, depart: {hour}:28"
            other = f"pass: {hour}:25" if hour % 3 == 2 else f"arrive: {hour}:25, depart: {hour}:26"
            ends = ("from: Březnice, to: Milín", "from: Milín, to: Březnice")[:: 1 if hour % 2 else -1]
            lines.append(f"  - {{number: {number}, {ends[0]}, {stops}, day: {day}}}")
            lines.append(f"  - {{number: {number + 1}, {ends[1]}, {other}, day: {day}}}")
    return "\n".join([*lines, ""])


# Kind, the far end, the minutes at which it arrives and leaves, and every how many hours it runs.
_CLOCK_FACE = (
    ("Os", "Pardubice hl.n.", 56, 4, 1),
    ("Os", "Jičín", 53, 4, 1),
    ("Sp", "Choceň", 53, 6, 1),
    ("Sp", "Jaroměř", 25, 33, 2),
    ("Os", "Chlumec nad Cidlinou", 22, 34, 2),
    ("R", "Praha hl.n.", 51, 8, 2),
    ("Sp", "Trutnov hl.n.", 56, 3, 2),
)


def sets_day_text(seed: int, hours: range = range(4, 22)) -> str:
    """An invented weekday at Hradec Králové as a spreadsheet would have it: no tracks, and no word of the sets.

    Every train starts or ends there. Some departures are left out in the morning and some arrivals in the afternoon,
    so that sets pile up at noon and are fetched again.
    """
    chance, rows = Random(seed), ["Kind;Train;From;To;Arrive;Depart"]
    for line, (kind, end, arrives, leaves, every) in enumerate(_CLOCK_FACE):
        served = hours[line % every :: every]
        half = len(served) // 2
        rests, wakes = chance.choice(served[:half]), chance.choice(served[half:])
        for hour in served:
            number, jitter = 1000 * (line + 1) + 2 * hour, chance.randint(-1, 1)
            if hour != wakes:
                rows.append(f"{kind};{number};{end};;{hour}:{arrives + jitter:02};")
            if hour != rests:
                rows.append(f"{kind};{number + 1};;{end};;{hour + (leaves < arrives)}:{leaves + jitter:02}")
    return "\n".join([*rows, ""])

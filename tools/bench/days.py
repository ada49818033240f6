"""The timetables that speed is measured on: 48 trains a day at Tochovice, and the bundled day at Hradec Králové."""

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

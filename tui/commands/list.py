"""`stavedlo list`: the bundled exercises, in teaching order."""

from argparse import Namespace

from scenarios import bundled_exercises, load_scenario
from tui.commands.output import print_json
from tui.words.reader import Reader


def main(options: Namespace, say: Reader) -> int:
    rows = [
        {"id": s.id, "station": s.place_id, "title": say(s.title), "seat": s.seat, "mode": s.mode}
        for s in map(load_scenario, bundled_exercises())
    ]
    if options.json:
        print_json(rows)
        return 0
    widths = {column: max(len(row[column]) for row in rows) for column in ("id", "station", "seat")}
    for row in rows:
        print(*(row[column].ljust(width) for column, width in widths.items()), row["title"], sep="  ")
    return 0

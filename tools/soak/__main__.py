"""Runs the cases on every core, and prints the command that repeats each failure."""

import argparse
import sys
import traceback
from collections import Counter
from concurrent.futures import ProcessPoolExecutor

from tools.soak.cases import INVENTED, Case, places


def _tried(place: str, seed: int) -> tuple[Counter[str], str]:
    try:
        case = Case(place, seed)
        case.soak()
    except Exception as error:
        return Counter(cases=1, failed=1), f"{type(error).__name__}: {error}"
    return case.tally + Counter(cases=1), ""


def _repeat(place: str, seed: int) -> int:
    case = Case(place, seed)
    print(case.scenario.station.text * (place == INVENTED), case.scenario.text, sep="---\n")
    try:
        case.soak()
    except Exception:
        print(case.script, traceback.format_exc(), sep="\n")
        return 1
    print(dict(case.tally))
    return 0


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m tools.soak")
    parser.add_argument("places", nargs="*", metavar="PLACE", help="a station's id or file, invented or exercises")
    parser.add_argument("--cases", type=int, default=500, help="for each place")
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--seed", type=int, help="repeat one case, and print its files and actions")
    parser.add_argument("--jobs", type=int, help="processes; by default, one for each core")
    options = parser.parse_args()
    if options.seed is not None:
        return max(_repeat(place, options.seed) for place in options.places or places())
    seeds, failed = range(options.first, options.first + options.cases), 0
    with ProcessPoolExecutor(options.jobs) as pool:
        for place in options.places or places():
            total = Counter[str]()
            for seed, (tally, failure) in zip(seeds, pool.map(_tried, [place] * len(seeds), seeds), strict=True):
                total += tally
                if failure:
                    print(f"python -m tools.soak {place} --seed {seed}  # {failure}", flush=True)
            counts = (
                f"{total[name]} {name}" for name in ("cases", "trains", "faults", "accepted", "refused", "failed")
            )
            print(f"{place}: {', '.join(counts)}", flush=True)
            failed += total["failed"]
    return int(failed > 0)


if __name__ == "__main__":
    sys.exit(main())

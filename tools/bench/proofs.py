"""`prove` on each bundled station, as a whole process."""

from collections.abc import Iterator, Mapping
from statistics import median

from stations import bundled_stations, load_station
from tools.bench.processes import cost_of

_MOST_S, _MOST_AT_A_HUB_S = 5, 40


def measure_proofs(rounds: int, environment: Mapping[str, str]) -> Iterator[tuple[str, float, float]]:
    """Each station's name, its median seconds, and their limit. One that is not proved raises an error."""
    for station in map(load_station, bundled_stations()):
        times = [cost_of(["-m", "tui", "prove", station.id], environment)[0].seconds for _ in range(rounds // 5 + 2)]
        yield station.name, median(times[1:]), _MOST_AT_A_HUB_S if station.site.hub else _MOST_S

"""A hub's graph, parted into one for each line. On one axis its lines would lie over each other."""

from fsm.place_layout import PlaceLayout
from fsm.timetable import Service
from scenarios.graph import Graph, Point, Trace


def by_line(graph: Graph, site: PlaceLayout, services: dict[str, Service]) -> list[Graph]:
    graphs = []
    for line in site.lines:
        far_km, traces = site.neighbours[line].km, []
        for train, *runs in graph.traces:
            for inbound, end in ((True, services[train].origin), (False, services[train].destination)):
                planned, actual = (_leg(points, site.km, far_km, inbound) for points in runs)
                traces += [Trace(train, planned, actual)] * (end == line)
        places = sorted([(site.name, site.km), (line, far_km)], key=lambda place: -place[1])
        graphs += [Graph(places, traces)] * bool(traces)
    return graphs


def _leg(points: list[Point], here_km: float, far_km: float, inbound: bool) -> list[Point]:
    """From the line's end to where the train first gets furthest in, or from where it last was so to the end."""
    from_the_line = points if inbound else points[::-1]
    out_km = [max((point.km - here_km) * (1 if far_km > here_km else -1), 0) for point in from_the_line]
    leg = from_the_line[: out_km.index(min(out_km)) + 1] if points else []
    return (leg if inbound else leg[::-1]) if len(leg) > 1 else []

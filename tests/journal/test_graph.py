from fsm.core.clock import HOUR, MINUTE
from scenarios import Run, load_scenario
from scenarios.graph import graph_of
from tests.runs import events_of, scenario_of


def graph_for(*trains, start="06:00"):
    run = Run(scenario_of(*trains, start=start))
    events = events_of(run)
    run.finish()
    return graph_of(run.scenario, events, run.now_ms)


def test_a_late_train_runs_its_planned_way_that_much_later():
    graph = graph_for("number: 1, from: Milín, to: Březnice, pass: 06:20, late: 10")
    (trace,), places = graph.traces, dict(graph.places)
    assert [point.km for point in trace.planned] == [places[n] for n in ("Milín", "Tochovice", "Tochovice", "Březnice")]
    assert trace.planned[1].time_ms == 6 * HOUR + 20 * MINUTE
    for end in (0, -1):
        assert abs(trace.actual[end].km - trace.planned[end].km) < 0.1
        assert 9 * MINUTE < trace.actual[end].time_ms - trace.planned[end].time_ms < 11 * MINUTE
    assert trace.actual == sorted(trace.actual, key=lambda point: (point.time_ms, -point.km))


def test_a_stop_is_level_for_as_long_as_the_train_stands():
    (trace,) = graph_for("number: 1, from: Milín, to: Březnice, arrive: 06:20, depart: 06:40").traces
    assert len({point.km for point in trace.actual if 21 * MINUTE <= point.time_ms - 6 * HOUR <= 40 * MINUTE}) == 1


def test_a_long_night_is_cut_into_sheets_and_the_empty_ones_are_left_out():
    trains = "number: 1, from: Milín, to: Březnice, pass: 23:59", "number: 2, from: Březnice, to: Milín, pass: 05:30"
    sheets = graph_for(*trains, start="23:30").sheets([HOUR], 6)
    assert [[trace.train for trace in sheet.traces] for sheet in sheets] == [["1"], ["2"]]
    assert all(s.from_ms <= point.time_ms <= s.to_ms for s in sheets for t in s.traces for point in t.actual)


def test_a_pmd_is_drawn_out_to_its_place_on_the_line_and_back():
    run = Run(load_scenario("pmd"))
    events = events_of(run)
    run.finish()
    service = next(service for service in run.scenario.timetable if service.returns_as)
    traces = {trace.train: trace for trace in graph_of(run.scenario, events, run.now_ms).traces}
    out, back = traces[service.number], traces[service.returns_as]
    assert {out.planned[-1].km, out.actual[-1].km, back.planned[0].km, back.actual[0].km} == {service.turn_km}
    assert back.actual[1].km == service.turn_km  # it stands there until it is let back

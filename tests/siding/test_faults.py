"""Each fault of art. 18 is found by its symptom."""

from scenarios import Run
from tests.runs import events_of
from tests.siding.bench import OPEN_1, Bench, down, fault, goods, scenario_of, up


def passing_ms(run, train, kind, name):
    events = events_of(run)
    run.finish()
    return [e.time_ms for e in events if e[1:2] == (train,) and e[3:5] == (kind, name)]


def test_damaged_points_will_not_go_over_until_the_maintainer_has_been():
    bench = Bench(goods("return"), fault("points, target: 1, at: 09:06"))
    bench.send("token")
    bench.do("guard", "insert token central", "move-past 1 1", *OPEN_1)
    assert bench.why_not("guard", "throw 1 reverse") == "1 is damaged, and cannot be thrown."
    bench.do("guard", "announce points 1")
    bench.do("dispatcher", "portable-lock 1")
    bench.until("mode:points 1", "worked_under")
    assert bench.why_not("guard", "throw 1 reverse") == "The portable lock holds points 1."
    bench.do("guard", "unclamp 1", "throw 1 reverse")


def test_a_train_with_order_v_crawls_over_damaged_points():
    def time_over_the_points_ms(*faults):
        front_ms, tail_ms = passing_ms(Run(scenario_of(goods("return"), up("10:30"), *faults)), "2", "points", "1")
        return tail_ms - front_ms

    assert time_over_the_points_ms(fault("points, target: 1")) > 3 * time_over_the_points_ms()


def test_a_jam_keeps_the_master_key_in_and_lk_at_stop_and_the_crossing_out_and_frees_nothing_when_mended():
    bench = Bench(goods(), fault("lock, target: central, until: 09:40"))
    bench.send("PK")
    bench.do("guard", "insert PK EMZ1", "take master", "insert master central", "take AVk1", "insert AVk1 central")
    assert "has jammed" in bench.why_not("guard", "take master")
    bench.do("guard", "move-past 1 3", "wait 60")
    assert (bench.states["signal:Lk"], bench.states["crossing:52.373"]) == ("stop", "open")
    bench.do("dispatcher", "close 52.373")
    assert bench.states["crossing:52.373"] == "warning"
    bench.until("mode:lock central", "repaired")
    assert (bench.states["key:master"], bench.states["signal:Lk"]) == ("in:central", "stop")
    bench.do("guard", "take master")


def test_the_guard_finds_that_lk_has_failed_only_when_it_should_clear():
    bench = Bench(goods(), fault("signal, target: Lk, when: 'guard: insert'"))
    bench.send("PK")
    bench.do("guard", "insert PK EMZ1", "wait 5")
    assert bench.states["mode:signal Lk"] == "failed"
    bench.do("guard", "take PK")
    assert (bench.states["mode:signal Lk"], bench.states["signal:Lk"]) == ("noticed", "stop")


def test_a_failed_line_block_signals_nothing_and_the_permit_waits_for_the_telephones_to_fail_too():
    bench = Bench(up("09:30"), fault("no-contact, target: Švihov", "line-block, at: 09:20"))
    assert "is dead" in bench.why_not("dispatcher", "offer 2 09:25")
    bench.do("dispatcher", "announce no-contact Švihov", "wait 09:19")
    assert (bench.states["permit:Švihov"], bench.states["signal:So"]) == ("stored", "clear")
    bench.do("dispatcher", "wait 09:21")
    assert "the line block must be healthy" in bench.why_not("dispatcher", "dispatch 2")
    bench.do("dispatcher", "telephone-block")
    assert (bench.states["permit:Švihov"], bench.states["signal:So"]) == ("with_neighbour", "stop")


def test_the_siding_is_served_with_no_contact_only_once_the_permit_has_come():
    run = Run(scenario_of(goods("return"), fault("line-block", "no-contact, target: Švihov")))
    events = events_of(run)
    assert run.finish().score == 100
    changes = [event[1:3] for event in events]
    assert changes.index(("permit:Švihov", "here")) < changes.index(("train:1", "approaching"))


def test_with_a_fault_and_no_contact_the_train_is_shut_in_and_stays():
    run = Run(scenario_of(goods("return"), fault("signal, target: Lk", "no-contact, target: Klatovy, at: 09:08")))
    result, railway = run.finish(), run.railway
    assert (result.findings, result.trains[0].finished) == ((), False)
    assert (railway.yard.track_of(railway.yard.trains["1"]), railway.states["points:1"]) == ("3", "normal")


def test_a_crossing_works_in_the_emergency_state_and_is_dark_when_it_has_failed():
    bench = Bench(down("10:00"), fault("power", "crossing, target: 53.803, until: 09:10"))
    bench.do("dispatcher", "close 52.373")
    assert [bench.states[f"{kind}:52.373"] for kind in ("health", "crossing")] == ["emergency", "warning"]
    assert [bench.states[f"{kind}:53.803"] for kind in ("health", "crossing")] == ["failed", "dark"]
    assert "does nothing" in bench.why_not("dispatcher", "close 53.803")
    bench.until("health:53.803", "emergency")


def test_a_train_that_overruns_a_failing_signal_is_moved_on():
    run = Run(scenario_of(down("09:10"), fault("signal, target: Lk, when: 3 passes 3")))
    events = events_of(run)
    assert run.finish().score == 100
    assert "Overran" in {type(event).__name__ for event in events}

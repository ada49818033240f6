"""Točník against its operating rules: the tables, and each step of both ways of serving it."""

import re
from pathlib import Path

from fsm.events import Changed, Halted
from stations import load_station
from tests.siding.bench import LOCK_1, OPEN_1, Bench, down, goods, up

CLEAR, STOP = "clear", "stop"


def test_signals_points_crossings_and_key_types_are_those_of_the_rules():
    site = load_station("tocnik").site
    signals = {"PrLo": 54.540, "So": 54.180, "Lo": 53.820, "PrSo": 53.100, "Lk": 52.940}
    assert {name: signal.km for name, signal in site.signals.items()} == signals
    assert site.signals["Lo"].announces == "Lk"
    assert [site.km, *(site.apparatus.devices[f"points:{name}"].km for name in "13")] == [53.465, 53.584, 53.131]
    assert [crossing.km for crossing in site.light_crossings.values()] == [52.373, 53.803]
    types = {"master": 57, "Vk1/1": 13, "AVk1": 10, "3/3T": 3, "1/1T": 30, "1T": 18, "2/3/3T": 14, "3T": 24}
    assert {name: int(key.type) for name, key in site.apparatus.keys.items() if key.type} == types


def test_no_python_names_the_place_or_its_equipment():
    root, names = Path(__file__).parents[2], re.compile(r"Točník|tocnik|Klatov|Švihov|ACHP|EMZ|\bLk\b|\bPK\b|AVk1")
    sources = [path for package in ("fsm", "stations", "scenarios", "tui") for path in (root / package).rglob("*.py")]
    assert len(sources) > 100
    assert [path.name for path in sources if names.search(path.read_text(encoding="utf-8"))] == []


def test_each_step_of_locking_in_sets_lk_and_so():
    bench = Bench(goods(), up("09:30"))
    assert bench.lk_and_so == (CLEAR, CLEAR)

    bench.send("PK")  # step 1
    assert bench.lk_and_so == (CLEAR, STOP)

    assert "key PK must be in lock EMZ1" in bench.why_not("guard", "take master")  # step 2
    bench.do("guard", "insert PK EMZ1")
    assert bench.lk_and_so == (STOP, STOP)
    assert "will not come out" in bench.why_not("guard", "take Vk1/1")
    bench.do("guard", "take master", "insert master central")
    assert "key master must be in lock EMZ2" in bench.why_not("guard", "take PK")
    assert bench.lk_and_so == (STOP, STOP)

    bench.do("guard", "move-past 1 1", *OPEN_1, "throw 1 reverse", "move-onto 1 3")  # step 3
    assert "key Vk1/1 must be in lock central" in bench.why_not("guard", "take master")
    bench.do("guard", "throw 1 normal", *LOCK_1, "take master")
    assert bench.lk_and_so == (STOP, STOP)
    assert "key master must be in lock EMZ3" in bench.why_not("dispatcher", "take auxiliary")
    bench.do("guard", "insert master EMZ3", "locked-in 1 Klatovy", "locked-in 1 Švihov")
    assert bench.lk_and_so == (CLEAR, STOP)
    assert "keeps the starting signal at stop" in bench.why_not("dispatcher", "dispatch 2")

    bench.do("dispatcher", "take auxiliary", "insert auxiliary RZZ-PK")  # step 4
    assert bench.lk_and_so == (CLEAR, CLEAR)
    bench.do("dispatcher", "dispatch 2")
    bench.do("guard", "take AVk1", "insert AVk1 central", "detach 1 A", "secure 3")
    assert "will not come out" in bench.why_not("guard", "take Vk1/1")
    assert "must be free" in bench.why_not("dispatcher", "take auxiliary")
    bench.until("train:2", "gone")
    assert bench.lk_and_so == (CLEAR, CLEAR)

    bench.do("guard", "request-shunt 1")  # step 5
    bench.do("dispatcher", "take auxiliary", "insert auxiliary RZZ-aux")
    assert bench.lk_and_so == (CLEAR, STOP)
    assert "relay consent must be picked up" in bench.why_not("dispatcher", "press free-EMZ3")
    bench.do("dispatcher", "press ask-siding")
    bench.until("relay:consent", "picked")
    assert "relay freed must be picked up" in bench.why_not("guard", "take master")
    bench.do("dispatcher", "press free-EMZ3", "allow-shunt 1")
    assert bench.lk_and_so == (CLEAR, STOP)
    bench.do("guard", "take master")
    assert bench.lk_and_so == (STOP, STOP)

    bench.do("guard", "insert master central", *OPEN_1, "throw 1 reverse", "move-past 1 1")  # step 6
    bench.do("guard", "throw 1 normal", "move-onto 1 1", *LOCK_1, "take master", "insert master EMZ2")
    assert bench.lk_and_so == (STOP, STOP)
    bench.do("guard", "take PK")
    assert bench.lk_and_so == (CLEAR, STOP)
    bench.do("guard", "leaving 1", "dispatch 1")
    bench.until("train:1", "gone")
    bench.do("guard", "give PK dispatcher")
    bench.do("dispatcher", "insert PK RZZ-PK")
    assert bench.lk_and_so == (CLEAR, CLEAR)
    assert bench.run.finish().findings == ()


def test_lk_waits_for_the_crossings_warning_time_if_the_train_stands_on_the_joint():
    bench = Bench(goods())
    bench.send("PK")
    bench.do("guard", "insert PK EMZ1", "move-past 1 3")
    assert (bench.states["circuit:joint"], bench.states["crossing:52.373"]) == ("occupied", "open")
    bench.do("guard", "take PK")
    taken_ms = bench.run.now_ms
    assert (bench.states["signal:Lk"], bench.states["crossing:52.373"]) == (STOP, "warning")
    bench.until("signal:Lk", CLEAR)
    assert (bench.run.now_ms - taken_ms, bench.states["crossing:52.373"]) == (30_000, "shut")


def test_the_token_frees_two_keys_and_leaves_both_signals_clear_and_no_train_can_be_signalled():
    bench = Bench(goods("return"), up("09:12"), down("09:14"))
    bench.send("token")
    assert bench.lk_and_so == (CLEAR, CLEAR)
    assert bench.states["circuit:joint"] == "free"
    bench.do("guard", "insert token central", "take AVk1", "insert AVk1 central")
    assert "key master must be in lock central" in bench.why_not("guard", "take 2/3/3T")
    bench.do("guard", "move-past 1 1", *OPEN_1, "throw 1 reverse", "move-onto 1 3", "detach 1 A", "secure 3")
    assert "key Vk1/1 must be in lock central" in bench.why_not("guard", "take token")
    # The line is empty now, so the token alone holds the other trains.
    assert (bench.states["circuit:Klatovy-Lo"], bench.lk_and_so) == ("free", (CLEAR, CLEAR))
    for words in ("dispatch 2", "press grant-Švihov", "take PK"):
        assert "key token must be in lock RZZ-token" in bench.why_not("dispatcher", words)
    bench.do(
        "guard", "move-past 1 1", "throw 1 normal", "move-onto 1 1", *LOCK_1, "take token", "leaving 1", "dispatch 1"
    )
    bench.until("train:1", "gone")
    bench.do("guard", "give token dispatcher")
    assert (bench.states["train:3"], bench.lk_and_so) == ("due", (CLEAR, CLEAR))
    assert "key token must be in lock RZZ-token" in bench.why_not("dispatcher", "dispatch 2")
    bench.do("dispatcher", "insert token RZZ-token", "dispatch 2")


def test_trains_pass_both_ways_without_a_stop_while_the_train_is_locked_in():
    bench = Bench(goods(), up("09:25"), down("09:40"))
    bench.lock_in()
    bench.do("dispatcher", "take auxiliary", "insert auxiliary RZZ-PK", "dispatch 2")
    bench.until("request:Švihov", "asked")
    bench.until("train:2", "gone")
    bench.do("dispatcher", "press grant-Švihov")
    assert (bench.states["signal:So"], bench.states["signal:Lo"]) == (STOP, CLEAR)
    bench.until("train:3", "gone")
    assert [event.train for event in bench.events if isinstance(event, Halted)] == ["1"]


def test_a_second_train_may_follow_once_the_first_is_past_the_block_post():
    bench = Bench(up("09:10"), up("09:10", 4))
    bench.do("dispatcher", "dispatch 2")
    bench.until("circuit:So-Švihov", "occupied")
    assert bench.states["signal:So"] == STOP
    assert "track circuit Lo-So must be free" in bench.why_not("dispatcher", "dispatch 4")
    bench.until("circuit:Lo-So", "free")
    bench.do("dispatcher", "dispatch 4")
    bench.until("train:2", "gone")
    assert bench.states["signal:So"] == CLEAR


def test_a_light_crossing_warns_shuts_and_cancels_by_itself():
    bench = Bench(up("09:10"))
    bench.do("dispatcher", "dispatch 2")
    bench.until("train:2", "gone")
    for device in ("crossing:52.373", "crossing:53.803"):
        states = [event.state for event in bench.events if isinstance(event, Changed) and event.device == device]
        assert states == ["warning", "shut", "passing", "cancelling", "open"]


def test_the_guard_reaches_only_what_is_where_he_is():
    bench = Bench(goods())
    bench.do("dispatcher", "take PK", "give PK guard")
    assert "the guard must be at the siding, not at the station" in bench.why_not("guard", "insert PK EMZ1")
    bench.do("dispatcher", "dispatch 1")
    assert bench.why_not("guard", "leaving 1") == "There is no telephone on the train."
    bench.until("train:1", "standing")
    assert "the guard must be at the station" in bench.why_not("guard", "give PK dispatcher")
    assert bench.why_not("guard", "travel") == "You cannot leave train 1."

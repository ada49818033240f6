import random

import pytest
from transitions import MachineError

from fsm.actions import Action
from fsm.core.guards import Is
from fsm.core.machine import Board
from fsm.degraded.tables import FITTING
from fsm.events import Abandoned, Done
from tests.railway.bench import SITE, Bench

# For each device: who works it, and the keys' way from rest to its last lock.
CHAINS = {
    "derailer:Vk1": ("st1", [("Vk1/1t/1", "Vk1")]),
    "points:1": ("st1", [("Vk1/1t/1", "Vk1"), ("1t/1", "1t"), ("1", "1")]),
    "points:2": ("st1", [("2t/2", "2t"), ("2", "2")]),
    "points:4": ("dispatcher", [("4/3t/3", "4")]),
    "points:3": ("dispatcher", [("4/3t/3", "4"), ("3t/3", "3t"), ("3", "3")]),
    "derailer:Vk2": ("dispatcher", [("Vk2/6t/6", "Vk2")]),
    "points:6": ("dispatcher", [("Vk2/6t/6", "Vk2"), ("6t/6", "6t"), ("6", "6")]),
    "points:5": ("st2", [("5/7", "5")]),
    "points:7": ("st2", [("5/7", "5"), ("7", "7")]),
    "points:8": ("st2", [("8", "8")]),
    "points:9": ("st2", [("9r", "9r")]),
    "points:10": ("st2", [("10t/10", "10t"), ("10", "10")]),
}
SHUT_THE_ROAD = "lower 59.506; take K1; insert K1 emz; take K2; insert K2 central-2"
OPEN_THE_ROAD = "take K2; insert K2 emz; take K1; insert K1 winch; raise 59.506"


def carry(*pairs):
    return "; ".join(f"take {key}; insert {key} {lock}" for key, lock in pairs)


def test_every_points_and_derailer_has_its_chain_listed_here():
    assert set(CHAINS) == {name for name in SITE.apparatus.devices if name.startswith(("points:", "derailer:"))}


@pytest.mark.parametrize("device", CHAINS)
def test_a_device_moves_only_at_the_end_of_its_key_chain_and_then_traps_the_last_key(device):
    bench, (seat, chain), name = Bench(), CHAINS[device], device.partition(":")[2]
    rest = bench.states[device]
    away = "normal" if rest == "reverse" else "reverse"
    homes = [bench.states[f"key:{key}"].removeprefix("in:") for key, _ in chain]
    for index, link in enumerate(chain):
        assert "will not move" in bench.refused(seat, f"throw {name} {away}")
        for key, _ in chain[index + 1 :]:
            assert "will not come out" in bench.refused(seat, f"take {key}")
        bench.do(seat, carry(link))
    bench.do(seat, f"throw {name} {away}")
    assert bench.states[device] == away
    for key, _ in chain:
        assert "will not come out" in bench.refused(seat, f"take {key}")
    bench.do(seat, f"throw {name} {rest}", carry(*reversed([(k, h) for (k, _), h in zip(chain, homes, strict=True)])))
    assert bench.astray() == []


@pytest.mark.parametrize(("seat", "points"), [("st1", "2"), ("st2", "10")])
def test_the_triangle_key_comes_out_only_in_reverse_and_holds_the_points_there(seat, points):
    bench = Bench()
    assert "must be reverse" in bench.refused(seat, f"take {points}r")
    bench.do(seat, carry(*CHAINS[f"points:{points}"][1]), f"throw {points} reverse; take {points}r")
    assert f"key {points}r" in bench.refused(seat, f"throw {points} normal")


@pytest.mark.parametrize(
    ("seat", "signal", "keys"),
    [
        ("st1", "ML", ["Vk1/1t/1", "2t/2", "block-ML", "lever-SM"]),
        ("st1", "SM", ["Vk1/1t/1", "2t/2", "block-SM", "lever-ML"]),
        ("st2", "S", ["5/7", "8", "9r", "10t/10", "K2", "lever-L1-3"]),
        ("st2", "L1-3", ["5/7", "8", "9r", "10t/10", "K2", "lever-S"]),
    ],
)
def test_a_central_lock_needs_each_key_for_a_lever_and_then_traps_them_all(seat, signal, keys):
    bench, central = Bench(), f"central-{seat[-1]}"
    bench.reach(Is(f"key:lever-{signal}", f"with:{seat}"))
    for key in keys:
        assert f"lever-{signal}" in bench.refused(seat, f"take {key}")
    bench.do(seat, f"insert lever-{signal} {central}")
    for key in keys[:-1]:
        bench.do(seat, f"take {key}")
        assert f"key {key} " in bench.refused(seat, f"take lever-{signal}")
        bench.do(seat, f"insert {key} {central}")


def test_the_one_ring_keeps_two_arrivals_from_being_signalled_together():
    bench = Bench()
    assert "ring" in bench.refused("dispatcher", "release S")
    bench.do("dispatcher", "insert ring plug-S; release S")
    assert "block S must be red" in bench.refused("dispatcher", "take ring")
    assert "plug-S" in bench.refused("dispatcher", "release ML")


def test_the_ring_goes_in_only_with_both_keys_and_they_stay_on_while_it_is_in():
    bench = Bench()
    bench.do("dispatcher", "take Vk2/6t/6")
    assert "Vk2/6t/6" in bench.refused("dispatcher", "insert ring plug-ML")
    bench.do("dispatcher", "insert Vk2/6t/6 ring; insert ring plug-ML")
    assert "plug-ML" in bench.refused("dispatcher", "take 4/3t/3")


def test_a_departure_does_not_need_the_ring():
    bench = Bench()
    bench.do("dispatcher", "give ring shunter; release SM; release L1-3")
    assert (bench.states["block:SM"], bench.states["block:L1-3"]) == ("white", "white")


def test_only_one_block_at_an_end_is_white_at_a_time():
    bench = Bench()
    bench.do("dispatcher", "release SM; insert ring plug-ML")
    assert "block SM must be red" in bench.refused("dispatcher", "release ML")


def test_the_road_stays_shut_while_k2_is_out_of_its_lock():
    bench = Bench()
    assert "must be down" in bench.refused("st2", "take K1")
    assert "K1" in bench.refused("st2", "take K2")
    bench.do("st2", SHUT_THE_ROAD)
    assert "K2" in bench.refused("st2", "take K1")
    assert "K1" in bench.refused("st2", "raise 59.506")
    bench.do("st2", OPEN_THE_ROAD)
    assert bench.astray() == []


@pytest.mark.parametrize("track", ["1", "3"])
@pytest.mark.parametrize(
    ("seat", "signal", "distant"), [("st1", "ML", "PrML"), ("st1", "SM", ""), ("st2", "S", "PrS"), ("st2", "L1-3", "")]
)
def test_each_signal_can_be_cleared_for_each_track_and_everything_put_back(seat, signal, distant, track):
    bench, central, p, lever = Bench(), f"central-{seat[-1]}", {"st1": "2", "st2": "10"}[seat], f"lever-{signal}"
    if track == "3":
        bench.do(seat, carry(*CHAINS[f"points:{p}"][1]), f"throw {p} reverse", carry((f"{p}r", central)))
    if distant:
        bench.do("dispatcher", f"insert ring plug-{signal}")
    bench.do("dispatcher", f"release {signal}")
    assert lever in bench.refused(seat, f"pull {signal}")
    bench.do(seat, carry((f"block-{signal}", central)) if seat == "st1" else SHUT_THE_ROAD, carry((lever, lever)))
    if distant:
        assert f"lever {signal} must be pulled" in bench.refused(seat, f"pull {distant}")
    bench.do(seat, f"pull {signal}")
    assert bench.states[f"signal:{signal}"] == "clear"
    assert SITE.routes["arrival" if distant else "departure", SITE.signals[signal].line, track].lie.holds(bench.states)
    assert f"lever {signal} must be normal" in bench.refused(seat, f"return {signal}")
    assert "must be normal" in bench.refused(seat, f"take {lever}")
    if distant:
        bench.do(seat, f"pull {distant}")
        assert distant in bench.refused(seat, f"replace {signal}")
        bench.do(seat, f"replace {distant}")
    bench.do(seat, f"replace {signal}", carry((lever, central)))
    bench.do(seat, carry((f"block-{signal}", f"block-{signal}")) if seat == "st1" else OPEN_THE_ROAD)
    bench.do(seat, f"return {signal}")
    if distant:
        bench.do("dispatcher", "take ring")
    if track == "3":
        bench.do(seat, carry((f"{p}r", f"{p}r")), f"throw {p} normal", carry((p, f"{p}t"), (f"{p}t/{p}", central)))
    assert bench.astray() == []


def test_a_lever_with_its_key_in_still_needs_a_white_block():
    bench = Bench()
    bench.do("st2", SHUT_THE_ROAD, carry(("lever-S", "lever-S")))
    assert "block S must be white" in bench.refused("st2", "pull S")


@pytest.mark.parametrize(
    ("seat", "words", "reason"),
    [
        ("st1", "release SM", "it falls to: Dispatcher"),
        ("st1", "lower 59.506", "it falls to: St 2"),
        ("st1", "raise 60.668", "already up"),
        ("st1", "withdraw 1", "It falls to: Dispatcher"),
        ("dispatcher", "object 1", "It falls to: St 1, St 2"),
        ("st1", "take 8", "out of your reach: it is in the central lock (central-2)"),
        ("st1", "insert 2 10", "It fits: 2, 2t"),
        ("st1", "give ring st2", "it is with Dispatcher"),
        ("dispatcher", "take ring", "You already have"),
        ("st1", "bell st2 1", "No bell"),
        ("st1", "tail", "No tail signal"),
        ("st1", "offer 1 Milín 6:05", "It falls to: Dispatcher"),
        ("dispatcher", "dispatch 1", "no train 1"),
    ],
)
def test_a_refusal_says_why(seat, words, reason):
    assert reason in Bench().refused(seat, words)


def test_an_action_takes_time_and_keeps_only_its_own_seat_busy():
    bench = Bench()
    assert bench.begin("st1: lower 60.668").until_ms - bench.railway.now_ms == 20_000
    bench.wait(19)
    assert bench.states["barrier:60.668"] == "lowering"
    assert "busy until 06:00:20" in bench.refused("st1", "look")
    bench.begin("st2: look")
    bench.wait(1)
    assert bench.states["barrier:60.668"] == "down"


def test_a_lock_out_on_the_track_costs_the_walk_there():
    bench = Bench()
    bench.do("dispatcher", "take 4/3t/3")
    assert bench.begin("dispatcher: insert 4/3t/3 4").until_ms - bench.railway.now_ms == (110 + 3) * 1000


def test_of_two_people_who_reach_for_one_key_only_the_first_gets_it():
    bench = Bench()
    bench.do("st2", carry(("8", "8")))
    bench.begin("shunter: take 8")
    bench.begin("st2: take 8")
    bench.wait(600)
    assert bench.states["key:8"] == "with:st2"
    assert [event.action.seat for event in bench.seen(Abandoned)] == ["shunter"]


@pytest.mark.parametrize("seed", range(4))
def test_random_work_never_loses_a_key_or_clears_a_signal_over_unlocked_points(seed):
    bench, chance, apparatus = Bench(), random.Random(seed), SITE.apparatus
    bench.signal(*chance.choice(list(SITE.routes)))
    worked = [move for move in apparatus.moves if move.seat]
    own = [move for move in worked if move.verb != "give"]
    for _ in range(600):
        possible = [move for move in own if move.needs.holds(bench.states)]
        bench.railway.perform(Action(*chance.choice(possible if chance.random() < 0.7 else worked)[:4]))
        bench.wait(chance.choice([0, 3, 60]))
        for name, key in apparatus.keys.items():
            how, _, where = bench.states[f"key:{name}"].partition(":")
            assert where in (key.fits if how == "in" else SITE.seats)
        for name, lock in apparatus.locks.items():
            out = [key for key in lock.frees or lock.keys if bench.states[f"key:{key}"] != f"in:{name}"]
            if lock.kind != "ring":
                assert len(out) == (bench.states[f"lock:{name}"] not in ("open", "closed"))
        for signal, points in (("ML", "2"), ("SM", "2"), ("S", "10"), ("L1-3", "10")):
            if bench.states[f"signal:{signal}"] == "clear":
                assert not apparatus.unlocked(f"points:{points}").holds(bench.states)
    assert len(bench.seen(Done)) > 100


def test_a_board_raises_for_a_trigger_that_the_table_lacks_and_asks_the_guard_for_one_that_it_has():
    changes = []
    board = Board(lambda *change: changes.append(change))
    board.add("lamps:st1", FITTING, "off")
    with pytest.raises(MachineError):
        board.fire("lamps:st1", "take_off")
    with pytest.raises(KeyError):
        board.fire_if_able("lamps:st1", "juggle")
    assert not board.fire_if_able("lamps:st1", "take_off")
    assert not board.fire("lamps:st1", "put_on", Is("lamps:st1", "on"))
    assert board.fire("lamps:st1", "put_on", Is("lamps:st1", "off"), "st1")
    assert (changes, board.states) == ([("lamps:st1", "on", "st1")], {"lamps:st1": "on"})

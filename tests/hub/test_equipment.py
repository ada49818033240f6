import pytest

from fsm.events import Changed
from tests.hub.bench import PANEL, Bench

TO_PREDMERICE = "to: Předměřice, depart: 06:00, track: 2"


def test_coupled_points_run_together_and_take_time():
    bench = Bench()
    bench.do("st1", "throw 1 reverse")
    assert (bench.states["points:1"], bench.states["points:5b"]) == ("going_reverse", "going_reverse")
    bench.wait(4)
    assert (bench.states["points:1"], bench.states["points:5b"]) == ("reverse", "reverse")


def test_a_derailer_moves_with_its_points_or_by_its_own_lever():
    bench = Bench()
    bench.do("st1", "throw 18 reverse; throw VkVP1 reverse")
    bench.wait(4)
    assert (bench.states["derailer:Vk2"], bench.states["derailer:VkVP1"]) == ("reverse", "reverse")


def test_a_box_can_lock_only_the_route_that_is_commanded_and_released():
    bench = Bench()
    bench.do("st1", "throw 4a reverse")
    bench.wait(4)
    assert "command OL must be Op-2" in bench.refused("st1", "pull Op-2")
    bench.do(PANEL, "command Op-2")
    assert "block OL must be white" in bench.refused("st1", "pull Op-2")
    bench.do(PANEL, "release OL")
    assert "one of its routes" in bench.refused("st1", "pull OL")
    bench.do("st1", "pull Op-2")
    assert "route block OL must be green" in bench.refused("st1", "pull OL")


@pytest.mark.parametrize("points", ["31", "4a", "9"], ids=["on it", "flank", "coupled"])
def test_a_locked_route_holds_its_points(points):
    bench = Bench()
    bench.lock("Op-2")
    other = "normal" if bench.states[f"points:{points}"] == "reverse" else "reverse"
    assert "Op-2" in bench.refused("st1", f"throw {points} {other}")


def test_a_signal_waits_for_its_crossings_warning_time():
    bench = Bench()
    bench.lock("Op-2")
    bench.do("st1", "pull OL")
    assert (bench.states["crossing:21.620"], bench.states["signal:OL"]) == ("warning", "stop")
    bench.wait(20)
    assert (bench.states["signal:OL"], bench.states["signal:PrOL"]) == ("clear", "clear")


def test_a_northern_home_signal_needs_both_parts_of_its_route():
    bench = Bench()
    bench.lock("Pn-2b")
    bench.do("st2", "pull PS")
    bench.wait(30)
    assert bench.states["signal:PS"] == "stop"
    bench.do(PANEL, "set-route Se11-S6")
    bench.until("signal:PS", "clear")
    assert (bench.states["points:54"], bench.states["points:55"]) == ("reverse", "reverse")
    assert "signal PS clear" in bench.refused(PANEL, "cancel-route Se11-S6")


def test_two_trains_cannot_be_signalled_onto_one_track_from_its_two_ends():
    bench = Bench()
    bench.lock("Op-2")
    assert "Op-2" in bench.refused(PANEL, "set-route Se11-S2")


def test_a_panel_route_is_released_section_by_section_behind_the_train():
    bench = Bench(TO_PREDMERICE)
    bench.wait(1)
    bench.do(PANEL, "set-route Lc2-L2; dispatch 1")
    bench.until("route:Lc2-L2", "on_2")
    bench.do(PANEL, "throw 53 reverse")
    assert bench.railway.refusal(bench.parser.action(PANEL, "throw 59XA reverse"))
    bench.until("route:Lc2-L2", "free")
    assert bench.states["signal:Lc2"] == "stop"


def test_a_used_route_is_released_only_by_the_confirmed_command():
    bench = Bench(TO_PREDMERICE)
    bench.wait(1)
    bench.do(PANEL, "set-route Lc2-L2; dispatch 1")
    bench.until("route:Lc2-L2", "on_1")
    assert "under a train" in bench.refused(PANEL, "cancel-route Lc2-L2")
    bench.do(PANEL, "force-release Lc2-L2 asdf")
    assert bench.states["route:Lc2-L2"] == "free"


def test_the_semi_automatic_block_bars_a_second_clearing():
    bench = Bench()
    bench.lock("15-Vs")
    bench.do("st2", "pull L15")
    assert (bench.states["signal:L15"], bench.states["line-clear:Všestary"]) == ("clear", "barred")
    bench.do("st2", "replace L15; pull L15")
    assert bench.states["signal:L15"] == "stop"


def test_a_starter_needs_the_direction_and_the_direction_cannot_leave_a_locked_route():
    bench = Bench()
    bench.do("Opatovice", "press ask-Op")
    bench.lock("2-Op")
    assert "2-Op" in bench.refused(PANEL, "press grant-Op")
    other = Bench()
    other.do("Opatovice", "press ask-Op")
    other.do(PANEL, "press grant-Op")
    other.lock("2-Op")
    other.do("st1", "pull S2")
    other.wait(60)
    assert other.states["signal:S2"] == "stop"


def test_a_home_signal_stays_clear_while_its_train_passes_the_crossings_outside_it():
    bench = Bench("from: Slezské Předměstí, arrive: 06:08, track: 15")
    bench.lock("Sp-15")
    bench.do("st2", "pull HS")
    bench.send("1")
    bench.until("crossing:29.340", "cancelling")
    assert bench.states["signal:HS"] == "clear"


def test_a_fresh_route_starts_a_crossing_that_was_still_cancelling():
    bench = Bench("from: Opatovice, arrive: 06:08, track: 2", "from: Opatovice, arrive: 06:10, track: 1")
    bench.do("st1", "close 21.620; call-on OL")
    bench.send("1")
    bench.until("train:1", "stabled")
    bench.send("2")
    bench.until("train:2", "waiting")
    bench.do("st1", "reopen 21.620")
    assert bench.states["crossing:21.620"] == "cancelling"
    bench.lock("Op-1")
    bench.do("st1", "pull OL")
    bench.until("signal:OL", "clear")


def test_cranks_pins_and_portable_locks():
    bench = Bench()
    assert "must be issued" in bench.refused("st1", "crank 31 reverse")
    bench.do("st1", "pin 10; clamp 31")
    assert "the pin on points 10" in bench.refused("st1", "throw 10 reverse")
    bench.do(PANEL, "issue-cranks st1")
    assert "the portable lock on points 31" in bench.refused("st1", "crank 31 reverse")
    bench.do("st1", "unclamp 31; crank 31 reverse")
    bench.until("points:31", "reverse")
    assert "Station dispatcher" in bench.refused("st1", "throw 47 reverse")


def test_a_crossing_is_open_only_while_its_sealed_button_is_held():
    bench = Bench("from: Opatovice, arrive: 06:08, track: 2")
    bench.send("1")
    bench.until("train:1", "waiting")
    since = len(bench.events)
    bench.do("st1", "hold-open 21.620")
    shown = [e.state for e in bench.events[since:] if isinstance(e, Changed) and e.device == "crossing:21.620"]
    assert shown == ["open", "warning"]


def test_a_shunting_move_passes_no_signal_that_does_not_allow_it():
    bench = Bench("to: Opatovice, depart: 06:30, track: 10a, engine: yes")
    bench.wait(1)
    assert "Signal S10a does not allow shunting" in bench.refused("st1", "move-onto 1 10c")
    bench.do("st1", "set-shunt S10a-10c; move-onto 1 10c")
    bench.until("train:1", "shunting")

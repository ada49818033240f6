"""What a frame, a panel and a line block refuse at a small station, alone and beside other equipment."""

from tests.mixtures.places import Bench, template

INTO_2 = (
    "dispatcher: command We-2",
    "dispatcher: release L",
    "west: throw 1 reverse",
    "west: pull We-2",
    "west: lock L",
)


def test_a_frames_signal_clears_only_after_the_whole_sequence():
    bench = Bench(template("lever-frame"))
    for line in INTO_2:
        assert bench.refusal("west: pull L")
        bench.do(line)
    bench.do("west: pull L")
    assert (bench.states["signal:L"], bench.states["signal:PrL"], bench.states["consent:L"]) == (
        "clear",
        "clear",
        "released",
    )
    assert bench.refusal("west: throw 1 normal")
    assert bench.refusal("dispatcher: unlock L")


def test_two_frames_cannot_both_lock_a_route_into_one_track():
    bench = Bench(template("lever-frame"))
    bench.do(*INTO_2, "dispatcher: command Ea-2", "dispatcher: release S", "east: throw 2 reverse")
    assert bench.refusal("east: pull Ea-2")


def test_a_starter_needs_the_direction_of_its_line_block():
    bench = Bench(template("lever-frame"))
    out = ("dispatcher: command 1-Ea", "dispatcher: release S", "east: pull 1-Ea", "east: lock S")
    bench.do("dispatcher: press consent-Ea", *out)
    assert bench.refusal("east: pull L1")


def test_a_panel_route_throws_its_points_and_holds_them_until_it_is_cancelled():
    bench = Bench(template("panel"))
    bench.do("dispatcher: set-route We-2")
    assert (bench.states["points:1"], bench.states["signal:L"]) == ("reverse", "clear")
    assert bench.refusal("dispatcher: throw 1 normal")
    assert bench.refusal("dispatcher: set-route Ea-2")
    assert not bench.refusal("dispatcher: set-route 2-Ea")
    bench.do("dispatcher: cancel-route We-2", "dispatcher: throw 1 normal")
    assert (bench.states["signal:L"], bench.states["consent:L"]) == ("stop", "held")


def test_a_dispatcher_who_works_a_frame_in_person_has_no_block_windows():
    edits = [(f"seats: [{box}]", "seats: [dispatcher]") for box in ("west", "east")]
    bench = Bench(template("lever-frame", *edits, ("box: west, ", ""), ("box: east, ", "")))
    assert bench.railway.site.apparatus.ids_of("block", "command") == []
    bench.do("dispatcher: pull We-1", "dispatcher: pull L")
    assert bench.states["signal:L"] == "clear"
    assert bench.refusal("dispatcher: replace We-1")


def test_barriers_that_a_signal_depends_on_stay_down_while_it_is_clear():
    bench = Bench(template("block-post"))
    assert bench.refusal("keeper: pull Lo")
    bench.do("keeper: lower 10.020", "keeper: pull Lo")
    assert bench.refusal("keeper: raise 10.020")
    assert bench.refusal("keeper: pull So")


def test_a_signal_lever_is_refused_for_the_one_route_that_is_set():
    bench = Bench(template("lever-frame"))
    assert bench.refusal("west: pull L") == "Lever L will not move until the lever of one of its routes is pulled."
    bench.do(*INTO_2[:-1])
    assert "route block" in bench.refusal("west: pull L")
    assert "We-1" not in bench.refusal("west: pull L")


def test_a_post_with_no_calling_codes_has_nobody_to_ring():
    assert "no calling codes" in Bench(template("block-post")).refusal("keeper: ring 3")

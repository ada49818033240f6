from fsm.actions import Action
from scenarios.journal.store import JournalStore
from tests.runs import scenario_of
from tests.screens.player import box, play
from tui.play_session import PlaySession

TRAIN = "number: 7904, from: Milín, to: Březnice, arrive: 06:12, depart: 06:14, track: 3"
KEPT = scenario_of(TRAIN, "books: true")


def cells(screen, train):
    """One row of the open book, by column number."""
    row = next(line for line in screen.splitlines() if "│" in line and line.split("│")[0].strip() == train)
    return {number: text for number, cell in enumerate(row.split("│"), 1) if (text := cell.strip())[:1].isdecimal()}


def at(seat, step, keys, **settings):
    async def moves(player):
        await player.follow_hints(step)
        await player.press(f"h escape n {keys}")  # out of the hint's form, and shut the books

    return play(box(KEPT, seat, "practice"), moves, **settings)


def test_the_register_has_its_seventeen_columns_as_the_station_heads_them():
    screen = play(box(KEPT, "dispatcher"), "n")
    assert [cell.strip() for cell in screen.splitlines()[2].split("│")] == [str(n) for n in range(1, 18)]
    assert "10 St 1  11 St 2  12 box told" in screen
    assert "17 train complete" in screen
    assert "17 vlak celý" in play(box(KEPT, "dispatcher", lang="cs"), "n")


def test_an_entry_takes_three_keys_and_lands_in_its_row_and_column():
    screen = at("dispatcher", "Write down: Arrival", "n 3 enter")
    assert cells(screen, "→7904").items() >= {7: "3", 13: "06:11"}.items(), screen
    assert 13 not in cells(screen, "7904→")
    assert "✗" not in screen


def test_a_wrong_time_can_be_written_and_is_found_out():
    screen = at("dispatcher", "Write down: Arrival", "n 3 0 6 0 1 enter")
    assert cells(screen, "→7904")[13] == "06:01"
    assert "should have read 06:1" in screen


def test_the_route_book_holds_only_this_boxs_entries():
    screen = at("st1", "Write down: Reported set", "n 2 enter")
    assert "4 train complete" in screen
    assert cells(screen, "→7904").keys() == {2, 3, 5}


def test_the_telephone_book_takes_a_fault():
    scenario = scenario_of(TRAIN, "books: true", "faults: [{kind: power, at: 06:01}]")
    screen = play(box(scenario, "dispatcher"), "w f 2 enter n tab 1 enter")
    assert "06:01 │ Novák │ Fault announced: power supply" in " ".join(screen.split())


def test_the_books_open_where_no_entries_are_asked_for_and_shut_on_the_same_key():
    assert "No entries are asked for" in play(box(scenario_of(TRAIN), "dispatcher"), "n")
    assert play(box(scenario_of(TRAIN), "dispatcher"), "n n") == play(box(scenario_of(TRAIN), "dispatcher"), "")


def test_a_long_register_turns_to_the_chosen_train():
    trains = [f"number: {100 + n}, from: Milín, to: Březnice, pass: {7 + n:02}:00" for n in range(12)]
    screen = play(box(scenario_of(*trains), "dispatcher"), "n up")
    assert "→111" in screen
    assert "→100" not in screen


def test_a_resumed_run_still_has_its_entries_and_its_faults(tmp_path):
    scenario, shelf = scenario_of(TRAIN, "faults: [{kind: power}]"), JournalStore(tmp_path)
    sitting = PlaySession.begin(scenario, "dispatcher", "practice", shelf=shelf)
    sitting.act(Action("dispatcher", "announce", "power"))
    sitting.act(Action("dispatcher", "log", "power", remark="fault"))
    sitting.leave()
    resumed = PlaySession.resume(next(tmp_path.rglob("*.jsonl")), shelf)
    resumed.leave()
    assert resumed.knowledge.faults["st1"] == {"power": "announced"}
    assert [entry.action.thing for entry in resumed.knowledge.written["dispatcher"]] == ["power"]

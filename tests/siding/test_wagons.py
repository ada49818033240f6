from itertools import product

import pytest

from scenarios import Run
from scenarios.colleagues.planning.sorting import Sorting
from tests.siding.bench import OPEN_1, Bench, goods, scenario_of

PLACES = ("ACHP", "3", "train")


def test_wagons_are_left_in_order_and_coupled_together():
    bench = Bench(goods("return", "{name: A, to: 3}, {name: B, to: 3}, {name: C, from: 3}"))
    yard = bench.run.railway.yard
    bench.send("token")
    assert bench.why_not("guard", "couple 1") == "The train's tail is not up against the wagons."
    bench.do("guard", "insert token central", "move-past 1 1")
    assert "No wagon may be left here" in bench.why_not("guard", "detach 1 B")
    assert "No move leads there" in bench.why_not("guard", "move-onto 1 3")
    bench.do("guard", *OPEN_1, "throw 1 reverse", "move-onto 1 3", "detach 1 B")
    assert (yard.standing["3"], yard.consists["1"]) == (["C", "B"], ["A"])
    assert bench.why_not("guard", "detach 1 C") == "Wagon C is not in train 1."
    bench.do("guard", "couple 1")
    assert (yard.standing["3"], yard.consists["1"]) == ([], ["C", "B", "A"])
    assert yard.trains["1"].service.length_m == 45 + 3 * 14
    bench.do("guard", "uncouple 1")
    assert [bench.states[f"wagon:{name}"] for name in "ABC"] == ["on:3"] * 3
    assert "The train must stand on the line" in bench.why_not("guard", "dispatch 1")


def test_a_move_over_a_derailer_that_is_on_the_rail_derails():
    bench = Bench(goods("return"))
    bench.send("token")
    bench.do("guard", "insert token central", "move-past 1 1", *OPEN_1, "throw 1 reverse", "move-onto 1 3")
    with pytest.raises(AssertionError, match="wrecked"):
        bench.do("guard", "move-onto 1 ACHP")
    assert str(bench.run.result().accidents[0].message) == "Train 1 derailed: it ran onto derailer AVk1."


def test_every_job_of_four_wagons_is_sorted():
    for origins, ends in product(product(PLACES, repeat=4), repeat=2):
        places = {
            place: [n for n, at in zip("abcd", origins, strict=True) if at == place] for place in ("1", *PLACES[::-1])
        }
        consist, wanted = places.pop("train"), dict(zip("abcd", ends, strict=True))
        for _ in range(20):
            if (task := Sorting(places, consist, wanted).next_task) is None:
                break
            assert task.track != "ACHP" or not places["3"], "the way there is blocked"
            if task.wagon:
                cut = consist.index(task.wagon) + 1
                places[task.track], consist = places[task.track] + consist[:cut], consist[cut:]
            else:
                places[task.track], consist = [], places[task.track] + consist
        assert {name: place for place, names in {**places, "train": consist}.items() for name in names} == wanted


@pytest.mark.parametrize("service", ["lock-in", "return"])
def test_colleagues_leave_each_wagon_where_the_job_sheet_wants_it(service):
    job = "{name: A, to: ACHP}, {name: B, from: 3}, {name: C, from: ACHP, to: train}, {name: D, from: ACHP, to: 3}"
    run = Run(scenario_of(goods(service, job), "vehicles: [{track: ACHP, length: 20}]"))
    assert run.finish().score == 100
    places = {name: run.railway.states[f"wagon:{name}"] for name in ("A", "B", "C", "D", "WACHP")}
    assert places == {"A": "on:ACHP", "B": "on:3", "C": "coupled", "D": "on:3", "WACHP": "on:ACHP"}


@pytest.mark.parametrize(("service", "step"), [("lock-in", "insert master EMZ3"), ("return", "insert token central")])
def test_a_goods_train_with_no_job_sheet_goes_in_and_out(service, step):
    run = Run(scenario_of(f"number: 88551, from: Klatovy, to: Točník, arrive: 9:20, depart: 10:30, service: {service}"))
    assert run.finish().score == 100
    assert step in run.script()
    assert "move-onto 88551 3" in run.script()

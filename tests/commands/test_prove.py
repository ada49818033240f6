import re

import pytest

from stations import load_station
from tools.manual import DOCS

PLACES = DOCS.parent / "stations" / "places"
GAPS = {
    "tochovice": {
        *(("crossing", km, ()) for km in ("61.073", "60.668", "58.930")),
        ("points", "3", ("SM",)),
        ("points", "6", ("L1-3",)),
    },
    "predni-porici": {("conflict", "", ("TL", "S"))},
    "tocnik": {("conflict", "", ("Lk", "Klatovy"))},
    "hradec-kralove": {
        *(("points", name, ("S19-31",)) for name in ("33", "35", "39", "41", "42", "45")),
        *(("points", name, ("L51-59",)) for name in ("63XA", "65", "67", "69a", "69b")),
    },
}


def altered(tmp_path, old, new, station="tochovice"):
    text = (PLACES / f"{station}.yaml").read_text("utf-8")
    assert text.count(old) == 1
    (path := tmp_path / "altered.yaml").write_text(text.replace(old, new), encoding="utf-8")
    return path


@pytest.mark.parametrize("station", GAPS)
@pytest.mark.slow
def test_each_station_is_proved_with_just_its_declared_gaps(stavedlo, station):
    ended = stavedlo("prove", station, "--json")
    [proof] = ended.objects
    assert (ended.status, proof["proved"], proof["counterexample"]) == (0, True, None)
    assert {(gap["kind"], gap["thing"], tuple(gap["signals"])) for gap in proof["gaps"]} == GAPS[station]
    assert all(gap["confirmed"] and gap["article"] for gap in proof["gaps"])
    assert {"points", "conflict", "workable"} <= {each["kind"] for each in proof["properties"]}
    script = next(each["script"] for each in proof["properties"] if each["status"] == "gap")
    answers = stavedlo("console", station, "--json", given="\n".join(script)).objects
    assert [answer["ok"] for answer in answers] == [True] * len(script)


def test_an_undeclared_gap_fails_and_all_that_is_printed_plays(stavedlo, tmp_path):
    path = altered(tmp_path, "  - {points: 6, signals: L1-3, article: 26, why: *keyed}\n", "")
    ended = stavedlo("prove", path)
    assert ended.status == 1
    assert "# Does not hold: While L1-3 is clear, points 6 lie right and are held." in ended.out
    *answers, st2 = stavedlo("console", path, "--json", given=ended.out + "st2: status\n").objects
    assert answers and all(answer["ok"] for answer in answers)
    assert re.search(r"lever L1-3 pulled", st2["says"], re.IGNORECASE)
    assert re.search(r": throw (6|Vk2) reverse\n", ended.out)


def test_a_gap_that_is_not_real_fails(stavedlo, tmp_path):
    path = altered(tmp_path, "\ngaps:\n", "\ngaps:\n  - {crossing: 59.506, article: 87}\n")
    ended = stavedlo("prove", path)
    assert ended.status == 1
    assert "the locking has none there. Remove it: crossing 59.506" in ended.out


def test_a_gap_excuses_only_the_signals_and_the_times_that_it_names(stavedlo, tmp_path):
    narrowed = altered(tmp_path, "{crossing: 58.930, article", "{crossing: 58.930, signals: S, article")
    assert "While L1-3 is clear, crossing 58.930" in stavedlo("prove", narrowed).out
    seldom = altered(tmp_path, "{points: 6, signals: L1-3,", "{points: 6, signals: L1-3, while: [points 2 reverse],")
    assert "Does not hold: While L1-3 is clear, points 6" in stavedlo("prove", seldom).out


@pytest.mark.parametrize(
    ("gap", "cause"),
    [
        ("{points: 33, article: 1}", "Unknown points “33”"),
        ("{points: 3}", "“article” is missing"),
        ("{points: 3, crossing: 58.930, article: 1}", "A gap names"),
        ("{conflict: [ML], article: 1}", "A gap names"),
        ("{points: 3, signals: SN, article: 1}", "Unknown signal “SN”"),
        ("{points: 3, article: 1, while: [points 2 sideways]}", "Unknown state “sideways”"),
    ],
)
def test_a_wrong_gap_is_refused_with_its_line(stavedlo, tmp_path, gap, cause):
    ended = stavedlo("prove", altered(tmp_path, "\ngaps:\n", f"\ngaps:\n  - {gap}\n"))
    assert ended.status == 2
    assert re.search(rf"altered.yaml, line \d+: {cause}", ended.err)


@pytest.mark.parametrize(
    ("station", "lines", "done"),
    [
        ("tocnik", "suppose health 52.373 failed\nsuppose signal Lk stop\nsuppose nothing", [True, False, False]),
        ("tochovice", "suppose points 2 going_reverse\nsuppose points 2 reverse", [False, False]),
        (
            "tochovice",
            "suppose barrier 59.506 lowering\nst2: take K1\nsuppose barrier 59.506 down",
            [True, False, True],
        ),
        ("first-lesson", "suppose barrier 59.506 lowering", [False]),
    ],
)
def test_nothing_can_be_supposed_that_the_locking_forbids(stavedlo, station, lines, done):
    assert [answer["ok"] for answer in stavedlo("console", station, "--json", given=lines).objects] == done


def test_what_the_solver_cannot_settle_is_not_called_proved(stavedlo, monkeypatch):
    monkeypatch.setattr("fsm.proof.induction._EFFORT", 0)
    monkeypatch.setattr("fsm.proof.prover.lemmas", lambda *_: [])
    ended = stavedlo("prove", "tochovice")
    assert ended.status == 1
    assert "could neither prove nor break: While ML is clear, points 2 lie right" in ended.out
    assert "Does not hold" not in ended.out


@pytest.mark.slow
def test_a_crossing_inside_a_hub_is_on_its_routes_whether_or_not_a_signal_depends_on_it(stavedlo, tmp_path):
    text = load_station("hradec-kralove").text.replace("21.836], tied: [arrival, departure]}", "21.836]}")
    text = text.replace(
        "  crossings:\n",
        "  crossings:\n    23.300: {line: Předměřice, type: PZM 1}\n    0.900: {line: Všestary, type: k}\n",
    )
    (tmp_path / "a.yaml").write_text(text.replace("gaps:\n", "gaps:\n  - {crossing: 0.900, article: 1}\n"), "utf-8")
    ended = stavedlo("prove", tmp_path / "a.yaml")
    assert ended.status == 1
    assert set(re.findall(r"Does not hold: .* crossing (\S+)", ended.out)) == {"21.620", "23.300"}

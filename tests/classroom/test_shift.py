"""A shared run without screens, in which people come, go and act at random, and the server keeps dying."""

from contextlib import closing, suppress
from random import Random

import pytest

from fsm.core.clock import MINUTE, hhmm
from fsm.core.phrase import InputError
from scenarios import load_journal, load_scenario
from scenarios.classroom.store import Store
from scenarios.interventions import extra_train, repairs, sudden_fault
from tui.classroom.shift import Shift
from tui.replay import Replay


def meddle(run, chance):
    ends, time = run.scenario.ends, hhmm(run.now_ms + 20 * MINUTE)
    train = {"number": "8001", "from": ends[0], "to": ends[-1], "pass": time}
    with suppress(InputError):
        ways = [lambda: extra_train(run, train), lambda: sudden_fault(run, "line-phone", ends[0], "5")]
        run.intervene(chance.choice([*ways, *(lambda repair=repair: repair for repair in repairs(run))])())


def killed_and_resumed(shift, store, chance):
    """The last line may be torn, or may never have been written."""
    shift.file.close()
    stored = shift.file.path.read_bytes()
    shift.file.path.write_bytes(stored[: len(stored) - chance.choice((0, 10)) * (stored.count(b"\n") > 20)])
    return Shift.resume(shift.file.path, store)


def work_at_random(scenario, store, chance):
    shift, kills = Shift.begin(scenario, store), 0
    for turn in range(5000):
        seat, luck = chance.choice(scenario.seats), chance.random()
        sitting, shift.pace.paused = shift.sittings[seat], False
        if seat not in shift.run.held:
            shift.sit(f"at-{seat}", seat)
        elif turn > 30 * (kills + 1):
            shift, kills = killed_and_resumed(shift, store, chance), kills + 1
        elif luck < 0.02:
            meddle(shift.run, chance)
        elif luck < 0.15:
            sitting.leave()
        elif advice := sitting.advice():
            sitting.act(advice.action)
        else:
            sitting.begin_wait()
        shift.tick(chance.choice((0, 0, 1, 4)))
        if shift.shares:
            return shift.shares, kills
    raise AssertionError("The run never ended.")


@pytest.mark.parametrize("exercise", ["two-offers", "junction-lesson"])
def test_a_shared_run_resumes_from_any_moment_and_each_share_replays(tmp_path, monkeypatch, exercise):
    monkeypatch.setattr("tui.classroom.shift.fresh_seed", lambda: 1)
    scenario = load_scenario(exercise)
    with closing(Store(tmp_path, create=True)) as store:
        shares, kills = work_at_random(scenario, store, Random(1))
    assert kills
    assert sorted(share.header.seats for share in shares.values()) == sorted((seat,) for seat in scenario.seats)
    for share in shares.values():
        journal = load_journal(share.file)
        result = journal.grade()
        assert all(train.finished for train in result.trains)
        assert (result.score, Replay(journal, result).warnings) == (journal.ended.score, [])

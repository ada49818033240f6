import pytest

from tests.colleagues.trainee import MISTAKES, SEATINGS, trainee_for


def assert_ends_well(trainee):
    result = trainee.play()
    assert (result.accidents, trainee.refused_hints) == ((), [])
    assert [train.number for train in result.trains if not train.finished] == []
    return result


@pytest.mark.parametrize("pace_s", [(0, 10), (10, 10)])
@pytest.mark.parametrize("seats", SEATINGS)
def test_a_trainee_who_follows_the_hints_within_ten_seconds_scores_full_marks(seats, pace_s):
    assert assert_ends_well(trainee_for(pace_s[0] + len(seats), seats, pace_s=pace_s)).findings == ()


@pytest.mark.parametrize("seed", [12, 13, 14, 31])
def test_the_hints_bring_a_slow_trainee_to_the_end(seed):
    assert_ends_well(trainee_for(seed, SEATINGS[seed % 4], pace_s=(20, 60)))


@pytest.mark.parametrize("mistake", MISTAKES)
@pytest.mark.slow
def test_the_hints_bring_a_trainee_to_the_end_after_mistakes_of_one_kind(mistake):
    trainee = trainee_for(4, SEATINGS[-1], pace_s=(0, 10), mistakes=[mistake], rate=0.4)
    assert_ends_well(trainee)
    assert trainee.mistakes_made


@pytest.mark.parametrize("seed", range(6))
def test_the_hints_bring_a_trainee_among_colleagues_to_the_end_after_mixed_mistakes(seed):
    assert_ends_well(trainee_for(seed, SEATINGS[seed % 3], pace_s=(0, 30), mistakes=list(MISTAKES)))

import random
from itertools import product

import pytest

from fsm import Action, InputError
from fsm.actions import VERBS
from tests.railway.bench import Bench

PARSER = Bench("number: 7903, from: Březnice, to: Milín, pass: 6:20").parser


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("ST1: TAKE vk1/1T/1", "st1: take Vk1/1t/1"),
        ("St 2:lower 59,506", "st2: lower 59.506"),
        ("st2: lower 58,93", "st2: lower 58.930"),
        ("  st1 :  pull   prml ", "st1: pull PrML"),
        ("dispatcher: offer Os 7903 milin 6.25", "dispatcher: offer 7903 Milín 06:25"),
        ("dispatcher: offer 7903 6,25 pass", "dispatcher: offer 7903 Milín 06:25 pass"),
        ("dispatcher: accept 7903 24:00", "dispatcher: accept 7903 Březnice 00:00"),
        ("dispatcher: clear-back 7903 predni porici", "dispatcher: clear-back 7903 Přední-Poříčí"),
        (
            "dispatcher: order 7903 track 3 TO MILÍN from breznice",
            "dispatcher: order 7903 from Březnice to Milín track 3",
        ),
        ("dispatcher: expect 7903 6:15", "dispatcher: expect 7903 from Březnice 06:15"),
        ("st1: wait", "st1: wait 60"),
    ],
)
def test_case_diacritics_commas_and_spacing_do_not_matter(typed, meant):
    assert str(PARSER.line(typed)) == meant


@pytest.mark.parametrize(
    ("typed", "mend"),
    [
        ("pull ML", "Begin with the seat"),
        ("offer 7903 6:20", "Begin with the seat"),
        ("dispacher: look", "Did you mean dispatcher?"),
        ("st1: pul ML", "Did you mean pull?"),
        ("st1: take lever-LM", "Did you mean lever-"),
        ("st1: throw 2 revers", "Did you mean reverse?"),
        ("st1: throw 2", "Write: throw POINTS POSITION"),
        ("st1: pull ML now", "“now” is one word too many"),
        ("st1: pull X", "Choose from: PrML, ML"),
        ("st1: bell dispatcher 0", "from 1 to 9"),
        ("st1: bell dispatcher ²", "from 1 to 9"),
        ("dispatcher: offer 7903 6:75", "no such time"),
        ("dispatcher: offer 7903 Mlín 6:15", "Did you mean Milín?"),
        ("dispatcher: offer 5 6:15", "Name the neighbour"),
        ("dispatcher: offer first 6:15", "not a train number"),
        ("dispatcher: order 7903 Milín track 1", "Say “from” or “to”"),
        ("dispatcher: order 7903 track 1", "Say “from” or “to”"),
        ("dispatcher: order 7903 from", "Something is missing"),
    ],
)
def test_a_bad_line_is_answered_with_its_likely_mend(typed, mend):
    with pytest.raises(InputError) as error:
        PARSER.line(typed)
    assert mend in str(error.value)


@pytest.mark.parametrize("verb", VERBS)
def test_every_action_parses_back_from_its_own_words(verb):
    values = {
        **PARSER.names,
        "time": [0, 22_500_000, 86_399_000],
        "rings": [1, 9],
        "km/h": [5, 40],
        "count": [1, 9],
        "seconds": [1, 600],
    }
    slots = VERBS[verb].slots
    for choice in product(*(values[slot.kind] for slot in slots)):
        action = Action("st1", verb, **{slot.field: value for slot, value in zip(slots, choice, strict=True)})
        assert PARSER.line(str(action)) == action


@pytest.mark.parametrize(
    ("typed", "options"),
    [
        ("rele", ["release"]),
        ("pull pr", ["PrML", "PrS"]),
        ("insert 2t/2 ", ["2t", "central-1"]),
        ("throw 2 ", ["normal", "reverse"]),
        ("order ", ["7903"]),
        ("order 7903 from Březnice ", ["to", "track"]),
        ("clear-back 7903 pre", ["Přední-Poříčí"]),
        ("nonsense ", []),
    ],
)
def test_completion_offers_the_words_that_can_come_next(typed, options):
    assert PARSER.completions(typed) == options


def test_a_jumble_of_words_is_either_an_action_that_can_be_tried_or_an_input_error():
    chance, railway, understood = random.Random(0), Bench().railway, 0
    words = [name for names in PARSER.names.values() for name in names[:3]]
    words += ["from", "to", "track", "6:15", "24:00", "0", "٣", "9" * 5000, "{x}", ":", "\u0301", "Os"]
    for _ in range(3000):
        text = " ".join([chance.choice(list(VERBS)), *chance.choices(words, k=chance.randint(0, 3))])
        PARSER.completions(text)
        try:
            action = PARSER.action(chance.choice(PARSER.names["seat"]), text)
        except InputError as error:
            assert 0 < len(str(error)) < 400
        else:
            understood += 1
            assert len(str(railway.refusal(action))) < 400
    assert understood > 50

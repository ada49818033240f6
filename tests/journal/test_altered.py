"""A journal that someone has altered is refused or worked with, and never ends in a traceback."""

import json
from random import Random

import pytest

from tests.commands.conftest import stavedlo  # noqa: F401
from tests.files.checking import SAMPLES

COMMANDS = (
    ("grade", "a.jsonl"),
    ("replay", "a.jsonl", "--at", "23:00"),
    ("console", "--resume", "a.jsonl"),
)
QUESTIONS = "\n".join(f"{{seat}}: {question}" for question in ("status", "books", "log", "next"))


def altered(value, chance):
    """The same shape, with one word or number changed."""
    if isinstance(value, list | dict) and value:
        key = chance.choice(list(value) if isinstance(value, dict) else range(len(value)))
        value[key] = altered(value[key], chance)
        return value
    return chance.choice(["", "x", "st1", "1", "train:1"] if isinstance(value, str) else [0, -1, 10**14, True])


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(15))
@pytest.mark.parametrize("sample", ["journal-2-unfinished", "journal-2-siding"])
def test_altered_words_give_a_result_or_a_message(stavedlo, tmp_path, sample, seed):  # noqa: F811
    chance = Random(seed)
    header, *lines = map(json.loads, (SAMPLES / f"{sample}.jsonl").read_bytes().splitlines()[:250])
    for line in chance.sample([line for line in lines if len(line) > 2], 3):
        line[2:] = altered(line[2:], chance)
    (tmp_path / "a.jsonl").write_text("".join(json.dumps(line) + "\n" for line in (header, *lines)), encoding="utf-8")
    for command in COMMANDS:
        ended = stavedlo(*command, given=QUESTIONS.format(seat=header["seats"][0]))
        assert ended.status in (0, 1) or ended.err.startswith("a.jsonl")

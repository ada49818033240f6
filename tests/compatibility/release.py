"""The files that the first release wrote, and what it made of them."""

import json
import shutil

from tests.files.checking import SAMPLES

RELEASE = SAMPLES / "release-1"


def pinned(name):
    return json.loads((RELEASE / f"{name}.json").read_text(encoding="utf-8"))


JOURNALS = pinned("journal-results")
UNFINISHED = [name for name, result in JOURNALS.items() if not result["journal"]["ended"]]


def copy_of(name, folder):
    """A journal that may be written to."""
    return shutil.copyfile(RELEASE / "journals" / f"{name}.jsonl", folder / f"{name}.jsonl")


def as_far_as(new, old):
    """`new` without the keys that `old` lacks, since a later release may add some."""
    if isinstance(old, dict):
        return {key: as_far_as(new[key], value) for key, value in old.items()}
    if isinstance(old, list) and len(old) == len(new):
        return [as_far_as(*pair) for pair in zip(new, old, strict=True)]
    return new

"""A program written against the first release still finds every name that it used."""

import importlib
import inspect

import pytest

from fsm import InputError
from fsm.actions import VERBS
from scenarios import Run, bundled_exercises, load_scenario
from scenarios.grading.rules import RULES
from stations import FileError
from tests.compatibility.release import pinned

NAMES = pinned("python-names")
# Some members are set only on an instance.
EXAMPLES = {
    "Run": lambda: Run(load_scenario("first-lesson")),
    "Railway": lambda: load_scenario("first-lesson").railway(),
    "InputError": lambda: InputError(None),
    "FileError": lambda: FileError("file", []),
}


def check_takes(function, parameters):
    """A parameter is pinned as its name, after `*` if it is keyword-only, and before `=` if it has a default."""
    signature = inspect.signature(function)
    positional = [name.rstrip("=") for name in parameters if not name.startswith("*")]
    assert list(signature.parameters)[: len(positional)] == positional
    signature.bind(**{name.strip("*="): None for name in parameters})
    signature.bind(**{name.strip("*"): None for name in parameters if not name.endswith("=")})


@pytest.mark.parametrize("dotted", NAMES)
def test_a_public_name_keeps_its_members_and_their_parameters(dotted):
    package, name = dotted.split(".")
    module = importlib.import_module(package)
    assert name in module.__all__
    thing = getattr(module, name)
    example = EXAMPLES[name]() if name in EXAMPLES else thing
    for member, parameters in NAMES[dotted].items():
        assert not member or member in dir(example)
        if parameters is not None:
            check_takes(getattr(thing, member) if member else thing, parameters)


def test_every_rule_exercise_and_action_keeps_its_id():
    ids = pinned("ids")
    assert len(NAMES) == 17
    assert set(ids["rules"]) <= set(RULES)
    assert set(ids["exercises"]) <= set(bundled_exercises())
    assert {verb: VERBS[verb].usage() for verb in ids["verbs"]} == ids["verbs"]

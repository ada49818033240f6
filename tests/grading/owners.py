"""Which rules each part of the grader can raise, read from its source."""

import ast
import inspect
from functools import cache
from pathlib import Path

import scenarios.grading
from scenarios.grading.monitor import Monitor
from scenarios.grading.registry import ledger_and_waits, monitors_for
from scenarios.grading.rules import RULES

ROOT = Path(scenarios.grading.__file__).parent
_RAISING = ("find", "finding", "expect", "expect_word", "_owe")  # each takes a rule's id
_SHORTHANDS = {"wrong_message": "wrong-message", "needless": "needless-measure"}


def _calls(tree):
    return (node for node in ast.walk(tree) if isinstance(node, ast.Call) and isinstance(node.func, ast.Attribute))


def raised_in(tree):
    """The rules that this code names as it makes a finding or sets a duty."""
    arguments = (
        argument.value if isinstance(argument, ast.keyword) else argument
        for call in _calls(tree)
        if call.func.attr in _RAISING
        for argument in (*call.args[call.func.attr == "_owe" :], *call.keywords)
    )
    return {argument.value for argument in arguments if isinstance(argument, ast.Constant)} & set(RULES)


def modules():
    return {path.relative_to(ROOT).as_posix(): ast.parse(path.read_text("utf-8")) for path in ROOT.rglob("*.py")}


@cache
def _rules_of(monitor):
    tree = ast.parse(inspect.getsource(monitor))
    return raised_in(tree) | {_SHORTHANDS[call.func.attr] for call in _calls(tree) if call.func.attr in _SHORTHANDS}


def rules_at(site):
    """The rules of every monitor that the place has."""
    monitors = [*monitors_for(site), ledger_and_waits(site)[1]]
    classes = {each for monitor in monitors for each in monitor.__mro__ if each not in (Monitor, object)}
    return {rule for each in classes for rule in _rules_of(each)}

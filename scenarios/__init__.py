"""Scenarios: reading them, running them with colleagues, and grading the run.

Only the names in `__all__` are public. Sub-modules may change between releases.
"""

from scenarios.grading.findings import Finding
from scenarios.journal.journal import Journal, load_journal
from scenarios.result import Result
from scenarios.run import Run
from scenarios.scenario import Scenario, bundled_exercises, load_scenario
from scenarios.script import load_script

__all__ = [
    "Finding",
    "Journal",
    "Result",
    "Run",
    "Scenario",
    "bundled_exercises",
    "load_journal",
    "load_scenario",
    "load_script",
]

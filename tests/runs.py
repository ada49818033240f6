"""Short ways to set up and play a run."""

from scenarios import Run
from scenarios.scenario import read_scenario
from scenarios.script import read_script


def scenario_from(text):
    return read_scenario(text, "test.yaml", "test")


def scenario_of(*trains, start="06:00"):
    """Each train is the inside of a YAML mapping: `number: 1, from: Milín, …`."""
    lines = ["station: tochovice", f"start: {start}", "trains:", *(f"  - {{{train}}}" for train in trains)]
    return scenario_from("\n".join(lines))


def model_script(scenario):
    """What colleagues do in every seat."""
    run = Run(scenario)
    run.finish()
    return run.script()


def played(scenario, script):
    """The result when the script's seats follow it and colleagues work the rest."""
    return Run(scenario, script=read_script(script, scenario)).finish()


def events_of(run):
    """A list that fills with the run's events."""
    events = []
    run.railway.listen(events.append)
    return events

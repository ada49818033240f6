"""Short ways to set up and play a run."""

from scenarios import Run
from scenarios.scenario import read_scenario
from scenarios.script import read_script


def scenario_from(text):
    return read_scenario(text, "test.yaml", "test")


def scenario_of(*parts, start="06:00"):
    """A part is the inside of a train's mapping (`number: 1, from: Milín, …`), or else a line of the file."""
    trains, others = ([part for part in parts if part.startswith("number") == kind] for kind in (True, False))
    books = [] if any(line.startswith("books") for line in others) else ["books: false"]
    lines = ["station: tochovice", f"start: {start}", "trains:", *(f"  - {{{t}}}" for t in trains), *books, *others]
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

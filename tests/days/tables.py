"""Timetables written as the rows of a spreadsheet."""

from scenarios import Run
from scenarios.scenario import load_scenario

HEADINGS = "train;from;to;arrive;depart;track;length"


def table(folder, *rows, headings=HEADINGS, name="day.csv"):
    (folder / name).write_text("\n".join([headings, *rows, ""]), encoding="utf-8")
    return folder / name


def day(folder, *rows, station="hradec-kralove", headings=HEADINGS, more=""):
    """The path of a scenario that runs these rows."""
    table(folder, *rows, headings=headings)
    (folder / "day.yaml").write_text(f"station: {station}\ntrains: day.csv\n{more}\n", encoding="utf-8")
    return folder / "day.yaml"


def trains_of(path):
    return {service.number: service for service in load_scenario(path).timetable}


def worked(path):
    """Each train's result by its number, and the colleagues' actions, from a run that must be faultless."""
    run = Run(load_scenario(path))
    result = run.finish()
    assert (result.score, result.findings, [t.number for t in result.trains if not t.finished]) == (100, (), [])
    return {train.number: train for train in result.trains}, run.script()

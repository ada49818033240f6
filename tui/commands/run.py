"""`stavedlo run`: a run without a screen, and its grade."""

from argparse import Namespace

from scenarios import Run, load_scenario, load_script
from tui.commands.output import check_not_an_input, print_json, print_paragraphs, write_file
from tui.words.reader import Reader
from tui.words.report import report


def main(options: Namespace, say: Reader) -> int:
    scenario = load_scenario(options.scenario)
    script = load_script(options.script, scenario) if options.script is not None else ()
    if options.record is not None:
        check_not_an_input(options.record, (options.scenario, options.script))
    run = Run(scenario, script=script, seed=options.seed)
    result = run.finish()
    if options.record is not None:
        write_file(options.record, run.script())
    if options.json:
        print_json(result.as_json(say.language))
    else:
        print(f"{say(scenario.station.name)}: {say(scenario.title)}")
        print_paragraphs(report(result, scenario.station.site), say)
    return 0 if result.passed else 1

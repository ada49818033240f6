"""`stavedlo run`: a run without a screen, and its grade."""

import os
from argparse import Namespace
from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing, contextmanager
from pathlib import Path

from fsm.core.phrase import InputError, Phrase
from scenarios import Run, load_scenario, load_script
from scenarios.journal.file import JournalFile
from scenarios.journal.recorder import Recorder, header_for
from scenarios.journal.store import summary_of
from tui.commands.output import check_not_a_journal, check_not_an_input, print_json, print_paragraphs, write_file
from tui.words.reader import Reader


def main(options: Namespace, say: Reader) -> int:
    scenario = load_scenario(options.scenario)
    script = load_script(options.script, scenario) if options.script is not None else ()
    outputs = [name for name in (options.record, options.journal) if name is not None]
    for name in outputs:
        check_not_an_input(name, (options.scenario, options.script))
    if options.record is not None:
        check_not_a_journal(options.record)
    if len(outputs) == 2 and len(set(map(os.path.abspath, outputs))) == 1:
        raise InputError(Phrase("The script and the journal need a file each."))
    run = Run(scenario, script=script, seed=options.seed)
    with _saving(options.journal) as write:
        # Only a journal and the debrief's graph need the events kept.
        recorder = Recorder.begin(run, header_for(run, (), scenario.mode), write) if write or not options.json else None
        result = run.finish()
        if recorder:
            recorder.end()
    if options.record is not None:
        write_file(options.record, run.script())
    if options.json or recorder is None:
        print_json(result.as_json(say.language))
    else:
        from tui.reports.debrief import Debrief  # `--json` need not wait for it

        debrief = Debrief(recorder.journal(), result)
        print(say(debrief.title))
        print_paragraphs(debrief.as_text(say), say)
    return 0 if result.passed else 1


@contextmanager
def _saving(name: str | None) -> Iterator[Callable[[bytes], object] | None]:
    """A new journal is written as the run goes. An old file is replaced only by a whole one."""
    if name is None:
        yield None
    elif os.path.lexists(name):
        lines: list[bytes] = []
        with ExitStack() as held:
            if os.path.isfile(name):
                if (stored := summary_of(Path(name))) and stored.header.seats:
                    cause = Phrase("{file} holds a person's run. Choose another name for the journal.", file=name)
                    raise InputError(cause)
                held.enter_context(closing(JournalFile.existing(Path(name))))
            yield lines.append
            write_file(name, b"".join(lines).decode())
    else:
        with closing(JournalFile(Path(name))) as file:
            yield file.write
        if file.failure:
            raise InputError(file.failure)

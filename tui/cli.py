"""The `stavedlo` command. Exit status: 0 passed or valid, 1 failed, 2 bad input."""

import argparse
import gc
import os
import sys
from collections.abc import Callable, Sequence
from functools import cache
from importlib import import_module
from typing import Any

from fsm.core.phrase import InputError, Phrase
from tui.words.reader import LANGUAGES, Reader, plain

_BAD_INPUT = 2
_INTERRUPTED = 130
_PIPE_CLOSED = 141


class _Parser(argparse.ArgumentParser):
    def _print_message(self, message: str, file: object = None) -> None:
        super()._print_message(plain(message), file)  # type: ignore[arg-type]


class _Version(argparse.Action):
    def __call__(self, parser: argparse.ArgumentParser, *_: object) -> None:
        from importlib.metadata import version  # slow to import

        print(f"stavedlo {version('stavedlo')}")
        parser.exit()


@cache
def _language_option() -> _Parser:
    parser = _Parser(prog="stavedlo", add_help=False, allow_abbrev=False)
    parser.add_argument("--lang", choices=LANGUAGES, type=str.lower, default="en", help="English / česky")
    return parser


def _parser(say: Reader) -> argparse.ArgumentParser:
    about = say(Phrase("A signal box trainer. With no command, it opens the menu."))
    parser = _Parser(prog="stavedlo", description=about, parents=[_language_option()], allow_abbrev=False)
    parser.add_argument("--version", action=_Version, nargs=0, help=say(Phrase("show the version")))
    commands = parser.add_subparsers(dest="command", metavar="COMMAND")

    def subparser(name: str, summary: Phrase, among: Any) -> Any:
        return among.add_parser(
            name, help=say(summary), description=say(summary), parents=[_language_option()], allow_abbrev=False
        )

    def command(name: str, summary: Phrase, among: Any = commands) -> Callable[..., None]:
        sub = subparser(name, summary, among)
        rivals = cache(sub.add_mutually_exclusive_group)  # an empty group would break the help

        def option(flag: str, meaning: Phrase, *, rival: bool = False, **settings: object) -> None:
            (rivals() if rival else sub).add_argument(flag, help=say(meaning), **settings)

        return option

    scenario, as_json = Phrase("an exercise's id, or a scenario file"), Phrase("print JSON")
    seed, seat = Phrase("the seed for anything left to chance"), Phrase("the seat to take, or “all”")

    option = command("play", Phrase("open a signal box at once"))
    option("scenario", scenario, metavar="SCENARIO")
    option("--seat", seat, default="")
    option("--mode", Phrase("lesson, practice or exam"), default="")
    option("--seed", seed, type=int, metavar="N")

    journal = Phrase("a stored run's file")
    go_on = Phrase("go on with an unfinished run, by default the latest")
    option = command("resume", go_on)
    option("journal", journal, nargs="?", metavar="JOURNAL")

    option = command("replay", Phrase("step through a stored run"))
    option("journal", journal, metavar="JOURNAL")
    option("--at", Phrase("print how things stood at this time, with no screen"), metavar="HH:MM:SS")
    option("--json", as_json, action="store_true")

    option = command("run", Phrase("run a scenario without a screen, and grade it"))
    option("scenario", scenario, metavar="SCENARIO")
    option("--script", Phrase("actions for some seats; colleagues work the rest"), metavar="FILE")
    option("--record", Phrase("write the station's actions as a script"), metavar="FILE")
    option("--journal", Phrase("store the run, to grade or replay later"), metavar="FILE")
    option("--seed", seed, type=int, default=0, metavar="N")
    option("--json", as_json, action="store_true")

    option = command("grade", Phrase("grade stored runs"))
    option("journals", journal, nargs="+", metavar="JOURNAL")
    option("--json", Phrase("print JSON, one result a line"), rival=True, action="store_true")
    option("--csv", Phrase("print a table, one row a run"), rival=True, action="store_true")
    option("--html", Phrase("write one web page"), rival=True, metavar="FILE")

    option = command("console", Phrase("one action a line in, one answer a line out"))
    place = Phrase("a station or a scenario: its id, or its file")
    option("place", place, rival=True, nargs="?", metavar="STATION|SCENARIO")
    option("--resume", go_on, rival=True, nargs="?", const="", metavar="JOURNAL")
    option("--seat", seat, default="")
    option("--json", as_json, action="store_true")

    command("list", Phrase("list the exercises"))("--json", as_json, action="store_true")

    option = command("show", Phrase("show a station's plan, locking table and assumptions"))
    option("station", Phrase("a station's id, or its file"), metavar="STATION")
    option("--json", as_json, action="store_const", const="json", dest="form")
    option("--yaml", Phrase("print the station's file"), action="store_const", const="yaml", dest="form")

    option = command("check", Phrase("check station, scenario and script files"))
    option("files", Phrase("a script is checked against the station or scenario before it"), nargs="+", metavar="FILE")

    option = command("prove", Phrase("prove a station's locking safe, or print a script that shows it is not"))
    option("station", Phrase("a station's id, or its file"), metavar="STATION")
    option("--json", as_json, action="store_true")

    option = command("new", Phrase("write a commented station or scenario to start from"))
    option("kind", Phrase("what to write"), metavar="station|scenario")
    option(
        "file", Phrase("a file that does not exist yet; without one, the text is printed"), nargs="?", metavar="FILE"
    )
    option("--station", Phrase("a scenario's station: its id, or its file"), default="", metavar="STATION")
    option("--template", Phrase("a station's equipment"), default="", metavar="key-locks|lever-frame|panel|block-post")

    option = command("import", Phrase("print a day's trains from a GTFS feed as a timetable"))
    option("feed", Phrase("a GTFS zip or folder"), metavar="FEED")
    option("--station", Phrase("a station's id, or its file"), required=True, metavar="STATION")
    option("--stop", Phrase("the stop's name or id in the feed"), required=True, metavar="NAME")
    option("--date", Phrase("the day of service"), required=True, metavar="YYYY-MM-DD")

    data, name = Phrase("the classroom's data folder"), Phrase("the person's name")
    key = Phrase("their public key; without one, a password is made")
    option = command("serve", Phrase("hold a classroom over SSH"))
    option("--host", Phrase("the address to listen on; 0.0.0.0 is all of them"), default="127.0.0.1")
    option("--port", Phrase("the port to listen on"), type=int, default=2222)
    option("--data", data, metavar="DIR")
    option("--socket", Phrase("also let this machine's accounts in, through “attach”"), default="", metavar="PATH")

    trainee = subparser("trainee", Phrase("enrol, list and remove a classroom's people"), commands)
    deeds = trainee.add_subparsers(dest="deed", metavar="COMMAND", required=True)
    option = command("add", Phrase("enrol a person, or a class"), deeds)
    option("name", name, nargs="?", metavar="NAME")
    option("--key", key, metavar="FILE")
    option("--instructor", Phrase("give them the instructor's desk"), action="store_true")
    option("--csv", Phrase("a class, as a spreadsheet saves it"), metavar="FILE")
    option("--data", data, metavar="DIR")
    option = command("list", Phrase("list those who are enrolled"), deeds)
    option("--json", as_json, action="store_true")
    option("--data", data, metavar="DIR")
    option = command("reset", Phrase("give a person a new password or key"), deeds)
    option("name", name, metavar="NAME")
    option("--key", key, metavar="FILE")
    option("--data", data, metavar="DIR")
    option = command("remove", Phrase("remove a person, and put their journals aside"), deeds)
    option("name", name, metavar="NAME")
    option("--data", data, metavar="DIR")

    option = command("gradebook", Phrase("print a classroom's grades as CSV"))
    option("--rebuild", Phrase("first make it anew from the journals"), action="store_true")
    option("--data", data, metavar="DIR")

    option = command("attach", Phrase("enter a classroom on this machine, under your account's name"))
    option("--socket", Phrase("the socket that “serve” was given"), required=True, metavar="PATH")
    return parser


def _imported(name: str) -> Any:
    """What importing makes lasts to the end, so the collector need never look at it."""
    if name not in sys.modules:
        gc.disable()
        import_module(name)
        gc.freeze()
        gc.enable()
    return sys.modules[name]


def main(arguments: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if reconfigure := getattr(stream, "reconfigure", None):
            # Files and pipes get UTF-8 whatever the locale, because programs read them.
            reconfigure(errors="replace", **({} if stream.isatty() else {"encoding": "utf-8"}))
    # Both shorten the start: loading makes many objects and little garbage, and no pydantic plug-in is wanted.
    gc.set_threshold(200_000)
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "__all__")
    chosen, rest = _language_option().parse_known_args(arguments)
    say = Reader(chosen.lang)
    options = _parser(say).parse_args(rest)
    try:
        status: int = _imported(f"tui.commands.{options.command or 'menu'}").main(options, say)
        sys.stdout.flush()
    except InputError as error:
        print(say(error.phrase), file=sys.stderr)
        return _BAD_INPUT
    except KeyboardInterrupt:
        return _INTERRUPTED
    except OSError as error:
        # Python flushes standard output once more as it exits, and that would fail aloud.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if isinstance(error, BrokenPipeError):
            return _PIPE_CLOSED
        print(say(Phrase("The output cannot be written: {cause}.", cause=error.strerror or "")), file=sys.stderr)
        return _BAD_INPUT
    return status

"""`stavedlo trainee`: who may sign in to the classroom."""

import csv
import sys
from argparse import Namespace
from contextlib import closing
from pathlib import Path

from fsm.core.phrase import InputError, Phrase
from scenarios.classroom.class_list import load_class
from scenarios.classroom.roster import Person, Roster, name_for, with_new_password
from scenarios.classroom.store import Store
from stations.files.problems import FileError, Problem
from stations.files.text import read_text
from tui.classroom.public_keys import read_keys
from tui.commands.output import print_json
from tui.reports.table import cell
from tui.words.reader import Reader, plain


def main(options: Namespace, say: Reader) -> int:
    with closing(Store(options.data, create=options.deed == "add")) as store:
        {"add": _add, "list": _list, "reset": _reset, "remove": _remove}[options.deed](Roster(store), options, say)
    return 0


def _keys_in(file: str | None) -> tuple[str, ...]:
    if file is None:
        return ()
    text = read_text(Path(file))
    try:
        return read_keys(text)
    except InputError as error:
        raise FileError(file, [Problem(0, error.phrase)]) from None


def _tell(person: Person, password: str, say: Reader) -> None:
    if password:
        print(say(Phrase("{name} signs in with this password, which is shown only now:", name=person.name)))
        print(password)
    else:
        print(say(Phrase("{name} signs in with their key.", name=person.name)))


def _add(roster: Roster, options: Namespace, say: Reader) -> None:
    if (options.name is None) == (options.csv is None) or (options.csv and (options.key or options.instructor)):
        raise InputError(Phrase("Give a name, or else --csv alone: that file has columns for keys and roles."))
    if options.csv is None:
        name, full_name = name_for(options.name), plain(" ".join(options.name.split()))
        person = Person(name, full_name, options.instructor, _keys_in(options.key))
        person, password = with_new_password(person)
        roster.add([person])
        _tell(person, password, say)
        return
    enrolled = {person.name for person in roster.people()}
    people = [with_new_password(person) for person in load_class(Path(options.csv), enrolled, read_keys)]
    roster.add([person for person, _ in people])
    writer = csv.writer(sys.stdout, lineterminator="\n")
    writer.writerow(("login", "name", "role", "password"))
    for person, password in people:
        role = "instructor" if person.instructor else "trainee"
        writer.writerow(map(cell, (person.name, person.full_name, role, password)))


def _list(roster: Roster, options: Namespace, say: Reader) -> None:
    people = roster.people()
    if options.json:
        print_json(
            [{"name": p.name, "full_name": p.full_name, "instructor": p.instructor, "keys": p.keys} for p in people]
        )
        return
    width = max((len(person.name) for person in people), default=0)
    for person in people:
        role = say(Phrase("instructor") if person.instructor else Phrase("trainee"))
        way = say(Phrase("key") if person.keys else Phrase("password"))
        print(f"{person.name:{width}}  {role:10}  {way:8}  {say(person.full_name)}".rstrip())
    if not people:
        print(say(Phrase("Nobody is enrolled yet. Use “stavedlo trainee add”.")), file=sys.stderr)


def _reset(roster: Roster, options: Namespace, say: Reader) -> None:
    person, password = with_new_password(roster.named(options.name)._replace(keys=_keys_in(options.key)))
    roster.renew(person)
    _tell(person, password, say)


def _remove(roster: Roster, options: Namespace, say: Reader) -> None:
    name = roster.named(options.name).name
    print(say(Phrase("{name} is removed. Their journals are in {folder}.", name=name, folder=str(roster.remove(name)))))

import csv
import json
import socket
import stat
import subprocess
import sys
from contextlib import closing

import pytest

from scenarios.classroom.roster import Roster, password_fits
from scenarios.classroom.store import Store
from tests.classroom.school import HOST, ROOT, asyncssh, in_a_loop
from tui.classroom.public_keys import spelt

KEY = asyncssh.generate_private_key("ssh-ed25519", comment="at home")
CLASS = "Jméno;Příjmení;Třída\r\nŽofie;Šťastná;3A\r\nJan;O'Neil;3A\r\n"


def enrolled(stavedlo):
    return {person.pop("name"): person for person in json.loads(stavedlo("trainee", "list", "--json").out)}


def test_people_are_added_listed_reset_and_removed(stavedlo, tmp_path):
    (tmp_path / "key.pub").write_bytes(KEY.export_public_key())
    assert stavedlo("trainee", "add", "Jana Nová", "--key", "key.pub", "--instructor").status == 0
    first = stavedlo("trainee", "add", "petr").out.split()[-1]
    second = stavedlo("trainee", "reset", "Petr").out.split()[-1]
    assert stavedlo("trainee", "list").out.split("\n")[0].split() == ["jana-nova", "instructor", "key", "Jana", "Nová"]
    with closing(Store()) as store:
        jana, petr = Roster(store).people()
    assert (jana.keys, jana.password) == ((spelt(KEY),), "")
    assert (password_fits(petr, first), password_fits(petr, second)) == (False, True)
    assert stavedlo("trainee", "remove", "petr").status == 0
    assert list(enrolled(stavedlo)) == ["jana-nova"]


@pytest.mark.parametrize("form", ["openssh", "rfc4716"])
def test_a_key_is_read_as_openssh_or_putty_saves_it_on_windows(stavedlo, tmp_path, form):
    (tmp_path / "key.pub").write_text(KEY.export_public_key(form).decode(), encoding="utf-16", newline="\r\n")
    stavedlo("trainee", "add", "ana", "--key", "key.pub")
    assert enrolled(stavedlo)["ana"]["keys"] == [spelt(KEY)]


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("add Ana", "ana is enrolled already"),
        ("add ../ben", "cannot be a name"),
        ("add", "Give a name"),
        ("add ben --key private", "private: That is a private key"),
        ("add ben --key empty", "not a public key"),
        ("add ben --key missing", "cannot be read"),
        ("remove anna", "Did you mean ana?"),
        ("list --data elsewhere", "There is no classroom in"),
        ("add ben --data empty", "cannot be used"),
    ],
)
def test_bad_input_is_named_and_changes_nothing(stavedlo, tmp_path, words, cause):
    (tmp_path / "private").write_bytes(KEY.export_private_key())
    (tmp_path / "empty").touch()
    stavedlo("trainee", "add", "ana")
    ended = stavedlo("trainee", *words.split())
    assert (ended.status, cause in ended.err) == (2, True), ended.err
    assert list(enrolled(stavedlo)) == ["ana"]


@pytest.mark.parametrize(
    "saved",
    [
        CLASS.encode("cp1250"),
        CLASS.encode("utf-8-sig"),
        CLASS.replace(";", "\t").encode("utf-16"),
        f"sep=;\nTřída 3A, podzim;;\n;;\n{CLASS};;\n".encode(),
        'Name,Note\n"Žofie\u00a0Šťastná ","late; again"\n\n Jan O\'Neil\n'.encode(),
    ],
    ids=range(5),
)
def test_a_class_is_read_as_spreadsheets_save_it(stavedlo, tmp_path, saved):
    (tmp_path / "class.csv").write_bytes(saved)
    rows = list(csv.DictReader(stavedlo("trainee", "add", "--csv", "class.csv").out.splitlines()))
    assert [(row["login"], row["name"]) for row in rows] == [
        ("zofie-stastna", "Žofie Šťastná"),
        ("jan-oneil", "Jan O'Neil"),
    ]
    with closing(Store()) as store:
        assert [password_fits(Roster(store).named(row["login"]), row["password"]) for row in rows] == [True, True]


def test_a_class_file_gives_logins_keys_and_roles(stavedlo, tmp_path):
    (tmp_path / "class.csv").write_text(f"login,name,role,key\nt,=1+1,Instructor,{spelt(KEY)} x\n")
    assert stavedlo("trainee", "add", "--csv", "class.csv").out.splitlines()[1] == "t,'=1+1,instructor,"
    assert enrolled(stavedlo) == {"t": {"full_name": "=1+1", "instructor": True, "keys": [spelt(KEY)]}}


@pytest.mark.parametrize(
    ("text", "causes"),
    [
        (
            "name,role\nAna,\nBen,boss\nána,\n,trainee\nCyril,,x\n",
            ["3: Unknown role", "4: The name ana", "5: “name”", "6: This row"],
        ),
        ("Ana;Nová\n", ["No row has the heading"]),
        ("name\nJan (ml.)\n", ["Give one under “login”"]),
        ("name\n", ["from 1 to"]),
        ("name;jméno\nAna;Ben\n", ["Two columns"]),
    ],
)
def test_a_bad_class_file_has_every_problem_named_and_enrols_nobody(stavedlo, tmp_path, text, causes):
    (tmp_path / "class.csv").write_text(text, encoding="utf-8")
    ended = stavedlo("trainee", "add", "--csv", "class.csv")
    assert ended.status == 2
    assert [cause in line for cause, line in zip(causes, ended.err.splitlines(), strict=True)] == [True] * len(causes)
    assert enrolled(stavedlo) == {}


@pytest.mark.slow
@in_a_loop
async def test_serve_makes_its_folder_key_and_database_and_shares_them_with_no_other_server(school):
    school.folder = school.home / "new" / "class"
    async with school.process():
        modes = {path.name: stat.S_IMODE(path.stat().st_mode) for path in (school.folder, *school.folder.iterdir())}
        command = [sys.executable, "-m", "tui", "serve", "--port", "0", "--data", school.folder]
        second = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, timeout=60)
    assert (modes["class"], modes["host_key"], modes["classroom.sqlite3"]) == (0o700, 0o600, 0o600)
    assert (second.returncode, "Another server is using" in second.stderr) == (2, True)


def test_serve_says_why_it_cannot_start(stavedlo, school):
    with socket.create_server((HOST, 0)) as taken:
        assert "Address already in use" in stavedlo("serve", "--port", taken.getsockname()[1]).err
    assert "Cannot listen on 127.0.0.1:70000" in stavedlo("serve", "--port", 70_000).err
    (school.folder / "host_key").write_text("rubbish")
    assert "is not a host key" in stavedlo("serve", "--port", 0, "--data", school.folder).err
    (school.folder / "classroom.sqlite3").write_text("rubbish" * 100)
    assert "not a database" in stavedlo("serve", "--port", 0, "--data", school.folder).err


def test_the_gradebook_is_rebuilt_from_whatever_journals_are_in_the_folders(stavedlo, school):
    stavedlo("run", "through-run", "--journal", school.folder / "people" / "ana" / "a.jsonl")
    (school.folder / "people" / "ben" / "b.jsonl").write_text("rubbish\n")
    ended = stavedlo("gradebook", "--rebuild", "--data", school.folder)
    rows = csv.DictReader(ended.out.splitlines())
    assert [(row["person"], row["exercise"], row["score"]) for row in rows] == [("ana", "through-run", "100")]
    assert (ended.status, "b.jsonl, line 1: It is not a journal" in ended.err) == (2, True)


def test_playing_alone_imports_nothing_of_the_classroom():
    code = "import sys, tui.cli, tui.commands.play; print(*sys.modules)"
    modules = subprocess.check_output([sys.executable, "-c", code], cwd=ROOT, text=True).split()
    assert "tui.screens.box" in modules
    assert [name for name in modules if "classroom" in name or name in ("asyncssh", "sqlite3")] == []

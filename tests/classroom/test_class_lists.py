import csv
from pathlib import Path

import pytest

from scenarios.classroom.roster import name_for
from tests.files.workbooks import ods, xlsx

JANA = [("jana-novakova", "Jana Nováková", "trainee")]


def added(stavedlo, file):
    ended = stavedlo("trainee", "add", "--csv", file)
    assert ended.status == 0, ended.err
    return [tuple(row[:3]) for row in csv.reader(ended.out.splitlines()[1:])]


def saved(text):
    Path("class.csv").write_text(text, encoding="utf-8")
    return "class.csv"


@pytest.mark.parametrize(
    "text",
    [
        "firstname,lastname,email\nJana,Nováková,j@example.org\n",
        '"First name",Surname,"ID number","Email address",Groups\nJana,Nováková,12,j@example.org,"A, B"\n',
        "First name,Last name,ID number,Institution,Email address,Course total (Real)\nJana,Nováková,,,j@x.org,-\n",
        "Křestní jméno;Příjmení;ID číslo;E-mailová adresa;Skupiny\nJana;Nováková;;j@example.org;A\n",
        "First name / Surname\tEmail address\nJana Nováková\tj@example.org\n",
        "Last Name,First Name,Email Address,Test 1\n,,Points,100\nNováková,Jana,j@example.org,80\n",
        "Last Name,First Name,Email Address,Test\nDate,,,5 Mar\nPoints,,,100\nClass average,,,\nNováková,Jana,,80\n",
        "Příjmení,Jméno,E-mailová adresa,Test\nDatum,,,5. 3.\nBody,,,100\nNováková,Jana,,80\nCelkový průměr,,,80\n",
    ],
)
def test_exports_of_moodle_and_google_classroom(stavedlo, text):
    assert added(stavedlo, saved(text)) == JANA


def test_moodles_upload_gives_logins_and_roles_but_no_password(stavedlo):
    text = (
        "username,password,firstname,lastname,email,course1,role1\n"
        "jnovakova,Secret1,Jana,Nováková,jana@example.org,DOP,student\n"
        "petr.novak,Secret1,Petr,Novák,petr@example.org,DOP,editingteacher\n"
        "eva_k@example.org,Secret1,Eva,Kos,eva_k@example.org,DOP,teacher\n"
    )
    rows = list(csv.reader(stavedlo("trainee", "add", "--csv", saved(text)).out.splitlines()[1:]))
    assert [row[:3] for row in rows] == [
        ["jnovakova", "Jana Nováková", "trainee"],
        ["petr.novak", "Petr Novák", "instructor"],
        ["eva-k", "Eva Kos", "instructor"],
    ]
    assert len({row[3] for row in rows} - {"Secret1"}) == 3


def test_a_person_is_not_taken_for_a_gradebooks_row(stavedlo):
    text = "Last Name,First Name,Email Address\nDate,Kimiko,\nBody,,body@example.org\n"
    assert [login for login, *_ in added(stavedlo, saved(text))] == ["kimiko-date", "body"]


def test_a_class_in_a_workbook(stavedlo):
    rows = [["Příjmení", "Jméno"], ["Nováková", "Jana"]]
    assert added(stavedlo, xlsx("class.xlsx", Cover=[["Třída 3A"]], People=rows)) == JANA
    assert added(stavedlo, ods("class.ods", [["Name"], ["Novák, Petr"]])) == [("novak-petr", "Novák, Petr", "trainee")]


@pytest.mark.parametrize(
    ("name", "login"),
    [
        ("Олена Шевченко", "olena-shevchenko"),
        ("Ігор Марʼяненко", "igor-maryanenko"),
        ("Đức Nguyễn", "duc-nguyen"),
        ("Łukasz Wałęsa", "lukasz-walesa"),
        ("Νίκος Παππάς", "nikos-pappas"),
        ("王小明", "wangxiaoming"),
        ("محمد علي", "mhmd-ly"),
    ],
)
def test_a_name_in_any_alphabet_is_enrolled_and_found_again(stavedlo, name, login):
    assert added(stavedlo, saved(f"name\n{name}\n")) == [(login, name, "trainee")]
    assert stavedlo("trainee", "remove", name).out.startswith(f"{login} is removed")
    assert stavedlo("trainee", "add", name).out.startswith(f"{login} signs in")


def test_latin_names_keep_their_logins():
    names = ("Žofie Šťastná", "Jan O’Neil", "Jürgen Weiß", "j_novak", "Novák, Jan")
    assert list(map(name_for, names)) == ["zofie-stastna", "jan-oneil", "jurgen-weiss", "j-novak", "novak-jan"]


def test_two_people_with_one_latin_spelling_are_never_taken_for_one(stavedlo):
    assert "line 3: The name wangwei is taken" in stavedlo("trainee", "add", "--csv", saved("name\n王伟\n王薇\n")).err
    assert stavedlo("trainee", "add", "王伟").status == 0
    assert [stavedlo("trainee", deed, "王薇").status for deed in ("add", "reset", "remove")] == [2, 2, 2]
    added(stavedlo, saved("name,login\n王薇,wei\n"))
    assert stavedlo("trainee", "remove", "王薇").out.startswith("wei is removed")


def test_namesakes_are_told_apart_by_login(stavedlo):
    added(stavedlo, saved("name,login\nJan Novák,\nJan Novák,jan2\n"))
    assert "could be any of: jan-novak, jan2" in stavedlo("trainee", "remove", "Jan Novák").err
    assert stavedlo("trainee", "remove", "jan-novak").status == 0

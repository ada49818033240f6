import json
from pathlib import Path

import pytest

from tests.files.workbooks import zipped


@pytest.mark.parametrize("command", ["check {}", "run {}", "run a.yaml", "trainee add --csv {}"])
@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("day.pdf", b"%PDF-1.7\n\0", "The PDF format is not read. Save the table as .xlsx"),
        ("day.csv", b"%PDF-1.7\n\0", "The PDF format"),
        ("day.docx", {"word/document.xml": ""}, "The Word format"),
        ("day.xlsx", {"word/document.xml": ""}, "The Word format"),
        ("day.doc", b"\xd0\xcf\x11\xe0", "The Word format"),
        ("day.odt", {"content.xml": ""}, "The OpenDocument Text format"),
        ("day.numbers", {"Index/Document.iwa": ""}, "The Numbers format"),
        ("day.json", b'[\n\t{"number": 7903}]', "The JSON format"),
        ("day.xml", b"<day/>", "The XML format"),
        ("day.xls", b"\n<html><table>", "The HTML format"),
        ("day.zip", {"stops.txt": ""}, "“stavedlo import”"),
    ],
)
def test_a_format_that_is_not_read_is_named_with_what_to_do(stavedlo, command, name, content, cause):
    if isinstance(content, dict):
        zipped(name, content)
    else:
        Path(name).write_bytes(content)
    Path("a.yaml").write_text(f"station: tochovice\ntrains: {name}\n")
    ended = stavedlo(*command.format(name).split())
    assert (ended.status, ended.err.startswith(name), cause in ended.err) == (2, True, True), ended.err


def test_a_scenario_may_be_written_as_json(stavedlo):
    train = {"number": 1, "from": "Milín", "to": "Březnice", "pass": "7:00"}
    Path("a.json").write_text(json.dumps({"station": "tochovice", "trains": [train]}))
    assert stavedlo("check", "a.json").out == "a.json: valid\n"

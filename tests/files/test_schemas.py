import json
import re

import pytest
import yaml
from jsonschema import Draft7Validator

from scenarios import bundled_exercises, load_scenario
from scenarios.schema import SCHEMA as SCENARIO
from stations import bundled_stations, load_station
from stations.schema import SCHEMA as STATION
from tools.schemas import FORMS, schema_text


class AsEditorsRead(yaml.CSafeLoader):
    """YAML 1.2, where `17:30` and `on` are text."""

    yaml_implicit_resolvers = {}  # noqa: RUF012


AsEditorsRead.add_implicit_resolver("tag:yaml.org,2002:bool", re.compile("(true|false)$"), None)
AsEditorsRead.add_implicit_resolver("tag:yaml.org,2002:int", re.compile("-?(0|[1-9][0-9]*)$"), None)
AsEditorsRead.add_implicit_resolver("tag:yaml.org,2002:float", re.compile(r"-?[0-9]+\.[0-9]+$"), None)


def complaints(schema, text):
    document = json.loads(json.dumps(yaml.load(text, AsEditorsRead)))
    return [error.message for error in Draft7Validator(json.loads(schema.read_text("utf-8"))).iter_errors(document)]


@pytest.mark.parametrize("path", FORMS, ids=lambda path: path.name)
def test_each_schema_is_well_formed_and_equal_to_its_model(path):
    assert path.read_text(encoding="utf-8") == schema_text(FORMS[path]), "Run `make docs`."
    Draft7Validator.check_schema(json.loads(path.read_text(encoding="utf-8")))


def test_every_bundled_file_suits_its_schema():
    texts = [load_station(name).text for name in bundled_stations()]
    files = [
        (STATION, text)
        for text in (*texts, *(path.read_text(encoding="utf-8") for path in STATION.with_name("templates").iterdir()))
    ]
    files += [(SCENARIO, load_scenario(name).text) for name in bundled_exercises()]
    files += [(SCENARIO, "station: tochovice\ntrains: day.csv")]
    assert [complaint for schema, text in files for complaint in complaints(schema, text)] == []


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("role: dispatcher", "role: despatcher"),
        ("speed: 75", "speed: 750"),
        ("km: 59.741", "km: far"),
        ("\nsignals:", "\nsignls:"),
        ("view: [60.600, 59.150]", "view: [60.600]"),
    ],
)
def test_an_editor_can_see_a_slip(old, new):
    assert complaints(STATION, load_station("tochovice").text.replace(old, new, 1))

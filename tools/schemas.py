"""JSON Schemas for editors, made from the models that the files are read with."""

import json
from pathlib import Path
from types import NoneType, UnionType
from typing import Annotated, Any, Union, get_args, get_origin

from scenarios.schema import SCHEMA as SCENARIO_SCHEMA
from scenarios.schema import ScenarioConfig
from stations.files.forms import Form, Reading
from stations.schema import SCHEMA as STATION_SCHEMA
from stations.schema import StationConfig

FORMS: dict[Path, type[Form]] = {STATION_SCHEMA: StationConfig, SCENARIO_SCHEMA: ScenarioConfig}
_Schema = dict[str, Any]


def schema_text(form: type[Form]) -> str:
    definitions: dict[str, _Schema] = {}
    root = _object(form, definitions)
    head = {"$schema": "http://json-schema.org/draft-07/schema#", "title": f"Stavědlo {_name(form).lower()}"}
    return json.dumps(head | root | {"definitions": definitions}, ensure_ascii=False, indent=1) + "\n"


def _name(form: type[Form]) -> str:
    return form.__name__.removesuffix("Sheet")


def _object(form: type[Form], definitions: dict[str, _Schema]) -> _Schema:
    properties, underscored, needed = {}, {}, []
    for field in form.model_fields.values():
        key, schema = str(field.alias), _schema(field.rebuild_annotation(), definitions)
        if isinstance(other := field.json_schema_extra, dict):  # another way of writing the same value
            schema = {"anyOf": [schema, other]}
        properties[key] = schema
        if "-" in key:
            underscored[f"^{key.replace('-', '_')}$"] = schema
        if field.is_required() and "-" not in key:
            needed.append(key)
    parts = {
        "description": form.__doc__,
        "properties": properties,
        "patternProperties": underscored,
        "required": needed,
    }
    return {"type": "object", **{key: part for key, part in parts.items() if part}, "additionalProperties": False}


def _schema(kind: Any, definitions: dict[str, _Schema]) -> _Schema:
    origin, parts = get_origin(kind), get_args(kind)
    if origin is Annotated:  # a reader that does not describe what it takes is left to `check`
        return next((dict(part.schema) for part in parts if isinstance(part, Reading)), {})
    if origin in (Union, UnionType):
        choices = [_schema(part, definitions) for part in parts if part is not NoneType]
        return choices[0] if len(choices) == 1 else {"anyOf": choices}
    if origin is dict:
        keys = _schema(parts[0], definitions)
        named = {"propertyNames": keys} if "enum" in keys else {}
        return {"type": "object", **named, "additionalProperties": _schema(parts[1], definitions)}
    if origin is list or (origin is tuple and ... in parts):
        return {"type": "array", "items": _schema(parts[0], definitions)}
    if origin is tuple:
        items = [_schema(part, definitions) for part in parts]
        return {"type": "array", "items": items, "minItems": len(items), "maxItems": len(items)}
    if isinstance(kind, type) and issubclass(kind, Form):
        if _name(kind) not in definitions:
            definitions[_name(kind)] = _object(kind, definitions)
        return {"$ref": f"#/definitions/{_name(kind)}"}
    return {}


def write_schemas() -> None:
    for path, form in FORMS.items():
        path.write_text(schema_text(form), encoding="utf-8")

"""What can still be read from a faulty file, so that one problem does not hide the others."""

from collections.abc import Iterable
from functools import cache
from types import NoneType, UnionType
from typing import Annotated, Any, TypeVar, Union, get_args, get_origin

from pydantic import TypeAdapter, ValidationError

from fsm.core.names import fold, only_near
from stations.files.forms import Form
from stations.files.problems import Place, Problems
from stations.files.tree import Tree

_FormT = TypeVar("_FormT", bound=Form)
_adapter = cache(TypeAdapter)


def parse_partial(form: type[_FormT], tree: Tree, problems: Problems, place: Place = ()) -> _FormT:
    """The form with a blank for each faulty value, and each misspelt key read as the one that it is near."""
    given = {fold(key): value for key, value in tree.items()} if isinstance(tree, dict) else {}
    absent = [str(field.alias) for field in form.model_fields.values() if field.alias not in given]
    for key in given.keys() - {field.alias for field in form.model_fields.values()}:
        if meant := only_near(key, absent):
            given[meant] = given[key]
            problems.read_as((*place, key), (*place, meant))
    values = {
        name: _value(field.rebuild_annotation(), given.get(str(field.alias)), problems, (*place, str(field.alias)))
        for name, field in form.model_fields.items()
        if field.alias in given or field.is_required()
    }
    return form.model_construct(**values)


def _value(kind: Any, tree: Tree, problems: Problems, place: Place) -> Any:
    origin, parts = get_origin(kind), get_args(kind)
    if origin in (Union, UnionType):
        return _value(next(part for part in parts if part is not NoneType), tree, problems, place)
    if origin is None and isinstance(kind, type) and issubclass(kind, Form):
        return parse_partial(kind, tree, problems, place)
    if origin is dict and isinstance(tree, dict):
        return {key: _value(parts[1], value, problems, (*place, key)) for key, value in tree.items()}
    if origin is list and isinstance(tree, list):
        return [_value(parts[0], item, problems, (*place, index)) for index, item in enumerate(tree)]
    try:
        return _adapter(kind).validate_python(tree)
    except ValidationError:
        problems.spoil(place)
        return _blank(kind)


def _blank(kind: Any) -> Any:
    origin, parts = get_origin(kind), get_args(kind)
    if origin is Annotated:
        return _blank(parts[0])
    return tuple(map(_blank, parts)) if origin is tuple and ... not in parts else (origin or kind)()


def without(sheet: _FormT, places: Iterable[Place]) -> _FormT:
    """The sheet without the entries that these places lie in. A section that is not a table goes whole."""
    places, kept = list(places), dict[str, Any]()
    for name, field in type(sheet).model_fields.items():
        section = getattr(sheet, name)
        if not (inner := [place[1:2] for place in places if place[:1] == (field.alias,)]):
            continue
        if isinstance(section, dict) and () not in inner:
            kept[name] = {key: entry for key, entry in section.items() if (fold(key),) not in inner}
        elif field.is_required():
            kept[name] = _blank(field.rebuild_annotation())
        else:
            kept[name] = field.get_default(call_default_factory=True)
    return sheet.model_copy(update=kept)

"""Compare the phrases in the source with the Czech catalogue: `python -m tools.phrases`.

Prints the missing templates as TOML lines to fill in, then the entries that nothing uses.
Exits with 1 if there is anything to mend.
"""

import ast
import json
import sys
import tomllib
from collections.abc import Iterable, Iterator, Mapping
from itertools import groupby
from pathlib import Path
from string import Formatter
from typing import NamedTuple

ROOT = Path(__file__).resolve().parent.parent
PACKAGES = ("fsm", "stations", "scenarios", "tui")
CATALOGUE = ROOT / "tui" / "words" / "cs.toml"


class Use(NamedTuple):
    """One call of `Phrase`. The template is None unless it is a string literal."""

    path: str
    line: int
    template: str | None


def uses_in(source: str, path: str) -> list[Use]:
    calls = [node for node in ast.walk(ast.parse(source, path)) if isinstance(node, ast.Call) and _is_phrase(node.func)]
    calls.sort(key=lambda call: (call.lineno, call.col_offset))
    return [Use(path, call.lineno, _literal_template(call)) for call in calls]


def _is_phrase(callee: ast.expr) -> bool:
    match callee:
        case ast.Name(id="Phrase") | ast.Attribute(attr="Phrase"):
            return True
    return False


def _literal_template(call: ast.Call) -> str | None:
    match call.args:
        case [ast.Constant(value=str(template))]:
            return template
    return None


def all_uses() -> list[Use]:
    return [
        use
        for package in PACKAGES
        for path in sorted((ROOT / package).rglob("*.py"))
        for use in uses_in(path.read_text(encoding="utf-8"), path.relative_to(ROOT).as_posix())
    ]


def read_catalogue() -> dict[str, str]:
    return tomllib.loads(CATALOGUE.read_text(encoding="utf-8"))


def placeholders(template: str) -> set[tuple[str, str | None, str | None]]:
    """Each field's name, format and conversion."""
    return {(name, spec, conversion) for _, name, spec, conversion in Formatter().parse(template) if name is not None}


def missing(uses: Iterable[Use], catalogue: Mapping[str, str]) -> list[Use]:
    """The first use of each template that has no entry, or an empty one."""
    first: dict[str, Use] = {}
    for use in uses:
        if use.template is not None and not catalogue.get(use.template):
            first.setdefault(use.template, use)
    return list(first.values())


def unused(uses: Iterable[Use], catalogue: Mapping[str, str]) -> list[str]:
    templates = {use.template for use in uses}
    return [template for template in catalogue if template not in templates]


def report(uses: list[Use], catalogue: Mapping[str, str]) -> Iterator[str]:
    """Lines of valid TOML, in which all but the missing entries are comments."""
    for path, group in groupby(missing(uses, catalogue), key=lambda use: use.path):
        yield f"# {path}"
        yield from (f'{_quoted(use.template)} = ""' for use in group)
    yield from (f"# unused: {_quoted(template)}" for template in unused(uses, catalogue))
    yield from (f"# not a literal template: {use.path}:{use.line}" for use in uses if use.template is None)


def _quoted(template: str | None) -> str:
    return json.dumps(template, ensure_ascii=False)  # JSON's escapes are also TOML's


def main() -> int:
    lines = list(report(all_uses(), read_catalogue()))
    print("\n".join(lines) or "# The Czech catalogue is complete.")
    return 1 if lines else 0


if __name__ == "__main__":
    sys.exit(main())

"""Seeded slips of the kind that editing a file by hand produces."""

import re

_TOKEN = re.compile(r"\[[^\]\n]*\]|\{[^}\n]*\}|[^\s,:{}\[\]]+")
_ODD = [
    '""',
    "[]",
    "{}",
    "~",
    "0",
    "-1",
    "1e9",
    "nan",
    "[[1]]",
    "{a: b}",
    "*x",
    "'{x}'",
    '"\\0"',
    "\t",
    "\x07",
    "!!x y",
]


def mangled(text, chance):
    lines = text.split("\n")
    index = chance.choice([i for i, line in enumerate(lines) if _TOKEN.search(line) and not line.startswith("#")])
    line = lines[index]
    token = chance.choice(list(_TOKEN.finditer(line)))
    nearby = _TOKEN.findall("\n".join(lines[max(0, index - 5) : index + 5]))
    word = chance.choice([chance.choice(_ODD), chance.choice(nearby), token[0].upper(), '""'])
    lines[index] = line[: token.start()] + word + line[token.end() :] if chance.random() < 0.85 else ""
    return "\n".join(lines)

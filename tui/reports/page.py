"""Grades as one web page that needs nothing else, and prints each run on its own sheets."""

from collections.abc import Iterable, Iterator, Sequence
from html import escape
from typing import NamedTuple

from fsm.core.clock import hhmm, hhmmss
from fsm.core.phrase import Phrase, Value
from scenarios.grading.rules import CATEGORIES
from scenarios.graph import Graph, Point, Sheet
from tui.drawing.canvas import shorten
from tui.reports.debrief import Debrief
from tui.reports.plot import GRAPH, SPANS_MS, TICKS
from tui.words.reader import Reader
from tui.words.report import BY_CATEGORY, cost, fate, lost, punctuality, refusal_in_words, verdict

_WIDTH, _HEIGHT, _LEFT, _RIGHT, _TOP, _FOOT = 720, 250, 132, 22, 14, 26
_STYLE = """
body { font: 15px/1.45 system-ui, sans-serif; color: #111; background: #fff; max-width: 48rem; margin: 2rem auto;
  padding: 0 1rem; overflow-wrap: break-word }
h1 { font-size: 1.5em; margin: 0 } h2 { font-size: 1.1em; margin: 1.4em 0 .4em; break-after: avoid }
p { margin: .3em 0 } .quiet { color: #555 } .way { color: #14507a }
article { margin-bottom: 3rem }
.verdict { font-size: 1.25em; font-weight: bold; border: 2px solid; padding: .3em .6em; margin: .7em 0 .4em }
.passed { color: #17662a } .failed, .danger { color: #a31515; font-weight: bold }
table { border-collapse: collapse; width: 100% } tr, svg, .columns { break-inside: avoid }
th, td { text-align: left; vertical-align: top; padding: .2em .8em .2em 0; border-bottom: 1px solid #ccc }
th { border-color: #111 } .short { white-space: nowrap }
td.short { width: 1% } .columns { columns: 16rem 2; column-gap: 2.5em } .columns p { margin: 0; break-inside: avoid }
.category { display: flex; justify-content: space-between; padding: .15em 0; border-bottom: 1px solid #ccc }
svg { display: block; width: 100% } svg text { font-size: 11px; fill: #111 }
svg.key { display: inline; width: 36px; height: 10px; margin-right: .4em }
.grid { stroke: #ccc } .planned, .actual { fill: none; stroke-linejoin: round }
.planned { stroke: #555; stroke-width: 1.2; stroke-dasharray: 5 4 } .actual { stroke: #14507a; stroke-width: 2 }
svg .train { font-weight: bold; paint-order: stroke; stroke: #fff; stroke-width: 3 }
@page { margin: 18mm }
@media print { body { font-size: 9.5pt; line-height: 1.3; max-width: none; margin: 0; padding: 0 }
  article { margin: 0 } article + article { break-before: page } }
"""


class Article(NamedTuple):
    """One run's part of a page. `cells` and `body` are HTML."""

    title: str
    file: str
    cells: str  # its particulars and grade, for the overview
    body: str


class Page:
    """Every word goes through `_tag`, which escapes it."""

    def __init__(self, say: Reader) -> None:
        self._say = say

    def article(self, debrief: Debrief) -> Article:
        cells = self._tag("td", debrief.particulars) + self._tag("td", verdict(debrief.result), 'class="short"')
        return Article(self._say(debrief.title), debrief.journal.file, cells, "\n".join(self._article(debrief)))

    def html(self, articles: Sequence[Article]) -> str:
        tag, named = self._tag, {f"run-{number}": article for number, article in enumerate(articles, 1)}
        title, overview = articles[0].title, []
        if len(articles) > 1:
            rows = (
                ["<td>", tag("a", a.title, f'href="#{name}"'), tag("p", a.file, 'class="quiet"'), "</td>", a.cells]
                for name, a in named.items()
            )
            title, table = (
                self._say(Phrase("Debrief")),
                self._table((Phrase("Run"), Phrase("Sitting"), Phrase("Grade")), rows),
            )
            overview = [f"<article>{tag('h1', title)}{table}</article>"]
        parts = (
            f'<!DOCTYPE html>\n<html lang="{self._say.language.code}">\n<head>\n<meta charset="utf-8">',
            '<meta name="viewport" content="width=device-width, initial-scale=1">',
            """<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">""",
            tag("title", title),
            f"<style>{_STYLE}</style>\n</head>\n<body>",
            *overview,
            *(f'<article id="{name}">\n{article.body}\n</article>' for name, article in named.items()),
            "</body>\n</html>\n",
        )
        return "\n".join(parts)

    def _tag(self, name: str, text: Value, attributes: str = "") -> str:
        return f"<{f'{name} {attributes}'.strip()}>{escape(self._say(text))}</{name}>"

    def _table(self, headings: Iterable[Value], rows: Iterable[Iterable[str]]) -> str:
        head = "".join(self._tag("th", text) for text in headings)
        body = "".join(f"<tr>{''.join(cells)}</tr>\n" for cells in rows)
        return f"<table><thead><tr>{head}</tr></thead><tbody>\n{body}</tbody></table>"

    def _article(self, debrief: Debrief) -> Iterator[str]:
        tag, result = self._tag, debrief.result
        yield tag("h1", debrief.title)
        yield tag("p", debrief.particulars, 'class="quiet"') + tag("p", debrief.journal.file, 'class="quiet"')
        yield tag("p", verdict(result), f'class="verdict {"passed" if result.passed else "failed"}"')
        notes = (
            result.failure,
            punctuality(result).text,
            *debrief.beside_the_grade(),
            *debrief.caveats(),
            debrief.journal.warning,
        )
        yield from (tag("p", note) for note in notes if note)
        for accident in result.accidents:
            yield tag("p", f"{hhmmss(accident.time_ms)} {self._say(accident.message)}", 'class="danger"')
        yield tag("h2", BY_CATEGORY)
        yield '<div class="columns">'
        for category, findings, points in result.categories:
            mark = tag("strong", f"✗ {lost(points)}") if findings else "<span>✓</span>"
            yield f'<p class="category">{tag("span", CATEGORIES[category])}{mark}</p>'
        yield "</div>"
        yield tag("h2", Phrase("Findings"))
        yield self._findings(debrief) if result.findings else tag("p", Phrase("None: no rule was broken."))
        yield tag("h2", GRAPH)
        keys = {"planned": Phrase("planned"), "actual": Phrase("actual")}
        sample = '<svg class="key" aria-hidden="true"><path class="{}" d="M0 5H36"/></svg>'
        legend = " &emsp; ".join(sample.format(kind) + tag("span", word) for kind, word in keys.items())
        yield f'<p style="break-after: avoid">{legend}</p>'
        for graph in (graphs := debrief.graphs()):
            height = _HEIGHT if len(graphs) == 1 else _HEIGHT // 2
            yield from ("\n".join(self._sheet(graph, sheet, height)) for sheet in graph.sheets(SPANS_MS, TICKS))
        yield tag("h2", Phrase("Trains"))
        yield from ('<div class="columns">', *(tag("p", fate(train)) for train in result.trains), "</div>")
        if result.refusals:
            yield tag("h2", Phrase("Refused lines of the script"))
        yield from (tag("p", refusal_in_words(refusal)) for refusal in result.refusals)

    def _findings(self, debrief: Debrief) -> str:
        tag, scenario = self._tag, debrief.journal.scenario
        rows = (
            (
                tag("td", hhmmss(finding.time_ms), 'class="short"'),
                tag("td", scenario.name_of(finding.seat), 'class="short"'),
                tag("td", cost(finding), f'class="short {finding.severity}"'),
                "<td>" + tag("div", finding.what) + tag("span", f"→ {self._say(finding.lawful_way)} ", 'class="way"'),
                tag("span", f"({self._say(finding.source)})", 'class="quiet"') + "</td>",
            )
            for finding in debrief.result.findings
        )
        what = Phrase("What happened, and the lawful way")
        return self._table((Phrase("Time"), Phrase("Seat"), Phrase("Severity"), what), rows)

    def _sheet(self, graph: Graph, sheet: Sheet, height: int) -> Iterator[str]:
        span_ms, foot = sheet.to_ms - sheet.from_ms, height - _FOOT

        def x_of(time_ms: int) -> float:
            return round(_LEFT + (time_ms - sheet.from_ms) / span_ms * (_WIDTH - _LEFT - _RIGHT), 1)

        def y_of(km: float) -> float:
            return round(_TOP + graph.depth(km) * (foot - _TOP), 1)

        def line(points: list[Point], kind: str) -> str:
            places = " ".join(f"{x_of(time_ms)},{y_of(km)}" for time_ms, km in points)
            return f'<polyline class="{kind}" points="{places}"/>' if points else ""

        yield f'<svg viewBox="0 0 {_WIDTH} {height}" role="img">{self._tag("title", GRAPH)}'
        for name, km in graph.places:
            yield f'<path class="grid" d="M{_LEFT} {y_of(km)}H{_WIDTH - _RIGHT}"/>'
            yield self._tag("text", shorten(name, 18), f'x="{_LEFT - 6}" y="{y_of(km)}" dy="4" text-anchor="end"')
        for time_ms in range(sheet.from_ms, sheet.to_ms + 1, span_ms // TICKS):
            yield f'<path class="grid" d="M{x_of(time_ms)} {_TOP}V{foot}"/>'
            yield self._tag("text", hhmm(time_ms), f'x="{x_of(time_ms)}" y="{foot + 17}" text-anchor="middle"')
        for trace in sheet.traces:
            yield line(trace.actual, "actual") + line(trace.planned, "planned")
        for train, planned, actual in sheet.traces:
            time_ms, km = (actual or planned)[0]
            x, below = min(x_of(time_ms) + 9, _WIDTH - 45), 13 if graph.depth(km) < 0.1 else -5
            yield self._tag("text", train, f'class="train" x="{x}" y="{y_of(km)}" dy="{below}"')
        yield "</svg>"

"""`stavedlo prove`. When it fails, all that it prints is a script for the console."""

from argparse import Namespace
from collections import Counter
from collections.abc import Iterator
from typing import Any

from fsm.core.phrase import Phrase, Value, series
from fsm.place_layout import Gap
from fsm.proof.properties import Property
from fsm.proof.prover import Proof, Prover, Trial
from fsm.proof.script import script_of
from scenarios.scenario import load_graded_station
from stations.station import Station
from tui.commands.output import print_json
from tui.words.reader import Reader

_KINDS = {
    "route": Phrase("Clear only for a whole route"),
    "points": Phrase("Points lie right and are held"),
    "flank": Phrase("Flank protection is in place"),
    "crossing": Phrase("Crossings are closed, or will close"),
    "conflict": Phrase("No conflicting signal is clear"),
    "distant": Phrase("A distant is clear only with its signal"),
}


def main(options: Namespace, say: Reader) -> int:
    station = load_graded_station(options.station)
    proof = Prover(station.site).prove()
    if options.json:
        print_json(_as_json(proof, station, say))
        return 0 if proof.proved else 1
    for text in _report(proof, station):
        for line in say(text).splitlines() or [""]:
            print(line if proof.proved else f"# {line}".rstrip())
    if first := proof.counterexample:
        lead = Phrase("“stavedlo console” plays this, which breaks: {claim}", claim=_claim(first.property))
        print("#", f"# {say(lead)}", *script_of(first.steps, station.site), sep="\n")
    return 0 if proof.proved else 1


def _claim(what: Property) -> Phrase:
    names = {"signal": what.signal, "thing": what.thing}
    return {
        "route": Phrase("{signal} is clear only when the points lie for one of its routes.", **names),
        "points": Phrase("While {signal} is clear, points {thing} lie right and are held.", **names),
        "flank": Phrase("While {signal} is clear, its route is protected at the side of points {thing}.", **names),
        "crossing": Phrase("While {signal} is clear, crossing {thing} is closed, or will close for a train.", **names),
        "conflict": Phrase("{signal} and {thing} are never clear together for routes that conflict.", **names),
        "distant": Phrase("{signal} is clear only while {thing} is.", **names),
    }[what.kind]


def _route_claim(trial: Trial) -> Phrase:
    route = trial.route
    ends = (route.track, route.neighbour) if route.kind == "departure" else (route.neighbour, route.track)
    return Phrase(
        "The route under {signal} from {origin} to {destination} can be set and restored.",
        signal=route.signal,
        origin=ends[0],
        destination=ends[1],
    )


def _gap_name(gap: Gap) -> Value:
    thing = {"points": Phrase("points {name}", name=gap.thing), "crossing": Phrase("crossing {name}", name=gap.thing)}
    signals = series(gap.signals, " + " if gap.kind == "conflict" else ", ")
    return series((*([thing[gap.kind]] if gap.thing else []), *([signals] if gap.signals else [])), " · ")


def _report(proof: Proof, station: Station) -> Iterator[Value]:
    verdict = Phrase("{name}: proved, for every state that its equipment can reach.", name=station.name)
    yield verdict if proof.proved else Phrase("{name}: not proved.", name=station.name)
    asked = Counter(verdict.property.kind for verdict in proof.verdicts)
    held = Counter(verdict.property.kind for verdict in proof.verdicts if verdict.status == "proved")
    for kind in filter(asked.get, _KINDS):
        yield series((f"{held[kind]:6}/{asked[kind]:<5}", _KINDS[kind]), "")
    restored = sum(trial.status == "proved" for trial in proof.trials)
    yield series((f"{restored:6}/{len(proof.trials):<5}", Phrase("Routes can be set and restored")), "")
    if real := [gap for gap in station.site.gaps if gap not in proof.idle_gaps]:
        yield Phrase("Left to the rule book, as declared and confirmed:")
    for gap in real:
        source = Phrase("art. {article}", article=gap.article)
        yield series(("  ", _gap_name(gap), " (", source, ") ", gap.why), "")
    for gap in proof.idle_gaps:
        yield Phrase("Declared as a gap, but the locking has none there. Remove it: {gap}", gap=_gap_name(gap))
    claims = [(_claim(verdict.property), verdict.status) for verdict in proof.verdicts]
    for claim, status in (*claims, *((_route_claim(trial), trial.status) for trial in proof.trials)):
        if status == "failed":
            yield Phrase("Does not hold: {claim}", claim=claim)
        elif status == "undecided":
            yield Phrase("The solver reached its limit, and could neither prove nor break: {claim}", claim=claim)


def _as_json(proof: Proof, station: Station, say: Reader) -> dict[str, Any]:
    properties: list[dict[str, Any]] = [
        {"kind": what.kind, "signal": what.signal, "thing": what.thing, "claim": say(_claim(what)), "status": status}
        | ({} if status in ("proved", "undecided") else {"script": list(script_of(steps, station.site))})
        for what, status, steps, *_ in proof.verdicts
    ]
    for trial in proof.trials:
        claim, status = say(_route_claim(trial)), trial.status
        properties.append(
            {"kind": "workable", "signal": trial.route.signal, "thing": "", "claim": claim, "status": status}
        )
    gaps = [
        {"kind": gap.kind, "thing": gap.thing, "signals": gap.signals, "article": gap.article, "why": say(gap.why)}
        | {"confirmed": gap not in proof.idle_gaps}
        for gap in station.site.gaps
    ]
    return {
        "station": station.id,
        "proved": proof.proved,
        "properties": properties,
        "gaps": gaps,
        "counterexample": list(script_of(first.steps, station.site)) if (first := proof.counterexample) else None,
    }

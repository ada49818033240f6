"""What is said on the telephone: the Czech formula, and an English rendering of it."""

from typing import NamedTuple

from fsm.actions import Action
from fsm.core.clock import hhmm
from fsm.core.phrase import Language
from stations.station import Station
from tui.words.reader import plain


class Speech(NamedTuple):
    czech: str
    english: str


# Braces name the values that `_values` supplies. `…_at`, `…_from` and `…_to` are inflected.
_FORMULAS = {
    "offer": Speech(
        "Přijmete vlak {train} s odjezdem {speaker_from} v {time}?",
        "Will you accept {train}, leaving {speaker} at {time}?",
    ),
    "offer pass": Speech(
        "Přijmete vlak {train} s průjezdem {speaker_at} v {time}?",
        "Will you accept {train}, passing {speaker} at {time}?",
    ),
    "accept": Speech(
        "Ano, přijímám vlak {train} s odjezdem {target_from} v {time}.",
        "Yes, I accept {train}, leaving {target} at {time}.",
    ),
    "refuse": Speech("Nikoliv, čekejte. {remark}", "No, wait. {remark}"),
    "cancel": Speech(
        "Ruším přijetí a předvídaný odjezd vlaku {train}. Vlak {train} {speaker_from} neodjede.",
        "I cancel the acceptance of {train}. It will not leave {speaker}.",
    ),
    "departed": Speech("Vlak {train} odjel {speaker_from} v {time}.", "{train} left {speaker} at {time}."),
    "clear-back": Speech("Vlak {train} {speaker_at}.", "{train} is at {speaker}, complete."),
    "confirm": Speech("Vlak {train} {target_at}. Rozuměl.", "{train} is at {target}. Understood."),
    "query": Speech("Dojel vlak {train} {target_to}?", "Has {train} reached {target}?"),
    "noted": Speech("Rozumí {speaker}.", "{speaker} understands."),
    "expect": Speech("Vlak {train} odjede {origin_from} v {time}.", "{train} will leave {origin} at {time}."),
    "order": Speech("Vlak {train} {route}.", "Set the route: {train} {route}."),
    "read-back": Speech("Vlak {train} {route}, {box} rozumí.", "{train} {route}, understood."),
    "understood": Speech("{box} rozumí.", "Understood."),
    "report": Speech("{box}. Pro vlak {train} {route} postaveno a volno.", "Set and clear for {train} {route}."),
    "withdraw": Speech("Ruším vlakovou cestu pro vlak {train}.", "I withdraw the route for {train}."),
    "passed": Speech("Vlak {train} minul přejezdy.", "{train} is past the crossings."),
    "object": Speech("Pro vlak {train} nelze. {remark}", "Cannot be done for {train}. {remark}"),
    "remind": Speech("{target}, vlak {train}: {remark}", "{target}, about {train}: {remark}"),
}
_REMARKS = {
    "line-busy": Speech("Trať obsazena.", "The line is taken."),
    "no-room": Speech("Nemám volnou kolej.", "I have no free track."),
    "own-train": Speech("Mám svůj vlak.", "I have a train of my own."),
    "unknown-train": Speech("Takový vlak neočekávám.", "I expect no such train."),
    "occupied": Speech("Kolej je obsazena.", "The track is occupied."),
    "wrong-track": Speech("Tudy vlak jet nemůže.", "The train cannot go that way."),
    "route-busy": Speech("Vlaková cesta je v užívání.", "The route is in use."),
    "read-back": Speech("opakujte příkaz.", "repeat the order."),
    "report": Speech("je postaveno a volno?", "is it set and clear?"),
    "order": Speech("čeká, na kterou kolej?", "it is waiting. Which track?"),
    "bell": Speech("čekám na zazvonění.", "I am waiting for the bell."),
    "signal": Speech("obslužte návěstidlo.", "work the signal."),
    "block": Speech("čekám na hradlo.", "I am waiting for the block."),
    "crossings": Speech("minul už přejezdy?", "is it past the crossings?"),
}
_RINGS = {
    1: Speech("jedno zazvonění: výzva nebo potvrzení", "one ring: call, or answer"),
    2: Speech("dvě zazvonění: návěstidlo postaveno", "two rings: the signal is clear"),
    4: Speech("čtyři zazvonění: k telefonu", "four rings: come to the telephone"),
}
_ORDINAL_STEMS = (
    *("první", "druh", "třetí", "čtvrt", "pát", "šest", "sedm", "osm", "devát", "desát", "jedenáct", "dvanáct"),
    *("třináct", "čtrnáct", "patnáct", "šestnáct", "sedmnáct", "osmnáct", "devatenáct", "dvacát"),
)
_STEM_OF = {str(number): stem for number, stem in enumerate(_ORDINAL_STEMS, 1)}


def speech_for(action: Action, station: Station) -> Speech:
    """A telephone message or a ring of the bell, as it is heard."""
    if action.verb == "bell":
        meaning = _RINGS.get(action.amount, Speech(f"{action.amount}× zazvonění", f"{action.amount} rings"))
        return Speech(*(f"{'●' * action.amount} {text}" for text in meaning))
    formula = _FORMULAS.get(f"{action.verb} {action.remark}") or _FORMULAS[action.verb]
    czech, english = (
        template.format_map(_values(action, station, code)).strip()
        for template, code in zip(formula, ("cs", "en"), strict=True)
    )
    speaker = station.sheet.seats.get(action.seat) or station.sheet.neighbours[action.seat]
    return Speech(plain(f"{czech[:1].upper()}{czech[1:]} {speaker.surname}".strip()), plain(english))


def _values(action: Action, station: Station, code: str) -> dict[str, str]:
    sheet, czech = station.sheet, code == "cs"
    values = {"train": action.train, "time": hhmm(action.time_ms or 0).removeprefix("0")}
    parties = {"speaker": action.seat, "target": action.target, "origin": action.origin, "end": action.destination}
    for role, party in parties.items():
        name, forms = (party, sheet.neighbours[party].forms) if party in sheet.neighbours else (sheet.name, sheet.forms)
        values[role] = name
        values[f"{role}_from"] = forms.from_ if forms else f"z dopravny {name}"
        values[f"{role}_to"] = forms.to if forms else f"do dopravny {name}"
        values[f"{role}_at"] = forms.at if forms else f"v dopravně {name}"
    if action.verb == "remind":
        values["target"] = station.site.name_of(action.target).render(Language(code, {}))
    seat = sheet.seats.get(action.seat)
    values["box"] = (seat.spoken or seat.name.render(Language(code, {}))) if seat else action.seat
    values["remark"] = _REMARKS.get(action.remark, Speech("", ""))[not czech]
    values["route"] = _route(action)[not czech].format_map(values | _track_forms(action.track))
    return values


def _route(action: Action) -> Speech:
    if action.origin and action.destination:
        return Speech("{origin_from} {along} {end_to}", "from {origin} over track {track} to {end}")
    if action.origin:
        return Speech("{origin_from} {onto}", "from {origin} onto track {track}")
    return Speech("{off} {end_to}", "from track {track} to {end}")


def _track_forms(track: str) -> dict[str, str]:
    if (stem := _STEM_OF.get(track)) is None:
        return {"track": track, "onto": f"na kolej {track}", "off": f"z koleje {track}", "along": f"po koleji {track}"}
    onto, other = (stem, stem) if stem.endswith("í") else (f"{stem}ou", f"{stem}é")
    off = "ze" if stem.startswith(("s", "š", "čt")) else "z"
    return {"track": track, "onto": f"na {onto} kolej", "off": f"{off} {other} koleje", "along": f"po {other} koleji"}

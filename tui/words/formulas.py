"""What is said by telephone and radio: the Czech formula, and an English rendering of it."""

from collections.abc import Mapping
from typing import NamedTuple

from fsm.actions import Action
from fsm.core.clock import hhmm
from fsm.core.phrase import Language
from fsm.timetable import Service
from stations.station import Station
from tui.words.faults import fault_name
from tui.words.reader import Reader, plain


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
    "offer pmd": Speech(
        "Žádám o souhlas k jízdě PMD {train} {speaker_from} {turn} a zpět. Povolená doba posunu od {time}{until}.",
        "I ask consent for PMD {train} from {speaker} {turn} and back, from {time}{until}.",
    ),
    "accept pmd": Speech(
        "Souhlasím s jízdou PMD {train} {target_from} od {time}.", "I consent to PMD {train} from {target} at {time}."
    ),
    "clear-back pmd": Speech(
        "PMD {train} {speaker_at}, traťová kolej volná.", "PMD {train} is at {speaker}. The line is clear."
    ),
    "report in-person": Speech(
        "{box}, osobně. Pro vlak {train} {route} postaveno a volno.", "In person: set and clear for {train} {route}."
    ),
    "authorise": Speech(
        "Dovoluji jízdu vlaku {train} kolem návěstidla {thing} v poloze Stůj.",
        "{train} may pass signal {thing} at stop.",
    ),
    "complete": Speech("Vlak {train} vjel celý.", "{train} is in, complete."),
    "complete outward": Speech("Vlak {train} odjel celý.", "{train} has left, complete."),
    "change": Speech("Změna ve vlakové dopravě: vlak {train}.", "Traffic change: train {train}."),
    "relay": Speech("{target}, změna ve vlakové dopravě: vlak {train}.", "{target}, a traffic change: train {train}."),
    "substitute": Speech(
        "{target}, zde {speaker}, volám náhradním spojením.", "{target}, this is {speaker} on a substitute connection."
    ),
    "announce": Speech("Hlásím poruchu: {fault}.", "I announce a fault: {fault}."),
    "announce no-contact": Speech(
        "Nemožné dorozumění, směr {thing}. Zavádím jízdu na povolenku.",
        "No contact with {thing}. Trains run by permit.",
    ),
    "announce recorder": Speech(
        "Porucha záznamového zařízení. Hlášení zapisujte.", "The recorder has failed. Write the reports down."
    ),
    "announce tail-missing": Speech("Vlak {thing} nemá koncovou návěst.", "{thing} has no tail signal."),
    "resume": Speech("Porucha skončila: {fault}. Obnovuji běžný provoz.", "Fault ended: {fault}. Work normally again."),
    "stop": Speech("Vlak {train}, stůj!", "{train}, stop!"),
    "stop all": Speech("Zadržte vlaky!", "Stop all trains!"),
    "examine": Speech("Vlak {train}, prohlédněte, zda je vlak celý.", "{train}, check that your train is whole."),
    "spare-key": Speech(
        "Snímám pečeť a posílám náhradní klíč k zámku {thing}.",
        "I am unsealing and sending the spare key to lock {thing}.",
    ),
    "portable-lock": Speech(
        "Posílám přenosný zámek k výhybce {thing}.", "I am sending a portable lock to points {thing}."
    ),
    "passed junction": Speech("Vlak {train} projel celý.", "{train} has passed, complete."),
    "complete junction": Speech("Vlak {train} celý.", "{train} is complete."),
    "portable-lock junction": Speech(
        "Výhybku {thing} zajistím přenosným zámkem.", "I will secure points {thing} with the portable lock."
    ),
    "section-free": Speech(
        "Za vlakem před vlakem {train} došla odhláška.", "I have the clear-back for the train ahead of {train}."
    ),
    "send-dispatcher": Speech("Posílám na odbočku výpravčího.", "I am sending a dispatcher to take the junction over."),
    "request-shunt siding": Speech(
        "Vlak {train} {place_at}, žádám o souhlas k obsluze nákladiště.", "{train} at {place}. May I unlock the siding?"
    ),
    "allow-shunt siding": Speech(
        "Souhlasím s obsluhou nákladiště vlakem {train}, klíč je uvolněn.", "{train} may unlock. The key is free."
    ),
    "locked-in": Speech(
        "{target}, vlak {train} je uzamčen {place_at}, traťová kolej volná.",
        "{target}, {train} is locked in at {place}. The line is clear.",
    ),
    "leaving": Speech("Vlak {train} je připraven k odjezdu {place_from}.", "{train} is ready to leave {place}."),
    "allow-leave": Speech("Dovoluji odjezd vlaku {train} {place_from}.", "{train} may leave {place}."),
    "telephone-block": Speech("Zavádím telefonické dorozumívání.", "I bring in the telephone block."),
    "automatic-block": Speech(
        "Ruším telefonické dorozumívání, hradlo je v činnosti.", "The telephone block is ended. The line block works."
    ),
    "announce siding": Speech("Hlásím poruchu: {fault}.", "I announce a fault: {fault}."),
    "portable-lock siding": Speech(
        "Nařizuji zajistit {thing} přenosným zámkem nebo zarážkou.", "{thing} is to have a portable lock or a scotch."
    ),
    "spare-key siding": Speech(
        "Sejměte pečeť a použijte náhradní klíč k zámku {thing}.", "Unseal and use the spare key to lock {thing}."
    ),
    "request-shunt": Speech("Žádám o svolení k posunu s vlakem {train}.", "May I shunt train {train}?"),
    "allow-shunt": Speech("Posun s vlakem {train} dovolen.", "You may shunt train {train}."),
    "shunt-done": Speech("Posun s vlakem {train} ukončen.", "Shunting of train {train} is finished."),
    "assign": Speech("Vlak {train} vezmu {onto_thing}.", "I will take {train} onto track {thing}."),
    "no-room": Speech("Pro vlak {train} nemám volnou kolej.", "I have no free track for {train}."),
    "consent": Speech("Souhlasím s odjezdem vlaku {train} {bound_to}.", "I consent to {train} leaving for {bound}."),
    "train-in": Speech("Stavědlo hlásí: vlak {train} vjel celý.", "The box reports {train} in, complete."),
    "inform": Speech(
        "{target}, {speaker_at} je porucha záznamového zařízení.", "{target}, the recorder at {speaker} has failed."
    ),
    "by-hand": Speech(
        "Vlak {train} {route} pojede na přivolávací návěst. Přípravu cesty hlaste telefonicky.",
        "On calling-on: {train} {route}. Check the route, and report by telephone.",
    ),
    "shunt": Speech("Posun: {train} {off_thing} {onto_target}.", "Shunt {train} from track {thing} to {goal}."),
    "haul": Speech("Žádám o motorovou lokomotivu k vlaku {train}.", "I ask for a diesel pilot for {train}."),
    "lower-pantographs": Speech(
        "Sekce {thing} trakčního vedení je bez napětí. Stáhněte sběrače.",
        "Overhead section {thing} is dead. Lower your pantographs.",
    ),
    "allow-crossing": Speech(
        "Přes přechod nic nepojede, můžete přejít.", "Nothing will run over the footway. Cross now."
    ),
    "understood hub": Speech("Vlak {train}, {box} rozumí.", "{train}, understood. This end is safe."),
    "authorise hub": Speech(
        "Pro vlak {train} dovoluji přivolávací návěst na návěstidle {thing}.",
        "You may call {train} on, past signal {thing}.",
    ),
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
    3: Speech("tři zazvonění: uvolněte závěr výměn", "three rings: release the route block"),
    5: Speech("pět zazvonění: číselník nesouhlasí", "five rings: the indicator disagrees"),
    4: Speech("čtyři zazvonění: k telefonu", "four rings: come to the telephone"),
}
_ORDINAL_STEMS = (
    *("první", "druh", "třetí", "čtvrt", "pát", "šest", "sedm", "osm", "devát", "desát", "jedenáct", "dvanáct"),
    *("třináct", "čtrnáct", "patnáct", "šestnáct", "sedmnáct", "osmnáct", "devatenáct", "dvacát"),
)
_STEM_OF = {str(number): stem for number, stem in enumerate(_ORDINAL_STEMS, 1)}


def speech_for(action: Action, station: Station, services: Mapping[str, Service] | None = None) -> Speech:
    """A message or a ring of the bell, as it is heard. A PMD has words of its own, which the timetable supplies."""
    if action.verb == "bell":
        meaning = _RINGS.get(action.amount, Speech(f"{action.amount}× zazvonění", f"{action.amount} rings"))
        return Speech(*(f"{'●' * action.amount} {text}" for text in meaning))
    if action.verb == "ring":
        codes = {code: party for frame in station.site.frames for party, code in frame.rings.items()}
        called = codes.get(action.amount, "?")
        name, rings = plain(station.name if called in station.site.seats else called), "–" * action.amount
        return Speech(f"{rings} traťový telefon volá: {name}", f"{rings} the line rings for {name}")
    services = services or {}
    keys = (f"{action.verb} {variant}" for variant in _variants(action, station, services.get(action.train)))
    formula = _FORMULAS[next((key for key in keys if key in _FORMULAS), action.verb)]
    bound = services[action.train].destination if action.train in services else ""
    czech, english = (
        template.format_map(_values(action, station, code, bound) | _trip(action, station, services, code)).strip()
        for template, code in zip(formula, ("cs", "en"), strict=True)
    )
    speaker = station.sheet.seats.get(action.seat) or station.sheet.neighbours[action.seat]
    return Speech(plain(f"{czech[:1].upper()}{czech[1:]} {speaker.surname}".strip()), plain(english))


def _variants(action: Action, station: Station, service: Service | None) -> list[str]:
    site = station.site
    line = site.lines.get(service.destination) if service and not service.turns_back else None
    return [
        "pmd" if service and service.kind == "pmd" else "",
        "hub" if site.hub else "siding" if site.siding else "junction" if site.commanded_from else "",
        action.remark,
        action.thing.partition(" ")[0],
        "" if action.train else "all",
        "outward" if line and line.box == action.seat else "",
    ]


def _trip(action: Action, station: Station, services: Mapping[str, Service], code: str) -> dict[str, str]:
    """How far a PMD goes, and by when it is back."""
    out = services.get(action.train)
    if out is None or out.returns_as not in services:
        return {"turn": "na trať" if code == "cs" else "onto the line", "until": ""}
    km, time = (
        f"{station.site.neighbours[out.destination].posted(out.turn_km):.3f}",
        hhmm(services[out.returns_as].arrive_ms).removeprefix("0"),
    )
    if code == "cs":
        return {"turn": f"do km {km.replace('.', ',')}", "until": f" do {time}"}
    return {"turn": f"to km {km}", "until": f" until {time}"}


def _values(action: Action, station: Station, code: str, bound: str) -> dict[str, str]:
    sheet, czech = station.sheet, code == "cs"
    values = {"train": action.train, "time": hhmm(action.time_ms or 0).removeprefix("0")}
    parties = {"speaker": action.seat, "target": action.target, "origin": action.origin, "end": action.destination}
    for role, party in (*parties.items(), ("place", ""), ("bound", bound)):
        party = sheet.seats[party].at or party if party in sheet.seats else party
        name, forms = (party, sheet.neighbours[party].forms) if party in sheet.neighbours else (sheet.name, sheet.forms)
        values[role] = name
        values[f"{role}_from"] = forms.from_ if forms else f"z dopravny {name}"
        values[f"{role}_to"] = forms.to if forms else f"do dopravny {name}"
        values[f"{role}_at"] = forms.at if forms else f"v dopravně {name}"
    values["thing"] = action.thing
    if action.verb in ("announce", "resume"):
        values |= {"fault": Reader(code)(fault_name(action.thing)), "thing": action.thing.partition(" ")[2]}
    if action.verb == "remind":
        values["target"] = station.site.name_of(action.target).render(Language(code, {}))
    seat = sheet.seats.get(action.seat)
    values["box"] = (seat.spoken or seat.name.render(Language(code, {}))) if seat else action.seat
    values["remark"] = _REMARKS.get(action.remark, Speech("", ""))[not czech]
    track, _, via = action.track.partition("/")
    route = _route(action)[not czech].format_map(values | _track_forms(track))
    values["route"] = f"{route} {_variant(via)[not czech]}" if via else route
    values |= {"goal": action.target, "onto_target": _track_forms(action.target)["onto"]}
    return values | {f"{case}_thing": words for case, words in _track_forms(action.thing).items()}


def _variant(via: str) -> Speech:
    """At a hub, what follows the stroke in a track's label."""
    if via.startswith("x") and via[1:].isdigit():
        return Speech(f"mimořádnou cestou {via[1:]}", f"by exceptional route {via[1:]}")
    return Speech(f"po koleji {via}", f"by way of {via}")


def _route(action: Action) -> Speech:
    if not action.track:
        return Speech("{origin_from} {end_to}", "from {origin} to {end}")
    if action.origin and action.destination:
        return Speech("{origin_from} {along} {end_to}", "from {origin} over track {track} to {end}")
    if action.origin:
        return Speech("{origin_from} {onto}", "from {origin} onto track {track}")
    return Speech("{off} {end_to}", "from track {track} to {end}")


def _track_forms(track: str) -> dict[str, str]:
    stem = _STEM_OF.get(track)
    if stem is None and track.isdigit():
        return {
            "track": track,
            "onto": f"na {track}. kolej",
            "off": f"z {track}. koleje",
            "along": f"po {track}. koleji",
        }
    if stem is None:
        return {"track": track, "onto": f"na kolej {track}", "off": f"z koleje {track}", "along": f"po koleji {track}"}
    onto, other = (stem, stem) if stem.endswith("í") else (f"{stem}ou", f"{stem}é")
    off = "ze" if stem.startswith(("s", "š", "čt")) else "z"
    return {"track": track, "onto": f"na {onto} kolej", "off": f"{off} {other} koleje", "along": f"po {other} koleji"}

"""Joining station files that name each other as neighbours."""

from collections import Counter
from collections.abc import Sequence
from itertools import combinations
from typing import NamedTuple

from fsm.core import settings
from fsm.core.names import find, fold
from fsm.core.phrase import InputError, Phrase, series
from fsm.joined.border import Border
from stations.station import Station, read_station

MOST_PLACES = 12
_AGREE_KM = 0.1  # two rule books may put one place at its building and at its points


class Joined(NamedTuple):
    station: Station
    borders: tuple[Border, ...]


class _End(NamedTuple):
    """One place's view of a joint."""

    station: Station
    other: str  # its name for the other place

    @property
    def line(self) -> str:
        return self.station.site.line_of(self.other)

    @property
    def parties(self) -> tuple[str, ...]:
        return self.station.site.lines[self.line].parties

    @property
    def between(self) -> tuple[str, ...]:
        return self.parties[1 : self.parties.index(self.other)]

    @property
    def behind(self) -> tuple[str, ...]:
        """Whoever is further along the line than the other place."""
        return self.parties[self.parties.index(self.other) + 1 :]

    def km_out(self, km: float) -> float:
        """How far along the line that is."""
        site = self.station.site
        return (km - site.km) * (1 if site.neighbours[self.other].km > site.km else -1)

    def km_at(self, out_km: float) -> float:
        return round(self.station.site.km + out_km * self.km_out(self.station.site.km + 1), 6)

    def reach_km(self, speed_mps: float, *, with_posts: bool) -> float:
        """Its outermost signal or crossing, or where a train must begin to brake for a signal."""
        site = self.station.site
        posts = [name for name, s in self.station.sheet.signals.items() if with_posts and s.post in self.between]
        braking_km = speed_mps**2 / (2 * settings.HEAVY_BRAKING) / 1000
        reach = [self.km_out(crossing.km) for crossing in site.crossings.values() if crossing.line == self.line]
        for name, signal in site.signals.items():
            if signal.line == self.line and (signal.kind != "post" or name in posts):
                reach.append(self.km_out(signal.km) + braking_km * (signal.kind in ("home", "post")))
        return max(reach + [self.km_out(site.neighbours[post].km) for post in self.between if with_posts])


def join(stations: Sequence[Station], rules: tuple[str, ...] = ()) -> list[Joined]:
    """The places in the order given, with every seat's id unique among them."""
    if len(stations) > MOST_PLACES:
        raise InputError(Phrase("A line joins at most {limit} places.", limit=MOST_PLACES))
    for first, second in combinations(stations, 2):
        if fold(first.id) == fold(second.id) or fold(first.name) == fold(second.name):
            raise InputError(Phrase("{place} is listed twice. Each place needs its own id and name.", place=first.name))
    stations = _with_seats_apart(stations, rules)
    borders: dict[str, list[Border]] = {station.id: [] for station in stations}
    for first, second in combinations(stations, 2):
        if ends := _ends(first, second):
            for end, border in zip(ends, _borders(*ends), strict=True):
                borders[end.station.id].append(border)
    joined = [Joined(station, tuple(borders[station.id])) for station in stations]
    _check_whole(joined)
    return joined


def _with_seats_apart(stations: Sequence[Station], rules: tuple[str, ...]) -> list[Station]:
    counts = Counter(fold(seat) for station in stations for seat in station.site.seats)
    shared = [[seat for seat in station.site.seats if counts[fold(seat)] > 1] for station in stations]
    return [
        read_station(s.text, s.id, rules, tuple((seat, f"{fold(s.id)}-{seat}") for seat in seats)) if seats else s
        for s, seats in zip(stations, shared, strict=True)
    ]


def _ends(first: Station, second: Station) -> tuple[_End, _End] | None:
    there, back = find(second.name, first.site.neighbours), find(first.name, second.site.neighbours)
    if there and back:
        return _End(first, there), _End(second, back)
    if there or back:
        naming, named = (first, second) if there else (second, first)
        cause = Phrase(
            "{place} names {other} as a neighbour, but {other} does not name {place}.",
            place=naming.name,
            other=named.name,
        )
        raise InputError(cause)
    return None


def _borders(first: _End, second: _End) -> tuple[Border, Border]:
    for end, far in ((first, second), (second, first)):
        _check_roles(end, far)
    if len({end.station.sheet.lines[end.line].working for end in (first, second)}) > 1:
        cause = Phrase(
            "{place} and {other} disagree on how the line between them is worked.",
            place=first.station.name,
            other=second.station.name,
        )
        raise InputError(cause)
    if first.line in first.station.site.line_blocks and any(end.station.site.on_open_line for end in (first, second)):
        raise InputError(Phrase("A line block can join only two stations."))
    names = _names(first, second)
    gap_km = _gap_km(first, second, names)
    speed_mps = max(end.station.site.lines[end.line].speed_mps for end in (first, second))
    # A post between them that is not joined works in the first one's railway only.
    near_km, far_km = (end.reach_km(speed_mps, with_posts=end is first) for end in (first, second))
    if near_km + far_km > gap_km:
        cause = Phrase(
            "The signals and crossings of {place} and {other} overlap, or leave no room to brake between them.",
            place=first.station.name,
            other=second.station.name,
        )
        raise InputError(cause)
    out_km = (near_km + gap_km - far_km) / 2

    def border(end: _End, far: _End, km: float, names: dict[str, str]) -> Border:
        absent = (*(() if end is first else end.between), end.other, *end.behind)
        return Border(end.line, end.km_at(km), far.station.id, names, absent, end is second and not far.behind)

    back = {theirs: ours for ours, theirs in names.items()}
    return border(first, second, out_km, names), border(second, first, gap_km - out_km, back)


def _check_roles(end: _End, far: _End) -> None:
    site, other = end.station.site, far.station
    words = {"place": site.name, "other": other.name}
    if other.site.has("siding-service"):
        raise InputError(Phrase("{other} is a goods siding, which cannot be joined to other places.", other=other.name))
    if site.neighbours[end.other].role == "post" and not other.site.on_open_line:
        raise InputError(Phrase("{place} takes {other} for a post on its line, but it is a station.", **words))
    if site.neighbours[end.other].role == "station" and other.site.on_open_line:
        raise InputError(Phrase("{place} takes {other} for a station. List it under the line's “posts”.", **words))
    for frame in site.frames:
        if end.line == frame.command or end.line in frame.branches:
            cause = Phrase(
                "{other} commands {place}, or lies on its branch. A station file has no equipment for that.", **words
            )
            raise InputError(cause)


def _names(first: _End, second: _End) -> dict[str, str]:
    """Each party to the line as the first place calls it, and as the second does."""
    names = {first.parties[0]: second.other, first.other: second.parties[0]}
    agree = list(map(fold, first.between)) == list(map(fold, second.between[::-1]))
    names |= dict(zip(first.between, second.between[::-1], strict=False))
    for end, far in ((first, second), (second, first)):
        for party in end.behind:
            theirs = find(party, far.station.site.lines) or ""
            agree &= bool(theirs)
            names |= {party: theirs} if end is first else {theirs: party}
    if not agree:
        cause = Phrase(
            "{place} and {other} disagree on who else is on the line between them and beyond it.",
            place=first.station.name,
            other=second.station.name,
        )
        raise InputError(cause)
    return names


def _gap_km(first: _End, second: _End, names: dict[str, str]) -> float:
    """How far apart they are. Their files must agree on where everyone on the line is."""

    def km_of(end: _End, party: str) -> float:
        site = end.station.site
        return site.neighbours[party].km if party in site.neighbours else site.km

    # Where one of them counts its kilometres along another line, only the distances can agree.
    one_axis = not any(end.station.sheet.neighbours[end.other].chainage for end in (first, second))
    gap_km = first.km_out(second.station.site.km if one_axis else km_of(first, first.other))
    for ours, theirs in names.items():
        here_km, there_km = km_of(first, ours), km_of(second, theirs)
        if not one_axis:
            there_km = first.km_at(gap_km - second.km_out(there_km))
        if abs(here_km - there_km) > _AGREE_KM:
            cause = Phrase(
                "{place} puts {name} at km {km}, but {other} puts it at km {other_km}.",
                place=first.station.name,
                name=ours if ours in first.station.site.neighbours else theirs,
                km=f"{here_km:.3f}",
                other=second.station.name,
                other_km=f"{there_km:.3f}",
            )
            raise InputError(cause)
    return gap_km


def _check_whole(joined: list[Joined]) -> None:
    """The places make one railway, with one way between any two of its ends."""
    reached = [joined[0].station.id]
    for place_id in reached:
        borders = next(borders for station, borders in joined if station.id == place_id)
        reached += [border.beyond for border in borders if border.beyond not in reached]
    if apart := [station.name for station, _ in joined if station.id not in reached]:
        others = series(station.name for station, _ in joined if station.id in reached)
        cause = Phrase("{place} and {other} do not name each other as neighbours.", place=others, other=apart[0])
        raise InputError(cause)
    worked = [
        party
        for station, borders in joined
        for party in (*station.site.neighbours, *station.site.seats)
        if all(party not in border.absent for border in borders)
    ]
    twice = [party for party in worked if sum(fold(party) == fold(other) for other in worked) > 1]
    if twice or sum(len(borders) for _, borders in joined) >= 2 * len(joined):
        name = twice[0] if twice else joined[0].station.name
        raise InputError(Phrase("There is more than one way to {name}. A line cannot run in a ring.", name=name))

"""Small invented stations of many shapes, as an author might write them."""

from random import Random
from typing import Any, NamedTuple

import yaml

_MIDDLE_KM = 20.0


class End(NamedTuple):
    """How one end of the station is equipped and staffed."""

    works: str = "hand"  # its points: hand (under key locks), lever or motor
    working: str = "telephone"
    worked_by: str = "signaller"  # or panel, or the dispatcher in person
    light_signals: bool = False
    bell: bool = True
    light_crossing: bool = False
    branch: bool = False  # a second line at this end


class Shape(NamedTuple):
    ends: int = 2
    tracks: int = 2  # with none, it is a block post
    one_box: bool = False
    locks: bool = True
    crossings: int = 1  # barriers at each end: the first inside the home signal, the second beyond it
    distants: bool = True
    own_starters: bool = False  # one for each track
    siding: bool = False
    post: bool = False
    falling: bool = False  # whether kilometres fall from the first end to the second
    west: End = End()
    east: End = End()


def random_shape(chance: Random) -> Shape:
    """One that its author has locked properly, so that it can be proved."""

    def either(odds: float = 0.5) -> bool:
        return chance.random() < odds

    def end() -> End:
        works, working = (
            chance.choice(["hand", "lever", "motor"]),
            chance.choice(["telephone", "automatic", "semi-automatic"]),
        )
        worked_by = chance.choice(["signaller", "signaller", "dispatcher", "dispatcher", "panel"])
        return End(
            "motor" if worked_by == "panel" else works,
            working,
            worked_by,
            either(),
            either(),
            either(0.3),
            either(0.15),
        )

    ends, tracks, west = chance.choice([1, 2, 2, 2]), chance.choice([0, 1, 2, 2, 2, 3, 3, 4]), end()
    east = west if either() else end()
    one_box = either(0.3) and west.worked_by == east.worked_by
    extras = {name: either() for name in ("distants", "own_starters", "siding", "post", "falling")}
    return Shape(ends, tracks, one_box, True, chance.randint(0, 2), **extras, west=west, east=east)


def station_text(shape: Shape) -> str:
    return yaml.safe_dump(_Writer(shape).sheet, allow_unicode=True, sort_keys=False, default_flow_style=None)


class _Writer:
    def __init__(self, shape: Shape) -> None:
        self._shape = shape
        self._tracks = [str(number) for number in range(1, shape.tracks + 1)]
        sections = "neighbours lines tracks points derailers signals crossings keys locks central-locks"
        self.sheet: dict[str, Any] = {"id": "invented", "name": "Invented", "km": self._km(0), "plan": [], "gaps": []}
        self.sheet |= {section: {} for section in (*sections.split(), "track-circuits", "light-crossings")}
        if shape.tracks:
            self._station()
        else:
            self._block_post()

    def _station(self) -> None:
        shape = self._shape
        self.sheet["seats"] = {"dispatcher": self._seat("dispatcher", "Dispatcher", 0, 1400)}
        self.sheet |= {"circuits": [["dispatcher"]], "bells": []}
        for track in self._tracks:
            between = [self._km(-200), self._km(200)]
            self.sheet["tracks"][track] = {"use": "running", "speed": 60 if track == "1" else 40, "between": between}
        west = self._end("West", -1, shape.west)
        buffers = dict.fromkeys(self._tracks, f"buffer {self._km(230)}")
        east = self._end("East", 1, shape.east) if shape.ends == 2 else buffers
        if shape.siding:
            west[self._tracks[-1]] = self._siding(west[self._tracks[-1]])
        for track in self._tracks:
            self._join(west[track], east[track], track)
        self._one_arrival_at_a_time()

    def _block_post(self) -> None:
        sheet = self.sheet
        sheet |= {
            "seats": {"keeper": self._seat("keeper", "Keeper", 0, 1400)},
            "circuits": [["West", "keeper", "East"]],
        }
        sheet["tracks"]["1"] = {"use": "running", "speed": 60}
        self._join("West", "East", "1")
        for line, side, end in (("West", -1, self._shape.west), ("East", 1, self._shape.east)):
            sheet["neighbours"][line] = {"km": self._km(side * 6000)}
            sheet["lines"][line] = {"speed": 60, "working": end.working}
            self._crossings(line, side, end, "keeper")
            self._home(line, side, end)

    def _km(self, metres: float) -> str:
        return f"{_MIDDLE_KM + (-metres if self._shape.falling else metres) / 1000:.3f}"

    def _seat(self, role: str, name: str, at_m: float, sees_m: float) -> dict[str, Any]:
        view, area = ([self._km(at_m - reach_m), self._km(at_m + reach_m)] for reach_m in (sees_m, sees_m / 4))
        return {"role": role, "name": name, "km": self._km(at_m), "view": view, "area": area}

    def _join(self, start: str, end: str, track: str = "") -> None:
        self.sheet["plan"].append({"from": start, "to": end} | ({"track": track} if track else {}))

    def _box(self, line: str, side: int, end: End) -> str:
        if end.worked_by == "dispatcher":
            return "dispatcher"
        box = "box" if self._shape.one_box else line.lower() + "-box"
        if box not in self.sheet["seats"]:
            self.sheet["seats"][box] = self._seat(end.worked_by, box.title(), 20 if box == "box" else side * 380, 1400)
            self.sheet["circuits"][0].append(box)
            self.sheet["bells"] += [["dispatcher", box]] * end.bell
        return box

    def _line(self, line: str, side: int, end: End, box: str, posts: list[str]) -> None:
        self.sheet["neighbours"] |= {n: {"km": self._km(side * (6000 if n == line else 3000))} for n in (*posts, line)}
        self.sheet["lines"][line] = {"box": box, "speed": 60, "posts": posts, "working": end.working}
        self.sheet["circuits"].append(["dispatcher", *posts, line])
        self._home(line, side, end)

    def _end(self, line: str, side: int, end: End) -> dict[str, str]:
        """A line and its ladder of points. Gives the end that leads to each track."""
        shape, sheet, box = self._shape, self.sheet, self._box(line, side, end)
        # Key locks for a junction are too much to invent, and a crossing would lie on both of its lines.
        branch = end.branch and end.works != "hand" and shape.tracks > 1 and shape.own_starters
        posts = ["Post"] if shape.post and side < 0 and end.working == "telephone" and not branch else []
        self._line(line, side, end, box, posts)
        ends, open_end, ladder = {}, line, []
        if branch:
            self._line(other := f"{'NS'[side > 0]}-branch", side, end._replace(working="telephone"), box, [])
            sheet["points"][f"{line[0]}J"] = {"km": self._km(side * 420), "seats": [box], "works": end.works}
            self._join(line, f"{line[0]}J normal")
            self._join(other, f"{line[0]}J reverse")
            open_end = f"{line[0]}J toe"
        else:
            self._crossings(line, side, end, box)
        for index, track in enumerate(self._tracks[:-1]):
            ladder.append(points := f"{line[0]}{track}")
            sheet["points"][points] = {"km": self._km(side * (360 - 45 * index)), "seats": [box], "works": end.works}
            self._join(open_end, f"{points} toe", track if index else "")
            ends[track], open_end = f"{points} normal", f"{points} reverse"
        ends[self._tracks[-1]] = open_end
        for faces, metres in (("inbound", 3200), ("outbound", 2800)) if posts else ():
            post = {"kind": "post", "km": self._km(side * metres), "line": line, "post": "Post", "faces": faces}
            sheet["signals"][f"Post-{faces}"] = post | {"sight": 1000}
        starters = self._starters(line, side, end)
        if shape.locks and ladder and end.works == "hand":
            self._locks(line, box, ladder, {line[0]: "", **starters})
        return ends

    def _crossings(self, line: str, side: int, end: End, seat: str) -> None:
        sheet = self.sheet
        for metres in (450, 900)[: self._shape.crossings]:
            outbound = "past" if metres < 600 else "reported"
            sheet["crossings"][self._km(side * metres)] = {"line": line, "inbound": "complete", "outbound": outbound}
            sheet["gaps"].append({"crossing": self._km(side * metres), "article": "1"})
        if end.light_crossing:
            for name, reach_m in ((f"near-{line}", 900), (f"road-{line}", 20)):
                between = [self._km(side * 1600 - reach_m), self._km(side * 1600 + reach_m)]
                sheet["track-circuits"][name] = {"between": between}
            when = {"approached-when": f"circuit near-{line} occupied", "reached-when": f"circuit road-{line} occupied"}
            sheet["light-crossings"][self._km(side * 1600)] = {"seat": seat, **when}

    def _home(self, line: str, side: int, end: End) -> None:
        home, common = line[0], {"line": line, "light": end.light_signals}
        self.sheet["signals"][home] = {"kind": "home", "km": self._km(side * 600), **common}
        if self._shape.distants:
            self.sheet["signals"][f"Pr{home}"] = {
                "kind": "distant",
                "km": self._km(side * 1300),
                "announces": home,
                **common,
            }

    def _starters(self, line: str, side: int, end: End) -> dict[str, str]:
        """Gives each with its own track, if it has one."""
        signals, common = self.sheet["signals"], {"kind": "starter", "light": end.light_signals}
        if not self._shape.own_starters:
            signals[f"X{line[0]}"] = {"km": self._km(side * 370), "sight": 900, "line": line, **common}
            return {f"X{line[0]}": ""}
        faces = "up" if (side > 0) != self._shape.falling else "down"
        starters = {f"X{line[0]}{track}": track for track in self._tracks}
        signals |= {
            n: {"km": self._km(side * 195), "tracks": [t], "faces": faces, **common} for n, t in starters.items()
        }
        return starters

    def _locks(self, line: str, box: str, ladder: list[str], mains: dict[str, str]) -> None:
        keys, locks, central = self.sheet["keys"], self.sheet["locks"], f"central-{line[0]}"
        for points in ladder:
            keys |= {f"{points}n": {"rest": central}, f"{points}r": {}}
            locks[f"{points}n"] = {"on": f"points {points}", "key": f"{points}n"}
            locks[f"{points}r"] = {"on": f"points {points}", "position": "reverse", "key": f"{points}r"}
        frees = {}
        for signal, track in mains.items():
            keys[f"lever-{signal}"] = {"rest": central}
            locks[f"lever-{signal}"] = {"on": f"lever {signal}", "key": f"lever-{signal}"}
            to_its_track = [[f"{points}{'n' if points[1:] == track else 'r'}"] for points in ladder[: int(track or 0)]]
            frees[f"lever-{signal}"] = to_its_track or [[f"{points}n", f"{points}r"] for points in ladder]
        self.sheet["central-locks"][central] = {"seat": box, "frees": frees}

    def _one_arrival_at_a_time(self) -> None:
        """Where both ends have key locks and block windows, only a key can keep their home signals apart."""
        shape = self._shape
        ends = (shape.west, shape.east)
        keyed = all(end.worked_by == "signaller" and (end.works == "hand" or shape.tracks == 1) for end in ends)
        if shape.locks and shape.ends == 2 and keyed:
            self.sheet["keys"]["home"] = {"rest": "dispatcher"}
            for home in "WE":
                lock = {"on": f"block {home}", "position": "red", "key": "home", "seats": ["dispatcher"]}
                self.sheet["locks"][f"plug-{home}"] = lock

    def _siding(self, west: str) -> str:
        self.sheet["seats"]["shunter"] = self._seat("shunter", "Shunter", -50, 500)
        self.sheet["tracks"]["9"] = {"use": "siding", "speed": 10}
        self.sheet["points"]["S"] = {"km": self._km(-100), "seats": ["dispatcher", "shunter"]}
        self.sheet["derailers"]["Vk"] = {"km": self._km(-50), "track": "9", "seats": ["dispatcher", "shunter"]}
        self._join(west, "S toe", self._tracks[-1])
        self._join("S reverse", f"buffer {self._km(120)}", "9")
        shape = self._shape
        ends = (shape.west, shape.east)[: shape.ends]
        if any(end.worked_by != "panel" and (end.works == "hand" or shape.tracks == 1) for end in ends):
            self.sheet["gaps"].append({"points": "S", "article": "2"})
        return "S normal"

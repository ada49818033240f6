"""Small invented stations of many shapes, as an author might write them."""

from random import Random
from typing import Any, NamedTuple

import yaml

_MIDDLE_KM = 20.0


class Shape(NamedTuple):
    ends: int = 2
    tracks: int = 2
    one_box: bool = False
    locks: bool = True
    crossings: int = 1  # at each end: the first inside the home signal, the second beyond it
    distants: bool = True
    own_starters: bool = False  # one for each track
    siding: bool = False
    post: bool = False
    falling: bool = False  # whether kilometres fall from the first end to the second


def random_shape(chance: Random) -> Shape:
    def either() -> bool:
        return chance.random() < 0.5

    ends, tracks = chance.choice([1, 2, 2, 2]), chance.choice([1, 2, 2, 3, 4])
    return Shape(ends, tracks, either(), either(), chance.randint(0, 2), *(either() for _ in range(5)))


def station_text(shape: Shape) -> str:
    return yaml.safe_dump(_Writer(shape).sheet, allow_unicode=True, sort_keys=False, default_flow_style=None)


class _Writer:
    def __init__(self, shape: Shape) -> None:
        self._shape = shape
        self._tracks = [str(number) for number in range(1, shape.tracks + 1)]
        sections = "neighbours lines tracks points derailers signals crossings keys locks central-locks"
        self.sheet: dict[str, Any] = {"id": "invented", "name": "Invented", "km": self._km(0), "plan": []}
        self.sheet |= {section: {} for section in sections.split()}
        self.sheet["seats"] = {"dispatcher": self._seat("dispatcher", "Dispatcher", 0, 900)}
        self.sheet |= {"circuits": [["dispatcher"]], "bells": []}
        for track in self._tracks:
            between = [self._km(-200), self._km(200)]
            self.sheet["tracks"][track] = {"use": "running", "speed": 60 if track == "1" else 40, "between": between}
        west = self._end("West", -1)
        east = self._end("East", 1) if shape.ends == 2 else dict.fromkeys(self._tracks, f"buffer {self._km(230)}")
        if shape.siding:
            west[self._tracks[-1]] = self._siding(west[self._tracks[-1]])
        for track in self._tracks:
            self._join(west[track], east[track], track)

    def _km(self, metres: float) -> str:
        return f"{_MIDDLE_KM + (-metres if self._shape.falling else metres) / 1000:.3f}"

    def _seat(self, role: str, name: str, at_m: float, sees_m: float) -> dict[str, Any]:
        view, area = ([self._km(at_m - reach_m), self._km(at_m + reach_m)] for reach_m in (sees_m, sees_m / 4))
        return {"role": role, "name": name, "km": self._km(at_m), "view": view, "area": area}

    def _join(self, start: str, end: str, track: str = "") -> None:
        self.sheet["plan"].append({"from": start, "to": end} | ({"track": track} if track else {}))

    def _box(self, line: str, side: int) -> str:
        box = "box" if self._shape.one_box else line.lower() + "-box"
        if box not in self.sheet["seats"]:
            self.sheet["seats"][box] = self._seat("signaller", box.title(), 20 if box == "box" else side * 380, 1400)
            self.sheet["circuits"][0].append(box)
            self.sheet["bells"].append(["dispatcher", box])
        return box

    def _end(self, line: str, side: int) -> dict[str, str]:
        """A line and its ladder of points. Gives the end that leads to each track."""
        shape, sheet, box = self._shape, self.sheet, self._box(line, side)
        posts = ["Post"] if shape.post and side < 0 else []
        sheet["neighbours"] |= {
            name: {"km": self._km(side * (6000 if name == line else 3000))} for name in (*posts, line)
        }
        sheet["lines"][line] = {"box": box, "speed": 60, "posts": posts}
        sheet["circuits"].append(["dispatcher", *posts, line])
        ends, open_end, ladder = {}, line, []
        for index, track in enumerate(self._tracks[:-1]):
            ladder.append(points := f"{line[0]}{track}")
            sheet["points"][points] = {"km": self._km(side * (360 - 45 * index)), "seats": [box]}
            self._join(open_end, f"{points} toe", track if index else "")
            ends[track], open_end = f"{points} normal", f"{points} reverse"
        ends[self._tracks[-1]] = open_end
        for metres in (450, 900)[: shape.crossings]:
            outbound = "past" if metres < 600 else "reported"
            sheet["crossings"][self._km(side * metres)] = {"line": line, "inbound": "complete", "outbound": outbound}
        for faces, metres in (("inbound", 3200), ("outbound", 2800)) if posts else ():
            post = {"kind": "post", "km": self._km(side * metres), "line": line, "post": "Post", "faces": faces}
            sheet["signals"][f"Post-{faces}"] = post | {"sight": 1000}
        mains = self._signals(line, side)
        if shape.locks and ladder:
            self._locks(line, box, ladder, mains)
        return ends

    def _signals(self, line: str, side: int) -> list[str]:
        home, shape = line[0], self._shape
        signals: dict[str, dict[str, Any]] = {home: {"kind": "home", "km": self._km(side * 600)}}
        for track in self._tracks if shape.own_starters else ():
            signals[f"X{home}{track}"] = {"kind": "starter", "km": self._km(side * 195), "tracks": [track]}
        if not shape.own_starters:
            signals[f"X{home}"] = {"kind": "starter", "km": self._km(side * 370), "sight": 900}
        mains = list(signals)
        if shape.distants:
            signals[f"Pr{home}"] = {"kind": "distant", "km": self._km(side * 1300), "announces": home}
        self.sheet["signals"] |= {name: signal | {"line": line} for name, signal in signals.items()}
        return mains

    def _locks(self, line: str, box: str, ladder: list[str], mains: list[str]) -> None:
        keys, locks, central = self.sheet["keys"], self.sheet["locks"], f"central-{line[0]}"
        for points in ladder:
            keys |= {f"{points}n": {"rest": central}, f"{points}r": {}}
            locks[f"{points}n"] = {"on": f"points {points}", "key": f"{points}n"}
            locks[f"{points}r"] = {"on": f"points {points}", "position": "reverse", "key": f"{points}r"}
        for signal in mains:
            keys[f"lever-{signal}"] = {"rest": central}
            locks[f"lever-{signal}"] = {"on": f"lever {signal}", "key": f"lever-{signal}"}
        held = [[f"{points}n", f"{points}r"] for points in ladder]
        frees = {f"lever-{signal}": [list(group) for group in held] for signal in mains}
        self.sheet["central-locks"][central] = {"seat": box, "frees": frees}

    def _siding(self, west: str) -> str:
        self.sheet["seats"]["shunter"] = self._seat("shunter", "Shunter", -50, 500)
        self.sheet["tracks"]["9"] = {"use": "siding", "speed": 10}
        self.sheet["points"]["S"] = {"km": self._km(-100), "seats": ["dispatcher", "shunter"]}
        self.sheet["derailers"]["Vk"] = {"km": self._km(-50), "track": "9", "seats": ["dispatcher", "shunter"]}
        self._join(west, "S toe", self._tracks[-1])
        self._join("S reverse", f"buffer {self._km(120)}", "9")
        return "S normal"

"""When two trains touch."""

from math import inf

from fsm.running.motion import closing_time
from fsm.running.train import Train


def seconds_to_strike(train: Train, other: Train, now_ms: int) -> float:
    """How long until `train`'s front meets `other` on its own edge, if both keep their acceleration."""
    way, start_m = train.legs[-1]
    for other_way, other_start_m in other.legs:
        if other_way.edge is not way.edge:
            continue
        front_m, speed = train.motion_at(now_ms)
        other_front_m, other_speed = other.motion_at(now_ms)
        here_m = front_m - start_m
        head_m = other_front_m - other_start_m
        tail_m = head_m - other.service.length_m
        if other_way is way and head_m > here_m:
            return closing_time(tail_m - here_m, speed - other_speed, train.acceleration - other.acceleration)
        if other_way is not way and way.length_m - tail_m > here_m:
            gap_m = way.length_m - head_m - here_m
            return closing_time(gap_m, speed + other_speed, train.acceleration + other.acceleration)
    return inf


def side_swipe(train: Train, other: Train, points: str, fouling_m: float, now_ms: int) -> bool:
    """Whether the two are inside the fouling mark on different legs of these points."""
    ours, theirs = ({leg for c in t.covers(now_ms) for leg in c.fouls(points, fouling_m)} for t in (train, other))
    return bool(ours and theirs) and len(ours | theirs) > 1

"""A simulated trainee, who follows the hints at a given pace and now and then does something else."""

import random
from itertools import takewhile

from fsm.actions import Action
from fsm.core.clock import DAY, MINUTE, SECOND, round_up
from fsm.core.guards import Is, all_of
from fsm.equipment.planner import Planner
from scenarios import Run
from tests.runs import scenario_from
from tests.timetables import random_scenario

SEATINGS = (("dispatcher",), ("st1",), ("st2",), ("dispatcher", "st1", "st2"))


def other_track(action):
    return action._replace(track="1" if action.track == "3" else "3")


def wrong_words(trainee, hint):
    if hint.verb in ("read-back", "report"):
        return [other_track(hint)]
    return [hint._replace(train="999")] if hint.train else []


def wrong_track(trainee, hint):
    return [other_track(hint)] if hint.verb == "order" else []


def wrong_time(trainee, hint):
    if hint.time_ms is None:
        return []
    return [hint._replace(time_ms=(hint.time_ms + trainee.chance.choice([-3, -1, 1, 7]) * MINUTE) % DAY)]


def skipped_step(trainee, hint):
    if hint.verb == "expect":
        return [hint._replace(verb="accept", origin="", target=hint.origin)]
    if hint.verb == "read-back":
        return [hint._replace(verb="report")]
    if hint.verb == "order":
        routes = trainee.site.routes_for(hint.origin, hint.destination, hint.track)
        return [Action(hint.seat, "release", routes[0].signal)]
    if hint.verb == "confirm":
        return [Action(hint.seat, "passed", train=hint.train)]
    return []


def withdrawn_order(trainee, hint):
    orders = [action for action in trainee.done if action.verb == "order" and action.seat == hint.seat]
    return [Action(hint.seat, "withdraw", train=order.train) for order in orders[-1:]]


def cancelled_offer(trainee, hint):
    offers = [action for action in trainee.done if action.verb == "offer" and action.seat == hint.seat]
    return [offer._replace(verb="cancel", time_ms=None, remark="") for offer in offers[-1:]]


def needless_refusal(trainee, hint):
    if hint.verb == "accept":
        return [hint._replace(verb="refuse", time_ms=None)]
    orders = [action for action in trainee.done if action.verb == "read-back" and action.seat == hint.seat]
    return [Action(hint.seat, "object", train=order.train) for order in orders[-1:]]


def wrong_points(trainee, hint):
    """Set the other track, and go as far toward the signal as the locks allow."""
    orders = [action for action in trainee.done if action.verb == "read-back" and action.seat == hint.seat]
    if not orders or hint.verb not in ("report", "pull"):
        return []
    site, order = trainee.site, other_track(orders[-1])
    for route in site.routes_for(order.origin, order.destination, order.track):
        if site.box_of(route) == hint.seat and trainee.run.railway.states[f"signal:{route.signal}"] == "stop":
            goal = all_of(route.lie, Is(f"lever:{route.signal}", "pulled"))
            moves = Planner(site.apparatus, hint.seat).plan(goal, trainee.run.railway.states) or ()
            return [Action(*move[:4]) for move in takewhile(lambda move: move.seat == hint.seat, moves)]
    return []


def other_train(trainee, hint):
    return [hint._replace(train=trainee.chance.choice(list(trainee.run.railway.services)))] if hint.train else []


def idle_word(trainee, hint):
    """A message that is well formed but not called for."""
    service = trainee.chance.choice(list(trainee.run.railway.services.values()))
    said = Action(hint.seat, "", train=service.number)
    time_ms = (trainee.run.now_ms // MINUTE + 3) * MINUTE % DAY
    words = [Action(hint.seat, "bell", target="st1", amount=1), said._replace(verb="passed")]
    if hint.seat != trainee.site.dispatcher:
        words = [Action(hint.seat, "bell", target="dispatcher", amount=2), said._replace(verb="understood")]
    elif service.origin and service.destination:
        words += [said._replace(verb=verb, target=service.destination) for verb in ("confirm", "query")]
        words += [said._replace(verb=v, target=service.destination, time_ms=time_ms) for v in ("offer", "departed")]
        words += [said._replace(verb="clear-back", target=service.origin)]
        words += [said._replace(verb="expect", origin=service.origin, time_ms=time_ms)]
    return [trainee.chance.choice(words)]


def fiddling(*verbs, most=1):
    def mistake(trainee, hint):
        for _ in range(trainee.chance.randint(1, most)):
            moves = [move for move in trainee.site.apparatus.moves if move.seat == hint.seat and move.verb in verbs]
            if possible := [move for move in moves if move.needs.holds(trainee.run.railway.states)]:
                yield Action(*trainee.chance.choice(possible)[:4])

    return mistake


def sidings_opened(trainee, hint):
    apparatus, railway = trainee.site.apparatus, trainee.run.railway
    if railway.sightings(hint.seat) or "white" in railway.states.values():
        return []
    device = trainee.chance.choice(apparatus.kept_by(hint.seat, "points", "derailer"))
    moves = Planner(apparatus, hint.seat).plan(Is(device, "reverse"), railway.states) or ()
    return [Action(*move[:4]) for move in takewhile(lambda move: move.seat == hint.seat, moves)]


def early_start(trainee, hint):
    return [Action(hint.seat, "dispatch", train=hint.train)] if hint.verb in ("offer", "order") else []


def stale_hint(trainee, hint):
    return [Action(hint.seat, "wait", amount=trainee.chance.randint(5, 90)), hint]


def dozing(trainee, hint):
    return [Action(hint.seat, "wait", amount=trainee.chance.choice([100, 300, 700]))]


MISTAKES = {
    "wrong words": wrong_words,
    "wrong track": wrong_track,
    "wrong points": wrong_points,
    "other train": other_train,
    "wrong time": wrong_time,
    "skipped step": skipped_step,
    "withdrawn order": withdrawn_order,
    "cancelled offer": cancelled_offer,
    "needless refusal": needless_refusal,
    "keys astray": fiddling("take", "insert", "give", most=4),
    "blocks and barriers": fiddling("release", "return", "lower", "raise"),
    "sidings": sidings_opened,
    "early start": early_start,
    "stale hint": stale_hint,
    "levers": fiddling("pull", "replace"),
    "idle word": idle_word,
    "dozing": dozing,
}


class Trainee:
    def __init__(self, run, seats, seed=0, pace_s=(0, 0), mistakes=(), most_mistakes=5, rate=0.12):
        self.run, self.seats, self.site = run, seats, run.railway.site
        self.chance = random.Random(seed)
        self.pace_s, self.mistakes, self.most_mistakes = pace_s, mistakes, most_mistakes
        self.rate, self.mistakes_made = rate, 0
        self.done = []
        self.refused_hints = []
        self._acts_ms = {}
        self._straying = dict.fromkeys(seats, iter(()))

    def play(self, until=lambda: False):
        run = self.run
        while not run.over and not until():
            for seat in self.seats:
                if run.railway.free_ms(seat) <= run.now_ms and not run.over:
                    self._think(seat)
            run.advance(round_up(max(run.now_ms + 1, min([run.next_ms, *self._acts_ms.values()]))))
        return run.result()

    def _think(self, seat):
        if self._stray(seat):
            return
        if (advice := self.run.hint(seat)) is None:
            self._acts_ms.pop(seat, None)
            return
        if seat not in self._acts_ms:
            self._acts_ms[seat] = self.run.now_ms + self.chance.randint(*self.pace_s) * SECOND
        if self._acts_ms[seat] > self.run.now_ms:
            return
        del self._acts_ms[seat]
        if self.mistakes and self.mistakes_made < self.most_mistakes and self.chance.random() < self.rate:
            self._straying[seat] = iter(MISTAKES[self.chance.choice(self.mistakes)](self, advice.action))
            if self._stray(seat):
                self.mistakes_made += 1
                return
        if not self.perform(advice.action):
            self.refused_hints.append(advice.action)

    def _stray(self, seat):
        action = next(self._straying[seat], None)
        return action is not None and self.perform(action, meant=False)

    def perform(self, action, meant=True):
        if ok := self.run.perform(action).ok:
            self.done.append(action)
        return ok


def trainee_for(seed, seats, most_trains=4, **habits):
    run = Run(scenario_from(random_scenario(seed, most_trains)), seats=seats, seed=seed)
    return Trainee(run, seats, seed, **habits)

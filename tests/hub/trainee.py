"""A person at a hub who follows the hints, but slowly, or with slips in between."""

from contextlib import suppress
from random import Random

from fsm.actions import Action
from fsm.core.clock import SECOND, round_up
from fsm.core.phrase import InputError
from fsm.parser import Parser
from scenarios import Run, Scenario
from tests.hub.timetables import HUB
from tools.soak.actions import possible_words


def _slip(run: Run, right: Action, earlier: list[Action], chance: Random) -> str:
    """The right step about the wrong thing, an old step again, or any move that the equipment allows."""
    kind = chance.random()
    if kind < 0.25:
        return possible_words(run.railway, right.seat, chance)
    if kind < 0.5 and earlier:
        return chance.choice(earlier[-12:]).words()
    if right.track:
        line = right.origin or right.destination
        return right._replace(track=chance.choice([key[2] for key in HUB.journeys if key[1] == line])).words()
    if right.verb == "assign":
        return right._replace(thing=chance.choice(list(HUB.stands))).words()
    if right.train:
        return right._replace(train=chance.choice(run.scenario.timetable).number).words()
    return possible_words(run.railway, right.seat, chance)


def sitting(scenario: Scenario, seat: str, seed: int, *, pause_s: int = 0, slips: int = 0) -> Run:
    """Played to its end."""
    run, chance, earlier = Run(scenario, seats=[seat]), Random(seed), list[Action]()
    parser = Parser(scenario.station.site, scenario.timetable)
    while not run.over:
        run.advance(run.free_ms(seat))
        if run.hint(seat) and pause_s:
            run.advance(round_up(run.now_ms) + chance.randint(0, pause_s) * SECOND)
        if not (advice := run.hint(seat)):
            run.step(run.now_ms + 60 * SECOND)
        elif slips and chance.random() < 0.15:
            with suppress(InputError):
                slips -= run.perform(parser.action(seat, _slip(run, advice.action, earlier, chance))).ok
        else:
            earlier.append(advice.action)
            if not run.perform(advice.action).ok:
                run.advance(run.now_ms + SECOND)
    return run

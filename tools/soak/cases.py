"""One case of the soak. A place's name and a seed decide all of it."""

from collections import Counter
from contextlib import suppress
from functools import cache
from random import Random

from fsm.core.clock import MINUTE, SECOND, round_up
from fsm.core.phrase import InputError
from fsm.degraded.tables import targets
from fsm.events import Injected, Seated
from fsm.parser import Parser
from fsm.proof.prover import Prover
from scenarios import Run, bundled_exercises, load_scenario
from scenarios.scenario import Scenario, load_graded_station
from scenarios.trials import try_station
from stations.station import bundled_stations, read_station
from tools.soak.actions import possible_words, random_words
from tools.soak.invariants import BrokenError, Watch, check_keys
from tools.soak.stations import random_shape, station_text
from tools.soak.timetables import random_scenario
from tui.words.reader import Reader

INVENTED = "invented"  # a new small station for each seed
EXERCISES = "exercises"  # a bundled exercise for each seed, which brings jobs and joined places
_TURNS = 400


def places() -> list[str]:
    return [*bundled_stations(), INVENTED, EXERCISES]


@cache
def _czech() -> Reader:
    return Reader("cs")


class Case:
    def __init__(self, place: str, seed: int) -> None:
        self._chance = Random(f"{place} {seed}")
        self._seed, self._is_invented = seed, place == INVENTED
        self.scenario = self._scenario(place)
        self.tally = Counter[str]()
        self.script = ""  # of the run that was meddled with, as far as it got

    def _scenario(self, place: str) -> Scenario:
        if place == EXERCISES:
            return load_scenario(self._chance.choice(bundled_exercises()))
        if place == INVENTED:
            return random_scenario(read_station(station_text(random_shape(self._chance)), place), self._chance)
        return random_scenario(load_graded_station(place), self._chance)

    def soak(self) -> None:
        if self._is_invented:
            self._stands_as_written()
        self._left_to_colleagues()
        run = Run(self.scenario, seed=self._seed)
        try:
            self._meddled_with(run)
        finally:
            self.script = run.script()

    def _stands_as_written(self) -> None:
        """The station is proved and passes `check`, and with nothing failing colleagues work it with no finding."""
        station = self.scenario.station
        if not Prover(station.site).prove().proved:
            raise BrokenError("The station is not proved.")
        notes = [cause for _, cause in try_station(station, INVENTED)]
        findings = Run(self.scenario._replace(planned_faults=()), seed=self._seed).finish().findings
        if trouble := [*notes, *(f"{finding.rule}: {finding.what}" for finding in findings)]:
            raise BrokenError(f"Colleagues failed on a day with no faults. {trouble[0]}")

    def _left_to_colleagues(self) -> None:
        """With the faults repaired, every train gets through, and nothing dangerous is done."""
        run = Run(self.scenario, seed=self._seed)
        result = run.finish()
        self._check(run)
        self.tally.update(trains=len(result.trains), faults=len(run.scenario.faults))
        trouble = [str(accident.message) for accident in result.accidents]
        trouble += [f"{finding.rule}: {finding.what}" for finding in result.findings if finding.severity == "danger"]
        trouble += [f"Train {train.number} never got through." for train in result.trains if not train.finished]
        if trouble:
            raise BrokenError(f"Colleagues failed on their own. {trouble[0]}")

    def _meddled_with(self, run: Run) -> None:
        """Random actions from any seat, which colleagues take back between them."""
        chance, seats = self._chance, self.scenario.seats
        watches = {railway: Watch(railway) for railway in run.railways.values()}
        parsers = {railway: Parser(railway.site, run.scenario.timetable) for railway in watches}
        pause_s, on_equipment = chance.choice([2, 10, 30]), chance.choice([0.05, 0.3, 0.9])
        for _ in range(_TURNS):
            railway = run.railway_of(seat := chance.choice(seats))
            run.advance(round_up(run.now_ms + chance.randint(0, pause_s) * SECOND))
            if chance.random() < 0.03:
                run.intervene(Seated(run.now_ms, seat, held=seat not in run.held and chance.random() < 0.5))
            if chance.random() < 0.005:
                self._inject(run, seat)
            if chance.random() < 0.8:  # else it may be tried while the seat is busy
                run.advance(min(railway.free_ms(seat), run.now_ms + MINUTE))
            if run.over:
                break
            possible = chance.random() < on_equipment
            words = (
                possible_words(railway, seat, chance) if possible else random_words(railway, parsers[railway], chance)
            )
            with suppress(InputError):
                action = parsers[railway].action(seat, words)
                self.tally["accepted" if watches[railway].perform(action) else "refused"] += 1
            run.advance(run.now_ms)
            check_keys(railway.site, railway.states)
            if advice := run.hint(seat):
                _czech()(advice.why)
        for seat in sorted(run.held):
            run.intervene(Seated(run.now_ms, seat, held=False))
        run.advance(run.now_ms + 60 * MINUTE)
        self._check(run)

    def _inject(self, run: Run, seat: str) -> None:
        place = run.scenario.place_of(seat)
        known = targets(place.station.site, (service.number for service in place.timetable))
        kind = self._chance.choice([kind for kind, names in known.items() if names])
        fault = Injected(run.now_ms, kind, self._chance.choice(known[kind]), self._chance.randint(1, 20) * MINUTE)
        self.tally["faults"] += run.intervene(fault._replace(place=place.station.id))

    def _check(self, run: Run) -> None:
        for railway in run.railways.values():
            check_keys(railway.site, railway.states)
        run.result().as_json(_czech().language)

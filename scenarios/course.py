"""One place's exercises, in teaching order."""

from collections.abc import Callable, Iterable
from functools import cached_property

from scenarios.scenario import Scenario, exercises_by_place, load_scenario


class Course:
    """Its exercises are read when they are first wanted, since a large station takes a while to build."""

    def __init__(self, place_name: str, ids: Iterable[str], load: Callable[[], Iterable[Scenario]]) -> None:
        self.place_name = place_name
        self.ids = tuple(ids)
        self._load = load

    @cached_property
    def exercises(self) -> list[Scenario]:
        return list(self._load())


def bundled_courses() -> list[Course]:
    def course(name: str, ids: Iterable[str]) -> Course:
        return Course(name, ids, lambda: map(load_scenario, ids))

    return [course(*entry) for entry in exercises_by_place().items()]


def courses_of(exercises: Iterable[Scenario]) -> list[Course]:
    places: dict[str, list[Scenario]] = {}
    for scenario in exercises:
        places.setdefault(scenario.place_id, []).append(scenario)
    return [Course(own[0].place_name, (each.id for each in own), own.copy) for own in places.values()]

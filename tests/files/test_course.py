from pathlib import Path

import scenarios
from scenarios import bundled_exercises, load_scenario
from scenarios.course import bundled_courses, courses_of


def test_the_list_of_courses_has_every_exercise_under_its_places_own_name():
    listed, loaded = bundled_courses(), courses_of(map(load_scenario, bundled_exercises()))
    assert [(course.place_name, course.ids) for course in listed] == [(c.place_name, c.ids) for c in loaded]
    files = list((Path(scenarios.__file__).parent / "exercises").glob("*/*.yaml"))
    assert len(bundled_exercises()) == len(files)

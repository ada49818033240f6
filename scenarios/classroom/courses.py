"""The exercises on offer: the bundled ones, and those that an instructor has put in the data folder."""

from contextlib import suppress
from pathlib import Path

from fsm.core.phrase import InputError, Phrase
from scenarios.classroom.store import Store
from scenarios.journal.entries import CLASS_EXERCISE
from scenarios.scenario import Scenario, bundled_exercises, load_scenario


class _Folder:
    """Its files are read again when any of them, or any station file below it, has changed."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self._stamps: dict[Path, tuple[int, int]] = {}
        self.scenarios: list[Scenario] = []
        self.problems: list[Phrase] = []

    def look_again(self) -> None:
        stamps = {}
        for path in sorted(self._path.rglob("*")):
            with suppress(OSError):
                if path.suffix.lower() in (".yaml", ".yml") and not path.name.startswith(".") and path.is_file():
                    stamps[path] = path.stat().st_mtime_ns, path.stat().st_size
        if stamps == self._stamps:
            return
        self._stamps, self.scenarios, self.problems = stamps, [], []
        for path in (path for path in stamps if path.parent == self._path):
            try:
                stem = path.stem.encode(errors="replace").decode()  # the database takes only Unicode
                self.scenarios.append(load_scenario(path)._replace(id=CLASS_EXERCISE + stem))
            except InputError as error:
                self.problems.append(error.phrase)


class Courses:
    def __init__(self, store: Store) -> None:
        self._bundled = [load_scenario(name) for name in bundled_exercises()]
        self._exercises, self._papers = _Folder(store.exercises), _Folder(store.exams)

    def for_menu(self) -> list[Scenario]:
        self._exercises.look_again()
        return self._bundled + self._exercises.scenarios

    def for_exams(self) -> list[Scenario]:
        """First those that no trainee sees in the menu."""
        self._papers.look_again()
        return self._papers.scenarios + self.for_menu()

    def problems(self) -> list[Phrase]:
        """Of the files that were passed over."""
        self.for_exams()
        return self._exercises.problems + self._papers.problems

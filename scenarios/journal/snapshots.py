"""A cache of long runs as they were left, so that going on with one need not do its whole day again.

A snapshot is a pickle, so it is kept in the user's own cache folder and never in or beside a journal, which may come
from anyone. Its name is a digest of the journal and of the installed code, so a change to either makes it unused.
Without one, the run is rebuilt from its journal.
"""

import hashlib
import pickle
import sys
from contextlib import suppress
from functools import cache
from pathlib import Path

from platformdirs import user_cache_path

_PACKAGES = ("fsm", "stations", "scenarios", "tui")
_MOST_KEPT = 60


def _folder() -> Path:
    return user_cache_path("stavedlo", appauthor=False) / "snapshots"


@cache
def _code_stamp() -> bytes:
    root = Path(__file__).resolve().parents[2]
    sources = sorted(path for package in _PACKAGES for path in (root / package).rglob("*.py"))
    return repr([sys.version, *((str(path), path.stat().st_mtime_ns) for path in sources)]).encode()


def _path_for(journal: Path) -> Path:
    return _folder() / hashlib.sha256(_code_stamp() + journal.read_bytes()).hexdigest()


def save_snapshot(journal: Path, run: object) -> None:
    import cloudpickle  # unlike pickle, it can store the closures that wait in the railway's queue

    with suppress(OSError, pickle.PicklingError):  # the run is then rebuilt from its journal
        _folder().mkdir(mode=0o700, parents=True, exist_ok=True)
        _path_for(journal).write_bytes(cloudpickle.dumps(run))
        for old in sorted(_folder().iterdir(), key=lambda path: path.stat().st_mtime_ns)[:-_MOST_KEPT]:
            old.unlink()


def take_snapshot(journal: Path) -> object:
    """What was saved for the journal as it is now, or None. A snapshot is used once."""
    try:
        path = _path_for(journal)
        data = path.read_bytes()
        path.unlink()
        return pickle.loads(data)
    except Exception:  # it is missing, was cut short, or was written under other libraries
        return None

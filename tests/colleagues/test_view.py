"""A colleague is given its own party's view, and never the railway."""

import re
from pathlib import Path

import scenarios.colleagues
from fsm.degraded.faults import Fault
from fsm.events import Changed
from fsm.live_view import LiveView
from fsm.railway import Railway
from stations import load_station


def failing(kind, target):
    railway = Railway(load_station("tochovice").site)
    railway.plan(Fault(kind, target, 0))
    railway.advance(1000)
    return railway


def test_a_fault_that_nobody_has_noticed_shows_to_nobody_until_it_is():
    railway = failing("signal", "ML")
    for party in ("dispatcher", "st1", "Milín"):
        view = LiveView(railway, party)
        assert (railway.states["mode:signal ML"], view.states["mode:signal ML"]) == ("failed", "sound")
        assert not view.shows(Changed(0, "mode:signal ML", "failed", ""))
    railway.faults.notice("mode:signal ML", "st1")
    assert LiveView(railway, "st1").states["mode:signal ML"] == "noticed"


def test_only_the_neighbour_knows_at_once_that_its_line_is_dead():
    railway = failing("line-phone", "Milín")
    assert LiveView(railway, "Milín").is_dead("Milín")
    assert not LiveView(railway, "dispatcher").is_dead("Milín")


def test_only_the_module_that_makes_colleagues_knows_the_railway():
    root = Path(scenarios.colleagues.__file__).parent
    reaching = [
        path.name
        for path in root.rglob("*.py")
        if re.search(r"fsm\.railway|\._railway", path.read_text(encoding="utf-8"))
    ]
    assert reaching == ["staff.py"]

"""Colleagues work days on which one person has much to do, or several things fail at once."""

import pytest
import yaml

from scenarios import Run
from scenarios.scenario import read_scenario
from stations.station import read_station
from tests.mixtures.places import FILES
from tests.mixtures.test_working import assert_faultless
from tools.soak.stations import End, Shape, station_text

DAYS = yaml.safe_load((FILES / "hard-days.yaml").read_text(encoding="utf-8"))


@pytest.mark.parametrize("name", DAYS)
def test_colleagues_work_a_hard_day(name):
    shape = {key: End(**value) if isinstance(value, dict) else value for key, value in DAYS[name]["shape"].items()}
    station = read_station(station_text(Shape(**shape)), "invented")
    assert_faultless(Run(read_scenario(DAYS[name]["day"], "day.yaml", "day", station)).finish())

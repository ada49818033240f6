"""Station files: reading them, checking them, and building a railway's site from them.

Only the names in `__all__` are public. Sub-modules may change between releases.
"""

from stations.files.problems import FileError
from stations.station import Station, bundled_stations, load_station

__all__ = ["FileError", "Station", "bundled_stations", "load_station"]

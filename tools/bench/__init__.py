"""Speed, as ratios between processes that take turns on one machine: `python -m tools.bench`."""

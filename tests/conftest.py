import pytest


@pytest.fixture(autouse=True)
def own_home(monkeypatch, tmp_path):
    """No test depends on the terminal's settings, or touches the user's data."""
    monkeypatch.delenv("NO_COLOR", raising=False)
    monkeypatch.setenv("STAVEDLO_DATA", str(tmp_path / "data"))
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))

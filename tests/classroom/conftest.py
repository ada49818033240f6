import pytest

from tests.classroom.school import School
from tests.commands.conftest import stavedlo  # noqa: F401


@pytest.fixture
def school(tmp_path):
    return School(tmp_path)

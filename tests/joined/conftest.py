from tests.classroom.conftest import school  # noqa: F401
from tests.commands.conftest import stavedlo  # noqa: F401

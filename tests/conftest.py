import pytest

pytest.register_assert_rewrite("objectives", "program", "results")

from program import Program  # noqa: E402


@pytest.fixture
def cli(tmp_path):
    """The program, at work in an empty folder."""
    return Program(tmp_path)

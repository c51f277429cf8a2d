import os
import sys

import pytest

pytest.register_assert_rewrite("objectives", "program", "results")

from program import ROOT, SANITIZER_OPTIONS, Program  # noqa: E402

sys.path.insert(0, str(ROOT / "python"))
os.environ.update(SANITIZER_OPTIONS)


@pytest.fixture
def cli(tmp_path):
    """The program, at work in an empty folder."""
    return Program(tmp_path)

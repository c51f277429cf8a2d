"""The notebooks run from top to bottom, in a real kernel."""
import shutil

import nbformat
import pytest
from nbclient import NotebookClient

from program import HUNG_AFTER, ROOT


@pytest.mark.parametrize("name", ["1-front", "2-inside-the-file", "3-scalarized"])
def test_a_notebook_runs_and_draws(name, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    (tmp_path / "notebooks").mkdir()
    monkeypatch.setenv("PYTHONPATH", str(ROOT / "python"))
    for folder in ("IPYTHONDIR", "JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR"):
        monkeypatch.setenv(folder, str(tmp_path / folder))
    notebook = nbformat.read(ROOT / "notebooks" / f"{name}.ipynb", as_version=4)
    NotebookClient(notebook, timeout=HUNG_AFTER, startup_timeout=HUNG_AFTER,
                   resources={"metadata": {"path": tmp_path / "notebooks"}}).execute()
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    assert any("image/png" in output.get("data", {}) for output in outputs)

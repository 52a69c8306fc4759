"""The example notebook, in a real kernel on loopback, and the manual's first example."""
import json
import os
import sys

import nbclient
import nbformat
import pytest

from support import PACKAGE, ROOT


@pytest.fixture(autouse=True)
def environment(tmp_path, monkeypatch):
    monkeypatch.setenv("GRAZE_PROGRAM", os.path.abspath(os.environ.get("GRAZE",
                                                                       ROOT / "build" / "graze")))
    monkeypatch.setenv("PYTHONPATH", str(PACKAGE), prepend=os.pathsep)
    for name in ("JUPYTER_PATH", "JUPYTER_RUNTIME_DIR", "IPYTHONDIR"):
        monkeypatch.setenv(name, str(tmp_path))
    monkeypatch.chdir(tmp_path)


def test_the_notebook_runs_and_shows_its_tables_and_figures(tmp_path):
    kernel = tmp_path / "kernels" / "python3"  # This Python, whichever is first on PATH.
    kernel.mkdir(parents=True)
    (kernel / "kernel.json").write_text(json.dumps({
        "argv": [sys.executable, "-B", "-m", "ipykernel_launcher", "-f", "{connection_file}"],
        "display_name": "Python 3", "language": "python"}))
    notebook = nbformat.read(ROOT / "docs" / "example.ipynb", as_version=4)
    nbformat.validate(notebook)
    cells = [cell for cell in notebook.cells if cell.cell_type == "code"]
    assert not any(cell.outputs for cell in cells)

    nbclient.NotebookClient(notebook, timeout=600, startup_timeout=600).execute()
    outputs = [output for cell in cells for output in cell.outputs]
    shown = [output.data for output in outputs if "data" in output]
    assert sum("image/png" in data for data in shown) == 2
    assert any("<td>peak</td>" in data.get("text/html", "") for data in shown)
    assert not [output.text for output in outputs if output.get("name") == "stderr"]
    printed = "".join(output.get("text", "") for output in outputs)
    assert printed.startswith("\rstarting") and "stop: 3 sections" in printed
    sampled, computed = map(float, printed.split()[-2:])
    assert sampled == pytest.approx(computed, abs=2e-6)


def test_the_manuals_first_example_runs(tmp_path):
    manual = (ROOT / "docs" / "python.md").read_text(encoding="utf-8")
    names = {}
    exec(manual.split("```python")[1].partition("```")[0], names)
    assert (tmp_path / "speed.pdf").read_bytes().startswith(b"%PDF")
    assert (names["states"]["x'"] ** 2).mean() ** 0.5 == pytest.approx(
        names["study"].section(2).special[0]["speed"], rel=1e-6)

import configparser
import re
import subprocess
import sys

import solver

from .scenarios import ROOT


def test_the_wheel_lists_every_package():
    config = configparser.ConfigParser()
    config.read(ROOT / "setup.cfg")
    found = {
        ".".join(init.parent.relative_to(ROOT).parts)
        for top in ("solver", "ridesharing_gui")
        for init in (ROOT / top).rglob("__init__.py")
    }
    found |= {f"ridesharing_gui.resources.{each.name}" for each in (ROOT / "resources").iterdir()}
    found |= {"ridesharing_gui.resources", "ridesharing_gui.docs", "ridesharing_gui.docs.images"}
    assert set(config["options"]["packages"].split()) == found


def test_importing_the_solver_is_light():
    code = "import solver, sys; print({'numba', 'networkx', 'PySide6'} & set(sys.modules))"
    run = subprocess.run([sys.executable, "-c", code], cwd=ROOT, capture_output=True, text=True)
    assert run.stdout.strip() == "set()"


def test_the_api_page_names_the_whole_api():
    page = (ROOT / "docs" / "api.md").read_text(encoding="utf-8")
    assert [name for name in solver.__all__ if not re.search(rf"`{name}\b", page)] == []


def test_the_api_pages_example_runs(tmp_path, monkeypatch, capsys):
    page = (ROOT / "docs" / "api.md").read_text(encoding="utf-8")
    monkeypatch.chdir(tmp_path)
    exec(re.search(r"```python\n(.*?)```", page, re.DOTALL)[1], {})
    assert capsys.readouterr().out == "34.0 []\n"

"""The installed program works, and so does the portable one after a move."""

import csv
import json
import re
import shutil
import struct
import zipfile
from pathlib import Path

import numpy as np
import osmium
import pyogrio
import pytest
from PIL import Image

import solver
from installer.build import INSTALLER, PORTABLE
from installer.runtime import LIBRARY_PINS, SITE_PACKAGES, pins
from installer.wine import windows_path
from installer.work import ROOT, WORK, files_in, run
from solver.solving import METHODS

from .steps import install, on_drive_c, wait_until

HERE = Path(__file__).parent
EXAMPLES = ROOT / "resources" / "examples"
TOWN = ROOT / "tests" / "samples" / "town.osm"


class Program:
    """A copy of the program, and a folder of the planner's to run it in."""

    def __init__(self, wine, folder):
        self.wine, self.folder = wine, folder
        self.libraries = folder / "python" / SITE_PACKAGES
        self.work = wine.home / "Documents" / f"Études de {folder.name}"
        self.work.mkdir()

    def run(self, program, *arguments, **variables):
        command = on_drive_c(self.wine, self.folder / program)
        return self.wine.output(command, *arguments, cwd=self.work, **variables)

    def command(self, *arguments, **variables):
        return self.run("ridesharing.exe", *arguments, **variables)


@pytest.fixture(scope="module", params=["installed", "portable"])
def unpacked(request, wine):
    if request.param == "installed":
        folder = wine.home / "Mes programmes" / "Covoiturage é"
        assert install(wine, INSTALLER, folder) == 0
    else:
        with zipfile.ZipFile(PORTABLE) as archive:
            archive.extractall(wine.home / "Downloads")
        folder = (wine.home / "Downloads" / "Ridesharing").rename(wine.home / "Clé USB 東京")
    return Program(wine, folder)


@pytest.fixture
def program(unpacked):
    """No test may change the program's folder, or have any process compile a kernel."""
    before = files_in(unpacked.folder)
    yield unpacked
    assert files_in(unpacked.folder) == before
    assert compiled_kernels(unpacked.wine.home / "AppData") == []


def compiled_kernels(folder):
    return list(folder.rglob("*.kernel"))


def solve_and_check(program, scenario, *options):
    program.command("solve", scenario, "-o", "plan.json", *options)
    program.command("check", scenario, "plan.json")
    return solver.load_plan(program.work / "plan.json")


@pytest.mark.parametrize("method", METHODS)
def test_each_method_solves_without_compiling(program, method):
    program.command("generate", "-o", "small.json", "--requests", "4", "--drivers", "2")
    plan = solve_and_check(program, "small.json", "--method", method)
    assert (plan.method, any(route.stops[1:-1] for route in plan.routes)) == (method, True)


def test_a_large_map_is_solved_without_compiling(program):
    program.command("generate", "-o", "large.json", "--columns", "100", "--rows", "100")
    plan = solve_and_check(program, "large.json", "--iterations", "200")
    assert plan.status == "feasible"


@pytest.mark.parametrize("example", ["rush_hour", "workplace"])
def test_periods_and_carpools_are_solved_without_compiling(program, example):
    scenario = windows_path(EXAMPLES / f"{example}.json")
    assert solve_and_check(program, scenario, "--iterations", "200").status == "feasible"


def test_without_its_kernels_the_program_is_seen_to_compile(program):
    shipped, cache = program.libraries / "solver" / "jit" / "shipped", program.work / "cache"
    hidden = shipped.rename(shipped.with_name("hidden"))
    command = program.folder / "ridesharing.exe", "solve", windows_path(EXAMPLES / "detour.json")
    variables = {"RIDESHARING_CACHE": windows_path(cache)}
    with program.wine.start(*command, "-o", "p.json", cwd=program.work, **variables) as process:
        wait_until(lambda: compiled_kernels(cache) or process.poll() is not None)
        program.wine.stop()
    hidden.rename(shipped)
    assert compiled_kernels(cache)


def test_a_town_is_imported_from_an_accented_folder(program):
    shutil.copy(TOWN, program.work)
    with osmium.SimpleWriter(str(program.work / "town.osm.pbf")) as writer:
        for element in osmium.FileProcessor(str(TOWN)):
            writer.add(element)
    for name in ("town.osm", "town.osm.pbf"):
        program.command("import-map", name, "-o", f"{name}.json")
        assert "Rue Zoë" in {road.name for road in solver.load(program.work / f"{name}.json").edges}


@pytest.mark.parametrize("ending", ["shp", "gpkg"])
def test_a_projected_layer_is_imported_beside_another_gis(program, ending):
    line = struct.pack("<BII4d", 1, 2, 2, 500_000, 5_550_000, 501_000, 5_550_000)
    pyogrio.raw.write(
        *(str(program.work / f"roads.{ending}"), np.array([line], object), [np.array([50])]),
        **{"fields": ["maxspeed"], "crs": "EPSG:25832", "geometry_type": "LineString"},
    )
    others = dict.fromkeys(("PROJ_LIB", "PROJ_DATA", "GDAL_DATA"), r"C:\windows")
    program.command("import-map", f"roads.{ending}", "-o", "roads.json", **others)
    start = solver.load(program.work / "roads.json").nodes[0]
    assert (start.x, start.y) == pytest.approx((9, 50.10), abs=0.01)


def test_the_window_compares_and_draws(program):
    scenario = windows_path(EXAMPLES / "suburbs.json")
    text = program.run("ridesharing-gui.exe", scenario, "--compare", "--screenshot", "window.png")
    assert "Traceback" not in text
    with Image.open(program.work / "window.png") as picture:
        picture.save(WORK / "compared.png")
        assert len(picture.getcolors(2**24)) > 1000


def test_a_study_runs_in_two_processes(program):
    scenario = windows_path(EXAMPLES / "suburbs.json")
    options = "--vary", "hov-saving=0,50", "--seeds", "2", "--iterations", "200", "--workers", "2"
    program.command("study", "sweep", scenario, "-o", "étude", *options)
    with open(program.work / "étude" / "results.csv", encoding="utf-8-sig") as file:
        assert len(list(csv.DictReader(file))) == 4
    assert (program.work / "étude" / "km.png").read_bytes().startswith(b"\x89PNG")


def test_the_command_prompt_knows_the_command(program):
    prompt = on_drive_c(program.wine, program.folder / "ridesharing-prompt.cmd")
    process = program.wine.start("cmd", "/c", "call", prompt, cwd=program.work)
    text, _ = process.communicate(b"ridesharing --version\r\nexit\r\n")
    assert f"ridesharing {solver.__version__}".encode() in text


def test_the_users_own_python_is_ignored(program):
    (program.wine.home / "AppData/Roaming/Python/Python312/site-packages").mkdir(0o777, True, True)
    code = "import json, sys; print(json.dumps(sys.path))"
    found = program.run("python/python.exe", "-c", code, PYTHONPATH=r"C:\a", PYTHONHOME=r"C:\b")
    python = on_drive_c(program.wine, program.folder / "python")
    assert json.loads(found) == [rf"{python}\{p}" for p in ("Lib", "DLLs", r"Lib\site-packages")]


def test_nothing_that_the_program_imports_is_missing(program):
    assert program.run("python/python.exe", windows_path(HERE / "import_everything.py")) == ""


def test_the_manual_and_the_notices_are_there(program):
    manual = files_in(program.libraries / "ridesharing_gui" / "docs")
    assert manual == files_in(ROOT / "docs")
    notices = (program.folder / "NOTICES.txt").read_text(encoding="utf-8-sig").lower()
    for name in ("python 3.12", "openssl", "gnu lesser general", "download.qt.io"):
        assert name in notices
    for pin in pins(LIBRARY_PINS):
        if not pin.startswith(("PySide6", "shiboken6")):
            assert pin.replace("==", " ") in notices.replace("_", "-")


# The libraries of Windows 10 itself that something in the folder links to.
WINDOWS = re.compile(
    r"(api-ms-win-.*|advapi32|authz|bcrypt|cabinet|comctl32|comdlg32|crypt32|d2d1|d3d9|d3d1[12]"
    r"|dbghelp|dnsapi|dwmapi|dwrite|dxgi|gdi32|imm32|iphlpapi|kernel32|mpr|msi|msvcrt|ncrypt"
    r"|netapi32|ntdll|ole32|oleaut32|propsys|psapi|rpcrt4|secur32|setupapi|shell32|shlwapi"
    r"|uiautomationcore|user32|userenv|uxtheme|version|winhttp|winmm|ws2_32|wtsapi32)\.dll"
)


def test_no_library_is_needed_that_wine_has_and_windows_lacks(program):
    binaries = [p for p in program.folder.rglob("*") if p.suffix in (".dll", ".pyd", ".exe")]
    headers = run("x86_64-w64-mingw32-objdump", "--private-headers", *binaries)
    needed = {name.lower() for name in re.findall(r"DLL Name: (\S+)", headers)}
    assert "vcruntime140.dll" in needed
    needed -= {path.name.lower() for path in binaries}
    assert sorted(name for name in needed if not WINDOWS.fullmatch(name)) == []

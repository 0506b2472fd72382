"""Installing, opening from the Start menu, upgrading and uninstalling."""

import shutil
import subprocess

import pytest
from PIL import ImageGrab

import solver
from installer.build import INSTALLER, make_installer
from installer.icon import write_icon
from installer.work import ROOT, WORK

from .steps import ENTRY, START_MENU, install, on_drive_c, status, wait_until

IN_USE, BAD_FOLDER = 3, 4
SCENARIO = ROOT / "resources" / "examples" / "detour.json"


@pytest.fixture(scope="module")
def older(tmp_path_factory):
    """The installer of a small older version, with a module that the present one lacks."""
    bundle = tmp_path_factory.mktemp("older")
    (bundle / "python" / "gone").mkdir(parents=True)
    for name in ("python.exe", "gone/$module.py"):
        (bundle / "python" / name).write_text("old")
    write_icon(bundle / "ridesharing.ico")
    installer = tmp_path_factory.mktemp("dist") / "older.exe"
    make_installer(bundle, installer, "0.0.1", quick=True)
    return installer


def entry(wine):
    """Return the values under which Apps & features lists the program, if it does."""
    text = wine.start("reg", "query", ENTRY).communicate()[0].decode("cp437")
    rows = [line.split(maxsplit=2) for line in text.splitlines() if "REG_" in line]
    return {name: value for name, _, value in rows}


def shortcuts(wine):
    return sorted(path.stem for path in (wine.home / START_MENU).glob("*.lnk"))


def uninstall(wine, folder):
    """The uninstaller hands over to a copy of itself, so that it can be removed too."""
    assert status(wine, folder / "uninstall.exe", "/S") == 0
    wait_until(lambda: not (folder / "uninstall.exe").exists())


def window_is_open():
    search = ["xdotool", "search", "--onlyvisible", "--name", "A detour that pays"]
    return subprocess.run(search, capture_output=True).returncode == 0


def test_the_usual_folder_is_the_users_own_and_goes_whole(wine, older):
    folder = wine.home / "AppData" / "Local" / "Programs" / "Ridesharing"
    assert install(wine, older) == 0
    assert entry(wine)["InstallLocation"] == on_drive_c(wine, folder)
    uninstall(wine, folder)
    wait_until(lambda: not folder.exists())


def test_a_folder_with_another_python_or_too_long_a_path_is_refused(wine):
    other = wine.home / "tools" / "python" / "python.exe"
    other.parent.mkdir(parents=True)
    other.write_text("theirs")
    assert install(wine, INSTALLER, wine.home / "tools") == BAD_FOLDER
    assert install(wine, INSTALLER, wine.home / ("long" * 40)) == BAD_FOLDER
    assert (other.read_text(), entry(wine), shortcuts(wine)) == ("theirs", {}, [])


def test_an_upgrade_and_the_uninstaller_leave_the_planners_files(wine, older):
    folder = wine.home / "Mes programmes" / "Covoiturage é"
    assert install(wine, older, folder) == 0
    assert entry(wine)["DisplayVersion"] == "0.0.1"
    own = [folder / "town.json", folder / "python" / "town.json", wine.home / "Documents/town.json"]
    for path in own:
        shutil.copy(SCENARIO, path)

    assert install(wine, INSTALLER) == 0  # It finds the older one's folder.
    assert not (folder / "python" / "gone").exists()
    assert entry(wine)["DisplayVersion"] == solver.__version__
    assert entry(wine)["UninstallString"] == f'"{on_drive_c(wine, folder / "uninstall.exe")}"'
    assert shortcuts(wine) == ["Ridesharing", "Ridesharing command prompt"]
    command = on_drive_c(wine, folder / "ridesharing.exe")
    wine.output(command, "solve", "town.json", "-o", "plan.json", cwd=folder)

    with wine.start("start", on_drive_c(wine, wine.home / START_MENU / "Ridesharing.lnk")) as start:
        wait_until(window_is_open)
        wait_until(lambda: len(ImageGrab.grab().getcolors(2**24)) > 1000)
        ImageGrab.grab().save(WORK / "start-menu.png")
        assert install(wine, INSTALLER) == IN_USE
        wine.output("taskkill", "/im", "pythonw.exe")  # It asks the window to close.
        assert b"Traceback" not in start.communicate(timeout=300)[0]
    wait_until(lambda: "pythonw" not in wine.output("tasklist"))

    uninstall(wine, folder)
    left = sorted(path.relative_to(folder).as_posix() for path in folder.rglob("*"))
    assert left == ["plan.json", "python", "python/town.json", "town.json"]
    assert [path.read_bytes() for path in own] == [SCENARIO.read_bytes()] * 3
    assert (entry(wine), shortcuts(wine)) == ({}, [])

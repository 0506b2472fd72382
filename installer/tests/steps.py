"""What a planner does on Windows, for the tests."""

import time

ENTRY = r"HKCU\Software\Microsoft\Windows\CurrentVersion\Uninstall\Ridesharing"
START_MENU = "AppData/Roaming/Microsoft/Windows/Start Menu/Programs"


def on_drive_c(wine, path):
    return "C:\\" + str(path.relative_to(wine.prefix / "drive_c")).replace("/", "\\")


def status(wine, *command):
    process = wine.start(*command)
    process.communicate()
    return process.returncode


def install(wine, installer, folder=None):
    """Install silently, and return the exit status.

    NSIS takes no quotes around the folder, and Wine would add them to an argument with a space.
    """
    where = f"/D={on_drive_c(wine, folder)}".split() if folder else []
    return status(wine, installer, "/S", *where)


def wait_until(condition):
    deadline = time.monotonic() + 300
    while not (result := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.5)
    return result

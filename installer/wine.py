"""Runs Windows programs in a Wine prefix of our own, with Wine's gaps filled."""

import os
import shutil
import struct
import subprocess
import sys
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from subprocess import DEVNULL

from .runtime import PYTHON_PINS, conda_environment
from .work import HERE, ROOT, kept, run

_UI_SETTINGS = HERE / "ui_settings.c"
_UI_SETTINGS_KEY = (
    r"HKLM\Software\Microsoft\WindowsRuntime\ActivatableClassId"
    r"\Windows.UI.ViewManagement.UISettings"
)
USER = "José"  # The accent is then in every path under C:\\users.

_WINE_FONTS = Path("/usr/share/wine/fonts")
_FONTS = {"Marlett": "marlett.ttf", "Tahoma": "tahoma.ttf", "Tahoma Bold": "tahomabd.ttf"}
_FONTS_KEY = r"HKLM\Software\Microsoft\Windows NT\CurrentVersion\Fonts"
_METRICS_KEY = r"HKCU\Control Panel\Desktop\WindowMetrics"
# A LOGFONTW of 9 points, the size of Windows's Segoe UI. Qt cannot find Wine's own choice of font.
_FONT = struct.pack("<5i8x64s", -12, 0, 0, 0, 400, "Tahoma".encode("utf-16-le"))
_LIBRARY_CHOICES = {
    "ucrtbase": "native,builtin",  # Wine's C library lacks crealf, which NumPy calls.
    "_wmi.pyd": "",  # It aborts in Wine's propsys.dll, and Python can do without it.
}


def windows_path(path: Path) -> str:
    """Return the name by which a Windows program knows a Linux path."""
    return "Z:" + str(path.absolute()).replace("/", "\\")


@dataclass(frozen=True)
class Wine:
    """A Wine prefix, which is a Windows with its own drive C and registry."""

    prefix: Path

    @classmethod
    def create(cls, prefix: Path) -> "Wine":
        """Make a prefix that calls itself Windows 10, and in which Python, NumPy and Qt start."""
        wine, system = cls(prefix), prefix / "drive_c" / "windows" / "system32"
        wine.output("winecfg", "-v", "win10")
        for library, choice in _LIBRARY_CHOICES.items():
            wine._set(r"HKCU\Software\Wine\DllOverrides", library, choice)
        run("x86_64-w64-mingw32-gcc", "-shared", "-o", system / "ui_settings.dll", _UI_SETTINGS)
        wine._set(_UI_SETTINGS_KEY, "DllPath", r"C:\windows\system32\ui_settings.dll")
        wine._add_fonts(system.with_name("Fonts"))
        wine.stop()
        for link in filter(Path.is_symlink, [*wine.home.iterdir()]):
            link.unlink()  # Wine links Documents and the like to the real home folder.
            link.mkdir()
        (system / "ucrtbase.dll").unlink()
        shutil.copy(conda_environment() / "ucrtbase.dll", system)
        return wine

    @classmethod
    def shared(cls) -> "Wine":
        """Return the prefix that builds and the test suite use."""
        return cls(kept("wine", [Path(__file__), _UI_SETTINGS, PYTHON_PINS], cls.create))

    @property
    def home(self) -> Path:
        """The Windows user's own folder."""
        return self.prefix / "drive_c" / "users" / USER

    def start(
        self, *command: str | Path, cwd: Path = ROOT, **variables: str
    ) -> subprocess.Popen[bytes]:
        """Start a program, with both of its output streams in one pipe.

        Python does not start under Wine if a standard stream is a file.
        """
        self._boot()
        return subprocess.Popen(
            ["wine", *command],
            cwd=cwd,
            env=self._environment() | variables,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
        )

    def output(self, *command: str | Path, cwd: Path = ROOT, **variables: str) -> str:
        """Run a program and return what it printed. Raise an error if it fails."""
        process = self.start(*command, cwd=cwd, **variables)
        text = process.communicate()[0].decode(errors="replace").replace("\r\n", "\n")
        if process.returncode:
            raise RuntimeError(f"{command} ended with status {process.returncode}:\n{text}")
        return text

    def show(self, *command: str | Path, **variables: str) -> int:
        """Run a program, pass on what it prints as it comes, and return its exit status."""
        with self.start(*command, cwd=ROOT, **variables) as process:
            assert process.stdout
            while text := os.read(process.stdout.fileno(), 4096):
                sys.stdout.buffer.write(text)
                sys.stdout.flush()
        return process.returncode

    def stop(self) -> None:
        """End every program in this prefix, and wait until its registry is saved."""
        for option in ("--kill", "--wait"):
            subprocess.run(["wineserver", option], env=self._environment(), check=False)

    def _boot(self) -> None:
        """Start Wine's services if need be, so that they hold no program's pipe open."""
        quiet = partial(subprocess.call, env=self._environment(), stdout=DEVNULL, stderr=DEVNULL)
        self.prefix.mkdir(parents=True, exist_ok=True)
        if quiet(["wineserver", "--persistent=20"]) == 0:
            quiet(["wine", "cmd", "/c", "exit"])

    def _add_fonts(self, folder: Path) -> None:
        for name, file in _FONTS.items():
            shutil.copy(_WINE_FONTS / file, folder)
            self._set(_FONTS_KEY, f"{name} (TrueType)", file)
        for use in ("Caption", "Icon", "Menu", "Message", "Status"):
            self._set(_METRICS_KEY, f"{use}Font", _FONT.hex(), "REG_BINARY")

    def _set(self, key: str, name: str, value: str, kind: str = "REG_SZ") -> None:
        self.output("reg", "add", key, "/v", name, "/t", kind, "/d", value, "/f")

    def _environment(self) -> dict[str, str]:
        """Wine hands on Linux's variables, so those that would steer the program are left out."""
        steering = "PYTHON", "QT_", "NUMBA_", "RIDESHARING_", "WINE"
        rest = {name: value for name, value in os.environ.items() if not name.startswith(steering)}
        return rest | {
            "USER": USER,
            "WINEPREFIX": str(self.prefix),
            "WINEDEBUG": "-all",
            # No offer to fetch .NET or a browser, no entry in Linux's menus, no debugger's dialog.
            "WINEDLLOVERRIDES": "mscoree,mshtml,winemenubuilder.exe,winedbg.exe=",
            "LC_ALL": "C.UTF-8",
        }

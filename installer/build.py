"""`make installer`: builds the Windows installer and the portable zip, in dist/."""

import argparse
import shutil
from pathlib import Path, PureWindowsPath

import solver

from .bundle import make_bundle
from .work import DIST, HERE, ROOT, WORK, files_in, run, say

INSTALLER = DIST / f"Ridesharing-{solver.__version__}-setup.exe"
PORTABLE = DIST / f"Ridesharing-{solver.__version__}-portable.zip"


def make_installer(bundle: Path, output: Path, version: str, *, quick: bool = False) -> None:
    """Pack a folder into an installer, whose uninstaller names each file that it may remove."""
    files = files_in(bundle)
    folders = [path.relative_to(bundle) for path in bundle.rglob("*") if path.is_dir()]
    removals = [f"Delete {_installed(file)}" for file in files]
    removals += [f"RMDir {_installed(folder)}" for folder in sorted(folders, reverse=True)]
    listing = WORK / f"{output.stem}.nsh"
    listing.write_text("\n".join(removals), encoding="utf-8")
    definitions = {
        "BUNDLE": bundle,
        "COMPRESSOR": "zlib" if quick else "/SOLID lzma",
        "KILOBYTES": sum((bundle / file).stat().st_size for file in files) // 1024,
        "LONGEST_PATH": max(len(str(file)) for file in files),
        "OUTPUT": output,
        "REMOVALS": listing,
        "VERSION": version,
    }
    options = [f"-D{name}={value}" for name, value in definitions.items()]
    run("makensis", "-V2", "-WX", "-INPUTCHARSET", "UTF8", *options, HERE / "setup.nsi")


def _installed(path: Path) -> str:
    return '"$INSTDIR\\{}"'.format(str(PureWindowsPath(path)).replace("$", "$$"))


def main() -> None:
    """Build both."""
    parser = argparse.ArgumentParser(description=__doc__, allow_abbrev=False)
    parser.add_argument("--quick", action="store_true", help="compress less, for a trial")
    quick = parser.parse_args().quick
    bundle = make_bundle()
    DIST.mkdir(exist_ok=True)
    say("Packing the installer")
    make_installer(bundle, INSTALLER, solver.__version__, quick=quick)
    say("Packing the zip")
    shutil.make_archive(str(PORTABLE.with_suffix("")), "zip", bundle.parent, bundle.name)
    for path in (INSTALLER, PORTABLE):
        print(f"{path.relative_to(ROOT)}: {path.stat().st_size / 1e6:.0f} MB")


if __name__ == "__main__":
    main()

"""The build's folders, and steps whose results are kept between builds."""

import hashlib
import shutil
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path

HERE = Path(__file__).parent
ROOT = HERE.parent
WORK = ROOT / "build" / "windows"
DIST = ROOT / "dist"


def say(message: str) -> None:
    """Report progress."""
    print(f"== {message}", file=sys.stderr, flush=True)


def run(*command: str | Path) -> str:
    """Run a Linux program and return its output. If it fails, end the build with all it printed."""
    done = subprocess.run(command, capture_output=True, text=True, errors="replace", check=False)
    if done.returncode:
        sys.exit(f"{done.stdout}{done.stderr}{command[0]} ended with status {done.returncode}")
    return done.stdout


def remove(path: Path) -> None:
    """Remove a file or a folder, if it exists."""
    if path.is_dir():
        shutil.rmtree(path)
    else:
        path.unlink(missing_ok=True)


def files_in(folder: Path) -> list[Path]:
    """List the files at any depth, relative to the folder."""
    return sorted(path.relative_to(folder) for path in folder.rglob("*") if path.is_file())


def kept(name: str, inputs: list[str | Path], make: Callable[[Path], object]) -> Path:
    """Return the folder that `make` fills, calling it only if a text or a file has changed."""
    digest = hashlib.sha256()
    for each in inputs:
        digest.update(each.read_bytes() if isinstance(each, Path) else each.encode())
    folder, stamp = WORK / name, WORK / f"{name}.digest"
    if not (folder.is_dir() and stamp.exists() and stamp.read_text() == digest.hexdigest()):
        say(f"Making {folder.relative_to(ROOT)}")
        remove(stamp)
        remove(folder)
        WORK.mkdir(parents=True, exist_ok=True)
        make(folder)
        stamp.write_text(digest.hexdigest())
    return folder

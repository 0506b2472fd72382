"""Reading files up to a limit of size, and writing them atomically."""

import os
import re
import secrets
import shutil
import sys
import time
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path

from ..model import InputError

FilePath = str | os.PathLike[str]

MOST_BYTES = 200_000_000

_WINDOWS = sys.platform == "win32"
_DEVICE = re.compile(r"(?i)(CON|PRN|AUX|NUL|COM[1-9]|LPT[1-9]) *(\..*)?")
_PAUSES = 0.01, 0.05, 0.2, 0.5  # seconds, before each further try to replace a file


def read_start(path: FilePath) -> bytes:
    """Return enough of a file to tell its format. A file past the limit is refused here too."""
    return read_bytes(path, 20_000)


def read_bytes(path: FilePath, most: int = MOST_BYTES + 1) -> bytes:
    """Return a file's content. The caller adds the file's name to any error."""
    try:
        with open(path, "rb") as file:
            size = os.fstat(file.fileno()).st_size
            # A pipe has no size, so the read is bounded too.
            content = b"" if size > MOST_BYTES else file.read(most)
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}") from error
    size = max(size, len(content))
    if size > MOST_BYTES:
        raise InputError(f"the file has {size:,} bytes; the limit is {MOST_BYTES // 10**6} MB")
    return content


def check_writable(path: FilePath) -> None:
    """Refuse a path that clearly cannot be written, before any work is spent on it."""
    if _WINDOWS and os.fspath(path).lower() == "nul":  # It stands for /dev/null.
        return
    _check_name(path)
    target = Path(os.path.realpath(path))
    if os.path.isdir(target):
        cause = "it is a folder"
    elif os.path.exists(path):
        cause = "" if os.access(path, os.W_OK) else "the file is read-only"
    elif not os.path.isdir(target.parent):
        cause = "its folder does not exist"
    else:
        cause = "" if can_write_in(target.parent) else "its folder is read-only"
    if cause:
        raise InputError(f"{path}: cannot be written: {cause}")


def check_folder(path: FilePath) -> None:
    """Refuse a folder that clearly cannot be made or written in."""
    if not os.fspath(path):
        raise InputError('the folder is ""; it must have a name')
    _check_name(path)
    target = Path(os.path.realpath(path))
    nearest = next(each for each in (target, *target.parents) if os.path.exists(each))
    if not os.path.isdir(nearest):
        raise InputError(f"{path}: cannot be a folder: {nearest.name} is a file")
    if not can_write_in(nearest):
        raise InputError(f"{path}: cannot be written: {nearest} is read-only")


def can_write_in(folder: Path) -> bool:
    """Tell whether a new file is allowed in a folder.

    On Windows `os.access` allows every folder, so a file is tried. `tempfile` will not do for that,
    since it takes a refusal there for a name in use, and tries two billion more.
    """
    if not _WINDOWS:
        return os.access(folder, os.W_OK)
    trial = _draft_in(folder)
    try:
        trial.touch(exist_ok=False)
    except OSError as error:  # The write itself reports any other fault, in its own words.
        return not isinstance(error, PermissionError)
    _remove([trial])
    return True


def _check_name(path: FilePath) -> None:
    """Refuse a name that Windows would take for a device, or for a stream inside another file."""
    if not _WINDOWS:
        return
    name = Path(path).name
    if device := _DEVICE.fullmatch(name):
        raise InputError(f"{path}: cannot be written: Windows keeps {device[1]} for a device")
    if forbidden := re.search(r'[<>:"|?*]', name):
        raise InputError(f"{path}: cannot be written: Windows allows no {forbidden[0]} in a name")


def _draft_in(folder: Path) -> Path:
    return folder / f".ridesharing-{secrets.token_hex(6)}.tmp"


def make_folder(path: FilePath) -> None:
    """Make a folder and its parents if they are missing, or raise InputError."""
    check_folder(path)
    try:
        os.makedirs(path, exist_ok=True)
    except OSError as error:
        raise InputError(f"{path}: cannot be made: {error.strerror}") from error


def write_atomically(path: FilePath, content: bytes) -> None:
    """Write a file. Whatever fails, either the old file or the whole new one is left."""
    write_together({path: content})


def write_together(contents: Mapping[FilePath, bytes]) -> None:
    """Write files that belong together. After any error or Ctrl+C, all are as they were."""
    for path in contents:
        check_writable(path)
    drafts: dict[FilePath, Path] = {}
    try:
        for path, content in contents.items():
            with _refusing_failed_write(path):
                if os.path.exists(path) and not os.path.isfile(path):
                    Path(path).write_bytes(content)  # A device or pipe must not be replaced.
                else:
                    target = Path(os.path.realpath(path))
                    drafts[path] = _draft_in(target.parent)
                    _write_draft(drafts[path], target, content)
        _move_in(drafts)
    finally:
        _remove(drafts.values())


def write_folder(folder: Path, files: Mapping[str, bytes]) -> None:
    """Write files together, by name, in a folder that is made if need be. Its others stay."""
    is_new = not os.path.exists(folder)
    make_folder(folder)
    try:
        write_together({folder / name: content for name, content in files.items()})
    except BaseException:
        if is_new:
            with suppress(OSError):
                folder.rmdir()
        raise


def _move_in(drafts: Mapping[FilePath, Path]) -> None:
    """Put each draft in its file's place, and undo every move if one fails.

    Of several files, all the old ones are first moved aside, so that not even a power cut leaves
    old beside new. One file is replaced in a single step.
    """
    moves_in = [(path, draft, Path(os.path.realpath(path))) for path, draft in drafts.items()]
    moves_aside = [
        (path, target, draft.with_name(f"{draft.stem}-old-{target.name[-50:]}"))
        for path, draft, target in moves_in
        if len(drafts) > 1 and os.path.exists(target)
    ]
    begun: list[tuple[FilePath, Path, Path]] = []
    try:
        for path, source, target in (*moves_aside, *moves_in):
            if len(drafts) > 1:
                begun.append((path, source, target))
            with _refusing_failed_write(path):
                _replace(source, target)
    except BaseException:
        for path, source, target in reversed(begun):
            with _refusing_failed_write(path, ". The old files are beside it, as .ridesharing-*"):
                if not os.path.lexists(source):
                    _replace(target, source)
        raise
    _remove(old for _, _, old in moves_aside)


def _replace(source: Path, target: Path) -> None:
    """Windows moves no file that is open, and its virus scanner opens each new one for a moment."""
    for pause in _PAUSES if _WINDOWS else ():
        with suppress(PermissionError):
            return os.replace(source, target)
        time.sleep(pause)
    try:
        os.replace(source, target)
    except PermissionError as error:
        if _WINDOWS:
            error.strerror = f"{error.strerror}. If it is open in another program, close it there"
        raise


def _remove(paths: Iterable[Path]) -> None:
    for path in paths:
        with suppress(OSError):
            path.unlink()


@contextmanager
def _refusing_failed_write(path: FilePath, note: str = "") -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror}{note}") from error


def _write_draft(draft: Path, target: Path, content: bytes) -> None:
    with open(draft, "xb") as file:
        file.write(content)
        file.flush()
        os.fsync(file.fileno())
    with suppress(OSError):  # The file is new, or its disk has no permissions.
        shutil.copymode(target, draft)

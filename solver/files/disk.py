"""Bytes to and from the disk: bounded reads and atomic writes."""

import os
import secrets
import shutil
from contextlib import suppress
from pathlib import Path

from ..model import InputError

FilePath = str | os.PathLike[str]

MOST_BYTES = 200_000_000


def read_start(path: FilePath) -> bytes:
    """Enough to tell its kind by. A file past the limit is refused here too."""
    return read_bytes(path, 20_000)


def read_bytes(path: FilePath, most: int = MOST_BYTES + 1) -> bytes:
    """A file's content. The caller adds the file's name to any error."""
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
    target = Path(os.path.realpath(path))
    if os.path.isdir(target):
        cause = "it is a folder"
    elif os.path.exists(path):
        cause = "" if os.access(path, os.W_OK) else "the file is read-only"
    elif not os.path.isdir(target.parent):
        cause = "its folder does not exist"
    else:
        cause = "" if os.access(target.parent, os.W_OK) else "its folder is read-only"
    if cause:
        raise InputError(f"{path}: cannot be written: {cause}")


def check_folder(path: FilePath) -> None:
    """Refuse a folder that clearly cannot be made or written in."""
    if not os.fspath(path):
        raise InputError('the folder is ""; it must have a name')
    target = Path(os.path.realpath(path))
    nearest = next(each for each in (target, *target.parents) if os.path.exists(each))
    if not os.path.isdir(nearest):
        raise InputError(f"{path}: cannot be a folder: {nearest.name} is a file")
    if not os.access(nearest, os.W_OK):
        raise InputError(f"{path}: cannot be written: {nearest} is read-only")


def make_folder(path: FilePath) -> None:
    check_folder(path)
    try:
        os.makedirs(path, exist_ok=True)
    except OSError as error:
        raise InputError(f"{path}: cannot be made: {error.strerror}") from error


def write_atomically(path: FilePath, content: bytes) -> None:
    """Leave either the old file or the whole new one, whatever fails."""
    check_writable(path)
    try:
        if os.path.exists(path) and not os.path.isfile(path):
            Path(path).write_bytes(content)  # A device or pipe must not be replaced.
        else:
            _replace(Path(os.path.realpath(path)), content)
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror}") from error


def _replace(target: Path, content: bytes) -> None:
    draft = target.with_name(f".ridesharing-{secrets.token_hex(6)}.tmp")
    try:
        with open(draft, "xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        with suppress(OSError):  # The file is new, or its disk has no permissions.
            shutil.copymode(target, draft)
        os.replace(draft, target)
    finally:
        with suppress(OSError):
            draft.unlink()

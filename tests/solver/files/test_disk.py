import os
import re
from itertools import count
from pathlib import Path

import pytest

from solver import InputError
from solver.files import disk
from solver.files.disk import check_folder, check_writable, write_atomically, write_together


@pytest.mark.parametrize("failing", range(5))
def test_a_failed_rename_puts_every_file_back(tmp_path, monkeypatch, failing):
    def contents():
        return {path.name: path.read_bytes() for path in tmp_path.iterdir()}

    def replace(source, target):
        if next(calls) == failing:
            raise PermissionError(13, "It is open in another program")
        real(source, target)

    real, calls = os.replace, count()
    write_together({tmp_path / "a": b"old", tmp_path / "c": b"old"})
    monkeypatch.setattr(os, "replace", replace)
    monkeypatch.setattr(disk, "_PAUSES", ())
    new = {tmp_path / name: b"new" for name in "abc"}
    with pytest.raises(InputError, match=r"[abc]: cannot be written: It is open"):
        write_together(new)
    assert contents() == {"a": b"old", "c": b"old"}
    write_together(new)
    assert contents() == dict.fromkeys("abc", b"new")


@pytest.fixture
def as_on_windows(monkeypatch):
    monkeypatch.setattr(disk, "_WINDOWS", True)
    monkeypatch.setattr(disk, "_PAUSES", (0, 0))


@pytest.mark.usefixtures("as_on_windows")
def test_windows_waits_for_a_file_that_is_open_and_then_says_what_to_do(tmp_path, monkeypatch):
    def replace(source, target):
        if next(refusals, False):
            raise PermissionError(13, "Access is denied")
        real(source, target)

    real, refusals, path = os.replace, iter([True] * 2), tmp_path / "plan.csv"
    monkeypatch.setattr(os, "replace", replace)
    write_atomically(path, b"first")
    refusals = iter([True] * 3)
    with pytest.raises(InputError, match=r"plan\.csv: .* denied\. If it is open in another"):
        write_atomically(path, b"second")
    assert [each.read_bytes() for each in tmp_path.iterdir()] == [b"first"]


@pytest.mark.usefixtures("as_on_windows")
@pytest.mark.parametrize("check", [check_writable, check_folder])
def test_windows_refuses_the_names_that_it_reserves(tmp_path, check):
    causes = {"con.json": "keeps con for", "LPT1": "keeps LPT1 for", "08:30.json": "allows no :"}
    for name, cause in causes.items():
        with pytest.raises(InputError, match=re.escape(f"cannot be written: Windows {cause}")):
            check(tmp_path / name)
    check(tmp_path / "congestion.json")
    assert list(tmp_path.iterdir()) == []


@pytest.mark.usefixtures("as_on_windows")
@pytest.mark.parametrize("check", [check_writable, check_folder])
def test_a_folder_that_windows_denies_is_refused_after_one_try(tmp_path, monkeypatch, check):
    def deny(path, **_):
        tries.append(path)
        raise PermissionError(13, "Access is denied")

    tries = []
    monkeypatch.setattr(Path, "touch", deny)
    with pytest.raises(InputError, match="is read-only"):
        check(tmp_path / "new")
    assert len(tries) == 1


def test_the_null_device_takes_a_file():
    write_atomically(os.devnull, b"plan")
    assert Path(os.devnull).read_bytes() == b""

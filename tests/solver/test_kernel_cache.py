"""The disk cache of compiled kernels."""

import ast
import errno
import importlib.util
import os
import subprocess
import sys
from pathlib import Path

import pytest

from solver.jit import cache, decorators, disk_cache

from ..scenarios import ROOT


@pytest.fixture
def new_kernel(tmp_path, monkeypatch):
    """Each call is like a new start of the program, with the same cache folder."""
    folder, source = tmp_path / "cache", tmp_path / "double.py"
    folder.mkdir()
    source.write_text("def double(number):\n    return 2 * number\n")
    monkeypatch.setattr(disk_cache, "cache_folder", lambda: folder)
    monkeypatch.setattr(disk_cache, "shipped_folder", lambda: tmp_path / "shipped")

    def load():
        spec = importlib.util.spec_from_file_location("double", source)
        module = importlib.util.module_from_spec(spec)
        monkeypatch.setitem(sys.modules, "double", module)
        spec.loader.exec_module(module)
        return decorators.kernel(module.double)

    return load


def fill_the_disk(monkeypatch):
    def fail(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(Path, "write_bytes", fail)


@pytest.mark.parametrize("is_full", [False, True])
@pytest.mark.parametrize(
    "damage",
    [
        lambda data: b"",
        lambda data: data[:-40],
        lambda data: bytes(len(data)),
        lambda data: data[:500] + bytes([data[500] ^ 1]) + data[501:],
    ],
)
def test_a_damaged_file_is_compiled_again(new_kernel, tmp_path, monkeypatch, damage, is_full):
    assert new_kernel()(2) == 4
    (path,) = tmp_path.glob("cache/*")
    path.write_bytes(damage(path.read_bytes()))
    marker = tmp_path / "cache" / "search-complete"
    marker.touch()
    if is_full:
        fill_the_disk(monkeypatch)
    assert new_kernel()(3) == 6
    assert not marker.exists()
    later = new_kernel()
    assert later(4) == 8
    assert bool(later.stats.cache_hits) != is_full


def test_copies_for_other_types_are_kept_side_by_side(new_kernel):
    first, second = new_kernel(), new_kernel()
    assert (first(2), second(0.25)) == (4, 0.5)
    later = new_kernel()
    assert (later(0.25), later(2), len(later.stats.cache_hits)) == (0.5, 4, 2)


@pytest.mark.skipif(not cache.runs_portable_kernels(), reason="This processor is of another kind.")
def test_a_shipped_kernel_is_loaded_on_this_processor(new_kernel, tmp_path):
    code = "from solver.jit.decorators import kernel; import double; kernel(double.double)(2)"
    environment = os.environ | {
        "RIDESHARING_CACHE": str(tmp_path / "built"),
        "NUMBA_CPU_NAME": cache.PORTABLE_PROCESSOR,
        "NUMBA_CPU_FEATURES": "",
    }
    code = f"import sys; sys.path.append({str(tmp_path)!a}); {code}"
    subprocess.run([sys.executable, "-c", code], cwd=ROOT, env=environment, check=True)
    (tmp_path / "built" / cache.folder_name()).rename(tmp_path / "shipped")
    shipped = new_kernel()
    assert (shipped(3), len(shipped.stats.cache_hits)) == (6, 1)
    assert not any((tmp_path / "cache").iterdir())


@pytest.mark.parametrize("has_avx2", [False, True])
def test_shipped_kernels_are_used_only_where_they_can_run(tmp_path, monkeypatch, has_avx2):
    features = dict.fromkeys(cache._PORTABLE_FEATURES, True) | {"avx2": has_avx2}
    monkeypatch.setattr("llvmlite.binding.get_host_cpu_features", lambda: features)
    monkeypatch.setattr(cache, "SHIPPED_CACHE", tmp_path)
    monkeypatch.setattr(cache, "shipped_folder", cache.shipped_folder.__wrapped__)
    (tmp_path / cache.folder_name()).mkdir()
    (tmp_path / cache.folder_name() / "a-part-complete").touch()
    assert bool(cache.shipped_folder()) == cache.is_marked_compiled("a-part") == has_avx2


def test_the_cache_is_keyed_on_all_that_a_kernel_can_be_built_from():
    sources = set(cache.kernel_sources())
    for path in (ROOT / "solver").rglob("*.py"):
        imported = {
            path.parents[node.level - 1]
            .joinpath(*(node.module or "").split("."))
            .with_suffix(".py")
            for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
            if isinstance(node, ast.ImportFrom) and node.level
        }
        if ROOT / "solver/jit/decorators.py" in imported:
            assert {path, *imported} <= sources

"""The disk cache of compiled kernels."""

import ast
import errno
import importlib.util

import pytest
from numba.core import caching

from solver.jit import cache, decorators, disk_cache

from ..scenarios import ROOT


@pytest.fixture
def new_kernel(tmp_path, monkeypatch):
    """Each call is like a new start of the program, with the same cache folder."""
    folder, source = tmp_path / "cache", tmp_path / "double.py"
    folder.mkdir()
    source.write_text("def double(number):\n    return 2 * number\n")
    for module in (decorators, disk_cache):
        monkeypatch.setattr(module, "cache_folder", lambda: folder)

    def load():
        spec = importlib.util.spec_from_file_location("double", source)
        module = importlib.util.module_from_spec(spec)
        spec.loader.exec_module(module)
        return decorators.kernel(module.double)

    return load


def fill_the_disk(monkeypatch):
    def fail(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(caching.IndexDataCacheFile, "_open_for_write", fail)


@pytest.mark.parametrize("is_full", [False, True])
@pytest.mark.parametrize("suffix", ["nbi", "nbc"])
@pytest.mark.parametrize(
    "damage", [lambda data: b"", lambda data: data[:-40], lambda data: bytes(len(data))]
)
def test_a_damaged_file_is_discarded(new_kernel, tmp_path, monkeypatch, damage, suffix, is_full):
    assert new_kernel()(2) == 4
    (path,) = tmp_path.glob(f"cache/**/*.{suffix}")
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

"""A pytest plugin that compiles the kernels once for all of xdist's workers.

Numba does not lock its cache, so each worker has its own. One more process fills the usual cache
while the workers run the tests that need no kernel. Each worker then copies it, and does so again
once the kernels for periods have followed.
"""

import os
import re
import shutil
import subprocess
import sys
import tempfile
import threading
import time
from functools import cache
from pathlib import Path

import platformdirs
import pytest

_WITHOUT_KERNELS = re.compile(
    r"tests/(test_(?!packaging)|solver/(model/|test_files|files/(maps/test_osm|tables/(?!test_(commands|people)))))"
)
_MARKER = "RIDESHARING_TESTS_COMPILED"  # names a folder, in which a file marks each stage's end
_COMPILE = f"""
import os, pathlib
from solver.solving import METHODS, warm_up
for method in METHODS:
    warm_up.is_compiled(method) or warm_up.warm_up(method)
pathlib.Path(os.environ["{_MARKER}"], "steady").touch()
warm_up.warm_up_all("search", with_periods=True)
"""
_STAGES = ("steady", "periods")
_WORKER = os.environ.get("PYTEST_XDIST_WORKER")
_BASE = os.environ.get("RIDESHARING_CACHE") or platformdirs.user_cache_dir("ridesharing", False)

if _WORKER:
    os.environ["RIDESHARING_CACHE"] = os.path.join(_BASE, _WORKER)


def pytest_configure(config):
    if _WORKER or not config.getoption("numprocesses", None):
        return
    config.option.loadscopereorder = False  # Files are handed out in the order below.
    folder = tempfile.TemporaryDirectory()
    os.environ[_MARKER], markers = folder.name, [Path(folder.name, stage) for stage in _STAGES]
    compiler = subprocess.Popen([sys.executable, "-c", _COMPILE], cwd=config.rootpath)
    watcher = threading.Thread(target=lambda: (compiler.wait(), [each.touch() for each in markers]))
    watcher.start()
    for clean_up in (folder.cleanup, watcher.join, compiler.kill):  # They run from last to first.
        config.add_cleanup(clean_up)


def pytest_collection_modifyitems(items):
    if _WORKER:
        # The window's files are short, so with them last the workers end together.
        items.sort(
            key=lambda item: (
                _needs_kernels(item),
                item.nodeid.startswith("tests/gui"),
                _needs_periods(item),
            )
        )


@pytest.hookimpl(tryfirst=True)
def pytest_runtest_setup(item):
    if _WORKER and _needs_kernels(item):
        has_periods = _needs_periods(item) or Path(os.environ[_MARKER], "periods").exists()
        _copy_kernels(_STAGES[has_periods])


def _needs_kernels(item):
    return not _WITHOUT_KERNELS.match(item.nodeid)


def _needs_periods(item):
    return bool(
        re.search("period|warm_up|reference|studies|^tests/gui", item.nodeid.split("::")[0])
    )


@cache
def _copy_kernels(stage):
    from solver.jit.cache import cache_folder

    while not Path(os.environ[_MARKER], stage).exists():
        time.sleep(0.1)
    if (own := cache_folder()) and (filled := Path(_BASE, own.name)).is_dir():
        shutil.copytree(
            filled, own, ignore=shutil.ignore_patterns("*.tmp.*", "tmp*"), dirs_exist_ok=True
        )

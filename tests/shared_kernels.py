"""A pytest plugin that compiles the kernels once for all of xdist's workers.

Numba does not lock its cache, so each worker has its own. One more process fills the usual cache
while the workers run the tests that need no kernel. Each worker then copies it.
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
    r"tests/(test_|solver/(model/|test_files|files/(maps/test_osm|tables/(?!test_(commands|people)))))"
)
_MARKER = "RIDESHARING_TESTS_COMPILED"  # names a file that appears once the compiler has ended
_COMPILE = (
    "from solver.solving import METHODS, warm_up\n"
    "for method in METHODS:\n"
    "    warm_up.is_compiled(method) or warm_up.warm_up(method)"
)
_WORKER = os.environ.get("PYTEST_XDIST_WORKER")
_BASE = os.environ.get("RIDESHARING_CACHE") or platformdirs.user_cache_dir("ridesharing", False)

if _WORKER:
    os.environ["RIDESHARING_CACHE"] = os.path.join(_BASE, _WORKER)


def pytest_configure(config):
    if _WORKER or not config.getoption("numprocesses", None):
        return
    config.option.loadscopereorder = False  # Files are handed out in the order below.
    folder = tempfile.TemporaryDirectory()
    marker = Path(folder.name, "compiled")
    os.environ[_MARKER] = str(marker)
    compiler = subprocess.Popen([sys.executable, "-c", _COMPILE], cwd=config.rootpath)
    watcher = threading.Thread(target=lambda: (compiler.wait(), marker.touch()))
    watcher.start()
    for clean_up in (folder.cleanup, watcher.join, compiler.kill):  # They run from last to first.
        config.add_cleanup(clean_up)


def pytest_collection_modifyitems(items):
    if _WORKER:
        # The window's files are short, so with them last the workers end together.
        items.sort(key=lambda item: (_needs_kernels(item), item.nodeid.startswith("tests/gui")))


@pytest.hookimpl(tryfirst=True)
def pytest_runtest_setup(item):
    if _WORKER and _needs_kernels(item):
        _copy_kernels()


def _needs_kernels(item):
    return not _WITHOUT_KERNELS.match(item.nodeid)


@cache
def _copy_kernels():
    from solver.jit.cache import cache_folder

    while not os.path.exists(os.environ[_MARKER]):
        time.sleep(0.1)
    if (own := cache_folder()) and (filled := Path(_BASE, own.name)).is_dir():
        shutil.copytree(filled, own, dirs_exist_ok=True)

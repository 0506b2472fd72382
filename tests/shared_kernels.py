"""A pytest plugin that compiles the kernels once for all of xdist's workers.

One more process fills the cache while the workers run the tests that need no kernel.
"""

import os
import re
import subprocess
import sys
import tempfile
import threading
import time
from pathlib import Path

import pytest

_WITHOUT_KERNELS = re.compile(
    r"tests/(test_(?!packaging)|solver/(model/|test_files|files/(maps/test_osm|tables/(?!test_(commands|people)))))"
)
_MARKER = "RIDESHARING_TESTS_COMPILED"  # names a file that is made when the compiler has ended
_COMPILE = """
from solver.solving.warm_up import PARTS, is_compiled, warm_up
warm_up(part for part in PARTS if not is_compiled(part))
"""
_WORKER = os.environ.get("PYTEST_XDIST_WORKER")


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
    while _WORKER and _needs_kernels(item) and not os.path.exists(os.environ[_MARKER]):
        time.sleep(0.1)


def _needs_kernels(item):
    return not _WITHOUT_KERNELS.match(item.nodeid)

import os

from hypothesis import settings

pytest_plugins = ["tests.shared_kernels"]

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


def pytest_configure(config):
    # OR-Tools's Windows wheel gives this warning on import, and crashes if it is made an error.
    ignored = "ignore:builtin type [Ss]wig.* has no __module__ attribute:DeprecationWarning"
    config.addinivalue_line("filterwarnings", ignored)

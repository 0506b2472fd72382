import os

from hypothesis import settings

pytest_plugins = ["tests.shared_kernels"]

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")

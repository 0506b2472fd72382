"""The line that says where figures were measured."""

import os
import platform
from importlib.metadata import version
from pathlib import Path


def describe_machine() -> str:
    info = Path("/proc/cpuinfo")
    lines = info.read_text().splitlines() if info.exists() else []
    names = [line.split(":")[1].strip() for line in lines if line.startswith("model name")]
    processor = names[0] if names else platform.machine()
    software = f"Python {platform.python_version()}, Numba {version('numba')}"
    return f"{os.cpu_count()} cores of {processor}; {software}"

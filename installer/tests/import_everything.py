"""Imports the whole program in Windows Python, and names each requirement that is not met."""

import pkgutil
from importlib import import_module, metadata

from packaging.requirements import Requirement

for name in ("solver", "ridesharing_gui"):
    for module in pkgutil.walk_packages(import_module(name).__path__, f"{name}."):
        if not module.name.endswith("__main__"):
            import_module(module.name)

for library in metadata.distributions():
    for needed in map(Requirement, library.requires or ()):
        if not needed.marker or needed.marker.evaluate({"extra": ""}):
            if metadata.version(needed.name) not in needed.specifier:
                print(f"{library.name} needs {needed}")

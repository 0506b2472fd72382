"""Road maps in other programs' formats."""

from .building import Guesses
from .formats import export_map, import_map

__all__ = ["Guesses", "export_map", "import_map"]

"""The open scenario, its edits, the selection and the plan on view. No widgets."""

from .document import Change, Document
from .geometry import MapGeometry, Projection
from .result import Result
from .selection import Ref, Selection
from .workspace import Workspace

__all__ = [
    "Change",
    "Document",
    "MapGeometry",
    "Projection",
    "Ref",
    "Result",
    "Selection",
    "Workspace",
]

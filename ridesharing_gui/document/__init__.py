"""The open scenario, its edits, the selection and the plans on view. No widgets."""

from .contrast import Contrast
from .document import Change, Document
from .geometry import MapGeometry, Projection
from .result import Result
from .scene import Scene
from .selection import Ref, Selection
from .workspace import CurvePoint, View, Workspace

__all__ = [
    "Change",
    "Contrast",
    "CurvePoint",
    "Document",
    "MapGeometry",
    "Projection",
    "Ref",
    "Result",
    "Scene",
    "Selection",
    "View",
    "Workspace",
]

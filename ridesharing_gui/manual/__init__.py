"""Shows the pages of docs/ in a window of their own, with no need of a network."""

from .viewer import ManualViewer

__all__ = ["ManualViewer"]

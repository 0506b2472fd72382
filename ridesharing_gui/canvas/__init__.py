"""The map: a view, one layer per thing drawn, and one class per tool."""

from .view import MapView

__all__ = ["MapView"]

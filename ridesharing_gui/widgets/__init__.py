"""Small controls that the tools, panels and dialogs share."""

from .controls import ErrorLabel, decimal_box, form, row, whole_box
from .field_form import FieldForm

__all__ = ["ErrorLabel", "FieldForm", "decimal_box", "form", "row", "whole_box"]

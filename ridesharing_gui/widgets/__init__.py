"""Small controls that the tools, panels and dialogs share."""

from .controls import (
    ElidedLabel,
    ErrorLabel,
    MeasureBox,
    action_button,
    decimal_box,
    form,
    row,
    whole_box,
)
from .field_form import FieldForm

__all__ = [
    "ElidedLabel",
    "ErrorLabel",
    "FieldForm",
    "MeasureBox",
    "action_button",
    "decimal_box",
    "form",
    "row",
    "whole_box",
]

"""Writes pictures, the PDF report and the pages of the carpools."""

from .carpool_pages import CarpoolPages, carpool_pages_bytes
from .pictures import PICTURE_KINDS, picture_bytes
from .report import report_bytes
from .report_content import report_of, workbook_plans

__all__ = [
    "PICTURE_KINDS",
    "CarpoolPages",
    "carpool_pages_bytes",
    "picture_bytes",
    "report_bytes",
    "report_of",
    "workbook_plans",
]

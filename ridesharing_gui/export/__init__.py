"""What a planner takes to a meeting: pictures, and the PDF report."""

from .chart_figure import chart_figure
from .pictures import PICTURE_KINDS, picture_bytes
from .report import Report, report_bytes

__all__ = ["PICTURE_KINDS", "Report", "chart_figure", "picture_bytes", "report_bytes"]

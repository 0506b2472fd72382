"""Generates maps and demand, and runs studies of many solves."""

from .charts import study_chart
from .demand import Demand, add_trips, sample_flows
from .factors import FACTORS
from .folder import StudyFolder
from .generate import GeneratorParams, generate
from .grids import grid
from .lanes import LANES_CAVEAT, LaneStudy, Proposal, default_budget, saving_text
from .paper import PAPER_STUDIES
from .results import write_results
from .running import StudyProgress, duration_text, run_study
from .study import PlotSpec, Record, Study
from .sweep import SweepStudy

__all__ = [
    "FACTORS",
    "LANES_CAVEAT",
    "PAPER_STUDIES",
    "Demand",
    "GeneratorParams",
    "LaneStudy",
    "PlotSpec",
    "Proposal",
    "Record",
    "Study",
    "StudyFolder",
    "StudyProgress",
    "SweepStudy",
    "add_trips",
    "default_budget",
    "duration_text",
    "generate",
    "grid",
    "run_study",
    "sample_flows",
    "saving_text",
    "study_chart",
    "write_results",
]

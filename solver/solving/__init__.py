"""Running a method from start to finish: its options, compiling, progress and the plan."""

from ..methods import features_refused_by
from .compare import SIDES, Comparison, compare, solve_both
from .compilation import Compilation
from .monitor import Progress
from .options import OptionResult, compare_options, solve_options
from .params import DEFAULT_METHOD, METHODS
from .solve import solve
from .trade_off import TradeOffPoint, trade_off
from .warm_up import PREPARING, parts_for

__all__ = [
    "DEFAULT_METHOD",
    "METHODS",
    "PREPARING",
    "SIDES",
    "Comparison",
    "Compilation",
    "OptionResult",
    "Progress",
    "TradeOffPoint",
    "compare",
    "compare_options",
    "features_refused_by",
    "parts_for",
    "solve",
    "solve_both",
    "solve_options",
    "trade_off",
]

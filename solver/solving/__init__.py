"""Running a method from start to finish: its options, compiling, progress and the plan."""

from ..methods import features_refused_by
from .compare import SIDES, Comparison, compare, solve_both
from .monitor import Progress
from .options import OptionResult, compare_options, solve_options
from .params import DEFAULT_METHOD, METHODS
from .solve import solve
from .trade_off import TradeOffPoint, trade_off
from .warm_up import PREPARING, start_compiler

__all__ = [
    "DEFAULT_METHOD",
    "METHODS",
    "PREPARING",
    "SIDES",
    "Comparison",
    "OptionResult",
    "Progress",
    "TradeOffPoint",
    "compare",
    "compare_options",
    "features_refused_by",
    "solve",
    "solve_both",
    "solve_options",
    "start_compiler",
    "trade_off",
]

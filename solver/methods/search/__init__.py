"""The `search` method: ruin and recreate under simulated annealing (docs/search.md)."""

from typing import TYPE_CHECKING

from ...model.effort import usual_seconds
from ...model.keys import CARPOOL_KEYS, PERIOD_KEYS, VERSION_1_KEYS
from ..core.method import Method
from .params import SearchParams

if TYPE_CHECKING:
    from ..core.control import SolveControl
    from ..core.instance import Instance
    from ..core.optimiser import Optimiser


def _optimiser(instance: "Instance", control: "SolveControl") -> "Optimiser":
    from .optimiser import SearchOptimiser

    return SearchOptimiser(instance, control, SearchParams())


SEARCH = Method(
    name="search",
    keys=VERSION_1_KEYS | CARPOOL_KEYS | PERIOD_KEYS,
    new_optimiser=_optimiser,
    finishes_first_plan=True,
    is_random=True,
    default_seconds=usual_seconds,
)

"""The `exact` method: branch and price, from the search's plan (docs/exact.md)."""

from typing import TYPE_CHECKING

from ...model.keys import CARPOOL_KEYS, VERSION_1_KEYS
from ..core.method import Method
from ..search.params import SearchParams

if TYPE_CHECKING:
    from ..core.control import SolveControl
    from ..core.instance import Instance
    from ..core.optimiser import Optimiser


def _optimiser(instance: "Instance", control: "SolveControl") -> "Optimiser":
    from .optimiser import ExactOptimiser

    # Its own kernels take the search's data, and are compiled for one variant of that.
    return ExactOptimiser(instance, control, SearchParams(may_be_plain=False))


EXACT = Method(
    name="exact",
    keys=VERSION_1_KEYS | CARPOOL_KEYS,
    new_optimiser=_optimiser,
    finishes_first_plan=True,
)

"""How a method describes itself. This imports no kernels, so listing the methods is quick."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING

from ...model import MOST_ITEMS

if TYPE_CHECKING:
    from .control import SolveControl
    from .instance import Instance
    from .optimiser import Optimiser

# The paper's own rule for ending Tabu takes hours on a city, and a proof may never end.
_DEFAULT_SECONDS = 60


@dataclass(frozen=True, kw_only=True)
class Method:
    """A way of solving, as `solve` finds it by name.

    `keys` are the optional keys that it honours (see `model.keys`); a scenario that uses any other
    is refused. `new_optimiser` imports the method's kernels, so they compile only when it is used.
    `default_seconds` gives the time limit for a number of requests, where the caller sets none.
    A method that `finishes_first_plan` is not halted by the time limit until it has reported one.
    One that `is_random` gives other plans with other seeds, so comparisons repeat it.
    One that `ignores_seed` never draws a random number, so its margins are zero.
    A scenario with more than `most_requests` or `most_drivers` is refused too.
    """

    name: str
    keys: frozenset[str]
    new_optimiser: "Callable[[Instance, SolveControl], Optimiser]"
    finishes_first_plan: bool = False
    is_random: bool = False
    ignores_seed: bool = False
    most_requests: int = MOST_ITEMS["requests"]
    most_drivers: int = MOST_ITEMS["drivers"]
    default_seconds: Callable[[int], float | None] = lambda _: _DEFAULT_SECONDS

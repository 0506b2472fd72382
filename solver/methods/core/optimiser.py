"""The interface between a method and the code that runs it."""

from typing import NamedTuple, Protocol

from ...jit.arrays import Array
from .control import SolveControl
from .insertion_costs import InsertionCosts
from .scheduled_route import ScheduledRoute
from .solution import StopOrders


class Proof(NamedTuple):
    """What the last search has proven: a plan's `status`, and a lower bound in cost units."""

    status: str = "feasible"
    bound: float | None = None  # on every valid plan


class InvalidBoundError(RuntimeError):
    """A method claimed a lower bound that a valid plan beats. That is a fault in the method."""

    def __init__(self, bound: float, cost: float) -> None:
        super().__init__(bound, cost)

    def __str__(self) -> str:
        return "the lower bound {!r} is above the cost {!r} of a valid plan".format(*self.args)


class Optimiser(Protocol):
    """A method at work on one instance. It finds stop orders, and gives them roads and times."""

    proof: Proof
    why_missed: str  # why it may miss a ride that the fastest roads allow, and what to do then

    def search(self, control: SolveControl, start: StopOrders | None) -> StopOrders:
        """Return the best stop orders found before `control` says stop."""

    def order_cost(self, driver: int, order: Array) -> float:
        """Return a stop order's cost, which is infinite if the method cannot drive it."""

    def is_drivable(self, driver: int, order: Array) -> bool:
        """Return whether one of a running search's orders, which may be estimated, is feasible."""

    def schedule(self, driver: int, order: Array) -> ScheduledRoute:
        """Give a feasible stop order its roads and times."""

    def insertion_costs(self, orders: StopOrders, costs: list[float]) -> InsertionCosts:
        """Prepare to cost one more request in these routes, whose true costs are `costs`."""


def is_better(cost: float, than: float) -> bool:
    """Return whether a cost is lower than another by more than rounding."""
    return cost < than - 1e-10 - 1e-13 * than

"""Branch and price, with route enumeration to close a branch (Baldacci and others, 2008)."""

import heapq
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from itertools import count
from math import inf
from typing import NamedTuple

import numpy as np

from ...jit.arrays import Array
from ...model.effort import TOO_LARGE
from ...paths.pareto import TIE_PER_MINUTE
from ..core.control import SolveControl
from ..core.optimiser import InvalidBoundError
from ..core.solution import StopOrders
from ..search.instance import SearchInstance
from ..search.solution import SearchSolution
from .branch import Branch
from .groups import TAXIS, Groups
from .master import MasterProblem
from .pricing import Pricing, PricingAborted, RouteColumn, exhaustive
from .set_partitioning import solve_set_partitioning

_MOST_THREADS = 4  # Each has its own labels.
_MOST_ENUMERATED, _MOST_AS_LAST_RESORT, _MOST_FOR_CP_SAT = 12_000, 150_000, 2500
_MOST_KEPT, _MOST_BRANCHES = 6000, 20_000
_HEURISTIC_ABOARD = 2  # requests at most, in the quick passes that come first
_PROOF_OVER_HEURISTIC = 15  # A proof seldom takes less than so many times those passes.
_SMOOTHING = 0.7  # the weight of the best duals so far against the newest (Wentges, 1997)


class _Node(NamedTuple):
    bound: float
    number: int
    branch: Branch
    duals: Array


class BranchAndPrice:
    """A best-first tree search, from the incumbent `start` and the known lower bound `floor`."""

    def __init__(
        self, problem: SearchInstance, control: SolveControl, start: StopOrders, floor: float
    ) -> None:
        self._problem, self._control, self._numbers = problem, control, count()
        self._pricing = pricing = Pricing(problem, control.halt)
        solution = SearchSolution(problem, exhaustive(pricing.data), start)
        self.best, self._cost = start, solution.cost
        self._kept = [
            RouteColumn(
                number, tuple(sorted(problem.instance.requests_in(start[driver]).tolist())), cost
            )
            for number, driver_type in enumerate(pricing.driver_types)
            for driver, cost in zip(
                driver_type, solution.routes.costs[driver_type].tolist(), strict=True
            )
        ]
        root = Branch.root(Groups(problem.instance, pricing.driver_types), pricing.allowed)
        self._open = [_Node(floor, next(self._numbers), root, self._first_duals(solution))]
        self._stuck: list[float] = []  # the bounds of branches that can be neither closed nor split
        self._bound = floor  # of the branch in hand
        instance = problem.instance
        tie = 2 * TIE_PER_MINUTE + (instance.driver_price - instance.true_driver_price)
        # This is the most that tie-breaks add to a plan's cost.
        self._ties = tie * sum(driver.allowed_minutes for driver in instance.drivers)

    @property
    def is_closed(self) -> bool:
        """Whether every branch is closed, so that `best` is optimal."""
        return not self._open and min(self._stuck, default=inf) >= self._cutoff

    @property
    def bound(self) -> float:
        """The lower bound on every plan, without what the tables add to break ties."""
        least = min(self._cost, *self._stuck, *(node.bound for node in self._open), inf)
        return max(least - self._ties - self._tolerance, 0.0)

    @property
    def _tolerance(self) -> float:
        return float(1e-5 + 1e-9 * self._cost)

    @property
    def _cutoff(self) -> float:
        return self._cost - self._tolerance

    def run(self) -> None:
        """Explore branches until all are closed, the stop comes, or the memory runs out."""
        control = self._control
        with ThreadPoolExecutor(min(control.workers, _MOST_THREADS), "proof") as self._pool:
            while self._open and not control.stopped and len(self._open) < _MOST_BRANCHES:
                node = heapq.heappop(self._open)
                self._bound = node.bound
                try:
                    self._explore(node)
                except PricingAborted:
                    heapq.heappush(self._open, node._replace(bound=self._bound))
                    control.notice = "" if control.stopped else TOO_LARGE
                    return

    def _first_duals(self, solution: SearchSolution) -> Array:
        """Guess duals: what the riders add to the cost, shared by the length of their trips."""
        problem, requests = self._problem, self._problem.data.requests
        ends = (problem.data.stops["location"][requests[end]] for end in ("pickup", "dropoff"))
        minutes = problem.bounds[-1, *ends, 0].astype(float)
        minutes[solution.by_taxi] = 0
        added = solution.routes.costs.sum() - problem.data.drivers["alone_cost"].sum()
        taxi_costs = requests["taxi_cost"]
        duals: Array = np.minimum(minutes * added / max(minutes.sum(), 1e-9), taxi_costs)
        duals[solution.by_taxi] = np.minimum(taxi_costs[solution.by_taxi], self._cost)
        return duals

    def _explore(self, node: _Node) -> None:
        self._check_bound(node)
        if node.bound >= self._cutoff:
            return
        self._control.stage, self._control.fraction = "Bounding the best plan", 0.0
        master = self._master(node.branch, [*self._pricing.alone, *self._kept])
        duals = node.duals
        if self._problem.requests > _HEURISTIC_ABOARD:
            began = self._control.elapsed
            _, duals, _ = self._generate(master, node.branch, duals, _HEURISTIC_ABOARD)
            if _PROOF_OVER_HEURISTIC * (self._control.elapsed - began) > self._control.seconds_left:
                self._control.notice = f"{TOO_LARGE} in this time, most likely"
        bound, duals, least = self._generate(master, node.branch, duals, self._problem.requests)
        self._check_bound(node)
        self._keep_columns(master, duals, node.branch.neutral_costs(duals, least))
        if self._bound >= self._cutoff:
            return
        parts = node.branch.split(*master.shares()) if master.solve() else []
        # A fraction of a taxi is mostly worth far more than all the other choices together.
        splits_taxis = parts and parts[0].counts[TAXIS] != node.branch.counts[TAXIS]
        if not splits_taxis and self._close_by_enumeration(
            node.branch, bound, duals, least, bool(parts)
        ):
            return
        if self._control.stopped:
            raise PricingAborted
        for part in parts:
            heapq.heappush(self._open, _Node(self._bound, next(self._numbers), part, duals))
        if not parts:
            self._stuck.append(self._bound)

    def _check_bound(self, node: _Node) -> None:
        """The root holds every plan, so its bound must not be above the best one."""
        if node.number == 0 and self._bound > self._cost + self._ties + self._tolerance:
            unit = self._problem.instance.unit
            raise InvalidBoundError(self._bound * unit, self._cost * unit)

    def _master(self, branch: Branch, columns: list[RouteColumn]) -> MasterProblem:
        master = MasterProblem(branch, 2 * self._cost + 1)
        master.add(columns)
        return master

    def _generate(
        self, master: MasterProblem, branch: Branch, best_duals: Array, most_aboard: int
    ) -> tuple[float, Array, Array]:
        """Generate columns until none improves the master problem.

        Returns the best bound, its duals, and each driver type's least reduced cost. With a limit
        on the requests aboard, the pricing is heuristic and the bound is only a guess.
        """
        best, best_least, smoothing = -inf, np.zeros(len(branch.allowed)), 1.0
        while True:
            if self._control.stopped:
                raise PricingAborted
            value, newest, type_duals = master.solve() or (-inf, best_duals, best_least)
            if best >= min(value - self._tolerance / 2, self._cutoff) and best > -inf:
                break
            duals = smoothing * best_duals + (1 - smoothing) * newest
            cheapest = partial(self._pricing.cheapest, duals=duals, most_aboard=most_aboard)
            found = list(self._pool.map(cheapest, count(), branch.allowed))
            least = np.array([each for each, _ in found])
            bound = branch.bound(duals, least)
            if bound > best:
                best, best_duals, best_least = bound, duals, least
            if most_aboard == self._problem.requests:
                self._bound = max(self._bound, bound)
            added = master.add(
                column
                for _, columns in found
                for column in columns
                if column.cost - newest[list(column.requests)].sum()
                < type_duals[column.driver_type]
            )
            if not added and smoothing == 0:
                break
            smoothing = _SMOOTHING if added or smoothing == 1 else max(smoothing - 0.4, 0)
        return best, best_duals, best_least

    def _keep_columns(self, master: MasterProblem, duals: Array, neutral: Array) -> None:
        columns = {(c.driver_type, c.requests): c for c in self._kept[: _MOST_KEPT // 2]}
        columns |= {key: column for key, (column, _) in master.columns.items()}
        self._kept = sorted(columns.values(), key=partial(_excess, duals, neutral))[:_MOST_KEPT]

    def _close_by_enumeration(
        self, branch: Branch, bound: float, duals: Array, least: Array, can_split: bool
    ) -> bool:
        """Enumerate the routes that a better plan could use. Returns whether that closed it."""
        columns: list[RouteColumn] = []
        most = _MOST_ENUMERATED if can_split else _MOST_AS_LAST_RESORT
        neutral = branch.neutral_costs(duals, least)
        for driver_type, allowed in enumerate(branch.allowed):
            limit = neutral[driver_type] + self._cutoff - bound
            found = self._pricing.below(driver_type, allowed, duals, limit, most - len(columns))
            if found is None or len(columns) + len(found) >= most:
                return False
            columns += found
        # The true costs give a higher bound, which rules out more routes.
        if solved := self._master(branch, columns).solve():
            duals, least = solved[1], np.full(len(least), inf)
            for column in columns:
                value = column.cost - duals[list(column.requests)].sum()
                least[column.driver_type] = min(least[column.driver_type], value)
            bound = branch.bound(duals, least)
            self._bound = max(self._bound, min(bound, self._cutoff))
            neutral = branch.neutral_costs(duals, least)
            columns = [c for c in columns if bound + _excess(duals, neutral, c) < self._cutoff]
        if bound >= self._cutoff:
            return True
        if can_split and len(columns) > _MOST_FOR_CP_SAT:
            return False
        rest = self._cutoff, self._tolerance / 4, self._control
        chosen, is_settled = solve_set_partitioning(columns, branch, duals, least, *rest)
        if chosen is not None:
            self._consider(chosen)
        return is_settled

    def _consider(self, chosen: list[RouteColumn]) -> None:
        routes, free = (
            self._problem.instance.empty_orders(),
            [*map(list, self._pricing.driver_types)],
        )
        for column in (column for column in chosen if column.stops):
            driver = free[column.driver_type].pop(0)
            routes[driver] = np.insert(routes[driver], 1, column.stops)
        cost = SearchSolution(self._problem, exhaustive(self._pricing.data), routes).cost
        if cost < self._cost:
            self.best, self._cost = routes, cost
            self._control.found(cost, routes)


def _excess(duals: Array, neutral: Array, column: RouteColumn) -> float:
    """Return the least by which a plan with this route costs more than the bound."""
    return float(column.cost - duals[list(column.requests)].sum() - neutral[column.driver_type])

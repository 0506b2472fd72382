"""Searching on several workers: teams that each share a solution, split into parts."""

import numpy as np

from ...jit.arrays import NONE, Array
from ..core.control import SolveControl
from ..core.kernels.constants import TAXI
from ..core.solution import StopOrders
from .instance import SearchInstance
from .neighbours import Neighbours
from .solution import SearchSolution
from .worker import Worker


def team_sizes(problem: SearchInstance, workers: int) -> list[int]:
    """Share out all the workers. A large plan gains more from twice the steps than two tries."""
    most = max(problem.drivers // problem.params.drivers_per_part, 1)
    teams = -(-workers // most)
    return [(workers + number) // teams for number in reversed(range(teams))]


class Team:
    """Workers that share one solution. For each round it is cut into parts that belong together."""

    def __init__(
        self, solution: SearchSolution, near: Neighbours, numbers: range, seed: int
    ) -> None:
        self.solution, self._near = solution, near
        self.workers = [Worker(solution, near, each, seed, n) for n, each in enumerate(numbers)]
        self._random = np.random.default_rng([seed, numbers[0]])
        params = solution.problem.params
        # On a large plan, copying each new best solution would take longer than finding it.
        self._keeps_best = len(numbers) == 1 and solution.problem.drivers <= params.scan_up_to
        if not self._keeps_best:
            self.workers[0].restrict_to(solution.all_drivers, near.request_order)

    @property
    def best_cost(self) -> float:
        """The cost of the best solution that it can hand over."""
        return self.workers[0].best_cost if self._keeps_best else self.solution.cost

    def best_orders(self) -> StopOrders:
        return self.workers[0].best_orders() if self._keeps_best else self.solution.orders()

    def prepare_round(self) -> None:
        """Give each worker its drivers and requests for the next round."""
        self.solution.make_room()
        if len(self.workers) == 1:
            return
        _, routes, assignments, _ = self.solution.arrays
        routes["owner"], assignments["owner"] = self._parts()
        order = self._near.request_order
        for part, worker in enumerate(self.workers):
            drivers = np.flatnonzero(routes["owner"] == part)
            worker.restrict_to(drivers, order[assignments["owner"][order] == part])

    def _parts(self) -> tuple[Array, Array]:
        """Return the part of each driver and of each request.

        A request is with its driver, and a car that stays at home is with its owner. One that is
        left out is with its own car, with the driver that it is pinned to, or with a likely one.
        """
        solution, likely = self.solution, self._near.likely_drivers
        requests, driver_of = solution.data.requests, solution.routes.driver_of
        part_of = np.zeros(len(solution.all_drivers), np.int64)
        self._bisect(solution.all_drivers, range(len(self.workers)), part_of)
        hosts: Array = self._random.integers(len(part_of), size=len(requests))
        if likely.size:
            ranks = self._random.integers(min(likely.shape[1], 6), size=len(requests))
            hosts = likely[np.arange(len(requests)), ranks]
        hosts = hosts[np.minimum(np.arange(len(requests)), requests["next_trip"])]
        for known in (requests["pinned_to"], requests["own_car"], driver_of):
            hosts = np.where(known >= 0, known, hosts)
        riding = (requests["own_car"] != NONE) & (driver_of != TAXI)
        part_of[requests["own_car"][riding]] = part_of[driver_of[riding]]
        return part_of, part_of[hosts]

    def _bisect(self, drivers: Array, parts: range, part_of: Array) -> None:
        """Cut the routes in two across a random direction, and those halves again."""
        if len(parts) == 1 or not len(drivers):
            part_of[drivers] = parts[0]
            return
        near, driver_of, random = self._near, self.solution.routes.driver_of, self._random
        direction = random.standard_normal(near.driver_places.shape[1:], np.float32)
        carried, sizes = driver_of != TAXI, self.solution.routes.sizes
        # Not a matrix product, whose rounding differs with the processor and the threads.
        riders = (near.request_places * direction).sum(axis=1)[carried]
        places = (near.driver_places * direction).sum(axis=1)
        places = ((places + np.bincount(driver_of[carried], riders, len(sizes))) * 2 / sizes)[
            drivers
        ]
        # A long route is in many places, so its mean says little, and it is dealt more at random.
        blur = np.minimum(sizes[drivers] / self.solution.problem.params.blurred_from, 2) ** 2
        places += blur * places.std() * random.standard_normal(len(drivers))
        drivers, half = drivers[np.argsort(places, kind="stable")], len(parts) // 2
        stops = np.cumsum(sizes[drivers])
        middle = int(np.searchsorted(stops, stops[-1] * half / len(parts)))
        self._bisect(drivers[:middle], parts[:half], part_of)
        self._bisect(drivers[middle:], parts[half:], part_of)


class Portfolio:
    """Teams that search side by side. The first has the given solution, and the others copies."""

    def __init__(self, solution: SearchSolution, near: Neighbours, control: SolveControl) -> None:
        self.teams, first, seed = [], 0, control.seed
        for size in team_sizes(solution.problem, control.workers):
            if first:
                solution = SearchSolution(
                    solution.problem, solution.data, solution.orders(), control, size
                )
            self.teams.append(Team(solution, near, range(first, first + size), seed))
            first += size
        self.solutions = [team.solution for team in self.teams]
        self.workers = [worker for team in self.teams for worker in team.workers]

    def prepare_round(self) -> None:
        """Give each worker its drivers and requests for the next round."""
        for team in self.teams:
            team.prepare_round()

    def best_below(self, cost: float) -> tuple[float, StopOrders] | None:
        """Return the best solution's cost and stop orders, if it costs less than this."""
        leader = min(self.teams, key=lambda team: team.best_cost)
        return (leader.best_cost, leader.best_orders()) if leader.best_cost < cost else None

    def share_best(self) -> None:
        """Give the worse half of the solutions the routes of the best one."""
        ranked = sorted(self.solutions, key=lambda solution: solution.cost)
        for solution in ranked[(len(ranked) + 1) // 2 :]:
            solution.load(ranked[0].orders())

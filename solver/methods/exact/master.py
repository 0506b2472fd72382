"""The restricted master problem of column generation, solved by GLOP."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from ortools.linear_solver import pywraplp

from ...jit.arrays import Array
from .branch import Branch
from .pricing import RouteColumn


class MasterProblem:
    """The linear programme that shares the requests among routes and taxis.

    A driver who may ride has a route just as far as their group is left out. Each request also has
    an artificial variable at the cost `most`, so there is always a solution.
    """

    def __init__(self, branch: Branch, most: float) -> None:
        self._branch, self._lp = branch, pywraplp.Solver.CreateSolver("GLOP")
        lp, self._objective = self._lp, self._lp.Objective()
        lp.SetSolverSpecificParametersAsString("use_preprocessing: false")  # It forgets the basis.
        self._unit = max(most / 1e6, 1e-9)
        groups = branch.groups
        self._requests = [lp.Constraint(1, 1) for _ in groups.of_request]
        self._driver_types = [lp.Constraint(count, count) for count in groups.always_driving]
        counts = [lp.Constraint(*limits) for limits in branch.counts]
        for count in counts:
            self._variable(most, [count])
        self._left_out = {}
        for group, members in enumerate(groups.members):
            rows = [self._requests[request] for request in members]
            for row in rows:
                self._variable(most, [row])
            if branch.may_leave_out[group]:
                cost = min(groups.taxi_costs[group], most) + groups.lone_costs[group]
                self._left_out[group] = self._variable(cost, [*rows, counts[groups.kinds[group]]])
                for driver_type in groups.driver_types[group]:
                    self._driver_types[driver_type].SetCoefficient(self._left_out[group], -1)
        self.columns: dict[tuple[int, tuple[int, ...]], tuple[RouteColumn, Any]] = {}

    def add(self, columns: Iterable[RouteColumn]) -> int:
        """Add the routes that the branch allows. Returns how many were new or cheaper."""
        added = 0
        for column in columns:
            key = column.driver_type, column.requests
            old, variable = self.columns.get(key, (None, None))
            if (
                old is None
                and self._branch.allowed[column.driver_type, list(column.requests)].all()
            ):
                rows = [
                    self._driver_types[column.driver_type],
                    *(self._requests[n] for n in column.requests),
                ]
                variable = self._variable(column.cost, rows)
            elif old is not None and column.cost < old.cost - 1e-9 * (1 + abs(old.cost)):
                self._objective.SetCoefficient(variable, column.cost / self._unit)
            else:
                continue
            self.columns[key], added = (column, variable), added + 1
        return added

    def solve(self) -> tuple[float, Array, Array] | None:
        """Return the cost, and the duals of the requests and of the types of driver."""
        if self._lp.Solve() != self._lp.OPTIMAL:
            return None
        duals, type_duals = (
            np.array([row.dual_value() for row in rows]) * self._unit
            for rows in (self._requests, self._driver_types)
        )
        return self._objective.Value() * self._unit, duals, type_duals

    def shares(self) -> tuple[Array, Array]:
        """Return each group's share left out, and each request's with each type of driver."""
        left_out = np.zeros(len(self._branch.may_leave_out))
        carried = np.zeros(self._branch.allowed.shape)
        for group, variable in self._left_out.items():
            left_out[group] = variable.solution_value()
        for column, variable in self.columns.values():
            if share := variable.solution_value():
                carried[column.driver_type, list(column.requests)] += share
        return left_out, carried

    def _variable(self, cost: float, rows: list[Any]) -> Any:
        variable = self._lp.NumVar(0, self._lp.infinity(), "")
        self._objective.SetCoefficient(variable, float(cost) / self._unit)
        for row in rows:
            row.SetCoefficient(variable, 1)
        return variable

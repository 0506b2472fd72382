"""A node's branching decisions, and the Lagrangian bound that any duals give on it."""

from collections.abc import Iterator
from math import inf
from typing import NamedTuple

import numpy as np

from ...jit.arrays import Array
from .groups import Groups

_FRACTIONAL = 1e-4


class Branch(NamedTuple):
    """The plans that remain after some branching decisions.

    Its bounds take `least`: by type of driver, the least of a route's cost minus its requests'
    duals. They are valid however inaccurate the duals are.
    """

    groups: Groups
    allowed: Array  # [type of driver, request]
    may_leave_out: Array  # by group
    counts: tuple[tuple[int, int], ...]  # by kind of group: the fewest and the most left out

    @classmethod
    def root(cls, groups: Groups, allowed: Array) -> "Branch":
        """Return the branch that holds every plan."""
        counts = tuple((0, most) for most in np.bincount(groups.kinds).tolist())
        return cls(groups, allowed, np.ones(len(groups.members), bool), counts)

    def bound(self, duals: Array, least: Array) -> float:
        """Return the Lagrangian bound."""
        left_out = 0.0
        for _, costs, count, _ in self._choices(duals, least):
            left_out += costs[:count].sum() if count <= len(costs) else inf
        return float(duals.sum() + left_out + least @ self.groups.always_driving)

    def rises(self, duals: Array, least: Array) -> Array:
        """Return, by group, how much higher the bound is on the plans that leave it out."""
        rises = np.full(len(self.may_leave_out), inf)
        for groups, costs, count, most in self._choices(duals, least):
            if count <= len(costs) and most:
                # It is left out beside those that the bound chose, or in place of the dearest.
                saved = max(costs[count - 1] if count else -inf, 0.0 if count < most else -inf)
                rises[groups] = np.maximum(costs - saved, 0.0)
        return rises

    def neutral_costs(self, duals: Array, least: Array) -> Array:
        """Return, by type of driver, the reduced cost above which a route adds to the bound.

        A driver who may ride has a route only if their group is left out, which may add too.
        """
        groups, neutral = self.groups, least.copy()
        neutral[groups.riding_types] -= self.rises(duals, least)[groups.of_riding_type]
        return neutral

    def split(self, left_out: Array, carried: Array) -> list["Branch"]:
        """Branch on the count of taxis or cars, on leaving a group out, or on a request's driver.

        Returns no branches if the linear programme's solution is whole in all of those.
        """
        for kind, (fewest, most) in enumerate(self.counts):
            total = left_out[self.groups.kinds == kind].sum()
            if _distance(total) > _FRACTIONAL:
                return [
                    self._replace(counts=(*self.counts[:kind], limits, *self.counts[kind + 1 :]))
                    for limits in ((fewest, int(total)), (int(total) + 1, most))
                ]
        inside, outside = self.allowed.copy(), self.allowed.copy()
        if _distance(left_out).max() > _FRACTIONAL:
            group = _distance(left_out).argmax()
            outside[:, self.groups.members[group]] = False
        elif _distance(carried).max() > _FRACTIONAL:
            driver_type, request = np.unravel_index(_distance(carried).argmax(), carried.shape)
            inside[:, request] = outside[driver_type, request] = False
            inside[driver_type, request], group = True, self.groups.of_request[request]
            if inside[:, request].sum() == self.allowed[:, request].sum():
                return []
        else:
            return []
        may_leave_out = self.may_leave_out.copy()
        inside[self.groups.driver_types[group]] = may_leave_out[group] = False
        return [
            self._replace(allowed=inside, may_leave_out=may_leave_out),
            self._replace(allowed=outside),
        ]

    def _choices(self, duals: Array, least: Array) -> Iterator[tuple[Array, Array, int, int]]:
        """Yield, for each kind, the groups that may be left out and their rising reduced costs.

        With them come how many the bound leaves out, and the most that a plan may.
        """
        costs = self.groups.reduced_costs(duals, least)
        order = np.argsort(costs, kind="stable")
        for kind, (fewest, most) in enumerate(self.counts):
            groups = order[(self.may_leave_out & (self.groups.kinds == kind))[order]]
            yield (
                groups,
                costs[groups],
                min(max(int((costs[groups] < 0).sum()), fewest), most),
                most,
            )


def _distance(values: Array) -> Array:
    """Return how far each value is from a whole number."""
    apart: Array = np.abs(values - np.round(values))
    return apart

"""The states that a map's roads take in the course of a day, as arrays."""

from bisect import bisect_right
from collections.abc import Sequence
from math import inf

import numpy as np

from ..jit.arrays import Array
from ..model import Scenario
from ..model.periods import CHANGE_MARGIN, DAY, period_at
from .kernels.roads import ARC, FEE, Roads, measure_arcs
from .kernels.timetable import CROSSING, Timetable
from .road_map import fee_rows, lane_fields


def new_timetable(changes: Sequence[float], states: Sequence[int]) -> Timetable:
    """Return the timetable of these states, which begin at these rising times of day."""
    kept = [k for k in range(len(states)) if states[k] != states[k - 1]] or [0]
    times, own = [changes[k] for k in kept], [states[k] for k in kept]
    return Timetable(
        np.array([times[-1] - DAY, *times, times[0] + DAY], float),
        np.array([own[-1], *own, own[0]], np.int64),
    )


class RoadStates:
    """What each arc takes in each road state, for each class of load.

    Periods in which the roads are the same share a state. `rows` and `crossings` are as
    `kernels.timetable` describes them, and `thresholds` has the fewest people of each class.
    """

    def __init__(self, scenario: Scenario, roads: Roads) -> None:
        periods, edge_of = scenario.periods, roads.arcs["edge"]
        ends = (end % DAY for p in periods for end in (p.from_minute, p.to_minute))
        changes = sorted({*ends}) or [0]
        names = [each.id if (each := period_at(periods, time)) else None for time in changes]
        varying = np.flatnonzero([bool(edge.by_period) for edge in scenario.edges])
        by_name = {name: _conditions(scenario, varying, name) for name in dict.fromkeys(names)}
        every = [roads, *by_name.values()]
        self.thresholds = np.unique(
            np.concatenate(
                [
                    [1],
                    *(r.arcs["hov_people"] for r in every),
                    *(r.fees["min_people"] for r in every),
                ]
            )
        )

        state_of, distinct = {}, list[Array]()
        for name, own in by_name.items():
            table = np.stack([_crossings(own, people) for people in self.thresholds.tolist()])
            same = (n for n, other in enumerate(distinct) if np.array_equal(table, other))
            state_of[name] = next(same, len(distinct))
            distinct += [table] * (state_of[name] == len(distinct))
        self.count = len(distinct)
        self.timetable = new_timetable(changes, [state_of[name] for name in names])

        by_state = np.stack(distinct, axis=2)  # [class, varying edge, state, measure]
        steady = np.stack([_crossings(roads, people) for people in self.thresholds.tolist()])
        classes, arcs = np.indices(steady.shape[:2])
        position = np.full(len(scenario.edges), -1, np.int64)
        position[varying] = np.arange(len(varying))
        self.rows: Array = np.where(
            position[edge_of] < 0,
            ~(classes * len(edge_of) + arcs),
            classes.size + (classes * len(varying) + position[edge_of]) * self.count,
        )
        self._table = np.concatenate([steady.reshape(-1, 3), by_state.reshape(-1, 3)])
        self.crossings: Array = self._table.view(CROSSING).reshape(-1)
        tolls = by_state[..., 2]
        self.tolls_vary = bool((tolls != tolls[..., :1]).any())  # A bar is an infinite toll.
        self.bars_vary = bool(((tolls == inf) != (tolls[..., :1] == inf)).any())
        self._changes, self._states = (each.tolist() for each in self.timetable)

    def class_of(self, people: int) -> int:
        """Return the class of load of so many people."""
        return int(self.thresholds.searchsorted(people, "right")) - 1

    def measures(self, state: int, people: int) -> Array:
        """Return each arc's minutes, km and toll in a state. A barred arc takes for ever."""
        return _barred_by_minutes(self._in_state(state, people))

    def least_measures(self, states: Sequence[int], people: int) -> Array:
        """Return measures that no car with so many people or fewer beats in these states."""
        least = self._in_state(states[0], people)
        for state in states[1:]:
            np.minimum(least, self._in_state(state, people), out=least)
        return _barred_by_minutes(least)

    def state_at(self, time: float) -> int:
        """Return the state at a time, on any day."""
        return int(self._states[bisect_right(self._changes, (time + CHANGE_MARGIN) % DAY) - 1])

    def states_between(self, first: float, last: float) -> list[int]:
        """Return the states that hold at some time from `first` to `last`."""
        changes = self.changes_between(first, min(last, first + DAY))
        return sorted({*map(self.state_at, [first, *changes])})

    def changes_between(self, first: float, last: float) -> list[float]:
        """Return the times after `first`, and up to `last`, at which the state changes."""
        days = range(int(first // DAY), int(last // DAY) + 1) if self.count > 1 else ()
        changes = self._changes[1:-1]
        return [t for day in days for each in changes if first < (t := day * DAY + each) <= last]

    def _in_state(self, state: int, people: int) -> Array:
        rows = self.rows[self.class_of(people)]
        measures: Array = self._table[np.where(rows < 0, ~rows, rows + state)]
        return measures


def _barred_by_minutes(measures: Array) -> Array:
    measures[measures[:, 2] == inf, ::2] = inf, 0.0
    return measures


def _crossings(roads: Roads, people: int) -> Array:
    """A car that is on a road when it becomes barred drives on, in the ordinary lanes."""
    measures = np.empty((len(roads.arcs), 3))
    measure_arcs(roads, people, measures)
    barred = measures[:, 0] == inf
    measures[barred, 0], measures[barred, 2] = roads.arcs["minutes"][barred], inf
    return measures


def _conditions(scenario: Scenario, edges: Array, period: str | None) -> Roads:
    """Return an arc for each of these edges, as it is in a period. The arcs lead nowhere."""
    arcs = []
    fees: list[tuple[float, int]] = []
    for number in edges.tolist():
        edge, first_fee = scenario.edges[number], len(fees)
        minutes, hov, toll = edge.conditions(period)
        if toll:
            fees += fee_rows(toll)
        lane = lane_fields(minutes, hov)
        arcs.append((edge.km, minutes, *lane, 0, number, first_fee, len(fees)))
    return Roads(
        np.zeros(1, np.int64), np.array(arcs, ARC), np.array(fees, FEE), np.zeros(0, np.bool_)
    )

"""Set partitioning by CP-SAT: the best plan that can be made of enumerated routes."""

import math
from collections.abc import Sequence

import numpy as np
from ortools.sat.python import cp_model

from ...jit.arrays import Array
from ..core import cp_sat
from ..core.control import SolveControl
from .branch import Branch
from .pricing import RouteColumn


def solve_set_partitioning(
    columns: Sequence[RouteColumn],
    branch: Branch,
    duals: Array,
    least: Array,
    cutoff: float,
    tolerance: float,
    control: SolveControl,
) -> tuple[list[RouteColumn] | None, bool]:
    """Return the routes of a plan that may be below `cutoff`, and whether it is optimal.

    Costs are rounded down, so no plan is lost, and finely, so a plan's sum is off by less than
    `tolerance`. Subtracting the duals keeps the numbers small, and changes no plan's rank. Nor
    does moving the `least` reduced cost of a driver who may ride from their routes to their group.
    """
    groups, counts = branch.groups, branch.groups.type_counts
    model, scale = cp_model.CpModel(), (sum(counts) + len(duals)) / tolerance
    chosen, terms, moved = [], [], np.where(groups.always_driving, 0.0, least)
    of_request: list[list[cp_model.IntVar]] = [[] for _ in duals]
    of_type: list[list[cp_model.LinearExprT]] = [[] for _ in counts]
    of_kind: list[list[cp_model.IntVar]] = [[] for _ in branch.counts]
    for column in columns:
        variable = model.new_int_var(0, 1 if column.requests else counts[column.driver_type], "")
        chosen.append(variable)
        reduced_cost = column.cost - duals[list(column.requests)].sum()
        terms.append((variable, reduced_cost - moved[column.driver_type]))
        of_type[column.driver_type].append(variable)
        for request in column.requests:
            of_request[request].append(variable)
    reduced_costs = groups.reduced_costs(duals, least)
    may_pay = branch.bound(duals, least) + branch.rises(duals, least) < cutoff
    may_pay &= groups.taxi_costs < cutoff  # The rest of a plan never costs less than nothing.
    for group, members in enumerate(groups.members):
        if may_pay[group]:
            left_out = model.new_bool_var("")
            terms.append((left_out, reduced_costs[group]))
            for row in (of_kind[groups.kinds[group]], *(of_request[n] for n in members)):
                row.append(left_out)
            for driver_type in groups.driver_types[group]:
                of_type[driver_type].append(-left_out)
        for request in members:
            model.add_exactly_one(of_request[request])
    for routes, count in zip(of_type, groups.always_driving, strict=True):
        model.add(cp_model.LinearExpr.sum(routes) == count)
    for row, limits in zip(of_kind, branch.counts, strict=True):
        model.add_linear_constraint(cp_model.LinearExpr.sum(row), *limits)
    total = cp_model.LinearExpr.weighted_sum(
        [variable for variable, _ in terms], [math.floor(cost * scale) for _, cost in terms]
    )
    model.add(total <= math.ceil((cutoff - duals.sum()) * scale))
    model.minimize(total)
    engine, status = cp_sat.run(
        model,
        control,
        num_workers=1,
        linearization_level=2,
        cp_model_presolve=False,
        cp_model_probing_level=0,
        symmetry_level=0,
        absolute_gap_limit=0,
    )
    if status not in ("OPTIMAL", "FEASIBLE"):
        return None, status == "INFEASIBLE"
    pairs = zip(columns, chosen, strict=True)
    return [column for column, variable in pairs if engine.value(variable)], status == "OPTIMAL"

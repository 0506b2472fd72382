"""The paper's integer programme (section 3): building it, and solving it with CP-SAT."""

from math import inf

import numpy as np
from ortools.sat.python import cp_model

from ...jit.arrays import Array
from ...model import InputError, Scenario
from ..core import cp_sat
from ..core.control import SolveControl
from ..core.instance import Instance
from ..core.kernels.least_ride_time import best_times
from ..core.optimiser import Proof, is_better
from ..core.scheduled_route import total_cost
from ..core.solution import StopOrders
from .insertion import insertion
from .ip_constraints import DriverModel
from .ip_parameters import IpParameters, choose_units
from .optimiser import PaperOptimiser

_MOST_TRIPLES = 600_000  # of stops, over all drivers: constraints 4 and 5 have one for each


class IpOptimiser(PaperOptimiser):
    """Solves the programme. Insertion's plan stands if nothing better is found in time."""

    def __init__(self, instance: Instance) -> None:
        _check_size(instance.scenario)
        super().__init__(insertion, instance)

    def search(self, control: SolveControl, start: StopOrders | None) -> StopOrders:
        best, instance = super().search(control, start), self._instance
        if not instance.drivers or not instance.scenario.requests:
            self.proof = Proof("optimal-fixed-paths")
            return best
        model, units = cp_model.CpModel(), choose_units(instance)
        minute, km, toll = instance.true_prices
        cars = []
        for driver in control.track("Writing the programme", range(len(instance.drivers))):
            cars.append(DriverModel(model, IpParameters(instance, driver), units, km, toll))
            for add in cars[-1].constraints() + cars[-1].cuts() * control.cuts:
                if control.stopped:
                    return best
                add()
        taxi_costs = [units.price(taxi_cost) for taxi_cost in instance.request_array["taxi_cost"]]
        _minimise(model, cars, units.price(minute / units.time), taxi_costs)

        control.stage, control.fraction = "Solving the programme", 0.0
        tolerance = 1e-3 * max(minute, km, toll, 1)
        settings = {
            "absolute_gap_limit": tolerance * units.cost / 10,
            "num_workers": 1,  # It then repeats exactly.
            # Fine times need the whole linear relaxation, or CP-SAT creeps through them.
            "linearization_level": 2 if units.time > 10 else 1,
        }
        while not control.stopped:
            engine, status = cp_sat.run(model, control, **settings)
            if status not in ("OPTIMAL", "FEASIBLE"):
                break
            arcs = [[arc for arc, x in car.x.items() if engine.value(x)] for car in cars]
            routes = list(map(_order, cars, arcs))
            late = [n for n, order in enumerate(routes) if self.order_cost(n, order) == inf]
            for driver in late:  # Rounding let it through.
                model.add_bool_or([~cars[driver].x[arc] for arc in arcs[driver]])
            if not late:
                best = best if is_better(self._cost(best), self._cost(routes)) else routes
                # A bound above a known plan is no proof either.
                gap = self._cost(best) - engine.best_objective_bound / units.cost
                if status == "OPTIMAL" and abs(gap) <= tolerance:
                    self.proof = Proof("optimal-fixed-paths")
                return best
        return best

    def _cost(self, orders: StopOrders) -> float:
        routes = [self.schedule(driver, order) for driver, order in enumerate(orders)]
        return total_cost(self._instance, routes)

    def _times(self, order: Array, minutes: Array) -> Array | None:
        """Return the programme's optimal times, which Adjust Pickup Time may miss."""
        return best_times(self._instance.stops, order, minutes)


def _minimise(
    model: cp_model.CpModel, cars: list[DriverModel], minute: int, taxi_costs: list[int]
) -> None:
    """Set the objective. Each request rides in one car, or pays for a taxi."""
    terms: list[cp_model.LinearExprT] = []
    for i, taxi_cost in enumerate(taxi_costs):
        by_taxi = model.new_bool_var("")
        model.add_exactly_one(by_taxi, *(~car.u[i] for car in cars))
        ride = model.new_int_var(0, cars[0].units.up(10_080), "")
        for car in cars:
            model.add(ride >= car.v[car.n + i] - car.v[i]).only_enforce_if(~car.u[i])
        terms += [taxi_cost * by_taxi, minute * ride]
    for car in cars:
        terms += [car.cost_step * each for each in (*car.c.values(), *car.d.values())]
    model.minimize(cp_model.LinearExpr.sum(terms))


def _order(car: DriverModel, arcs: list[tuple[int, int]]) -> Array:
    following, nodes = dict(arcs), [car.given.start]
    while nodes[-1] in following:
        nodes.append(following[nodes[-1]])
    return np.array([car.given.stops[node] for node in nodes], np.int32)


def _check_size(scenario: Scenario) -> None:
    requests, drivers = len(scenario.requests), len(scenario.drivers)
    if (triples := drivers * (2 * requests + 2) ** 3) > _MOST_TRIPLES:
        raise InputError(
            f"{requests:,} requests and {drivers:,} drivers make {triples:,} triples of stops; "
            f"the method paper-ip takes at most {_MOST_TRIPLES:,}. Use the method exact"
        )

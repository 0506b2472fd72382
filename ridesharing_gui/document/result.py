"""A plan, with all that the views need to show it after the scenario has moved on."""

import solver
from solver import Plan, Scenario
from solver.analysis import Tracer

from .geometry import MapGeometry


class Result:
    """Built off the window's thread, and never changed."""

    def __init__(
        self, scenario: Scenario, plan: Plan, geometry: MapGeometry, revision: int
    ) -> None:
        self.scenario, self.plan, self.geometry, self.revision = scenario, plan, geometry, revision
        tracer = Tracer(scenario)
        self.drivers, self.requests = tracer.drivers, tracer.requests
        self.journeys = {route.driver: tracer.trace(route) for route in plan.routes}
        self.rides = {
            ride.request: ride for journey in self.journeys.values() for ride in journey.rides()
        }
        self.measures = solver.measure(scenario, plan)
        times = [stop.time for route in plan.routes for stop in route.stops]
        self.span = min(times, default=0.0), max(times, default=0.0)

    def place(self, node: str) -> str:
        return self.geometry.nodes[self.geometry.node_index[node]].name or node

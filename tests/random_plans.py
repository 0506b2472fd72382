"""Valid but careless plans for small scenarios, made without any method."""

import heapq
from dataclasses import replace
from random import Random

from solver import Plan, Route, Stop, Stranded, Totals, Unserved
from solver.analysis import RouteSimulator
from solver.analysis.road_rules import is_barred
from solver.analysis.route_rules import route_breaches
from solver.analysis.strandings import SoloTrips
from solver.model import ANY_TIME, Rider


def random_plan(problem, seed):
    """Riders are put in any car that can take them, and cars stand at stops for no reason."""
    left_out = set()
    while True:
        plan = _Planner(problem, Random(seed)).plan(left_out)
        carried = {stop.rider for route in plan.routes for stop in route.stops}
        labels = {
            Rider(kind, trip.id): trip.round_trip
            for kind, trips in (("request", problem.requests), ("driver", problem.drivers))
            for trip in trips
            if trip.round_trip
        }
        broken = {label for who, label in labels.items() if who not in carried}
        if not (in_part := {who for who in carried if labels.get(who) in broken}):
            return with_totals(problem, plan)
        left_out |= in_part


def plan_of(problem, *routes, stranded=()):
    """A plan with these routes and true totals. The other requests go by taxi."""
    carried = {stop.request for route in routes for stop in route.stops}
    taxis = [Unserved(r.id, "No reason.") for r in problem.requests if r.id not in carried]
    totals = Totals(ride_minutes=0, km=0, toll=0, unserved=0, cost=0)
    return with_totals(
        problem, Plan(totals=totals, routes=routes, unserved=taxis, stranded=stranded)
    )


def with_totals(problem, plan):
    """The plan with the totals that its routes give."""
    simulator, weights = RouteSimulator(problem), problem.weights
    journeys = [simulator.trace(route) for route in plan.routes]
    ridden, km, toll, driven = (
        max(sum(getattr(journey, key) for journey in journeys), 0)
        for key in ("ride_minutes", "km", "toll", "minutes")
    )
    cost = weights.ride_time * ridden + weights.distance * km + weights.toll * toll
    cost += weights.driver_time * driven
    cost += sum(simulator.drivers[route.driver].fixed_cost for route in plan.routes)
    cost += sum(problem.taxi_cost(simulator.requests[each.request]) for each in plan.unserved)
    more = {"driver_minutes": driven, "cars": len(journeys)} if problem.version == 2 else {}
    totals = Totals(
        ride_minutes=ridden, km=km, toll=toll, unserved=len(plan.unserved), cost=cost, **more
    )
    return replace(plan, totals=totals)


class _Planner:
    def __init__(self, problem, random):
        self.problem, self.random, self.simulator = problem, random, RouteSimulator(problem)
        self.closed = {node.id for node in problem.nodes if not node.through}

    def plan(self, left_out):
        solo = SoloTrips(self.problem, self.simulator, self.closed)
        starts = {driver.id: solo.departure_in_time(driver) for driver in self.problem.drivers}
        stranded = [Stranded(name, "No reason.") for name, found in starts.items() if not found]
        waiting = [
            who
            for who in self.simulator.riders
            if who not in left_out and (who.kind == "request" or starts[who.id])
        ]
        self.random.shuffle(waiting)
        routes, riding = [], set()
        for driver in self.problem.drivers:
            if (own := Rider("driver", driver.id)) in riding or not starts[driver.id]:
                continue
            waiting = [who for who in waiting if who != own]
            order, start = [], starts[driver.id][0]
            route = self.route(driver, start, order, 0)
            for who in waiting:
                first = self.random.randint(0, len(order))
                last = self.random.randint(first, len(order))
                tried = [*order[:first], who, *order[first:last], who, *order[last:]]
                if better := self.route(driver, start, tried, 0.25 * (self.problem.version == 2)):
                    order, route = tried, better
            riding.update(order)
            waiting = [who for who in waiting if who not in riding]
            if order or not driver.optional:
                routes.append(route)
        return plan_of(self.problem, *routes, stranded=stranded)

    def route(self, driver, time, order, chance_to_stand):
        stops, people = [Stop("start", driver.origin, time)], driver.people
        for number, who in enumerate([*order, None]):
            request, boards = self.simulator.riders.get(who), who not in order[:number]
            kind = "end" if who is None else "pickup" if boards else "dropoff"
            node = request.origin if kind == "pickup" else (request or driver).destination
            if self.random.random() < chance_to_stand:
                stops[-1] = replace(stops[-1], leaves=(time := time + self.random.randint(1, 9)))
            if (path := self.fastest(stops[-1].node, node, people, time)) is None:
                return None
            time = max(path[0], ((request and getattr(request, kind)) or ANY_TIME)[0])
            stops.append(
                Stop(kind, node, time, edges=path[1], **({who.kind: who.id} if who else {}))
            )
            if request:
                time += getattr(request, f"{kind}_minutes")
                people += request.people if boards else -request.people
        route = Route(driver.id, stops)
        return None if any(route_breaches(route, self.simulator, self.closed)) else route

    def fastest(self, origin, destination, people, time):
        queue, seen = [(time, origin, ())], set()
        while queue:
            time, node, edges = heapq.heappop(queue)
            if node == destination:
                return time, edges
            if node in seen or (node in self.closed and node != origin):
                continue
            seen.add(node)
            for edge in self.problem.edges:
                if node == edge.from_node or (node == edge.to_node and not edge.one_way):
                    (road,) = self.simulator.drive([edge.id], node, time, people)
                    if not is_barred(road.edge, people):
                        heapq.heappush(queue, (time + road.minutes, road.head, (*edges, edge.id)))
        return None

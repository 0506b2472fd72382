"""Slow and plain answers, which share no code with the methods."""

from functools import cache
from itertools import product
from math import inf

from ortools.linear_solver import pywraplp

from solver import Driver, Request
from solver.analysis.road_rules import is_barred, minutes_on, toll_on


def least_ride_time(windows, gaps, rides, limits, price=1, driver_price=0):
    """As a linear programme. `rides` are (first, last), and `limits` (first, last, most).

    A minute of a ride counts `price`, and one from the first stop to the last `driver_price`.
    """
    if any(early > late for early, late in windows):
        return inf
    lp = pywraplp.Solver.CreateSolver("GLOP")
    times = [lp.NumVar(float(early), float(late), "") for early, late in windows]
    for position, gap in enumerate(gaps):
        lp.Add(times[position + 1] - times[position] >= float(gap))
    for first, last, most in limits:
        lp.Add(times[last] - times[first] <= float(most))
    ridden = sum(times[last] - times[first] for first, last in rides)
    lp.Minimize(float(price) * ridden + float(driver_price) * (times[-1] - times[0]))
    return lp.Objective().Value() if lp.Solve() == lp.OPTIMAL else inf


def _is_plainly_late(windows, gaps, limits):
    """Whether a window or a limit is missed by far, which spares a linear programme."""
    time = windows[0][0]
    for (early, late), gap in zip(windows[1:], gaps, strict=True):
        if (time := max(time + gap, early)) > late + 0.01:
            return True
    return any(sum(gaps[first:last]) > most + 0.01 for first, last, most in limits)


def all_paths(problem, origin, destination, people):
    """The (minutes, km, toll) of every path that visits no node twice."""
    closed = {node.id for node in problem.nodes if not node.through}

    def walk(node, seen, minutes, km, toll):
        if node == destination:
            yield minutes, km, toll
        elif node == origin or node not in closed:
            for edge in problem.edges:
                ends = edge.from_node, edge.to_node
                for tail, head in [ends] if edge.one_way else [ends, ends[::-1]]:
                    if tail == node and head not in seen and not is_barred(edge, people):
                        more = minutes + minutes_on(edge, people), km + edge.km
                        yield from walk(head, seen | {head}, *more, toll + toll_on(edge, people))

    return set(walk(origin, {origin}, 0, 0, 0))


def front(paths, km_price, toll_price):
    """The (minutes, cost) pairs that no other beats in both, the fastest first."""
    kept = []
    for minutes, cost in sorted((m, km_price * km + toll_price * toll) for m, km, toll in paths):
        if not kept or cost < kept[-1][1] - 1e-9:
            kept.append((minutes, cost))
    return kept


@cache
def optimum(problem, objective="congestion"):
    """Every choice of who drives, assignment, order, choice of paths and schedule is tried."""
    weights, by_cost = problem.weights, objective == "congestion"
    prices = (weights.ride_time, weights.driver_time, weights.distance, weights.toll)
    minute_price, driver_price, *path_prices = prices if by_cost else (0, 0, 1, 0)
    trips = [*problem.requests, *problem.drivers]
    requests = [*problem.requests, *map(_as_rider, problem.drivers)]
    ways = cache(lambda *leg: front(all_paths(problem, *leg), *path_prices))

    def orders(waiting, aboard):
        if not waiting and not aboard:
            yield ()
        for number in waiting:
            yield from (((number, 0), *o) for o in orders(waiting - {number}, aboard | {number}))
        for number in aboard:
            yield from (((number, 1), *o) for o in orders(waiting, aboard - {number}))

    def price(driver, order, cutoff):
        nodes, windows, kerbs, loads = [driver.origin], [driver.hours], [0], [driver.people]
        rides, limits = [], []
        for position, (number, alights) in enumerate(order, 1):
            request = requests[number]
            nodes.append(request.destination if alights else request.origin)
            windows.append((request.dropoff if alights else request.pickup) or (0, 10_080))
            kerbs.append(request.dropoff_minutes if alights else request.pickup_minutes)
            loads.append(loads[-1] + request.people * (-1 if alights else 1))
            if alights:
                rides.append((order.index((number, 0)) + 1, position))
                if request.max_ride_minutes is not None:
                    limits.append((*rides[-1], request.max_ride_minutes + request.pickup_minutes))
        if driver.capacity and max(loads) > driver.capacity:
            return cutoff
        if driver.max_trip_minutes is not None:
            limits.append((0, len(order) + 1, driver.max_trip_minutes))
        nodes, windows = [*nodes, driver.destination], [*windows, driver.hours]

        def cost_below(cutoff, legs):
            gaps = [kerb + minutes for kerb, (minutes, _) in zip(kerbs, legs, strict=True)]
            cost, boarding = sum(cost for _, cost in legs), sum(kerbs[a] for a, _ in rides)
            cost += by_cost * driver.fixed_cost - minute_price * boarding
            ridden = sum(sum(gaps[a:b]) for a, b in rides)
            least = cost + minute_price * ridden + driver_price * sum(gaps)
            if least >= cutoff or _is_plainly_late(windows, gaps, limits):
                return cutoff
            timed = least_ride_time(windows, gaps, rides, limits, minute_price, driver_price)
            return min(cutoff, cost + timed)

        fronts = list(map(ways, nodes, nodes[1:], loads))
        # No choice of paths beats legs that are each as fast and as cheap as any.
        if all(fronts) and cost_below(cutoff, [(f[0][0], f[-1][1]) for f in fronts]) < cutoff:
            for legs in product(*fronts):
                cutoff = cost_below(cutoff, legs)
        return cutoff

    @cache
    def best_route(driver, group):
        best = inf
        if all(requests[number].driver in (None, driver.id) for number in group):
            for order in orders(group, frozenset()):
                best = price(driver, order, best)
        return best

    drivers = [driver for driver in problem.drivers if best_route(driver, frozenset()) < inf]

    def plan_cost(cars):
        """`cars` holds the driver who carries each trip, or None."""
        placed = list(zip(trips, cars, strict=True))
        states = {(trip.round_trip, car is None) for trip, car in placed if trip.round_trip}
        riding = [trip for trip, car in placed if car and isinstance(trip, Driver)]
        if len(states) > len(dict(states)) or any(driver in cars for driver in riding):
            return inf
        taxis = [trip for trip, car in placed if not car and isinstance(trip, Request)]
        driving = [d for d in drivers if d in cars or not (d.optional or d in riding)]
        return sum(map(problem.taxi_cost, taxis)) + sum(
            best_route(d, frozenset(n for n, car in enumerate(cars) if car is d)) for d in driving
        )

    choices = [[None, *drivers]] * len(problem.requests)
    choices += [
        [None, *drivers] if d.may_ride and d in drivers else [None] for d in problem.drivers
    ]
    return min(map(plan_cost, product(*choices)))


def _as_rider(driver):
    limits = {"pickup": driver.hours, "dropoff": driver.hours, "people": driver.people}
    trip = driver.id, driver.origin, driver.destination
    return Request(*trip, max_ride_minutes=driver.max_trip_minutes, **limits)

"""PyVRP, VROOM, commiv and OR-Tools routing. Each is called in a process of its own."""

from datetime import timedelta

import numpy as np

from .matrices import SCALE, Matrices, Orders


def pyvrp_orders(given: Matrices, seconds: float, seed: int) -> Orders:
    """An unused car costs it nothing, so a driver's own trip is taken off their first leg.

    Odd seeds must serve everyone; even ones may leave a request out, at a price.
    """
    import pyvrp
    from pyvrp.stop import MaxRuntime

    cost, time, starts = given.cost.copy(), given.time.copy(), list(given.starts)
    own = cost[starts, np.add(starts, 1)]
    lift = int(own.max())  # Costs must not be negative: pickups pay this, and so do taxis.
    cost[starts, : starts[0]] -= own[:, None]
    cost[:, : starts[0] : 2] += lift
    cost = np.maximum(cost, 0)
    for matrix in (cost, time):
        np.fill_diagonal(matrix, 0)
    shipments = [
        pyvrp.Shipment(
            *(2 * number, 2 * number + 1),
            *(*given.windows[2 * number], given.service[2 * number]),
            *(*given.windows[2 * number + 1], given.service[2 * number + 1]),
            amount=[people * SCALE],
            prize=min(given.taxi, 10 * int(given.cost.max())) + lift,
            required=seed % 2 == 1,
        )
        for number, people in enumerate(given.people)
    ]
    cars = [
        pyvrp.VehicleType(1, [seats * SCALE], 2 * car, 2 * car + 1, 0, *given.windows[start])
        for car, (seats, start) in enumerate(zip(given.seats, starts, strict=True))
    ]
    depots = [pyvrp.Depot(stop) for stop in range(starts[0], len(cost))]
    places = [pyvrp.Location(0, 0) for _ in cost]
    data = pyvrp.ProblemData(places, [], depots, cars, [cost], [time], shipments=shipments)
    best = pyvrp.solve(data, MaxRuntime(seconds), seed, collect_stats=False).best
    return {
        route.vehicle_type(): [2 * a.idx + a.is_delivery() for a in route if not a.is_depot()]
        for route in best.routes()
    }


def vroom_orders(given: Matrices, seconds: float, seed: int, threads: int) -> Orders:
    """It serves as many as it can first. Its own trips are treated as PyVRP's are."""
    import vroom

    cost, starts = given.cost.copy(), list(given.starts)
    own = cost[starts, np.add(starts, 1)]
    cost[starts, : starts[0]] -= own[:, None]
    cost[:, : starts[0] : 2] += own.max()
    problem = vroom.Input()
    problem.set_durations_matrix("car", given.time.astype(np.uint32))
    problem.set_costs_matrix("car", (np.maximum(cost, 0) // 10).astype(np.uint32))
    for car, (seats, start) in enumerate(zip(given.seats, starts, strict=True)):
        hours = vroom.TimeWindow(*given.windows[start])
        problem.add_vehicle(
            vroom.Vehicle(car, start, start + 1, capacity=[seats], time_window=hours)
        )
    for number in given.shuffled(seed):
        steps = (
            vroom.ShipmentStep(
                stop, stop, 0, given.service[stop], [vroom.TimeWindow(*given.windows[stop])]
            )
            for stop in (2 * number, 2 * number + 1)
        )
        problem.add_shipment(*steps, amount=vroom.Amount([given.people[number]]))
    found = problem.solve(5, threads, timedelta(seconds=seconds)).routes
    found = found[found["type"].isin(["pickup", "delivery"])]
    return {car: list(map(int, rows["id"])) for car, rows in found.groupby("vehicle_id")}


def commiv_orders(given: Matrices, seconds: float, seed: int) -> Orders:
    """It needs one depot, like cars, and costs that are times, as in Li & Lim's files.

    It serves everyone or fails. Odd seeds ask for exactly the given fleet. Even ones ask for the
    fewest cars, and where those are too many, the riders of the shortest routes go by taxi.
    """
    import commiv

    depot, cars = given.starts[0], len(given.starts)
    stops = [depot, *range(depot)]
    opens, closes = zip(*(given.windows[stop] for stop in stops), strict=True)
    try:
        found = commiv.solve_pdptw(
            given.time[np.ix_(stops, stops)].astype(np.uint32),
            range(1, depot, 2),
            range(2, depot + 1, 2),
            given.people,
            given.seats[0],
            opens,
            closes,
            [given.service[stop] for stop in stops],
            seed=seed + 1,
            max_vehicles=cars * (seed % 2),
            fleet_min=seed % 2 == 0,
            veh_penalty=given.taxi * (seed % 2 == 0),
            wall_ms=round(1000 * seconds),
        )
    except commiv.InfeasibleError:
        return {}
    routes = sorted(found.routes, key=len, reverse=True)[:cars]
    return {car: [stop - 1 for stop in route] for car, route in enumerate(routes)}


def ortools_orders(given: Matrices, seconds: float, seed: int) -> Orders:
    """Parallel cheapest insertion, then guided local search."""
    from ortools.constraint_solver import pywrapcp, routing_enums_pb2

    starts = list(given.starts)
    stops = [2 * number + side for number in given.shuffled(seed) for side in (0, 1)]
    stops += range(len(stops), len(given.cost))
    manager = pywrapcp.RoutingIndexManager(len(stops), len(starts), starts, [n + 1 for n in starts])
    model, grid = pywrapcp.RoutingModel(manager), np.ix_(stops, stops)
    model.SetArcCostEvaluatorOfAllVehicles(model.RegisterTransitMatrix(given.cost[grid].tolist()))
    time = (given.time + np.array(given.service)[:, None])[grid]
    horizon = max(end for _, end in given.windows)
    model.AddDimension(model.RegisterTransitMatrix(time.tolist()), horizon, horizon, False, "time")
    loads = [given.people[n // 2] * (1 - 2 * (n % 2)) if n < starts[0] else 0 for n in stops]
    model.AddDimensionWithVehicleCapacity(
        model.RegisterUnaryTransitVector(loads), 0, given.seats, True, "load"
    )
    clock = model.GetDimensionOrDie("time")
    for car, start in enumerate(starts):
        model.SetVehicleUsedWhenEmpty(True, car)
        for index in (model.Start(car), model.End(car)):
            clock.CumulVar(index).SetRange(*given.windows[start])
    for node in range(0, starts[0], 2):
        pickup, dropoff = manager.NodeToIndex(node), manager.NodeToIndex(node + 1)
        model.AddPickupAndDelivery(pickup, dropoff)
        model.solver().Add(model.VehicleVar(pickup) == model.VehicleVar(dropoff))
        model.solver().Add(clock.CumulVar(pickup) <= clock.CumulVar(dropoff))
        for index, stop in ((pickup, stops[node]), (dropoff, stops[node + 1])):
            clock.CumulVar(index).SetRange(*given.windows[stop])
            model.AddDisjunction([index], given.taxi // 2)
    settings = pywrapcp.DefaultRoutingSearchParameters()
    strategies = routing_enums_pb2.FirstSolutionStrategy, routing_enums_pb2.LocalSearchMetaheuristic
    settings.first_solution_strategy = strategies[0].PARALLEL_CHEAPEST_INSERTION
    settings.local_search_metaheuristic = strategies[1].GUIDED_LOCAL_SEARCH
    settings.time_limit.FromMilliseconds(round(1000 * seconds))
    found, orders = model.SolveWithParameters(settings), {}
    for car in range(len(starts)) if found else ():
        index, orders[car] = found.Value(model.NextVar(model.Start(car))), []
        while not model.IsEnd(index):
            orders[car].append(stops[manager.IndexToNode(index)])
            index = found.Value(model.NextVar(index))
    return orders

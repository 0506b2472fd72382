"""Scenarios for the tests: small ones to check by hand, and random ones with every feature."""

from dataclasses import replace
from itertools import pairwise
from pathlib import Path
from random import Random

from solver import (
    Conditions,
    Discount,
    Driver,
    Edge,
    Hov,
    Node,
    Period,
    Request,
    Scenario,
    Toll,
    Weights,
)

ROOT = Path(__file__).parents[1]
SAMPLES = ROOT / "tests" / "samples"


def scenario(edges, drivers=(), requests=(), closed="", **weights):
    """The nodes are those that the edges name."""
    names = dict.fromkeys(name for edge in edges for name in (edge.from_node, edge.to_node))
    nodes = [Node(name, x, x % 2, through=name not in closed) for x, name in enumerate(names)]
    return Scenario(
        nodes=nodes, edges=edges, drivers=drivers, requests=requests, weights=Weights(**weights)
    )


def road(name, km=10, minutes=10, **options):
    """Road "ab" joins a and b."""
    return Edge(name, name[0], name[1], km, minutes, **options)


def line(drivers=(), requests=(), **options):
    """a - b - c - d, each road 10 km and 10 minutes."""
    return scenario([road(a + b) for a, b in pairwise("abcd")], drivers, requests, **options)


def random_scenario(seed, drivers=None, requests=None, *, periods=False, carpools=False):
    """Every key of version 1 is used, and those of periods and of carpools if they are asked for.

    The numbers of drivers and requests are small unless they are given. A seed gives the same map
    and trips with and without the keys of version 2.
    """
    problem = _random_version_1(seed, drivers, requests)
    problem = with_random_periods(problem, seed) if periods else problem
    return with_random_carpools(problem, seed) if carpools else problem


def _random_version_1(seed, drivers, requests):
    random = Random(seed)
    # Whole numbers make ties; fractions make rounding errors.
    fractional = seed % 2

    def amount(most):
        return random.uniform(0, most) if fractional else random.randint(0, most)

    def maybe(chance, value):
        return value if random.random() < chance else None

    def window(start):
        opens = start + amount(40)
        return opens, opens + random.choice([0, amount(15), amount(90), amount(90)])

    names = [f"n{number}" for number in range(random.randint(2, 9))]
    nodes = [Node(name, amount(50), amount(50), through=random.random() > 0.12) for name in names]
    ends = [*pairwise(names), *(random.choices(names, k=2) for _ in range(random.randint(0, 14)))]
    edges = []
    for number, (tail, head) in enumerate(ends):
        hov = Hov(random.randint(1, 4), amount(8), only=random.random() < 0.2)
        tiers = [Discount(random.randint(2, 5), amount(12)) for _ in range(random.randint(0, 2))]
        km, minutes = (0, 0) if random.random() < 0.08 else (amount(12), amount(18))
        edges.append(
            Edge(
                f"e{number}",
                tail,
                head,
                km,
                minutes,
                one_way=random.random() < 0.2,
                shape=maybe(0.2, [(amount(50), amount(50))]) or (),
                hov=maybe(0.4, hov),
                toll=maybe(0.3, Toll(amount(25), discounts=tiers)),
            )
        )
    count, drivers = drivers or random.choice([0, 1, 1, 2, 3, 3, 4, 5]), []
    for number in range(count):
        people, depart = random.choice([1, 1, 2]), 390 + amount(30)
        drivers.append(
            Driver(
                f"d{number}",
                *random.choices(names, k=2),
                depart=depart,
                arrive=maybe(0.6, depart + amount(260)),
                people=people,
                capacity=maybe(0.6, people + random.randint(0, 4)),
                max_trip_minutes=maybe(0.35, amount(120)),
            )
        )
    requests = [
        Request(
            f"r{number}",
            *random.choices(names, k=2),
            people=random.choice([1, 1, 1, 2, 3]),
            pickup=maybe(0.75, window(420)),
            dropoff=maybe(0.6, window(450)),
            pickup_minutes=maybe(0.3, amount(3)) or 0,
            dropoff_minutes=maybe(0.3, amount(3)) or 0,
            max_ride_minutes=maybe(0.35, amount(50)),
            taxi_cost=maybe(0.2, amount(60)),
            driver=maybe(0.15, random.choice(drivers).id) if drivers else None,
        )
        for number in range(requests or random.randint(0, 10))
    ]
    weights = Weights(
        **{w: random.choice([0, 0.3, 1, 1, 2]) for w in ("ride_time", "distance", "toll")}
    )
    return Scenario(nodes=nodes, edges=edges, drivers=drivers, requests=requests, weights=weights)


def with_random_periods(problem, seed):
    """Add periods that change while the trips are under way, and that change most roads."""
    random = Random(f"periods {seed}")

    def amount(most):
        return random.uniform(0, most) if seed % 2 else random.randint(0, most)

    periods, time = [], 385 + amount(40)
    for number in range(random.randint(1, 4)):
        periods.append(Period(f"p{number}", time, time := time + 3 + amount(35)))
        time += random.choice([0, 1 + amount(20)])
    if random.random() < 0.3:
        periods.append(Period("night", 1300, 1440 + 380))

    def conditions(edge):
        hov = Hov(random.randint(1, 3), amount(8), only=random.random() < 0.25)
        tiers = [Discount(random.randint(2, 3), amount(6)) for _ in range(random.randint(0, 1))]
        return Conditions(
            minutes=random.choice([None, edge.minutes + amount(25), amount(18)]),
            hov=random.choice([None, None, False, hov]),
            toll=random.choice([None, None, False, Toll(amount(25), discounts=tiers)]),
        )

    edges = [
        replace(edge, by_period={p.id: conditions(edge) for p in periods if random.random() < 0.6})
        for edge in problem.edges
    ]
    return replace(problem, periods=periods, edges=edges)


def with_random_carpools(problem, seed):
    """Add drivers who may ride, optional cars, fixed costs, round trips and a price on time.

    Some drivers go the way of another, and some requests have the id of a driver.
    """
    random, drivers = Random(f"carpools {seed}"), []
    for driver in problem.drivers:
        if drivers and random.random() < 0.4:
            other = random.choice(drivers)
            driver = replace(driver, origin=other.origin, destination=other.destination)
        drivers.append(
            replace(
                driver,
                may_ride=random.random() < 0.6,
                optional=random.random() < 0.2,
                fixed_cost=random.choice([0, 5, 12.5, 40]),
            )
        )
    requests = list(problem.requests)
    if requests and drivers and random.random() < 0.5:
        requests[-1] = replace(requests[-1], id=random.choice(drivers).id)
    trips = [*drivers, *requests]
    linkable = [
        n for n, trip in enumerate(trips) if getattr(trip, "may_ride", True) or seed % 5 == 0
    ]
    random.shuffle(linkable)
    for label in range(random.randint(0, 1 + len(trips) // 5)):
        for number in linkable[: (size := random.choice([1, 2, 2, 2, 2, 3]))]:
            trips[number] = replace(trips[number], round_trip=f"t{label}")
        del linkable[:size]
    return replace(
        problem,
        drivers=trips[: len(drivers)],
        requests=trips[len(drivers) :],
        weights=replace(problem.weights, driver_time=random.choice([0, 0.3, 1, 1])),
    )


def minimised(problem, plan, objective=None):
    """The plan's value under an objective; by default its own."""
    if (objective or plan.objective) == "congestion":
        return plan.totals.cost
    by_taxi = {entry.request for entry in plan.unserved}
    return plan.totals.km + sum(problem.taxi_cost(r) for r in problem.requests if r.id in by_taxi)


ZOE = "<b>Zoë</b> & co"


def three_ways():
    """Three ways from a to d: short, slow and tolled; middling; and long, with a fast HOV lane.

    Zoë carries Ray all the way. Bo drives the short way much later, alone.
    """
    places = {"a": (0, 0), "b": (10, 5), "c": (10, -5), "d": (20, 0)}
    return Scenario(
        name="<i>Three</i> ways",
        nodes=[Node(name, *xy, name=f"<u>{name}</u>") for name, xy in places.items()],
        edges=[
            road("ad", 20, 60, toll=Toll(1)),
            road("ab", 11, 20),
            road("bd", 11, 20),
            road("ac", 15, 30, hov=Hov(2, 10)),
            road("cd", 15, 10, toll=Toll(4, discounts=[Discount(2, 0)])),
        ],
        drivers=[Driver(ZOE, "a", "d", depart=420), Driver("Bo", "a", "d", depart=600)],
        requests=[Request("Ray", "a", "d", pickup=(420, 700))],
    )


def tiny_scenario(seed, *, periods=False, carpools=False):
    """Small enough for a brute force."""
    whole = random_scenario(seed)
    drivers = whole.drivers[:2]
    pins = {None, *(driver.id for driver in drivers)}
    requests = [request for request in whole.requests if request.driver in pins][:3]
    problem = replace(whole, edges=whole.edges[:12], drivers=drivers, requests=requests)
    problem = with_random_periods(problem, seed) if periods else problem
    return with_random_carpools(problem, seed) if carpools else problem


def plain(problem):
    """Without the keys that the paper's programme lacks."""
    kept = {"pickup_minutes": 0, "dropoff_minutes": 0, "max_ride_minutes": None, "driver": None}
    return replace(
        problem,
        requests=[replace(request, **kept) for request in problem.requests],
        drivers=[replace(driver, max_trip_minutes=None) for driver in problem.drivers],
    )


def suited_to(method, seed):
    """A random scenario that the method takes, and is quick on."""
    if method == "paper-ip":
        return plain(tiny_scenario(seed))
    return tiny_scenario(seed) if method == "exact" else random_scenario(seed)

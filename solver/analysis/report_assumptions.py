"""Lists what a result takes for granted, and what it leaves out, for a report or a workbook."""

from collections import defaultdict
from collections.abc import Iterator

from ..model import Plan, Scenario, ever_has, format_number, is_closure
from ..model.conditions import hours_of, times_of_day
from ..model.scenario import CO2_KG_PER_KM, DAYS_PER_YEAR
from .carpool_groups import round_trips
from .factors import FACTOR_SOURCES, hourly_value
from .roads import speed_of
from .wording import LengthUnit, counted, listed, money

NOT_MODELLED = (
    (
        "Other traffic",
        "Road speeds are given. They do not respond to the cars that are removed, to a lane that "
        "fills or is taken from other traffic, or to new trips that a freer road draws.",
    ),
    (
        "Who would join",
        "Every driver and rider is taken to join, and to follow the plan every day. Every rider is "
        "taken to drive alone otherwise; one who would take a bus or walk removes no car.",
    ),
    (
        "Taxis",
        "A request that no driver serves goes by taxi. Its time, distance and CO₂ are counted "
        "neither in the plan nor in driving alone.",
    ),
    (
        "Other costs",
        "Building and enforcing lanes, running the scheme, fuel, and delays from day to day.",
    ),
)


def assumptions(
    scenario: Scenario, plan: Plan, unit: LengthUnit, *, has_margins: bool | None
) -> Iterator[tuple[str, str]]:
    """Yield each assumption's subject and words. `has_margins` is None for a plan on its own."""
    riders = sum(request.people for request in scenario.requests)
    yield (
        "Trips",
        f"{counted(len(scenario.drivers), 'driver')}, and "
        f"{counted(len(scenario.requests), 'request')} for {counted(riders, 'person', 'people')}. "
        "Figures are for these trips, made once.",
    )
    if roles := _roles(scenario):
        yield "Who drives", roles
    yield "Roads", _roads(scenario, unit)
    if scenario.periods:
        yield "Times of day", _periods(scenario)
    weights = scenario.weights
    ride, km, toll, taxi = (
        format_number(each, 6)
        for each in (weights.ride_time, weights.distance, weights.toll, weights.taxi)
    )
    more = ""
    if weights.driver_time:
        more += f" A minute of a driver's own time counts {format_number(weights.driver_time, 6)}."
    if any(driver.fixed_cost for driver in scenario.drivers):
        more += " A car's fixed cost, such as parking, counts in full if the car is on the road."
    yield (
        "Weighted cost",
        f"{ride} for each minute of ride time, {km} for each km driven, {toll} for each unit of "
        f"toll, and {taxi} for each taxi.{more} Planning for congestion makes this as low as it "
        "can.",
    )
    yield (
        "Driving alone",
        "Each party takes its own car, on the route with the least weighted cost for one person"
        + ", at the time when its trip begins in the plan" * bool(scenario.periods)
        + ". Where roads are edited, these routes are kept as they were before the edits.",
    )
    yield from _factors(scenario)
    yield "Search", _search(plan, has_margins)


def _roles(scenario: Scenario) -> str:
    drivers, sentences = scenario.drivers, []
    if count := sum(driver.may_ride for driver in drivers):
        sentences.append(f"{counted(count, 'driver')} may leave the car at home and ride.")
    if count := sum(driver.optional for driver in drivers):
        cars = counted(count, "optional car")
        sentences.append(f"{cars} need not run, and would not if everyone drove alone.")
    if labels := round_trips(scenario):
        trips = counted(len(labels), "round trip is", "round trips are each")
        sentences.append(f"{trips} carried both ways or not at all.")
    return " ".join(sentences)


def _periods(scenario: Scenario) -> str:
    periods = sorted(scenario.periods, key=lambda period: period.from_minute)
    hours = [f"{each.id} {hours_of(periods, [each.id])[0]}" for each in periods]
    return (
        f"Roads may have other times, lanes and tolls in {listed(hours, len(hours))}. A car that "
        "is on a road as a period changes goes on at the new pace. Its toll is that at entry."
    )


def _roads(scenario: Scenario, unit: LengthUnit) -> str:
    edges = scenario.edges
    text = f"{unit.format(sum(edge.km for edge in edges))} of road"
    tolled = sum(ever_has(edge, "toll") for edge in edges)
    text += f", with tolls on {counted(tolled, 'section')}." if tolled else ", with no tolls."
    if lanes := lane_speeds(scenario, unit):
        text += f" {lanes}"
    return text + (f" Map: {scenario.map_credit}" if scenario.map_credit else "")


def lane_speeds(scenario: Scenario, unit: LengthUnit) -> str:
    """Say how fast a scenario's HOV lanes are, beside the other lanes. It is empty without any."""
    edges = [edge for edge in scenario.edges if edge.hov or edge.by_period]
    times, alike = times_of_day(scenario.periods), defaultdict(list)
    for time in times:
        roads = ((edge.km, *edge.conditions(time)) for edge in edges)
        lanes = [
            (km, min(hov.minutes, own), own)
            for km, own, hov, _ in roads
            if hov and not is_closure(hov)
        ]
        if lanes:
            km, *minutes = map(sum, zip(*lanes, strict=True))
            fast, slow = (
                f"{unit.from_km(speed_of(km, each)):,.0f} {unit.speed_symbol}" for each in minutes
            )
            alike[f"{unit.format(km)} at {fast} on average, beside traffic at {slow}."].append(time)
    return " ".join(
        f"HOV lanes: {text}"
        if own == times
        else f"HOV lanes, {', '.join(hours_of(scenario.periods, own))}: {text}"
        for text, own in alike.items()
    )


def _factors(scenario: Scenario) -> Iterator[tuple[str, str]]:
    def source(key: str, is_default: bool) -> str:
        return FACTOR_SOURCES[key] if is_default else "It was set for this scenario."

    co2, days, hourly = scenario.co2_kg_per_km, scenario.days_per_year, hourly_value(scenario)
    yield "CO₂", f"{format_number(co2, 4)} kg a km. {source('co2_kg_per_km', co2 == CO2_KG_PER_KM)}"
    yield (
        "Value of time",
        f"{money(*hourly)} an hour. {source('value_of_time', scenario.value_of_time is None)}"
        if hourly
        else f"None was given in {scenario.currency}, so time is given no value.",
    )
    yield "Days a year", f"{format_number(days)}. {source('days_per_year', days == DAYS_PER_YEAR)}"


def _search(plan: Plan, has_margins: bool | None) -> str:
    text = (
        "The plan is proven best."
        if plan.status == "optimal" and has_margins is None
        else "A search finds good plans, which need not be the best possible."
    )
    if has_margins:
        return text + (
            " A margin (±) is how far a difference may move if the search is repeated. It does not "
            "cover errors in the trips, the speeds or these assumptions."
        )
    unmeasured = " Margins were not measured, so a small difference may be chance."
    return text + unmeasured * (has_margins is False)

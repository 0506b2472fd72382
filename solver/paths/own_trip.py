"""LARAC (Jüttner and others, 2001): a cheap path that keeps a lone driver's hours."""

from ..jit.arrays import TOLERANCE
from ..model import Driver
from ..model.objective import Prices
from .road_map import FASTEST, Path, RoadMap


def own_path(road_map: RoadMap, driver: Driver, prices: Prices) -> Path | None:
    """Return the cheapest path, or a faster one if that is late; None for a stranded driver."""

    def find(prices: Prices) -> Path | None:
        return road_map.path(driver.origin, driver.destination, driver.people, prices)

    def on_time(path: Path) -> bool:
        return path.minutes <= driver.allowed_minutes + TOLERANCE

    late = road_map.quick_path(driver.origin, driver.destination, driver.people, prices)
    if late is None or on_time(late):
        return late
    timely = find(FASTEST)
    if timely is None or not on_time(timely):
        return None
    # Price a minute so that the two paths tie. Any path that then beats them lies between them,
    # so the driver ends up buying little more speed than is needed (Lagrangian relaxation).
    while True:
        extra = max(timely.cost(prices) - late.cost(prices), 0.0)
        tied = prices._replace(minute=prices.minute + extra / (late.minutes - timely.minutes))
        between = find(tied)
        if between is None or not timely.minutes < between.minutes < late.minutes:
            return timely
        if on_time(between):
            timely = between
        else:
            late = between

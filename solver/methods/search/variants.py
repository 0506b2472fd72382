"""The compiled copies of the search, and which of them a scenario uses."""

from enum import StrEnum

from ...model import Scenario
from .params import SearchParams


class Variant(StrEnum):
    """One compiled copy of the search's kernels. Each can do all that the one before can."""

    PLAIN = "plain"  # It is the quickest to compile, and its steps test for no feature.
    GENERAL = "general"  # for limits, carpools, candidate lists and hub labels
    PERIODS = "periods"


def variant_of(scenario: Scenario, params: SearchParams) -> Variant:
    """Return the first variant that has all that a scenario may need.

    The weights play no part, since the trade-off changes them once the clock has started.
    """
    if scenario.follows_clock:
        return Variant.PERIODS
    needs_more = (
        not params.may_be_plain
        or len(scenario.nodes) >= params.labels_from_nodes
        or len(scenario.drivers) > params.scan_up_to
        or any(each.may_ride or each.optional for each in scenario.drivers)
        or any(each.round_trip or each.max_trip_minutes is not None for each in scenario.drivers)
        or any(each.round_trip or each.max_ride_minutes is not None for each in scenario.requests)
    )
    return Variant.GENERAL if needs_more else Variant.PLAIN


def may_search_by_landmarks(scenario: Scenario, params: SearchParams) -> bool:
    """Return whether a scenario is too large for its neighbours to be read from tables."""
    return (
        2 * scenario.rider_count > params.all_pairs_up_to
        or len(scenario.drivers) > params.scan_up_to
        or len(scenario.nodes) >= params.labels_from_nodes
    )

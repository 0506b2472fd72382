"""Roads that are closed for part of the day.

A scenario has no key for this. It holds such a road as HOV-only, for more people than a car has.
"""

from .network import Edge, Hov

CLOSURE_PEOPLE = 99


def is_closure(hov: Hov | None) -> bool:
    """Tell whether an HOV rule closes its road to every car."""
    return hov is not None and hov.only and hov.min_people >= CLOSURE_PEOPLE


def hov_rules(edge: Edge) -> list[Hov]:
    """Return every HOV rule that a road has at some time of day, closures included."""
    rules = edge.hov, *(each.hov for each in (edge.by_period or {}).values())
    return [rule for rule in rules if rule]


def ever_has(edge: Edge, key: str) -> bool:
    """Tell whether a road has an "hov" lane, or a "toll", at any time. A closure is no lane."""
    if key == "toll":
        return bool(edge.toll) or any(each.toll for each in (edge.by_period or {}).values())
    return bool(edge.hov or edge.by_period) and not all(map(is_closure, hov_rules(edge)))

"""The solving methods, one folder each, over what they share in `core`."""

from collections.abc import Iterable

from ..model import InputError, Scenario
from ..model.keys import CARPOOL_KEYS, PERIOD_KEYS, first_use
from .core.method import Method
from .core.path_cache import PathCache
from .exact import EXACT
from .paper import INSERTION, PAPER_IP, TABU
from .search import SEARCH

__all__ = ["METHOD_BY_NAME", "Method", "PathCache", "check_keys", "features_refused_by"]

METHOD_BY_NAME = {method.name: method for method in (SEARCH, INSERTION, TABU, EXACT, PAPER_IP)}

_FEATURE_KEYS = {"periods": PERIOD_KEYS, "carpools": CARPOOL_KEYS}


def features_refused_by(method: str, features: Iterable[str]) -> list[str]:
    """List those of the features "periods" and "carpools" that a method does not honour."""
    return [name for name in features if not _FEATURE_KEYS[name] <= METHOD_BY_NAME[method].keys]


def check_keys(method: Method, scenario: Scenario) -> None:
    """Refuse a scenario that uses a key which the method does not honour, or is too large."""
    if use := first_use(scenario, apart_from=method.keys):
        others = [other.name for other in METHOD_BY_NAME.values() if use.key in other.keys]
        advice = f", or use the method {' or '.join(others)}" if others else ""
        raise InputError(
            f"{use.description}; the method {method.name} cannot honour this key. Remove it{advice}"
        )
    for items, most in (("requests", method.most_requests), ("drivers", method.most_drivers)):
        if (count := len(getattr(scenario, items))) > most:
            raise InputError(
                f"there are {count:,} {items}; the method {method.name} takes at most {most:,}. "
                "Use the method search"
            )

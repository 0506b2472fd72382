"""What the kernels' compiler adds to Numba: tuples by reference, and absent features."""

from typing import NamedTuple

import numpy as np
import pytest
from numba.core.errors import TypingError

from solver.jit import disk_cache
from solver.jit.decorators import inlined, kernel, subroutine
from solver.jit.references import by_reference


@pytest.fixture(autouse=True)
def no_cache(monkeypatch):
    """The cache is not keyed on this file."""
    monkeypatch.setattr(disk_cache, "cache_folder", lambda: None)


@by_reference
class Fare(NamedTuple):
    has_toll: bool | None
    toll: float | None


@by_reference
class Trip(NamedTuple):
    km: np.ndarray
    fare: Fare


@inlined
def toll_of(fare):
    if fare.has_toll:
        return fare.toll * 2  # This cannot be typed where the toll is None.
    return 0.0


@subroutine
def cost_of(trip, leg):
    trip.km[leg] += 1
    return trip.km[leg] + toll_of(trip.fare)


def total_of(trip):
    return cost_of(trip, np.int64(0)) + cost_of(trip, len(trip.km) - 1)


def test_fields_are_read_anew_in_each_call_and_arrays_can_be_written():
    total, km = kernel(total_of), np.array([1.0, 10.0])
    assert total(Trip(km, Fare(True, 100.0))) == 413
    assert total(Trip(km, Fare(False, 100.0))) == 15
    assert total(Trip(km[:1], Fare(True, 0.5))) == 11
    assert km.tolist() == [5, 12]


def test_the_code_of_a_feature_that_is_none_is_not_compiled():
    total = kernel(total_of)
    assert total(Trip(np.zeros(2), Fare(None, None))) == 2
    with pytest.raises(TypingError):
        total(Trip(np.zeros(2), Fare(False, None)))

"""The paper's Insertion, Tabu search (docs/method.md) and integer programme (docs/exact.md)."""

from functools import partial
from typing import TYPE_CHECKING

from ...model.keys import PAPER_KEYS, VERSION_1_KEYS
from ..core.method import Method

if TYPE_CHECKING:
    from ..core.control import SolveControl
    from ..core.instance import Instance
    from ..core.optimiser import Optimiser


def _insertion(instance: "Instance", control: "SolveControl") -> "Optimiser":
    from .insertion import insertion
    from .optimiser import PaperOptimiser

    return PaperOptimiser(insertion, instance)


def _tabu(instance: "Instance", control: "SolveControl") -> "Optimiser":
    from .optimiser import PaperOptimiser
    from .tabu import tabu

    return PaperOptimiser(tabu, instance)


def _integer_programme(instance: "Instance", control: "SolveControl") -> "Optimiser":
    from .ip_optimiser import IpOptimiser

    return IpOptimiser(instance)


# Their routes take room for every driver and request, and each move tries them all.
_Method = partial(Method, most_requests=3000, most_drivers=1000)

INSERTION = _Method(
    name="insertion",
    keys=VERSION_1_KEYS,
    new_optimiser=_insertion,
    ignores_seed=True,
    default_seconds=lambda _: None,
)
TABU = _Method(name="tabu", keys=VERSION_1_KEYS, new_optimiser=_tabu, is_random=True)
PAPER_IP = _Method(name="paper-ip", keys=PAPER_KEYS, new_optimiser=_integer_programme)

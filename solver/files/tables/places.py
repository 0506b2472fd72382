"""A table's places as nodes: by id, by name, or by latitude and longitude."""

import math
import unicodedata
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from ...analysis.connectivity import Connectivity
from ...model import InputError, Scenario, show
from ..maps.globe import KM_PER_DEGREE


def _loose(text: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", text).casefold().replace("’", "'").split())


class Places:
    def __init__(self, scenario: Scenario) -> None:
        self._scenario = scenario
        self._exact: dict[str, dict[str, None]] = {}
        self._loose: dict[str, dict[str, None]] = {}
        self._padded = {}
        self._snapped: dict[tuple[float, float], tuple[str, float]] = {}
        for node in scenario.nodes:
            for text in filter(None, (node.id, node.name)):
                self._exact.setdefault(text, {})[node.id] = None
                self._loose.setdefault(_loose(text), {})[node.id] = None
            if node.id.isdigit():
                self._padded[node.id.lstrip("0")] = node.id

    @property
    def names(self) -> list[str]:
        return list(self._exact)

    def named(self, text: str) -> str | None:
        """None if nothing is called so. An id comes before another place's name."""
        found = self._exact.get(text) or self._loose.get(_loose(text), {})
        if len(found) > 1 and text not in found:
            ids = ", ".join(map(show, list(found)[:5]))
            raise InputError(f"{len(found)} places are called {show(text)}; use an id: {ids}")
        return text if text in found else next(iter(found), None)

    def missing(self, text: str) -> InputError:
        padded = self._padded.get(text.lstrip("0"))
        hint = (
            f"; a spreadsheet may have changed {show(padded)}" if padded and text.isdigit() else ""
        )
        return InputError(f"no place on the map is called {show(text)}{hint}")

    def nearest(self, latitude: float, longitude: float) -> tuple[str, float]:
        """The node that a car can reach and leave, and the km to it."""
        if self._scenario.coordinates != "lonlat" or not self._scenario.nodes:
            raise InputError("the map is not on the globe, so places must be named")
        if abs(latitude) > 90 or abs(longitude) > 360:
            raise InputError(f"latitude {latitude}, longitude {longitude} is not on the globe")
        if (latitude, longitude) not in self._snapped:
            names, xs, ys = self._usable
            east = ((xs - longitude + 180) % 360 - 180) * math.cos(math.radians(latitude))
            squares = east * east + (ys - latitude) ** 2
            best = int(squares.argmin())
            self._snapped[latitude, longitude] = (
                names[best],
                KM_PER_DEGREE * math.sqrt(squares[best]),
            )
        return self._snapped[latitude, longitude]

    @cached_property
    def _usable(self) -> tuple[list[str], NDArray[np.float64], NDArray[np.float64]]:
        usable = set(Connectivity(self._scenario).usable)
        nodes = [node for node in self._scenario.nodes if node.id in usable]
        return [n.id for n in nodes], np.array([n.x for n in nodes]), np.array([n.y for n in nodes])

"""The places that a table can name: nodes by id, name or corner, and streets by position."""

import unicodedata
from functools import cached_property

from ....model import InputError, Node, Scenario, show
from ..values.positions import Position, position_in
from .corners import Corners
from .streets import StreetPoint, Streets


def _loose(text: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", text).casefold().replace("’", "'").split())


class Places:
    """Looks places up on one map. It remembers positions, so keep it while the map is unchanged."""

    def __init__(self, scenario: Scenario) -> None:
        self.scenario = scenario
        self.nodes: dict[str, Node] = {node.id: node for node in scenario.nodes}
        self._exact: dict[str, dict[str, None]] = {}
        self._loose: dict[str, dict[str, None]] = {}
        self._padded = {}
        self._corners = Corners(scenario)
        for node in scenario.nodes:
            for text in filter(None, (node.id, node.name)):
                self._exact.setdefault(text, {})[node.id] = None
                self._loose.setdefault(_loose(text), {})[node.id] = None
            if node.id.isdigit():
                self._padded[node.id.lstrip("0")] = node.id

    @property
    def names(self) -> list[str]:
        """Every id and name."""
        return list(self._exact)

    @property
    def is_on_globe(self) -> bool:
        """Whether the map has latitudes and longitudes."""
        return self.scenario.coordinates == "lonlat" and bool(self.nodes)

    def is_place(self, text: str) -> bool:
        """Tell whether a cell holds a node's id or name, a position or a corner."""
        if _loose(text) in self._loose or position_in(text) is not None:
            return True
        try:
            return self._corners.find(text) is not None
        except InputError:  # It names several.
            return True

    def named(self, text: str) -> str | None:
        """Return the id of the node that is called so, if any. An id comes before a name."""
        found = self._exact.get(text) or self._loose.get(_loose(text), {})
        if len(found) > 1 and text not in found:
            ids = ", ".join(map(show, list(found)[:5]))
            raise InputError(f"{len(found)} places are called {show(text)}; use an id: {ids}")
        if not found and text.endswith(".0") and text[:-2] in self.nodes and text[:-2].isdigit():
            return text[:-2]  # A data frame writes whole numbers so, in a column that has gaps.
        return text if text in found else next(iter(found), None) or self._corners.find(text)

    def not_found(self, text: str) -> InputError:
        """Return the error for a name that no node has."""
        hint = ""
        if text.isdigit() and (padded := self._padded.get(text.lstrip("0"))):
            hint = f"; a spreadsheet may have changed {show(padded)}"
        elif self.is_on_globe and " " in text and any(map(str.isdigit, text)):
            hint = "; addresses are not looked up, so give its latitude and longitude, or a corner"
        return InputError(f"no place on the map is called {show(text)}{hint}")

    def nearest(self, position: Position) -> StreetPoint:
        """Return the nearest point of a street."""
        if not self.is_on_globe:
            raise InputError("the map has no longitude and latitude, so places must be named")
        if abs(position[0]) > 90 or abs(position[1]) > 360:
            hint = (
                "; are the two swapped?"
                if abs(position[1]) <= 90 and abs(position[0]) <= 180
                else ""
            )
            raise InputError(
                f"latitude {position[0]:g}, longitude {position[1]:g} is out of range{hint}"
            )
        return self.streets.nearest(position)

    @cached_property
    def streets(self) -> Streets:
        """The map's streets, which are indexed when a position is first looked up."""
        return Streets(self.scenario)

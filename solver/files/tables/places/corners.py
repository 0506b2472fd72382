"""Street corners as people write them, such as "E Lombard St & Oldham St"."""

import re
from collections import defaultdict
from functools import cached_property

from ....analysis.connectivity import Connectivity
from ....model import InputError, Scenario, show
from ..values.headers import plain_words
from .streets import allows_stops, km_between

_JOINT = re.compile(r"(?i)\s*[&/@+]\s*|\s+(?:and|at|x)\s+")
_DIRECTIONS = {
    **{"north": "n", "south": "s", "east": "e", "west": "w"},
    **{"northeast": "ne", "northwest": "nw", "southeast": "se", "southwest": "sw"},
}
_KINDS = {
    **{"street": "st", "avenue": "ave", "av": "ave", "road": "rd", "boulevard": "blvd"},
    **{"drive": "dr", "lane": "ln", "place": "pl", "court": "ct", "terrace": "ter", "way": "way"},
    **{"parkway": "pkwy", "highway": "hwy", "square": "sq", "circle": "cir", "alley": "aly"},
    **{"crescent": "cres", "close": "cl", "trail": "trl"},
}
_SHORT = _DIRECTIONS | _KINDS | {"saint": "st", "mount": "mt", "fort": "ft"}
_ONE_CORNER_KM = 0.2  # Divided streets and staggered junctions meet at several nodes.

_Words = tuple[str, ...]


class Corners:
    """Finds the node at which two named streets meet."""

    def __init__(self, scenario: Scenario) -> None:
        self._scenario = scenario

    def find(self, text: str) -> str | None:
        """Return the id of the corner that a text names, if any. Refuse one that could be two."""
        text = re.sub(r"(?i)^(?:the )?corner of ", "", text[:200])
        for joint in _JOINT.finditer(text):
            one, other = _words(text[: joint.start()]), _words(text[joint.end() :])
            for index in self._streets if one and other and one != other else ():
                if nodes := index.get(one, set()) & index.get(other, set()):
                    return self._one_of(sorted(nodes), text)
        return None

    @cached_property
    def _streets(self) -> tuple[dict[_Words, set[str]], dict[_Words, set[str]]]:
        """The nodes of each street: by its whole name, and by that name's shorter forms too."""
        by_name = defaultdict[str, set[str]](set)
        for edge in self._scenario.edges:
            if edge.name and allows_stops(edge):
                by_name[edge.name] |= {edge.from_node, edge.to_node}
        whole, loose = defaultdict[_Words, set[str]](set), defaultdict[_Words, set[str]](set)
        for name, nodes in by_name.items():
            words = _words(re.sub(r" \(.*\)$", "", name))
            whole[words] |= nodes
            for form in _shorter_forms(words):
                loose[form] |= nodes
        return whole, loose

    @cached_property
    def _usable(self) -> set[str]:
        return set(Connectivity(self._scenario).usable)

    @cached_property
    def _points(self) -> dict[str, tuple[float, float]]:
        return {node.id: (node.x, node.y) for node in self._scenario.nodes}

    def _one_of(self, nodes: list[str], text: str) -> str:
        if len(nodes) == 1:
            return nodes[0]
        first = next((node for node in nodes if node in self._usable), nodes[0])
        position = self._points[first][::-1]
        if self._scenario.coordinates != "lonlat" or any(
            km_between(position, self._points[node]) > _ONE_CORNER_KM for node in nodes
        ):
            ids = ", ".join(map(show, nodes[:5]))
            raise InputError(f"{len(nodes)} corners could be {show(text)}; use an id: {ids}")
        return first


def _words(name: str) -> _Words:
    return tuple(_SHORT.get(word, word) for word in plain_words(name).split())


def _shorter_forms(words: _Words) -> set[_Words]:
    """Return a street's name with and without its compass point and its kind."""
    forms = {words}
    for end, optional in ((0, _DIRECTIONS), (-1, _DIRECTIONS), (-1, _KINDS)):
        fitting = (each for each in forms if len(each) > 1 and each[end] in optional.values())
        forms |= {each[:-1] if end else each[1:] for each in fitting}
    return forms

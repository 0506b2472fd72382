"""The layers of a map: its arcs' minutes, km and tolls for each class of load."""

from typing import NamedTuple

import numpy as np

from ..jit.arrays import Array
from .road_map import RoadMap


class Layers(NamedTuple):
    """Sets of arc measures. Layer n is for the class of load n % len(loads).

    A class of load is all the numbers of people that meet the same HOV lanes and tolls.
    """

    measures: list[Array]
    loads: Array  # the fewest people of each class
    fewest: int  # in any car
    most: int

    @property
    def class_of_people(self) -> Array:
        """The class of each number of people, up to the first that is in the last class."""
        classes = np.searchsorted(self.loads[1:], np.arange(self.loads[-1] + 1), "right")
        return classes.astype(np.int64)

    def class_of(self, people: int) -> int:
        """Return the class of load of so many people."""
        return int(self.loads[1:].searchsorted(people, "right"))

    def riders(self, layer: int) -> tuple[int, int]:
        """Return the fewest and the most people that a layer adds to the emptiest car."""
        number, loads = layer % len(self.loads), [*self.loads.tolist(), self.most + 1]
        return max(loads[number] - self.fewest, 0), loads[number + 1] - 1 - self.fewest


def load_layers(road_map: RoadMap, fewest: int, most: int) -> Layers:
    """Return a layer for each class of load of cars that hold from `fewest` to `most` people."""
    thresholds = road_map.thresholds
    loads = thresholds[(thresholds >= road_map.threshold(fewest)) & (thresholds <= most)]
    return Layers([road_map.arc_measures(int(people)) for people in loads], loads, fewest, most)

"""The HOV lanes and HOV-only roads of a GMNS network."""

import re
from collections.abc import Mapping
from dataclasses import replace

from ....model import CLOSURE_PEOPLE, Hov, is_closure
from ..link_table import whole_number_text
from ..uses import Uses
from .tables import GmnsFolder, ids_in


class HovLanes:
    """Says from lane.csv and a link's own uses which cars it favours."""

    def __init__(self, folder: GmnsFolder, uses: Uses, *, is_own: bool) -> None:
        table, self._is_own, self._has_table = (
            folder.table("lane"),
            is_own,
            bool(folder.file("lane")),
        )
        self._uses = uses
        self._lanes: dict[str, list[tuple[str, str]]] = {}  # each link's lanes: ids and uses
        self._links: dict[str, str] = {}  # by lane
        ids = map(whole_number_text, ids_in(table, "id"))
        for lane, link, text in zip(ids, ids_in(table, "link"), table.texts("uses"), strict=True):
            self._lanes.setdefault(self._key(link), []).append((lane, text))
            self._links[lane] = self._key(link)

    def link_of(self, lane: str) -> str | None:
        """Return the link of the lane with this id, if lane.csv has it."""
        return self._links.get(whole_number_text(lane))

    def _people(self, link: str, changed: Mapping[str, str]) -> list[int | None]:
        """Return the people that each of a link's lanes needs, with None for a bus lane."""
        texts = (changed.get(lane, text) for lane, text in self._lanes.get(self._key(link), ()))
        needs = ((self._uses.fewest_people(text) if text else 1, text) for text in texts)
        return [people for people, text in needs if people or "bus" in text.lower()]

    def of_link(
        self, link: str, people: int, lane_count: str, changed: Mapping[str, str] | None = None
    ) -> tuple[int, bool]:
        """Return the people that a link's HOV lane needs, or 0, and whether the rest are barred.

        `people` is the fewest that the link's own uses allow, and `lane_count` its `lanes` cell.
        `changed` has the uses of the lanes that differ at some time of day, by their ids.
        """
        if people > 1:
            return people, True
        lanes = self._people(link, changed or {})
        if changed and not any(lanes) and self._lists_all(link, lane_count):
            return CLOSURE_PEOPLE, True
        if not (needs := [each for each in lanes if each and each > 1]):
            return 0, False
        # A table may list only some lanes. Older exports of ours list only the HOV lane.
        count = re.match(r"[0-9]{1,3}", lane_count)
        has_all = not self._is_own and len(lanes) >= (int(count[0]) if count else 1)
        return min(needs), has_all and 1 not in lanes

    def is_for_buses(self, link: str, lane_count: str) -> bool:
        """Return whether the link has as many bus lanes as its `lanes` cell says, and no others."""
        lanes, count = self._people(link, {}), re.match(r"[0-9]{1,3}", lane_count)
        return bool(lanes) and not any(lanes) and len(lanes) >= (int(count[0]) if count else 1)

    def as_saved(self, saved: Hov | None, people: int, only: bool, stretch: float) -> Hov | None:
        """Return the HOV lane in our own extra columns, unless an edit to GMNS's has replaced it.

        `people` and `only` are from `of_link`. The link's time has been multiplied by `stretch`.
        """
        if saved is None:
            return None
        if people == CLOSURE_PEOPLE and is_closure(saved):
            people = saved.min_people
        is_same = people and only == saved.only and (people == saved.min_people or not only)
        is_unwritten = not people and (saved.min_people == 1 or not (saved.only or self._has_table))
        if not is_same and not is_unwritten:
            return None
        minutes = saved.minutes if stretch == 1 else round(saved.minutes * stretch, 6)
        return replace(saved, min_people=people or saved.min_people, minutes=minutes)

    def _lists_all(self, link: str, lane_count: str) -> bool:
        count = re.match(r"[0-9]{1,3}", lane_count)
        return len(self._lanes[self._key(link)]) >= (int(count[0]) if count else 1)

    def _key(self, link: str) -> str:
        return link if self._is_own else whole_number_text(link)

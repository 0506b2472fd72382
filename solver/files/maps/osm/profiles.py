"""What a way's tags mean for a car: whether it may drive there, how fast, and at what toll."""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from ....model import Period
from ..building import USUAL_SPEED
from .access import (
    ACCESS_KEYS,
    CAR_KEYS,
    NO,
    YES,
    Access,
    Tags,
    has_unknown_access,
    is_hov_designated,
    is_too_small,
    one_way_value,
    stated_access,
    with_hov,
)
from .charges import TollTags, has_unread_charge, toll_of
from .names import road_name, street_name
from .speeds import FERRY_SPEED, PATH_SPEEDS, ROAD_SPEEDS, speed_limit

CLOSED = "private or closed roads"
UNREAD_CONDITIONS = "ways with rules for certain hours (:conditional tags)"

_YARDS = {"parking_aisle", "driveway", "drive-through", "emergency_access"}
_RULE_KEYS = {*ACCESS_KEYS, "hov", "maxspeed", "toll", "charge", "oneway", "lanes"}
# A tag that is read has a key that starts with one of these, or is `source:maxspeed`.
_READ_KEYS = _RULE_KEYS | {
    *("highway", "route", "ferry", "duration", "area", "service", "junction", "motorroad"),
    *(
        "tunnel",
        "fee",
        "zone",
        "impassable",
        "smoothness",
        "disused",
        "abandoned",
        "maxheight",
        "maxwidth",
    ),
}
_OTHER_VEHICLES = {
    *("foot", "bicycle", "moped", "motorcycle", "horse", "hgv", "goods", "trailer", "hazmat"),
    *("bus", "psv", "taxi", "emergency"),
}
_MOST_LANES = 30


class Profile(NamedTuple):
    """What a car meets on a way, in one direction. `speed` is in km/h.

    `hov_people` is the people that an HOV lane or an HOV-only road needs, and 0 with neither.
    `changes` has the hours of the day in which the way differs, each with its profile then.
    """

    name: str | None
    street: str | None
    road_class: str | None
    tunnel: bool
    speed: float
    speed_is_given: bool
    access: Access
    hov_people: int
    toll: TollTags | None
    changes: tuple[tuple[Period, "Profile"], ...] = ()

    def at(self, time: float) -> "Profile":
        """Return the profile at a time of day."""
        return next((each for hours, each in self.changes if hours.includes(time)), self)


class WayRules(NamedTuple):
    """All that a way's tags mean. A profile is None where no car may drive in that direction.

    `left_out` is the summary's reason if both are None, and `unread` its words for each kind of
    tag that matters and is not read.
    """

    along: Profile | None
    against: Profile | None
    left_out: str
    unread: tuple[str, ...]


def way_rules(tags: Tags, usual_people: int) -> WayRules:
    """Interpret cleaned tags. `usual_people` is what an HOV lane needs where they do not say."""
    rules = _nameless_rules(read_tags(tags), usual_people)
    if rules.left_out or not (street := street_name(tags)):
        return rules
    name = road_name(tags)
    along, against = (each and each._replace(name=name, street=street) for each in rules[:2])
    return WayRules(along, against, "", rules.unread)


def read_tags(tags: Tags) -> frozenset[tuple[str, str]]:
    """Return the tags that bear on a car, which do not include the names."""
    return frozenset(
        (key, value)
        for key, value in tags.items()
        if key.partition(":")[0] in _READ_KEYS or key == "source:maxspeed"
    )


@lru_cache(maxsize=5000)  # Most ways differ only in their names.
def _nameless_rules(items: frozenset[tuple[str, str]], usual_people: int) -> WayRules:
    tags = dict(items)
    if why := _reason_left_out(tags) if tags.keys() & {"highway", "route"} else "":
        return WayRules(None, None, why, ())
    along, against = _profiles(tags, usual_people)
    if not (along or against):
        return WayRules(None, None, CLOSED, ())
    return WayRules(along, against, "", tuple(_unread_tags(tags)))


def cleaned(tags: Tags) -> dict[str, str]:
    """Return the tags trimmed, without empty ones, and in lower case except for names."""
    trimmed = ((key.strip(), value.strip()) for key, value in tags.items())
    return {k: v if k in ("name", "ref") else v.lower() for k, v in trimmed if v}


def is_ferry(tags: Tags) -> bool:
    """Return whether a way is a ferry or a train that carries cars, and not also a road."""
    return tags.get("route") in ("ferry", "shuttle_train") and (
        tags.get("highway") not in ROAD_SPEEDS or "duration" in tags
    )


def _reason_left_out(tags: Tags) -> str:
    """Return why this kind of way is no road for cars, or "" if it may be one."""
    kind = tags.get("highway", "")
    admits_cars = any(
        with_hov(stated_access(side, CAR_KEYS) or Access.CLOSED, side) != Access.CLOSED
        for side in (_one_side(tags, ":forward"), _one_side(tags, ":backward"))
        if kind not in ROAD_SPEEDS
    )
    if kind in ("construction", "proposed"):
        return "ways under construction or proposed"
    if is_ferry(tags):
        is_for_cars = tags["route"] == "shuttle_train" or tags.get("ferry") in ROAD_SPEEDS
        if not (admits_cars or is_for_cars):
            return "ferries that are not tagged as carrying cars"
    elif tags.get("area") == "yes" or not (
        kind in ROAD_SPEEDS or (kind in PATH_SPEEDS and admits_cars)
    ):
        return "paths, tracks and other ways that are not for cars"
    if tags.get("service") in _YARDS:
        return "driveways and parking aisles"
    if one_way_value(tags) == "reversible":
        return "ways whose direction changes with the hour"
    is_disused = any(tags.get(key) == "yes" for key in ("impassable", "disused", "abandoned"))
    is_impassable = tags.get("smoothness") == "impassable" or is_too_small(tags)
    return CLOSED if is_disused or is_impassable else ""


def _profiles(tags: Tags, usual_people: int) -> tuple[Profile | None, Profile | None]:
    one_way = one_way_value(tags)
    has_sides = any(key.endswith((":forward", ":backward")) for key in tags)
    if one_way not in ("yes", "-1") and not has_sides:
        both = _profile(_one_side(tags, ":forward"), usual_people)
        return both, both
    found = []
    for side, barred_by in ((":forward", "-1"), (":backward", "yes")):
        side_tags = _one_side(tags, side)
        if one_way != barred_by:
            found.append(_profile(side_tags, usual_people))
        elif tags.get("oneway:hov") in NO:
            contraflow = {key: value for key, value in side_tags.items() if "lanes" not in key}
            found.append(_profile(contraflow | {"motorcar": "hov"}, usual_people))
        else:
            found.append(None)
    return found[0], found[1]


def _unread_tags(tags: Tags) -> Iterator[str]:
    if any(map(is_condition_for_cars, tags)):
        yield UNREAD_CONDITIONS
    if has_unknown_access(tags):
        yield "ways with an unknown access value"
    if one_way_value(tags) not in ("yes", "no", "-1"):
        yield "ways with an unknown oneway value, taken to be two-way"
    if "maxspeed" in tags and not speed_limit(tags):
        yield "ways with a speed limit that gives no figure"
    if has_unread_charge(tags):
        yield "charges that are not a car's amount for a trip or a distance"
    toll_lanes = [value.split("|") for key, value in tags.items() if key.startswith("toll:lanes")]
    if any("yes" in lanes and {*lanes} != {"yes"} for lanes in toll_lanes):
        yield "ways with a toll on some lanes only"


def is_condition_for_cars(key: str) -> bool:
    """Return whether a key is that of a conditional restriction which could bear on a car."""
    if not key.endswith(":conditional"):
        return False
    parts = key.split(":")
    return parts[0] in _RULE_KEYS and _OTHER_VEHICLES.isdisjoint(parts)


def _one_side(tags: Tags, side: str) -> dict[str, str]:
    """Return the tags that hold in one direction, with `lanes` as that direction's own count."""
    found = dict(tags)
    if one_way_value(tags) not in ("yes", "-1"):
        found.pop("lanes", None)
    for key, value in tags.items():
        if key.endswith(side) and key.partition(":")[0] in _RULE_KEYS:
            found[key.removesuffix(side)] = value
    other = ":backward" if side == ":forward" else ":forward"
    if tags.get(f"toll{other}") in YES:
        found.setdefault("toll", "no")  # Then a `charge` is that of the other direction.
    if tags.get(f"lanes{side}") == "0" and tags.get("lanes:both_ways", "0") == "0":
        if _whole_number(tags.get("lanes", "")) > 1 or _whole_number(tags.get(f"lanes{other}", "")):
            found["motorcar"] = "no"
    return found


def _lanes(tags: Tags) -> list[Tags]:
    """Return each lane's own tags: the road's, refined by those that end in `:lanes`."""
    by_key = {
        key.removesuffix(":lanes"): value.split("|")[:_MOST_LANES]
        for key, value in tags.items()
        if key.endswith(":lanes") and key.partition(":")[0] in _RULE_KEYS
    }
    count = _whole_number(tags.get("lanes", ""))
    # An older form of `hov:lanes` counts the lanes, as `lanes:hov` does.
    if hov_count := _whole_number(tags.get("hov:lanes", "")):
        del by_key["hov"]
    hov_count = hov_count or _whole_number(tags.get("lanes:hov", ""))
    if "hov" not in by_key and hov_count:
        by_key["hov"] = ["designated"] * hov_count + [""] * (not count)
    if not by_key:
        return [tags]
    road = dict(tags)
    if "hov" in by_key and is_hov_designated(tags):
        road["hov"] = "yes"  # The lanes' own values say which of them are reserved.
    lanes: list[Tags] = []
    for index in range(max(count, *map(len, by_key.values()))):
        own = {key: values[index].strip() for key, values in by_key.items() if index < len(values)}
        lane = road | {key: value for key, value in own.items() if value}
        if is_hov_designated(own):  # This overrules a road that is tagged as open to all cars.
            lane = {k: v for k, v in lane.items() if k not in CAR_KEYS or v not in YES}
        lanes.append(lane)
    return lanes


def _whole_number(text: str) -> int:
    return min(int(text), _MOST_LANES) if re.fullmatch(r"[0-9]{1,2}", text) else 0


def _hov_people(tags: Tags, usual_people: int) -> int:
    least = re.match(r"[2-9]", tags.get("hov:minimum") or tags.get("hov", ""))
    return int(least[0]) if least else usual_people


def _lane_access(lane: Tags, toll: TollTags | None) -> Access:
    stated = stated_access(lane)
    if stated_access(lane, CAR_KEYS) is None and lane.get("highway") in PATH_SPEEDS:
        stated = Access.CLOSED
    access = with_hov(Access.OPEN if stated is None else stated, lane)
    if access > Access.HOV and is_hov_designated(lane):
        is_high_occupancy_toll = toll is not None and toll.hov_share is not None
        admits_all_cars = any(lane.get(key) in YES for key in CAR_KEYS)
        return access if is_high_occupancy_toll or admits_all_cars else Access.HOV
    return access


def _profile(tags: Tags, usual_people: int) -> Profile | None:
    lanes = _lanes(tags)
    people = [_hov_people(lane, usual_people) for lane in lanes]
    tolls = [toll_of(lane, least) for lane, least in zip(lanes, people, strict=True)]
    accesses = list(map(_lane_access, lanes, tolls))
    if (access := max(accesses)) == Access.CLOSED:
        return None
    # The road's speed and toll are those of the lanes that most cars may use.
    general = [index for index, each in enumerate(accesses) if each == access]
    reserved = [
        index
        for index, lane in enumerate(lanes)
        if accesses[index] == Access.HOV
        or (accesses[index] > Access.HOV and (is_hov_designated(lane) or lane.get("hov") == "lane"))
    ]
    lane_tolls = [tolls[index] for index in general]
    toll = lane_tolls[0] if all(lane_tolls) else None
    if access > Access.HOV and toll and all(is_hov_designated(lanes[index]) for index in general):
        reserved = []  # Others pay to drive in the same lanes, so carpools pass nobody.
    limit = max(speed_limit(lanes[index]) or 0 for index in general)
    kind = tags.get("highway", "")
    usual = FERRY_SPEED if is_ferry(tags) else ROAD_SPEEDS.get(kind) or PATH_SPEEDS.get(kind)
    return Profile(
        name=None,
        street=None,
        road_class=_road_class(tags),
        tunnel=tags.get("tunnel", "no") not in (*NO, "building_passage"),
        speed=limit or usual or USUAL_SPEED,
        speed_is_given=bool(limit),
        access=access,
        hov_people=min((people[index] for index in reserved), default=0),
        toll=toll,
    )


def _road_class(tags: Tags) -> str | None:
    kind = tags.get("highway", "").removesuffix("_link")
    if is_ferry(tags):
        return "ferry"
    if kind == "motorway" or tags.get("motorroad") == "yes":
        return "motorway"
    if kind in ("trunk", "primary", "secondary", "tertiary"):
        return "main"
    return "street" if kind else None

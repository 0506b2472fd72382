"""Which key a column fills, given the terms of its header and the look of its cells.

The first rule that fits a column gives its key. A rule's `terms` and `when` are lists of
conditions that must all hold. In each, "a|b" means either, and "!a" means not.
"""

from collections.abc import Set
from typing import NamedTuple

# These terms may stand in any header.
_NEUTRAL = {
    "need",
    "trip",
    "own",
    "minutes",
    "hours",
    "scheduled",
    "requested",
    "estimated",
    "actual",
}

_COUNTED = {"seats", "people", "passengers", "companions", "adults", "children"}


class Rule(NamedTuple):
    """One way to name a key. Of two columns for a key, the one of lower `rank` is used."""

    key: str | None
    terms: str
    also: str = ""  # further terms that the header may have
    when: str = ""  # traits of the cells or the table; see column_traits.py
    rank: int = 0
    doubt: str = ""  # why the reading is a guess, as the end of a sentence

    def fits_terms(self, terms: Set[str]) -> bool:
        """Tell whether a header has the rule's terms, and no others than it allows."""
        if not _holds(self.terms, terms):
            return False
        allowed = {*f"{self.terms} {self.also}".replace("|", " ").split()}
        if not allowed.isdisjoint(_COUNTED):
            allowed |= {"number", "count", "reference"}  # as in "# seats"
        return terms - _NEUTRAL <= allowed

    def fits_traits(self, traits: Set[str]) -> bool:
        """Tell whether a column looks as the rule requires."""
        return _holds(self.when, traits)


def _holds(conditions: str, present: Set[str]) -> bool:
    return all(
        any((word.lstrip("!") in present) != word.startswith("!") for word in each.split("|"))
        for each in conditions.split()
    )


_ORIGIN = "origin|home|from|start|pickup"
_DESTINATION = "destination|work|to|end|dropoff"
_WHO = "rider|person"
_TIME = "time|timestamp|date|window"
_LEAVING = f"{_TIME} pickup depart home origin from available"
_REACHING = f"{_TIME} dropoff arrive work destination"
_COUNT = "number count reference total people group including"

_ALREADY_ABOARD = "as people who are already aboard, besides the driver"
_AT_WORK = "as the time at which to be at the destination, not the time of setting out"
_SETS_OUT = "as the time of setting out, not the time at which to be at the destination"


def _place_rules(key: str, names: str, verb: str) -> list[Rule]:
    also = f"place id name {_WHO} driver {verb} drive"
    return [
        Rule(f"{key} latitude", f"{names}|{verb} latitude", also),
        Rule(f"{key} longitude", f"{names}|{verb} longitude", also),
        Rule(key, f"{names}|{verb} place", f"{also} number", "!clock"),
        Rule(key, names, also, "place !clock !count"),
        Rule(key, f"{names} !minutes !hours", also.replace(verb, ""), "!clock !date"),
        Rule(key, verb, names, "text"),
        Rule(key, f"{names}|{verb} area", also, "place !positions", rank=1),
    ]


_PLACES = [
    *_place_rules("origin", _ORIGIN, "depart"),
    *_place_rules("destination", _DESTINATION, "arrive"),
]
_LONE_PLACES = [
    Rule(f"{end} {axis}", axis, "place", f"{when} !survey", 1, f"as the {end}'s")
    for end, when in (("destination", "after-destination"), ("origin", ""))
    for axis in ("latitude", "longitude")
] + [
    Rule("origin", "place|area", f"{_WHO} name", "place !after-destination", 2, "as the origin"),
]
_ROLES_AND_DATES = [
    Rule("role", "driver|drive|offer", "vehicle rider passengers extra people to work", "yes-no"),
    Rule("role", "need trip", f"{_WHO} to work", "yes-no", 0, "so that the others are drivers"),
    Rule("role", "rider", "", "yes-no"),
    Rule("role", "vehicle", "available to", "yes-no", 1, "so that those with a car are drivers"),
    Rule("role", "role", f"{_WHO} driver", "no-values"),
    Rule("status", "status", "request", "cancellations"),
    Rule("status", "cancelled", "", "yes-no"),
    Rule("time zone", "timezone", "", "zones"),
    Rule(None, "start time", "", "form"),
    Rule(None, "start|end", "date time", "survey dated"),
    Rule(None, "trip time !scheduled !requested", "", "!daytime|!clock"),  # how long it takes
    Rule("end date", "date dropoff|arrive|end", "", "date !commute"),
    Rule("date", "date", "pickup depart service appointment shift timestamp", "date|no-values"),
    Rule("date", "date", "number", "day-numbers", 1, "as the number of each trip's day"),
    Rule("date", "date start", "", "date !commute", 1),
    Rule("date", "time|timestamp pickup|depart", "", "date", 1),
]

_ROUND_TRIP = Rule("round trip", "round", "id name reference", "labels text")
_NUMBERED_ROUND_TRIP = _ROUND_TRIP._replace(
    when="labels count", doubt="as labels, so that trips with one number are all carried or none is"
)
_MAY_RIDE = Rule("may ride", "may", "rider people extra to work", "yes-no|empty")
_FIXED_COST = Rule("fixed cost", "fixed cost", "vehicle")

_REQUESTS = [
    *_ROLES_AND_DATES,
    Rule("pickup minutes", "pickup minutes", "", "!daytime"),
    Rule("pickup minutes", "pickup duration|service", "time"),
    Rule("pickup minutes", "boarding", "time duration pickup", "!daytime"),
    Rule("pickup minutes", "pickup time minutes", "", "brief", 1, "as the time spent boarding"),
    Rule(
        "pickup minutes",
        "service time|minutes|duration",
        "",
        "!daytime",
        1,
        "as the time spent boarding",
    ),
    Rule("dropoff minutes", "dropoff minutes", "", "!daytime"),
    Rule("dropoff minutes", "dropoff duration|service", "time"),
    Rule("dropoff minutes", "alighting", "time duration dropoff", "!daytime"),
    Rule("dropoff minutes", "dropoff time minutes", "", "brief", 1, "as the time spent alighting"),
    Rule("window minutes", "window minutes|duration", "pickup time margin", "!daytime !clock"),
    Rule(
        "window minutes",
        "margin",
        "pickup depart time window",
        "!daytime !clock !text",
        1,
        "as the minutes on either side of the one time",
    ),
    Rule("max ride minutes", "max trip", "time duration"),
    Rule("max ride minutes", "max duration|time|minutes", "vehicle", "", 1, "as the longest ride"),
    *(rule for rule in _PLACES if rule.when != "!clock !date"),
    Rule("pickup time", "pickup|depart earliest|from latest|to", _LEAVING),
    Rule("earliest pickup", "pickup|depart earliest|from|start", _LEAVING),
    Rule("latest pickup", "pickup|depart latest|to|end|max", _LEAVING),
    Rule("dropoff time", "dropoff|arrive earliest|from latest|to", _REACHING),
    Rule("earliest dropoff", "dropoff|arrive earliest|from|start", _REACHING),
    Rule("latest dropoff", "dropoff|arrive latest|to|end|max", _REACHING),
    *(rule for rule in _PLACES if rule.when == "!clock !date"),
    Rule("latest dropoff", "latest work|destination", _TIME),
    Rule("appointment", "appointment", f"{_TIME} start"),
    Rule("appointment", "work|shift start", _TIME, "!date", 1),
    Rule("appointment", "work|shift", _TIME, "clock", 1, _AT_WORK),
    Rule("appointment", "start", _TIME, "commute clock !dated", 2, _AT_WORK),
    Rule(None, "dropoff|arrive|end", _TIME, "records"),
    Rule("pickup time", "pickup|depart", _LEAVING),
    Rule("pickup time", "origin|boarding", _TIME, "clock|daytime", 1),
    Rule("pickup time", "start", _TIME, "records", 1),
    Rule("dropoff time", "dropoff|arrive", _REACHING),
    Rule("dropoff time", "destination|alighting", _TIME, "clock|daytime", 1),
    Rule(
        "earliest pickup",
        "earliest|from",
        f"{_TIME} available start",
        "",
        1,
        "as a time of the pickup",
    ),
    Rule("earliest pickup", "window start", _TIME, "", 1, "as a time of the pickup"),
    Rule(
        "latest pickup", "latest|to", f"{_TIME} available start", "", 1, "as a time of the pickup"
    ),
    Rule("latest pickup", "window end", _TIME, "", 1, "as a time of the pickup"),
    Rule("pickup time", "start", _TIME, "", 2, _SETS_OUT),
    Rule("dropoff time", "end", _TIME, "!commute", 2, "as the time of the drop-off"),
    Rule(
        "dropoff time", "time", "", "after-destination after-time", 3, "as the time of the drop-off"
    ),
    Rule("pickup time", "time|window", "date request available", "", 3, _SETS_OUT),
    Rule("pickup time", "date|request", "timestamp", "clock !form", 4, _SETS_OUT),
    Rule("people", "companions including", "total"),
    Rule("companions", "companions", "number extra excluding", "count|yes-no|!text"),
    Rule(
        "companions",
        "extra|excluding people|passengers|rider|seats",
        f"number group total {_WHO}",
        "count|yes-no|!text",
    ),
    Rule("companions", "extra|excluding count"),
    Rule("companions", "children", "number", "adults"),
    Rule("people", "adults", "number"),
    Rule("name", "passengers !count", "name", "text !count", rank=8),
    Rule("people", "people|passengers", f"{_COUNT} rider"),
    Rule("people", f"{_WHO}|group total|including|count", _COUNT),
    Rule("people", f"{_WHO} number", "", "few !distinct", 1, "as the size of a party"),
    Rule("people", "count", "including", "few", 2, "as the size of a party"),
    Rule("people", "seats need|requested|scheduled|taken", _COUNT),
    Rule("people", "seats", _COUNT, "!mixed", 1),
    Rule("people", "seats", "number", "", 1, "as the size of a rider's party"),
    _ROUND_TRIP,
    _NUMBERED_ROUND_TRIP,
    Rule("taxi cost", "taxi cost"),
    Rule("taxi cost", "taxi", "", "!yes-no|count"),
    Rule("driver", "driver", "id name assigned"),
    Rule("id", "id|number !trip"),
    Rule("id", "id|number", "request", rank=1),
    Rule("name", "id|number rider", rank=2),
    Rule("first name", "first", f"name {_WHO}", rank=7),
    Rule("last name", "last", f"name {_WHO}", rank=7),
    Rule("name", "name", rank=3),
    Rule("name", "request|rider", "name", "!clock", rank=4),
    Rule("name", "person", "name", "!clock", rank=5),
    Rule("id", "reference request|trip", "number", "distinct", rank=9),
    Rule("name", f"id|number|reference {_WHO}", rank=10),
    *_LONE_PLACES,
]

_ON_OFFER = (
    "number drive to vehicle people passengers rider extra seats max available offer free capacity"
)
_DRIVERS = [
    *_ROLES_AND_DATES,
    _ROUND_TRIP,
    _NUMBERED_ROUND_TRIP,
    _MAY_RIDE,
    _FIXED_COST,
    Rule("optional", "dispensable", "", "yes-no|empty"),
    Rule("max trip minutes", "max trip|drive", "time duration"),
    Rule("max trip minutes", "max duration|time|minutes", "", "", 1, "as the longest trip"),
    *_PLACES,
    Rule("depart", "depart", f"{_LEAVING} earliest start"),
    Rule("arrive", "arrive", f"{_REACHING} latest end"),
    Rule("arrive", "latest work|destination", _TIME),
    Rule("depart", "earliest start", _TIME),
    Rule("arrive", "latest end", _TIME),
    Rule("depart", "available from|earliest|start", _TIME),
    Rule("arrive", "available to|latest|end", _TIME),
    Rule("appointment", "appointment", f"{_TIME} start"),
    Rule("appointment", "work start", _TIME, "!date", 1),
    Rule("appointment", "shift|work", f"{_TIME} start", "commute clock", 1, _AT_WORK),
    Rule(None, "shift|work end", _TIME, "commute"),
    Rule("depart", "shift start", _TIME, rank=1),
    Rule("arrive", "shift end", _TIME, rank=1),
    Rule("hours", "available|shift|hours", _TIME, "clock"),
    Rule("depart", "pickup|origin", f"{_TIME} earliest from", "", 1),
    Rule("arrive", "dropoff|destination", f"{_TIME} latest", "", 1),
    Rule("depart", "start", _TIME, "!commute", 2),
    Rule("depart", "start", _TIME, "", 2, _SETS_OUT),
    Rule("arrive", "end", _TIME, "", 2),
    Rule("depart", "earliest|from", _TIME, "", 3, _SETS_OUT),
    Rule("arrive", "latest|to", _TIME, "", 3, "as the latest arrival"),
    Rule("arrive", "time", "", "after-destination after-time", 4, "as the latest arrival"),
    Rule("depart", "time|window", "date", "", 4, _SETS_OUT),
    Rule("depart", "depart latest", _LEAVING, "", 5, "as the time of setting out, not as a limit"),
    Rule(None, "seats need"),
    Rule("companions", "seats taken|scheduled", "aboard", "", 1, _ALREADY_ABOARD),
    Rule("capacity", "including seats|capacity|max|offer", f"{_ON_OFFER} total"),
    Rule(
        "free seats",
        "free|available|offer seats|capacity|people|passengers|rider",
        f"{_ON_OFFER} excluding total",
    ),
    Rule("free seats", "extra seats|capacity", "number vehicle"),
    Rule(
        "free seats", "count drive people|passengers|extra", "excluding", "", 1, "as seats on offer"
    ),
    Rule("free seats", "count extra offer", "vehicle"),
    Rule("passenger seats", "excluding|passengers|rider seats|capacity|max", f"{_ON_OFFER} total"),
    Rule("free seats", "offer|free", "max count", "few", 1, "as seats on offer"),
    Rule("capacity", "capacity", "seats vehicle total max people"),
    Rule("capacity", "total|max seats", "number vehicle"),
    Rule("capacity", "max people", "number vehicle"),
    Rule(
        "capacity",
        "seats",
        "number vehicle",
        "",
        1,
        "as all the seats, the driver's among them. If they are for riders alone, match it to "
        "passenger seats",
    ),
    Rule("capacity", "vehicle people", "", "count", 2, "as all the seats, the driver's among them"),
    Rule("companions", "companions", "number extra", "count|yes-no|!text"),
    Rule("companions", "extra|excluding people", "number aboard", "!text|count"),
    Rule("companions", "extra|excluding passengers", "number aboard", "seats"),
    Rule(
        "passenger seats",
        "extra|excluding passengers",
        "number",
        "",
        1,
        "as seats on offer, not as people who are already aboard",
    ),
    Rule("people", "passengers including", f"{_COUNT} aboard vehicle"),
    Rule(
        "companions",
        "passengers",
        "number aboard",
        "zero seats",
        1,
        _ALREADY_ABOARD,
    ),
    Rule(
        "passenger seats",
        "passengers",
        "number",
        "zero",
        1,
        "as seats on offer, not as people who are already aboard",
    ),
    Rule(
        "people",
        "passengers",
        "number aboard",
        "!text|count",
        1,
        "as the people who start in the car, the driver among them. If these passengers are "
        "seats on offer, match it to passenger seats",
    ),
    Rule("people", "people", f"{_COUNT} aboard vehicle"),
    Rule("id", "id|number !trip"),
    Rule("id", "id|number driver", rank=1),
    Rule("id", "id|number vehicle", rank=2),
    Rule("first name", "first", "name driver person", rank=7),
    Rule("last name", "last", "name driver person", rank=7),
    Rule("name", "name", rank=3),
    Rule("name", "driver", "name", rank=4),
    Rule("name", "person", "name", rank=5),
    Rule("name", "vehicle", "name", rank=8),
    Rule("name", "id|number|reference driver|person|vehicle", rank=10),
    *_LONE_PLACES,
]

_OF_THE_CAR = ("people", "companions", "capacity", "passenger seats", "free seats")
_AS_WORK_END = "as the end of work, not the time of leaving home"
_PEOPLE = [
    *(rule for rule in _ROLES_AND_DATES if rule.key not in ("date", "end date")),
    _MAY_RIDE,
    _FIXED_COST,
    Rule("role", "role", f"{_WHO} driver", "empty"),
    Rule(
        "max detour",
        "detour",
        "max time duration count extra drive destination percent to pickup rider offer",
    ),
    Rule("max detour", "extra time|minutes|duration", "max drive", "!daytime", 1),
    Rule("work hours", "shift|work start|from end|to", _TIME, "clock"),
    Rule("work start", "work|shift start|from|arrive", f"{_TIME} latest to", "clock|count !place"),
    Rule("work end", "work|shift end|depart", f"{_TIME} earliest from", "clock|count !place"),
    Rule("work end", "work|shift to|latest", _TIME, "clock"),
    Rule("work end", "return", f"{_TIME} depart home start pickup from work", "clock|count", 1),
    Rule("depart", "depart home", f"{_LEAVING} earliest", "!text"),
    Rule("depart", "depart|pickup earliest", _LEAVING, "!text"),
    Rule(
        "work start", "start|arrive|appointment", f"{_TIME} latest", "clock|count !place !dated", 1
    ),
    Rule("work end", "end", _TIME, "clock|count !place !dated", 1),
    Rule("work start", "start|arrive time", "work shift", "!date !dated", 1),
    Rule("work end", "end time", "work shift", "!date !dated", 1),
    Rule("work start", "start work|shift", "", "empty", 1),
    Rule("work end", "end work|shift", "", "empty", 1),
    Rule("work end", "depart", _TIME, "clock after-time", 2, _AS_WORK_END),
    Rule("depart", "depart|pickup", _LEAVING, "clock", 2, "as the time of leaving home"),
    Rule("work hours", "work|shift|hours", _TIME, "clock", 1),
    Rule("work start", "from", _TIME, "clock", 3, "as the start of work"),
    Rule("work end", "to|latest", _TIME, "clock", 3, "as the end of work"),
    *_place_rules("home", _ORIGIN, "depart"),
    *_place_rules("work", _DESTINATION, "arrive"),
    *(rule for rule in _DRIVERS if rule.key in _OF_THE_CAR or rule.terms == "seats need"),
    Rule("id", "id|number !trip", rank=6),  # Carpools are printed, so a name is better.
    Rule("first name", "first", f"name {_WHO}", rank=4),
    Rule("last name", "last", f"name {_WHO}", rank=4),
    Rule("name", "name", _WHO, rank=3),
    Rule("name", f"{_WHO}|driver", "name", "!clock", rank=5),
    Rule("name", f"id|number|reference {_WHO}", rank=10),
    *(
        Rule(f"{end} {axis}", axis, "place", f"{when} !survey", 1, doubt)
        for end, when, doubt in (("work", "after-work", "as the workplace's"), ("home", "", ""))
        for axis in ("latitude", "longitude")
    ),
    Rule("home", "place|area", f"{_WHO} name", "place", 2, "as the home"),
]

RULES = {"requests": _REQUESTS, "drivers": _DRIVERS, "people": _PEOPLE}

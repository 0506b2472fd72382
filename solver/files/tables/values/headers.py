"""What a column's header says: its terms, and its unit, AM or PM, and time zone.

Words that mean the same become one term, so "PU Addr", "pickupLocation" and "Where should we
pick you up?" all have the terms `pickup` and `place`. header_rules.py gives terms their keys.
"""

import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache

from .time_zones import REGION, ZONE_NAMES

_TERMS = {
    word: term
    for term, words in {
        "pickup": "pickup pickups pu collect collected collection fetch meet meeting",
        "dropoff": "dropoff dropoffs drop dropped delivery setdown",
        "depart": "depart departs departure departing dep leave leaves leaving",
        "arrive": "arrive arrives arrival arriving arr eta",
        "origin": "origin orig source src o",
        "destination": "destination dest target dst d go going headed heading",
        "home": "home live residence residential",
        "work": "work workplace worksite office site school campus venue employer",
        "from": "from",
        "to": "to",
        "start": "start starts started starting begin begins",
        "end": "end ends ended ending finish finishes",
        "place": "place location loc address addr stop node point where station street spot "
        "coordinates coords position gps centroid facility building block depot garage geometry "
        "geom wkt corner intersection junction crossroads",
        "area": "area zone city town suburb village neighborhood neighbourhood postcode zip taz",
        "latitude": "latitude lat y",
        "longitude": "longitude lon lng long x",
        "time": "time times when clock",
        "timestamp": "timestamp ts",
        "date": "date day weekday",
        "window": "window slot range between timeslot timeframe tw",
        "earliest": "earliest early after opens open ready soonest",
        "latest": "latest late by until till before deadline closes close due",
        "appointment": "appointment appt apt bell",
        "shift": "shift class",
        "margin": "flexibility flex tolerance leeway margin",
        "timezone": "timezone tz",
        "boarding": "boarding board load loading",
        "alighting": "alighting alight unload unloading",
        "duration": "duration length",
        "service": "service dwell",
        "max": "max maximum longest limit most",
        "trip": "trip ride rides lift travel journey onboard tour leg",
        "id": "id",
        "reference": "ref reference code identifier uid confirmation",
        "number": "number no nr",
        "count": "count num qty quantity n",
        "name": "name names fullname who",
        "first": "first given forename",
        "last": "last surname",
        "request": "request booking order reservation",
        "rider": "rider passenger",
        "person": "employee staff client customer member patient student participant person "
        "attendee commuter traveller traveler user worker",
        "driver": "driver",
        "vehicle": "vehicle car van veh",
        "people": "people persons party size occupants occupancy headcount travellers travelers",
        "group": "group family",
        "passengers": "passengers riders pax",
        "companions": "companions companion escorts escort attendants attendant guests guest pca "
        "pcas carers carer",
        "extra": "additional addl extra other others more accompanying",
        "adults": "adults adult",
        "children": "children child kids",
        "aboard": "aboard already",
        "seats": "seats seat seating seatbelts spaces space places spots room",
        "capacity": "capacity cap",
        "free": "free spare empty vacant remaining left unoccupied",
        "taken": "taken occupied filled reserved",
        "available": "available avail availability",
        "offer": "offer offered offering take carry fit accommodate give provide transport",
        "total": "total",
        "need": "need needs needed required require",
        "drive": "drive drives driving",
        "own": "own owns has have access",
        "role": "role type category",
        "status": "status",
        "cancelled": "cancelled canceled",
        "taxi": "taxi cab",
        "cost": "cost fare price",
        "assigned": "assigned pinned only",
        "scheduled": "scheduled sched promised negotiated planned confirmed booked agreed",
        "requested": "requested req preferred desired ideal wanted",
        "estimated": "estimated est expected approx approximate",
        "actual": "actual",
        "including": "including",
        "excluding": "excluding",
        "round": "roundtrip",
        "fixed": "fixed parking",
        "may": "mayride",
        "dispensable": "dispensable",
        # These make a header mean something else, whatever its other words are.
        "return": "return returning back",
        "detour": "detour detours diversion deviation",
        "percent": "percent",
        "unrelated": "unrelated phone mobile tel email mail birth dob hire "
        "wheelchair wheelchairs luggage bags bikes note notes comment comments instructions "
        "emergency contact old previous km miles mi distance booster why wait waiting "
        "walk week days ratio factor multiple direct license licence insurance rating",
    }.items()
    for word in words.split()
}
UNRELATED = frozenset({"unrelated", "return", "detour", "percent"})
_FILLERS = frozenset(
    "a an and any are at be being can could do does enter exact for full how i if in is it like "  # noqa: SIM905
    "local lpep many me my normal normally of on optional or our please s select should t that the "
    "there this tpep typical typically us usual usually want we what which will willing with would "
    "you your able usd eur gbp chf cad aud dollars euros wgs84 deg degrees decimal format nearest "
    "closest coming travelling traveling riding get must "
    "possible acceptable tr".split()
)
_SELF = (
    r"(?:the |your |my )?(?:driver|yourself|yours|you|myself|me|self|own|rider|passenger|client"
    r"|person driving|owner|operator|employee|applicant|respondent|member|patient|customer"
    r"|student|participant|organi[sz]er)"
)
_SEAT = r"(?: s)?(?: own)?(?: seat)?"
EXCLUDING = (
    r"(?:(?:do )?not|don t) (?:including|include|incl|counting|count)|excluding|exclude|excludes"
    r"|excl|exc|ex|without|w o|besides?|apart from|aside from|other than|in addition to|except"
    r"|minus|less|plus|not|non|no"
)
INCLUDING = r"including|include|includes|incl|inc|counting|count|with|w"
_PHRASES = [
    (re.compile(rf"\b(?:{pattern})\b"), words)
    for pattern, words in (
        (r"pick(?:ed|ing)? (?:you |me )?up|p u", "pickup"),
        (r"drop(?:ped|ping)? (?:you |me )?off|d o|set down|do(?! (?:you|we|i|not)\b)", "dropoff"),
        (r"(?:no|not) later than|(?:no|not) after", "latest"),
        (r"(?:no|not) earlier than|not before|^min(?:imum)?(?= \w)", "earliest"),
        (r"round trip", "roundtrip"),
        (
            r"(?:may|can|could|(?:willing|happy|able|open) to) (?:also )?"
            r"(?:ride|riding|be an? (?:passenger|rider))",
            "mayride",
        ),
        (r"^(?:is )?optional(?: car| van| vehicle)?$|need not run", "dispensable"),
        (r"out of (?:your|my|the|their) way", "detour"),
        (r"^(?:time|clock) in$|^in time$", "shift start time"),
        (r"^(?:time|clock) out$|^out time$", "shift end time"),
        (r"(?:get|gets) off(?= work)", "end"),
        (r"(?:go|going|head) home", "return"),
        (r"working(?= h)", "work"),
        (r"cross streets?", "corner"),
        (r"(corner|intersection|junction) (?:to|near|by)", r"\1"),
        (r"only with", "assigned driver"),
        (r"pinned to|assigned to", "assigned driver"),
        (r"with (?:you|me)|joining(?: you)?$", "excluding"),
        (r"family members|add l pass\w*|addl pass", "extra people"),
        (r"^(?:no|without a) (?:car|vehicle)$|^carless$", "need ride"),
        (r"amb(?:ulatory)? (?=seats|capacity)", "passenger "),
        (r"seat belts", "seats"),
        (r"home by", "arrive latest"),
        (r"(?:max|maximum|longest) wait(?:ing)?(?: time)?", "window duration"),
        (r"time zone", "timezone"),
        (rf"(?:{EXCLUDING}) {_SELF}{_SEAT}", "excluding"),
        (rf"{_SELF}{_SEAT} (?:not (?:included|counted)|excluded|excl)", "excluding"),
        (rf"(?:{INCLUDING}) {_SELF}{_SEAT}|{_SELF}{_SEAT} (?:included|incl)", "including"),
        (r"excl$", "excluding"),
        (r"(passengers?|riders?) only", r"\1"),
        (r"people in (?:the |your )?(?:car|vehicle)", "people aboard"),
        (r"room for", "free seats"),
        (r"incl$", "including"),
        (r"(needs?|want|like|have|able|willing|plan|wish|prefer|ready|available|happy) to", r"\1"),
        (r"(?<=have )(?=arrive|leave|be )", "need "),
        (r"(?:needs?|must) be (?:there|at|in)", "arrive latest"),
        (r"be (?:there|at)|get (?:there|to)", "arrive"),
        (r"set (?:off|out)", "depart"),
        (r"(leave|leaves|leaving|depart|departure)( home)? for (?:work|the office|school)", r"\1"),
        (r"how many|(?:number|no|nr|ref) of", "count"),
        (r"how long", "duration"),
        (r"(lat|lon|lng|latitude|longitude)([od])", r"\1 \2"),
        (r"(lat|lon|lng|latitude|longitude) ?1", r"origin \1"),
        (r"(lat|lon|lng|latitude|longitude) ?2", r"destination \1"),
        (r"(pickup|dropoff|departure|arrival) minute$", r"\1 min unrelated"),  # of an hour
        (r"up to", "max"),
        (r"on board|in vehicle(?= time)", "onboard"),
        (r"date (?:and )?time|datetime", "date timestamp"),
        (r"time stamp", "timestamp"),
        (r"day of (?:the )?week", "day"),
        (r"family name", "surname"),
        (r"first (?:and )?last|last (?:and )?first", "full"),
        (r"(?:zip|postal|post) code", "zip"),
        (r"address (?:line )?1", "address"),
        (r"(?:open|available) (?=seats?|spots|spaces)", "free "),
        (r"(?:child|car|baby|infant) seats? (?:needed|required)|(?:child|baby) seats?", "booster"),
        (r"plus ones?", "guests"),
        (r"(?:after|since|from|past) midnight|of day", "time"),
        (r"e mail", "email"),
        (r"i am|i m", "i"),
    )
]
_FORMATS = [  # in the order in which they are looked for
    (re.compile(rf"\b(?:{pattern})\b"), field, value)
    for pattern, field, value in (
        (r"y{2,4} mm? dd?", "", None),
        (r"dd? mm?(?: y{2,4})?", "day_first", True),
        (r"mm? dd?(?: y{2,4})?", "day_first", False),
        (r"hhmm|military(?: time)?", "unit", "hhmm"),
        (r"hh? mm(?: ss)?|h min|hours minutes|(?:24|12) ?(?:h|hrs?|hours?)", "unit", "hh:mm"),
        (r"mm? ss|min sec?|minutes seconds", "unit", "mm:ss"),
        (r"a ?m (?:or )?p ?m", "", None),
        (r"a ?m", "half", "am"),
        (r"p ?m|afternoon|evening", "half", "pm"),
        (r"(?:on the )?(?:next|following) (?:day|morning)", "is_next_day", True),
        (r"morning", "", None),
        (r"(?:decimal|fractional) (?:hours?|hrs?|h)", "unit", "decimal hours"),
        (r"(?:hours?|hrs?|h) decimal", "unit", "decimal hours"),
        (r"minutes?|mins?|m$", "unit", "minutes"),
        (r"seconds?|secs?|s$", "unit", "seconds"),
        (r"hours?|hrs?|h$", "unit", "hours"),
        (r"cents|pence", "unit", "cents"),
        (r"(?:longitude|long?|lng|x) (?:latitude|lat|y)", "longitude_first", True),
        (r"(?:latitude|lat) ?(?:longitude|long?|lng)", "longitude_first", False),
    )
]
_ZONE = re.compile(
    rf"(?<=[\W_])(?!est\W* \w)((?:utc|gmt) ?[-+]\d\d?(?::?\d\d)?|{ZONE_NAMES})(?![a-z])", re.I
)
_US_ZONE = re.compile(r"(?i)\b(eastern|central|mountain|pacific)(?: time\b|(?=\)))")
_CLOCK_START = re.compile(
    r"(?i)\b(?:after|since|from|past) ([01]?\d|2[0-3]):([0-5]\d)(?! ?pm)(?: ?am)?"
)
_QUESTION = re.compile(r"\?|^\W*(?:what|when|where|which|how|please|are you|do you)\b", re.I)
_REMARK = re.compile(r"\(.*?\)|\[.*?\]|(?<=\?).+|\n.*", re.DOTALL)
_GLUED = sorted(
    {w for w in (*_TERMS, "datetime", "minutes", "mins", "min", "not", "with") if len(w) > 2}
    | {"id", "no", "to", "by", "of", "at", "o", "d", "pu", "do"},
    key=lambda word: (-len(word), word),
)


@dataclass(frozen=True)
class Header:
    """What a header says."""

    terms: frozenset[str] | None = None  # None if a word is not understood
    # The sets of terms to try. A question, or a remark in brackets, may have words that are not
    # understood: they are dropped first, and then the whole remark is.
    readings: tuple[frozenset[str], ...] = ()
    unit: str | None = None  # seconds, minutes, hours, decimal hours, hh:mm, mm:ss, hhmm or cents
    half: str | None = None  # "am" or "pm"
    zone: str | None = None
    is_next_day: bool = False
    clock_start: int = 0  # the time that is counted from, as in "minutes after 6:00"
    day_first: bool | None = None
    longitude_first: bool | None = None

    def says(self, *terms: str) -> bool:
        """Tell whether the header has any of these terms."""
        return any(not each.isdisjoint(terms) for each in self.readings)


@lru_cache(maxsize=4096)
def read_header(text: str) -> Header:
    """Return what a header says."""
    text = re.sub(r"^\W*q?\d+[.):]\s+", "", text[:300], flags=re.I)  # a question's number
    text = re.sub(r"(?i)\b(?:e\.g\.?|eg\b|for example|example:)[^)\]]*", "", text)
    text = _US_ZONE.sub(lambda found: f"{found[1][0]}T", text)
    region, zone = REGION.search(text), _ZONE.search(text)
    text = _ZONE.sub("", REGION.sub("", text))
    fields: dict[str, object] = {"zone": region[0] if region else zone and zone[1].lower()}
    if re.search(r"(?i)(?:min|sec|hour)[a-z]* (?:after|since|from|past) \d", text):
        if start := _CLOCK_START.search(text):
            fields["clock_start"] = int(start[1]) * 60 + int(start[2])
            text = text.replace(start[0], "time")
    text = re.sub(r"±|\+ ?/? ?-", " margin ", text)
    whole, unknown = _terms(text, fields)
    main, unknown_in_main = _terms(_REMARK.sub(" ", text), {})
    is_loose = not unknown_in_main or _QUESTION.search(text) or _is_distinctive(whole)
    readings = (whole,) if whole & UNRELATED else (whole, main) if is_loose else ()
    return Header(None if unknown else whole, readings, **fields)  # type: ignore[arg-type]


def plain_words(text: str) -> str:
    """Return the words of a header or cell in lower case, without accents or punctuation."""
    text = "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
    return " ".join(re.findall(r"[^\W_]+", text.casefold()))


def _is_distinctive(terms: frozenset[str]) -> bool:
    """Tell whether these terms leave little doubt, whatever other words stand beside them."""
    names_stop = terms & {"origin", "destination", "pickup", "dropoff", "depart", "arrive"}
    return bool(names_stop and terms & {"latitude", "longitude", "earliest", "latest"})


def _terms(text: str, fields: dict[str, object]) -> tuple[frozenset[str], bool]:
    """Return the terms, and whether any word is unknown. Units and the like go into `fields`."""
    text = re.sub(r"(?i)(time|name|seat|passenger|rider|guest)\((s)\)|['’]s\b", r"\1\2", text)
    text = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})", " ", text)  # camelCase
    for sign, word in (("#", "ref"), ("%", "percent"), ("+", "plus")):
        text = text.replace(sign, f" {word} ")
    words = " ".join(" ".join(_unglued(word) or [word]) for word in plain_words(text).split())
    for pattern, replacement in _PHRASES:
        words = pattern.sub(replacement, words)
    terms = set()
    for pattern, field, value in _FORMATS:
        if pattern.search(words):
            words = " ".join(pattern.sub(" ", words).split())
            fields.setdefault(field, value) if field else None
            if field == "unit" and value in ("minutes", "seconds", "mm:ss"):
                terms.add("minutes")
            elif field == "unit" and value in ("hours", "decimal hours"):
                terms.add("hours")
            elif field == "longitude_first":
                terms.add("place")
    rest = [word for word in words.split() if word not in _FILLERS]
    terms |= {_TERMS[word] for word in rest if word in _TERMS}
    return frozenset(terms), any(word not in _TERMS for word in rest)


def _unglued(word: str, depth: int = 4) -> list[str]:
    """Split a word such as "earliestpickup" into known words. Return none if it has no split."""
    if word in _GLUED or (depth == 4 and (word in _TERMS or word in _FILLERS)):
        return [word]
    for start in _GLUED if depth > 1 and (len(word) > 3 or depth < 4) else ():
        if word.startswith(start) and (len(start) > 1 or depth == 4):
            rest = _unglued(word[len(start) :], depth - 1)
            if rest and len(rest[-1]) > 1:
                return [start, *rest]
    return []

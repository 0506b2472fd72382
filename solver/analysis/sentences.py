"""Sums up a plan, or the difference between two, in one sentence."""

import math
from collections.abc import Mapping

from ..model import format_number
from .measures import Measures
from .rounding import Rounded
from .scorecard import NO_CLEAR_DIFFERENCE, Metric, Score, metrics
from .wording import KILOMETRES, LengthUnit, counted, listed

CONGESTION_SUBJECT = "planning for congestion"
DISTANCE_SUBJECT = "planning for distance"

# The metrics that a comparison's sentence is about: each one's name, and its words as a saving
# and as an addition.
_TOPICS = {
    "ride_minutes": ("ride time", "{} of ride time", "{} more ride time"),
    "toll": ("tolls", "{} in tolls", "{} more in tolls"),
    "km": ("distance", "{}", "{} more"),
    "driver_minutes": ("drivers' time", "{} of drivers' time", "{} more of drivers' time"),
}
# Where the cars differ, so does who rides. Only everyone's time together can then be compared.
_CARPOOL_TOPICS = {
    "person_hours": ("people's time", "{} of people's time", "{} more of people's time"),
    "toll": _TOPICS["toll"],
}


def drive_alone_sentence(
    measures: Measures,
    unit: LengthUnit = KILOMETRES,
    subject: str = "this plan",
    scores: Mapping[str, Score] | None = None,
) -> str:
    """Say what a plan removes against everyone driving alone. It is empty if it is not measured.

    With `scores` in which it is the second plan, it is rounded as their scorecard is.
    """
    cars, km, co2 = measures.cars_removed, measures.km_saved, measures.co2_kg_saved
    if cars is None or km is None or co2 is None:
        return ""
    by_key = {metric.key: metric for metric in metrics(unit)}
    length, mass = (
        (by_key[key].cells(scores[key])[1] if scores else by_key[key].text(value)).lstrip("−")
        for key, value in (("km_saved", km), ("co2_kg_saved", co2))
    )
    amounts = f"{length} of driving and {mass} of CO₂"
    if length == by_key["km_saved"].text(0):
        driving = " and saves next to no driving" if km else " and saves no driving or CO₂"
    elif km > 0:
        driving = f"{', but' if cars < 0 else ' and'} saves {amounts}"
    else:
        driving = f"{', but' if cars > 0 else ' and'} adds {amounts}"
    removed = counted(abs(cars), "car") if cars else "no cars"
    verb = "adds" if cars < 0 else "removes"
    return f"Against everyone driving alone, {subject} {verb} {removed}{driving}."


def drive_alone_note(name: str, own: Measures, against_first: Measures) -> str:
    """Warn that an option's edits moved the drive-alone paths. It is empty if they did not.

    `own` are its measures, and `against_first` those with the first scenario's paths.
    """
    keys = "km_saved", "person_hours_saved", "distance_ratio", "ride_time_ratio"
    if all(
        math.isclose(getattr(own, k) or 0, getattr(against_first, k) or 0, abs_tol=1e-6)
        for k in keys
    ):
        return ""
    saved = KILOMETRES.format(against_first.km_saved or 0)
    return (
        f"The edits in {name} also change the trips of those who drive alone, so its savings and "
        f"ratios move even where its routes do not. Against driving alone without those edits, it "
        f"saves {saved}."
    )


def departure_note(name: str, own: Measures, at_first_times: Measures) -> str:
    """Warn that a plan's times moved its drive-alone paths. It is empty if they did not.

    `own` are its measures, and `at_first_times` those with the paths at the first plan's times.
    """
    saved = KILOMETRES.format(at_first_times.km_saved or 0)
    if saved == KILOMETRES.format(own.km_saved or 0):
        return ""
    return (
        f"In {name} some trips go at other times, when driving alone takes other roads. Against "
        f"driving alone at the first plan's times, it saves {saved}."
    )


def sentence(
    subject: str,
    scores: Mapping[str, Score],
    unit: LengthUnit = KILOMETRES,
    *,
    against: str = "",
    currency: str | None = None,
) -> str:
    """Say what `subject`, the second plan, saves and what it costs, compared with `against`.

    Both are worded as they would be in the middle of a sentence. Where carpools leave different
    numbers of cars at home, a sentence on cars, km and CO₂ comes first.
    """
    by_key = {metric.key: metric for metric in metrics(unit, currency, version=2)}
    opening = (
        f"Compared with {against}, {subject}" if against else subject[:1].upper() + subject[1:]
    )
    if "cars" in scores and (cars := _cars(by_key, scores)):
        rest = _amounts(_CARPOOL_TOPICS, by_key, scores)
        return f"{opening} {cars}. It {rest}."
    return f"{opening} {_amounts(_TOPICS, by_key, scores)}."


def _cars(by_key: Mapping[str, Metric], scores: Mapping[str, Score]) -> str:
    """Word the difference in cars, km and CO₂. It is empty unless carpools change the cars."""
    cars = by_key["cars_removed"].rounded(scores["cars_removed"])
    if not (cars and cars.is_clear):
        return ""
    if cars.difference == -(scores["unserved"].difference or 0) and not scores["cars"].difference:
        return ""
    noun = "car" if abs(cars.difference) == 1 else "cars"
    way = "more" if cars.difference > 0 else "fewer"
    text = f"takes {by_key['cars_removed'].size(cars)} {way} {noun} off the road"
    km, co2 = (by_key[key].rounded(scores[key]) for key in ("km_saved", "co2_kg_saved"))
    if not (km and km.is_clear):
        return f"{text}, with {NO_CLEAR_DIFFERENCE} in driving"
    link = "and" if km.difference * cars.difference > 0 else "but"
    verb = "saves" if km.difference > 0 else "adds"
    text += f", {link} {verb} {by_key['km_saved'].size(km)} of driving"
    if co2 and co2.is_clear:
        text += f" and {by_key['co2_kg_saved'].size(co2)} of CO₂"
    return text


def _amounts(
    topics: Mapping[str, tuple[str, str, str]],
    by_key: Mapping[str, Metric],
    scores: Mapping[str, Score],
) -> str:
    gains: list[str] = []
    losses: list[str] = []
    unclear: list[str] = []
    for key, (name, saved, added) in topics.items():
        metric = by_key[key]
        if key not in scores or (shown := metric.rounded(scores[key])) is None:
            continue
        if shown.is_clear:
            words, found = (added, losses) if shown.difference > 0 else (saved, gains)
            found.append(words.format(metric.size(shown)) + _percent(shown) * (key != "toll"))
        elif shown.margin:
            unclear.append(f"{name} ({metric.margin_text(shown)})")
    doubt = f"{NO_CLEAR_DIFFERENCE} in {listed(unclear, 4, last='or')}"
    taxis = _taxis(by_key["unserved"], scores["unserved"])
    if gains:
        text = f"saves {listed(gains, 4)}"
        if losses:
            text += f", for {listed(losses, 4)}"
        elif (km := by_key["km"].rounded(scores["km"])) and not (km.is_clear or km.margin):
            text += ", for no more distance"
    elif losses:
        text = f"takes {listed(losses, 4)}"
    else:
        same = "ride time, distance" if "km" in topics else "people's time"
        text = f"makes {doubt}" if unclear else f"leaves {same} and tolls as they are"
    return text + taxis + (f", with {doubt}" if unclear and (gains or losses) else "")


def _taxis(metric: Metric, score: Score) -> str:
    shown = metric.rounded(score)
    if not (shown and shown.is_clear):
        return ""
    way = "more" if shown.difference > 0 else "fewer"
    noun = "request" if abs(shown.difference) == 1 else "requests"
    return f", and sends {metric.size(shown)} {way} {noun} by taxi"


def _percent(shown: Rounded) -> str:
    """Word a difference as a share of the first value: a range, if it has a margin."""
    if shown.before <= 0:
        return ""
    low, high = (
        100 * (abs(shown.difference) + m) / shown.before for m in (-shown.margin, shown.margin)
    )
    decimals = 1 if high < 10 and (high - low < 1 or low < 1) else 0
    least, most = format_number(low, decimals), format_number(high, decimals)
    return "" if most == "0" else f" ({most}%)" if least == most else f" ({least}% to {most}%)"

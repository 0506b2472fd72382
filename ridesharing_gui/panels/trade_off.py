"""The curve of km against ride time."""

from collections.abc import Sequence

from .. import text
from ..document import Contrast, CurvePoint, Result
from ..document.contrast import compromise_name
from .chart import Chart, Dot


def trade_off_chart(ends: Contrast, curve: Sequence[CurvePoint], current: Result | None) -> Chart:
    """The two objectives' plans are marked and named, even if the curve leaves one out."""
    named = {CurvePoint(0, ends.before): ends.names[0], CurvePoint(1, ends.after): ends.names[1]}
    points = sorted({*curve, *named}, key=lambda point: (_xy(point), point.share))
    fewest = min(point.result.plan.totals.unserved for point in points)
    dots = []
    for point in points:
        (km, minutes), taxis = _xy(point), point.result.plan.totals.unserved
        name = named.get(point) or compromise_name(point.share)
        words = [name] * (point in named) + [f"{taxis:,} by taxi"] * (taxis > fewest)
        length = text.km(point.result.plan.totals.km)
        dots.append(
            Dot(
                km,
                minutes,
                point,
                tip=f"{name}\n{length}, {text.minutes(minutes)} of ride time",
                label=", ".join(words),
                label_below=point.share == 1,
                square=point in named,
                current=point.result is current,
            )
        )
    return Chart(
        f"Distance driven ({text.Lengths.name})", "Ride time (min)", list(map(_xy, curve)), dots
    )


def _xy(point: CurvePoint) -> tuple[float, float]:
    totals = point.result.plan.totals
    return totals.km / text.Lengths.km, totals.ride_minutes

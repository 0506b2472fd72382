"""Amounts and lists in a planner's words."""

from collections.abc import Sequence

from ..model import format_number

KM_PER_MILE = 1.609344


def counted(count: int, noun: str, plural: str | None = None) -> str:
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def minutes(value: float) -> str:
    return f"{format_number(value, 1 if abs(value) < 1000 else 0)} min"


class Lengths:
    """The unit in which lengths are put into words. Only the window changes it."""

    name, speed, km = "km", "km/h", 1.0

    @classmethod
    def use_miles(cls, miles: bool) -> None:
        cls.name, cls.speed, cls.km = ("mi", "mph", KM_PER_MILE) if miles else ("km", "km/h", 1.0)


def km(value: float) -> str:
    value /= Lengths.km
    return f"{format_number(value, 1 if abs(value) < 1000 else 0)} {Lengths.name}"


def money(value: float) -> str:
    """Fees are in whatever currency the planner entered, so no sign is shown."""
    return f"{round(value, 2) + 0.0:,.2f}".removesuffix(".00")


def listed(words: Sequence[str], most: int = 3) -> str:
    """A, B and C; or A, B and 5 more."""
    if len(words) > most:
        words = [*words[: most - 1], f"{len(words) - most + 1:,} more"]
    return " and ".join(filter(None, (", ".join(words[:-1]), *words[-1:])))


def apart(first: float, second: float) -> tuple[str, str]:
    """Two numbers, with enough decimals to read as different if they are."""
    decimals = next((d for d in range(1, 8) if round(first, d) != round(second, d)), 2)
    return format_number(first, decimals), format_number(second, decimals)

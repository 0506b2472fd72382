"""Amounts and lists in a planner's words."""

from collections.abc import Sequence

from ..model import format_number


def counted(count: int, noun: str, plural: str | None = None) -> str:
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def minutes(value: float) -> str:
    return f"{format_number(value, 1 if abs(value) < 1000 else 0)} min"


def km(value: float) -> str:
    return f"{format_number(value, 1 if abs(value) < 1000 else 0)} km"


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

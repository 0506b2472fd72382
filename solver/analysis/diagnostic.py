"""One probable mistake in a scenario."""

from typing import NamedTuple


class Diagnostic(NamedTuple):
    """One probable mistake, in words, with the items that it is about."""

    heading: str
    sentence: str
    kind: str  # of the items that it is about
    ids: tuple[str, ...]

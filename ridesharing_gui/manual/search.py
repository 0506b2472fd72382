"""Finds the sections of the manual that hold some words."""

from collections.abc import Iterable
from typing import NamedTuple

from .pages import Page, Section

_BEFORE, _AFTER = 30, 70  # characters of an excerpt, about the match


class Match(NamedTuple):
    """A section that holds every word, and a few words about the first of them."""

    page: Page
    section: Section
    excerpt: str


def search(pages: Iterable[Page], query: str) -> list[Match]:
    """List matches in a heading first, then those of the whole phrase, each in the pages' order."""
    words = query.lower().split()
    phrase = " ".join(words)
    matches = [
        Match(page, section, _excerpt(section.text, [phrase, *words]))
        for page in pages
        for section in page.sections
        if words and all(word in f"{section.title} {section.text}".lower() for word in words)
    ]

    def rank(match: Match) -> tuple[bool, bool]:
        title = match.section.title.lower()
        return not all(word in title for word in words), phrase not in match.section.text.lower()

    return sorted(matches, key=rank)


def _excerpt(text: str, wanted: list[str]) -> str:
    found = next((at for each in wanted if (at := text.lower().find(each)) >= 0), 0)
    start = text.rfind(" ", 0, max(found - _BEFORE, 0)) + 1
    end = text.find(" ", found + _AFTER)
    return "…" * bool(start) + (text[start:].strip() if end < 0 else text[start:end] + "…")

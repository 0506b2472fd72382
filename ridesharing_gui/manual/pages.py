"""Reads the manual's Markdown pages: their sections, links and pictures, and their HTML."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cache
from html import escape
from itertools import pairwise
from typing import NamedTuple
from urllib.parse import unquote, urlsplit

from markdown_it import MarkdownIt
from markdown_it.token import Token

from ..assets import MANUAL

CONTENTS = "index.md"

_MARKDOWN = MarkdownIt("commonmark", {"html": False}).enable(["table", "strikethrough"])


class Location(NamedTuple):
    """A page's file name, and the anchor of one of its headings or else nothing."""

    page: str
    anchor: str = ""


@dataclass
class Section:
    """A heading, with the words and the links from there to the next heading."""

    title: str
    level: int
    anchor: str
    text: str = ""
    links: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Page:
    """One page of the manual. Its first section has its title."""

    name: str
    sections: list[Section]
    pictures: list[str]
    html: str

    @property
    def title(self) -> str:
        return self.sections[0].title


def is_web_address(link: str) -> bool:
    """Tell whether a link is one for the planner's web browser."""
    return urlsplit(link).scheme in ("http", "https")


def location_of(link: str, page: str) -> Location | None:
    """Return where a link on a page leads, or None if it leaves the manual."""
    parts = urlsplit(link)
    name = unquote(parts.path) or page
    if parts.scheme or "/" in name or not name.endswith(".md"):
        return None
    return Location(name, unquote(parts.fragment))


def contents() -> Iterator[tuple[str, list[Page]]]:
    """Give each heading of the contents page, with the pages that are first linked under it."""
    seen = {CONTENTS}
    for section in read_page(CONTENTS).sections:
        locations = (location_of(link, CONTENTS) for link in section.links)
        names = dict.fromkeys(each.page for each in locations if each and each.page not in seen)
        seen.update(names)
        if names:
            yield section.title, [read_page(name) for name in names]


@cache
def read_page(name: str) -> Page:
    """Read one of the manual's pages, by its file's name."""
    return parse_page(name, (MANUAL / name).read_text(encoding="utf-8"))


def parse_page(name: str, markdown: str) -> Page:
    """Parse a page, which must start with a heading."""
    tokens = _MARKDOWN.parse(markdown)
    sections: list[Section] = []
    pictures = []
    for before, token in pairwise(tokens):
        children = token.children or []
        if token.type in ("th_open", "td_open"):  # Qt draws no border on a cell with a style.
            style = token.attrs.pop("style", "left")
            token.attrs["align"] = str(style).removeprefix("text-align:")
        if before.type == "heading_open":
            title = _plain_text(token)
            anchor = _anchor(title, {each.anchor for each in sections})
            sections.append(Section(title, int(before.tag[1]), anchor))
            token.children = [_html(f'<a name="{anchor}">'), *children, _html("</a>")]
        elif token.content:
            sections[-1].text += _plain_text(token) + " "
            sections[-1].links += _attributes(children, "link_open", "href")
            pictures += _attributes(children, "image", "src")
            token.children = list(_without_links_to_source(children, name))
    return Page(name, sections, pictures, _MARKDOWN.renderer.render(tokens, _MARKDOWN.options, {}))


def _attributes(tokens: list[Token], kind: str, attribute: str) -> list[str]:
    return [str(each.attrs[attribute]) for each in tokens if each.type == kind]


def _plain_text(token: Token) -> str:
    if not token.children:
        return " ".join(token.content.split())
    shown = (each for each in token.children if each.type != "image")
    return "".join(" " if each.type.endswith("break") else each.content for each in shown)


def _anchor(title: str, taken: set[str]) -> str:
    """Name a heading as GitHub does, so that a link works both there and here."""
    anchor = stem = re.sub(r"[^\w\- ]", "", title.lower()).replace(" ", "-")
    repeats = 0
    while anchor in taken:
        repeats += 1
        anchor = f"{stem}-{repeats}"
    return anchor


def _html(content: str) -> Token:
    return Token("html_inline", "", 0, content=content)


def _without_links_to_source(tokens: list[Token], page: str) -> Iterator[Token]:
    """An installed copy has no source files, so a link to one becomes words that say where."""
    path = ""
    for token in tokens:
        link = str(token.attrs["href"]) if token.type == "link_open" else ""
        if link and not is_web_address(link) and not location_of(link, page):
            path = unquote(urlsplit(link).path).removeprefix("../")
        elif path and token.type == "link_close":
            yield _html(f' <span class="aside">(in the source code: {escape(path)})</span>')
            path = ""
        else:
            yield token

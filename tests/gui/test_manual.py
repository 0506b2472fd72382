"""The manual is whole, and its window finds the way about it."""

import shutil
import subprocess
import sys

import pytest
from PySide6.QtCore import QPoint, Qt, QUrl
from PySide6.QtGui import QDesktopServices, QImageReader, QTextCursor, QTextDocument
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from ridesharing_gui.assets import MANUAL
from ridesharing_gui.manual.pages import (
    CONTENTS,
    Location,
    contents,
    is_web_address,
    location_of,
    parse_page,
    read_page,
)
from ridesharing_gui.manual.search import search
from ridesharing_gui.theme import DARK, LIGHT

from ..scenarios import ROOT
from .planner import LEFT, PLAIN

PAGES = sorted(path.name for path in MANUAL.glob("*.md"))


@pytest.fixture
def manual(planner):
    planner.press("F1")
    viewer = planner.window.help.manual
    assert QTest.qWaitForWindowActive(viewer)
    return viewer


def click_link(view, link):
    block = view.document().begin()
    while not (runs := [each for each in block.textFormats() if each.format.anchorHref() == link]):
        block = block.next()
        assert block.isValid(), link
    cursor = QTextCursor(block)
    cursor.setPosition(block.position() + runs[0].start + 1)
    view.scroll_to(cursor.position())
    QTest.mouseClick(view.viewport(), LEFT, PLAIN, view.cursorRect(cursor).center())


def first_line(view):
    return view.cursorForPosition(QPoint(30, 8)).block().text()


def first_web_link():
    links = ((n, k) for n in PAGES for each in read_page(n).sections for k in each.links)
    return next((name, link) for name, link in links if is_web_address(link))


def test_the_contents_list_every_page():
    assert sorted([CONTENTS, *(page.name for _, pages in contents() for page in pages)]) == PAGES


@pytest.mark.parametrize("name", [*PAGES, "../README.md", "../CONTRIBUTING.md"])
def test_every_link_anchor_and_picture_resolves(name):
    page, folder, broken = read_page(name), (MANUAL / name).parent, []
    for link in (link for section in page.sections for link in section.links):
        file, _, anchor = link.partition("#")
        target = folder / file if file else MANUAL / name
        if not is_web_address(link) and not target.exists():
            broken.append(link)
        elif not is_web_address(link) and anchor:
            sections = parse_page(file, target.read_text(encoding="utf-8")).sections
            broken += [link] * (anchor not in [each.anchor for each in sections])
    broken += [each for each in page.pictures if not QImageReader(str(folder / each)).canRead()]
    assert broken == []


def test_every_picture_is_used():
    used = {each for name in [*PAGES, "../README.md"] for each in read_page(name).pictures}
    kept = {f"images/{path.name}" for path in (MANUAL / "images").iterdir()}
    assert kept == {each.removeprefix("docs/") for each in used}


def test_the_wheel_holds_the_manual_and_the_resources(tmp_path):
    source = tmp_path / "source"
    for name in ("docs", "resources", "ridesharing_gui", "solver"):
        shutil.copytree(ROOT / name, source / name, ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("README.md", "pyproject.toml", "setup.cfg"):
        shutil.copy(ROOT / name, source)
    # This step gathers the files that a wheel then packs, and needs no network.
    command = [
        sys.executable,
        "-c",
        "import setuptools; setuptools.setup()",
        "build_py",
        "-d",
        "lib",
    ]
    subprocess.run(command, cwd=source, check=True, capture_output=True)
    built = source / "lib" / "ridesharing_gui"
    files = [path for top in ("docs", "resources") for path in (source / top).rglob("*.*")]
    assert len(files) > len(PAGES)
    assert [path for path in files if not (built / path.relative_to(source)).is_file()] == []


def test_the_window_starts_without_the_manual():
    code = "import ridesharing_gui.app, sys; print('markdown_it' in sys.modules)"
    run = subprocess.run([sys.executable, "-c", code], cwd=ROOT, capture_output=True, text=True)
    assert run.stdout.strip() == "False"


def test_headings_are_named_as_on_github():
    page = parse_page("a.md", "# Who drives, and `who` rides?\n## CO₂ & km\n## Also\n## Also\n")
    anchors = ["who-drives-and-who-rides", "co₂--km", "also", "also-1"]
    assert [each.anchor for each in page.sections] == anchors


def test_a_link_to_the_source_code_becomes_words():
    html = parse_page("a.md", "# A\n[Set up](../CONTRIBUTING.md#set-up), [b](b.md#c)").html
    assert "Set up <span" in html
    assert "in the source code: CONTRIBUTING.md)" in html
    assert html.count("href") == 1
    assert location_of("#c", "a.md") == Location("a.md", "c")


def test_a_search_puts_headings_first_and_then_whole_phrases():
    text = "# A\nA lane with a toll.\n## B\nThe Toll\nlane.\n## Toll lanes\nNone.\n## D\nA toll.\n"
    matches = search([parse_page("a.md", text)], " toll  LANE")
    assert [each.section.title for each in matches] == ["Toll lanes", "B", "A"]
    assert matches[1].excerpt == "The Toll lane."


def test_links_lead_on_and_back_returns_to_the_same_line(manual):
    assert (manual.location.page, manual.back.isEnabled()) == (CONTENTS, False)
    click_link(manual.view, "guide.md")
    assert manual.windowTitle() == read_page("guide.md").title
    link = next(k for each in read_page("guide.md").sections for k in each.links if ".md#" in k)
    click_link(manual.view, link)
    target = location_of(link, "guide.md")
    assert manual.location == target
    assert manual.view.top > 0
    QTest.keyClick(manual.view, Qt.Key.Key_Left, Qt.KeyboardModifier.AltModifier)
    assert (manual.location.page, manual.view.top > 0) == ("guide.md", True)
    QTest.mouseClick(manual.view.viewport(), Qt.MouseButton.ForwardButton)
    assert (manual.location, manual.forward.isEnabled()) == (target, False)


def test_a_section_stays_at_the_top_as_the_window_narrows(manual):
    section = read_page("guide.md").sections[3]
    manual.go_to(Location("guide.md", section.anchor))
    assert first_line(manual.view) == manual.sidebar.tree.currentItem().text(0) == section.title
    manual.resize(manual.width() - 150, manual.height())
    QApplication.processEvents()
    assert first_line(manual.view) == section.title


def test_a_web_link_goes_to_the_browser_or_else_gives_its_address(manual, planner, monkeypatch):
    name, link = first_web_link()
    manual.go_to(Location(name))
    opened = []
    monkeypatch.setattr(QDesktopServices, "openUrl", opened.append)
    with planner.message() as seen:
        click_link(manual.view, link)
    assert (opened, manual.location.page) == ([QUrl(link)], name)
    assert link in seen[0]


def test_a_search_shows_and_marks_its_words(manual):
    QTest.keyClick(manual.view, Qt.Key.Key_F, Qt.KeyboardModifier.ControlModifier)
    QTest.keyClicks(QApplication.focusWidget(), "geopackage\r")
    view, marks = manual.view, manual.view.extraSelections()
    assert {each.cursor.selectedText().lower() for each in marks} == {"geopackage"}
    assert any(view.viewport().rect().contains(view.cursorRect(each.cursor)) for each in marks)
    QTest.keyClicks(manual.sidebar.query, "zzz\r")
    assert (manual.sidebar.count.text(), manual.sidebar.found.count()) == ("Not found", 0)
    manual.sidebar.query.clear()
    assert manual.sidebar.tree.isVisible()


def test_pictures_fit_the_page_pixel_for_pixel(manual):
    view = manual.view
    for name in (name for name in PAGES if read_page(name).pictures):
        manual.go_to(Location(name))
        cursor = QTextCursor(view.document())
        for picture in read_page(name).pictures:
            cursor = view.document().find("\ufffc", cursor)
            image = view.document().resource(QTextDocument.ResourceType.ImageResource, picture)
            assert image.width() == cursor.charFormat().toImageFormat().width() > 100
            assert view.cursorRect(cursor).right() <= view.viewport().width()


def test_every_page_is_laid_out_whole_and_within_its_width(manual):
    manual.resize(1200, 700)
    for name in PAGES:
        manual.go_to(Location(name))
        QApplication.processEvents()
        assert manual.view.horizontalScrollBar().maximum() == 0, name
        block = manual.view.document().begin()
        while block.isValid():
            assert block.layout().lineCount() or not block.text(), (name, block.text())
            block = block.next()


def test_a_column_of_numbers_keeps_its_borders(manual):
    manual.view.show_page(parse_page("a.md", "# A\n| a | b |\n|---|--:|\n| x | 12 |\n"))
    cursor = manual.view.document().find("12")
    assert cursor.blockFormat().alignment() & Qt.AlignmentFlag.AlignRight
    assert cursor.currentTable().cellAt(cursor).format().toTableCellFormat().rightBorder() == 1


def test_the_manual_follows_the_theme_and_closes_with_the_window(manual, planner):
    for appearance, theme in (("dark", DARK), ("light", LIGHT)):
        planner.window.registry[f"appearance.{appearance}"].trigger()
        planner.settle()
        link = manual.view.document().find("Glossary")
        assert link.charFormat().foreground().color().name() == theme.accent
    planner.window.close()
    assert not manual.isVisible()


def test_the_manual_can_be_read_while_a_form_is_open(manual, planner):
    def read(dialog):
        # An event for the window, unlike one for a widget, is dropped if a dialog blocks it.
        point = manual.view.mapTo(manual, QPoint(5, 5))
        QTest.mouseClick(manual.windowHandle(), Qt.MouseButton.BackButton, PLAIN, point)
        dialog.reject()

    manual.go_to(Location("walk-grid.md"))
    with planner.dialog(read):
        planner.window.registry["file.new_grid"].trigger()
    assert manual.location == Location(CONTENTS)

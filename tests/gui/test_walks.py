"""Each walk of the manual can be followed in the window, which has every label that it names."""

import shutil

import pytest
from PIL import Image
from PySide6.QtGui import QImage

from ridesharing_gui.assets import MANUAL
from scripts.make_pictures import WALKS
from scripts.walks import run, town, turns
from scripts.walks.camera import Camera
from scripts.walks.labels import bold_labels
from scripts.walks.planner import Planner


class EmptyCamera(Camera):
    async def take(self, name, *parts, rings=()):
        self.taken.append(f"{name}.png")


def write_town(path, columns=10, rows=8):
    """A grid of streets with one main road, in place of the real extract."""

    def way(number, nodes, kind, name):
        refs = "".join(f'<nd ref="{each}"/>' for each in nodes)
        tags = f'<tag k="highway" v="{kind}"/><tag k="name" v="{name}"/>'
        return f'<way id="{number}">{refs}{tags}</way>'

    ids = range(1, rows * columns + 1)
    parts = [
        f'<node id="{n + 1}" lat="{39.3 - n // columns / 200}" lon="{-76.6 + n % columns / 150}"/>'
        for n in range(len(ids))
    ]
    for row in range(rows):
        kind, name = ("primary", "Eastern Avenue") if row == 2 else ("residential", f"Row {row}")
        parts.append(way(row + 1, ids[row * columns : (row + 1) * columns], kind, name))
    parts += [way(100 + n, ids[n::columns], "residential", f"Lane {n}") for n in range(columns)]
    path.write_text(f'<?xml version="1.0"?><osm version="0.6">{"".join(parts)}</osm>')


@pytest.fixture
def newcomer(planner, tmp_path):
    return Planner(planner.window, tmp_path)


def test_every_walk_has_a_page():
    assert {path.name for path in MANUAL.glob("walk-*.md")} == {f"walk-{n}.md" for n in WALKS}


@pytest.mark.parametrize("name", WALKS)
def test_a_walk_can_be_followed_to_its_plan(name, newcomer, tmp_path, monkeypatch):
    write_town(tmp_path / "town.osm")
    monkeypatch.setattr(town, "EXTRACT", tmp_path / "town.osm")
    run.follow(name, newcomer, EmptyCamera(tmp_path))
    assert newcomer.workspace.has_valid_plans
    assert bold_labels((MANUAL / f"walk-{name}.md").read_text(encoding="utf-8")) <= newcomer.seen


def test_a_label_that_the_window_lacks_fails_the_walk(newcomer, tmp_path, monkeypatch):
    page = shutil.copy(MANUAL / "walk-grid.md", tmp_path)
    with open(page, "a", encoding="utf-8") as file:
        file.write("Choose **File > Fly\naway**.")
    monkeypatch.setattr(run, "MANUAL", tmp_path)
    with pytest.raises(turns.WalkError, match=r"in bold: \['Fly away'\]"):
        run.follow("grid", newcomer, EmptyCamera(tmp_path))


def test_a_fault_under_an_open_dialog_ends_the_walk(newcomer):
    async def walk():
        await newcomer.menu("File", "New grid…")
        await newcomer.fill("Rows", "many")

    with pytest.raises(turns.WalkError, match="“Rows” to take many"):
        turns.run(walk())
    assert newcomer.front is newcomer.window


def test_a_picture_keeps_the_windows_own_colours_and_rings_a_control(newcomer, tmp_path):
    window = newcomer.window
    turns.run(Camera(tmp_path).take("a", window, rings=[window.solver.effort]))
    with Image.open(tmp_path / "a.png") as picture:
        assert (picture.mode, picture.size) == ("P", window.size().toTuple())
        colours = [colour for _, colour in picture.convert("RGB").getcolors()]
    assert any(red > 200 and green < 30 and blue > 100 for red, green, blue in colours)
    for point in ((600, 5), (300, 300)):
        assert QImage(tmp_path / "a.png").pixel(*point) == window.grab().toImage().pixel(*point)

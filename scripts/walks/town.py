"""Follows docs/walk-town.md, and takes the README's picture on the way."""

import os
from pathlib import Path

from PySide6.QtCore import QPoint, QRect

from .camera import Camera
from .labels import Spot
from .planner import Planner
from .turns import WalkError, expect

EXTRACT = Path("data/osm/baltimore.osm.pbf")
_APPLY = "Apply to the … selected roads"
# The left, top, right and bottom of two areas, as shares of the whole map.
_HOMES, _JOBS = (0.7, 0.1, 1.0, 0.6), (0.0, 0.1, 0.25, 0.5)


async def walk(planner: Planner, camera: Camera) -> None:
    """Import a town, slow it to the peak's speeds, add commuters, and test a lane."""
    window, document, workspace = planner.window, planner.document, planner.workspace

    await planner.menu("File", "Import", "Map from a file…")
    await planner.name_file(_extract())
    await planner.dialog()
    await camera.take("town-import", planner.front, rings=[await planner.find("Import")])
    await planner.click("Import")
    await planner.wait_for(lambda: document.settings.map_credit, "the town's map")

    for roads, speed in (("streets", "15"), ("main roads", "20")):
        await _select(planner, roads)
        await planner.click("Speed")
        await planner.fill("Speed", speed)
        before = document.revision
        await planner.click(_APPLY)
        expect(document.revision != before, f"the {roads} to be slowed")
    buttons = [await planner.find(each) for each in ("Speed", _APPLY)]
    await camera.take("town-speed", window, rings=[*buttons, await planner.field("Speed")])

    await planner.menu("View", "Fit to window")
    await planner.menu("Map", "Add random trips…")
    await planner.fill("Requests", "150")
    await planner.fill("Drivers", "100")
    await planner.choose(await planner.field("Where"), "From one area to another (drawn next)")
    await planner.fill("Within", "30")
    await planner.click("OK")
    for shares in (_HOMES, _JOBS):
        await planner.drag(_area(planner, *shares))
    await planner.wait_for(lambda: document.count("request") == 150, "150 requests")
    await planner.click("Solve")
    await planner.wait_for(lambda: workspace.result, "a plan")
    areas = [_area(planner, *shares) for shares in (_HOMES, _JOBS)]
    await camera.take("town-today", window, rings=[*areas, await planner.find("What if…")])

    await planner.click("What if…")
    await _select(planner, "Eastern Avenue")
    await planner.click("HOV")
    await planner.fill("People needed", "2")
    await planner.fill("Lane's time", "50")
    await planner.click(_APPLY)
    expect(any(edge.hov for edge in document.items("edge")), "a lane")
    buttons = [await planner.find(each) for each in ("HOV", _APPLY)]
    boxes = [await planner.field(each) for each in ("People needed", "Lane's time")]
    await camera.take("town-lane", window, rings=[*buttons, *boxes])

    await planner.click("Solve")
    await planner.wait_for(lambda: workspace.comparison, "before and after")
    await planner.resize(1100, 720)
    await planner.click("Difference")
    await camera.take("town-result", window.area, rings=[await planner.find("Difference")])
    await planner.read_menu("Solve")
    await planner.menu("File", "Write PDF report…")
    await planner.name_file(report := planner.folder / "lane.pdf")
    await planner.wait_for(report.is_file, "the report")

    # The walk ends there. The rest is for the README.
    await planner.click("End the what-if")
    await planner.click("Drop")
    await planner.click("Compare")
    await planner.wait_for(lambda: workspace.objectives, "both objectives")
    await planner.resize(1040, 700)
    await planner.menu("View", "Zoom out")
    await camera.take("town-compare", window.area)


def _extract() -> Path:
    path = os.environ.get("RIDESHARING_REFERENCE_DATA", "") / EXTRACT
    if not path.is_file():
        raise WalkError(f"RIDESHARING_REFERENCE_DATA must name a folder that holds {EXTRACT}")
    return path.resolve()


async def _select(planner: Planner, name: str) -> None:
    await planner.menu("Edit", "Find…")
    await planner.type(name)
    await planner.click("Go there")
    await planner.wait_for(
        lambda: planner.workspace.selection.ids("edge"), f"{name} to be selected"
    )


def _area(planner: Planner, left: float, top: float, right: float, bottom: float) -> Spot:
    view = planner.window.map
    pixels = [view.pixel_of(node.id) for node in planner.document.items("node")]
    xs, ys = [each.x() for each in pixels], [each.y() for each in pixels]

    def point(across: float, down: float) -> QPoint:
        x, y = min(xs) + across * (max(xs) - min(xs)), min(ys) + down * (max(ys) - min(ys))
        return QPoint(round(x), round(y))

    return Spot(view.viewport(), QRect(point(left, top), point(right, bottom)))

"""Follows docs/walk-grid.md."""

from .camera import Camera
from .labels import Spot
from .planner import Planner
from .turns import expect


async def walk(planner: Planner, camera: Camera) -> None:
    """Draw a grid with a lane, add commuters, and compare the two objectives."""
    window, document, workspace = planner.window, planner.document, planner.workspace

    await planner.menu("File", "New grid…")
    await planner.fill("Speed", "30")
    await planner.click("OK")
    await planner.wait_for(lambda: document.count("node") == 40, "a grid of 8 by 5")

    await planner.click("HOV")
    await planner.fill("People needed", "3")
    await planner.fill("Lane's time", "40")
    for end in ("A2", "H2"):
        await planner.click(planner.place(end))
    lanes = [edge.hov for edge in document.items("edge") if edge.hov]
    expect(len(lanes) == 7, "a lane on the seven roads from A2 to H2")
    ends = planner.place("A2"), planner.place("H2")
    boxes = [await planner.field(each) for each in ("People needed", "Lane's time")]
    await camera.take("grid-lane", window, rings=[await planner.find("HOV"), *boxes, *ends])

    await planner.menu("Map", "Add random trips…")
    await planner.fill("Requests", "12")
    await planner.fill("Drivers", "6")
    await planner.choose(await planner.field("Where"), "From one area to another (drawn next)")
    await planner.fill("Within", "10")
    boxes = [await planner.field(each) for each in ("Requests", "Drivers", "Where", "Within")]
    await camera.take("grid-trips", planner.front, rings=boxes)
    await planner.click("OK")
    areas = _area(planner, "A1", "B5"), _area(planner, "G1", "H5")
    for area in areas:
        await planner.drag(area)
    await planner.wait_for(lambda: document.count("request") == 12, "twelve requests")
    await camera.take("grid-demand", window, rings=[*areas, await planner.find("Compare")])

    await planner.click("Compare")
    await planner.wait_for(lambda: workspace.comparison, "a comparison")
    await planner.resize(1100, 700)
    await camera.take("grid-compare", window.area)

    await planner.resize(1200, 860)
    await planner.click("Who gains")
    await planner.click(planner.cell(window.tabs.riders, 0))
    expect(workspace.selection.refs, "a rider to be selected")
    rings = [await planner.find("Who gains")]
    await camera.take("grid-rider", window.area.left, window.tabs, rings=rings)


def _area(planner: Planner, corner: str, opposite: str) -> Spot:
    first, last = planner.place(corner), planner.place(opposite)
    return Spot(first.widget, (first.rect | last.rect).adjusted(-8, -8, 8, 8))

"""Follows docs/walk-carpools.md."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QListWidget, QWidget

from .camera import Camera
from .labels import labelled_spots
from .planner import Planner
from .turns import expect


async def walk(planner: Planner, camera: Camera) -> None:
    """Import the sample staff list, solve, read the carpools, and print them."""
    window, document, workspace = planner.window, planner.document, planner.workspace
    staff, pages = planner.folder / "staff.csv", planner.folder / "carpools.pdf"

    await planner.menu("File", "Examples", "A workplace: who drives, and who rides")
    await planner.wait_for(lambda: document.carpool_keys, "the workplace example")
    await planner.menu("File", "Import", "Save a sample staff list…")
    await planner.name_file(staff)
    await planner.wait_for(staff.is_file, "the sample to be saved")

    await planner.menu("File", "Import", "A staff list…")
    await planner.name_file(staff)
    replacing = await planner.find("Replace those that the scenario has")
    await planner.click(replacing)
    await planner.fill("Workplace", "Hospital")
    await planner.wait_for(lambda: _says(planner.front, "First person"), "the first person")
    buttons = replacing.widget, await planner.field("Workplace"), await planner.find("Import")
    planner.front.resize(1100, 520)
    await camera.take("carpools-import", planner.front, rings=buttons)
    await planner.click("Import")
    await planner.resize(1200, 760)
    await planner.wait_for(lambda: document.get("driver", "Alba"), "the sample's people")
    expect(not document.get("driver", "Amara"), "the example's own people to have gone")
    await camera.take("carpools-trips", window, rings=[await planner.find("Solve")])

    await planner.click("Solve")
    await planner.wait_for(lambda: workspace.result and workspace.result.carpools, "carpools")
    await planner.click(planner.cell(window.tabs.carpools, 0))
    expect(workspace.selection.refs, "a driver to be selected")
    await camera.take("carpools-plan", window, rings=[await planner.find("Carpools")])

    chooser = (await planner.find("Sharing")).widget
    await planner.choose(chooser, "Still alone")
    await planner.wait_for(window.tabs.carpools.model().rowCount, "someone who drives alone")
    await planner.resize(1300, 560)
    await camera.take("carpools-alone", window.tabs, rings=[chooser])

    await planner.click("Print…")
    dialog = await planner.dialog()
    columns = dialog.findChild(QListWidget)
    assert columns
    phone = planner.cell(columns, 0)
    phone.rect.setWidth(phone.rect.height() + 4)
    await planner.click(phone)
    expect(columns.item(0).checkState() == Qt.CheckState.Checked, "the phone to be ticked")
    await camera.take("carpools-print", dialog, rings=[columns, await planner.find("Save PDF…")])
    await planner.click("Save PDF…")
    await planner.name_file(pages)
    await planner.wait_for(pages.is_file, "the carpools' pages")


def _says(dialog: QWidget, start: str) -> bool:
    return any(text.startswith(start) for text, _ in labelled_spots(dialog))

"""Carries out the export and the printing of the carpools."""

from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QWidget

from solver.analysis import with_factors
from solver.files import check_writable, write_atomically
from solver.files.results import export_carpools

from ..dialogs.print_carpools import PrintCarpoolsDialog
from ..document import Workspace
from ..document.describe import stale_warning
from ..export import CarpoolPages, carpool_pages_bytes
from .actions import ActionSpec, Declaration
from .file_chooser import FileChooser
from .jobs import Job

StartWriting = Callable[[Path, Callable[[Job], None], str, str], None]


class CarpoolController:
    """Writes the carpools of the plan in the tables. `start` runs the writing as a job."""

    def __init__(
        self, parent: QWidget, workspace: Workspace, chooser: FileChooser, start: StartWriting
    ) -> None:
        self._parent, self._workspace = parent, workspace
        self._chooser, self._start = chooser, start

    def declare_actions(self) -> Iterator[Declaration]:
        workspace = self._workspace

        def has_carpools() -> bool:
            return bool(
                workspace.result and workspace.result.carpools and workspace.has_valid_plans
            )

        yield ActionSpec(
            "export.carpools",
            "&Carpools…",
            self.export,
            enabled=has_carpools,
            tip="Save the carpools as a spreadsheet",
            toolbar_text="Export…",
        )
        yield ActionSpec(
            "report.carpools",
            "Print the carpoo&ls…",
            self.print_pages,
            enabled=has_carpools,
            tip="Write a PDF with a page for each carpool",
            toolbar_text="Print…",
        )

    def export(self) -> None:
        """Ask for a file, and write a row for each member of each carpool."""
        result, stem = self._workspace.result, f"{self._chooser.stem}-carpools"
        if result and (
            path := self._chooser.ask_save("Export the carpools", stem, ["xlsx", "csv"])
        ):
            settings = self._workspace.document.settings

            def write(_: Job) -> None:
                export_carpools(with_factors(result.scenario, settings), result.plan, path)

            self._start(path, write, "Exporting", "Nothing was exported.")

    def print_pages(self) -> None:
        """Ask what to print and for a file, and write a page for each carpool."""
        workspace, document, stem = self._workspace, self._workspace.document, self._chooser.stem
        if not (result := workspace.result):
            return
        drivers = result.carriers(workspace.selection.refs)
        selected = [each for each in result.carpools if each.driver.who.id in drivers]
        trips = (member.trip for carpool in result.carpools for member in carpool.members)
        columns = list(dict.fromkeys(column for trip in trips for column in trip.attributes or ()))
        warning = stale_warning(workspace, result)
        dialog = PrintCarpoolsDialog(self._parent, len(result.carpools), len(selected), columns)
        if not dialog.ask():
            return
        content = CarpoolPages(
            title=document.settings.name or stem,
            result=result,
            carpools=selected if dialog.selected.isChecked() else result.carpools,
            columns=dialog.chosen_columns(),
            colours={name: document.colour_number(name) for name in result.journeys},
            font=self._parent.font(),
            unit=workspace.unit,
            currency=document.settings.currency,
            warning=warning,
        )
        if path := self._chooser.ask_save("Print the carpools", f"{stem}-carpools", ["pdf"]):
            write = partial(_write_pages, content, path)
            self._start(path, write, "Printing the carpools", "The pages were not written.")


def _write_pages(content: CarpoolPages, path: Path, job: Job) -> None:
    check_writable(path)
    progress = partial(job.report, "Printing the carpools")
    pdf = carpool_pages_bytes(content, progress)
    progress(1)  # Pages that were stopped replace no file.
    write_atomically(path, pdf)

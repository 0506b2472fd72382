"""Carries out Save picture, Write PDF report, and the Export menu."""

from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QWidget

from solver import InputError
from solver.analysis import with_factors
from solver.files import check_writable, write_atomically
from solver.files.maps import export_map
from solver.files.results import export_plan
from solver.files.tables import save_blank_table

from ..assets import SAMPLE_STAFF_LIST
from ..canvas import MapView
from ..canvas.figure import Figure, map_figure
from ..dialogs.messages import show_message
from ..document import Result, Workspace
from ..export import PICTURE_KINDS, picture_bytes, report_bytes, report_of, workbook_plans
from ..panels import Timeline, chart_figure, trade_off_chart
from ..theme import current_theme
from .actions import ActionSpec, Declaration
from .file_chooser import FileChooser, refuse_scenario
from .jobs import Job, JobKind, JobRunner
from .map_area import MapArea
from .status import Notify


class ExportController:
    """Writes what is on view to files. Each job has a snapshot, so it can run beside a search."""

    def __init__(
        self,
        parent: QWidget,
        workspace: Workspace,
        jobs: JobRunner,
        chooser: FileChooser,
        area: MapArea,
        timeline: Timeline,
        notify: Notify,
    ) -> None:
        self._parent, self._workspace, self._jobs, self._chooser = parent, workspace, jobs, chooser
        self._area, self._timeline, self._notify = area, timeline, notify

    def declare_actions(self) -> Iterator[Declaration]:
        workspace = self._workspace

        def has_plan() -> bool:
            if workspace.result is None:
                return workspace.options.base_result is not None
            return workspace.has_valid_plans

        schedule = partial(self.export_plan, "schedule", "xlsx", "csv")
        routes = partial(self.export_plan, "routes", "geojson")
        yield ActionSpec("export.schedule", "Workbook or &schedule…", schedule, enabled=has_plan)
        yield ActionSpec("export.routes", "&Routes as GeoJSON…", routes, enabled=has_plan)
        yield ActionSpec("export.graphml", "&Map as GraphML…", self.export_graphml)
        yield ActionSpec("export.gmns", "Map as &GMNS…", self.export_gmns)
        for kind in ("drivers", "requests", "people"):
            text = f"Save a blank table for {'a staff list' if kind == 'people' else kind}…"
            yield ActionSpec(f"blank_table.{kind}", text, partial(self.save_blank_table, kind))
        yield ActionSpec(
            "sample_table",
            "Save a sample staff &list…",
            self.save_sample_staff_list,
            tip="A list to try on the map of the workplace example",
        )
        yield ActionSpec("picture.maps", "&Maps on view…", self.save_maps)
        yield ActionSpec(
            "picture.timeline", "&Timeline…", self.save_timeline, enabled=lambda: workspace.result
        )
        yield ActionSpec(
            "picture.trade_off",
            "Trade-off &curve…",
            self.save_curve,
            enabled=lambda: workspace.curve,
        )
        yield ActionSpec(
            "report.write", "&Write PDF report…", self.write_report, ("Ctrl+P",), enabled=has_plan
        )
        yield ActionSpec(
            "report.write_itineraries",
            "Write PDF report with itineraries…",
            partial(self.write_report, with_itineraries=True),
            enabled=has_plan,
        )

    def save_maps(self, only: MapView | None = None) -> None:
        """Save the maps as they are on view, without the window around them."""
        maps = [only] if only else self._area.maps()
        frame = maps[-1].frame()
        frame = frame._replace(height=frame.height - maps[-1].legend_height)
        scenes = [each.layer_stack.scene for each in maps]
        self._save_picture("map", map_figure(scenes, frame, self._workspace.selection.clock))

    def save_timeline(self) -> None:
        self._save_picture("timeline", self._timeline.figure())

    def save_curve(self) -> None:
        workspace = self._workspace
        if ends := workspace.objectives:
            chart = trade_off_chart(ends, workspace.curve, workspace.result, workspace.unit)
            self._save_picture(
                "trade-off", chart_figure(chart, current_theme(), self._parent.font())
            )

    def write_report(self, *, with_itineraries: bool = False) -> None:
        workspace, stem = self._workspace, self._chooser.stem
        report = report_of(workspace, workspace.document.settings.name or stem, self._parent.font())
        path = report and self._chooser.ask_save("Write the report", f"{stem}-report", ["pdf"])
        if not (report and path):
            return
        report = report._replace(with_itineraries=with_itineraries)

        def write(job: Job) -> None:
            check_writable(path)
            progress: Callable[[float], None] = partial(job.report, "Writing the report")
            content = report_bytes(report, progress)
            progress(1)  # A report that was stopped replaces no file.
            write_atomically(path, content)

        self.start_writing(path, write, "Writing the report", "The report was not written.")

    def export_plan(self, what: str, *kinds: str) -> None:
        workspace, stem = self._workspace, f"{self._chooser.stem}-{what}"
        plans, settings = workbook_plans(workspace), workspace.document.settings
        result = workspace.result or workspace.options.base_result

        def write(path: Path, result: Result, _: Job) -> list[str]:
            options = [each.solved(settings) for each in plans]
            return export_plan(with_factors(result.scenario, settings), result.plan, path, options)

        if result and (path := self._chooser.ask_save(f"Export the {what}", stem, kinds)):
            self.start_writing(path, partial(write, path, result))

    def export_graphml(self) -> None:
        self._export_map(self._chooser.ask_save("Export the map", self._chooser.stem, ["graphml"]))

    def export_gmns(self) -> None:
        self._export_map(self._chooser.ask_folder("Choose an empty folder for the GMNS tables"))

    def save_blank_table(self, kind: str) -> None:
        if path := self._chooser.ask_save("Save a blank table", kind, ["csv"]):
            self.start_writing(path, lambda _: save_blank_table(path, kind))

    def save_sample_staff_list(self) -> None:
        if path := self._chooser.ask_save("Save a sample staff list", "staff", ["csv"]):
            self.start_writing(
                path, lambda _: write_atomically(path, SAMPLE_STAFF_LIST.read_bytes())
            )

    def _export_map(self, path: Path | None) -> None:
        if path:
            snapshot = self._workspace.document.snapshot_later()
            self.start_writing(path, lambda _: export_map(snapshot(), path))

    def _save_picture(self, what: str, figure: Figure) -> None:
        stem = f"{self._chooser.stem}-{what}"
        if path := self._chooser.ask_save(f"Save the {what}", stem, PICTURE_KINDS):
            kind = path.suffix.lower().lstrip(".")
            try:
                if kind not in PICTURE_KINDS:
                    raise InputError(f"{path}: a picture's name must end in .png or .svg")
                refuse_scenario(path, self._workspace.document.path)
                write_atomically(path, picture_bytes(figure, kind))
            except InputError as error:
                show_message(self._parent, "The picture was not saved.", str(error))
            else:
                self._notify(f"Saved {path}")

    def start_writing(
        self,
        path: Path,
        write: Callable[[Job], list[str] | None],
        title: str = "Exporting",
        failure: str = "Nothing was exported.",
    ) -> None:
        """Run `write` as a job. Any warnings that it returns go to the status bar."""
        own = self._workspace.document.path

        def work(job: Job) -> str:
            refuse_scenario(path, own)
            return " ".join([f"Saved {path}", *(write(job) or ())])

        self._jobs.start(JobKind.WRITE, title, work, self._notify, failure=failure)

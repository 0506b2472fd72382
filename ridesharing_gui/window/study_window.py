"""Sets a study up, runs it, and charts its runs as they finish."""

import hashlib
import json
import os
import time
from collections.abc import Sequence
from functools import partial
from pathlib import Path

import platformdirs
from PySide6.QtCore import Qt, QUrl, Signal
from PySide6.QtGui import QCloseEvent, QDesktopServices, QShowEvent
from PySide6.QtWidgets import (
    QComboBox,
    QHBoxLayout,
    QProgressBar,
    QPushButton,
    QVBoxLayout,
    QWidget,
)

from solver import InputError, Scenario
from solver.files import can_write_in
from solver.studies import (
    LaneStudy,
    PlotSpec,
    Proposal,
    Record,
    Study,
    StudyFolder,
    StudyProgress,
    duration_text,
    run_study,
    study_chart,
    write_results,
)

from ..document import Ref, Scene, Workspace
from ..document.plan_style import PlanStyle, RoadColouring
from ..panels import ChartView
from ..studies.forms import FORMS
from ..studies.proposal_map import ProposalMap
from ..studies.proposals import ProposalList
from ..text import plain_label
from ..widgets import ErrorLabel, hbox
from .jobs import Job, JobKind, JobRunner

_REDRAW_SECONDS = 0.5


class StudyWindow(QWidget):
    """Sets up and runs one study at a time, on a job runner of its own."""

    run_activated = Signal(object, object, object)  # the Study, its StudyFolder, the run's Record
    proposal_applied = Signal(object, object, object)  # the LaneStudy, its folder, the Proposal

    def __init__(self, parent: QWidget, workspace: Workspace) -> None:
        super().__init__(parent, Qt.WindowType.Window)
        self._workspace = workspace
        self._document, self._preferences = workspace.document, workspace.preferences
        self.jobs = JobRunner(self)
        self.study: Study | None = None
        self.folder: StudyFolder | None = None
        self.rows: Sequence[Record] = ()
        self._base, self._revision, self._is_new = Scenario(), -1, True
        self.kind, self.error = QComboBox(), ErrorLabel()
        self.forms = {form.id: form(self._preferences) for form in FORMS}
        for form in FORMS:
            self.kind.addItem(form.title, form.id)
        self.kind.setAccessibleName("Study")
        self.start, self.stop = QPushButton("S&tart"), QPushButton("Sto&p")
        self.estimate, self.status, self.bar = (
            plain_label(wrap=True),
            plain_label(wrap=True),
            QProgressBar(),
        )
        self.show_folder = QPushButton("Open its &folder")
        self.plot, self.chart, self.proposals = (
            QComboBox(),
            ChartView("The study's chart"),
            ProposalList(),
        )
        self.map = ProposalMap()
        self.plot.setAccessibleName("Chart")
        self._lay_out()
        self._connect()
        self._follow_jobs()

    def _lay_out(self) -> None:
        side, both, charts = QWidget(), QHBoxLayout(self), QVBoxLayout()
        column = QVBoxLayout(side)
        column.setContentsMargins(0, 0, 6, 0)
        for widget in (
            self.kind,
            *self.forms.values(),
            self.error,
            self.estimate,
            hbox(self.start, self.stop),
        ):
            column.addWidget(widget)
        for widget in (self.bar, self.status, self.show_folder):
            column.addWidget(widget)
        column.addStretch()
        side.setFixedWidth(self.fontMetrics().horizontalAdvance("0") * 46)
        charts.addWidget(self.plot)
        figures = QHBoxLayout()
        figures.addWidget(self.map, 3)
        figures.addWidget(self.chart, 2)
        charts.addLayout(figures, 5)
        charts.addWidget(plain_label("Each dot is a run; click one to open it.", wrap=True))
        charts.addWidget(self.proposals, 2)
        both.addWidget(side)
        both.addLayout(charts, 1)
        self.plot.hide()
        self.proposals.hide()
        self.map.hide()
        self.bar.setTextVisible(False)
        self.setWindowTitle("Studies")
        self.resize(1120, 640)

    def _connect(self) -> None:
        self.kind.currentIndexChanged.connect(self._refresh)
        for form in self.forms.values():
            form.changed.connect(self._refresh)
        self._document.changed.connect(self._refresh)
        self._document.replaced.connect(self._follow_new_scenario)
        self._preferences.unit_changed.connect(self._draw)
        self.start.clicked.connect(self._start)
        self.stop.clicked.connect(lambda: self.jobs.stop())
        self.show_folder.clicked.connect(self._open_folder)
        self.plot.activated.connect(self._draw)
        self.chart.activated.connect(self._open_run, Qt.ConnectionType.QueuedConnection)
        self.proposals.applied.connect(self._apply, Qt.ConnectionType.QueuedConnection)
        self.proposals.chosen.connect(self._show_proposal)
        self.map.clicked.connect(self.proposals.choose)
        self.jobs.changed.connect(self._follow_jobs)

    def offer(self, form_id: str) -> None:
        """Come to the front with this form, unless a study is running."""
        if not self.jobs.busy:
            self.kind.setCurrentIndex(self.kind.findData(form_id))
        self.show()
        self.raise_()
        self.activateWindow()

    def _follow_new_scenario(self) -> None:
        self._is_new = True
        self._refresh()

    def _refresh(self, *_: object) -> Study | None:
        """Returns the study as it is set up, unless that is at fault."""
        if not self.isVisible():
            return None
        if self._revision != self._document.revision:
            self._base, self._revision = self._document.snapshot(), self._document.revision
        is_new, self._is_new = self._is_new, False
        for form in self.forms.values():
            form.setVisible(form.id == self.kind.currentData())
            if is_new:
                form.suggest(self._base)
        try:
            study = self.forms[self.kind.currentData()].study(self._base)
            count, seconds = study.estimate()
            self.estimate.setText(
                f"{count:,} runs: {duration_text(3 + seconds / (os.cpu_count() or 1))}."
            )
            self.error.report()
        except InputError as error:
            study = None
            self.estimate.clear()
            self.error.report(str(error)[:1].upper() + str(error)[1:] + ".")
        self.start.setEnabled(study is not None and not self.jobs.busy)
        return study

    def _follow_jobs(self) -> None:
        busy = self.jobs.busy
        for widget in (self.kind, *self.forms.values()):
            widget.setEnabled(not busy)
        self.stop.setEnabled(busy)
        self.bar.setVisible(busy)
        self.show_folder.setVisible(self.folder is not None)
        self._refresh()

    def _folder_for(self, study: Study) -> Path:
        """Named after its settings, so that starting the same study again resumes it."""
        digest = hashlib.sha256(json.dumps(study.settings()).encode()).hexdigest()[:8]
        home = platformdirs.user_data_path("ridesharing", False) / "studies"
        if (path := self._document.path) and can_write_in(path.parent):
            home = path.with_name(f"{path.stem}.studies")
        return home / f"{study.name}-{digest}"

    def _start(self) -> None:
        if (study := self._refresh()) is None:
            return
        try:
            self.folder = StudyFolder(self._folder_for(study), study)
            self.study, self.rows = study, ()
        except InputError as error:
            self.error.report(str(error))
            return
        self.plot.clear()
        self.plot.addItems([_name(plot) for plot in study.plots()])
        self.plot.setVisible(self.plot.count() > 1)
        self.proposals.setVisible(isinstance(study, LaneStudy))
        self.map.setVisible(isinstance(study, LaneStudy))
        self.map.scene = self._roads_alone() if isinstance(study, LaneStudy) else None
        self._draw()
        work = partial(self._work, study, self.folder)
        self.jobs.start(JobKind.SEARCH, "Study", work, self._finish, failure="The study failed.")

    def _roads_alone(self) -> Scene:
        return Scene(
            geometry=self._document.share_geometry(),
            drivers=(),
            requests=(),
            result=None,
            colour_number=self._document.colour_number,
            unit=self._preferences.unit,
            credit=self._document.settings.map_credit,
            periods=self._document.settings.periods,
            style=PlanStyle(roads=RoadColouring.PLAIN),  # The proposals have colours of their own.
        )

    def _work(self, study: Study, folder: StudyFolder, job: Job) -> tuple[list[Record], list[str]]:
        shown = 0.0

        def progress(status: StudyProgress) -> None:
            nonlocal shown
            job.report("")
            if time.monotonic() > shown + _REDRAW_SECONDS:
                shown = time.monotonic()
                job.post(partial(self._show_status, status))

        rows, is_complete = run_study(
            study, folder, stop=job.stop_requested.is_set, progress=progress
        )
        write_results(study, folder, rows)
        verdict = "Done" if is_complete else "Stopped. Start resumes it"
        return rows, [
            f"{verdict}. {len(rows):,} runs, their table and figures are in {folder.path.name}.",
            *study.warnings(study.derived(rows)),
        ]

    def _show_status(self, status: StudyProgress) -> None:
        self.status.setText(status.text)
        self.bar.setRange(0, 0 if status.waiting else status.total)
        self.bar.setValue(len(status.rows))
        if len(status.rows) != len(self.rows):
            self.rows = status.rows
            self._draw()

    def _finish(self, outcome: tuple[list[Record], list[str]]) -> None:
        self.rows = outcome[0]
        self.status.setText(" ".join(outcome[1]))
        self._draw()

    def _draw(self, *_: object) -> None:
        if study := self.study:
            rows = study.derived(self.rows)
            self.chart.show_chart(study_chart(study.plots()[self.plot.currentIndex()], rows))
            if isinstance(study, LaneStudy) and (scene := self.map.scene):
                proposals, unit = study.proposals(rows), self._preferences.unit
                self.proposals.show_proposals(
                    proposals, scene.geometry, unit, can_apply=not self.jobs.busy
                )
                self.map.show_proposals(proposals, self.proposals.current)

    def _show_proposal(self, proposal: Proposal) -> None:
        """Bring a proposal out on the study's map, and select its roads on the main one."""
        self.map.show_proposals(self.proposals.proposals, proposal)
        self._workspace.go_to([Ref("edge", road) for road in proposal.roads])

    def _open_run(self, number: int) -> None:
        values = next((each for each in self.rows if each["run"] == number), None)
        if self.study and self.folder and values:
            self.run_activated.emit(self.study, self.folder, values)

    def _apply(self, proposal: Proposal) -> None:
        if isinstance(self.study, LaneStudy) and self.folder:
            self.proposal_applied.emit(self.study, self.folder, proposal)

    def _open_folder(self) -> None:
        if self.folder:
            QDesktopServices.openUrl(QUrl.fromLocalFile(str(self.folder.path)))

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def closeEvent(self, event: QCloseEvent) -> None:
        self.jobs.stop()


def _name(plot: PlotSpec) -> str:
    return (
        plot.title
        if plot.title == plot.y_label
        else f"{plot.y_label}, by {plot.x.replace('alpha', 'window')}: {plot.title}"
    )

"""Reads and lists the plans in the folder that lies beside a scenario (docs/formats.md)."""

import os
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import solver
from solver import InputError, Plan, Scenario
from solver.analysis import DriveAloneBaseline
from solver.files import FileContent

from . import saved_options
from .comparison import PlanComparison
from .geometry import MapGeometry
from .result import Result
from .saved_options import LoadedOptions
from .workspace import Workspace

PLAN, DISTANCE, CONGESTION = "plan.json", "distance.json", "congestion.json"
BASELINE, BASELINE_SCENARIO = "baseline.json", "baseline-scenario.json"

Warn = Callable[[str], None]


class LoadedPlans(NamedTuple):
    """Plans that were read from files, each checked against its scenario."""

    paths: Sequence[Path] = ()
    results: Sequence[Result] = ()
    baseline: Result | None = None
    options: LoadedOptions = LoadedOptions()
    faults: Sequence[str] = ()  # what a folder held, but could not be read

    def show(self, workspace: Workspace, revision: int) -> None:
        """Put these plans on view, as plans for the document at this revision."""
        results = [result.at_revision(revision) for result in self.results]
        workspace.baseline = self.baseline or workspace.baseline
        by_objective = {result.plan.objective: result for result in results}
        if by_objective.keys() == {"distance", "congestion"}:
            workspace.show_objectives(by_objective["distance"], by_objective["congestion"])
        elif len(results) == 2:
            names = [path.stem for path in self.paths[:2]]
            workspace.show_comparison(PlanComparison.of_files(results, names))
        elif results and workspace.baseline and not _is_copy(results[0], workspace.baseline):
            workspace.show_comparison(PlanComparison.of_edits(workspace.baseline, results[0]))
        elif results and self.baseline:  # It was kept, and nothing has been solved since.
            stale = workspace.is_stale(results[0])
            workspace.baseline = self.baseline if stale else results[0]
            workspace.show(workspace.baseline)
        elif results:
            workspace.show(results[0])
        if self.options.options:
            workspace.edited_option = self.options.editing if workspace.baseline else None
            workspace.set_options(self.options.options)


def _is_copy(result: Result, baseline: Result) -> bool:
    """Tell a lone baseline's copy from a what-if that found the same plan, which has margins."""
    copy = replace(baseline.original_plan, margins=None)
    return replace(result.original_plan, out_of_date=False) == copy


def folder_of(scenario: Path) -> Path:
    """Return the `.plans` folder that belongs to a scenario's file."""
    return scenario.with_name(f"{scenario.stem}.plans")


def read(
    paths: Sequence[Path], scenario: Scenario, geometry: MapGeometry, warn: Warn
) -> LoadedPlans:
    """Read plans from these files, and check them against a scenario."""
    plans = [solver.load_plan(path, on_warning=warn) for path in paths]
    if not plans:
        return LoadedPlans()
    drive_alone = DriveAloneBaseline(scenario)
    results = [Result.checked(drive_alone, plan, geometry) for plan in plans]
    if len(results) == 2:
        is_reversed = [plan.objective for plan in plans] == ["congestion", "distance"]
        PlanComparison.prepare(*(results[::-1] if is_reversed else results))
    return LoadedPlans(paths, results)


def read_folder(folder: Path, scenario: Scenario, geometry: MapGeometry, warn: Warn) -> LoadedPlans:
    """Read a `.plans` folder. A damaged plan is listed as a fault, and loses no option."""
    try:
        plans = _read_own_plans(folder, scenario, geometry, warn)
    except InputError as error:
        plans = LoadedPlans(faults=[f"The saved plans were not opened. {error}"])
    past = [(plans.baseline.scenario, plans.baseline.geometry)] if plans.baseline else []
    options = saved_options.read(folder, [*past, (scenario, geometry)], warn)
    return plans._replace(
        paths=[*plans.paths, *options.paths],
        options=options,
        faults=[*plans.faults, *options.faults],
    )


def _read_own_plans(
    folder: Path, scenario: Scenario, geometry: MapGeometry, warn: Warn
) -> LoadedPlans:
    """Read the plans and any baseline. Of one plan and a comparison, take the newer."""
    groups = [[folder / PLAN], [folder / DISTANCE, folder / CONGESTION]]
    present = [[path for path in group if os.path.isfile(path)] for group in groups]
    newest = max(present, key=lambda group: max((p.stat().st_mtime for p in group), default=0))
    opened = read(newest, scenario, geometry, warn)
    paths = [folder / BASELINE, folder / BASELINE_SCENARIO]
    if not opened.results or not all(os.path.isfile(path) for path in paths):
        return opened
    past = solver.load(paths[1], on_warning=warn)
    past_geometry = MapGeometry(past.nodes, past.edges, geometry.projection)
    (baseline,) = read(paths[:1], past, past_geometry, warn).results
    if len(opened.results) == 1:
        PlanComparison.prepare(baseline, opened.results[0])
    return LoadedPlans([*opened.paths, *paths], opened.results, baseline)


def contents(workspace: Workspace) -> dict[str, FileContent]:
    """Return the files that bring back the plans and options. Invalid plans stay as read."""

    def marked(result: Result) -> Plan:
        return replace(result.original_plan, out_of_date=workspace.is_stale(result))

    files = saved_options.contents(workspace.options, workspace.edited_option)
    own, baseline = workspace.own_plans, workspace.baseline
    if baseline:
        files[BASELINE] = replace(baseline.original_plan, out_of_date=False)
        files[BASELINE_SCENARIO] = baseline.scenario
    if ends := own.objectives:
        files |= {DISTANCE: marked(ends.before), CONGESTION: marked(ends.after)}
    elif baseline and own.results == (baseline,):
        files[PLAN] = replace(marked(baseline), margins=None)
    elif own.results:
        files[PLAN] = marked(own.results[-1])
    return files

"""Writing a plan in other programs' formats."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from pathlib import Path

from ...analysis import SolvedOption, check, listed
from ...model import InputError, Plan, Scenario
from ..collector import collector_paused
from ..disk import FilePath, write_atomically
from .geojson import geojson_bytes
from .spreadsheets import STOP_NAMES, carpools_csv, carpools_xlsx, schedule_csv, schedule_xlsx

__all__ = ["STOP_NAMES", "export_carpools", "export_plan"]

_Writers = Mapping[str, Callable[[Scenario, Plan], bytes]]


def export_plan(
    scenario: Scenario, plan: Plan, path: FilePath, options: Sequence[SolvedOption] = ()
) -> list[str]:
    """Check the plan, write it in the format that the name ends in, and return any warnings.

    A workbook also holds the `options`, each against the first.
    """
    writers: _Writers = {
        ".csv": schedule_csv,
        ".xlsx": partial(schedule_xlsx, options=options),
        ".geojson": geojson_bytes,
    }
    suffix = _export(scenario, plan, path, writers)
    is_plane = suffix == ".geojson" and scenario.coordinates != "lonlat"
    return [
        "The map has no longitude and latitude, so the coordinates are its own x and y."
    ] * is_plane


def export_carpools(scenario: Scenario, plan: Plan, path: FilePath) -> None:
    """Check the plan, and write its carpools as CSV or XLSX, whichever the name ends in."""
    _export(scenario, plan, path, {".csv": carpools_csv, ".xlsx": carpools_xlsx})


@collector_paused()
def _export(scenario: Scenario, plan: Plan, path: FilePath, writers: _Writers) -> str:
    if (suffix := Path(path).suffix.lower()) not in writers:
        raise InputError(f"{path}: the name must end in {listed(list(writers), last='or')}")
    if violations := check(scenario, plan):
        raise InputError(f"the plan does not fit the scenario: {violations[0]}")
    write_atomically(path, writers[suffix](scenario, plan))
    return suffix

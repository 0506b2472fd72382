"""Reading and writing the plan file (docs/formats.md)."""

from ..model import InputError, Plan
from .collector import collector_paused
from .disk import FilePath, read_bytes
from .json_text import document_text, read_versioned
from .records import OnWarning, Reader, to_record

FORMAT = "ridesharing-plan"
VERSION = 2


def load_plan(path: FilePath, *, on_warning: OnWarning = None) -> Plan:
    """Read a plan, or raise InputError. Warnings go as in `load`."""
    reader = Reader()
    try:
        with collector_paused():
            document, reader.version = read_versioned(read_bytes(path), FORMAT, VERSION)
            plan = reader.read(Plan, document)
    except InputError as error:
        raise InputError(f"{path}: {error}") from error.__cause__
    reader.warn(path, on_warning)
    return plan


@collector_paused()
def plan_text(plan: Plan) -> str:
    """Return the text of a plan's file, in the oldest version that can hold it."""
    version = plan.version
    document = to_record(plan, version)
    for route in document["routes"]:
        for stop in route["stops"]:
            if stop["kind"] != "start":
                stop.setdefault("edges", [])
    return document_text(FORMAT, version, document)

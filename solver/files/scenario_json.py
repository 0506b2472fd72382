"""Reading and writing the scenario file (docs/formats.md)."""

from dataclasses import replace

from ..model import MOST_ITEMS, InputError, Scenario, check_count
from .collector import collector_paused
from .disk import FilePath, read_bytes
from .json_text import document_text, read_versioned
from .records import OnWarning, Reader, missing_key, to_record

FORMAT = "ridesharing-scenario"
VERSION = 2


def load(path: FilePath, *, on_warning: OnWarning = None) -> Scenario:
    """Read a scenario, or raise InputError.

    Each unknown key gives a message to `on_warning`, or else an InputWarning.
    """
    reader = Reader()
    try:
        scenario = parse_scenario(read_bytes(path), reader)
    except InputError as error:
        raise InputError(f"{path}: {error}") from error.__cause__
    reader.warn(path, on_warning)
    return scenario


@collector_paused()
def parse_scenario(content: bytes, reader: Reader | None = None) -> Scenario:
    """Build a scenario from a file's content. `reader` gathers the unknown keys."""
    document, version = read_versioned(content, FORMAT, VERSION)
    for key in MOST_ITEMS:
        if isinstance(document.get(key), list):
            check_count(key, len(document[key]))
        elif document.get(key) is None:
            raise missing_key("", key, document, Scenario)
    reader = reader or Reader()
    reader.version = version
    scenario = reader.read(Scenario, document)
    return replace(scenario, claims_version_2=True) if version > scenario.version else scenario


@collector_paused()
def scenario_text(scenario: Scenario) -> str:
    """Return the text of a scenario's file, in the oldest version that can hold it."""
    version = scenario.version
    return document_text(FORMAT, version, to_record(scenario, version))

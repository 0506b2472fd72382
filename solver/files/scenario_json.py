"""The scenario file (docs/formats.md)."""

from ..model import MOST_ITEMS, InputError, Scenario, check_count
from .disk import FilePath
from .json_text import document_text, read_document
from .records import OnWarning, Reader, missing_key, to_record

FORMAT = "ridesharing-scenario"
VERSION = 1


def load(path: FilePath, *, on_warning: OnWarning = None) -> Scenario:
    """Read a scenario, or raise InputError.

    Each unknown key gives a message to `on_warning`, or else an InputWarning.
    """
    reader = Reader()
    try:
        document = read_document(path, FORMAT, VERSION)
        for key in MOST_ITEMS:
            if isinstance(document.get(key), list):
                check_count(key, len(document[key]))
            elif document.get(key) is None:
                raise missing_key("", key, document, Scenario)
        scenario = reader.read(Scenario, document)
    except InputError as error:
        raise InputError(f"{path}: {error}") from error.__cause__
    reader.warn(path, on_warning)
    return scenario


def scenario_text(scenario: Scenario) -> str:
    return document_text(FORMAT, VERSION, to_record(scenario))

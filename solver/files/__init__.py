"""Reading and writing files, one module per format."""

from collections.abc import Mapping
from typing import TypeVar

from ..model import OptionList, Plan, Scenario
from .cells import for_xml, guarded, unguarded
from .collector import collector_paused
from .disk import (
    FilePath,
    can_write_in,
    check_folder,
    check_writable,
    make_folder,
    write_atomically,
    write_together,
)
from .imported import Imported
from .options_json import load_options, options_text
from .plan_json import load_plan, plan_text
from .scenario_json import FORMAT, load, parse_scenario, scenario_text
from .terminal import never_fail_on_encoding

__all__ = [
    "FORMAT",
    "FileContent",
    "Imported",
    "can_write_in",
    "check_folder",
    "check_writable",
    "collector_paused",
    "file_bytes",
    "for_xml",
    "guarded",
    "load",
    "load_options",
    "load_plan",
    "make_folder",
    "never_fail_on_encoding",
    "parse_scenario",
    "save",
    "save_together",
    "scenario_text",
    "unguarded",
    "write_atomically",
]

FileContent = Scenario | Plan | OptionList

_Path = TypeVar("_Path", bound=FilePath)


def save(content: Scenario | Plan, path: FilePath) -> None:
    """Write a scenario or a plan. On an InputError, the file that was there is still whole."""
    save_together({path: content})


def save_together(contents: Mapping[_Path, FileContent]) -> None:
    """Write several of our own files. A full disk leaves all the old files as they were."""
    write_together({path: file_bytes(content) for path, content in contents.items()})


def file_bytes(content: FileContent) -> bytes:
    """Return the content of one of our own files."""
    if isinstance(content, OptionList):
        text = options_text(content)
    else:
        text = scenario_text(content) if isinstance(content, Scenario) else plan_text(content)
    # A lone surrogate, which UTF-8 cannot hold, becomes the JSON escape that it was read from.
    return text.encode("utf-8", "backslashreplace")

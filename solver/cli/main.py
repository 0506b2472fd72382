"""Parsing the command line, and turning errors into a message and an exit status."""

import argparse
import sys
from collections.abc import Sequence
from importlib import import_module

from .. import __version__
from ..files import never_fail_on_encoding
from ..model import InputError
from .streams import guarded_streams

BAD_INPUT = 2
INTERRUPTED = 130
BROKEN_PIPE = 141

# Each command's module.
_COMMANDS = {
    "solve": "solve",
    "compare": "compare",
    "options": "options",
    "check": "check",
    "generate": "generate",
    "import-map": "import_map",
    "import-drivers": "import_trips",
    "import-requests": "import_trips",
    "import-people": "import_people",
    "import-speeds": "import_speeds",
    "add-trips": "add_trips",
    "export": "export",
    "export-map": "export_map",
    "study": "study",
}


def main(arguments: Sequence[str] | None = None) -> int:
    """Run one command and return its exit status. argparse exits by itself after --help."""
    arguments = sys.argv[1:] if arguments is None else arguments
    never_fail_on_encoding()
    with guarded_streams() as output:
        try:
            status = _run(_parser(arguments).parse_args(arguments))
        except SystemExit:
            output.flush()
            if not output.error:
                raise
        output.flush()
        if output.is_closed_pipe:  # as in `| head`, which is no fault
            return BROKEN_PIPE
        if output.error:
            return _fail(f"standard output cannot be written: {output.error.strerror}", BAD_INPUT)
    return status


def _run(parsed: argparse.Namespace) -> int:
    try:
        return int(parsed.run(parsed))
    except InputError as error:
        return _fail(str(error), BAD_INPUT)
    except KeyboardInterrupt:
        return _fail("interrupted", INTERRUPTED)
    except OSError as error:  # from a library's own files, such as a worker's on a full disk
        where = f"{error.filename}: " if error.filename else ""
        return _fail(f"{where}{error.strerror or error}", BAD_INPUT)


def _fail(message: str, status: int) -> int:
    print(f"ridesharing: {message}", file=sys.stderr)
    return status


def _parser(arguments: Sequence[str]) -> argparse.ArgumentParser:
    """Build the parser. If a command is named, the others are not imported, as that is slow."""
    parser = argparse.ArgumentParser(
        prog="ridesharing",
        description="Plan shared rides on roads with HOV lanes and tolls.",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"%(prog)s {__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for name in [name for name in arguments[:1] if name in _COMMANDS] or _COMMANDS:
        module = import_module(f".{_COMMANDS[name]}", __package__)
        # No abbreviations: an option added later could make one ambiguous, and break a script.
        command = commands.add_parser(
            name, help=module.__doc__, description=module.__doc__, allow_abbrev=False
        )
        module.add_arguments(command)
        command.set_defaults(run=module.run, command=name)
    return parser

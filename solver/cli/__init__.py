"""The `ridesharing` command, one module per subcommand."""

from .main import main

__all__ = ["main"]

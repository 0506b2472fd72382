"""Locates the examples, icons and manual that ship with the program."""

from pathlib import Path
from typing import NamedTuple

_HERE = Path(__file__).parent
# A wheel holds them inside this package; a checkout keeps them at its top level.
_TOP = _HERE if (_HERE / "resources").is_dir() else _HERE.parent
FOLDER = _TOP / "resources"
MANUAL = _TOP / "docs"


class Example(NamedTuple):
    """A scenario that ships with the program, with its title in the Examples menu."""

    title: str
    path: Path


EXAMPLES = {
    name: Example(title, FOLDER / "examples" / f"{name}.json")
    for name, title in (
        ("detour", "A detour that pays"),
        ("suburbs", "Two suburbs, a toll bridge and an HOV corridor"),
        ("corridor", "Commuter corridor with an express lane"),
        ("workplace", "A workplace: who drives, and who rides"),
        ("rush_hour", "Rush hour: the answer changes with the hour"),
        ("paper", "Research grid (Wang, Dessouky and Ordóñez)"),
    )
}
SAMPLE_STAFF_LIST = FOLDER / "examples" / "staff.csv"  # for the map of the workplace example
FIRST_EXAMPLE = EXAMPLES["detour"].path

"""The examples and icons that ship with the program."""

from pathlib import Path

_HERE = Path(__file__).parent
# A wheel holds them inside this package; a checkout keeps them at its top level.
FOLDER = _HERE / "resources" if (_HERE / "resources").is_dir() else _HERE.parent / "resources"

EXAMPLES = {
    "A detour that pays": FOLDER / "examples" / "detour.json",
    "Two suburbs, a toll bridge and an HOV corridor": FOLDER / "examples" / "suburbs.json",
    "Commuter corridor with an express lane": FOLDER / "examples" / "corridor.json",
    "Research grid (Wang, Dessouky and Ordóñez)": FOLDER / "examples" / "paper.json",
}
FIRST_EXAMPLE = next(iter(EXAMPLES.values()))

"""Provides the table model for the stretches of road where two compared plans part."""

from typing import Any, NamedTuple

from PySide6.QtCore import Qt

from solver.analysis import Stretch, StretchNamer, differing_stretches

from .. import text
from ..document import PlanComparison, Ref, Workspace
from .table import Index, LinkedTable, Role, RowModel

LETTERS = "ABCDEFGHIJ"  # of the rows; on the maps, numbers would read as counts of cars

_TIPS = {
    "Cars": "In both directions, at the point of the stretch where the plans differ most",
    "People": "In those cars, with the drivers",
    "People's minutes": "The time that all people spend on the whole stretch",
    "Tolls": "Paid on the whole stretch",
}


class NamedStretch(NamedTuple):
    """A stretch with its name, and the references to its roads."""

    stretch: Stretch
    road: str
    part: str  # of the road
    refs: tuple[Ref, ...]

    @property
    def name(self) -> str:
        return f"{self.road} {self.part}"


class StretchModel(RowModel):
    """Lists a comparison's largest differences. The table, the strip and the marks share it."""

    headers = ("Mark", "Where", "Change", "Length", *_TIPS)

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.comparison: PlanComparison | None = None
        self._is_finished = False

    def begin(self, comparison: PlanComparison | None) -> None:
        """Turn to another comparison, whose stretches are not known yet."""
        self.comparison, self._is_finished = comparison, False
        self.set_rows([])

    def finish(self, rows: list[NamedStretch]) -> None:
        self._is_finished = True
        self.set_rows(rows)

    def refs(self, row: int) -> tuple[Ref, ...]:
        refs: tuple[Ref, ...] = self.rows[row].refs
        return refs

    def empty_text(self) -> str:
        if not self._is_finished:
            return "Counting the traffic…"
        return "Both plans put the same traffic on every road."

    def selected_row(self) -> int | None:
        """Return the row whose roads, and nothing else, are selected."""
        selected = self.workspace.selection.refs
        return next((n for n, row in enumerate(self.rows) if row.refs == selected), None)

    def go_to(self, row: int) -> None:
        """Select a stretch's roads, and frame it in the maps."""
        self.workspace.selection.select(self.refs(row))
        # Its nodes are in both plans' maps, even where an edit removed its roads from one.
        nodes = [Ref("node", node) for node in self.rows[row].stretch.nodes]
        self.workspace.zoom_requested.emit([*self.refs(row), *nodes])

    def figures(self, row: int) -> str:
        """Word a row's figures in one short line."""
        stretch = self.rows[row].stretch
        before, after = stretch.before, stretch.after
        parts = [
            _from_to(before.cars, after.cars, "car", "cars") + " both ways" * stretch.both_ways,
            _from_to(before.people, after.people, "person", "people"),
        ]
        earlier, later = _minutes(stretch)
        if minutes := later - earlier:
            parts.append(f"{_sign(minutes)}{text.number(abs(minutes))} min")
        if tolls := round(after.tolls - before.tolls, 2):
            parts.append(f"tolls {_sign(tolls)}{self._money(abs(tolls))}")
        return " · ".join(parts)

    def description(self, row: int) -> str:
        """Word a row in full, with a line for each plan."""
        assert self.comparison
        stretch, name = self.rows[row].stretch, self.rows[row].name
        lines = [f"{name} ({self.workspace.unit.format(stretch.km)})"]
        uses = stretch.before, stretch.after
        for plan, use, spent in zip(self.comparison.names, uses, _minutes(stretch), strict=True):
            cars = text.counted(use.cars, "car")
            people = text.counted(use.people, "person", "people")
            minutes, tolls = text.number(spent), self._money(use.tolls)
            lines.append(
                f"{plan}: {cars} with {people} where the plans differ most. Along the stretch, "
                f"people spend {minutes} min and pay {tolls} in tolls."
            )
        return "\n".join(lines)

    def _money(self, amount: float) -> str:
        return text.money(amount, self.workspace.document.settings.currency)

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole
    ) -> Any:
        if role == Role.ToolTipRole and self.comparison and self.headers[section] in _TIPS:
            return text.tooltip(
                f"{_TIPS[self.headers[section]]}.\n{' → '.join(self.comparison.names)}"
            )
        return super().headerData(section, orientation, role)

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if role == Role.ToolTipRole:
            return text.tooltip(self.description(index.row()))
        if role != Role.DisplayRole:
            return None
        stretch, name = self.rows[index.row()].stretch, self.rows[index.row()].name
        before, after = stretch.before, stretch.after
        return (
            LETTERS[index.row()],
            name,
            _change(stretch),
            self.workspace.unit.format(stretch.km),
            f"{before.cars:,} → {after.cars:,}",
            f"{before.people:,} → {after.people:,}",
            " → ".join(map(text.number, _minutes(stretch))),
            " → ".join(self._money(use.tolls) for use in (before, after)),
        )[index.column()]


def named_stretches(comparison: PlanComparison) -> list[NamedStretch]:
    """Find and name a comparison's largest differences. It may run on any thread."""
    before, after = comparison.results
    scenarios = before.scenario, after.scenario
    journeys = before.journeys.values(), after.journeys.values()
    namer = StretchNamer(scenarios)
    rows = [
        NamedStretch(each, *namer.name(each), tuple(Ref("edge", name) for name in each.edge_ids))
        for each in differing_stretches(scenarios, journeys, len(LETTERS))
    ]
    places = {node.id: node.name for each in scenarios for node in each.nodes if node.name}
    names = [row.name for row in rows]
    return [_with_way(row, places) if names.count(row.name) > 1 else row for row in rows]


def _with_way(row: NamedStretch, places: dict[str, str]) -> NamedStretch:
    """Tell a stretch from another between the same ends, by a place along it if there is one."""
    passed = [places[node] for node in row.stretch.nodes[1:-1] if node in places]
    return row._replace(part=f"{row.part} via {passed[len(passed) // 2]}") if passed else row


def _change(stretch: Stretch) -> str:
    before, after = stretch.before, stretch.after
    for change, noun, plural in (
        (after.cars - before.cars, "car", "cars"),
        (after.people - before.people, "person", "people"),
    ):
        if change:
            more = "more" if change > 0 else "fewer"
            return text.counted(abs(change), f"{more} {noun}", f"{more} {plural}")
    if round(after.minutes - before.minutes, 6):
        return "Faster" if after.minutes < before.minutes else "Slower"
    return "Less in tolls" if after.tolls < before.tolls else "More in tolls"


def _from_to(before: int, after: int, noun: str, plural: str) -> str:
    counted = text.counted(after, noun, plural)
    return counted if before == after else f"{before:,} → {counted}"


def _minutes(stretch: Stretch) -> tuple[float, float]:
    """Round both plans' minutes alike, keeping a decimal only if they are close."""
    before, after = stretch.before.minutes, stretch.after.minutes
    decimals = 1 if abs(after - before) < 10 else 0
    return round(before, decimals), round(after, decimals)


def _sign(change: float) -> str:
    return "+" if change > 0 else "−"


class StretchTable(LinkedTable):
    """The table of a `StretchModel`, in which choosing a row frames its stretch."""

    def __init__(self, model: StretchModel) -> None:
        self._stretches = model
        super().__init__(model, "Where they part")
        self.setSelectionMode(self.SelectionMode.SingleSelection)
        self.clicked.connect(lambda index: model.go_to(index.row()))

    def select_items(self, rows: list[int]) -> None:
        if rows:
            self._stretches.go_to(rows[0])

    def rows_of_selection(self) -> list[int]:
        row = self._stretches.selected_row()
        return [] if row is None else [row]

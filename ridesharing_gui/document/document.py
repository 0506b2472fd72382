"""Holds the scenario that is being edited. Every change goes through `edit`, and can be undone."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import partial
from itertools import count
from pathlib import Path
from typing import Any, NamedTuple

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from solver import Driver, Edge, InputError, Node, Request, Scenario
from solver.analysis import with_factors
from solver.model import check_count, check_position, show

from .carpool_use import carpool_keys
from .geometry import MapGeometry, Projection
from .patching import copy_geometry, patch

# The "settings" are a Scenario without items: the name, the coordinates, periods and weights.
KINDS = {Node: "node", Edge: "edge", Driver: "driver", Request: "request", Scenario: "settings"}
_LISTS = ("node", "edge", "driver", "request")

LARGE_MAP = 1500  # roads; the geometry of a smaller one is built anew, and so is its scale


class Change(NamedTuple):
    """One item that is added (no `before`), removed (no `after`) or replaced."""

    before: Any
    after: Any

    @property
    def kind(self) -> str:
        return KINDS[type(self.before or self.after)]


class Document(QObject):
    """The open scenario's items by kind and id, with their undo stack and their geometry."""

    changing = Signal(list)  # the Changes about to be made
    changed = Signal(list)  # the Changes just made, undone or redone
    replaced = Signal()  # another scenario was opened

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.undo_stack = QUndoStack(self)
        self._revisions, self.map_count = count(), 0  # Each edit that brings a new map counts one.
        self._retitled: dict[int, int] = {}  # a revision, and an earlier one with the same plans
        self.reset(Scenario())

    def reset(
        self,
        scenario: Scenario,
        path: Path | None = None,
        geometry: MapGeometry | None = None,
        fingerprint: str | None = None,
    ) -> None:
        self.path, self.fingerprint = path, fingerprint  # of the file as it was read or written
        self.settings = replace(scenario, nodes=(), edges=(), drivers=(), requests=())
        self.revision = next(self._revisions)  # Undo returns to an earlier number.
        self._items = {k: {item.id: item for item in getattr(scenario, k + "s")} for k in _LISTS}
        # An item's place in the file, which undoing its removal gives back.
        self._ranks = {k: {name: n for n, name in enumerate(self._items[k])} for k in _LISTS}
        self._ordered = {kind: getattr(scenario, kind + "s") for kind in _LISTS}
        self._called: dict[str, list[Node]] = {}  # It is filled when it is first needed.
        self._geometry, self._geometry_is_shared = geometry, True
        self.projection = geometry.projection if geometry else Projection.of(scenario)
        self._carpool_keys: frozenset[str] | None = None
        self.undo_stack.clear()
        self.replaced.emit()

    def get(self, kind: str, name: str) -> Any:
        return self.settings if kind == "settings" else self._items[kind].get(name)

    def items(self, kind: str) -> tuple[Any, ...]:
        if kind not in self._ordered:
            ranks = self._ranks[kind]
            ordered = sorted(self._items[kind], key=ranks.__getitem__)
            self._ordered[kind] = tuple(map(self._items[kind].__getitem__, ordered))
        items: tuple[Any, ...] = self._ordered[kind]
        return items

    def nodes_called(self, text: str) -> list[Node]:
        """List the nodes that have this name or id, in any letter case."""
        if not self._called:
            for node in self.items("node"):
                for name in {node.id.casefold(), (node.name or node.id).casefold()}:
                    self._called.setdefault(name, []).append(node)
        return self._called.get(text.casefold(), [])

    def count(self, kind: str) -> int:
        return len(self._items[kind])

    @property
    def carpool_keys(self) -> frozenset[str]:
        """The keys of carpools that the scenario uses, with "carpools" if there is any."""
        if self._carpool_keys is None:
            trips = (self._items[kind].values() for kind in ("driver", "request"))
            self._carpool_keys = carpool_keys(self.settings.weights, *trips)
        return self._carpool_keys

    def snapshot(self) -> Scenario:
        return self.snapshot_later()()

    def snapshot_later(self) -> Callable[[], Scenario]:
        """Return a function that builds and checks today's scenario, on any thread."""
        lists: dict[str, Any] = {kind + "s": self.items(kind) for kind in _LISTS}
        return partial(replace, self.settings, **lists)

    def share_geometry(self) -> MapGeometry:
        """Return the geometry for a holder that outlives the next edit, which then copies it."""
        geometry, self._geometry_is_shared = self.geometry, True
        return geometry

    @property
    def geometry(self) -> MapGeometry:
        if self._geometry is None:
            self._geometry = MapGeometry(self.items("node"), self.items("edge"), self.projection)
            self._geometry_is_shared = False
        return self._geometry

    def colour_number(self, driver: str) -> int:
        """Return the number of a driver's colour. It stays as drivers come and go."""
        return self._ranks["driver"].get(driver, 0)

    def new_id(self, kind: str, prefix: str, taken: Iterable[str] = ()) -> str:
        return next(name for name in self.free_ids(kind, prefix) if name not in taken)

    def free_ids(self, kind: str, prefix: str) -> Iterator[str]:
        """Give ids without end that no item of this kind has."""
        names = (f"{prefix}{number}" for number in count(len(self._items[kind]) + 1))
        return (name for name in names if name not in self._items[kind])

    def edit(self, text: str, changes: Iterable[Change]) -> None:
        """Make one undo step, or none if nothing would change. On InputError nothing changes."""
        real = [change for change in changes if change.before != change.after]
        if real:
            self._check(real)
            revision = next(self._revisions)
            if all(
                c.kind == "settings"
                and with_factors(replace(c.before, name=c.after.name), c.after) == c.after
                for c in real
            ):
                self._retitled[revision] = self._retitled.get(self.revision, self.revision)
            self.undo_stack.push(_EditCommand(self, text, real, self._rank(real), revision))

    def is_as_at(self, revision: int) -> bool:
        """Tell whether it is as it was at a revision, apart from its name and report factors."""
        return self._retitled.get(revision, revision) == self._retitled.get(
            self.revision, self.revision
        )

    def _check(self, changes: list[Change]) -> None:
        settings = next((c.after for c in changes if c.kind == "settings"), self.settings)
        if settings.coordinates != self.settings.coordinates:
            gone = {c.before.id for c in changes if c.kind == "node" and c.before}
            for node in (node for node in self.items("node") if node.id not in gone):
                check_position(node, settings.coordinates)
        self._check_period_ids(changes, settings)
        for kind in {change.kind for change in changes} - {"settings"}:
            leaving = {c.before.id for c in changes if c.kind == kind and c.before}
            coming: set[str] = set()
            for item in (c.after for c in changes if c.kind == kind and c.after):
                if item.id in coming or (item.id in self._items[kind] and item.id not in leaving):
                    raise InputError(f"another {kind} is called {show(item.id)}; names must differ")
                coming.add(item.id)
                if kind == "node":
                    check_position(item, settings.coordinates)
            check_count(kind + "s", len(self._items[kind]) - len(leaving) + len(coming))

    def _check_period_ids(self, changes: list[Change], settings: Scenario) -> None:
        known = {period.id for period in settings.periods}
        roads = [c.after for c in changes if isinstance(c.after, Edge)]
        if any(period.id not in known for period in self.settings.periods):
            gone = {c.before.id for c in changes if isinstance(c.before, Edge)}
            roads += [edge for edge in self.items("edge") if edge.id not in gone]
        for edge in roads:
            if edge.by_period and (unknown := edge.by_period.keys() - known):
                name = show(min(unknown))
                raise InputError(f"road {show(edge.id)} has values for {name}, which is no period")

    def _rank(self, changes: list[Change]) -> list[int]:
        """Each changed item's place in its list. New ones go last."""
        fresh = {}
        for kind in {change.kind for change in changes if change.before is None}:
            gone = {c.before.id for c in changes if c.kind == kind and c.after is None}
            staying = self._items[kind].keys() - gone
            fresh[kind] = count(1 + max(map(self._ranks[kind].__getitem__, staying), default=-1))
        ranks = []
        for change in changes:
            if change.before is None:
                ranks.append(next(fresh[change.kind]))
            else:
                is_listed = change.kind != "settings"
                ranks.append(self._ranks[change.kind][change.before.id] if is_listed else 0)
        return ranks

    def _apply(self, changes: list[Change], ranks: list[int], revision: int) -> None:
        self.changing.emit(changes)
        for change in changes:
            if change.kind != "settings" and change.before:
                del self._items[change.kind][change.before.id]
        for change, rank in zip(changes, ranks, strict=True):
            if change.kind == "settings":
                self.settings = change.after
            elif change.after:
                self._items[change.kind][change.after.id] = change.after
                self._ranks[change.kind][change.after.id] = rank
            self._ordered.pop(change.kind, None)
        if any(change.kind not in ("node", "edge") for change in changes):
            self._carpool_keys = None
        self._follow_with_geometry(changes)
        self.revision = revision
        self.changed.emit(changes)

    def _follow_with_geometry(self, changes: list[Change]) -> None:
        nodes, edges = ([c for c in changes if c.kind == kind] for kind in ("node", "edge"))
        if nodes:
            self._called = {}
        is_new = len(nodes) > 2 and sum(not c.before for c in nodes) == self.count("node")
        if is_new or self.projection.lonlat != (self.settings.coordinates == "lonlat"):
            self.projection, self._geometry = Projection.of(self.snapshot()), None
            self.map_count += 1
        elif self._geometry and (nodes or edges):
            if self.count("edge") < max(LARGE_MAP, 4 * len(changes)):
                self._geometry = None
                return
            if self._geometry_is_shared:
                self._geometry, self._geometry_is_shared = copy_geometry(self._geometry), False
            patch(self._geometry, nodes, edges, self._ranks["edge"])


class _EditCommand(QUndoCommand):
    def __init__(
        self, document: Document, text: str, changes: list[Change], ranks: list[int], revision: int
    ) -> None:
        super().__init__(text)
        self._document = document
        self._forward = changes, ranks, revision
        self._back = [Change(after, before) for before, after in changes], ranks, document.revision

    def redo(self) -> None:
        self._document._apply(*self._forward)

    def undo(self) -> None:
        self._document._apply(*self._back)

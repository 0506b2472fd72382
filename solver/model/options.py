"""Named options, each held as edits so that it can follow its base: a three-way merge."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, fields, replace
from itertools import count
from typing import Any, NamedTuple

from .conditions import with_period_ids
from .network import Conditions, Edge, Node
from .periods import Period, check_periods
from .scenario import Scenario
from .trips import Driver, Request
from .validation import InputError, show

BASE_NAME = "Base"

_LONGEST_NAME = 60
# Each list comes after those that it refers to.
_LISTS: dict[type, str] = {Node: "nodes", Edge: "edges", Driver: "drivers", Request: "requests"}
_REFERENCES: dict[type, dict[str, type]] = {
    Node: {},
    Edge: {"from_node": Node, "to_node": Node},
    Driver: {"origin": Node, "destination": Node},
    Request: {"origin": Node, "destination": Node, "driver": Driver},
}
# These keys change no plan, and belong to the project as a whole.
_PROJECT_KEYS = (
    "name",
    "background_picture",
    "currency",
    "co2_kg_per_km",
    "value_of_time",
    "days_per_year",
    "claims_version_2",
)
_NOT_SETTINGS, _BLANK = (*_LISTS.values(), *_PROJECT_KEYS), Scenario()


class ItemEdit(NamedTuple):
    """One item that is added (no `before`), removed (no `after`) or changed.

    A change of the weights or another setting is a pair of scenarios without items.
    """

    before: Any
    after: Any

    @property
    def kind(self) -> type:
        return type(self.before or self.after)


@dataclass(frozen=True, slots=True)
class Option:
    """A name, and the edits that turn the base into this option."""

    name: str
    edits: tuple[ItemEdit, ...]


@dataclass(frozen=True, slots=True)
class OptionList:
    """A project's options, and the name of the one that is being edited again, if any."""

    options: tuple[Option, ...]
    editing: str | None = None

    def __post_init__(self) -> None:
        names = [option.name for option in self.options]
        for index, name in enumerate(names):
            check_option_name(name, names[:index])
        if self.editing is not None and self.editing not in names:
            raise InputError(f"editing is {show(self.editing)}; it must be the name of an option")


def check_option_name(name: object, taken: Iterable[str]) -> None:
    """Refuse a name that is empty, too long for a table, or already in use."""
    if not (isinstance(name, str) and name.strip() and len(name.splitlines()) == 1):
        raise InputError(f"the name is {show(name)}; an option's name must be one line of text")
    if len(name) > _LONGEST_NAME:
        raise InputError(f"the name has {len(name):,} characters; the limit is {_LONGEST_NAME}")
    if name.casefold() in {each.casefold() for each in (BASE_NAME, *taken)}:
        raise InputError(f"the name {show(name)} is in use; names must differ")


def settings_of(scenario: Scenario) -> Scenario:
    """Return the settings that an option may change, as a scenario without items."""
    return replace(scenario, **{key: getattr(_BLANK, key) for key in _NOT_SETTINGS})


def item_edits(before: Scenario, after: Scenario) -> tuple[ItemEdit, ...]:
    """List the edits that turn one scenario into another. The order of the items is no edit."""
    pairs: list[tuple[Any, Any]] = [(settings_of(before), settings_of(after))]
    for key in _LISTS.values():
        if getattr(before, key) is not getattr(after, key):
            old = {item.id: item for item in getattr(before, key)}
            pairs += [(old.pop(item.id, None), item) for item in getattr(after, key)]
            pairs += [(item, None) for item in old.values()]
    return tuple(ItemEdit(was, now) for was, now in pairs if was is not now and was != now)


def apply_edits(base: Scenario, edits: Sequence[ItemEdit]) -> tuple[Scenario, int]:
    """Make edits to a base that may have changed since. Also count those that no longer fit it.

    An edit sets only the values that it changed, so the base's later changes to the others show.
    """
    items = {kind: {item.id: item for item in getattr(base, key)} for kind, key in _LISTS.items()}
    new_ids: dict[tuple[type, str], str] = {}
    periods, sources, misfits = _merged_periods(base.periods, edits)
    if periods != base.periods:
        items[Edge] = {name: with_period_ids(edge, sources) for name, edge in items[Edge].items()}
    known = {period.id for period in periods}
    for kind in _LISTS:
        for edit in (each for each in edits if each.kind is kind and each.after):
            before = edit.before
            if kind is Edge and before and periods != base.periods:  # as the base's roads were
                kept = {n: n for n in edit.after.by_period or ()}
                before = with_period_ids(before, kept | sources)
            misfits += not _put(ItemEdit(before, edit.after), items, new_ids, known)
    for kind in reversed(_LISTS):
        if gone := {each.before.id for each in edits if each.kind is kind and not each.after}:
            needed = gone.intersection(_referred_to(kind, items))
            misfits += len(needed)
            for name in gone - needed:
                items[kind].pop(name, None)
    changes = {key: tuple(items[kind].values()) for kind, key in _LISTS.items()}
    for edit in (each for each in edits if each.kind is Scenario):
        changes |= _changed_values(base, *edit)
    try:
        return replace(base, **{**changes, "periods": periods}), misfits  # type: ignore[arg-type]
    except InputError:  # Together they pass a limit, or leave the globe.
        return base, len(edits)


def _merged_periods(
    base: tuple[Period, ...], edits: Sequence[ItemEdit]
) -> tuple[tuple[Period, ...], dict[str, str], int]:
    """Return the periods after the edits, the id that each had in the base, and any misfit."""
    edit = next((each for each in edits if each.kind is Scenario), ItemEdit(_BLANK, _BLANK))
    before, after = ({period.id: period for period in side.periods} for side in edit)
    merged = {period.id: period for period in base}
    sources, unchanged = {name: name for name in merged}, {name: name for name in merged}
    gone = {
        (period.from_minute, period.to_minute): name
        for name, period in before.items()
        if name not in after and name in merged
    }
    merged = {name: period for name, period in merged.items() if name not in gone.values()}
    fits = True
    for name, period in after.items():
        if name not in before:  # With the hours of one that has gone, it was renamed.
            merged[name] = period
            sources[name] = gone.get((period.from_minute, period.to_minute), name)
        elif period != before[name]:
            fits &= name in merged
            merged |= {name: period} if name in merged else {}
    periods = edit.after.periods if merged == after != before else tuple(merged.values())
    try:
        check_periods(periods)
    except InputError:
        return base, unchanged, 1
    return periods, {name: sources[name] for name in merged}, int(not fits)


def _put(
    edit: ItemEdit,
    items: dict[type, dict[str, Any]],
    new_ids: dict[tuple[type, str], str],
    periods: set[str],
) -> bool:
    """Add or change one item, and tell whether the edit fits."""
    (before, after), kind = edit, edit.kind
    own, references = items[kind], _REFERENCES[kind]
    moved = {key: new_ids.get((to, getattr(after, key))) for key, to in references.items()}
    item = replace(after, **{key: name for key, name in moved.items() if name})
    now = own.get(item.id)
    if before and now != before:
        if now is None or (kind is Edge and _course(now) not in map(_course, (before, item))):
            return False  # A lane's time or a toll was meant for the road as it then ran.
        try:
            item = replace(now, **_changed_values(now, before, item))
        except InputError:
            return False
    ends = ((getattr(item, key), to) for key, to in references.items())
    if any(name is not None and name not in items[to] for name, to in ends):
        return False
    if kind is Edge and not periods.issuperset(item.by_period or ()):
        return False
    if not before and now not in (None, item):  # The base has since given this id to another.
        names = (f"{item.id} ({number})" for number in count(2))
        item = replace(item, id=next(name for name in names if name not in own))
        new_ids[kind, after.id] = item.id
    own[item.id] = item
    return True


def _course(edge: Edge) -> tuple[str, str, float]:
    return edge.from_node, edge.to_node, edge.km


def _changed_values(now: Any, before: Any, after: Any) -> dict[str, Any]:
    """Return the values that an edit changed.

    Each of the weights counts as a value of its own, as does each value of a road in each period.
    """
    keys = (field.name for field in fields(after))
    values = {k: getattr(after, k) for k in keys if getattr(before, k) != getattr(after, k)}
    if "weights" in values:
        weights = _changed_values(now.weights, before.weights, after.weights)
        values["weights"] = replace(now.weights, **weights)
    if "by_period" in values:
        sides = (each.by_period or {} for each in (now, before, after))
        values["by_period"] = _merged_conditions(*sides)
    return values


def _merged_conditions(
    now: Mapping[str, Conditions], before: Mapping[str, Conditions], after: Mapping[str, Conditions]
) -> dict[str, Conditions]:
    merged, same = dict(now), Conditions()
    for name in {**before, **after}:
        own, was, wanted = (side.get(name, same) for side in (now, before, after))
        if was != wanted:
            merged[name] = replace(own, **_changed_values(own, was, wanted))
            if merged[name] == same:
                del merged[name]
    return merged


def _referred_to(kind: type, items: dict[type, dict[str, Any]]) -> Iterator[str]:
    for owner, references in _REFERENCES.items():
        for key in (key for key, to in references.items() if to is kind):
            yield from (getattr(item, key) for item in items[owner].values())

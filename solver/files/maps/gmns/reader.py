"""Reading a GMNS folder, as the specification has it and as other tools export it."""

from collections import Counter
from dataclasses import dataclass, replace
from pathlib import Path

from ....model import CLOSURE_PEOPLE, Edge, InputError, Node, Period, show
from ...cells import unguarded
from ...globe import Point, bends_of, parse_line
from ...imported import Imported
from .. import own_columns
from ..building import USUAL_SPEED, Guesses, build_map, lay_out, parse_number
from ..class_codes import class_meanings
from ..crs import locate
from ..headers import plain
from ..link_table import LinkTable, tidy_name, truth, whole_number_text
from ..options import MapChoices, MapOptions
from ..road_classes import hov_road_people, is_connector, is_for_cars, road_class
from ..times_of_day import weekday_summary
from ..unit_inference import check_speeds, guess_warnings
from .amounts import LinkAmounts
from .hov import HovLanes
from .tables import GmnsFolder, ids_in
from .time_of_day import TABLES, LinkState, TimeOfDayTables

_UNREAD_TABLES = "No time-of-day table was read: {}."
_NO_LANES = ("0", "0.0")
_NOTES = {
    "measured": "Links with no length, measured from their coordinates: {:,}.",
    "no speed": f"Links with no speed, given {USUAL_SPEED} km/h: {{:,}}.",
    "undeclared": "Links that do not say whether they are directed, taken to be: {:,}.",
    "edited": "Links whose length or speed was edited since the export, timed anew: {:,}.",
    "centroids": "Centroids, closed to through traffic: {:,}.",
}
_WARNINGS = {
    "hov type": "Links of an HOV type, taken to be HOV-only: {:,}.",
    "open hov type": "Links of an HOV type whose uses admit any car, kept open to all: {:,}.",
}


def choices(path: Path, options: MapOptions) -> MapChoices:
    """Return the columns of link.csv, for a preview."""
    links = GmnsFolder(path if path.is_dir() else path.parent).table("link", options.columns)
    return MapChoices(columns=links.choices(), keys=links.vocabulary.keys)


def read(path: Path, guesses: Guesses, options: MapOptions) -> Imported:
    """Read the folder that `path` is or lies in."""
    return _Reader(GmnsFolder(path if path.is_dir() else path.parent), guesses, options).read()


@dataclass(slots=True)
class _Link:
    """A link that some cars may use. `people` is the fewest that such a car must carry."""

    id: str
    file_id: str
    ends: tuple[str, str]
    one_way: bool
    people: int
    kind: str
    shape: tuple[Point, ...] = ()
    drawn: float = 0
    is_reversible: bool = False  # It has no lanes but at certain hours.


class _Reader:
    def __init__(self, folder: GmnsFolder, guesses: Guesses, options: MapOptions) -> None:
        self._folder, self._guesses, self._options = folder, guesses, options
        self._config, self._uses = folder.config(), folder.uses(guesses.hov_people)
        self._is_own = self._config.get("written_by") == own_columns.WRITTEN_BY
        self._counts, self._left_out = Counter[str](), Counter[str]()

        self._node_table = folder.table("node")
        folder.require_columns("node", self._node_table)
        self._nodes, self._is_placed = self._read_nodes()
        samples = self._node_table.texts("x")[:100]
        self._table = folder.table("link", options.columns, samples)
        folder.require_columns("link", self._table)
        self._lanes = HovLanes(folder, self._uses, is_own=self._is_own)
        self._file_ids = set(self._ids(self._table))
        self._by_time = self._time_of_day_tables()
        self._links = self._read_links()
        ends = {node for link in self._links for node in link.ends}
        self._used = [node for node in self._nodes.values() if node.id in ends or self._is_own]
        points = [(node.x, node.y) for node in self._used if self._is_placed]
        self._coordinates = locate(
            points, self._config.get("crs", ""), options.crs, keep_plane=True
        )
        if self._is_placed:
            self._draw(self._links)

    def read(self) -> Imported:
        coordinates, drawn = (
            self._coordinates,
            [link.drawn for link in self._links if self._is_placed],
        )
        amounts = LinkAmounts(
            self._table,
            self._config,
            drawn,
            self._guesses,
            self._options,
            has_scale=coordinates.has_scale,
        )
        periods, edges = self._with_periods(self._edges(amounts), amounts)
        self._counts.update(amounts.counts)
        nodes = self._close_centroids()
        self._left_out["nodes with no road for cars"] = len(self._nodes) - len(nodes)
        points = coordinates.convert([(node.x, node.y) for node in nodes])
        if points != [(node.x, node.y) for node in nodes]:
            nodes = [replace(n, x=x, y=y) for n, (x, y) in zip(nodes, points, strict=True)]

        summary = [*map(str, amounts.units), *coordinates.summary]
        summary += [note.format(self._counts[k]) for k, note in _NOTES.items() if self._counts[k]]
        summary += self._guesses.summary(amounts.lacks)
        has_hours = self._by_time.has_rows if self._by_time else self._folder.has_any(TABLES)
        if has_hours and self._by_time and not self._is_own:
            summary.append(weekday_summary(self._options.day_number or 0))
        warnings = [*self._folder.warnings, *coordinates.warnings, *self._uses.warnings()]
        warnings += amounts.warnings + guess_warnings(amounts.units)
        if not self._is_own:
            warnings += [
                text.format(self._counts[k]) for k, text in _WARNINGS.items() if self._counts[k]
            ]
            if self._counts["no speed"] > len(edges) / 2:
                warnings.append(
                    f"Most links have no speed or time, and were given {USUAL_SPEED} km/h. If a "
                    "column has them, match it (--column)."
                )
            if 0 < self._counts["no lanes"] < len(edges) / 2:
                warnings.append(
                    f"Links with 0 lanes, kept open: {self._counts['no lanes']:,}. To close one, "
                    "set its allowed_uses to none."
                )
            check_speeds(edges, self._options, summary, warnings)
        if not self._is_placed:
            nodes, sentence = lay_out(nodes, edges)
            summary.append(sentence)
        found = build_map(
            self._name(unguarded(self._config.get("dataset_name", "")))
            or self._folder.path.absolute().name,
            nodes,
            edges,
            summary,
            on_globe=coordinates.on_globe,
            left_out=self._left_out,
            not_read=self._folder.not_read(TABLES if self._by_time else ()),
            periods=periods,
            credit=unguarded(self._config.get("map_credit", "")) or None,
        )
        lacks = amounts.lacks | ({"hov"} if self._uses.assumed_people else set())
        return replace(
            found,
            warnings=warnings,
            flows=self._folder.file("demand"),
            lacks=lacks,
            options={"weekday"} if has_hours else set(),
        )

    def _time_of_day_tables(self) -> TimeOfDayTables | None:
        """Return the time-of-day tables, unless they are not wanted or have a fault."""
        if (weekday := self._options.day_number) is None:
            return None
        try:
            return TimeOfDayTables(self._folder, self._uses, weekday, is_own=self._is_own)
        except InputError as error:
            self._folder.warnings.append(_UNREAD_TABLES.format(error))
            return None

    def _with_periods(
        self, edges: list[Edge], amounts: LinkAmounts
    ) -> tuple[list[Period], list[Edge]]:
        if not (tables := self._by_time):
            return [], edges
        pairs = zip(self._links, self._table.texts("lanes"), strict=True)
        links = [LinkState(each.file_id, each.people, n, each.is_reversible) for each, n in pairs]
        try:
            found = tables.apply(edges, links, self._file_ids, self._lanes, amounts, self._guesses)
        except InputError as error:
            self._folder.warnings.append(_UNREAD_TABLES.format(error))
            return [], edges
        self._folder.warnings += tables.warnings
        amounts.lacks |= tables.lacks
        return found

    def _name(self, text: str) -> str | None:
        return (text if self._is_own else tidy_name(text)) or None

    def _ids(self, table: LinkTable) -> list[str]:
        """Return a table's ids, as whole numbers if a GIS has written every one like 7.0."""
        ids = ids_in(table, "id")
        if self._is_own or any(whole_number_text(each) == each for each in ids):
            return ids
        return list(map(whole_number_text, ids))

    def _read_nodes(self) -> tuple[dict[str, Node], bool]:
        """Return the nodes by id, and whether they have coordinates."""
        table, nodes = self._node_table, {}
        points = list(zip(table.numbers("x"), table.numbers("y"), strict=True))
        is_placed = len(set(points)) > 1 or self._is_own
        rows = zip(self._ids(table), ids_in(table, "name"), table.flags("through"), strict=True)
        for position, (node, name, through) in enumerate(rows):
            x, y = points[position] if is_placed else (0, 0)
            with table.at(position):
                if not node or x is None or y is None:
                    key = "id" if not node else "x" if x is None else "y"
                    raise InputError(f"{table.header(key)} is empty")
                if node in nodes:
                    raise InputError(f"node_id {show(node)} is there twice; ids must be unique")
                nodes[node] = Node(node, x, y, name=self._name(name), through=through is not False)
        return nodes, is_placed

    def _read_links(self) -> list[_Link]:
        """Return the links that are open to some cars, and drop the table's other rows."""
        table, links, kept = self._table, [], []
        ends = list(zip(ids_in(table, "from node"), ids_in(table, "to node"), strict=True))
        ids = [
            name or f"link {row[0]}" for name, row in zip(self._ids(table), table.rows, strict=True)
        ]
        pairs, rows = set(ends), set(zip(ids, ends, strict=True))
        by_number = {whole_number_text(node): node for node in self._nodes}
        columns = (
            table.texts("uses"),
            self._kinds(),
            table.flags("directed"),
            table.texts("dir flag"),
            table.texts("lanes"),
        )
        closures = self._saved_closures()
        seen: dict[str, tuple[str, str]] = {}
        for position, (uses, kind, directed, flag, lanes) in enumerate(zip(*columns, strict=True)):
            people = self._fewest_people(ids[position], uses, kind, lanes)
            is_reversible = lanes in _NO_LANES and self._opens(ids[position], "lanes")
            if people is None and (self._opens(ids[position], "uses") or closures[position]):
                people = CLOSURE_PEOPLE
            if people is None:
                self._left_out["links that are not for cars"] += 1
                continue
            name, pair = ids[position], ends[position]
            nodes = [
                n if n in self._nodes else by_number.get(whole_number_text(n), "") for n in pair
            ]
            if "" in nodes:
                key, node = ("from node", pair[0]) if not nodes[0] else ("to node", pair[1])
                problem = f"is {show(node)}; it must be in node.csv" if node else "is empty"
                raise table.error(position, f"{table.header(key)} {problem}")
            if pair[0] != pair[1] and (name, pair[::-1]) in rows:
                directed = True  # AequilibraE writes a two-way link once for each direction.
            elif directed is None:
                # A dir_flag of 0 marks an undirected link, or else only one without geometry.
                directed = whole_number_text(flag) != "0" or pair[::-1] in pairs
                self._counts["undeclared"] += directed
            link = _Link(name, name, (nodes[0], nodes[1]), directed, people, kind)
            link.is_reversible = is_reversible
            if seen.get(name) == pair[::-1]:
                link.id = f"{name} reverse"
            if link.id in seen:
                raise table.error(
                    position, f"link_id {show(name)} is there twice; ids must be unique"
                )
            seen[link.id] = pair
            links.append(link)
            kept.append(position)
        table.keep(kept)
        return links

    def _opens(self, link: str, key: str) -> bool:
        return self._by_time is not None and self._by_time.opens(link, key)

    def _saved_closures(self) -> list[bool]:
        """Return for each row whether we exported it as a road that is closed."""
        table = self._table
        if not self._is_own or "hov_people" not in table.headers:
            return [False] * len(table)
        cells = table.column(table.headers.index("hov_people"))
        return [cell.isdecimal() and int(cell[:9]) >= CLOSURE_PEOPLE for cell in cells]

    def _fewest_people(self, link: str, uses: str, kind: str, lanes: str) -> int | None:
        """Return the people that a car needs on a link, or None if it is closed to cars."""
        # Where the link's own uses admit cars, lane.csv may list only its special lanes.
        if kind == "closed" or ((lanes or not uses) and self._lanes.is_for_buses(link, lanes)):
            return None
        people = self._uses.fewest_people(uses) if uses else 1 if is_for_cars(kind) else None
        if people == 1 and (needed := hov_road_people(kind, self._guesses.hov_people)):
            is_barred = not uses or kind in self._options.class_codes.values()
            self._counts["hov type" if is_barred else "open hov type"] += 1
            return needed if is_barred else 1
        self._counts["no lanes"] += (
            bool(people)
            and lanes in _NO_LANES
            and not is_connector(kind)
            and not self._opens(link, "lanes")
        )
        return people

    def _kinds(self) -> list[str]:
        """Return each link's type, from the first column that has it in words."""
        columns = [self._table.column(column) for column in self._table.candidates.get("type", ())]
        if codes := self._options.class_codes:
            meanings = class_meanings((cell for cells in columns for cell in cells), codes)
            if not meanings:
                raise InputError(
                    "link.csv: no column of types has any of the class codes; match one (--column)"
                )
            columns[:0] = [[meanings.get(cell, "") for cell in cells] for cells in columns]
        rows = zip(*columns, strict=True) if columns else [()] * len(self._table)
        return [next((cell for cell in row if cell[:1].isalpha()), "") for row in rows]

    def _draw(self, links: list[_Link]) -> None:
        """Give each link its bends and its length as drawn."""
        table, geometry = self._table, self._folder.table("geometry")
        lines = dict(
            zip(
                map(whole_number_text, geometry.texts("id")),
                geometry.texts("geometry"),
                strict=True,
            )
        )
        columns = links, table.texts("geometry"), table.texts("geometry id")
        for position, (link, text, key) in enumerate(zip(*columns, strict=True)):
            start, end = ((self._nodes[node].x, self._nodes[node].y) for node in link.ends)
            text = text or (lines.get(whole_number_text(key), "") if key else "")
            try:
                bends = bends_of(parse_line(text), start, end) if "(" in text else ()
                link.drawn = self._coordinates.length([start, *bends, end])
                link.shape = tuple(self._coordinates.convert(bends))
            except InputError as error:
                raise table.error(position, error) from None

    def _edges(self, amounts: LinkAmounts) -> list[Edge]:
        table, lanes, edges = self._table, self._lanes, []
        sizes = amounts.lengths_and_times()
        tolls = [None] * len(table) if self._is_own else amounts.tolls([km for km, _ in sizes])
        names, tunnels, lane_counts = (
            ids_in(table, "name"),
            table.texts("tunnel"),
            table.texts("lanes"),
        )
        extras = {
            header.lower(): table.column(column)
            for column, header in enumerate(table.headers)
            if self._is_own and header.lower() in own_columns.KEYS
        }
        for position, link in enumerate(self._links):
            (km, minutes), toll, hov = sizes[position], tolls[position], None
            fewest = CLOSURE_PEOPLE if link.is_reversible else link.people
            people, only = lanes.of_link(link.file_id, fewest, lane_counts[position])
            try:
                if self._is_own:
                    values = {key: cells[position] for key, cells in extras.items()}
                    saved = own_columns.read_extra_columns(values)
                    before = parse_number(values.get("minutes") or minutes, "minutes")
                    stretch = minutes / before if before else 1
                    toll, hov = saved["toll"], lanes.as_saved(saved["hov"], people, only, stretch)
                if people and hov is None:
                    hov = self._guesses.hov_lane(people, minutes, only)
                    amounts.lacks |= set() if only else {"hov"}
                edges.append(
                    Edge(
                        link.id,
                        *link.ends,
                        km,
                        minutes,
                        one_way=link.one_way,
                        name=self._name(names[position]),
                        shape=link.shape,
                        hov=hov,
                        toll=toll,
                        road_class=road_class(link.kind),
                        tunnel=bool(truth(tunnels[position])) or "tunnel" in link.kind.lower(),
                    )
                )
            except InputError as error:
                raise table.error(position, error) from None
        return edges

    def _close_centroids(self) -> list[Node]:
        """Return the nodes, with the zones' centroids closed to through traffic."""
        table, kinds = self._node_table, dict[str, list[str]]()
        for link in self._links:
            for node in link.ends:
                kinds.setdefault(node, []).append(link.kind)
        centroids = set()
        columns = self._nodes, table.texts("type"), table.texts("centroid"), table.texts("zone")
        for node, kind, flag, zone in zip(*columns, strict=True):
            has_only_connectors = node in kinds and all(
                is_connector(each) and (zone or "centroid" in each.lower()) for each in kinds[node]
            )
            if "centroid" in plain(kind) or truth(flag) or has_only_connectors:
                centroids.add(node)
        # In a sketch network the junctions are the centroids, and roads run between them.
        centroids -= {
            node
            for link in self._links
            if centroids.issuperset(link.ends) and not is_connector(link.kind)
            for node in link.ends
        }
        self._counts["centroids"] = len(centroids & kinds.keys())
        return [replace(n, through=False) if n.id in centroids else n for n in self._used]

"""Small OpenStreetMap files for tests, and the trips that a car can make on an imported map."""

import heapq
import re
from contextlib import chdir, contextmanager
from xml.sax.saxutils import quoteattr

import osmium

from solver.files.maps import import_map

KM_PER_DEGREE = 111.195


def tags(text):
    """Parse "highway=primary, maxspeed=30 mph"."""
    return dict(pair.split("=", 1) for pair in text.split(", ") if pair)


def tag_elements(values):
    return "".join(f"<tag k={quoteattr(k)} v={quoteattr(v)}/>" for k, v in values.items())


def osm_text(ways, node_tags=None, extra=""):
    """`ways` maps node ids, such as "11 12 22", to tags. Node XY is X km east and Y km north."""
    lines = ['<osm version="0.6">']
    for node in sorted({int(node) for nodes in ways for node in nodes.split()}):
        lon, lat = (each / KM_PER_DEGREE for each in divmod(node, 10))
        own = tag_elements(tags((node_tags or {}).get(node, "")))
        lines.append(f'<node id="{node}" lat="{lat:.7f}" lon="{lon:.7f}">{own}</node>')
    for number, (nodes, text) in enumerate(ways.items(), 101):
        refs = "".join(f'<nd ref="{node}"/>' for node in nodes.split())
        lines.append(f'<way id="{number}">{refs}{tag_elements(tags(text))}</way>')
    return "\n".join([*lines, extra, "</osm>"])


def import_ways(folder, ways, node_tags=None, extra="", guesses=None):
    path = folder / "map.osm"
    path.write_text(osm_text(ways, node_tags, extra), encoding="utf-8")
    return import_map(path, guesses)


def mangled(rng, content):
    """Cut a file off, or delete, repeat or replace a few of its words."""
    if rng.random() < 0.1:
        return content[: rng.randrange(len(content))]
    words = re.split(rb"([\w.:|-]+)", content)
    odd = [b"", b"nan", b"-1", b"0", b"1e999", b"9" * 30, b"null", b"[]", b"\xff", "²".encode()]
    for _ in range(rng.randint(1, 3)):
        words[rng.randrange(1, len(words), 2)] = rng.choice([*odd, *rng.choices(words[1::2], k=4)])
    return b"".join(words)


def drive(found, origin, destination, people=1):
    """Return the minutes, km and toll of the fastest trip, rounded, or None if there is none."""
    scenario, origin = found.scenario, str(origin)
    closed = {node.id for node in scenario.nodes if not node.through} - {origin}
    queue, seen = [(0, 0, 0, origin)], set()
    while queue:
        minutes, km, toll, node = heapq.heappop(queue)
        if node == str(destination):
            return round(minutes, 2), round(km, 2), round(toll, 3)
        for edge in () if node in seen | closed else scenario.edges:
            is_hov = edge.hov and people >= edge.hov.min_people
            arcs = [(edge.from_node, edge.to_node), (edge.to_node, edge.from_node)]
            for tail, head in arcs[: 2 - edge.one_way]:
                if tail == node and (is_hov or not (edge.hov and edge.hov.only)):
                    time, fee = edge.hov.minutes if is_hov else edge.minutes, 0
                    if edge.toll:
                        earned = (d.fee for d in edge.toll.discounts if people >= d.min_people)
                        fee = min([edge.toll.fee, *earned])
                    heapq.heappush(queue, (minutes + time, km + edge.km, toll + fee, head))
        seen.add(node)
    return None


@contextmanager
def pbf_writer(path):
    """On Windows libosmium cannot name a folder with an accent, so it gets the bare name."""
    with chdir(path.parent), osmium.SimpleWriter(path.name) as writer:
        yield writer

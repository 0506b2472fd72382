"""Every test here talks only to a tile server that it starts on this machine."""

import math
import threading
from dataclasses import replace
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import numpy as np
import pytest
from PySide6.QtCore import QBuffer, QCoreApplication, QDateTime, QPointF
from PySide6.QtGui import QColor, QImage, QPainter
from PySide6.QtNetwork import QNetworkDiskCache
from PySide6.QtTest import QTest

from ridesharing_gui.canvas.figure import map_figure
from ridesharing_gui.canvas.layers.tiles import tiles_in_view
from ridesharing_gui.document.preferences import Preferences
from ridesharing_gui.export.pictures import picture_bytes
from ridesharing_gui.tiles import Tile, TileLoader, TileSource
from solver import Edge, InputError, Node, Scenario

from ..scenarios import line
from .planner import LEFT

CREDIT = "Tiles by the test"
TILE = Tile(3, 2, 1)


def town(west, south, size):
    east = (west + size + 180) % 360 - 180
    nodes = [Node("a", west, south), Node("b", east, south + size / 2)]
    return Scenario(coordinates="lonlat", nodes=nodes, edges=[Edge("ab", "a", "b", 5, 5)])


BALTIMORE = town(-76.62, 39.26, 0.1)


class TileServer(ThreadingHTTPServer):
    """Serves green tiles, with a red disc at the longitude and latitude `spot`.

    Qt may open a connection and send nothing on it, which would block a server with one thread.
    """

    def __init__(self):
        super().__init__(("127.0.0.1", 0), TileHandler)
        self.address = f"http://127.0.0.1:{self.server_port}/{{z}}/{{x}}/{{y}}.png"
        self.requests, self.headers, self.status, self.closest_zoom = [], {}, 200, 19
        self.spot, self.body = (0, 0), None

    def picture(self, zoom, x, y):
        longitude, latitude = self.spot[0], math.radians(self.spot[1])
        across = (longitude + 180) / 360
        down = 0.5 - math.log(math.tan(math.pi / 4 + latitude / 2)) / (2 * math.pi)
        image, buffer = QImage(256, 256, QImage.Format.Format_RGB32), QBuffer()
        image.fill(QColor("#00c000"))
        with QPainter(image) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(QColor("red"))
            painter.setBrush(QColor("red"))
            painter.drawEllipse(QPointF(across * 2**zoom - x, down * 2**zoom - y) * 256, 6, 6)
        image.save(buffer, "PNG")
        return bytes(buffer.data().data())


class TileHandler(BaseHTTPRequestHandler):
    def do_GET(self):
        server, tile = self.server, Tile(*map(int, self.path[1:-4].split("/")))
        server.requests.append((tile, self.headers))
        status = 404 if tile.zoom > server.closest_zoom else server.status
        status = 304 if self.headers["If-None-Match"] else status
        body = (server.body or server.picture(*tile)) if status == 200 else b""
        self.send_response(status)
        for name, value in {**server.headers, "Content-Length": len(body)}.items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *_):
        pass


@pytest.fixture
def server(qapp, tmp_path, monkeypatch):
    monkeypatch.setattr("ridesharing_gui.tiles.loader.cache_folder", lambda: tmp_path / "tiles")
    with TileServer() as server:
        thread = threading.Thread(target=server.serve_forever, args=(0.01,))
        thread.start()
        yield server
        server.shutdown()
        thread.join()


def turn_on(planner, server):
    def answer(dialog):
        dialog.address.setText(server.address)
        dialog.credit.setText(CREDIT)
        QTest.mouseClick(dialog.ok, LEFT)

    with planner.dialog(answer):
        planner.window.registry["background.web_map"].trigger()
    settle(planner)


def settle(planner):
    planner.qtbot.waitUntil(lambda: not planner.window.web_map.busy, timeout=60_000)


def load(qtbot, server, *tiles):
    """Load tiles as a new start of the program would, and return the loader and its complaints."""
    loader, failures = (
        TileLoader(TileSource(server.address, CREDIT), QCoreApplication.instance()),
        [],
    )
    loader.failed.connect(failures.append)
    loader.want(tiles)
    qtbot.waitUntil(lambda: not loader.busy, timeout=60_000)
    return loader, failures


def pixels(view):
    image = view.viewport().grab().toImage().convertToFormat(QImage.Format.Format_RGBX8888)
    return np.array(image.constBits(), int).reshape(image.height(), image.width(), 4)


def svg(view):
    return picture_bytes(map_figure([view.layer_stack.scene], view.frame()), "svg").decode()


def test_it_is_off_until_asked_for_and_then_fetches_only_what_is_on_view(server, planner):
    planner.open(line())
    window, action = planner.window, planner.window.registry["background.web_map"]
    assert not action.isEnabled()
    planner.open(BALTIMORE)
    before = pixels(window.map)
    assert (window.web_map.loader, action.isChecked()) == (None, False)
    turn_on(planner, server)
    on_view = tiles_in_view(planner.document.projection, window.map.frame())
    assert sorted(tile for tile, _ in server.requests) == sorted(on_view)
    assert len(on_view) <= (window.map.width() / 181 + 2) * (window.map.height() / 181 + 2)
    for _, headers in server.requests:
        assert headers["User-Agent"].startswith("Ridesharing/")
        assert (headers["Cache-Control"], headers["Pragma"]) == (None, None)
    assert CREDIT in svg(window.map)
    assert "<image" in svg(window.map)
    remembered = Preferences(window)
    assert (remembered["web_map"], remembered.tile_source.address) == (True, server.address)
    action.trigger()
    assert abs(pixels(window.map) - before).max() < 3
    assert CREDIT not in svg(window.map)


@pytest.mark.parametrize(
    ("west", "south", "size"), [(-76.62, 39.26, 0.1), (5, 55, 30), (179.97, -16.8, 0.05)]
)
def test_tiles_line_up_with_the_map_and_leave_no_gap(server, planner, west, south, size):
    server.spot = (west + 0.8 * size + 180) % 360 - 180, south + 0.1 * size
    planner.open(town(west, south, size))
    turn_on(planner, server)
    view = planner.window.map
    red, green = np.moveaxis(pixels(view)[40:-40, :, :2], 2, 0)
    rows, columns = np.nonzero(red > green + 25)
    expected = view.frame().to_pixels(planner.document.projection.to_map(server.spot))[0]
    assert math.dist((columns.mean() + 0.5, rows.mean() + 40.5), expected) < 1
    assert (green > red + 25).mean() > 0.99


def test_without_a_network_the_map_is_as_before(server, planner):
    planner.open(BALTIMORE)
    before = pixels(planner.window.map)
    server.shutdown()
    server.server_close()
    turn_on(planner, server)
    assert (
        planner.window.status.message.text() == "No web map from 127.0.0.1: it cannot be reached."
    )
    assert abs(pixels(planner.window.map) - before).max() < 3


@pytest.mark.parametrize(
    ("headers", "requests"),
    [
        ({"Cache-Control": "max-age=3600"}, 1),
        ({}, 1),
        ({"Expires": "Mon, 01 Jan 2001 00:00:00 GMT", "ETag": '"1"'}, 2),
    ],
)
def test_the_disk_cache_keeps_a_tile_until_it_expires(qtbot, server, tmp_path, headers, requests):
    server.headers = headers
    for _ in range(2):
        loader, _ = load(qtbot, server, TILE)
        assert TILE in loader.tiles.images
    assert len(server.requests) == requests
    assert server.requests[-1][1]["If-None-Match"] == headers.get("ETag")
    if not headers:
        cache = QNetworkDiskCache()
        cache.setCacheDirectory(str(tmp_path / "tiles"))
        expiry = cache.metaData(loader.source.url(TILE)).expirationDate()
        assert round(QDateTime.currentDateTimeUtc().secsTo(expiry) / 86_400) == 7


@pytest.mark.parametrize(
    ("fault", "reason"), [({"status": 429}, "error 429"), ({"body": b"<html>"}, "not pictures")]
)
def test_a_server_that_fails_is_left_alone_and_the_cache_still_serves(qtbot, server, fault, reason):
    load(qtbot, server, TILE)
    vars(server).update(fault, requests=[])
    loader, failures = load(qtbot, server, *(Tile(5, x, 9) for x in range(20)), TILE)
    assert (len(server.requests), list(loader.tiles.images)) == (2, [TILE])
    assert [reason in each for each in failures] == [True]


def test_a_coarser_tile_stands_in_where_the_server_has_none(qtbot, server):
    server.closest_zoom = 3
    loader, failures = load(qtbot, server, *TILE.children)
    assert (loader.tiles.covering(TILE.children[0]), failures) == ([TILE], [])
    assert len(server.requests) == 5


def test_an_address_is_filled_in_or_refused_with_the_rule():
    source = TileSource("http://127.0.0.1/{s}/{z}/{x}/{-y}{r}.png?key=1", CREDIT)
    assert source.url(Tile(3, 9, 1)).toString() == "http://127.0.0.1/a/3/1/6.png?key=1"
    for change, rule in (
        ({"address": "http://127.0.0.1/tile.png"}, "must have"),
        ({"address": "127.0.0.1/{z}/{x}/{y}"}, "must begin with"),
        ({"address": "http://127.0.0.1/{z}/{x}/{y}?{key}"}, "has {key}"),
        ({"credit": " "}, "credit cannot be empty"),
    ):
        with pytest.raises(InputError, match=rule):
            replace(source, **change)

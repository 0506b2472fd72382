import json

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

import solver
from ridesharing_gui.dialogs.speeds_preview import SpeedsPreview
from solver.model import COMMUTER_WEIGHTS

from ..scenarios import SAMPLES, three_ways
from ..solver.files.maps.helpers import folder
from ..solver.files.maps.osm_files import osm_text
from ..solver.files.maps.test_gis import in_a_row, write
from .planner import LEFT
from .test_importing import drop


def ready(planner, dialog):
    """Wait for the preview to have read the file with its present settings."""
    planner.wait()
    return dialog.notes.toPlainText()


def choose(box, text):
    box.setCurrentText(text)
    box.activated.emit(box.currentIndex())


def import_with(planner, answer, *paths):
    def answer_and_import(dialog):
        answer(dialog)
        QTest.mouseClick(dialog.ok, LEFT)

    with planner.dialog(answer_and_import):
        drop(planner, *paths) if len(paths) == 1 else planner.window.drops.open(paths)
    planner.wait()
    return planner.document.snapshot()


def test_an_imported_map_is_a_new_project_and_saving_it_spares_the_old_one(planner):
    planner.open(three_ways())
    planner.solve()
    planner.press("Ctrl+S")
    before = {path: path.read_bytes() for path in planner.folder.glob("opened*/**/*.json")}
    before[planner.folder / "opened.json"] = (planner.folder / "opened.json").read_bytes()
    assert len(before) > 1

    def answer(dialog):
        assert "Read 6 places and 7 roads" in dialog.notes.toPlainText()
        assert not dialog.settings.isVisible()
        assert not dialog.settings.weekday.isVisible()
        assert not dialog.settings.peak_hours.isVisible()
        dialog.fee.setValue(2)

    scenario = import_with(planner, answer, SAMPLES / "town.osm")
    assert scenario.weights == COMMUTER_WEIGHTS
    (tolled,) = (edge for edge in scenario.edges if edge.toll)
    assert tolled.toll.fee == pytest.approx(2 * tolled.km)
    assert "OpenStreetMap" in planner.window.map.layer_stack.scene.credit
    assert planner.canvas.rect().contains(planner.at("8"))
    assert (planner.document.path, planner.workspace.result) == (None, None)
    assert not planner.document.undo_stack.isClean()
    with planner.file_dialog(planner.folder / "town.json"):
        planner.press("Ctrl+S")
    assert solver.load(planner.folder / "town.json").edges == scenario.edges
    assert {path: path.read_bytes() for path in before} == before


def test_unsaved_edits_are_asked_about_before_a_map_replaces_them(planner):
    planner.open(three_ways())
    planner.document.undo_stack.resetClean()
    with planner.dialog(lambda dialog: QTest.mouseClick(dialog.ok, LEFT)):
        drop(planner, SAMPLES / "town.osm")
    with planner.message("Cancel") as seen:
        planner.wait()
    assert ("Save the changes" in seen[0], planner.document.snapshot()) == (True, three_ways())


def test_the_preview_sets_the_layer_the_columns_and_the_units(planner):
    path = planner.folder / "model.gpkg"
    write(path, in_a_row({"speed": 99}), layer="links")
    write(path, in_a_row({"V85": 30, "speed": 60}, {"V85": 30, "speed": 60}), layer="planned")

    def answer(dialog):
        settings = dialog.settings
        assert "1 road " in ready(planner, dialog)
        choose(settings.layer, "planned")
        assert not dialog.ok.isEnabled()
        assert "2 roads" in ready(planner, dialog)
        choose(settings.keys["V85"], "speed")
        choose(settings.units["speed_unit"], "mph")  # while the last change is being read
        assert "Speeds are in mph: as set." in ready(planner, dialog)
        assert settings.keys["speed"].currentData() is None
        with planner.file_dialog(planner.folder / "mine"):
            QTest.mouseClick(settings.save, LEFT)

    scenario = import_with(planner, answer, path)
    assert [edge.minutes for edge in scenario.edges] == pytest.approx([2 / 1.609344] * 2)
    saved = json.loads((planner.folder / "mine.json").read_text())
    assert saved["columns"] == {"V85": "speed", "speed": None}


def test_a_refused_map_can_be_mended_in_the_preview(planner):
    shapes = write(planner.folder / "roads.shp", in_a_row({"oneway": 1}, {"oneway": 2}))
    shapes.with_suffix(".prj").unlink()

    def answer(dialog):
        text = ready(planner, dialog)
        assert ('oneway has "2"' in text, "--" in text, dialog.ok.isEnabled()) == (
            True,
            False,
            False,
        )
        planner.type_in(dialog.settings.codes, "2=sideways")
        assert "2=sideways" in dialog.error.text()
        planner.type_in(dialog.settings.codes, "2=both")
        assert "no coordinate system" in ready(planner, dialog)
        planner.type_in(dialog.settings.crs, "EPSG:32632", Qt.Key.Key_Return)
        assert dialog.isVisible()
        assert "UTM zone 32N: as set" in ready(planner, dialog)

    scenario = import_with(planner, answer, *sorted(planner.folder.glob("roads.*")))
    assert (scenario.coordinates, [e.one_way for e in scenario.edges]) == ("lonlat", [True, False])


def test_a_json_file_is_a_map_or_a_scenario_by_its_content(planner):
    lines = write(planner.folder / "roads.geojson", in_a_row({"n": 1}))

    def cancel_while_reading(dialog):
        choose(dialog.settings.units["length_unit"], "miles")
        dialog.reject()

    with planner.dialog(cancel_while_reading) as seen:
        drop(planner, lines.rename(planner.folder / "roads.json"))
    planner.wait()
    assert seen == ["Import roads.json as a new project"]
    planner.window.drops.open([SAMPLES / "scenario-v1.json"])
    planner.wait()
    assert planner.document.path == SAMPLES / "scenario-v1.json"


def test_the_preview_takes_class_codes(planner):
    path = planner.folder / "link.shp"
    write(path, in_a_row({"TYPENO": 12, "V0PRT": "120km/h"}, {"TYPENO": 40, "V0PRT": "30km/h"}))

    def answer(dialog):
        assert "TYPENO holds the network's own codes" in ready(planner, dialog)
        QTest.keyClicks(dialog.settings.classes, "10-19=motorway, 40=street")
        dialog.settings.classes.editingFinished.emit()
        assert "TYPENO as class" in ready(planner, dialog)

    scenario = import_with(planner, answer, path)
    assert [edge.road_class for edge in scenario.edges] == ["motorway", "street"]


def test_a_map_with_hours_asks_for_the_weekday(planner):
    tags = "highway=primary, toll:conditional=yes @ (Mo-Fr 07:00-09:00; Sa 10:00-12:00)"
    (path := planner.folder / "hours.osm").write_text(osm_text({"11 21": tags}))

    def answer(dialog):
        assert dialog.settings.weekday.isVisible()
        choose(dialog.settings.weekday, "Saturday")
        assert "of a Saturday" in ready(planner, dialog)

    assert [period.id for period in import_with(planner, answer, path).periods] == ["10:00-12:00"]


def test_a_flow_file_can_be_kept_to_the_peak(planner):
    path = folder(
        planner.folder / "net",
        a_net__tntp="<NUMBER OF LINKS> 1\n1 2 100 10 10 1 1 0 0 1;\n",
        a_flow__tntp="From To Volume Cost\n1 2 50 0\n",
    )

    def answer(dialog):
        assert dialog.settings.peak_hours.isVisible()
        dialog.settings.peak_hours.setText("AM=7:00-9:00")
        dialog.settings.apply()
        assert "free flow outside it" in ready(planner, dialog)

    (edge,) = import_with(planner, answer, path / "a_net.tntp").edges
    assert (edge.minutes, edge.conditions("AM")[0]) == (10, 15)


def test_a_table_of_speeds_is_one_undo_step(planner):
    planner.open(before := three_ways())
    (path := planner.folder / "speeds.csv").write_text(f"road,7:00-9:00\n{before.edges[0].id},77\n")

    def answer(dialog):
        planner.qtbot.waitUntil(lambda: not dialog.work.busy)
        assert "does not say its unit" in dialog.notes.toPlainText()
        choose(dialog.unit, "minutes")
        planner.qtbot.waitUntil(dialog.ok.isEnabled)
        QTest.mouseClick(dialog.ok, LEFT)

    with planner.dialog(answer, SpeedsPreview), planner.file_dialog(path):
        planner.window.registry["import.speeds"].trigger()
    after = planner.document.snapshot()
    assert after.edges[0].conditions(after.periods[0].id)[0] == 77
    planner.document.undo_stack.undo()
    assert planner.document.snapshot() == before

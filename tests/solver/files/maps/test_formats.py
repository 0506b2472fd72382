from dataclasses import replace

import pytest

import solver
from solver.files.maps import export_map, import_map

from ....scenarios import SAMPLES, random_scenario
from .helpers import assert_refused


@pytest.mark.parametrize("name", ["map.graphml", "gmns"])
@pytest.mark.parametrize("seed", range(12))
def test_an_exported_map_imports_to_the_same_roads(tmp_path, name, seed):
    whole = random_scenario(seed) if seed else solver.load(SAMPLES / "scenario-v1.json")
    edges = [replace(whole.edges[0], name='=Zoë, "1"'), *whole.edges[1:]]
    whole = replace(whole, edges=edges, map_credit="© them")
    export_map(whole, tmp_path / name)
    again = import_map(tmp_path / name).scenario
    assert (again.nodes, again.edges) == (whole.nodes, whole.edges)
    assert (again.coordinates, again.map_credit) == (whole.coordinates, whole.map_credit)


@pytest.mark.parametrize("name", ["map.graphml", "gmns"])
def test_an_export_keeps_periods_and_a_later_one_drops_them(tmp_path, name):
    def through_the_day(scenario):
        times = [None, *(period.id for period in scenario.periods)]
        return [edge.during(time) for edge in scenario.edges for time in times]

    for seed in range(12):
        whole = random_scenario(seed, periods=seed < 11)
        if seed % 2 and whole.periods:
            closed = solver.Hov(99, 1, only=True)
            by_period = {whole.periods[0].id: solver.Conditions(hov=seed % 4 == 1 and closed)}
            first = replace(
                whole.edges[0], hov=closed if seed % 4 == 3 else None, by_period=by_period
            )
            whole = replace(whole, edges=[first, *whole.edges[1:]])
        export_map(whole, tmp_path / name)
        again = import_map(tmp_path / name)
        assert (again.scenario.periods, again.warnings) == (whole.periods, [])
        assert through_the_day(again.scenario) == through_the_day(whole)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("hello", "it must be an OpenStreetMap"),
        ("%PDF-1.4", "this is a PDF document"),
    ],
    ids=lambda value: value[:20],
)
def test_a_bad_file_is_refused_by_name(tmp_path, content, cause):
    assert_refused(tmp_path / "file", content, cause)

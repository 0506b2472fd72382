import codecs
import datetime
import zipfile
from dataclasses import replace

import openpyxl
import pytest

import solver
from solver import Driver, Edge, InputError, Node, Request, Scenario
from solver.cli import main
from solver.files.tables import columns
from solver.files.tables.places import Places
from solver.files.tables.trips import import_trips, read_trip_table

from ..scenarios import SAMPLES

TOWN = Scenario(
    coordinates="lonlat",
    nodes=[
        Node("007", 4.30, 50.80),
        Node("7", 4.31, 50.80, name="Café Zoë"),
        Node("c", 4.32, 50.80, name="Gare"),
        Node("trap", 4.33, 50.80, name="Łódź"),
    ],
    edges=[
        Edge("1", "007", "7", 1, 1),
        Edge("2", "7", "c", 1, 1),
        Edge("3", "c", "trap", 1, 1, one_way=True),
    ],
    drivers=[Driver("Ana", "007", "c")],
)
CLEAN = """id,origin,destination,people,earliest pickup,latest pickup,taxi cost
Zoë,007,Café Zoë,2,07:05,07:30,12.5
=1+1,Gare,007,1,23:40,00:20,
"""
EXPECTED = (
    Request("Zoë", "007", "7", people=2, pickup=(425, 450), taxi_cost=12.5),
    Request("=1+1", "c", "007", pickup=(1420, 1460)),
)


@pytest.fixture
def read(tmp_path):
    def read(content, kind="requests", **options):
        path, places = tmp_path / "table", Places(TOWN)
        if not isinstance(content, openpyxl.Workbook):
            path.write_bytes(content.encode() if isinstance(content, str) else content)
        else:
            content.save(path)
        return import_trips(TOWN, read_trip_table(path, kind, places), kind, places, **options)

    return read


def one(read, **cells):
    cells = {"origin": "007", "destination": "c"} | cells
    rows = (";".join(part).replace("_", " ") for part in (cells, cells.values()))
    return read("\n".join(rows)).scenario.requests[0]


@pytest.mark.parametrize(
    "content",
    [
        CLEAN,
        codecs.BOM_UTF8 + CLEAN.encode(),
        CLEAN.encode("utf-16"),
        CLEAN.encode("utf-16-be"),
        CLEAN.encode("cp1252"),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace(",", ";").replace("12.5", "12,5"),
        CLEAN.replace(",", "\t").replace("\n", "\r\n"),
        "sep=,\n" + CLEAN,
        "Riders, March\n\n" + CLEAN.replace("\n", "\n,,,\n"),
        "".join(f",{line.replace(',', ' ,, ')},\n" for line in CLEAN.splitlines()),
        CLEAN.replace("Gare", " GARE ").replace("Café", "Cafe\u0301").replace("=1", "'=1"),
        CLEAN.replace("07:05", "7:05 AM")
        .replace("07:30", "07:30:00")
        .replace("23:40", "11.40 p.m."),
        CLEAN.replace("07:05", "0705").replace("07:30", "730").replace("00:20", "24:20"),
        "Request ID,FROM,To,Party size,Pick-up from,pickup_by,Taxi fare ($)"
        + CLEAN[CLEAN.index("\n") :],
        CLEAN + CLEAN.splitlines()[0],
    ],
)
def test_each_way_of_saving_gives_the_clean_files_requests(read, content):
    assert read(content).scenario.requests == EXPECTED


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ("2026-03-31T", "2026-04-01T"),
        ("31/03/2026 ", "01/04/2026 "),
        ("3/4/26 ", "3/5/26 "),
        ("31 Mar 2026 ", "1 April 2026 "),
    ],
)
def test_dates_count_on_from_the_earliest(read, first, second):
    dated = (
        CLEAN.replace(",07:", f",{first}07:")
        .replace("23:", f"{first}23:")
        .replace("00:", f"{second}00:")
    )
    assert read(dated).scenario.requests == EXPECTED


def test_a_workbooks_own_times_and_numbers(read):
    book = openpyxl.Workbook()
    book.active.append(["Notes only"])
    sheet = book.create_sheet("March")
    for row in (
        ["Riders"],
        CLEAN.splitlines()[0].split(","),
        ["Zoë", 7, "Café Zoë", 2.0, datetime.time(7, 5), 7.5 / 24, 12.5],
        ["'=1+1", "Gare", "007", None, datetime.time(23, 40), datetime.timedelta(minutes=1460)],
    ):
        sheet.append(row)
    sheet["B3"].number_format = "000"
    assert read(book).scenario.requests == EXPECTED
    sheet["D3"] = "=1+1"
    with pytest.raises(InputError, match='row 3, column "people": its formula has no saved value'):
        read(book)


@pytest.mark.parametrize(
    ("name", "page"),
    [
        ("Zoë Müller-Ávila", "cp1252"),
        ("Duë Lîtâ-Deçrönü", "cp1252"),
        ("l’Été, 5 €", "cp1252"),
        ("Michał Wałęsa", "cp1250"),
        ("Иван Петров", "cp1251"),
        ("김민준", "cp949"),
        ("王小明", "cp936"),
        ("山田さくら", "cp932"),
    ],
)
def test_a_code_page_is_told_by_the_spelling_of_a_name(read, name, page):
    found = read(f'id,origin,destination\n"{name}",c,7\n'.encode(page))
    assert found.scenario.requests[0].id == name


def test_a_code_page_is_told_by_the_maps_names_and_is_mentioned(read):
    found = read("origin,destination\nGare,Łódź\n".encode("cp1250"))
    assert found.scenario.requests == (Request("r1", "c", "trap"),)
    assert "cp1250" in found.warnings[0]


def test_every_key_of_both_kinds(read):
    cells = {"Earliest_drop-off": "00:10", "arrive_by": "0:50", "pickup_from": "23:50"}
    cells |= {"boarding": "1,5", "alighting_(s)": "30", "max_ride": "0:45", "only_with": "Ana"}
    assert one(read, **cells) == Request(
        *("r1", "007", "c"),
        pickup=(1430, 10_080),
        dropoff=(1450, 1490),
        pickup_minutes=1.5,
        dropoff_minutes=0.5,
        max_ride_minutes=45,
        driver="Ana",
    )
    table = "Driver,Home,Work,Leaves,Arrives by,People,Free seats,Max trip (min)\n"
    table += "Bo,7,c,22:00,1:00,2,3,90"
    assert read(table, "drivers", replacing=True).scenario.drivers == (
        Driver("Bo", "7", "c", depart=1320, arrive=1500, people=2, capacity=5, max_trip_minutes=90),
    )


def test_positions_snap_to_a_place_that_a_car_can_leave(read):
    found = read("from lat;from lon;to\n50,8001;4,3099;50.8, 4.33\n")
    assert found.scenario.requests == (Request("r1", "7", "c"),)
    assert found.warnings == [
        "Row 2: the destination is 0.7 km from c, the nearest place that a car can use."
    ]


def test_all_bad_rows_are_listed_with_their_columns_and_causes(read):
    table = CLEAN + 'a,Mars,c,0,08:00,07:00,\nZoë,c,,x,7,,"1,250"\nb,c,7,1,,,2,5\n'
    with pytest.raises(InputError) as raised:
        read(table.replace("12.5", "12"))
    assert str(raised.value).splitlines()[:9] == [
        "8 faults, so nothing was imported:",
        'row 4, column "origin": no place on the map is called "Mars"',
        'row 4, column "latest pickup": 07:00 is before 08:00; over midnight it would last 23 '
        "hours, which is likely a slip",
        'row 5, column "id": "Zoë" is already in row 2',
        'row 5, column "destination": it is empty',
        'row 5, column "earliest pickup": "7" could be a clock time, hours or minutes; '
        "write it as 07:05",
        'row 5, column "people": "x" is not a number',
        'row 5, column "taxi cost": "1,250" could be 1250 or 1.250; write one of those',
        "row 6: it has more cells than the header has; a comma inside a value needs quotation "
        "marks around that value",
    ]
    with pytest.raises(InputError, match='column "people": "0" will not do; it must be a whole'):
        one(read, people="0")


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "holds no table"),
        ("origin,destination\n", "no rows under the header"),
        ("id,origin,when\n1,c,2", "no column gives the destination"),
        ("from,origin,to\nc,c,c", 'the columns "from" and "origin" could each be the origin'),
        ('from,to\n"c,7\nc,7\nc,7\nc,7\n', "a quotation mark is opened and not closed"),
        ("id,from,to\nZoë Müller-Ávila,c,7\n".encode() + b"Ren\xe9,c,7", "line 3 is not UTF-8"),
        (b"%PDF-1.7", "this is a PDF document"),
        (b"PK\x03\x04broken", "not an XLSX workbook"),
        (bytes(range(256)), "not a text file|not text"),
        ("from,to\n" + "c,7\n" * 4000, "more than 3,100 rows"),
        ("from,to\n" + "c,7\n" * 3001, "the limit is 3,000"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_a_file_of_no_use_is_refused_with_its_cause(read, content, cause):
    with pytest.raises(InputError, match=cause):
        read(content)


def test_a_workbook_that_unpacks_past_the_limit_is_refused_unopened(read, tmp_path):
    with zipfile.ZipFile(tmp_path / "big", "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("xl/worksheets/sheet1.xml", bytes(201_000_000))
    with pytest.raises(InputError, match="unpacks to 201,000,000 bytes"):
        read((tmp_path / "big").read_bytes())


def test_the_commands_add_replace_and_take_a_template(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    solver.save(TOWN, "town.json")
    (tmp_path / "t.csv").write_text("Wer,Von,Nach,Notiz\nBo,c,7,x\n")
    columns.save_template("de.json", ["Wer", "Von", "Nach"], ["id", "origin", "destination"])
    command = ["import-drivers", "town.json", "t.csv", "-o", "town.json", "--columns", "de.json"]
    assert main(command) == 0
    assert 'The column "Notiz" was not used' in capsys.readouterr().err
    assert main(command) == 2
    assert (
        't.csv: 1 fault, so nothing was imported:\nrow 2, column "Wer"' in capsys.readouterr().err
    )
    assert main([*command, "--replace"]) == 0
    assert solver.load("town.json") == replace(TOWN, drivers=[Driver("Bo", "c", "7")])


def test_a_saved_template_and_a_blank_table_are_read_back(tmp_path):
    assert columns.load_template(SAMPLES / "columns-v1.json", "requests") == {
        "Von": "origin",
        "Notiz": None,
    }
    for kind in columns.KEYS:
        columns.save_blank_table(tmp_path / "blank.csv", kind)
        headers = (tmp_path / "blank.csv").read_text("utf-8-sig").strip().split(",")
        assert columns.match(kind, headers) == [
            each.replace("drop-off", "dropoff") for each in headers
        ]

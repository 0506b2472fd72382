"""CSV files in each encoding and layout, and the faults that stop an import."""

import codecs

import pytest

from solver import InputError, Request

CLEAN = """id,origin,destination,people,earliest pickup,latest pickup,taxi cost
Zoë,007,Café Zoë,2,07:05,07:30,12.5
=1+1,Gare,007,1,23:40,00:20,
"""
EXPECTED = (
    Request("Zoë", "007", "7", people=2, pickup=(425, 450), taxi_cost=12.5),
    Request("=1+1", "c", "007", pickup=(1420, 1460)),
)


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


def test_all_bad_rows_are_listed_with_their_columns_and_causes(read, one_request):
    table = CLEAN + 'a,Mars,c,0,08:00,07:00,\nZoë,c,,x,7,,"1,250"\nb,c,7,1,,,2,5\n'
    with pytest.raises(InputError) as raised:
        read(table.replace("12.5", "12"))
    assert str(raised.value).splitlines()[:9] == [
        "8 faults, so nothing was imported:",
        'row 4, column "origin": no place on the map is called "Mars"',
        'row 4, column "latest pickup": 07:00 is before 08:00; over midnight it would last 23 '
        "hours, which is likely a slip",
        'row 5, column "destination": it is empty',
        'row 5, column "id": "Zoë" is already in row 2; if it may repeat, match the column to name',
        'row 5, column "earliest pickup": "7" could be a clock time, hours or minutes; '
        "write it as 07:05, or put (hhmm), (hours) or (minutes) in the header",
        'row 5, column "people": "x" is not a number',
        'row 5, column "taxi cost": "1,250" could be 1250 or 1.250; write one of those',
        "row 6: it has more cells than the header has; a comma inside a value needs quotation "
        "marks around that value",
    ]
    with pytest.raises(InputError, match='column "people": "0" will not do; it must be a whole'):
        one_request({"people": "0"})


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "holds no table"),
        ("origin,destination\n", "no rows under the header"),
        ("id,origin,when\n1,c,2", "no column gives the destination"),
        ("from,origin,to\nc,7,c", 'the columns "from" and "origin" could each be the origin'),
        ('from,to\n"c,7\nc,7\nc,7\nc,7\n', "a quotation mark is opened and not closed"),
        ("id,from,to\nZoë Müller-Ávila,c,7\n".encode() + b"Ren\xe9,c,7", "line 3 is not UTF-8"),
        ("<html><table></table></html>", "or a web page"),
        (b"PAR1\x15", "a Parquet file"),
        (b"%PDF-1.7", "this is a PDF document"),
        (b"PK\x03\x04broken", "not an XLSX, ODS or XLS workbook"),
        (bytes(range(256)), "not a text file|not text"),
        ("from,to\n" + "c,7\n" * 100_000, "rows, which is the limit"),
        ("from,to\n" + "c,7\n" * 30_001, "the limit is 30,000"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_a_file_of_no_use_is_refused_with_its_cause(read, content, cause):
    with pytest.raises(InputError, match=cause):
        read(content)

import csv
import io
import re
import struct
import zipfile
from pathlib import Path

import numpy as np
import pytest
from examples import packed, workbook
from hypothesis import given, settings
from hypothesis import strategies as st

import predprey_lib as pp

NAN = np.nan
RAW = Path(__file__).parents[2] / "shared" / "rawfiles"
ROWS = "1900,30,4\n1901,47.2,6.1\n1902,70.2,9.8\n"
CLEAN = "year,hare,lynx\n" + ROWS
SHEET = [["year", "hare", "lynx"], [1900, 30, 4], [1901, 47.2, 6.1], [1902, 70.2, 9.8]]
PELTS = {"year": [1900, 1901, 1902], "hare": [30, 47.2, 70.2], "lynx": [4, 6.1, 9.8]}


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    path = tmp_path_factory.mktemp("tables") / "counts.csv"  # whatever the content is

    def read(content, **arguments):
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return pp.read_counts(path, **arguments)

    return read


def check(table, expected):
    """The first entry of `expected` is the index."""
    assert [table.index.name, *table.columns] == list(expected)
    assert {table.index.dtype, *table.dtypes} == {np.dtype(float)}
    np.testing.assert_allclose(table.reset_index().T, list(expected.values()), rtol=1e-12)


SAME = {
    "clean": CLEAN,
    "old Mac line ends": CLEAN.replace("\n", "\r"),
    "UTF-16 with no mark": CLEAN.encode("utf-16-be"),
    "Excel's sep line": "sep=;\n" + CLEAN.replace(",", ";"),
    "title with commas": "Pelts, Hudson Bay, Canada\n" + CLEAN,
    "lines in quotes": "".join(f'"{line}"\n' for line in CLEAN.split()),
    "page number": CLEAN + "\n1\n",
    "title that is a number": "2024,,\n" + CLEAN,
    "details": "Date,2024-01-02\nRows,3\nPlace,54.3,-110\n\n" + CLEAN,
    "a small table of details": "lat,lon,height\n54,-110,300\n\n" + CLEAN,
    "comments": '# "quoted, 1, 2\n'
    + CLEAN.replace("\n1901,47.2,6.1", "\n#1,2,3\n1901,47.2,6.1 # ok"),
    "header in a comment": "# Pelts in Canada\n# year hare lynx\n" + ROWS.replace(",", " "),
    "units below": "year,hare,lynx\nAD,thousands,thousands\n" + ROWS,
    "units as numbers": "year,hare,lynx\nyr,1000,1000\n" + ROWS,
    "units in brackets": "year hare lynx\n(yr) (k) (k)\n" + ROWS.replace(",", " "),
    "units above": "years,#/km2,#/km2\n" + CLEAN,
    "groups above": ",prey,predator\n" + CLEAN,
    "merged header": "year,pelts,\n,hare,lynx\n" + ROWS,
    "repeated header": CLEAN.replace("1902", "year,hare,lynx\n1902"),
    "note between rows": CLEAN.replace("1902", "New trapper, same area\n1902"),
    "totals": CLEAN + "Total,147.4,19.9\nMean,49.1,6.7\n",
    "totals with no label": CLEAN + ",147.4,19.9\n",
    "totals in Finnish": CLEAN + "Yhteensä,147.4,19.9\n",
    "source": CLEAN + "Source: Hewitt,1921\n",
    "parameters below": CLEAN + "\na,0.5\nb,0.02\n",
    "row typed twice": CLEAN + "1901,47.2,6.1\n",
    "R's write.table": '"year" "hare" "lynx"\n"1" 1900 30 4\n"2" 1901 47.2 6.1\n"3" 1902 70.2 9.8',
    "shuffled pandas index": ",year,hare,lynx\n7,1901,47.2,6.1\n2,1900,30,4\n9,1902,70.2,9.8",
    "row numbers": "#,year,hare,lynx\n1,1900,30,4\n2,1901,47.2,6.1\n3,1902,70.2,9.8",
    "time last": "hare,lynx,year\n30,4,1900\n47.2,6.1,1901\n70.2,9.8,1902",
    "notes": 'year,hare,lynx,notes\n1900,30,4,"a\nb"\n1901,47.2,6.1,cold, wet\n1902,70.2,9.8,2',
    "spacer column": "year,,hare,lynx\n1900,,30,4\n1901,,47.2,6.1\n1902,,70.2,9.8",
    "block beside": "year,hare,lynx,,name,value\n1900,30,4,,a,1\n1901,47.2,6.1,,b,2\n"
    "1902,70.2,9.8,,c,3\n,,,,d,4",
    "tabs that line up": "year\thare\tlynx\n1900\t30\t\t4\n1901\t47.2\t\t6.1\n1902\t70.2\t9.8",
    "Markdown": "|year|hare|lynx|\n|--|--:|--|\n|1900|30|4|\n|1901|47.2|6.1|\n|1902|70.2|9.8|",
    "winters": "year,hare,lynx\n1900-01,30,4\n1901-02,47.2,6.1\n1902/1903,70.2,9.8",
    "workbook": workbook(Notes=[["Version", 2]], Data=[[], *(["", *row] for row in SHEET)]),
    "numbers as text": workbook(Data=[*SHEET[:2], ["1901", "47,2", "6,1"], SHEET[3]]),
}


@pytest.mark.parametrize("way", SAME)
def test_the_same_table_however_it_is_saved(read, way):
    check(read(SAME[way]), PELTS)


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("1,5,2\n2,7,3\n3,9,9", {"time": [1, 2, 3], "column B": [5, 7, 9], "column C": [2, 3, 9]}),
        ("1 1900 5\n2 1901 7\n3 1903 4", {"time": [1900, 1901, 1903], "column C": [5, 7, 4]}),
        ("Site:,North\nYear,Count\n1,5\n2,7", {"Year": [1, 2], "Count": [5, 7]}),
        ("age (h),x\n7,5\n2,7", {"age (h)": [2, 7], "x": [7, 5]}),
        ('"t","x"\n"0","5"\n"1",""', {"t": [0, 1], "x": [5, NAN]}),
        ("Pelts, few\nt;x\n0;\n1;\n2;0,5", {"t": [0, 1, 2], "x": [NAN, NAN, 0.5]}),
        ("t,x\n0,5", {"t": [0], "x": [5]}),
        (",lynx\n1900,4\n1901,6", {"time": [1900, 1901], "lynx": [4, 6]}),
        ("vuosi,jänis\n1902,7\n1900,5\n1905,6", {"vuosi": [1900, 1902, 1905], "jänis": [5, 7, 6]}),
        ("year,1,2\n1900,5,6\n1901,7,8", {"year": [1900, 1901], "1": [5, 7], "2": [6, 8]}),
        ("kills per day,Census year\n5,1\n7,2", {"Census year": [1, 2], "kills per day": [5, 7]}),
        ("day,x\nDay 1,5\nDay 10,7", {"day": [1, 10], "x": [5, 7]}),
        ("t,x,x\n0,1,2\n1,3,4", {"t": [0, 1], "x": [1, 3], "x.1": [2, 4]}),
        ("t,x,y\n0,5,\n1,7,", {"t": [0, 1], "x": [5, 7], "y": [NAN, NAN]}),
        ("t x (kg)\n0 5\n1 7", {"t": [0, 1], "x (kg)": [5, 7]}),
        ("t  a b  c\n0    5  6\n1       8", {"t": [0, 1], "a b": [5, NAN], "c": [6, 8]}),
        ("t\ta b\tc\n0\t5\t6\n1\t\t8", {"t": [0, 1], "a b": [5, NAN], "c": [6, 8]}),
        ("год;заяц\n1;5\n2;7".encode("cp1251"), {"год": [1, 2], "заяц": [5, 7]}),
        ("t,°C\n0,-1\n1,−2.5", {"t": [0, 1], "°C": [-1, -2.5]}),
        ("t,x,y\n0,12%,3e2\n1,5 %,1", {"t": [0, 1], "x": [12, 5], "y": [300, 1]}),
        ('t,x\n0,"1,234"\n1,950', {"t": [0, 1], "x": [1234, 950]}),
        ("t,x\n0,1.234\n1,2.345", {"t": [0, 1], "x": [1.234, 2.345]}),
        ("t;x\n0;1.234\n0,5;2.345", {"t": [0, 0.5], "x": [1234, 2345]}),
        ("t;x\n0;1,234\n1;0,345", {"t": [0, 1], "x": [1.234, 0.345]}),
        ("t;x\n0;1 234,5\n1;2'345", {"t": [0, 1], "x": [1234.5, 2345]}),
        (workbook(A=[["t", "x"], [0, 1.234], [1, "2.345,5"]]), {"t": [0, 1], "x": [1.234, 2345.5]}),
    ],
)
def test_what_a_person_would_read_in_only_one_way(read, content, expected):
    check(read(content), expected)


@pytest.mark.parametrize("gap", ["", "NA", "n/a", "NaN", "null", "-", "?", ".", "#N/A", "n.d."])
def test_a_missing_count_is_not_a_zero(read, gap):
    check(read(f"x,t\n{gap},0\n0,1\n7,2"), {"t": [0, 1, 2], "x": [NAN, 0, 7]})


@pytest.mark.parametrize(
    "dates",
    [
        "2024-02-01|2024-03-15",
        "2024/2/1|2024/3/15",
        "01/02/2024|15/03/2024",
        "2/1/24|3/15/24",
        "01.02.2024|15.03.2024",
        "1 Feb 2024|15-Mar-24",
        "February 1st, 2024|Mar 15, 2024",
        "Thursday, 1 February 2024|Fri 15 Mar 2024",
        "20240201|20240315",
        "45323|45366",
        "2/1/2024 12:00 AM|3/15/2024 0:00",
        "2024-02-01T00:00:00Z|2024-03-15T02:00:00+02:00",
    ],
)
def test_dates_become_days_since_the_first(read, dates):
    early, late = dates.split("|")
    check(
        read(f"date;x\n{late};7\n{early};5"), {"days since 2024-02-01": [0, 29 + 14], "x": [5, 7]}
    )


@pytest.mark.parametrize(
    ("content", "name", "times"),
    [
        ("year,month,x\n2023,12,5\n2024,1,7", "days since 2023-12-01", [0, 31]),
        ("when,x\nJan 1850,5\nFeb 1850,7", "days since 1850-01-01", [0, 31]),
        (
            "date,time,x\n2024-01-01,18:00,5\n2024-01-02,6:00,7",
            "days since 2024-01-01 18:00",
            [0, 0.5],
        ),
        ("time,x\n0:00,5\n1:30,7", "time (hours)", [0, 1.5]),
        (
            workbook(A=[["on", "x"], [(45323,), 5], [(45324.5,), 7]]),
            "days since 2024-02-01",
            [0, 1.5],
        ),
    ],
)
def test_other_ways_to_write_a_time(read, content, name, times):
    check(read(content), {name: times, "x": [5, 7]})


LONG = (
    "Details,,Values,\nt,kind,n,area\n0,hare,5,9\n0,lynx,2,9\n1,Hare ,7,9\n2,hare,6,9\n2,lynx,3,9"
)
LONG_READ = {"t": [0, 1, 2], "hare": [5, 7, 6], "lynx": [2, NAN, 3]}


@pytest.mark.parametrize(
    ("content", "message", "cure", "expected"),
    [
        (
            "t;x\n0;950\n1;1,234",
            'row 3.*decimal="."',
            {"decimal": "."},
            {"t": [0, 1], "x": [950, 1234]},
        ),
        ("t\tx\n0\t1.234", 'row 2.*decimal=","', {"decimal": ","}, {"t": [0], "x": [1234]}),
        (
            "t,x\n0,5\n1,-999",
            r"row 3.*missing=\[-999\]",
            {"missing": -999},
            {"t": [0, 1], "x": [5, NAN]},
        ),
        (
            "t;x\n0;5\n1;-99,9",
            "row 3.*missing=",
            {"missing": [-99.9]},
            {"t": [0, 1], "x": [5, NAN]},
        ),
        ("t,x\n0,5\n1,-1", "row 3.*missing=", {"missing": []}, {"t": [0, 1], "x": [5, -1]}),
        ("t,x\n0,5\n1,lost", "row 3.*missing=", {"missing": "Lost"}, {"t": [0, 1], "x": [5, NAN]}),
        ("t,x,y\n0,5,2\n1,7,<3", "row 3.*columns=", {"columns": "X"}, {"t": [0, 1], "x": [5, 7]}),
        (
            "date,x\n01/02/2024,5\n01/03/2024,7",
            "row 2.*dayfirst=",
            {"dayfirst": False},
            {"days since 2024-01-02": [0, 1], "x": [5, 7]},
        ),
        (
            "time,x,time,y\n0,5,0,2\n1,7,1.5,3",
            "row 3.*time=",
            {"time": 2, "columns": ["y"]},
            {"time.1": [0, 1.5], "y": [2, 3]},
        ),
        ("a,b\n5,4\n9,7\n2,8", "time=", {"time": "b"}, {"b": [4, 7, 8], "a": [5, 9, 2]}),
        (LONG, 'row 4.*row 3.*species="kind"', {"species": "kind"}, LONG_READ),
        (
            "t,species,n\n0,a,5\n1,b,2",
            'row 3.*species="species"',
            {"species": "species"},
            {"t": [0, 1], "a": [5, NAN], "b": [NAN, 2]},
        ),
        (workbook(A=[[1, 2], [3, 4]], B=SHEET), "A, B.*sheet=", {"sheet": "B"}, PELTS),
    ],
)
def test_an_ambiguous_file_names_its_cure(read, content, message, cure, expected):
    with pytest.raises(pp.DataError, match=message):
        read(content)
    check(read(content, **cure), expected)


REFUSED = {
    "is empty": b"",
    "No row has a time and a count": "year,hare,lynx\n",
    "a PDF": b"%PDF-1.7\n1 0 obj\n2 0 obj",
    "a web page": "<!DOCTYPE html>\n1,2\n3,4",
    "JSON": '{"year": [1, 2]}',
    "neither text nor a workbook": bytes(range(256)),
    "damaged": workbook(A=SHEET)[:300],
    "not a workbook": packed({"word/document.xml": "<a/>"}),
    "in .xlsx form": packed({"content.xml": "<a/>"}),  # an .ods
    "cells, which is the limit": workbook(
        '<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>', A=SHEET
    ),
    "Row 3 has 4 cells": CLEAN.replace("47.2", "47,2"),
    "Row 2 has 3 cells": "day,x\n1,30,5\n2,47,2\n3,50,1",
    "Row 3 has 5 cells": "t,x,y,note\n0,5,6,ok\n1,1,234,8,ok",
    "Row 3 has 4 cells, but": "t,x,y\n0,5,6\n1,1,234,\n2,7,8",
    "Row 4 has 4 cells": "t,x,y,\n0,5,6,\n1,7,8,\n2,1,234,5",
    'row 3, "year" is "1901;47.2;6.1"': CLEAN.replace("1901,47.2,", "1901;47.2;"),
    'row 2, "x" is "~1"': "t,x,y\n0,~1,5\n1,~2,5\n2,~3,5\n3,~4,5\n4,5,5",
    'row 3, "hare" is "max"': CLEAN.replace("47.2", "max"),
    "No column is clearly the time": "hare,lynx\n30,4\n47,6\n70,9",
    "clearly the time": "prey,predators\n5,2\n7,1\n3,0",
    "Row 3 has 2 cells": "t x y\n0 5 6\n1 8",
    "row 3, a cell never ends": 't,x,note\n0,5,\n1,7,"oh\n2,9,\n3,4,',
    'row 2, "year" is "1900\\*"': CLEAN.replace("1900", "1900*"),
    'row 4, "year" is "ca. 1902"': CLEAN.replace("1902", "ca. 1902"),
    'row 4, "year" is "last"': CLEAN.replace("1902", "last"),
    "row 3.*no time": CLEAN.replace("1901", ""),
    "row 3.*as in row 2.*counts differ": CLEAN.replace("1901", "1900"),
    'row 2, "hare" is "inf"': CLEAN.replace("30", "inf"),
    "too large": CLEAN.replace("30", "1e999"),
    "row 3.*decimal mark": "t;x\n0;1.5\n1;2,5",
    "Row 6.*second table": CLEAN + "\nyear,vole,owl\n1903,1,2\n1904,3,4",
    "run along row 1": "year,1900,1901,1902\nhare,30,47,70\nlynx,4,6,9",
    "row 3.*day first": "date,x\n13/01/2024,5\n01/14/2024,7",
    "first or last": "date,x\n24-01-13,5\n24-01-14,7",
    "century": "date,x\n13/01/65,5\n13/01/75,7",
    "next day": "time,x\n23:00,5\n1:00,7",
}


@pytest.mark.parametrize("message", REFUSED)
def test_a_faulty_file_is_refused(read, message):
    with pytest.raises(pp.DataError, match=message):
        read(REFUSED[message])


@pytest.mark.parametrize(
    "arguments",
    [
        {"time": "day"},
        {"time": 3},
        {"columns": ["hare", None]},
        {"columns": []},
        {"species": 1.5},
        {"sheet": "B"},
        {"decimal": ";"},
        {"missing": [[1]]},
        {"dayfirst": "yes"},
    ],
)
def test_a_bad_argument_is_named(read, arguments):
    with pytest.raises(pp.DataError, match=next(iter(arguments))):
        read(workbook(A=SHEET), **arguments)


def test_paths_that_lead_to_no_table(tmp_path):
    (tmp_path / "counts.csv").write_text(CLEAN)
    with open(tmp_path / "huge.csv", "wb") as file:
        file.truncate(50_000_001)
    (tmp_path / "dense.xlsx").write_bytes(packed({"xl/workbook.xml": bytes(100_000_001)}))
    for path, message in {
        tmp_path / "count.csv": 'Did you mean "counts.csv"',
        tmp_path / "lost" / "counts.csv": "no folder",
        tmp_path: "is a folder",
        tmp_path / "huge.csv": "limit is 50 MB",
        tmp_path / "dense.xlsx": "limit is 100 MB",
        None: "name of a file",
    }.items():
        with pytest.raises(pp.DataError, match=message):
            pp.read_counts(path)


def test_the_result_can_be_drawn(read):
    ax = pp.time_series(read("date,x\n2024-01-01,5\n2024-01-03,7"))
    assert ax.get_xlabel() == "days since 2024-01-01"


@settings(max_examples=100)
@given(
    hundredths=st.lists(st.tuples(*[st.none() | st.integers(0, 10**9)] * 2), max_size=8),
    delimiter=st.sampled_from(",;\t |"),
    marks=st.sampled_from([(".", ""), (".", ","), (",", ""), (",", "."), (",", "\u00a0")]),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"]),
    end=st.sampled_from(["\n", "\r\n", "\r"]),
    quoting=st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
    gap=st.sampled_from(["", "NA", "-"]),
    above=st.sampled_from(["", "Pelts, 1900 to 1920\n\n", "# by A; B\n# 3 May 2024, 4:59\n"]),
    below=st.sampled_from(["", "\n\n", "\nSource: Hewitt 1921\n"]),
    numbered=st.booleans(),
    random=st.randoms(use_true_random=False),
)
def test_round_trip(
    read, hundredths, delimiter, marks, encoding, end, quoting, gap, above, below, numbered, random
):
    def spell(n):
        return (
            gap if n is None else f"{n // 100:,}".replace(",", marks[1]) + f"{marks[0]}{n % 100:02}"
        )

    hundredths = [(3050, 425), *hundredths]
    rows = [[1900 + i, *map(spell, pair)] for i, pair in enumerate(hundredths)]
    rows = rows[:: random.choice([1, -1])]
    rows.append(rows.pop(random.randrange(len(rows))))  # one was typed late
    rows = [["année", "lièvre", "Canada lynx"], *rows]
    if numbered:
        rows = [[i or "", *row] for i, row in enumerate(rows)]
    text = io.StringIO()
    quoting = csv.QUOTE_ALL if delimiter == " " else quoting  # or an empty cell would vanish
    csv.writer(text, delimiter=delimiter, quoting=quoting, lineterminator="\n").writerows(rows)
    table = read((above + text.getvalue() + below).replace("\n", end).encode(encoding))
    hare, lynx = np.array(hundredths, float).T / 100
    check(table, {"année": 1900 + np.arange(len(hare)), "lièvre": hare, "Canada lynx": lynx})


CELLS = [
    "",
    "year",
    "x",
    "#",
    "Total",
    "NA",
    "1",
    "2",
    "1900",
    "1,234",
    "0.5",
    '"',
    "1/2/24",
    "9:30",
]


@settings(max_examples=150)
@given(
    st.lists(st.lists(st.sampled_from(CELLS), max_size=4), max_size=6),
    st.sampled_from(",;\t "),
    st.sampled_from([{}, {"species": 1}, {"time": 0}]),
)
def test_any_jumble_gives_a_table_or_a_data_error(read, rows, delimiter, arguments):
    try:
        table = read("\n".join(map(delimiter.join, rows)), **arguments)
    except pp.DataError:
        return
    assert table.size and np.isfinite(table.index).all() and (np.diff(table.index) > 0).all()


def old_workbook(**sheets):
    """A minimal .xls: BIFF8 records, as the one stream of a compound file."""

    def record(kind, body=b""):
        return struct.pack("<HH", kind, len(body)) + body

    def part(kind, records):
        return record(0x809, struct.pack("<HH12x", 0x600, kind)) + b"".join(records) + record(0xA)

    def cell(i, j, value):
        if isinstance(value, str):
            return record(0x204, struct.pack("<4HB", i, j, 0, len(value), 0) + value.encode())
        return record(0x203, struct.pack("<3Hd", i, j, 0, value))

    def entry(name, kind, child, start, size):
        name = (name + "\0").encode("utf-16-le")
        return struct.pack("<64sHBB3i36xiQ", name, len(name), kind, 1, -1, -1, child, start, size)

    listing, stream = [], b""
    for name, rows in sheets.items():
        where = struct.pack("<IHBB", 512 + len(stream), 0, len(name), 0)
        listing.append(record(0x85, where + name.encode()))
        cells = [(i, j, v) for i, row in enumerate(rows) for j, v in enumerate(row) if v != ""]
        stream += part(0x10, [cell(*each) for each in cells])
    # Sector 0 chains the sectors, 1 lists the streams, and 2 to 9 hold the workbook.
    head = struct.pack("<16x5H6x9i", 62, 3, 0xFFFE, 9, 6, 0, 1, 1, 0, 4096, -2, 0, -2, 0)
    chain = struct.pack("<10i", -3, -2, *range(3, 10), -2)
    return (
        (bytes.fromhex("d0cf11e0a1b11ae1") + head + bytes(4)).ljust(512, b"\xff")
        + chain.ljust(512, b"\xff")
        + (entry("Root Entry", 5, 1, -2, 0) + entry("Workbook", 2, -1, 2, 4096)).ljust(512, b"\0")
        + (part(5, listing).ljust(512, b"\0") + stream).ljust(4096, b"\0")
    )


def extended(book):
    """The same .xlsx, with an extension that no reader knows."""
    archive, end = zipfile.ZipFile(io.BytesIO(book)), b"</worksheet>"
    extra = b'<extLst><ext uri="urn:example"><zoom value="3"/></ext></extLst>'
    return packed({n: archive.read(n).replace(end, extra + end) for n in archive.namelist()})


TWINS = {  # made-up numbers, saved in the ways of the published files below
    "comments and spaces": (
        "# Made up for a test\n# Saved 3 May 2021, 1:05 PM\nYear, Owl, Vole\n"
        "1950, 2.0, 41.0\n1951, 3.4, 58.5\n1952, 7.9, 22.3",
        {},
        {"Year": [1950, 1951, 1952], "Owl": [2, 3.4, 7.9], "Vole": [41, 58.5, 22.3]},
    ),
    "semicolons with points": (
        '"Year";"Owl";"Vole"\n1950;2;41\n1951;3.4;58.5\n1952;7.9;22.3\n',
        {},
        {"Year": [1950, 1951, 1952], "Owl": [2, 3.4, 7.9], "Vole": [41, 58.5, 22.3]},
    ),
    "tabs under a comment": (
        "# year\tvole\towl\tseed\n1950\t41e3\t2e3\t61200\n1951\t58.5e3\t3.4e3\t59800\n",
        {},
        {"year": [1950, 1951], "vole": [41000, 58500], "owl": [2000, 3400], "seed": [61200, 59800]},
    ),
    "more fields than names": (
        "year;vole;owl;index (MONTHLY);;;\r\n1950;4100;;;;;\r\n1951;5850;340;-0.4;1.2;-2.5;\r\n"
        "1952;;790;0.7;-1.1;0.3;\r\n1953;;;1.5;-99.9;-99.9;\r\n",
        {"missing": -99.9},
        {
            "year": [1950, 1951, 1952, 1953],
            "vole": [4100, 5850, NAN, NAN],
            "owl": [NAN, 340, 790, NAN],
            "index (MONTHLY)": [NAN, -0.4, 0.7, 1.5],
            "column E": [NAN, 1.2, -1.1, NAN],
            "column F": [NAN, -2.5, 0.3, NAN],
        },
    ),
    "R's row numbers": (
        '"","time","owl"\n"1",1950,204\n"2",1951,340\n"3",1952,790\n',
        {},
        {"time": [1950, 1951, 1952], "owl": [204, 340, 790]},
    ),
    "two times, and one runs back": (
        "\ufeffFigure 2,,,,,\n,,,,,\n,,,,,\ndays,#ind./ml,days,#ind./ml,,\n"
        "time,alga,time,rotifer,,\n"
        "0,12.5,0,3.25,,\n0.52,40.1,0.49,6.5,,\n1.03,66.8,1,14.75,,\n0.98,71.2,1.51,30.5,,\n"
        "2.01,35.4,1.97,44,,\n2.5,9.6,2.53,21,,\n,,,,,\n,,,,,\n",
        {"time": "time"},
        {
            "time": [0, 0.52, 0.98, 1.03, 2.01, 2.5],
            "alga": [12.5, 40.1, 71.2, 66.8, 35.4, 9.6],
            "rotifer": [3.25, 6.5, 30.5, 14.75, 44, 21],
        },
    ),
    "long, with constants": (
        "Paper,Figure,Time,Species,Individuals,Treatment\nbook_2,12,0,Green alga ,820.5, Broth\n"
        "book_2,12,1,Green alga ,310.2, Broth\nbook_2,12,0,Rotifer ,4.5, Broth\n"
        "book_2,12,1,Rotifer ,0, Broth\n",
        {"species": "Species"},
        {"Time": [0, 1], "Green alga": [820.5, 310.2], "Rotifer": [4.5, 0]},
    ),
    "old Excel, with parameters beside": (
        old_workbook(
            Sheet1=[
                ["Year", " Voles (x1000)", " Owls(x1000)", " ", "", "a1", 0.41],
                [1950, 41, 2, "", "", "a2", 0.02],
                [1951, 58.5, 3.4, "", "", "b1", 0.77],
                [1952, 22.3, 7.9],
                [],
                [" "],
            ],
            Sheet2=[],
        ),
        {},
        {
            "Year": [1950, 1951, 1952],
            "Voles (x1000)": [41, 58.5, 22.3],
            "Owls(x1000)": [2, 3.4, 7.9],
        },
    ),
    "a sheet with an extension": (
        extended(workbook(Sheet1=[["Year", "Voles"], [1950, 41], [1951, 58.5]])),
        {},
        {"Year": [1950, 1951], "Voles": [41, 58.5]},
    ),
}


@pytest.mark.parametrize("way", TWINS)
def test_twins_of_published_files(read, way):
    content, arguments, expected = TWINS[way]
    check(read(content, **arguments), expected)


def indexed_figures(name):
    """The first row, last row, filled cells and sum of each column, from the folder's index."""
    section = (
        (RAW / "INDEX.md").read_text(encoding="utf-8").split(f"## {name}\n")[1].split("\n## ")[0]
    )
    rows = re.findall(r"^\| (.+) \| (.+) \| (.+) \| (\d+) \| ([\d.]+) \|$", section, re.M)
    return {row[0]: [NAN if cell == "(empty)" else float(cell) for cell in row[1:]] for row in rows}


@pytest.mark.skipif(not RAW.is_dir(), reason="the files from other projects are not here")
class TestFilesFromOtherProjects:
    @pytest.mark.parametrize(
        ("name", "arguments", "left_out"),
        [
            ("stan_hudson-bay-lynx-hare.csv", {}, None),
            ("rethinking_Lynx_Hare.csv", {}, None),
            ("scipy_populations.txt", {}, None),
            ("bblais_lynxhare.csv", {"missing": []}, None),
            ("bblais_lynx.csv", {}, "(row number)"),
            ("dsem_VeilleuxMS_fig11a.csv", {"time": "time"}, "time (2nd)"),
            ("bblais_lotvol.xls", {}, None),
            ("bblais_lynx_hares.xlsx", {}, None),
        ],
    )
    def test_wide(self, name, arguments, left_out):
        table = pp.read_counts(RAW / name, **arguments).reset_index()
        figures = {key: row for key, row in indexed_figures(name).items() if key != left_out}
        for (label, column), (key, expected) in zip(table.items(), figures.items(), strict=True):
            assert label == key.removesuffix(" (1st)") or key.startswith("(field")
            found = [column.iloc[0], column.iloc[-1], column.count(), column.sum()]
            np.testing.assert_allclose(found, expected)

    def test_long(self):
        table = pp.read_counts(RAW / "gauseR_gause_1934_book_f30.csv", species="Species")
        assert table.index.tolist() == list(range(8))
        sums = {"Paramecium caudatum": 3095.7, "Didinium nasutum": 627.6}
        assert table.sum().to_dict() == pytest.approx(sums)

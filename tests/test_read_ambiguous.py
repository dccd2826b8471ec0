"""Tables that could be misread. Each is read right, or refused with a cure that works."""

import ast
import io
import re
import zipfile

import numpy as np
import pytest
from examples import packed, workbook

import predprey_lib as pp

NAN = np.nan
CALM = [30, 45, 62, 80, 71, 55, 38]


@pytest.fixture
def read(tmp_path):
    def read(content, **arguments):
        path = tmp_path / "counts.csv"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return pp.read_counts(path, **arguments)

    return read


def text(**columns):
    """A file of commas with these columns. The name _ stands for none, and _ within for a space."""
    rows = zip(*columns.values(), strict=True)
    head = [name.replace("_", " ").strip() for name in columns]
    return "\n".join(",".join(map(str, row)) for row in [head, *rows])


def check(table, times, **columns):
    assert list(table.columns) == list(columns)
    np.testing.assert_allclose(table.index, times)
    np.testing.assert_allclose(table.T, list(columns.values()))


def refusal(read, content, row, **arguments):
    with pytest.raises(pp.DataError, match=rf"[Rr]ow {row}\b") as error:
        read(content, **arguments)
    return str(error.value)


def cured(read, content, row, argument, **arguments):
    """The table, read with the first value for `argument` that the refusal spells out."""
    value = re.search(rf'{argument}=(\[.*?\]|".*?")', refusal(read, content, row, **arguments))[1]
    return read(content, **arguments | {argument: ast.literal_eval(value)})


@pytest.mark.parametrize(
    ("name", "a", "b"),
    [("site", "A", "B"), ("Teich", "Ost", "West"), ("tank", "1", "2"), ("dose", "0 mg", "5 mg")],
)
@pytest.mark.parametrize("sort", [False, True])
def test_two_series_whose_times_interleave(read, name, a, b, sort):
    rows = [(0, a, 10), (2, a, 12), (4, a, 15), (1, b, 90), (3, b, 80), (5, b, 70)]
    day, labels, n = zip(*(sorted(rows) if sort else rows), strict=True)
    table = cured(read, text(day=day, **{name: labels}, n=n), 3 if sort else 5, "species")
    check(table, range(6), **{a: [10, NAN, 12, NAN, 15, NAN], b: [NAN, 90, NAN, 80, NAN, 70]})


def test_labels_that_only_the_zigzag_betrays(read):
    content = text(t=range(8), Ort="ABBABAAB", n=[10, 90, 85, 12, 80, 13, 15, 77])
    assert cured(read, content, 3, "species").sum().to_dict() == {"A": 50, "B": 332}


def test_short_blocks_under_a_number(read):
    content = text(day=[0, 4, 1, 5], warmth=[15, 15, 25, 25], n=[1, 2, 30, 40])
    assert cured(read, content, 4, "species").sum().to_dict() == {"15": 3, "25": 70}


@pytest.mark.parametrize(
    ("days", "given"),
    [((0, 1, 0, 1), {}), ((0, 1, 0, 1), {"species": "kind"}), ((0, 2, 1, 3), {"species": "kind"})],
)
def test_species_and_sites(read, days, given):
    content = text(day=days * 2, kind="hhhhllll", site="NNSSnnSS", n=range(11, 19))
    with pytest.raises(pp.DataError, match=r'species=\["kind", "site"\]'):
        read(content, **given)
    table = read(content, species=["kind", "site"])
    assert list(table.sum().items()) == [("h, N", 23), ("h, S", 27), ("l, N", 31), ("l, S", 35)]


def test_sites_with_a_column_for_each_species(read):
    content = text(t=[0, 1, 0, 1], site="AABB", hare=[5, 6, 7, 8], lynx=[0, 0, 0, 0])
    expected = {"hare, A": [5, 6], "lynx, A": [0, 0], "hare, B": [7, 8], "lynx, B": [0, 0]}
    check(cured(read, content, 4, "species"), [0, 1], **expected)


@pytest.mark.parametrize(
    ("name", "times", "row"),
    [
        ("day", [0, 2, 4, 1, 3, 5], 5),
        ("day", [4, 2, 0, 5, 3, 1], 5),
        ("day", [0, 3, 6, 1, 4, 7, 2, 5, 8], 5),
        ("year", [1900, 1902, 1904, 1901, 1903, 1905], 5),
        ("date", [f"2024-05-{day}" for day in (10, 14, 18, 11, 15, 19)], 5),
        ("month", [10, 11, 12, 1, 2], 5),
        ("month", [11, 12, 1], 4),
        ("month", [12, 1, 2, 3], 3),
        ("month", [2, 1, 12, 11, 10], 4),
        ("month", [6, 7, 8, 4, 5], 5),
        ("month", [1, 4, 7, 10, 2], 6),
        ("week", [40, 48, 4, 12, 44, 50], 4),
        ("week", [50, 51, 52, 1, 2], 5),
        ("day", [28, 4, 11, 18], 3),
        ("doy", [340, 355, 5, 20], 4),
        ("doy", [100, 300, 110, 310, 95, 290], 4),
        ("hour", [18, 0, 6, 12], 3),
        ("time", [2200, 2300, 0, 100], 4),
        ("year", [98, 99, 0, 1], 4),
        ("t", [3, 4, 1, 2], 4),
        ("date", ["2024-12-20", "2024-12-27", "2024-01-03"], 4),  # a spreadsheet added the year
    ],
)
def test_times_that_start_again(read, name, times, row):
    content = text(**{name: times}, x=np.arange(len(times)) ** 2 + 50)
    assert "count on" in refusal(read, content, row)
    assert read(content, species=[])["x"].tolist() == (np.argsort(times) ** 2 + 50).tolist()


def test_months_that_start_again_in_a_long_table(read):
    content = text(month=[11, 11, 12, 12, 1, 1], kind="hlhlhl", n=range(6))
    assert "count on" in refusal(read, content, 6, species="kind")


@pytest.mark.parametrize(
    "times",
    [
        [5, 4, 3, 2, 1],
        [2, 0, 1],
        [0, 1, 2, 4, 3, 5, 6, 8, 7, 9, 10, 11, 12, 13],
        [0, 2, 4, 8, 10, 12, 14, 16, 18, 6],
        [7, 2, 9, 0, 4, 8, 1, 6, 3, 5],
        [1910, 1911, 1912, 1900, 1901, 1902],
        [1900, 1901, 1902, 1906, 1907, 1908, 1903, 1904, 1905],
    ],
)
def test_rows_that_are_only_out_of_order(read, times):
    check(read(text(t=times, x=np.add(times, 5))), sorted(times), x=np.sort(times) + 5)


@pytest.mark.parametrize(
    "extra",
    [
        {"observer": "ABABABA"},
        {"season": "SFSFSFS"},
        {"sky": "SSRSRRS"},
        {"treatment": "CCCTTTT"},
        {"site": "AAAAAAA"},
        {"sample": [f"{n}a" for n in range(7)]},
        {"tag": [f"S-{n}" for n in range(7)]},
        {"volume": ["5 ml"] * 7},
        {"temp": [f"{n}°C" for n in range(7)]},
    ],
)
def test_text_that_names_no_series(read, extra):
    check(read(text(t=range(7), **extra, x=CALM)), range(7), x=CALM)


def test_labels_that_the_user_calls_one_series(read):
    content = text(t=range(7), site="ABABABA", x=CALM)
    assert "species=[]" in refusal(read, content, 3)
    check(read(content, species=[]), range(7), x=CALM)


@pytest.mark.parametrize("index", ["_", "Unnamed:_0", "...1", "id", "X"])
@pytest.mark.parametrize("name", ["hrs", "tunnit"])
def test_row_numbers_are_not_the_time(read, index, name):
    hours = [0, 12, 24, 48, 96, 100, 120]
    content = text(**{index: range(1, 8), name: hours}, x=CALM)
    if name == "tunnit":  # it could be a population that starts from nothing
        refusal(read, content, 2)
        check(read(content, time=name), hours, x=CALM)
    else:
        check(read(content), hours, x=CALM)


def test_row_numbers_as_r_writes_them_twice(read):
    check(read('"","X","Std","n"\n"1",1,0,9\n"2",2,5,7\n"4",3,10,8'), [0, 5, 10], n=[9, 7, 8])


@pytest.mark.parametrize("numbers", [range(7), range(1, 8), [3, 4, 7, 8, 9, 12, 15]])
def test_row_numbers_and_no_clear_time(read, numbers):
    ages = [2, 3, 5, 9, 14, 20, 31]
    content = text(_=numbers, age=ages, x=CALM)
    assert "time=" in refusal(read, content, 2)
    check(read(content, time="age"), ages, x=CALM)
    check(read(content, time="column A"), numbers, age=ages, x=CALM)


@pytest.mark.parametrize("times", [range(1900, 1907), range(0, 35, 5), np.arange(7) / 2])
def test_a_pandas_index_that_is_the_time(read, times):
    check(read(text(_=times, x=CALM)), times, x=CALM)


@pytest.mark.parametrize("code", [9999, 999, 999.9, 8888, 9998, 32767, 1e20, -888, -500, -7, -2])
@pytest.mark.parametrize("places", [[0], [3], [6], [2, 3]])
def test_codes_among_counts(read, code, places):
    content = text(t=range(7), x=[code if i in places else n for i, n in enumerate(CALM)])
    expected = [NAN if i in places else n for i, n in enumerate(CALM)]
    check(cured(read, content, places[0] + 2, "missing"), range(7), x=expected)
    assert read(content, missing=[])["x"].iloc[places[0]] == code


def test_each_cure_keeps_the_codes_so_far(read):
    content = text(t=range(6), x=[3, "lost", 5, 99, 4, 6])
    check(cured(read, content, 5, "missing", missing="lost"), range(6), x=[3, NAN, 5, NAN, 4, 6])


def test_a_code_is_judged_by_its_own_species(read):
    content = text(t=np.repeat(range(4), 2), kind="hl" * 4, n=[900, 9, 950, 999, 980, 7, 870, 8])
    refusal(read, content, 5, species="kind")
    assert read(content.replace(",999", ",8").replace(",950", ",999"), species="kind").h[1] == 999


@pytest.mark.parametrize(
    "counts",
    [
        [30, 300, 3000, 9999, 2500, 200, 40],
        [30, 80, 900, 9999, 700, 60, 30],
        [10, 100, 1000, 9999],
        [9999, 5000, 900, 80, 30, 40, 35],
        [8000, 9999, 12000, 9999, 7000],
        [30, 45, 99, 80, 77],
        [0, 0, 99, 0, 150, 0, 2],
        [30, 45, 8731, 50, 40],
        [3, 1, -0.02, 0.5, 2],
    ],
)
def test_true_booms_and_other_odd_counts(read, counts):
    check(read(text(t=range(len(counts)), x=counts)), range(len(counts)), x=counts)


def test_other_columns_that_hold_numbers(read):
    frost, cells = [5, 3, -2, 4, 1, 0, 6], CALM[::-1]
    table = read(text(day=range(7), temp=frost, T=cells), time="day")
    check(table, range(7), temp=frost, T=cells)


@pytest.mark.parametrize(
    "form",
    [
        "{}±2",
        "{} +/- 2",
        "{} (2)",
        "<{}",
        "~{}",
        "{}-90",
        "{}00-9000",
        "{}*",
        "ca. {}",
        "{} g",
        "{}k",
    ],
)
@pytest.mark.parametrize("spacer", [{}, {"_": [""] * 7}])
def test_a_species_with_no_plain_number_does_not_vanish(read, form, spacer):
    content = text(t=range(7), lynx=CALM, **spacer, hare=[form.format(n) for n in CALM])
    check(cured(read, content, 2, "columns"), range(7), lynx=CALM)


def test_a_species_that_is_mostly_none_does_not_vanish(read):
    content = text(t=range(7), hare=CALM, lynx=["none"] * 6 + [2])
    refusal(read, content, 2)


def test_a_short_series_beyond_an_empty_column(read):
    content = text(t=range(7), hare=CALM, _=[""] * 7, lynx=[4, 5, 6, "", "", "", ""])
    check(read(content), range(7), hare=CALM, lynx=[4, 5, 6, NAN, NAN, NAN, NAN])


@pytest.mark.parametrize("cells", [['"1,125"', '"2,250"'], ['"1,125"', 2], ['"1,125"', 0]])
def test_a_comma_in_quotes(read, cells):
    content = text(t=[0, 1], x=cells)
    assert cured(read, content, 2, "decimal")["x"][0] == 1125
    assert read(content, decimal=",")["x"][0] == 1.125


def test_a_boom_with_its_thousands_in_quotes(read):
    counts = [30, 800, 4000, 9999, 12000, 60]
    check(read(text(t=range(6), x=[f'"{n:,}"' for n in counts])), range(6), x=counts)


@pytest.mark.parametrize(
    ("rows", "row", "cause"),
    [
        ("t,x|0,5|2,7|1,50|3,70", 4, "mix up"),
        ("t,x|0,5|2,7|4,9|6,12|5,50|7,70|9,90", 6, "mix up"),
        ("site,t,x|A,0,5|A,1,7|B,2,50|B,3,70", 4, 'species="site"'),
        ("t,food,x|0,low,5|1,high,50|2,low,7|3,high,60", 3, 'species="food"'),
        ("sample,age,x|1,2,4|2,12,6|3,20,9|4,30,5", 2, "number the rows"),
        ("Nummer,Alter,x|1,5,4|2,10,6|3,15,9", 2, "number the rows"),
        ("t,x,unit|0,900,g|1,1.2,kg|2,950,g", 3, "one unit"),
        ("t,cells per sample,y|0,3±1,4|1,4±1,5", 2, "not a number"),
        ("0 30 ± 2 4|1 40 ± 3 5|2 50 ± 1 6", 1, "not a number"),
        ("t,x|0,30|1,-888", 3, "code for no count"),
        ("t,x,y|0,30,9999|1,40,9999", 2, "code for no count"),
        ("year,x|1900,30|-999,50|1903,45", 3, "code for no time"),
    ],
)
def test_other_ambiguities(read, rows, row, cause):
    assert cause in refusal(read, rows.replace("|", "\n"), row)


def test_r_writes_a_table_of_two_columns(read):
    check(read('"hrs" "x"\n"1" 6 400\n"2" 12 600\n"3" 20 900'), [6, 12, 20], x=[400, 600, 900])


def test_percentages_beside_shares(read):
    assert "same way" in refusal(read, "t,x\n0,12%\n1,0.15", 3)
    refusal(read, workbook(A=[["t", "x"], [0, "12%"], [1, 0.15]]), 3)
    check(read("t,x\n0,12%\n1,0\n2,15 %"), range(3), x=[12, 0, 15])


@pytest.mark.parametrize(
    ("name", "times"),
    [
        ("date", "2023.9 2023.10 2023.11"),
        ("time", "2023.9 2023.1 2023.11"),  # as a spreadsheet saves the same
        ("time", "2023.11 2023.12 2024.01"),
        ("year", "2023.03 2023.09 2024.03"),
        ("time", "2023.51 2023.52 2024.1"),
        ("time", "2023.3 2023.4 2024.1 2024.2"),
        ("month", "2023.1 2023.2 2023.3"),
        ("time", "1.9 1.10 1.11 1.12 2.1"),
        ("time", "23.11 23.12 24.01"),
        ("time", "11.2023 12.2023 1.2024"),
        ("time", "202311 202312 202401"),
        ("week", "202351 202352 202401"),
        ("t", "2023364 2023365 2024001"),
        ("date", "231230 231231 240101"),
        ("date", "28.9 5.10 12.10"),
        ("time", "9.00 9.30 10.00 10.30 11.00"),
        ("time", "900 930 1000 1030 1100"),
    ],
)
def test_two_numbers_in_one(read, name, times):
    times = times.split()
    content = text(**{name: times}, x=CALM[: len(times)])
    assert '"decimal time"' in refusal(read, content, 2)
    table = read(content.replace(name, "decimal time"), species=[])
    assert table.index.tolist() == sorted(map(float, times))


@pytest.mark.parametrize(
    "times",
    [
        "2023.25 2023.5 2023.75 2024",
        "2023.25 2023.5 2024.25 2024.5",
        "2023.8 2023.9 2024.0 2024.1",
        "2023.1 2023.2 2023.3",
        "2023.04 2023.12 2023.21 2023.29",
        "1990.5 1991.5 1993.5",
        "0 0.1 0.2 0.3 0.4 0.5",
    ],
)
def test_fractions_of_a_year(read, times):
    times = times.split()
    counts = CALM[: len(times)]
    check(read(text(year=times, x=counts)), np.array(times, float), x=counts)


@pytest.mark.parametrize(
    ("columns", "since", "days"),
    [
        ({"date": ["2023-9", "2023-10", "2023-11"]}, "2023-09-01", [0, 30, 61]),
        ({"month": ["9.2023", "10.2023", "11.2023"]}, "2023-09-01", [0, 30, 61]),
        ({"when": ["2023-W51", "2023-W52", "2024-W01"]}, "2023-12-18", [0, 7, 14]),
        ({"week": ["2024-01", "2024-02", "2024-04"]}, "2024-01-01", [0, 7, 21]),
        ({"year": [2023, 2023, 2024], "week": [51, 52, 1]}, "2023-12-18", [0, 7, 14]),
        ({"year": [2023, 2023, 2024], "doy": [360, 365, 5]}, "2023-12-26", [0, 5, 10]),
        ({"year": [2023, 2023, 2024], "Julian_day": [360, 365, 5]}, "2023-12-26", [0, 5, 10]),
    ],
)
def test_months_weeks_and_days_of_a_year(read, columns, since, days):
    table = read(text(**columns, x=CALM[:3]))
    check(table, days, x=CALM[:3])
    assert table.index.name == f"days since {since}"


@pytest.mark.parametrize("value", ["", "<v/>", "<v></v>"])
def test_a_formula_that_was_saved_without_its_value(read, value):
    def saved(last):
        book = zipfile.ZipFile(io.BytesIO(workbook(A=[["t", "x"], [0, 5], [1, 7], [last, 12]])))
        parts = {name: book.read(name).decode() for name in book.namelist()}
        return packed({n: p.replace("<v>12</v>", f"<f>B2+B3</f>{value}") for n, p in parts.items()})

    assert "formula" in refusal(read, saved(2), 4)
    check(read(saved("Total")), [0, 1], x=[5, 7])


@pytest.mark.parametrize(
    "extra",
    [
        {"Bemerkung": ["", "Regen", "", "2 tot", "", "", ""]},
        {"field_notes": ["", "ice", "", 5, "", ">50 geese", ""]},
        {"muuta": ["", "1 fox", "", "2 owls", "", "", "1 fox"]},
        {"obs": ["", "", "1 escaped", "", "", "", ""]},
        {"initials": "ABABABA"},
        {"Observer_name": "ABCABCA"},
        {"tide": "HLHLHLH"},
        {"cloud": [f"{n}/8" for n in range(7)]},
        {"effort": [f"{n} h" for n in range(1, 8)]},
        {"survey_time": [f"{n}-11" for n in range(3, 10)]},
        {"sample_no": range(1, 8)},
    ],
)
def test_the_other_columns_of_a_field_sheet(read, extra):
    check(read(text(t=range(7), x=CALM, **extra)), range(7), x=CALM)


@pytest.mark.parametrize(
    "wolves",
    [
        [f"{n} pairs" for n in (2, 2, 3, 3, 4, 4, 2)],
        ["1 pair", "", "", "2 pairs", "", "", "4 pairs"],
        ["900 g", "", "", "2 kg", "", "", ""],
    ],
)
def test_counts_with_a_word_are_not_notes(read, wolves):
    assert "not a number" in refusal(read, text(t=range(7), x=CALM, wolves=wolves), 2)


@pytest.mark.parametrize("name", ["Sample", "Visit", "Lfd._Nr.", "OBJECTID"])
def test_row_numbers_under_any_name_are_no_species(read, name):
    ages = [0, 3, 5, 9, 14, 20, 31]
    check(read(text(**{name: range(1, 8)}, age=ages, x=CALM), time="age"), ages, x=CALM)


@pytest.mark.parametrize("name", ["nitrate", "Study_site"])
def test_numbers_that_label_two_series(read, name):
    content = text(t=range(6), **{name: [1, 5] * 3}, n=[10, 90, 12, 85, 14, 80])
    assert cured(read, content, 3, "species").sum().to_dict() == {"1": 36, "5": 255}


@pytest.mark.parametrize("prey", [[10, 90] * 3, CALM[:6]])
def test_counts_that_alternate_are_no_labels(read, prey):
    check(read(text(t=range(6), x=prey, y=[1, 2] * 3)), range(6), x=prey, y=[1, 2] * 3)


def test_sites_that_are_named_only_where_they_begin(read):
    content = text(site=["A", "", "", "B", "", "", ""], t=range(7), x=CALM)
    assert "different series" in refusal(read, content, 5)


@pytest.mark.parametrize(
    "times", [sorted(range(0, 16, 2), key=str), [1900, 1901, 1903, 1904, 1906, 1907, 1902, 1905]]
)
def test_rows_sorted_as_text_or_typed_late(read, times):
    check(read(text(t=times, x=np.add(times, 5))), sorted(times), x=np.sort(times) + 5)


@pytest.mark.parametrize(
    ("form", "mark", "counts"),
    [
        ('{},"{}"', ",", [12, 85, 1240, 6800, 15300, 2100, 60, 9]),
        ('{},"{}"', ",", [30, 400, 5200, 48000, 3, 0]),
        ("{};{}", ".", [640, 980, 1125, 1300, 870]),
        ("{}\t{}", ",", [640, 980, 1125, 1300, 870]),
    ],
)
def test_thousands_that_their_neighbors_settle(read, form, mark, counts):
    rows = [("t", "x"), *((i, f"{n:,}".replace(",", mark)) for i, n in enumerate(counts))]
    check(read("\n".join(form.format(*row) for row in rows)), range(len(counts)), x=counts)


@pytest.mark.parametrize("cells", [['"125,125"', 130, '"141,375"'], ["1.125", 980, "1.300"]])
def test_thousands_that_their_neighbors_leave_open(read, cells):
    assert "decimal=" in refusal(read, text(t=range(3), x=cells), 2)


def test_a_crash_to_three_decimals(read):
    check(read("t,x\n0,410\n1,3.125\n2,80"), range(3), x=[410, 3.125, 80])


@pytest.mark.parametrize(
    "parts",
    [{"day": [0, 7, 14]}, {"week": [52, 1, 2]}, {"year": [23, 24, 24], "month": [12, 1, 1]}],
)
def test_a_date_next_to_its_own_parts(read, parts):
    dates = ["2023-12-25", "2024-01-01", "2024-01-08"]
    check(read(text(**parts, date=dates, x=CALM[:3])), [0, 7, 14], x=CALM[:3])
    assert "Several" in refusal(read, text(**parts, y=CALM[:3], date=dates, x=CALM[:3]), 2)


def test_times_with_their_unit(read):
    check(read("t,x\n0 days,5\n1 day,7\n2.5 days,9"), [0, 1, 2.5], x=[5, 7, 9])
    refusal(read, "t,x\n0 h,5\n12 h,7\n1 d,9", 4)

"""Find the table in a grid: its header and its rows, without what stands around them."""

import re
import unicodedata

import numpy as np
import pandas as pd

from .._numbers import Mask
from ..errors import DataError
from .cells import EMPTY, NUMBER, WORD, Column, Grid, Integers, is_comment, is_rough
from .names import is_notes, is_summary, is_time, is_time_heading, is_unit

MOST_COLUMNS = 1000
_HEADER_SEARCH_ROWS = 1000  # how far above the numbers the header may be
_SPLIT_NUMBER = re.compile(r",[1-9]\d{0,2},\d{3}\b")


def find_table(grid: Grid) -> list[Column]:
    """The columns of the one table in a grid."""
    values, dense = _find_values(grid)
    first, end = _row_range(grid, values, dense)
    header, names = _find_header(grid, first, dense)
    _refuse_sideways(grid, first, end, header)
    body = _body_rows(grid, values, dense, header, range(first, end))
    names = _fit_names_to_rows(grid, names, body)
    kept = _own_columns(grid, names, body, dense)

    body &= values[:, kept].any(axis=1)
    labels, rows = _distinct({j: names[j] for j in kept}), grid.rows[body]
    return [
        Column(label, bool(names[j]), grid.cells[body, j], grid.kinds[body, j], rows)
        for j, label in zip(kept, labels, strict=True)
    ]


# Where the numbers are


def _find_values(grid: Grid) -> tuple[Mask, Integers]:
    """Which cells are values outside comments, and the "dense" columns, which mostly hold them."""
    values = grid.kinds >= NUMBER
    for i in np.flatnonzero(grid.kinds[:, 0] == WORD):
        values[i] &= not is_comment(grid.cells[i, 0])
    if not values.any():
        raise DataError("It has no rows of numbers.")
    if values.any(axis=0).sum() > MOST_COLUMNS:
        raise DataError(f"It has more than {MOST_COLUMNS:,} columns, which is the limit.")
    dense = _dense_columns(grid, values)
    for i in np.flatnonzero(grid.kinds[:, dense[0]] == WORD):
        # A mistyped row, such as "1901;47;6" among commas, must not pass for a note.
        values[i, dense[0]] = _is_mistyped(grid.cells[i, dense[0]])
    return values, dense


def _dense_columns(grid: Grid, values: Mask) -> Integers:
    """The columns that are mostly values, in the leftmost block that could be a table."""
    counts = values.sum(axis=0)
    blocks = _blocks((grid.kinds[values.any(axis=1)] != EMPTY).any(axis=0))
    block = next((b for b in blocks if np.sum(counts[b] > 1) > 1), np.concatenate(blocks))
    return block[counts[block] >= counts[block].max() / 2]


def _blocks(used: Mask) -> list[Integers]:
    """The runs of neighboring columns that are in use."""
    columns = np.flatnonzero(used)
    return np.split(columns, np.flatnonzero(np.diff(columns) > 1) + 1)


def _is_mistyped(cell: str) -> bool:
    """Whether a word starts with a digit, and has more digits than letters."""
    return cell[0].isdigit() and sum(map(str.isdigit, cell)) > sum(map(str.isalpha, cell))


def _row_range(grid: Grid, values: Mask, dense: Integers) -> tuple[int, int]:
    """The table's first row with a time and a count, and the row where something else begins."""
    numbers, words = _numbers_and_words(grid, values, dense)
    full = (numbers >= min(2, len(dense))) & (numbers > words)
    for i in np.flatnonzero(full & (grid.kinds[:, dense[0]] == WORD)):
        full[i] = not is_time(grid.cells[i, dense[0]])  # a header such as "year, 1, 2"
    if not full.any():
        full = numbers > 0
    # Rows of names cut the grid into parts. The table is the part with the most numbers.
    starts = _part_starts(grid, dense, (numbers == 0) & (words >= min(3, len(dense))))
    part = np.searchsorted(starts, np.arange(len(full)), side="right")
    inside = part == np.bincount(part, full * numbers).argmax()
    first, end = int(np.argmax(inside & full)), int(np.flatnonzero(inside)[-1]) + 1
    outside = np.flatnonzero(full & (words == 0) & ~inside)
    if _are_a_second_table(grid, dense, outside, first, end):
        second = starts[part[max(first, outside[0])] - 1]
        raise DataError(
            f"Row {grid.rows[second]} has names instead of numbers, as if a second table "
            "began there. Give each table its own file or sheet, or start a note with #."
        )
    return first, end


def _numbers_and_words(grid: Grid, values: Mask, dense: Integers) -> tuple[Integers, Integers]:
    """How many values, and how many words, each row has in the dense columns."""
    return values[:, dense].sum(axis=1), (grid.kinds[:, dense] == WORD).sum(axis=1)


def _part_starts(grid: Grid, dense: Integers, only_words: Mask) -> list[int]:
    """The rows of names, other than comments and those that repeat an earlier one."""
    starts: dict[tuple[str, ...], int] = {}
    for i in np.flatnonzero(only_words):
        if not is_comment(grid.cells[i, 0]) and np.sum(grid.kinds[i] != EMPTY) > 1:
            starts.setdefault(tuple(grid.cells[i, dense]), int(i))
    return list(starts.values())


def _are_a_second_table(grid: Grid, dense: Integers, rows: Integers, first: int, end: int) -> bool:
    """One row of numbers beyond an empty row is a few parameters or details, and no table."""
    if len(rows) != 1:
        return len(rows) > 1
    between = slice(rows[0], first) if rows[0] < first else slice(end - 1, rows[0])
    return bool((grid.kinds[between, dense] != EMPTY).any(axis=1).all())


def _refuse_sideways(grid: Grid, first: int, end: int, header: int | None) -> None:
    """Refuse a table whose names run down its left edge, with the times along a row."""
    filled = grid.kinds[first:end] >= NUMBER
    column = int(filled.any(axis=0).argmax()) - 1
    labels = list(grid.cells[first:end, column][filled.any(axis=1)])
    listed = column >= 0 and len(labels) == len(set(labels)) > 1 and filled[0].sum() > 2
    if listed and (header is None or is_time(labels[0])):
        raise DataError(
            f"The times seem to run along row {grid.rows[first]}. Turn the table so that they "
            "run down a column: in a spreadsheet, copy it and use Paste Special, Transpose."
        )


# The header


def _find_header(grid: Grid, first: int, dense: Integers) -> tuple[int | None, list[str]]:
    """The last row of the header above row `first`, and a name or "" for each column."""
    found = _header_candidates(grid, first, dense)
    if not found:
        return None, [""] * grid.cells.shape[1]
    # A header may have up to three rows: groups, names and units.
    stack = [i for step, i in enumerate(found[:3]) if i == found[0] - step]
    used = np.flatnonzero((grid.kinds[first:] != EMPTY).any(axis=0))
    timed = [i for i in stack if any(map(is_time_heading, grid.cells[i, used]))]
    stack = [i for i in stack if i >= min(timed, default=0)]  # what is above "Year" is a title
    best = max(stack, key=lambda i: _header_score(list(grid.cells[i, used])))
    return found[0], _column_names(grid, best, stack)


def _header_candidates(grid: Grid, first: int, dense: Integers) -> list[int]:
    """The rows that may be a header, nearest first. Comments count only if nothing else does."""
    above = range(first - 1, max(first - _HEADER_SEARCH_ROWS, -1), -1)
    found = [i for i in above if _may_be_header(grid, i, dense)]
    cells_below = np.sum(grid.kinds[first] != EMPTY)
    return [i for i in found if not _is_remark(grid, i)] or [
        i for i in found if np.sum(grid.kinds[i] != EMPTY) == cells_below
    ]


def _may_be_header(grid: Grid, i: int, dense: Integers) -> bool:
    """Whether a row has words above the columns of numbers."""
    kinds = grid.kinds[i]
    if (kinds[dense] >= NUMBER).any():  # names may be numbers, as in "year, 1, 2, 3"
        return is_time(grid.cells[i, dense[0]]) and bool((kinds[dense] != EMPTY).all())
    title = kinds[dense[0]] != EMPTY and np.sum(kinds != EMPTY) == 1  # one cell, at the left
    return bool((kinds[dense] == WORD).any() and not title)


def _is_remark(grid: Grid, i: int) -> bool:
    """Whether a row is a comment. One that starts "#, year" or "# hares, # lynx" is not."""
    first, *others = grid.cells[i]
    return is_comment(first) and first != "#" and not any(c.startswith("# ") for c in others)


def _header_score(cells: list[str]) -> tuple[int, bool]:
    """How many different series a row names, and whether it names the time."""
    series = {cell for cell in cells[1:] if cell and not is_unit(cell) and not is_time(cell)}
    return len(series), any(map(is_time, cells))


def _column_names(grid: Grid, best: int, stack: list[int]) -> list[str]:
    names = list(grid.cells[best, : grid.lengths[best]])
    for i in stack:  # "Year" may stand alone, a row above the species
        for j, cell in enumerate(grid.cells[i, : len(names)]):
            if not names[j] and is_time(cell):
                names[j] = cell
    if _is_remark(grid, best):
        names[0] = names[0].lstrip("#%/ ")
    return [" ".join(unicodedata.normalize("NFC", name).split()) for name in names]


# The rows


def _body_rows(grid: Grid, values: Mask, dense: Integers, header: int | None, rows: range) -> Mask:
    """Which rows hold data. They may start above the full `rows`, if counts are missing there."""
    body = values.sum(axis=1) > 0
    body[rows.stop :] = False
    if header is None:
        above = values[: rows.start]
        body[: rows.start] &= above[:, dense[0]] | (above.sum(axis=1) > 1)
    else:
        body[: header + 1] = False
    for i in np.flatnonzero(body & ~values[:, dense[0]]).tolist():  # totals and means
        body[i] = not any(map(is_summary, grid.cells[i, : values[i].argmax()]))
    _drop_footnotes(grid, values, dense, body)
    if not body.any():
        raise DataError("It has no rows with a time and a count.")
    return body


def _drop_footnotes(grid: Grid, values: Mask, dense: Integers, body: Mask) -> None:
    """Take out of `body` the notes at its foot that happen to hold a number."""
    numbers, words = _numbers_and_words(grid, values, dense)
    complete = np.flatnonzero(body & values[:, dense[0]] & (values.sum(axis=1) > 1))
    if not len(complete):
        return
    apart = False  # whether an empty row or a note has come since the last complete row
    for i in range(complete[-1] + 1, len(body)):
        label = grid.cells[i, dense[0]]
        apart |= numbers[i] == 0 or label.endswith(":") or is_notes(label)
        if grid.kinds[i, dense[0]] != WORD:
            body[i] &= not (apart and grid.lengths[i] == 1)
        elif not re.search(r"\d{4}|^\d", label[:8]):  # "ca. 1921" is a time, and no label
            body[i] &= not (apart or (words[i] >= numbers[i] and len(dense) > 2))


# The columns


def _fit_names_to_rows(grid: Grid, names: list[str], body: Mask) -> list[str]:
    """Check that every value of a text file has its own column. Return a name for each column."""
    lengths = grid.lengths[body]
    if any(names) and (lengths == len(names) + 1).all() and _has_row_names(grid, body):
        names = ["", *names]
    expected = len(names) if any(names) else int(np.bincount(lengths).argmax())
    named = max((j for j, name in enumerate(names, 1) if name), default=expected)
    if (wrong := _misaligned(grid, body, expected, named)).any():
        i = wrong.argmax()
        cure = {
            ",": 'Put a number with a comma in quotes, as in "1,234", and name every column.',
            " ": "Spaces separate the cells, so write NA for a missing count, and put quotes "
            "around a name of several words.",
        }.get(grid.delimiter, "Remove the extra cell, or name every column.")
        raise DataError(
            f"Row {grid.rows[body][i]} has {lengths[i]} cells, but the table has {named} columns, "
            f"so it is not clear which belongs where. {cure}"
        )
    return names + [""] * (grid.cells.shape[1] - len(names))


def _misaligned(grid: Grid, body: Mask, expected: int, named: int) -> Mask:
    """Which rows have too many or too few cells. Of the `expected`, the first are `named`."""
    lengths, values = grid.lengths[body], grid.kinds[body] >= NUMBER
    width, too_long = values.shape[1], lengths > expected
    last_value = np.where(values.any(axis=1), width - values[:, ::-1].argmax(axis=1), 0)
    usual = named if too_long.all() else last_value[~too_long].max()
    wrong = too_long & (last_value > usual)
    if grid.delimiter == "," and named < width:
        # A comma in 1,234 pushes the rest of its row along, perhaps only into an empty cell.
        pushed = too_long | values[:, named]
        if not pushed.all():
            lines = (",".join(row[: named + 1]) for row in grid.cells[body][pushed])
            wrong[pushed] |= np.array([bool(_SPLIT_NUMBER.search(line)) for line in lines], bool)
    if grid.delimiter == " ":  # then an empty cell leaves no trace
        needed = last_value.max() if lengths.max() >= expected else width
        wrong |= (lengths > 1) & (lengths < needed)
    return wrong


def _has_row_names(grid: Grid, body: Mask) -> bool:
    """R's write.table numbers the rows, and leaves that column out of the header."""
    first, second = (pd.to_numeric(grid.cells[body, j], errors="coerce") for j in (0, 1))
    steps = np.diff(second)
    # With commas, the extra cell could also be the decimals of a count.
    timed = len(set(steps)) == 1 if grid.delimiter == "," else not (steps < 0).any()
    return timed and np.array_equal(first, np.arange(1, len(first) + 1))


def _own_columns(grid: Grid, names: list[str], body: Mask, dense: Integers) -> list[int]:
    """The table's columns. A block beyond an empty column counts if it runs beside the rows."""
    kinds = grid.kinds[body]
    filled, named = (kinds != EMPTY).any(axis=0), np.array([bool(name) for name in names])
    height = np.flatnonzero((kinds[:, dense] >= NUMBER).any(axis=1)).max(initial=0) + 1
    kept: list[int] = []
    for block in _blocks(filled | named):
        headed = named[block].all() or not named.any()
        if np.isin(block, dense).any() or (headed and _runs_beside(grid, body, block, height)):
            kept.extend(block.tolist())
    return kept


def _runs_beside(grid: Grid, body: Mask, block: Integers, height: int) -> bool:
    """Whether a block of columns holds counts, and not a short or labelled list of parameters."""
    kinds = grid.kinds[:, block][body]
    with_values = np.flatnonzero((kinds >= NUMBER).any(axis=1))
    reaches_halfway = len(with_values) > 0 and with_values[-1] + 1 >= height / 2
    labelled = len(block) > 1 and (kinds[:, 0] == WORD).any()
    if reaches_halfway and not labelled:
        return True
    # It may still be a short series, or counts such as "30±2".
    return sum(map(is_rough, grid.cells[body, block[0]])) >= min(3, height)


def _distinct(names: dict[int, str]) -> list[str]:
    """Call a nameless column by its letter in a spreadsheet, and a second "time" "time.1"."""
    repeats: dict[str, int] = {}
    for j, name in names.items():
        label = name = name or f"column {_letters(j)}"
        while label in repeats:
            repeats[name] += 1
            label = f"{name}.{repeats[name]}"
        repeats[label] = 0
    return list(repeats)


def _letters(j: int) -> str:
    """A for column 0, and AA for column 26."""
    return (_letters(j // 26 - 1) if j >= 26 else "") + chr(ord("A") + j % 26)

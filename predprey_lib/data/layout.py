"""Find the table in a grid, and leave out what stands above, below and beside it."""

import re

import numpy as np

from .._numbers import Mask
from ..errors import DataError
from . import names as _names
from .cells import EMPTY, NUMBER, WORD, Column, Grid, Integers, is_comment, is_rough
from .header import align, distinct, find_header

MOST_COLUMNS = 1000


def find_table(grid: Grid) -> list[Column]:
    """The columns of the one table in a grid."""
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
    first, end = _stretch(grid, values, dense)
    header, names = find_header(grid, first, dense)
    _refuse_sideways(grid, first, end, header)

    body = values.sum(axis=1) > 0
    body[end:] = False
    if header is None:
        body[:first] &= values[:first, dense[0]] | (values[:first].sum(axis=1) > 1)
    else:
        body[: header + 1] = False
    _drop_notes(grid, values, dense, body)
    if not body.any():
        raise DataError("It has no rows with a time and a count.")
    names = align(grid, names, body)
    kept = _own_columns(grid, names, body, dense)
    body &= values[:, kept].any(axis=1)
    labels, rows = distinct({j: names[j] for j in kept}), grid.rows[body]
    return [
        Column(label, bool(names[j]), grid.cells[body, j], grid.kinds[body, j], rows)
        for j, label in zip(kept, labels, strict=True)
    ]


def _blocks(used: Mask) -> list[Integers]:
    """The runs of neighboring columns that are in use."""
    columns = np.flatnonzero(used)
    return np.split(columns, np.flatnonzero(np.diff(columns) > 1) + 1)


def _dense_columns(grid: Grid, values: Mask) -> Integers:
    """The columns that are mostly values, in the leftmost block that could be a table."""
    counts = values.sum(axis=0)
    blocks = _blocks((grid.kinds[values.any(axis=1)] != EMPTY).any(axis=0))
    block = next((b for b in blocks if np.sum(counts[b] > 1) > 1), np.concatenate(blocks))
    return block[counts[block] >= counts[block].max() / 2]


def _is_mistyped(cell: str) -> bool:
    return cell[0].isdigit() and sum(map(str.isdigit, cell)) > sum(map(str.isalpha, cell))


def _stretch(grid: Grid, values: Mask, dense: Integers) -> tuple[int, int]:
    """The table's first full row, and the row where something else begins."""
    numbers, words = values[:, dense].sum(axis=1), (grid.kinds[:, dense] == WORD).sum(axis=1)
    full = (numbers >= min(2, len(dense))) & (numbers > words)
    for i in np.flatnonzero(full & (grid.kinds[:, dense[0]] == WORD)):
        full[i] = not _names.is_time(grid.cells[i, dense[0]])  # a header such as "year, 1, 2"
    if not full.any():
        full = numbers > 0
    # A row of names starts a new part, unless it only repeats the header.
    headings: dict[tuple[str, ...], int] = {}
    for i in np.flatnonzero((numbers == 0) & (words >= min(3, len(dense)))):
        if not is_comment(grid.cells[i, 0]) and np.sum(grid.kinds[i] != EMPTY) > 1:
            headings.setdefault(tuple(grid.cells[i, dense]), int(i))
    starts = list(headings.values())
    part = np.searchsorted(starts, np.arange(len(full)), side="right")
    ours = part == np.bincount(part, full * numbers).argmax()
    first, end = int(np.argmax(ours & full)), int(np.flatnonzero(ours)[-1]) + 1
    others = np.flatnonzero(full & (words == 0) & ~ours)
    if len(others):  # one row that stands apart is a few parameters or details, not a table
        low, high = sorted([others[0], first if others[0] < first else end - 1])
        if len(others) > 1 or (grid.kinds[low:high, dense] != EMPTY).any(axis=1).all():
            second = starts[part[max(first, others[0])] - 1]
            raise DataError(
                f"Row {grid.rows[second]} has names instead of numbers, as if a second table "
                "began there. Give each table its own file or sheet, or start a note with #."
            )
    return first, end


def _refuse_sideways(grid: Grid, first: int, end: int, header: int | None) -> None:
    filled = grid.kinds[first:end] >= NUMBER
    column = int(filled.any(axis=0).argmax()) - 1
    labels = list(grid.cells[first:end, column][filled.any(axis=1)])
    listed = column >= 0 and len(labels) == len(set(labels)) > 1 and filled[0].sum() > 2
    if listed and (header is None or _names.is_time(labels[0])):
        raise DataError(
            f"The times seem to run along row {grid.rows[first]}. Turn the table so that they "
            "run down a column: in a spreadsheet, copy it and use Paste Special, Transpose."
        )


def _drop_notes(grid: Grid, values: Mask, dense: Integers, body: Mask) -> None:
    """Take the totals out of `body`, and the notes at its foot that happen to hold a number."""
    for i in np.flatnonzero(body & ~values[:, dense[0]]).tolist():
        body[i] = not any(map(_names.is_summary, grid.cells[i, : values[i].argmax()]))
    numbers, words = values[:, dense].sum(axis=1), (grid.kinds[:, dense] == WORD).sum(axis=1)
    sound = np.flatnonzero(body & values[:, dense[0]] & (values.sum(axis=1) > 1))
    apart = False  # whether an empty row or a note has come since the last sound row
    for i in range(sound[-1] + 1 if len(sound) else len(body), len(body)):
        label = grid.cells[i, dense[0]]
        apart |= numbers[i] == 0 or label.endswith(":") or _names.is_notes(label)
        if grid.kinds[i, dense[0]] != WORD:
            body[i] &= not (apart and grid.lengths[i] == 1)
        elif not re.search(r"\d{4}|^\d", label[:8]):  # "ca. 1921" is a time, and no label
            body[i] &= not (apart or (words[i] >= numbers[i] and len(dense) > 2))


def _own_columns(grid: Grid, names: list[str], body: Mask, dense: Integers) -> list[int]:
    """The table's columns. A block beyond an empty column counts if it runs beside the rows."""
    kinds = grid.kinds[body]
    filled, named = (kinds != EMPTY).any(axis=0), np.array([bool(name) for name in names])
    height = np.flatnonzero((kinds[:, dense] >= NUMBER).any(axis=1)).max(initial=0) + 1
    kept: list[int] = []
    for block in _blocks(filled | named):
        beside = np.flatnonzero((kinds[:, block] >= NUMBER).any(axis=1))
        reaches = len(beside) > 0 and height / 2 <= beside[-1] + 1
        labelled = len(block) > 1 and (kinds[:, block[0]] == WORD).any()
        headed = named[block].all() or not named.any()
        if headed and (labelled or not reaches):  # a short series, or counts such as "30±2"
            cells = grid.cells[body, block[0]]
            reaches, labelled = sum(map(is_rough, cells)) >= min(3, height), False
        if np.isin(block, dense).any() or (reaches and headed and not labelled):
            kept.extend(block.tolist())
    return kept

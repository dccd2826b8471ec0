"""Results that show themselves as a table, in a notebook and in plain text."""

import os
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from html import escape


class Table:
    """`_rows` gives the head and then each row, as texts."""

    _empty = ""  # what to say in place of a table with no rows

    def _rows(self) -> list[tuple[str, ...]]:
        raise NotImplementedError

    def __repr__(self) -> str:
        rows = self._rows()
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        lines = ["   ".join(map(str.ljust, row, widths)).rstrip() for row in rows]
        return "\n".join(lines) if rows[1:] else self._empty

    def _repr_html_(self) -> str | None:
        head, *body = (
            "".join(f"<{tag}>{escape(cell)}</{tag}>" for cell in row)
            for number, row in enumerate(self._rows())
            for tag in ["td" if number else "th"]
        )
        rows = "".join(f"<tr>{row}</tr>" for row in body)
        return (
            f"<table><thead><tr>{head}</tr></thead><tbody>{rows}</tbody></table>" if body else None
        )


PATIENCE = 2.0  # seconds of silence before the first line
_WIDTH = 78


@contextmanager
def progress() -> Iterator[Callable[[str], None]]:
    """Give a function that shows its text, at most twice a second."""
    due, shown = time.monotonic() + PATIENCE, False

    def report(text: str) -> None:
        nonlocal due, shown
        if time.monotonic() >= due and os.environ.get("PREDPREY_PROGRESS") != "off":
            due, shown = time.monotonic() + 0.5, True
            print(f"\r{text:<{_WIDTH}}", end="", flush=True)

    try:
        yield report
    finally:
        if shown:
            print(f"\r{'':<{_WIDTH}}\r", end="", flush=True)

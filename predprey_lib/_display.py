"""What the library prints: results as tables, and a line of progress during long work."""

import os
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from html import escape

PROGRESS_DELAY = 2.0  # seconds of work before the line appears
PROGRESS_INTERVAL = 0.5  # seconds between its updates


class Table:
    """A result that shows itself as a table, in a notebook and in plain text."""

    _empty = ""  # what to say in place of a table with no rows

    def _rows(self) -> list[tuple[str, ...]]:
        """The head and then each row, as texts."""
        raise NotImplementedError

    def __repr__(self) -> str:
        rows = self._rows()
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        lines = ["   ".join(map(str.ljust, row, widths)).rstrip() for row in rows]
        return "\n".join(lines) if rows[1:] else self._empty

    def _repr_html_(self) -> str | None:
        head, *body = self._rows()
        if not body:
            return None
        rows = "".join(_html_row(row, "td") for row in body)
        return f"<table><thead>{_html_row(head, 'th')}</thead><tbody>{rows}</tbody></table>"


def _html_row(cells: tuple[str, ...], tag: str) -> str:
    return "<tr>" + "".join(f"<{tag}>{escape(cell)}</{tag}>" for cell in cells) + "</tr>"


@contextmanager
def progress() -> Iterator[Callable[[str], None]]:
    """Give a function that shows its text on one line, which is wiped at the end."""
    due, line = time.monotonic() + PROGRESS_DELAY, None

    def report(text: str) -> None:
        nonlocal line
        if line is not None:
            line.set_description_str(text, refresh=False)
            line.update()
        elif time.monotonic() >= due and os.environ.get("PREDPREY_PROGRESS") != "off":
            from tqdm import tqdm  # only now, so that quick work never pays for it

            line = tqdm(
                desc=text,
                bar_format="{desc}",
                file=sys.stdout,  # a notebook would show stderr in a red box
                leave=False,
                position=0,  # and cannot move its cursor up to another line
                mininterval=PROGRESS_INTERVAL,
                miniters=1,
            )

    try:
        yield report
    finally:
        if line is not None:
            line.close()

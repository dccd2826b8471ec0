"""The names of a notebook's answers, before their cells have been run."""

import builtins
from collections.abc import Iterable
from types import FrameType


class NotRun:
    """What an answer's name holds until its cell is run, so that its check can say so."""

    def __init__(self, name: str) -> None:
        self.name = name

    def __repr__(self) -> str:
        return f"<{self.name} has no value yet: run the cell that defines it>"


def reserve(names: Iterable[str], caller: FrameType) -> None:
    """In a notebook, put a `NotRun` in each name that is still free.

    Python looks up the answer in q.check("origin", origin) before the check can say a word.
    """
    if caller.f_locals is caller.f_globals:
        for name in set(names) - vars(builtins).keys():
            caller.f_globals.setdefault(name, NotRun(name))

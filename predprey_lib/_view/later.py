"""Costly results, worked out a little at a time while nothing else is going on."""

import asyncio
import threading
import time
from collections.abc import Callable, Hashable
from dataclasses import dataclass
from typing import Any, TypeVar

import numpy as np

from .._numerics.jobs import Job

T = TypeVar("T")
_REST = 0.15  # seconds of quiet before costly work
_SLICE = 0.001  # seconds of it at a time: an arriving message waits out many, as threads take turns
_GAP = 0.001  # seconds between slices, in which the kernel's other threads can pass a message on


@dataclass
class _Entry:
    key: Hashable
    job: Job[Any]
    result: Any = None


class Later:
    """Remembers one result under each name, and the key of what it was worked out from.

    The work is done in slices on the kernel's own event loop, and any change pauses it. So a
    slider's message waits for a slice or two, and its picture never competes with the work.
    """

    def __init__(self) -> None:
        self.patient = True  # whether `get` waits for a result
        self._entries: dict[str, _Entry] = {}
        self.wanted: list[str] = []
        self.lock = threading.RLock()  # a kernel may run cells and widgets on different threads
        self._round: object | None = None  # stands for the run of slices that is going on
        self._paused = -np.inf  # when

    @property
    def is_waiting(self) -> bool:
        """Whether there is work that has yet to be resumed."""
        return bool(self.wanted) and self._round is None

    def pause(self) -> None:
        """Stop after the present slice, as the user is busy."""
        self._round, self._paused = None, time.monotonic()

    def resume(self, found: Callable[[], None]) -> None:
        """Work until nothing is wanted, or until paused. Call `found` after each result."""
        if time.monotonic() - self._paused < _REST:
            return
        this = self._round = object()

        def go_on() -> bool:
            with self.lock:
                if self._round is this and self.wanted and self.work(_SLICE):
                    found()
                return self._round is this and bool(self.wanted)

        _repeat(go_on)

    def get(self, name: str, key: Hashable, begin: Callable[[], Job[T]]) -> T | None:
        """Return the result if it is known, and otherwise note that it is wanted."""
        if name not in self._entries or self._entries[name].key != key:
            self._entries[name] = _Entry(key, begin())
        if self._entries[name].result is None:
            self.wanted.append(name)
            if self.patient:
                self.work(np.inf)
        return self._entries[name].result

    def work(self, seconds: float) -> bool:
        """Go on with the first wanted result, and say whether it is now known."""
        entry, deadline = self._entries[self.wanted[0]], time.perf_counter() + seconds
        try:
            with np.errstate(all="ignore"):
                while time.perf_counter() < deadline:
                    next(entry.job)
        except StopIteration as end:
            entry.result = end.value
            del self.wanted[0]
            return True
        except BaseException:  # such as an interrupt, after which the job cannot go on
            del self._entries[self.wanted.pop(0)]
            raise
        return False


def _repeat(step: Callable[[], bool]) -> None:
    """Call `step` for as long as it returns True: between other events, if there is a loop."""

    def again() -> None:
        if step():
            _repeat(step)

    try:
        loop = asyncio.get_running_loop()
    except RuntimeError:
        while step():
            pass
    else:
        loop.call_later(_GAP, again)

"""Run one notebook's cells in a confined process, and have its answers judged in another.

A Jupyter kernel would import the libraries anew for each student, which takes most of the time.
On Linux these processes are forked from a server that has imported them, and has seen no class.
"""

import contextlib
import dataclasses
import os
import sys
import threading
import time
from collections.abc import Callable, Generator, Iterable
from concurrent.futures import FIRST_COMPLETED, ThreadPoolExecutor, wait
from itertools import islice
from typing import Any, TypeVar

from ..verdicts import UNREADABLE, Verdict, outline
from .launch import why_unconfined
from .process import Calls, Conditions, Process, Stopped

__all__ = ["Conditions", "Runner", "Stopped", "in_parallel", "why_unconfined"]

CELLS_OF_TIME = 10  # a whole notebook gets this many times the limit for one cell
_JUDGE_MEGABYTES = 1000
_OUT_OF_TIME = "was not run, because the notebook had used up its time"
_RESTING: list[Process] = []  # judges, kept from one notebook to the next for their caches
Item = TypeVar("Item")
Result = TypeVar("Result")


class Runner:
    """A cell that breaks a limit or kills the process is left out, and the rest go on."""

    def __init__(self, conditions: Conditions) -> None:
        self._conditions = conditions
        self._end = time.monotonic() + CELLS_OF_TIME * conditions.seconds
        self._history: list[tuple[str, tuple[Any, ...]]] = []
        self._process: Process | None = None

    def __enter__(self) -> "Runner":
        return self

    def __exit__(self, *_: object) -> None:
        if self._process:
            self._process.close()
        self._process = None

    def ask(self, method: str, *arguments: Any, calls: Calls | None = None) -> dict[str, Any]:
        """Call a method of the shell's session. "fatal" in the reply says why there was none."""
        if time.monotonic() > self._end:
            return {"fatal": _OUT_OF_TIME}
        always = {"outline": outline}
        if not self._process:
            self._process = self._start(judge=False)
            for earlier in self._history:
                self._process.ask(*earlier, always)
        reply = self._process.ask(method, arguments, {**always, **(calls or {})})
        if "fatal" in reply:
            self.__exit__()
        elif method in ("run", "read"):
            self._history.append((method, arguments))
        return reply

    def judge(self, answer: Any, name: str, word: str, variant: int | None) -> Verdict:
        """Judge a packed answer to a question, within the time for one cell."""
        judge = self._judge()
        judge.conditions = dataclasses.replace(self._conditions, megabytes=_JUDGE_MEGABYTES)
        with contextlib.ExitStack() as unless_sound:
            unless_sound.callback(judge.close)
            reply = judge.ask("judge", [answer, name, word, variant], {})
            if "fatal" in reply:
                return Verdict(
                    UNREADABLE, f"The check of the answer {reply['fatal']}.", cut_off=True
                )
            unless_sound.pop_all()
        judge.conditions = None
        _RESTING.append(judge)
        return Verdict(**reply)

    def _judge(self) -> Process:
        with contextlib.suppress(IndexError):
            while not (judge := _RESTING.pop()).is_alive():
                judge.close()
            return judge
        return self._start(judge=True)

    def _start(self, judge: bool) -> Process:
        began = time.monotonic()
        process = Process(self._conditions, judge)
        self._end += time.monotonic() - began
        return process


def in_parallel(
    work: Callable[[Item], Result], items: Iterable[Item], jobs: int | None, stop: threading.Event
) -> Generator[Result, None, None]:
    """Yield each result as it comes. Only a few items are taken up at a time."""
    cores = len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count() or 1
    jobs, waiting = jobs or cores, iter(items)
    with ThreadPoolExecutor(jobs) as pool:
        running = {pool.submit(work, item) for item in islice(waiting, 2 * jobs)}
        try:
            while running:
                done, running = wait(running, return_when=FIRST_COMPLETED)
                running |= {pool.submit(work, item) for item in islice(waiting, len(done))}
                yield from (future.result() for future in done)
        finally:
            if running:
                stop.set()
                pool.shutdown(cancel_futures=True)

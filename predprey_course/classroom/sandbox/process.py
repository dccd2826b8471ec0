"""The grader's end of one process: send it requests, and end it when it breaks a limit."""

import contextlib
import math
import threading
import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import psutil

from . import launch, scratch

CRASHED = "crashed Python"
_MAX_PROCESSES = 32
Calls = Mapping[str, Callable[..., Any]]


@dataclass(frozen=True)
class Conditions:
    seconds: float  # for one cell
    megabytes: float
    files: Path  # the master's folder: its data files are copied to the scratch folder
    hidden: tuple[Path, ...] = ()  # out of sight, even if they lie inside the Python environment
    unconfined: bool = False  # leave to run without confinement, where the system has none
    stop: threading.Event = field(default_factory=threading.Event)


class Stopped(Exception):
    """The instructor has interrupted the work."""


class Process:
    """A notebook's process, or a judge. With no `conditions`, it rests unwatched."""

    def __init__(self, conditions: Conditions, judge: bool = False) -> None:
        if (cause := launch.why_unconfined()) and not conditions.unconfined:
            raise OSError(f"Notebooks cannot be confined here: {cause}")
        self.conditions: Conditions | None = None
        self._reason, self._deadline, self._closing = CRASHED, math.inf, threading.Event()
        self._folder = scratch.make(None if judge else conditions.files)
        self._child = launch.launch(self._folder)
        self._watcher = threading.Thread(target=self._watch, daemon=True)
        self._watcher.start()
        hidden = [str(path.resolve()) for path in (conditions.files, *conditions.hidden)]
        reply = self._converse({"judge": judge, "confined": not cause, "hidden": hidden}, {})
        if "fatal" in reply:
            self.close()
            raise OSError(f"A process for running notebooks could not start: {reply['fatal']}")
        self.conditions = conditions

    def ask(self, method: str, arguments: Sequence[Any], calls: Calls) -> dict[str, Any]:
        """Until it replies, the process may make `calls`. "fatal" says why there was no reply."""
        assert self.conditions
        self._deadline = time.monotonic() + self.conditions.seconds
        reply = self._converse([method, arguments], calls)
        self._deadline = math.inf
        if self.conditions.stop.is_set():
            raise Stopped
        return reply

    def _converse(self, message: Any, calls: Calls) -> dict[str, Any]:
        while True:
            try:
                reply = dict(self._child.channel.exchange(message))
            except (EOFError, OSError, ValueError, TypeError, RecursionError):
                return {"fatal": self._reason}
            if "call" not in reply:
                return reply
            try:
                message = calls[reply["call"]](*reply["arguments"])
            except (LookupError, ValueError, TypeError):
                return {"fatal": "sent the grader a request that no honest notebook sends"}

    def is_alive(self) -> bool:
        with contextlib.suppress(psutil.Error):
            return psutil.Process(self._child.pid).status() != psutil.STATUS_ZOMBIE
        return False

    def close(self) -> None:
        self._closing.set()
        self._watcher.join()
        self._child.channel.close()
        self._child.reap()
        scratch.remove(self._folder)

    def _watch(self) -> None:
        while not self._closing.wait(0.05):
            if limits := self.conditions:
                if limits.stop.is_set() or not self.is_alive():
                    break
                if broken := self._broken(limits):
                    self._reason = broken
                    break
        family = self._family()
        launch.kill_group(self._child.pid)
        for process in family:
            with contextlib.suppress(psutil.Error):
                process.kill()

    def _broken(self, limits: Conditions) -> str:
        if time.monotonic() > self._deadline:
            return f"ran for more than {limits.seconds:g} s"
        if len(family := self._family()) > _MAX_PROCESSES:
            return f"started more than {_MAX_PROCESSES} processes"
        used = 0
        for one in family:  # a fork shares most of its pages with the first
            with contextlib.suppress(psutil.Error):
                used += one.memory_info().rss if one is family[0] else _own_memory(one)
        return f"used more than {limits.megabytes:g} MB" if used > 1e6 * limits.megabytes else ""

    def _family(self) -> list[psutil.Process]:
        with contextlib.suppress(psutil.Error):
            root = psutil.Process(self._child.pid)
            return [root, *root.children(recursive=True)]
        return []


def _own_memory(process: psutil.Process) -> int:
    try:
        return process.memory_full_info().uss
    except psutil.AccessDenied:
        return process.memory_info().rss

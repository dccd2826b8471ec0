"""Where each process begins: import the libraries, fork, shut itself in, and answer requests."""

import contextlib
import gc
import importlib
import json
import os
import signal
import socket
import sys
import tempfile
import threading
from pathlib import Path
from typing import Any, NoReturn

import psutil

import predprey_lib

from . import paths, shell
from .confinement import confine
from .launch import SCRATCH, Channel, kill_group, remove_folder

MAX_FILE = 100_000_000  # bytes
# What notebooks use, and what the library imports only inside its functions.
_PRELOADED = (
    "matplotlib.pyplot",  # while its list of fonts is within reach
    "matplotlib_inline.backend_inline",
    "pandas",
    "scipy.integrate",
    "scipy.interpolate",
    "scipy.linalg",
    "scipy.optimize",
    "scipy.special",
    "sympy.printing.numpy",
)


def main() -> None:
    """With the grader's pid and a folder as arguments, be one process. With none, fork many."""
    _preload()
    if sys.argv[1:]:
        _serve(os.dup(0), os.dup(1), Path(sys.argv[2]), psutil.Process(int(sys.argv[1])))
    _fork_on_request(socket.socket(fileno=0))


def _preload() -> None:
    """Do once, before any fork, what each notebook would otherwise pay for."""
    for module in _PRELOADED:
        importlib.import_module(module)
    for name in predprey_lib.__all__:  # each is imported on first use
        getattr(predprey_lib, name)
    paths.environment()
    gc.freeze()


def _fork_on_request(grader: socket.socket) -> NoReturn:
    """A request is a folder with two pipes, to start a process, or a pid, to reap it."""
    folders: dict[int, Path] = {}
    with contextlib.suppress(OSError):
        while (received := socket.recv_fds(grader, 65536, 2))[0]:
            request, pipes = json.loads(received[0]), received[1]
            if not pipes:
                if folders.pop(pid := request, None):
                    os.waitpid(pid, 0)
            elif pid := os.fork():
                folders[pid] = Path(request)
            else:
                try:
                    os.setsid()  # so that all it starts can be stopped at once
                    _serve(pipes[0], pipes[1], Path(request))
                finally:
                    os._exit(1)
            for pipe in pipes:
                os.close(pipe)
            grader.send(str(pid).encode())
    for pid, folder in folders.items():
        os.kill(pid, signal.SIGKILL)
        kill_group(pid)
        os.waitpid(pid, 0)
        remove_folder(folder)
    os._exit(0)


def _serve(reader: int, writer: int, folder: Path, grader: Any = None) -> NoReturn:
    channel = Channel(os.fdopen(reader, "rb"), os.fdopen(writer, "wb"))
    nowhere = os.open(os.devnull, os.O_RDWR)
    for stream in range(3):  # 0 was the fork server's socket
        os.dup2(nowhere, stream)
    try:
        session = _begin(channel, folder, **channel.receive())
    except Exception as error:
        channel.exchange({"fatal": str(error) or repr(error)})
        os._exit(1)
    if grader:
        threading.Thread(target=_end_with, args=[grader, folder], daemon=True).start()
    reply: dict[str, Any] = {}
    with contextlib.suppress(EOFError, OSError):
        while True:
            method, arguments = channel.exchange(reply)
            reply = session(method, arguments)
    if grader:
        _end_with(grader, folder)
    os._exit(1)


def _begin(channel: Channel, folder: Path, judge: bool, confined: bool, hidden: list[str]) -> Any:
    """Shut this process in, and return the function that answers its requests."""
    view, scratch = paths.View(map(Path, hidden), folder), folder / SCRATCH
    if judge:
        from . import verdicts  # only now, so that no notebook holds it

        verdicts.load_sets()
    _move_into(scratch)
    if confined:
        sys.path[:] = view.import_path(folder / "imports")
        confine(view.readable, [scratch, Path(os.devnull)])
    if judge:
        return lambda _, arguments: verdicts.judge(*arguments)._asdict()
    sys.path.append(str(scratch))
    return shell.Session(channel, scratch, view).answer


def _move_into(scratch: Path) -> None:
    os.chdir(scratch)
    for name in ("XDG_CACHE_HOME", "XDG_CONFIG_HOME", "PYTHONPATH"):
        os.environ.pop(name, None)
    homes = ("HOME", "USERPROFILE", "MPLCONFIGDIR", "TMPDIR", "TEMP", "TMP")
    os.environ.update(dict.fromkeys(homes, str(scratch)), USER="student")
    tempfile.tempdir, sys.argv, sys.dont_write_bytecode = str(scratch), [""], True
    if sys.platform != "win32":
        import resource

        for kind, limit in ((resource.RLIMIT_FSIZE, MAX_FILE), (resource.RLIMIT_CORE, 0)):
            with contextlib.suppress(ValueError):  # it is lower already
                resource.setrlimit(kind, (limit, limit))


def _end_with(grader: psutil.Process, folder: Path) -> None:
    grader.wait()
    remove_folder(folder)
    kill_group(os.getpid())
    os._exit(1)

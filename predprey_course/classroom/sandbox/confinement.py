"""Confine this process for good: its files by Landlock, and all else by seccomp."""

import ctypes
import os
import platform
import signal
import struct
import sys
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from . import seccomp, syscalls

_PR_SET_PDEATHSIG, _PR_SET_SECCOMP, _PR_SET_CHILD_SUBREAPER, _FILTER = 1, 22, 36, 2
_CAPABILITIES_V3, _CAP_DAC = 0x20080522, 0b110


def confine(readable: Iterable[Path], writable: Iterable[Path]) -> None:
    """Raise an error unless all of it is in force. The process must lead its own group."""
    if sys.platform != "linux":
        raise OSError(f"{platform.system()} has no Landlock")
    if (machine := platform.machine()) not in syscalls.MACHINES or sys.maxsize < 2**32:
        raise OSError(f"there is no filter for a {struct.calcsize('P') * 8}-bit {machine} Python")
    if len(os.listdir("/proc/self/task")) > 1:  # later threads inherit the rules
        raise OSError("a thread is running already, and would stay free")
    _call("prctl", _PR_SET_PDEATHSIG, signal.SIGKILL, 0, 0, 0)
    _call("prctl", _PR_SET_CHILD_SUBREAPER, 1, 0, 0, 0)  # so that orphans count toward its memory
    _restrict_files(readable, writable)
    _drop_capabilities()
    steps = seccomp.program(machine, os.getpid())
    buffer = ctypes.create_string_buffer(steps)
    program = struct.pack("HP", len(steps) // 8, ctypes.addressof(buffer))
    _call("prctl", _PR_SET_SECCOMP, _FILTER, program, 0, 0)


def _restrict_files(readable: Iterable[Path], writable: Iterable[Path]) -> None:
    try:
        from landlock import FSAccess, Ruleset
    except ImportError:
        raise OSError("the landlock package is not installed") from None
    ctypes.set_errno(0)  # the package takes any earlier error for its own
    try:
        rules = Ruleset()
    except (OSError, ValueError):
        raise OSError("this kernel has no Landlock, or has it switched off") from None
    special = FSAccess.EXECUTE | FSAccess.MAKE_CHAR | FSAccess.MAKE_BLOCK | FSAccess.MAKE_SOCK
    for path in readable:
        if os.path.exists(path):
            rules.allow(path, rules=FSAccess.READ_FILE | FSAccess.READ_DIR * path.is_dir())
    for path in writable:
        rules.allow(
            path, rules=(FSAccess.all() if path.is_dir() else FSAccess.all_file()) & ~special
        )
    rules.apply()


def _drop_capabilities() -> None:
    """Root keeps only its way past files' modes, which it may need to read the environment."""
    header, sets = (ctypes.c_uint32 * 2)(_CAPABILITIES_V3, 0), (ctypes.c_uint32 * 6)()
    _call("capget", header, sets)
    _call("capset", header, (ctypes.c_uint32 * 6)(sets[0] & _CAP_DAC, sets[1] & _CAP_DAC))


def _call(function: str, *arguments: Any) -> None:
    words = [ctypes.c_ulong(one) if isinstance(one, int) else one for one in arguments]
    if getattr(ctypes.CDLL(None, use_errno=True), function)(*words):
        raise OSError(f"the system refuses {function}: {os.strerror(ctypes.get_errno())}")


def main() -> None:
    """The probe: confine this process, see that it holds, and print the cause if it does not."""
    import socket

    try:
        confine([], [])
    except OSError as error:
        print(error)
        return
    for name, attempt in (("Landlock", Path(__file__).open), ("seccomp", socket.socket)):
        try:
            attempt().close()
        except PermissionError:
            continue
        print(f"{name} has no effect here")

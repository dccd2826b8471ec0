"""A seccomp filter for what Landlock leaves open: sockets, signals, programs and files' metadata.

It is an allow-list in classic BPF, so that a call which a later kernel adds is refused too.
"""

import errno
import os
import struct
from collections.abc import Collection

from . import syscalls

_LOAD, _AND, _IF_EQUAL, _IF_AT_LEAST, _RETURN = 0x20, 0x54, 0x15, 0x35, 0x06
_NUMBER, _MACHINE, _ARGUMENTS = 0, 4, 16  # offsets in struct seccomp_data
_ALLOW, _KILL, _ERRNO = 0x7FFF0000, 0x80000000, 0x00050000
_REFUSE, _IGNORE = _ERRNO | errno.EPERM, _ERRNO  # an ignored call succeeds, and does nothing
_FIRST_RECENT_CALL = 424  # for these, ENOSYS makes the C library fall back on an older one

_NAMESPACES_OR_PARENT = 0x7E028000  # CLONE_NEW*, CLONE_PARENT
_PLAIN_FCNTL = (0, 1, 2, 3, 4, 5, 6, 7, 1030)  # flags, locks and copies. F_SETOWN would signal.
_PLAIN_IOCTL = (0x5401, 0x5413, 0x541B, 0x5421, 0x5450, 0x5451)  # TCGETS, TIOCGWINSZ, FIO*
_SOCKET_TYPE, _STREAM = 0xF, 1  # one of a pair of datagram sockets could send to any other


def program(machine: str, pid: int) -> bytes:
    """The filter for a process that leads its own group."""
    # Before Linux 6.2, Landlock lets O_TRUNC empty a file that is not opened for writing.
    modes = [os.O_RDONLY, os.O_WRONLY, os.O_RDWR, os.O_WRONLY | os.O_TRUNC, os.O_RDWR | os.O_TRUNC]
    examined = {
        "open": _test(1, modes, mask=3 | os.O_TRUNC),
        "openat": _test(2, modes, mask=3 | os.O_TRUNC),
        "clone": _test(0, [0], mask=_NAMESPACES_OR_PARENT),
        "kill": _test(0, [0, pid, -pid]),
        "tgkill": _test(0, [pid]),
        "prlimit64": _test(0, [0]),
        "fcntl": _test(1, _PLAIN_FCNTL),
        "ioctl": _test(1, _PLAIN_IOCTL),
        "socketpair": _test(1, [_STREAM], mask=_SOCKET_TYPE),
        # Path.touch makes a file only if this fails with no times, and shutil.copy2 gives times.
        "utimensat": _test(2, [0], then=_REFUSE, otherwise=_IGNORE),
    }
    rules = {
        number: examined[name]
        for name, number in syscalls.numbers(syscalls.EXAMINED, machine).items()
    }
    for calls, action in (
        (syscalls.ALLOWED, _ALLOW),
        (syscalls.IGNORED, _IGNORE),
        (syscalls.UNSUPPORTED, _ERRNO | errno.ENOTSUP),
    ):
        rules |= dict.fromkeys(syscalls.numbers(calls, machine).values(), [_step(_RETURN, action)])
    steps = [_step(_LOAD, _MACHINE), _step(_IF_EQUAL, syscalls.MACHINES[machine], 1)]
    steps += [_step(_RETURN, _KILL), _step(_LOAD, _NUMBER)]
    for number, rule in rules.items():
        steps += [_step(_IF_EQUAL, number, 0, len(rule)), *rule]
    steps += [_step(_IF_AT_LEAST, _FIRST_RECENT_CALL, 1), _step(_RETURN, _REFUSE)]
    return b"".join([*steps, _step(_RETURN, _ERRNO | errno.ENOSYS)])


def _test(
    argument: int,
    values: Collection[int],
    mask: int = -1,
    then: int = _ALLOW,
    otherwise: int = _REFUSE,
) -> list[bytes]:
    """Act on whether the low 32 bits of an argument, masked, are among some values."""
    jumps = [_step(_IF_EQUAL, value, len(values) - i) for i, value in enumerate(values)]
    load = [_step(_LOAD, _ARGUMENTS + 8 * argument), _step(_AND, mask)]
    return [*load, *jumps, _step(_RETURN, otherwise), _step(_RETURN, then)]


def _step(code: int, value: int, skip_if_true: int = 0, skip_if_false: int = 0) -> bytes:
    return struct.pack("HBBI", code, skip_if_true, skip_if_false, value & 0xFFFFFFFF)

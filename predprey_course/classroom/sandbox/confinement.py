"""Confine this process for good: its files by Landlock, and all else by seccomp."""

import ctypes
import errno
import os
import platform
import signal
import struct
import sys
from collections.abc import Collection, Iterable
from pathlib import Path
from typing import Any

_PR_SET_PDEATHSIG, _PR_SET_SECCOMP, _PR_SET_CHILD_SUBREAPER, _FILTER = 1, 22, 36, 2
_CAPABILITIES_V3, _CAP_DAC = 0x20080522, 0b110


def confine(readable: Iterable[Path], writable: Iterable[Path]) -> None:
    """Raise an error unless all of it is in force. The process must lead its own group."""
    if sys.platform != "linux":
        raise OSError(f"{platform.system()} has no Landlock")
    if (machine := platform.machine()) not in MACHINES or sys.maxsize < 2**32:
        raise OSError(f"there is no filter for a {struct.calcsize('P') * 8}-bit {machine} Python")
    if len(os.listdir("/proc/self/task")) > 1:  # later threads inherit the rules
        raise OSError("a thread is running already, and would stay free")
    _call("prctl", _PR_SET_PDEATHSIG, signal.SIGKILL, 0, 0, 0)
    _call("prctl", _PR_SET_CHILD_SUBREAPER, 1, 0, 0, 0)  # so that orphans count toward its memory
    _restrict_files(readable, writable)
    _drop_capabilities()
    steps = _seccomp_filter(machine, os.getpid())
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


# The seccomp filter, for what Landlock leaves open: sockets, signals, programs and files' metadata.

_LOAD, _AND, _IF_EQUAL, _IF_AT_LEAST, _RETURN = 0x20, 0x54, 0x15, 0x35, 0x06
_NUMBER, _MACHINE, _ARGUMENTS = 0, 4, 16  # offsets in struct seccomp_data
_ALLOW, _KILL, _ERRNO = 0x7FFF0000, 0x80000000, 0x00050000
_REFUSE, _IGNORE = _ERRNO | errno.EPERM, _ERRNO  # an ignored call succeeds, and does nothing
_FIRST_RECENT_CALL = 424  # for these, ENOSYS makes the C library fall back on an older one

_NAMESPACES_OR_PARENT = 0x7E028000  # CLONE_NEW*, CLONE_PARENT
_PLAIN_FCNTL = (0, 1, 2, 3, 4, 5, 6, 7, 1030)  # flags, locks and copies. F_SETOWN would signal.
_PLAIN_IOCTL = (0x5401, 0x5413, 0x541B, 0x5421, 0x5450, 0x5451)  # TCGETS, TIOCGWINSZ, FIO*
_SOCKET_TYPE, _STREAM = 0xF, 1  # one of a pair of datagram sockets could send to any other


def _seccomp_filter(machine: str, pid: int) -> bytes:
    """The filter for a process that leads its own group.

    It is an allow-list in classic BPF, so that a call which a later kernel adds is refused too.
    """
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
    rules = {number: examined[name] for name, number in call_numbers(EXAMINED, machine).items()}
    for calls, action in (
        (ALLOWED, _ALLOW),
        (IGNORED, _IGNORE),
        (UNSUPPORTED, _ERRNO | errno.ENOTSUP),
    ):
        rules |= dict.fromkeys(call_numbers(calls, machine).values(), [_step(_RETURN, action)])
    steps = [_step(_LOAD, _MACHINE), _step(_IF_EQUAL, MACHINES[machine], 1)]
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


# Linux's system calls, as name:x86_64:aarch64. Any that is not here is refused.

MACHINES = {"x86_64": 0xC000003E, "aarch64": 0xC00000B7}  # AUDIT_ARCH_*, in the columns' order

ALLOWED = """
read:0:63 write:1:64 readv:19:65 writev:20:66 pread64:17:67 pwrite64:18:68 preadv:295:69
pwritev:296:70 lseek:8:62 close:3:57 close_range:436:436 dup:32:23 dup2:33: dup3:292:24 pipe:22:
pipe2:293:59 sendfile:40:71 copy_file_range:326:285 fsync:74:82 fdatasync:75:83 ftruncate:77:46
fadvise64:221:223 flock:73:32 stat:4: lstat:6: fstat:5:80 newfstatat:262:79 statx:332:291
statfs:137:43 fstatfs:138:44 access:21: faccessat:269:48 faccessat2:439:439 readlink:89:
readlinkat:267:78 getdents:78: getdents64:217:61 getcwd:79:17 chdir:80:49 fchdir:81:50 umask:95:166
creat:85: mkdir:83: mkdirat:258:34 rmdir:84: unlink:87: unlinkat:263:35 rename:82: renameat:264:38
renameat2:316:276 link:86: linkat:265:37 symlink:88: symlinkat:266:36 brk:12:214 mmap:9:222
munmap:11:215 mremap:25:216 mprotect:10:226 madvise:28:233 msync:26:227 mincore:27:232 mbind:237:235
get_mempolicy:239:236 membarrier:324:283 futex:202:98 set_robust_list:273:99 set_tid_address:218:96
rseq:334:293 sched_yield:24:124 sched_getaffinity:204:123 getcpu:309:168 fork:57: vfork:58:
wait4:61:260 waitid:247:95 exit:60:93 exit_group:231:94 rt_sigaction:13:134 rt_sigprocmask:14:135
rt_sigreturn:15:139 rt_sigpending:127:136 rt_sigsuspend:130:133 rt_sigtimedwait:128:137
sigaltstack:131:132 restart_syscall:219:128 pause:34: alarm:37: getitimer:36:102 setitimer:38:103
poll:7: ppoll:271:73 select:23: pselect6:270:72 epoll_create1:291:20 epoll_ctl:233:21
epoll_wait:232: epoll_pwait:281:22 eventfd2:290:19 sendto:44:206 recvfrom:45:207 getsockname:51:204
getsockopt:55:209 shutdown:48:210 time:201: times:100:153 gettimeofday:96:169 clock_gettime:228:113
clock_getres:229:114 nanosleep:35:101 clock_nanosleep:230:115 getrandom:318:278 uname:63:160
sysinfo:99:179 getrusage:98:165 getrlimit:97:163 getpid:39:172 getppid:110:173 gettid:186:178
getpgrp:111: getuid:102:174 geteuid:107:175 getgid:104:176 getegid:108:177 getgroups:115:158
getresuid:118:148 getresgid:120:150
"""
IGNORED = """
chmod:90: fchmod:91:52 fchmodat:268:53
"""
UNSUPPORTED = """
getxattr:191:8 lgetxattr:192:9 fgetxattr:193:10 listxattr:194:11 llistxattr:195:12 flistxattr:196:13
"""
EXAMINED = """
open:2: openat:257:56 clone:56:220 kill:62:129 tgkill:234:131 prlimit64:302:261 fcntl:72:25
ioctl:16:29 socketpair:53:199 utimensat:280:88
"""


def call_numbers(calls: str, machine: str) -> dict[str, int]:
    """Those of some calls that a machine has, by name."""
    column = 1 + list(MACHINES).index(machine)
    rows = (call.split(":") for call in calls.split())
    return {row[0]: int(row[column]) for row in rows if row[column]}

"""What a notebook may read: the Python environment, less the course's answers and the class.

Landlock can only allow, and a rule covers all that lies beneath it. So a folder that holds a hidden
one is allowed entry by entry. Where allowed and hidden folders nest, the innermost one decides.
"""

import contextlib
import importlib.machinery
import os
import sys
from collections.abc import Iterable, Iterator
from functools import cache
from pathlib import Path

from matplotlib import font_manager

import predprey_lib

from .launch import is_master

_COURSE = Path(__file__).resolve().parents[2]
_SYSTEM = """/lib /lib64 /usr/lib /usr/lib64 /usr/local/lib /etc/ld.so.cache /etc/localtime
/etc/mime.types /usr/share/fonts /usr/share/zoneinfo /dev/urandom /dev/zero /proc/cpuinfo
/proc/meminfo /sys/devices/system/cpu"""
_IN_A_PREFIX = ("lib", "lib64", "share/zoneinfo")  # not all of it: conda's holds other environments
_PREFIXES = {Path(prefix).resolve() for prefix in (sys.prefix, sys.base_prefix)}


class View:
    """`readable` is for Landlock. `hidden` is the class folder and the like."""

    def __init__(self, hidden: Iterable[Path], own: Path) -> None:
        allowed, loose, answers = environment()
        self._secret = {*answers, *(path.resolve() for path in hidden)}
        self._hidden = {*self._secret, Path.home().resolve(), own.parent}
        loose_ones = [one for folder in loose.keys() - self._hidden for one in loose[folder]]
        self._allowed = {*allowed, *loose_ones, own} - self._hidden
        self._above = {parent for path in self._hidden for parent in path.parents}
        self.readable = {part for path in self._allowed for part in self._carved(path)}

    def _carved(self, path: Path) -> Iterator[Path]:
        if path in self._above:
            for entry in _entries(path):
                if entry not in self._hidden and not entry.is_symlink():
                    yield from self._carved(entry)
        else:
            yield path

    def is_secret(self, path: Path) -> bool:
        """Whether a path leads to answers, or into the class."""
        if path in environment()[1]:  # an import may list any folder of sys.path
            return False
        if path.parent.name == "__pycache__":
            path = path.parents[1] / f"{path.name.partition('.')[0]}.py"
        known = (p for p in (path, *path.parents) if p in self._secret or p in self._allowed)
        return next(known, None) in self._secret

    def import_path(self, links: Path) -> list[str]:
        """sys.path, with a folder of links in place of each folder that cannot be listed."""
        found = []
        for number, name in enumerate(sys.path):
            if not self._can_read(folder := Path(name).resolve()) and folder.is_dir():
                (mirror := links / str(number)).mkdir(parents=True)
                for entry in _entries(folder):
                    if entry in self.readable or self._can_read(entry.resolve()):
                        (mirror / entry.name).symlink_to(entry)
                name = str(mirror)
            found.append(name)
        return found

    def _can_read(self, path: Path) -> bool:
        return not self.readable.isdisjoint((path, *path.parents))


@cache
def environment() -> tuple[set[Path], dict[Path, list[Path]], set[Path]]:
    """What is allowed whole, the modules in other folders of sys.path, and the course's copies."""
    libraries = [*_SYSTEM.split(), *(f"{p}/{name}" for p in _PREFIXES for name in _IN_A_PREFIX)]
    allowed = {Path(name).resolve() for name in (*libraries, *predprey_lib.__path__)}
    answers, loose = _answers(allowed), {}
    for folder in _import_folders():
        if _is_installed(folder, allowed):
            allowed |= {folder, *(e.resolve() for e in _entries(folder) if e.is_symlink())}
        else:
            loose[folder] = [entry.resolve() for entry in _entries(folder) if _is_module(entry)]
    fonts = {Path(font.fname).resolve() for font in font_manager.fontManager.ttflist}
    allowed |= {font for font in fonts if allowed.isdisjoint(font.parents)}
    return allowed, loose, answers


def _import_folders() -> set[Path]:
    return {Path(name).resolve() for name in sys.path}


def _answers(libraries: set[Path]) -> set[Path]:
    """Every copy of this package, and the checkout around one, which has the solutions."""
    installed = [copy for p in libraries for copy in p.glob(f"python*/*-packages/{_COURSE.name}")]
    importable = [folder / _COURSE.name for folder in _import_folders()]
    copies = {copy.resolve() for copy in (_COURSE, *installed, *importable) if copy.exists()}
    return copies | {copy.parent for copy in copies if (copy.parent / "solutions").is_dir()}


def _is_installed(folder: Path, libraries: set[Path]) -> bool:
    """Whether an entry of sys.path is Python's or pip's, and not somebody's working folder."""
    return (
        not folder.is_dir()
        or not libraries.isdisjoint((folder, *folder.parents))
        or any(folder.glob("*.dist-info"))
    )


def _is_module(path: Path) -> bool:
    if path.name.endswith(tuple(importlib.machinery.all_suffixes())):
        return not is_master(path)
    return os.path.isfile(path / "__init__.py")


def _entries(folder: Path) -> list[Path]:
    with contextlib.suppress(OSError):
        return list(folder.iterdir())
    return []

"""Walk through what was handed in. It is only read, and no path in it is ever written to."""

import contextlib
import io
import os
import time
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path, PurePosixPath

from .._errors import CourseError

MAX_FILE, MAX_ZIP, MAX_FILES = 64_000_000, 2_000_000_000, 20_000
_TOO_LARGE = f"is larger than {MAX_FILE // 10**6} MB"
_LITTER = {"__MACOSX", "__pycache__", "Thumbs.db", "desktop.ini"}


@dataclass(frozen=True)
class File:
    """A file, or in `problem` the reason that it was not read."""

    path: str
    content: bytes = b""
    problem: str = ""
    time: float = 0


def form_of(submissions: Path) -> str:
    if submissions.is_dir():
        return "folder"
    return "zip" if submissions.suffix.lower() == ".zip" else "file"


def uploads(submissions: Path, class_folder: Path) -> Iterator[File]:
    """Each file of a folder or a zip, or one file alone. A student's own zip is opened too."""
    if submissions.is_dir():
        found = _in_folder(submissions, class_folder)
    elif not submissions.is_file():
        raise CourseError(f"There is no {submissions}. Give a folder of notebooks, or a zip.")
    elif form_of(submissions) == "zip":
        packed = submissions.stat().st_mtime
        found = (replace(one, time=one.time or packed) for one in _in_zip(submissions, "", MAX_ZIP))
    else:
        found = iter([_from_disk(submissions, submissions.name)])
    room = MAX_ZIP

    def opened(upload: File, depth: int) -> Iterator[File]:
        nonlocal room
        if not (depth and _is_zip(upload)):
            yield upload
            return
        prefix = upload.path + ("/" if upload.path.lower().endswith(".zip") else ".zip/")
        try:
            inside = list(_in_zip(io.BytesIO(upload.content), prefix, min(MAX_FILE, room)))
        except CourseError:
            yield File(upload.path, upload.content, "is a damaged or oversized zip")
            return
        room -= sum(len(one.content) for one in inside)
        if not inside:
            yield File(upload.path, upload.content, "is a zip with no notebook in it")
        for one in inside:  # a zip among other files is data, and not a second wrapping
            yield from opened(one, depth - 1 if len(inside) == 1 else 0)

    for upload in found:
        yield from (replace(one, time=upload.time) for one in opened(upload, depth=2))


def _is_zip(upload: File) -> bool:
    """Students rename files. A Word file is a zip too, but lists no notebook at its end."""
    named = upload.path.lower().endswith(".zip") or b".ipynb" in upload.content[-100_000:]
    return named and upload.content.startswith(b"PK")


def _litter(path: str) -> bool:
    parts = PurePosixPath(path).parts
    return any(part in _LITTER or (part[0] == "." and part != "..") for part in parts)


def _in_folder(root: Path, class_folder: Path) -> Iterator[File]:
    for place, folders, names in os.walk(root):
        here = Path(place)
        links = [name for name in folders if (here / name).is_symlink()]
        folders[:] = sorted(name for name in folders if (here / name).resolve() != class_folder)
        for name in sorted(names + links):
            if not _litter(relative := (here / name).relative_to(root).as_posix()):
                link = (here / name).is_symlink()
                yield (
                    File(relative, problem="is a link")
                    if link
                    else _from_disk(here / name, relative)
                )


def _from_disk(path: Path, name: str) -> File:
    name = name.encode(errors="replace").decode()
    try:
        if not path.is_file():
            return File(name, problem="is not a file")
        status = path.stat()
        if status.st_size > MAX_FILE:
            return File(name, problem=_TOO_LARGE, time=status.st_mtime)
        return File(name, path.read_bytes(), time=status.st_mtime)
    except OSError as error:
        return File(name, problem=f"cannot be read ({error.strerror})")


def _in_zip(file: Path | io.BytesIO, prefix: str, room: int) -> Iterator[File]:
    try:
        archive = zipfile.ZipFile(file)
    except Exception:  # damage shows as all sorts of errors
        raise CourseError(f"{file} is not a whole zip. Download it again.") from None
    with archive:
        members = [m for m in archive.infolist() if not m.is_dir()]
        sizes = [member.file_size for member in members if member.file_size <= MAX_FILE]
        if len(members) > MAX_FILES or sum(sizes) > room:
            raise CourseError(
                f"{file} holds more than {MAX_FILES:,} files or {room // 10**6:,} MB. "
                "If that is as it should be, unpack it and give the folder."
            )
        for member in members:
            if not _litter(name := _name(member)):
                yield replace(_from_zip(archive, member, prefix + name), time=_time(member))


def _time(member: zipfile.ZipInfo) -> float:
    """A zip's earliest date, in 1980, stands for none."""
    return time.mktime((*member.date_time, 0, 0, -1)) if member.date_time[0] > 1980 else 0


def _name(member: zipfile.ZipInfo) -> str:
    name = member.filename.replace("\\", "/")
    if not member.flag_bits & 0x800:  # many programs write UTF-8 without this flag for it
        with contextlib.suppress(UnicodeError):
            return name.encode("cp437").decode()
    return name


def _from_zip(archive: zipfile.ZipFile, member: zipfile.ZipInfo, name: str) -> File:
    if member.file_size > MAX_FILE:
        return File(name, problem=_TOO_LARGE)
    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        return File(name, problem="is packed in an unusual way")  # which Python cannot bound
    try:
        with archive.open(member) as stream:
            return File(name, stream.read(member.file_size + 1))
    except Exception:
        return File(name, problem="is damaged or encrypted in the zip")

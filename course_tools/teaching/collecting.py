"""The files that a class handed in, from a folder or a zip. Nothing is ever unpacked to disk."""

import io
import os
import re
import time
import zipfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import IO, NamedTuple

from course_lib.data.tables.errors import quoted

LARGEST_FILE = 20 * 10**6
_CLASS_LIMITS = 20_000, 4 * 10**9  # files, and bytes unpacked
_STUDENT_LIMITS = 200, 100 * 10**6  # the same, for a zip among the submissions
_LITTER = re.compile(r"(^|/)(__MACOSX/|\.(?!ipynb$)[^/]|Thumbs\.db$|desktop\.ini$)")


class Unreadable(ValueError):
    """The message completes a sentence that begins with the file's name."""


class File(NamedTuple):
    name: str  # from the top of the folder or zip, with / between its parts
    saved: tuple[int, ...]  # local time, from the year to the second
    open: Callable[[], IO[bytes]]

    def read(self) -> bytes:
        """No more than shows whether it is too large."""
        try:
            with self.open() as stream:
                return stream.read(LARGEST_FILE + 1)
        except Unreadable:
            raise
        except Exception as error:  # each kind of damage to a zip has an exception of its own
            raise Unreadable("is damaged or locked") from error


@contextmanager
def collect(source: Path, ours: Path) -> Iterator[list[File]]:
    """Every file in `source`, but for a computer's litter and what we wrote in the homework's folder, `ours`."""
    try:
        if source.is_dir():
            yield _in_folder(source, {(ours / part).resolve() for part in ("private", "handout")})
        elif source.is_file():
            with _opened(source) as archive:
                yield _in_zip(archive, "", *_CLASS_LIMITS)
        else:
            raise Unreadable("does not exist")
    except Unreadable as error:
        raise ValueError(
            f"{source} {error}. Nothing was marked. Give the VLE's zip, or a folder that holds just the submissions."
        ) from error


def inside(file: File, content: bytes) -> list[File]:
    """The files in a student's own zip."""
    return _in_zip(_opened(io.BytesIO(content)), f"{file.name}/", *_STUDENT_LIMITS)


def _opened(source: Path | IO[bytes]) -> zipfile.ZipFile:
    try:
        return zipfile.ZipFile(source)
    except Exception as error:
        raise Unreadable("is not a zip, or is damaged") from error


def _in_zip(archive: zipfile.ZipFile, prefix: str, most_files: int, most_bytes: int) -> list[File]:
    def open_member(member: zipfile.ZipInfo) -> IO[bytes]:
        if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):  # zipfile bounds no other
            raise Unreadable("is compressed in an unusual way")
        return archive.open(member)

    members = [(member.filename.replace("\\", "/"), member) for member in archive.infolist()]
    for name, _ in members:
        if re.search(r"^/|^[A-Za-z]:|(^|/)\.\.(/|$)", name):
            raise Unreadable(f"would unpack outside its folder, at {quoted(name)}")
    members = [(name.removeprefix("./"), member) for name, member in members if not name.endswith("/")]
    if len(members) > most_files or sum(member.file_size for _, member in members) > most_bytes:
        raise Unreadable(f"unpacks past the limit of {most_files:,} files or {most_bytes // 10**6:,} MB")
    return [
        File(prefix + name, member.date_time, partial(open_member, member))
        for name, member in members
        if not _LITTER.search(name)
    ]


def _in_folder(top: Path, skipped: set[Path]) -> list[File]:
    def open_file(path: Path) -> IO[bytes]:
        if path.is_symlink() or not path.is_file():
            raise Unreadable("is a link, or a folder that cannot be opened")
        return path.open("rb")

    paths: list[Path] = []
    for place, folders, names in os.walk(top, onerror=lambda error: paths.append(Path(error.filename))):
        folders[:] = [name for name in folders if name[0] != "." and Path(place, name).resolve() not in skipped]
        links = [name for name in folders if Path(place, name).is_symlink()]
        paths.extend(Path(place, name) for name in names + links)
        if len(paths) > _CLASS_LIMITS[0]:
            raise Unreadable(f"holds more than the limit of {_CLASS_LIMITS[0]:,} files")
    return [
        File(name, time.localtime(max(0, path.lstat().st_mtime))[:6], partial(open_file, path))
        for path in sorted(paths)
        if not _LITTER.search(name := path.relative_to(top).as_posix())
    ]

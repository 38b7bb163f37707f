"""The files that a class handed in, from a folder or a zip. Nothing is ever unpacked to disk."""

import io
import os
import re
import zipfile
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from datetime import datetime
from functools import partial
from pathlib import Path
from typing import IO, NamedTuple

from course_lib.data.tables.errors import quoted

from .naming import uploader

LARGEST_FILE = 20 * 10**6
_CLASS_LIMITS = 20_000, 4 * 10**9  # files, and bytes unpacked
_STUDENT_LIMITS = 200, 100 * 10**6  # the same, for a zip among the submissions
# Moodle files a person who has one name as ". Name". Brightspace adds an index.html of its own.
_LITTER = re.compile(r"(^|/)(__MACOSX/|\.(?!ipynb$)[^/ ,]|(Thumbs\.db|desktop\.ini|index\.html)$)")
_NAME_IS_UTF8 = 0x800  # among a member's flags


class Unreadable(ValueError):
    """The message completes a sentence that begins with the file's name."""


class File(NamedTuple):
    name: str  # from the top of the folder or zip, with / between its parts
    saved: float  # seconds since 1970, or 0 if unknown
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
            with ExitStack() as archives:
                files = _in_folder(source, {(ours / part).resolve() for part in ("private", "handout")})
                yield [each for file in files for each in _if_download(file, archives)]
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


def _if_download(file: File, archives: ExitStack) -> list[File]:
    """The files in a VLE's zip of the whole class, which is known by their names. Any other file stands for itself."""
    if not file.name.lower().endswith(".zip") or uploader(file.name):
        return [file]
    try:
        with file.open() as stream:
            is_download = any(uploader(_name(member)) for member in _opened(stream).infolist())
    except (Unreadable, OSError):
        is_download = False
    if not is_download:
        return [file]
    return _in_zip(_opened(archives.enter_context(file.open())), f"{file.name}/", *_CLASS_LIMITS)


def _name(member: zipfile.ZipInfo) -> str:
    """Many programs write UTF-8 without saying so, and zipfile then reads it as code page 437."""
    name = member.filename
    with suppress(UnicodeError):
        name = name if member.flag_bits & _NAME_IS_UTF8 else name.encode("cp437").decode()
    return name.replace("\\", "/").removeprefix("./")


def _saved(member: zipfile.ZipInfo) -> float:
    with suppress(ValueError, OSError):
        return datetime(*member.date_time).timestamp()
    return 0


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

    members = [(name, member) for member in archive.infolist() if (name := _name(member)) and name[-1] != "/"]
    for name, _ in members:
        if re.search(r"^/|^[A-Za-z]:|(^|/)\.\.(/|$)", name):
            raise Unreadable(f"would unpack outside its folder, at {quoted(name)}")
    if len(members) > most_files or sum(member.file_size for _, member in members) > most_bytes:
        raise Unreadable(f"unpacks past the limit of {most_files:,} files or {most_bytes // 10**6:,} MB")
    return [
        File(prefix + name, _saved(member), partial(open_member, member))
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
        folders[:] = [
            name for name in folders if not _LITTER.search(name) and Path(place, name).resolve() not in skipped
        ]
        links = [name for name in folders if Path(place, name).is_symlink()]
        paths.extend(Path(place, name) for name in names + links)
        if len(paths) > _CLASS_LIMITS[0]:
            raise Unreadable(f"holds more than the limit of {_CLASS_LIMITS[0]:,} files")
    return [
        File(name, path.lstat().st_mtime, partial(open_file, path))
        for path in sorted(paths)
        if not _LITTER.search(name := path.relative_to(top).as_posix())
    ]

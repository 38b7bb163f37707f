"""Write files whole: an interruption leaves the old file or none, and never half of the new one."""

import hashlib
import os
import uuid
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from itertools import count
from pathlib import Path

from course_lib.learner._folder import edition_name


def replace_file(path: Path, content: bytes) -> None:
    """Only for a file of our own, since whatever was there is lost."""
    with _draft(path, content) as draft:
        draft.replace(path)


def create_file(path: Path, content: bytes) -> bool:
    """Never over another file: False if the name is taken."""
    with _draft(path, content) as draft:
        try:
            os.link(draft, path)  # unlike a rename, a link never replaces its target
        except FileExistsError:
            return False
        except OSError:  # memory sticks and network drives have no hard links
            return _create_without_link(path, content)
    return True


def write_new(files: Mapping[Path, bytes]) -> None:
    """All of the files or none, and never over another."""
    made = []
    try:
        for path, content in files.items():
            if not create_file(path, content):
                raise ValueError(f"{path} exists already, so nothing was written. Give a new name.")
            made.append(path)
    except BaseException:
        for path in made:
            path.unlink()
        raise


class Writer:
    """Replaces its own files, and never one that has been edited. `record` lists the digests of all that it wrote."""

    def __init__(self, record: Path) -> None:
        self._record = record
        self._ours = set(record.read_bytes().split()) if record.exists() else set()
        self.notices: list[str] = []

    def is_edited(self, path: Path) -> bool:
        return path.exists() and _digest(path.read_bytes()) not in self._ours

    def write(self, wanted: Path, content: bytes) -> Path:
        """To `wanted`, or beside it if that has been edited."""
        if (digest := _digest(content)) not in self._ours:
            self._ours.add(digest)
            with self._record.open("ab") as stream:
                stream.write(digest + b"\n")
        names = (wanted.with_name(edition_name(wanted, number)) for number in count())
        path = next(name for name in names if not self.is_edited(name))
        try:
            replace_file(path, content)
        except PermissionError:
            raise ValueError(f"cannot write {path}. If a spreadsheet has it open, close it and try again.") from None
        if path != wanted:
            self.notices.append(f"{wanted} has been edited, so it is untouched. The new one is {path.name}.")
        return path


@contextmanager
def _draft(path: Path, content: bytes) -> Iterator[Path]:
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{uuid.uuid4().hex}.part")
    try:
        draft.write_bytes(content)
        yield draft
    except OSError as error:
        error.filename = str(path)  # the draft's name would mean nothing in a message
        raise
    finally:
        draft.unlink(missing_ok=True)


def _create_without_link(path: Path, content: bytes) -> bool:
    try:
        file = path.open("xb")
    except FileExistsError:
        return False
    try:
        with file:
            file.write(content)
    except BaseException:
        path.unlink()
        raise
    return True


def _digest(content: bytes) -> bytes:
    return hashlib.sha256(content).hexdigest().encode()

"""Write a homework's files whole, and never over a teacher's edits."""

import csv
import hashlib
import io
import re
from collections.abc import Iterable
from itertools import count
from pathlib import Path


class Writer:
    """It lists the digest of all that it writes, so a file with any other digest has been edited."""

    def __init__(self, folder: Path) -> None:
        self._list = folder / "private" / ".written"
        self._ours = set(self._list.read_bytes().split()) if self._list.exists() else set()
        self.notices: list[str] = []

    def is_edited(self, path: Path) -> bool:
        return path.exists() and _digest(path.read_bytes()) not in self._ours

    def write(self, wanted: Path, content: bytes) -> Path:
        """To `wanted`, or beside it if that has been edited."""
        if (digest := _digest(content)) not in self._ours:
            self._ours.add(digest)
            with self._list.open("ab") as stream:
                stream.write(digest + b"\n")
        endings = ({0: "", 1: "_updated"}.get(number, f"_updated_{number}") for number in count())
        path = next(path for end in endings if not self.is_edited(path := wanted.with_stem(wanted.stem + end)))
        write_whole(path, content)
        if path != wanted:
            self.notices.append(f"{wanted} has been edited, so it is untouched. The new one is {path.name}.")
        return path


def write_whole(path: Path, content: bytes) -> None:
    """An interruption leaves the old file, and never half of the new."""
    path.parent.mkdir(exist_ok=True)
    draft = path.with_name(".draft")
    try:
        draft.write_bytes(content)
        draft.replace(path)
    except PermissionError:
        raise ValueError(f"cannot write {path}. If a spreadsheet has it open, close it and try again.") from None
    finally:
        draft.unlink(missing_ok=True)


def as_csv(rows: Iterable[Iterable[object]]) -> bytes:
    """Excel needs a byte-order mark to read more than ASCII."""
    csv.writer(text := io.StringIO()).writerows(rows)
    return text.getvalue().encode("utf-8" if text.getvalue().isascii() else "utf-8-sig", errors="replace")


def inert(words: str) -> str:
    """A cell that no spreadsheet takes for a formula, even one that splits rows at semicolons."""
    return re.sub(r'(^|;)(?=[\s"]*[-=+@])', r"\1'", words)


def _digest(content: bytes) -> bytes:
    return hashlib.sha256(content).hexdigest().encode()

"""The teacher's key: every student's questions in full, so that marking needs neither the sheet nor the bank."""

import json
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

from ..writing import replace_file

KEY = Path("private", "key.json")
WRITTEN = Path("private", ".written")  # tells our files from those that the teacher has edited
_FORMAT = 1  # keys are stored work: a new format needs a new number, and this one must still be read


class Setting(NamedTuple):
    use: str
    points: float


class Student(NamedTuple):
    id: str
    known_as: list[str]  # the roster's names, logins and other ids, by which a VLE may name a file
    questions: list[dict[str, Any]]  # each from `Question.as_data`


@dataclass
class Key:
    title: str
    name: str  # of the hand-out's file
    code: str  # tells this homework's notebooks from another's
    secret: str  # in every seed, and never handed out
    questions: list[Setting]
    students: list[Student]


def write_key(key: Key, folder: Path) -> None:
    records = {name: [each._asdict() for each in getattr(key, name)] for name in ("questions", "students")}
    replace_file(folder / KEY, json.dumps({"format": _FORMAT, **vars(key), **records}).encode())


def read_key(folder: Path) -> Key:
    path = folder / KEY
    if not path.is_file():
        raise ValueError(f"there is no {path}. Name the folder that `lattice-course assign` made.")
    try:
        data = json.loads(path.read_bytes())
        if (found := data.pop("format")) == _FORMAT:
            questions = [Setting(**each) for each in data.pop("questions")]
            students = [Student(**each) for each in data.pop("students")]
            return Key(**data, questions=questions, students=students)
    except (ValueError, LookupError, TypeError, AttributeError):
        raise ValueError(f"{path} is damaged. Restore it from a backup.") from None
    raise ValueError(f"{path} has format {found!r}, and this release reads format {_FORMAT}. Update Lattice Course.")


def counted(number: float, thing: str) -> str:
    return f"{number:g} {thing}{'s' * (number != 1)}"

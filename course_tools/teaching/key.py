"""The teacher's key: every student's questions in full, so that marking needs neither the sheet nor the bank."""

import json
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path
from typing import Any, NamedTuple

from filelock import FileLock, Timeout

from course_lib.questions import Question
from course_lib.questions.rounding import by_hand

from ..writing import replace_file

KEY = Path("private", "key.json")
WRITTEN = Path("private", ".written")  # tells our files from those that the teacher has edited
FORMAT = 2  # keys are stored work: a new format needs a new number, and the earlier ones must still be read
_SINCE_FORMAT_2 = ("tolerance", "follows", "weight")


class Setting(NamedTuple):
    use: str
    points: float

    @property
    def exact(self) -> Fraction:
        return Fraction(str(self.points))


class Student(NamedTuple):
    id: str
    known_as: list[str]  # the roster's names, logins and other ids, by which a VLE may name a file
    questions: list[Question]


@dataclass
class Key:
    title: str
    name: str  # of the hand-out's file
    code: str  # tells this homework's notebooks from another's
    secret: str  # in every seed, and never handed out
    questions: list[Setting]
    students: list[Student]
    instructions: str = ""
    format: int = FORMAT

    @property
    def points(self) -> Fraction:
        return sum((setting.exact for setting in self.questions), Fraction())


@contextmanager
def taking_turns(folder: Path) -> Iterator[None]:
    """Wait until no other command is at work on this homework."""
    if not (folder / KEY).parent.is_dir():
        raise _no_key(folder)
    lock = FileLock(folder / "private" / ".lock")
    try:
        held = lock.acquire(blocking=False)
    except Timeout:
        print(f"Waiting for another command to finish with {folder}.", file=sys.stderr)
        held = lock.acquire()
    with held:
        yield


def write_key(key: Key, folder: Path) -> None:
    students = [each._asdict() | {"questions": [one.as_data() for one in each.questions]} for each in key.students]
    data = {"format": key.format} | vars(key) | {"questions": [each._asdict() for each in key.questions]}
    if key.format == 1:
        del data["instructions"]
    replace_file(folder / KEY, json.dumps(data | {"students": students}).encode())


def as_format_1(question: Question) -> Question:
    data = question.as_data()
    parts = [{name: part[name] for name in part if name not in _SINCE_FORMAT_2} for part in data["parts"]]
    return Question.from_data(data | {"parts": parts})


def read_key(folder: Path) -> Key:
    path = folder / KEY
    if not path.is_file():
        raise _no_key(folder)
    try:
        data = json.loads(path.read_bytes())
        if data["format"] in (1, FORMAT):
            return _key(data)
    except (ValueError, LookupError, TypeError, AttributeError):
        raise ValueError(f"{path} is damaged. Restore it from a backup.") from None
    raise ValueError(f"{path} has format {data['format']!r}, and this release reads 1 and 2. Update Lattice Course.")


def _key(data: dict[str, Any]) -> Key:
    settings = [Setting(each["use"], each["points"]) for each in data["questions"]]
    students = [
        Student(each["id"], each["known_as"], [Question.from_data(one) for one in each["questions"]])
        for each in data["students"]
    ]
    instructions = data["instructions"] if data["format"] > 1 else ""
    key = Key(
        data["title"], data["name"], data["code"], data["secret"], settings, students, instructions, data["format"]
    )
    words = [key.title, key.name, key.code, key.secret, instructions, *(setting.use for setting in settings)]
    words += [name for student in students for name in (student.id, *student.known_as)]
    sizes = {len(student.questions) for student in students}
    if key.points < 0 or sizes != {len(settings)} or not all(isinstance(each, str) for each in words):
        raise ValueError
    return key


def _no_key(folder: Path) -> ValueError:
    return ValueError(f"there is no {folder / KEY}. Name the folder that `lattice-course assign` made.")


def counted(number: float, thing: str) -> str:
    return f"{number:g} {thing}{'s' * (number != 1)}"


def rounded(points: Fraction) -> str:
    """Points are exact until they are shown."""
    return by_hand(float(points), 2).rstrip("0").removesuffix(".")

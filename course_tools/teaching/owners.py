"""Whom a file's name points to. A VLE names each file for whoever uploaded it, which a student cannot change."""

import re
from collections import defaultdict

from course_lib.data.tables.words import fold

from .key import Key

_MOODLE = re.compile(r"([^/]+?)_(\d+)_assignsubmission_")
_CANVAS = re.compile(r"(?:^|/)([^_/\d]*)_(?i:late_)?(\d+)_\d+_")
_BLACKBOARD = re.compile(r"_([^_/]+)_attempt_\d{4}-")
_MOST_WORDS = 8  # in one name


class Owners:
    def __init__(self, key: Key) -> None:
        self._handout = key.name
        self._known: dict[str, set[str]] = defaultdict(set)
        for student in key.students:
            for name in (student.id, *student.known_as):
                words = _words(name.partition("@")[0])
                # "Lee, Ann" may be filed as "Ann Lee" or "leeann".
                turns = range(len(words) if re.search("[, ]", name) else 1)
                for turn in turns:
                    self._known["".join(words[turn:] + words[:turn])].add(student.id)
        self._known.pop("", None)

    def named_by(self, path: str) -> set[str]:
        """Nobody, one student, or all who share a name."""
        labels: list[str] = []
        if moodle := _MOODLE.search(path):
            if listed := self._known.get(f"participant{moodle[2]}"):  # as in a grading worksheet
                return listed
            labels, path = [moodle[1]], path[moodle.end() :]
        elif canvas := _CANVAS.search(path):
            by_name, by_number = (self._known.get("".join(_words(part)), set()) for part in canvas.groups())
            if by_name:  # Canvas's own number may be another student's id
                return by_name & by_number or by_name
            if by_number and _is_distinctive(canvas[2]):
                return by_number
            path = path[canvas.end() :]
        elif blackboard := _BLACKBOARD.search(path):
            labels = [blackboard[1]]
        parts = [
            re.sub(r"(?i)( ?\(\d+\))?(\.(ipynb|zip|json|txt|pdf|html|py))*$", "", part) for part in path.split("/")
        ]
        for part in (*labels, *parts):
            if part != self._handout and (found := self._within(part)):
                return found
        return set()

    def _within(self, part: str) -> set[str]:
        words = _words(part)[:50]
        runs = {"".join(words[at : at + size]) for at in range(len(words)) for size in range(1, _MOST_WORDS + 1)}
        hits = [run for run in runs if run in self._known and (run == "".join(words) or _is_distinctive(run))]
        longest = (hit for hit in hits if not any(hit in other for other in hits if other != hit))
        return {student for hit in longest for student in self._known[hit]}


def is_late(path: str) -> bool:
    return bool((canvas := _CANVAS.search(path)) and "_late_" in canvas[0].lower())


def _words(name: str) -> list[str]:
    return re.findall(r"[^\W_]+", fold(name))


def _is_distinctive(run: str) -> bool:
    """Whether it is unlikely to be in a file's name by chance, as the 3 of a week or the 2026 of a date are."""
    return len(run) >= (5 if run.isdecimal() and run[0] != "0" else 3)

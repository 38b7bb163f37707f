"""What a VLE writes into a file's name. A student cannot change that part, so it is read as a whole, by its fields."""

import re
from contextlib import suppress
from datetime import datetime
from typing import NamedTuple

_NAMINGS = {
    "Moodle": r"(?P<person>.+?)_(?P<number>\d+)_assignsubmission_",
    "Blackboard": r"(?P<person>.+?)_attempt_(?P<time>\d{4}(?:-\d\d){5})",  # the title, then the username
    "Brightspace": r"\d+-\d+ ?- (?P<person>.+?) ?- (?P<time>[^-]*\d{4},? \d{3,4}(?: [AP]M)?)(?: ?- |$)",
    "Canvas": r"(?P<person>[^_\d ]*)_(?P<late>(?i:late)_)?(?P<number>\d+)_(?P<order>\d+)_",
}
_PATTERNS = {vle: re.compile(naming) for vle, naming in _NAMINGS.items()}
_TIMES = ("%Y-%m-%d-%H-%M-%S", "%b %d %Y %I%M %p", "%d %b %Y %I%M %p", "%b %d %Y %H%M", "%d %b %Y %H%M")


class Uploader(NamedTuple):
    vle: str
    person: str
    number: str  # the VLE's own, which may happen to be some student's id
    order: float  # greater for a later upload, or 0 if the name does not tell
    is_late: bool

    @property
    def alias(self) -> str:
        return own_number(self.vle, self.number)


def uploader(path: str) -> Uploader | None:
    """The outermost naming counts, since whatever is inside it is the student's to choose."""
    for part in path.split("/"):
        for vle, pattern in _PATTERNS.items():
            if found := pattern.match(part):
                fields = found.groupdict("")
                order = float(fields.get("order", 0)) or _time(fields.get("time", ""))
                return Uploader(vle, fields["person"], fields.get("number", ""), order, bool(fields.get("late")))
    return None


def own_number(vle: str, number: str) -> str:
    """How a key lists a VLE's own number, so that it cannot be taken for an id."""
    return f"Participant {number}" if vle == "Moodle" else f"{vle} user {number}"


def _time(text: str) -> float:
    text = re.sub(r"(?<=[A-Za-z]{3})[a-z]*\.?|,", "", re.sub(r" (\d{3})\b", r" 0\1", text))
    for form in _TIMES if text else ():
        with suppress(ValueError):
            return (datetime.strptime(text, form) - datetime.min).total_seconds()
    return 0

"""Read the id and the answers that are saved in a student's notebook."""

import json
import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from course_lib.classroom._answers import CHECK_LINE, RECEIPT, Attempt, fingerprint
from course_lib.classroom._calculating import ANSWER_LINE

from .collecting import Unreadable
from .handout import SUMMARY, WRITE_HERE

_MOST_CELLS = 2000
_LONGEST_WORKING = 20_000  # characters
_SETUP = re.compile(r"""Homework\(\s*["'](\w+)["'](?:,\s*"[^"]*")?""")
_STUDENT = re.compile(r"""^[ \t]*student[ \t]*=(?!=)[ \t]*("[^"\n]+"|[^#\n]*)""", re.MULTILINE)
_HEADING = re.compile(r"^#{1,6} Question (\d{1,3})\b.*", re.MULTILINE)
_SHOW = re.compile(r"^[ \t]*homework\.(?:show\( ?(\d{1,3})\b|summary\()", re.MULTILINE)
_WRITTEN_HEADING = re.compile(r"\A\*\*Your written answer to \d+(?:\(([a-z])\))?\*\*")


@dataclass
class Submission:
    codes: set[str] = field(default_factory=set)  # of the homeworks that it was made from
    typed_id: str = ""
    shown_for: set[str] = field(default_factory=set)  # the tags of those whose questions are in its outputs
    attempts: dict[int, list[Attempt]] = field(default_factory=lambda: defaultdict(list))
    # By question and letter. The letter is "" for prose that is above the question's first written part.
    prose: dict[tuple[int, str], str] = field(default_factory=lambda: defaultdict(str))

    @property
    def last_run(self) -> float:
        return max((attempt.time for attempts in self.attempts.values() for attempt in attempts), default=0)


def read_submission(content: bytes) -> Submission:
    """A notebook is known by its content, whatever the file is called."""
    try:
        cells = json.loads(content)["cells"]
        if len(cells) > _MOST_CELLS:
            raise Unreadable(f"has more than the limit of {_MOST_CELLS:,} cells")
        return _Reader(cells).read()
    except Unreadable:
        raise
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
        looks_like_one = content.lstrip(b"\xef\xbb\xbf \r\n")[:1] == b"{"
        raise Unreadable("is damaged" if looks_like_one else "is not a notebook" if content else "is empty") from None


def salvage(content: bytes) -> Submission:
    """The id, if it can still be seen in a file that cannot be marked."""
    found = re.search(rb"""\bstudent = \\?["']([^"'\\\n]{1,200})""", content)
    return Submission(typed_id=found[1].decode(errors="replace") if found and found[1] != b"..." else "")


class _Reader:
    """It goes down the notebook, and knows which question it is under."""

    def __init__(self, cells: list[dict[str, Any]]) -> None:
        self._cells = [(cell, "".join(cell.get("source", ""))) for cell in cells]
        self._code = {fingerprint(source) for cell, source in self._cells if cell["cell_type"] == "code"}
        self._found, self._has_summary = Submission(), False
        self._under, self._shown, self._letter, self._working = 0, 0, "", ""

    def read(self) -> Submission:
        found = self._found
        not_code: dict[int, list[Attempt]] = {}
        for cell, source in self._cells:
            if cell["cell_type"] == "code":
                self._read_code(cell, source)
            else:
                self._read_prose(cell, source)
                not_code |= {number: [Attempt(lines, {})] for number, lines in _by_question(source).items()}
        if not self._has_summary:  # one key turns an answer's cell into Markdown, and only the summary warns of it
            found.attempts = not_code | found.attempts
        return found

    def _move(self, numbers: list[str]) -> None:
        if numbers and (number := int(numbers[-1] or 0)) != self._under:
            self._under, self._letter, self._working = number, "", ""

    def _read_prose(self, cell: dict[str, Any], source: str) -> None:
        heading = _WRITTEN_HEADING.match(source)
        letter = cell.get("metadata", {}).get(RECEIPT) or (heading and (heading[1] or "a"))
        if not letter:  # a written answer may have headings of its own
            self._move(_HEADING.findall(source))
        self._letter = str(letter or self._letter)
        words = _WRITTEN_HEADING.sub("", source) if letter else _HEADING.sub("", source)
        if (words := words.replace(WRITE_HERE, "").strip()) and words != SUMMARY:
            self._found.prose[self._under, self._letter] += f"{words}\n\n"

    def _read_code(self, cell: dict[str, Any], whole: str) -> None:
        pieces = _SETUP.split(whole)  # the packed questions grow with the class, so they are searched only once
        source, found = " ".join(pieces[::2]).replace("\r\n", "\n"), self._found
        if shows := _SHOW.findall(source):
            self._move(shows)
            self._shown = self._under
        receipts = [each for out in cell.get("outputs", []) if (each := out.get("metadata", {}).get(RECEIPT))]
        self._has_summary |= any("is_summary" in each for each in receipts)
        found.codes.update(pieces[1::2])
        found.shown_for.update(each["student"] for each in receipts if isinstance(each.get("student"), str))
        for typed in _STUDENT.findall(source):
            if (typed := typed[:200].strip(" \t;\"'“”‘’")).strip("."):
                found.typed_id = typed
        count = count if isinstance(count := cell.get("execution_count"), int) else 0
        for number, lines, receipt in self._answers_in(source, [each for each in receipts if "answer" in each]):
            is_edited = bool(receipt) and receipt.get("cell") != fingerprint(whole)
            is_stale = not self._code.issuperset(receipt.get("working", ()))
            is_elsewhere = number not in (self._under, self._shown)
            attempt = Attempt(lines, receipt, is_edited, is_stale, is_elsewhere, count, self._working)
            found.attempts[number].append(attempt)
        self._working = f"{self._working}\n{source}"[: _LONGEST_WORKING + 1]

    def _answers_in(self, source: str, receipts: list[dict[str, Any]]) -> Iterator[tuple[int, str, dict[str, Any]]]:
        """Each question that a cell answers, with its lines and its receipt."""
        if checked := _by_question(source):
            latest = {each.get("question"): each for each in receipts}
            yield from ((number, lines, latest.get(number, {})) for number, lines in checked.items())
        elif receipts or ANSWER_LINE.search(source):
            receipt = receipts[-1] if receipts else {}
            # Between a heading and its question, the notebook will have said that the cell answers the one before.
            yield self._shown if receipt.get("question") == self._shown else self._under, source, receipt


def _by_question(source: str) -> dict[int, str]:
    """The lines for each question that a cell checks. There are several where cells have been merged."""
    pieces = CHECK_LINE.split(source)
    lines = dict(zip(map(int, pieces[1::2]), pieces[::2], strict=False))
    return lines if len(lines) > 1 else dict.fromkeys(lines, source)

"""Read the id and the answers that are saved in a student's notebook."""

import json
import re
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from course_lib.classroom._homework import RECEIPT, fingerprint, is_blank, is_misshapen, plain
from course_lib.questions import Statement

from .calculator import ANSWER_LINE, calculate
from .collecting import Unreadable

_MOST_CELLS = 2000
_SETUP = re.compile(r"""Homework\(\s*["'](\w+)["'](?:,\s*"[^"]*")?""")
_STUDENT = re.compile(r"""^[ \t]*student[ \t]*=(?!=)[ \t]*("[^"\n]+"|[^#\n]*)""", re.MULTILINE)
_HEADING = re.compile(r"^#{1,6} Question (\d{1,3})\b", re.MULTILINE)
_SHOW, _CHECK = (re.compile(rf"^[ \t]*homework\.{call}\( ?(\d{{1,3}})\b.*", re.M) for call in ("show", "check"))

NOT_RUN = "typed but never run, and marked as typed"
EDITED = "edited after the last run, and marked as typed"
STALE = "edited after the last run, so the value from that run was marked"
UNKNOWN = "not marked, because the answer is code that was never run, or that failed"
COMMA = "a comma was read as a decimal point"
QUOTED = "a number in quotation marks was read as a number"
BARE = "a word without straight quotation marks was read as that word"
SEVERAL = "several cells give different answers, and the last under the question was marked"
NO_CELL = "the answer's cell is missing"
MISSHAPEN = "the answer is not in the form that was asked for"


class Cell(NamedTuple):
    """A cell that may answer a question."""

    source: str
    receipt: dict[str, Any] | None
    was_run: bool
    standing: tuple[bool, bool]  # whether it checks that question, and whether it is under its heading


class Answer(NamedTuple):
    value: Any
    remarks: tuple[str, ...] = ()
    line: str = ""  # as typed, where it has no value


@dataclass
class Submission:
    codes: set[str] = field(default_factory=set)  # of the homeworks that it was made from
    typed_id: str = ""
    shown_for: set[str] = field(default_factory=set)  # the tags of those whose questions are in its outputs
    cells: dict[int, list[Cell]] = field(default_factory=dict)

    def answer(self, number: int, statement: Statement) -> Answer:
        cells = sorted(self.cells.get(number, []), key=lambda cell: cell.standing)
        answers = [_answer(cell, statement) for cell in cells]
        given = [answer for answer in answers if not is_blank(answer.value)]
        if not given:
            return max(answers, key=lambda answer: answer.remarks, default=Answer(None, (NO_CELL,)))
        value, remarks, _ = given[-1]
        if any(other.value != value for other in given):
            remarks += (SEVERAL,)
        if is_misshapen(value, statement):
            remarks += (MISSHAPEN,)
        return Answer(value, remarks)


def read_submission(content: bytes) -> Submission:
    """A notebook is known by its content, whatever the file is called."""
    try:
        cells = json.loads(content)["cells"]
        if len(cells) > _MOST_CELLS:
            raise Unreadable(f"has more than the limit of {_MOST_CELLS:,} cells")
        return _read(cells)
    except Unreadable:
        raise
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
        looks_like_one = content.lstrip(b"\xef\xbb\xbf \r\n")[:1] == b"{"
        raise Unreadable("is damaged" if looks_like_one else "is not a notebook" if content else "is empty") from None


def salvage(content: bytes) -> Submission:
    """The id, if it can still be seen in a file that cannot be marked."""
    found = re.search(rb"""\bstudent = \\?["']([^"'\\\n]{1,200})""", content)
    return Submission(typed_id=found[1].decode(errors="replace") if found and found[1] != b"..." else "")


def _read(cells: list[dict[str, Any]]) -> Submission:
    found, section = Submission(), 0
    for cell in cells:
        whole, is_code = "".join(cell.get("source", "")), cell["cell_type"] == "code"
        pieces = _SETUP.split(whole)  # the packed questions grow with the class, so they are searched only once
        source = " ".join(pieces[::2]).replace("\r\n", "\n")
        section = int([section, *(_SHOW if is_code else _HEADING).findall(source)][-1])
        checked = _by_question(source)
        if not is_code and not checked:  # one key turns an answer's cell into Markdown
            continue
        receipts = [each for out in cell.get("outputs", []) if (each := out.get("metadata", {}).get(RECEIPT))]
        found.codes.update(pieces[1::2])
        found.shown_for.update(each["student"] for each in receipts if isinstance(each.get("student"), str))
        for typed in _STUDENT.findall(source):
            if (typed := typed[:200].strip(" \t;\"'“”‘’")).strip("."):
                found.typed_id = typed
        now, was_run = receipts and fingerprint(whole), cell.get("execution_count") is not None
        latest = {each.get("question"): {**each, "is_fresh": each.get("cell") == now} for each in receipts}
        for number, lines in (checked or ({section: source} if ANSWER_LINE.search(source) else {})).items():
            standing = bool(checked), number == section
            found.cells.setdefault(number, []).append(Cell(lines, latest.get(number), was_run, standing))
    return found


def _by_question(source: str) -> dict[int, str]:
    """The lines for each question that a cell checks. There are several where cells have been merged."""
    pieces = _CHECK.split(source)
    lines = dict(zip(map(int, pieces[1::2]), pieces[::2], strict=False))
    return lines if len(lines) > 1 else dict.fromkeys(lines, source)


def _answer(cell: Cell, statement: Statement) -> Answer:
    """What the cell showed, if it is unchanged since. Or else what is typed, or failing that what it last showed."""
    saved = plain(cell.receipt.get("answer")) if cell.receipt else None
    line = ["", *ANSWER_LINE.findall(cell.source)][-1].strip()[:300]
    answer = None
    if cell.receipt and cell.receipt["is_fresh"] and not is_blank(saved):
        answer = Answer(saved)
    else:
        with suppress(KeyError):
            typed = plain(calculate(cell.source))
            is_as_run = typed == saved if cell.receipt else cell.was_run
            answer = Answer(typed, () if is_as_run or is_blank(typed) else (EDITED if cell.receipt else NOT_RUN,))
    if answer is None or is_misshapen(answer.value, statement):
        answer = _with_points(line, statement) or _with_quotes(line, statement) or answer
    if answer is None:
        answer = Answer(None, (UNKNOWN,), line) if is_blank(saved) else Answer(saved, (STALE,))
    return _unquoted(answer, statement)


def _with_points(line: str, statement: Statement) -> Answer | None:
    """The line with decimal commas, if it makes sense only so. 1,250 could be either of two numbers, and is left."""

    def pointed(digits: re.Match[str]) -> str:
        is_decimal = re.fullmatch(r"\d+,\d+", digits[0]) and not re.fullmatch(r"[1-9]\d{0,2},\d{3}", digits[0])
        return digits[0].replace(",", ".") if is_decimal else digits[0]

    if (mended := re.sub(r"\d[\d.,]*\d", pointed, line)) != line:
        with suppress(KeyError, ValueError):
            statement.split(value := plain(calculate(f"answer = {mended}")))
            return Answer(value, (COMMA,))
    return None


def _with_quotes(line: str, statement: Statement) -> Answer | None:
    """The line with its options in quotation marks, if that is all that it lacks."""
    options = sorted({option for ask in statement.asks for option in ask.options}, key=len, reverse=True)
    word = rf"""["'“”‘’]?\b({"|".join(map(re.escape, options))})\b["'“”‘’]?"""
    if options and (mended := re.sub(word, r'"\1"', line, flags=re.IGNORECASE)) != line:
        with suppress(KeyError):
            if not is_misshapen(value := plain(calculate(f"answer = {mended}")), statement):
                return Answer(value, (BARE,))
    return None


def _unquoted(answer: Answer, statement: Statement) -> Answer:
    try:
        entries = statement.split(answer.value)
    except ValueError:
        return answer
    quoted = [
        not ask.options and isinstance(entry, str) and re.fullmatch(r" *[-+]?[0-9]*\.?[0-9]+ *", entry)
        for ask, entry in zip(statement.asks, entries, strict=True)
    ]
    if not any(quoted):
        return answer
    value = plain([float(entry) if is_quoted else entry for entry, is_quoted in zip(entries, quoted, strict=True)])
    return Answer(value if len(value) > 1 else value[0], (*answer.remarks, QUOTED))

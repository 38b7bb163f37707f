"""Which answer counts. The notebook and the marker both decide it here, so that they cannot disagree."""

import hashlib
import math
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np

from ..exercises._answers import as_numbers
from ..questions import Statement
from ._calculating import ANSWER_LINE, calculate

# A receipt is what an output's metadata holds under this key: whose question it was, and the answer as it was run.
RECEIPT = "lattice_course"
CHECK_LINE = re.compile(r"^[ \t]*homework\.check\( ?(\d{1,3})\b.*", re.MULTILINE)

NOT_RUN = "typed but never run, or its output was cleared, so it was marked as typed"
EDITED = "edited after the last run, and marked as typed"
OLD_VALUE = "edited after the last run, so the value from that run was marked"
STALE = "its working was changed or deleted after the answer was run, so the answer may be out of date"
OTHER_ID = "the answer was first given for another id's questions"
UNKNOWN = "not marked, because the answer is code that failed, or that has no saved result"
COMMA = "a comma was read as a decimal point"
QUOTED = "a number in quotation marks was read as a number"
BARE = "a word without straight quotation marks was read as that word"
LATEST = "several cells give different answers, and the latest that was recorded counts"
NONE_RUN = "several cells give different answers and none was recorded, so the given cell counts, or else the lowest"
ELSEWHERE = "a cell under another question also answers this one, and does not count"
NO_CELL = "the answer's cell is missing, or is no longer a code cell"
MISSHAPEN = "the answer is not in the form that was asked for"


class Attempt(NamedTuple):
    """A cell that may answer a question."""

    source: str
    receipt: dict[str, Any]  # empty if it has none
    is_edited: bool = False  # since the receipt
    is_stale: bool = False
    is_elsewhere: bool = False  # it checks this question, but is under another
    execution_count: int = 0
    working: str = ""  # the code above it, under the same question

    @property
    def was_run(self) -> bool:
        """Not so if the answer was typed over three dots that had been run."""
        if not self.receipt:
            return self.execution_count > 0
        return not self.is_edited or not is_blank(self.receipt.get("answer"))

    @property
    def time(self) -> float:
        """Seconds since 1970, or 0 in the receipts of earlier releases."""
        return at if isinstance(at := self.receipt.get("at"), float) and math.isfinite(at) else 0.0


class Answer(NamedTuple):
    value: Any
    remarks: tuple[str, ...] = ()
    line: str = ""  # as typed, where it has no value


def counting_answer(attempts: Iterable[Attempt], statement: Statement, student: str | None) -> Answer:
    """The latest that was run, or else what was typed. A blank never replaces an answer. `student` is a tag."""
    read = [(attempt, _read(attempt, statement)) for attempt in sorted(attempts, key=_standing)]
    given = [(attempt, answer) for attempt, answer in read if not is_blank(answer.value)]
    if not given:
        return max((answer for _, answer in read), key=lambda answer: answer.remarks, default=Answer(None, (NO_CELL,)))
    attempt, (value, remarks, _) = given[-1]
    rivals = [other for other, answer in given if answer.value != value]
    rule = LATEST if attempt.was_run else NONE_RUN
    if not attempt.is_elsewhere and all(other.is_elsewhere for other in rivals):
        rule = ELSEWHERE
    given_for = attempt.receipt.get("first_for") or attempt.receipt.get("student") or student
    warnings = {
        rule: rivals,
        STALE: attempt.is_stale and EDITED not in remarks,
        OTHER_ID: given_for != student and EDITED not in remarks,
    }
    return Answer(value, (*remarks, *(warning for warning, applies in warnings.items() if applies)))


def _standing(attempt: Attempt) -> tuple[bool, bool, float, int]:
    if attempt.was_run:
        return not attempt.is_elsewhere, True, attempt.time, attempt.execution_count
    return not attempt.is_elsewhere, False, 0, bool(CHECK_LINE.search(attempt.source))


def _read(attempt: Attempt, statement: Statement) -> Answer:
    """What the cell showed, if it is unchanged since. Or else what is typed, or failing that what it last showed."""
    saved = plain(attempt.receipt.get("answer"))
    is_fresh = bool(attempt.receipt) and not attempt.is_edited
    line = ["", *ANSWER_LINE.findall(attempt.source)][-1].strip()[:300]
    answer = None
    if is_fresh and not attempt.receipt.get("failed"):
        answer = Answer(saved)
    else:
        with suppress(KeyError):
            # A cell that has just failed is read alone, as it was by the notebook that reported it.
            typed = plain(calculate(attempt.source, "" if is_fresh else attempt.working))
            is_as_run = is_fresh or is_blank(typed) or (typed == saved if attempt.receipt else attempt.was_run)
            answer = Answer(typed, () if is_as_run else (EDITED if attempt.receipt else NOT_RUN,))
    if answer is not None and not is_misshapen(answer.value, statement):
        return answer
    fallback = Answer(None, (UNKNOWN,), line) if is_blank(saved) else Answer(saved, (OLD_VALUE,))
    answer = _unquoted(next(_mended(line, statement), answer or fallback), statement)
    return answer._replace(remarks=answer.remarks + (MISSHAPEN,) * is_misshapen(answer.value, statement))


def _mended(line: str, statement: Statement) -> Iterator[Answer]:
    """The line with points for its decimal commas, or with its options in quotation marks, where it then fits."""

    def pointed(digits: re.Match[str]) -> str:  # 1,250 could be either of two numbers, and is left
        is_decimal = re.fullmatch(r"\d+,\d+", digits[0]) and not re.fullmatch(r"[1-9]\d{0,2},\d{3}", digits[0])
        return digits[0].replace(",", ".") if is_decimal else digits[0]

    options = sorted({option for ask in statement.asks for option in ask.options}, key=len, reverse=True)
    word = rf"""["'“”‘’]?\b({"|".join(map(re.escape, options))})\b["'“”‘’]?"""
    readings = {
        COMMA: re.sub(r"\d[\d.,]*\d", pointed, line),
        BARE: re.sub(word, r'"\1"', line, flags=re.IGNORECASE) if options else line,
    }
    for remark, mended in readings.items():
        with suppress(KeyError):
            answer = Answer(plain(calculate(f"answer = {mended}")), (remark,))
            if mended != line and not is_misshapen(_unquoted(answer, statement).value, statement):
                yield answer


def _unquoted(answer: Answer, statement: Statement) -> Answer:
    asks = [ask for ask in statement.asks if not ask.is_written]
    entries = answer.value if isinstance(answer.value, list) else [answer.value]
    quoted = [
        not ask.options and isinstance(entry, str) and re.fullmatch(r" *[-+]?[0-9]*\.?[0-9]+ *", entry)
        for ask, entry in zip(asks, entries, strict=False)
    ]
    if len(entries) != len(asks) or not any(quoted):
        return answer
    value = plain([float(entry) if is_quoted else entry for entry, is_quoted in zip(entries, quoted, strict=True)])
    return Answer(value if len(value) > 1 else value[0], (*answer.remarks, QUOTED))


def plain(answer: Any) -> Any:
    """Anything at all as a short word, a finite number or None, or one flat list of those."""

    def entry(part: Any) -> float | str | None:
        if part is None or part is ...:
            return None
        if isinstance(part, str):
            return part[:200].encode(errors="replace").decode()
        if (number := as_numbers(part)) is None or number.size != 1:
            return f"<{type(part).__name__}>"
        return number.item() if math.isfinite(number.item()) else f"<{number.item()}>"

    answer = answer.tolist() if isinstance(answer, np.ndarray) else answer
    return [entry(part) for part in answer[:100]] if isinstance(answer, list | tuple) else entry(answer)


def is_blank(value: Any) -> bool:
    return all(entry is None for entry in (value if isinstance(value, list) else [value]))


def is_misshapen(value: Any, statement: Statement) -> bool:
    """Whether anything is amiss besides the parts left out."""
    try:
        entries = statement.split(value)
    except ValueError:
        return True
    return not all(entry is ... or ask.fits(entry) for ask, entry in zip(statement.asks, entries, strict=True))


def shown(value: Any) -> str:
    if isinstance(value, list):
        return f"[{', '.join(map(shown, value))}]"
    return "..." if value is None else f'"{value}"' if isinstance(value, str) else f"{value:.12g}"


def fingerprint(source: str) -> str:
    """It tells the marker whether a cell was edited after it was run."""
    return hashlib.sha256(" ".join(source.split()).encode(errors="replace")).hexdigest()[:12]

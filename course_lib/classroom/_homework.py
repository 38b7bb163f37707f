"""What a hand-out calls on a student's machine. Hand-outs are stored work: keep reading every format."""

import base64
import hashlib
import json
import math
import zlib
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ..exercises._answers import as_numbers
from ..exercises._verdict import as_text
from ..questions import Statement
from ._ids import find_tag

RECEIPT = "lattice_course"  # in an output's metadata: whose question it was, and the answer as it was when run
_FORMAT = 1
_GOOD, _BAD, _WAITING = "#0072B2", "#D55E00", "#888888"  # not green, which the lessons keep for "correct"


class Homework:
    """Everyone's questions, and no answers. The hand-out's first cell makes one."""

    def __init__(self, code: str, questions: str) -> None:
        try:
            data = json.loads(zlib.decompress(base64.b64decode(questions)))
        except (ValueError, zlib.error):
            raise ValueError("This cell has been changed. Copy it again from a fresh hand-out.") from None
        if data["format"] > _FORMAT:
            raise ValueError("This hand-out needs a newer Lattice Course. Update it, then restart the kernel.")
        self._code, self._tags, self._questions = code, data["students"], data["questions"]
        self._tag: str | None = None

    def begin(self, student: str | int) -> None:
        """Choose whose numbers are shown."""
        typed = "" if student is ... else str(student).strip()
        self._tag = find_tag(self._code, typed, self._tags)
        if self._tag:
            self._say(_GOOD, f"These are the questions for {typed}.", "Check that id, then run the cells below.")
        elif not typed.strip("."):
            self._say(_WAITING, "Who are you?", "Put your id between the quotation marks, and run all the cells.")
        else:
            advice = "Check it, and keep the quotation marks. If you joined late, ask for a new hand-out."
            self._say(_BAD, f"{typed} is not on this hand-out's class list.", advice)

    def show(self, number: int) -> None:
        """Show a question, counted from 1."""
        if statement := self._statement(number):
            places = ", ".join(letter.strip("() ") for letter in statement.letters)
            form = [f"Give a list, [{places}], with three dots for any part that you leave out."] if places else []
            html = statement.html() + "".join(f"<p><i>{line}</i></p>" for line in form)
            self._display(html, "\n".join([statement.text, *statement.prompts, *form]))

    def check(self, number: int, answer: Any) -> None:
        """Say whether an answer is well formed, and keep it in the cell's output for the marker."""
        if statement := self._statement(number):
            value = plain(answer)
            receipt = {"question": number, "answer": value, "cell": _running_cell()}
            if is_blank(value):
                advice = "Put your answer in place of the three dots, and run this cell."
                self._say(_WAITING, f"Question {number}: not answered yet.", advice, **receipt)
            elif faults := " ".join(statement.faults(value)):
                if is_misshapen(value, statement):
                    self._say(_BAD, f"Question {number}: {shown(value)} has the wrong form.", faults, **receipt)
                else:
                    self._say(_WAITING, f"Question {number}: so far you have {shown(value)}.", faults, **receipt)
            else:
                advice = "It has the right form. Whether it is correct, you will learn when it is marked."
                self._say(_GOOD, f"Question {number}: your answer is {shown(value)}.", advice, **receipt)

    def _statement(self, number: int) -> Statement | None:
        if type(number) is not int or not 1 <= number <= len(self._questions):
            raise ValueError(f"There is no question {number!r}. They run from 1 to {len(self._questions)}.")
        if self._tag is None:
            self._say(_WAITING, f"Question {number} needs your id.", "Fill it in at the top, and run all the cells.")
            return None
        return Statement.from_data(self._questions[number - 1][self._tags.index(self._tag)])

    def _say(self, colour: str, opening: str, rest: str, **receipt: Any) -> None:
        style = f"border-left: 5px solid {colour}; padding: 0.4em 0.8em"
        html = f'<div role="status" style="{style}"><b>{as_text(opening)}</b> {as_text(rest)}</div>'
        self._display(html, f"{opening} {rest}", **receipt)

    def _display(self, html: str, text: str, **receipt: Any) -> None:
        from IPython import get_ipython
        from IPython.display import display

        if get_ipython() is None:
            print(text)
        else:
            metadata = {RECEIPT: {"student": self._tag, **receipt}}
            display({"text/html": html, "text/plain": text}, metadata=metadata, raw=True)


def pack(statements: Mapping[str, Sequence[Statement]]) -> str:
    """Each tag's questions, as `Homework` takes them. Like is put beside like, where it compresses best."""
    tags = sorted(statements)  # which hides the roster's order
    questions = [[each.as_data() for each in same] for same in zip(*map(statements.__getitem__, tags), strict=True)]
    data = json.dumps({"format": _FORMAT, "students": tags, "questions": questions}, separators=(",", ":"))
    return base64.b64encode(zlib.compress(data.encode())).decode()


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


def _running_cell() -> str | None:
    from IPython import get_ipython

    history = getattr(get_ipython(), "history_manager", None)
    return fingerprint(history.input_hist_raw[-1]) if history else None

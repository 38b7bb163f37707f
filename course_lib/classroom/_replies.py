"""What a hand-out says of an answer, and how it is shown."""

import uuid
from typing import Any, NamedTuple

from ..exercises._verdict import as_text
from ..questions import Statement
from . import _answers
from ._answers import RECEIPT, Answer, is_blank, shown

GOOD, BAD, WAITING = "#0072B2", "#D55E00", "#888888"  # not green, which the lessons keep for "correct"
RUN_ALL = "choose Run > Run All Cells"
WELL_FORMED = "It has the right form. Whether it is correct, you will learn when it is marked."
_WARNINGS = {
    _answers.STALE: f"You have changed its working since, so it may be out of date: {RUN_ALL}.",
    _answers.OTHER_ID: "You first gave it for another id's questions. Check it against your own numbers.",
    _answers.UNKNOWN: "Its cell failed, so any answer that the cell held is lost. Mend the error, and run it again.",
    _answers.MISSHAPEN: "",  # the statement's own faults say more
}


class Reply(NamedTuple):
    colour: str
    opening: str
    rest: str = ""


class Output:
    """One output of a cell. Showing it again changes it where it stands, whichever cell is running."""

    def __init__(self) -> None:
        self._id = uuid.uuid4().hex
        self._shown: Any = None

    def say(self, *replies: Reply, **receipt: Any) -> None:
        boxes = (
            f'<div role="status" style="border-left: 5px solid {colour}; padding: 0.4em 0.8em">'
            f"<b>{as_text(opening)}</b> {as_text(rest)}</div>"
            for colour, opening, rest in replies
        )
        self.show("".join(boxes), "\n".join(f"{opening} {rest}".strip() for _, opening, rest in replies), **receipt)

    def show(self, html: str, text: str, **receipt: Any) -> None:
        from IPython import get_ipython
        from IPython.display import display

        if (html, receipt) == self._shown:
            return
        is_update, self._shown = self._shown is not None, (html, receipt)
        if get_ipython() is None:
            print(text)
        else:
            data = {"text/html": html, "text/plain": text}
            display(data, metadata={RECEIPT: receipt}, raw=True, display_id=self._id, update=is_update)


def about_answer(number: int, answer: Answer, statement: Statement, is_certain: bool = True) -> Reply:
    """It speaks of form alone. An answer is not certain if a cell that we cannot place may have replaced it."""
    warnings = [_WARNINGS.get(remark, f"{remark.capitalize()}.") for remark in answer.remarks]
    if is_blank(answer.value):
        state = "not answered yet" if is_certain and not warnings else "no answer is recorded here"
        advice = " ".join(warnings) or "Put your answer in place of the three dots, and run that cell."
        return Reply(BAD if warnings else WAITING, f"Question {number}: {state}.", advice)
    faults = statement.faults(answer.value)
    state = "recorded here" if not is_certain else "so far you have" if faults else "your answer is"
    colour = BAD if _WARNINGS.keys() & set(answer.remarks) else WAITING if faults else GOOD
    form = faults or [WELL_FORMED]
    advice = " ".join(filter(None, warnings + form))
    if _answers.MISSHAPEN in answer.remarks:
        return Reply(colour, f"Question {number}: {shown(answer.value)} has the wrong form.", advice)
    return Reply(colour, f"Question {number}: {state} {shown(answer.value)}.", advice)


def about_unplaced(value: Any, is_stale: bool) -> Reply:
    """For a cell of the student's own that was run by itself, so that only the marker can see where it is."""
    if is_blank(value):
        return Reply(BAD, "This cell has recorded no answer.", f"Mend any error in it, and {RUN_ALL}.")
    advice = f"It replaces any answer that you ran there before. To see it in the summary, {RUN_ALL}."
    opening = f"Recorded {shown(value)} for the question that this cell is under."
    return Reply(BAD, opening, _WARNINGS[_answers.STALE]) if is_stale else Reply(GOOD, opening, advice)

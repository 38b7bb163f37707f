"""What a hand-out calls on a student's machine. Hand-outs are stored work: keep reading every format."""

import base64
import json
import time
import zlib
from collections.abc import Hashable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from ..exercises._verdict import as_text
from ..questions import Statement
from ._answers import CHECK_LINE, Answer, Attempt, counting_answer, fingerprint, is_blank, plain, shown
from ._ids import find_tag
from ._replies import BAD, GOOD, RUN_ALL, WAITING, WELL_FORMED, Output, Reply, about_answer, about_unplaced
from ._watching import Watcher

_FORMAT = 2  # a hand-out of format 1 has no summary, weights or written parts
_NEEDS_ID = "Fill it in at the top, and run all the cells."


class _Record(NamedTuple):
    """An answer that was run. `number` is None if we cannot tell which question it is under."""

    number: int | None
    attempt: Attempt
    cell_id: str | None
    output: Output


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
        self._typed = ""
        self._records: dict[Hashable, _Record] = {}
        self._shown: dict[int, Output] = {}
        self._summary: Output | None = None
        self._has_checked = False  # in the cell that is running
        self._watcher = Watcher(self._before_cell, self._after_cell)

    def begin(self, student: str | int) -> None:
        """Choose whose numbers are shown."""
        self._typed = typed = "" if student is ... else str(student).strip()
        self._tag = find_tag(self._code, typed, self._tags)
        if not typed.strip("."):
            reply = Reply(WAITING, "Who are you?", "Put your id between the quotation marks, and run all the cells.")
        elif not self._tag:
            advice = "Check it, and keep the quotation marks. If you joined late, ask for a new hand-out."
            reply = Reply(BAD, f"{typed} is not on this hand-out's class list.", advice)
        elif any(each.attempt.receipt["first_for"] not in (None, self._tag) for each in self._records.values()):
            advice = f"Some of your answers were given for another id's questions. Work them again, and {RUN_ALL}."
            reply = Reply(BAD, f"Your id is now {typed}.", advice)
        else:
            reply = Reply(GOOD, f"Your id is {typed}.", f"Check that it is right. To see its questions, {RUN_ALL}.")
        Output().say(reply, student=self._tag)
        for number in self._shown:
            self._show(number)

    def show(self, number: int) -> None:
        """Show a question, counted from 1."""
        self._check_number(number)
        self._shown[number], self._watcher.under = Output(), number
        self._show(number)

    def check(self, number: int, answer: Any) -> None:
        """Say whether an answer is well formed, and keep it in the cell's output for the marker."""
        self._check_number(number)
        self._has_checked = True
        self._record(number, plain(answer))

    def summary(self) -> None:
        """List the answers that will be marked. The list is kept up to date as other cells are run."""
        self._summary, self._watcher.under = Output(), None
        self._refresh()

    def _check_number(self, number: int) -> None:
        if type(number) is not int or not 1 <= number <= len(self._questions):
            raise ValueError(f"There is no question {number!r}. They run from 1 to {len(self._questions)}.")

    def _statement(self, number: int) -> Statement:
        return Statement.from_data(self._questions[number - 1][self._tags.index(self._tag)])

    def _show(self, number: int) -> None:
        if self._tag is None:
            self._shown[number].say(Reply(WAITING, f"Question {number} needs your id.", _NEEDS_ID))
            return
        statement = self._statement(number)
        parts = zip(statement.letters, statement.asks, strict=True)
        typed = [letter.strip("() ") for letter, ask in parts if not ask.is_written]
        form = f"Give a list, [{', '.join(typed)}], with three dots for any part that you leave out."
        lines = [form] * (len(typed) > 1)
        html = f"{statement.html()}<p><i>{''.join(lines)} This question is for {as_text(self._typed)}.</i></p>"
        self._shown[number].show(html, "\n".join([statement.text, *statement.prompts, *lines]), student=self._tag)

    def _before_cell(self) -> None:
        self._has_checked = False
        self._records = {key: each for key, each in self._records.items() if each.cell_id not in self._watcher.wiped}

    def _after_cell(self, sets_answer: bool, failed: bool) -> None:
        named = [n for n in map(int, CHECK_LINE.findall(self._watcher.source)) if 1 <= n <= len(self._questions)]
        if not self._has_checked and (sets_answer or (failed and named)):
            self._record(named[0] if named else None, None if failed else self._watcher.answer, failed)
        for key, record in self._records.items():
            is_stale = not self._watcher.corrected.isdisjoint(record.attempt.receipt["working"])
            if is_stale and not record.attempt.is_stale:
                value, advice = shown(record.attempt.receipt["answer"]), f"To bring it up to date, {RUN_ALL}."
                Output().say(Reply(BAD, f"Your answer {value} came from working that has now changed.", advice))
            self._records[key] = record._replace(attempt=record.attempt._replace(is_stale=is_stale))
        self._refresh()

    def _record(self, checked: int | None, value: Any, failed: bool = False) -> None:
        watcher, number = self._watcher, checked or self._watcher.under
        cell = fingerprint(watcher.source)
        is_given = self._tag and not is_blank(value)
        first_for = watcher.first_given.setdefault(f"{cell} {value}", self._tag) if is_given else None
        receipt = {"student": self._tag, "question": number, "answer": value, "cell": cell, "at": time.time()}
        receipt |= {"failed": failed, "working": sorted(watcher.origins()), "first_for": first_for}
        attempt = Attempt(watcher.source, receipt, is_elsewhere=watcher.under not in (None, number))
        key = watcher.cell_id or checked or cell, checked  # some front ends send no id
        self._records.pop(key, None)
        self._records[key] = _Record(number, attempt, watcher.cell_id, Output())
        self._refresh()

    def _refresh(self) -> None:
        for record in self._records.values():
            record.output.say(self._reply(record), **record.attempt.receipt)
        if self._summary:
            self._summary.say(*self._summarise(), is_summary=True)

    def _counting(self, number: int) -> Answer:
        attempts = [record.attempt for record in self._records.values() if record.number == number]
        return counting_answer(attempts, self._statement(number), self._tag)

    def _unplaced(self, since: float = 0) -> list[Any]:
        later = (each.attempt for each in self._records.values() if not each.number and each.attempt.time >= since)
        return [
            each.receipt["answer"] for each in later if each.receipt["failed"] or not is_blank(each.receipt["answer"])
        ]

    def _reply(self, record: _Record) -> Reply:
        number, attempt = record.number, record.attempt
        if number is None:
            return about_unplaced(attempt.receipt["answer"], attempt.is_stale)
        if self._tag is None:
            return Reply(WAITING, f"Question {number} needs your id.", _NEEDS_ID)
        statement, counting = self._statement(number), self._counting(number)
        if counting_answer([attempt], statement, self._tag).value != counting.value:
            return Reply(
                WAITING, f"Question {number}: this cell does not count.", f"Another gave {shown(counting.value)}."
            )
        is_certain = not self._unplaced(0 if is_blank(counting.value) else attempt.time)
        return about_answer(number, counting, statement, is_certain)

    def _summarise(self) -> Iterator[Reply]:
        if self._tag is None:
            yield Reply(WAITING, "The summary needs your id.", _NEEDS_ID)
        elif unplaced := self._unplaced():
            values = ", ".join(map(shown, unplaced))
            advice = f"Each counts for the question that it is under. To see the list, {RUN_ALL}."
            advice += " If this message stays, a cell that is under no question sets `answer`: move or delete it."
            yield Reply(
                BAD, f"The summary cannot tell where these answers in cells of your own belong: {values}.", advice
            )
        else:
            yield Reply(GOOD, f"What will be marked for {self._typed}.", f"If you edit anything, {RUN_ALL} again.")
            for number in range(1, len(self._questions) + 1):
                statement = self._statement(number)
                if any(record.number == number for record in self._records.values()):
                    reply = about_answer(number, self._counting(number), statement)
                    yield reply._replace(rest=reply.rest.replace(WELL_FORMED, ""))
                elif not all(ask.is_written for ask in statement.asks):
                    advice = f"Check that its cell is still a code cell, and {RUN_ALL}."
                    yield Reply(BAD, f"Question {number}: its answer has not been run this time.", advice)
                for letter, ask in zip(statement.letters, statement.asks, strict=True):
                    if ask.is_written:
                        advice = "Your teacher will read what is in its Markdown cell."
                        yield Reply(WAITING, f"Question {number}{letter.strip()} is a written answer.", advice)


def pack(statements: Mapping[str, Sequence[Statement]]) -> str:
    """Each tag's questions, as `Homework` takes them. Like is put beside like, where it compresses best."""
    tags = sorted(statements)  # which hides the roster's order
    questions = [[each.as_data() for each in same] for same in zip(*map(statements.__getitem__, tags), strict=True)]
    data = json.dumps({"format": _FORMAT, "students": tags, "questions": questions}, separators=(",", ":"))
    return base64.b64encode(zlib.compress(data.encode())).decode()

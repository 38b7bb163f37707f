"""One student's work, marked against the key and corrected by the teacher."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from string import ascii_lowercase
from typing import Any, NamedTuple

from course_lib.classroom._answers import Answer, counting_answer, is_blank
from course_lib.classroom._ids import tag
from course_lib.questions._question import PartMark

from .corrections import Correction
from .key import Key, Student
from .submission import Submission


class Part(NamedTuple):
    label: str  # as in the hand-out: 2(c), or 2 if it is the only part
    prompt: str
    is_written: bool
    entry: Any  # what the student gave, or three dots
    mark: PartMark
    most: Fraction
    correction: Correction

    @property
    def points(self) -> Fraction:
        if self.correction.points is not None:
            return self.correction.points
        return self.most if self.mark.outcome == "correct" else Fraction()

    @property
    def is_right(self) -> bool:
        return self.mark.outcome == "correct" if self.correction.points is None else self.points == self.most


@dataclass(frozen=True)
class Marked:
    """One question. Points that the teacher sets for the whole of it replace those of its parts."""

    answer: Answer
    parts: list[Part]
    correction: Correction

    @cached_property
    def points(self) -> Fraction:
        if self.correction.points is not None:
            return self.correction.points
        return sum((part.points for part in self.parts), Fraction())

    def awaits(self, part: Part) -> bool:
        """Whether the teacher has still to mark this part."""
        return part.is_written and part.most > 0 and part.correction.points is self.correction.points is None


@dataclass(frozen=True)
class Script:
    """`notes` are fit for the student to read."""

    student: Student
    is_handed_in: bool
    questions: list[Marked]
    notes: list[str]

    @cached_property
    def total(self) -> Fraction:
        return sum((question.points for question in self.questions), Fraction())

    @property
    def answered(self) -> int:
        return sum(part.entry is not ... for question in self.questions for part in question.parts)

    @cached_property
    def pending(self) -> list[str]:
        """The labels of the parts that the teacher has still to mark."""
        return [part.label for each in self.questions for part in each.parts if self.is_handed_in and each.awaits(part)]


def score(key: Key, student: Student, work: Submission | None, corrections: Mapping[str, Correction]) -> Script:
    """`corrections` are this student's, by label."""
    questions, remarks = [], defaultdict(list)
    for number, (setting, question) in enumerate(zip(key.questions, student.questions, strict=True), 1):
        statement, answer = question.statement, Answer(None)
        if work and not all(ask.is_written for ask in statement.asks):
            answer = counting_answer(work.attempts.get(number, []), statement, tag(key.code, student.id))
        try:
            entries = statement.split(answer.value)
        except ValueError:
            entries = [... if is_blank(answer.value) else answer.value] * len(statement.asks)
        parts, prompts, loose = [], statement.prompts, work.prose.get((number, ""), "") if work else ""
        for at, mark in enumerate(question.mark_parts(answer.value)):
            label, is_written = f"{number}{statement.letters[at].strip()}", statement.asks[at].is_written
            if is_written:
                prose = work.prose.get((number, ascii_lowercase[at]), "") if work else ""
                entries[at], loose = (loose + prose).strip() or ..., ""
            correction, most = corrections.get(label, Correction()), setting.exact * mark.share
            parts.append(Part(label, prompts[at], is_written, entries[at], mark, most, correction))
        whole = corrections.get(str(number), Correction()) if len(parts) > 1 else Correction()
        questions.append(Marked(answer, parts, whole))
        for remark in answer.remarks:
            remarks[remark].append(f"Q{number}")
    notes = [f"{', '.join(numbers)}: {remark}." for remark, numbers in remarks.items()]
    script = Script(student, work is not None, questions, notes)
    if not notes and not script.answered:
        notes.append("The notebook has no answers: was it saved?" if work else "No submission.")
    return script

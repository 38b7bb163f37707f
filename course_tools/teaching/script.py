"""One student's work, marked against the key."""

from collections import defaultdict
from typing import NamedTuple

from course_lib.classroom._homework import is_blank
from course_lib.questions import Question
from course_lib.questions.rounding import by_hand

from .key import Key, Student
from .submission import Answer, Submission


class Script(NamedTuple):
    """`notes` are fit for the student to read."""

    is_handed_in: bool
    questions: list[Question]
    answers: list[Answer]
    points: list[float]
    notes: list[str]

    @property
    def total(self) -> float:
        return round(sum(self.points), 2)

    @property
    def answered(self) -> int:
        return sum(not is_blank(answer.value) for answer in self.answers)


def score(key: Key, student: Student, work: Submission | None) -> Script:
    questions = [Question.from_data(data) for data in student.questions]
    answers = [work.answer(at, each.statement) if work else Answer(None) for at, each in enumerate(questions, 1)]
    points, remarks = [], defaultdict(list)
    for number, (setting, question, answer) in enumerate(zip(key.questions, questions, answers, strict=True), 1):
        points.append(float(by_hand(setting.points * question.mark(answer.value).credit, 2)))
        for remark in answer.remarks:
            remarks[remark].append(f"Q{number}")
    notes = [f"{', '.join(numbers)}: {remark}." for remark, numbers in remarks.items()]
    script = Script(work is not None, questions, answers, points, notes)
    if not notes and not script.answered:
        notes.append("The notebook has no answers: was it saved?" if work else "No submission.")
    return script

"""Every question of the bank, worked as a student with a calculator would, from nothing but its words.

    by_hand("three_step_crr", question.statement)              # [0.5094, 44.28, 26.49] for seed 1
    by_hand(name, statement, table=True, carry=True, miscopy=0)

`Student` describes the habits. Each calculation is a function with its question's name, in a module here.
"""

from tests.questions.by_hand import lessons_01_03, lessons_04_07, lessons_08_10, lessons_11_15
from tests.questions.by_hand.student import Student

CALCULATIONS = vars(lessons_01_03) | vars(lessons_04_07) | vars(lessons_08_10) | vars(lessons_11_15)


def by_hand(name, statement, **habits):
    """The list that the student hands in. Written parts have no place in it."""
    student = Student(statement, **habits)
    if student.asks:
        CALCULATIONS[name](student)
    assert len(student.answers) == len(student.asks), f"{name} has {len(student.asks)} parts to answer"
    return student.answers

"""A released question keeps its name, and each seed its numbers, answers and slips. Only the wording may change."""

import pytest

from course_lib.questions import bank, find
from tests.questions.released import FEW, MANY, digest, line, released, shape

RELEASED = released()


def test_every_question_is_on_record():
    missing = [line(template) for template in bank() if template.name not in RELEASED]
    assert not missing, "add to released.txt:\n" + "\n".join(missing)


@pytest.mark.parametrize("name", RELEASED)
def test_a_few_seeds_give_what_they_always_did(name):
    template = find(name)
    assert [str(template.lesson), shape(template), digest(template, FEW)] == RELEASED[name][:3]


@pytest.mark.slow
@pytest.mark.parametrize("name", RELEASED)
def test_many_seeds_give_what_they_always_did(name):
    assert digest(find(name), MANY) == RELEASED[name][3]

"""What holds for the words of every question in the bank, the proofs included."""

import ast
import json
import re
from pathlib import Path

import pytest

from course_lib.questions import Question, bank, find
from course_lib.questions._text import paragraphs
from tests.questions.sample import FEW, PROOFS, posed

every_question = pytest.mark.parametrize("name", [template.name for template in bank()])
NICKNAMES = r"\b(chances?|coins?|cop(y|ies)|tickets?|dear(er)?|free money|holding on|the weights?|layers?|futures?)\b"


def everything_said(question):
    replies = [slip.reply for rule in question.parts.values() for slip in rule.slips]
    return [question.text, *question.parts, *question.solution, *replies]


@every_question
def test_its_name_is_its_own_and_it_has_a_title(name):
    assert [template.name for template in bank()].count(name) == 1 and find(name).function.__doc__


@every_question
def test_the_manual_lists_it_under_its_lesson(name):
    manual = (Path(__file__).parents[2] / "docs" / "questions.md").read_text(encoding="utf-8")
    row = re.search(rf"^\| {find(name).lesson} \|.*", manual, flags=re.MULTILINE).group()
    assert f"`{name}`" in row and (f"`{name}`\\*" in row) == bool(find(name).pose(0).tree)


@every_question
def test_it_uses_no_nickname_for_a_standard_term(name):
    for question in posed(name, FEW):
        assert not re.findall(NICKNAMES, " ".join([find(name).title, *everything_said(question)]), re.IGNORECASE)


@every_question
def test_it_is_plain_data(name):
    for question in posed(name, FEW):
        data = question.as_data()
        assert ast.literal_eval(repr(data)) == json.loads(json.dumps(data)) == data
        assert Question.from_data(data) == question and question.statement.faults(question.answer) == []


def test_at_least_eight_lessons_have_a_proof_and_the_names_say_which_they_are():
    assert len({find(name).lesson for name in PROOFS}) >= 8
    assert [template.name for template in bank() if template.name.startswith("prove_")] == PROOFS


@pytest.mark.parametrize("name", PROOFS)
def test_a_proof_waits_for_the_teacher_and_all_its_formulas_are_typeset(name):
    question = find(name).pose(0)
    assert {mark.outcome for mark in question.mark(None).marks} == {"pending"}
    assert not re.search(r"[\\{}^_]", re.sub("<[^>]*>", "", paragraphs(everything_said(question))))

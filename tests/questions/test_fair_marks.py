"""The bank gives honest working its marks, and gives none to a slip or to an answer that is far out."""

import re
from contextlib import suppress
from dataclasses import replace
from itertools import combinations, product

import pytest

from course_lib.questions import Number, find
from tests.questions.by_hand import by_hand
from tests.questions.by_hand.student import NUMBER, NUMBER_WORDS
from tests.questions.sample import FEW, MANY, NUMERICAL, on_seeds, posed

every_question = pytest.mark.parametrize("name", NUMERICAL)


def numbers(question):
    return {place: rule for place, rule in enumerate(question.parts.values()) if isinstance(rule, Number)}


def reaches_the_answers(name, statement, question):
    right = [rule.right for rule in question.parts.values()]
    wanted = [each if isinstance(each, str) else pytest.approx(each, rel=1e-7, abs=1e-9) for each in right]
    return by_hand(name, statement, decimals=None) == wanted


def test_three_step_crr_worked_to_four_decimals_earns_full_marks():
    question = find("three_step_crr").pose(1)
    assert question.answer == [0.5093, 44.27, 26.48]
    assert by_hand("three_step_crr", question.statement) == [0.5094, 44.28, 26.49]
    assert question.mark([0.5094, 44.28, 26.49]).credit == 1


def test_a_miscopied_node_of_two_step_put_loses_one_mark():
    result = find("two_step_put").pose(1).mark([9.10, 36.31, 19.13])
    assert [mark.outcome for mark in result.marks] == ["correct", "wrong", "correct"]
    assert result.credit == pytest.approx(2 / 3)


@on_seeds
@every_question
def test_unrounded_working_from_the_words_reaches_the_answers(name, seeds):
    assert [q.text for q in posed(name, seeds) if not reaches_the_answers(name, q.statement, q)] == []


@on_seeds
@every_question
def test_working_by_hand_earns_full_marks(name, seeds):
    for table, carry in product({False, "Φ from" in posed(name, seeds)[0].text}, [False, True]):
        lost = [
            q.text for q in posed(name, seeds) if q.mark(by_hand(name, q.statement, table=table, carry=carry))[1] < 1
        ]
        assert len(lost) <= 0.01 * seeds, (table, carry, lost)


@every_question
def test_a_question_says_how_to_find_phi_exactly_if_it_is_needed(name):
    needs_it = any(by_hand(name, q.statement) != by_hand(name, q.statement, table=True) for q in posed(name, FEW))
    assert {"Φ from" in question.text for question in posed(name, FEW)} == {needs_it}


@pytest.mark.slow
@pytest.mark.parametrize("name", [name for name in NUMERICAL if name != "jarrow_rudd_gap"])
def test_few_seeds_ask_for_more_than_four_decimals_or_the_nearest_entry(name):
    """The Jarrow-Rudd gap is a tiny difference, found from a ratio that is itself wanted to five decimals."""
    assert sum(bool(re.search("interpolate|work to at least", q.text)) for q in posed(name, MANY)) <= MANY / 4


@on_seeds
@every_question
def test_an_error_that_is_carried_loses_one_mark(name, seeds):
    for wrong in list(numbers(posed(name, seeds)[0]))[:-1]:
        lost = []
        for question in posed(name, seeds):
            answer = by_hand(name, question.statement, miscopy=wrong)
            marks = question.mark(answer).marks
            if 0 not in answer and not all(marks[place] for place in numbers(question) if place != wrong):
                lost.append((question.text, answer))
        assert len(lost) <= 0.03 * seeds, (wrong, lost)


@on_seeds
@every_question
def test_the_tolerance_reaches_neither_a_slip_nor_five_per_cent(name, seeds):
    for question in posed(name, seeds):
        for rule in numbers(question).values():
            assert rule.tolerance < 0.05 * abs(rule.right)
            written = [end for slip in rule.slips for end in (slip.answer, round(slip.answer, rule.decimals))]
            assert all(abs(answer - rule.right) > rule.tolerance for answer in written), question.text


def misprints(text):
    """The text with a number in words made one larger, or with two different figures swapped."""
    pieces = re.split(NUMBER, text.replace("zero-coupon", "Zero-coupon"))
    words = {place: NUMBER_WORDS.index(word) for place, word in enumerate(pieces) if word in NUMBER_WORDS[:-1]}
    figures = [place for place in range(1, len(pieces), 2) if not pieces[place].isalpha()]
    edits = [{place: NUMBER_WORDS[number + 1]} for place, number in words.items()]
    edits += [{i: pieces[j], j: pieces[i]} for i, j in combinations(figures, 2) if pieces[i] != pieces[j]]
    return ["".join(edit.get(place, piece) for place, piece in enumerate(pieces)) for edit in edits]


@every_question
def test_the_hand_calculation_notices_a_misprint(name):
    question, unnoticed = posed(name, FEW)[1], []
    for text in misprints(question.text):
        with suppress(AssertionError, LookupError, ValueError, ArithmeticError):
            if reaches_the_answers(name, replace(question.statement, text=text), question):
                unnoticed.append(text)
    assert unnoticed == []

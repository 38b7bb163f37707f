"""Drawing, posing, marking and storing one question."""

import hashlib
import json
from collections import Counter

import numpy as np
import pytest

from course_lib import Market, Option, replicate, tree
from course_lib.questions import Choice, Draw, Number, Question, Slip, Statement, Template, find

# The stored form of a question, as homework keys hold it. It must always open.
STORED = {
    "text": "A <b>share</b> costs $5 or $6.",
    "parts": [
        {"label": "Price", "right": 6.125, "decimals": 2, "slips": [[7.0, "Discount it."]], "praise": ""},
        {"label": "Trade", "right": "write", "decimals": None, "slips": [["buy", "It is dear."]], "praise": "Yes."},
    ],
    "working": ["First <i>this</i>.", "Then that."],
    "tree": [1, 2, {"stock": [[5.0], [4.0, 6.0]], "value": [[6.125], [9.5, 0.0]], "exercise": [[True], [False] * 2]}],
    "given": ["stock"],
}
QUESTION = Question.from_data(STORED)
ONE = Number(right=1, decimals=2)
FORK = replicate(lambda stock: stock, 100, 1.2, 0.9)


def question(**changes):
    return Question(**{"text": "Text.", "parts": {"x": ONE}, "working": "Working."} | changes)


def test_a_tree_rounds_halves_as_the_answer_does():
    picture = QUESTION.tree.picture()
    assert QUESTION.answers[0] == "6.13" and "6.13; 9.50" in picture.alt
    assert picture.figure.axes[0].texts[0].get_text() == "S 5.00\nV 6.13"


def test_the_stream_is_sha256_of_the_seed_and_a_count():
    draw = Draw("week 3")
    wanted = [int(hashlib.sha256(f"week 3/{count}".encode()).hexdigest(), 16) % 1000 for count in (1, 2, 3)]
    assert [draw.between(0, 999), draw.pick(range(1000)), draw.between(0, 999)] == wanted == [135, 63, 363]


def test_between_is_tidy_even_and_reaches_both_ends():
    draw = Draw(0)
    counts = Counter(repr(draw.between(0.1, 0.1 + 0.2, 0.05)) for _ in range(5000))
    assert set(counts) == {"0.1", "0.15", "0.2", "0.25", "0.3"} and min(counts.values()) > 900
    assert {repr(draw.between(-5, 5.0, 5)) for _ in range(50)} == {"-5", "0", "5"}


@pytest.mark.parametrize("ends", [(2, 1), (1.1, 1.4), (0, 1, 0), (0, 1, 0.3)])
def test_between_refuses_a_step_that_misses(ends):
    with pytest.raises(ValueError, match="needs a step"):
        Draw(0).between(*ends)


@pytest.mark.parametrize("options", [[], "call", {"call", "put"}])
def test_pick_needs_a_list(options):
    with pytest.raises(ValueError, match="needs a list"):
        Draw(0).pick(options)


def test_a_requirement_or_a_coinciding_slip_draws_again():
    def squares(draw):
        x = draw.between(0, 4)
        draw.require(x != 4)
        return question(parts={"x²": Number(right=x * x, decimals=0, slips=[Slip(2 * x, "That doubles it.")])})

    assert {Template("squares", squares).pose(seed).answer for seed in range(50)} == {1, 9}


@pytest.mark.parametrize(
    ("function", "words"),
    [
        (lambda draw: draw.require(False), r"1000 draws.*require.*at line \d+ of .*test_question.py"),
        (lambda draw: question(parts={"x": Number(right=1, decimals=1, slips=[Slip(1.04, "A")])}), "'A' coincides"),
        (lambda draw: question(parts={"x": Choice(right="a", slips=[Slip("A", "B")])}), "'B' coincides"),
        (lambda draw: 1 / 0, r"at line \d+ .* ZeroDivisionError"),
        (lambda draw: None, "must return a Question"),
    ],
)
def test_a_question_that_cannot_be_posed_says_why(function, words):
    with pytest.raises(ValueError, match=words):
        find(function)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"text": " "}, "text must be a string"),
        ({"parts": [ONE]}, "must be a dict"),
        ({"parts": {"x": 1.0}}, "a Number or a Choice"),
        ({"parts": {"x": Number(right=[1, 2], decimals=2)}}, "one finite number"),
        ({"parts": {"x": Number(right=np.nan, decimals=2)}}, "one finite number"),
        ({"parts": {"x": Number(right=1, decimals=0.01)}}, "an int from 0 to 8"),
        ({"parts": {"x": Number(right=1, decimals=2, slips=Slip(2, "No."))}}, "a list of Slip"),
        ({"parts": {"x": Number(right=1, decimals=2, slips=[Slip("No.", 2)])}}, "A slip in part 'x'"),
        ({"parts": {"x": Choice(right="a")}}, "offers no choice"),
        ({"working": [3]}, "Each step"),
        ({"tree": 3}, "what `replicate`"),
        ({"tree": replicate(lambda stock: stock, 100, 1.2, 0.9, steps=11)}, "fewer steps"),
        ({"given": ["stock"]}, "needs a tree"),
        ({"tree": FORK, "given": ["hedge"]}, "may hold only"),
    ],
)
def test_a_malformed_question_is_refused(changes, words):
    with pytest.raises(ValueError, match=words):
        question(**changes)


@pytest.mark.parametrize(
    ("answer", "credit", "said", "faults"),
    [
        ([6.13, "write"], 1, "Yes.", 0),
        ((6.12, " Write"), 1, "Yes.", 0),
        ([7, "write"], 0.5, "Discount it.", 0),
        ([55, "buy"], 0, "Compare your steps with the working. It is dear.", 0),
        ([6.125, ...], 0.5, "three dots", 1),
        ([None, "write"], 0.5, "three dots", 1),
        (["6.13", "sell"], 0, "quotation marks", 2),
        ([float("nan"), 10**5000], 0, "nan", 2),
        ([True, {}], 0, "one number", 2),
        (..., 0, "three dots", 2),
        (6.13, 0, "a list of 2 answers, not 1", 1),
    ],
    ids=lambda value: type(value).__name__,
)
def test_parts_earn_credit_and_form_is_judged_without_the_answers(answer, credit, said, faults):
    result = QUESTION.mark(answer)
    assert result.credit == credit and said in " ".join(mark.message for mark in result.marks)
    assert len(QUESTION.statement.faults(answer)) == faults


def test_one_part_takes_a_lone_answer_or_a_list_of_one():
    assert [question().mark(answer).credit for answer in (1, [1], np.array([1.0]), (1, 0), [])] == [1, 1, 1, 0, 0]


def test_the_stored_form_is_stable():
    assert QUESTION.as_data() == STORED
    assert QUESTION.answer == [6.13, "write"] and QUESTION.solution[-1] == "Answer: (a) 6.13; (b) write."


def test_a_statement_holds_no_answer():
    stored = json.dumps(QUESTION.statement.as_data())
    assert json.loads(stored) == {
        "text": STORED["text"],
        "asks": [["Price", 2, []], ["Trade", None, ["buy", "write"]]],
        "tree": [1, 2, {"stock": [[5.0], [4.0, 6.0]]}],
    }
    assert Statement.from_data(json.loads(stored)) == QUESTION.statement


@pytest.mark.parametrize("model", ["crr", pytest.param("kamrad_ritchken", marks=pytest.mark.slow)])
@pytest.mark.parametrize("given", [pytest.param([], marks=pytest.mark.slow), ["stock"]])
def test_a_blank_tree_is_the_same_whatever_the_claim(model, given):
    market = Market(spot=100, rate=0.1, volatility=0.2)
    options = [Option(kind=kind, strike=120, expiry=1, exercise="american") for kind in ("put", "call")]
    put, call = (question(tree=tree(option, market, model, 2), given=given) for option in options)
    assert put.statement.html() == call.statement.html() and put.solution_html() != call.solution_html()


def test_words_stay_text_in_html():
    page = QUESTION.statement.html() + QUESTION.solution_html()
    assert "&lt;b&gt;share" in page and "&lt;i&gt;this" in page and "<span>$</span>5" in page

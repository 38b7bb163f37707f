"""The marker itself. Each lesson's own rules are tested from its notebook."""

import sys
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

from course_lib import Step, check
from course_lib.exercises._function import Function
from course_lib.exercises._rules import Choice, Number, Slip

PRICE = Number(right=6.2549, decimals=2, slips=[Slip(6.38, "Discount it.")], praise="Yes.")
PAIR = Number(right=[0.44, -32], decimals=2, names=("Δ", "B"), slips=[], praise="Yes.")
FOUR = Number(right=0.5092, decimals=4, advice="Find u first.")
TRIPLE = Number(right=[4, 5, 6], decimals=0)
DOUBLE = Function(
    right=lambda x: 2 * np.asarray(x),
    cases=[{"x": 2}, {"x": 3}, {"x": [1.0, 5.0]}],
    slips=[Slip(lambda x: np.asarray(x) + 2, "That adds.")],
    praise="Yes.",
)


@pytest.mark.parametrize("answer", [6.25, 6.2549, 6.255, np.float32(6.25), Decimal("6.25"), Fraction(25, 4), [6.25]])
def test_rounded_as_asked_or_finer(answer):
    assert PRICE.mark(answer) == ("correct", "Yes.")


@pytest.mark.parametrize(
    ("rule", "answer", "words"),
    [
        (PRICE, 6.26, "close"),
        (PRICE, 6.3, "close"),
        (PRICE, 6.38, "Discount it."),
        (PRICE, -6.25, "sign"),
        (PRICE, 625.49, "Write 20% as 0.2"),
        (PRICE, "6.25", "quotation marks"),
        (PRICE, (6, 25), "with a point"),
        (PRICE, True, "one number"),
        (PRICE, np.inf, "inf"),
        (PAIR, [-32, 0.44], "another order"),
        (PAIR, [0.44, 7], "Look again at: B"),
        (PAIR, 0.44, "a list of 2 numbers (Δ, B)"),
        (Number(right=19, decimals=0, slips=[], praise=""), 19.4, "hint"),
        (Number(right=0.2, decimals=3, slips=[], praise=""), 20, "100 times too large"),
        (Number(right=0.15133, decimals=3, slips=[], praise=""), 15.1, "100 times too large"),
        (Function(right=lambda: Step((1, 2), (0.5, 0.5)), cases=[{}], slips=[], praise=""), lambda: 1, "give a Step"),
        (Choice(right="b", slips=[Slip("a", "No.")], praise=""), "c", '"a", "b"'),
        (DOUBLE, lambda x: np.asarray(x) + 2, "With x=3, your function gives 5. That adds."),
        (DOUBLE, lambda x: 4, "With x=3"),
        (DOUBLE, lambda x: -2 * np.asarray(x), "sign"),
        (DOUBLE, lambda x: 2 * x, "It should give 2 numbers"),
        (DOUBLE, lambda x: None, "return missing"),
        (DOUBLE, lambda x: x / 0, "With x=2, your function stopped with ZeroDivisionError"),
        (DOUBLE, lambda x: sys.exit(), "SystemExit"),
        (DOUBLE, 4, "no brackets"),
        (DOUBLE, lambda x: 2.0003 * np.asarray(x), "close, but not exact"),
        (DOUBLE, lambda x: "4.00", "It should give one number"),
        (DOUBLE, lambda x: x * ..., "three dots"),
        (PAIR, [0.44, ...], "Right so far: Δ. Still to do: B."),
        (PAIR, (..., 7), "Look again at: B. Still to do: Δ."),
        (PAIR, [0.44, ..., ...], "a list of 2 numbers"),
        (PAIR, ["0.44", ...], "a list of 2 numbers"),
        (PAIR, [], "a list of 2 numbers"),
        (PRICE, [6.25, ...], "one number"),
        (Number(right=78.2, decimals=2), 0.78, "100 times too small"),
        (Number(right=0.001, decimals=2), 0.3, "hint"),
        (Number(right=1000 * 0.57 + 1e-10, decimals=0), 570.4, "hint"),
    ],
)
def test_the_reply_says_what_went_wrong(rule, answer, words):
    outcome, message = rule.mark(answer)
    assert outcome == "wrong" and words in message


@pytest.mark.parametrize(
    ("rule", "answer", "reply"),
    [
        (PRICE, 6.26, "That is close. Keep every digit while you work, and round to 2 decimals last."),
        (FOUR, 0.5094, "That is close. Keep every digit while you work, and round to 4 decimals last."),
        (PRICE, -6.25, "The size is right, but the sign is not. "
            "Is the money paid or received? Is the change up or down?"),
        (FOUR, 50.92, "That is 100 times too large. Write 20% as 0.2."),
        (Number(right=78.2, decimals=2), 0.78, "That is 100 times too small. Check which units the question asks for."),
        (FOUR, 3, "That is not right, and does not match any of the usual mistakes. Find u first."),
        (PRICE, "6", "The answer should be one number, and this is '6'. Leave out the quotation marks."),
        (PRICE, (6, 25), "The answer should be one number, and this is (6, 25). Python writes decimals with a point."),
        (PAIR, [1, 2, 3], "The answer should be a list of 2 numbers (Δ, B), and this is [1, 2, 3]."),
        (PAIR, [-32, 0.44], "Those are the right numbers in another order. "
            "Give a list of 2 numbers (Δ, B), in the question's order."),
        (PAIR, [7, -32], "Part of it is right. Look again at: Δ."),
        (TRIPLE, [9, 5, 8], "Part of it is right. Look again at: entry 1, entry 3."),
        (TRIPLE, [..., 8, 6], "Right so far: entry 3. Look again at: entry 2. Still to do: entry 1."),
    ],
)  # fmt: skip
def test_each_stock_reply_says_just_this(rule, answer, reply):
    assert rule.mark(answer) == ("wrong", reply)


def test_a_function_cannot_spoil_the_trials():
    def in_place(x):
        if isinstance(x, list):
            x[:] = [2 * item for item in x]
            return x
        return 2 * x

    assert [DOUBLE.mark(in_place)[0] for _ in range(2)] == ["correct", "correct"]


@pytest.mark.parametrize(
    ("rule", "answer"), [(PRICE, ...), (PAIR, [..., ...]), (DOUBLE, lambda x: ...), (DOUBLE, lambda x: (..., ...))]
)
def test_untouched(rule, answer):
    assert rule.mark(answer)[0] == "blank"


def test_a_partly_filled_list_is_marked_as_far_as_it_goes():
    assert repr(check("0.2", [0.064, 0.288, ..., ...])) == (
        "Exercise 0.2: not yet. Right so far: 0 heads, 1 head. Still to do: 2 heads, 3 heads."
    )
    assert "probability of one path" in check("0.2", [0.064, 0.096, ..., ...]).message
    # This slip's reply begins "u is right", and no u has been given.
    assert check("4.1", [..., 0.4831]).message == "Look again at: q. Still to do: u."


def test_a_leftover_return_is_named():
    def below(values, chances):
        total = 0
        for value, chance in zip(values, chances, strict=True):
            total += value * chance
        return ...

    def above(values, chances):
        return ...
        return np.dot(values, chances)

    for function in (below, above):
        assert "not yet. Your function still reaches the line `return ...`" in repr(check("0.4", function))


class Touchy:
    def _refuse(self, *args, **kwargs):
        raise RuntimeError("do not touch")

    __repr__ = __str__ = __float__ = __array__ = __call__ = __eq__ = __len__ = __bool__ = _refuse


@pytest.mark.parametrize("exercise", ["2.1", "2.2", "2.3", "2.4", "2.99", "99.1", "", None, 2.2, ["2.1"]])
def test_check_never_raises(exercise):
    endless = []
    endless.append(endless)
    for answer in (
        Touchy(),
        [Touchy()],
        endless,
        10**5000,
        1j,
        b"6",
        "\ud800",
        range(10**12),
        {1: 2},
        [[1], [2, 3]],
        np,
    ):
        assert check(exercise, answer).correct is False
    assert not check(Touchy(), 1).correct


def test_a_learners_words_stay_text():
    def broken(*args):
        raise ValueError("<b>$x$</b>")

    shown = check("2.3", broken)._repr_html_()
    assert "&lt;b&gt;" in shown and "$x$" not in shown

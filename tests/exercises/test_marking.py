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

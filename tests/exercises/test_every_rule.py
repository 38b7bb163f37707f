"""Each kind of marking fault, looked for in every exercise of the course."""

import re
import sys

import numpy as np
import pytest

import course_lib as lib
from course_lib import Market, Option, Period, Step, check
from course_lib.exercises import rules_of
from course_lib.exercises._function import Function
from course_lib.exercises._rules import Number
from tests.notebooks.lessons import LESSONS, cells, exercise_id, number, tagged

RULES = {name: rule for lesson in LESSONS for name, rule in rules_of(str(number(lesson))).items()}
NUMBERS = [name for name, rule in RULES.items() if isinstance(rule, Number)]
FUNCTIONS = [name for name, rule in RULES.items() if isinstance(rule, Function)]
QUESTIONS = {
    exercise_id(cell): above.source.rpartition("### Exercise")[2]
    for lesson in LESSONS
    for above, cell in zip(cells(lesson), cells(lesson)[1:], strict=False)
    if tagged(cell, "exercise")
}


def stated_decimals(name):
    if asked := re.findall(r"answer to (\d)|(\d) decimal", QUESTIONS[name]):
        return int("".join(asked[-1]))
    return 0 if re.search(r"whole number|the nearest", QUESTIONS[name]) else None


def altered(name, change):
    """The right function, with `change` made to every number that it returns."""

    def function(*case):
        result = RULES[name].right(*case)
        if isinstance(result, Step):
            return Step(tuple(change(np.array(result.factors))), result.probabilities)
        return change(np.asarray(result))

    return function


@pytest.mark.parametrize("name", NUMBERS + FUNCTIONS)
def test_the_marker_asks_for_the_decimals_that_the_question_does(name):
    assert RULES[name].decimals == stated_decimals(name)


@pytest.mark.parametrize("name", NUMBERS)
def test_an_answer_beyond_both_the_tolerance_and_the_last_place_is_wrong(name):
    right, decimals = np.ravel(RULES[name].right).astype(float), stated_decimals(name)
    assert check(name, right.round(decimals)).correct and check(name, right).correct
    for sign in (1, -1):
        ends = sign * np.maximum(sign * right.round(decimals) + 10.0**-decimals, sign * right + RULES[name].tolerance)
        for entry in np.eye(right.size, dtype=bool):
            assert not check(name, np.where(entry, ends + sign * 0.01 * 10.0**-decimals, right)).correct


@pytest.mark.parametrize("name", NUMBERS)
def test_no_tolerance_admits_an_answer_that_is_five_percent_out(name):
    rule = RULES[name]
    assert (rule.tolerance <= np.maximum(0.05 * np.abs(rule.right), 0.5 * 10.0**-rule.decimals)).all()


@pytest.mark.parametrize("name", [name for name in NUMBERS if np.size(RULES[name].right) > 1])
def test_every_list_is_marked_in_part(name):
    first, *rest = RULES[name].right
    assert "not yet. Right so far" in repr(check(name, [first] + [...] * len(rest)))


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_function_that_rounds_is_told_so(name):
    verdict = check(name, altered(name, lambda x: np.round(x, 2)))
    # Rounding changes nothing in a function whose every trial comes out round.
    assert "rounded to 2 decimals" in verdict.message or (verdict.correct and name == "0.4")


def test_a_one_element_array_does_not_hide_the_slip():
    assert "Work that case by hand" in check("8.3", altered("8.3", lambda x: np.array([x + 1]))).message
    european = RULES["8.3"].slips[0]
    assert european.reply in check("8.3", lambda *case: np.array([european.answer(*case)])).message


def bisection(width):
    def find_volatility(quote, S, K, T, r):
        call, low, high = Option(kind="call", strike=K, expiry=T), 0, 5
        while high - low > width:
            middle = (low + high) / 2
            cheap = lib.black_scholes(call, Market(spot=S, rate=r, volatility=middle)) < quote
            low, high = (middle, high) if cheap else (low, middle)
        return middle

    return find_volatility


def test_five_decimals_means_five():
    assert check("9.6", bisection(1e-5)).correct
    assert check("9.6", lambda *case: round(bisection(1e-9)(*case), 5)).correct
    for rough in (bisection(1e-4), lambda *case: bisection(1e-9)(*case) + 1.5e-5):
        assert "not yet accurate to 5 decimals" in check("9.6", rough).message


def call(strike, expiry, exercise="european"):
    return Option(kind="call", strike=strike, expiry=expiry, exercise=exercise)


def market(spot, rate, volatility=0.2, dividend_yield=0):
    return Market(spot=spot, rate=rate, volatility=volatility, dividend_yield=dividend_yield)


def period(length, rate, volatility):
    return Period(length=length, rate=rate, volatility=volatility)


def gap(s, k, h, t, r, v):
    return lib.black_scholes_type(call(k, t), market(s, r, v), np.log(h / k) / t)


def digital(s, h, t, r, v):
    return gap(s, 1, h, t, r, v) - gap(s, 2, h, t, r, v)


SHORTCUTS = {
    "1.4": lambda c, s, k, r, t: lib.parity_gap(c, 0, call(k, t), market(s, r)),
    "2.3": lambda vu, vd, u, d, r: lib.replicate(lambda s: vu if s > r else vd, 1, u, d, r).price,
    "3.4": lambda s, k, u, d, r, n: lib.replicate(lambda x: max(k - x, 0), s, u, d, r, n).price,
    "4.2": lambda s, low, high, r, v, t: digital(s, low, t, r, v) - digital(s, high, t, r, v),
    "5.3": gap,
    "6.3": lambda s, k, t, r, v: lib.black_scholes_periods(call(k, sum(t)), s, list(map(period, t, r, v))),
    "8.3": lambda s, k, t, r, y, v, n: lib.price(call(k, t, "american"), market(s, r, v, y), "crr", n),
    "9.6": lambda quote, s, k, t, r: lib.implied_volatility(quote, call(k, t), market(s, r)),
}


@pytest.mark.parametrize("name", SHORTCUTS)
def test_the_library_may_not_do_the_exercise(name):
    before = sys.getprofile()
    assert "not yet. The numbers are right, but your function calls the library's" in repr(check(name, SHORTCUTS[name]))
    assert sys.getprofile() is before


def test_no_model_of_the_library_is_the_fair_coin():
    assert not any(check("7.4", model).correct for model in lib.MODELS.values())

"""What lesson 8's labs and figures work out for themselves."""

from dataclasses import replace

import numpy as np
import pytest

from course_lib import Market, Option, check, exercise_boundary, price
from course_lib.figures._early_exercise_parts import staircase
from course_lib.figures.early_exercise import broken_tree
from course_lib.labs import early_exercise as labs


@pytest.mark.parametrize(("kind", "dividend_yield"), [("put", 0.0), ("call", 0.1)])
def test_the_drawn_boundary_never_turns_back_and_parts_exercise_from_holding(kind, dividend_yield):
    option = Option(kind=kind, strike=100, expiry=1, exercise="american")
    market = Market(spot=100, rate=0.05, volatility=0.2, dividend_yield=dividend_yield)
    _, prices = staircase(exercise_boundary(option, market, steps=600), option)
    assert (option.sign * np.diff(prices) < 1e-9).all()

    spots = prices[0] * (1 + option.sign * np.array([0.015, -0.015]))
    inside, outside = price(option, replace(market, spot=spots), "leisen_reimer", 1001) - option.payoff(spots)
    assert inside == pytest.approx(0, abs=1e-9) and outside > 1e-3


def test_exercise_before_a_dividend_pays_once_it_beats_the_interest_on_the_strike():
    lab, interest = labs.dividend_date(), 90 * (1 - np.exp(-0.05 * 0.5))
    lab.set(cash=interest - 0.02)
    assert lab.readout["Exercise just before the drop"] == "never"
    assert lab.readout["American"] == lab.readout["European"]
    lab.set(cash=interest + 0.02)
    assert lab.readout["Exercise just before the drop"].startswith("above")


def test_a_cash_drop_splits_each_middle_node_into_its_own_tree():
    plain, paying = broken_tree(spot=100, up=1.2, cash=15).figure.axes
    assert [len(ax.lines[-1].get_ydata()) for ax in (plain, paying)] == [5, 3 * 3]


def test_rounded_working_is_accepted():
    assert check("8.1", round((0.625 * 2.14 + 0.375 * 14) / 1.05, 2)).correct
    assert check("8.5", round(60 * (1 - 0.9753), 2)).correct

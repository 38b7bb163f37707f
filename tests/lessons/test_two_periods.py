"""The routes of Fraszka-Sobczyk and Chojnowska-Michalik (2019), and the claims that lesson 6's labs make."""

import mpmath
import pytest

from course_lib import (
    Option,
    Period,
    black_scholes_periods,
    check,
    price_periods,
    two_period_bounds,
    two_period_integral,
    two_period_sum,
)
from course_lib.labs import two_periods as labs

CALL = Option(kind="call", strike=105, expiry=2)
PERIODS = [Period(length=1, rate=0.02, volatility=0.15), Period(length=1, rate=0.05, volatility=0.35)]


def theorem_2_1(interest, variance):
    """The paper's closed form for a spot of 100 and a strike of 105, in its own letters."""
    a = 1 / mpmath.sqrt(variance)
    b, b_tilde = (a * (-mpmath.log(105) + interest + sign * variance / 2) for sign in (1, -1))
    share, strike = (mpmath.ncdf(a * mpmath.log(100) + shift) for shift in (b, b_tilde))
    return float(100 * share - 105 * mpmath.exp(-interest) * strike)


def test_the_sum_the_integral_and_the_closed_form_meet():
    limit = theorem_2_1(0.02 + 0.05, 0.15**2 + 0.35**2)
    assert round(limit, 6) == 16.013754
    assert black_scholes_periods(CALL, 100, PERIODS) == pytest.approx(limit, abs=1e-10)
    assert two_period_integral(CALL, 100, PERIODS) == pytest.approx(limit, abs=1e-8)
    assert two_period_sum(CALL, 100, PERIODS, 1000) == pytest.approx(limit, abs=1e-3)
    assert price_periods(CALL, 100, PERIODS, steps=100_000) == pytest.approx(limit, abs=1e-5)
    lower, upper, *_ = two_period_bounds(CALL, 100, PERIODS, 100_000)
    assert limit - 1e-3 < lower < limit < upper < limit + 1e-3


@pytest.mark.parametrize("steps", [1, 2, 3, 4])
def test_the_tree_lab_counts_its_ends(steps):
    lab = labs.two_period_tree()
    ends = {
        "Equal volatilities": 2 * steps + 1,
        "Nearly equal": (steps + 1) ** 2,
        "Double": 3 * steps + 1,
        "Three branches": 4 * steps + 1,
    }
    for preset, count in ends.items():
        lab.set(**{**lab._defaults(), **lab.presets[preset], "steps": steps})
        assert lab.readout["Prices at expiry"] == str(count), preset


@pytest.mark.parametrize("swap", [False, True])
def test_the_swap_lab_weights_each_period_by_its_length(swap):
    lab = labs.swap_the_periods()
    lab.set(first=0.1, second=0.4, length=1.7, swap=swap)
    interest = 0.02 * 1.7 + 0.05 * 0.3
    right = f"{theorem_2_1(interest, 0.1**2 * 1.7 + 0.4**2 * 0.3):.2f}"
    assert lab.readout["Two-year call, this order"] == lab.readout["the other order"] == right
    assert lab.readout["at the average σ"] == f"{theorem_2_1(interest, (0.1 * 1.7 + 0.4 * 0.3) ** 2 / 2):.2f}"


def test_working_to_four_decimals_is_accepted():
    after_rise, after_fall = (round(0.5148 * payoff / 1.0513, 2) for payoff in (8.13, 29.35))
    assert check("6.1", round((0.5297 * after_rise + 0.4703 * after_fall) / 1.0202, 2)).correct
    up = round(0.0101 / round(0.0490 * 1.8187, 4), 4)
    for carried in (up, round(up, 3)):
        down = round(1.2214 * carried, 4)
        assert check("6.5", [round(q, 3) for q in (down, 1 - carried - down, carried)]).correct

"""Lesson 1: the trades behind its labs, and the paper's table that it proofreads."""

import itertools
import math

import numpy as np
import pytest

from course_lib import Leg, Market, Option, Position, check, parity_gap, price_bounds
from course_lib.labs import payoffs as labs
from course_lib.labs._payoffs_trades import bound_trade, outlook, parity_trade

GROWTH = math.exp(0.05)


def market(spot=100, rate=0.05, volatility=0.2):
    return Market(spot=spot, rate=rate, volatility=volatility)


def test_outlook_agrees_with_a_fine_grid():
    grid = np.arange(0, 2000, 0.5)
    for shares, puts, calls, others in itertools.product((-1, 0, 1), (-2, 0, 1), (-1, 0, 2), (-2, 0, 1)):
        position = Position(
            Leg(kind="stock", quantity=shares, premium=100),
            Leg(kind="put", strike=90, quantity=puts, premium=2.31),
            Leg(kind="call", strike=80, quantity=calls, premium=24.59),
            Leg(kind="call", strike=110, quantity=others, premium=6.04),
        )
        profit = position.profit(grid)
        worst, best, break_even = outlook(position)
        assert worst == (-np.inf if profit.min() < -1000 else pytest.approx(profit.min()))
        assert best == (np.inf if profit.max() > 1000 else pytest.approx(profit.max()))
        assert position.profit(break_even) == pytest.approx(0, abs=1e-5)
        signs = np.sign(profit[profit != 0])
        assert len(break_even) == np.count_nonzero(np.diff(signs))


@pytest.mark.parametrize("kind", ["call", "put"])
def test_a_bound_trade_cannot_lose_exactly_when_the_quote_is_outside_the_bounds(kind):
    option, strike_today = Option(kind=kind, strike=110, expiry=1), 110 / GROWTH
    for spot, quote in itertools.product((10, 60, 100, 150), np.arange(0.5, 160, 3)):
        mine, theirs = (spot, strike_today) if kind == "call" else (strike_today, spot)
        position = bound_trade(option, market(spot), quote).position
        never_loses = position.profit(np.arange(0, 500), GROWTH).min() > 0
        assert never_loses == (not max(mine - theirs, 0) <= quote <= mine), (spot, quote)


@pytest.mark.parametrize("put_quote", [0, 5, 10.68, 20])
def test_the_parity_trade_keeps_the_gap_and_owes_nothing(put_quote):
    position = parity_trade(Option(kind="call", strike=110, expiry=1), market(), 6.04, put_quote).position
    assert -position.cost == pytest.approx(abs(6.04 - put_quote - 100 + 110 / GROWTH))
    assert position.payoff([0, 50, 110, 400]) == pytest.approx(0)


def test_the_price_list_obeys_parity():
    for strike, put_price in labs._PUTS.items():
        assert labs._CALLS[strike] - put_price == pytest.approx(100 - strike / GROWTH, abs=0.005)


def test_the_volatility_plays_no_part():
    put = Option(kind="put", strike=110, expiry=1)
    calm, wild = market(volatility=0.01), market(volatility=3)
    assert price_bounds(put, calm) == price_bounds(put, wild)
    assert parity_gap(6.04, 5, put, calm) == parity_gap(6.04, 5, put, wild)


def test_four_ahold_puts_break_parity_and_none_breaks_a_bound():
    """Table 2 of Domaradzki, Zoryk and Lusic (2021)."""
    table = {
        (26, 25): (1.6206, 0.1296),
        (26, 45): (1.7589, 0.1369),
        (26, 65): (1.8846, 0.1442),
        (28, 25): (0.4042, 0.9140),
        (28, 45): (0.6068, 2.2765),
        (28, 65): (0.7690, 2.2843),
    }
    ahold = market(spot=27.5, rate=-0.0051)
    for (strike, days), (call_price, put_price) in table.items():
        put = Option(kind="put", strike=strike, expiry=days / 365)
        floor, ceiling = price_bounds(put, ahold)
        assert floor < put_price < ceiling
        assert (abs(parity_gap(call_price, put_price, put, ahold)) < 1e-4) == (days == 25)
    # The Black-Scholes puts at the paper's volatility, 0.2162.
    assert check("1.5", [0.1297, 0.2753, 0.4082, 0.9140, 1.1245, 1.2945]).correct


def test_paying_for_written_puts_is_named(capsys):
    check("1.1", [-36 - 10.66, -10.66, 15 - 10.66])  # 10.66 is 6.04 + 2 × 2.31
    assert "You paid for the puts" in capsys.readouterr().out


def test_working_to_four_decimals_is_marked_correct():
    assert check("1.2", round(80 * 1.0305, 2)).correct
    calls = {26: (1.6206, 1.7589, 1.8846), 28: (0.4042, 0.6068, 0.7690)}
    discounts = (1.0003, 1.0006, 1.0009)  # for 25, 45 and 65 days
    puts = [c - 27.5 + strike * each for strike, row in calls.items() for c, each in zip(row, discounts, strict=True)]
    assert check("1.5", np.round(puts, 3)).correct
    assert check("1.6", [46.90, 100 * 0.0305 / 0.5]).correct  # ln 0.97 is -0.0305

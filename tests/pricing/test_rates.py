"""Trees of short rates: the curve comes back, and the prices are those of the paper, a formula or every path."""

import itertools
import math
from dataclasses import replace

import numpy as np
import pytest
from scipy.stats import binom, norm

from course_lib import Bond, Claim, Option, Step, rate_tree
from course_lib.pricing.induction import roll_forward
from course_lib.pricing.lattice import Regular

# Black, Derman and Toy (1990), "A one-factor model of interest rates and its application to Treasury bond options"
PAPER = [(1 + y) ** -year for year, y in enumerate([0.10, 0.11, 0.12, 0.125, 0.13], start=1)]
PAPER_VOLATILITIES = [0.20, 0.19, 0.18, 0.17, 0.16]
TREE = rate_tree(PAPER, PAPER_VOLATILITIES, model="bdt")
BOND = Bond(maturity=3, coupon=10)
CALL = Option(kind="call", strike=95, expiry=2)


def curve(times, short=0.02, long=0.05):
    return np.exp(-long * times + (long - short) * 2 * (1 - np.exp(-times / 2)))


def test_the_papers_tree_bond_and_options():
    printed = [10, 9.79, 14.32, 9.76, 13.77, 19.42, 8.72, 11.83, 16.06, 21.79, 8.65, 11.34, 14.86, 19.48, 25.52]
    assert 100 * np.concatenate(TREE.rates) == pytest.approx(printed, abs=0.005)
    assert TREE.price(BOND) == pytest.approx(10 * PAPER[0] + 10 * PAPER[1] + 110 * PAPER[2], abs=1e-12)
    assert TREE.price(CALL, on=BOND) == pytest.approx(1.7657, abs=5e-5)
    assert TREE.price(replace(CALL, kind="put"), on=BOND) == pytest.approx(0.5740, abs=5e-5)


@pytest.mark.parametrize(("dt", "steps"), [(1, 30), (0.1, 60), (2.5, 4), (1, 1)])
@pytest.mark.parametrize(
    ("model", "volatility", "short"),
    [("ho_lee", 0.012, 0.02), ("ho_lee", 0.005, -0.05), ("ho_lee", 0, 0.02), ("bdt", 0.08, 0.02), ("bdt", 0, 0.07)],
)
def test_the_curve_comes_back(model, volatility, short, dt, steps):
    times = dt * np.arange(1, steps + 1)
    tree = rate_tree(curve(times, short), volatility, dt, model)
    assert [tree.price(Bond(maturity=time, face=1)) for time in times] == pytest.approx(curve(times, short), abs=1e-12)
    assert [prices.sum() for prices in tree.state_prices[1:]] == pytest.approx(curve(times, short), abs=1e-12)
    assert (tree.rates[0][0] < 0) == (short < 0)


def test_bdt_gives_each_yield_its_volatility_on_short_steps():
    times = np.arange(1, 41) / 4
    wanted = 0.2 - 0.006 * times
    tree = rate_tree(curve(times), wanted, dt=0.25, model="bdt")
    for steps_left, time in enumerate(times[1:], start=1):
        low, high = tree.values(Bond(maturity=time, face=1))[1] ** (-1 / steps_left) - 1
        assert math.log(high / low) / (2 * math.sqrt(0.25)) == pytest.approx(wanted[steps_left], abs=1e-9)


@pytest.mark.parametrize(("kind", "strike"), [("call", 86), ("put", 86), ("call", 90)])
def test_ho_lee_tends_to_its_closed_form(kind, strike):
    sign, deviation = (1 if kind == "call" else -1), 0.01 * (5 - 2) * math.sqrt(2)
    bond, cash = 100 * curve(5), strike * curve(2)
    d = math.log(bond / cash) / deviation + deviation / 2
    exact = sign * (bond * norm.cdf(sign * d) - cash * norm.cdf(sign * (d - deviation)))
    for yearly in (10, 40, 160):
        tree = rate_tree(curve(np.arange(1, 5 * yearly + 1) / yearly), 0.01, dt=1 / yearly)
        option = tree.price(Option(kind=kind, strike=strike, expiry=2), on=Bond(maturity=5))
        assert option == pytest.approx(exact, abs=0.3 / yearly)


@pytest.mark.parametrize(("exercise", "dates"), [("european", ()), ("american", range(5)), ((0.5, 1.5), (1, 3))])
@pytest.mark.parametrize("kind", ["call", "put"])
def test_options_agree_with_a_walk_down_every_path(kind, exercise, dates):
    tree = rate_tree(curve(np.arange(1, 8) / 2), 0.02, dt=0.5)
    cash = {1: 4, 3: 4, 5: 4, 7: 104}

    def bond(date, node):
        total = 0
        for moves in itertools.product((0, 1), repeat=7 - date):
            discount = 1
            for step in range(date, 7):
                discount /= 1 + tree.rates[step][node + sum(moves[: step - date])] / 2
                total += discount * cash.get(step + 1, 0) / 2 ** (7 - date)
        return total

    def option(date, node):
        now = max((bond(date, node) - 100) * (1 if kind == "call" else -1), 0)
        if date == 5:
            return now
        hold = (option(date + 1, node) + option(date + 1, node + 1)) / 2 / (1 + tree.rates[date][node] / 2)
        return max(hold, now) if date in dates else hold

    contract = Option(kind=kind, strike=100, expiry=2.5, exercise=exercise)
    assert tree.price(contract, on=Bond(maturity=3.5, coupon=4)) == pytest.approx(option(0, 0), abs=1e-12)


def test_dates_that_differ_from_a_step_only_by_rounding_count():
    tree = rate_tree(curve(np.arange(1, 24) / 10), 0.02, dt=0.1)
    bond, put = Bond(maturity=2.3, coupon=5), Option(kind="put", strike=104, expiry=0.7, exercise="american")
    assert tree.price(bond) == pytest.approx(5 * curve(0.3) + 5 * curve(1.3) + 105 * curve(2.3))
    assert tree.price(replace(put, exercise=np.arange(8) / 10), on=bond) == tree.price(put, on=bond)


def test_an_option_may_expire_today_or_with_the_bond():
    assert TREE.price(replace(CALL, expiry=0), on=BOND) == pytest.approx(TREE.price(BOND) - 95)
    assert TREE.price(replace(CALL, expiry=3), on=BOND) == pytest.approx(5 * PAPER[2])


def test_a_caplet_on_the_rate_is_a_put_on_a_bond():
    tree = rate_tree([1.004, 1.006, 1.003, 0.995], 0.01)
    caplet = Claim(payoff=lambda rate: 100 * max(rate - 0.005, 0) / (1 + rate), expiry=3)
    put = tree.price(Option(kind="put", strike=100, expiry=3), on=Bond(maturity=4, face=100.5))
    assert put > 0.1 and tree.price(caplet) == pytest.approx(put, abs=1e-12)


def test_the_forward_pass_works_on_a_shares_lattice():
    lattice, prices = Regular(100, Step((0.8, 1.3), (0.4, 0.6)), 5, 1.0, 1 / 1.1), np.ones(1)
    for date in range(5):
        prices = roll_forward(prices, lattice, date)
    assert prices == pytest.approx(binom.pmf(range(6), 5, 0.6) / 1.1**5)


@pytest.mark.parametrize(
    ("attempt", "message"),
    [
        (lambda: rate_tree([0.99, 0.98, 0.985], 0.2, 0.5, "bdt"), r"due at time 1\.5.*date 2 .*positive"),
        (lambda: rate_tree([1.01], 0.2, model="bdt"), "date 0 .*ho_lee"),
        (lambda: rate_tree(PAPER, [0.2, 0.2, 0.2, 0.05, 0.2], model="bdt"), "date 3 .*raise this volatility"),
        (lambda: rate_tree(PAPER, [0.2, 0.2, 0.2, 0.2, 0.9], model="bdt"), "date 4 .*lower this volatility"),
        (lambda: rate_tree(PAPER, 1e6, model="bdt"), "date 1 .*lower this volatility"),
        (lambda: rate_tree([95, 90], 0.01), "discounts.0.=95 .*the price of 1"),
        (lambda: rate_tree([0.9, 0], 0.01), r"discounts\[1\]=0"),
        (lambda: rate_tree([0.9, math.nan], 0.01), r"discounts\[1\]=nan"),
        (lambda: rate_tree([], 0.01), "1 to 2,000"),
        (lambda: rate_tree(PAPER, -0.01), "volatility=-0.01"),
        (lambda: rate_tree(PAPER, PAPER_VOLATILITIES), "must be one number"),
        (lambda: rate_tree(PAPER, [0.2, 0.2], model="bdt"), "each of the 5"),
        (lambda: rate_tree(PAPER, 0.01, dt=0), "dt=0"),
        (lambda: rate_tree(PAPER, 0.01, model="holee"), "Did you mean 'ho_lee'"),
        (lambda: rate_tree([0.03, 0.035, 0.04], 0.01), r"discounts\[0\]=0.03 looks like a yield"),
        (lambda: Bond(maturity=0), "maturity=0"),
        (lambda: TREE.price(Bond(maturity=6)), "maturity=6 is after the tree's end at 5"),
        (lambda: TREE.price(Bond(maturity=2.5)), "maturity=2.5 falls between"),
        (lambda: rate_tree(PAPER, 0.01, dt=2).price(Bond(maturity=4, coupon=5)), "coupon's date=3 falls between"),
        (lambda: TREE.price(replace(CALL, exercise=(1.5,)), on=BOND), "exercise=1.5 falls between"),
        (lambda: TREE.price(replace(CALL, expiry=4), on=BOND), "after the bond's maturity"),
        (lambda: TREE.price(Claim(payoff=abs, expiry=5)), "after the tree's last rate"),
        (lambda: TREE.price(replace(CALL, strike=[90, 95, 100]), on=BOND), "loop over"),
        (lambda: TREE.price(CALL), "needs on=Bond"),
        (lambda: TREE.price(BOND, on=CALL), "give a Bond alone"),
    ],
)
def test_refusals(attempt, message):
    with pytest.raises(ValueError, match=message):
        attempt()

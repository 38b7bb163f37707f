"""Seeded checks of what must hold on any tree."""

import itertools
from dataclasses import replace

import mpmath
import numpy as np
import pytest
from pytest import approx

from course_lib import MODELS, Claim, Leg, Position, parity_gap, price, price_bounds, replicate, tree
from tests.pricing.cases import BINOMIAL, RISK_NEUTRAL, american, as_european, contract, seeded


@pytest.mark.parametrize("name", RISK_NEUTRAL)
def test_parity_and_bounds(name):
    for option, market in seeded(20, 6):
        call, put = (price(replace(option, kind=kind), market, name, 31) for kind in ("call", "put"))
        forward = 100 * np.exp(-market.dividend_yield * option.expiry) - option.strike * np.exp(
            -market.rate * option.expiry
        )
        assert call - put == approx(forward, abs=1e-11)
        assert parity_gap(call + 1, put, option, market) == approx(1)
        for style in ("european", "american"):
            lower, upper = price_bounds(replace(option, exercise=style), market)
            assert lower <= price(replace(option, exercise=style), market, name, 31) <= upper


@pytest.mark.parametrize("name", MODELS)
@pytest.mark.parametrize("exercise", ["european", "american"])
def test_formula_rollback_and_stored_tree_agree(name, exercise):
    for pair, steps in zip(seeded(12, 7, exercise), itertools.cycle([9, 35, 201])):
        stored = tree(*pair, name, steps).price
        assert [price(*pair, name, steps, method=m) for m in ("auto", "induction")] == approx([stored] * 2, abs=1e-10)


@pytest.mark.parametrize("name", sorted(set(BINOMIAL) & set(RISK_NEUTRAL)))
def test_the_hedge_finances_itself_and_ends_on_the_payoff(name):
    random = np.random.default_rng(8)
    for option, market in seeded(10, 8):
        nodes, dt = tree(option, market, name, 15), option.expiry / 15
        wealth, node = nodes.price, 0
        for date, rise in enumerate(random.integers(0, 2, 15)):
            shares, bank = nodes.hedge[date][node], nodes.bond[date][node]
            assert shares * nodes.stock[date][node] + bank == approx(wealth, abs=1e-10)
            node += rise
            wealth = shares * np.exp(market.dividend_yield * dt) * nodes.stock[date + 1][node] + bank * np.exp(
                market.rate * dt
            )
        assert wealth == approx(max(option.sign * (nodes.stock[15][node] - option.strike), 0), abs=1e-10)


@pytest.mark.parametrize("payoff", [lambda s: s**2, lambda s: max(s, 0) ** 2, lambda s: s * s if s > 0 else 0])
def test_any_payoff_written_for_arrays_or_for_numbers(payoff):
    assert replicate(payoff, 10, 1.2, 0.9, 1.05, 6).price == approx(100 * ((1.44 + 0.81) / 2 / 1.05) ** 6)


def test_constant_and_digital_payoffs():
    assert replicate(lambda s: 1, 10, 1.2, 0.9, 1.05, 3).price == approx(1.05**-3)
    assert replicate(lambda s: s > 15, 10, 1.2, 0.9, 1.05, 3).price == approx((0.5 / 1.05) ** 3)


def test_positions():
    conversion = Position(
        Leg(kind="stock", premium=100), Leg(kind="put", strike=95, premium=3),
        Leg(kind="call", strike=95, quantity=-1, premium=12), Leg(kind="bond", strike=95, quantity=-1, premium=90),
    )  # fmt: skip
    assert conversion.payoff([0, 95, 300]) == approx([0, 0, 0])
    assert conversion.profit(50, growth=1.1) == approx(-1.1)


@pytest.mark.parametrize("name", ["crr", "leisen_reimer", "boyle"])
@pytest.mark.parametrize("exercise", ["european", "american"])
@pytest.mark.parametrize("method", ["auto", "induction"])
def test_arrays_broadcast(name, exercise, method):
    spots, strikes, counts = np.array([90.0, 105])[:, None, None], np.array([0, 95.0, 120])[:, None], [5, 21, 5, 33]
    table = price(*contract("put", S=spots, K=strikes, exercise=exercise), name, counts, method=method)
    for (i, j, k), value in np.ndenumerate(table):
        single = price(*contract("put", S=spots.flat[i], K=strikes.flat[j], exercise=exercise), name, counts[k])
        assert type(single) is float and value == approx(single, abs=1e-11)
    assert table.shape == (2, 3, 4) and price(*contract(K=[])).shape == (0,)


def test_an_array_cannot_be_changed_behind_a_contracts_back():
    strikes = np.array([90.0, 100.0])
    option = contract(K=strikes)[0]
    strikes[0] = -1
    assert option.strike[0] == 90 and not option.strike.flags.writeable


@pytest.mark.parametrize("name", ["crr", "jarrow_rudd", "trigeorgis"])
def test_a_million_steps_against_exact_arithmetic(name):
    with mpmath.workdps(40):
        n, r, sigma = 10**6, mpmath.mpf("0.05"), mpmath.mpf("0.2")
        h, nu = sigma / 1000, (r - sigma**2 / 2) / n
        x = mpmath.hypot(h, nu)
        down, up, q = {
            "crr": (-h, h, (mpmath.exp(r / n) - mpmath.exp(-h)) / (2 * mpmath.sinh(h))),
            "jarrow_rudd": (nu - h, nu + h, mpmath.mpf(0.5)),
            "trigeorgis": (-x, x, 0.5 + nu / (2 * x)),
        }[name]
        first, total = n // 2 - 1000, 0
        chance = mpmath.binomial(n, first) * q**first * (1 - q) ** (n - first)
        for k in range(first, first + 6000):  # from out of the money to ten standard deviations above the mean
            total += chance * max(100 * mpmath.exp(k * up + (n - k) * down) - 110, 0)
            chance *= q / (1 - q) * (n - k) / (k + 1)
        assert price(*contract(), name, n) == approx(float(total * mpmath.exp(-r)), abs=1e-9)


@pytest.mark.parametrize("name", MODELS)
def test_the_induction_keeps_an_american_above_european_and_payoff(name):
    """`price` puts that floor under a call or put. A stored tree and a Claim show what the induction itself gives."""
    for option, market in [american("call", K=100), american("put", S=70, K=100), american("put", r=0)]:
        floor = max(price(as_european(option), market, name, 41), option.payoff(market.spot))
        assert tree(option, market, name, 41).price >= floor - 1e-12 > 0
        early, late = (Claim(payoff=option.payoff, expiry=1, exercise=style) for style in ("american", "european"))
        assert price(early, market, name, 41) >= price(late, market, name, 41) > 0


@pytest.mark.slow
@pytest.mark.parametrize("name", MODELS)
@pytest.mark.parametrize("method", ["auto", "induction"])
def test_rounding_never_takes_an_american_under_them(name, method):
    counts = np.arange(41, 71, 2 if name in ("leisen_reimer", "joshi") else 1)
    for option, market in [american("call", K=100), american("put", S=70, K=100), american("put", r=0)]:
        prices = price(option, market, name, counts, method=method)
        assert (prices >= price(as_european(option), market, name, counts)).all()
        assert (prices >= option.payoff(market.spot)).all()

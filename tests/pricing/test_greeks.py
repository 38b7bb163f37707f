"""Greeks, implied volatility and hedging."""

from dataclasses import replace

import mpmath
import numpy as np
import pytest
from pytest import approx

from course_lib import (
    MODELS,
    ArbitrageError,
    black_scholes,
    greeks,
    hedge_ledger,
    implied_volatility,
    price,
    simulate_hedge,
)
from tests import peer
from tests.pricing.cases import american, contract, seeded


def as_list(found):
    return [found.delta, found.gamma, found.theta, found.vega, found.rho]


def exact_greeks(option, market):
    def value(S, T, sigma, r):
        d1 = (mpmath.log(S / option.strike) + (r - market.dividend_yield + sigma**2 / 2) * T) / (sigma * mpmath.sqrt(T))
        d2, w = d1 - sigma * mpmath.sqrt(T), option.sign
        return w * (
            S * mpmath.exp(-market.dividend_yield * T) * mpmath.ncdf(w * d1)
            - option.strike * mpmath.exp(-r * T) * mpmath.ncdf(w * d2)
        )

    point = (market.spot, option.expiry, market.volatility, market.rate)
    orders = [(1, 0, 0, 0), (2, 0, 0, 0), (0, 1, 0, 0), (0, 0, 1, 0), (0, 0, 0, 1)]
    with mpmath.workdps(30):
        return [float(mpmath.diff(value, point, order)) * (-1 if order[1] else 1) for order in orders]


def test_closed_form_against_mpmath():
    for pair in seeded(20, 12):
        assert as_list(greeks(*pair)) == approx(exact_greeks(*pair), abs=1e-9)


@pytest.mark.slow
@pytest.mark.parametrize("name", MODELS)
def test_every_lattice_within_3_percent(name):
    for pair in seeded(12, 13):
        assert as_list(greeks(*pair, name, 801)) == approx(as_list(greeks(*pair)), rel=0.03)


def by_differences(pricer, option, market):
    def at(**changes):
        return pricer(option, replace(market, **{name: getattr(market, name) + x for name, x in changes.items()}))

    def after(time):
        return pricer(
            replace(option, expiry=option.expiry - time),
            replace(market, dividends=[(t - time, c) for t, c in market.dividends]),
        )

    return [
        (at(spot=1) - at(spot=-1)) / 2, at(spot=1) - 2 * at() + at(spot=-1), (after(1 / 360) - after(-1 / 360)) * 180,
        (at(volatility=0.005) - at(volatility=-0.005)) * 100, (at(rate=0.002) - at(rate=-0.002)) * 250,
    ]  # fmt: skip


@pytest.mark.slow
@pytest.mark.parametrize(
    ("pair", "pricer"),
    [
        (american(K=105), peer.american_price),
        (american("call", y=0.08), peer.american_price),
        (american("call", dividends=[(0.6, 6)]), peer.finite_difference_price),
        (contract("put", K=95, dividends=[(0.25, 2), (0.75, 2)]), peer.finite_difference_price),
    ],
)
def test_american_and_dividend_greeks_against_quantlib(pair, pricer):
    expected = by_differences(pricer, *pair)
    for name in MODELS:
        assert as_list(greeks(*pair, name, 801)) == approx(expected, rel=0.03), name


def test_arrays_and_a_dividend_due_today():
    for lattice in [(), ("crr", 50)]:
        assert greeks(*contract(S=[90, 100]), *lattice).vega[1] == approx(greeks(*contract(), *lattice).vega)
    assert greeks(*contract(dividends=[(0, 5)]), steps=50) == greeks(*contract(S=95), steps=50)


@pytest.mark.parametrize("sigma", [0.002, 0.02, 0.3, 2, 8])
@pytest.mark.parametrize("kind", ["call", "put"])
def test_implied_volatility_round_trip(sigma, kind):
    option, market = contract(kind, K=100, T=0.5, r=0.03, y=0.03, sigma=sigma)
    unknown = replace(market, volatility=0.77)
    assert implied_volatility(peer.formula_price(option, market), option, unknown) == approx(sigma, rel=1e-9)
    option = replace(option, exercise="american")
    assert implied_volatility(peer.american_price(option, market), option, unknown) == approx(sigma, rel=2e-3)
    assert implied_volatility(price(option, market, "crr", 200), option, unknown, "crr", 200) == approx(sigma, rel=1e-8)


def test_implied_volatility_in_other_settings():
    pair = contract(K=[60, 100, 170])
    assert implied_volatility(black_scholes(*pair), *pair) == approx([0.2] * 3, rel=1e-9)
    pair = american("call", dividends=[(0.5, 4)])
    assert implied_volatility(peer.finite_difference_price(*pair), *pair) == approx(0.2, abs=3e-4)
    pair = contract(K=105, sigma=0.006)  # just above where CRR stops being free of arbitrage
    assert implied_volatility(price(*pair, "crr", 100), *pair, "crr", 100) == approx(0.006)


def test_quotes_that_fix_no_volatility():
    for quote, pair, error, words in [
        (101, contract(), ArbitrageError, "upper bound 100"),
        (-1, contract(), ArbitrageError, "lower bound 0"),
        (9, american(), ArbitrageError, "lower bound 10"),
        (10, american(), ValueError, "time value is zero"),
        (1, contract(T=0), ValueError, "expiry=0"),
    ]:
        with pytest.raises(error, match=words):
            implied_volatility(quote, *pair)


def test_hedging_error_falls_as_one_over_root_n():
    pair, counts = contract(K=100, y=0.02), np.array([16, 64, 256])
    profits = np.array([simulate_hedge(*pair, int(n), seed=1).profit for n in counts])
    assert np.polyfit(np.log(counts), np.log(profits.std(axis=1)), 1)[0] == approx(-0.5, abs=0.03)
    assert (abs(profits.mean(axis=1)) < 3 * profits.std(axis=1) / 100).all()
    # Derman and Kamal's rule of thumb at the money: √(π/4) σ vega / √n.
    assert profits[2].std() == approx(np.sqrt(np.pi / 4) * 0.2 * greeks(*pair).vega / 16, rel=0.1)


def test_hedging_at_the_wrong_volatility_earns_the_difference_in_price_on_average():
    option, market = contract("put", K=100)
    edge = peer.formula_price(option, replace(market, volatility=0.3)) - peer.formula_price(option, market)
    assert simulate_hedge(option, market, 100, hedge_volatility=0.3).profit.mean() == approx(
        edge * np.exp(0.05), abs=0.05
    )


def test_the_simulation_is_seeded_and_follows_its_drift():
    first, again, other = (simulate_hedge(*contract(), 4, seed=seed, drift=0.3) for seed in (1, 1, 2))
    assert (first.profit == again.profit).all() and (first.profit != other.profit).all()
    assert first.final_prices.mean() == approx(100 * np.exp(0.3), rel=0.01)


def test_a_ledger_worked_by_hand():
    option, market = contract(K=100, r=0.1)
    first, second = (
        exact_greeks(replace(option, expiry=T), replace(market, spot=S))[0] for T, S in [(1, 100), (0.25, 90)]
    )
    ledger = hedge_ledger(option, market, [100, 120, 90, 104], every=2, times=[0, 0.5, 0.75, 1], cost=0.01, premium=13)
    cash = ((13 - first * 101) * np.exp(0.075) + (first - second) * 90 * 0.99) * np.exp(0.025) + second * 104 * 0.99
    assert ledger.shares == approx([first, first, second, 0])
    assert ledger.profit == approx(cash - 4)
    assert ledger.costs[-1] == approx(first + 0.9 * (first - second) + 1.04 * second)


def test_the_ledger_and_the_simulation_keep_the_same_books():
    run = simulate_hedge(*contract(y=0.03), 1, paths=3, cost=0.02)
    assert [hedge_ledger(*contract(y=0.03), [100, end], cost=0.02).profit for end in run.final_prices] == approx(
        run.profit
    )
    with pytest.raises(ValueError, match="starts at 99"):
        hedge_ledger(*contract(), [99, 100])

"""Whole chains: the price that the trees tend to, and arrays of implied volatilities."""

from dataclasses import replace
from math import exp

import numpy as np
import pytest
from pytest import approx

import course_lib as cl
from course_lib import ArbitrageError, implied_volatility, limit_price, price
from course_lib.pricing.analysis import implied_volatility as implied
from tests import peer
from tests.pricing.cases import american, contract, seeded_chains
from tests.pricing.test_hard_inputs import peak_memory


def each_strike(pricer, option, market):
    return np.array([pricer(replace(option, strike=strike), market) for strike in option.strike])


def test_the_limit_against_quantlibs_high_precision_scheme():
    chains = list(seeded_chains(24, seed=3, strikes=9))
    exact = np.array([each_strike(peer.american_price, *chain) for chain in chains])
    for steps, rms, worst in ((2000, 5e-5, 6e-4), (16_000, 5e-6, 6e-5)):
        errors = np.array([limit_price(*chain, steps) for chain in chains]) - exact
        assert np.sqrt(np.mean(errors**2)) < rms and abs(errors).max() < worst


@pytest.mark.parametrize(
    "pair",
    [
        american("call", S=[90, 105, 130], K=100, T=2, r=-0.03, sigma=0.15),
        american(S=[20, 45, 60, 75, 100], K=100, T=5, r=-0.01, y=-0.04, sigma=0.1),  # exercised between two boundaries
        american(S=[20, 30, 100], K=100, r=0.02, y=0.08),
    ],
)
def test_the_limit_in_odd_markets(pair):
    assert limit_price(*pair) == approx(cl.richardson(*pair, "leisen_reimer", 2001, 4001), abs=1e-3)


def test_the_limit_in_a_wild_market():
    option, market = american(K=[1, 100, 1000], T=10, sigma=1.5)
    assert limit_price(option, market) == approx(each_strike(peer.american_price, option, market), rel=2e-5)


def test_the_limit_without_numba(monkeypatch):
    chains = list(seeded_chains(3, seed=4, strikes=30))
    quick = [limit_price(*chain, 400) for chain in chains]
    monkeypatch.setenv("LATTICE_COURSE_PLAIN", "1")
    assert np.array([limit_price(*chain, 400) for chain in chains]) == approx(np.array(quick), abs=1e-7)


def test_a_price_does_not_depend_on_the_rest_of_its_array():
    for sigma, strikes in ((0.2, [0, 1e-9, 80, 110, 122.5, 123, 124, 1e9]), (1e-4, [50, 100, 100.001, 150])):
        option, market = american(K=strikes, sigma=sigma)
        assert limit_price(option, market, 200) == approx(
            each_strike(lambda *pair: limit_price(*pair, 200), option, market), abs=1e-7
        )
    assert limit_price(*american(K=[[90], [110]], S=[0, 100, 120])).shape == (2, 3)


def test_limits_that_need_no_lattice():
    assert limit_price(*american("call")) == limit_price(*contract()) == approx(peer.formula_price(*contract()))
    assert limit_price(*american(K=100, T=20, y=0.1, sigma=0)) == approx(25)
    assert limit_price(*american(K=100, T=20, y=0.1, sigma=1e-6)) == approx(25, abs=1e-5)
    assert limit_price(*american(S=0)) == approx(110) and limit_price(*american(T=0)) == 10
    assert limit_price(*american("call", K=0, y=0.1)) == approx(100)


@pytest.mark.parametrize("kind", ["call", "put"])
def test_european_volatilities_over_a_wide_range(kind):
    solved = 0
    for sigma in (1e-4, 0.01, 0.3, 3, 9):
        strikes = 100 * exp(0.05) * np.exp(sigma * np.linspace(-2, 25, 28) * (1 if kind == "call" else -1))
        option, market = contract(kind, K=strikes, sigma=sigma)
        found = implied_volatility(cl.black_scholes(option, market), option, replace(market, volatility=1))
        assert found == approx(sigma, rel=1e-8)
        solved += len(found)
    assert solved == 140


@pytest.mark.parametrize("model", [None, "crr", "boyle"])
@pytest.mark.parametrize("exercise", ["european", "american"])
def test_ordinary_quotes_are_solved_together(model, exercise, monkeypatch):
    monkeypatch.setattr(implied, "_alone", None)
    for option, market in seeded_chains(3, seed=5, strikes=15):
        option = replace(option, strike=100 + (option.strike - 100) * market.volatility * option.expiry**0.5 * 2)
        option, steps = replace(option, exercise=exercise), None if model is None else 101
        by_formula = model is None and exercise == "european"
        quotes = (
            cl.black_scholes(option, market) if by_formula else price(option, market, model or "leisen_reimer", steps)
        )
        assert implied_volatility(quotes, option, market, model, steps) == approx(market.volatility, rel=1e-9)


@pytest.mark.parametrize("exercise", ["european", "american"])
def test_one_bad_quote_is_named_or_skipped(exercise):
    option, market = contract("put", K=[90, 100, 150, 110, 120, 95], exercise=exercise)
    quotes = price(option, market, "leisen_reimer")
    quotes[2:] = 30, np.nan, 500, 0
    with pytest.raises(ArbitrageError, match='position 2, strike=150: quote=30 is under.*errors="nan"'):
        implied_volatility(quotes, option, market)
    found = implied_volatility(quotes, option, market, errors="nan")
    assert found == approx([0.2, 0.2, np.nan, np.nan, np.nan, np.nan], abs=1e-5, nan_ok=True)
    assert np.isnan(implied_volatility(-1, replace(option, strike=90), market, errors="nan"))
    with pytest.raises(ValueError, match="steps=100 does not suit"):
        implied_volatility(quotes, option, market, steps=100, errors="nan")


def test_a_quote_beyond_a_trees_reach_is_named_or_skipped():
    case = [10, 99.9], *contract(K=[100, 105]), "tian", 3
    with pytest.raises(ValueError, match="position 1, strike=105.*beyond every price"):
        implied_volatility(*case)
    assert np.isnan(implied_volatility(*case, errors="nan")).tolist() == [False, True]


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: limit_price(*american(), steps=100_001), "100,000 or fewer"),
        (lambda: implied_volatility(5, *contract(), errors="ignore"), "errors='ignore'"),
        (lambda: implied_volatility(np.full(10**6, 12), *american()), "1,000,000 quotes.*limit"),
        (lambda: implied_volatility(np.full(5000, 14), *american(dividends=[(0.5, 1)])), "5,000 such quotes"),
    ],
)
def test_refusals(call, words):
    def refused():
        with pytest.raises(ValueError, match=words):
            call()

    assert peak_memory(refused) < 2e8

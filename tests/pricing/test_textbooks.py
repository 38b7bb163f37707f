"""Homework as the textbooks set it, each problem through the call that docs/library.md gives for it."""

import itertools
from dataclasses import astuple, replace
from math import exp, sqrt

import numpy as np
import pytest
from pytest import approx

import course_lib as cl
from course_lib import ArbitrageError, black_scholes, greeks, price, replicate, replicate_paths, tree
from tests import peer
from tests.pricing.cases import american, contract
from tests.pricing.test_greeks import by_differences

SHREVE = {"spot": 4, "up": 2, "down": 0.5, "growth": 1.25, "steps": 3}


def escrowed(pair):
    return pair[0], replace(pair[1], dividend_model="escrowed")


BINPRICE = american(S=52, K=50, r=0.1, sigma=0.4, T=5 / 12, dividends=[(3.5 / 12, 2.06)])


def test_matlabs_put_with_an_escrowed_dividend():
    nodes = tree(*escrowed(BINPRICE), steps=5)
    assert [price(*escrowed(BINPRICE), steps=5), nodes.price] == approx([4.4404] * 2, abs=5e-5)
    risky, up = 52 - 2.06 * exp(-0.1 * 3.5 / 12), exp(0.4 * sqrt(1 / 12))
    assert [nodes.stock[date][-1] for date in (0, 3, 4)] == approx(
        [52, risky * up**3 + 2.06 * exp(-0.1 / 24), risky * up**4]
    )


def test_escrowed_is_another_model():
    assert [price(*pair, steps=1001) for pair in (escrowed(BINPRICE), BINPRICE)] == approx([4.220, 4.369], abs=0.003)


def test_hulls_call_with_two_dividends():
    pair = escrowed(contract(S=40, K=40, r=0.09, sigma=0.3, T=0.5, dividends=[(2 / 12, 0.5), (5 / 12, 0.5)]))
    assert black_scholes(*pair) == approx(3.67, abs=0.005)
    assert price(*pair, steps=10**6) == approx(black_scholes(*pair), abs=1e-5)
    assert tree(*pair, steps=30).price == approx(price(*pair, steps=30), abs=1e-12)
    assert cl.implied_volatility(black_scholes(*pair), *pair) == approx(0.3, rel=1e-10)


@pytest.mark.parametrize("first", [1 / 720 + 1 / 360, 0.25])
def test_escrowed_greeks(first):
    pair = escrowed(contract(K=100, dividends=[(first, 3), (0.75, 3)]))

    def by_quantlib(option, market):
        aside = sum(cash * exp(-market.rate * time) for time, cash in market.dividends)
        return peer.formula_price(option, replace(market, spot=market.spot - aside, dividends=()))

    expected = by_differences(by_quantlib, *pair)
    assert astuple(greeks(*pair)) == approx(expected, rel=2e-3)
    assert astuple(greeks(*pair, "crr", 301)) == approx(expected, rel=0.02)


def test_escrowed_without_chance_and_with_a_dividend_today():
    option, market = escrowed(american("call", K=90, sigma=0, dividends=[(0.5, 10)]))
    assert price(option, market) == approx(100 - 90 * exp(-0.025))
    assert price(option, replace(market, volatility=0.01, dividends=[(0, 10)]), steps=50) == approx(10)
    with pytest.raises(ValueError, match="nothing of spot=100"):
        price(option, replace(market, dividends=[(0.5, 110)]))
    with pytest.raises(ValueError, match="dividend_model='escrowed'"):
        tree(*BINPRICE)


@pytest.mark.parametrize(
    ("pair", "value", "within", "shares"),
    [
        (american(S=41, K=40, r=0.08, sigma=0.3), 3.292948, 5e-7, -0.3316568),
        (american(K=100, r=0.08, y=0.03, sigma=0.3, T=2), 12.94, 5e-3, -0.335722),
    ],
)
def test_mcdonalds_forward_tree(pair, value, within, shares):
    assert price(*pair, "forward", 3) == approx(value, abs=within)
    assert tree(*pair, "forward", 3).hedge[0][0] == approx(shares, abs=5e-7)


def test_rendleman_and_bartters_tree():
    pair = cl.Option(kind="call", strike=110, expiry=1), cl.Market(spot=100, rate=0.05, volatility=0.2)
    # Two steps, each with probability one half. Only the top node pays.
    by_hand = exp(-0.05) * (100 * exp(0.05 - 0.2**2 / 2 + 2 * 0.2 * 0.5**0.5) - 110) / 4
    assert price(*pair, "rendleman_bartter", 2) == approx(by_hand)
    assert tree(*pair, "rendleman_bartter", 2).price == approx(by_hand)


def test_a_futures_price_on_given_factors():
    terms = {"spot": 80, "up": 1.2, "down": 0.9, "growth": exp(0.025), "steps": 2, "carry": 1}
    early, late = (replicate(lambda f: max(f - 85, 0), **terms, exercise=style) for style in ("american", "european"))
    assert early.price - late.price == approx(0.088295, abs=5e-7)
    with pytest.raises(ArbitrageError, match="down < carry < up"):
        replicate(abs, **terms | {"carry": 1.2})


def test_a_cash_dividend_on_given_factors():
    terms = {"spot": 80, "up": 1.1, "down": 0.9, "growth": 1.01, "steps": 2, "exercise": "american"}
    put = replicate_paths(lambda path: max(75 - path[-1], 0), **terms, dividends={1: 5})
    assert put.price == approx(3.637, abs=5e-4)
    assert list(put.stock[1]) == [67, 83] and list(put.exercise[1]) == [True, False]
    call = replicate_paths(lambda path: max(path[-1] - 80, 0), **terms, dividends={1: 15})
    assert call.price == approx(0.55 * (88 - 80) / 1.01)  # exercised just before the dividend


def test_a_digital_whose_strike_is_on_a_node():
    digital = replicate(lambda s: 100 * (s > 100), spot=100, up=1.1, down=1 / 1.1, steps=2)
    assert digital.price == approx(22.6757, abs=5e-5)


def test_shreves_lookback_and_asian():
    assert replicate_paths(lambda path: max(path) - path[-1], **SHREVE).price == approx(1.376)
    assert replicate_paths(lambda path: max(path.mean() - 4, 0), **SHREVE).price == approx(1.216)


def test_hulls_american_lookback():
    up = exp(0.4 * sqrt(1 / 12))
    put = replicate_paths(lambda path: max(path) - path[-1], 50, up, 1 / up, exp(0.1 / 12), 3, exercise="american")
    assert put.price == approx(5.47, abs=0.005)


@pytest.mark.parametrize("carry", [1.25, 1.1])
def test_the_hedge_follows_every_path_to_its_payoff(carry):
    def payoff(path):
        return max(path) - np.mean(path)

    dividends = {1: 0.5, 2: 1.0}  # the second is more than the lowest share can pay
    nodes = replicate_paths(payoff, **SHREVE, carry=carry, dividends=dividends)
    for moves in itertools.product([0, 1], repeat=3):
        wealth, node, path = nodes.price, 0, [4]
        for date, rise in enumerate(moves):
            shares, bank = nodes.hedge[date][node], nodes.bond[date][node]
            assert shares * path[-1] + bank == approx(wealth)
            reached, node = path[-1] * (0.5, 2)[rise], 2 * node + rise
            wealth = shares * 1.25 / carry * reached + bank * 1.25
            path.append(max(reached - dividends.get(date + 1, 0), 0))
        assert wealth == approx(payoff(path))


@pytest.mark.parametrize("exercise", ["european", "american", [2, 5]])
def test_paths_agree_with_the_recombining_tree(exercise):
    terms = {"spot": 100, "up": 1.1, "down": 0.93, "growth": 1.03, "steps": 7, "exercise": exercise, "carry": 1.02}
    on_paths = replicate_paths(lambda path: max(105 - path[-1], 0), **terms)
    assert on_paths.price == approx(replicate(lambda s: max(105 - s, 0), **terms).price, abs=1e-12)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"dividends": [(1, 5)]}, "map each step"),
        ({"dividends": {4: 1}}, "step=4.*3 or fewer"),
        ({"dividends": {0: 1}}, "step=0"),
        ({"dividends": {1: -1}}, "cash=-1"),
        ({"payoff": lambda path: path}, "return one number"),
        ({"payoff": lambda path: None}, "payoff="),
    ],
)
def test_refusals(changes, words):
    with pytest.raises(ValueError, match=words):
        replicate_paths(**{"payoff": max} | SHREVE | changes)

"""Inputs that invite a wrong number with no warning, or a refusal with no cause."""

import functools
import re
from dataclasses import astuple, replace
from math import exp

import numpy as np
import pytest
from pytest import approx

import course_lib as cl
from course_lib import MODELS, ArbitrageError, Period, Step, greeks, price
from course_lib.pricing.engine import tails
from tests.pricing.cases import TWO_PERIODS, american, contract


def fixed(option, market, steps):
    return Step.risk_neutral(down=0.9, up=1.1, growth=market.growth(option.expiry / steps))


def wrapped(name):
    return lambda option, market, steps: MODELS[name](option, market, steps)


def test_a_dividend_that_rounding_puts_after_expiry():
    rounded, exact = (
        contract(K=100, T=0.3, dividends=[(time, 1) for time in times])
        for times in ([0.1 * i for i in (1, 2, 3)], (0.1, 0.2, 0.3))
    )
    assert price(*rounded) == approx(price(*exact), abs=1e-9)
    assert price(*rounded) == approx(3.658, abs=5e-4)


def test_a_model_with_factors_of_its_own():
    option, market = american()
    own = cl.replicate(option.payoff, 100, 1.1, 0.9, exp(0.005), 10, exercise="american")
    assert own.price == approx(16.342, abs=5e-4)
    flat = replace(market, volatility=0)
    halves = [Period(length=0.5, rate=0.05, volatility=0)] * 2
    prices = [price(option, flat, fixed, 10), cl.tree(option, flat, fixed, 10).price]
    assert [*prices, cl.price_periods(option, 100, halves, 5, fixed)] == approx([own.price] * 3)
    assert greeks(option, flat, fixed, 10).delta == approx(own.hedge[0][0])
    assert len(cl.exercise_boundary(option, flat, fixed, 10).times) == 10
    paying = replace(market, dividends=[(0.5, 1e-9)])
    for job in (price, greeks):
        with pytest.raises(ValueError, match="escrowed"):
            job(option, paying, fixed, 10)
    assert price(option, replace(paying, dividend_model="escrowed"), fixed, 10) == approx(own.price)


@pytest.mark.parametrize("name", ["crr", "jarrow_rudd", "leisen_reimer", "boyle"])
@pytest.mark.parametrize("sigma", [0.2, 2])
def test_greeks_far_in_the_money(name, sigma):
    for pair in (contract("put", S=1e-6, K=100, sigma=sigma), contract(S=1e12, K=100, sigma=sigma)):
        found, exact = greeks(*pair, name, 101), greeks(*pair)
        assert astuple(found) == approx(astuple(exact), rel=1e-9, abs=1e-8)


@pytest.mark.parametrize("sigma", [0, 0.2])
def test_greeks_far_in_the_money_with_early_exercise_or_dividends(sigma):
    loan = 100 * exp(-0.05)
    found = greeks(*american("call", S=1e12, K=100, sigma=sigma), "crr", 101)
    assert astuple(found) == approx((1, 0, -0.05 * loan, 0, loan), abs=1e-9)
    found = greeks(*contract(S=1e12, K=100, sigma=sigma, dividends=[(0.5, 2)]), "crr", 101)
    assert astuple(found) == approx((1, 0, -0.05 * (loan + 2 * exp(-0.025)), 0, loan + exp(-0.025)), abs=1e-9)
    claim = cl.Claim(payoff=contract("put", K=100)[0].payoff, expiry=1)
    assert greeks(claim, contract(S=1e-6)[1], "crr").gamma == 0


@pytest.mark.parametrize("model", ["leisen_reimer", "joshi", wrapped("leisen_reimer")])
def test_default_steps_suit_the_model(model):
    pair, long = american(), (american(T=2)[0], 100, TWO_PERIODS)
    assert price(*pair, model) == price(*pair, model, 501)
    assert cl.early_exercise_premium(*pair, model) == cl.early_exercise_premium(*pair, model, 501)
    assert cl.tree(*pair, model).steps == 5 and cl.tree(*pair).steps == 4
    assert cl.exercise_boundary(*pair, model).times[1] == approx(1 / 501)
    assert cl.price_periods(*long, model=model) == cl.price_periods(*long, 101, model)
    assert len(cl.exercise_boundary_periods(*long, model=model).times)
    assert cl.steps_to_settle(*contract(), model) == 11


def test_a_wrapped_model_keeps_its_traits():
    quarters = [Period(length=0.25, rate=0.05, volatility=sigma) for sigma in (0.1, 0.3, 0, 0.2)]
    case = american()[0], 100, quarters, 100
    assert cl.price_periods(*case, wrapped("haahtela")) == cl.price_periods(*case, "haahtela")

    @functools.wraps(MODELS["crr"])
    def for_single_numbers(option, market, steps):
        return MODELS["crr"](option, market, int(steps))

    assert price(*contract(), for_single_numbers, [5, 6]) == approx(price(*contract(), "crr", [5, 6]))


@pytest.mark.parametrize("name", ["crr", "jarrow_rudd_risk_neutral", "tian", "boyle", "haahtela", "joshi"])
def test_a_tree_gives_back_its_own_price(name):
    random, solved = np.random.default_rng(4), 0
    cases = [(contract(K=100, T=10, r=0.08, sigma=0.3), 2)] * (name == "crr") + [
        (contract(K=K, T=T, r=r, sigma=sigma), 3)
        for K, T, r, sigma in random.uniform([80, 1, 0, 0.1], [200, 15, 0.12, 0.7], (40, 4))
    ]
    for (option, market), steps in cases:
        try:
            quote = price(option, market, name, steps)
        except ArbitrageError:
            continue
        if quote > cl.price_bounds(option, market).lower + 1e-6:
            found = cl.implied_volatility(quote, option, market, name, steps)
            assert price(option, replace(market, volatility=found), name, steps) == approx(quote, rel=1e-8)
            solved += 1
    assert solved > 10


@pytest.mark.parametrize("name", MODELS)
@pytest.mark.parametrize("sigma", [1e-8, 1e-4])
def test_a_model_that_is_recommended_works(name, sigma):
    pair = contract(sigma=sigma)
    try:
        value = price(*pair, name)
    except ArbitrageError as refusal:
        value = price(*pair, re.search(r"such as '(\w+)'", str(refusal)).group(1), 501)
    assert value == approx(0, abs=1e-12)


def test_a_trinomial_works_out_each_distribution_once(monkeypatch):
    counts, distribution = [], tails.distribution
    monkeypatch.setattr(tails, "distribution", lambda chances, n: counts.append(n) or distribution(chances, n))
    strikes, steps = np.linspace(80, 120, 50), np.array([500, 501])
    column = price(*contract(K=strikes[:, None]), "boyle", steps)
    assert sorted(counts) == [500, 500, 501, 501]  # two tails for each
    assert (price(*contract(K=strikes), "boyle", steps[:, None]) == column.T).all()

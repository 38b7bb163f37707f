"""Inputs on which other pricers have gone wrong. Expected values are from 50-digit arithmetic or closed forms."""

import re
import tracemalloc

import numpy as np
import pytest
from pytest import approx

import course_lib as cl
from course_lib import (
    MODELS,
    ArbitrageError,
    Period,
    black_scholes,
    greeks,
    implied_volatility,
    price,
    price_periods,
    tree,
)
from tests.pricing.cases import TWO_PERIODS, american, as_european, contract

every_model = pytest.mark.parametrize("name", MODELS)


def test_far_from_the_strike():
    pair = contract(K=50, T=0.1, sigma=0.1)
    assert price(*pair, "leisen_reimer", 11) == approx(50.249376040365884, abs=1e-12)
    assert price(*contract(K=1e-3, T=0.1, sigma=0.01), "leisen_reimer", 11) == approx(100 - 1e-3 * np.exp(-0.005))
    assert price(*contract(K=1e4, T=0.1, sigma=0.01), "leisen_reimer", 11) == approx(0, abs=1e-200)
    with pytest.raises(ArbitrageError, match="joshi.*probability"):
        price(*pair, "joshi", 11)


def test_a_probability_above_one():
    pair = contract("put", r=0.1, sigma=0.01)
    with pytest.raises(ArbitrageError, match=r"steps=30.*1\.41394.*100 is still too few, use steps=101"):
        price(*pair, "crr", 30)
    assert black_scholes(*pair) == approx(0.20704961630509034, rel=1e-11)


@pytest.mark.parametrize(
    ("name", "changes"),
    [
        ("crr", {"r": 0.1, "sigma": 0.01}),
        ("crr", {"y": 0.3, "sigma": 0.03}),
        ("jarrow_rudd", {"sigma": 3, "T": 9}),
        ("jarrow_rudd_risk_neutral", {"sigma": 3, "T": 9}),
        ("trigeorgis", {"sigma": 2, "T": 10}),  # five steps would value the share at many times its price
        ("joshi", {"K": 50, "T": 0.1, "sigma": 0.1}),
        ("boyle", {"sigma": 0.01}),
        ("kamrad_ritchken", {"sigma": 0.01}),
        (cl.generalised_crr(rho=-1), {}),
    ],
)
def test_the_step_count_offered_is_the_least_that_works(name, changes):
    pair = contract(**changes)
    with pytest.raises(ArbitrageError) as refusal:
        price(*pair, name, [1001, 5])
    least = int(re.search(r"use steps=(\d+)", str(refusal.value)).group(1))
    assert price(*pair, name, least) >= 0
    for fewer in (least - 1, least - 2):
        with pytest.raises(ValueError, match=f"steps={fewer}"):
            price(*pair, name, fewer)


@pytest.mark.parametrize("name", ["leisen_reimer", "joshi"])
def test_even_steps(name):
    for use in (price, tree, greeks):
        with pytest.raises(ValueError, match="steps=100.*99 or 101"):
            use(*contract(K=100), name, 100)
    assert price(*contract(K=100), "leisen_reimer", 101) == approx(10.450549336567717, abs=1e-11)


def test_the_last_step_is_not_lost():
    assert price(*american("call", K=100), "leisen_reimer", 49) == approx(10.450440481594229, abs=1e-11)


@every_model
@pytest.mark.parametrize(
    ("pair", "value", "delta"),
    [
        (contract(S=80, K=82, T=2, r=0.04, y=0.01, sigma=0), 2.72035346083629, 0.9801986733067553),
        (contract("put", S=80, K=82, T=2, r=0.04, y=0.01, sigma=0), 0, 0),
        (contract(S=112, K=100, T=0, r=0.03, sigma=0.25), 12, 1),
        (american("call", S=112, K=100, T=0), 12, 1),
        (contract(S=75, K=0, T=2, r=0.03, y=0.02, sigma=0.4), 72.05920793642424, np.exp(-0.04)),
        (american("call", S=75, K=0, T=2, y=0.02), 75, 1),
        (contract("put", S=75, K=0), 0, 0),
        (contract("put", S=0), 110 * np.exp(-0.05), -1),
        (american("put", S=0), 110, -1),
    ],
)
def test_zero_time_volatility_strike_and_spot(name, pair, value, delta):
    option, market = pair
    assert price(*pair, name, 51) == approx(value, abs=1e-12)
    assert tree(*pair, name, 51).price == approx(value, rel=1e-3, abs=1e-12)  # three models miss the forward a little
    for found in [greeks(*pair, name, 51)] + ([] if option.is_american else [greeks(*pair)]):
        assert (found.delta, found.gamma) == approx((delta, 0), abs=1e-8)
    if not option.is_american:
        assert black_scholes(*pair) == approx(value, abs=1e-12)
    if option.expiry:
        half = Period(
            length=option.expiry / 2,
            rate=market.rate,
            volatility=market.volatility,
            dividend_yield=market.dividend_yield,
        )
        assert price_periods(option, market.spot, [half, half], 51, name) == approx(value, abs=1e-12)


@every_model
def test_zero_volatility_american_finds_the_best_date(name):
    pair = american(K=100, T=20, y=0.1, sigma=0)
    assert price(*pair, name, 3) == approx(25, abs=1e-12)
    assert cl.price_bounds(*pair).lower == approx(25, abs=1e-12)
    assert price(*contract(K=100, T=0), name, 51) == 0


@every_model
def test_negative_rate_american_call(name):
    prices = price(*american("call", S=[105, 130], K=100, T=2, r=-0.03, sigma=0.15), name, 20_001)
    assert prices == approx([9.1128, 30], abs=2e-4)
    assert black_scholes(*contract(S=105, K=100, T=2, r=-0.03, sigma=0.15)) == approx(8.339920887759684)


def test_one_step():
    pair = contract(S=50, K=52, T=0.5, r=0.04, sigma=0.3)
    assert price(*pair, "crr", 1) == approx(4.7569566015132, abs=1e-12)
    up, down = 50 * np.exp(0.3 * 0.5**0.5), 50 * np.exp(-0.3 * 0.5**0.5)
    found, exact = greeks(*pair, "crr", 1), greeks(*pair)
    assert found.delta == approx((up - 52) / (up - down))
    assert (found.gamma, found.theta) == approx((exact.gamma, exact.theta), rel=0.4)


@pytest.mark.parametrize("exercise", ["european", "american"])
def test_the_top_node_overflows_and_the_call_does_not(exercise):
    pair = contract(K=100, T=10, sigma=2, exercise=exercise)
    assert price(*pair, "crr", 15001) == approx(99.87836219623934, abs=1e-8)
    for name in MODELS:
        assert price(*pair, name, 15001) == approx(99.878413658090645, rel=0.02)
    option, market = contract(K=100, T=30, sigma=3, y=0.01 * (exercise == "european"), exercise=exercise)
    exact = price(as_european(option), market, "crr", 2001)  # from the tails, which form no node
    claim = cl.Claim(payoff=option.payoff, expiry=30, exercise=exercise)
    assert [price(each, market, "crr", 2001, method="induction") for each in (option, claim)] == approx([exact] * 2)
    assert greeks(option, market, "crr", 2001).delta == approx(greeks(as_european(option), market).delta, abs=1e-3)


def test_where_even_likely_nodes_overflow():
    option, market = contract(K=100, sigma=45)
    assert price(option, market, "crr", 2001, method="induction") == approx(100, abs=1e-9)
    with pytest.raises(ValueError, match="beyond floating point"):
        price(cl.Claim(payoff=option.payoff, expiry=1), market, "crr", 2001)


def test_closed_form_greeks_with_a_yield():
    found = greeks(*contract("put", S=95, K=100, T=1.5, r=0.04, y=0.06, sigma=0.3))
    exact = [-0.4706498957322198, 0.010438234473413753, -4.446040831731111, 42.3922797551516, -92.84593310466384]
    assert list(vars(found).values()) == approx(exact, rel=1e-12)


@every_model
def test_tree_greeks(name):
    exact = [0.449647930637176, 0.019788024019409666, -5.903840050581602, 39.57604803881933, 38.92470493399337]
    assert list(vars(greeks(*contract(), name, 101)).values()) == approx(exact, rel=0.02)
    assert list(vars(greeks(*american(S=70, K=100), name, 201)).values()) == [-1, 0, 0, 0, 0]


def test_implied_volatility_at_the_floor_and_the_extremes():
    assert implied_volatility(31.640266059707795, *contract("put", S=60, K=100, T=2, r=0.06)) == approx(0.3, rel=1e-10)
    assert implied_volatility(8.96596497818887e-21, *contract(K=180, T=0.1, r=0.02)) == approx(0.2, rel=1e-10)
    assert implied_volatility(36.49025253402842, *contract(K=100, T=0.025, r=0.02)) == approx(6, rel=1e-10)
    with pytest.raises(ArbitrageError, match=r"lower bound 54\.877"):
        implied_volatility(52.0, *contract(S=150, K=100))
    with pytest.raises(ValueError, match="lost in rounding"):
        implied_volatility(50.099900066633346, *contract(K=50, T=0.1, r=0.02))


def test_discounting_and_a_strike_on_a_node():
    pair = contract(S=60, K=60, r=0.08, y=0.08, sigma=0.25)
    assert price(*pair, "crr", [50, 51]) == approx([5.482222732616219, 5.536491438202702], abs=1e-12)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: contract(S=-1), "spot=-1.*0 or more"),
        (lambda: contract(S=[100, np.nan]), "spot=nan"),
        (lambda: contract(K="100"), "strike='100'.*number"),
        (lambda: contract(T=np.inf), "expiry=inf"),
        (lambda: contract(r=None), "rate=None"),
        (lambda: contract(sigma=-0.2), "volatility=-0.2"),
        (lambda: contract(sigma=[0.1, 0.2]), "volatility.*one number"),
        (lambda: contract("Call"), "Did you mean 'call'"),
        (lambda: contract(dividends=(0.5, 2)), r"dividends=\(0.5, 2\).*pairs"),
        (lambda: contract(dividends=[(0.5, -2)]), "cash=-2"),
        (lambda: price(*contract()[::-1]), "option must be made with Option"),
        (lambda: price(*contract(), "leisen-reimer"), "Did you mean 'leisen_reimer'"),
        (lambda: price(*contract(), cl.generalised_crr), r"generalised_crr\(rho="),
        (lambda: MODELS["boyle"](*contract(), 9, stretch=0.9), "stretch=0.9.*negative.*1 or more"),
        (lambda: cl.Step.binomial(down=0.9, up=1.1, p_up=(0.5,)), r"p_up=\(0.5,\).*comma"),
        (lambda: cl.Step.risk_neutral(down=..., up=1.1, growth=1), r"down=\.\.\. .*one number"),
        (lambda: cl.Step(..., ...), "two or three factors"),
        (lambda: cl.Step(((0.9,), 1.1), (0.5, 0.5)), "all of them numbers"),
        (lambda: cl.rms_error(contract(), "crr", 11), r"\[\(option, market\)\]"),
        (lambda: cl.richardson(*contract(), "crr", None, 11), "coarse=None"),
        (lambda: cl.rms_error([(1, 2)], "crr", 11), "option must be made with Option"),
        (lambda: price(*contract(), steps=0), "steps=0"),
        (lambda: price(*contract(), steps=2.5), "steps=2.5.*whole"),
        (lambda: price(*contract(), steps=True), "steps=True"),
        (lambda: price(*contract(S=[1, 2], K=[1, 2, 3])), r"spot has shape \(2,\) and strike has shape \(3,\)"),
        (lambda: black_scholes(*american()), r"price\(option, market\)"),
        (lambda: black_scholes(*contract("put", r=-1, T=1000)), "beyond floating point"),
        (lambda: greeks(*contract(K=100, T=0)), "gamma is infinite"),
        (lambda: tree(*contract(K=[1, 2])), "one spot and one strike"),
        (lambda: tree(*contract(sigma=8, T=10), steps=2000), "too large to store"),
        (lambda: cl.replicate(np.sqrt, 10, 1.1, 0.9, 1.1), "growth=1.1.*down < growth < up"),
        (lambda: cl.replicate(np.sqrt, 10, 0.9, 1.1), "swapped"),
        (lambda: cl.replicate(lambda s: s * np.nan, 10, 1.1, 0.9), "payoff=nan"),
        (lambda: price_periods(contract()[0], 100, TWO_PERIODS), "add up to 2, but expiry=1"),
    ],
)
def test_refusals_name_the_argument_and_the_way_out(call, words):
    with pytest.raises(ValueError, match=words):
        call()


def peak_memory(call):
    tracemalloc.start()
    try:
        call()
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: price(*contract(), steps=10**8 + 1), "100,000,000"),
        (lambda: price(*contract(), steps=10**30), "100,000,000"),
        (lambda: price(*american(), steps=100_001), "100,000 or fewer"),
        (lambda: price(*contract(), "boyle", 100_001), "100,000 or fewer"),
        (lambda: price(*contract(dividends=[(0.5, 1)]), steps=100_001), "100,000 or fewer"),
        (lambda: greeks(*contract(), steps=100_001), "100,000 or fewer"),
        (lambda: tree(*contract(), steps=2001), "2,000 or fewer"),
        (lambda: cl.replicate(np.sqrt, 10, 1.1, 0.9, 1, 2001), "2,000 or fewer"),
        (lambda: contract(S=[np.broadcast_to(1.0, 10**6)] * 1000), "1,000,000,000 values"),
        (lambda: contract(K=[[range(1000)] * 1000] * 1000), "1,000,000,000 values"),
        (lambda: cl.replicate_paths(max, 10, 1.1, 0.9, 1, 21), "20 or fewer"),
        (lambda: price(*contract(), steps=range(1, 10**10)), "at most 1,000,000"),
        (lambda: price(*contract(S=np.ones(2000), K=np.ones((2000, 1)))), "4,000,000 values"),
        (lambda: price(*american(K=np.ones(1000)), steps=100_000), "limit is"),
        (lambda: price_periods(american(T=2)[0], 100, TWO_PERIODS, 5000), "haahtela"),
        (
            lambda: price_periods(
                contract(T=6)[0], 100, [Period(length=1, rate=0, volatility=k**0.5 / 9) for k in (2, 3, 5, 7, 11, 13)]
            ),
            "haahtela",
        ),
        (lambda: cl.simulate_hedge(*contract(), 100_000, paths=10**6), "limit is"),
    ],
)
def test_limits_are_refused_before_allocating(call, words):
    def refused():
        with pytest.raises(ValueError, match=words):
            call()

    assert peak_memory(refused) < 1e6


def test_work_at_the_limits_needs_little_memory():
    assert price(*contract(), steps=10**8) == approx(6.040088129724236, abs=1e-7)
    assert price(*contract(), "boyle", 100_000) == approx(6.040088129724236, abs=1e-4)
    assert peak_memory(lambda: price(*american(), steps=10_000, method="induction")) < 150 * 10_000

"""Barriers, lookbacks and Asians."""

from dataclasses import replace
from math import exp, sqrt

import numpy as np
import pytest
from pytest import approx
from scipy.integrate import quad
from scipy.stats import norm

import course_lib as cl
from course_lib import MODELS, Asian, Barrier, Lookback, Step, price, replicate_paths
from tests import peer
from tests.pricing.cases import american, contract, seeded, seeded_asians, seeded_barriers
from tests.pricing.test_hard_inputs import peak_memory

KINDS = ["down-and-out", "down-and-in", "up-and-out", "up-and-in"]
CALL, MARKET = contract(K=100)
FIFTY = contract(S=50, r=0.1, sigma=0.4)[1]


def on_paths(payoff, market, expiry, steps, exercise="european"):
    dt = expiry / steps
    up, growth, carry = exp(market.volatility * sqrt(dt)), exp(market.rate * dt), exp(market.carry * dt)
    return replicate_paths(payoff, market.spot, up, 1 / up, growth, steps, exercise=exercise, carry=carry).price


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "steps", "within"), [("crr", 1000, 1e-4), ("crr", 1, 0.02), ("crr", 51, 0.005), ("boyle", 50, 0.002)]
)
def test_barriers_against_the_closed_forms(name, steps, within):
    for barrier, market in seeded_barriers(32, steps):
        assert price(barrier, market, name, steps) == approx(peer.barrier_price(barrier, market), abs=within)


@pytest.mark.slow
@pytest.mark.parametrize(("kind", "level"), [("down-and-out", 85), ("up-and-out", 112)])
@pytest.mark.parametrize("pair", [american(K=100), american("call", K=100, y=0.06)])
def test_american_knock_outs_against_a_long_plain_tree(pair, kind, level):
    # With these counts a layer lies just past the barrier. The holder then gets the payoff there, not a layer short.
    steps = int(150**2 * 0.2**2 / np.log(level / 100) ** 2 / 9)
    barrier = Barrier(option=pair[0], kind=kind, level=level)
    plain = price(replace(barrier, watch="steps", rebate=float(pair[0].payoff(level))), pair[1], steps=steps)
    assert price(barrier, pair[1], steps=300) == approx(plain, abs=0.004)


@pytest.mark.parametrize(("kind", "level", "far"), [("put", 90, 200), ("call", 130, 40)])
def test_a_bermudan_knock_out_against_an_integral(kind, level, far):
    option, market = contract(kind, K=100, sigma=0.3)
    barrier = Barrier(option=option, kind="down-and-out" if level < 100 else "up-and-out", level=level)
    rest, drift, edge = replace(barrier, option=replace(option, expiry=0.75)), 0.05 - 0.3**2 / 2, np.log(level / 100)

    def at_the_date(x):
        """The better choice after three months, times the density of the log returns that have not touched."""
        bell, spot = norm(drift / 4, 0.3 / 2).pdf, 100 * exp(x)
        alive = bell(x) - exp(2 * drift * edge / 0.3**2) * bell(x - 2 * edge)
        return alive * max(option.payoff(spot), peer.barrier_price(rest, replace(market, spot=spot)))

    right = exp(-0.05 / 4) * abs(quad(at_the_date, edge, np.log(far / 100), epsabs=1e-4)[0])
    bermudan = replace(barrier, option=replace(option, exercise=[0.25]))
    assert price(bermudan, market) == approx(right, abs=0.05)
    assert price(bermudan, market, "boyle") == approx(right, abs=0.015)


def test_the_plain_trees_saw_tooth():
    barrier = Barrier(option=CALL, kind="down-and-out", level=90, watch="steps")
    found = price(barrier, contract(S=95, r=0.1, sigma=0.25)[1], steps=[21, 22, 400])
    assert found == approx([6.0419, 9.2118, 6.6505], abs=5e-5)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("exercise", ["european", "american"])
def test_watching_the_steps_is_the_sum_over_paths(kind, exercise):
    for option, market in seeded(4, 3, "european" if kind.endswith("in") else exercise):
        level, growth = 88 if kind.startswith("down") else 115, exp(market.rate * option.expiry / 8)

        def payoff(path, option=option, level=level, growth=growth):
            touches = np.flatnonzero(path <= level if kind.startswith("down") else path >= level)
            if kind.endswith("in"):
                return option.payoff(path[-1]) if touches.size else 2
            return 2 * growth ** (len(path) - 1 - touches[0]) if touches.size else option.payoff(path[-1])

        barrier = Barrier(option=option, kind=kind, level=level, rebate=2, watch="steps")
        assert price(barrier, market, steps=8) == approx(on_paths(payoff, market, option.expiry, 8, option.exercise))


@pytest.mark.parametrize("watch", ["always", "steps"])
def test_a_barrier_that_is_touched_or_cannot_be(watch):
    def value(kind, level, **changes):
        barrier = Barrier(option=CALL, kind=kind, level=level, rebate=2, watch=watch)
        return price(barrier, replace(MARKET, **changes), steps=200)

    whole = approx(cl.black_scholes(CALL, MARKET), abs=1e-3) if watch == "always" else price(CALL, MARKET, steps=200)
    for way, past, far in (("down", 100.1, 1e-3), ("up", 99.9, 1e5)):
        assert [value(f"{way}-and-out", level) for level in (100, past)] == [2, 2]
        for found in (value(f"{way}-and-in", 100), value(f"{way}-and-in", past), value(f"{way}-and-out", far)):
            assert found == (whole if watch == "always" else approx(whole))
        assert value(f"{way}-and-in", far) == approx(2 * exp(-0.05))
    assert value("up-and-out", 103, volatility=0) == approx(2 / 1.03, abs=1e-3)
    assert value("up-and-in", 103, volatility=0) == approx(100 - 100 * exp(-0.05))


@pytest.mark.parametrize("kind", ["call", "put"])
@pytest.mark.parametrize("strike", [None, 0, 93, 100, 108])
@pytest.mark.parametrize("exercise", ["european", "american", [3, 6]])
def test_lookbacks_are_the_sum_over_paths(kind, strike, exercise):
    def payoff(path):
        if strike is None:
            return path[-1] - min(path) if kind == "call" else max(path) - path[-1]
        return max(max(path) - strike if kind == "call" else strike - min(path), 0)

    market = replace(MARKET, dividend_yield=0.09)
    lookback = Lookback(kind=kind, expiry=8, strike=strike, exercise=exercise)
    assert price(lookback, market, steps=8) == approx(on_paths(payoff, market, 8, 8, exercise), abs=1e-11)


def test_floating_lookbacks_on_long_trees():
    for exercise, values in (("european", [5.2566, 7.2369, 7.6100]), ("american", [5.4702, 7.4396, 7.8086])):
        lookback = Lookback(kind="put", expiry=0.25, exercise=exercise)
        assert price(lookback, FIFTY, steps=[3, 100, 1000]) == approx(values, abs=5e-5)
    prices = price(replace(lookback, exercise="european"), FIFTY, "boyle", [100, 400, 1600])
    assert prices @ [1, -6, 8] / 3 == approx(7.7902, abs=0.001)  # with the 1/√n and 1/n terms gone: watched always
    assert price(lookback, replace(FIFTY, volatility=0, dividend_yield=0.3)) == approx(50 * (exp(-0.025) - exp(-0.075)))


@pytest.mark.parametrize("average", ["arithmetic", "geometric"])
def test_asians_against_quantlib(average):
    errors = [price(*pair, steps=[150, 600]) - peer.asian_price(*pair) for pair in seeded_asians(15, 2, average)]
    assert (np.abs(errors).max(axis=0) < [0.005, 0.0005]).all()


@pytest.mark.parametrize("name", MODELS)
def test_an_asian_on_every_model_with_steps_that_do_not_suit_the_fixings(name):
    assert price(Asian(kind="call", strike=50, expiry=1, fixings=12), FIFTY, name, 211) == approx(5.9446, abs=0.002)


def test_asians_at_the_edges():
    daily = Asian(kind="put", strike=50, expiry=1, fixings=360, average="geometric")
    assert price(daily, FIFTY) == approx(peer.asian_price(daily, FIFTY), abs=0.001)
    assert price(replace(daily, fixings=1), FIFTY) == approx(peer.formula_price(contract("put", K=50)[0], FIFTY), 1e-4)
    mean = exp(-0.1) * np.mean(50 * np.exp(0.1 * np.arange(1, 5) / 4))
    free = Asian(kind="call", strike=[0, 1], expiry=1, fixings=4)
    for volatility in (0, 0.4):
        assert price(free, replace(FIFTY, volatility=volatility)) == approx([mean, mean - exp(-0.1)], abs=1e-4)
    assert price(free, replace(FIFTY, volatility=1e-5), "tian") == approx([mean, mean - exp(-0.1)])


def fixed(option, market, steps):
    return Step.risk_neutral(down=1 / 1.1, up=1.1, growth=market.growth(option.expiry / steps))


OUT = Barrier(option=CALL, kind="up-and-out", level=120)
MEAN = Asian(kind="call", strike=100, expiry=1, fixings=4)
BEST = Lookback(kind="call", expiry=1, strike=100)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        *[(lambda c=c: price(c, replace(MARKET, dividends=[(0.5, 1)])), "cash dividends") for c in (OUT, MEAN, BEST)],
        (lambda: price(OUT, MARKET, "leisen_reimer"), "'crr'.*watch='steps'"),
        (lambda: price(BEST, MARKET, "tian"), "up × down ≠ 1"),
        (lambda: price(MEAN, MARKET, fixed), "replicate_paths"),
        (lambda: price(BEST, MARKET, steps=2000), "limit is"),
        (lambda: price(OUT, replace(MARKET, spot=np.full(10_000, 100))), "limit is"),
        (lambda: price(MEAN, MARKET, steps=20_001), "20,000 or fewer"),
        (lambda: replace(MEAN, fixings=0), "fixings=0"),
        (lambda: replace(OUT, kind="up-and-in", option=american()[0]), "parity"),
        (lambda: replace(OUT, kind="up and out"), "Did you mean 'up-and-out'"),
        (lambda: replace(OUT, option=MEAN), "call or a put"),
        (lambda: cl.greeks(OUT, MARKET, "crr"), r"limit_price\(\) take"),
        (lambda: cl.error_curve(BEST, MARKET, "crr", 5), "reference="),
    ],
)
def test_what_is_not_supported_says_so(call, words):
    def refused():
        with pytest.raises(ValueError, match=words):
            call()

    assert peak_memory(refused) < 1e6

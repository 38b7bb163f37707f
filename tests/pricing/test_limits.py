"""`limit_price` on every contract, and the prices that were once silently wrong."""

import itertools
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from scipy.stats import norm

from course_lib import Asian, Barrier, Claim, Lookback, Market, limit_price, price
from tests import peer
from tests.peer import ql
from tests.pricing.cases import american, contract, seeded, seeded_asians, seeded_barriers

MARKET = Market(spot=100, rate=0.05, volatility=0.2)


def peer_value(instrument, engine, market):
    instrument.setPricingEngine(engine(peer.process(market)))
    return instrument.NPV()


def geometric_asian(asian, market):
    """The logarithm of a geometric average is normal."""
    times, sign = asian.expiry * np.arange(1, asian.fixings + 1) / asian.fixings, 1 if asian.kind == "call" else -1
    mean = np.log(market.spot) + market.log_drift * times.mean()
    spread = market.volatility * np.minimum.outer(times, times).mean() ** 0.5
    d = (mean - np.log(asian.strike)) / spread
    paid = np.exp(mean + spread**2 / 2) * norm.cdf(sign * (d + spread)) - asian.strike * norm.cdf(sign * d)
    return sign * market.discount(asian.expiry) * paid


def test_the_textbook_values():
    assert limit_price(Lookback(kind="put", expiry=1), MARKET) == approx(14.2906, abs=5e-5)
    assert limit_price(Claim(payoff=lambda s: 15 if s > 100 else 0, expiry=1), MARKET) == approx(7.9849, abs=5e-4)


@pytest.mark.parametrize(("option", "market"), list(seeded(12, seed=1)))
def test_digitals_against_quantlib(option, market):
    cash = ql.CashOrNothingPayoff(option.sign, option.strike, 10)
    expected = peer_value(
        ql.VanillaOption(cash, ql.EuropeanExercise(peer.date(option.expiry))), ql.AnalyticEuropeanEngine, market
    )
    digital = Claim(payoff=lambda s: 10 * (option.payoff(s) > 0), expiry=option.expiry)
    assert limit_price(digital, market) == approx(expected, abs=1e-3)


def test_a_power_and_a_narrow_range():
    cube = 100**3 * np.exp(2 * 0.05 + 3 * 0.2**2)
    assert limit_price(Claim(payoff=lambda s: s**3, expiry=1), MARKET) == approx(cube, rel=1e-12)
    narrow = Claim(payoff=lambda s: 10 * ((s > 100) & (s < 100.5)), expiry=1)
    inside = np.diff(norm.cdf((np.log([1, 1.005]) - 0.03) / 0.2))[0]
    assert limit_price(narrow, MARKET) == approx(10 * np.exp(-0.05) * inside, abs=1e-3)


@pytest.mark.parametrize(("option", "market"), list(seeded(12, seed=2)))
def test_lookbacks_against_quantlib(option, market):
    end, terms = ql.EuropeanExercise(peer.date(option.expiry)), {"kind": option.kind, "expiry": option.expiry}
    floating = ql.ContinuousFloatingLookbackOption(100, ql.FloatingTypePayoff(option.sign), end)
    fixed = ql.ContinuousFixedLookbackOption(100, ql.PlainVanillaPayoff(option.sign, option.strike), end)
    assert limit_price(Lookback(**terms), market) == approx(
        peer_value(floating, ql.AnalyticContinuousFloatingLookbackEngine, market), abs=1e-6
    )
    assert limit_price(Lookback(**terms, strike=option.strike), market) == approx(
        peer_value(fixed, ql.AnalyticContinuousFixedLookbackEngine, market), abs=1e-6
    )


def test_american_floating_lookbacks():
    """With no yield the call is never exercised early. The put is, and its trees rise towards the limit."""
    call, put = (Lookback(kind=kind, expiry=1, exercise="american") for kind in ("call", "put"))
    assert limit_price(call, MARKET) == approx(limit_price(replace(call, exercise="european"), MARKET), abs=1e-3)
    coarse, fine = price(put, MARKET, "crr", [1500, 6000])
    assert limit_price(put, MARKET) == approx(2 * fine - coarse, abs=5e-3)


@pytest.mark.slow
@pytest.mark.parametrize(("barrier", "market"), list(seeded_barriers(16, seed=3)))
def test_barriers_against_quantlib(barrier, market):
    assert limit_price(replace(barrier, watch="steps"), market) == approx(peer.barrier_price(barrier, market), abs=1e-3)


@pytest.mark.parametrize("average", ["arithmetic", "geometric"])
def test_asians_against_quantlib(average):
    for asian, market in seeded_asians(5, seed=4, average=average):
        assert limit_price(asian, market) == approx(peer.asian_price(asian, market), abs=1e-3)


@pytest.mark.slow
@pytest.mark.parametrize(("option", "market"), list(seeded(4, seed=5, exercise="american")))
def test_an_american_claim_against_quantlib(option, market):
    claim = Claim(payoff=option.payoff, expiry=option.expiry, exercise="american")
    assert limit_price(claim, market) == approx(peer.american_price(option, market), abs=3e-3)


@pytest.mark.parametrize("exercise", ["european", "american", (0.25, 0.75)])
@pytest.mark.parametrize("dividends", [(), [(0.5, 3.0)], [(0, 2.0), (0.5, 3.0)]])
def test_exercise_dates_and_cash_dividends_against_quantlib(exercise, dividends):
    option, market = contract("put", exercise=exercise, dividends=dividends)
    later = replace(market, spot=100 - 2 * (len(dividends) == 2), dividends=dividends[-1:])
    assert limit_price(option, market) == approx(peer.finite_difference_price(option, later, 600, 600), abs=5e-3)


@pytest.mark.parametrize(("spot", "dates"), [(80, 2), (90, 4), (80, 12)])
def test_a_bermudan_in_the_money_is_priced(spot, dates):
    pair = contract("put", S=spot, K=105, exercise=tuple(np.arange(1, dates) / dates))
    assert limit_price(*pair) == approx(peer.finite_difference_price(*pair, 600, 600), abs=3e-3)


def test_arrays_of_spots_and_strikes():
    option, market = contract("put", S=[90, 110], K=[[95], [105]])
    for one in (
        replace(option, exercise=(0.5,)),
        Barrier(option=option, kind="up-and-out", level=120),
        Lookback(kind="put", strike=option.strike, expiry=1),
    ):
        found = limit_price(one, market)
        assert found.shape == (2, 2)
        assert (np.diff(found, axis=0) > 0).all() and (np.diff(found, axis=1) < 0).all()


@pytest.mark.parametrize(
    ("claim", "words"),
    [
        (Claim(payoff=lambda s: 10 * (s > 105), expiry=1, exercise="american"), "three estimates differ"),
        (Claim(payoff=lambda s: np.exp(s / 5), expiry=1), "three estimates differ"),
        (type("Own", (Claim,), {"decide": lambda *_: 0})(payoff=abs, expiry=1), "`decide` of its own"),
        (Lookback(kind="put", strike=100, expiry=1, exercise="american"), r"use price\(\)"),
        (Barrier(option=contract(exercise=(0.5,))[0], kind="up-and-out", level=130), r"use price\(\)"),
    ],
)
def test_what_cannot_be_reached_is_refused(claim, words):
    with pytest.raises(ValueError, match=words):
        limit_price(claim, MARKET)


def test_a_thirty_year_put():
    assert limit_price(*american(K=100, T=30, r=0.1, sigma=0.1)) == approx(1.7947, abs=1e-4)


@pytest.mark.parametrize(
    ("T", "r", "y", "sigma"), [(20, 0.12, 0, 0.8), (10, 0.1, 0, 0.12), (30, 0.04, 0.01, 0.15), (4, 0.08, 0, 0.04)]
)
def test_long_puts_and_calls_against_quantlib(T, r, y, sigma):
    for spot in (85, 97, 100, 104):
        option, market = american(S=spot, K=100, T=T, r=r, y=y, sigma=sigma)
        expected = peer.american_price(option, market)
        assert limit_price(option, market) == approx(expected, abs=3e-3)
        assert limit_price(*american("call", S=100, K=spot, T=T, r=y, y=r, sigma=sigma)) == approx(expected, abs=3e-3)


@pytest.mark.parametrize("model", ["crr", "tian", "boyle"])
@pytest.mark.parametrize(("fixings", "steps"), [(500, None), (73, 219), (73, 292), (100, None), (52, 156), (999, None)])
def test_an_odd_number_of_steps_between_fixings_is_as_good_as_an_even_one(fixings, steps, model):
    asian = Asian(kind="call", strike=100, expiry=1, fixings=fixings, average="geometric")
    assert price(asian, MARKET, model, steps) == approx(geometric_asian(asian, MARKET), abs=5e-4)


def test_nodes_too_far_apart_are_brought_closer_or_refused():
    asian = Asian(kind="call", strike=100, expiry=1, fixings=12)
    barrier = Barrier(option=contract()[0], kind="down-and-out", level=80)
    for each in (asian, barrier):
        with pytest.raises(ValueError, match="needs 14,400 or more"):
            price(each, replace(MARKET, volatility=20))
    wild, geometric = replace(MARKET, volatility=4), replace(asian, average="geometric")
    assert price(geometric, wild, steps=60) == approx(geometric_asian(geometric, wild), abs=0.01)
    assert price(barrier, wild, steps=20) == approx(peer.barrier_price(barrier, wild), rel=0.003)


def wide_markets(count, seed):
    random = np.random.default_rng(seed)
    for kind in itertools.islice(itertools.cycle(["call", "put"]), count):
        K, T, sigma = 10 ** random.uniform([1.5, -2, -1.7], [2.5, 1.3, 0.6])
        r, y = random.uniform(-0.03, 0.15, 2)
        yield *contract(kind, K=K, T=T, r=r, y=y, sigma=sigma), 100 * np.exp(random.uniform(0.01, 1))


@pytest.mark.parametrize(("pricer", "count"), [(price, 30), pytest.param(limit_price, 50, marks=pytest.mark.slow)])
def test_every_contract_keeps_within_its_no_arbitrage_bounds(pricer, count):
    answered = []

    def between(low, claim, high):
        try:
            value = pricer(claim, market, steps=150) if pricer is price else pricer(claim, market)
        except ValueError:
            answered.append(False)
            return low
        answered.append(True)
        slack = 0.01 + 1e-3 * min(high, 100) * (pricer is price)  # a tree's own error
        assert low - slack <= value <= high + slack, (claim, market)
        return value

    for option, market, level in wide_markets(count, seed=6):
        T, K, sign, discount = option.expiry, option.strike, option.sign, market.discount(option.expiry)
        terms = {"kind": option.kind, "expiry": T}
        share, mean = 100 * market.growth(T), 100 * market.growth(T * np.arange(1, 7) / 6).mean()
        ceiling = discount * (share if sign > 0 else K)
        plain = between(discount * max(sign * (share - K), 0), option, ceiling)
        between(0, Claim(payoff=lambda s, K=K: 10 * (s > K), expiry=T), 10 * discount)
        between(plain, replace(option, exercise=(T / 2,)), max(ceiling, 100, K))
        between(0, Barrier(option=option, kind="up-and-out", level=level), ceiling)
        between(0, Barrier(option=option, kind="down-and-in", level=1e4 / level), ceiling)
        between(
            discount * max(sign * (mean - K), 0),
            Asian(**terms, strike=K, fixings=6),
            discount * (mean if sign > 0 else K),
        )
        between(0, Asian(**terms, strike=K, fixings=6, average="geometric"), discount * (mean if sign > 0 else K))
        between(plain, Lookback(**terms, strike=K), np.inf if sign > 0 else ceiling)
        between(discount * max(sign * (share - 100), 0), Lookback(**terms), discount * share if sign > 0 else np.inf)
    assert np.mean(answered) > 0.9

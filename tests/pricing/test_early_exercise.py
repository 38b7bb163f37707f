"""American options and cash dividends, against QuantLib's best engines and against integrals."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from scipy.integrate import quad
from scipy.stats import norm

import course_lib as cl
from course_lib import MODELS, price
from tests import peer
from tests.pricing.cases import TWO_PERIODS, american, as_european, contract, seeded


def test_leisen_reimer_against_the_high_precision_engine():
    for pair in seeded(60, 10, "american"):
        assert price(*pair, "leisen_reimer", 2001) == approx(peer.american_price(*pair), abs=0.002)


def test_premium():
    pair = american()
    exact = peer.american_price(*pair) - peer.formula_price(as_european(pair[0]), pair[1])
    assert cl.early_exercise_premium(*pair, "leisen_reimer", 2001) == approx(exact, abs=0.002)
    assert cl.early_exercise_premium(*american("call")) == approx(0, abs=1e-10)


def test_hulls_exercised_nodes():
    nodes = cl.tree(*american(S=50, K=50, T=5 / 12, r=0.1, sigma=0.4), steps=5)
    assert [np.flatnonzero(flags).tolist() for flags in nodes.exercise] == [[], [], [], [0], [0, 1], []]
    assert not np.concatenate(cl.tree(*american("call", r=0), steps=50).exercise).any()


@pytest.mark.slow
@pytest.mark.parametrize("name", MODELS)
@pytest.mark.parametrize("pair", [american(), american("call", y=0.04), american("call", r=-0.03)])
def test_the_boundary_is_where_quantlib_has_no_time_value_left(name, pair):
    option, market = pair
    times, prices = cl.exercise_boundary(*pair, name, 1001)
    assert times[0] == 0 and times[-1] == approx(1000 / 1001)
    inside, outside = (replace(market, spot=prices[0] * (1 + option.sign * shift)) for shift in (0.01, -0.03))
    time_values = [peer.finite_difference_price(option, m, 200, 400) - option.payoff(m.spot) for m in (inside, outside)]
    assert time_values[0] < 1e-4 < time_values[1]


def test_boundaries_that_are_empty_or_cross_periods():
    assert cl.exercise_boundary(*american("call")).times.size == 0
    put = american(K=105, T=2)[0]
    last_year = cl.exercise_boundary(replace(put, expiry=1), TWO_PERIODS[1].market(100), steps=1000)
    for name in ("crr", "haahtela"):
        times, prices = cl.exercise_boundary_periods(put, 100, TWO_PERIODS, 200, name)
        assert np.interp(1.5, times, prices) == approx(np.interp(0.5, *last_year), rel=0.03)


SCHEDULES = {
    "one": [(0.5, 3)],
    "quarterly": [(day / 360, 1.5) for day in (47, 137, 227, 317)],
    "weekly": [(day / 360, 0.1) for day in range(5, 360, 7)],
    "tomorrow": [(1 / 360, 4)],
    "on the eve of expiry": [(359 / 360, 4)],
    "over the low nodes": [(0.75, 30)],
}


@pytest.mark.slow
@pytest.mark.parametrize("schedule", SCHEDULES)
@pytest.mark.parametrize("kind", ["call", "put"])
@pytest.mark.parametrize("exercise", ["european", "american"])
def test_cash_dividends_against_finite_differences(schedule, kind, exercise):
    pair = contract(kind, K=100, sigma=0.3, exercise=exercise, dividends=SCHEDULES[schedule])
    assert price(*pair, "crr", 1500) == approx(peer.finite_difference_price(*pair), abs=0.01)


@pytest.mark.slow
@pytest.mark.parametrize("name", MODELS)
def test_cash_dividends_on_every_model(name):
    for option, market in seeded(2, 11, "american"):
        market = replace(market, dividends=[(30 / 360, 2), (77 / 360, 3)])
        assert price(option, market, name, 1501) == approx(peer.finite_difference_price(option, market), abs=0.01)


def one_dividend_integral(option, market, time, cash):
    """Black-Scholes after the drop, averaged over the price before it. A call may be exercised just before."""

    def integrand(z):
        before = market.spot * np.exp(market.log_drift * time + market.volatility * np.sqrt(time) * z)
        later = replace(option, expiry=option.expiry - time, exercise="european")
        value = cl.black_scholes(later, replace(market, spot=max(before - cash, 0), dividends=()))
        return max(value, option.payoff(before) * option.is_american) * norm.pdf(z)

    return np.exp(-market.rate * time) * quad(integrand, -9, 9, limit=200, epsabs=1e-6)[0]


@pytest.mark.slow
@pytest.mark.parametrize("time", [0, 1e-7, 0.0003, 0.50021, 1])
@pytest.mark.parametrize("cash", [3, 60, 250])
@pytest.mark.parametrize(("kind", "exercise"), [("call", "american"), ("call", "european"), ("put", "european")])
def test_awkward_dates_and_sizes(time, cash, kind, exercise):
    pair = contract(kind, K=100, sigma=0.3, exercise=exercise, dividends=[(time, cash)])
    assert price(*pair, "crr", 1500) == approx(one_dividend_integral(*pair, time, cash), abs=0.01)


@pytest.mark.parametrize("gap", [0, 1e-9, 1e-5, 3e-4])
def test_two_dividends_in_one_step(gap):
    option, market = american("call", K=100, dividends=[(0.5 + gap, 2), (0.5, 3)])
    assert price(option, market, steps=1500) == approx(one_dividend_integral(option, market, 0.5, 5), abs=0.01)


def test_dividends_after_expiry_and_without_volatility():
    assert price(*american(dividends=[(1.01, 5), (0.5, 0)])) == price(*american())
    assert price(*contract("put", sigma=0, dividends=[(0.5, 5)])) == approx(
        110 * np.exp(-0.05) - 100 + 5 * np.exp(-0.025)
    )
    assert price(*american("call", K=90, sigma=0, dividends=[(0.5, 20)])) == approx(100 - 90 * np.exp(-0.025))
    assert price(*contract(K=0, dividends=[(0.5, 5)])) == approx(100 - 5 * np.exp(-0.025), abs=1e-6)


@pytest.mark.parametrize(
    "use",
    [
        cl.black_scholes, cl.tree, cl.greeks, cl.price_bounds, cl.simulate_hedge, cl.exercise_boundary,
        lambda *pair: cl.black_scholes_type(*pair, rho=0.1),
        lambda *pair: cl.parity_gap(5, 5, *pair),
        lambda *pair: cl.hedge_ledger(*pair, [100, 101]),
        lambda *pair: cl.error_curve(*pair, "crr", [11]),
    ],
)  # fmt: skip
def test_no_function_ignores_cash_dividends(use):
    with pytest.raises(ValueError, match="cannot honour the cash dividends"):
        use(*contract(dividends=[(0.5, 2)]))

"""Features that are right alone, and easy to get wrong together."""

import pickle

import numpy as np
import pytest
from pytest import approx

import course_lib as cl
from course_lib import MODELS, Period, greeks, implied_volatility, price, price_periods
from tests import peer
from tests.pricing.cases import american, contract
from tests.pricing.test_greeks import by_differences
from tests.pricing.test_hard_inputs import peak_memory

every_model = pytest.mark.parametrize("name", MODELS)


@every_model
def test_many_short_periods_keep_their_variance(name):
    pair = contract(K=130, r=0.02)
    weeks = [Period(length=1 / 52, rate=0.02, volatility=0.2)] * 52
    assert price_periods(pair[0], 100, weeks, 11, name) == approx(peer.formula_price(*pair), abs=0.005)


@pytest.mark.slow
@every_model
def test_many_dividends_keep_the_variance(name):
    pair = american(K=100, sigma=0.3, dividends=[(day / 360, 0.1) for day in range(5, 360, 7)])
    assert price(*pair, name, 1501) == approx(peer.finite_difference_price(*pair, 720, 800), abs=0.01)


def test_many_dividends_today():
    assert price(*contract(dividends=[(0, 0.001)] * 1200), steps=10) == approx(price(*contract(S=98.8), steps=10))


@pytest.mark.parametrize(
    "pair",
    [
        american("call", K=95, sigma=0.01),
        american("call", K=50, T=0.25, sigma=0.002),
        contract("put", K=120, T=0.25, sigma=0.002, dividends=[(0.125, 2)]),
    ],
)
def test_a_trees_rounding_is_not_taken_for_time_value(pair):
    with pytest.raises(ValueError, match="lost in rounding"):
        implied_volatility(price(*pair, "leisen_reimer", 501), *pair)


def test_implied_volatility_where_a_trees_price_turns_down():
    pair = american(K=80, T=5, sigma=8)
    quote = price(*pair, "haahtela", 501)
    found = implied_volatility(quote, *pair, "haahtela")
    assert found <= 8.001 and price(*american(K=80, T=5, sigma=found), "haahtela", 501) == approx(quote, rel=1e-9)


def test_american_greeks_without_chance():
    assert list(vars(greeks(*american("call", K=100.005, T=0), "crr")).values()) == [0] * 5
    with pytest.raises(ValueError, match="gamma is infinite"):
        greeks(*american(K=100, T=0), "crr")
    # Exercised at the best date, this put is worth K² / (4S).
    found = greeks(*american(K=100, T=20, y=0.1, sigma=0), "crr")
    assert (found.delta, found.gamma, found.theta) == approx((-0.25, 0.005, 0), abs=1e-5)


def test_rho_beside_a_zero_rate():
    rise = peer.american_price(*american(K=140, r=0.0006)) - peer.american_price(*american(K=140, r=0.0004))
    assert greeks(*american(K=140, r=0.0005), "crr", 801).rho == approx(rise / 0.0002, rel=0.03)


@every_model
def test_a_dividend_at_expiry_is_a_higher_strike(name):
    found = greeks(*contract(K=140, dividends=[(1, 2)]), name, 801)
    assert list(vars(found).values()) == approx(by_differences(peer.formula_price, *contract(K=142)), rel=0.03)


def test_greeks_at_the_least_step_count():
    assert 0 < greeks(*contract(sigma=0.01, r=0.1), steps=101).rho < 110


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: price(*american(sigma=1e-4)), "exceed 250000, and the limit here is 100,000"),
        (lambda: cl.tree(*contract(sigma=1e-3)), "limit here is 2,000"),
        (
            lambda: price_periods(
                american(K=np.ones(1000))[0], 100, [Period(length=1, rate=0, volatility=0.2)], 50_000
            ),
            "1,000 contracts",
        ),
        (
            lambda: price(*contract(K=np.ones(10_000), dividends=[(i / 252, 0.01) for i in range(252)])),
            "252 cash dividends",
        ),
        (lambda: cl.rms_error([american()], "crr", 11), "error_curve"),
        (lambda: implied_volatility(5, *contract(), steps=[101, 201]), "steps=.*one number"),
        (lambda: contract()[0].payoff(np.nan), "spot=nan"),
        (lambda: contract()[0].payoff("a"), "spot='a'"),
    ],
)
def test_refusals_offer_a_way_out_that_exists(call, words):
    with pytest.raises(ValueError, match=words):
        call()


def test_periods_that_recombine_need_little_memory():
    years = [Period(length=1, rate=0.002 * year, volatility=0.2) for year in range(40)]
    assert peak_memory(lambda: price_periods(contract(T=40)[0], 100, years, 200)) < 5e6


def test_odd_only_models_settle_by_default():
    assert cl.steps_to_settle(*contract(), "leisen_reimer") == 11


def test_contracts_with_arrays_compare_hash_and_pickle():
    pair = contract(S=[1, 2], K=[3, 4], dividends=[(0.5, 1)])
    assert {pair, pickle.loads(pickle.dumps(pair)), contract(S=[1, 2], K=[3, 4], dividends=[[0.5, 1]])} == {pair}
    assert pair[0] != contract(K=[3, 5])[0]

"""`smile` and `implied_tree`, on chains whose true distribution is known and on Cboe's published one."""

import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest

from course_lib import Barrier, Claim, Market, Option, implied_tree, read_quotes, smile
from course_lib.data import index_quotes_path
from tests import peer
from tests.pricing.quotes import (
    DISCOUNT,
    EXPIRY,
    FLAT,
    FORWARD,
    RATE,
    SKEWED,
    SPOT,
    YIELD,
    calculators,
    chain,
    true_price,
)

PUT = Option(kind="put", strike=105, expiry=EXPIRY)


@pytest.fixture(scope="module")
def skewed():
    return implied_tree(smile(chain(), EXPIRY), SPOT)


@pytest.mark.parametrize("half_spread", [0, 0.03])
def test_a_flat_chain_gives_back_its_market(half_spread):
    curve = smile(chain(range(70, 141, 5), FLAT, half_spread), EXPIRY)
    assert (curve.forward, curve.discount, curve.left_out) == (pytest.approx(FORWARD), pytest.approx(DISCOUNT), ())
    assert curve.volatilities == pytest.approx([0.25] * 15)


def test_columns_may_be_lists_in_any_order():
    shuffled = chain().sample(frac=1, random_state=1).reset_index().to_dict("list")
    assert smile(shuffled, EXPIRY).volatilities == pytest.approx(smile(chain(), EXPIRY).volatilities)


def test_cboes_example():
    curve = smile(read_quotes(index_quotes_path()), 0.0683486)
    assert curve.forward == pytest.approx(1962.90, abs=0.2)  # as printed there, from one strike
    fitted, below = implied_tree(curve), curve.strikes < curve.forward
    calls, puts = (fitted.price(Option(kind=k, strike=curve.strikes, expiry=curve.expiry)) for k in ("call", "put"))
    prices = np.where(below, puts, calls)
    assert (curve.bids <= prices).all() and (prices <= curve.asks).all() and not fitted.misses.size
    variance = fitted.price(Claim(payoff=lambda s: -2 * np.log(s / curve.forward), expiry=curve.expiry)) / curve.expiry
    assert variance == pytest.approx(0.018463, rel=0.03)  # printed too, from all its strikes


def test_faulty_quotes_are_listed_and_spoil_nothing():
    quotes = chain(range(70, 127, 2))
    quotes.loc[74, "put_bid"] = 0
    quotes.loc[78, ["put_bid", "put_ask"]] = np.nan
    quotes.loc[80, ["call_bid", "call_ask"]] = np.nan  # in the money, so not needed
    quotes.loc[86, "put_ask"] = 0
    quotes.loc[94, ["put_bid", "put_ask"]] += 1.5
    quotes.loc[96, ["call_bid", "call_ask"]] = 10, 9
    quotes.loc[104, ["call_bid", "call_ask"]] -= 2
    quotes.loc[116, ["call_bid", "call_ask"]] = 150, 151
    quotes.loc[126, ["call_bid", "call_ask"]] += 1
    curve, stale = smile(quotes, EXPIRY), "arbitrage with other strikes"
    assert curve.left_out == (
        (74, "put", "no bid"), (78, "put", "no quote"), (86, "put", "no ask"), (94, "put", stale),
        (96, "call", "bid above ask"), (104, "call", stale), (116, "call", stale), (126, "call", stale),
    )  # fmt: skip
    assert (curve.forward, curve.discount) == pytest.approx((FORWARD, DISCOUNT))
    assert implied_tree(curve, SPOT).price(PUT) == pytest.approx(true_price("put", 105), abs=0.03)


@pytest.mark.parametrize("parts", [FLAT, SKEWED])
@pytest.mark.parametrize("steps", [1, 2, 25, 200])
def test_the_tree_is_free_of_arbitrage(parts, steps):
    fitted = implied_tree(smile(chain(parts=parts), EXPIRY), SPOT, steps)
    assert fitted.nodes[0] == pytest.approx([SPOT])
    reached, growth = np.ones(1), np.exp((RATE - YIELD) * EXPIRY / steps)
    for now, later, (fall, rise) in zip(fitted.nodes, fitted.nodes[1:], fitted.chances, strict=False):
        assert (fall > 0).all() and (rise > 0).all() and np.allclose(fall + rise, 1)
        assert np.allclose(fall * later[:-1] + rise * later[1:], growth * now)
        reached = np.r_[reached * fall, 0] + np.r_[0, reached * rise]
    assert np.allclose(reached, fitted.weights, rtol=1e-9, atol=0)


def test_the_most_steps_stay_within_floating_point():
    fitted = implied_tree(smile(chain(), EXPIRY), SPOT, 800)
    assert fitted.price(Claim(payoff=PUT.payoff, expiry=EXPIRY)) == pytest.approx(true_price("put", 105), abs=0.02)


@pytest.mark.parametrize("half_spread", [0, 1e-6, 0.03])
def test_a_flat_smile_gives_back_black_scholes(half_spread):
    fitted = implied_tree(smile(chain(parts=FLAT, half_spread=half_spread), EXPIRY), SPOT)
    market, strikes = Market(spot=SPOT, rate=RATE, volatility=0.25, dividend_yield=YIELD), [77.7, 99, 105, 123]
    puts = replace(PUT, strike=strikes)
    assert fitted.price(puts) == pytest.approx([true_price("put", strike, FLAT) for strike in strikes], abs=0.012)
    ql, early = peer.ql, []
    for strike in strikes:
        early.append(peer.instrument(replace(PUT, strike=strike, exercise="american")))
        early[-1].setPricingEngine(ql.QdFpAmericanEngine(peer.process(market)))
    assert fitted.price(replace(puts, exercise="american")) == pytest.approx([x.NPV() for x in early], abs=0.012)


def test_it_prices_a_payoff_that_is_not_quoted(skewed):
    square = DISCOUNT * sum(w * (mean * FORWARD) ** 2 * np.exp(vol**2 * EXPIRY) for w, mean, vol in SKEWED)
    assert skewed.price(Claim(payoff=lambda s: s * s, expiry=EXPIRY)) == pytest.approx(square, rel=5e-4)
    ticket = sum(weight * DISCOUNT * part.itmCashProbability() for weight, part in calculators("call", 80, SKEWED))
    assert skewed.price(Claim(payoff=lambda s: 1 if s > 80 else 0, expiry=EXPIRY)) == pytest.approx(ticket, abs=0.005)


def test_arrays_and_short_cuts_agree_with_the_induction(skewed):
    strikes, found = np.array([[90.0, 105], [110, 120]]), []
    for exercise in ("european", (0.1, 0.3), "american"):
        puts = replace(PUT, strike=strikes, exercise=exercise)
        claims = [Claim(payoff=lambda s, k=k: max(k - s, 0), expiry=EXPIRY, exercise=exercise) for k in strikes.flat]
        found.append(skewed.price(puts).ravel())
        assert found[-1] == pytest.approx([skewed.price(claim) for claim in claims], rel=1e-12)
    assert (np.diff(found, axis=0) > 0).all()


def test_it_owns_up_to_the_quotes_that_it_misses():
    curve = smile(chain(), EXPIRY)
    fitted = implied_tree(curve, SPOT, steps=12)
    kinds = np.where(curve.strikes < FORWARD, "put", "call").tolist()
    prices = [fitted.price(replace(PUT, kind=kind, strike=k)) for kind, k in zip(kinds, curve.strikes, strict=True)]
    outside = curve.strikes[(prices < curve.bids) | (prices > curve.asks)]
    assert outside.size and fitted.misses.tolist() == outside.tolist()


@pytest.mark.parametrize(
    "attempt, words",
    [
        (lambda _: smile("chain.csv", 1), "read_quotes"),
        (lambda _: smile(chain(), 0), "expiry=0"),
        (lambda _: smile(chain(np.linspace(80, 120, 2001)), 1), "2,001 strikes: keep 2,000 or fewer"),
        (lambda _: smile(chain([90, 90, 100]), 1), "must come once"),
        (lambda _: smile(chain().assign(put_bid=np.nan), 1), "both the call and the put"),
        (lambda _: smile(chain().set_axis(["put_bid", "put_ask", "call_bid", "call_ask"], axis=1), 1), "swapped"),
        (lambda _: smile(chain() * 100, 1), "same unit"),
        (lambda _: implied_tree(chain()), r"smile\(quotes"),
        (lambda _: implied_tree(smile(chain(), EXPIRY), spot=10), "leave spot out"),
        (lambda _: implied_tree(smile(chain(), EXPIRY), steps=801), "800 or fewer"),
        (lambda tree: tree.price(replace(PUT, expiry=1)), "use expiry=0.5"),
        (lambda tree: tree.price(Barrier(option=PUT, kind="down-and-out", level=90)), "Option"),
    ],
)
def test_refusals(attempt, words, skewed):
    with pytest.raises(ValueError, match=words):
        attempt(skewed)


def test_it_needs_no_pandas():
    code = """import sys, course_lib as cl
C, P = [12.3, 6, 2.5], [2.5, 6, 12.3]
cl.implied_tree(cl.smile(dict(strike=[90, 100, 110], call_bid=C, call_ask=C, put_bid=P, put_ask=P), 1))
sys.exit("pandas" in sys.modules)"""
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0

"""NumPy adds two booleans as "or". A payoff must count them, as it would with plain numbers."""

import itertools

import numpy as np
import pytest

from course_lib import Claim, FiniteMarket, Market, given_rates, price, replicate, replicate_paths, replicate_tree

MARKET = Market(spot=100, rate=0.05, volatility=0.2)


def added_in_place(s):
    paid = s > 90
    paid += s > 100
    paid += s > 110
    return paid


LADDERS = [
    lambda s: (s > 90) + (s > 100) + (s > 110),
    lambda s: 2 * ((s > 90) + (s > 100)) / 2 + (s > 110),
    lambda s: (np.log(s) > np.log(90)) + (np.maximum(s, 0) > 100) + (s - 110 > 0),
    lambda s: sum(s > strike for strike in (90, 100, 110)),
    added_in_place,
]


@pytest.mark.parametrize("ladder", LADDERS)
def test_a_ladder_counts_its_rungs(ladder):
    assert replicate(ladder, 100, 1.2, 0.8).price == pytest.approx(1.5)
    assert replicate_tree(ladder, [[100], [80, 120]]).price == pytest.approx(1.5)
    for take in (lambda path: path[-1], lambda path: path[1:].mean(), lambda path: max(path[1:])):
        assert replicate_paths(lambda path, take=take: ladder(take(path)), 100, 1.2, 0.8).price == pytest.approx(1.5)


@pytest.mark.parametrize("market", [MARKET, Market(spot=100, rate=0.05, volatility=0.2, dividends=[(0.5, 2)])])
@pytest.mark.parametrize("ladder", LADDERS)
def test_a_claim_on_a_ladder_is_the_sum_of_its_digitals(ladder, market):
    rungs = [price(Claim(payoff=lambda s, k=k: s > k, expiry=1), market, steps=51) for k in (90, 100, 110)]
    assert price(Claim(payoff=ladder, expiry=1), market, steps=51) == pytest.approx(sum(rungs), rel=1e-3)


def test_a_rule_of_ones_own_counts_too():
    class Accruing(Claim):
        def decide(self, time, prices, hold):
            return hold + ((prices > 0) + (prices > 0))

    assert price(Accruing(payoff=lambda s: 0, expiry=1), MARKET, steps=1) == 2


def test_a_claim_on_the_short_rate_counts_too():
    claim = Claim(payoff=lambda rate: (rate > 0.03) + (rate > 0.05), expiry=1)
    assert given_rates([[0.0], [0.04, 0.07]]).price(claim) == pytest.approx(1.5)


def test_a_count_along_the_path():
    def rises(path):
        return (path[1] > path[0]) + (path[2] > path[1]) + (path[3] > path[2])

    expected = np.mean([sum(moves) for moves in itertools.product([0, 1], repeat=3)])
    assert replicate_paths(rises, 100, 1.2, 0.8, steps=3).price == pytest.approx(expected)


def test_other_uses_of_a_path_are_unchanged():
    assert replicate_paths(lambda path: round(path[-1], 1), 100, 1.2, 0.8).price == pytest.approx(100)
    assert replicate_paths(lambda path: {80: 0, 120: 6}[path[-1]], 100, 1.2, 0.8).price == pytest.approx(3)
    assert replicate_paths(lambda path: ~(path[-1] > 100), 100, 1.2, 0.8).price == pytest.approx(0.5)


def test_a_finite_market_takes_a_claim_of_booleans():
    market = FiniteMarket(prices=[1, 100], payoffs=[[1.1, 1.1, 1.1], [80, 100, 130]])
    lower, upper, *_ = market.price_bounds(market.payoffs[1] > 110)
    assert (lower, upper) == pytest.approx((1 / 3 / 1.1, 0.6 / 1.1))

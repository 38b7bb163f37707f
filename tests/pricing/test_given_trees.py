"""Trees that a problem gives node by node, and the conventions of rate trees."""

import itertools
import math

import numpy as np
import pytest

from course_lib import (
    ArbitrageError,
    Bond,
    Claim,
    Option,
    figures,
    given_rates,
    rate_tree,
    replicate,
    replicate_paths,
    replicate_tree,
)

UNEVEN = [[50], [44, 58], [40, 51, 55, 66]]
GROWTHS = [[1.02], [1.03, 1.01]]
RATES = [[0.05], [0.04, 0.07], [0.03, 0.06, 0.09]]


def put(s):
    return max(54 - s, 0)


def test_a_share_that_moves_by_ten():
    stock = [[80 + 10 * (2 * node - date) for node in range(date + 1)] for date in range(6)]
    call = replicate_tree(lambda s: max(s - 80, 0), stock)
    assert call.price == pytest.approx((10 * 10 + 5 * 30 + 50) / 32)
    assert call.hedge[0][0] == pytest.approx(0.5)


@pytest.mark.parametrize(("exercise", "expected"), [("european", 4.130973), ("american", 4.901961), ([1], 4.901961)])
def test_a_tree_that_does_not_recombine_with_a_rate_at_each_node(exercise, expected):
    assert replicate_tree(put, UNEVEN, GROWTHS, exercise).price == pytest.approx(expected, abs=5e-7)


def test_the_hedge_replicates_the_claim_at_every_node():
    found = replicate_tree(put, UNEVEN, GROWTHS)
    for date, node, move in [(0, 0, 0), (0, 0, 1), *itertools.product([1], [0, 1], [0, 1])]:
        child = 2 * node + move
        held = found.hedge[date][node] * UNEVEN[date + 1][child] + found.bond[date][node] * GROWTHS[date][node]
        assert held == pytest.approx(found.value[date + 1][child], abs=1e-12)


@pytest.mark.parametrize("growth", [1.05, [1.05] * 3, np.full(3, 1.05), [[1.05], 1.05, 1.05]])
@pytest.mark.parametrize("build", [replicate, replicate_paths])
def test_a_tree_of_factors_written_out_is_the_same_tree(build, growth):
    made = build(lambda s: put(np.ravel(s)[-1]) if build is replicate_paths else put(s), 50, 1.2, 0.9, 1.05, 3)
    given = replicate_tree(put, made.stock, growth)
    for field in ("value", "hedge", "bond"):
        np.testing.assert_allclose(*(np.concatenate(getattr(t, field)) for t in (given, made)), atol=1e-12)
    assert given.step.p_up == pytest.approx(0.5)


def test_a_given_tree_can_be_drawn():
    assert "worth 4.13" in repr(figures.tree_diagram(replicate_tree(put, UNEVEN, GROWTHS)))


@pytest.mark.parametrize(
    ("stock", "growth", "node"),
    [
        (UNEVEN, [[1.02], [1.03, 1.15]], r"stock\[1\]\[1\]=58"),
        ([[50], [44, 58], [45, 51, 66]], 1, r"stock\[1\]\[0\]=44"),
        ([[100], [90, 110]], 1.1, r"stock\[0\]\[0\]=100"),
        ([[100], [110, 120]], 1.1, r"stock\[0\]\[0\]=100"),  # 100 × 1.1 is a little over 110 in floating point
        ([[100], [90, 110]], 0.05, "1.05 for 5%"),
    ],
)
def test_an_arbitrage_names_its_node(stock, growth, node):
    with pytest.raises(ArbitrageError, match=node):
        replicate_tree(put, stock, growth)


@pytest.mark.parametrize(
    ("stock", "growth", "words"),
    [
        ([[50], [44, 58], [40, 51]], 1, r"stock\[2\].*list of 3"),
        ([*UNEVEN, [1, 2, 3, 4, 5]], 1, r"stock\[3\].*list of 8"),
        ([[44, 58]], 1, r"stock\[0\]"),
        ([[50], [58, 44]], 1, r"stock\[1\] has 58 before 44"),
        ([[50], [44, "58"]], 1, r"stock\[1\]"),
        ([[50], [44, math.nan]], 1, r"stock\[1\]"),
        ([[50]], 1, "only today's price"),
        ([], 1, "a row for each date"),
        (50, 1, "a row for each date"),
        (UNEVEN, [[1.02]], "growth has 1 rows"),
        (UNEVEN, [[1.02], [1.01] * 3], r"growth\[1\]"),
        (UNEVEN, "1.02", "growth="),
    ],
)
def test_a_malformed_tree_names_its_row(stock, growth, words):
    with pytest.raises(ValueError, match=words):
        replicate_tree(put, stock, growth)


@pytest.mark.parametrize(("compounding", "expected"), [("simple", 84.508890), ("continuous", 84.075236)])
def test_given_rates_price_a_zero_coupon_bond(compounding, expected):
    rates = given_rates(RATES, q=0.6, compounding=compounding)
    assert rates.price(Bond(maturity=3)) == pytest.approx(expected, abs=5e-7)
    assert 100 * rates.state_prices[3].sum() == pytest.approx(expected, abs=5e-7)


def test_given_rates_need_not_recombine_or_share_one_probability():
    rates, q = [[0.05], [0.04, 0.07], [0.02, 0.05, 0.06, 0.1]], [[0.5], [0.3, 0.8], 0.5]
    expected = sum(
        0.5 * (q[1][a] if b else 1 - q[1][a]) * 100 / 1.05 / (1 + rates[1][a]) / (1 + rates[2][2 * a + b])
        for a, b in itertools.product([0, 1], repeat=2)
    )
    assert given_rates(rates, q=q).price(Bond(maturity=3)) == pytest.approx(expected)


def test_given_rates_price_all_that_a_calibrated_tree_does():
    fitted = rate_tree([0.98, 0.957, 0.932, 0.905], 0.01, dt=0.5)
    given, bond = given_rates(fitted.rates, dt=0.5), Bond(maturity=2, coupon=5)
    for claim, on in [
        (bond, None),
        (Option(kind="put", strike=101, expiry=1.5, exercise="american"), bond),
        (Claim(payoff=lambda rate: max(rate - 0.05, 0), expiry=1), None),
    ]:
        assert given.price(claim, on) == pytest.approx(fitted.price(claim, on), rel=1e-14)
        assert given.price(claim, on) > 0


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"rates": [[5], [4, 7]]}, "write 5% as 0.05"),
        ({"rates": [[0.05], [-2, 0.07]]}, r"rates\[1\] has -2"),
        ({"rates": [[0.05], [0.07, 0.04]]}, "lower first"),
        ({"rates": [[0.05], [0.04]]}, r"rates\[1\]"),
        ({"rates": RATES, "q": 60}, "q=60"),
        ({"rates": RATES, "q": 0}, "q=0"),
        ({"rates": RATES, "dt": 0}, "dt=0"),
        ({"rates": RATES, "compounding": "continous"}, "Did you mean 'continuous'"),
    ],
)
def test_bad_rates_are_refused(arguments, words):
    with pytest.raises(ValueError, match=words):
        given_rates(**arguments)


def test_the_lognormal_tree_of_the_cfa_readings():
    discounts = []
    for par in (0.035, 0.042, 0.047, 0.052):
        discounts.append((1 - par * sum(discounts)) / (1 + par))
    rates = rate_tree(discounts, 0.1, model="lognormal").rates
    np.testing.assert_allclose(100 * rates[3], [5.0483, 6.1660, 7.5312, 9.1986], atol=5e-5)


def test_ho_lee_with_continuous_compounding():
    rates = rate_tree([0.991338, 0.978925], 0.0173, dt=0.5, compounding="continuous").rates
    np.testing.assert_allclose(100 * rates[1], [1.3005, 3.7471], atol=5e-5)


@pytest.mark.parametrize("compounding", ["simple", "continuous"])
@pytest.mark.parametrize(("model", "volatility"), [("ho_lee", 0.01), ("lognormal", 0.2), ("bdt", 0.15)])
def test_every_model_and_compounding_reprices_the_curve(model, volatility, compounding):
    times = 0.5 * np.arange(1, 13)
    curve = np.exp(-(0.03 + 0.002 * times) * times)
    rates = rate_tree(curve, volatility, 0.5, model, compounding)
    np.testing.assert_allclose([rates.price(Bond(maturity=time, face=1)) for time in times], curve, rtol=1e-12)


def test_continuous_bdt_matches_the_volatility_of_continuous_yields():
    rates = rate_tree([0.95, 0.9, 0.84], 0.15, model="bdt", compounding="continuous")
    low, high = -np.log(rates.values(Bond(maturity=3, face=1))[1])
    assert math.log(high / low) / 2 == pytest.approx(0.15)


@pytest.mark.parametrize("curve", [[4.0, 4.2, 4.5], [4.5, 4.2], [0.5, 0.8, 1.1], [96, 92], [0.96, 92], [1.5]])
@pytest.mark.parametrize("model", ["ho_lee", "lognormal", "bdt"])
def test_percentages_are_not_taken_for_discount_factors(curve, model):
    with pytest.raises(ValueError, match="looks like a percentage"):
        rate_tree(curve, 0.01, model=model)


def test_negative_rates_of_a_usual_size_are_taken():
    assert rate_tree([1.005, 1.012], 0.005).rates[0][0] == pytest.approx(1 / 1.005 - 1)

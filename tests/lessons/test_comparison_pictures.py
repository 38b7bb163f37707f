"""Lesson 7: the data behind each figure's claim, what each lab draws, and every preset's readout."""

from functools import cache
from math import exp, sqrt

import numpy as np
import pytest

from course_lib import Market, Option
from course_lib.figures import comparison as figures
from course_lib.labs import comparison as labs
from tests import peer
from tests.lessons import textbook as book
from tests.lessons.contracts import (
    CALL,
    LOW_RATE,
)
from tests.lessons.presets import OPENING, about, read_presets
from tests.lessons.reading import (
    curve,
    dots,
    height,
    line,
    numerals,
    panels,
    segments,
    slope,
    ticks,
)

approx = pytest.approx


def test_each_model_settles_just_after_its_last_ring():
    axes = figures.settling(CALL, LOW_RATE, ["crr", "jarrow_rudd", "tian", "trigeorgis"]).figure.axes
    assert [ax.get_title() for ax in axes] == ["CRR: 19", "Jarrow-Rudd: 16", "Tian: 19", "Trigeorgis: 19"]
    assert [line(ax, 1)[0, -1] for ax in axes] == [18, 15, 18, 18]
    assert height(axes[0], "CRR", 18) == approx(
        book.crr_call(100, 110, 1, 0.006, 0.2, 18) - peer.formula_price(CALL, LOW_RATE)
    )


def test_only_crr_keeps_parity():
    long_call, wild = Option(kind="call", strike=110, expiry=4), Market(spot=100, rate=0.006, volatility=0.6)
    (ax,) = figures.parity_gaps(long_call, wild, ["crr", "jarrow_rudd", "trigeorgis"]).figure.axes
    steps, gaps = curve(ax, "Jarrow-Rudd")
    assert gaps == approx(100 * (exp(-(0.6**2) * 4 / 2) * np.cosh(0.6 * np.sqrt(4 / steps)) ** steps - 1))
    assert abs(curve(ax, "CRR")[1]).max() < 1e-9 < curve(ax, "Trigeorgis")[1].min()


def test_the_league_is_ranked_by_equal_work():
    whole, _ = figures.league_table({"crr": (0.02, 0.019), "boyle": (0.01, 0.021), "joshi": (1e-6, 2e-6)}).figure.axes
    assert ticks(whole.get_yticklabels()) == ["Joshi", "CRR", "Boyle"]
    assert curve(whole, "equal steps")[0] == approx([1e-6, 0.02, 0.01])
    assert curve(whole, "equal work")[0] == approx([2e-6, 0.019, 0.021])


def test_extrapolation_gains_an_order_only_where_the_error_is_smooth():
    rough, smooth = figures.extrapolation(CALL, LOW_RATE, {"crr": 1, "leisen_reimer": 2}).figure.axes
    assert ticks(rough.get_legend().get_texts()) == ["plain", "extrapolated"]
    assert np.mean(line(rough, 1)[1] > line(rough)[1]) > 0.5
    assert [slope(*line(smooth, index)) for index in (0, 1)] == approx([-2, -3], abs=0.1)


def test_each_lane_of_the_photo_finish_shows_its_own_models_score():
    (ax,) = panels(labs.photo_finish())
    lanes = ticks(ax.get_yticklabels())
    starts = {name: tuple(curve(ax, name)[:, 0]) for name in lanes}
    assert starts == {name: (16 if name == "Jarrow-Rudd" else 19, lanes.index(name)) for name in lanes}


def test_the_stretch_spaces_the_branches_and_crr_keeps_its_own_error():
    branches, errors = panels(labs.stretch(), "Too wide")
    assert segments(branches)[:, 1] == approx(np.array([[-2.5, 0.0828], [0, 0.84], [2.5, 0.0772]]))
    terms = 100, 110, 1, 0.006, 0.2
    assert height(errors, "CRR", 110) == approx(book.crr_call(*terms, 25) - book.call(*terms))
    probabilities = np.polynomial.polynomial.polypow([0.0828, 0.84, 0.0772], 25)
    on_tree = np.maximum(100 * np.exp(0.1 * np.arange(-25, 26)) - 110, 0) @ probabilities * exp(-0.006)
    assert height(errors, "Kamrad-Ritchken", 110) == approx(on_tree - book.call(*terms))


def test_one_call_races_on_its_own_errors():
    (ax,), terms = panels(labs.race(), "One call"), (100, 110, 1, 0.006, 0.2)
    steps, errors = curve(ax, "CRR")
    assert steps[[0, -1]].tolist() == [11, 501]
    assert errors == approx([abs(book.crr_call(*terms, int(n)) - book.call(*terms)) for n in steps])
    contract = Option(kind="call", strike=110, expiry=1), Market(spot=100, rate=0.006, volatility=0.2)
    assert height(ax, "Leisen-Reimer", 11) == approx(abs(peer.tree_price(*contract, "lr", 11) - book.call(*terms)))


def test_equal_work_counts_nodes():
    (ax,) = panels(labs.race(), "Equal work")
    assert (curve(ax, "CRR")[0, 0], curve(ax, "Boyle")[0, 0]) == (12 * 13 / 2, 12**2)


def test_the_trinomials_lead_at_equal_work_is_gone_at_a_high_rate():
    def errors_over_crrs(preset):
        (ax,) = panels(labs.race(), preset)
        work_times_error = [np.sqrt(nodes) * errors for nodes, errors in (curve(ax, name) for name in names)]
        crr, *trinomials = np.exp(np.log(work_times_error).mean(axis=1))
        return np.array(trinomials) / crr

    names = "CRR", "Boyle", "Kamrad-Ritchken"
    assert errors_over_crrs("Equal work").max() < 1 < errors_over_crrs("Equal work, r = 10%").min()


def test_each_portfolio_is_labelled_with_its_own_cost():
    call = Option(kind="call", strike=108, expiry=1)
    left, _ = figures.price_interval(call.payoff, [80, 100, 130], 100, 1.1).figure.axes
    assert height(left, "costs 12.00", [80, 100, 130]) == approx([0, 8.8, 22])
    assert height(left, "costs 6.67", [80, 100, 130]) == approx([-44 / 3, 0, 22])
    assert curve(left, "the three payoffs")[1] == approx([0, 0, 22])


def test_photo_finish():
    @cache
    def errors(strike):
        contract = Option(kind="call", strike=strike, expiry=1), Market(spot=100, rate=0.006, volatility=0.2)
        prices = [
            [book.crr_call(100, strike, 1, 0.006, 0.2, n), *(peer.tree_price(*contract, name, n) for name in trees)]
            for n in range(10, 111)
        ]
        return abs(np.array(prices).T - book.call(100, strike, 1, 0.006, 0.2))

    def row(strike, tolerance, first, quoted):
        return *(11 + np.flatnonzero(each >= tolerance).max(initial=-1) for each in errors(strike)), first, quoted

    trees = ["jr", "tian", "trigeorgis"]
    rows = {
        "Strike 109": row(109, 0.1, "CRR, Trigeorgis", "11 17"),
        "Strike 114": row(114, 0.1, "Tian", ""),
        "Looser": row(110, 0.11, "CRR, Trigeorgis", "10"),
        "Stricter": row(110, 0.05, "CRR", "32"),
    }
    read_presets(7, labs.photo_finish(), ["CRR", "Jarrow-Rudd", "Tian", "Trigeorgis", "First"], rows)


def test_stretch():
    strikes = np.linspace(80, 130, 251)
    exact = np.array([book.call(100, strike, 1, 0.006, 0.2) for strike in strikes])
    binomial = np.array([book.crr_call(100, strike, 1, 0.006, 0.2, 25) for strike in strikes])

    def row(stretch, quoted):
        """Kamrad and Ritchken's weights, on 25 steps."""
        outer, lean = 1 / (2 * stretch**2), (0.006 - 0.02) / (2 * stretch * 0.2 * 5)
        weights = [outer - lean, 1 - 2 * outer, outer + lean]
        ends = 100 * np.exp(stretch * 0.04 * np.arange(-25, 26))
        prices = np.maximum(ends - strikes[:, None], 0) @ np.polynomial.polynomial.polypow(weights, 25) * exp(-0.006)
        return weights, *(sqrt(np.mean((each - exact) ** 2)) for each in (prices, binomial)), quoted

    rows = {
        OPENING: row(1.22, "0.0189"),
        "No middle": row(1, ""),
        "Fourth moment": row(1.73, "0.0293"),
        "Too wide": row(2.5, ""),
        "Too narrow": ("middle probability negative", ""),
    }
    read_presets(7, labs.stretch(), ["Probabilities down, middle, up", "RMS error", "CRR's"], rows)


@pytest.mark.parametrize(
    ("preset", "orders"),
    [
        ("The old rivals", {"CRR": 1, "Jarrow-Rudd": 1, "Tian": 1}),
        ("Equal work", {"CRR": 1, "Boyle": 1, "Kamrad-Ritchken": 1}),
        ("The fast lane", {"CRR": 1, "Joshi": 4, "Leisen-Reimer": 2}),
    ],
)
def test_race(preset, orders):
    lab = labs.race()
    lab.choose(preset)
    assert {name: float(numerals(text)[0]) for name, text in lab.readout.items()} == about(orders, 0.15)


def test_the_marks_stand_at_crrs_misses_and_the_no_arbitrage_bounds():
    terms = 100, 110, 1, 0.006, 0.2
    misses = [n for n in range(10, 111) if abs(book.crr_call(*terms, n) - book.call(*terms)) >= 0.1]
    (lanes,) = panels(labs.photo_finish())
    assert line(lanes).tolist() == [misses, [0] * len(misses)]
    (errors,) = figures.settling(CALL, LOW_RATE, ["crr"]).figure.axes
    assert line(errors, -1)[0].tolist() == [19, 19]
    _, prices = figures.price_interval(
        Option(kind="call", strike=108, expiry=1).payoff, [80, 100, 130], 100, 1.1
    ).figure.axes
    assert dots(prices) == approx(np.array([[0, 12], [2 / 3, 20 / 3]]))
    assert [line(prices, index)[1, 0] for index in (1, 3)] == approx([12, 20 / 3])

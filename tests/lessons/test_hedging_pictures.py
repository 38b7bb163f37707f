"""Lesson 9: the data behind each figure's claim, what each lab draws, and every preset's readout."""

from math import exp, sqrt

import numpy as np
import pytest

from course_lib import hedge_ledger
from course_lib.figures import hedging as figures
from course_lib.labs import hedging as labs
from tests.lessons import textbook as book
from tests.lessons.contracts import MARKET, QUARTER_CALL
from tests.lessons.presets import OPENING, about, read_presets
from tests.lessons.reading import bars, curve, dots, height, last_line, line, panels, words

approx = pytest.approx


def test_a_hedged_seller_gains_on_a_quiet_day_and_loses_on_a_wild_one():
    left, right = figures.one_day(QUARTER_CALL, MARKET, 1 / 252).figure.axes
    value, (delta, gamma, *_) = book.call(100, 100, 0.25, 0.05, 0.2), book.call_greeks(100, 100, 0.25, 0.05, 0.2)
    assert height(left, "replicating portfolio", 110) == approx(value + 10 * delta)
    assert height(left, "the call", 110) == approx(book.call(110, 100, 0.25, 0.05, 0.2))
    assert dots(left)[0] == approx([100, value])
    moves = np.array([-3, 0, 3])
    assert np.interp(moves, *line(right)) == approx(gamma / 2 * (20**2 / 252 - moves**2), abs=0.01)


def test_squared_returns_add_up_to_the_variance():
    sums, squares = figures.squared_moves(0.2).figure.axes
    for index in range(3):
        assert np.cumsum(np.diff(line(sums, index)[1], prepend=0) ** 2) == approx(line(squares, index)[1])
        assert line(squares, index)[1, -1] == approx(0.04, abs=3 * 0.04 * sqrt(2 / 2000))
    assert height(squares, "σ²t", 0.5) == approx(0.02)


def test_time_value_is_greatest_at_the_strike():
    axes = figures.time_value(QUARTER_CALL, MARKET).figure.axes
    for ax, formula in zip(axes, (book.call, book.put), strict=True):
        spots, values = curve(ax, f"the {formula.__name__}")
        assert values == approx([formula(spot, 100, 0.25, 0.05, 0.2) for spot in spots])
        assert spots[np.argmax(values - curve(ax, "intrinsic value")[1])] == approx(100)


def test_leverage_is_shown_in_per_cent():
    (ax,) = figures.leverage({"share": 0.182, "call": 0.641, "put": -0.633}).figure.axes
    assert bars(ax) == approx([18.2, 64.1, -63.3]) and words(ax) == ["+18.2%", "+64.1%", "−63.3%"]


def test_the_hedge_follows_the_share():
    prices = [100, 104, 97, 108]
    path, held, profit = figures.along_a_path(
        QUARTER_CALL, MARKET, hedge_ledger(QUARTER_CALL, MARKET, prices)
    ).figure.axes
    deltas = [book.call_greeks(prices[day], 100, 0.25 - day / 12, 0.05, 0.2)[0] for day in range(3)]
    assert line(path)[1] == approx(prices) and line(held)[1] == approx(deltas)
    assert line(profit)[1, -1] == approx(book.hedged_sale(prices, 100, 0.25, 0.05, 0.2))


def test_four_times_the_trading_halves_the_guide_line():
    (ax,) = figures.error_against_trades([4, 16, 64], [1.7, 0.85, 0.4]).figure.axes
    assert curve(ax, "proportional to 1/√n")[1] == approx([1.6, 0.8, 0.4])
    assert curve(ax, "simulated")[1] == approx([1.7, 0.85, 0.4])


def test_a_quote_picks_out_one_volatility():
    quote = book.call(100, 100, 0.25, 0.05, 0.27)
    (ax,) = figures.quote_to_volatility(quote, QUARTER_CALL, MARKET).figure.axes
    assert np.interp(0.27, *line(ax)) == approx(quote) and (np.diff(line(ax)[1]) >= 0).all()
    assert ax.texts[0].xy == approx((0.27, quote)) and words(ax)[-1] == "σ = 27.0%"


@pytest.mark.parametrize(
    ("greek", "place", "unit"), [("delta", 0, 1), ("gamma", 1, 1), ("theta", 2, 252), ("vega", 3, 100), ("rho", 4, 100)]
)
def test_a_greek_is_drawn_against_the_share_and_against_time(greek, place, unit):
    by_spot, by_time = panels(labs.greek_curves(), greek=greek, days=5, spot=102)
    soon, far = (book.call_greeks(102, 100, days / 252, 0.05, 0.2)[place] / unit for days in (5, 252))
    assert [last_line(by_spot, 102, 2), last_line(by_spot, 102, 3)] == approx([soon, far], rel=1e-4)
    assert last_line(by_time, [5, 252], 2) == approx([soon, far], rel=1e-4)
    assert dots(by_time)[0] == approx([5, soon], rel=1e-4)


def test_one_trade_leaves_the_payoff_upside_down_in_the_cloud():
    counts, cloud = panels(labs.hedging_desk(), rebalances=1)
    finals, profits = cloud.lines[-1].get_xydata().T
    assert profits[:50] == approx([book.hedged_sale([100, final], 100, 0.25, 0.05, 0.2) for final in finals[:50]])
    assert counts.lines[-1].get_xdata() == approx([profits.mean()] * 2)
    heights, edges, _ = counts.patches[0].get_data()
    assert heights * np.histogram(profits, edges)[0].max() == approx(np.histogram(profits, edges)[0])


def test_greek_curves():
    def row(spot, days, quoted=""):
        terms = spot, 100, days / 252, 0.05, 0.2
        return book.call(*terms), *np.divide(book.call_greeks(*terms), [1, 1, 252, 100, 100]), quoted

    rows = {
        OPENING: row(100, 63, "0.039"),
        "Last week": row(100, 5, "0.141"),
        "Off the strike": row(110, 5),
        "Delta": row(100, 5),
        "Theta": row(100, 5),
        "Vega": row(100, 63),
    }
    labels = ["Price", "Delta", "Gamma", "Theta per trading day", "Vega per point of σ", "Rho per point of r"]
    read_presets(9, labs.greek_curves(), labels, rows)


def test_hedging_desk():
    terms = 100, 100, 0.25, 0.05
    premium, (delta, _, _, vega, _) = book.call(*terms, 0.2), book.call_greeks(*terms, 0.2)
    undercharge = about((premium - book.call(*terms, 0.3)) * exp(0.05 / 4), 0.07)

    def spread(count):  # Derman and Kamal's rule
        return pytest.approx(sqrt(np.pi / 4 / count) * vega * 0.2, rel=0.1)

    def fees(count):  # Leland's bill to first order, and the first and last trades
        return about(-0.002 * (vega * sqrt(2 / np.pi * count / 0.25) + 2 * 100 * delta), 0.04)

    rows = {
        OPENING: (premium, about(0, 0.03), spread(63), "4.61 0.43"),
        "Weekly": (premium, about(0, 0.06), spread(13), ""),
        "Bull market": (premium, about(0, 0.03), spread(63), ""),
        "Wrong σ": (premium, undercharge, about(1, 0.15), ""),
        "Wrong σ, n = 252": (premium, undercharge, about(1, 0.15), ""),
        "Costs": (premium, fees(63), about(0.46, 0.05), "0.73"),
        "Costs, n = 252": (premium, fees(252), about(0.46, 0.05), "1.24"),
    }
    read_presets(9, labs.hedging_desk(), ["Premium", "Mean P&L", "Standard deviation"], rows)

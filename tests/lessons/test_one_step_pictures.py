"""Lesson 2: the data behind each figure's claim, what each lab draws, and every preset's readout."""

import numpy as np
import pytest

from course_lib import replicate
from course_lib.figures import one_step as figures
from course_lib.labs import one_step as labs
from tests.lessons.contracts import call
from tests.lessons.presets import OPENING, read_presets
from tests.lessons.reading import bars, curve, dots, height, last_line, line, panels, ticks, words

approx = pytest.approx


def test_the_three_trees_put_the_rise_on_top():
    axes = figures.two_futures(100, 1.3, 0.8, 1.1, 108).figure.axes
    downwards = [[text.get_text() for text in sorted(ax.texts, key=lambda t: -t.get_position()[1])] for ax in axes]
    assert downwards == [
        ["130", "rise", "100", "fall", "80"],
        ["1.1", "rise", "1", "fall", "1.1"],
        ["22", "rise", "?", "fall", "0"],
    ]
    assert [ax.get_xlabel() for ax in axes] == ["Share", "Bank account", "Call with strike 108"]


def test_the_replicating_portfolio_pays_what_the_option_pays():
    axes = figures.copy_of_the_claim(replicate(call(108), 100, 1.3, 0.8, 1.1), 1.1).figure.axes
    assert {ax.get_xlabel(): bars(ax) for ax in axes} == {
        "The share falls to 80": approx([35.2, -35.2, 0, 0]),
        "The share rises to 130": approx([57.2, -35.2, 22, 22]),
    }
    assert ticks(axes[1].get_xticklabels()) == ["shares", "bank", "portfolio", "option"]


def test_the_beam_balances_at_the_banks_return():
    (ax,) = figures.balance_point(100, 1.3, 0.8, 1.1).figure.axes
    assert np.average([bar.get_center()[0] for bar in ax.patches], weights=bars(ax)) == approx(110)
    assert dots(ax)[0, 0] == approx(110) and words(ax)[:2] == ["1 − q = 0.40", "q = 0.60"]


def test_state_prices_are_discounted_probabilities():
    probabilities, prices = figures.state_prices(1.3, 0.8, 1.1).figure.axes
    assert ticks(probabilities.get_xticklabels()) == ["fall", "rise"]
    assert bars(probabilities) == approx([0.4, 0.6]) and bars(prices) == approx([4 / 11, 6 / 11])
    assert probabilities.get_xlabel() == "Risk-neutral probabilities: total 1.000"
    assert prices.get_xlabel() == "State prices: total 0.909"


def test_the_line_through_the_outer_states_misses_the_middle_one():
    (ax,) = figures.three_futures(call(108), [80, 100, 130]).figure.axes
    assert height(ax, "shares and cash", [80, 100, 130]) == approx([0, 8.8, 22])
    assert height(ax, "the option's payoff", [80, 100, 130]) == approx([0, 0, 22])
    assert curve(ax, "the three states")[1] == approx([0, 0, 22]) and "misses by 8.8" in words(ax)


def test_the_replicating_line_passes_through_both_payoffs_and_the_diamond():
    (ax,) = panels(labs.replicating_line())
    assert height(ax, "replicating portfolio", [80, 110, 130]) == approx([0, 13.2, 22])
    assert height(ax, "the call's payoff", [80, 108, 130]) == approx([0, 0, 22])
    assert curve(ax, "the two states") == approx(np.array([[80, 130], [0, 22]]))
    assert curve(ax, "R × price, at RS").ravel() == approx([110, 13.2])


def test_the_price_is_flat_in_p_and_meets_the_expected_payoff_at_q():
    today, later = panels(labs.forecast_and_price())
    assert height(today, "cost of replication", [0, 0.6, 1]) == approx([12, 12, 12])
    assert height(today, "expected payoff ÷ R", [0, 0.6, 1]) == approx([0, 12, 20])
    assert last_line(later, [0.2, 0.6, 0.9]) == approx([-8.8, 0, 6.6])


def test_past_u_q_passes_1_and_both_bars_win():
    left, trade = panels(labs.bank_against_share(), "R past u")
    assert np.interp([0.8, 1.1, 1.3], *line(left)) == approx([0, 0.6, 1]) and words(left) == ["d", "u"]
    assert dots(left) == approx(np.array([[1.35, 1.1], [0.8, 0], [1.3, 1]]))
    outcomes = dict(zip(ticks(trade.get_xticklabels()), trade.containers[0].datavalues, strict=True))
    assert outcomes == approx({"fall": 55, "rise": 5})


def test_replicating_line():
    def row(low, high, after_fall, after_rise):
        hedge = (after_rise - after_fall) / (high - low)
        bank = (after_fall - hedge * low) / 1.1
        return hedge, bank, 100 * hedge + bank, ""

    rows = {
        OPENING: (0.44, -32, 12, ""),
        "Wider moves": row(50, 160, 0, 52),
        "Always exercised": row(80, 130, 10, 60),
        "Never exercised": row(80, 130, 0, 0),
        "A put": row(80, 130, 28, 0),
    }
    read_presets(2, labs.replicating_line(), ["Delta Δ", "Bank account B", "Price 100Δ + B"], rows)


def test_forecast_and_price():
    def row(p, quoted):
        return 12, 22 * p - 12 * 1.1, 30 * p - 20 * (1 - p), 100 * (22 * p / 12 - 1), 10, quoted

    rows = {"The optimist": row(0.9, "6.60"), "The pessimist": row(0.2, "8.80"), "p equals q": row(0.6, "")}
    labels = ["Price", "Buyer's expected profit, after interest", "Expected return on the share", "on the call"]
    read_presets(2, labs.forecast_and_price(), [*labels, "risk-free"], rows)


def test_bank_against_share():
    short, buy = "Short the share, lend the 100: it costs nothing", "Borrow 100, buy the share: it costs nothing"
    rows = {
        OPENING: (0.3 / 0.5, [110 - 80, 130 - 110], ""),
        "R past u": (f"q = 1.10. {short}, and pays {135 - 80} after a fall or {135 - 130} after a rise", "55 5"),
        "R equal to u": (f"q = 1.00. {short}, and pays {130 - 80} after a fall or 0 after a rise", "50"),
        "R below d": (f"q = -0.10. {buy}, and pays {80 - 75} after a fall or {130 - 75} after a rise", ""),
    }
    read_presets(2, labs.bank_against_share(), ["q", "No arbitrage"], rows)

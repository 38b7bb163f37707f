"""Lesson 6: the data behind each figure's claim, what each lab draws, and every preset's readout."""

from math import exp, sqrt

import numpy as np
import pytest

from course_lib.figures import two_periods as figures
from course_lib.labs import two_periods as labs
from tests.lessons import textbook as book
from tests.lessons.contracts import PERIODS, TWO_YEAR_CALL
from tests.lessons.presets import OPENING, about, read_presets
from tests.lessons.reading import curve, dots, height, last_line, line, panels, words
from tests.lessons.textbook import PHI

approx = pytest.approx


def test_a_rise_and_a_fall_no_longer_cancel():
    (ax,) = figures.four_futures(TWO_YEAR_CALL, 100, PERIODS).figure.axes
    ends = {text.get_text(): text.xy[1] for text in ax.texts if "pays" in text.get_text()}
    moves = {"fall, fall: pays 0.00": -0.5, "fall, rise: pays 17.14": 0.2, "rise, fall: pays 0.00": -0.2}
    assert ends == approx({note: 100 * exp(move) for note, move in (moves | {"rise, rise: pays 59.87": 0.5}).items()})


def test_the_nested_sum_settles_on_the_closed_form_above_the_average_volatility():
    (ax,) = figures.routes_meet(TWO_YEAR_CALL, 100, PERIODS).figure.axes
    limit = book.call(100, 105, 2, 0.035, sqrt(0.145 / 2))
    assert height(ax, "the nested sum", 3) == approx(book.two_year_call(0.15, 0.35, 3))
    assert height(ax, "the nested sum", 300) == approx(limit, abs=2 / 300)
    assert curve(ax, "the integral and the closed form")[1, 0] == approx(limit)
    assert curve(ax, "the average volatility, 25%")[1, 0] == approx(book.call(100, 105, 2, 0.035, 0.25))


def test_the_lopsided_triangle_has_the_longer_third_side():
    lopsided, even = figures.right_triangle(PERIODS).figure.axes
    assert words(lopsided) == ["first\n0.150", "second 0.350", "together 0.381", "As they are"]
    assert words(even) == ["first\n0.250", "second 0.250", "together 0.354", "Both at the average"]
    assert line(lopsided, 2) == approx(np.array([[0, 0.35], [0.15, 0]]))


def test_haahtelas_calm_year_keeps_to_the_middle_of_one_grid():
    (ax,) = figures.haahtela_tree(PERIODS, 3).figure.axes
    gaps = np.diff(line(ax)[1])
    assert gaps == approx(np.full(12, gaps[0]))
    for note, year, sigma in zip(words(ax), ax.collections, (0.15, 0.35), strict=True):
        middle = float(note.split(", ")[1].split()[1])
        assert (1 - middle) * gaps[0] ** 2 == approx(sigma**2 / 3, rel=0.05)  # one step's variance
        assert (max(year.get_linewidths()) > 4) == (sigma == 0.15)


def test_the_two_period_trees_ends_are_sums_of_the_two_jumps():
    (ax,) = panels(labs.two_period_tree(), steps=1)
    assert ax.lines[-1].get_ydata() == approx([-0.5, -0.2, 0.2, 0.5])
    assert [abs(year.get_segments()[0][:, 1] @ [-1, 1]) for year in ax.collections] == approx([0.15, 0.35])


def test_the_step_functions_lie_under_and_over_the_curve_and_their_prices_bound_the_limit():
    functions, bounds = panels(labs.squeeze())
    for spot in (70, 95, 120, 160):
        assert last_line(functions, spot, 2) < book.call(spot, 105, 1, 0.05, 0.35) < last_line(functions, spot)
        assert height(functions, "Black-Scholes", spot) == approx(book.call(spot, 105, 1, 0.05, 0.35))
    assert curve(bounds, "limit")[1] == approx([16.013754] * 2)
    assert curve(bounds, "lower")[1].max() < 16.013754 < curve(bounds, "upper")[1].min()


def test_a_storm_that_comes_first_raises_only_the_shorter_call():
    variances, calls = panels(labs.swap_the_periods(), "Storm first")
    assert height(variances, "this order", [1, 2]) == approx([0.35**2, 0.145])
    assert height(variances, "the other order", [1, 2]) == approx([0.15**2, 0.145])
    assert height(calls, "this order", [1, 2]) == approx([book.call(100, 105, 1, 0.05, 0.35), 16.013754])
    assert height(calls, "the other order", [1, 2]) == approx([book.call(100, 105, 1, 0.02, 0.15), 16.013754])
    assert height(variances, "average σ", [1, 2]) == approx([0.25**2, 2 * 0.25**2])
    assert height(calls, "average σ", 2) == approx(book.call(100, 105, 2, 0.035, 0.25))


def test_two_period_tree():
    rows = {
        OPENING: (16, book.two_year_call(0.15, 0.35, 3), "16"),
        "Equal volatilities": (7, book.two_year_call(0.25, 0.25, 3), "7"),
        "Nearly equal": (16, book.two_year_call(0.24, 0.26, 3), "16"),
        "Double": (10, book.two_year_call(0.15, 0.3, 3), "10"),
        "Three branches": (13, about(16.0138, 0.05), "13"),
    }
    read_presets(6, labs.two_period_tree(), ["Prices at expiry", "The call on this tree"], rows)


def test_squeeze():
    def row(pieces, reach, quoted):
        scores = np.linspace(-reach, reach, pieces + 1)
        values = np.array([book.call(100 * exp(0.02 - 0.15**2 / 2 + 0.15 * z), 105, 1, 0.05, 0.35) for z in scores])
        weights = np.diff([PHI(z) for z in scores]) * exp(-0.02)
        lower, upper = weights @ values[:-1], weights @ values[1:] + 100 * (PHI(-reach - 0.15) + PHI(0.15 - reach))
        return lower, upper, upper - lower, quoted

    rows = {
        OPENING: row(8, 4, "9.02"),
        "Twice as many": row(16, 4, "4.49"),
        "Very fine": row(256, 4, "0.29"),
        "Fine but narrow": row(256, 1.5, "13.89"),
    }
    read_presets(6, labs.squeeze(), ["Lower bound", "Upper bound", "Gap"], rows)


def test_swap_the_periods():
    def row(first, second, length, quoted):
        shares = np.array([length, 2 - length]) / 2
        rate, right, average = shares @ [0.02, 0.05], sqrt(shares @ [first**2, second**2]), shares @ [first, second]
        price, naive = (book.call(100, 105, 2, rate, sigma) for sigma in (right, average))
        return price, price, naive, 100 * right, 100 * average, quoted

    rows = {
        "Storm first": row(0.15, 0.35, 1, "16.01 26.9"),
        "Equal volatilities": row(0.25, 0.25, 1, ""),
        "A short storm": row(0.06, 0.4, 1.7, ""),
    }
    labels = ["Two-year call, this order", "the other order", "at the average σ", "Root-mean-square σ", "Average σ"]
    read_presets(6, labs.swap_the_periods(), labels, rows)


def test_the_branches_and_the_triangles_legs_have_the_periods_moves():
    (tree,) = figures.four_futures(TWO_YEAR_CALL, 100, PERIODS).figure.axes
    moves = [[0, -0.15], [-0.15, -0.5], [-0.15, 0.2], [0, 0.15], [0.15, -0.2], [0.15, 0.5]]
    assert np.array([branch.get_ydata() for branch in tree.lines]) == approx(100 * np.exp(moves))
    triangle, _ = figures.right_triangle(PERIODS).figure.axes
    assert (line(triangle, 0)[1, -1], line(triangle, 1)[0, -1]) == approx((0.15, 0.35))


def test_the_marks_stand_at_the_chosen_bounds_and_the_two_year_totals():
    _, bounds = panels(labs.squeeze())
    assert dots(bounds) == approx(np.array([[8, height(bounds, name, 8)] for name in ("lower", "upper")]))
    variances, calls = panels(labs.swap_the_periods())
    assert dots(variances)[-1] == approx([2, 0.15**2 + 0.35**2])
    assert dots(calls)[-1] == approx([2, 16.013754])

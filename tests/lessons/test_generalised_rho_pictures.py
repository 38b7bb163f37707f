"""Lesson 5: the data behind each figure's claim, what each lab draws, and every preset's readout."""

from math import exp, log, sqrt

import numpy as np
import pytest

from course_lib.figures import generalised_rho as figures
from course_lib.labs import generalised_rho as labs
from tests.lessons import textbook as book
from tests.lessons.contracts import CALL, MARKET, TERMS
from tests.lessons.presets import OPENING, numerals_in_print, read_presets
from tests.lessons.reading import curve, dots, height, last_line, line, panels

approx = pytest.approx


def test_rho_tilts_the_tree_and_leaves_its_width():
    for ax, rho in zip(figures.tilted_trees([-0.25, 0.25], 0.2, 4).figure.axes, (-0.25, 0.25), strict=True):
        assert line(ax)[1] == approx(rho + np.array([-0.4, -0.2, 0, 0.2, 0.4]))


def test_a_low_trigger_forces_losses_and_a_high_one_withholds_gains():
    low, high = figures.gap_payoffs(CALL, [-0.2, 0.2]).figure.axes  # triggers at 90 and 134
    assert height(low, "the gap call", [85, 100, 120]) == approx([0, -10, 10])
    assert height(high, "the gap call", [100, 120, 140]) == approx([0, 0, 30])
    assert height(high, "the call", [100, 120, 140]) == approx([0, 10, 30])


@pytest.mark.parametrize("tables", [[1, 2, 3, 4], [5, 6, 7, 8]])
def test_the_printed_prices_lie_on_the_papers_formula_under_black_scholes(tables):
    for ax in figures.wig20_tables(tables).figure.axes:
        printed, formula, above = (curve(ax, name)[1] for name in ("Printed", "Paper's formula", "Black-Scholes"))
        limit = curve(ax, "Limit")[1, 0]
        assert formula[[0, -1]] == approx(printed[[0, -1]], abs=0.01)
        assert (above >= formula - 1e-9).all() and (above > formula + 0.01).any()
        assert abs(printed[-1] - limit) < 0.1 * abs(printed - limit).max()


def test_n_times_the_centred_trees_error_settles():
    plain, scaled = figures.centred_error(CALL, MARKET).figure.axes
    assert height(plain, "Centred", 50) == approx(book.crr_call(*TERMS, 50, log(1.1)) - book.call(*TERMS))
    assert curve(scaled, "Centred")[1, 20:] == approx(np.full(76, -2.09), abs=0.015)
    assert np.ptp(curve(scaled, "CRR")[1, 20:]) > 3


def test_many_steps_flatten_the_tree_onto_black_scholes_and_leave_the_hill():
    _, by_rho = panels(labs.three_prices(), "Many steps")
    level, hill, _, _, tree, _ = (line.get_xydata().T for line in by_rho.lines)
    assert level[1] == approx([246.80] * 2, abs=0.005) and tree[1] == approx(np.full(31, 246.80), abs=1.5)
    warsaw = 2194.56, 2100, 364 / 360, 0.0282, sqrt(0.03485)
    assert hill[1] == approx([book.gap_call(*warsaw, 2100 * exp(rho * 364 / 360)) for rho in hill[0]])


def test_each_of_the_three_prices_is_drawn_as_its_legend_says():
    by_steps, by_rho = panels(labs.three_prices())
    warsaw = 2194.56, 2100, 364 / 360, 0.0282, sqrt(0.03485)
    gap, tree = book.gap_call(*warsaw, 2100 * exp(-0.2 * 364 / 360)), book.crr_call(*warsaw, 5, -0.2)
    labels = "Black-Scholes", "Paper's formula", "Generalised CRR"
    assert [height(by_rho, label, -0.2) for label in labels] == approx([book.call(*warsaw), gap, tree])
    assert [height(by_steps, label, 5) for label in labels] == approx([246.80, 182.53, 217.87], abs=0.005)


def test_the_real_world_distribution_follows_the_drift_and_the_risk_neutral_one_stays():
    _, weights = panels(labs.tilted_tree(), "Upward drift")
    for label, centre in (("real-world, p = ½", 0.36), ("risk-neutral, q", 0.03)):
        density, returns = curve(weights, label)
        assert np.average(returns, weights=density) == approx(centre, abs=0.003)


def test_a_sure_loss_is_where_the_formula_goes_and_black_scholes_does_not():
    approach, regimes = panels(labs.four_limits(), "Sure loss")
    loss = 100 - 110 * exp(-0.05)
    assert [curve(approach, name)[1, -1] for name in ("Paper's formula", "Black-Scholes")] == approx(
        [loss, 0], abs=1e-6
    )
    assert dots(regimes)[0] == approx([-0.2, loss]) and last_line(regimes, [-0.1, 0], 2) == approx([loss, 0])


def test_three_prices():
    warsaw = 2194.56, 2100, 364 / 360, 0.0282, sqrt(0.03485)

    def row(rho, steps):
        gap = book.gap_call(*warsaw, trigger=2100 * exp(rho * 364 / 360))
        return book.crr_call(*warsaw, steps, rho), book.call(*warsaw), gap, "246.80"

    rows = {
        OPENING: row(-0.25, 5),
        "Many steps": row(-0.25, 200),
        "A rising market": row(0.25, 5),
        "No drift": row(0, 5),
        "Too few steps": ("even a rise earns no more than the risk-free rate", ""),
    }
    read_presets(5, labs.three_prices(), ["Tree", "Black-Scholes", "Paper's formula"], rows)


def test_tilted_tree():
    def row(rho, steps, quoted=""):
        move = 0.2 / sqrt(steps)
        q = (exp((0.05 - rho) / steps) - exp(-move)) / (exp(move) - exp(-move))
        return q, rho, rho + steps * (2 * q - 1) * move, 0.2 * sqrt(4 * q * (1 - q)), quoted

    rows = {"No drift": row(0, 24), "Upward drift": row(0.36, 24), "Six steps": row(-0.3, 6, "0.144")}
    labels = ["q", "Expected log return under p", "under q", "Standard deviation under q"]
    read_presets(5, labs.tilted_tree(), labels, rows)


@pytest.mark.parametrize(
    ("preset", "formula", "black_scholes"),
    [
        (OPENING, 0, 100),
        ("Knife edge", 50, 100),
        ("Near expiry", 10, 10),
        ("Missed gain", 0, 100 - 90 * exp(-0.05)),
        ("Sure loss", 100 - 110 * exp(-0.05), 0),
        ("Deep in the money", 0, 0),
    ],
)
def test_four_limits(preset, formula, black_scholes):
    lab = labs.four_limits()
    if preset != OPENING:
        lab.choose(preset)
    assert list(lab.readout.values())[:2] == [f"{formula:.2f}", f"{black_scholes:.2f}"]
    assert {f"{abs(round(limit, 2)):g}" for limit in (formula, black_scholes)} - {"10"} <= numerals_in_print(5)


def test_the_marks_stand_at_the_trend_the_trees_price_and_the_limit():
    (tree,) = figures.tilted_trees([0.25], 0.2, 4).figure.axes
    assert line(tree, -1) == approx(np.array([[0, 1], [0, 0.25]]))
    by_steps, _ = panels(labs.three_prices())
    assert dots(by_steps)[-1] == approx([5, 217.87], abs=0.005)
    _, densities = panels(labs.tilted_tree())
    assert line(densities)[1] == approx([0.03, 0.03])
    approach, _ = panels(labs.four_limits(), "Knife edge")
    assert line(approach, -1)[1] == approx([50, 50])

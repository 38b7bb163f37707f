"""Lesson 4: the data behind each figure's claim, what each lab draws, and every preset's readout."""

from math import log, sqrt

import numpy as np
import pytest
from scipy.stats import binom, lognorm, norm, poisson

from course_lib.figures import clt_limit as figures
from course_lib.labs import clt_limit as labs
from tests.lessons import textbook as book
from tests.lessons.contracts import CALL, MARKET, TERMS
from tests.lessons.presets import OPENING, about, read_presets
from tests.lessons.reading import bars, curve, dots, height, line, panels, words
from tests.lessons.textbook import PHI

approx = pytest.approx


def test_only_the_square_root_keeps_the_standard_deviation():
    expected = {"σ Δt": 0.01, "σ √Δt": 0.2, "σ ∜Δt": 0.2 * sqrt(20)}
    for ax, (move, deviation) in zip(figures.three_scalings(0.2, 400).figure.axes, expected.items(), strict=True):
        assert np.linalg.norm(np.diff(line(ax)[1])) == approx(deviation)
        assert ax.get_title() == f"h = {move}: s.d. {deviation:.2f}"


def test_the_two_bells_shade_the_formulas_two_areas():
    axes = figures.two_bells(CALL, MARKET).figure.axes
    for ax, centre, area in zip(axes, (0.03, 0.07), ("Φ(d₂) = 0.3720", "Φ(d₁) = 0.4496"), strict=True):
        returns, density = line(ax)
        assert density == approx(norm.pdf(returns, centre, 0.2)) and words(ax)[1].endswith(area)
        assert ax.collections[0].get_paths()[0].vertices[:, 0].min() == approx(log(1.1), abs=0.003)
    assert [ax.get_xlabel() for ax in axes] == ["Log return under q: mean 0.03", "Log return under q′: mean 0.07"]


def test_the_price_zigzags_about_black_scholes():
    (ax,) = figures.price_against_steps(CALL, MARKET, 10, 40).figure.axes
    assert curve(ax, "CRR")[1] == approx([book.crr_call(*TERMS, n) for n in range(10, 41)])
    assert curve(ax, "Black-Scholes")[1] == approx([book.call(*TERMS)] * 2)


def test_only_a_strike_between_nodes_adds_a_triangle():
    on_a_node, between = figures.strike_between_nodes(CALL, MARKET, [18, 15]).figure.axes
    assert height(on_a_node, "the nodes, joined", 110) < 0.15 and height(between, "the nodes, joined", 110) > 2.5
    assert height(between, "the payoff", 110) == approx(0)
    assert between.get_title() == f"15 steps: error {book.crr_call(*TERMS, 15) - book.call(*TERMS):+.3f}"


def test_the_jumping_shares_probabilities_are_poisson():
    paths, final = figures.jump_limit(MARKET, 1.2, -0.1, 1000).figure.axes
    assert bars(final) == approx(poisson.pmf(range(6), (0.05 + 0.1) / 0.2), abs=1e-3)
    assert [bar.get_center()[0] for bar in final.patches] == approx(-0.1 + log(1.2) * np.arange(6), abs=1e-3)
    assert {move for each in paths.lines for move in np.diff(np.log(each.get_ydata())).round(4)} == {-0.0001, 0.1823}
    assert final.containers[0].get_label() == "the tree" and final.collections[0].get_label() == "a normal curve"
    peak = max(final.collections[0].get_paths()[0].vertices.tolist(), key=lambda point: point[1])
    assert peak == approx([-0.1 + 0.75 * log(1.2), norm.pdf(0, scale=sqrt(0.75))], abs=0.005)


def test_a_bars_area_is_its_nodes_probability_and_the_dark_ones_are_above_the_strike():
    logs, prices = panels(labs.binomial_and_bell(), steps=4, coin="½")
    for ax in (logs, prices):
        outlines = (shading.get_paths()[0].vertices.T for shading in ax.collections)
        areas = [abs(x @ np.roll(y, 1) - y @ np.roll(x, 1)) / 2 for x, y in outlines]
        assert areas == approx([1, binom.sf(2, 4, 0.5)])
    returns, density = curve(logs, "Black-Scholes")
    assert density == approx(norm.pdf(returns, 0.03, 0.2))
    ends, density = curve(prices, "Black-Scholes")
    assert density == approx(lognorm.pdf(ends, 0.2, scale=100 * np.exp(0.03)))
    keys = {key.get_label(): key.get_facecolor() for key in prices.patches}
    assert [keys["the tree"], keys["above K"]] == [tuple(each.get_facecolor()[0]) for each in prices.collections]


def test_the_saw_tooth_is_the_trees_error():
    by_steps, by_place = panels(labs.saw_tooth(), "Halfway")
    error = book.crr_call(100, 110, 1, 0.05, 0.2, 110) - book.call(100, 110, 1, 0.05, 0.2)
    assert height(by_steps, "CRR", 110) == approx(error) and dots(by_steps)[0] == approx([110, error])
    assert dots(by_place)[0] == approx([0.5, 110 * error], abs=0.005)
    assert curve(by_place, "CRR")[:, 110 - 10] == approx([0.5, 110 * error], abs=0.005)


def test_binomial_and_bell():
    def row(mean, centre, sigma=0.2):
        edge, move = log(1.1), sigma / sqrt(300)
        above = binom.sf((edge / move + 300) // 2, 300, (1 + mean / (300 * move)) / 2)
        return [mean, centre], [sigma, sigma], [about(above, 2e-4), PHI((centre - edge) / sigma)], ""

    rows = {
        "Many steps": row(0.03, 0.03),
        "A fair coin": row(0, 0.03),
        "Share measure": row(0.07, 0.07),
        "High volatility": row(-0.075, -0.075, 0.5),
    }
    read_presets(4, labs.binomial_and_bell(), ["Mean log return", "Standard deviation", "Probability above K"], rows)


def test_saw_tooth():
    def row(steps, place, strike=110):
        error = book.crr_call(100, strike, 1, 0.05, 0.2, steps) - book.call(100, strike, 1, 0.05, 0.2)
        return error, about(place, 0.015), steps * error, ""

    rows = {
        OPENING: row(58, 0.81),
        "One more step": row(59, 0.33),
        "On a node": row(109, 1),
        "Halfway": row(110, 0.5),
        "At the money": row(58, 0, strike=100),
        "36 steps": row(36, 0.43),
        "38 steps": row(38, 0.47),
        "39 steps": row(39, 0.99),
    }
    read_presets(4, labs.saw_tooth(), ["Error", "θ", "n × error"], rows)

"""Lesson 11: its labs' readouts and pictures, its figures and its exercises, against hand calculations."""

from itertools import product
from math import cos, exp

import numpy as np
from matplotlib.colors import same_color
from pytest import approx
from scipy.stats import norm

from course_lib import FiniteMarket, check, replicate_paths
from course_lib.figures import BLUE, GREEN, RED
from course_lib.figures import martingales as figures
from course_lib.labs import martingales as labs
from tests.lessons.presets import OPENING, read_presets
from tests.lessons.reading import bars, curve, height, ticks, words

PATHS = ["".join(moves) for moves in product("UD", repeat=3)]


def test_averaging_backwards():
    def mean(coin, after_fall):
        step = np.array([[coin, 1 - coin], [after_fall, 1 - after_fall]]) * [1.5, 0.5] / 1.1
        return 80 * np.linalg.matrix_power(step, 3)[0].sum()

    rows = {
        OPENING: (mean(0.75, 0.75), [0, 7], "no", "117.39"),
        "Fifty-fifty": (80 / 1.1**3, [0, 7], "no", ""),
        "Streaks": (mean(0.64, 0.3), [0, 7], "no", "80.04"),
        "Risk-neutral": (80, [7, 7], "yes", ""),
        "The system": (0, [7, 7], "yes", ""),
    }
    lab = labs.averaging_backwards()
    read_presets(11, lab, ["Expected final value", "Nodes that agree", "A martingale"], rows)
    shown = words(lab._canvas.axes[0])
    assert shown.count(f"{38.72 / 1.1**3:.2f}") == 7 and f"−{566.28 / 1.1**3:.2f}" in shown
    lab.choose("Streaks")
    boxes = {text.get_position(): text for text in lab._canvas.axes[0].texts}
    assert boxes[1, -2].get_text() == "expected 23.83\n≠ actual 36.36"
    assert not same_color(boxes[1, -2].get_bbox_patch().get_edgecolor(), GREEN)
    lab.choose("Risk-neutral")
    assert same_color(lab._canvas.axes[0].texts[-1].get_bbox_patch().get_edgecolor(), GREEN)


def test_three_states():
    rows = {
        OPENING: ([20 / 3, 12], [0.175, 0.375, 0.45], "6.67"),
        "Too expensive": ("Arbitrage: hold −", ""),
        "At the bound": ("hold −0.114 calls, 0.050 shares", ""),  # one call for each 0.44 shares
        "Too cheap": ("Arbitrage: hold 0.", ""),
        "Nearly two states": ([22 * 25 / 45 / 1.1, 12], [0.175, 0.25, 0.575], "11.11"),
        "High interest": ("by themselves", ""),
    }
    lab = labs.three_states()
    read_presets(11, lab, ["Price bounds", "Martingale measure"], rows)
    lab.choose("At the bound")
    assert bars(lab._canvas.axes[1]) == approx([0, 0, 1, 0])
    lab.reset()
    family, proof = lab._canvas.axes
    names = ticks(proof.get_xticklabels())
    shown = {names[round(bar.get_center()[0])]: bar.get_height() for bar in proof.patches}
    assert shown == approx({"low": 7 / 44, "middle": 15 / 44, "high": 18 / 44})
    assert family.lines[-1].get_xydata() == approx(np.c_[[9] * 3, list(shown.values())])
    ends, legend = {"low": [0, 4 / 11], "middle": [20 / 33, 0], "high": [10 / 33, 6 / 11]}, family.get_legend()
    for name, key in zip(ticks(legend.get_texts()), legend.get_lines(), strict=True):
        (drawn,) = (line for line in family.lines[-4:-1] if line.get_color() == key.get_color())
        assert drawn.get_xydata() == approx(np.c_[[20 / 3, 12], ends[name]])


def test_shrinking_steps():
    def row(steps, time, gap, quoted):
        return time, gap, cos(steps**-0.5) ** (steps * time), exp(-time / 2), time * steps**0.5, quoted

    def half_the_middle_jump(moves):
        return np.prod(1 - 0.5 / np.arange(1, moves // 2 + 1)) / 2

    rows = {
        OPENING: row(3, 1, norm.cdf(3**-0.5) - 0.5, "0.218 0.5883 0.6065"),
        "Thirty steps": row(30, 1, half_the_middle_jump(30), ""),
        "Many steps": row(900, 1, half_the_middle_jump(900), "0.013"),
        "Half time": row(900, 0.5, half_the_middle_jump(450), "0.50"),
    }
    lab = labs.shrinking_steps()
    read_presets(11, lab, ["Variance", "Largest gap", "E[cos W]", "in the limit", "Distance travelled"], rows)
    lab.reset()
    walks, law = lab._canvas.axes
    moves = {tuple(np.diff(line.get_ydata() * 3**0.5).round(9)) for line in walks.lines[:8]}
    assert moves == set(product([1, -1], repeat=3))
    assert curve(law, "the walk")[1] == approx([0, 1 / 8, 4 / 8, 7 / 8, 1, 1])
    assert curve(law, "the walk")[0][1:-1] == approx(np.array([-3, -1, 1, 3]) / 3**0.5)
    lab.choose("Half time")
    assert height(law, "normal", [-1, 0.5]) == approx(norm.cdf([-1, 0.5], scale=0.5**0.5))


def test_each_bars_area_is_its_part_of_the_expected_value():
    (ax,) = figures.wins_and_losses([10, 10, -30], [0.5, 0.3, 0.2]).figure.axes
    assert [bar.get_width() * bar.get_height() for bar in ax.patches] == approx([5, 3, -6])
    assert same_color([bar.get_facecolor() for bar in ax.patches], [BLUE, BLUE, RED])
    assert words(ax) == ["area above: 8.00", "area below: 6.00"]


def test_each_date_halves_the_atoms():
    (ax,) = figures.what_is_known(PATHS).figure.axes
    assert [round(bar.get_width()) for bar in ax.patches] == [8, 4, 4, 2, 2, 2, 2, *[1] * 8]
    at_date_1 = [(text.get_text(), text.get_weight()) for text in ax.texts if text.get_position() == (2, 1)]
    assert at_date_1 == [("U  ", "bold"), (" du", "normal")]


def test_the_shortest_way_gives_the_state_price():
    for growth in (1.1, 0.9):
        (ax,) = figures.nearest_points(growth).figure.axes
        today, later = np.diff(curve(ax, "the nearest pair")).ravel()
        assert later / today == approx(1 / growth)
        assert np.hypot(today, later) == approx(min(1, growth) / np.hypot(1, growth))
        assert height(ax, "C, the simplex", 0.25) == 0.75
        today, later = curve(ax, "G, portfolios' gains")
        assert later == approx(-growth * today)
        named = {text.get_text(): getattr(text, "xy", None) for text in ax.texts}
        assert sum(named["c"]) == 1 and named["g"][1] == approx(-growth * named["g"][0])


def test_the_two_hedges_enclose_the_call():
    market = FiniteMarket([1, 100], [[1.1] * 3, [80, 100, 130]])
    (ax,) = figures.two_hedges(market, lambda ends: np.maximum(ends - 108, 0)).figure.axes
    assert height(ax, "super-hedge, costs 12.00", [80, 100, 130]) == approx([0, 8.8, 22], abs=1e-9)
    assert height(ax, "sub-hedge, costs 6.67", [80, 100, 130]) == approx([-44 / 3, 0, 22], abs=1e-9)
    assert height(ax, "the option's payoff", [90, 120]) == approx([0, 12])
    assert curve(ax, "the states").tolist() == [[80, 100, 130], [0, 0, 22]]


def test_each_measure_gives_the_eight_paths_their_probabilities():
    (ax,) = figures.three_measures(PATHS, {"a": 0.5, "b": 0.6, "c": 0.9}).figure.axes
    drawn = {group.get_label(): group.datavalues for group in ax.containers}
    assert drawn["a = 0.5"] == approx([0.125] * 8) and drawn["c = 0.9"][0] == approx(0.729)
    assert drawn["b = 0.6"] == approx([0.216, 0.144, 0.144, 0.096, 0.144, 0.096, 0.096, 0.064])
    assert ticks(ax.get_xticklabels()) == PATHS


def test_exercises_agree_with_the_library():
    highest = replicate_paths(max, 80, 1.5, 0.5, 1.1, steps=3)
    assert check("11.1", [*highest.value[1][::-1] * 1.1**2, highest.price * 1.1**3]).correct
    prices, payoffs = [1, 100, 8.8], [[1.1] * 3, [80, 100, 130], [0, 0, 22]]
    alone, quoted = (FiniteMarket(prices[:k], payoffs[:k]).price_bounds([25, 5, 0]) for k in (2, 3))
    assert check("11.4", [alone.lower, alone.upper, quoted.upper]).correct


def test_working_by_hand_is_accepted():
    state_prices = [(0, 0.6061), (0.3636, 0), (0.1455, 0.3636)]  # of the two states in which the put pays
    assert check("11.4", [round(25 * low + 5 * middle, 2) for low, middle in state_prices]).correct
    assert check("11.6", [0.3, 0.84, 0.637]).correct  # a table has 0.6368 at 0.35
    assert not check("11.6", [0.3, 0.84, 0.64]).correct

"""Lesson 3: the data behind each figure's claim, what each lab draws, and every preset's readout."""

from math import comb, log

import numpy as np
import pytest
from matplotlib.colors import to_hex
from scipy.stats import binom

from course_lib import replicate
from course_lib.figures import BLUE
from course_lib.figures import n_step as figures
from course_lib.labs import n_step as labs
from tests.lessons import textbook as book
from tests.lessons.contracts import call
from tests.lessons.presets import OPENING, read_presets
from tests.lessons.reading import bars, curve, height, panels, ticks, words

approx = pytest.approx


def test_the_paths_picked_out_are_all_different_and_end_at_one_node():
    (ax,) = figures.paths_to_a_node(4, 3).figure.axes
    routes = {tuple(np.diff(each.get_ydata()).round()) for each in ax.lines if len(each.get_ydata()) == 5}
    assert len(routes) == 4 and {sum(route) for route in routes} == {3 - 1}
    assert [int(text.split()[3]) for text in words(ax)[:5]] == [1, 4, 6, 4, 1]
    assert {route.count("↑") for route in words(ax)[5].split()} == {3}


def test_the_terms_and_the_two_tails_both_give_the_price():
    tree, q = replicate(call(40), 36, 1.2, 0.9, 1.02, 10), 0.4
    price = book.binomial_call(36, 40, 1.2, 0.9, 1.02, 10)
    drawn = {ax.get_ylabel(): np.array(bars(ax)) for ax in figures.terms_of_the_sum(tree, 1.02).figure.axes}
    probabilities, paid, terms = (drawn[name] for name in ("Probability under q", "Payoff", "Their product ÷ Rⁿ"))
    assert paid == approx([max(36 * 1.2**j * 0.9 ** (10 - j) - 40, 0) for j in range(11)])
    assert probabilities == approx([comb(10, j) * q**j * (1 - q) ** (10 - j) for j in range(11)])
    assert terms == approx(probabilities * paid / 1.02**10) and terms.sum() == approx(price)

    axes = figures.two_tails(tree, 40, 1.02).figure.axes
    cash, share = (sum(bar.get_height() for bar in ax.patches if to_hex(bar.get_fc()) != "#ffffff") for ax in axes)
    assert 36 * share - 40 * cash / 1.02**10 == approx(price)
    assert words(axes[0]) == [f"tail = {cash:.3f}", "cutoff a = 5"]
    assert [ax.get_xlabel() for ax in axes] == ["Rises, j, under q = 0.400", "Rises, j, under q′ = 0.471"]


def test_with_steps_of_a_fixed_size_the_call_nears_the_share():
    (ax,) = figures.more_of_the_same(call(30), 36, 3 / 2, 2 / 3, 1, [1, 2, 256]).figure.axes
    assert curve(ax, "the call")[1] == approx([9.6, 11.04, 36], abs=0.05)
    assert curve(ax, "the share itself")[1] == approx([36, 36])


def test_rolling_back_uncovers_one_column_at_a_time():
    (ax,) = panels(labs.rolling_back())
    nodes = {text.get_position(): text.get_text() for text in ax.texts}
    assert [nodes[place] for place in ((1, 1), (2, 2), (2, 0), (3, -3))] == [
        "S 54.00\nV ?",
        "S 81.00\nV 51.00",
        "S 36.00\nV 9.60",
        "S 10.67\nV 0.00",
    ]


@pytest.mark.parametrize(
    ("path", "prices", "held", "arrows"),
    [
        ("rise, rise", [36, 54, 81], 1, "↑↑"),
        ("rise, fall", [36, 54, 36], 1, "↑↓"),
        ("fall, rise", [36, 24, 36], 0.3, "↓↑"),
        ("fall, fall", [36, 24, 16], 0.3, "↓↓"),
    ],
)
def test_the_ledger_follows_the_path_that_is_named(path, prices, held, arrows):
    lattice, books, ends = panels(labs.sellers_ledger(), path=path)
    names, *columns = (text.replace("−", "-").split("\n") for text in words(books))
    ledger = dict(zip(names, np.array(columns, dtype=float).T, strict=True))
    assert ledger["Share price"] == approx(prices) and ledger["Shares held"] == approx([0.72, held, held])
    assert ledger["Shares bought"] == approx([0.72, held - 0.72, 0]) and ledger["Surplus"] == approx([1, 1, 1])
    assert ledger["Bank account"][0] == approx(12.04 - 0.72 * 36) and ledger["Call owed"][-1] == max(prices[-1] - 30, 0)
    assert ledger["Their value"] == approx(np.multiply(prices, [0.72, held, held]))
    assert 36 * 1.5 ** lattice.lines[0].get_ydata() == approx(prices)
    shaded = [to_hex(bar.get_facecolor()) == BLUE.lower() for bar in ends.patches]
    assert ticks(ends.get_xticklabels())[shaded.index(True)] == arrows


def test_the_presets_reach_every_path():
    lab = labs.sellers_ledger()
    reached = {(lab.values | dict(preset))["path"] for preset in lab.presets.values()}
    assert reached == set(lab.controls["path"].settings())


def test_a_static_hedge_loses_on_the_two_outer_paths():
    *_, ends = panels(labs.sellers_ledger(), "Static hedge")
    assert bars(ends) == approx([-6.56, 6.04, 6.04, -2.36])


def test_delta_and_the_three_probabilities_are_four_curves():
    (ax,) = panels(labs.delta_and_chance())
    expected = {"Delta Δ": 0.72, "Exercise under q": 0.64, "Exercise under q′": 0.84, "Exercise under p": 0.75}
    assert {label: height(ax, label, 30) for label in expected} == approx(expected)


def test_rolling_back():
    def row(quoted, strike=30, growth=1.0, is_put=False):
        def value(spot, steps):
            return book.binomial_call(spot, strike, 3 / 2, 2 / 3, growth, steps) + is_put * (strike - spot)

        q, rise, fall, today = (growth - 2 / 3) / (5 / 6), value(54, 2), value(24, 2), value(36, 3)
        hedge = (rise - fall) / (54 - 24)
        return [q, rise, 1 - q, fall, growth, today], hedge, today - 36 * hedge, quoted

    rows = {
        "Back to today": row("12.77"),
        "A put": row("6.77", is_put=True),
        "With interest": row("16.69", growth=1.1),
        "Always exercised": row("", strike=10),
    }
    read_presets(3, labs.rolling_back(), ["At S = 36.00, V", "Δ", "B"], rows)


def test_sellers_ledger():
    dearer = book.binomial_call(36, 30, 3 / 2, 2 / 3, 1.05, 2)
    left_alone = [12.04 + 0.72 * (end - 36) - max(end - 30, 0) for end in (81, 36, 36, 16)]
    rows = {
        "Two rises": (11.04, [1] * 4, "11.04"),
        "Rise, then fall": (11.04, [1] * 4, ""),
        "Two falls": (11.04, [1] * 4, ""),
        "Fair price": (11.04, [0] * 4, ""),
        "Static hedge": (11.04, left_alone, "6.56 6.04 2.36"),
        "With interest": (dearer, [(12.04 - dearer) * 1.05**2] * 4, "12.49 0.50"),
    }
    read_presets(3, labs.sellers_ledger(), ["Cost of replication", "Final surplus on the four paths"], rows)


def test_delta_and_chance():
    def row(quoted, strike=30, steps=2, up=1.5, p=0.5):
        rise, fall = (book.binomial_call(36 * move, strike, up, 1 / up, 1, steps - 1) for move in (up, 1 / up))
        too_few = (log(strike / 36) / log(up) + steps) // 2
        tails = binom.sf(too_few, steps, [1 / (1 + up), up / (1 + up), p])
        return (rise - fall) / (36 * (up - 1 / up)), *tails, quoted

    rows = {
        OPENING: row("0.72 0.64 0.84 0.75"),
        "Strike 35": row("0.62", strike=35),
        "A pessimist": row("0.36 0.72", p=0.2),
        "Many steps": row("0.59 0.12", strike=70, steps=40, up=1.25),
        "Small moves": row("", strike=36, steps=39, up=1.02),
    }
    labels = ["Delta Δ", "Exercise under q", "Exercise under q′", "Exercise under p"]
    read_presets(3, labs.delta_and_chance(), labels, rows)

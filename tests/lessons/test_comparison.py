"""Lesson 7: the paper's table, what each model matches, the interval of prices, and the race."""

import math
import sys
from functools import partial

import numpy as np
import pytest
from scipy.optimize import linprog

from course_lib import (
    MODELS,
    ArbitrageError,
    Market,
    Option,
    Step,
    check,
    fitted_order,
    random_contracts,
    rms_error,
    steps_to_settle,
)
from course_lib.figures import comparison as figures
from course_lib.labs import comparison as labs

CALL, MARKET = Option(kind="call", strike=110, expiry=1), Market(spot=100, rate=0.006, volatility=0.2)
FOUR = {"crr": "CRR", "jarrow_rudd": "Jarrow-Rudd", "tian": "Tian", "trigeorgis": "Trigeorgis"}
RIVALS = ["CRR", "Kamrad-Ritchken", "Leisen-Reimer"]


def test_the_library_and_the_lab_give_table_2_of_josheski_and_apostolov():
    readout = labs.photo_finish().readout
    assert [steps_to_settle(CALL, MARKET, name) for name in FOUR] == [19, 16, 19, 19]
    assert [readout[label] for label in FOUR.values()] == ["19", "16", "19", "19"]


def test_every_preset_of_the_photo_finish_unseats_the_winner():
    lab = labs.photo_finish()
    for preset in lab.presets:
        lab.choose(preset)
        assert "Jarrow-Rudd" not in lab.readout["First"]


def test_the_grid_shows_the_moments_that_each_model_is_derived_from():
    # Columns: the mean and variance of ln X, then E[X] to E[X⁴].
    derived = {
        "jarrow_rudd": {0, 1},
        "trigeorgis": {0, 1},
        "kamrad_ritchken": {0},
        "boyle": {2, 3},
        "haahtela": {2, 3},
        "tian": {2, 3, 4},
        "tian_trinomial": {2, 3, 4, 5},
    }
    dots = figures.what_each_matches(CALL, MARKET, 5).figure.axes[0].lines[0].get_xydata()
    for row, name in enumerate(MODELS):
        assert set(dots[dots[:, 1] == row, 0]) == derived.get(name, {2}), name


def test_tians_variant_has_equal_weights_and_order_one():
    # Its weights are solved from two moments, so thirds show that the nodes are right.
    variant, steps = partial(MODELS["tian_trinomial"], equal_probabilities=True), [25, 51, 101, 201, 401]
    assert variant(CALL, MARKET, 5).probabilities == pytest.approx([1 / 3] * 3)
    assert fitted_order(steps, rms_error(random_contracts(60), variant, steps)) == pytest.approx(1, abs=0.15)


@pytest.mark.parametrize("name", MODELS)
def test_the_orders_that_the_lesson_states(name):
    steps = [25, 51, 101, 201, 401]
    order = fitted_order(steps, rms_error(random_contracts(60), name, steps))
    assert order == pytest.approx({"leisen_reimer": 2, "joshi": 4}.get(name, 1), abs=0.15)


@pytest.mark.parametrize(
    ("prices", "strike", "growth"), [([80, 100, 130], 108, 1.1), ([70, 110, 140], 100, 1.05), ([90, 100, 120], 95, 1.0)]
)
def test_the_price_interval_is_that_of_a_linear_programme(prices, strike, growth):
    payoff = Option(kind="call", strike=strike, expiry=1).payoff
    weights = {"A_eq": [[1, 1, 1], prices], "b_eq": [1, 100 * growth]}
    floor, ceiling = (sign * linprog(sign * payoff(prices) / growth, **weights).fun for sign in (1, -1))
    drawn = figures.price_interval(payoff, prices, 100, growth).figure.axes[1].lines[0].get_ydata()
    assert sorted(drawn) == pytest.approx([floor, ceiling])


def test_a_market_with_an_arbitrage_has_no_interval():
    with pytest.raises(ArbitrageError, match="135"):
        figures.price_interval(CALL.payoff, [80, 100, 130], 100, 1.35)


@pytest.mark.parametrize(
    ("name", "stretch", "reason"),
    [
        ("kamrad_ritchken", 0.99, "middle probability negative: use 1 or more"),
        ("haahtela", 0.9, "middle probability negative: use 1 or more"),
        ("boyle", 1.0, "middle probability would be negative. Raise the stretch"),
    ],
)
def test_a_narrow_stretch_is_explained(name, stretch, reason):
    lab = labs.stretch()
    lab.set(name=name, stretch=stretch)
    assert reason in lab.notice


def crr(option, market, steps):
    """A learner's copy, which shares its name with ours and cannot take arrays."""
    up = math.exp(market.volatility * math.sqrt(option.expiry / steps))
    return Step.risk_neutral(down=1 / up, up=up, growth=math.exp(market.rate * option.expiry / steps))


def runners(lab):
    return [text.get_text() for text in lab._canvas.axes[0].get_legend().get_texts()]


@pytest.mark.parametrize(
    ("model", "twin"), [(crr, "CRR"), ("crr", "CRR"), (partial(MODELS["kamrad_ritchken"], stretch=1.5**0.5), RIVALS[1])]
)
def test_a_learners_model_runs_under_its_own_name(model, twin):
    lab = labs.race(model)
    assert lab.readout["Your model"] == lab.readout[twin]
    assert runners(lab)[0].startswith("Yours: ") and runners(lab)[1:] == RIVALS


def test_rendleman_and_bartters_tree_runs_level_with_jarrow_and_rudds():
    lab = labs.race("rendleman_bartter")
    lab.choose("The old rivals")
    assert lab.readout["Your model"] == lab.readout["Jarrow-Rudd"] and len(MODELS) == 12


@pytest.mark.parametrize(
    ("model", "reason"),
    [
        (lambda *_: 1 / 0, "ZeroDivisionError"),
        (lambda *_: sys.exit("enough"), "SystemExit"),
        (lambda: None, "TypeError"),
        (lambda *_: None, "return a Step"),
        (lambda *_: ..., "return a Step"),
        (lambda *_: (0.9, 1.1, 0.5), "return a Step"),
        (lambda *_: Step.binomial(down=0.9, up=1.1, p_up=1.5), "probability of 1.5"),
        (lambda *_: Step.binomial(down=np.log(-1), up=1.1, p_up=0.5), "nan"),
        (lambda *_: Step.binomial(down=0.9, up=1e300, p_up=0.5), ""),
        (lambda *_: Step.binomial(down=0.9j, up=1.1, p_up=0.5), ""),
        (lambda *_: Step.binomial(down="low", up="high", p_up=0.5), ""),
        (lambda *_: Step.trinomial(down=0.5, middle=1, up=1.1, p_down=0.3, p_up=0.3), "recombine"),
        (lambda option, market, steps: crr(option, market, steps) if steps < 100 else [][0], "IndexError"),
        (lambda *_: {}["a long story " * 30 + "and its end"], "and its end"),
        ("my_model", "leave them out: labs.race(my_model)"),
        ("generalised_crr", "generalised_crr(rho=...)"),
        (42, "42"),
    ],
)
def test_a_broken_model_drops_out_and_the_race_goes_on(model, reason):
    lab = labs.race(model)
    lab.choose("Equal work")
    lab.reset()
    assert lab.notice.startswith("Your model is out. ") and reason in lab.notice
    assert runners(lab) == RIVALS


def test_a_learners_line_is_drawn_over_the_others():
    theirs, *rivals = labs.race(crr)._canvas.axes[0].lines
    assert all(theirs.get_zorder() > rival.get_zorder() for rival in rivals) and len(rivals) == 3


def test_a_model_with_the_wrong_limit_has_order_zero():
    def no_square_root(option, market, steps):
        return Step.in_logs(down=-0.2 / steps, up=0.2 / steps, p_up=0.5)

    order = labs.race(no_square_root).readout["Your model"].split()[1]
    assert float(order.rstrip(",")) == pytest.approx(0, abs=0.1)


def test_exercise_4_accepts_a_model_solved_another_way():
    def by_roots(option, market, steps):
        dt = option.expiry / steps
        first, second = np.exp(market.rate * dt), np.exp((2 * market.rate + market.volatility**2) * dt)
        down, up = sorted(np.roots([1, -2 * first, 2 * first**2 - second]))
        return Step.risk_neutral(down=down, up=up, growth=first)

    assert check("7.4", by_roots).correct


def test_working_to_four_decimals_is_accepted():
    move = round(math.sqrt(0.0216), 4)
    assert check("7.1", [round(math.exp(move), 4), round(0.5 + 0.04 / (2 * move), 4)]).correct
    up, down = (round(math.exp(-0.26 + sign * 0.8485), 4) for sign in (1, -1))
    assert check("7.2", round(100 * (up + down) / 2 * 0.9048, 2)).correct
    assert check("7.3", [11.91, 33.33]).correct  # 12.5 × 0.9524 = 11.905

"""Lesson 12: the induction against every stopping rule, the figures that the text quotes, and what is drawn."""

from itertools import product

import numpy as np
import pytest
from pytest import approx
from scipy.stats import lognorm

from course_lib import Market, Option, Period, check, price, replicate, replicate_paths
from course_lib.exercises import rules_of
from course_lib.figures import stopping as figures
from course_lib.labs import stopping as labs
from tests.lessons.reading import bars, curve, dots, height, words

MARKET = Market(spot=100, rate=0.05, volatility=0.2)
PATHS = ["".join(moves) for moves in product("UD", repeat=3)]


def worths(payoff, path, up, down, growth, q, left, dates):
    """What each stopping rule from this node is worth. No maximum is taken."""
    if not left:
        return np.array([payoff(path)])
    rise, fall = (worths(payoff, [*path, path[-1] * move], up, down, growth, q, left - 1, dates) for move in (up, down))
    going_on = np.add.outer(q * rise, (1 - q) * fall).ravel() / growth
    return np.append(going_on, payoff(path)) if len(path) - 1 in dates else going_on


@pytest.mark.parametrize(("steps", "count"), [(1, 2), (2, 5), (3, 26), (4, 677), (5, 458_330)])
@pytest.mark.parametrize("seed", range(4))
def test_the_induction_finds_the_best_of_all_stopping_rules(steps, count, seed):
    up, down, growth, carry, strike = np.random.default_rng(seed).uniform(
        [1.15, 0.6, 0.97, 0.92, 85], [1.5, 0.9, 1.12, 1.12, 115]
    )
    factors, q = (up, down, growth), (carry - down) / (up - down)
    of_price = [lambda s: max(strike - s, 0), lambda s: max(s - strike, 0), lambda s: 10 * np.sin(s)]
    of_path = [lambda path: max(path) - path[-1], lambda path: max(np.mean(path) - strike, 0)]
    for dates, exercise in [(range(steps), "american"), (range(1, steps + 1, 2), [*range(1, steps + 1, 2)])]:
        for payoff in of_price:
            found = worths(lambda path, payoff=payoff: payoff(path[-1]), [100], *factors, q, steps, dates)
            assert replicate(payoff, 100, *factors, steps, exercise=exercise, carry=carry).price == approx(found.max())
        for payoff in of_path:
            found = worths(payoff, [100], *factors, q, steps, dates)
            induction = replicate_paths(payoff, 100, *factors, steps, exercise=exercise, carry=carry)
            assert induction.price == approx(found.max())
        assert found.size == count or exercise != "american"


@pytest.mark.parametrize(("count", "expected"), [(1, 10.676), (2, 11.409), (4, 11.725), (12, 11.894)])
def test_bermudan_puts(count, expected):
    put = Option(kind="put", strike=110, expiry=1, exercise=[k / count for k in range(1, count + 1)])
    assert price(put, MARKET, "crr", 2400) == approx(expected, abs=5e-4)


def test_long_puts_climb_to_the_best_curve_of_the_perpetual_figure():
    (ax,) = figures.perpetual_levels(100, gamma=2.5).figure.axes
    low, best, high = (line.get_label() for line in ax.lines if line.get_label().startswith("L ="))
    assert [low, best, high] == ["L = 57.14, too low", "L = 71.43, optimal", "L = 92.86, too high"]
    assert height(ax, best, 100) == approx(12.320, abs=1e-3)
    assert height(ax, "exercise now", [60, 120]) == approx([40, 0])
    assert max(height(ax, low, 100), height(ax, high, 100)) < 12
    spots, values = curve(ax, best)
    assert np.gradient(values, spots, edge_order=2)[0] == approx(-1, abs=1e-3)
    for years, steps, expected in [(10, 10_000, 11.211), (100, 20_000, 12.318)]:
        put = Option(kind="put", strike=100, expiry=years, exercise="american")
        assert price(put, MARKET, "crr", steps) == approx(expected, abs=5e-4)


def test_haahtelas_volatilities_give_back_the_spreads():
    times, spreads = np.array([1, 2, 3]), [50, 65, 75]
    sigmas = rules_of("12")["12.6"].right(100, 0.05, times, spreads)
    assert sigmas == approx([0.452, 0.305, 0.226], abs=5e-4)
    totals = np.cumsum(sigmas**2)
    assert lognorm.std(totals**0.5, scale=100 * np.exp(0.05 * times - totals / 2)) == approx(spreads)
    periods = [Period(length=1, rate=0.05, volatility=sigma) for sigma in sigmas]
    left, right = figures.spread_and_volatility(100, periods, spreads).figure.axes
    assert height(left, "the model", times) == approx(spreads) and bars(right) == approx(sigmas)
    assert curve(left, "the forecasts").tolist() == [[1, 2, 3], spreads]


def test_the_plans_figure_shades_each_paths_date_and_labels_each_node():
    plan = dict(zip(PATHS, [0, 0, 0, 3, 1, 1, 2, 3], strict=True))
    ax, other = figures.two_plans(lambda node: node.count("D"), {"a": plan, "b": dict.fromkeys(PATHS, 3)}).figure.axes
    assert (ax.get_xlabel(), other.get_xlabel()) == ("Year\na", "Year\nb")
    assert np.array([bar.get_center() for bar in ax.containers[0]]) == approx(np.c_[list(plan.values()), range(8)])
    assert list(map(float, words(ax))) == [0, 0, 1, 0, 1, 1, 2, 0, 1, 1, 2, 1, 2, 2, 3]


def test_the_rules_figure_sorts_its_bars_and_marks_every_best_one():
    (ax,) = figures.every_rule([3, 1, 3, 2], american=3, hindsight=5).figure.axes
    colours = [bar.get_facecolor() for bar in ax.patches]
    assert bars(ax) == [1, 2, 3, 3] and colours[0] == colours[1] != colours[2] == colours[3]
    assert words(ax) == ["backward induction, 3.00", "hindsight, 5.00"]
    assert (height(ax, "backward induction", 0), height(ax, "hindsight", 0)) == (3, 5)


def test_the_paths_figure_follows_each_process():
    (ax,) = figures.along_paths(["UDD"], lambda node: node.count("U"), lambda node: node.count("D"), len).figure.axes
    drawn = [list(curve(ax, label)[1]) for label in ("its payoff, G*", "the put's value, V*", "seller's wealth, M")]
    assert drawn == [[0, 1, 1, 1], [0, 0, 1, 2], [0, 1, 2, 3]]
    shaded = set(map(tuple, ax.collections[0].get_paths()[0].vertices))
    assert shaded == {*enumerate(drawn[1]), *enumerate(drawn[2])}


@pytest.mark.parametrize(
    ("preset", "levels", "readout"),
    [
        (None, [80, 80, 80], "11.16 11.98 0.00 0.82"),
        ("At once", [110, 110, 110], "10.00 11.98 1.98 0.00"),
        ("At expiry", [50, 50, 50], "10.68 11.98 0.00 1.30"),
        ("Nervous", [97, 97, 97], "11.48 11.98 0.50 0.01"),
        ("Best flat", [91, 91, 91], "11.91 11.98 0.00 0.06"),
        ("Nearly optimal", [89, 91, 102], "11.97 11.98 0.00 0.01"),
    ],
)
def test_a_drawn_rule_is_worth_what_rolling_it_back_gives(preset, levels, readout):
    lab = labs.own_rule()
    if preset:
        lab.choose(preset)
    assert " ".join(lab.readout.values()) == readout
    rule, loss = lab._canvas.axes
    assert height(rule, "your boundary", [0, 0.5, 1]) == approx(levels)
    up, growth = np.exp(0.2 / 200**0.5), np.exp(0.05 / 200)
    q, value = (growth - 1 / up) / (up - 1 / up), np.maximum(110 - 100 * up ** np.arange(-200, 201, 2), 0)
    values = np.array([value] * 3)  # the rule; the American put; and that put, sold where the rule stops
    boundary = {}
    for date in reversed(range(200)):
        stock, hold = 100 * up ** np.arange(-date, date + 1, 2), (q * values[:, 1:] + (1 - q) * values[:, :-1]) / growth
        stops, american = stock <= np.interp(date, [0, 100, 200], levels), np.maximum(110 - stock, hold[1])
        values = np.array([np.where(stops, 110 - stock, hold[0]), american, np.where(stops, american, hold[2])])
        boundary[date] = stock[110 - stock > hold[1]].max(initial=0)
    value, best, sold = values[:, 0]
    assert lab.readout["Your rule"] == f"{value:.2f}"
    assert height(loss, "too early", 1) == approx(sold - value, abs=1e-9)
    assert height(loss, "too late", 1) == approx(best - sold, abs=1e-9)
    assert [lab.readout[name] for name in ("Lost by being early", "By being late")] == readout.split()[2:]
    if lab.values["reveal"]:
        highest = [max(boundary[date], boundary[date + 1]) for date in (100, 180)]  # dates alternate between levels
        assert height(rule, "optimal boundary", [0.5, 0.9]) == approx(highest, rel=up - 1)


def test_the_best_flat_rule_is_at_91():
    lab, found = labs.own_rule(), {}
    for level in range(87, 97):
        lab.set(today=level, midway=level, end=level)
        found[level] = lab.readout["Your rule"]
    assert max(found, key=found.get) == 91 and found[91] == "11.91"


@pytest.mark.parametrize(
    ("preset", "readout"),
    [
        (None, "25, 27.54, about 140, wait"),
        ("Nearly certain", "25, 25.00, about 99, open"),
        ("Calm, low payout", "25, 31.24, over 220, wait"),
        ("Volatile", "25, 38.29, about 207, wait"),
        ("High payout", "25, 25.00, about 118, open"),
        ("No payout", "25, 42.60, none, wait"),
        ("Under water", "−15, 5.78, about 140, wait"),
    ],
)
def test_the_licence_is_an_american_call(preset, readout):
    lab = labs.licence()
    if preset:
        lab.choose(preset)
    assert ", ".join(lab.readout[name] for name in ("Net present value", "Licence", "Threshold", "Today")) == readout
    volatility, value, payout, years = lab.values.values()
    dt = years / 150
    up, growth, carry = np.exp([volatility * dt**0.5, 0.05 * dt, (0.05 - payout) * dt])
    call = replicate(lambda s: np.maximum(s - 95, 0), value, up, 1 / up, growth, 150, exercise="american", carry=carry)
    for ax, x in zip(lab._canvas.axes, (value, volatility), strict=True):
        assert dots(ax)[0] == approx([x, call.price]) and height(ax, "the licence", x) == approx(call.price)
    assert call.exercise[0][0] == (lab.readout["Today"] == "open")
    by_value, by_volatility = lab._canvas.axes
    assert height(by_value, "net present value", 130) == 35
    assert [f"about {span.get_x():.0f}" in readout for span in by_value.patches] == [True] * ("about" in readout)
    assert max(value - 95, 0) in [line.get_ydata().mean() for line in by_volatility.lines if line.get_ls() == ":"]
    q, waiting = (carry - 1 / up) / (up - 1 / up), np.ones(1)
    for exercised in call.exercise[:150]:
        waiting = np.convolve(waiting * ~exercised, [1 - q, q])
    assert lab.readout["Probability under Q of ever opening"] == f"{abs(1 - waiting @ (call.stock[-1] <= 95)):.1%}"


def test_volatility_can_make_the_investment_likelier():
    lab = labs.licence()
    for volatility, quoted in [(0.05, "0.1%"), (0.45, "25.5%")]:
        lab.set(value=80, volatility=volatility)
        assert lab.readout["Probability under Q of ever opening"] == quoted


def test_working_by_hand_is_accepted():
    assert check("12.2", round(0.16 * 36.36 + 2 * 0.096 * 18.63, 2)).correct  # from the figure's rounded payoffs
    assert check("12.4", [round(0.48 * (7.45 - 3.31), 2), round(0.4 * (25.45 - 19.02), 2)]).correct
    assert check("12.5", [150, round(60 * 0.6667**2.5, 2)]).correct

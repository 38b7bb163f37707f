"""Lesson 13's readouts, pictures and own pricers, against QuantLib and sums over paths."""

from dataclasses import replace
from functools import cache
from math import exp, sqrt

import numpy as np
import pytest
import QuantLib as ql
from pytest import approx

from course_lib import Asian, Barrier, Market, Option, check, price, replicate_paths
from course_lib.exercises import rules_of
from course_lib.figures import BLUE
from course_lib.figures import memory as figures
from course_lib.labs import memory as labs
from tests import peer
from tests.lessons.presets import OPENING, about, read_presets
from tests.lessons.reading import curve, dots, height, slope, words
from tests.notebooks.lessons import ROOT, cells, tagged

CALL, MARKET = Option(kind="call", strike=100, expiry=1), Market(spot=95, rate=0.1, volatility=0.25)


@cache
def lesson():
    """The names that the notebook defines."""
    names = {}
    for cell in cells(ROOT / "notebooks" / "13_options_with_a_memory.ipynb"):
        aside = tagged(cell, "exercise") or tagged(cell, "remove-cell") or cell.source.startswith(("labs.", "figures."))
        if cell.cell_type == "code" and not aside:
            exec(cell.source, names)
    return names


def closed_form(level, kind="down-and-out", volatility=0.25, rebate=0, option=CALL):
    barrier = Barrier(option=option, kind=kind, level=level, rebate=rebate)
    return peer.barrier_price(barrier, replace(MARKET, volatility=volatility))


def asian(fixings):
    contract = Asian(kind="call", strike=100, expiry=1, fixings=fixings)
    if fixings <= 12:
        return peer.asian_price(contract, MARKET)
    # QuantLib's engine is slow and rough on more, so simulate the excess over the geometric call's closed form.
    moves = np.random.default_rng(0).normal((0.1 - 0.25**2 / 2) / fixings, 0.25 / sqrt(fixings), (400_000, fixings))
    logs = np.log(95) + moves.cumsum(axis=1)
    excess = CALL.payoff(np.exp(logs).mean(axis=1)) - CALL.payoff(np.exp(logs.mean(axis=1)))
    return peer.asian_price(replace(contract, average="geometric"), MARKET) + exp(-0.1) * excess.mean()


def test_paths_and_barrier():
    def row(level, sigma, quoted):
        out, knock_in = (closed_form(level, f"down-and-{way}", sigma) for way in ("out", "in"))
        # A knock-in on a worthless option pays only its rebate, at expiry, if there was no touch.
        untouched = closed_form(level, "down-and-in", sigma, 1, replace(CALL, strike=1e6)) * exp(0.1)
        return out, knock_in, out + knock_in, 100 * (1 - untouched), quoted

    rows = {
        OPENING: row(90, 0.25, "6.00 11.66 78"),
        "Double volatility": row(90, 0.5, "5.63 20.65 92"),
        "Far barrier": row(70, 0.25, "0.04 16"),
        "Near barrier": row(94, 0.25, "1.45"),
    }
    lab = labs.paths_and_barrier()
    read_presets(13, lab, ["Knock-out", "Knock-in", "Plain call", "Risk-neutral probability of touching"], rows)
    lab.reset()
    left, right = lab._canvas.axes
    dead, alive = (line.get_ydata().reshape(-1, 252) for line in left.lines[:2])
    assert len(dead) + len(alive) == 20 and np.nanmin(alive) > 90 and left.lines[1].get_color() == BLUE
    assert list((dead <= 90).sum(axis=1)) == [1] * len(left.lines[-1].get_xdata())
    assert height(right, "knock-out", 0.4) == approx(closed_form(90, volatility=0.4))
    assert height(right, "knock-in", 0.4) == approx(closed_form(90, "down-and-in", 0.4))
    assert height(right, "plain call", 0.4) == approx(peer.formula_price(CALL, replace(MARKET, volatility=0.4)))


def test_between_layers():
    def by_induction(level, steps):
        return price(Barrier(option=CALL, kind="down-and-out", level=level, watch="steps"), MARKET, steps=steps)

    def row(level, steps, falls, quoted):
        seen = 95 * exp(-falls * 0.25 / sqrt(steps))
        return by_induction(level, steps), closed_form(level), seen, closed_form(seen), quoted

    rows = {
        OPENING: row(90, 21, 1, "6.04 89.96"),
        "One more step": row(90, 22, 2, "9.21 85.39 9.14"),
        "400 steps": row(90, 400, 5, "6.65 89.24"),
        "A good count": row(90, 342, 4, ""),
        "Near barrier": row(94, 400, 1, ""),
    }
    lab = labs.between_layers()
    read_presets(13, lab, ["Tree", "True price", "Effective barrier", "True price with the barrier there"], rows)
    lab.reset()
    counts, errors = lab._canvas.axes[0].lines[-2].get_xydata().T
    assert errors[:80:7] == approx(by_induction(90, counts[:80:7].astype(int)) - closed_form(90))
    _, seen = curve(lab._canvas.axes[1], "effective barrier")
    assert height(lab._canvas.axes[1], "contract's barrier", 0) == 90 and seen[12] == approx(85.39, abs=0.005)
    assert list(counts[:-1][np.diff(errors) > 0.5]) == list(counts[:-1][np.diff(seen) < 0]) == [21, 85, 192, 342]


def test_average_and_ending():
    def row(fixings, quoted):
        ratio = sqrt((fixings + 1) * (2 * fixings + 1) / 6) / fixings
        return about(asian(fixings), 0.002), peer.formula_price(CALL, MARKET), about(ratio, 0.015), quoted

    rows = {OPENING: row(12, "5.745 11.657"), "One fixing": row(1, ""), "Two fixings": row(2, "")}
    lab = labs.average_and_ending()
    read_presets(13, lab, list(lab.readout), rows | {"Twice a month": row(24, "")})
    lab.choose("Two fixings")
    means = {"final price": 95 * exp(0.1), "average": 95 * (exp(0.05) + exp(0.1)) / 2}
    histograms = {patch.get_label(): patch.get_data() for patch in lab._canvas.axes[1].patches}
    assert {name: h.values @ (h.edges[1:] - 2.5) / 100 for name, h in histograms.items()} == approx(means, abs=0.6)
    across, upwards = np.log(lab._canvas.axes[0].lines[-1].get_data()).std(axis=1)
    assert upwards / across == approx(sqrt(5 / 8), abs=0.05)
    lab.choose("One fixing")
    assert np.array_equal(*lab._canvas.axes[0].lines[-1].get_data())


def test_the_three_roads_and_the_two_trees():
    axes = figures.three_roads(108, 1.5, 80).figure.axes
    titles = ["low 108, high 243,\naverage 189", "low 108, high 162,\naverage 144", "low 72, high 162,\naverage 114"]
    assert [ax.get_title() for ax in axes] == titles
    paths = [ax.lines[-1].get_ydata() for ax in axes]
    assert np.array(paths) == approx(np.array([[108, 162, 243, 162], [108, 162, 108, 162], [108, 72, 108, 162]]))
    for ax, effective in zip(figures.layers(MARKET, 1, 90, [21, 22]).figure.axes, (89.96, 85.39), strict=True):
        assert curve(ax, "knocked out")[1].max() == approx(effective, abs=0.005) and str(effective) in ax.get_title()
        assert curve(ax, "alive")[1].min() > height(ax, "barrier", 0) == 90


def test_the_path_is_reflected_up_to_its_first_passage_time():
    (ax,) = figures.mirror().figure.axes
    path, reflection = curve(ax, "a path that touches")[1], curve(ax, "its reflection, until they meet")[1]
    assert set(path[: len(reflection)] + reflection) == {-4} and reflection[-1] == -2 and (reflection[:-1] < -2).all()


def test_the_stretch_beats_the_plain_tree_at_every_count_shown():
    names = lesson()
    assert names["truth"] == approx(closed_form(90))
    (ax,) = figures.two_errors(names["counts"], names["errors"]).figure.axes
    plain, stretched = (curve(ax, label)[1] for label in names["errors"])
    assert (stretched < plain / 5).all() and stretched.max() < 0.02
    assert min(names["errors"]["stretched to the barrier"]) < 0 < max(names["errors"]["stretched to the barrier"])


def test_the_lookbacks_line_ends_at_the_closed_form():
    always = ql.ContinuousFloatingLookbackOption(95, ql.FloatingTypePayoff(-1), ql.EuropeanExercise(peer.date(1)))
    always.setPricingEngine(ql.AnalyticContinuousFloatingLookbackEngine(peer.process(MARKET)))
    counts, prices = lesson()["long_counts"], lesson()["lookbacks"]
    (ax,) = figures.lookback_limit(counts, prices).figure.axes
    assert dots(ax)[-1] == approx([0, always.NPV()], abs=0.003) and words(ax) == ["25", "100", "400", "1,600", "6,400"]
    assert curve(ax, "a tree, and its steps") == approx(np.array([[0.2, 0.1, 0.05, 0.025, 0.0125], prices]))
    assert height(ax, "the line through the two longest trees", [0, 0.025]) == approx([dots(ax)[-1, 1], prices[3]])
    assert slope(counts, always.NPV() - np.array(prices)) == approx(-0.5, abs=0.02)


def test_the_counts_of_states():
    (ax,) = figures.states(1.1).figure.axes
    steps, maxima = curve(ax, "price and running maximum")
    assert list(curve(ax, "paths")[1]) == list(2**steps)
    assert list(maxima) == list((steps + 2) ** 2 // 4) and list(curve(ax, "price alone")[1]) == list(steps + 1)
    averages = curve(ax, "price and running average")[1]
    assert averages[-1] == 3824
    assert list(averages[:3]) == [2, 4, 8] and (averages[1:] / averages[:-1] > 1.6).all()


def test_the_grid_and_the_simulation_meet_quantlib():
    on_a_grid, right = lesson()["asian_on_a_grid"], asian(12)
    assert on_a_grid(240, 1600) == approx(right, abs=0.003) and on_a_grid(240, 25) - right > 0.45
    (ax,) = figures.narrowing(lesson()["samples"], right).figure.axes
    paths, band = ax.collections[0].get_paths()[0].vertices.T
    low, high = np.unique(band[paths == 100_000])
    assert low < right < high and high - low == approx(4 * 0.029, abs=0.002)
    assert height(ax, "the lattice", 0) == right
    assert height(ax, "the mean so far", [100, 100_000]) == approx([lesson()["samples"][:100].mean(), (low + high) / 2])


def test_working_by_hand_is_accepted():
    gap = round(0.3 * round(sqrt(round(0.5 / 162, 4)), 4), 4)
    assert check("13.3", [int(25 * 0.045 / 0.0834**2), round(100 * round(exp(-6 * gap), 4), 2)]).correct
    assert check("13.5", round(5.27 - 0.9231 * (15 * (1.0202 + 1.0408 + 1.0618 + 1.0833) - 62), 2)).correct


@pytest.mark.parametrize("case", range(3))
def test_the_exercises_functions(case):
    mirror, lookback = rules_of("13")["13.2"], rules_of("13")["13.4"]
    S, K, H, T, r, sigma = mirror.cases[case].values()
    barrier = Barrier(option=Option(kind="put", strike=K, expiry=T), kind="up-and-out", level=H)
    right = peer.barrier_price(barrier, Market(spot=S, rate=r, volatility=sigma))
    assert mirror.right(S, K, H, T, r, sigma) == approx(right)
    S, u, R, n = lookback.cases[case].values()
    assert lookback.right(S, u, R, n) == approx(replicate_paths(lambda p: p[-1] - min(p), S, u, 1 / u, R, n).price)

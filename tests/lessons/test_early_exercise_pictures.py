"""Lesson 8: the data behind each figure's claim, what each lab draws, and every preset's readout."""

import numpy as np
import pytest
from matplotlib.colors import to_hex

from course_lib import Market, Option
from course_lib.figures import RED
from course_lib.figures import early_exercise as figures
from course_lib.labs import early_exercise as labs
from tests import peer
from tests.lessons import textbook as book
from tests.lessons.contracts import HULLS_MARKET, HULLS_PUT, PERIODS
from tests.lessons.presets import OPENING, about, read_presets
from tests.lessons.reading import curve, dots, height, last_line, panels, slope, words

approx = pytest.approx


def test_the_european_put_dips_under_the_payoff_and_the_american_one_merges_into_it():
    (ax,) = figures.value_and_payoff(HULLS_PUT, HULLS_MARKET).figure.axes
    spots = [32, 42, 50]
    american = [peer.american_price(HULLS_PUT, Market(spot=spot, rate=0.1, volatility=0.4)) for spot in spots]
    assert height(ax, "American", spots) == approx(american, abs=0.01)
    assert height(ax, "European", spots) == approx([book.put(spot, 50, 5 / 12, 0.1, 0.4) for spot in spots], abs=1e-3)
    assert height(ax, "exercise value", spots) == approx([18, 8, 0]) and words(ax) == ["they meet at about 36"]
    assert dots(ax)[0] == approx([36, 14], abs=0.5)


def test_early_exercise_costs_leisen_reimer_its_second_order():
    steps, reference = [11, 21, 45, 91, 181, 371], peer.american_price(HULLS_PUT, HULLS_MARKET)
    (ax,) = figures.american_errors(HULLS_PUT, HULLS_MARKET, steps, reference).figure.axes
    crr = [abs(book.crr_american(-1, 50, 50, 5 / 12, 0.1, 0.4, n)[0] - reference) for n in steps]
    assert curve(ax, "CRR, American")[1] == approx(crr) and (curve(ax, "Leisen-Reimer, American")[1] < crr).all()
    assert slope(*curve(ax, "Leisen-Reimer, American")) == approx(-1.2, abs=0.2)
    assert slope(*curve(ax, "Leisen-Reimer, European")) == approx(-2, abs=0.1)


def test_at_half_time_the_boundary_is_that_of_the_year_which_is_left():
    put = Option(kind="put", strike=105, expiry=2, exercise="american")
    (ax,) = figures.periods_swapped(put, 100, PERIODS).figure.axes
    calm, stormy = "r = 2% and σ = 15%", "r = 5% and σ = 35%"
    last_year = Option(kind="put", strike=105, expiry=1, exercise="american")
    for label, left in ((f"{stormy}, then {calm}", PERIODS[0]), (f"{calm}, then {stormy}", PERIODS[1])):
        spots = height(ax, label, 1.005) * np.array([0.97, 1.03])
        inside, outside = (peer.american_price(last_year, left.market(spot)) - (105 - spot) for spot in spots)
        assert inside < 1e-6 and outside > 1e-3


def test_the_squares_gather_at_the_bottom_of_the_puts_tree():
    (ax,) = panels(labs.exercised_nodes())
    squares = [text.get_position() for text in ax.texts if to_hex(text.get_bbox_patch().get_edgecolor()) == RED.lower()]
    assert squares == [(2, -2), (3, -3), (3, -1)]


@pytest.mark.parametrize(("preset", "today", "inside", "outside"), [(None, 81, 60, 99), ("Call, yield", 122, 150, 101)])
def test_the_shaded_region_is_on_the_side_where_exercise_pays(preset, today, inside, outside):
    (ax,) = panels(labs.boundary(), preset)
    region = ax.collections[0].get_paths()[0]
    assert last_line(ax, [0, 1]) == approx([today, 100], abs=1.5)
    assert region.contains_point((0.5, inside)) and not region.contains_point((0.5, outside))


def test_only_the_american_call_gains_from_a_late_dividend():
    decision, today = panels(labs.dividend_date())
    assert last_line(decision, 120) == approx(30 - book.call(115, 90, 0.5, 0.05, 0.2))
    assert height(today, "American", [0.05, 0.95]) == approx([12.86, 16.40], abs=0.1)
    assert height(today, "European", [0.05, 0.95]) == approx([12.86, 13.32], abs=0.1)
    assert dots(today) == approx(np.array([[0.5, 14.16], [0.5, 13.09]]), abs=0.01)


def test_exercised_nodes():
    def row(sign, spot, rate):
        american, european, early = book.crr_american(sign, spot, 50, 5 / 12, rate, 0.4, 4)
        return american, european, american - european, early, ""

    rows = {
        OPENING: row(-1, 50, 0.1),
        "Deep in the money": (15, *row(-1, 35, 0.1)[1:]),
        "No interest": (*row(-1, 35, 0)[:2], 0, 0, ""),
        "A call": (*row(1, 65, 0.1)[:2], 0, 0, ""),
        "Call, negative rate": row(1, 65, -0.03),
    }
    labels = ["American", "European", "Early exercise premium", "Nodes exercised early"]
    read_presets(8, labs.exercised_nodes(), labels, rows)


def test_boundary():
    def row(quoted, kind="put", **changes):
        option, terms = Option(kind=kind, strike=100, expiry=1, exercise="american"), {"rate": 0.05, "volatility": 0.2}
        market = Market(spot=100, **terms | changes)
        premium = peer.american_price(option, market) - peer.formula_price(
            Option(kind=kind, strike=100, expiry=1), market
        )
        held, exercised = 100.0, 250.0 if kind == "call" else 10.0
        for _ in range(7):
            spot = (held + exercised) / 2
            waits = peer.american_price(option, Market(spot=spot, **terms | changes)) > abs(spot - 100) + 1e-4
            held, exercised = (spot, exercised) if waits else (held, spot)
        return about((held + exercised) / 2, 1.5), about(premium, 0.011), quoted

    rows = {
        OPENING: row("81"),
        "High volatility": row("58", volatility=0.4),
        "High rate": row("88", rate=0.12),
        "Put, yield": row("", dividend_yield=0.1),
        "Call, yield": row("122", "call", dividend_yield=0.1),
        "Call, r < 0": row("", "call", rate=-0.02),
    }
    lab = labs.boundary()
    read_presets(8, lab, ["Exercise today", "Early exercise premium at S = 100"], rows)
    assert lab.readout["Exercise today"].startswith("above")
    lab.reset()
    assert lab.readout["Exercise today"].startswith("below")


def test_dividend_date():
    def row(date, cash, quoted):
        market = Market(spot=100, rate=0.05, volatility=0.2, dividends=[(date, cash)])
        calls = (Option(kind="call", strike=90, expiry=1, exercise=style) for style in ("american", "european"))
        prices = [about(peer.finite_difference_price(call, market, 360, 400), 0.015) for call in calls]
        pays = (spot for spot in np.arange(80, 300, 0.1) if spot - 90 > book.call(spot - cash, 90, 1 - date, 0.05, 0.2))
        return *prices, next(pays, "never"), quoted

    rows = {
        OPENING: row(0.5, 5, "98"),
        "Early": row(0.05, 5, "12.86"),
        "Late": row(0.95, 5, "16.40"),
        "Small dividend": row(0.5, 2, ""),
        "Large dividend": row(0.5, 10, ""),
    }
    read_presets(8, labs.dividend_date(), ["American", "European", "Exercise just before the drop"], rows)

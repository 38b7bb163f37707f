"""Lesson 9's Ahold tables, and what its labs and figures work out for themselves."""

import itertools
import re

import numpy as np
import pytest

from course_lib import Market, Option, check, hedge_ledger
from course_lib.figures import hedging as figures
from course_lib.labs import hedging as labs
from tests.notebooks.lessons import ROOT, cells

# Tables 3 and 4 of Domaradzki, Zoryk and Lusic (2021): the price before, the price after, and the change in per cent.
AHOLD = {
    ("call", "26"): (4.5758, 7.5092, 64.10),
    ("call", "28"): (3.7040, 6.1701, 66.58),
    ("put", "26"): (3.4761, 1.2754, -63.31),
    ("put", "28"): (4.6351, 1.9568, -57.78),
}


def test_the_lesson_prints_the_ahold_leverage_tables():
    lesson = cells(ROOT / "notebooks" / "09_greeks_and_hedging.ipynb")
    printed = "".join(output.get("text", "") for cell in lesson for output in cell.get("outputs", []))
    rows = re.findall(r"^(call|put) +(\d+): (\S+) to (\S+), (\S+)%", printed, flags=re.MULTILINE)
    ours = {(kind, strike): [float(number) for number in numbers] for kind, strike, *numbers in rows}
    assert ours == {name: pytest.approx(paper, abs=0.001) for name, paper in AHOLD.items()}


def test_the_running_profit_starts_at_zero_and_ends_on_the_ledgers():
    call, market = Option(kind="call", strike=100, expiry=0.25), Market(spot=100, rate=0.05, volatility=0.2)
    ledger = hedge_ledger(call, market, [100, 104, 97, 108])
    running = figures.along_a_path(call, market, ledger).figure.axes[2].lines[0].get_ydata()
    assert running[[0, -1]] == pytest.approx([0, ledger.profit], abs=1e-9)


@pytest.mark.parametrize("greek", ["delta", "gamma", "theta", "vega", "rho"])
def test_every_greek_stays_inside_its_axes(greek):
    lab = labs.greek_curves()
    for kind, days, volatility in itertools.product(("call", "put"), (5, 252), (0.15, 0.4)):
        lab.set(greek=greek, kind=kind, days=days, volatility=volatility)
        for ax in lab._canvas.axes:
            heights, (low, high) = np.concatenate([line.get_ydata() for line in ax.lines]), ax.get_ylim()
            assert low <= heights.min() and heights.max() <= high, lab.values


def test_a_day_rounded_to_four_decimals_is_accepted():
    assert check("9.1", round(200 * (9 * round(1 / 252, 4) - 0.05 * 2**2 / 2), 2)).correct

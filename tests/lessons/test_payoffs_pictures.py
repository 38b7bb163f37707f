"""Lesson 1: the data behind each figure's claim, what each lab draws, and every preset's readout."""

from math import exp

import numpy as np
import pytest

from course_lib.figures import payoffs as figures
from course_lib.labs import payoffs as labs
from tests.lessons.presets import numerals_in_print, read_presets
from tests.lessons.reading import curve, dots, height, last_line, line, panels, segments, ticks, words

approx = pytest.approx


def test_a_call_pays_above_the_strike_and_a_put_below():
    for ax, paid in zip(figures.call_and_put(110).figure.axes, ([0, 20], [20, 0]), strict=True):
        assert np.interp([90, 130], *line(ax)) == approx(paid)
        assert ax.get_title().startswith("A call pays above" if paid[1] else "A put pays below")
        in_the_money = ax.texts[words(ax).index("in the\nmoney")].get_position()[0]
        assert np.interp(in_the_money, *line(ax)) > 0


def test_the_writer_loses_what_the_holder_gains():
    calls, puts = figures.bought_and_written(100, 10.45, 5.57).figure.axes
    for ax, kind, profit, even in ((calls, "call", [-10.45, 9.55], 110.45), (puts, "put", [14.43, -5.57], 94.43)):
        assert height(ax, f"long {kind}", [80, 120]) == approx(profit)
        assert -height(ax, f"short {kind}", [80, 120]) == approx(profit)
        assert dots(ax)[0] == approx([even, 0])


def test_more_frequent_interest_climbs_towards_the_exponential():
    (ax,) = figures.compounding(0.8).figure.axes
    ends = {
        "yearly: 180.00": 180,
        "quarterly: 207.36": 207.36,
        "monthly: 216.94": 216.94,
        "continuously: 222.55": 222.55,
    }
    assert {label: curve(ax, label)[1, -1] for label in ends} == approx(ends, abs=0.005)


def test_the_share_price_dips_under_the_puts_floor():
    (ax,), strike = figures.put_ceilings(110, 0.05, 1).figure.axes, 110 * exp(-0.05)
    assert [height(ax, label, 20) for label in ("P = S", "lower bound", "upper bound")] == approx(
        [20, strike - 20, strike]
    )
    assert dots(ax)[0] == approx([strike / 2] * 2)


def test_a_call_and_a_written_put_make_a_straight_line():
    drawn = {ax.get_title(): np.interp([90, 110, 130], *line(ax, 1)) for ax in figures.call_minus_put(110).figure.axes}
    assert drawn == {
        "Long call": approx([0, 0, 20]),
        "+ short put": approx([-20, 0, 0]),
        "= share − 110": approx([-20, 0, 20]),
    }


def test_a_spread_is_the_sum_of_its_legs():
    (ax,), prices = panels(labs.build_a_position(), "Bull spread"), np.array([80, 100, 130])
    bought, written = np.array([0, 10, 40]) - 16.70, 6.04 - np.array([0, 0, 20])
    for label, profit in (("calls", bought), ("other calls", written), ("together", bought + written)):
        assert height(ax, label, prices) == approx(profit)


def test_a_protective_put_is_the_sum_of_its_legs():
    (ax,), prices = panels(labs.build_a_position(), "Protective put"), [70, 130]
    for label, profit in (("shares", [-30, 30]), ("puts", [17.69, -2.31]), ("together", [-12.31, 27.69])):
        assert height(ax, label, prices) == approx(profit)


def test_a_short_call_and_a_share_make_a_covered_call():
    (ax,) = panels(labs.build_a_position(), "Short call", shares=1)
    assert height(ax, "together", [70, 100, 150]) == approx([-19.55, 10.45, 10.45])


def test_a_cheap_call_is_under_its_floor_and_its_trade_never_loses():
    band, later = panels(labs.floor_and_ceiling())
    floor = 150 - 110 * exp(-0.05)
    assert dots(band).tolist() == [[150, 30]] and [last_line(band, 150, back) for back in (2, 3)] == approx(
        [floor, 150]
    )
    assert last_line(later, [60, 200]) == approx((floor - 30) * exp(0.05) + np.array([50, 0]))
    assert (band.get_title(), later.get_title()) == ("This call is mispriced", "Buy the call, short the share, lend")


def test_the_parity_trades_legs_leave_a_gain_today_and_cancel_later():
    today, later = panels(labs.misprice_a_quote(), "Share soars")
    loan = 110 * exp(-0.05)
    assert (today.get_xlabel(), later.get_xlabel()) == ("Today", "At expiry")
    assert ticks(today.get_xticklabels()) == ["call", "put", "share", "bank", "total"]
    assert segments(today)[:, 1, 1] == approx([6.04, -5, -100, loan, 6.04 - 105 + loan])
    assert segments(later)[:, 1, 1] == approx([-70, 0, 180, -110, 0])


def test_build_a_position():
    straddle, spread, hedged, sure = 10.45 + 5.57, 16.70 - 6.04, 100 + 2.31, 100 + 5.57 - 10.45
    rows = {
        "Straddle": (straddle, -straddle, "no limit", [100 - straddle, 100 + straddle], "16.02 83.98 116.02"),
        "Bull spread": (spread, -spread, 20 - spread, 90 + spread, "10.66 9.34"),
        "Protective put": (hedged, 90 - hedged, "no limit", hedged, "12.31"),
        "Short call": (-10.45, "a loss without limit", 10.45, 110.45, ""),
        "No risk at all": (sure, 100 - sure, 100 - sure, "no price", "95.12 4.88"),
    }
    read_presets(1, labs.build_a_position(), ["Cost today", "Worst profit", "Best profit", "Breaks even at"], rows)


def test_floor_and_ceiling():
    strike = 110 * exp(-0.05)

    def row(floor, ceiling, cash, quoted):
        return floor, ceiling, cash, cash * exp(0.05), "an arbitrage" if cash > 0 else "no arbitrage", quoted

    rows = {
        "Cheap call": row(150 - strike, 150, 150 - strike - 30, "45.36"),
        "Expensive call": row(0, 60, 80 - 60, ""),
        "Put at 2": row(strike - 100, strike, strike - 100 - 2, "2.64 4.64"),
        "Put at 30": row(strike - 100, strike, strike - 100 - 30, ""),
        "Put at 108": row(strike - 100, strike, 108 - strike, "3.36"),
    }
    labels = ["Lower bound", "Upper bound", "Cash today", "Worst profit at expiry", "Verdict"]
    read_presets(1, labs.floor_and_ceiling(), labels, rows)


def test_misprice_a_quote():
    lab, forward = labs.misprice_a_quote(), 100 - 110 * exp(-0.05)
    rows = {
        "Share soars": (6.04 - 5, forward, ""),
        "Share crashes": (6.04 - 5, forward, ""),
        "Expensive put": (6.04 - 20, forward, ""),
        "Fair quote": (6.04 - 10.68, forward, ""),
        "Rates rise": (6.04 - 10.68, 100 - 110 * exp(-0.1), ""),
    }
    read_presets(1, lab, ["C − P", "S − discounted K"], rows)
    for preset, (options, share, _) in rows.items():
        lab.choose(preset)
        kept = f"{abs(options - share):.2f}"
        if preset == "Fair quote":
            assert kept == "0.00" and "No arbitrage" in lab.readout
        else:
            assert lab._canvas.axes[0].get_title() == f"You keep {kept}" and kept in numerals_in_print(1)
            assert lab.readout["Arbitrage"].startswith("write the call" if options > share else "buy the call")

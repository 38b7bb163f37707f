"""Lesson 10: the data behind each figure's claim, what each lab draws, and every preset's readout."""

from math import log, sqrt

import numpy as np
import pytest
from matplotlib.dates import num2date
from scipy.stats import chi2, norm

from course_lib import check
from course_lib.data import estimate, euro_rates, google_closes
from course_lib.figures import real_prices as figures
from course_lib.labs import real_prices as labs
from tests.lessons import textbook as book
from tests.lessons.contracts import MARKET, QUARTER_CALL
from tests.lessons.presets import OPENING, about, read_presets
from tests.lessons.reading import bars, curve, dots, height, last_line, line, panels, segments, ticks

approx = pytest.approx


def test_prices_wander_and_their_log_returns_do_not():
    known = google_closes()[:"2007"]
    prices, returns = figures.prices_and_returns(known).figure.axes
    assert line(prices)[1] == approx(known.to_numpy()) and round(known.iloc[-1] / known.iloc[0]) == 7
    assert (prices.get_ylabel(), returns.get_ylabel()) == ("Close", "Daily log return")
    assert known.iloc[0] * np.exp(line(returns)[1].cumsum()) == approx(known.to_numpy()[1:])


def test_more_closes_sharpen_the_volatility_and_not_the_drift():
    closes = google_closes().to_numpy()[:841]
    found = {name: estimate(closes[::every], 252 / every) for name, every in (("monthly", 21), ("daily", 1))}
    drifts, sigmas = figures.intervals(found).figure.axes
    assert ticks(drifts.get_yticklabels()) == ["monthly\n40 returns", "daily\n840 returns"]
    assert dots(drifts)[:, 0] == approx([log(closes[-1] / closes[0]) * 252 / 840] * 2)
    assert dots(sigmas)[:, 0] == approx([book.volatility(closes[::21], 12), book.volatility(closes)])
    drift, sigma = (np.ptp(line(ax, 0)[0]) / np.ptp(line(ax, 2)[0]) for ax in (drifts, sigmas))
    assert drifts.get_xlabel().startswith("Drift") and sigmas.get_xlabel().startswith("σ")
    assert 0.8 < drift < 1.4 and sigma > 4


def test_rolling_volatility_leaves_its_band_far_more_often_than_chance_allows():
    google = google_closes()
    (ax,) = figures.rolling(google, 63).figure.axes
    trailing, band = line(ax)[1, 62:], ax.patches[0]
    assert trailing[[0, -1]] == approx([book.volatility(google[:64]), book.volatility(google[-64:])])
    low, high = band.get_y(), band.get_y() + band.get_height()
    # 42.126 and 85.654 are the tabled 2.5% and 97.5% points of chi-squared with 62 degrees of freedom.
    assert [low, high] == approx(book.volatility(google) * np.sqrt(np.array([42.126, 85.654]) / 62), rel=1e-4)
    assert "last 63 returns" in ax.lines[0].get_label() and band.get_label().startswith("95% of estimates")
    assert np.mean((trailing < low) | (trailing > high)) > 0.4


def test_six_days_lie_beyond_four_standard_deviations():
    (ax,) = figures.fat_tails(google_closes()).figure.axes
    assert sum(bars(ax)) == 1046 and sum(bar.get_height() for bar in ax.patches if abs(bar.get_center()[0]) > 4) == 6
    assert height(ax, "normal distribution", 0) == approx(1046 * 0.5 * norm.pdf(0), rel=1e-3)


def test_the_estimate_leaps_only_after_the_floor_has_gone():
    franc = euro_rates("CHF")[:"2016"]
    rates, sigmas = (line(ax)[1] for ax in figures.floor_gives_way(franc, "2013-07").figure.axes)
    day = np.argmax(rates < 1.2)
    assert rates[day - 1 : day + 1] == approx([1.201, 1.028]) and sigmas[:day].max() < 0.05
    assert sigmas[day] == approx(book.volatility(franc[:"2015-01-15"][-253:]))


def test_as_the_share_falls_the_call_fades_and_the_put_climbs():
    path, ax = figures.premiums(QUARTER_CALL, MARKET, [100, 90, 70]).figure.axes
    assert curve(path, "share")[1] == approx([100, 90, 70]) and curve(path, "strike")[1] == approx([100, 100])
    for formula, payoff in ((book.call, 0), (book.put, 30)):
        before = [formula(100, 100, 0.25, 0.05, 0.2), formula(90, 100, 0.125, 0.05, 0.2)]
        assert curve(ax, formula.__name__)[1] == approx([*before, payoff])


def test_hedged_sales_are_plotted_against_points_of_surprise():
    (ax,) = figures.hedged_sales([-0.08, 0.2], [0.25, -0.9]).figure.axes
    assert line(ax, -1) == approx(np.array([[-8, 20], [0.25, -0.9]]))


def test_prices_by_the_minute_narrow_only_the_volatilitys_intervals():
    drifts, sigmas = panels(labs.more_data(), "Every minute")
    assert np.ptp(segments(drifts)[..., 0], axis=1) == approx(np.full(20, 2 * 1.96 * 0.3), rel=0.01)
    assert segments(sigmas)[..., 0] == approx(np.full((20, 2), 0.3), abs=0.004)
    assert [line(drifts)[0, 0], line(sigmas)[0, 0]] == approx([0.08, 0.3])  # the dashed true values
    misses = abs(segments(drifts)[..., 0].mean(axis=1) - 0.08) > 1.96 * 0.3
    assert drifts.lines[-1].get_ydata().tolist() == (np.flatnonzero(misses) + 1).tolist()


def test_the_window_ends_where_the_calls_life_begins_and_the_books_end_on_the_profit():
    history, books = panels(labs.sell_and_hedge())
    spans = {span.get_label(): num2date([span.get_x(), span.get_x() + span.get_width()]) for span in history.patches}
    assert [str(day.date()) for day in (spans["window"][1], *spans["the call's life"])] == [
        "2007-12-31",
        "2007-12-31",
        "2008-04-02",
    ]
    path, sigma = google_closes()["2007-12-31":][:64].to_numpy(), book.volatility(google_closes()[:"2007"][-253:])
    assert line(history)[1] == approx(google_closes().to_numpy())
    assert spans["window"][0].date() == google_closes()[:"2007"].index[-253].date()
    assert last_line(books, [0, 63]) == approx([0, book.hedged_sale(path, 700, 0.25, log(1.033), sigma)], abs=1e-6)


def test_the_band_carries_the_volatilitys_interval_over_to_the_price():
    history, ax = panels(labs.your_own_prices())
    assert line(history)[1] == approx(google_closes().to_numpy()) and dots(history)[0, 1] == google_closes().iloc[-1]
    assert num2date(history.patches[0].get_x()).date() == google_closes().index[-253].date()
    (low, _), (_, lower), _, (_, upper), (high, _), *_ = ax.patches[0].get_xy()
    assert low < book.volatility(google_closes()[-253:]) < high
    assert [lower, upper] == approx([book.call(1, 1, 0.25, 0.03, sigma) for sigma in (low, high)])


def test_more_data():
    def row(years, count, t, luck, quoted):
        """`t` is Student's tabled 97.5% point. `luck` allows for the twenty histories' own volatilities."""
        lowest, highest = 30 * np.sqrt((count - 1) / chi2.ppf([0.975, 0.025], count - 1))
        margins = t * 30 / sqrt(years), (highest - lowest) / 2
        return count, *(about(margin, luck * margin + 0.05) for margin in margins), quoted

    rows = {
        OPENING: row(1, 252, 1.969, 0.02, "59.6"),
        "Every month": row(1, 12, 2.201, 0.1, ""),
        "Every minute": row(1, 252 * 390, 1.96, 0.001, "58.8"),
        "A century of months": row(100, 1200, 1.962, 0.01, "5.9"),
    }
    labels = ["Returns in each history", "Average margin of error for the drift", "for σ"]
    read_presets(10, labs.more_data(), labels, rows)


def test_sell_and_hedge():
    def row(day, strike, window, quoted):
        sigma, path = book.volatility(google_closes()[:day][-window - 1 :]), google_closes()[day:][:64].to_numpy()
        terms = strike, 0.25, log(1.033), sigma
        premium, profit = book.call(path[0], *terms), book.hedged_sale(path, *terms)
        return day, strike, premium, 100 * sigma, 100 * book.volatility(path), profit, quoted

    rows = {
        OPENING: row("2007-12-31", 700, 252, "5.95"),
        "A shorter window": row("2007-12-31", 700, 63, ""),
        "A calm spring": row("2007-03-01", 440, 252, "6.63"),
        "Results day": row("2008-03-20", 440, 252, "22.70"),
    }
    labels = ["Sold on", "Strike", "Premium", "Estimated σ", "Realised σ", "Profit"]
    read_presets(10, labs.sell_and_hedge(), labels, rows)


def test_your_own_prices():
    def row(closes, window, formula, rate, quoted):
        spot, sigma = closes.iloc[-1], book.volatility(closes[-window - 1 :])
        sigmas = [sigma, *sigma * np.sqrt((window - 1) / chi2.ppf([0.975, 0.025], window - 1))]
        price, *interval = (formula(spot, spot, 0.25, rate, each) for each in sigmas)
        return [100 * each for each in sigmas], spot, price, interval, quoted

    google, franc = google_closes(), euro_rates("CHF")
    rows = {
        OPENING: row(google, 252, book.call, 0.03, "32.88 38.88"),
        "One month's data": row(google, 21, book.call, 0.03, "49.28 90.74"),
        "Four years' data": row(google, 1000, book.call, 0.03, "26.43 28.72"),
        "Franc, 14 January": row(franc[:"2015-01-14"], 252, book.put, 0, "0.0040"),
        "A day later": row(franc[:"2015-01-15"], 252, book.put, 0, ""),
    }
    read_presets(10, labs.your_own_prices(), ["σ", "Spot", "Price", "95% interval"], rows)


def test_working_to_four_decimals_is_accepted():
    returns = np.log(np.round([56 / 50, 51 / 56, 58 / 51, 55 / 58], 4)).round(4)
    variance = round(((returns - returns.mean().round(4)) ** 2).round(4).sum() / 3, 4)
    assert check("10.1", round(sqrt(52 * variance), 3)).correct
    assert check("10.2", round(log(round(1 + 0.12 * 182 / 360, 4)) / round(182 / 365, 4), 4)).correct
    ordinary_day = round(0.0768 / 248, 4)
    assert check("10.4", round(sqrt(12 * (20 * ordinary_day + 0.0064)), 3)).correct

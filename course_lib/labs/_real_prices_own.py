"""Lesson 10's last lab: from any price file to an option's price, with its confidence interval."""

import re

import matplotlib.dates
import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.ticker import EngFormatter, MaxNLocator

from .. import Market, Option, black_scholes, price
from ..data import Estimate, euro_rates, google_closes, read_prices
from ..data._estimate import estimate_with_doubts
from ..figures import BLUE, GREY, INK, ORANGE
from . import Lab, Menu, Slider
from ._files import FileChooser, Reading, shortened
from ._off_scale import flag_off_scale
from ._upload_labs import CONTRACTS, place_panels, refuse, warning


def your_own_prices() -> Lab:
    google = Reading("Matplotlib's sample", google_closes())
    # 1,000 steps, so that one notch of the "Ends at" slider is one day.
    franc = Reading("ECB reference rates", euro_rates("CHF").loc[:"2015"].iloc[-1001:])
    fitted: dict[Reading, float] = {}  # the file that the axes suit, and the widest σ that it is likely to need

    def frame(history: Axes, curve: Axes) -> None:
        fitted.clear()
        place_panels({history: (0.12, 0.53), curve: (0.645, 0.965)})
        history.set(xlabel="Date", ylabel="Close")
        curve.set(xlabel="Volatility σ", ylabel="Price ÷ spot")

    def draw(
        history: Axes, curve: Axes, file: Reading, contract: str, window: int, end: float, strike: float, months: int,
        rate: float, dividend_yield: float,
    ) -> dict[str, str]:  # fmt: skip
        closes, problem = file.table, _problem(file)
        if file not in fitted:
            fitted.clear()
            fitted[file] = _fit_axes(history, curve, None if problem else closes)
        if problem or closes is None:
            history.set_title("Nothing to price yet")
            curve.set_title("")
            refuse(history, problem)

        last = min(max(round(end * (len(closes) - 1)), 10), len(closes) - 1)
        seen = closes.iloc[max(last - window, 0) : last + 1]
        days = matplotlib.dates.date2num(closes.index.to_numpy())
        history.plot(days, closes.to_numpy(), color=GREY, lw=1)
        history.axvspan(days[last - len(seen) + 1], days[last], color=ORANGE, alpha=0.3, lw=0)
        history.plot(days[last], seen.iloc[-1], "o", color=INK, ms=8, clip_on=False)
        history.set_title("The shaded window gives σ")
        curve.set_title("")

        found, doubts = _estimate_for_the_lab(seen)
        spot, option = float(seen.iloc[-1]), Option(strike=strike, expiry=months / 12, **CONTRACTS[contract])
        low, high = found.volatility_interval
        marked = [low, found.volatility, high]
        right = _doubled_to_hold(found.volatility, fitted[file])
        grid = np.sort([*np.linspace(0, right, 16), *marked])
        values = np.array([_value(option, volatility, rate, dividend_yield) for volatility in grid])
        lower, middle, upper = np.interp(marked, grid, values)
        curve.set(xlim=(0, right), ylim=(0, _doubled_to_hold(upper, min(0.3 * fitted[file], 1.25))))
        curve.plot(grid, values, color=BLUE)
        curve.fill([low, low, 0, 0, high, high], [0, lower, lower, upper, upper, 0], color=ORANGE, alpha=0.45, lw=0)
        curve.plot(found.volatility, middle, "o", color=INK, ms=8, clip_on=False)
        flag_off_scale(curve, grid, values, "{:.0%}")
        curve.set_title("The price's interval")

        decimals = int(np.clip(4 - np.floor(np.log10(spot)), 0, 12))  # five digits of the spot
        money = [f"{amount * spot:,.{decimals}f}" for amount in (1, strike, middle, lower, upper)]
        readout = {
            "File": shortened(file.name, 28),
            "Column": shortened(str(closes.name), 24),
            "Rows": f"{len(closes):,}, {closes.index[0].date()} to {closes.index[-1].date()}",
            "Skipped": f"{closes.attrs.get('skipped', 0):,}",
            "Window": f"{found.count} returns to {seen.index[-1].date()}",
            "N": f"{found.periods_per_year:.3g}",
            "σ": f"{found.volatility:.1%} ({low:.1%} to {high:.1%})",
            "Spot": money[0],
            "Strike": money[1],
            "Price": money[2],
            "95% interval": f"{money[3]} to {money[4]}",
        }
        return readout | warning(*doubts, file.notes)

    on_the_floor = {"file": franc, "contract": "European put", "rate": 0.0}
    return Lab(
        title="Your own prices",
        alt="Left: a price history with a shaded window. Right: the option's price against volatility, with a band "
        "that carries the volatility's interval over to the price.",
        controls={
            "file": FileChooser("Upload", google, [google, franc], read_prices, _settings_for),
            "contract": Menu("Option", "European call", list(CONTRACTS)),
            "window": Slider("Window", 252, 10, 1000),
            "end": Slider("Ends at", 1.0, 0.0, 1.0, 0.001, ".1%"),
            "strike": Slider("Strike ÷ spot", 1.0, 0.8, 1.2, 0.01),
            "months": Slider("Months", 3, 1, 12),
            "rate": Slider("Rate r", 0.03, -0.02, 0.15, 0.001, ".1%"),
            "dividend_yield": Slider("Yield y", 0.0, -0.02, 0.15, 0.001, ".1%"),
        },
        presets={
            "One month's data": {"window": 21},
            "Four years' data": {"window": 1000},
            "Franc, 14 January": on_the_floor | {"end": _place(franc, "2015-01-14")},
            "A day later": on_the_floor | {"end": _place(franc, "2015-01-15")},
        },
        panels=2,
        frame=frame,
        draw=draw,
    )


def _settings_for(old: Reading, new: Reading) -> dict[str, float]:
    """A new file is priced at its last close. Another column of the same file keeps the date."""
    return {} if new.file is old.file else {"end": 1.0}


def periods_per_year(dates: pd.DatetimeIndex) -> float:
    """The usual count for dates spaced like these. A gap does not change it, so that `estimate` can warn of one."""
    gaps = np.diff(dates.to_numpy()) / np.timedelta64(1, "D")
    typical = float(np.quantile(gaps, 0.5, method="lower"))
    if typical <= 1:
        # Some exchanges open on Sundays and close on Fridays, so count the days of the week that occur.
        return 365 if dates.day_of_week.nunique() == 7 and np.mean(gaps > 1) < 0.1 else 252
    return next((usual for usual in (52, 12, 4, 1) if abs(typical * usual / 365.25 - 1) < 0.2), 365.25 / gaps.mean())


def _estimate_for_the_lab(closes: pd.Series) -> tuple[Estimate, list[str]]:
    found, doubts = estimate_with_doubts(closes, periods_per_year(closes.index))
    # Keep the finding and drop the advice, which is about arguments that the lab does not have.
    doubts = [re.split(r" (?:Pass|Use|If it) ", doubt)[0] for doubt in doubts]
    return found, [doubt.rpartition(" a year. ")[2].replace("periods_per_year", "N") for doubt in doubts]


def _value(option: Option, volatility: float, rate: float, dividend_yield: float) -> float:
    """The price for a spot of 1."""
    market = Market(spot=1, rate=rate, volatility=volatility, dividend_yield=dividend_yield)
    european = Option(kind=option.kind, strike=option.strike, expiry=option.expiry)
    formula = float(black_scholes(european, market))
    if not option.is_american:
        return formula
    # CRR admits arbitrage at a tiny volatility, and the other tree at a huge one.
    model = "crr" if volatility > 1 else "jarrow_rudd_risk_neutral"
    # The tree errs alike on both, so take only the worth of early exercise from it.
    early, late = (float(price(each, market, model, 100)) for each in (option, european))
    return max(formula + early - late, float(option.payoff(1.0)))


def _problem(reading: Reading) -> str:
    if reading.table is None:
        return reading.refusal()
    if len(reading.table) < 3:
        return f"{shortened(reading.name, 40)}: a volatility needs 3 prices, and this has {len(reading.table)}."
    return ""


def _fit_axes(history: Axes, curve: Axes, closes: pd.Series | None) -> float:
    """Fit the history's axes to a file, and return the widest σ that its price curve should show."""
    if closes is None:
        for ax in (history, curve):
            ax.set(xlim=(0, 1), ylim=(0, 1), xticks=[], yticks=[])
        return 1.0
    first, last = closes.index[0], closes.index[-1]
    history.set_xticks(*_date_ticks(first, last))
    margin = 0.06 * (closes.max() - closes.min()) or 0.01 * closes.max()
    history.set(xlim=matplotlib.dates.date2num([first, last]), ylim=(closes.min() - margin, closes.max() + margin))
    history.yaxis.set_major_locator(MaxNLocator(5, steps=[1, 2, 5, 10]))
    history.yaxis.set_major_formatter(EngFormatter(sep="") if closes.max() > 1e4 else "{x:.5g}")

    for axis in (curve.xaxis, curve.yaxis):
        axis.set_major_locator(MaxNLocator(4, steps=[1, 2, 5, 10]))
        axis.set_major_formatter(lambda share, _: f"{100 * share:g}%")
    return max(3.5 * _estimate_for_the_lab(closes)[0].volatility, 0.05)


def _doubled_to_hold(number: float, limit: float) -> float:
    """No one scale suits every contract on every file. This one holds still until the price would leave it."""
    while number > 0.98 * limit:
        limit *= 2
    return limit


def _date_ticks(first: pd.Timestamp, last: pd.Timestamp) -> tuple[np.ndarray, list[str]]:
    """A few round dates. They are fixed once for each file, since matplotlib is slow to choose them."""
    for unit, pattern, most in (("YS", "%Y", 6), ("MS", "%Y-%m", 4), ("D", "%Y-%m-%d", 3)):
        days = pd.date_range(first, last, freq=unit)
        if len(days) > 1:
            days = days[:: -(-len(days) // most)]
            return matplotlib.dates.date2num(days.to_numpy()), list(days.strftime(pattern))
    raise ValueError(f"The file covers only {first.date()}.")


def _place(reading: Reading, day: str) -> float:
    assert reading.table is not None
    return round(reading.table.index.get_loc(day) / (len(reading.table) - 1), 3)

"""Lesson 14's last lab: from any option chain to its smile, its distribution and an option's price."""

from functools import lru_cache
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from .. import Market, Option, black_scholes, implied_tree, price, smile
from ..data import index_quotes_path, read_quotes
from ..figures import BLUE, GREY, ORANGE
from ..figures._smile_parts import density, lognormal_below, lognormal_density
from ..pricing.analysis.implied_tree import ImpliedTree
from ..pricing.analysis.smile import Smile
from . import Lab, Menu, Slider
from ._controls import NumberBox
from ._files import FileChooser, Reading, shortened
from ._off_scale import flag_off_scale
from ._upload_labs import CONTRACTS, place_panels, refuse, warning

_last_shown: list[tuple[Reading, float]] = []  # the file, and its days to expiry


def current_chain() -> tuple[pd.DataFrame, float]:
    """The quotes that `your_own_chain` last showed, and their time to expiry in years: the arguments of `smile`."""
    if not _last_shown:
        raise ValueError("No chain has been shown yet. Run the cell with your_own_chain() first.")
    ((file, days),) = _last_shown
    if file.table is None:
        raise ValueError(f"The lab has not read its file yet. {file.refusal()}")
    if not days:
        raise ValueError(f"{file.name} does not give its days to expiry. Type them in the lab, and run this again.")
    return file.table.copy(), days / 365


def your_own_chain() -> Lab:
    index, flat, stale = _samples()
    framed: list[Reading] = []  # the file that the axes suit

    @lru_cache(maxsize=4)
    def fit(file: Reading) -> tuple[Smile, ImpliedTree]:
        """Quotes fix σ√T, whatever T is. So one fit, for a year, serves every count of days."""
        if file.table is None:
            raise ValueError(file.refusal())
        curve = smile(file.table, expiry=1)
        return curve, implied_tree(curve)

    def settings_for(_old: Reading, file: Reading) -> dict[str, Any]:
        """Another chain's days and strike would give wrong numbers. With 0 for either, the lab asks."""
        try:
            curve = fit(file)[0]
        except ValueError:
            return {"days": 0, "strike": 0}
        return {
            "days": file.table.attrs["days"] or 0,
            "strike": curve.strikes[abs(curve.strikes - curve.forward).argmin()],
        }

    def frame(left: Axes, right: Axes) -> None:
        framed.clear()
        place_panels({left: (0.09, 0.51), right: (0.57, 0.98)})
        left.set(xlabel="Strike K", ylabel="σ ÷ σ at the money", title="The smile's shape")
        right.set(xlabel="Price at expiry", ylabel="Density", yticks=[], title="The risk-neutral distribution")
        for ax in (left, right):
            ax.xaxis.set_major_locator(MaxNLocator(4, steps=[1, 2, 5, 10]))

    def draw(
        left: Axes, right: Axes, file: Reading, fall: float, days: float, contract: str, strike: float
    ) -> dict[str, str]:
        _last_shown[:] = [(file, days)]
        try:
            curve, fitted = fit(file)
        except ValueError as error:
            refuse(left, str(error))
        ends, heights, shape = fitted.nodes[-1], density(fitted), curve.volatilities / curve.at_the_money
        bell, level = lognormal_density(curve, ends), curve.forward * (1 - fall)
        if file not in framed:
            framed[:] = [file]
            margin = 0.04 * np.ptp(curve.strikes) or 0.01 * curve.forward
            left.set(xlim=(curve.strikes[0] - margin, curve.strikes[-1] + margin), ylim=(0, 1.1 * max(2, *shape)))
            window = curve.forward * np.exp(np.array([-6, 3.5]) * min(curve.at_the_money, 0.35))
            right.set(xlim=window, ylim=(0, 1.25 * max(*heights, *bell)))
        left.plot(left.get_xlim(), [1, 1], color=ORANGE, ls="--")
        left.plot(curve.strikes, shape, "o", color=BLUE, ms=4)
        right.plot(ends, heights, color=BLUE, label="fitted")
        right.plot(ends, bell, color=ORANGE, ls="--", label="lognormal")
        right.plot([level, level], [0, 0.5 * bell.max()], color=GREY, lw=1.5)
        right.legend(loc="upper left", ncols=2)
        flag_off_scale(right, level, 0, "{:.5g}")

        tail = np.interp(level, ends, np.cumsum(fitted.weights) - fitted.weights / 2)
        stale = [f"{each.strike:g}" for each in curve.left_out if each.reason.startswith("arbitrage")]
        readout = {
            "File": shortened(file.name, 28),
            "Forward": f"{curve.forward:.5g}",
            "σ at the money": f"{curve.at_the_money / np.sqrt(days / 365):.1%}" if days else "type the Days to expiry",
            "Inside their spreads": f"{curve.strikes.size - fitted.misses.size} of {curve.strikes.size}",
            "Left out": f"{len(curve.left_out)}" + (f", stale at {shortened(', '.join(stale), 40)}" if stale else ""),
            "Probability of the fall": f"{tail:.2%}",
            "If lognormal": f"{lognormal_below(curve, level):.2%}",
        }
        guesses = {
            "The fall goes past the lowest quote, so its probability is a guess.": level < curve.strikes[0],
            "The strike is beyond the quotes, so its price is a guess.": strike
            and not curve.strikes[0] <= strike <= curve.strikes[-1],
            "Early exercise assumes no dividends.": contract.startswith("American"),
        }
        return readout | _prices(curve, fitted, contract, strike) | warning(file.notes, *filter(guesses.get, guesses))

    return Lab(
        title="Your own chain",
        alt="Left: a chain's implied volatilities by strike. Right: its distribution beside the lognormal.",
        controls={
            "file": FileChooser("Upload", index, [index, flat, stale], read_quotes, settings_for),
            "fall": Slider("A fall of over", 0.1, 0.0, 0.4, 0.01, ".0%"),
            "days": NumberBox("Days to expiry", 25),
            "contract": Menu("Option", "European put", list(CONTRACTS)),
            "strike": NumberBox("Strike K", 1750),
        },
        presets={"A small fall": {"fall": 0.02}, "One volatility": {"file": flat}, "A stale quote": {"file": stale}},
        former_names={"Weight of the fall": "Probability of the fall"},
        panels=2,
        frame=frame,
        draw=draw,
    )


def _prices(curve: Smile, fitted: ImpliedTree, contract: str, strike: float) -> dict[str, str]:
    if not strike:
        return {contract: "type a Strike"}
    option = Option(strike=strike, expiry=curve.expiry, **CONTRACTS[contract])
    flat = Market(
        spot=curve.discount * curve.forward, rate=-np.log(curve.discount) / curve.expiry, volatility=curve.at_the_money
    )
    decimals = 2 if curve.forward >= 10 else 4
    return {
        f"{contract} at {strike:g}": f"{fitted.price(option):,.{decimals}f}",
        "With constant σ": f"{price(option, flat, 'leisen_reimer', 101):,.{decimals}f}",
    }


def _samples() -> tuple[Reading, Reading, Reading]:
    """The lesson's quotes, the same strikes as Black-Scholes would quote them, and a copy with a stale put."""
    quotes = read_quotes(index_quotes_path(), quiet=True)
    flat, stale = quotes.copy(), quotes.copy()
    for kind in ("call", "put"):
        option = Option(kind=kind, strike=quotes.index.to_numpy(), expiry=25 / 365)
        prices = black_scholes(option, Market(spot=1963, rate=0, volatility=0.109))
        flat[f"{kind}_bid"], flat[f"{kind}_ask"] = np.maximum(prices - 0.2, 0), prices + 0.2
    stale.loc[1875, ["put_bid", "put_ask"]] += 5
    return (
        Reading("S&P 500, from Cboe", quotes),
        Reading("Made by Black-Scholes", flat),
        Reading("One put altered", stale),
    )

"""Labs for lesson 14, the smile."""

from functools import lru_cache

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator, PercentFormatter
from scipy.special import ndtr

from .. import Market, Option, black_scholes, implied_tree, smile
from ..data import index_quotes_path, read_quotes
from ..figures import BLUE, GREY, INK, ORANGE, RED
from ..figures._smile_parts import density, lognormal_below, lognormal_density
from ..pricing.analysis.implied_tree import ImpliedTree
from ..pricing.analysis.smile import Smile
from . import Lab, Slider
from ._files import FileChooser, Reading, shortened
from ._off_scale import flag_off_scale

__all__ = ["bend_a_smile", "your_own_chain"]


def bend_a_smile() -> Lab:
    strikes, expiry = np.arange(54.5, 146.0), 0.25  # the forward is 100, and the rate 0

    def probabilities_below(volatilities: np.ndarray | float) -> np.ndarray:
        """The slope of the puts' prices, at 55, 56, ..., 145."""
        deviation = volatilities * np.sqrt(expiry)
        d1 = np.log(100 / strikes) / deviation + deviation / 2
        return np.diff(strikes * ndtr(deviation - d1) - 100 * ndtr(-d1))

    def frame(left: Axes, right: Axes) -> None:
        left.set(xlim=(55, 145), ylim=(0, 0.9), xlabel="Strike K", ylabel="Implied volatility", title="The smile")
        left.yaxis.set_major_formatter(PercentFormatter(1, decimals=0))
        right.set(xlim=(55, 145), ylim=(-0.02, 0.08), xlabel="Price in three months", ylabel="State price ψ")
        right.set_title("Its state prices")
        right.axhline(0, color=INK, lw=1)

    def draw(left: Axes, right: Axes, tilt: float, bend: float, level: float) -> dict[str, str]:
        place = np.tanh((strikes - 100) / 20)  # so that the wings level off
        volatilities = level * np.exp(tilt * place + bend * place**2)
        below, inner = probabilities_below(volatilities), strikes[1:-1]
        psi, flat = np.diff(below), np.diff(probabilities_below(level))
        left.plot(strikes, np.full(strikes.size, level), color=ORANGE, ls="--")
        left.plot(strikes, volatilities, color=BLUE)
        right.plot(inner, flat, color=ORANGE, ls="--", label="flat smile")
        right.plot(inner, psi, color=BLUE, label="your smile")
        right.fill_between(inner, np.minimum(psi, 0), color=RED, lw=0)
        right.legend(loc="upper left")
        flag_off_scale(left, inner, volatilities[1:-1], "{:.0%}")
        flag_off_scale(right, inner, psi, "{:.3f}")
        negative = inner[psi < -1e-9]
        return {
            "Probability below 80": f"{below[80 - 55]:z.1%}",
            "Probability above 100": f"{1 - below[100 - 55]:z.1%}",
            "Arbitrage": f"{negative.size} butterflies have negative prices" if negative.size else "none in view",
        }

    return Lab(
        title="Bend a smile",
        alt="Left: volatility against strike. Right: the state prices that it implies, beside those of a flat smile.",
        controls={
            "tilt": Slider("Tilt", 0.0, -1.0, 1.0, 0.05),
            "bend": Slider("Bend", 0.0, -0.5, 0.8, 0.05),
            "level": Slider("σ at the money", 0.2, 0.12, 0.3, 0.01, ".0%"),
        },
        presets={
            "Like an index": {"tilt": -0.4, "bend": 0.1},
            "Both wings up": {"bend": 0.3},
            "Too steep": {"tilt": -1.0, "bend": 0.5},
        },
        panels=2,
        frame=frame,
        draw=draw,
    )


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

    def frame(left: Axes, right: Axes) -> None:
        framed.clear()
        figure = left.figure
        assert isinstance(figure, Figure)
        figure.set_figheight(3.2)  # leaves room for the file's controls
        figure.set_layout_engine("none")  # the margins must suit files that have not been seen yet
        left.set_position((0.09, 0.18, 0.42, 0.71))
        right.set_position((0.57, 0.18, 0.41, 0.71))
        left.set(xlabel="Strike K", ylabel="σ ÷ σ at the money", title="The smile's shape")
        right.set(xlabel="Price at expiry", ylabel="Density", yticks=[], title="The risk-neutral distribution")
        for ax in (left, right):
            ax.xaxis.set_major_locator(MaxNLocator(4, steps=[1, 2, 5, 10]))

    def draw(left: Axes, right: Axes, file: Reading, fall: float, days: int) -> dict[str, str]:
        try:
            curve, fitted = fit(file)
        except ValueError as error:
            left.text(0.5, 0.5, "See the message below", ha="center", color=RED, transform=left.transAxes)
            raise ValueError(str(error)) from None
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
            "σ at the money": f"{curve.at_the_money / np.sqrt(days / 365):.1%}",
            "Inside their spreads": f"{curve.strikes.size - fitted.misses.size} of {curve.strikes.size}",
            "Left out": f"{len(curve.left_out)}" + (f", stale at {shortened(', '.join(stale), 40)}" if stale else ""),
            "Probability of the fall": f"{tail:.2%}",
            "If lognormal": f"{lognormal_below(curve, level):.2%}",
        }
        beyond = (
            "The fall goes past the lowest quote, so its probability is a guess." if level < curve.strikes[0] else ""
        )
        warning = f"{file.notes} {beyond}".strip()
        return readout | ({"⚠ Warning": shortened(warning, 200)} if warning else {})

    return Lab(
        title="Your own chain",
        alt="Left: a chain's implied volatilities by strike. Right: its distribution beside the lognormal.",
        controls={
            "file": FileChooser("Upload", index, [index, flat, stale], read_quotes),
            "fall": Slider("A fall of over", 0.1, 0.0, 0.4, 0.01, ".0%"),
            "days": Slider("Days to expiry", 25, 1, 730),
        },
        presets={"A small fall": {"fall": 0.02}, "One volatility": {"file": flat}, "A stale quote": {"file": stale}},
        panels=2,
        frame=frame,
        draw=draw,
    )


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

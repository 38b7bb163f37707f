"""Labs for lesson 14, the smile."""

import numpy as np
from matplotlib.axes import Axes
from scipy.special import ndtr

from ..figures import BLUE, INK, ORANGE, RED
from . import Lab, Slider
from ._off_scale import flag_off_scale
from ._smile_own import current_chain, your_own_chain

__all__ = ["bend_a_smile", "current_chain", "your_own_chain"]


def bend_a_smile() -> Lab:
    strikes, expiry = np.arange(54.5, 146.0), 0.25  # the forward is 100, and the rate 0

    def probabilities_below(volatilities: np.ndarray | float) -> np.ndarray:
        """The slope of the puts' prices, at 55, 56, ..., 145."""
        deviation = volatilities * np.sqrt(expiry)
        d1 = np.log(100 / strikes) / deviation + deviation / 2
        return np.diff(strikes * ndtr(deviation - d1) - 100 * ndtr(-d1))

    def frame(left: Axes, right: Axes) -> None:
        left.set(xlim=(55, 145), ylim=(0, 0.9), xlabel="Strike K", ylabel="Implied volatility", title="The smile")
        left.yaxis.set_major_formatter("{x:.0%}")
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
        former_names={"Weight below 80": "Probability below 80", "Weight above 100": "Probability above 100"},
        panels=2,
        frame=frame,
        draw=draw,
    )

"""What lesson 5's figures and labs have in common: a tilted tree, and the four limits of the paper's formula."""

import math

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection

from .. import Market, Option, black_scholes_type
from . import GREY, model_style


def draw_tilted_tree(ax: Axes, rho: float, volatility: float, expiry: float, steps: int) -> np.ndarray:
    """Draw log return against time, and return the last date's log returns."""
    dt = expiry / steps
    jump = volatility * math.sqrt(dt)

    def node(rises: int, falls: int) -> tuple[float, float]:
        return (rises + falls) * dt, (rises + falls) * rho * dt + (rises - falls) * jump

    # A run of rises, or of falls, is one straight line.
    runs = [(node(k, 0), node(k, steps - k)) for k in range(steps)]
    runs += [(node(0, k), node(steps - k, k)) for k in range(steps)]
    ax.add_collection(LineCollection(runs, colors=GREY, linewidths=0.9, alpha=0.6))
    ends = np.array([node(rises, steps - rises)[1] for rises in range(steps + 1)])
    ax.plot(np.full(steps + 1, expiry), ends, **model_style("generalised_crr", linestyle="", label="_", ms=7))
    ax.plot([0, expiry], [0, rho * expiry], **model_style("generalised_crr", marker="", label="_"))
    return ends


def formula(spot: float, strike: float, expiry: float, rate: float, volatility: float, rho: float) -> float:
    """The paper's formula for a call. With ρ = 0 it is Black-Scholes."""
    call = Option(kind="call", strike=strike, expiry=expiry)
    return float(black_scholes_type(call, Market(spot=spot, rate=rate, volatility=volatility), rho))


def limit(case: str, spot: float, strike: float, expiry: float, rate: float, volatility: float, rho: float) -> float:
    """Lemma 3.1, for a positive rate. In case "d" it is the limit of the price less S - K e^{-rT}."""
    return {
        "a": max(spot - strike, 0.0),
        "b": spot * _trigger_probability(rate - rho + volatility**2 / 2),
        "c": (spot - strike * math.exp(-rate * expiry))
        * _trigger_probability(math.log(spot / strike) + (rate - rho) * expiry),
        "d": 0.0,
    }[case]


def _trigger_probability(lead: float) -> float:
    """Φ(lead × ∞), where a lead that is only rounding counts as none."""
    return 0.5 if abs(lead) < 1e-12 else float(lead > 0)

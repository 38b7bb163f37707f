"""Labs for lesson 13, options with a memory. All three use the call and the market of the lesson's puzzle."""

from dataclasses import replace

import numpy as np
from matplotlib.axes import Axes
from scipy.special import ndtr

from .. import Asian, Market, Option, black_scholes, price
from ..figures import BLUE, GREEN, GREY, INK, LIGHT, ORANGE, RED
from . import Lab, Slider
from ._off_scale import flag_off_scale

__all__ = ["average_and_ending", "between_layers", "paths_and_barrier"]

_SPOT, _STRIKE, _RATE, _VOLATILITY = 95.0, 100, 0.1, 0.25
_CALL = Option(kind="call", strike=_STRIKE, expiry=1)
_MARKET = Market(spot=_SPOT, rate=_RATE, volatility=_VOLATILITY)


def _out_and_in(barrier: float | np.ndarray, volatility: float) -> np.ndarray:
    """By the reflection principle, with continuous monitoring."""
    market = replace(_MARKET, volatility=volatility)
    mirrored = black_scholes(_CALL, replace(market, spot=barrier**2 / _SPOT))
    knock_in = (barrier / _SPOT) ** (2 * _RATE / volatility**2 - 1) * mirrored
    return np.array([black_scholes(_CALL, market) - knock_in, knock_in])


def _paths(shocks: np.ndarray, volatility: float) -> np.ndarray:
    """A year of risk-neutral prices, one row for each row of standard normal shocks. Today's is left out."""
    dt = 1 / shocks.shape[1]
    return _SPOT * np.exp(np.cumsum((_RATE - volatility**2 / 2) * dt + volatility * np.sqrt(dt) * shocks, axis=1))


def paths_and_barrier() -> Lab:
    shocks, times = np.random.default_rng(3).standard_normal((20, 250)), np.linspace(0, 1, 251)
    volatilities = np.linspace(0.1, 0.5, 21)

    def frame(left: Axes, right: Axes) -> None:
        left.set(xlim=(0, 1), ylim=(55, 185), xlabel="Years", ylabel="Share price", title="20 risk-neutral paths")
        right.set(xlim=(0.09, 0.51), ylim=(-0.5, 24), xlabel="Volatility σ", ylabel="Price", title="Out + in = plain")
        right.xaxis.set_major_formatter("{x:.0%}")
        plain = [_out_and_in(90, each).sum() for each in volatilities]
        right.plot(volatilities, plain, color=INK, ls=":", label="plain call")

    def draw(left: Axes, right: Axes, volatility: float, barrier: int) -> dict[str, str]:
        paths = np.insert(_paths(shocks, volatility), 0, _SPOT, axis=1)
        touched = np.minimum.accumulate(paths, axis=1) <= barrier
        dead, shown = touched[:, -1], np.where(np.insert(touched[:, :-1], 0, False, axis=1), np.nan, paths)
        for rows, colour in ((shown[dead], "#AAAAAA"), (shown[~dead], BLUE)):
            apart = np.pad(rows, ((0, 0), (0, 1)), constant_values=np.nan)  # one line with gaps is quick to draw
            left.plot(np.tile([*times, 1], len(rows)), apart.ravel(), color=colour, lw=1)
        left.axhline(barrier, color=RED, ls="--", lw=1.5)
        left.plot(times[touched[dead].argmax(axis=1)], np.full(dead.sum(), barrier), "X", color=INK, ms=8)
        flag_off_scale(left, times, np.nan_to_num(shown, nan=_SPOT))

        curves = np.array([_out_and_in(barrier, each) for each in volatilities])
        out, knock_in = _out_and_in(barrier, volatility)
        right.plot(volatilities, curves[:, 0], color=BLUE, label="knock-out")
        right.plot(volatilities, curves[:, 1], color=ORANGE, ls="--", label="knock-in")
        right.plot([volatility] * 3, [out, knock_in, out + knock_in], "o", color=INK, ms=8)
        right.legend(loc="upper left")

        depth, drift = np.log(barrier / _SPOT) / volatility, _RATE / volatility - volatility / 2
        touching = ndtr(depth - drift) + np.exp(2 * drift * depth) * ndtr(depth + drift)
        return {
            "Knock-out": f"{out:.2f}",
            "Knock-in": f"{knock_in:.2f}",
            "Plain call": f"{out + knock_in:.2f}",
            "Risk-neutral probability of touching": f"{touching:.0%}",
        }

    return Lab(
        title="Paths against a barrier",
        alt="Left: random paths, most of which stop at a barrier. Right: the three calls' prices against σ.",
        controls={
            "volatility": Slider("Volatility σ", _VOLATILITY, 0.1, 0.5, 0.01, ".0%"),
            "barrier": Slider("Barrier H", 90, 65, 94),
        },
        presets={
            "Double volatility": {"volatility": 0.5},
            "Far barrier": {"barrier": 70},
            "Near barrier": {"barrier": 94},
        },
        former_names={
            "Twice as wild": "Double volatility",
            "Weight of all paths that touch": "Risk-neutral probability of touching",
        },
        panels=2,
        frame=frame,
        draw=draw,
    )


def between_layers() -> Lab:
    counts = np.arange(10, 401)
    jumps = _VOLATILITY / np.sqrt(counts)
    q = (np.exp(_RATE / counts) - np.exp(-jumps)) / (2 * np.sinh(jumps))
    plain = price(_CALL, _MARKET, steps=counts)

    def frame(left: Axes, right: Axes) -> None:
        left.set(xlim=(0, 410), ylim=(-0.5, 7.5), xlabel="Steps n", ylabel="Tree − true price", title="The error")
        left.axhline(0, color=GREY, lw=1)
        right.set(xlim=(0, 410), ylim=(95, 73), xlabel="Steps n", ylabel="Share price (axis reversed)")
        right.set_title("The barrier that the tree sees")
        right.plot(counts, _SPOT * np.exp(-np.outer(jumps, np.arange(1, 22))), color=LIGHT, lw=1)

    def draw(left: Axes, right: Axes, steps: int, barrier: int) -> dict[str, str]:
        falls = np.ceil(np.log(_SPOT / barrier) / jumps)
        seen, here = _SPOT * np.exp(-falls * jumps), steps - counts[0]
        tree = plain - ((1 - q) / q) ** falls * price(_CALL, replace(_MARKET, spot=seen**2 / _SPOT), steps=counts)
        true = _out_and_in(barrier, _VOLATILITY)[0]
        left.plot(counts, tree - true, color=BLUE, lw=1.5)
        left.plot(steps, tree[here] - true, "o", color=INK, ms=9)
        right.axhline(barrier, color=RED, ls="--", lw=1.5, label="contract's barrier")
        right.plot(counts, seen, color=BLUE, lw=1.5, label="effective barrier")
        right.plot(steps, seen[here], "o", color=INK, ms=9)
        right.legend(loc="upper right")
        return {
            "Tree": f"{tree[here]:.2f}",
            "True price": f"{true:.2f}",
            "Effective barrier": f"{seen[here]:.2f}",
            "True price with the barrier there": f"{_out_and_in(seen[here], _VOLATILITY)[0]:.2f}",
        }

    return Lab(
        title="Between the price levels",
        alt="Left: the error against the steps, a saw-tooth. Right: the effective barrier, with the same shape.",
        controls={"steps": Slider("Steps n", 21, 10, 400), "barrier": Slider("Barrier H", 90, 82, 94)},
        presets={
            "One more step": {"steps": 22},
            "400 steps": {"steps": 400},
            "A good count": {"steps": 342},
            "Near barrier": {"steps": 400, "barrier": 94},
        },
        former_names={"First dead layer": "Effective barrier"},
        panels=2,
        frame=frame,
        draw=draw,
    )


def average_and_ending() -> Lab:
    shocks, edges = np.random.default_rng(13).standard_normal((20_000, 24)), np.arange(30, 231, 5)

    def frame(left: Axes, right: Axes) -> None:
        left.set(xlim=(30, 230), ylim=(30, 230), xlabel="Final price", ylabel="Average", title="300 risk-neutral paths")
        left.plot([30, 230], [30, 230], color=GREY, lw=1)
        right.set(xlim=(30, 230), ylim=(0, 30), xlabel="Price", ylabel="Per cent of paths", title="Their distributions")
        right.axvline(_STRIKE, color=GREY, ls=":", lw=1.5)
        right.text(_STRIKE - 5, 27, "strike", color=GREY, ha="right")

    def draw(left: Axes, right: Axes, fixings: int, volatility: float) -> dict[str, str]:
        paths, market = _paths(shocks[:, :fixings], volatility), replace(_MARKET, volatility=volatility)
        endings, averages = paths[:, -1], paths.mean(axis=1)
        left.plot(endings[:300], averages[:300], "o", color=GREEN, ms=4, alpha=0.6)
        flag_off_scale(left, endings[:300], averages[:300])
        for values, label, colour in ((endings, "final price", INK), (averages, "average", GREEN)):
            shares = 100 * np.histogram(values, edges)[0] / len(values)
            right.stairs(shares, edges, label=label, fill=label == "average", alpha=0.6, lw=2, color=colour)
        right.legend(loc="upper right")
        asian = Asian(kind="call", strike=_STRIKE, expiry=1, fixings=fixings)
        ratio = np.log(averages).std() / np.log(endings).std()
        return {
            "Asian call": f"{price(asian, market, steps=240):.3f}",
            "Plain call": f"{black_scholes(_CALL, market):.3f}",
            "Ratio of standard deviations, for logarithms": f"{ratio:.2f}",
        }

    return Lab(
        title="The average and the final price",
        alt="Left: averages against final prices, a tilted cloud. Right: the average's narrower histogram.",
        controls={
            "fixings": Slider("Fixings N", 12, 1, 24),
            "volatility": Slider("Volatility σ", _VOLATILITY, 0.12, 0.4, 0.01, ".0%"),
        },
        presets={"One fixing": {"fixings": 1}, "Two fixings": {"fixings": 2}, "Twice a month": {"fixings": 24}},
        former_names={
            "Spread of the average ÷ the final price's, in logs": "Ratio of standard deviations, for logarithms"
        },
        panels=2,
        frame=frame,
        draw=draw,
    )

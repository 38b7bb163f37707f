"""Labs for lesson 5, the generalised CRR tree."""

import math
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes

from .. import ArbitrageError, Market, Option, black_scholes, black_scholes_type, generalised_crr, price
from ..figures import BLUE, GREY, INK, ORANGE, model_style
from ..figures._generalised_rho_parts import draw_tilted_tree, formula, limit
from ..pricing._checks.inputs import Numbers
from ..pricing.engine.tails import distribution
from . import Lab, Menu, Slider
from ._off_scale import flag_off_scale

__all__ = ["four_limits", "three_prices", "tilted_tree"]

_SPOT, _RATE = 100.0, 0.05


def _steps_needed(option: Option, market: Market, rho: Numbers) -> Numbers:
    """The least n above T((r - ρ)/σ)². The nudge makes a bound that is a whole number count as reached."""
    return np.floor(option.expiry * ((market.rate - rho) / market.volatility) ** 2 + 1e-9).astype(int) + 1


def _require_no_arbitrage(option: Option, market: Market, rho: float, steps: int) -> None:
    needed = _steps_needed(option, market, rho)
    if steps < needed:
        reason = "even a rise earns no more than" if rho < market.rate else "even a fall earns at least"
        raise ArbitrageError(
            f"Arbitrage: with ρ = {rho:.2f} and n = {steps}, {reason} the risk-free rate, so q is outside (0, 1). "
            f"This drift needs {needed} steps or more."
        )


def three_prices() -> Lab:
    call = Option(kind="call", strike=2100, expiry=364 / 360)
    warsaw = Market(spot=2194.56, rate=0.0282, volatility=0.03485**0.5)
    true_price, rhos, counts = black_scholes(call, warsaw), np.linspace(-0.3, 0.3, 31), np.arange(1, 201)
    tree_line = model_style("generalised_crr", marker="", lw=1.8)
    tree_dot = model_style("generalised_crr", ms=12, mec=INK, label="_")

    def frame(by_steps: Axes, by_rho: Axes) -> None:
        by_steps.set(xscale="log", xlim=(0.9, 220), xlabel="Steps n", ylabel="Price of the call")
        by_steps.set_xticks([1, 3, 10, 30, 100], ["1", "3", "10", "30", "100"])
        by_steps.minorticks_off()
        by_steps.set_title("The tree tends to Black-Scholes")
        by_rho.set(xlim=(-0.31, 0.31), xlabel="Drift ρ", title="The formula always depends on ρ")
        for ax in (by_steps, by_rho):
            ax.set_ylim(80, 290)
            ax.axhline(float(true_price), **model_style("black_scholes"))
        by_rho.plot(
            rhos, [float(black_scholes_type(call, warsaw, rho)) for rho in rhos], **model_style("black_scholes_type")
        )
        by_rho.plot([], [], **model_style("generalised_crr"))
        by_rho.legend(loc="lower left")

    def draw(by_steps: Axes, by_rho: Axes, rho: float, steps: int) -> dict[str, str]:
        printed, model = black_scholes_type(call, warsaw, rho), generalised_crr(rho)
        by_steps.axhline(float(printed), **model_style("black_scholes_type"))
        by_rho.plot(rho, printed, **model_style("black_scholes_type", marker="s", ms=9, label="_"))
        usable = counts[counts >= _steps_needed(call, warsaw, rho)]
        by_steps.plot(usable, price(call, warsaw, model, usable), **tree_line)
        tilts = rhos[steps >= _steps_needed(call, warsaw, rhos)]
        by_rho.plot(tilts, [float(price(call, warsaw, generalised_crr(tilt), steps)) for tilt in tilts], **tree_line)
        _require_no_arbitrage(call, warsaw, rho, steps)
        on_tree = price(call, warsaw, model, steps)
        by_steps.plot(steps, on_tree, **tree_dot)
        by_rho.plot(rho, on_tree, **tree_dot)
        return {"Tree": f"{on_tree:.2f}", "Black-Scholes": f"{true_price:.2f}", "Paper's formula": f"{printed:.2f}"}

    return Lab(
        title="Three prices",
        alt="Prices against n and against ρ. The tree converges to Black-Scholes; the paper's formula stays below it.",
        controls={"rho": Slider("Drift ρ", -0.25, -0.3, 0.3, 0.01), "steps": Slider("Steps n", 5, 1, 200)},
        main_slider="steps",
        presets={
            "Many steps": {"steps": 200},
            "A rising market": {"rho": 0.25},
            "No drift": {"rho": 0.0},
            "Too few steps": {"steps": 2},
        },
        former_names={"No tilt": "No drift"},
        panels=2,
        frame=frame,
        draw=draw,
    )


def tilted_tree() -> Lab:
    call, market = Option(kind="call", strike=_SPOT, expiry=1), Market(spot=_SPOT, rate=_RATE, volatility=0.2)

    def frame(tree: Axes, densities: Axes) -> None:
        tree.set(xlim=(0, 1.04), xlabel="Years", ylabel="Log return", title="The nodes follow ρ")
        densities.set(xlim=(0, 3), xlabel="Probability density", title="The distribution under q does not")
        for ax in (tree, densities):
            ax.set_ylim(-1.1, 1.1)
        densities.axhline(market.log_drift, color=INK, ls=":", lw=1.5)
        densities.text(2.98, market.log_drift + 0.04, "r − σ²/2", ha="right")
        densities.plot([], [], "s--", color=ORANGE, label="real-world, p = ½")
        densities.plot([], [], "o-", color=BLUE, label="risk-neutral, q")
        densities.legend(loc="upper right", borderaxespad=0, labelspacing=0.2)

    def draw(tree: Axes, densities: Axes, rho: float, steps: int) -> dict[str, str]:
        ends = draw_tilted_tree(tree, rho, market.volatility, call.expiry, steps)
        flag_off_scale(tree, call.expiry, ends, "{:.2f}")
        gap = ends[1] - ends[0]
        densities.plot(distribution([0.5, 0.5], steps) / gap, ends, "s--", color=ORANGE, lw=1.8)
        _require_no_arbitrage(call, market, rho, steps)
        step = generalised_crr(rho)(call, market, steps)
        probabilities = distribution(step.probabilities, steps)
        densities.plot(probabilities / gap, ends, "o-", color=BLUE, lw=1.8)
        mean = probabilities @ ends
        return {
            "q": f"{step.p_up:.3f}",
            "Expected log return under p": f"{rho:z.3f}",
            "under q": f"{mean:z.3f}",
            "Standard deviation under q": f"{math.sqrt(probabilities @ (ends - mean) ** 2):.3f}",
        }

    return Lab(
        title="The tilted tree",
        alt="A tree beside two final distributions. The real-world one follows the drift; the risk-neutral one stays.",
        controls={"rho": Slider("Drift ρ", -0.3, -0.4, 0.4, 0.01), "steps": Slider("Steps n", 24, 1, 60)},
        presets={"No drift": {"rho": 0.0}, "Upward drift": {"rho": 0.36}, "Six steps": {"steps": 6}},
        former_names={
            "No tilt": "No drift",
            "Tilted up": "Upward drift",
            "Mean log return, fair coin": "Expected log return under p",
        },
        panels=2,
        frame=frame,
        draw=draw,
    )


class _View(NamedTuple):
    """How one limiting case is drawn. The limit lies to the right."""

    varies: str
    label: str
    ticks: tuple[float, ...]
    heights: tuple[float, float]


_VIEWS = {
    "a": _View("expiry", "Expiry T in years", (1, 0.1, 0.01, 0.001), (-20, 42)),
    "b": _View("expiry", "Expiry T in years", (1, 10, 100, 1000, 10000), (-12, 130)),
    "c": _View("volatility", "Volatility σ", (0.5, 0.1, 0.02, 0.004), (-18, 42)),
    "d": _View("spot", "Share price S", (100, 150, 200, 300, 400), (-20, 42)),
}


def four_limits() -> Lab:
    rhos = np.linspace(-0.3, 0.3, 601)

    def frame(approach: Axes, regimes: Axes) -> None:
        approach.set(xscale="log", title="On the way to the limit")
        approach.minorticks_off()
        regimes.set(xlim=(-0.3, 0.3), xlabel="Drift ρ", ylabel="Limit", title="The limit, for every ρ")

    def draw(approach: Axes, regimes: Axes, case: str, rho: float, strike: int, volatility: float) -> dict[str, str]:
        view = _VIEWS[case]
        if (approach.get_xlim(), approach.get_ylim()) != ((view.ticks[0], view.ticks[-1]), view.heights):
            approach.set_xticks(view.ticks, [f"{tick:g}" for tick in view.ticks])
            approach.set(xlim=(view.ticks[0], view.ticks[-1]), ylim=view.heights, xlabel=view.label)
            approach.set_ylabel("Price − lower bound" if case == "d" else "Price")
            regimes.set_ylim(view.heights)
        terms = {"spot": _SPOT, "strike": strike, "expiry": 1.0, "rate": _RATE, "volatility": volatility}
        grid = np.geomspace(view.ticks[0], view.ticks[-1], 36)
        floor = grid - strike * math.exp(-_RATE) if case == "d" else 0.0
        for name, tilt in (("black_scholes", 0.0), ("black_scholes_type", rho)):
            prices = np.array([formula(**{**terms, view.varies: value}, rho=tilt) for value in grid])
            approach.plot(grid, prices - floor, **model_style(name))
        ours, theirs = limit(case, **terms, rho=0.0), limit(case, **terms, rho=rho)
        regimes.axhline(ours, **model_style("black_scholes"))
        regimes.plot(rhos, [limit(case, **terms, rho=tilt) for tilt in rhos], **model_style("black_scholes_type"))
        regimes.plot(rho, theirs, **model_style("black_scholes_type", marker="s", ms=10, mec=INK), clip_on=False)
        approach.axhline(theirs, color=GREY, ls=":", lw=1.5)
        approach.legend(loc="upper center", ncols=2, columnspacing=1, borderaxespad=0)
        return {
            "Limit of formula − lower bound" if case == "d" else "Limit of the formula": f"{theirs:z.2f}",
            "Black-Scholes" if case == "d" else "of Black-Scholes": f"{ours:z.2f}",
            "Regime": _regime(case, rho, strike, volatility),
        }

    return Lab(
        title="The four limits",
        alt="Left: the paper's formula and Black-Scholes approach their limits. Right: each limit against ρ.",
        controls={
            "case": Menu("Limit", "b", {"(a) T → 0": "a", "(b) T → ∞": "b", "(c) σ → 0": "c", "(d) S → ∞": "d"}),
            "rho": Slider("Drift ρ", 0.1, -0.3, 0.3, 0.01),
            "strike": Slider("Strike K", 90, 80, 120),
            "volatility": Slider("Volatility σ", 0.2, 0.1, 0.4, 0.01),
        },
        presets={
            "Knife edge": {"rho": 0.07},
            "Near expiry": {"case": "a"},
            "Missed gain": {"case": "c", "rho": 0.2},
            "Sure loss": {"case": "c", "rho": -0.2, "strike": 110},
            "Deep in the money": {"case": "d", "rho": 0.3, "strike": 120},
        },
        former_names={
            "Last minute": "Near expiry",
            "Deep in": "Deep in the money",
            "Limit over floor, formula": "Limit of formula − lower bound",
        },
        panels=(3, 2.4),
        frame=frame,
        draw=draw,
    )


def _regime(case: str, rho: float, strike: float, volatility: float) -> str:
    if case in "ad":
        return "the same for every ρ"
    if case == "b":
        name, turning = "r + σ²/2", _RATE + volatility**2 / 2
    else:
        name, turning = "r + ln(S/K)/T", _RATE + math.log(_SPOT / strike)
    side = "equals" if abs(rho - turning) < 1e-12 else "is below" if rho < turning else "is above"
    return f"ρ {side} {name} = {turning:z.3f}"

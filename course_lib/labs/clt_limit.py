"""Labs for lesson 4, the CLT limit. Both start from the lesson's puzzle."""

import numpy as np
from matplotlib.axes import Axes
from scipy.stats import binom, norm

from .. import MODELS, Market, Option, black_scholes, price
from ..figures import BLUE, GREY, INK, RED, SKY, model_style
from ..pricing._checks.inputs import Numbers
from . import Lab, Menu, Slider

__all__ = ["binomial_and_bell", "saw_tooth"]

_SPOT, _RATE, _VOLATILITY, _STRIKE = 100.0, 0.05, 0.2, 110


def binomial_and_bell() -> Lab:
    returns = np.linspace(-1.6, 1.2, 300)

    def frame(logs: Axes, prices: Axes) -> None:
        logs.set(
            xlim=(-1, 1), ylim=(0, 3.2), xlabel="Log return", ylabel="Probability density", title="Towards the normal"
        )
        prices.set(xlim=(25, 225), ylim=(0, 0.032), xlabel="Share price at expiry", title="Towards the lognormal")
        prices.set_yticks([0, 0.01, 0.02, 0.03])
        keys = [
            prices.fill([], [], fc=SKY, label="the tree")[0],
            prices.fill([], [], fc=BLUE, label="above K")[0],
            prices.plot([], [], **model_style("black_scholes", label="the limit"))[0],
        ]
        prices.legend(handles=keys, loc="upper right")

    def draw(logs: Axes, prices: Axes, steps: int, volatility: float, strike: int, coin: str) -> dict[str, str]:
        market = Market(spot=_SPOT, rate=_RATE, volatility=volatility)
        step = MODELS["crr"](Option(kind="call", strike=strike, expiry=1), market, steps)
        p_up = {"q": step.p_up, "q′": step.p_up * step.up / market.growth(1 / steps), "½": 0.5}[coin]
        centre = market.log_drift + (volatility**2 if coin == "q′" else 0)
        rises, move, edge = np.arange(steps + 1), np.log(step.up), np.log(strike / _SPOT)
        probabilities, nodes = binom.pmf(rises, steps, p_up), move * (2 * rises - steps)
        walls, density = np.append(nodes - move, nodes[-1] + move), norm.pdf(returns, centre, volatility)

        # A bar's area is its node's probability, on either scale.
        for ax, sides, x, curve, mark in (
            (logs, walls, returns, density, edge),
            (prices, _SPOT * np.exp(walls), _SPOT * np.exp(returns), density / (_SPOT * np.exp(returns)), strike),
        ):
            heights = probabilities / np.diff(sides)
            for shown, colour in ((heights, SKY), (heights * (nodes > edge), BLUE)):
                ax.fill_between(sides, np.append(shown, 0), step="post", color=colour, lw=0)
            ax.plot(x, curve, **model_style("black_scholes"))
            ax.axvline(mark, color=RED, lw=1.5)
        mean, above = probabilities @ nodes, probabilities[nodes > edge].sum()
        deviation = np.sqrt(probabilities @ (nodes - mean) ** 2)
        return {
            "Mean log return": f"{mean:z.4f} (curve {centre:z.4f})",
            "Standard deviation": f"{deviation:.4f} (curve {volatility:.4f})",
            "Probability above K": f"{above:.4f} (curve {norm.sf(edge, centre, volatility):.4f})",
        }

    return Lab(
        title="The binomial and the normal",
        alt="The tree's probabilities as bars, under a normal curve in log return and a lognormal curve in price.",
        controls={
            "steps": Slider("Steps n", 12, 1, 300),
            "volatility": Slider("Volatility σ", _VOLATILITY, 0.15, 0.5, 0.01),
            "strike": Slider("Strike K", _STRIKE, 60, 150),
            "coin": Menu("Probability of a rise", "q", ["q", "q′", "½"]),
        },
        presets={
            "Many steps": {"steps": 300},
            "A fair coin": {"steps": 300, "coin": "½"},
            "Share measure": {"steps": 300, "coin": "q′"},
            "High volatility": {"steps": 300, "volatility": 0.5},
        },
        former_names={
            "The share's coin": "Share measure",
            "A wild share": "High volatility",
            "Spread": "Standard deviation",
            "Weight above K": "Probability above K",
        },
        panels=2,
        frame=frame,
        draw=draw,
    )


def _strike_place(strike: float, volatility: float, steps: Numbers) -> Numbers:
    """How far the strike is from the final CRR node below it to the one above, in log price: from 0 to 1."""
    move = volatility / np.sqrt(steps)
    return (np.log(strike / _SPOT) / move + steps) / 2 % 1


def saw_tooth() -> Lab:
    counts = np.arange(10, 151)

    def frame(by_steps: Axes, by_place: Axes) -> None:
        by_steps.set(xlim=(5, 155), ylim=(-0.3, 0.25), xlabel="Steps, n", ylabel="Tree − Black-Scholes")
        by_steps.set_title("The error looks erratic")
        by_place.set(xlim=(-0.06, 1.06), ylim=(-3.6, 3.6), xlabel="The strike's place, θ", ylabel="n × error")
        by_place.set_xticks([0, 0.5, 1], ["0: node", "½", "1: node"])
        by_place.set_title("But it follows one arch")
        for ax in (by_steps, by_place):
            ax.axhline(0, color=GREY, lw=1)

    def draw(by_steps: Axes, by_place: Axes, steps: int, strike: int, volatility: float) -> dict[str, str]:
        call = Option(kind="call", strike=strike, expiry=1)
        market = Market(spot=_SPOT, rate=_RATE, volatility=volatility)
        errors = np.asarray(price(call, market, "crr", counts) - black_scholes(call, market))
        places, here = np.asarray(_strike_place(strike, volatility, counts)), steps - counts[0]
        by_steps.plot(counts, errors, **model_style("crr", lw=0.7, ms=3))
        by_place.plot(places, counts * errors, **model_style("crr", linestyle="", ms=4))
        for ax, x, y in ((by_steps, steps, errors[here]), (by_place, places[here], steps * errors[here])):
            ax.plot(x, y, "D", color=RED, mec=INK, ms=11)
        return {
            "Error": f"{errors[here]:+z.5f}",
            "θ": f"{places[here]:.2f}",
            "n × error": f"{steps * errors[here]:+z.2f}",
        }

    return Lab(
        title="The saw-tooth",
        alt="Left: the tree's error zigzags as steps are added. Right: n times the error lies on a single arch.",
        controls={
            "steps": Slider("Steps n", 58, int(counts[0]), int(counts[-1])),
            "strike": Slider("Strike K", _STRIKE, 85, 120),
            "volatility": Slider("Volatility σ", _VOLATILITY, 0.12, 0.25, 0.01),
        },
        presets={
            "One more step": {"steps": 59},
            "On a node": {"steps": 109},
            "Halfway": {"steps": 110},
            "At the money": {"strike": 100},
            **{f"{steps} steps": {"steps": steps} for steps in (36, 38, 39)},  # for exercise 4.5
        },
        former_names={"Strike at the spot": "At the money"},
        panels=[1.5, 1],
        frame=frame,
        draw=draw,
    )

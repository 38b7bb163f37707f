"""Labs for lesson 12, when to stop."""

from dataclasses import replace

import numpy as np
from matplotlib.axes import Axes

from .. import Market, Option, Tree, exercise_boundary, price, tree
from ..figures import BLUE, GREY, INK, ORANGE, RED
from ..figures._early_exercise_parts import staircase
from . import Lab, Slider, Tick
from ._off_scale import flag_off_scale

__all__ = ["licence", "own_rule"]


def _follow(put: Tree, strike: float, discount: float, levels: np.ndarray) -> tuple[float, np.ndarray, np.ndarray]:
    """The value of exercising at or under `levels`, and what that loses on each date by being early, and late."""
    fall, rise = discount * np.array(put.step.probabilities)
    worth, early, late = 0.0, np.zeros(put.steps + 1), np.zeros(put.steps + 1)
    reach = np.ones(1)  # each node's state price, over the paths on which the put is not yet exercised
    for date, (stock, value) in enumerate(zip(put.stock, put.value, strict=True)):
        payoff = np.maximum(strike - stock, 0)
        stops = (stock <= levels[date]) | (date == put.steps)
        worth += (reach * stops) @ payoff
        early[date] = (reach * stops) @ (value - payoff)
        if date < put.steps:
            reach, later = reach * ~stops, put.value[date + 1]
            late[date] = reach @ (value - fall * later[:-1] - rise * later[1:])
            reach = np.convolve(reach, [fall, rise])
    return worth, early, late


def own_rule() -> Lab:
    strike, steps = 110, 200
    put = Option(kind="put", strike=strike, expiry=1, exercise="american")
    market = Market(spot=100, rate=0.05, volatility=0.2)
    nodes, times = tree(put, market, "crr", steps), np.linspace(0, 1, steps + 1)
    best = staircase(exercise_boundary(put, market, steps=steps), put)

    def frame(rule: Axes, loss: Axes) -> None:
        rule.set(xlim=(0, 1), ylim=(45, 118), xlabel="Years from today", ylabel="Share price")
        rule.set_title("You exercise in the shaded region")
        rule.axhline(strike, color=GREY, ls=":", lw=1.5)
        rule.text(0.02, strike + 1.5, "strike", color=GREY)
        loss.set(xlim=(-0.02, 1), ylim=(-0.05, 2.6), xlabel="Years from today", ylabel="Lost so far, valued today")
        loss.set_title("Two ways to lose")

    def draw(rule: Axes, loss: Axes, today: int, midway: int, end: int, reveal: bool) -> dict[str, str]:
        levels = np.interp(times, [0, 0.5, 1], [today, midway, end])
        worth, early, late = _follow(nodes, strike, float(market.discount(1 / steps)), levels)
        rule.fill_between(times, levels, 45, fc="#FBE3D3", lw=0)
        rule.plot(times, levels, color=RED, label="your boundary")
        rule.plot(0, market.spot, "o", color=INK, ms=9, clip_on=False, label="the spot")
        if reveal:
            rule.plot(*best, color=INK, ls="--", lw=1.8, label="optimal boundary")
        rule.legend(loc="lower right", bbox_to_anchor=(1, 0.07))
        for lost, name, colour, line in ((early, "too early", BLUE, "-"), (late, "too late", ORANGE, "--")):
            loss.plot(times, lost.cumsum(), color=colour, ls=line, label=name)
        flag_off_scale(loss, times, np.maximum(early.cumsum(), late.cumsum()), "{:.2f}")
        loss.legend(loc="upper left", ncols=2)
        return {
            "Your rule": f"{worth:.2f}",
            "Optimal": f"{nodes.price:.2f}",
            "Lost by being early": f"{early.sum():z.2f}",
            "By being late": f"{late.sum():z.2f}",
        }

    return Lab(
        title="Draw your own rule",
        alt="Left: your exercise boundary for a put. Right: what that rule loses as the year goes by, from "
        "exercising too early and too late.",
        controls={
            "today": Slider("Level today", 80, 50, strike),
            "midway": Slider("At six months", 80, 50, strike),
            "end": Slider("Near expiry", 80, 50, strike),
            "reveal": Tick("Show the optimal boundary"),
        },
        main_slider="midway",
        presets={
            "At once": {"today": 110, "midway": 110, "end": 110},
            "At expiry": {"today": 50, "midway": 50, "end": 50},
            "Nervous": {"today": 97, "midway": 97, "end": 97},
            "Best flat": {"today": 91, "midway": 91, "end": 91},
            "Nearly optimal": {"today": 89, "midway": 91, "end": 102, "reveal": True},
        },
        former_names={"Hold on": "At expiry", "Nearly right": "Nearly optimal", "The best": "Optimal"},
        panels=2,
        frame=frame,
        draw=draw,
    )


def _probability_of_exercise(call: Tree, strike: float) -> float:
    """Under Q, on any date up to expiry, for a holder who exercises optimally."""
    fall, rise = call.step.probabilities
    later = np.zeros(call.steps + 2)
    for stock, value in zip(call.stock[::-1], call.value[::-1], strict=True):
        later = np.where((stock > strike) & (value <= stock - strike + 1e-9), 1, fall * later[:-1] + rise * later[1:])
    return float(later[0])


def licence() -> Lab:
    cost, steps = 95, 150
    values, volatilities = np.arange(50.0, 221.0), np.linspace(0.05, 0.5, 10)

    def frame(by_value: Axes, by_volatility: Axes) -> None:
        by_value.set(xlim=(50, 220), ylim=(-10, 180), xlabel="Value of the open mine", ylabel="Value today")
        by_value.set_title("Open it where the two meet")
        by_volatility.set(xlim=(0.03, 0.52), ylim=(-2, 60), xlabel="Volatility σ", title="Uncertainty adds value")
        by_value.plot(values, values - cost, color=INK, ls=":", lw=2, label="net present value")

    def draw(
        by_value: Axes, by_volatility: Axes, volatility: float, value: int, payout: float, years: int
    ) -> dict[str, str]:
        right = Option(kind="call", strike=cost, expiry=years, exercise="american")
        market = Market(spot=value, rate=0.05, volatility=volatility, dividend_yield=payout)
        curve = np.asarray(price(right, replace(market, spot=values), "crr", steps))
        worth, opens = np.interp(value, values, curve), values[(values > cost) & (curve <= values - cost + 1e-9)]
        by_value.plot(values, curve, color=RED, label="the licence")
        by_value.plot(value, worth, "o", color=RED, ms=10)
        if opens.size:
            by_value.axvspan(opens[0], values[-1], fc="#FBE3D3", lw=0, alpha=0.6, zorder=0)
        by_value.legend(loc="upper left")
        others = [float(price(right, replace(market, volatility=each), "crr", steps)) for each in volatilities]
        by_volatility.plot(volatilities, others, color=RED, label="the licence")
        by_volatility.plot(volatility, worth, "o", color=RED, ms=10)
        by_volatility.plot(volatilities, np.full(volatilities.size, max(value - cost, 0)), color=INK, ls=":", lw=2)
        flag_off_scale(by_volatility, volatilities, others)
        ever = _probability_of_exercise(tree(right, market, "crr", steps), cost)
        beyond = f"over {values[-1]:.0f}" if payout else "none"
        return {
            "Net present value": f"{value - cost}".replace("-", "−"),
            "Licence": f"{worth:.2f}",
            "Threshold": f"about {opens[0]:.0f}" if opens.size else beyond,
            "Today": "open" if value in opens else "wait",
            "Probability under Q of ever opening": f"{ever:.1%}",
        }

    return Lab(
        title="Open the mine, or wait",
        alt="Left: a licence's value against the mine's value, lying above the net present value until they meet. "
        "Right: its value rises with the volatility.",
        controls={
            "volatility": Slider("Volatility σ", 0.25, 0.05, 0.5, 0.01, ".0%"),
            "value": Slider("Mine's value S", 120, 60, 150),
            "payout": Slider("Payout y", 0.08, 0.0, 0.15, 0.01, ".0%"),
            "years": Slider("Years left", 3, 1, 10),
        },
        presets={
            "Nearly certain": {"volatility": 0.05},
            "Calm, low payout": {"volatility": 0.05, "payout": 0.02},
            "Volatile": {"volatility": 0.45},
            "High payout": {"payout": 0.15},
            "No payout": {"payout": 0.0},
            "Under water": {"value": 80},
        },
        former_names={"Wild": "Volatile", "Rich payout": "High payout", "Open today at": "Threshold", "So": "Today"},
        panels=2,
        frame=frame,
        draw=draw,
    )

"""Labs for lesson 8, early exercise and dividends."""

from dataclasses import replace

import numpy as np
from matplotlib.axes import Axes

from .. import Market, Option, black_scholes, early_exercise_premium, exercise_boundary, price, tree
from ..figures import BLUE, GREY, INK, RED, draw_tree, frame_tree
from ..figures._early_exercise_parts import staircase
from . import Lab, Menu, Slider
from ._off_scale import flag_off_scale

__all__ = ["boundary", "dividend_date", "exercised_nodes"]


def exercised_nodes() -> Lab:
    steps = 4

    def frame(ax: Axes) -> None:
        frame_tree(ax, steps)
        ax.set(
            xlabel="Step (strike 50, five months in all)",
            title="Shaded squares: exercise value exceeds continuation value",
        )

    def draw(ax: Axes, kind: str, spot: int, rate: float, volatility: float) -> dict[str, str]:
        option = Option(kind=kind, strike=50, expiry=5 / 12, exercise="american")
        market = Market(spot=spot, rate=rate, volatility=volatility)
        nodes = tree(option, market, "crr", steps)
        draw_tree(ax, nodes, size=11)
        european = price(replace(option, exercise="european"), market, "crr", steps)
        return {
            "American": f"{nodes.price:.2f}",
            "European": f"{european:.2f}",
            "Early exercise premium": f"{nodes.price - european:z.2f}",
            "Nodes exercised early": f"{sum(date.sum() for date in nodes.exercise)}",
        }

    return Lab(
        title="Where to exercise",
        alt="A four-step tree of share prices and option values, with the nodes of early exercise drawn as squares.",
        controls={
            "kind": Menu("Option", "put", ["put", "call"]),
            "spot": Slider("Spot S", 50, 30, 70),
            "rate": Slider("Rate r", 0.1, -0.05, 0.15, 0.01, ".0%"),
            "volatility": Slider("Volatility σ", 0.4, 0.1, 0.6, 0.01, ".0%"),
        },
        main_slider="rate",
        presets={
            "Deep in the money": {"spot": 35},
            "No interest": {"spot": 35, "rate": 0.0},
            "A call": {"kind": "call", "spot": 65},
            "Call, negative rate": {"kind": "call", "spot": 65, "rate": -0.03},
        },
        frame=frame,
        draw=draw,
    )


def boundary() -> Lab:
    strike, top = 100, 220

    def frame(ax: Axes) -> None:
        ax.set(xlim=(0, 1), xlabel="Years from today (expiry is at 1)", ylabel="Share price")
        ax.set_title("The exercise boundary")
        ax.axhline(strike, color=GREY, ls="--", lw=1.5)

    def draw(ax: Axes, kind: str, rate: float, volatility: float, dividend_yield: float) -> dict[str, str]:
        option = Option(kind=kind, strike=strike, expiry=1, exercise="american")
        market = Market(spot=strike, rate=rate, volatility=volatility, dividend_yield=dividend_yield)
        times, prices = staircase(exercise_boundary(option, market, steps=600), option)
        ax.set_ylim((85, top) if kind == "call" else (0, 115))
        ax.text(0.01, strike - 7 * option.sign, "strike", color=GREY, va="center")
        if (prices < top).any():
            far = top if kind == "call" else 0
            ax.fill_between(times, np.minimum(prices, top), far, fc="#FBE3D3", lw=0)
            ax.plot(times, prices, color=RED)
            flag_off_scale(ax, times, prices)
            ax.set_title(f"Exercise the {kind} when the share enters the shaded region")
        else:
            verdict = f"exercised only above {top}" if times.size else "never exercised early"
            ax.set_title(f"This {kind} is {verdict}")
            ax.text(0.5, 0.5, "continuation region", ha="center", size=16, transform=ax.transAxes)
        today = "never"
        if times.size and times[0] == 0:
            today = f"{'above' if kind == 'call' else 'below'} about {prices[0]:.0f}"
        premium = early_exercise_premium(option, market, "leisen_reimer", 201)
        return {"Exercise today": today, "Early exercise premium at S = 100": f"{premium:z.2f}"}

    return Lab(
        title="The exercise boundary",
        alt="Share price against time. A put is exercised below a curve that rises to the strike at expiry.",
        controls={
            "kind": Menu("Option", "put", ["put", "call"]),
            "rate": Slider("Rate r", 0.05, -0.04, 0.12, 0.01, ".0%"),
            "volatility": Slider("Volatility σ", 0.2, 0.1, 0.5, 0.01, ".0%"),
            "dividend_yield": Slider("Yield y", 0.0, 0.0, 0.12, 0.01, ".0%"),
        },
        main_slider="volatility",
        presets={
            "High volatility": {"volatility": 0.4},
            "High rate": {"rate": 0.12},
            "Put, yield": {"dividend_yield": 0.1},
            "Call, yield": {"kind": "call", "dividend_yield": 0.1},
            "Call, r < 0": {"kind": "call", "rate": -0.02},
        },
        former_names={"Wild share": "High volatility"},
        frame=frame,
        draw=draw,
    )


_CALL = Option(kind="call", strike=90, expiry=1)


def _gain_from_exercise(spots: np.ndarray, market: Market, date: float, cash: float) -> np.ndarray:
    """S - K, less the call that is left after the drop. With r ≥ 0 and no more dividends, that call is European."""
    held = black_scholes(replace(_CALL, expiry=_CALL.expiry - date), replace(market, spot=spots - cash))
    return spots - _CALL.strike - held


def dividend_date() -> Lab:
    american = replace(_CALL, exercise="american")
    dates = np.linspace(0.05, 0.95, 6)
    spots = np.append(np.arange(80.0, 160.0, 0.1), np.arange(160.0, 500.0))

    def frame(decision: Axes, today: Axes) -> None:
        decision.set(xlim=(80, 160), ylim=(-16, 12), xlabel="Share price just before the drop")
        decision.set(ylabel="Gain from exercising", title="Above zero, exercise wins")
        decision.axhline(0, color=INK, lw=1)
        today.set(xlim=(0, 1), ylim=(4, 22), xlabel="Ex-dividend date, in years", ylabel="The call today")
        today.set_title("Early exercise avoids the drop")

    def draw(decision: Axes, today: Axes, date: float, cash: float, rate: float) -> dict[str, str]:
        market = Market(spot=100, rate=rate, volatility=0.2)
        gain = _gain_from_exercise(spots, market, date, cash)
        wins = gain > 1e-9
        decision.plot(spots, gain, color=RED)
        decision.fill_between(spots[wins], gain[wins], fc="#FBE3D3", lw=0)

        def value(option: Option, when: float, steps: int) -> float:
            return float(price(option, replace(market, dividends=[(when, cash)]), "leisen_reimer", steps))

        chosen = []
        for option, colour, line, marker in ((american, RED, "-", "s"), (_CALL, BLUE, "--", "o")):
            # A short tree is close enough for the eye; the readout gets a longer one.
            curve = [value(option, when, 15) for when in dates]
            chosen.append(value(option, date, 301))
            today.plot(dates, curve, color=colour, ls=line, label=str(option.exercise).title())
            today.plot(date, chosen[-1], marker, color=colour, ms=10)
        today.legend(loc="lower center", ncols=2)
        return {
            "American": f"{chosen[0]:.2f}",
            "European": f"{chosen[1]:.2f}",
            "Exercise just before the drop": f"above about {spots[wins][0]:.0f}" if wins.any() else "never",
        }

    return Lab(
        title="A dividend's date and size",
        alt="Left: the gain from exercising a call just before a dividend. Right: the American call's price climbs "
        "with the ex-dividend date, while the European one barely moves.",
        controls={
            "date": Slider("Ex-dividend date", 0.5, 0.05, 0.95, 0.05),
            "cash": Slider("Dividend D", 5.0, 0.0, 10.0, 0.1, ".1f"),
            "rate": Slider("Rate r", 0.05, 0.0, 0.1, 0.01, ".0%"),
        },
        presets={
            "Early": {"date": 0.05},
            "Late": {"date": 0.95},
            "Small dividend": {"cash": 2.0},
            "Large dividend": {"cash": 10.0},
        },
        panels=2,
        frame=frame,
        draw=draw,
    )

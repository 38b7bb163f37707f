"""Labs for lesson 15, when interest rates move. The first and the last use its yield curve."""

from functools import lru_cache

import numpy as np
from matplotlib.axes import Axes

from .. import Bond, Option, rate_tree
from ..figures import BLUE, GREEN, GREY, INK, ORANGE, RED
from ..figures._rates_parts import draw_rate_branches
from . import Lab, Slider

__all__ = ["callable_bond", "fit_a_date", "forward_and_forecast"]

_YIELDS, _YEARS = np.array([0.04, 0.05, 0.055, 0.058, 0.06]), np.arange(1, 6)


def fit_a_date() -> Lab:
    curve, centres = (1 + _YIELDS) ** -_YEARS, np.linspace(0.04, 0.09, 21)

    def frame(tree: Axes, miss: Axes) -> None:
        tree.set(xlim=(-0.3, 4.3), ylim=(-10, 23), xticks=range(5), xlabel="Date, in years", ylabel="Short rate, %")
        tree.set_title("A dot's area is its state price")
        miss.set(xlim=(3.9, 9.1), ylim=(-3, 3), xlabel="Centre of the date's rates, %", ylabel="Error in the price")
        miss.set_title("One centre makes the error zero")
        miss.axhline(0, color=GREY, lw=1)

    def draw(tree: Axes, miss: Axes, centre: float, date: int, volatility: float) -> dict[str, str]:
        fitted, gaps = rate_tree(curve[:date], volatility), volatility * np.arange(-date, date + 1, 2)
        heights = [100 * level for level in [*fitted.rates, centre + gaps]]
        draw_rate_branches(tree, heights)
        for n, (level, state_prices) in enumerate(zip(heights, fitted.state_prices, strict=True)):
            for rate, state_price in zip(level, state_prices, strict=True):
                tree.plot(n, rate, "o", color=RED if n == date else BLUE, ms=24 * np.sqrt(state_price))
        *prices, price = 100 / (1 + np.add.outer([*centres, centre], gaps)) @ fitted.state_prices[date]
        market = 100 * curve[date]
        miss.plot(100 * centres, np.array(prices) - market, color=INK, label=f"100 due at date {date + 1}")
        miss.plot(100 * centre, price - market, "o", color=RED, ms=11)
        miss.legend(loc="upper right")
        return {
            "Tree's price": f"{price:.2f}",
            "Market's price": f"{market:.2f}",
            "Forward rate": f"{curve[date - 1] / curve[date] - 1:.2%}",
        }

    return Lab(
        title="Calibrate one date",
        alt="Left: a tree of rates whose last date slides up and down. Right: a bond's pricing error, crossing zero.",
        controls={
            "centre": Slider("Centre", 0.05, 0.04, 0.09, 0.0001, ".2%"),
            "date": Slider("Date", 1, 1, 4),
            "volatility": Slider("Volatility σ", 0.02, 0, 0.03, 0.001, ".1%"),
        },
        presets={
            "Date 1, forward": {"centre": 0.0601},
            "Date 1, calibrated": {"centre": 0.0605},
            "Date 3, forward": {"date": 3, "centre": 0.0671},
            "Date 3, calibrated": {"date": 3, "centre": 0.0693},
        },
        former_names={"Date 1, fitted": "Date 1, calibrated", "Date 3, fitted": "Date 3, calibrated"},
        panels=2,
        frame=frame,
        draw=draw,
    )


def forward_and_forecast() -> Lab:
    dates = np.arange(21)

    def frame(ax: Axes) -> None:
        ax.set(xlim=(0, 20.3), ylim=(-3, 14), xticks=dates[::5], xlabel="Date, in years", ylabel="Short rate, %")
        ax.set_title("One flat yield curve fits many expected rates")
        ax.axhline(0, color=GREY, lw=1)

    def draw(ax: Axes, volatility: float, p: float) -> dict[str, str]:
        under_q = np.array([level.mean() for level in rate_tree(1.05 ** -(dates + 1.0), volatility).rates])
        under_p = under_q + 2 * volatility * dates * (p - 0.5)  # each extra rise adds 2σ
        ax.plot(dates, np.full(dates.size, 5), color=RED, label="forward rate")
        ax.plot(dates, 100 * under_q, "--", color=BLUE, label="expected rate, risk-neutral")
        ax.plot(dates, 100 * under_p, "o", color=GREEN, ms=6, label="expected rate, real-world")
        ax.legend(loc="upper left")
        return {
            "At date 20, the forward rate": "5.00%",
            "Expected rate under Q": f"{under_q[-1]:.2%}",
            "Expected rate under P": f"{under_p[-1]:z.2%}",
        }

    return Lab(
        title="Forward and forecast",
        alt="Over twenty years the forward rate stays flat, while the expected short rate curves away from it.",
        controls={
            "volatility": Slider("Volatility σ", 0.01, 0, 0.014, 0.001, ".1%"),
            "p": Slider("Real-world probability p", 0.5, 0.3, 0.55, 0.01),
        },
        presets={
            "No volatility": {"volatility": 0},
            "Half the volatility": {"volatility": 0.005},
            "A risk premium": {"p": 0.4},
        },
        former_names={
            "No doubt": "No volatility",
            "Half the doubt": "Half the volatility",
            "Paid for risk": "A risk premium",
            "Average under q": "Expected rate under Q",
            "Average under p": "Expected rate under P",
        },
        frame=frame,
        draw=draw,
    )


@lru_cache(maxsize=4096)
def _plain_and_callable(shift: float, volatility: float, coupon: float, first: int) -> tuple[float, float]:
    tree, bond = rate_tree((1 + _YIELDS + shift) ** -_YEARS, volatility), Bond(maturity=5, coupon=coupon)
    plain = tree.price(bond)
    return plain, plain - tree.price(Option(kind="call", strike=100, expiry=4, exercise=range(first, 5)), on=bond)


def callable_bond() -> Lab:
    shifts, volatilities = np.linspace(-0.04, 0.04, 17), np.linspace(0, 0.04, 9)

    def frame(by_rate: Axes, by_sigma: Axes) -> None:
        by_rate.set(xlim=(-4.2, 4.2), xlabel="Change in every yield, points", ylabel="Price today")
        by_sigma.set(xlim=(-0.1, 4.1), xlabel="Volatility σ, %")
        for ax, title in ((by_rate, "The call limits the gain"), (by_sigma, "Volatility costs the holder")):
            ax.set(ylim=(77, 136), title=title)

    def draw(by_rate: Axes, by_sigma: Axes, shift: float, volatility: float, coupon: float, first: int) -> dict:
        plain, callable_ = _plain_and_callable(shift, volatility, coupon, first)
        for ax, across, here, prices in (
            (by_rate, shifts, shift, [_plain_and_callable(x, volatility, coupon, first) for x in shifts]),
            (by_sigma, volatilities, volatility, [_plain_and_callable(shift, x, coupon, first) for x in volatilities]),
        ):
            ax.plot(100 * across, np.array(prices)[:, 0], "--", color=BLUE, label="straight bond")
            ax.plot(100 * across, np.array(prices)[:, 1], color=ORANGE, label="callable bond")
            ax.plot(100 * here, callable_, "o", color=INK, ms=10)
        by_rate.legend(loc="upper right")
        return {
            "Straight bond": f"{plain:.2f}",
            "Callable bond": f"{callable_:.2f}",
            "The issuer's call": f"{plain - callable_:.2f}",
        }

    return Lab(
        title="A callable bond",
        alt="A straight bond and a callable one, against yields and against volatility. The callable one is lower.",
        controls={
            "shift": Slider("Change in yields", 0, -0.04, 0.04, 0.005, ".1%"),
            "volatility": Slider("Volatility σ", 0.02, 0, 0.04, 0.005, ".1%"),
            "coupon": Slider("Coupon", 7, 5, 9, 0.5, ".1f"),
            "first": Slider("First call date", 1, 1, 4),
        },
        presets={
            "Yields fall": {"shift": -0.03},
            "Yields rise": {"shift": 0.03},
            "Double the volatility": {"volatility": 0.04},
            "Call protection": {"first": 4},
        },
        former_names={
            "Wilder rates": "Double the volatility",
            "Protected": "Call protection",
            "Plain": "Straight bond",
            "Callable": "Callable bond",
        },
        panels=2,
        frame=frame,
        draw=draw,
    )

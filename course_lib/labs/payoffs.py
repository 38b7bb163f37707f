"""Labs for lesson 1, payoffs and parity. All three trade on the lesson's price list."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes

from .. import Leg, Market, Option, Position, price_bounds
from ..figures import BLUE, GREEN, GREY, INK, ORANGE, PURPLE, RED
from . import Lab, Menu, Slider
from ._off_scale import flag_off_scale
from ._payoffs_trades import bound_trade, outlook, parity_trade

__all__ = ["build_a_position", "floor_and_ceiling", "misprice_a_quote"]

_SPOT, _RATE, _STRIKE = 100, 0.05, 110
_CALLS = {80: 24.59, 90: 16.70, 100: 10.45, 110: 6.04}
_PUTS = {80: 0.69, 90: 2.31, 100: 5.57}  # the put at 110 is the lesson's puzzle


def build_a_position() -> Lab:
    prices = np.arange(50.0, 151.0, 10.0)
    looks: dict[str, dict[str, Any]] = {
        "shares": {"color": GREEN, "ls": "-", "lw": 1.6},
        "puts": {"color": ORANGE, "ls": "-.", "lw": 2},
        "calls": {"color": BLUE, "ls": "--", "lw": 2},
        "other calls": {"color": PURPLE, "ls": ":", "lw": 2.4},
    }

    def frame(ax: Axes) -> None:
        ax.set(xlim=(50, 150), ylim=(-55, 55), xlabel="Share price at expiry", ylabel="Profit")
        ax.set_title("Add up the legs to get the position")
        ax.axhline(0, color=GREY, lw=1)
        for name, look in looks.items():
            ax.plot([], [], label=name, **look)
        ax.plot([], [], color=INK, lw=4, label="together")
        ax.legend(loc="center left", bbox_to_anchor=(1, 0.5))

    def draw(
        ax: Axes, puts: int, calls: int, others: int, put_strike: int, call_strike: int, other_strike: int, shares: int
    ) -> dict[str, str]:
        position = Position(
            Leg(kind="stock", quantity=shares, premium=_SPOT),
            Leg(kind="put", strike=put_strike, quantity=puts, premium=_PUTS[put_strike]),
            Leg(kind="call", strike=call_strike, quantity=calls, premium=_CALLS[call_strike]),
            Leg(kind="call", strike=other_strike, quantity=others, premium=_CALLS[other_strike]),
        )
        ax.plot(prices, position.profit(prices), color=INK, lw=4)
        flag_off_scale(ax, prices, position.profit(prices), "together {:.0f}")
        for leg, look in zip(position.legs, looks.values(), strict=True):
            if leg.quantity:
                ax.plot(prices, Position(leg).profit(prices), **look)
        worst, best, break_even = outlook(position)
        return {
            "Cost today": _amount(position.cost),
            "Worst profit": _amount(worst),
            "Best profit": _amount(best),
            "Breaks even at": " and ".join(map(_amount, break_even)) or ("every price" if best == 0 else "no price"),
        }

    return Lab(
        title="Build a position",
        alt="Thin lines show the profit of each leg against the final share price, and a thick line shows their sum.",
        controls={
            "puts": Slider("Puts", 1, -2, 2),
            "put_strike": Menu("Put strike", 100, list(_PUTS)),
            "calls": Slider("Calls", 1, -2, 2),
            "call_strike": Menu("Call strike", 100, list(_CALLS)),
            "others": Slider("Other calls", 0, -2, 2),
            "other_strike": Menu("Other strike", 110, list(_CALLS)),
            "shares": Slider("Shares", 0, -1, 1),
        },
        main_slider="shares",
        presets={
            "Straddle": {},
            "Bull spread": {"puts": 0, "call_strike": 90, "others": -1},
            "Protective put": {"shares": 1, "calls": 0, "put_strike": 90},
            "Short call": {"puts": 0, "calls": -1},
            "No risk at all": {"shares": 1, "calls": -1},
        },
        former_names={"Spread": "Bull spread", "Hedged share": "Protective put", "Written call": "Short call"},
        frame=frame,
        draw=draw,
    )


def floor_and_ceiling() -> Lab:
    prices = np.arange(0.0, 201.0)

    def frame(band: Axes, later: Axes) -> None:
        band.set(xlim=(0, 170), ylim=(-6, 170), xlabel="Share price today", ylabel=f"Price at strike {_STRIKE}")
        later.set(xlim=(0, 200), ylim=(-70, 235), xlabel="Share price at expiry", ylabel="Profit, after interest")
        later.axhline(0, color=GREY, lw=1)

    def draw(band: Axes, later: Axes, kind: str, quote: int, spot: int) -> dict[str, str]:
        option, market = Option(kind=kind, strike=_STRIKE, expiry=1), _market(spot)
        growth = float(market.growth(option.expiry))
        floors, ceilings = price_bounds(option, _market(prices))
        band.fill_between(prices, floors, ceilings, color=GREEN, alpha=0.15, lw=0)
        band.plot(prices, ceilings, color=INK, ls="-.")
        band.plot(prices, floors, color=BLUE)

        name, position = bound_trade(option, market, quote)
        worst = outlook(position, growth).worst
        is_arbitrage = worst >= 0
        band.plot(spot, quote, "X" if is_arbitrage else "o", color=RED if is_arbitrage else INK, ms=12)
        band.set_title(f"This {kind} is {'mispriced' if is_arbitrage else 'within its bounds'}")
        profit = position.profit(prices, growth)
        later.fill_between(prices, np.maximum(profit, 0), color=GREEN, alpha=0.15, lw=0)
        later.fill_between(prices, np.minimum(profit, 0), color=RED, alpha=0.25, lw=0)
        later.plot(prices, profit, color=INK)
        later.set_title(name, size=12.5)
        floor, ceiling = price_bounds(option, market)
        return {
            "Lower bound": f"{floor:.2f}",
            "Upper bound": f"{ceiling:.2f}",
            "Cash today": _amount(-position.cost),
            "Worst profit at expiry": _amount(worst),
            "Verdict": "an arbitrage" if is_arbitrage else "no arbitrage",
        }

    return Lab(
        title="Bounds on a price",
        alt="Left: a quote and the band between its bounds. Right: the profit of the trade for the nearer bound.",
        controls={
            "kind": Menu("Option", "call", ["call", "put"]),
            "quote": Slider("Its quote", 30, 0, 120),
            "spot": Slider("Spot price S", 150, 10, 160),
        },
        presets={
            "Cheap call": {},
            "Expensive call": {"spot": 60, "quote": 80},
            "Put at 2": {"kind": "put", "spot": _SPOT, "quote": 2},
            "Put at 30": {"kind": "put", "spot": _SPOT, "quote": 30},
            "Put at 108": {"kind": "put", "spot": _SPOT, "quote": 108},
        },
        former_names={"Dear call": "Expensive call", "Floor": "Lower bound", "Ceiling": "Upper bound"},
        panels=2,
        frame=frame,
        draw=draw,
    )


def misprice_a_quote() -> Lab:
    option = Option(kind="call", strike=_STRIKE, expiry=1)
    columns = ["call", "put", "share", "bank", "total"]

    def frame(today: Axes, later: Axes) -> None:
        for ax, when in ((today, "Today"), (later, "At expiry")):
            ax.set(xlim=(-0.65, 4.65), ylim=(-230, 230), xticks=range(5), xticklabels=columns, xlabel=when)
            ax.axhline(0, color=INK, lw=1)
            ax.grid(False, axis="x")
        today.set_ylabel("Cash to you")

    def draw(today: Axes, later: Axes, put: float, call: float, final: int, rate: float) -> dict[str, str]:
        name, position = parity_trade(option, _market(_SPOT, rate), call, put)
        _cash_bars(today, [-leg.quantity * leg.premium for leg in position.legs])
        _cash_bars(later, [float(leg.payoff(final)) for leg in position.legs])
        kept = round(-position.cost, 2)
        today.set_title(f"You keep {kept:.2f}" if kept else "There is nothing to keep")
        later.set_title(f"At {final} the legs cancel")
        return {
            "C − P": _amount(call - put),
            "S − discounted K": _amount(_SPOT - position.legs[-1].premium),
            "Arbitrage" if kept else "No arbitrage": name if kept else "the quotes obey parity",
        }

    return Lab(
        title="Misprice a quote",
        alt="Bars of cash from a call, a put, a share and a loan. They sum to a gain today and to 0 at expiry.",
        controls={
            "put": Slider("Put quote P", 5.0, 0.0, 25.0, 0.01),
            "call": Slider("Call quote C", _CALLS[_STRIKE], 0.0, 25.0, 0.01),
            "final": Slider("Share ends at", 130, 20, 180),
            "rate": Slider("Risk-free rate r", _RATE, -0.02, 0.12, 0.005, ".1%"),
        },
        main_slider="final",
        presets={
            "Share soars": {"final": 180},
            "Share crashes": {"final": 20},
            "Expensive put": {"put": 20.0},
            "Fair quote": {"put": 10.68},
            "Rates rise": {"put": 10.68, "rate": 0.1},
        },
        former_names={"Put too dear": "Expensive put"},
        panels=2,
        frame=frame,
        draw=draw,
    )


def _market(spot: Any, rate: float = _RATE) -> Market:
    return Market(spot=spot, rate=rate, volatility=0)  # bounds and parity never read the volatility


def _cash_bars(ax: Axes, flows: list[float]) -> None:
    heights = [*flows, sum(flows)]
    ax.vlines(range(5), 0, heights, colors=[BLUE, ORANGE, GREEN, PURPLE, INK], lw=30)
    for place, height in enumerate(heights):
        below = height < -0.005
        ax.text(place, height + (-33 if below else 8), _amount(height), ha="center", size=11.5)


def _amount(number: float) -> str:
    if np.isinf(number):
        return "no limit" if number > 0 else "a loss without limit"
    return f"{number:z.2f}".replace("-", "−")

"""Figures for lesson 5, the generalised CRR tree, and the rows of the paper that it teaches."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, NullLocator

from .. import MODELS, Market, Option, error_curve, generalised_crr
from ..data.wig20 import Wig20Row, wig20_rows
from . import BLUE, GREY, INK, RED, model_style, new_figure, picture
from ._generalised_rho_parts import draw_tilted_tree, formula, limit

__all__ = ["centred_error", "gap_payoffs", "tilted_trees", "wig20_rows", "wig20_tables"]

# Tables 1-4, and again 5-8: the limiting case, the column that varies, its label, and the limit in symbols.
_TABLES = (
    ("a", "days", "Days to expiry", "T → 0"),
    ("b", "days", "Days to expiry", "T → ∞"),
    ("c", "variance", "Variance σ²", "σ → 0"),
    ("d", "spot", "Index level S", "S → ∞"),
)


@picture("Small trees side by side, in log return against time. They have one shape, sheared up or down by ρ.")
def tilted_trees(rhos: Sequence[float], volatility: float, steps: int) -> Figure:
    figure, axes = new_figure(len(rhos), sharey=True, squeeze=False, height=3.6)
    for ax, rho in zip(axes[0], rhos, strict=True):
        draw_tilted_tree(ax, rho, volatility, 1.0, steps)
        ax.set(xlabel="Years", xticks=[0, 0.5, 1])
        ax.set_title(f"ρ = {rho:g}".replace("-", "−"), weight="normal")
    axes[0][0].set_ylabel("Log return")
    figure.suptitle("ρ tilts the tree, and leaves its width alone")
    return figure


@picture("A call's payoff and a gap call's, for each ρ. A low trigger adds losses; a high trigger removes gains.")
def gap_payoffs(option: Option, rhos: Sequence[float]) -> Figure:
    figure, axes = new_figure(len(rhos), sharey=True, squeeze=False)
    strike = float(option.strike)
    triggers = strike * np.exp(np.array(rhos) * option.expiry)
    low, high = 0.85 * min(strike, triggers.min()), 1.1 * max(strike, triggers.max())
    for ax, rho, trigger in zip(axes[0], rhos, triggers, strict=True):
        prices = np.sort([low, strike, trigger, np.nextafter(trigger, np.inf), high])
        call, gap = np.maximum(prices - strike, 0), (prices - strike) * (prices > trigger)
        ax.plot(prices, call, **model_style("black_scholes", label="the call"))
        ax.plot(prices, gap, **model_style("black_scholes_type", label="the gap call"))
        ax.fill_between(prices, call, gap, color=RED, alpha=0.15, lw=0, label="the holder's shortfall")
        ax.set_xlabel("Underlying's price at expiry")
        ax.locator_params(axis="x", nbins=4)
        ax.set_title(f"ρ = {rho:.3f}: trigger at {trigger:.0f}".replace("-", "−"), weight="normal")
    axes[0][0].set_ylabel("Payoff")
    axes[0][0].legend(loc="upper left")
    figure.suptitle("Whichever way the trigger moves from the strike, the holder is worse off")
    return figure


@picture(
    "A panel for each of the paper's tables. Its seven printed prices lie on the curve of its formula, which "
    "approaches the limit. The Black-Scholes curve runs above and approaches the same limit."
)
def wig20_tables(tables: Sequence[int]) -> Figure:
    rows = (len(tables) + 1) // 2
    figure, axes = new_figure(2, rows, squeeze=False, height=0.8 + 2.4 * rows)
    for ax, table in zip(axes.flat, tables, strict=False):
        _draw_table(ax, table)
    if len(tables) % 2:
        axes[-1][-1].remove()
    figure.legend(*axes[0][0].get_legend_handles_labels(), loc="outside lower center", ncols=4)
    figure.suptitle("The printed prices lie on the paper's formula, and head for its limits")
    return figure


def _draw_table(ax: Axes, table: int) -> None:
    rows = wig20_rows(table)
    case, column, label, symbols = _TABLES[(table - 1) % 4]
    printed_at = [getattr(row, column) for row in rows]
    grid = np.geomspace(printed_at[0], printed_at[-1], 60)
    between = [rows[0]._replace(**{column: value}) for value in grid]

    def floor(row: Wig20Row) -> float:
        return row.spot - row.strike * np.exp(-row.rate * row.days / 360) if case == "d" else 0.0

    for name, rho in (("black_scholes_type", rows[0].rho), ("black_scholes", 0.0)):
        ax.plot(grid, [formula(*_terms(row), rho) - floor(row) for row in between], **model_style(name))
    ax.plot(printed_at, [row.printed_price - floor(row) for row in rows], "o", color=BLUE, ms=7, label="Printed")
    ax.axhline(limit(case, *_terms(rows[0]), rows[0].rho), color=GREY, ls=":", lw=2, label="Limit")
    if case != "d":
        ax.set_xscale("log")
        ax.xaxis.set_major_locator(LogLocator(numticks=4))
        ax.xaxis.set_minor_locator(NullLocator())
        ax.xaxis.set_major_formatter(lambda tick, _: f"{tick:,.9g}")
    if case in "ac":
        ax.invert_xaxis()  # so that every limit lies to the right
    ax.set(xlabel=label, ylabel="Price − bound" if case == "d" else "Price")
    ax.set_title(f"Table {table}: {symbols}", weight="normal")


def _terms(row: Wig20Row) -> tuple[float, float, float, float, float]:
    return row.spot, row.strike, row.days / 360, row.rate, row.variance**0.5


@picture("Error against even step counts. CRR's error oscillates; the centred tree's is one smooth curve.")
def centred_error(option: Option, market: Market, most_steps: int = 200) -> Figure:
    figure, (plain, scaled) = new_figure(2)
    steps = np.arange(10, most_steps + 1, 2)
    centred = generalised_crr(float(np.log(option.strike / market.spot)) / option.expiry)
    for model, style in (
        (MODELS["crr"], model_style("crr", lw=1.2, ms=3)),
        (centred, model_style("generalised_crr", label="Centred", ms=10, markevery=10)),
    ):
        errors = error_curve(option, market, model, steps)
        plain.plot(steps, errors, **style)
        scaled.plot(steps, steps * errors, **style)
    for ax, label in ((plain, "Tree − Black-Scholes"), (scaled, "n × error")):
        ax.axhline(0, color=INK, lw=1)
        ax.set(xlabel="Steps n (even only)", ylabel=label)
    plain.legend(loc="lower right")
    figure.suptitle("Centred on the strike, the tree's error is no smaller, but it is predictable")
    return figure

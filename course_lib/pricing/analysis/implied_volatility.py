"""Implied volatility: the σ at which the model agrees with a quoted price."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import pairwise

import numpy as np

from .._checks.inputs import ArbitrageError, Numbers, numbers_with_gaps, one_of, plain, whole_number
from .._checks.limits import MAX_FORMULA_STEPS, MAX_INDUCTION_STEPS, finite_result, limit_work
from ..contracts import Market, Option
from ..engine.arguments import check_call_or_put, dividends_due, is_european
from ..engine.certain import NEGLIGIBLE_SPREAD, certain_price
from ..engine.closed_form import black_scholes
from ..engine.dividends import drops
from ..engine.escrowed import less_escrow
from ..engine.price import price
from ..engine.traits import branch_count, find_model, is_vectorised
from ..step import Model
from .bounds import price_ceiling
from .many_volatilities import black_scholes_spreads, tree_volatilities
from .sensitivities import DEFAULT_STEPS

Pricer = Callable[[Option, Market], Numbers]


class _NoVolatility(ValueError):
    """This quote fixes no volatility, though nothing is wrong with the request."""


def implied_volatility(
    quote: Numbers,
    option: Option,
    market: Market,
    model: str | Model | None = None,
    steps: int | None = None,
    *,
    errors: str = "raise",
) -> Numbers:
    """The volatility that makes the option worth `quote`. `market.volatility` is ignored.

    A European quote is read through Black-Scholes. One with early exercise, or with dividends that drop, is read
    through a Leisen-Reimer tree of 501 steps. Give `model` or `steps` to choose the tree. With `errors="nan"`, a
    quote that fixes no volatility gives NaN, and the rest of its array is still solved.

    >>> call = Option(kind="call", strike=110, expiry=1)
    >>> round(implied_volatility(6.0401, call, Market(spot=100, rate=0.05, volatility=0)), 4)
    0.2
    """
    quote, strict = numbers_with_gaps("quote", quote), one_of("errors", errors, ("raise", "nan")) == "raise"
    shape = check_call_or_put(option, market, quote=quote)
    if option.expiry == 0:
        raise ValueError("With expiry=0 the price is the payoff whatever the volatility: use an earlier quote.")
    if is_european(option):
        option, market = replace(option, exercise="european"), less_escrow(option, market)
    tree, noise = None, 4e-16
    if model is not None or steps is not None or not is_european(option) or drops(option, market):
        count = whole_number("steps", DEFAULT_STEPS if steps is None else steps, MAX_FORMULA_STEPS, "one tree")
        tree = find_model("leisen_reimer" if model is None else model), count
        noise *= 100 + min(count, MAX_INDUCTION_STEPS)  # each date of an induction adds its own rounding
    columns = (quote, option.strike, market.spot, *_bounds(option, market))
    quotes, strikes, spots, floors, ceilings = (np.full(shape, column).ravel() for column in columns)

    def refuse(index: int, error: ValueError) -> None:
        if strict:
            position = ", ".join(map(str, np.unravel_index(index, shape)))
            where = f'At position {position}, strike={strikes[index]:g}: {error} errors="nan" skips such quotes.'
            kind = ArbitrageError if isinstance(error, ArbitrageError) else ValueError
            raise kind(where if shape else str(error)) from None

    # In the money, the lower bound is a difference of two large numbers, and carries their rounding.
    rounding = noise * (spots + strikes + ceilings) * (floors > 0)
    usable = (quotes > floors + rounding) & (quotes < ceilings * (1 - 2 * noise))
    for index in np.flatnonzero(~usable)[:1].tolist():
        refuse(index, _outside(quotes[index], floors[index] - rounding[index], floors[index], ceilings[index]))

    found = np.full(quotes.size, np.nan)
    with np.errstate(all="ignore"):
        found[usable] = _all_at_once(option, market, tree, *(x[usable] for x in (quotes, strikes, spots, floors)))
        left = np.flatnonzero(usable & np.isnan(found))
        nodes = left.size * _nodes_alone(option, market, tree)
        limit_work(nodes, f"Solving {left.size:,} such quotes one at a time", "pass fewer, or use fewer steps")
        for index in left.tolist():
            one = replace(option, strike=strikes[index]), replace(market, spot=spots[index])
            try:
                found[index] = _alone(*one, quotes[index], floors[index], tree)
            except (ArbitrageError, _NoVolatility) as error:
                refuse(index, error)
    return plain(found.reshape(shape))


@finite_result
def _bounds(option: Option, market: Market) -> tuple[Numbers, Numbers]:
    return certain_price(option, market), price_ceiling(option, market)


def _outside(quote: float, least: float, floor: float, ceiling: float) -> ValueError:
    start = f"quote={quote:.10g}"
    if np.isnan(quote):
        return ValueError(f"{start} is not allowed: give a finite number.")
    if quote < least:
        return ArbitrageError(f"{start} is under the no-arbitrage lower bound {floor:.10g}: no volatility gives it.")
    if quote > ceiling:
        return ArbitrageError(f"{start} is over the no-arbitrage upper bound {ceiling:.10g}: no volatility gives it.")
    if quote - floor <= ceiling - quote:
        return ValueError(
            f"{start} equals the lower bound {floor:.10g}: its time value is zero or lost in rounding, so many "
            "volatilities fit. Use an option with a strike nearer the spot."
        )
    return ValueError(
        f"{start} equals the upper bound {ceiling:.10g} to within rounding, so every large volatility fits. Use an "
        "option with a shorter expiry."
    )


def _all_at_once(option: Option, market: Market, tree: tuple[Model, int] | None, *columns: np.ndarray) -> Numbers:
    """The volatilities of the ordinary quotes, and NaN for those that need more care."""
    quotes, strikes, spots, floors = columns
    shares, cash = spots * np.exp(-market.dividend_yield * option.expiry), strikes * market.discount(option.expiry)
    time_values = quotes - np.maximum(option.sign * (shares - cash), 0.0)
    if not tree:
        return black_scholes_spreads(time_values, shares, cash) / np.sqrt(option.expiry)
    model, steps = tree
    has_short_cut = is_vectorised(model) and isinstance(option.exercise, str) and not dividends_due(option, market)
    if not (has_short_cut and quotes.size and 50 <= steps <= MAX_INDUCTION_STEPS):
        return np.nan
    if option.is_american or branch_count(model) == 3:
        limit_work(
            quotes.size * steps**2 / 2, f"Solving {quotes.size:,} quotes at steps={steps}", "use fewer of either"
        )
    guesses = black_scholes_spreads(time_values, shares, cash) / np.sqrt(option.expiry)
    return tree_volatilities(option, market, model, steps, quotes, strikes, spots, floors, guesses)


def _nodes_alone(option: Option, market: Market, tree: tuple[Model, int] | None) -> float:
    """What solving one quote on its own costs, in nodes' worth of time."""
    if tree is None or (is_european(option) and not drops(option, market)):
        return 200_000
    return tree[1] ** 2 / 2 + 10_000 * (tree[1] + 10 * len(dividends_due(option, market)))


def _alone(option: Option, market: Market, quote: float, floor: float, tree: tuple[Model, int] | None) -> float:
    from scipy.optimize import brentq  # slow to import, and needed only here

    pricer: Pricer = partial(price, model=tree[0], steps=tree[1]) if tree else black_scholes
    if not tree and floor > 0:
        # By parity, the time value is the price of the opposite option, which is computed with no cancellation.
        option, quote = replace(option, kind="put" if option.kind == "call" else "call"), quote - floor

    def excess(volatility: float) -> float:
        return float(pricer(option, replace(market, volatility=volatility))) / quote - 1

    low, high = _bracket(excess, quote, scale=1 / np.sqrt(option.expiry))
    return brentq(excess, low, high, xtol=1e-300, rtol=1e-10 if tree else 1e-14, maxiter=500)


def _bracket(excess: Callable[[float], float], quote: float, scale: float) -> tuple[float, float]:
    """Two volatilities on either side of the answer. `scale` is the one at which σ√T = 1."""
    with suppress(ArbitrageError):
        if found := _walk(excess, scale):
            return found
    # On long steps a tree may refuse the walk's start, or its price may turn down as σ grows. So try the whole
    # range, and then look ever closer around the nearest miss.
    excesses: dict[float, float] = {}
    centre, reach = scale / 5, 200.0
    for _ in range(5):
        for volatility in centre * np.geomspace(1 / reach, reach, 61):
            with suppress(ArbitrageError):
                excesses[volatility] = excess(volatility)
        excesses = excesses or {centre: excess(centre)}  # if none will do, let the tree say why
        for low, high in pairwise(sorted(excesses)):
            if excesses[low] * excesses[high] <= 0:
                return low, high
        centre, reach = min(excesses, key=lambda volatility: abs(excesses[volatility])), reach ** (1 / 15)
    raise _NoVolatility(
        f"quote={quote:.10g} is beyond every price that this tree reaches with a volatility from "
        f"{min(excesses):.3g} to {max(excesses):.3g}. Check the quote, or use more steps or another model."
    )


def _walk(excess: Callable[[float], float], scale: float) -> tuple[float, float] | None:
    """Walk from σ√T = 1/2 towards the answer, with shorter strides at high σ and where the tree refuses one."""
    near, stride = scale / 2, 2.0
    direction = -1 if excess(near) > 0 else 1
    while NEGLIGIBLE_SPREAD / 10 < near / scale < 1000 and stride > 1.0001:
        far = near * (min(stride, 1.1) if near > 4 * scale else stride) ** direction
        try:
            if direction * excess(far) >= 0:
                return min(near, far), max(near, far)
            near = far
        except ArbitrageError:
            stride = np.sqrt(stride)
    return None

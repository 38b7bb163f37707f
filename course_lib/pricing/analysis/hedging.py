"""Sell a European option, delta-hedge it, and count what is left at expiry."""

from collections import deque
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from scipy.special import ndtr as normal_cdf

from .._checks.inputs import Numbers, positive_number, real_number, real_numbers, whole_number
from .._checks.limits import MAX_ARRAY_SIZE, MAX_INDUCTION_STEPS, finite_result, limit_work
from ..contracts import Market, Option
from ..engine.arguments import check_call_or_put, refuse_cash_dividends, require_european, require_single
from ..engine.closed_form import black_scholes
from ..formula import d1_d2


@dataclass(frozen=True, eq=False)
class HedgeLedger:
    """The seller's books along one path. The arrays have one entry a date, taken after that date's trade.

    `costs` is the running total paid to trade. The shares are sold on the last date, and `profit` is the
    cash that remains once the option has been paid.
    """

    premium: float
    profit: float
    times: np.ndarray
    prices: np.ndarray
    shares: np.ndarray
    cash: np.ndarray
    costs: np.ndarray


@dataclass(frozen=True, eq=False)
class HedgeSimulation:
    """The seller's result at expiry. The arrays have one entry a path, and `profit` is after `costs`."""

    premium: float
    profit: np.ndarray
    final_prices: np.ndarray
    costs: np.ndarray


class _Books(NamedTuple):
    price: np.ndarray
    shares: np.ndarray
    cash: np.ndarray
    costs: np.ndarray


@finite_result
def simulate_hedge(
    option: Option,
    market: Market,
    rebalances: int = 52,
    *,
    paths: int = 10_000,
    seed: int = 0,
    hedge_volatility: float | None = None,
    drift: float | None = None,
    cost: float = 0.0,
    premium: float | None = None,
) -> HedgeSimulation:
    """Hedge on `rebalances` evenly spaced dates, today's included, along many lognormal paths.

    The share moves with `market.volatility`, and its mean grows at the rate `drift` (by default r - y).
    The seller believes `hedge_volatility`, and charges its Black-Scholes price unless given a `premium`.
    Every trade in shares, the first and last too, costs the fraction `cost` of its value.
    """
    believed, premium = _terms(option, market, hedge_volatility, premium, "simulate_hedge()")
    rebalances = whole_number("rebalances", rebalances, MAX_INDUCTION_STEPS, "a simulation")
    paths = whole_number("paths", paths, MAX_ARRAY_SIZE, "a simulation")
    limit_work(paths * rebalances, f"paths={paths:,} with rebalances={rebalances:,}", "use fewer", 10**9)
    random = np.random.default_rng(whole_number("seed", seed, 2**63 - 1, "a seed", least=0))
    dt = option.expiry / rebalances
    mean = ((market.carry if drift is None else real_number("drift", drift)) - market.volatility**2 / 2) * dt

    def prices() -> Iterator[np.ndarray]:
        now = np.full(paths, market.spot)
        yield now
        for _ in range(rebalances):
            now = now * np.exp(random.normal(mean, market.volatility * np.sqrt(dt), paths))
            yield now

    times = np.linspace(0, option.expiry, rebalances + 1)
    end = deque(_keep_books(option, believed, times, prices(), 1, cost, premium), maxlen=1)[0]
    return HedgeSimulation(premium, end.cash - option.payoff(end.price), end.price, end.costs)


@finite_result
def hedge_ledger(
    option: Option,
    market: Market,
    prices: Numbers,
    *,
    every: int = 1,
    times: Numbers | None = None,
    hedge_volatility: float | None = None,
    cost: float = 0.0,
    premium: float | None = None,
) -> HedgeLedger:
    """The hedge of `simulate_hedge` along the given `prices`, rebalanced on every `every`-th date.

    The prices run from today's spot to expiry, evenly spaced unless `times` gives their dates in years.
    """
    believed, premium = _terms(option, market, hedge_volatility, premium, "hedge_ledger()")
    prices = np.asarray(real_numbers("prices", prices, least=0))
    if np.ndim(prices) != 1 or len(prices) < 2:
        raise ValueError(f"prices has shape {np.shape(prices)}: give one path of two prices or more.")
    if not np.isclose(prices[0], market.spot, rtol=1e-9, atol=0):
        raise ValueError(f"prices starts at {prices[0]:.10g} but spot={market.spot:.10g}: make them equal.")
    times = np.linspace(0, option.expiry, len(prices)) if times is None else np.asarray(real_numbers("times", times))
    if (
        np.shape(times) != prices.shape
        or times[0] != 0
        or min(np.diff(times)) <= 0
        or not np.isclose(times[-1], option.expiry)
    ):
        raise ValueError(
            f"times must rise from 0 to expiry={option.expiry:g}, one for each of the {len(prices)} prices."
        )
    every = whole_number("every", every, MAX_ARRAY_SIZE, "a path")
    _, shares, cash, costs = np.array(list(_keep_books(option, believed, times, prices, every, cost, premium))).T
    return HedgeLedger(premium, float(cash[-1] - option.payoff(prices[-1])), times, prices, shares, cash, costs)


def _terms(
    option: Option, market: Market, hedge_volatility: float | None, premium: float | None, job: str
) -> tuple[Market, float]:
    """The market as the seller believes it to be, and what they charge."""
    require_single(check_call_or_put(option, market), job)
    require_european(option, job, "tree(option, market).hedge")
    refuse_cash_dividends(option, market, job)
    positive_number("expiry", option.expiry)
    if hedge_volatility is not None:
        market = replace(market, volatility=real_number("hedge_volatility", hedge_volatility, least=0))
    return market, real_number("premium", black_scholes(option, market) if premium is None else premium, least=0)


def _keep_books(
    option: Option,
    market: Market,
    times: np.ndarray,
    prices: Iterable[np.ndarray],
    every: int,
    cost: float,
    premium: float,
) -> Iterator[_Books]:
    cost = real_number("cost", cost, least=0)
    shares, cash, costs = np.array([0.0, premium, 0.0])
    before = 0.0
    for date, (time, spot) in enumerate(zip(times, prices, strict=True)):
        dt, before = time - before, time
        cash = cash * np.exp(market.rate * dt) + shares * spot * np.expm1(market.dividend_yield * dt)
        if date == len(times) - 1:
            wanted = np.zeros(())
        elif date % every == 0:
            left = times[-1] - time
            d1, _ = d1_d2(replace(option, expiry=float(left)), replace(market, spot=spot))
            wanted = option.sign * np.exp(-market.dividend_yield * left) * normal_cdf(option.sign * d1)
        else:
            wanted = shares
        bought = (wanted - shares) * spot
        shares, cash, costs = wanted, cash - bought - cost * abs(bought), costs + cost * abs(bought)
        yield _Books(spot, shares, cash, costs)

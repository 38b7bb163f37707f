"""A market of one step with any assets and states, and the fundamental theorem as linear programmes.

The solver's tolerances are coarse, so it only proposes. Each proposal is checked against the market as it was given.
"""

from functools import cached_property
from operator import length_hint
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .._checks.inputs import ArbitrageError, amounts, real_numbers

_ROUNDING = 1e-12  # a sum this small beside its own terms counts as zero
_ACCURACY = 1e-9  # how closely state prices and hedges must check
_MAGNIFY = 1e3  # the solver drops coefficients under 1e-9, and forgives errors under 1e-7
_TOO_CLOSE = "This market is too near an arbitrage for floating point. Round its numbers, or merge the rarest states."


class HedgedBounds(NamedTuple):
    """Each bound is the cost of its portfolio. Where no portfolio will do it is None, and the bound is infinite."""

    lower: float
    upper: float
    lower_portfolio: np.ndarray | None  # never pays more than the claim
    upper_portfolio: np.ndarray | None  # never pays less


class FiniteMarket:
    """Assets with `prices` today, and `payoffs` in a row for each asset and a column for each state.

    >>> bounds = FiniteMarket(prices=[1, 100], payoffs=[[1.1, 1.1, 1.1], [80, 100, 130]]).price_bounds([0, 0, 22])
    >>> round(bounds.lower, 2), round(bounds.upper, 2)
    (6.67, 12.0)
    """

    def __init__(self, prices: ArrayLike, payoffs: ArrayLike) -> None:
        lengths = [length_hint(row, 1) for row in payoffs] if isinstance(payoffs, list | tuple) else []
        if len(set(lengths)) > 1:
            raise ValueError(
                f"The rows of payoffs have the lengths {lengths}: give every asset, a bank too, a payoff in each state."
            )
        cost, pay = np.asarray(real_numbers("prices", prices)), amounts("payoffs", payoffs)
        if cost.ndim != 1 or pay.ndim != 2 or len(cost) != len(pay) or not pay.size:
            raise ValueError(
                f"prices has shape {cost.shape} and payoffs has shape {pay.shape}: give a list with a price for each "
                "asset, and a table with a row for each asset and a column for each state."
            )
        self._prices, self._payoffs = cost, pay
        self._gains = np.column_stack([-cost, pay])  # what a buyer receives today, and then in each state

    def __repr__(self) -> str:
        return "FiniteMarket(assets={}, states={})".format(*self._payoffs.shape)

    @property
    def prices(self) -> np.ndarray:
        return self._prices

    @property
    def payoffs(self) -> np.ndarray:
        return self._payoffs

    @property
    def is_complete(self) -> bool:
        """Whether every claim has a replicating portfolio."""
        return len(_basis(self.payoffs / _state_sizes(self.payoffs))[0]) == self.payoffs.shape[1]

    def arbitrage(self) -> np.ndarray | None:
        """Holdings that lose neither today nor in any state, and whose best gain is 1; or None if there are none."""
        is_arbitrage, proof = self._verdict
        return proof.copy() if is_arbitrage else None

    def state_prices(self) -> np.ndarray:
        """Strictly positive state prices. Only a complete market has no others."""
        is_arbitrage, proof = self._verdict
        if is_arbitrage:
            raise ArbitrageError(
                "No strictly positive state prices fit these prices and payoffs, so the market has an arbitrage. "
                "arbitrage() gives the portfolio: change the price of an asset that it holds."
            )
        return proof.copy()

    def price_bounds(self, claim: ArrayLike) -> HedgedBounds:
        """The ends of the claim's interval of prices, and the portfolios that enforce them."""
        pays, states = amounts("claim", claim), self.payoffs.shape[1]
        if pays.shape != (states,):
            raise ValueError(f"claim has shape {pays.shape}: give a list of {states} payoffs, one for each state.")
        (least, short), (most, long) = self._cheapest_cover(-pays), self._cheapest_cover(pays)
        return HedgedBounds(min(0.0 - least, most), most, None if short is None else 0.0 - short, long)

    @cached_property
    def _verdict(self) -> tuple[bool, np.ndarray]:
        """True and an arbitrage, or False and state prices."""
        scale = 1 / _state_sizes(self._gains)
        for _ in range(6):
            basis, holdings = _basis(self._gains * scale)
            portfolio = _without_dust(_best_free_gain(basis) @ holdings, self._gains * scale)
            gains, noise = portfolio @ self._gains, _ROUNDING * (abs(portfolio) @ abs(self._gains))
            if (gains >= -noise).all() and (gains > noise).any():
                return True, portfolio / gains[gains > noise].max()
            scaled = _most_even_weights(basis)
            weights = scaled * scale
            if (weights > 0).all() and (abs(self._gains @ weights) <= _ACCURACY * (abs(self._gains) @ weights)).all():
                return False, weights[1:] / weights[0]
            scale = scale * np.maximum(scaled, 1e-4)  # look again, with the smallest state prices enlarged
        raise ValueError(_TOO_CLOSE)

    def _cheapest_cover(self, claim: np.ndarray) -> tuple[float, np.ndarray | None]:
        """The cost and the holdings of the cheapest portfolio that never pays less than the claim."""
        sizes = _state_sizes(self.payoffs)
        state_prices, (basis, holdings) = self.state_prices() * sizes, _basis(self.payoffs / sizes)
        unit, total = abs(claim / sizes).max() or 1.0, state_prices.sum()
        target, costs = claim / sizes / unit, basis @ state_prices / total
        if not basis.size:
            return (np.inf, None) if (claim > 0).any() else (0.0, np.zeros(len(self.prices)))
        found = _solve(_MAGNIFY * costs, A_ub=-_MAGNIFY * basis.T, b_ub=-_MAGNIFY * target, bounds=(None, None))
        if found.status == 2 and not (self.payoffs > 0).all(axis=1).any():  # infeasible, as a bank would not be
            return np.inf, None
        if found.success:
            portfolio = _without_dust(unit * found.x @ holdings, self.payoffs / sizes)
            covers = (portfolio @ self.payoffs - claim) / sizes >= -_ACCURACY * unit
            # No super-hedge is cheaper if the dual's state prices price every asset, and give the claim this same cost.
            dual = np.maximum(-found.ineqlin.marginals, 0)
            errors = np.append(basis @ dual - costs, dual @ target - costs @ found.x)
            if covers.all() and (abs(errors) <= _ACCURACY).all():
                return float(portfolio @ self.prices) + 0.0, portfolio
        raise ValueError(_TOO_CLOSE)


def _sizes(table: np.ndarray, axis: int) -> np.ndarray:
    largest = abs(table).max(axis=axis, keepdims=True)
    return np.where(largest > 0, largest, 1.0)


def _state_sizes(table: np.ndarray) -> np.ndarray:
    return _sizes(table / _sizes(table, 1), 0)[0]


def _basis(table: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Orthonormal rows that span the assets' rows, and the holdings that make each. Units and redundancy drop out."""
    units = _sizes(table, 1)
    left, lengths, right = np.linalg.svd(table / units, full_matrices=False)
    keep = lengths > _ROUNDING * lengths[0]
    return right[keep], (left[:, keep] / lengths[keep] / units).T


def _without_dust(portfolio: np.ndarray, table: np.ndarray) -> np.ndarray:
    worth = abs(portfolio) * abs(table).max(axis=1)
    return np.where(worth > 1e-14 * worth.max(), portfolio, 0.0)


def _best_free_gain(basis: np.ndarray) -> np.ndarray:
    """The mix of rows with the largest total whose entries are all from 0 to 1."""
    if not basis.size:
        return np.zeros(0)
    rows, limits = np.vstack([-basis.T, basis.T]), np.repeat([0, 1], basis.shape[1])
    found = _solve(-basis.sum(axis=1), A_ub=_MAGNIFY * rows, b_ub=_MAGNIFY * limits, bounds=(None, None))
    return found.x if found.success else np.zeros(len(basis))


def _most_even_weights(basis: np.ndarray) -> np.ndarray:
    """Weights of at most 1 under which every row sums to 0, with the smallest as large as it can be."""
    count = basis.shape[1]
    # The unknowns are each weight's excess over the smallest, and then the smallest.
    fair, mean = np.column_stack([basis, basis.sum(axis=1)]), np.append(np.full(count, 1 / count), 1)
    cost = np.append(np.zeros(count), -_MAGNIFY)
    found = _solve(cost, A_eq=_MAGNIFY * fair, b_eq=np.zeros(len(basis)), A_ub=[mean], b_ub=[1])
    weights = found.x[:-1] + found.x[-1] if found.success and found.x.any() else np.ones(count)
    weights = weights - weights @ basis.T @ basis  # take out what the solver forgave
    return weights / (abs(weights).max() or 1)


def _solve(cost: np.ndarray, **constraints: Any) -> Any:
    from scipy.optimize import linprog  # slow to import, and needed only here

    return linprog(cost, method="highs-ds", options={"presolve": False}, **constraints)

"""The n-step formula: a European call or put needs no induction, only two tails of the last date's distribution."""

from collections.abc import Callable, Sequence

import numpy as np
from scipy.special import betainc

from ._checks.inputs import Numbers
from .contracts import Market, Option
from .lattice import Regular
from .step import Step


def binomial_tail(q: Sequence[Numbers], n: Numbers, cutoff: Numbers) -> Numbers:
    """The probability of `cutoff` or more successes in n tries. The incomplete beta function needs no sum."""
    inside = betainc(np.maximum(cutoff, 1), np.maximum(n - cutoff + 1, 1), np.minimum(q[1], 1.0))
    return np.where(cutoff < 1, 1.0, inside * (cutoff <= n))


def european_price(option: Option, market: Market, lattice: Regular, tail: Callable[..., Numbers]) -> Numbers:
    """S (M/R)ⁿ Q'(S_T > K) - K R⁻ⁿ Q(S_T > K) for a call, and its mirror image for a put.

    M is the mean factor, so M/R = 1 unless the share has a yield. Q uses the step's probabilities q, and Q' uses
    q' = q × factor / M, which take the share as numeraire. On a binomial tree, `tail` is `binomial_tail`.
    """
    S, K, sign, step, n = lattice.spot, option.strike, option.sign, lattice.step, lattice.steps
    log_M = log_mean_factor(step, market.carry * lattice.dt)
    q = step.probabilities
    q_share = [each * np.exp(move - log_M) for each, move in zip(q, step.moves, strict=True)]

    # Count nodes from the end where the option is worthless. It pays from node `cutoff` on.
    worst_move = step.moves[0] if sign > 0 else step.moves[-1]
    cutoff = np.floor(sign * (np.log(K) - np.log(S) - n * worst_move) / step.spacing) + 1
    cutoff = np.fmin(np.fmax(cutoff, 0), n * (len(q) - 1) + 1)

    share = S * np.exp(n * (log_M - market.rate * lattice.dt)) * tail(q_share[::sign], n, cutoff)
    strike = K * market.discount(n * lattice.dt) * tail(q[::sign], n, cutoff)
    return np.maximum(sign * (share - strike), 0.0)


def log_mean_factor(step: Step, log_growth: Numbers) -> Numbers:
    """log M. It is `log_growth` for a risk-neutral step, and not quite for Jarrow and Rudd's."""
    excess = sum(q * np.expm1(move - log_growth) for q, move in zip(step.probabilities, step.moves, strict=True))
    # What the rounding of the factors can explain is no error, and must not be multiplied by n.
    rounding = 0.0 if step._exact_moves else 2e-15
    return log_growth + np.log1p(excess) * (np.abs(excess) > rounding)


def d1_d2(option: Option, market: Market, rho: float = 0.0) -> tuple[Numbers, Numbers]:
    """As the steps shrink, a call's two tails tend to Φ(d1) and Φ(d2) (lesson 4)."""
    deviation = market.volatility * np.sqrt(option.expiry)
    distance = np.log(np.divide(market.spot, option.strike)) + (market.carry - rho) * option.expiry
    centre = distance / deviation
    if np.isnan(centre).any():  # 0/0: on the strike with no volatility, or spot and strike both 0
        centre = np.where(np.isnan(centre), 0.0, centre)
    return centre + deviation / 2, centre - deviation / 2

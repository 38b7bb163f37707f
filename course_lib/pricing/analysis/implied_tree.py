"""Rubinstein's (1994) implied tree: calibrate the final probabilities to a smile, and work backwards from them."""

import math
from dataclasses import dataclass, replace

import numpy as np
from scipy.special import comb

from .._checks.inputs import Numbers, plain, positive_number, whole_number
from .._checks.limits import MAX_STORED_NODES, limit_work
from ..contracts import Contract
from ..engine.arguments import is_european, is_vanilla
from ..engine.certain import american_floor
from ..engine.claims import changed, ready
from ..induction import by_induction
from ..lattice import Branch
from .smile import Smile, half_spreads

_MOST_STEPS = 800  # the least probability, 2⁻ⁿ of a billionth, must stay within floating point


@dataclass(frozen=True, eq=False, repr=False)
class ImpliedTree:
    """`nodes[date]` are prices, lowest first. `chances[date]` holds each node's probabilities of a fall and a rise.

    `weights` are the last date's probabilities. `misses` are the strikes that it prices outside their bid-ask spreads.
    """

    times: list[float]
    nodes: list[np.ndarray]
    chances: list[np.ndarray]
    weights: np.ndarray
    discount: float  # from expiry to today
    misses: np.ndarray

    def states(self, date: int) -> np.ndarray:
        return self.nodes[date]

    def branches(self, date: int) -> list[Branch]:
        fall, rise = self.chances[date] * self.discount ** (1 / len(self.chances))
        return [(slice(0, date + 1), fall), (slice(1, date + 2), rise)]

    def price(self, option: Contract) -> Numbers:
        """The price of an Option or a Claim that expires when the quotes do. An array of strikes gives an array."""
        if not isinstance(option, Contract):
            raise ValueError(f"option must be made with Option(...) or Claim(...), and this is {option!r}.")
        if not math.isclose(option.expiry, self.times[-1], rel_tol=1e-6):
            raise ValueError(
                f"expiry={option.expiry:g} is not the expiry of the quotes, and they fix prices for no other: "
                f"use expiry={self.times[-1]:.8g}, or calibrate a tree to that date's quotes."
            )
        strikes = np.asarray(getattr(option, "strike", 0.0))
        if not is_vanilla(option):
            if strikes.ndim:
                raise ValueError("An option with a rule of its own takes one strike here: loop over the strikes.")
            return plain(by_induction(ready(option, self.times), self)[0])
        limit_work(strikes.size * self.weights.size, f"Pricing {strikes.size:,} strikes", "use fewer", MAX_STORED_NODES)
        row = changed(option, strike=strikes.ravel())  # each strike has a column of nodes
        value = self.discount * self.weights @ row.payoff(self.nodes[-1][:, None])
        if not is_european(option):
            tall = replace(self, nodes=[x[:, None] for x in self.nodes], chances=[q[..., None] for q in self.chances])
            value = american_floor(by_induction(ready(row, self.times), tall)[0], value, row, self.nodes[0])
        return plain(value.reshape(strikes.shape))

    def __repr__(self) -> str:
        return f"ImpliedTree(spot={self.nodes[0][0]:.6g}, steps={len(self.chances)}; {self.misses.size} quotes missed)"


def implied_tree(curve: Smile, spot: float | None = None, steps: int = 200) -> ImpliedTree:
    """A tree that prices the quotes of a `smile` within their bid-ask spreads. No `spot` means no dividends."""
    if not isinstance(curve, Smile):
        raise ValueError(f"curve must be made with smile(quotes, expiry), and this is a {type(curve).__name__}.")
    steps = whole_number("steps", steps, _MOST_STEPS, "an implied tree")
    spot = curve.discount * curve.forward if spot is None else positive_number("spot", spot)
    if abs(math.log(curve.forward / spot)) > 0.1 + curve.expiry / 2:
        raise ValueError(
            f"spot={spot:g} is too far from the forward price of the quotes, {curve.forward:g}, for interest and "
            "dividends to explain. Give the share's price when they were taken, or leave spot out."
        )
    ends, weights, missed = _fit(curve, steps)
    growth = (curve.forward / spot) ** (1 / steps)
    nodes, chances, reach = [ends], [], weights
    for date in range(steps, 0, -1):
        # Every path to a node is equally likely, and of those to node j, the share j / date end with a rise.
        j = np.arange(date + 1)
        flows = np.array([(reach * (date - j))[:-1], (reach * j)[1:]]) / date
        reach = flows.sum(axis=0)
        fall, rise = flows / reach
        chances.append(np.array([fall, rise]))
        nodes.append((fall * nodes[-1][:-1] + rise * nodes[-1][1:]) / growth)
    times = np.linspace(0, curve.expiry, steps + 1).tolist()
    return ImpliedTree(times, nodes[::-1], chances[::-1], weights, curve.discount, curve.strikes[missed])


def _fit(curve: Smile, steps: int) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The last date's prices and probabilities, and the quotes missed, from the smoothest fit that misses fewest."""
    from scipy.optimize import nnls  # slow to import, and needed only here

    ends, flat = _flat_tree(curve, steps)
    mids, halves = (curve.bids + curve.asks) / 2, half_spreads(curve.bids, curve.asks, curve.forward)
    # Between two nodes a tree's prices lie on a straight line. A finer quote would make the probabilities zigzag.
    room = np.maximum(halves, np.interp(curve.strikes, ends, flat * np.gradient(ends)) / 8)
    signs = np.where(curve.strikes < curve.forward, -1, 1)[:, None]

    def worth(ends: np.ndarray) -> np.ndarray:
        return curve.discount * np.maximum(signs * (ends - curve.strikes[:, None]), 0)

    # Three kinds of equation: each quote, in half-spreads; a sum of 1 and a mean of F; no bend beyond the flat tree's.
    firm = 1e3 * curve.forward / np.median(room)
    rows = np.vstack([worth(ends) / room[:, None], np.full(steps + 1, firm), firm * (ends / curve.forward - 1)])
    wanted = np.r_[mids / room, firm, 0]
    bends = np.diff(np.eye(steps + 1), 2, axis=0) * (steps / 4) ** 1.25  # so that more steps bend it no more
    fits = []
    for stiffness in (100, 30, 10, 3, 1, 0.1):
        system = np.vstack([rows, stiffness * bends]), np.r_[wanted, stiffness * bends @ flat]
        weights = nnls(*system, maxiter=50 * steps + 50)[0] + 1e-9 * flat  # every node must be possible
        weights /= weights.sum()
        centred = ends * curve.forward / (weights @ ends)
        errors = abs(worth(centred) @ weights - mids)
        fits.append((np.sum(errors > room), (centred, weights, errors > halves)))
        if not fits[-1][0]:
            break
    return min(fits, key=lambda fit: fit[0])[1]


def _flat_tree(curve: Smile, steps: int) -> tuple[np.ndarray, np.ndarray]:
    """The last date of a tree with q = 1/2 and one volatility, its far nodes moved out if strikes lie beyond them."""
    place, reach = np.linspace(-1, 1, steps + 1), curve.at_the_money * math.sqrt(curve.expiry * steps)
    furthest = 1.25 * np.log(curve.strikes[[0, -1]] / curve.forward)
    beyond = np.where(place < 0, min(furthest[0] + reach, 0), max(furthest[1] - reach, 0))
    ends, weights = np.exp(reach * place + beyond * place**4), comb(steps, np.arange(steps + 1)) / 2.0**steps
    return ends * curve.forward / (weights @ ends), weights

"""The last date's distribution on any tree, and the tails of a trinomial's, which have no closed form."""

from collections.abc import Sequence

import numpy as np

from .._checks.inputs import Numbers
from ..formula import binomial_tail


def trinomial_tail(probabilities: Sequence[Numbers], n: Numbers, cutoff: Numbers) -> Numbers:
    """The probability of ending on node `cutoff` or beyond."""
    cutoffs, *trees = np.broadcast_arrays(cutoff, n, *probabilities)
    columns = np.reshape(trees, (len(trees), -1))
    order, answers = np.lexsort(columns), np.empty(cutoffs.shape)
    changes = np.flatnonzero(np.diff(columns[:, order]).any(axis=0)) + 1
    for alike in np.split(order, changes):  # a chain of strikes shares one distribution
        steps, *these = columns[:, alike[0]]
        tails = np.append(np.cumsum(distribution(these, int(steps))[::-1])[::-1], 0.0)
        answers.flat[alike] = tails[cutoffs.flat[alike].astype(int)]
    return answers


TAILS = {2: binomial_tail, 3: trinomial_tail}  # by the number of branches


def distribution(probabilities: Sequence[Numbers] | np.ndarray, n: int) -> np.ndarray:
    """The probability of each node after n steps: the coefficients of (q_d + q_m z + q_u z²)ⁿ, by squaring."""
    first, kept = 0, np.ones(1)
    for bit in f"{n:b}":
        first, kept = 2 * first, np.convolve(kept, kept)
        if bit == "1":
            kept = np.convolve(kept, np.array(probabilities))
        if min(kept[0], kept[-1]) < 1e-150:  # dropping the far tails keeps the work near n, not n²
            low, high = np.flatnonzero(kept >= 1e-150)[[0, -1]]
            first, kept = first + low, kept[low : high + 1]
    everywhere = np.zeros(n * (len(probabilities) - 1) + 1)
    everywhere[first : first + len(kept)] = kept / kept.sum()
    return everywhere

"""Average a payoff over the prices that each node stands for.

A plain lattice price jerks whenever a node crosses a kink. That hardly harms the price, but it spoils a
derivative found by nudging σ or r.
"""

import numpy as np

from ..step import Step
from .nodes import Curve


def smoothed(value: Curve, step: Step) -> Curve:
    def across_cells(prices: np.ndarray, points: int) -> np.ndarray:
        # The factors reach half way to the nodes on each side. Their mean is 1, so a straight line is unchanged.
        factors = np.exp(step.spacing * (np.arange(points) + 0.5) / points)
        return value(np.outer(prices, factors / factors.mean()))

    def average(prices: np.ndarray) -> np.ndarray:
        samples = across_cells(prices, 64)
        means, rises = samples.mean(axis=1), abs(np.diff(samples.ravel()))
        # A jump, such as a digital's, has to be placed more finely than a kink.
        jumps = np.flatnonzero(rises[1:-1] > 8 * (rises[:-2] + rises[2:]) + 1e-9 * abs(samples.ravel()[1:-2])) + 1
        if 0 < jumps.size < 100:
            cells = np.unique([jumps // 64, (jumps + 1) // 64])
            means[cells] = across_cells(prices[cells], 64**2).mean(axis=1)
        return means

    return average

"""What lesson 6's figures and labs have in common: the branches of a tree that runs through several periods."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection

from .. import Option, Period, Step
from ..pricing.models import crr, haahtela
from . import BLUE, RED


def period_steps(periods: Sequence[Period], steps: int, model: str) -> list[Step]:
    """Each period's step, in the "crr" tree or in "haahtela", whose periods share the largest move size."""
    widest = max(period.volatility**2 * period.length for period in periods) / steps
    parts = [(Option(kind="call", strike=1, expiry=period.length), period.market(1.0), steps) for period in periods]
    return [haahtela(*part, step_variance=widest) if model == "haahtela" else crr(*part) for part in parts]


def draw_branches(ax: Axes, periods: Sequence[Period], steps: int, model: str, *, weighted: bool = False) -> np.ndarray:
    """Draw log return against time, and return the distinct log returns at the end.

    If `weighted`, a branch is as thick as it is likely.
    """
    nodes, time = np.zeros(1), 0.0
    for index, (period, step) in enumerate(zip(periods, period_steps(periods, steps, model), strict=True)):
        dt, branches, widths = period.length / steps, [], []
        for _ in range(steps):
            for move, probability in zip(step.moves, step.probabilities, strict=True):
                branches += [((time, node), (time + dt, node + move)) for node in nodes]
                widths += [0.3 + 5 * probability if weighted else 0.6 + 1.6 / steps] * len(nodes)
            reached = np.sort(np.add.outer(nodes, np.array(step.moves)), axis=None)
            nodes, time = reached[np.diff(reached, prepend=-np.inf) > 1e-9], time + dt
        ax.add_collection(
            LineCollection(list(np.array(branches)), colors=(BLUE, RED)[index % 2], linewidths=widths, alpha=0.75)
        )
    return nodes

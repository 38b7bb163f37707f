"""What lesson 8's figures and labs have in common: an exercise boundary that is fit to draw."""

import numpy as np

from .. import Option
from ..pricing.analysis.early_exercise import Boundary


def staircase(boundary: Boundary, option: Option) -> Boundary:
    """Odd and even dates have different nodes, so the raw edge zigzags. Of each pair, keep the nearer to the strike."""
    nearer = np.minimum if option.kind == "call" else np.maximum
    return Boundary(boundary.times, nearer(boundary.prices, np.append(boundary.prices[1:2], boundary.prices[:-1])))

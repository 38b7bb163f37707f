"""The lab for lesson 0, which shows that widgets work."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from scipy.special import comb

from ..figures import BLUE, ORANGE
from . import Lab, Slider

__all__ = ["coin_tosses"]

_START, _MOST_TOSSES = 100, 20


def coin_tosses() -> Lab:
    def frame(paths: Axes, endings: Axes) -> None:
        prices = (_START - _MOST_TOSSES - 2, _START + _MOST_TOSSES + 2)
        paths.set(xlim=(-0.3, _MOST_TOSSES + 0.5), ylim=prices, xticks=range(0, _MOST_TOSSES + 1, 5))
        paths.set(xlabel="Tosses", ylabel="Price", title="Paths part and meet again")
        endings.set(xlim=(0, 0.66), ylim=prices, xlabel="Probability", title="Few final prices")

    def draw(paths: Axes, endings: Axes, tosses: int, p: float) -> dict[str, str]:
        moves, widths = [], []
        for date in range(tosses):
            for price, reached in zip(*_distribution(date, p), strict=True):
                for change, probability in ((1, p), (-1, 1 - p)):
                    moves.append([(date, price), (date + 1, price + change)])
                    widths.append(0.4 + 5 * reached * probability)
        paths.add_collection(LineCollection(moves, linewidths=widths, colors=BLUE, capstyle="round"))
        prices, probabilities = _distribution(tosses, p)
        paths.plot(np.full(tosses + 1, tosses), prices, "o", color=ORANGE, ms=6)
        endings.hlines(prices, 0, probabilities, color=ORANGE, lw=6)
        expected = prices @ probabilities
        return {"Paths": f"{2**tosses:,}", "Final prices": f"{tosses + 1}", "Expected final price": f"{expected:.1f}"}

    return Lab(
        title="A tree of coin tosses",
        alt="A tree of prices that go up or down by 1 at each toss, and bars for the probability of each final price.",
        controls={
            "tosses": Slider("Tosses", 15, 2, _MOST_TOSSES),
            "p": Slider("Probability of heads", 0.5, 0.2, 0.8, 0.05),
        },
        presets={
            "Two tosses": {"tosses": 2},
            "Twenty tosses": {"tosses": 20},
            "A biased coin": {"tosses": 20, "p": 0.7},
        },
        former_names={
            "A bent coin": "A biased coin",
            "Endings": "Final prices",
            "Average ending": "Expected final price",
        },
        panels=(2.2, 1),
        frame=frame,
        draw=draw,
    )


def _distribution(tosses: int, p: float) -> tuple[np.ndarray, np.ndarray]:
    """The possible prices after so many tosses, and their probabilities."""
    heads = np.arange(tosses + 1)
    return _START + 2 * heads - tosses, comb(tosses, heads) * p**heads * (1 - p) ** (tosses - heads)

"""Marking rules for lesson 0."""

from math import comb

import numpy as np

from ._function import Function
from ._rules import Choice, Number, Rule, Slip


def _heads(p: float) -> list[float]:
    return [comb(3, heads) * p**heads * (1 - p) ** (3 - heads) for heads in range(4)]


EXERCISES: dict[str, Rule] = {
    "0.1": Number(
        right=80 * 1.15 * 0.85,
        decimals=2,
        slips=[
            Slip(80, "The two moves do not cancel. The fall is 15% of the new price, not of the old one."),
            Slip(80 * 1.15, "That is the price after the rise. Now let it fall."),
            Slip(80 * 0.85, "That is the fall alone. The rise comes first."),
            Slip(80 - 80 * 1.15 * 0.85, "That is the amount lost. The question asks for the final price."),
        ],
        praise="Price moves multiply. Every tree in the course is built that way.",
    ),
    "0.2": Number(
        right=_heads(0.6),
        names=("0 heads", "1 head", "2 heads", "3 heads"),
        decimals=3,
        slips=[
            Slip(
                [0.6**heads * 0.4 ** (3 - heads) for heads in range(4)],
                "Each is the probability of one path, and they do not add up to 1. How many paths give one head?",
            ),
            Slip(_heads(0.4), "Heads and tails are swapped. The list starts with no heads at all."),
            Slip(_heads(0.5), "That is a fair coin, and this one is biased."),
        ],
        praise="That is the binomial distribution. Lesson 3 turns it into a formula for a price.",
    ),
    "0.3": Choice(
        right="b",
        slips=[
            Slip("a", "Try x = 0, where the logarithm is ln 1."),
            Slip("c", "The logarithm bends downwards. What is the sign of its second derivative?"),
            Slip("d", "Nearly. Taylor's formula divides the second derivative by something."),
        ],
        praise="That small second term comes back in lesson 4, where it matters a good deal.",
    ),
    "0.4": Function(
        right=lambda values, chances: np.dot(values, chances),
        cases=[
            {"values": [30, 10], "chances": [0.25, 0.75]},
            {"values": [1, 2, 3, 4], "chances": [0.1, 0.2, 0.3, 0.4]},
            {"values": [-5, 0, 40], "chances": [0.5, 0.3, 0.2]},
        ],
        slips=[
            Slip(
                lambda values, chances: np.mean(values),
                "That is the plain average. Weight each value by its probability.",
            ),
            Slip(
                lambda values, chances: np.dot(values, chances) / len(values),
                "The probabilities add up to 1 already, so there is nothing to divide by.",
            ),
            Slip(lambda values, chances: values[0] * chances[0], "That is the first term. Is return inside your loop?"),
            Slip(lambda values, chances: values[-1] * chances[-1], "That is the last term. Keep a running total."),
            Slip(lambda values, chances: np.multiply(values, chances), "Those are the terms. Now add them up."),
        ],
        praise="An option's price turns out to be an expected value too, with surprising probabilities.",
    ),
}

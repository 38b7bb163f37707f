"""Sentences that several lessons share, and the making of parts from whole wrong solutions."""

from collections.abc import Mapping, Sequence
from math import isclose

from .. import Number, Slip, Written

Mistakes = Mapping[str, Sequence[float | None]]

Q_UP = "The risk-neutral probability of an up move, q"
SHARE_TRADE = "Whether you buy the share or sell it short"
TWO_STEP_VALUES = ["The option's value after an up move", "Its value after a down move", "Its price today"]
SWAPPED = "The probabilities are swapped: q belongs to the up move, and 1 − q to the down move."
ONE_HALF = "You took the probability to be one half. The risk-neutral probability comes from u, d and R."
DOWN_MOVE = "That is the risk-neutral probability of a down move."
ONE_STEP = "You used the whole time to expiry. One step lasts Δt = T/n."
ROOT_OF_TIME = "A standard deviation grows with the square root of the time."
EVERY_STEP = "Divide by R at every step back."
UNDISCOUNTED = "That is the expected payoff. Discount it to today."
STRIKE_TODAY = "The strike price is paid at expiry. Use its present value."
LOG_MEAN = "It is the expected price that grows at r. The expected log return is lower, by half the variance."
DELTA_FROM_PRICES = "Divide by the difference between the two share prices, not by u − d."
BUY_LOW = "Compare the quote with the no-arbitrage price. Buy what is cheap, and sell what is expensive."
WHOLE_YEAR = "The rate is for a whole year. Multiply it by the time T, in years."


def numbers(decimals: Mapping[str, int], right: Sequence[float], mistakes: Mistakes) -> dict[str, Number]:
    """A part for each label in `decimals`. `mistakes` maps a reply to the answers that the mistake leads to.

    A mistake is no slip in a part that it leaves right, or where its answer is None.
    """
    parts = {}
    for (label, places), answer, *wrong in zip(decimals.items(), right, *mistakes.values(), strict=True):
        pairs = zip(wrong, mistakes, strict=True)
        slips = [Slip(got, reply) for got, reply in pairs if got is not None and not isclose(got, answer)]
        parts[label] = Number(right=answer, decimals=places, slips=slips)
    return parts


def proof(*steps: str) -> Written:
    """A written part, whose weight is the number of steps in its mark scheme."""
    scheme = [f"({count}) {step}" for count, step in enumerate(steps, 1)]
    return Written(scheme="\n".join(["Equal marks for each step.", *scheme]), weight=len(steps))


def interest(rate: float) -> str:
    return f"The risk-free rate is {rate:.0%} a year, compounded continuously."


def quotes(headings: Sequence[str], prices: Mapping[int, Sequence[float]]) -> str:
    """A table, on lines of its own, with a row of prices for each strike."""
    rows = [["Strike price", *headings], ["---"] * (1 + len(headings))]
    rows += [[str(strike), *(f"{price:.2f}" for price in row)] for strike, row in prices.items()]
    return "".join(f"\n| {' | '.join(row)} |" for row in rows) + "\n"


def term(number: float) -> str:
    """A number that follows a sign in a sum."""
    return f"({number:g})" if number < 0 else f"{number:zg}"


def listed(values: Sequence[float], last: str = "or") -> str:
    return f"{', '.join(f'{value:g}' for value in values[:-1])} {last} {values[-1]:g}"

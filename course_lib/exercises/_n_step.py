"""Marking rules for lesson 3."""

from collections.abc import Callable, Sequence
from math import comb

from ._function import Function
from ._rules import Number, Rule, Slip
from ._working import weight_on_rise


def _two_steps(payoffs: Sequence[float], q: float, growth: float) -> list[float]:
    """From the payoffs on the paths uu, ud, du and dd: the value after a rise, after a fall, and today."""
    rise, fall = ((q * high + (1 - q) * low) / growth for high, low in (payoffs[:2], payoffs[2:]))
    return [rise, fall, (q * rise + (1 - q) * fall) / growth]


def _node_probability(steps: int, rises: int, q: float) -> float:
    return comb(steps, rises) * q**rises * (1 - q) ** (steps - rises)


def _put_by_tails(
    *, discounts: int | None = None, tilted: bool = True, lower: bool = True, shift: int = 0
) -> Callable[..., float]:
    """The two-tail formula for a put. Each keyword, when changed, makes one slip."""

    def put(spot: float, strike: float, up: float, down: float, growth: float, steps: int) -> float:
        q = weight_on_rise(up, down, growth)
        cutoff = sum(spot * up**j * down ** (steps - j) <= strike for j in range(steps + 1)) + shift
        nodes = [j for j in range(steps + 1) if (j < cutoff) == lower]
        cash, share = (
            sum(_node_probability(steps, j, x) for j in nodes) for x in (q, q * up / growth if tilted else q)
        )
        return strike * cash / growth ** (steps if discounts is None else discounts) - spot * share

    return put


def _price_and_hedge(payoffs: Sequence[float], q: float) -> list[float]:
    rise, fall, today = _two_steps(payoffs, q, 1.0)
    return [today, (rise - fall) / (54 - 24)]


_Q = weight_on_rise(1.2, 0.9, 1.02)
_PUT_PAYS = (0, 110 - 108, 110 - 108, 110 - 81)
_RISE, _FALL, _TODAY = _two_steps(_PUT_PAYS, _Q, 1.02)
_HEDGE, _NEXT_HEDGE = (_RISE - _FALL) / (120 - 90), (_PUT_PAYS[2] - _PUT_PAYS[3]) / (108 - 81)
_BOND, _BOUGHT = _TODAY - 100 * _HEDGE, _NEXT_HEDGE - _HEDGE

_Q_PUZZLE, _Q_DEARER = weight_on_rise(3 / 2, 2 / 3, 1), weight_on_rise(3 / 2, 2 / 3, 1.05)
_LEVEL = 100 * _node_probability(6, 3, _Q_DEARER)
_REGRETS = (81 - 81, 54 - 36, 36 - 36, 36 - 16)

_Q_GENTLE = weight_on_rise(1.1, 0.9, 1.01)
_SQUARED_RISE = _Q_GENTLE * 1.1**2
_MEAN_SQUARE = _SQUARED_RISE + (1 - _Q_GENTLE) * 0.9**2
_G, _W = _MEAN_SQUARE / 1.01, _SQUARED_RISE / _MEAN_SQUARE

EXERCISES: dict[str, Rule] = {
    "3.1": Number(
        right=[_RISE, _FALL, _TODAY],
        names=("the value after a rise", "the value after a fall", "the value today"),
        decimals=2,
        slips=[
            Slip(_two_steps(_PUT_PAYS, _Q, 1), "Those are not discounted. Each step back also divides by R."),
            Slip([_RISE, _FALL, _TODAY * 1.02], "The last step back needs discounting too."),
            Slip(_two_steps(_PUT_PAYS, 1 - _Q, 1.02), "The probabilities are swapped: q goes with the rise."),
            Slip(_two_steps(_PUT_PAYS, 0.5, 1.02), "You gave each move one half, but q comes from u, d and R."),
            Slip(_two_steps((34, 0, 0, 0), _Q, 1.02), "That is the call. A put pays K − S when that is positive."),
            Slip(
                _two_steps((-34, *_PUT_PAYS[1:]), _Q, 1.02), "Nobody has to exercise a put, so no payoff is negative."
            ),
        ],
        praise="Three one-step problems, solved from the right, make one two-step problem.",
    ),
    "3.2": Number(
        right=[_BOUGHT, 1.02 * _BOND - 90 * _BOUGHT],
        names=("shares bought", "bank balance"),
        decimals=2,
        tolerance=(0, 0.02),
        slips=[
            Slip([_BOUGHT, _BOND - 90 * _BOUGHT], "The trade is right. Your deposit also earned a step's interest."),
            Slip([_BOUGHT, 1.02 * _BOND - 100 * _BOUGHT], "You traded at the old share price. It has just fallen."),
            Slip(
                [_BOUGHT, 1.02 * _BOND + 90 * _BOUGHT], "The trade is right. Does a sale bring cash in, or pay it out?"
            ),
            Slip(
                [_NEXT_HEDGE, 1.02 * _BOND - 90 * _BOUGHT],
                "The first number is the new holding. You held some already: how much must it change?",
            ),
            Slip(
                [_BOUGHT, 1.02 * _BOND - 90 * round(_BOUGHT, 2)],
                "The method is right, but you rounded the number of shares before multiplying by their price.",
            ),
            Slip([-_BOUGHT, 1.02 * _BOND - 90 * _BOUGHT], "Check the sign of the trade: a sale counts as negative."),
        ],
        praise="The sale brings in just the cash that the new portfolio needs: the strategy is self-financing.",
    ),
    "3.3": Number(
        right=_LEVEL / 1.05**6,
        decimals=2,
        tolerance=0.08,
        slips=[
            Slip(_LEVEL, "That is the expected payoff under q. It arrives six steps from now."),
            Slip(_LEVEL / 1.05, "You discounted for one step. How many are there?"),
            Slip(_LEVEL / comb(6, 3) / 1.05**6, "That is the price of one path. How many lead to that node?"),
            Slip(100 * _node_probability(6, 3, _Q_PUZZLE) / 1.05**6, "That uses the puzzle's q, but R has changed."),
            Slip(100 * _node_probability(6, 3, 0.5) / 1.05**6, "You used one half, but q comes from u, d and R."),
        ],
        praise="Divide by 100 and you have the state price of that node.",
    ),
    "3.4": Function(
        right=_put_by_tails(),
        cases=[
            {"spot": 100, "strike": 110, "up": 1.2, "down": 0.9, "growth": 1.02, "steps": 2},
            {"spot": 36, "strike": 30, "up": 1.5, "down": 0.6, "growth": 1.0, "steps": 5},
            {"spot": 50, "strike": 52, "up": 1.04, "down": 0.97, "growth": 1.001, "steps": 40},
            {"spot": 10, "strike": 90, "up": 1.1, "down": 0.9, "growth": 1.05, "steps": 3},
            {"spot": 90, "strike": 10, "up": 1.1, "down": 0.9, "growth": 1.05, "steps": 3},
        ],
        slips=[
            Slip(_put_by_tails(discounts=0), "The strike changes hands at expiry. What is it worth today?"),
            Slip(_put_by_tails(discounts=1), "You discounted the strike for one step. How many are there?"),
            Slip(
                _put_by_tails(tilted=False),
                "You used q in both tails. The one that multiplies S has its own probability.",
            ),
            Slip(_put_by_tails(lower=False), "Those are the call's nodes. On which side of the cutoff does a put pay?"),
            Slip(lambda *case: -_put_by_tails(lower=False)(*case), "That is the call. A put pays on the other nodes."),
            Slip(
                _put_by_tails(shift=1),
                "You included node a, where the share is above the strike and the put pays nothing.",
            ),
        ],
        praise="The same cutoff and the same two probabilities, with lower tails in place of upper ones.",
    ),
    "3.5": Number(
        right=_price_and_hedge(_REGRETS, _Q_PUZZLE),
        names=("price", "delta Δ"),
        decimals=2,
        slips=[
            Slip(
                _price_and_hedge((0, 18, 18, 20), _Q_PUZZLE),
                "You gave both paths to 36 the same payoff. Did the one that fell first ever see 54?",
            ),
            Slip(
                _price_and_hedge((0, 0, 0, 20), _Q_PUZZLE),
                "You gave both paths to 36 the same payoff. What was the highest price on the one that rose first?",
            ),
            Slip(_price_and_hedge((0, 18, 0, 24 - 16), _Q_PUZZLE), "Today's price counts as one of the prices seen."),
            Slip(_price_and_hedge(_REGRETS, 1 - _Q_PUZZLE), "The probabilities are swapped: q goes with the rise."),
            Slip(
                _price_and_hedge(_REGRETS, 0.5), "You gave each path one quarter. Use the risk-neutral probability q."
            ),
        ],
        praise="Replication does not need a recombining tree. Recombining only saves work.",
    ),
    "3.6": Number(
        right=[_G, _W],
        names=("g", "w"),
        decimals=4,
        slips=[
            Slip([_MEAN_SQUARE, _W], "w is right. Each step also discounts, and that belongs in g."),
            Slip([_MEAN_SQUARE / 1.01**2, _W], "w is right. The payoff is squared, but the discount factor is not."),
            Slip([_G, _SQUARED_RISE / 1.01], "g is right. Your w and its partner for a fall must add up to 1."),
            Slip([_G, 1 - _W], "g is right. That probability goes with a fall, and the tail counts rises."),
            Slip([1, _SQUARED_RISE / 1.01], "For the share, the two brackets added up to 1. Do they for its square?"),
            Slip([1, _Q_GENTLE * 1.1 / 1.01], "That prices the share itself. What does a rise do to its square?"),
            Slip([1.01, _W], "w is right. But the expected square is not the square of the expected value."),
        ],
        praise="The more a payoff gains from a rise, the larger its probability w.",
    ),
}

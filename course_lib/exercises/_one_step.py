"""Marking rules for lesson 2."""

from ._function import Function
from ._rules import Choice, Number, Rule, Slip
from ._working import weight_on_rise


def _portfolio(spot: float, low: float, high: float, growth: float, pay_low: float, pay_high: float) -> list[float]:
    hedge = (pay_high - pay_low) / (high - low)
    bond = (pay_high - hedge * high) / growth
    return [hedge, bond, hedge * spot + bond]


def _average(q: float, value_up: float, value_down: float) -> float:
    return q * value_up + (1 - q) * value_down


def _puzzle_call(growth: float) -> float:
    return _portfolio(100, 80, 130, growth, 0, 22)[-1]


_Q = weight_on_rise(1.25, 0.85, 1.02)
_PSI_UP = 4.4 / (65 - 55)
_PSI_DOWN = (50 - 65 * _PSI_UP) / 40
_ON_DEPOSITS, _ON_LOANS = 1.05, 1.15

EXERCISES: dict[str, Rule] = {
    "2.1": Number(
        right=_portfolio(100, 80, 130, 1.1, 28, 0),
        names=("delta Δ", "bank balance B", "price"),
        decimals=2,
        slips=[
            Slip(
                _portfolio(100, 80, 130, 1.0, 28, 0),
                "Your B is the balance in a year. How much goes in today to grow to that?",
            ),
            Slip(
                _portfolio(100, 80, 130, 1.1, 0, 28),
                "The two payoffs are swapped. Does a put pay after a rise or a fall?",
            ),
            Slip(
                _portfolio(100, 80, 130, 1.1, 0, 22),
                "That replicates the call. A put pays K − S when that is positive.",
            ),
            Slip(
                _portfolio(100, 80, 130, 1.1, 28, -22), "Nobody has to exercise a put, so its payoff is never negative."
            ),
        ],
        praise="A put is replicated by selling shares short and lending: the mirror image of the call.",
    ),
    "2.2": Number(
        right=_average(_Q, 15, 0) / 1.02,
        decimals=2,
        slips=[
            Slip(
                _average(_Q, 15, 0),
                "That is the expected payoff under q. It arrives in a step: what is it worth today?",
            ),
            Slip(
                _average(0.7, 15, 0) / 1.02,
                "You used the real-world probability p. Does the cost of replicating the call depend on it?",
            ),
            Slip(
                _average(0.7, 15, 0),
                "That is the expected payoff under p. A price needs the risk-neutral probability, and discounting.",
            ),
            Slip(_average(1 - _Q, 15, 0) / 1.02, "The probabilities are swapped: q goes with the rise."),
            Slip(_average(_Q, 15, 0) * 1.02, "You multiplied by R. Money due later is worth less today, not more."),
            Slip(
                _average(_Q, 15, -9) / 1.02, "After a fall the holder does not exercise, so the payoff is not negative."
            ),
        ],
        praise="The analysts' 70% played no part.",
    ),
    "2.3": Function(
        right=lambda vu, vd, u, d, r: _average(weight_on_rise(u, d, r), vu, vd) / r,
        cases=[
            {"value_up": 22, "value_down": 0, "up": 1.3, "down": 0.8, "growth": 1.1},
            {"value_up": 0, "value_down": 28, "up": 1.3, "down": 0.8, "growth": 1.1},
            {"value_up": 51, "value_down": 6, "up": 1.5, "down": 0.6, "growth": 1.0},
            {"value_up": -3, "value_down": 7, "up": 1.1, "down": 0.9, "growth": 0.98},
        ],
        slips=[
            Slip(
                lambda vu, vd, u, d, r: _average(weight_on_rise(u, d, r), vu, vd),
                "That is a value one step from now. Discount it to today.",
            ),
            Slip(
                lambda vu, vd, u, d, r: _average(weight_on_rise(u, d, r), vd, vu) / r,
                "Up and down are swapped: q goes with the rise.",
            ),
            Slip(
                lambda vu, vd, u, d, r: _average(0.5, vu, vd) / r,
                "You gave each state one half. The risk-neutral probability comes from u, d and R.",
            ),
            Slip(
                lambda vu, vd, u, d, r: weight_on_rise(u, d, r) * vu / r,
                "You left out the fall, and not every claim pays nothing there.",
            ),
        ],
        praise="Lesson 3 prices a whole tree by doing this at every node.",
    ),
    "2.4": Choice(
        right="b",
        slips=[
            Slip("a", "Work out that trade's two outcomes. Does the share ever grow by less than R?"),
            Slip("c", "Changing our arithmetic does not change what the two assets pay. Compare d with R."),
            Slip("d", "An arbitrage depends on the two outcomes, not their probabilities. Compare d with R."),
        ],
        praise="Even a bad year for the share beats the loan, and a negative q is how the formula tells you.",
    ),
    "2.5": Number(
        right=12 * _PSI_DOWN,
        decimals=2,
        slips=[
            Slip(
                12 * (1 - _PSI_UP),
                "You made the state prices add up to 1, but they add up to 1/R. Use the share's price.",
            ),
            Slip(12 * (1 - weight_on_rise(1.3, 0.8, 1.0)), "That takes R = 1, and then the call would not cost 4.40."),
            Slip(12 * _PSI_UP, "That uses the state price of a rise. In which state does the put pay?"),
            Slip(15 * _PSI_DOWN, "That put has the call's strike. Read the strike again."),
            Slip(
                12 * _PSI_DOWN / (_PSI_UP + _PSI_DOWN),
                "That is the put's expected payoff under q, not yet discounted.",
            ),
        ],
        praise="Any two assets whose payoffs are not in proportion fix both state prices, and so every other price.",
    ),
    "2.6": Number(
        right=[_puzzle_call(_ON_DEPOSITS), _puzzle_call(_ON_LOANS)],
        names=("lowest price", "highest price"),
        decimals=2,
        slips=[
            Slip([_puzzle_call(1.1)] * 2, "That uses the average rate, at which nobody can borrow or lend."),
            Slip(
                [_puzzle_call(_ON_LOANS)] * 2,
                "Replicating the call does borrow. Does the trade against a cheap call borrow too?",
            ),
            Slip(
                [_puzzle_call(_ON_DEPOSITS)] * 2, "That uses the deposit rate twice. To replicate a call, do you lend?"
            ),
            Slip(
                [_puzzle_call(1.1) * 1.1 / growth for growth in (_ON_LOANS, _ON_DEPOSITS)],
                "You changed the discounting and kept the puzzle's q. It depends on R too.",
            ),
            Slip(
                [_puzzle_call(growth) * growth for growth in (_ON_DEPOSITS, _ON_LOANS)],
                "Those are values in a year. Discount each to today, at its own rate.",
            ),
        ],
        praise="When borrowing costs more than lending earns, no arbitrage gives an interval of prices, not one.",
    ),
}

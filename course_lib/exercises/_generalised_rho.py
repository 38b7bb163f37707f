"""Marking rules for lesson 5."""

from math import exp, floor, log, sqrt

from scipy.special import ndtr as normal_cdf

from ._function import Function
from ._rules import Number, Rule, Slip
from ._working import weight_on_rise


def _tilted_weight(tilt: float, jump: float, growth: float) -> float:
    return weight_on_rise(exp(tilt + jump), exp(tilt - jump), growth)


def _one_step(
    tilt: float, jump: float, q: float | None = None, discounted: bool = True, years: float = 0.25
) -> list[float]:
    growth = exp(0.04 * years)
    q = _tilted_weight(tilt, jump, growth) if q is None else q
    average = q * max(50 * exp(tilt + jump) - 50, 0) + (1 - q) * max(50 * exp(tilt - jump) - 50, 0)
    return [q, average / growth if discounted else average]


def _gap_call(spot: float, strike: float, trigger: float, expiry: float, rate: float, volatility: float) -> float:
    deviation = volatility * sqrt(expiry)
    d1 = (log(spot / trigger) + rate * expiry) / deviation + deviation / 2
    return spot * normal_cdf(d1) - strike * exp(-rate * expiry) * normal_cdf(d1 - deviation)


def _tilt_to_node(node: int) -> float:
    """The ρ that puts the strike on the last date's node that is `node` × σ√Δt above the centre."""
    return (_MONEYNESS - node * _NODE_JUMP) / 0.5


_TILT, _JUMP = 0.2 * 0.25, 0.3 * sqrt(0.25)
_BOUND = 2 * ((0.03 + 0.3) / 0.1) ** 2
_SWITCH, _SURE_GAIN = 0.03 + log(100 / 90) / 2, 100 - 90 * exp(-0.03 * 2)
_MONEYNESS, _NODE_JUMP = log(122 / 100), 0.25 * sqrt(0.5 / 100)
_NEAREST = 2 * round(_MONEYNESS / (2 * _NODE_JUMP))
_CASH_IF_ABOVE = (9.58 - 6.04) / (110 - 100)
_PAID_LATER = 6.04 / _CASH_IF_ABOVE

EXERCISES: dict[str, Rule] = {
    "5.1": Number(
        right=_one_step(_TILT, _JUMP),
        names=("q", "price"),
        decimals=3,
        tolerance=(0.001, 0.008),
        slips=[
            Slip(_one_step(_TILT, _JUMP, discounted=False), "q is right. Now discount the expected payoff."),
            Slip(_one_step(_TILT, _JUMP, q=0.5), "1/2 is the real-world probability. Find q from u, d and R."),
            Slip(_one_step(0, _JUMP), "That is the tree with no drift. Put ρΔt into both exponents."),
            Slip(
                _one_step(_TILT, _JUMP, q=_tilted_weight(0, _JUMP, exp(0.01))),
                "You moved the nodes and kept the plain CRR tree's q. It depends on u and d, so it moves too.",
            ),
            Slip(_one_step(0.2, 0.3, years=1), "That is a step of a whole year. What is Δt here?"),
            Slip(_one_step(_TILT, _JUMP, years=1), "u and d are right. R should hold one step's interest."),
            Slip(_one_step(0.2, _JUMP), "ρ is a drift per year, and the step is shorter than that."),
            Slip(_one_step(_TILT, 0.3 * 0.25), "The drift is multiplied by Δt, but the volatility by √Δt."),
            Slip(
                _one_step(_TILT, _JUMP, q=1 - _tilted_weight(_TILT, _JUMP, exp(0.01))),
                "The probabilities are swapped: q belongs to the rise.",
            ),
        ],
        praise="The drift raises the nodes, so the risk-neutral probability of a rise falls.",
    ),
    "5.2": Number(
        right=floor(_BOUND) + 1,
        decimals=0,
        slips=[
            Slip(floor(_BOUND), "You rounded down, and n has to be above the bound."),
            Slip(floor(2 * ((0.03 - 0.3) / 0.1) ** 2) + 1, "Mind the sign: ρ is negative, and the bound has r − ρ."),
            Slip(floor(_BOUND / 2) + 1, "That is enough for one year. Look at the expiry."),
            Slip(floor(2 * (0.03 + 0.3) / 0.1) + 1, "The condition is on √Δt, so something has to be squared."),
            Slip(floor(2 * (0.03 + 0.3) ** 2 / 0.1) + 1, "The volatility is inside the square too."),
        ],
        praise="With a strong drift and a low volatility, only short steps make σ√Δt exceed |r − ρ|Δt.",
    ),
    "5.3": Function(
        right=_gap_call,
        cases=[
            {"spot": 100, "strike": 100, "trigger": 110, "expiry": 1.0, "rate": 0.05, "volatility": 0.2},
            {"spot": 100, "strike": 110, "trigger": 90, "expiry": 0.5, "rate": 0.03, "volatility": 0.1},
            {"spot": 40, "strike": 35, "trigger": 35, "expiry": 2.0, "rate": -0.01, "volatility": 0.4},
        ],
        slips=[
            Slip(
                lambda s, k, h, t, r, v: _gap_call(s, k, k, t, r, v),
                "That is the ordinary call. Which number decides whether the trade takes place?",
            ),
            Slip(
                lambda s, k, h, t, r, v: _gap_call(s, h, h, t, r, v),
                "That is a call struck at the trigger. Which number does the holder pay?",
            ),
            Slip(
                lambda s, k, h, t, r, v: _gap_call(s, h, k, t, r, v),
                "The strike and the trigger have changed places.",
            ),
            Slip(
                lambda s, k, h, t, r, v: _gap_call(s, k * exp(r * t), h, t, r, v),
                "The strike is paid at expiry, so it needs discounting.",
            ),
            Slip(
                lambda s, k, h, t, r, v: max(_gap_call(s, k, h, t, r, v), 0),
                "Leave out the max with 0. The holder must buy above the trigger, so this price can be negative.",
            ),
        ],
        may_use=["black_scholes"],
        praise="With the trigger at K exp(ρT), you have written the paper's formula.",
    ),
    "5.4": Number(
        right=[_SWITCH, _SURE_GAIN],
        names=("ρ", "the limit below it"),
        decimals=3,
        tolerance=(0, 0.005),
        slips=[
            Slip([0.03 + log(100 / 90), _SURE_GAIN], "The limit is right. But ρ is per year, and T is two years."),
            Slip([0.03 - log(100 / 90) / 2, _SURE_GAIN], "The limit is right. In ρ, the ratio is upside down."),
            Slip([log(100 / 90) / 2, _SURE_GAIN], "A share with no risk does not stand still: it grows at r."),
            Slip([_SWITCH, 100 - 90], "ρ is right. The strike is paid in two years: what is that worth today?"),
            Slip([_SWITCH, _SURE_GAIN * exp(0.06)], "ρ is right. That gain arrives at expiry, so discount it."),
            Slip([_SWITCH, _SURE_GAIN / 2], "ρ is right. The limit is halved only at that ρ, not below it."),
        ],
        praise="Above that ρ the formula prices a sure gain at 0, which for a call would be an arbitrage.",
    ),
    "5.5": Number(
        right=_tilt_to_node(_NEAREST),
        decimals=4,
        tolerance=0.0006,
        slips=[
            Slip(_tilt_to_node(0), "That moves the middle node to the strike. Another node is much nearer."),
            Slip(
                _tilt_to_node(round(_MONEYNESS / _NODE_JUMP)),
                "Turning one fall into a rise adds 2σ√Δt to the log price, so the nodes are that far apart.",
            ),
            Slip(_tilt_to_node(_NEAREST - 2), "That works, but the node on the strike's other side is nearer."),
            Slip(_tilt_to_node(_NEAREST) * 0.5, "That is the whole shift, ρT. The question asks for ρ."),
        ],
        praise="A very small drift is enough to put the strike on a node.",
    ),
    "5.6": Number(
        right=110 + _PAID_LATER,
        decimals=2,
        slips=[
            Slip(110 + 6.04, "That adds the premium to the strike. But the strike is paid only in some states."),
            Slip(100 + 9.58, "That adds the price to the strike. But the strike is paid only in some states."),
            Slip(_PAID_LATER, "That is how far the call's strike must move. Where does it end up?"),
            Slip(110 - _PAID_LATER, "You lowered the strike. Does that make the contract cheaper, or more expensive?"),
            Slip(100 + _PAID_LATER, "You started from one contract's strike, and took off the other's price."),
            Slip(110 + 9.58 / _CASH_IF_ABOVE, "You started from the call's strike, and took off the gap call's price."),
            Slip(110 + _PAID_LATER / 10, "The two payoffs differ by more than 1 above the trigger. By how much?"),
        ],
        praise="With the trigger fixed, the price is a straight line in the strike, whatever the model.",
    ),
}

"""Questions on lesson 12: when to stop."""

from functools import partial
from math import exp, log, sqrt

import numpy as np

from ... import replicate
from .. import Choice, Draw, Question, Slip
from .fairness import fair_question
from .forks import draw_fork, payoff
from .rolling import Rolled
from .wording import ONE_HALF, SWAPPED, interest, numbers, proof


def perpetual_put(draw: Draw) -> Question:
    """The perpetual American put."""
    strike, rate, volatility = draw.between(40, 150, 5), draw.between(0.03, 0.09, 0.01), draw.between(0.2, 0.45, 0.05)
    spot, gamma = strike + draw.between(-5, 15, 5), 2 * rate / volatility**2

    def answers(power: float) -> list[float]:
        level = strike * power / (1 + power)
        return [level, (strike - level) * (spot / level) ** -power]

    level, worth = answers(gamma)
    draw.require(level < spot - 2)
    return fair_question(
        text=f"A share is priced at {spot}, and pays no dividends. Its volatility is {volatility:.0%}. "
        f"{interest(rate)} A perpetual American put with strike price {strike} never expires.",
        parts=numbers(
            {"The optimal exercise boundary, L": 2, "The put's price today": 2},
            [level, worth],
            {
                "The exponent γ has lost a factor of two.": answers(gamma / 2),
                "The exponent γ has σ² in its denominator, not σ.": answers(2 * rate / volatility),
                "That is the payoff at the boundary. It is paid later, if ever.": [None, strike - level],
            },
        ),
        working=[
            f"The exponent is γ = 2r/σ² = 2 × {rate:g}/{volatility:g}^2 = {gamma:g}.",
            f"Exercise at L = Kγ/(1 + γ) = {strike} × {gamma:g}/(1 + {gamma:g}) = {level:g}.",
            f"A payment of 1 at the first passage time to L is worth (L/S)^γ today, so the put is worth "
            f"({strike} − {level:g}) × ({level:g}/{spot})^{gamma:g} = {worth:g}.",
        ],
        scale=strike,
        follows={"b": f"({strike} - a) * (a / {spot})**{gamma}"},
    )


def volatility_from_spreads(draw: Draw) -> Question:
    """A project's volatilities, from the standard deviations of its value."""
    value, rate, later = draw.between(80, 200, 10), draw.between(0.02, 0.08, 0.01), draw.between(3, 5)
    first = draw.between(30, 70, 5)
    second = first + draw.between(25, 60, 5)

    def totals(rate: float) -> list[float]:
        return [log(1 + (spread / (value * exp(rate * time))) ** 2) for spread, time in ((first, 1), (second, later))]

    (near, far), (flat_near, flat_far) = totals(rate), totals(0)
    draw.require(far > near + 0.03)
    right = [sqrt(near), sqrt((far - near) / (later - 1))]
    return fair_question(
        text=f"A project is worth {value} and pays nothing out. {interest(rate)} Under the risk-neutral measure "
        "its value follows a geometric Brownian motion, whose volatility changes at the end of the first year. The "
        f"value has a standard deviation of {first} after one year and {second} after {later} years.",
        parts=numbers(
            {"The volatility in the first year, as a decimal": 3, "The volatility in the remaining years": 3},
            right,
            {
                "Divide each standard deviation by the expected value on its date, which has grown at r.": [
                    sqrt(flat_near),
                    sqrt((flat_far - flat_near) / (later - 1)),
                ],
                "That covers the whole time. Subtract the first year's variance.": [None, sqrt(far / later)],
                "Divide the added variance by the period's length.": [None, sqrt(far - near)],
            },
        ),
        working=[
            f"After one year the log value has variance ln(1 + ({first}/({value} × exp({rate:g})))^2) = {near:g}.",
            f"After {later} years it has ln(1 + ({second}/({value} × exp({rate:g} × {later})))^2) = {far:g}.",
            f"The first volatility is √({near:g}) = {right[0]:g}.",
            f"The second is √(({far:g} − {near:g})/{later - 1}) = {right[1]:g}.",
        ],
        scale=[1 / right[0], 1 / right[1]],
        follows={"b": f"sqrt(({far} - a**2) / {later - 1})"},
    )


def worth_of_a_rule(draw: Draw) -> Question:
    """The value of a put under a given stopping time."""
    fork = draw_fork(draw)
    strike = fork.spot + draw.between(0, 20, 2)
    stocks = [fork.stock(rises, 1) for rises in range(3)]
    draw.require(stocks[1] < strike < fork.stock(3, 0) and abs(stocks[2] - strike) > 0.5)
    paid = [payoff("put", strike, stock) for stock in stocks]

    def worth(q: float, dates: tuple[int, ...] = (1, 2, 3)) -> list[float]:
        return [sum(q**rises * (1 - q) * paid[rises] / fork.growth**date for rises, date in enumerate(dates))]

    q, growth = fork.q, fork.growth
    terms = (f"{q**rises * (1 - q):g} × {paid[rises]:g}/{growth:g}^{rises + 1}" for rises in range(3))
    return fair_question(
        text=f"{fork.text} An American put with strike price {strike} expires after three steps. Its holder uses this "
        "stopping time: stop just after the first down move, or at expiry if there is none, and take the payoff then.",
        parts=numbers(
            {"The put's value today under that stopping time": 2},
            worth(q),
            {
                "Discount each payoff from the date on which it is paid.": worth(q, (0, 0, 0)),
                "The holder often stops before expiry. Discount from the stopping time.": worth(q, (3, 3, 3)),
                SWAPPED: worth(1 - q),
                ONE_HALF: worth(0.5),
            },
        ),
        working=[
            fork.q_working,
            f"The holder stops after D, UD or UUD, where the put pays {paid[0]:g}, {paid[1]:g} or {paid[2]:g}. "
            "After UUU it pays nothing.",
            "Those paths have the risk-neutral probabilities 1 − q, q(1 − q) and q²(1 − q), so the value is "
            f"{' + '.join(terms)} = {worth(q)[0]:g}.",
        ],
        scale=sum(paid),
    )


def sleeping_holder(draw: Draw) -> Question:
    """The writer's profit when the holder does not exercise optimally."""
    fork = draw_fork(draw)
    strike = fork.spot + draw.between(0, 20, 2)
    put = Rolled(fork, partial(payoff, "put", strike), 2, american=True)
    (hold, hold_up), (now, value_up), q, growth = put.hold[1], put.value[1], fork.q, fork.growth
    surplus = now - hold
    # The node after a down move is the only one at which to exercise early.
    draw.require(surplus > 1 and value_up == hold_up and put.price > put.pays(fork.spot) + 0.1)
    return fair_question(
        text=f"{fork.text} You sell an American put with strike price {strike}, which expires after two steps, at its "
        "no-arbitrage price. You hedge it, and put any surplus in the bank account. The holder never exercises early.",
        parts=numbers(
            {"Your profit at expiry, if the first move is down": 2, "The value today of what the holder gives up": 2},
            [surplus * growth, (1 - q) * surplus / growth],
            {
                "That is the surplus at step 1. Compound or discount it to the date asked for.": [surplus, surplus],
                "The surplus arises only after a down move. Multiply by its probability.": [None, surplus / growth],
                "The surplus arises a step from now. Discount it.": [None, (1 - q) * surplus],
            },
        ),
        working=[
            fork.q_working,
            *put.working,
            "After a down move your hedge is worth the payoff, and you need only the continuation value. The surplus "
            f"is {now:g} − {hold:g} = {surplus:g}.",
            f"By expiry it has grown to {surplus:g} × {growth:g} = {surplus * growth:g}.",
            "No other node gives a surplus, so the holder gives up "
            f"{1 - q:g} × {surplus:g}/{growth:g} = {(1 - q) * surplus / growth:g}.",
        ],
        scale=[hold, 1],
        follows={"b": f"{1 - q} * a / {growth}**2"},
    )


def invest_or_wait(draw: Draw) -> Question:
    """A real option: invest now, or wait."""
    fork = draw_fork(draw)._replace(growth=draw.between(1.06, 1.12, 0.01))
    cost = round(fork.spot * draw.between(0.6, 0.9, 0.05))
    pays, q = partial(payoff, "call", cost), (1 - fork.down) / (fork.up - fork.down)
    licence, gain = Rolled(fork, pays, 2, q, american=True), fork.spot - cost
    wait = licence.hold[0][0]
    draw.require(fork.prints_exactly and fork.growth < fork.up)
    draw.require(fork.stock(0, 2) < cost and abs(wait - gain) > 0.1)
    best, worse = ("wait", "invest") if wait > gain else ("invest", "wait")
    worth = numbers(
        {"The licence's continuation value, if you do not invest today": 2},
        [wait],
        {
            "The payout yield belongs in q, which it lowers.": [Rolled(fork, pays, 2, american=True).hold[0][0]],
            "You may also invest after one step. Take the larger value at each node.": [Rolled(fork, pays, 2, q).price],
            "That is the net present value, which you get by investing today.": [gain],
        },
    )
    slip = Slip(worse, "Compare the net present value with the continuation value, which investing gives up.")
    return fair_question(
        text=f"A project is worth {fork.spot:g}. In each step its value is multiplied by u = {fork.up:g} or "
        f"d = {fork.down:g}, and the bank account grows by the risk-free factor R = {fork.growth:g}. The project's "
        "payout yield equals the risk-free rate, so under the risk-neutral measure its expected value does not grow. A "
        f"licence lets you invest in it at a cost of {cost}, today or after either of the next two steps.",
        parts={**worth, "Whether you should invest today or wait": Choice(right=best, slips=[slip])},
        working=[
            f"The expected growth factor is 1, so q = (1 − {fork.down:g})/({fork.up:g} − {fork.down:g}) = {q:g}.",
            f"The licence is an American call with strike price {cost}, whose underlying is the project.",
            *licence.working,
            f"So you should {best}.",
        ],
        scale=fork.spot,
        tree=replicate(lambda value: np.maximum(value - cost, 0), *fork, steps=2, exercise="american", carry=1),
        given=["stock"],
    )


def prove_snell_envelope(draw: Draw) -> Question:
    """Prove that the Snell envelope is the smallest dominating supermartingale."""
    steps = proof(
        r"A maximum is at least each of its terms, so \(V_n \ge G_n\) and \(V_n \ge E_n[V_{n+1}]\).",
        r"Let X be any supermartingale with \(X_n \ge G_n\) for all n. Then \(X_N \ge G_N = V_N\).",
        r"If \(X_{n+1} \ge V_{n+1}\), then \(X_n \ge E_n[X_{n+1}] \ge E_n[V_{n+1}]\).",
        r"Also \(X_n \ge G_n\), so \(X_n\) is at least the larger of the two, which is \(V_n\). That is the induction.",
    )
    return Question(
        text=r"An American option on a tree has the discounted payoff \(G_n\) at step n, for n from 0 to N. Its Snell "
        r"envelope is given by \(V_N = G_N\) and \(V_n = \max(G_n, E_n[V_{n+1}])\), where \(E_n\) is the risk-neutral "
        "expectation given the first n moves.",
        parts={r"Prove that V is the smallest supermartingale with \(V_n \ge G_n\) for all n": steps},
        working=["First check that V is such a process. Then compare it with any other, by induction back from N."],
    )

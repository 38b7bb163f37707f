"""Questions on lesson 11: martingales and the fundamental theorem."""

from math import sqrt

from scipy.special import ndtr

from .. import Draw, Question
from .fairness import fair_question, table_readings
from .forks import draw_fork
from .wording import ROOT_OF_TIME, SWAPPED, listed, numbers, proof, term


def tower_rule(draw: Draw) -> Question:
    """Conditional expectations and the tower property."""
    coin, pays = draw.pick([0.2, 0.3, 0.4, 0.6, 0.7, 0.8]), [draw.between(1, 60) for _ in range(4)]
    draw.require(len(set(pays)) == 4)

    def averages(rise: float) -> list[float]:
        high, low = (rise * first + (1 - rise) * second for first, second in (pays[:2], pays[2:]))
        return [high, low, rise * high + (1 - rise) * low]

    high, low, today = right = averages(coin)
    draw.require(abs(today - sum(pays) / 4) > 0.1)
    mistakes = {
        "Divide by the probability of the event that you condition on.": [coin * high, (1 - coin) * low, today],
        "The paths are not equally likely.": averages(0.5),
    }
    labels = ["E[X | the first move is U]", "E[X | the first move is D]", "E[X]"]
    return fair_question(
        text=f"Each of two independent moves is up (U) with probability {coin:g}, and otherwise down (D). "
        f"On the paths UU, UD, DU and DD a random variable X takes the values {listed(pays, 'and')}.",
        parts=numbers(dict.fromkeys(labels, 2), right, mistakes),
        working=[
            f"Given U, the paths are UU and UD: {coin:g} × {pays[0]} + {1 - coin:g} × {pays[1]} = {high:g}.",
            f"Given D, the paths are DU and DD: {coin:g} × {pays[2]} + {1 - coin:g} × {pays[3]} = {low:g}.",
            f"By the tower property, E[X] = {coin:g} × {high:g} + {1 - coin:g} × {low:g} = {today:g}.",
        ],
        follows={"c": f"{coin} * a + {1 - coin} * b"},
    )


def cost_of_a_system(draw: Draw) -> Question:
    """What a self-financing strategy that usually wins must lose."""
    fork, wins = draw_fork(draw), draw.between(5, 50)
    q, ruin = fork.q, (1 - fork.q) ** 2
    loss = wins * (1 - ruin) / ruin
    mistakes = {
        SWAPPED: [q**2, wins * (1 - q**2) / q**2],
        "The gain is made on the other three paths only.": [None, wins / ruin],
        "That is for one down move. The strategy loses only after two.": [1 - q, wins * q / (1 - q)],
    }
    labels = {"The risk-neutral probability of that path": 4, "The loss on that path, as a positive amount": 2}
    return fair_question(
        text=f"{fork.text} A self-financing strategy starts with zero wealth, and trades for two steps. "
        f"Its final wealth is {wins} on every path except down-down.",
        parts=numbers(labels, [ruin, loss], mistakes),
        working=[
            fork.q_working,
            f"Down-down has the probability {1 - q:g} × {1 - q:g} = {ruin:g}.",
            "Discounted wealth is a martingale under the risk-neutral measure, so the expected final wealth is zero.",
            f"The loss is {wins} × {1 - ruin:g}/{ruin:g} = {loss:g}.",
        ],
        follows={"b": f"{wins} * (1 - a) / a"},
    )


def brownian_forecast(draw: Draw) -> Question:
    """The conditional distribution of Brownian motion."""
    now, wait, seen = draw.between(0.5, 2, 0.25), draw.pick([0.25, 0.5, 1.5, 2, 3]), draw.between(0.2, 1.5, 0.1)
    level = round(seen + draw.pick([-1, 1]) * draw.between(0.2, 0.9, 0.1), 1)
    z = (seen - level) / sqrt(wait)
    square, chance, from_zero = seen**2 + wait, float(ndtr(z)), float(ndtr((seen - level) / sqrt(now + wait)))
    mistakes = {
        "The increment's variance is only the time between the two dates.": [square + now, from_zero],
        "That is the variance. Add the square of the mean.": [wait, None],
        ROOT_OF_TIME: [seen**2 + wait**2, float(ndtr((seen - level) / wait))],
    }
    labels = {"The conditional expectation of W²": 2, f"The conditional probability that W is above {level:zg}": 3}
    return fair_question(
        text=f"A standard Brownian motion has the value {seen:g} at time {now:g}. Condition on this, and let W be its "
        f"value at time {now + wait:g}.",
        parts=numbers(labels, [square, chance], mistakes),
        working=[
            f"The increment is independent of the past, and normal with mean zero and variance {wait:g}.",
            f"So the conditional expectation of W² is {seen:g}^2 + {wait:g} = {square:g}.",
            f"The probability is Φ(({seen:g} − {term(level)})/√({wait:g})) = {chance:g}.",
        ],
        phi=[0, max(abs(ndtr(reading) - chance) for reading in table_readings(z))],
    )


def price_by_deflator(draw: Draw) -> Question:
    """Pricing with the stochastic discount factor."""
    fork, p, pays = draw_fork(draw), draw.between(0.55, 0.85, 0.05), draw.between(20, 200, 10)
    q, discount = fork.q, fork.growth**-2
    draw.require(abs(p - q) > 0.04 and abs(p + q - 1) > 0.04)
    density, chance = (q / p) ** 2, p**2
    right = [density, density * discount, chance * density * discount * pays]
    mistakes = {
        "That ratio is upside down: Q goes on top, and P below.": [1 / density, discount / density, None],
        "Discount once for each of the two steps.": [None, right[1] * fork.growth, right[2] * fork.growth],
        "Under P, discount by the stochastic discount factor, not by R alone.": [None, None, chance * discount * pays],
    }
    labels = {
        "The Radon-Nikodym derivative (density) Z = Q/P on that path": 3,
        "The stochastic discount factor (deflator) on that path": 3,
        "The option's price": 2,
    }
    return fair_question(
        text=f"{fork.text} The real-world probability of an up move is {p:g}, independently at each step. A digital "
        f"option pays {pays} after two steps on the path up-up, and otherwise nothing.",
        parts=numbers(labels, right, mistakes),
        working=[
            fork.q_working,
            f"Z = ({q:g}/{p:g})^2 = {density:g}.",
            f"The stochastic discount factor is Z/R² = {density:g}/{fork.growth:g}^2 = {right[1]:g}.",
            "The price is the real-world expectation of that factor times the payoff: "
            f"{chance:g} × {right[1]:g} × {pays} = {right[2]:g}.",
        ],
        scale=[3, 1, pays],
        follows={"b": f"a / {fork.growth}**2", "c": f"{chance} * b * {pays}"},
    )


def complete_the_market(draw: Draw) -> Question:
    """Completing a market with a traded option."""
    spot, fall, rise = draw.between(50, 150, 10), draw.pick([10, 20, 25, 40]), draw.between(10, 45, 5)
    high, pays = draw.between(0.1, 0.4, 0.02), draw.between(2, fall - 2)
    low = high * rise / fall
    draw.require(low + high < 0.95 and rise != fall)
    ceiling, quote = rise * fall / (rise + fall), high * rise
    mistakes = {
        "The outer states are not equally likely: the share price must be a martingale.": [rise / 2, None, None],
        "The up and down moves differ in size, so their state prices differ.": [None, high, high * pays],
        "The middle state has a positive state price too.": [None, 1 - high, (1 - high) * pays],
    }
    labels = {
        "The no-arbitrage upper bound on the call's price, from the share and the bank account alone": 2,
        f"The state price of the lowest state, if the call trades at {quote:.2f}": 3,
        f"The price then of a put with strike price {spot - fall + pays} and the same expiry": 2,
    }
    return fair_question(
        text=f"A share is priced at {spot}, and after one step will be worth {spot - fall}, {spot} or {spot + rise}. "
        f"The risk-free rate is zero. A call with strike price {spot} expires after the step.",
        parts=numbers(labels, [ceiling, low, low * pays], mistakes),
        working=[
            "With no interest, state prices are risk-neutral probabilities. The share price is a martingale when "
            f"{fall} times the lowest state's probability equals {rise} times the highest state's.",
            "The call's price is greatest as the middle state's probability tends to 0, where it is "
            f"{rise} × {fall}/({rise} + {fall}) = {ceiling:g}.",
            f"The quote gives the highest state the price {quote:g}/{rise} = {high:g}.",
            f"So the lowest state's price is {high:g} × {rise}/{fall} = {low:g}.",
            f"The put pays only there, and costs {pays} × {low:g} = {low * pays:g}.",
        ],
        scale=[rise, 1, 1],
        follows={"c": f"{pays} * b"},
    )


def prove_martingale(draw: Draw) -> Question:
    """Prove that discounted prices and wealth are martingales."""
    share = proof(
        r"The next move is independent of the past, so \(E_n[S_{n+1}] = (qu + (1 - q)d) S_n\).",
        r"The choice of q makes qu + (1 − q)d = R. Dividing by \(R^{n+1}\) gives \(E_n[S_{n+1}/R^{n+1}] = S_n/R^n\).",
    )
    wealth = proof(
        r"Self-financing means that \(V_{n+1} = \Delta_n S_{n+1} + R(V_n - \Delta_n S_n)\).",
        r"\(\Delta_n\), \(S_n\) and \(V_n\) are known at step n, so they come outside the conditional expectation.",
        r"By (a), \(E_n[V_{n+1}] = \Delta_n R S_n + R(V_n - \Delta_n S_n) = R V_n\). Divide by \(R^{n+1}\).",
    )
    return Question(
        text=r"In each step the share price \(S_n\) is multiplied by u or d, and the bank account by R, with "
        "d < R < u. Under Q the moves are independent, and each is up with probability q = (R − d)/(u − d). At step n "
        r"a self-financing portfolio is worth \(V_n\), and holds \(\Delta_n\) shares, chosen from the moves so far.",
        parts={
            r"Show that \(S_n/R^n\) is a martingale under Q": share,
            r"Show that \(V_n/R^n\) is a martingale under Q": wealth,
        },
        working=[r"Find the expectation of the next value under Q, given the first n moves. It is written \(E_n\)."],
    )

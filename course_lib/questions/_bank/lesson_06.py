"""Questions on lesson 6: the two-period model."""

from math import exp, sqrt

from .. import Draw, Question
from .fairness import fair_question
from .forks import Fork, payoff
from .terms import Formula
from .wording import EVERY_STEP, STRIKE_TODAY, TWO_STEP_VALUES, listed, numbers

_AVERAGED = "You averaged the volatilities. It is the variances that add."
_LENGTHS = "The periods differ in length. Weight each by its own length."


def _volatilities(draw: Draw) -> tuple[float, float]:
    """A low one and a high one, in either order."""
    calm, stormy = draw.between(0.12, 0.24, 0.01), draw.between(0.3, 0.5, 0.02)
    return draw.pick([(calm, stormy), (stormy, calm)])


def _months(draw: Draw) -> tuple[int, int]:
    first = draw.pick([3, 6, 9, 18])
    return first, draw.pick([months for months in (3, 6, 9, 18) if months != first])


def _rates(draw: Draw) -> tuple[float, float]:
    low, high = draw.between(0.01, 0.03, 0.01), draw.between(0.05, 0.08, 0.01)
    return draw.pick([(low, high), (high, low)])


def one_volatility(draw: Draw) -> Question:
    """The single volatility that is equivalent to two periods."""
    (early, late), (first, second) = _volatilities(draw), _months(draw)
    variance, years = (early**2 * first + late**2 * second) / 12, (first + second) / 12
    single = sqrt(variance / years)
    return fair_question(
        text=f"A share's volatility will be {early:.0%} for {first} months, and then {late:.0%} for {second} months. "
        "A European call expires at the end of that time.",
        parts=numbers(
            {"The volatility to use in the Black-Scholes formula, as a decimal": 4},
            [single],
            {
                _AVERAGED: [(early * first + late * second) / (first + second)],
                _LENGTHS: [sqrt((early**2 + late**2) / 2)],
                "Divide the total variance by T before you take the square root.": [sqrt(variance)],
                "That is the variance per year. Take its square root.": [single**2],
            },
        ),
        working=[
            f"The total variance is {early:g}^2 × {first / 12:g} + {late:g}^2 × {second / 12:g} = {variance:g}.",
            f"So σ = √(v/T) = √({variance:g}/{years:g}) = {single:g}.",
        ],
        scale=1 / (single * years),
    )


def forward_volatility(draw: Draw) -> Question:
    """The forward volatility between two expiries."""
    (first, second), near = _months(draw), draw.between(0.18, 0.45, 0.01)
    far, total = round(near + draw.pick([-1, 1]) * draw.between(0.03, 0.08, 0.01), 2), first + second
    early, whole = near**2 * first / 12, far**2 * total / 12
    draw.require(whole - early > 0.0101 * second / 12)
    later, lowest = sqrt((whole - early) * 12 / second), near * sqrt(first / total)
    return fair_question(
        text=f"A share's volatility depends on time alone. Calls on it have an implied volatility of {near:.0%} for "
        f"expiry in {first} months, and {far:.0%} for expiry in {total} months. Give volatilities as decimals.",
        parts=numbers(
            {
                "The forward volatility between the expiries": 3,
                "The lowest implied volatility for the later expiry that would be free of arbitrage": 3,
            },
            [later, lowest],
            {
                _AVERAGED: [(far * total - near * first) / second, near * first / total],
                "Divide the variance by the length of its period, in years.": [sqrt(whole - early), sqrt(early)],
            },
        ),
        working=[
            f"The total variances are {near:g}^2 × {first / 12:g} = {early:g} and "
            f"{far:g}^2 × {total / 12:g} = {whole:g}.",
            f"The variance between the expiries is the difference, so the forward volatility is "
            f"√(({whole:g} − {early:g})/{second / 12:g}) = {later:g}.",
            f"That variance cannot be negative, so the lowest quote is √({early:g}/{total / 12:g}) = {lowest:g}.",
        ],
        scale=[12 / (later * second), 12 / (lowest * total)],
    )


def haahtela_weights(draw: Draw) -> Question:
    """The probabilities on Haahtela's trinomial tree."""
    volatility, months, jump = draw.between(0.12, 0.35, 0.01), draw.pick([2, 3, 4, 6]), draw.between(0.15, 0.4, 0.01)
    dt = months / 12

    def weights(variance: float) -> list[float]:
        up = variance / ((exp(jump) - 1) ** 2 * (1 + exp(-jump)))
        return [up, exp(jump) * up, 1 - up - exp(jump) * up]

    variance = exp(volatility**2 * dt) - 1
    up, down, middle = weights(variance)
    draw.require(0.3 < middle < 0.9)
    return fair_question(
        text="In each step of Haahtela's trinomial tree the share price is multiplied by R exp(x), R or R exp(−x). The "
        f"most volatile period has fixed x = {jump:g} for steps of {months} months. In another period the volatility "
        f"is {volatility:.0%}. Find that period's risk-neutral probabilities.",
        parts=numbers(
            {"The up probability": 4, "The down probability": 4, "The middle probability": 4},
            [up, down, middle],
            {
                "The up branch is further from R than the down branch, so it is less likely.": [down, up, None],
                "Match the variance of one step, not of a year.": weights(exp(volatility**2) - 1),
                "The up and down probabilities are not equal.": [None, None, 1 - 2 * up],
            },
        ),
        working=[
            f"A step's factor, divided by R, must have mean 1 and variance "
            f"exp({volatility:g}^2 × {dt:g}) − 1 = {variance:g}.",
            f"The up probability is {variance:g}/((exp({jump:g}) − 1)^2 × (1 + exp(−{jump:g}))) = {up:g}.",
            f"The down probability is exp({jump:g}) × {up:g} = {down:g}.",
            f"The middle probability is 1 − {up:g} − {down:g} = {middle:g}.",
        ],
        scale=[1 + up / variance, 1, 1],
        follows={"b": f"{exp(jump)} * a", "c": "1 - a - b"},
    )


def two_period_formula(draw: Draw) -> Question:
    """Black-Scholes with a time-dependent rate and volatility."""
    kind, spot = draw.pick(["call", "put"]), draw.between(50, 150, 5)
    strike, (first, second) = spot + draw.between(-5, 10, 5), _months(draw)
    (early, late), (rate, later_rate), one, two = _volatilities(draw), _rates(draw), first / 12, second / 12
    formula = Formula(kind, spot, strike, strike, rate * one + later_rate * two, early**2 * one + late**2 * two)
    averaged = formula._replace(variance=(early * one + late * two) ** 2 / (one + two))
    even = formula._replace(
        interest=(rate + later_rate) * (one + two) / 2, variance=(early**2 + late**2) * (one + two) / 2
    )
    return fair_question(
        text=f"A share is priced at {spot}. For {first} months its volatility is {early:.0%} and the risk-free rate is "
        f"{rate:.0%}. For the next {second} months they are {late:.0%} and {later_rate:.0%}. Rates are annual, "
        f"and compounded continuously. A European {kind} with strike price {strike} expires at the end of that time.",
        parts=numbers(
            {
                "The total interest to expiry, I, which takes the place of rT": 4,
                "The total variance of the log return, v": 4,
                f"The {kind}'s price, in the limit of many steps": 2,
            },
            [formula.interest, formula.variance, formula.price],
            {
                _AVERAGED: [None, averaged.variance, averaged.price],
                _LENGTHS: [even.interest, even.variance, even.price],
                STRIKE_TODAY: [None, None, formula.undiscounted],
            },
        ),
        working=[
            f"I = {rate:g} × {one:g} + {later_rate:g} × {two:g} = {formula.interest:g}.",
            f"v = {early:g}^2 × {one:g} + {late:g}^2 × {two:g} = {formula.variance:g}, and its square root is "
            f"{sqrt(formula.variance):g}. Use Black-Scholes, with I for rT and v for σ²T.",
            *formula.working,
        ],
        scale=[1, 1, 2 * spot],
        phi=[0, 0, formula.table_error()],
        follows={"c": formula.follows(interest="a", variance="b")},
    )


def four_ends(draw: Draw) -> Question:
    """Backward induction on a tree that does not recombine."""
    kind, spot = draw.pick(["call", "put"]), draw.between(50, 150, 5)
    strike, volatilities, rates = spot + draw.between(-10, 10, 5), _volatilities(draw), _rates(draw)
    first, second = (Fork(spot, exp(v), exp(-v), exp(r)) for v, r in zip(volatilities, rates, strict=True))
    ends = [spot * one * two for one in (first.up, first.down) for two in (second.up, second.down)]
    uu, ud, du, dd = paid = [payoff(kind, strike, end) for end in ends]
    draw.require(min(uu + ud, du + dd) > 1)

    def answers(early: Fork, late: Fork) -> list[float]:
        rise, fall = late.back(uu, ud), late.back(du, dd)
        return [rise, fall, early.back(rise, fall)]

    rise, fall, today = answers(first, second)
    return fair_question(
        text=f"A share is priced at {spot}. In the first year its volatility is {volatilities[0]:.0%} and the "
        f"risk-free rate is {rates[0]:.0%}. In the second they are {volatilities[1]:.0%} and {rates[1]:.0%}. Rates are "
        f"compounded continuously. Price a two-year European {kind} with strike price {strike}, using one CRR step for "
        "each year.",
        parts=numbers(
            dict.fromkeys(TWO_STEP_VALUES, 2),
            [rise, fall, today],
            {
                "The second year has its own risk-neutral probability and rate.": answers(first, first),
                "The step back to today uses the first year's probability and rate.": answers(second, second),
                EVERY_STEP: [rise * second.growth, fall * second.growth, today * first.growth * second.growth],
            },
        ),
        working=[
            *(
                f"In the {year} year u = {fork.up:.7g}, d = {fork.down:.7g} and R = {fork.growth:.7g}. {fork.q_working}"
                for year, fork in (("first", first), ("second", second))
            ),
            f"Up-up, up-down, down-up and down-down end at {listed(ends, 'and')}, where the {kind} pays "
            f"{listed(paid, 'and')}.",
            *second.paths_working(uu, ud, du, dd, first),
        ],
        scale=[2 * spot, 2 * spot, spot],
        follows={"c": first.back_formula("a", "b")},
    )

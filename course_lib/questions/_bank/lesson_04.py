"""Questions on lesson 4: the CLT limit."""

from math import exp, sqrt

from .. import Draw, Question
from .fairness import fair_question
from .forks import Fork, other
from .rolling import Rolled
from .terms import draw_terms, european
from .wording import (
    DOWN_MOVE,
    EVERY_STEP,
    LOG_MEAN,
    ONE_HALF,
    ONE_STEP,
    Q_UP,
    ROOT_OF_TIME,
    STRIKE_TODAY,
    SWAPPED,
    UNDISCOUNTED,
    interest,
    numbers,
)


def log_return_limit(draw: Draw) -> Question:
    """The limiting distribution of the log return."""
    terms = draw_terms(draw, [3, 6, 9, 15, 18, 24, 30, 36])
    rate, volatility, years = terms.rate, terms.volatility, terms.years
    mean, spread = (rate - volatility**2 / 2) * years, volatility * sqrt(years)
    draw.require(abs(mean) > 0.0011)
    return fair_question(
        text=f"{terms.market_text} A CRR tree spans {terms.months} months. Consider the log return over that time "
        "under the risk-neutral measure, as the number of steps tends to infinity.",
        parts=numbers(
            {"The limit of its mean": 4, "The limit of its standard deviation": 4},
            [mean, spread],
            {
                LOG_MEAN: [rate * years, None],
                "That is the mean under q′ = qu/R, not under q.": [(rate + volatility**2 / 2) * years, None],
                "q tends to one half, but its small difference from one half counts at every step.": [0, None],
                "Variances add over time. Standard deviations do not.": [None, volatility * years],
                "That is the variance.": [None, spread**2],
            },
        ),
        working=[
            f"The mean tends to (r − σ²/2)T = ({rate:g} − {volatility:g}^2/2) × {years:g} = {mean:g}.",
            f"The standard deviation tends to σ√T = {volatility:g} × √({years:g}) = {spread:g}.",
        ],
    )


def crr_step(draw: Draw) -> Question:
    """The parameters of a CRR tree."""
    terms, steps = draw_terms(draw, [3, 6, 9, 18, 24]), draw.pick([3, 4, 5, 6, 10, 12])
    dt, volatility = terms.years / steps, terms.volatility
    fork, whole = terms.fork(dt), terms.fork(terms.years)
    return fair_question(
        text=f"{terms.market_text} An option that expires in {terms.months} months is priced on a "
        f"Cox-Ross-Rubinstein (CRR) tree of {steps} steps.",
        parts=numbers(
            {"The up factor, u": 4, Q_UP: 4},
            [fork.up, fork.q],
            {
                ONE_STEP: [whole.up, whole.q],
                ROOT_OF_TIME: [exp(volatility * dt), None],
                "σ√Δt is the change in the log price, and u is its exponential.": [1 + volatility * sqrt(dt), None],
                "R is the growth factor for a step, not for a year.": [None, fork._replace(growth=exp(terms.rate)).q],
                DOWN_MOVE: [None, 1 - fork.q],
            },
        ),
        working=[terms.crr_working(dt), fork.q_working],
        scale=[2, fork.q_scale],
        follows={"b": f"({fork.growth} - 1 / a) / (a - 1 / a)"},
    )


def black_scholes_by_hand(draw: Draw) -> Question:
    """The Black-Scholes formula."""
    terms = draw_terms(draw, [3, 6, 9, 18, 24])
    formula = terms.formula
    d1, d2, spread = formula.d1, formula.d2, sqrt(formula.variance)
    draw.require(min(abs(d1), abs(d2)) > 0.05 and formula.price > 0.5)
    upside_down = formula._replace(trigger=terms.spot**2 / terms.strike)
    opposite = formula._replace(kind=other(terms.kind))
    linear = d1 * spread / (terms.volatility * terms.years)
    return fair_question(
        text=f"{terms.text} Price it by the Black-Scholes formula.",
        parts=numbers(
            {"d₁": 3, "d₂": 3, f"The {terms.kind}'s price": 2},
            [d1, d2, formula.price],
            {
                "The logarithm is of S/K, not K/S.": [upside_down.d1, upside_down.d2, None],
                "Divide by σ√T, not by σT.": [linear, None, None],
                "d₁ has +σ²/2, and d₂ has −σ²/2.": [d2, d1, None],
                "To get d₂ from d₁, subtract σ√T, not σ.": [None, d1 - terms.volatility, None],
                STRIKE_TODAY: [None, None, formula.undiscounted],
                f"That is the price of the {opposite.kind}.": [None, None, opposite.price],
            },
        ),
        working=[formula.totals_working, *formula.working],
        scale=[2 / spread, 1, terms.spot],
        phi=[0, 0, formula.table_error()],
        follows={"b": f"a - {spread}", "c": formula.follows(d1="a", d2="b")},
    )


def three_step_crr(draw: Draw) -> Question:
    """A European option on a three-step CRR tree."""
    terms = draw_terms(draw, [3, 6, 9, 18])
    dt = terms.years / 3
    fork = terms.fork(dt)
    rolled = Rolled(fork, terms.pays, 3)
    draw.require(min(rolled.value[1]) > 0.2 and min(abs(end - terms.strike) for end in rolled.stock[3]) > 0.2)

    def answers(fork: Fork, q: float | None = None) -> list[float]:
        found = Rolled(fork, terms.pays, 3, q)
        return [found.q, found.value[1][1], found.price]

    q, rise, today = answers(fork)
    return fair_question(
        text=f"{terms.text} Price it on a CRR tree of three steps.",
        parts=numbers(
            {Q_UP: 4, "The option's value after an up move": 2, "Its price today": 2},
            [q, rise, today],
            {
                ONE_STEP: answers(terms.fork(terms.years)),
                SWAPPED: answers(fork, 1 - q),
                EVERY_STEP: [None, rise * fork.growth**2, today * fork.growth**3],
                ONE_HALF: [0.5, None, None],
            },
        ),
        working=[terms.crr_working(dt), fork.q_working, *rolled.working],
        scale=[fork.q_scale, terms.spot, terms.spot],
        follows={"b": rolled.formula({}, "a", at=(1, 1)), "c": rolled.formula({(1, 1): "b"}, "a")},
        tree=fork.tree(terms.option().payoff, steps=3),
    )


def rare_jumps(draw: Draw) -> Question:
    """A put in the Poisson limit of a tree."""
    spot, up, slide = draw.between(50, 150, 10), draw.between(1.15, 1.4, 0.05), draw.between(-0.2, -0.08, 0.02)
    rate, months = draw.between(0.02, 0.08, 0.01), draw.pick([6, 9, 18, 24])
    years, strike = months / 12, spot + draw.between(0, 40, 5)
    none, one, two = (spot * exp(slide * years) * up**jumps for jumps in range(3))
    draw.require(one + 1 < strike < two - 1)
    expected, discount = (rate - slide) * years / (up - 1), exp(-rate * years)

    def answers(mu: float) -> list[float]:
        return [mu, exp(-mu), discount * exp(-mu) * (strike - none + mu * (strike - one))]

    _, calm, put = answers(expected)
    return fair_question(
        text=f"A share is priced at {spot}. In each step its price either jumps by the factor u = {up:g}, however "
        f"short the step, or is multiplied by d = exp(ζΔt), where ζ = {slide:g}. {interest(rate)} "
        f"{european('put', strike, months)}. Find these limits under the risk-neutral measure, as Δt tends to zero.",
        parts=numbers(
            {"The expected number of jumps to expiry, μ": 3, "The probability of no jump": 3, "The put's price": 2},
            [expected, calm, put],
            {
                "The jumps must offset the drift ζ, and also earn the rate r.": answers(-slide * years / (up - 1)),
                "That uses the expected number of jumps in a year. Multiply it by T.": answers(expected / years),
                "The put also pays after one jump.": [None, None, discount * calm * (strike - none)],
                UNDISCOUNTED: [None, None, put / discount],
            },
        ),
        working=[
            f"μ = (r − ζ)T/(u − 1) = ({rate:g} + {-slide:g}) × {years:g}/{up - 1:g} = {expected:g}.",
            "The number of jumps has a Poisson distribution. The probability of none is "
            f"exp(−{expected:g}) = {calm:g}, and that of one is {expected:g} × {calm:g} = {expected * calm:g}.",
            f"With no jump the share ends at {spot} × exp({slide:g} × {years:g}) = {none:g}, and with one at {one:g}. "
            f"Two take it to {two:g}, where the put pays nothing.",
            f"The put costs exp(−{rate:g} × {years:g}) × ({calm:g} × {strike - none:g} + {expected * calm:g} × "
            f"{strike - one:g}) = {put:g}.",
        ],
        scale=[1, 1, 2 * strike],
        follows={"b": "exp(-a)", "c": f"{discount} * b * ({strike - none} + a * {strike - one})"},
    )

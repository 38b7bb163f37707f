"""Questions on lesson 7: the model comparison."""

from collections.abc import Callable
from functools import partial
from math import exp, sqrt

from ... import MODELS, Step, tree
from .. import Draw, Question
from .fairness import fair_question
from .forks import payoff
from .terms import draw_terms
from .wording import EVERY_STEP, LOG_MEAN, ONE_STEP, Q_UP, UNDISCOUNTED, interest, listed, numbers, term


def _log_step_working(rate: float, volatility: float, dt: float) -> str:
    return (
        f"With Δt = {dt:g}, a step's log return has mean ν = ({rate:g} − {volatility:g}^2/2) × {dt:g} = "
        f"{(rate - volatility**2 / 2) * dt:g} and standard deviation h = {volatility:g} × √({dt:g}) = "
        f"{volatility * sqrt(dt):g}."
    )


def leisen_reimer_step(draw: Draw) -> Question:
    """The up and down factors of a Leisen-Reimer tree."""
    q, growth = draw.between(0.38, 0.6, 0.01), draw.between(1.002, 1.01, 0.002)
    tilted = round(q + draw.between(0.02, 0.07, 0.01), 2)
    up, down = growth * tilted / q, growth * (1 - tilted) / (1 - q)
    return fair_question(
        text=f"On a Leisen-Reimer tree, the binomial tail probability matches Φ(d₂) when an up move has probability "
        f"{q:g}, and matches Φ(d₁) when it has probability {tilted:g}. In each step the bank account grows by the "
        f"risk-free factor R = {growth:g}.",
        parts=numbers(
            {"The up factor, u": 4, "The down factor, d": 4},
            [up, down],
            {
                "The probabilities are swapped: Φ(d₂) gives q, and Φ(d₁) gives q′.": [growth**2 / up, growth**2 / down],
                "The factor R is missing: q′ = qu/R.": [up / growth, down / growth],
                "Here d is not 1/u. Choose d so that the expected factor under q is R.": [None, 1 / up],
            },
        ),
        working=[
            f"Φ(d₂) gives the risk-neutral probability q = {q:g}, and Φ(d₁) gives q′ = {tilted:g}.",
            f"Since q′ = qu/R, u = {growth:g} × {tilted:g}/{q:g} = {up:g}.",
            f"Since qu + (1 − q)d = R, d = {growth:g} × {1 - tilted:g}/{1 - q:g} = {down:g}.",
        ],
        follows={"b": f"({growth} - {q} * a) / {1 - q}"},
    )


def order_and_limit(draw: Draw) -> Question:
    """Order of convergence and Richardson extrapolation."""
    (ratio, order), steps = draw.pick([(2, 1), (2, 2), (2, 3), (3, 1), (3, 2)]), draw.pick([10, 20, 25])
    limit, error = draw.between(5, 18, 0.01), draw.pick([-1, 1]) * draw.between(0.004, 0.016, 0.002)
    shrink = ratio**order
    coarse, middle, fine = (round(limit + error * shrink**power, 3) for power in (2, 1, 0))
    first, second = middle - coarse, fine - middle
    return fair_question(
        text=f"A tree's error with n steps is proportional to n⁻ᵏ. It prices an option at {coarse:.3f} with {steps} "
        f"steps, {middle:.3f} with {steps * ratio} steps and {fine:.3f} with {steps * ratio**2} steps.",
        parts=numbers(
            {"The order of convergence, k": 0, "The limit of the price, by Richardson extrapolation": 3},
            [order, limit],
            {
                "That is the ratio of the errors. Write it as a power of the ratio of the steps.": [shrink, None],
                "The correction has the wrong sign. Extrapolate in the direction of travel.": [None, fine + error],
                "That extrapolation is right only for order 1, with the steps doubled.": [None, fine + second],
                "The last price still has an error, which you can remove.": [None, fine],
            },
        ),
        working=[
            f"The price changes by {first:g} and then by {second:g}, so the error shrinks by the factor "
            f"{first:g}/{term(second)} = {shrink}.",
            f"The steps grow by the factor {ratio}, and {ratio}^{order} = {shrink}. So the order is {order}.",
            f"By Richardson extrapolation the limit is {fine:g} + {term(second)}/({shrink} − 1) = {limit:g}.",
        ],
        follows={"b": f"{fine} + {second} / ({ratio}**a - 1)"},
    )


def trigeorgis_step(draw: Draw) -> Question:
    """The parameters of a Trigeorgis tree."""
    rate, volatility = draw.between(0.05, 0.12, 0.01), draw.between(0.1, 0.26, 0.01)
    steps, dt = draw.between(2, 4), draw.pick([0.25, 0.5, 0.75, 1])
    mean, spread = (rate - volatility**2 / 2) * dt, volatility * sqrt(dt)

    def step(mean: float, spread: float) -> list[float]:
        jump = sqrt(spread**2 + mean**2)
        return [exp(jump), 0.5 + mean / (2 * jump)]

    (up, q), jump = step(mean, spread), sqrt(spread**2 + mean**2)
    return fair_question(
        text=f"An option that expires in {12 * steps * dt:g} months is priced on a Trigeorgis tree of {steps} steps. "
        f"The volatility is {volatility:.0%}. {interest(rate)}",
        parts=numbers(
            {"The up factor, u": 4, Q_UP: 4},
            [up, q],
            {
                LOG_MEAN: step(rate * dt, spread),
                ONE_STEP: step(mean * steps, spread * sqrt(steps)),
                "That is the CRR factor. Here (ln u)² must equal the log return's second moment.": [exp(spread), None],
            },
        ),
        working=[
            _log_step_working(rate, volatility, dt),
            f"The log price moves by x = √({spread:g}^2 + {mean:g}^2) = {jump:g}, so u = exp({jump:g}) = {up:g}.",
            f"q = 1/2 + ν/(2x) = 0.5 + {mean:g}/(2 × {jump:g}) = {q:g}.",
        ],
        scale=[1 + 0.5 / jump, 1 / jump],
        follows={"b": f"0.5 + {mean} / (2 * log(a))"},
    )


def jarrow_rudd_gap(draw: Draw) -> Question:
    """How far the Jarrow-Rudd tree violates put-call parity."""
    spot, rate, volatility = draw.between(50, 200, 10), draw.between(0.02, 0.07, 0.01), draw.between(0.4, 0.8, 0.05)
    steps, dt = draw.between(2, 5), draw.pick([0.5, 1])
    mean, spread, growth = (rate - volatility**2 / 2) * dt, volatility * sqrt(dt), exp(rate * dt)
    up, down = exp(mean + spread), exp(mean - spread)
    ratio = (up + down) / (2 * growth)
    gap, too_high = spot * (ratio**steps - 1), ratio * exp(spread**2 / 2)
    return fair_question(
        text=f"A share is priced at {spot}, and its volatility is {volatility:.0%}. {interest(rate)} A European call "
        f"and put have the same strike price, and expire in {12 * steps * dt:g} months. They are priced on a "
        f"Jarrow-Rudd tree of {steps} steps, whose up and down moves are equally likely. In each step the share price "
        "is multiplied by a random factor X, and the bank account by R.",
        parts=numbers(
            {"E[X]/R": 5, "The error in put-call parity, C − P − (S − K exp(−rT))": 2},
            [ratio, gap],
            {
                LOG_MEAN: [too_high, spot * (too_high**steps - 1)],
                "That would hold with q = (R − d)/(u − d). This tree has probabilities of one half.": [1, 0],
                "That is E[X]. Divide it by R.": [ratio * growth, None],
                "That is the error from one step. The ratio E[X]/R applies at every step.": [None, spot * (ratio - 1)],
            },
        ),
        working=[
            _log_step_working(rate, volatility, dt),
            f"So u = exp(ν + h) = {up:.7f}, d = exp(ν − h) = {down:.7f} and R = {growth:.7f}.",
            f"E[X]/R = ({up:.7f} + {down:.7f})/(2 × {growth:.7f}) = {ratio:.7f}.",
            f"A call minus a put pays the final share price minus K, and the tree misprices the share. The error is "
            f"{spot} × ({ratio:.7f}^{steps} − 1) = {gap:g}.",
        ],
        scale=[2, spot * steps],
        follows={"b": f"{spot} * (a**{steps} - 1)"},
    )


def three_futures(draw: Draw) -> Question:
    """No-arbitrage bounds in an incomplete market."""
    kind, spot, growth = draw.pick(["call", "put"]), draw.between(60, 150, 10), draw.between(1.02, 1.08, 0.01)
    low, high = spot - draw.between(20, 40, 5), spot + draw.between(25, 50, 5)
    middle, strike, forward = spot + draw.between(-10, 15, 5), spot + draw.between(-15, 20, 5), spot * growth
    near, far = (high, low) if middle < forward else (low, high)

    def price(one: float, other: float) -> float:
        weight = (forward - one) / (other - one)
        return (weight * payoff(kind, strike, other) + (1 - weight) * payoff(kind, strike, one)) / growth

    def working(one: float, other: float) -> str:
        below, above = sorted([one, other])
        weight = (forward - below) / (above - below)
        return (
            f"the probability of {above} is ({forward:g} − {below})/({above} − {below}) = {weight:g}, and the price "
            f"is ({weight:g} × {payoff(kind, strike, above):g} + {1 - weight:g} × {payoff(kind, strike, below):g})/"
            f"{growth:g} = {price(one, other):g}."
        )

    floor, ceiling = price(middle, near), price(low, high)
    draw.require(floor > 0.5 and abs(middle - forward) > 0.99)
    return fair_question(
        text=f"A share is priced at {spot}, and after one step will be worth {low}, {middle} or {high}. The bank "
        f"account grows by the risk-free factor R = {growth:g}. A {kind} with strike price {strike} expires after the "
        "step. Find the interval of its no-arbitrage prices.",
        parts=numbers(
            {"The lower bound": 2, "The upper bound": 2},
            [floor, ceiling],
            {
                UNDISCOUNTED: [floor * growth, ceiling * growth],
                "That is the other end of the interval.": [ceiling, floor],
                "With those two states alone, a mean of SR needs a negative probability.": [price(middle, far), None],
            },
        ),
        working=[
            f"The {kind} pays {listed([payoff(kind, strike, end) for end in (low, middle, high)])}. Under any "
            f"risk-neutral measure the expected share price is {spot} × {growth:g} = {forward:g}. At each end of the "
            "interval, one state has probability 0.",
            f"If that state is {middle}, {working(low, high)} That is the upper bound.",
            f"As the probability of {middle} grows, that of {far} reaches 0 first. Then {working(middle, near)} "
            "That is the lower bound.",
        ],
        scale=high - low,
    )


def kamrad_ritchken_tree(draw: Draw) -> Question:
    """A European option on a Kamrad-Ritchken trinomial tree."""
    terms, stretch = draw_terms(draw, [6, 12, 18]), draw.pick([1.2, 1.25, 1.4, 1.5])
    dt, outer = terms.years / 2, 1 / (2 * stretch**2)
    mean, jump = (terms.rate - terms.volatility**2 / 2) * dt, stretch * terms.volatility * sqrt(dt)
    draw.require(abs(mean) > 0.0021)
    growth, lean, middle = exp(terms.rate * dt), mean / (2 * jump), 1 - 2 * outer
    ends = [terms.spot * exp(jump * level) for level in (2, 1, 0, -1, -2)]
    paid = [terms.pays(end) for end in ends]

    def back(values: list[float], lean: float) -> list[float]:
        triples = zip(values, values[1:], values[2:], strict=False)
        return [((outer + lean) * u + middle * m + (outer - lean) * d) / growth for u, m, d in triples]

    def answers(lean: float) -> list[float]:
        halfway = back(paid, lean)
        return [outer + lean, halfway[1], back(halfway, lean)[0]]

    def working(values: list[float]) -> str:
        products = (f"{q:g} × {value:g}" for q, value in zip((outer + lean, middle, outer - lean), values, strict=True))
        return f"({' + '.join(products)})/{growth:g} = {back(values, lean)[0]:g}"

    def formula(rise: float | str, level: float | str, fall: float | str) -> str:
        return f"(a * {rise} + {middle} * {level} + ({1 - middle} - a) * {fall}) / {growth}"

    up, level, today = answers(lean)
    model: Callable[..., Step] = MODELS["kamrad_ritchken"]
    return fair_question(
        text=f"{terms.text} Price it on a Kamrad-Ritchken trinomial tree of two steps, with the stretch parameter "
        f"λ = {stretch:g}.",
        parts=numbers(
            {"The probability of an up move": 4, "The option's value after a middle move": 2, "Its price today": 2},
            [up, level, today],
            {
                LOG_MEAN: answers(terms.rate * dt / (2 * jump)),
                "The up and down probabilities are swapped: the up move has +ν/(2δ).": answers(-lean),
                EVERY_STEP: [None, level * growth, today * growth**2],
            },
        ),
        working=[
            _log_step_working(terms.rate, terms.volatility, dt),
            f"The log price moves by δ = λh = {jump:g}, and R = {growth:g}. The middle probability is "
            f"1 − 1/{stretch:g}^2 = {middle:g}.",
            f"The up probability is 1/(2 × {stretch:g}^2) + {term(mean)}/(2 × {jump:g}) = {up:g}, which leaves "
            f"{outer - lean:g} for the down move.",
            f"The share ends at {listed(ends)}, where the {terms.kind} pays {listed(paid)}.",
            *(
                f"After {move} it is worth {working(paid[node : node + 3])}."
                for node, move in enumerate(["an up move", "a middle move", "a down move"])
            ),
            f"Today it is worth {working(back(paid, lean))}.",
        ],
        scale=[1 / jump, terms.spot, terms.spot],
        follows={"b": formula(*paid[1:4]), "c": formula(formula(*paid[:3]), "b", formula(*paid[2:]))},
        tree=tree(terms.option(), terms.market(), partial(model, stretch=stretch), steps=2),
    )

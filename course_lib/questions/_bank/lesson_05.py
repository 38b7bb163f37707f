"""Questions on lesson 5: generalised ρ."""

from math import exp, floor, log, sqrt

from ... import generalised_crr, price
from .. import Draw, Question
from .fairness import fair_question
from .forks import Fork
from .rolling import Rolled
from .terms import draw_terms
from .wording import EVERY_STEP, Q_UP, STRIKE_TODAY, SWAPPED, interest, numbers, term


def _drift(draw: Draw, low: float, high: float) -> float:
    return draw.pick([-1, 1]) * draw.between(low, high, 0.01)


def tree_in_disguise(draw: Draw) -> Question:
    """The standard CRR tree that matches a generalised one."""
    terms, drift = draw_terms(draw, [6, 9, 18, 24], "call"), _drift(draw, 0.1, 0.25)
    strike, rate, years = terms.strike, terms.rate, terms.years
    plain = strike * exp(-drift * years)
    return fair_question(
        text=f"{terms.text} It is priced on a generalised CRR tree of 50 steps, with drift ρ = {drift:g}. A standard "
        "CRR tree with another strike price and another risk-free rate has the same risk-neutral probabilities, and "
        "gives the same price.",
        parts=numbers(
            {"That strike price": 2, "That risk-free rate, as a decimal": 3},
            [plain, rate - drift],
            {
                "The sign of ρ is wrong: the standard tree has the drift removed.": [strike**2 / plain, rate + drift],
                "The drift is for a whole year. Multiply it by T.": [strike * exp(-drift), None],
                "Both ρ and r are annual rates, so T does not come in.": [None, rate - drift * years],
            },
        ),
        working=[
            "Each final price is exp(ρT) times that of the standard tree. Take that factor outside the payoff.",
            f"The strike price becomes K exp(−ρT) = {strike} × exp({-drift:g} × {years:g}) = {plain:g}.",
            "The factor combines with the discount factor, so the rate becomes "
            f"r − ρ = {rate:g} − {term(drift)} = {rate - drift:g}.",
        ],
        scale=[2 * strike, 1],
    )


def how_far_it_leans(draw: Draw) -> Question:
    """The no-arbitrage condition for a generalised CRR tree."""
    rate, volatility = draw.between(0.02, 0.08, 0.01), draw.between(0.08, 0.2, 0.01)
    years, steps, drift = draw.pick([2, 3, 4]), draw.between(5, 10), _drift(draw, 0.25, 0.5)
    reach, bound = volatility * sqrt(steps / years), years * ((rate - drift) / volatility) ** 2
    draw.require(bound > steps and 0.01 < bound % 1 < 0.99)
    least = floor(bound) + 1
    return fair_question(
        text=f"A generalised CRR tree spans {years} years. The volatility is {volatility:.0%}. {interest(rate)} "
        "The tree must be free of arbitrage.",
        parts=numbers(
            {f"With {steps} steps, the upper bound on the drift ρ": 3, f"With ρ = {drift:g}, the fewest steps": 0},
            [rate + reach, least],
            {
                "That is the lower bound.": [rate - reach, None],
                "The bounds on ρ are centred on the risk-free rate, not on 0.": [reach, None],
                "Divide σ√Δt by Δt, to get an annual rate.": [rate + volatility**2 / reach, None],
                "That many steps still leave an arbitrage. Round up.": [None, least - 1],
                "The bound on the number of steps is proportional to T.": [None, floor(bound / years) + 1],
            },
        ),
        working=[
            "Taking logarithms, d < R < u says that |r − ρ|Δt < σ√Δt.",
            f"With {steps} steps, ρ must be below r + σ/√Δt = {rate:g} + {volatility:g}/√({years}/{steps}) = "
            f"{rate + reach:g}.",
            f"With the given ρ, n must be above T((r − ρ)/σ)² = {years} × ({rate - drift:g}/{volatility:g})^2 = "
            f"{bound:g}. That takes {least} steps.",
        ],
    )


def centre_and_cancel(draw: Draw) -> Question:
    """Centre a tree on the strike price, and extrapolate."""
    terms, steps = draw_terms(draw, [3, 6, 9, 18, 24], "call"), draw.pick([4, 6, 10])
    spot, strike, years = terms.spot, terms.strike, terms.years
    drift = log(strike / spot) / years
    coarse, fine = (
        round(float(price(terms.option(), terms.market(), generalised_crr(drift), n)), 3) for n in (steps, 2 * steps)
    )
    return fair_question(
        text=f"{terms.text} The drift of a generalised CRR tree is chosen so that its middle final node equals the "
        f"strike price. The tree gives {coarse:.3f} with {steps} steps, and {fine:.3f} with {2 * steps} steps.",
        parts=numbers(
            {"The drift, ρ": 4, "The price by Richardson extrapolation": 3},
            [drift, 2 * fine - coarse],
            {
                "The middle node ends at S exp(ρT), and that must equal K.": [-drift, None],
                "That is ρT. Divide by T, since the drift is an annual rate.": [drift * years, None],
                "Both errors have the same sign, so the limit is not between the prices.": [None, (coarse + fine) / 2],
                "Double the price with more steps, which has half the error.": [None, 2 * coarse - fine],
            },
        ),
        working=[
            f"The middle node ends at S exp(ρT), so ρ = ln({strike}/{spot})/{years:g} = {drift:g}.",
            f"The error is now nearly c/n, and doubling the steps halves it. So the limit is about "
            f"2 × {fine:g} − {coarse:g} = {2 * fine - coarse:g}.",
        ],
        scale=[1 / years, 1],
    )


def leaning_tree(draw: Draw) -> Question:
    """A European option on a generalised CRR tree."""
    terms, drift = draw_terms(draw, [3, 6, 18]), _drift(draw, 0.1, 0.3)
    dt = terms.years / 2
    tilt, jump, fork = drift * dt, terms.volatility * sqrt(dt), terms.fork(dt, drift * dt)
    rolled = Rolled(fork, terms.pays, 2)
    draw.require(0.15 < fork.q < 0.85 and rolled.price > 1 and min(rolled.value[2]) == 0)

    def answers(fork: Fork, q: float | None = None) -> list[float]:
        found = Rolled(fork, terms.pays, 2, q)
        return [fork.down, found.q, found.price]

    ends = (f"{terms.spot} * {fork.up**rises} * a**{2 - rises} - {terms.strike}" for rises in (2, 1, 0))
    uu, ud, dd = (f"max(0, {end})" if terms.kind == "call" else f"max(0, -({end}))" for end in ends)
    return fair_question(
        text=f"{terms.text} Price it on a generalised CRR tree of two steps, with drift ρ = {drift:g}.",
        parts=numbers(
            {"The down factor, d": 4, Q_UP: 4, "The option's price": 2},
            answers(fork),
            {
                "Here d is not 1/u: both u and d have the factor exp(ρΔt).": answers(fork._replace(down=1 / fork.up)),
                "That q is the standard CRR tree's. Use this tree's u and d.": answers(fork, terms.fork(dt).q),
                SWAPPED: answers(fork, 1 - fork.q),
                EVERY_STEP: [None, None, rolled.price * fork.growth**2],
            },
        ),
        working=[
            f"With Δt = {dt:g}, we have ρΔt = {drift:g} × {dt:g} = {tilt:g} and "
            f"σ√Δt = {terms.volatility:g} × √({dt:g}) = {jump:g}.",
            f"So u = exp({tilt:g} + {jump:g}) = {fork.up:.7g}, d = exp({tilt:g} − {jump:g}) = {fork.down:.7g} and "
            f"R = exp({terms.rate:g} × {dt:g}) = {fork.growth:.7g}.",
            fork.q_working,
            *rolled.working,
        ],
        scale=[1, fork.q_scale, terms.spot],
        follows={
            "b": f"({fork.growth} - a) / ({fork.up} - a)",
            "c": f"(b**2 * {uu} + 2 * b * (1 - b) * {ud} + (1 - b)**2 * {dd}) / {fork.growth**2}",
        },
        tree=fork.tree(terms.option().payoff, steps=2),
    )


def gap_call(draw: Draw) -> Question:
    """A gap call, and the limit of the generalised CRR tree."""
    terms, drift = draw_terms(draw, [6, 9, 18], "call"), _drift(draw, 0.12, 0.3)
    call, trigger = terms.formula, terms.strike * exp(drift * terms.years)
    gap = call._replace(trigger=trigger)
    draw.require(gap.price > 0.5)
    return fair_question(
        text=f"{terms.text} Let F be the Black-Scholes formula with r − ρ in place of r in d₁ and d₂ only, where the "
        f"drift is ρ = {drift:g}. F is the price of a gap call, which pays the final share price minus the strike "
        "price if the share ends above a trigger price H.",
        parts=numbers(
            {
                "The trigger price, H": 2,
                "The gap call's price, F": 2,
                "The limit of the ordinary call's price on generalised CRR trees with this drift": 2,
            },
            [trigger, gap.price, call.price],
            {
                "The sign of ρ is wrong: a positive drift raises the trigger.": [terms.strike**2 / trigger, None, None],
                "H decides whether you buy, but you still pay K.": [None, gap._replace(strike=trigger).price, None],
                "The trigger takes the place of K in d₁ and d₂.": [None, call.price, None],
                "F is not the tree's limit. The risk-neutral probability offsets the drift.": [None, None, gap.price],
                STRIKE_TODAY: [None, gap.undiscounted, call.undiscounted],
            },
        ),
        working=[
            f"H = K exp(ρT) = {terms.strike} × exp({drift:g} × {terms.years:g}) = {trigger:g}. {call.totals_working}",
            "For the gap call, put H in place of K in d₁ and d₂ only.",
            *gap.working,
            "The ordinary call's price on the tree tends to the Black-Scholes price, whatever ρ is.",
            *call.working,
        ],
        scale=2 * terms.spot,
        phi=[0, gap.table_error(), call.table_error()],
        follows={"b": gap.follows(trigger="a")},
    )

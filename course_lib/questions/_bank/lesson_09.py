"""Questions on lesson 9: Greeks and hedging."""

from math import sqrt

from ... import black_scholes, greeks
from .. import Draw, Question
from .fairness import fair_question
from .forks import other
from .rolling import Rolled
from .terms import BELL, draw_terms
from .wording import STRIKE_TODAY, numbers, term

_HALF = "The gamma term has a factor of one half."


def leverage(draw: Draw) -> Question:
    """The leverage of an option."""
    terms, move = draw_terms(draw, [3, 6]), draw.pick([-1, 1]) * draw.pick([0.5, 1.5, 2])
    value, delta = round(terms.formula.price, 1), round(float(greeks(terms.option(), terms.market()).delta), 2)
    draw.require(value >= 1.5)
    gearing = terms.spot * delta / value
    return fair_question(
        text=f"A share is priced at {terms.spot}. A {terms.kind} on it is worth {value:.2f}, with Δ = {delta:g}. The "
        f"share price suddenly {'rises' if move > 0 else 'falls'} by {abs(move):g}%. Use the delta approximation.",
        parts=numbers(
            {f"The percentage change in the {terms.kind}'s value, negative for a fall": 1},
            [gearing * move],
            {
                "Delta relates the changes in price, not the percentage changes.": [delta * move],
                "The option's value changes by only Δ for each unit of the share price.": [terms.spot / value * move],
                "That is the leverage, which is the percentage change for a rise of 1%.": [gearing],
            },
        ),
        working=[
            f"The leverage is SΔ/V = {terms.spot} × {term(delta)}/{value:g} = {gearing:g}.",
            f"So the percentage change is {gearing:g} × {term(move)} = {gearing * move:g}.",
        ],
    )


def missing_theta(draw: Draw) -> Question:
    """Theta from the Black-Scholes equation."""
    terms, dividend_yield = draw_terms(draw, [3, 6, 9]), draw.between(0.01, 0.04, 0.01)
    spot, rate, volatility = terms.spot, terms.rate, terms.volatility
    option, market = terms.option(), terms.market(dividend_yield)
    found, value = greeks(option, market), round(float(black_scholes(option, market)), 2)
    delta, gamma = round(float(found.delta), 2), round(float(found.gamma), 3)
    interest, drift = rate * value, (rate - dividend_yield) * spot * delta
    bend = volatility**2 * spot**2 * gamma / 2
    theta = interest - drift - bend
    draw.require(value >= 1 and theta < -0.5)
    return fair_question(
        text=f"{terms.market_text} The share pays a continuous dividend yield of {dividend_yield:.0%}. A European "
        f"{terms.kind} on it is worth {value:.2f}, with Δ = {delta:g} and Γ = {gamma:g}.",
        parts=numbers(
            {"Its theta per year, from the Black-Scholes equation": 2},
            [theta],
            {
                _HALF: [theta - bend],
                "The delta term has r − y in place of r.": [theta - dividend_yield * spot * delta],
                "The three terms add up to rV, not to 0.": [theta - interest],
            },
        ),
        working=[
            "The Black-Scholes equation gives Θ = rV − (r − y)SΔ − σ²S²Γ/2.",
            f"Θ = {rate:g} × {value:g} − ({rate:g} − {dividend_yield:g}) × {spot} × {term(delta)} − "
            f"{volatility:g}^2 × {spot}^2 × {gamma:g}/2 = {theta:g}.",
        ],
        scale=spot,
    )


def hedged_day(draw: Draw) -> Question:
    """A day's profit and loss on a delta hedge."""
    count, delta, gamma = draw.between(100, 900, 100), draw.between(0.3, 0.7, 0.05), draw.between(0.02, 0.07, 0.01)
    theta, move = -draw.between(5, 15), draw.pick([-1, 1]) * draw.pick([0.5, 0.8, 1.5, 2.5, 3])
    income, bend = -count * theta / 252, count * gamma * move**2 / 2
    even = sqrt(-2 * theta / (252 * gamma))
    draw.require(abs(income - bend) > 0.2)
    return fair_question(
        text=f"You have sold {count} calls, each with Δ = {delta:g}, Γ = {gamma:g} and Θ = {theta} a year. You delta "
        f"hedge them by holding {count * delta:g} shares. A year has 252 trading days. Over one day the share price "
        f"{'rises' if move > 0 else 'falls'} by {abs(move):g}. Use the Greeks to estimate the result. Ignore interest.",
        parts=numbers(
            {"Your profit, negative for a loss": 2, "The size of the price change at which you would break even": 2},
            [income - bend, even],
            {
                _HALF: [income - 2 * bend, even / sqrt(2)],
                "Theta is for a year, and only one day has passed.": [252 * income - bend, even * sqrt(252)],
                "That is the profit on a delta-hedged long position. You are short.": [bend - income, None],
                "The gamma term has the square of the price change.": [income - bend / abs(move), even**2],
            },
        ),
        working=[
            "The shares cancel the delta term, which leaves theta and gamma.",
            f"Theta earns you {count} × {-theta}/252 = {income:g}, and gamma costs you "
            f"{count} × {gamma:g} × {abs(move):g}^2/2 = {bend:g}.",
            f"Your profit is {income:g} − {bend:g} = {income - bend:g}.",
            f"The two are equal for a move of √(2 × {-theta}/(252 × {gamma:g})) = {even:g}, up or down.",
        ],
        scale=[count, 1 / (gamma * even)],
    )


def hedge_the_bend(draw: Draw) -> Question:
    """Make a portfolio delta neutral and gamma neutral."""
    sold, delta, kind = draw.between(200, 2000, 200), draw.between(0.4, 0.65, 0.01), draw.pick(["call", "put"])
    its_delta = draw.between(0.2, 0.35, 0.05) * (1 if kind == "call" else -1)
    its_gamma, ratio = draw.between(0.02, 0.04, 0.004), draw.pick([0.75, 1.25, 1.5])
    gamma, bought = round(its_gamma * ratio, 3), sold * ratio
    shares = sold * delta - bought * its_delta
    draw.require(abs(shares) > 5)
    return fair_question(
        text=f"You have sold {sold} calls, each with Δ = {delta:g} and Γ = {gamma:g}, and hold nothing else. You can "
        f"trade the share, and {'another' if kind == 'call' else 'a'} {kind} on it with Δ = {its_delta:g} and "
        f"Γ = {its_gamma:g}. Make your portfolio gamma neutral and delta neutral. Count a sale as negative.",
        parts=numbers(
            {f"The number of those {kind}s to buy": 0, "The number of shares to buy": 1},
            [bought, shares],
            {
                "The ratio of the gammas is upside down.": [sold / ratio, sold * (delta - its_delta / ratio)],
                "You are short gamma. Which trade adds gamma?": [-bought, sold * delta + bought * its_delta],
                "The options that you buy have a delta too.": [None, sold * delta],
            },
        ),
        working=[
            f"A share has no gamma, so the options must cancel it. Buy {sold} × {gamma:g}/{its_gamma:g} = {bought:g}.",
            f"Your delta is then {bought:g} × {term(its_delta)} − {sold} × {delta:g} = {-shares:g}.",
            f"A share has Δ = 1, so the number to buy is {shares:g}.",
        ],
        follows={"b": f"{sold * delta} - a * {its_delta}"},
    )


def greeks_from_a_tree(draw: Draw) -> Question:
    """Delta, gamma and theta from a tree."""
    terms = draw_terms(draw, [3, 6, 9, 18])
    dt, fork = terms.years / 2, terms.fork(terms.years / 2)
    rolled = Rolled(fork, terms.pays, 2)
    (_, (low, high), (bottom, level, top)), (_, (fall, rise), (worst, middle, best)) = rolled.stock, rolled.value
    draw.require(bottom + 1 < terms.strike < top - 1)
    upper, lower = (best - middle) / (top - level), (middle - worst) / (level - bottom)
    delta, gamma = (rise - fall) / (high - low), (upper - lower) / ((top - bottom) / 2)
    theta = (middle - rolled.price) / terms.years
    draw.require(abs(theta) > 0.1)
    return fair_question(
        text=f"{terms.text} Build a CRR tree of two steps, and estimate the Greeks from its nodes.",
        parts=numbers(
            {"Delta, from the first step": 3, "Gamma, from the second step": 4, "Theta, per year": 2},
            [delta, gamma, theta],
            {
                "Delta is the slope between the two nodes of step 1.": [(best - worst) / (top - bottom), None, None],
                "Divide by half the distance between the top and bottom share prices.": [None, gamma / 2, None],
                "That is the change in delta. Divide it by the change in the share price.": [None, upper - lower, None],
                "The middle node is two steps away, not one.": [None, None, 2 * theta],
                "Subtract today's value from the later value.": [None, None, -theta],
            },
        ),
        working=[
            terms.crr_working(dt),
            fork.q_working,
            *rolled.working,
            f"Δ = ({rise:g} − {fall:g})/({high:g} − {low:g}) = {delta:g}.",
            f"At step 2 the deltas are ({best:g} − {middle:g})/({top:g} − {level:g}) = {upper:g} and "
            f"({middle:g} − {worst:g})/({level:g} − {bottom:g}) = {lower:g}.",
            f"Γ = ({upper:g} − {term(lower)})/(({top:g} − {bottom:g})/2) = {gamma:g}.",
            f"The middle node has today's share price, so "
            f"Θ = ({middle:g} − {rolled.price:g})/{terms.years:g} = {theta:g}.",
        ],
        scale=[fork.q_scale, 2, 2 * terms.spot / terms.years],
        tree=fork.tree(terms.option().payoff, steps=2),
    )


def newton_step(draw: Draw) -> Question:
    """Implied volatility by Newton's method."""
    terms, surprise = draw_terms(draw, [3, 6, 9, 18]), draw.pick([-0.04, -0.03, 0.03, 0.05, 0.08])
    formula, root, is_put = terms.formula, sqrt(terms.years), terms.kind == "put"
    quote = round(terms._replace(volatility=terms.volatility + surprise).formula.price, 1)
    draw.require(formula.price > 1 and abs(formula.d1) < 1)
    delta, density = BELL.cdf(formula.d1) - is_put, BELL.pdf(formula.d1)
    vega = terms.spot * density * root
    change = (quote - formula.price) / vega
    return fair_question(
        text=f"{terms.text} It is quoted at {quote:.2f}, so its implied volatility differs from the volatility given. "
        "Use the Black-Scholes formula, with the given volatility as your first estimate.",
        parts=numbers(
            {
                "The Black-Scholes price": 2,
                "Delta": 3,
                "Vega, per unit of σ and not per percentage point": 2,
                "The implied volatility after one step of Newton's method, as a decimal": 3,
            },
            [formula.price, delta, vega, terms.volatility + change],
            {
                STRIKE_TODAY: [formula.undiscounted, None, None, None],
                "Delta uses d₁, not d₂.": [None, BELL.cdf(formula.d2) - is_put, None, None],
                f"That is the {other(terms.kind)}'s delta.": [None, delta + (1 if is_put else -1), None, None],
                "Vega uses the normal density φ, not Φ.": [None, None, vega * BELL.cdf(formula.d1) / density, None],
                "Vega has a factor √T.": [None, None, vega / root, None],
                "You stepped the wrong way. The price rises with σ.": [None, None, None, terms.volatility - change],
            },
        ),
        working=[
            formula.totals_working,
            *formula.working,
            f"Δ = Φ(d₁){' − 1' * is_put} = {delta:g}.",
            f"The density is φ(d₁) = exp(−d₁²/2)/√(2π) = {density:g}, so vega is "
            f"{terms.spot} × {density:g} × √({terms.years:g}) = {vega:g}.",
            f"Newton's step gives {terms.volatility:g} + ({quote:g} − {formula.price:g})/{vega:g} = "
            f"{terms.volatility + change:g}.",
        ],
        scale=[2 * terms.spot, 1 / sqrt(formula.variance), 2 * terms.spot, 1],
        phi=[
            formula.table_error(),
            formula.table_error(lambda d1, _: BELL.cdf(d1)),
            formula.table_error(lambda d1, _: terms.spot * BELL.pdf(d1) * root),
            0,
        ],
        follows={"d": f"{terms.volatility} + ({quote} - a) / c"},
    )

"""Questions on lesson 13: options with a memory."""

from math import ceil, exp, floor, log, sqrt

from .. import Draw, Number, Question, Slip
from .fairness import fair_question
from .forks import draw_fork, payoff
from .wording import EVERY_STEP, SWAPPED, UNDISCOUNTED, Mistakes, interest, listed, numbers, proof


def monte_carlo_margin(draw: Draw) -> Question:
    """A Monte Carlo price and its standard error."""
    paths, mean, spread = draw.pick([400, 900, 1600, 2500]), draw.between(4, 12, 0.1), draw.between(8, 20, 0.1)
    rate, years = draw.between(3, 9), draw.between(2, 4)
    discount = exp(-rate / 100 * years)
    error = discount * spread / sqrt(paths)
    labels = {"The Monte Carlo estimate of its price": 2, "That estimate's standard error": 3}
    mistakes: Mistakes = {
        UNDISCOUNTED: [mean, None],
        "The price is discounted, and so is its standard error.": [None, spread / sqrt(paths)],
        "Divide by the square root of the number of paths.": [None, discount * spread / paths],
        "That is the standard deviation for a single path, not for the sample mean.": [None, discount * spread],
    }
    return fair_question(
        text=f"An Asian call expires in {years} years. {interest(rate / 100)} On {paths} independent paths simulated "
        f"under the risk-neutral measure, its payoffs have a mean of {mean:g} and a standard deviation of {spread:g}.",
        parts=numbers(labels, [discount * mean, error], mistakes),
        working=[
            f"The discount factor is exp(−{rate / 100:g} × {years}) = {discount:g}.",
            f"The estimate is {discount:g} × {mean:g} = {discount * mean:g}.",
            f"Its standard error is {discount:g} × {spread:g}/√({paths}) = {error:g}.",
        ],
        scale=[mean, 1],
        follows={"b": f"a / {mean} * {spread} / sqrt({paths})"},
    )


def layer_on_the_barrier(draw: Draw) -> Question:
    """Put a tree's price level on a barrier."""
    spot, percent, steps = draw.between(60, 150, 5), draw.between(15, 45, 5), draw.between(20, 100, 10)
    barrier, h = spot - draw.between(5, 20), percent / 100 / sqrt(steps)
    gaps = log(spot / barrier) / h
    draw.require(1 < gaps < 8 and 0.1 < gaps % 1 < 0.9)
    short, past = floor(gaps), ceil(gaps)
    seen = spot * exp(-past * h)
    labels = {
        "The effective barrier on a CRR tree: the highest price level at which the call is knocked out": 2,
        "The least λ that puts a price level on the barrier, with no negative probability": 3,
    }
    mistakes: Mistakes = {
        "That price level is above the barrier, so the option survives there.": [spot * exp(-short * h), None],
        "That is the contract's barrier. The tree has no node at that price.": [barrier, None],
        "With λ below 1 the middle probability is negative. Round the other way.": [None, gaps / past],
        "That ratio is upside down. The price levels must move further apart.": [None, short / gaps],
    }
    return fair_question(
        text=f"A share is priced at {spot}, and its volatility is {percent}%. A one-year down-and-out call has its "
        f"barrier at {barrier}, and is priced on a tree of {steps} steps. On a trinomial tree with stretch parameter "
        "λ, the price levels are λσ√Δt apart in the log price.",
        parts=numbers(labels, [seen, gaps / short], mistakes),
        working=[
            f"In the log price, the CRR levels are h apart, and h is {percent / 100:g}/√({steps}) = {h:g}.",
            f"Counted in levels, the distance to the barrier is ln({spot}/{barrier})/{h:g} = {gaps:g}.",
            f"So the call is first knocked out {past} levels down, at {spot} × exp(−{past} × {h:g}) = {seen:g}.",
            f"The middle probability needs λ ≥ 1, so round the levels down: λ is {gaps:g}/{short} = {gaps / short:g}.",
        ],
        scale=[past * spot, gaps / short / h],
    )


def two_step_asian(draw: Draw) -> Question:
    """An Asian call on two steps."""
    fork = draw_fork(draw)
    strike, q, spot = fork.spot + draw.between(-15, 15, 5), fork.q, fork.spot
    high, low, middle = fork.stock(1, 0), fork.stock(0, 1), fork.stock(1, 1)
    paths = [(high, fork.stock(2, 0)), (high, middle), (low, middle), (low, fork.stock(0, 2))]

    def value(averages: list[float], weight: float = q) -> float:
        uu, ud, du, dd = (payoff("call", strike, average) for average in averages)
        return fork.back(fork.back(uu, ud, weight), fork.back(du, dd, weight), weight)

    averages = [sum(path) / 2 for path in paths]
    uu, ud, du, dd = (payoff("call", strike, average) for average in averages)
    draw.require(ud > 1)
    today = value(averages)
    slips = [
        Slip(value([(spot + sum(path)) / 3 for path in paths]), "Today's price is not one of the fixings."),
        Slip(value([end for _, end in paths]), "That is the ordinary call. The Asian call pays on the average price."),
        Slip(value(averages, 1 - q), SWAPPED),
        Slip(today * fork.growth**2, EVERY_STEP),
    ]
    return fair_question(
        text=f"{fork.text} An Asian call with strike price {strike} expires after two steps. Its payoff is based on "
        "the arithmetic average of the share prices after the first step and after the second.",
        parts={"Its price today": Number(right=today, decimals=2, slips=slips)},
        working=[
            "The payoff is path-dependent, so take the four paths separately: up-up, up-down, down-up and down-down.",
            f"Their averages are {listed(averages, 'and')}, so they pay {uu:g}, {ud:g}, {du:g} and {dd:g}.",
            fork.q_working,
            *fork.paths_working(uu, ud, du, dd),
        ],
        scale=uu,
    )


def out_and_in(draw: Draw) -> Question:
    """Down-and-out and down-and-in calls."""
    fork = draw_fork(draw)
    strike, barrier, q = fork.spot + draw.between(-10, 20, 5), fork.spot - draw.between(2, 12), fork.q
    low, top, second = fork.stock(0, 1), fork.stock(3, 0), fork.stock(2, 1)
    draw.require(low + 0.5 < barrier < min(fork.stock(1, 1), strike) - 0.5)
    draw.require(fork.stock(1, 2) < strike < second - 2)

    def prices(dead: int = 1, weight: float = q, growth: float = fork.growth**3) -> list[float]:
        one_path = weight**2 * (1 - weight) * (second - strike) / growth
        return [weight**3 * (top - strike) / growth + (3 - dead) * one_path, dead * one_path]

    mistakes = {
        "Three paths have two up moves. Check which of them reach the barrier.": prices(dead=0),
        EVERY_STEP: prices(growth=1),
        SWAPPED: prices(weight=1 - q),
    }
    out, knock_in = right = prices()
    labels = {"The price of the down-and-out call": 2, "The price of the down-and-in call": 2}
    each = f"{q:g}^2 × {1 - q:g} × {second - strike:g}"
    return fair_question(
        text=f"{fork.text} A European barrier call with strike price {strike} expires after three steps. Its barrier "
        f"at {barrier} is monitored after each step, and is reached if the share price is at or below it.",
        parts=numbers(labels, right, mistakes),
        working=[
            fork.q_working,
            f"The call pays {top - strike:g} after three up moves, {second - strike:g} after two, and otherwise 0.",
            f"Of those four paths, only down-up-up reaches the barrier, at {low:g}.",
            f"The down-and-in call costs {each}/{fork.growth:g}^3 = {knock_in:g}.",
            f"The down-and-out call costs ({q:g}^3 × {top - strike:g} + 2 × {each})/{fork.growth:g}^3 = {out:g}.",
        ],
        scale=[top - strike, second - strike],
        follows={"b": f"{out + knock_in} - a"},
    )


def prove_in_out_parity(draw: Draw) -> Question:
    """Prove in-out parity for barrier options."""
    steps = proof(
        "On a path that reaches the barrier, the knock-in pays as the ordinary call does, and the knock-out pays 0.",
        "On any other path the roles are reversed. So on every path the two together pay what the ordinary call does.",
        "By the law of one price, their prices add up to the ordinary call's.",
    )
    return Question(
        text="A down-and-in call, a down-and-out call and an ordinary call are European, with the same underlying, "
        "strike price and expiry. The first two have the same barrier and monitoring dates, and pay no rebate.",
        parts={"Prove that, with no arbitrage, the first two prices add up to the third": steps},
        working=["Compare the payoffs path by path. No model of the share price is needed."],
    )

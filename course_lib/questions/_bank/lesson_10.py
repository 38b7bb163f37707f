"""Questions on lesson 10: from prices to a price."""

from itertools import accumulate, pairwise
from math import log, sqrt
from statistics import fmean, variance

from .. import Draw, Question
from .fairness import fair_question
from .terms import BELL, Terms, european
from .wording import STRIKE_TODAY, listed, numbers

_ROOT_LAST = "To annualise, multiply the standard deviation by the square root of the number of returns in a year."
_STANDARD_ERROR = "That is one standard error. The margin of error is larger."
_TWICE_N = "The standard error of the volatility has 2n under the square root."


def continuous_rate(draw: Draw) -> Question:
    """A continuously compounded rate from a money-market quote."""
    quoted, days = draw.between(0.04, 0.14, 0.0005), draw.pick([91, 120, 182, 273])
    grown, years = 1 + quoted * days / 360, days / 365
    rate = log(grown) / years
    return fair_question(
        text=f"A deposit for {days} days is quoted at {quoted:.2%}, as simple interest with 360 days to a year. You "
        "measure time with 365 days to a year.",
        parts=numbers(
            {"The equivalent continuously compounded rate r, as a decimal": 5},
            [rate],
            {
                "That is right for annual compounding. What does 1 grow to in this deposit?": [log(1 + quoted)],
                "That is rT. Divide by the time.": [log(grown)],
                "The quote counts 360 days to a year, but your T counts 365.": [rate * 360 / 365],
                "That is still simple interest. Take a logarithm.": [(grown - 1) / years],
            },
        ),
        working=[
            f"The deposit turns 1 into 1 + {quoted:g} × {days}/360 = {grown:.7f}.",
            f"That is exp(rT), so r = ln({grown:.7f})/({days}/365) = {rate:g}.",
        ],
        scale=1.2 / years,
    )


def two_margins(draw: Draw) -> Question:
    """Confidence intervals for the drift and the volatility."""
    spacing, per_year = draw.pick([("daily", 252), ("weekly", 52), ("monthly", 12)])
    years, volatility = draw.between(2, 10), draw.between(0.15, 0.6, 0.01)
    count, reach = years * per_year, 1.96 * volatility
    drift, spread = reach / sqrt(years), reach / sqrt(2 * count)
    return fair_question(
        text=f"From {count} {spacing} log returns, {per_year} to a year, you estimate a share's volatility as "
        f"{volatility:.0%}. Find the margin of error (the half-width) of each 95% confidence interval, as a decimal. "
        "Use 1.96 standard errors.",
        parts=numbers(
            {"The margin of error of the annual drift": 3, "The margin of error of the volatility": 4},
            [drift, spread],
            {
                _STANDARD_ERROR: [drift / 1.96, spread / 1.96],
                "The drift's standard error depends on the years, not on the returns.": [reach / sqrt(count), None],
                _TWICE_N: [None, reach / sqrt(count)],
                "That is the interval's whole width. The margin of error is half of it.": [2 * drift, 2 * spread],
            },
        ),
        working=[
            f"The returns span L = {count}/{per_year} = {years} years.",
            f"The drift's margin of error is 1.96σ/√L = 1.96 × {volatility:g}/√({years}) = {drift:g}.",
            f"The volatility's is 1.96σ/√(2n) = 1.96 × {volatility:g}/√({2 * count}) = {spread:g}.",
        ],
    )


def five_closes(draw: Draw) -> Question:
    """Historical drift and volatility from closing prices."""
    spacing, per_year = draw.pick([("weeks", 52), ("months", 12)])
    moves = [draw.pick([-1, 1]) * draw.between(1, 6) for _ in range(4)]
    closes = list(accumulate(moves, initial=draw.between(50, 90)))
    returns = [log(after / before) for before, after in pairwise(closes)]
    mean, squared = fmean(returns), variance(returns)
    draw.require(sum(moves) and squared > 0.001)
    drift, volatility = per_year * mean, sqrt(per_year * squared)
    simple = [after / before - 1 for before, after in pairwise(closes)]
    return fair_question(
        text=f"A share closes at {listed(closes, 'and')} at the ends of five {spacing} in a row. A year has {per_year} "
        f"{spacing}. Give annualised estimates, as decimals.",
        parts=numbers(
            {"The drift of the log price": 3, "The volatility, from the sample variance": 3},
            [drift, volatility],
            {
                "Use log returns, not percentage changes.": [per_year * fmean(simple), None],
                "Five closing prices give only four returns.": [drift * 4 / 5, None],
                "Divide the sum of squares by one less than the number of returns.": [None, volatility * sqrt(3 / 4)],
                _ROOT_LAST: [None, per_year * sqrt(squared)],
                "That is for a single return. Annualise it.": [mean, sqrt(squared)],
            },
        ),
        working=[
            f"The log returns are {listed(returns, 'and')}, with mean {mean:g}.",
            f"The prices in the middle cancel, so the drift is "
            f"{per_year} × ln({closes[-1]}/{closes[0]})/4 = {drift:g}.",
            f"The squared deviations from the mean sum to {3 * squared:g}, so s² = {3 * squared:g}/3 = {squared:g}.",
            f"The volatility is √({per_year} × {squared:g}) = {volatility:g}.",
        ],
        scale=[per_year, per_year / (2 * volatility)],
    )


def results_day(draw: Draw) -> Question:
    """The volatility for an option that spans an earnings announcement."""
    wild, overall, days = draw.between(0.05, 0.1, 0.01), draw.between(0.26, 0.45, 0.01), draw.pick([5, 10, 15, 21, 42])
    ordinary = overall**2 - 4 * wild**2
    total = (days - 1) * ordinary / 248 + wild**2
    quiet, single = sqrt(ordinary * 252 / 248), sqrt(total * 252 / days)
    return fair_question(
        text=f"A company announces its earnings on 4 of the year's 252 trading days, and on each of them its share's "
        f"log return has standard deviation {wild:g}. All other days share a lower variance, and returns are "
        f"independent. Over a whole year, announcements included, the volatility is {overall:.0%}. Find the volatility "
        f"to use in the Black-Scholes formula, as a decimal, for an option that expires in {days} trading days.",
        parts=numbers(
            {"If there is no announcement before expiry": 3, "If there is one announcement": 3},
            [quiet, single],
            {
                "The year's figure includes the announcements. Subtract their variance first.": [
                    overall,
                    sqrt(((days - 1) * overall**2 + 252 * wild**2) / days),
                ],
                "That is the standard deviation to expiry. Annualise it.": [quiet * sqrt(days / 252), sqrt(total)],
            },
        ),
        working=[
            f"Variances add, so the 248 ordinary days share {overall:g}^2 − 4 × {wild:g}^2 = {ordinary:g}.",
            f"A year of such days has the volatility √({ordinary:g} × 252/248) = {quiet:g}.",
            f"With an announcement, the variance to expiry is {days - 1} × {ordinary:g}/248 + {wild:g}^2 = {total:g}.",
            f"The volatility is then √({total:g} × 252/{days}) = {single:g}.",
        ],
        scale=[1 / quiet, 126 / (days * single)],
        follows={"b": f"sqrt(({days - 1} * a**2 + 252 * {wild}**2) / {days})"},
    )


def price_with_a_margin(draw: Draw) -> Question:
    """A price and its margin of error, from historical data."""
    count, daily, quoted = draw.pick([63, 126, 504]), draw.between(0.01, 0.03, 0.001), draw.between(0.03, 0.08, 0.005)
    spot, months = draw.between(80, 300, 10), draw.pick([3, 6, 9])
    volatility, rate = daily * sqrt(252), log(1 + quoted)
    terms = Terms("call", spot, spot + draw.between(-10, 10, 5), months, rate, volatility)
    formula, calendar = terms.formula, terms._replace(volatility=daily * sqrt(365))
    vega, reach = spot * BELL.pdf(formula.d1) * sqrt(terms.years), 1.96 * volatility / sqrt(2 * count)
    margin = vega * reach
    d1 = f"(log({spot / terms.strike}) + (b + a**2 / 2) * {terms.years}) / (a * {sqrt(terms.years)})"
    return fair_question(
        text=f"A share is priced at {spot}. Its last {count} daily log returns have standard deviation {daily:g}. A "
        f"year has 252 trading days. The risk-free rate is {quoted:.1%} a year, compounded annually. "
        f"{european('call', terms.strike, months)}. Give σ and r as decimals.",
        parts=numbers(
            {
                "The annualised volatility, σ": 4,
                "The continuously compounded rate, r": 4,
                "The Black-Scholes price": 2,
                "Its margin of error: vega times 1.96 standard errors of σ": 2,
            },
            [volatility, rate, formula.price, margin],
            {
                _ROOT_LAST: [daily * 252, None, None, None],
                "Count trading days, not calendar days.": [calendar.volatility, None, calendar.formula.price, None],
                "Use the number of returns in a year, not in the sample.": [daily * sqrt(count), None, None, None],
                "That is the annually compounded rate. Solve exp(r) = 1 + that rate.": [None, quoted, None, None],
                STRIKE_TODAY: [None, None, formula.undiscounted, None],
                _STANDARD_ERROR: [None, None, None, margin / 1.96],
                _TWICE_N: [None, None, None, margin * sqrt(2)],
            },
        ),
        working=[
            f"σ = {daily:g} × √(252) = {volatility:g}, and r = ln({1 + quoted:g}) = {rate:g}.",
            formula.totals_working,
            *formula.working,
            f"Vega is Sφ(d₁)√T = {spot} × {BELL.pdf(formula.d1):g} × √({terms.years:g}) = {vega:g}.",
            f"The margin of error of σ is 1.96 × {volatility:g}/√({2 * count}) = {reach:g}, so the price's is "
            f"{vega:g} × {reach:g} = {margin:g}.",
        ],
        scale=[1, 1, 2 * spot, vega],
        phi=[
            0,
            0,
            formula.table_error(),
            formula.table_error(lambda d, _: margin * BELL.pdf(d) / BELL.pdf(formula.d1)),
        ],
        follows={
            "c": formula.follows(interest=f"(b * {terms.years})", variance=f"(a**2 * {terms.years})"),
            "d": f"{spot * sqrt(terms.years) * BELL.pdf(0)} * exp(-({d1})**2 / 2) * 1.96 * a / sqrt({2 * count})",
        },
    )

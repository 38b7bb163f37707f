import numpy as np
import QuantLib as ql

from tests.questions.independent import quantlib, solves


@solves
def continuous_rate(words, days, quoted, *_):
    start, quote = ql.Date(1, 1, 2021), ql.InterestRate(quoted, ql.Actual360(), ql.Simple, ql.Annual)
    return [quote.equivalentRate(ql.Actual365Fixed(), ql.Continuous, ql.Annual, start, start + int(days)).rate()]


@solves
def two_margins(words, count, per_year, volatility, confidence, errors):
    """From the variances of one normal return's mean and variance, scaled up to a year."""
    one = volatility**2 / per_year
    of_mean, of_variance = one / count, 2 * one**2 / count
    return [errors * per_year * of_mean**0.5, errors * per_year * of_variance**0.5 / (2 * volatility)]


@solves
def five_closes(words, *numbers):
    returns = np.diff(np.log(numbers[:5]))
    return [numbers[5] * returns.mean(), np.sqrt(numbers[5] * returns.var(ddof=1))]


@solves
def results_day(words, reports, year, wild, overall, days):
    diary = np.full(int(year), wild**2)
    diary[int(reports) :] = (overall**2 - diary[: int(reports)].sum()) / (year - reports)
    assert 0 < diary[-1] < diary[0]
    return [np.sqrt(year * diary[first : first + int(days)].mean()) for first in (int(reports), int(reports) - 1)]


@solves
def price_with_a_margin(words, spot, count, daily, year, quoted, strike, months, errors):
    volatility, years = np.sqrt(year * daily**2), months / 12
    rate = ql.InterestRate(quoted, ql.Actual360(), ql.Compounded, ql.Annual).equivalentRate(ql.Continuous, ql.Annual, 1)
    found = quantlib(words, spot, strike, rate.rate() * years, volatility**2 * years)
    margin = two_margins(words, count, year, volatility, 0.95, errors)[1]
    return [volatility, rate.rate(), found.value(), found.vega(years) * margin]

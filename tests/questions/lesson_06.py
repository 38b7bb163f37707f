import numpy as np
import QuantLib as ql

from tests.questions.independent import copy_of, crr, lognormal_price, pays, solves


def variance_curve(months, volatilities):
    """QuantLib's curve through quoted volatilities. It refuses quotes that need a negative variance."""
    today = ql.Date(1, 1, 2020)
    return ql.BlackVarianceCurve(today, [today + int(30 * each) for each in months], volatilities, ql.Actual360())


@solves
def one_volatility(words, early, first, late, second):
    month_by_month = np.repeat([early, late], [int(first), int(second)])
    return [np.linalg.norm(month_by_month) / len(month_by_month) ** 0.5]


@solves
def forward_volatility(words, near, first, far, total):
    later = variance_curve([first, total], [near, far]).blackForwardVol(first / 12, total / 12, 1.0)
    return [later, *one_volatility(words, near, first, 0, total - first)]


@solves
def haahtela_weights(words, jump, months, volatility):
    factors = np.exp([jump, -jump, 0])
    weights = np.linalg.solve([factors**0, factors, factors**2], [1, 1, np.exp(volatility**2 * months / 12)])
    assert min(weights) > 0
    return weights


@solves
def two_period_formula(words, spot, first, early, rate, second, late, later_rate, strike):
    interest, variance = np.array([[rate, later_rate], [early**2, late**2]]) @ [first / 12, second / 12]
    side = {"low" if "call" in words else "high": strike}
    return [interest, variance, lognormal_price(lambda s: abs(s - strike), spot, interest, variance, **side)]


@solves
def four_ends(words, spot, early, rate, late, later_rate, strike):
    def after_a_year(path):
        return copy_of(lambda path: pays(words, strike)(path[-1]), path, *crr(late, later_rate, 1), 1)[2]

    first = crr(early, rate, 1)
    return [*(after_a_year([spot * move]) for move in first[:2]), copy_of(after_a_year, [spot], *first, 1)[2]]

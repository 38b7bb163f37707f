from scipy.optimize import brentq

from course_lib import Bond, Option, rate_tree
from tests.questions.independent import solves


def fitted(today, low, high):
    """The library's tree through these rates."""
    second = brentq(lambda d: rate_tree([1 / (1 + today), d], (high - low) / 2).rates[1][0] - low, 0.5, 1, xtol=1e-14)
    return rate_tree([1 / (1 + today), second], (high - low) / 2)


@solves
def forward_rate(words, year, near, far, face):
    forward = brentq(lambda rate: (1 + near) ** year * (1 + rate) - (1 + far) ** (year + 1), -1, 1)
    return [face / (1 + near) ** year / (1 + forward), 100 * forward]


@solves
def zero_on_a_tree(words, today, low, high, face):
    tree = fitted(today, low, high)
    weights = tree.state_prices[1] / (1 + tree.rates[1])
    return [tree.price(Bond(maturity=2, face=face)), 100 * weights @ tree.rates[1] / weights.sum()]


@solves
def caplet_price(words, today, low, high, loan, strike):
    put = Option(kind="put", strike=loan, expiry=1)
    return [fitted(today, low, high).price(put, on=Bond(maturity=2, face=loan * (1 + strike)))]


@solves
def callable_bond(words, today, low, high, face, coupon):
    tree, bond = fitted(today, low, high), Bond(maturity=2, coupon=coupon, face=face)
    return [tree.price(bond), tree.price(bond) - tree.price(Option(kind="call", strike=face, expiry=1), on=bond)]


@solves
def given_rate_tree(words, today, low, high, _low, lowest, middle, _high, _middle, highest, face):
    """The face value discounted along each of the equally likely paths."""
    paths = [(low, lowest), (low, middle), (high, middle), (high, highest)]
    paid = [face / (1 + second) / (1 + third) for second, third in paths]
    return [sum(paid[:2]) / 2, sum(paid[2:]) / 2, sum(paid) / 4 / (1 + today)]

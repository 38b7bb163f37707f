from math import exp

import numpy as np
from scipy.optimize import brentq, linprog

from course_lib import Market, Option, parity_gap, price_bounds
from tests.questions.independent import pays, solves


def contract(words, spot, rate, strike, months):
    option = Option(kind="put" if "put with" in words else "call", strike=strike, expiry=months / 12)
    return option, Market(spot=spot, rate=rate, volatility=0.2)


def within_bounds(quote, kind, *terms):
    low, high = price_bounds(*contract(f"{kind} with", *terms))
    return low < quote < high


@solves
def option_profit(words, strike, premium, final):
    return [(1 if "You buy" in words else -1) * (pays(words, strike)(final) - premium)]


@solves
def forward_price(words, spot, forecast, months, rate):
    # At the forward price a call and a put cost the same.
    return [brentq(lambda strike: parity_gap(1, 1, *contract(words, spot, rate, strike, months)), 1, 1000)]


@solves
def price_by_parity(words, spot, rate, strike, months, quote):
    terms, order = (spot, rate, strike, months), 1 if "A European call" in words else -1
    assert within_bounds(quote, "call" if order == 1 else "put", *terms)
    return [brentq(lambda price: parity_gap(*[quote, price][::order], *contract(words, *terms)), 0, 1000)]


@solves
def below_the_floor(words, spot, rate, strike, months, quote):
    # The cheapest shares and cash that, with the option, never end below zero.
    ends = np.array([0, strike, 100 * strike])
    holdings = np.column_stack([ends, np.full(3, exp(rate * months / 12))])
    best = linprog([spot, 1], A_ub=-holdings, b_ub=pays(words, strike)(ends), bounds=(None, None))
    assert 0 < quote < -best.fun
    return [-best.fun, "buy" if best.x[0] > 0 else "short", -best.fun - quote]


@solves
def call_spread(words, low, dear, high, cheap, final):
    assert 0 < dear - cheap < high - low, "the quotes have an arbitrage"

    def profit(stock):
        return max(stock - low, 0) - dear - max(stock - high, 0) + cheap

    return [profit(final), brentq(profit, 0, 1000), max(map(profit, range(1000)))]


@solves
def parity_arbitrage(words, spot, rate, strike, months, call, put):
    terms = spot, rate, strike, months
    assert within_bounds(call, "call", *terms) and within_bounds(put, "put", *terms)
    # Write the call, buy the put and the share on credit: whatever happens, the share is sold for the strike.
    profit = strike + (call - put - spot) * exp(rate * months / 12)
    trades = ["buy", "buy"] if profit > 0 else ["write", "short"]
    option, market = contract(words, *terms)
    return [strike * market.discount(option.expiry), put + parity_gap(call, put, option, market), *trades, abs(profit)]

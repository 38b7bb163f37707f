import numpy as np

from tests.questions.independent import copy_of, pays, priced_paths, solves


@solves
def risk_neutral_weight(words, spot, high, low, growth):
    rises, _, prices = priced_paths(spot, high / spot, low / spot, growth, 1)
    return [growth * prices @ rises]


@solves
def one_step_price(words, spot, up, down, growth, chance, strike):
    assert spot * down < strike < spot * up
    return [copy_of(lambda path: pays(words, strike)(path[-1]), [spot], up, down, growth, 1)[2]]


@solves
def free_money(words, spot, up, down, growth):
    bought = spot * (np.array([up, down]) - growth)
    assert up > down and bought.prod() > 0, "here the arbitrage is meant"
    q = np.linalg.solve([[up, down], [1, 1]], [growth, 1])[0]
    return [q, "buy" if bought[0] > 0 else "short", abs(bought).min()]


@solves
def copy_a_claim(words, spot, up, down, growth, rise, fall):
    return copy_of(lambda path: rise if path[-1] > path[0] * growth else fall, [spot], up, down, growth, 1)


@solves
def state_prices(words, spot, high, low, strike, call, put_strike):
    ends = np.array([high, low])
    tickets = np.linalg.solve([ends, np.maximum(ends - strike, 0)], [spot, call])
    assert (tickets > 0).all() and tickets.sum() < 1
    return [*tickets, 1 / tickets.sum(), tickets @ np.maximum(put_strike - ends, 0)]


@solves
def mispriced_option(words, spot, up, down, growth, strike, quote, count):
    shares, _, cost = copy_of(lambda path: pays(words, strike)(path[-1]), [spot], up, down, growth, 1)
    options, ends = count * np.sign(cost - quote), spot * np.array([up, down])
    held = -options * shares
    profits = options * pays(words, strike)(ends) + held * ends - (options * quote + held * spot) * growth
    assert np.isclose(*profits) and profits[0] > 0
    return [cost, "buy" if options > 0 else "write", held, profits[0]]

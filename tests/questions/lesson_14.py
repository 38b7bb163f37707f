import numpy as np
from scipy.optimize import linprog

from tests.questions.independent import solves


def calls_pay(ends, strikes):
    return np.maximum(np.subtract.outer(ends, strikes), 0)


@solves
def forward_from_quotes(words, low, call, put, high, other_call, other_put):
    share, discount = np.linalg.solve([[1, -low], [1, -high]], [call - put, other_call - other_put])
    assert 0 < call - other_call < discount * (high - low) and 0 < other_put - put < discount * (high - low)
    return [discount, share / discount]


@solves
def ticket_from_calls(words, low, dear, middle, fair, high, cheap, discount, peak):
    held = np.linalg.solve(calls_pay([middle, high, 2 * high], [low, middle, high]), [peak, 0, 0])
    assert 0 < dear - fair < discount * (middle - low)
    return [held @ [dear, fair, cheap], held @ [dear, fair, cheap] / discount]


@solves
def highest_safe_bid(words, low, low_bid, low_ask, high, high_bid, high_ask, strike):
    ends = [low, strike, high, 1000 * high]
    pays, owed = calls_pay(ends, [low, high]), calls_pay(ends, strike)
    return [linprog([low_ask, high_ask, -low_bid, -high_bid], -np.hstack([pays, -pays]), -owed).fun]


@solves
def step_back_an_implied_tree(words, low, middle, high, worst, centre, best, growth):
    paths = {"dd": (worst, low), "du": (centre / 2, middle), "ud": (centre / 2, middle), "uu": (best, high)}
    assert abs(worst + centre + best - 1) < 1e-12
    chances, ends = np.transpose([paths[path] for path in paths if path[0] == "d"])
    return [np.average(ends > low, weights=chances), np.average(ends, weights=chances) / growth]

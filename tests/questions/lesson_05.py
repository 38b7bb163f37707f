from itertools import count

import numpy as np
from scipy.optimize import brentq
from scipy.stats import binom

from tests.questions.independent import crr, lognormal_price, pays, priced_paths, quantlib, rise_weight, solves


def call_on(factors, steps, spot, strike):
    (up, down, growth), rises = factors, np.arange(steps + 1)
    payoffs = np.maximum(spot * up**rises * down ** (steps - rises) - strike, 0)
    return binom.pmf(rises, steps, rise_weight(*factors)) @ payoffs / growth**steps


@solves
def tree_in_disguise(words, spot, volatility, rate, strike, months, steps, drift):
    dt = months / 12 / steps
    leaning, (up, down, _) = crr(volatility, rate, dt, drift), crr(volatility, rate, dt)
    q, wanted = rise_weight(*leaning), call_on(leaning, steps, spot, strike)
    growth = q * up + (1 - q) * down
    return [brentq(lambda k: call_on((up, down, growth), steps, spot, k) - wanted, 10, 400), np.log(growth) / dt]


@solves
def how_far_it_leans(words, years, volatility, rate, steps, drift):
    def is_sound(n):
        up, down, growth = crr(volatility, rate, years / n, drift)
        return down < growth < up

    highest = brentq(lambda rho: np.subtract(*crr(volatility, rate, years / steps, rho)[1:]), -5, 5)
    return [highest, next(filter(is_sound, count(1)))]


@solves
def centre_and_cancel(words, spot, volatility, rate, strike, months, coarse, few, fine, many):
    def factors(drift, steps):
        return crr(volatility, rate, months / 12 / steps, drift)

    drift = brentq(lambda rho: spot * np.prod(factors(rho, few)[:2]) ** (few / 2) - strike, -2, 2)
    assert [round(call_on(factors(drift, n), n, spot, strike), 3) for n in (few, many)] == [coarse, fine]
    return [drift, np.polyfit([1 / few, 1 / many], [coarse, fine], 1)[1]]


@solves
def leaning_tree(words, spot, volatility, rate, strike, months, drift):
    factors = crr(volatility, rate, months / 24, drift)
    _, ends, prices = priced_paths(spot, *factors, 2)
    return [factors[1], rise_weight(*factors), prices @ pays(words, strike)(ends)]


@solves
def gap_call(words, spot, volatility, rate, strike, months, drift):
    totals, trigger = (rate * months / 12, volatility**2 * months / 12), strike * np.exp(drift * months / 12)
    gap = lognormal_price(lambda stock: stock - strike, spot, *totals, low=trigger)
    return [trigger, gap, quantlib(words, spot, strike, *totals).value()]

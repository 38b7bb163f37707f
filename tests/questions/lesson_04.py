import mpmath
import numpy as np
from scipy.special import ndtri

from tests.questions.independent import copy_of, crr, lognormal_price, pays, quantlib, rise_weight, solves

MANY = 10**12  # steps, which leave an error of about 1/MANY


@solves
@mpmath.workdps(40)
def log_return_limit(words, spot, volatility, rate, months):
    dt = mpmath.mpf(months) / 12 / MANY
    jump = volatility * mpmath.sqrt(dt)
    q = (mpmath.exp(rate * dt) - mpmath.exp(-jump)) / (2 * mpmath.sinh(jump))
    return [float(MANY * jump * (2 * q - 1)), float(2 * jump * mpmath.sqrt(MANY * q * (1 - q)))]


@solves
def crr_step(words, spot, volatility, rate, months, steps):
    factors = crr(volatility, rate, months / 12 / steps)
    return [factors[0], rise_weight(*factors)]


@solves
def black_scholes_by_hand(words, spot, volatility, rate, strike, months):
    totals = rate * months / 12, volatility**2 * months / 12
    share, cash = (lognormal_price(paid, spot, *totals, low=strike) for paid in (lambda s: s, lambda s: 1))
    return [ndtri(share / spot), ndtri(cash * np.exp(totals[0])), quantlib(words, spot, strike, *totals).value()]


@solves
def three_step_crr(words, spot, volatility, rate, strike, months):
    factors, payoff = crr(volatility, rate, months / 36), pays(words, strike)
    starts = [(spot * factors[0], 2), (spot, 3)]
    return [rise_weight(*factors), *(copy_of(lambda p: payoff(p[-1]), [s], *factors, n)[2] for s, n in starts)]


@solves
@mpmath.workdps(40)
def rare_jumps(words, spot, up, slide, rate, strike, months):
    dt = mpmath.mpf(months) / 12 / MANY
    down, growth = mpmath.exp(slide * dt), mpmath.exp(rate * dt)
    assert down < growth < up
    q = (growth - down) / (up - down)
    weights = [mpmath.binomial(MANY, j) * q**j * (1 - q) ** (MANY - j) for j in range(5)]
    put = sum(weight * max(strike - spot * up**j * down ** (MANY - j), 0) for j, weight in enumerate(weights))
    return [float(MANY * q), float(weights[0]), float(put / growth**MANY)]

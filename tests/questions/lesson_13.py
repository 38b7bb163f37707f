from math import exp, log

import numpy as np
from scipy.stats import sem

from tests.questions.independent import copy_of, crr, solves


@solves
def monte_carlo_margin(words, years, rate, paths, mean, spread):
    sample = np.arange(paths)
    sample = exp(-rate * years) * (mean + spread * (sample - sample.mean()) / sample.std(ddof=1))
    return [sample.mean(), sem(sample)]


@solves
def layer_on_the_barrier(words, spot, volatility, barrier, steps):
    _, down, _ = crr(volatility, 0, 1 / steps)
    seen = spot
    while seen > barrier:
        seen *= down
    stretches = [log(barrier / spot) / log(down**falls) for falls in range(1, 50)]
    return [seen, min(stretch for stretch in stretches if 1 - 1 / stretch**2 >= 0)]


@solves
def two_step_asian(words, spot, up, down, growth, strike):
    return [copy_of(lambda path: max(np.mean(path[1:]) - strike, 0), [spot], up, down, growth, 2)[2]]


@solves
def out_and_in(words, spot, up, down, growth, strike, barrier):
    def value(touched):
        def claim(path):
            return max(path[-1] - strike, 0) * ((min(path) <= barrier) == touched)

        return copy_of(claim, [spot], up, down, growth, 3)[2]

    return [value(False), value(True)]

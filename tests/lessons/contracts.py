"""The contracts and markets that several lessons draw."""

import numpy as np

from course_lib import Market, Option, Period

TERMS = 100, 110, 1, 0.05, 0.2
CALL, MARKET = Option(kind="call", strike=110, expiry=1), Market(spot=100, rate=0.05, volatility=0.2)
QUARTER_CALL = Option(kind="call", strike=100, expiry=0.25)
LOW_RATE = Market(spot=100, rate=0.006, volatility=0.2)
HULLS_PUT = Option(kind="put", strike=50, expiry=5 / 12, exercise="american")
HULLS_MARKET = Market(spot=50, rate=0.1, volatility=0.4)
PERIODS = [Period(length=1, rate=0.02, volatility=0.15), Period(length=1, rate=0.05, volatility=0.35)]
TWO_YEAR_CALL = Option(kind="call", strike=105, expiry=2)


def call(strike):
    return lambda prices: np.maximum(prices - strike, 0.0)

"""The models. Each one says what a single step looks like, and nothing else.

Write your own in the same shape, a function of (option, market, steps) that returns a Step, and pass it
as ``model=``. Below, M is the mean of one step's factor and V = e^{σ²Δt}, so its second moment is M²V.
"""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from types import MappingProxyType

import numpy as np

from ._checks.inputs import Numbers, checked_stretch, real_number, require_odd, takes_arrays
from .contracts import Market, Option
from .formula import d1_d2
from .step import Model, Step

STRETCH = 1.5**0.5  # the λ that gives each branch of a trinomial about one third


@takes_arrays
def crr(option: Option, market: Market, steps: int) -> Step:
    """Equal jumps of σ√Δt up and down in log price (Cox, Ross and Rubinstein 1979).

    Lesson 4 explains this choice of u and d. `growth` is the R of lessons 2 and 3.
    """
    dt = option.expiry / steps
    jump = market.volatility * np.sqrt(dt)
    return Step.risk_neutral(down=np.exp(-jump), up=np.exp(jump), growth=market.growth(dt))


def generalised_crr(rho: float) -> Model:
    """The CRR tree tilted by a drift of ρ a year in log price (Fraszka-Sobczyk 2023)."""
    return partial(_tilted_crr, rho=real_number("rho", rho))


@takes_arrays
def _tilted_crr(option: Option, market: Market, steps: int, rho: float) -> Step:
    dt = option.expiry / steps
    jump = market.volatility * np.sqrt(dt)
    return Step.risk_neutral(down=np.exp(rho * dt - jump), up=np.exp(rho * dt + jump), growth=market.growth(dt))


@takes_arrays
def forward(option: Option, market: Market, steps: int) -> Step:
    """CRR's jumps, around the forward price: the tree of McDonald's textbook."""
    return _tilted_crr(option, market, steps, rho=market.carry)


@takes_arrays
def jarrow_rudd(option: Option, market: Market, steps: int) -> Step:
    """Equal probabilities, with the mean and variance of the log price (Jarrow and Rudd 1983)."""
    dt = option.expiry / steps
    mean, jump = market.log_drift * dt, market.volatility * np.sqrt(dt)
    return Step.in_logs(down=mean - jump, up=mean + jump, p_up=0.5)


@takes_arrays
def jarrow_rudd_risk_neutral(option: Option, market: Market, steps: int) -> Step:
    """Jarrow and Rudd's factors, with the risk-neutral probability."""
    return _tilted_crr(option, market, steps, rho=market.log_drift)


@takes_arrays
def tian(option: Option, market: Market, steps: int) -> Step:
    """The first three moments of the price (Tian 1993)."""
    M, V_less_1 = _moments(market, option.expiry / steps)
    V = 1 + V_less_1
    ratio = (V + 1 + np.sqrt(V_less_1 * (V + 3))) / 2
    return Step.risk_neutral(down=M * V / ratio, up=M * V * ratio, growth=M)


@takes_arrays
def trigeorgis(option: Option, market: Market, steps: int) -> Step:
    """Equal jumps in log price that match its mean and variance exactly (Trigeorgis 1991)."""
    dt = option.expiry / steps
    mean = market.log_drift * dt
    jump = np.sqrt(market.volatility**2 * dt + mean**2)
    return Step.in_logs(down=-jump, up=jump, p_up=0.5 + mean / (2 * jump))


@takes_arrays
def haahtela_binomial(option: Option, market: Market, steps: int) -> Step:
    """Jumps around the forward price, sized by the price's own standard deviation (Haahtela 2010)."""
    M, V_less_1 = _moments(market, option.expiry / steps)
    jump = np.sqrt(V_less_1)
    return Step.risk_neutral(down=M * np.exp(-jump), up=M * np.exp(jump), growth=M)


@takes_arrays
def leisen_reimer(option: Option, market: Market, steps: int, method: int = 2) -> Step:
    """Probabilities that make the two binomial tails Φ(d1) and Φ(d2) (Leisen and Reimer 1996)."""
    require_odd(steps, "leisen_reimer", least=1)
    d1, d2 = d1_d2(option, market)
    # In logs, because far from the strike one of q and 1 - q is too small for floating point.
    log_down, log_up = _log_peizer_pratt(d2, steps, method)
    log_share_down, log_share_up = _log_peizer_pratt(d1, steps, method)
    M = market.growth(option.expiry / steps)
    factors = M * np.exp(log_share_down - log_down), M * np.exp(log_share_up - log_up)
    return Step(factors, (np.exp(log_down) + 1e-300, np.exp(log_up) + 1e-300))


def _log_peizer_pratt(z: Numbers, n: Numbers, method: int) -> tuple[Numbers, Numbers]:
    """log(1 - H) and log H, where a coin with probability H wins most of n tosses with probability Φ(z)."""
    if method not in (1, 2):
        raise ValueError(f"method={method!r} is not a Peizer-Pratt method: choose 1 or 2.")
    exponent = (z / (n + 1 / 3 + (0.1 / (n + 1) if method == 2 else 0))) ** 2 * (n + 1 / 6)
    log_larger = np.log((1 + np.sqrt(-np.expm1(-exponent))) / 2)
    log_smaller = -exponent - np.log(4) - log_larger  # H(1 - H) = e^{-exponent} / 4
    return np.where(z > 0, log_smaller, log_larger), np.where(z > 0, log_larger, log_smaller)


@takes_arrays
def joshi(option: Option, market: Market, steps: int) -> Step:
    """Leisen and Reimer's tree, with a longer series for the probabilities (Joshi 2010)."""
    require_odd(steps, "joshi", least=3)
    share_q, q = (_joshi_series(z, steps) for z in d1_d2(option, market))
    M = market.growth(option.expiry / steps)
    return Step.binomial(down=M * (1 - share_q) / (1 - q), up=M * share_q / q, p_up=q)


def _joshi_series(z: Numbers, n: Numbers) -> Numbers:
    k, a = (n - 1) / 2, z / np.sqrt(8)
    return (
        0.5
        + a / k**0.5
        - (3 * a / 8 + a**3) / k**1.5
        + (25 * a / 128 + 13 * a**3 / 12 + 5 * a**5 / 6) / k**2.5
        - (105 * a / 1024 + 119 * a**3 / 128 + 23 * a**5 / 16 + a**7 / 2) / k**3.5
    )


@takes_arrays
def boyle(option: Option, market: Market, steps: int, stretch: float = STRETCH) -> Step:
    """Jumps of λσ√Δt or none, with the mean and variance of the price (Boyle 1988)."""
    dt = option.expiry / steps
    M, V_less_1 = _moments(market, dt)
    jump = checked_stretch(stretch) * market.volatility * np.sqrt(dt)
    return Step.two_moments(down=np.exp(-jump), middle=1.0, up=np.exp(jump), mean=M, variance=M**2 * V_less_1)


@takes_arrays
def kamrad_ritchken(option: Option, market: Market, steps: int, stretch: float = STRETCH) -> Step:
    """Boyle's nodes, with the mean and leading variance of the log price (Kamrad and Ritchken 1991)."""
    dt = option.expiry / steps
    jump = checked_stretch(stretch) * market.volatility * np.sqrt(dt)
    ends, tilt = 1 / (2 * stretch**2), market.log_drift * dt / (2 * jump)
    return Step((np.exp(-jump), 1.0, np.exp(jump)), (ends - tilt, 1 - 2 * ends, ends + tilt))


@takes_arrays
def tian_trinomial(option: Option, market: Market, steps: int, equal_probabilities: bool = False) -> Step:
    """The first four moments of the price, or two with a third on each branch (Tian 1993)."""
    M, V_less_1 = _moments(market, option.expiry / steps)
    V = 1 + V_less_1
    # The outer factors are k ± √(k² - m²). `excess` is k/m - 1, worked out so that nothing cancels.
    if equal_probabilities:
        m, excess = M * (3 - V) / 2, 1.5 * V_less_1 / (3 - V)
    else:
        m, excess = M * V**2, V_less_1 * (V + 2) / 2
    ratio = 1 + excess + np.sqrt(excess * (excess + 2))
    return Step.two_moments(down=m / ratio, middle=m, up=m * ratio, mean=M, variance=M**2 * V_less_1)


@takes_arrays
def haahtela(
    option: Option, market: Market, steps: int, stretch: float = STRETCH, step_variance: float | None = None
) -> Step:
    """A trinomial around the forward price, sized for σ²Δt or for a larger `step_variance` (Haahtela 2010)."""
    dt = option.expiry / steps
    M, V_less_1 = _moments(market, dt)
    widest = market.volatility**2 * dt if step_variance is None else step_variance
    jump = np.sqrt(np.expm1(checked_stretch(stretch) ** 2 * widest))
    step = Step.two_moments(down=M * np.exp(-jump), middle=M, up=M * np.exp(jump), mean=M, variance=M**2 * V_less_1)
    return replace(step, widens=True)


def _moments(market: Market, dt: Numbers) -> tuple[Numbers, Numbers]:
    """M and V - 1. Subtracting 1 from V afterwards would lose most of its digits on a short step."""
    return market.growth(dt), np.expm1(market.volatility**2 * dt)


_BINOMIAL: tuple[Model, ...] = (
    crr, jarrow_rudd, jarrow_rudd_risk_neutral, tian, trigeorgis, leisen_reimer, joshi, haahtela_binomial,
)  # fmt: skip
_TRINOMIAL: tuple[Model, ...] = (boyle, kamrad_ritchken, tian_trinomial, haahtela)
MODELS: Mapping[str, Model] = MappingProxyType({model.__name__: model for model in _BINOMIAL + _TRINOMIAL})

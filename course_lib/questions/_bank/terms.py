"""The market of lessons 4 to 10, with a rate and a volatility, and the Black-Scholes formula worked by hand."""

from collections.abc import Callable
from math import exp, log, sqrt
from statistics import NormalDist
from typing import NamedTuple

from ... import Market, Option
from .._draw import Draw
from .fairness import table_readings
from .forks import Fork, payoff
from .wording import interest

BELL = NormalDist()


class Terms(NamedTuple):
    kind: str
    spot: float
    strike: float
    months: int
    rate: float
    volatility: float

    @property
    def years(self) -> float:
        return self.months / 12

    @property
    def market_text(self) -> str:
        return f"A share is priced at {self.spot:g}, and its volatility is {self.volatility:.0%}. {interest(self.rate)}"

    @property
    def text(self) -> str:
        return f"{self.market_text} {european(self.kind, self.strike, self.months)}."

    def option(self, exercise: str = "european") -> Option:
        return Option(kind=self.kind, strike=self.strike, expiry=self.years, exercise=exercise)

    def market(self, dividend_yield: float = 0) -> Market:
        return Market(spot=self.spot, rate=self.rate, volatility=self.volatility, dividend_yield=dividend_yield)

    def pays(self, stock: float) -> float:
        return payoff(self.kind, self.strike, stock)

    def fork(self, dt: float, tilt: float = 0) -> Fork:
        """A CRR step, with `tilt` added to its log return."""
        jump = self.volatility * sqrt(dt)
        return Fork(self.spot, exp(tilt + jump), exp(tilt - jump), exp(self.rate * dt))

    def crr_working(self, dt: float) -> str:
        fork = self.fork(dt)
        return (
            f"A step lasts Δt = {dt:g} years, so u = exp({self.volatility:g} × √({dt:g})) = {fork.up:.7g}, "
            f"d = 1/u = {fork.down:.7g} and R = exp({self.rate:g} × {dt:g}) = {fork.growth:.7g}."
        )

    @property
    def formula(self) -> "Formula":
        variance = self.volatility**2 * self.years
        return Formula(self.kind, self.spot, self.strike, self.strike, self.rate * self.years, variance)


def european(kind: str, strike: float, months: int) -> str:
    return f"A European {kind} with strike price {strike:g} expires in {months} months"


def draw_terms(draw: Draw, months: list[int], kind: str | None = None) -> Terms:
    """An option near the money, in a market where a CRR step of up to a year has no arbitrage."""
    kind, spot = kind or draw.pick(["call", "put"]), draw.between(50, 150, 5)
    strike, life = spot + draw.pick([-8, -5, -2, 2, 5, 8]), draw.pick(months)
    return Terms(kind, spot, strike, life, draw.between(0.02, 0.09, 0.01), draw.between(0.16, 0.5, 0.02))


class Formula(NamedTuple):
    """Black-Scholes from the total interest and the total variance. The trigger is the strike, except in a gap call."""

    kind: str
    spot: float
    strike: float
    trigger: float
    interest: float
    variance: float

    @property
    def d1(self) -> float:
        return (log(self.spot / self.trigger) + self.interest + self.variance / 2) / sqrt(self.variance)

    @property
    def d2(self) -> float:
        return self.d1 - sqrt(self.variance)

    @property
    def price(self) -> float:
        return self.price_with(self.d1, self.d2, exp(-self.interest))

    @property
    def undiscounted(self) -> float:
        return self.price_with(self.d1, self.d2, 1)

    def price_with(self, d1: float, d2: float, discount: float) -> float:
        sign = 1 if self.kind == "call" else -1
        return sign * (self.spot * BELL.cdf(sign * d1) - self.strike * discount * BELL.cdf(sign * d2))

    def table_error(self, answer: Callable[[float, float], float] | None = None) -> float:
        """The most that reading d₁ and d₂ to 2 decimals changes the price, or another `answer` made from them."""
        answer = answer or (lambda d1, d2: self.price_with(d1, d2, exp(-self.interest)))
        firsts = table_readings(self.d1)
        # Some people round d₁ before they subtract σ√T.
        readings = [(d1, d2) for d1 in firsts for d2 in (*table_readings(self.d2), round(d1 - sqrt(self.variance), 2))]
        return max(abs(answer(*reading) - answer(self.d1, self.d2)) for reading in readings)

    def follows(self, **letters: str) -> str:
        """The price for follow-through. `letters` says which parts give the trigger, interest, variance, d1 or d2."""
        trigger, total, variance = (letters.get(name, getattr(self, name)) for name in self._fields[3:])
        d1, d2 = (
            letters.get(name, f"(log({self.spot} / {trigger}) + {total} {sign} {variance} / 2) / sqrt({variance})")
            for name, sign in (("d1", "+"), ("d2", "-"))
        )
        minus = "" if self.kind == "call" else "-"
        share, cash = f"{self.spot} * Phi({minus}{d1})", f"{self.strike} * exp(-{total}) * Phi({minus}{d2})"
        return f"{cash} - {share}" if minus else f"{share} - {cash}"

    @property
    def working(self) -> list[str]:
        minus, sign = ("", 1) if self.kind == "call" else ("−", -1)
        first, second, spread = BELL.cdf(sign * self.d1), BELL.cdf(sign * self.d2), sqrt(self.variance)
        share, cash = f"{self.spot:g} × {first:g}", f"{self.strike:g} × exp(−{self.interest:g}) × {second:g}"
        name = self.kind if self.trigger == self.strike else f"gap {self.kind}"
        return [
            f"d₁ = (ln({self.spot:g}/{self.trigger:g}) + {self.interest:g} + {self.variance:g}/2)/{spread:g} = "
            f"{self.d1:.6f}, and d₂ = {self.d1:.6f} − {spread:g} = {self.d2:.6f}.",
            f"Φ({minus}d₁) = {first:g} and Φ({minus}d₂) = {second:g}, so the {name} is worth "
            f"{' − '.join([share, cash][::sign])} = {self.price:g}.",
        ]

    @property
    def totals_working(self) -> str:
        return f"Here rT = {self.interest:g}, σ²T = {self.variance:g} and σ√T = {sqrt(self.variance):g}."

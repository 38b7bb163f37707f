"""Questions on lesson 8: early exercise and dividends."""

from functools import partial
from math import exp

import numpy as np

from ... import tree
from .. import Choice, Draw, Question, Slip
from .fairness import fair_question
from .forks import Fork, draw_fork, payoff
from .rolling import Rolled
from .terms import Terms, draw_terms
from .wording import Q_UP, STRIKE_TODAY, interest, numbers, proof

_NO_YIELD = "The dividend yield belongs in q: the expected share price grows at r − y."
_DISCOUNT_AT_R = "The dividend yield goes into q only. Discount at r."
_EUROPEAN = "That is the European value. At each node, take the larger of the payoff and the continuation value."


def _q_with_yield(fork: Fork, dividend_yield: float, dt: float) -> float:
    return (fork.growth * exp(-dividend_yield * dt) - fork.down) / (fork.up - fork.down)


def _yield_working(terms: Terms, dividend_yield: float, dt: float) -> str:
    fork = terms.fork(dt)
    return (
        "Under the risk-neutral measure the expected share price grows at r − y, so "
        f"q = (exp(({terms.rate:g} − {dividend_yield:g}) × {dt:g}) − "
        f"{fork.down:.7g})/({fork.up:.7g} − {fork.down:.7g}) = {_q_with_yield(fork, dividend_yield, dt):g}."
    )


def dividend_too_small(draw: Draw) -> Question:
    """When a dividend is too small for early exercise."""
    strike, rate = draw.between(60, 400, 5), draw.between(0.03, 0.09, 0.01)
    paid, left = draw.between(1, 4), draw.between(5, 11)

    def forgone(months: int) -> float:
        return strike * (1 - exp(-rate * months / 12))

    return fair_question(
        text=f"An American call with strike price {strike} expires in {paid + left} months. The share pays a single "
        f"cash dividend, and the ex-dividend date is in {paid} month{'s' * (paid > 1)}. {interest(rate)}",
        parts=numbers(
            {"The largest dividend for which early exercise is never optimal, whatever the share price": 2},
            [forgone(left)],
            {
                "The decision is made at the ex-dividend date. How long is left then?": [forgone(paid + left)],
                "Exercise forgoes the interest after the ex-dividend date, not before it.": [forgone(paid)],
                "That is the interest valued at expiry. Discount it to the ex-dividend date.": [-forgone(-left)],
            },
        ),
        working=[
            "Exercise just before the ex-dividend date gains the dividend. It gives up the interest on the strike "
            "price, and the protection against a fall, which is nearly worthless when the share price is high.",
            f"With {left} months left, that interest is K(1 − exp(−rτ)) = "
            f"{strike} × (1 − exp(−{rate:g} × {left}/12)) = {forgone(left):g}.",
        ],
        scale=strike,
    )


def exercise_or_hold(draw: Draw) -> Question:
    """Early exercise just before an ex-dividend date."""
    strike, rate, months = draw.between(50, 120, 5), draw.between(0.03, 0.08, 0.01), draw.pick([3, 6, 9])
    spot, dividend = strike + draw.between(10, 25), draw.between(1.5, 6, 0.5)
    after = Terms("put", spot - dividend, strike, months, rate, draw.between(0.15, 0.3, 0.05))
    put, cash = round(after.formula.price, 2), strike * exp(-rate * after.years)
    hold, now = put + after.spot - cash, spot - strike
    draw.require(put >= 0.1 and abs(hold - now) > 0.1)
    best, worse = ("exercise", "hold") if now > hold else ("hold", "exercise")
    worth = numbers(
        {"The call's continuation value": 2},
        [hold],
        {
            "If you do not exercise, the share price drops by the dividend, which you miss.": [hold + dividend],
            STRIKE_TODAY: [put + after.spot - strike],
            "That is only the lower bound. Put-call parity adds the put's price.": [hold - put],
        },
    )
    slip = Slip(worse, "Compare the continuation value with the payoff from exercise before the share price drops.")
    return fair_question(
        text=f"You hold an American call with strike price {strike}, which expires in {months} months. The share is "
        f"priced at {spot}, and is about to go ex-dividend: its price will drop by its only dividend, {dividend:.2f}. "
        f"Just afterwards the European put with the same strike price and expiry will cost {put:.2f}. {interest(rate)}",
        parts={**worth, "Whether you should exercise the call now or hold (keep) it": Choice(right=best, slips=[slip])},
        working=[
            "With no dividend to come, early exercise is never optimal, so the call has the value of a European call.",
            f"By put-call parity that is P + (S − D) − K exp(−rτ) = {put:g} + {after.spot:g} − {strike} × "
            f"exp(−{rate:g} × {after.years:g}) = {hold:g}.",
            f"Exercise now pays {spot} − {strike} = {now}, so you should {best}.",
        ],
        scale=strike,
    )


def step_with_a_yield(draw: Draw) -> Question:
    """Price and hedge an option on a share with a dividend yield."""
    terms, dividend_yield = draw_terms(draw, [6, 9]), draw.between(0.03, 0.08, 0.01)
    dt, fork = terms.years, terms.fork(terms.years)
    rolled = Rolled(fork, terms.pays, 1, _q_with_yield(fork, dividend_yield, dt))
    (low, high), (fall, rise), shrink = rolled.stock[1], rolled.value[1], exp(-dividend_yield * dt)
    draw.require(low + 1 < terms.strike < high - 1)
    slope = (rise - fall) / (high - low)
    return fair_question(
        text=f"{terms.text} The share pays a continuous dividend yield of {dividend_yield:.0%}. Use one CRR step.",
        parts=numbers(
            {Q_UP: 4, "The option's price": 2, "The shares in its replicating portfolio, negative if short": 3},
            [rolled.q, rolled.price, slope * shrink],
            {
                _NO_YIELD: [fork.q, fork.back(rise, fall), None],
                _DISCOUNT_AT_R: [None, rolled.price / shrink, None],
                "That is the holding at the end of the step. Reinvested dividends make it grow.": [None, None, slope],
            },
        ),
        working=[
            terms.crr_working(dt),
            _yield_working(terms, dividend_yield, dt),
            *rolled.working,
            f"The holding grows by exp(yΔt), so start with Δ = exp(−{dividend_yield:g} × {dt:g}) × "
            f"({rise:g} − {fall:g})/({high:g} − {low:g}) = {slope * shrink:g}.",
        ],
        scale=[fork.q_scale, terms.spot, fork.q_scale],
        follows={"b": rolled.formula({}, "a")},
    )


def american_put(draw: Draw) -> Question:
    """An American put, and its early exercise premium."""
    fork = draw_fork(draw)
    strike = fork.spot + draw.between(0, 20, 2)
    pays = partial(payoff, "put", strike)
    american, european = Rolled(fork, pays, 2, american=True), Rolled(fork, pays, 2)
    premium, (fall, rise) = american.price - european.price, european.value[1]
    gain, time_value = american.value[1][0] - fall, american.price - pays(fork.spot)
    draw.require(fork.prints_exactly)
    # The holder waits today, or the tree would not be needed.
    draw.require(strike < fork.stock(2, 0) and premium > 0.1 and american.price > pays(fork.spot) + 0.1)
    return fair_question(
        text=f"{fork.text} An American put with strike price {strike} expires after two steps.",
        parts=numbers(
            {"The put's value after a down move": 2, "Its price today": 2, "The early exercise premium": 2},
            [american.value[1][0], american.price, premium],
            {
                _EUROPEAN: [fall, european.price, None],
                "That is the payoff today. Is the continuation value larger?": [None, pays(fork.spot), None],
                "That is the gain at one node. Multiply by its probability, and discount.": [None, None, gain],
                "That is the time value. Subtract the European price instead.": [None, None, time_value],
            },
        ),
        working=[
            fork.q_working,
            *american.working,
            f"The European put has the continuation value at every node, and costs {fork.back_working(rise, fall)}.",
            f"The early exercise premium is {american.price:g} − {european.price:g} = {premium:g}.",
        ],
        scale=[fall, american.price, 1],
        follows={"b": american.formula({(1, 0): "a"}), "c": f"b - {european.price}"},
        tree=fork.tree(lambda stock: np.maximum(strike - stock, 0), steps=2, exercise="american"),
        given=["stock"],
    )


def american_call_with_a_yield(draw: Draw) -> Question:
    """An American call on a share with a dividend yield."""
    terms, dividend_yield = draw_terms(draw, [9, 18, 36], "call"), draw.between(0.07, 0.12, 0.01)
    dt, fork = terms.years / 3, terms.fork(terms.years / 3)
    q = _q_with_yield(fork, dividend_yield, dt)
    rolled, european = Rolled(fork, terms.pays, 3, q, american=True), Rolled(fork, terms.pays, 3, q)
    draw.require(rolled.price > max(european.price, terms.pays(terms.spot)) + 0.05)

    def answers(found: Rolled) -> list[float]:
        return [found.q, found.value[2][2], found.price]

    slow_bank = fork._replace(growth=fork.growth * exp(-dividend_yield * dt))
    return fair_question(
        text=f"{terms.market_text} The share pays a continuous dividend yield of {dividend_yield:.0%}. An American "
        f"call with strike price {terms.strike} expires in {terms.months} months. Price it on a three-step CRR tree.",
        parts=numbers(
            {Q_UP: 4, "The call's value after two up moves": 2, "Its price today": 2},
            answers(rolled),
            {
                _NO_YIELD: answers(Rolled(fork, terms.pays, 3, american=True)),
                _EUROPEAN: answers(european),
                _DISCOUNT_AT_R: [None, None, Rolled(slow_bank, terms.pays, 3, q, american=True).price],
            },
        ),
        working=[terms.crr_working(dt), _yield_working(terms, dividend_yield, dt), *rolled.working],
        scale=[fork.q_scale, 3 * terms.spot, terms.spot],
        follows={"b": rolled.formula({}, "a", at=(2, 2)), "c": rolled.formula({(2, 2): "b"}, "a")},
        tree=tree(terms.option("american"), terms.market(dividend_yield), "crr", steps=3),
    )


def prove_no_early_exercise(draw: Draw) -> Question:
    """Prove that an American call with no dividends is not exercised early."""
    bound = proof(
        r"The European call and a deposit of \(Ke^{-r\tau}\) are worth \(\max(S_T, K) \ge S_T\) at expiry.",
        "So today they cost at least S, or buying them and selling the share short would be an arbitrage.",
    )
    never = proof(
        "The American call can be held to expiry, so it is worth at least c.",
        r"Since r and τ are positive, \(c \ge S - Ke^{-r\tau} > S - K\). So selling the call pays more than exercise.",
    )
    return Question(
        text="A share is priced at S, and pays no dividends. The risk-free rate is r > 0, compounded continuously. A "
        "European call and an American call have strike price K, and a time τ > 0 to expiry. There is no arbitrage.",
        parts={
            r"Prove that the European call's price satisfies \(c \ge S - Ke^{-r\tau}\)": bound,
            "Deduce that it is never optimal to exercise the American call early": never,
        },
        working=["Compare a call and a deposit with the share. Then compare that lower bound with the payoff today."],
    )

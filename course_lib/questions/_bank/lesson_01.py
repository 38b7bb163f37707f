"""Questions on lesson 1: payoffs and parity."""

from math import exp

from .. import Choice, Draw, Number, Question, Slip
from .fairness import fair_question
from .forks import other, payoff
from .terms import Terms, european
from .wording import BUY_LOW, SHARE_TRADE, STRIKE_TODAY, WHOLE_YEAR, Mistakes, interest, numbers, proof

_COMPOUNDED = "You compounded the strike price. It is paid later, so discount it."
_CHANGED_PLACES = "The call and the put have changed places in put-call parity."


def _terms(draw: Draw) -> tuple[int, int, float, int]:
    """A spot, a strike near it, a rate, and a number of months that is not a year."""
    spot = draw.between(40, 150, 5)
    return spot, spot + draw.between(-10, 10, 5), draw.between(0.03, 0.09, 0.01), draw.pick([3, 6, 9, 18, 24])


def _market(spot: float, rate: float) -> str:
    return f"A share is priced at {spot}, and pays no dividends. {interest(rate)}"


def _quote(kind: str, spot: float, strike: float, months: int, rate: float, volatility: float) -> float:
    """A price to the nearest 0.1. It comes from a model so that it obeys the bounds."""
    return round(Terms(kind, spot, strike, months, rate, volatility).formula.price, 1)


def option_profit(draw: Draw) -> Question:
    """The profit on a long or short option."""
    kind, side = draw.pick(["call", "put"]), draw.pick(["buy", "write"])
    strike, premium, pays = draw.between(40, 150, 5), draw.between(2, 9, 0.05), draw.between(1, 25)
    final, sign = strike + (pays if kind == "call" else -pays), 1 if side == "buy" else -1
    gain, loss = (pays, premium) if side == "buy" else (premium, pays)
    draw.require(gain != loss)
    slips = [
        Slip(sign * pays, "That leaves out the premium."),
        Slip(-sign * premium, f"That treats the option as expiring worthless. When is a {kind} in the money?"),
        Slip(loss - gain, "That is the profit on the opposite position."),
        Slip(sign * (pays + premium), "Whoever pays the premium receives the payoff, so their signs are opposite."),
    ]
    return fair_question(
        text=f"You {side} a {kind} with strike price {strike} for a premium of {premium:.2f}. At expiry the share "
        f"price is {final}. Ignore interest.",
        parts={"Your profit, negative for a loss": Number(right=gain - loss, decimals=2, slips=slips)},
        working=[
            f"The {kind} is exercised, and pays its holder {max(final, strike)} − {min(final, strike)} = {pays}.",
            f"You receive {gain:g} and pay {loss:g}, so your profit is {gain:g} − {loss:g} = {gain - loss:g}.",
        ],
    )


def forward_price(draw: Draw) -> Question:
    """The forward price of a share."""
    spot, forecast, rate = draw.between(30, 180), draw.between(15, 40), draw.between(0.02, 0.09, 0.01)
    months = draw.pick([3, 6, 9, 15, 18, 24])
    years = months / 12
    forward = spot * exp(rate * years)
    slips = [
        Slip(spot + forecast, "That is the analysts' forecast. What would you owe if you borrowed to buy the share?"),
        Slip(spot * exp(-rate * years), "You discounted. The forward price is paid later, so compound the spot price."),
        Slip(spot * exp(rate), WHOLE_YEAR),
        Slip(spot * (1 + rate * years), "That is simple interest. With continuous compounding the factor is exp(rT)."),
    ]
    return fair_question(
        text=f"A share is priced at {spot}, and pays no dividends. Analysts expect it to reach {spot + forecast} in "
        f"{months} months. {interest(rate)}",
        parts={"The forward price for delivery on that date": Number(right=forward, decimals=2, slips=slips)},
        working=[
            "Borrow to buy the share today, and deliver it at maturity. For there to be no arbitrage, the forward "
            "price must just repay the loan, so the forecast plays no part.",
            f"F = S exp(rT) = {spot} × exp({rate:g} × {years:g}) = {forward:g}.",
        ],
        scale=spot,
    )


def price_by_parity(draw: Draw) -> Question:
    """A price from put-call parity."""
    (spot, strike, rate, months), known = _terms(draw), draw.pick(["call", "put"])
    years, wanted, sign = months / 12, other(known), 1 if known == "call" else -1
    quote, cash = _quote(known, spot, strike, months, rate, draw.between(0.25, 0.45, 0.05)), strike * exp(-rate * years)

    def price(cash: float, sign: int = sign) -> float:
        return quote - sign * (spot - cash)

    draw.require(min(quote, price(cash)) > 0.5)
    slips = [
        Slip(price(strike), STRIKE_TODAY),
        Slip(price(strike * exp(rate * years)), _COMPOUNDED),
        Slip(price(strike * exp(-rate)), WHOLE_YEAR),
        Slip(price(cash, -sign), _CHANGED_PLACES),
    ]
    sum_ = f"P = {quote:g} − {spot} + {cash:g}" if known == "call" else f"C = {quote:g} + {spot} − {cash:g}"
    label = f"The price of the European {wanted} with the same strike price and expiry"
    return fair_question(
        text=f"{_market(spot, rate)} {european(known, strike, months)}, and is quoted at {quote:.2f}.",
        parts={label: Number(right=price(cash), decimals=2, slips=slips)},
        working=[
            f"The strike price has the present value K exp(−rT) = {strike} × exp(−{rate:g} × {years:g}) = {cash:g}.",
            f"Put-call parity says that C − P = S − K exp(−rT), so {sum_} = {price(cash):g}.",
        ],
        scale=strike,
    )


def below_the_floor(draw: Draw) -> Question:
    """An option quoted below its lower bound."""
    (spot, _, rate, months), kind = _terms(draw), draw.pick(["call", "put"])
    years, sign = months / 12, 1 if kind == "call" else -1
    strike = spot - sign * draw.between(10, 25, 5)
    cash = strike * exp(-rate * years)
    floor = sign * (spot - cash)
    quote = round(floor - draw.between(0.5, 3, 0.5), 1)
    draw.require(quote >= 1)
    trade, reverse = ("short", "buy") if kind == "call" else ("buy", "short")
    floor_slips = [
        Slip(abs(spot - strike), f"That is the intrinsic value. {STRIKE_TODAY}"),
        Slip(sign * (spot - strike * exp(-rate)), WHOLE_YEAR),
        Slip(spot if kind == "call" else cash, "That is the upper bound."),
    ]
    wrong_way = Slip(reverse, f"Then the share and the {kind} would lose together. Each must hedge the other.")
    later = Slip((floor - quote) * exp(rate * years), "That is the profit compounded to expiry. Give its value today.")
    terms = f"S − K exp(−rT) = {spot} − {cash:g}" if kind == "call" else f"K exp(−rT) − S = {cash:g} − {spot}"
    return fair_question(
        text=f"{_market(spot, rate)} {european(kind, strike, months)}, and is quoted at {quote:.2f}. Construct an "
        "arbitrage in which you buy the option, trade one share, and borrow or lend, with no risk of a loss at expiry.",
        parts={
            f"The no-arbitrage lower bound on the {kind}'s price": Number(right=floor, decimals=2, slips=floor_slips),
            SHARE_TRADE: Choice(right=trade, slips=[wrong_way]),
            "Your largest riskless profit today": Number(right=floor - quote, decimals=2, slips=[later]),
        },
        working=[
            f"The strike price has the present value {strike} × exp(−{rate:g} × {years:g}) = {cash:g}.",
            f"The lower bound is {terms} = {floor:g}, and the quote is below it.",
            f"Buy the {kind}, {trade} the share, and {'lend' if kind == 'call' else 'borrow'} {cash:g}. At expiry "
            f"this portfolio has the payoff of a {other(kind)}, which is never negative.",
            f"Today you keep {floor:g} − {quote:g} = {floor - quote:g}.",
        ],
        scale=[strike, 0, 1],
        follows={"c": f"a - {quote}"},
    )


def call_spread(draw: Draw) -> Question:
    """The profit on a bull spread."""
    low, width, volatility = draw.between(40, 150, 5), draw.between(10, 25, 5), draw.between(0.2, 0.4, 0.05)
    high, final = low + width, low + draw.between(1, width - 1)
    paid, received = (_quote("call", low + 5, strike, 12, 0.04, volatility) for strike in (low, high))
    cost, pays = paid - received, payoff("call", low, final)
    draw.require(received > 0 and abs(pays - cost) > 0.05)
    labels = [f"Your profit if at expiry the share price is {final}", "The break-even share price at expiry"]
    mistakes: Mistakes = {
        "That leaves out what the spread cost.": [pays, None, width],
        "You receive the premium of the call that you write.": [pays - paid - received, low + paid, width - paid],
        "Is the call that you wrote in the money at that price?": [width - cost, None, None],
        "The share price must rise to earn back the cost.": [None, low - cost, None],
    }
    right = [pays - cost, low + cost, width - cost]
    return fair_question(
        text=f"You form a bull spread: you buy a call with strike price {low} for {paid:.2f}, and write a call with "
        f"strike price {high} for {received:.2f}. They have the same underlying share and expiry. Ignore interest.",
        parts=numbers(dict.fromkeys([*labels, "Your maximum profit"], 2), right, mistakes),
        working=[
            f"The spread costs {paid:g} − {received:g} = {cost:g}.",
            f"At {final} only the long call is exercised, so you make {final} − {low} − {cost:g} = {pays - cost:g}.",
            f"You break even when the payoff equals the cost, at {low} + {cost:g} = {low + cost:g}.",
            f"Above {high} both calls are exercised, and the profit stays at {width} − {cost:g} = {width - cost:g}.",
        ],
        follows={"b": f"{final} - a", "c": f"{high} - b"},
    )


def parity_arbitrage(draw: Draw) -> Question:
    """Arbitrage when put-call parity fails."""
    spot, strike, rate, months = _terms(draw)
    years, growth = months / 12, exp(rate * months / 12)
    call, cash = _quote("call", spot, strike, months, rate, draw.between(0.25, 0.45, 0.05)), strike / growth
    fair = call - spot + cash
    put = round(fair + draw.pick([-1, 1]) * draw.between(0.6, 2, 0.2), 1)
    draw.require(min(put, call) > 0.5 and put > cash - spot)
    gap = abs(put - fair)
    do, undo, share, bank = ("buy", "write", "buy", "borrow") if put < fair else ("write", "buy", "short", "lend")
    cash_slips = [Slip(strike * growth, _COMPOUNDED), Slip(strike * exp(-rate), WHOLE_YEAR)]
    fair_slips = [Slip(call - spot + strike, STRIKE_TODAY), Slip(call + spot - cash, _CHANGED_PLACES)]
    put_slip = Slip(undo, BUY_LOW)
    share_slip = Slip("short" if share == "buy" else "buy", "That doubles the options' risk. The share must hedge it.")
    end_slips = [
        Slip(gap, "That is today's profit. It earns interest until expiry."),
        Slip(gap / growth, "You discounted. The profit is made today, and then earns interest."),
    ]
    return fair_question(
        text=f"{_market(spot, rate)} European options with strike price {strike} expire in {months} months. The call "
        f"is quoted at {call:.2f}, and the put at {put:.2f}. Construct an arbitrage that costs nothing today, by "
        "trading one call, one put and one share, and borrowing or lending.",
        parts={
            "The present value of the strike price": Number(right=cash, decimals=2, slips=cash_slips),
            "The put price implied by put-call parity": Number(right=fair, decimals=2, slips=fair_slips),
            "Whether you buy the put or write (sell) it": Choice(right=do, slips=[put_slip]),
            SHARE_TRADE: Choice(right=share, slips=[share_slip]),
            "Your riskless profit at expiry": Number(right=gap * growth, decimals=2, slips=end_slips),
        },
        working=[
            f"K exp(−rT) = {strike} × exp(−{rate:g} × {years:g}) = {cash:g}.",
            f"By put-call parity, P = C − S + K exp(−rT) = {call:g} − {spot} + {cash:g} = {fair:g}.",
            f"The quoted put is {'under' if put < fair else 'over'}priced. So {do} the put, {undo} the call, {share} "
            f"the share and {bank} {cash:g}. At expiry these positions cancel, whatever the share price.",
            f"Today you keep {max(put, fair):g} − {min(put, fair):g} = {gap:g}, and by expiry that is "
            f"{gap:g} × exp({rate:g} × {years:g}) = {gap * growth:g}.",
        ],
        scale=[strike, 1, 0, 0, 1],
        follows={"b": f"{call} - {spot} + a", "e": f"abs({put} - b) * {growth}"},
    )


def prove_parity(draw: Draw) -> Question:
    """Prove put-call parity."""
    steps = proof(
        r"A call and a deposit of \(Ke^{-rT}\) are worth \(\max(S_T - K, 0) + K = \max(S_T, K)\) at expiry.",
        r"A put and a share are worth \(\max(K - S_T, 0) + S_T = \max(S_T, K)\) too, for every final price \(S_T\).",
        "If their prices differed today, you could buy the cheaper portfolio and sell the other. You would keep the "
        "difference and owe nothing at expiry, which is an arbitrage. So the prices are equal.",
    )
    return Question(
        text="A European call and put have strike price K, expire at time T, and cost C and P. The underlying share is "
        "priced at S and pays no dividends. The risk-free rate is r, compounded continuously. There is no arbitrage.",
        parts={r"Prove put-call parity, \(C + Ke^{-rT} = P + S\)": steps},
        working=["Show that each side is the price of a portfolio, and that the two have the same value at expiry."],
    )

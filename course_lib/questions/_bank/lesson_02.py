"""Questions on lesson 2: one-step replication."""

from .. import Choice, Draw, Number, Question, Slip
from .fairness import fair_question
from .forks import Fork, draw_fork, other, payoff
from .wording import BUY_LOW, DELTA_FROM_PRICES, DOWN_MOVE, Q_UP, SHARE_TRADE, SWAPPED, UNDISCOUNTED, proof


def _option(draw: Draw, fork: Fork) -> tuple[str, int, float, float]:
    """A kind, a strike between the two final prices, and the payoffs after an up move and after a down move."""
    kind, strike = draw.pick(["call", "put"]), fork.spot + draw.between(-10, 10)
    high, low = fork.stock(1, 0), fork.stock(0, 1)
    draw.require(low + 2 <= strike <= high - 2)
    return kind, strike, payoff(kind, strike, high), payoff(kind, strike, low)


def _payoffs_working(fork: Fork, kind: str, rise: float, fall: float) -> str:
    return f"The share ends at {fork.stock(1, 0):g} or {fork.stock(0, 1):g}, so the {kind} pays {rise:g} or {fall:g}."


def _price(fork: Fork, rise: float, fall: float) -> Number:
    price = fork.back(rise, fall)
    slips = [Slip(price * fork.growth, UNDISCOUNTED), Slip(fork.back(fall, rise), SWAPPED)]
    return Number(right=price, decimals=2, slips=slips)


def risk_neutral_weight(draw: Draw) -> Question:
    """The risk-neutral probability."""
    spot, interest = draw.between(40, 120, 10), draw.between(0.01, 0.08, 0.01)
    high, low, grown = spot + draw.between(12, 30), spot - draw.between(4, 20), spot * (1 + interest)
    q = (grown - low) / (high - low)
    slips = [
        Slip(1 - q, DOWN_MOVE),
        Slip((spot - low) / (high - low), "That takes R = 1. Under q the share price is expected to grow by R."),
        Slip(q / (1 + interest), "That is the state price, q/R."),
    ]
    return fair_question(
        text=f"A share is priced at {spot}, and after one step will be worth {high} or {low}. "
        f"Over the step the bank account grows by the risk-free factor R = {1 + interest:g}.",
        parts={Q_UP: Number(right=q, decimals=3, slips=slips)},
        working=[
            f"Under q the expected share price is SR = {spot} × {1 + interest:g} = {grown:g}.",
            f"So q = ({grown:g} − {low})/({high} − {low}) = {q:g}.",
        ],
        scale=2 * spot / (high - low),
    )


def one_step_price(draw: Draw) -> Question:
    """Risk-neutral valuation on one step."""
    fork, p = draw_fork(draw), draw.between(0.55, 0.9, 0.05)
    kind, strike, rise, fall = _option(draw, fork)
    price = _price(fork, rise, fall)
    mirrored = (payoff(other(kind), strike, stock) for stock in (fork.stock(1, 0), fork.stock(0, 1)))
    slips = [
        Slip(fork.back(rise, fall, p), "You used the real-world probability. Price with the risk-neutral probability."),
        *price.slips,
        Slip(fork.back(*mirrored), f"That is the price of the {other(kind)}. In which state does a {kind} pay?"),
    ]
    return fair_question(
        text=f"{fork.text} The real-world probability of an up move is {p:.0%}. "
        f"A {kind} with strike price {strike} expires after one step.",
        parts={f"The {kind}'s no-arbitrage price": Number(right=price.right, decimals=2, slips=slips)},
        working=[
            _payoffs_working(fork, kind, rise, fall),
            f"{fork.q_working} The real-world probability plays no part.",
            f"The price is the discounted expected payoff under q: {fork.back_working(rise, fall)}.",
        ],
        scale=rise + fall,
    )


def free_money(draw: Draw) -> Question:
    """Arbitrage when d < R < u fails."""
    spot, growth, bank_wins = draw.between(40, 200, 10), draw.between(1.04, 1.12, 0.01), draw.pick([True, False])
    sign, margin, width = -1 if bank_wins else 1, draw.between(0.01, 0.03, 0.01), draw.pick([0.1, 0.2, 0.25])
    near, far = growth + sign * margin, growth + sign * (margin + width)
    fork = Fork(spot, max(near, far), min(near, far), growth)
    trade, reverse = ("short", "buy") if bank_wins else ("buy", "short")
    q_slips = [
        Slip(float(bank_wins), "Do not force it into the range from 0 to 1. A value outside it shows the arbitrage."),
        Slip(1 - fork.q, "That is 1 − q, which belongs to the down move."),
    ]
    wrong_way = Slip(reverse, "That loses in both states. Which has the higher return, the share or the bank account?")
    least_slips = [
        Slip(spot * (margin + width), "That is your profit in the better of the two states."),
        Slip(spot * abs(near - 1), "That leaves out the interest."),
    ]
    owned, owed = max(near, growth) * spot, min(near, growth) * spot
    return fair_question(
        text=f"{fork.text} Construct an arbitrage that costs nothing today, by trading one share and borrowing or "
        "lending for one step.",
        parts={
            "The value of q = (R − d)/(u − d)": Number(right=fork.q, decimals=2, slips=q_slips),
            SHARE_TRADE: Choice(right=trade, slips=[wrong_way]),
            "Your minimum profit after the step": Number(right=spot * margin, decimals=2, slips=least_slips),
        },
        working=[
            f"q = ({growth:g} − {fork.down:g})/({fork.up:g} − {fork.down:g}) = {fork.q:g}. That is not between "
            "0 and 1, so there is no risk-neutral probability, and there is an arbitrage.",
            f"Since R > u, sell the share short and lend the {spot}."
            if bank_wins
            else f"Since R < d, borrow {spot} and buy the share.",
            f"In your worse state the share ends at {near * spot:g}, and you have "
            f"{owned:g} − {owed:g} = {owned - owed:g}.",
        ],
    )


def copy_a_claim(draw: Draw) -> Question:
    """The replicating portfolio of a claim."""
    fork, rise, fall = draw_fork(draw), draw.between(1, 30), draw.between(1, 30)
    high, low = fork.stock(1, 0), fork.stock(0, 1)
    hedge = (rise - fall) / (high - low)
    bond, price = (fall - hedge * low) / fork.growth, fork.back(rise, fall)
    draw.require(abs(rise - fall) >= 3 and abs(bond) >= 1)
    hedge_slips = [
        Slip(hedge * fork.spot, DELTA_FROM_PRICES),
        Slip(-hedge, "Take both differences in the same order: the up state minus the down state."),
    ]
    bond_slips = [
        Slip(bond * fork.growth, "That is the balance after the step. Discount it to today."),
        Slip(-bond, "A deposit is positive, and a loan is negative."),
    ]
    return fair_question(
        text=f"{fork.text} After one step a claim pays {rise} in the up state and {fall} in the down state. Find its "
        "replicating portfolio.",
        parts={
            "The number of shares, Δ": Number(right=hedge, decimals=3, slips=hedge_slips),
            "The amount in the bank account, B, negative for a loan": Number(right=bond, decimals=2, slips=bond_slips),
            "The claim's no-arbitrage price": _price(fork, rise, fall),
        },
        working=[
            f"The portfolio must satisfy {high:g} Δ + {fork.growth:g} B = {rise} and "
            f"{low:g} Δ + {fork.growth:g} B = {fall}.",
            f"Subtracting gives Δ = ({rise} − {fall})/({high:g} − {low:g}) = {hedge:g}.",
            f"Then B = ({fall} − {low:g} × {hedge:g})/{fork.growth:g} = {bond:g}.",
            "By the law of one price, the claim costs what the portfolio does: "
            f"SΔ + B = {fork.spot} × {hedge:g} {'+' if bond > 0 else '−'} {abs(bond):g} = {price:g}.",
        ],
        scale=[1, 5 * (high - low), 1],  # B may come from the up state's equation, with Δ to 3 decimals
        follows={"b": f"({fall} - {low} * a) / {fork.growth}", "c": f"{fork.spot} * a + b"},
    )


def state_prices(draw: Draw) -> Question:
    """State prices from a share and a call."""
    fork = draw_fork(draw)
    spot, high, low = fork.spot, fork.stock(1, 0), fork.stock(0, 1)
    pays, put_strike = draw.pick([5, 10, 20]), spot + draw.between(-5, 5)
    draw.require(low < high - pays and low + 2 <= put_strike < high)
    up = round(fork.q / fork.growth, 2)
    down = (spot - high * up) / low
    both, put_pays = up + down, put_strike - low
    draw.require(both < 0.995)
    sum_to_one = "The two state prices add up to 1/R, not to 1. Use the share's price to find the second."
    up_slip = Slip(up * pays / high, "The call pays the share price minus the strike price, not the whole share price.")
    put_slips = [
        Slip(put_pays * (1 - up), sum_to_one),
        Slip(put_pays * up, "That uses the price of the up state. In which state does the put pay?"),
    ]
    growth_slip = Slip(both, "That is the discount factor, 1/R.")
    return fair_question(
        text=f"A share is priced at {spot}, and after one step will be worth {high:g} or {low:g}. A call with strike "
        f"price {high - pays:g} expires then, and is quoted at {up * pays:.2f}. The risk-free rate is not given.",
        parts={
            "The state price (Arrow-Debreu price) of the up state": Number(right=up, decimals=3, slips=[up_slip]),
            "The state price of the down state": Number(right=down, decimals=3, slips=[Slip(1 - up, sum_to_one)]),
            "The risk-free growth factor, R": Number(right=1 / both, decimals=3, slips=[growth_slip]),
            f"The price of a put with strike price {put_strike} and the same expiry": Number(
                right=put_pays * down, decimals=2, slips=put_slips
            ),
        },
        working=[
            f"The call pays {pays} in the up state only, so that state's price is {up * pays:g}/{pays} = {up:g}.",
            f"The share pays {high:g} in the up state and {low:g} in the down state, so the down state's price is "
            f"({spot} − {high:g} × {up:g})/{low:g} = {down:g}.",
            f"Their sum is the price of a certain payment of 1, so R = 1/({up:g} + {down:g}) = {1 / both:g}.",
            f"The put pays only in the down state, and costs {put_pays:g} × {down:g} = {put_pays * down:g}.",
        ],
        follows={"b": f"({spot} - {high} * a) / {low}", "c": "1 / (a + b)", "d": f"{put_pays} * b"},
    )


def mispriced_option(draw: Draw) -> Question:
    """Arbitrage with a mispriced option."""
    fork = draw_fork(draw)
    kind, strike, rise, fall = _option(draw, fork)
    price, spread = fork.back(rise, fall), fork.stock(1, 0) - fork.stock(0, 1)
    quote = round(price + draw.pick([-1, 1]) * draw.between(0.5, 2, 0.5), 1)
    draw.require(quote > 0.5)
    hedge, gap = (rise - fall) / spread, abs(quote - price)
    do, undo, held = ("write", "buy", 100 * hedge) if quote > price else ("buy", "write", -100 * hedge)
    profit, excess = 100 * gap * fork.growth, f"({quote} - a)"
    held_slips = [
        Slip(-held, "Those shares would double your risk. They must gain when your options lose."),
        Slip(held / 100, "That hedges one option. How many are there?"),
    ]
    profit_slips = [
        Slip(100 * gap, "That is today's profit. It earns interest over the step."),
        Slip(profit / 100, "That is the profit on one option. How many are there?"),
    ]
    return fair_question(
        text=f"{fork.text} A {kind} with strike price {strike} expires after one step, and is quoted at {quote:.2f}. "
        "Construct an arbitrage that costs nothing today, by trading 100 of these options and hedging them with shares "
        "and the bank account.",
        parts={
            f"The {kind}'s no-arbitrage price": _price(fork, rise, fall),
            f"Whether you buy the {kind}s or write (sell) them": Choice(right=do, slips=[Slip(undo, BUY_LOW)]),
            "The number of shares that you hold, negative if short": Number(right=held, decimals=1, slips=held_slips),
            "Your riskless profit after the step": Number(right=profit, decimals=1, slips=profit_slips),
        },
        working=[
            _payoffs_working(fork, kind, rise, fall),
            f"{fork.q_working} The no-arbitrage price is {fork.back_working(rise, fall)}.",
            f"The {kind} is {'over' if quote > price else 'under'}priced, so {do} the {kind}s and "
            f"{'buy' if quote > price else 'sell'} their replicating portfolios.",
            f"Each portfolio has Δ = ({rise:g} − {fall:g})/{spread:g} = {hedge:g}, so you hold {held:g} shares.",
            "The options and the portfolios cancel in both states. The difference in price earns interest, and becomes "
            f"100 × {gap:g} × {fork.growth:g} = {profit:g}.",
        ],
        scale=[rise + fall, 0, 100, 1],
        follows={"c": f"{100 * hedge} * {excess} / abs{excess}", "d": f"100 * abs{excess} * {fork.growth}"},
    )


def prove_no_arbitrage(draw: Draw) -> Question:
    """Prove that d < R < u is the condition for no arbitrage."""
    necessary = proof(
        "If R ≤ d, borrow S and buy a share. That costs nothing, and ends worth S(d − R) ≥ 0 or S(u − R) > 0.",
        "If R ≥ u, sell a share short and lend S. That costs nothing, and ends worth S(R − u) ≥ 0 or S(R − d) > 0.",
    )
    sufficient = proof(
        "A portfolio of Δ shares that costs nothing has −ΔS in the bank account, so ends worth ΔS(u − R) or ΔS(d − R).",
        "Since d < R < u, these have opposite signs unless Δ = 0, when both are 0. So a gain needs a risk of loss.",
    )
    return Question(
        text="A share is priced at S > 0. After one step it is worth Su or Sd, where 0 < d < u, and both states are "
        "possible. The bank account grows by the risk-free factor R. An arbitrage is a portfolio of these two assets "
        "that costs nothing today, cannot end with a negative value, and may end with a positive value.",
        parts={
            "Show that there is an arbitrage unless d < R < u": necessary,
            "Show that there is no arbitrage if d < R < u": sufficient,
        },
        working=["For (a), buy whichever asset never has the lower return. For (b), consider every portfolio."],
    )

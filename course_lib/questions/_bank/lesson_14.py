"""Questions on lesson 14: the smile."""

from .. import Draw, Number, Question, Slip
from .fairness import fair_question
from .wording import numbers, proof, quotes


def forward_from_quotes(draw: Draw) -> Question:
    """The discount factor and the forward price, from put-call parity."""
    discount, forward = draw.between(0.9, 0.98, 0.01), draw.between(60, 160)
    low, high = forward - draw.between(4, 9), forward + draw.between(3, 12)
    put, call = draw.between(3, 3.6, 0.05), draw.between(3, 3.6, 0.05)
    above, below = discount * (forward - low), discount * (forward - high)
    return fair_question(
        text="These European options have the same underlying and expiry."
        + quotes(["Call", "Put"], {low: [put + above, put], high: [call, call - below]}),
        parts=numbers(
            {"The discount factor to expiry, D": 3, "The forward price, F": 2},
            [discount, forward],
            {
                "That is 1/D. D is the present value of 1 paid at expiry.": [1 / discount, None],
                "C − P = D(F − K), so divide by D before you add the strike price.": [None, low + above],
                "That is DF, the present value of the forward price.": [None, discount * forward],
            },
        ),
        working=[
            f"By put-call parity, C − P = D(F − K). That is {above:g} at {low}, and {below:g} at {high}.",
            f"Subtracting the equations gives D = ({above:g} + {-below:g})/({high} − {low}) = {discount:g}.",
            f"So F = {low} + {above:g}/{discount:g} = {forward}.",
        ],
        follows={"b": f"{low} + {above} / a"},
    )


def ticket_from_calls(draw: Draw) -> Question:
    """A state price from a butterfly spread."""
    strike, gap, discount = draw.between(60, 150, 5), draw.pick([4, 5, 10]), draw.between(0.9, 0.97, 0.005)
    state_price, slope = draw.between(0.1, 0.35, 0.01), draw.between(0.2, 0.4, 0.05)
    high = round(gap * draw.between(0.3, 0.6, 0.05), 2)
    middle, low = high + gap * slope, high + gap * (2 * slope + state_price)
    cost = gap * state_price
    return fair_question(
        text="These European calls have the same underlying and expiry."
        + quotes(["Call"], {strike - gap: [low], strike: [middle], strike + gap: [high]})
        + f"The discount factor to expiry is D = {discount:g}. Assume that the underlying cannot end strictly between "
        "neighbouring strike prices. An Arrow-Debreu security pays 1 if it ends at the middle strike price.",
        parts=numbers(
            {"That security's price": 3, "The risk-neutral probability that it pays": 3},
            [state_price, state_price / discount],
            {
                "That butterfly spread pays more than 1. Divide by the strike spacing.": [cost, cost / discount],
                "That is the state price density. Divide by the strike spacing only once.": [state_price / gap, None],
                "The state price is D times the probability, so divide by D.": [None, state_price * discount],
            },
        ),
        working=[
            f"The butterfly spread costs {low:g} − 2 × {middle:g} + {high:g} = {cost:g}.",
            f"It pays {gap} at the middle strike price, so the security costs {cost:g}/{gap} = {state_price:g}.",
            f"The risk-neutral probability is {state_price:g}/{discount:g} = {state_price / discount:g}.",
        ],
        follows={"b": f"a / {discount}"},
    )


def highest_safe_bid(draw: Draw) -> Question:
    """The highest arbitrage-free bid for a call."""
    low, width, near = draw.between(60, 140, 5), draw.pick([20, 40]), draw.pick([0.2, 0.25, 0.3, 0.7, 0.75, 0.8])
    strike, share = round(low + near * width), 1 - near
    low_ask, high_ask, spread = draw.between(9, 16, 0.1), draw.between(0.8, 2.5, 0.1), draw.pick([0.2, 0.4, 0.6])
    cover = share * low_ask + near * high_ask
    slips = [
        Slip(cover - spread / 2, "You used the mid prices. A buyer must pay the ask."),
        Slip(cover - spread, "You used the bids. The hedge has to be bought, at the asks."),
        Slip((low_ask + high_ask) / 2, "The third strike price is not midway, so the amounts are not equal."),
        Slip(near * low_ask + share * high_ask, "The amounts are swapped. Hold more of the nearer strike price."),
    ]
    label = "The bid for it above which you can make a riskless profit today"
    return fair_question(
        text="These European calls have the same underlying and expiry, and you may trade fractions of each."
        + quotes(["Bid", "Ask"], {low: [low_ask - spread, low_ask], low + width: [high_ask - spread, high_ask]})
        + f"A third such call has strike price {strike}.",
        parts={label: Number(right=cover, decimals=2, slips=slips)},
        working=[
            "Buy the two calls in amounts that make their average strike price equal to the third's: "
            f"{share:g} × {low} + {near:g} × {low + width} = {strike}.",
            "A call's payoff is convex in the strike price, so this portfolio never pays less than the third call.",
            f"At the asks it costs {share:g} × {low_ask:g} + {near:g} × {high_ask:g} = {cover:g}.",
        ],
    )


def step_back_an_implied_tree(draw: Draw) -> Question:
    """One node of an implied binomial tree."""
    middle, growth = draw.between(60, 140, 10), draw.between(1.01, 1.04, 0.01)
    low, high = middle - draw.between(15, 35, 5), middle + draw.between(10, 25, 5)
    worst, centre = draw.between(0.08, 0.24, 0.02), draw.between(0.3, 0.6, 0.02)
    draw.require(abs(centre / 2 - worst) > 0.015)

    def node(passed_back: float, growth: float = growth) -> list[float]:
        q = passed_back / (worst + passed_back)
        return [q, (q * middle + (1 - q) * low) / growth]

    q, share = node(centre / 2)
    return fair_question(
        text=f"After two steps a share is worth {low}, {middle} or {high}, with risk-neutral probabilities {worst:g}, "
        f"{centre:g} and {1 - worst - centre:g}. In each step the bank account grows by the risk-free factor "
        f"R = {growth:g}, and there are no dividends. In Rubinstein's implied tree, all paths to a final node are "
        "equally likely. Consider the node reached by one down move.",
        parts=numbers(
            {"The risk-neutral probability of an up move from that node": 3, "The share price there": 2},
            [q, share],
            {
                "Two paths lead to the middle node, so each has half of its probability.": node(centre),
                "That is the expected price a step later. Divide by R.": node(centre / 2, 1),
            },
        ),
        working=[
            f"The path down-up has half of the middle node's probability: {centre:g}/2 = {centre / 2:g}.",
            f"So q = {centre / 2:g}/({worst:g} + {centre / 2:g}) = {q:g}.",
            "The share price is the discounted expectation, "
            f"({q:g} × {middle} + {1 - q:g} × {low})/{growth:g} = {share:g}.",
        ],
        follows={"b": f"(a * {middle} + (1 - a) * {low}) / {growth}"},
    )


def prove_convexity(draw: Draw) -> Question:
    """Prove that call prices are convex in the strike price."""
    steps = proof(
        "Form a butterfly spread: buy the calls at K − h and K + h, and write two at K.",
        "If the underlying ends at S, this pays h − |S − K| for S between K − h and K + h, and otherwise 0.",
        "The payoff is never negative, so a negative price would be an arbitrage. The price is the given expression.",
    )
    return Question(
        text="European calls have the same underlying and expiry, and C(K) is the price of the call with strike price "
        "K. They can be bought or written at these prices, and there is no arbitrage.",
        parts={"Prove that C(K − h) − 2C(K) + C(K + h) ≥ 0, for 0 < h < K": steps},
        working=["Find a portfolio with this price, and work out its payoff between each pair of strike prices."],
    )

import math
from itertools import product

from tests.questions.by_hand.steps import Tree, factors, given_tree, growth, payoff, rate, spot, strike, volatility


def tower_rule(s):
    p = s.read("Each of two independent moves is up (U) with probability #")
    uu, ud, du, dd = s.read("UU, UD, DU and DD ... values #, #, # and #")
    s.give(p * s.give(p * uu + (1 - p) * ud) + (1 - p) * s.give(p * du + (1 - p) * dd))


def cost_of_a_system(s):
    steps, wins = s.read("zero wealth, and trades for # steps. Its final wealth is # on every path except down-down")
    ruin = s.give((1 - given_tree(s).q) ** steps)
    s.give(wins * (1 - ruin) / ruin)


def brownian_forecast(s):
    seen, now = s.read("has the value # at time #")
    wait = s.read("its value at time #") - now
    s.give(seen**2 + wait)
    s.give(1 - s.normal(s.note((s.read("W is above #") - seen) / s.sqrt(wait))))


def price_by_deflator(s):
    tree, p = given_tree(s), s.read("real-world probability of an up move is #")
    pays, steps = s.read("pays # after # steps on the path up-up")
    density = s.give(s.note(tree.q**steps) / s.note(p**steps))
    s.give(p**steps * pays * s.give(density / s.note(tree.growth**steps)))


def complete_the_market(s):
    s.read("risk-free rate is zero")
    low, middle, high = s.read("after one step will be worth #, # or #")
    pays = high - s.read("call with strike price #")
    s.give(pays * s.note((spot(s) - low) / (high - low)))
    top = s.note(s.read("call trades at #") / pays)
    bottom = s.give((middle - spot(s) + top * (high - middle)) / (middle - low))
    s.give(bottom * (s.read("put with strike price #") - low))


def perpetual_put(s):
    gamma = s.note(2 * rate(s) / volatility(s) ** 2)
    level = s.give(strike(s) * s.note(gamma / (1 + gamma)))
    s.give(payoff(s)(level) * s.note(s.note(level / spot(s)) ** gamma))


def volatility_from_spreads(s):
    first, soon, second, later = s.read("standard deviation of # after # year and # after # years")
    near, far = (
        s.log(1 + s.note(spread / (s.read("project is worth #") * s.exp(rate(s) * time))) ** 2)
        for spread, time in ((first, soon), (second, later))
    )
    s.give(s.sqrt((far - soon * s.give(s.sqrt(near / soon)) ** 2) / (later - soon)))


def worth_of_a_rule(s):
    tree, steps = given_tree(s), s.read("expires after # steps. ... just after the first down move")
    assert steps == 3  # a fourth would often change nothing
    stops = [(ups, 1) for ups in range(steps)] + [(steps, 0)]
    paid = (s.note(tree.q**u * (1 - tree.q) ** d) * payoff(s)(tree.stock(u, d)) for u, d in stops)
    s.give(sum(s.note(each / s.note(tree.growth ** sum(stop))) for each, stop in zip(paid, stops, strict=True)))


def sleeping_holder(s):
    tree, steps = given_tree(s), s.read("American put ... expires after # steps")
    profit = s.give((payoff(s)(tree.stock(0, 1)) - tree.value(payoff(s), steps, (0, 1))) * tree.growth)
    s.give((1 - tree.q) * profit / s.note(tree.growth**2))


def invest_or_wait(s):
    tree = Tree(s, s.read("project is worth #"), *factors(s), growth(s), carry=1)
    cost, steps = s.read("at a cost of #, today or after either of the next # steps")
    later = (tree.value(lambda value: max(value - cost, 0), steps, node, american=True) for node in ((1, 0), (0, 1)))
    s.choose("wait" if s.give(tree.back(*later)) > tree.start - cost else "invest")


def monte_carlo_margin(s):
    paths, mean, spread = s.read("On # independent paths ... mean of # and a standard deviation of #")
    discount = s.exp(-rate(s) * s.read("expires in # years"))
    s.give(discount * mean)
    s.give(discount * s.note(spread / s.sqrt(paths)))


def layer_on_the_barrier(s):
    time, barrier, steps = s.read("A #-year down-and-out call has its barrier at #, ... tree of # steps")
    jump = s.note(volatility(s) * s.sqrt(time / steps))
    levels = s.note(s.log(spot(s) / barrier) / jump)
    s.give(spot(s) * s.exp(-math.ceil(levels) * jump))
    s.give(levels / math.floor(levels))


def paths(s, steps):
    """Each path's prices after today, and its discounted probability."""
    tree = given_tree(s)
    for moves in product((0, 1), repeat=steps):
        prices = [tree.stock(sum(moves[:date]), date - sum(moves[:date])) for date in range(1, steps + 1)]
        yield prices, s.note(tree.q ** sum(moves) * (1 - tree.q) ** moves.count(0)) / s.note(tree.growth**steps)


def two_step_asian(s):
    steps = s.read("expires after # steps. ... arithmetic average of the share prices after the first step and after")
    s.give(sum(weight * payoff(s)(s.note(sum(prices) / steps)) for prices, weight in paths(s, steps)))


def out_and_in(s):
    steps, barrier = s.read("expires after # steps. Its barrier at #")
    s.read("down-and-out call\nThe price of the down-and-in call")
    for hit in (False, True):
        s.give(sum(w * payoff(s)(prices[-1]) for prices, w in paths(s, steps) if (min(prices) <= barrier) == hit))


def forward_from_quotes(s):
    (low, high), calls, puts = s.columns("Strike price", "Call", "Put")
    above, below = (call - put for call, put in zip(calls, puts, strict=True))
    s.give(low + above / s.give((above - below) / (high - low)))


def ticket_from_calls(s):
    (low, middle, high), (first, second, third) = s.columns("Strike price", "Call")
    assert first > second > third
    slopes = s.note((first - second) / (middle - low)), s.note((second - third) / (high - middle))
    s.give(s.give(s.read("security pays # if") * (slopes[0] - slopes[1])) / s.read("D = #"))


def highest_safe_bid(s):
    (low, high), bids, asks = s.columns("Strike price", "Bid", "Ask")
    assert all(bid < ask for bid, ask in zip(bids, asks, strict=True))
    share = s.note((high - s.read("has strike price #")) / (high - low))
    s.give(share * asks[0] + (1 - share) * asks[1])


def step_back_an_implied_tree(s):
    low, middle, high = s.read("After two steps a share is worth #, # or #")
    worst, centre, best = s.read("probabilities #, # and #. ... reached by one down move")
    assert low < middle < high and math.isclose(worst + centre + best, 1)
    q = s.give(centre / 2 / (worst + centre / 2))
    s.give((q * middle + (1 - q) * low) / growth(s))


def forward_rate(s):
    year, near, more, far = s.read("in # years has a yield of #. Another, which matures # year later, has a yield of #")
    face = s.read("face value of #")
    later = s.give(face * s.note((1 + far) ** -(year + more)))
    s.give(100 * (s.note(face * s.note((1 + near) ** -year) / later) - 1))


def discounts(s):
    """For this year, and for next year at each rate."""
    rates = s.read("rate is # this year. Next year it will be # or #, with equal ... compounded annually")
    assert rates[1] < rates[2]
    return [s.note(1 / (1 + each)) for each in rates]


def zero_on_a_tree(s):
    (today, *later), face = discounts(s), s.read("zero-coupon bond with a face value of # matures in two years")
    price = s.give(face * today * s.note(sum(later) / 2))
    s.give(100 * (s.note(face * today / price) - 1))


def caplet_price(s):
    (today, *later), rates = discounts(s), s.read("it will be # or #")
    loan, cap = s.read("principal of # and a cap rate of #. It pays at the end of next year")
    s.give(today * sum(loan * max(each - cap, 0) * discount for each, discount in zip(rates, later, strict=True)) / 2)


def callable_bond(s):
    (today, *later), (face, coupon) = discounts(s), s.read("two-year bond has a face value of # and ... coupon of #")
    for most in (math.inf, face):
        s.give(today * (coupon + sum(min((face + coupon) * discount, most) for discount in later) / 2))


def given_rate_tree(s):
    (today, *next_year), face = discounts(s), s.read("zero-coupon bond with a face value of # matures in three years")
    last = s.read("third year # moves to # or #, and # to # or #")
    assert last[1] < last[2] == last[4] < last[5]
    moves = {last[0]: last[1:3], last[3]: last[4:]}
    values = [
        s.give(discount * sum(face * s.note(1 / (1 + each)) for each in moves[now]) / 2)
        for now, discount in zip(s.read("it will be # or #"), next_year, strict=True)
    ]
    s.give(today * sum(values) / 2)

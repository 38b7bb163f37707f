from itertools import pairwise

from tests.questions.by_hand.steps import (
    between,
    black_scholes,
    crr_tree,
    european,
    given_tree,
    kind,
    payoff,
    rate,
    spot,
    strike,
    volatility,
    years,
)


def dividend_too_small(s):
    left = s.note(years(s) - s.read("ex-dividend date is in # month") / 12)
    s.give(strike(s) * (1 - s.exp(-rate(s) * left)))


def exercise_or_hold(s):
    after, put = spot(s) - s.read("its only dividend, #"), s.read("European put ... will cost #")
    hold = s.give(put + after - strike(s) * s.exp(-rate(s) * years(s)))
    s.choose("hold" if hold > payoff(s)(spot(s)) else "exercise")


def tree_with_a_yield(s, steps):
    tree = crr_tree(s, years(s) / steps, volatility(s), rate(s), s.read("dividend yield of #"))
    tree.give_q()
    return tree


def step_with_a_yield(s):
    tree, pays = tree_with_a_yield(s, s.read("Use # CRR step")), payoff(s)
    high, low = tree.stock(1, 0), tree.stock(0, 1)
    s.give(tree.value(pays, 1))
    s.give(s.exp(-s.read("dividend yield of #") * years(s)) * s.note((pays(high) - pays(low)) / (high - low)))


def american_put(s):
    tree, pays, steps = given_tree(s), payoff(s), s.read("American put ... expires after # steps")
    fall = s.give(tree.value(pays, steps, (0, 1), american=True))
    s.give(s.give(tree.value(pays, steps, known={(0, 1): fall}, american=True)) - tree.value(pays, steps))


def american_call_with_a_yield(s):
    steps, node = s.read("American call ... on a #-step CRR tree"), (s.read("after # up moves"), 0)
    tree = tree_with_a_yield(s, steps)
    top = s.give(tree.value(payoff(s), steps, node, american=True))
    s.give(tree.value(payoff(s), steps, known={node: top}, american=True))


def leverage(s):
    value, delta = s.read("is worth #, with Δ = #")
    s.give(100 * s.sign("rises", "falls") * between(0, s.read("by #."), 0.1) * s.note(spot(s) * delta / value))


def missing_theta(s):
    value, delta, gamma = s.read("is worth #, with Δ = # and Γ = #")
    drift, bend = (rate(s) - s.read("yield of #")) * spot(s) * delta, s.note((volatility(s) * spot(s)) ** 2 / 2) * gamma
    s.give(s.note(rate(s) * value) - s.note(drift) - s.note(bend))


def hedged_day(s):
    count, delta, gamma, theta = s.read("sold # calls, each with Δ = #, Γ = # and Θ = # a year")
    move = s.sign("rises", "falls") * s.read("Over one day ... by #")
    daily, unhedged = s.note(theta / s.read("# trading days")), s.read("holding # shares") - count * delta
    s.give(unhedged * move - count * (daily + s.note(gamma * move**2 / 2)))
    s.give(s.sqrt(-2 * daily / gamma))


def hedge_the_bend(s):
    sold, delta, gamma = s.read("sold # calls, each with Δ = # and Γ = #")
    its_delta, its_gamma = s.read("on it with Δ = # and Γ = #")
    s.give(sold * delta - its_delta * s.give(sold * gamma / its_gamma))


def greeks_from_a_tree(s):
    (_, _, time, r, sigma), steps = european(s), s.read("CRR tree of # steps")
    tree = crr_tree(s, time / steps, sigma, r)

    def slope(upper, lower):
        change = tree.value(payoff(s), steps, upper) - tree.value(payoff(s), steps, lower)
        return s.note(change / (tree.stock(*upper) - tree.stock(*lower)))

    s.give(slope((1, 0), (0, 1)))
    s.give((slope((2, 0), (1, 1)) - slope((1, 1), (0, 2))) / ((tree.stock(2, 0) - tree.stock(0, 2)) / 2))
    s.give((tree.value(payoff(s), steps, (1, 1)) - tree.value(payoff(s), steps)) / (2 * time / steps))


def newton_step(s):
    s.read("after one step of Newton's method")
    start, level, time, r, sigma = european(s)
    price, d1 = black_scholes(s, level, time, r, sigma)
    price = s.give(price)
    s.give(kind(s) * s.normal(kind(s) * d1))
    s.give(sigma + (s.read("quoted at #") - price) / s.give(start * s.density(d1) * s.sqrt(time)))


def continuous_rate(s):
    days, quoted, basis = s.read("for # days is quoted at #, as simple interest with # days")
    s.give(s.log(1 + quoted * s.note(days / basis)) / s.note(days / s.read("measure time with # days")))


def two_margins(s):
    count, per_year = s.read("From # ... log returns, # to a year")
    sigma, errors = s.read("volatility as #"), s.read("95% confidence interval, ... Use # standard errors")
    assert errors == 1.96
    s.give(errors * s.note(sigma / s.sqrt(count / per_year)))
    s.give(errors * s.note(sigma / s.sqrt(2 * count)))


def five_closes(s):
    closes, per_year = s.read("closes at #, #, #, # and # at the ends of five"), s.read("A year has #")
    returns = [s.log(after / before) for before, after in pairwise(closes)]
    mean = s.note(sum(returns) / 4)
    s.give(per_year * mean)
    s.give(s.sqrt(per_year * s.note(sum(s.note((each - mean) ** 2) for each in returns) / 3)))


def results_day(s):
    (reports, year), wild = s.read("on # of the year's # trading days"), s.read("standard deviation #")
    days, count = s.read("expires in # trading days"), s.read("If there is # announcement")
    quiet = s.give(s.sqrt((volatility(s) ** 2 - reports * wild**2) * s.note(year / (year - reports))))
    s.give(s.sqrt((s.note(quiet**2 * (days - count) / year) + count * wild**2) * year / days))


def price_with_a_margin(s):
    count, daily = s.read("last # daily log returns have standard deviation #")
    sigma = s.give(daily * s.sqrt(s.read("# trading days")))
    r = s.give(s.log(1 + s.read("rate is # a year, compounded annually")))
    price, d1 = black_scholes(s, strike(s), years(s), r, sigma)
    s.give(price)
    vega = s.note(spot(s) * s.density(d1) * s.sqrt(years(s)))
    s.give(vega * s.read("times # standard errors") * s.note(sigma / s.sqrt(2 * count)))

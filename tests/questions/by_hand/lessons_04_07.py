import math

from tests.questions.by_hand.steps import (
    Tree,
    black_scholes,
    crr_tree,
    d1_and_spread,
    european,
    formula,
    growth,
    payoff,
    rate,
    spot,
    strike,
    volatility,
    years,
)


def log_return_limit(s):
    time = s.read("spans # months") / 12
    s.give(s.note(rate(s) - volatility(s) ** 2 / 2) * time)
    s.give(volatility(s) * s.sqrt(time))


def crr_step(s):
    if s.miscopy is not None:  # a u that is a tenth too small is nearly 1, and four decimals of u − d say little
        s.decimals = 8
    dt = s.note(years(s) / s.read("tree of # steps"))
    up = s.give(s.exp(volatility(s) * s.sqrt(dt)))
    Tree(s, spot(s), up, s.note(1 / up), s.exp(rate(s) * dt)).give_q()


def black_scholes_by_hand(s):
    _, level, time, r, sigma = european(s)
    d1, spread = d1_and_spread(s, level, r * time, sigma**2 * time, sigma * s.sqrt(time))
    d1 = s.give(d1)
    s.give(formula(s, d1, s.give(d1 - spread), r * time))


def three_step_crr(s):
    (_, _, time, r, sigma), steps = european(s), s.read("CRR tree of # steps")
    tree = crr_tree(s, time / steps, sigma, r)
    tree.give_q()
    rise = s.give(tree.value(payoff(s), steps, (1, 0)))
    s.give(tree.value(payoff(s), steps, known={(1, 0): rise}))


def rare_jumps(s):
    s.read("as Δt tends to zero")
    up, drift = s.read("u = #"), s.read("ζ = #")
    mean = s.give((rate(s) - drift) * years(s) / (up - 1))
    none, end = s.give(s.exp(-mean)), s.note(spot(s) * s.exp(drift * years(s)))
    s.give(s.exp(-rate(s) * years(s)) * (none * payoff(s)(end) + s.note(mean * none) * payoff(s)(end * up)))


def tree_in_disguise(s):
    assert s.read("tree of # steps") == 50
    _, level, time, r, _ = european(s)
    s.give(level * s.exp(-s.read("ρ = #") * time))
    s.give(r - s.read("ρ = #"))


def how_far_it_leans(s):
    time = s.read("spans # years")
    s.give(rate(s) + volatility(s) / s.sqrt(time / s.read("With # steps")))
    s.give(math.floor(time * s.note((rate(s) - s.read("With ρ = #")) / volatility(s)) ** 2) + 1)


def centre_and_cancel(s):
    coarse, few, fine, many = s.read("gives # with # steps, and # with # steps")
    start, level, time, r, sigma = european(s)
    assert r < sigma
    s.give(s.log(level / start) / time)
    s.give((many * fine - few * coarse) / (many - few))


def leaning_tree(s):
    (start, _, time, r, sigma), steps = european(s), s.read("CRR tree of # steps")
    tilt, jump = s.note(s.read("ρ = #") * time / steps), s.note(sigma * s.sqrt(time / steps))
    tree = Tree(s, start, s.exp(tilt + jump), s.give(s.exp(tilt - jump)), s.exp(r * time / steps))
    tree.give_q()
    s.give(tree.value(payoff(s), steps))


def gap_call(s):
    _, level, time, r, sigma = european(s)
    for trigger in (s.give(level * s.exp(s.read("ρ = #") * time)), level):
        s.give(black_scholes(s, trigger, time, r, sigma)[0])


def total(s, *periods):
    """The sum of each annual figure times its months, in years."""
    return sum(s.note(figure * months / 12) for figure, months in periods)


def one_volatility(s):
    early, first, late, second = s.read("will be # for # months, and then # for # months")
    s.give(s.sqrt(total(s, (early**2, first), (late**2, second)) * 12 / (first + second)))


def forward_volatility(s):
    near, first, far, last = s.read("of # for expiry in # months, and # for expiry in # months")
    s.give(s.sqrt(total(s, (far**2, last), (-(near**2), first)) * 12 / (last - first)))
    s.give(s.sqrt(total(s, (near**2, first)) * 12 / last))


def haahtela_weights(s):
    jump, months = s.read("x = # for steps of # months")
    variance = s.exp(volatility(s) ** 2 * s.note(months / 12)) - 1
    up = s.give(variance / s.note(s.note((s.exp(jump) - 1) ** 2) * (1 + s.exp(-jump))))
    s.give(1 - up - s.give(s.exp(jump) * up))


def two_period_formula(s):
    first, early, rate_1 = s.read("For # months its volatility is # and the risk-free rate is #")
    second, late, rate_2 = s.read("next # months they are # and #")
    interest = s.give(total(s, (rate_1, first), (rate_2, second)))
    variance = s.give(total(s, (early**2, first), (late**2, second)))
    d1, spread = map(s.note, d1_and_spread(s, strike(s), interest, variance, s.sqrt(variance)))
    s.give(formula(s, d1, d1 - spread, interest))


def four_ends(s):
    s.read("a two-year European ... using one CRR step for each year")
    first = crr_tree(s, 1, *s.read("first year its volatility is # and the risk-free rate is #"))
    second, values = crr_tree(s, 1, *s.read("In the second they are # and #")), []
    for second.start in (first.stock(1, 0), first.stock(0, 1)):
        values.append(s.give(second.value(payoff(s), 1)))
    s.give(first.back(*values))


def leisen_reimer_step(s):
    q, tilted = s.read("Φ(d₂) when an up move has probability #"), s.read("Φ(d₁) when it has probability #")
    s.give((growth(s) - q * s.give(growth(s) * s.note(tilted / q))) / (1 - q))


def order_and_limit(s):
    coarse, few, middle, more, fine, most = s.read("at # with # steps, # with # steps and # with # steps")
    order = s.give(round(s.log((middle - coarse) / (fine - middle)) / s.log(more / few)))
    s.give(fine + (fine - middle) / ((most / more) ** order - 1))


def log_step(s, dt):
    """The mean and the standard deviation of a step's log return."""
    return s.note(s.note(rate(s) - volatility(s) ** 2 / 2) * dt), s.note(volatility(s) * s.sqrt(dt))


def trigeorgis_step(s):
    mean, spread = log_step(s, years(s) / s.read("tree of # steps"))
    up = s.give(s.exp(s.sqrt(spread**2 + mean**2)))
    s.give(0.5 + mean / (2 * s.log(up)))


def jarrow_rudd_gap(s):
    steps = s.read("tree of # steps")
    dt = s.read("expire in # months") / 12 / steps
    mean, spread = log_step(s, dt)
    ratio = s.give((s.exp(mean + spread) + s.exp(mean - spread)) / (2 * s.exp(rate(s) * dt)))
    s.give(spot(s) * (s.note(ratio**steps) - 1))


def three_futures(s):
    low, middle, high = s.read("after one step will be worth #, # or #")
    forward, pays = spot(s) * growth(s), payoff(s)
    for below, above in ((middle, high) if middle < forward else (low, middle), (low, high)):
        q = s.note((forward - below) / (above - below))
        s.give((q * pays(above) + (1 - q) * pays(below)) / growth(s))


def kamrad_ritchken_tree(s):
    steps, stretch = s.read("trinomial tree of # steps"), s.read("λ = #")
    mean, spread = log_step(s, years(s) / steps)
    jump, outer = s.note(stretch * spread), s.note(1 / (2 * stretch**2))
    up, discount = s.give(outer + s.note(mean / (2 * jump))), s.exp(-rate(s) * years(s) / steps)

    def back(rise, level, fall):
        return s.note(discount * (up * rise + (1 - 2 * outer) * level + (2 * outer - up) * fall))

    paid = [payoff(s)(s.note(spot(s) * s.exp(jump) ** level)) for level in (2, 1, 0, -1, -2)]
    s.give(back(back(*paid[:3]), s.give(back(*paid[1:4])), back(*paid[2:])))

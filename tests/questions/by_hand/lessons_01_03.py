from math import comb

from tests.questions.by_hand.steps import Tree, between, given_tree, growth, kind, payoff, rate, spot, strike, years


def option_profit(s):
    side = s.sign("You buy", "You write")
    s.give(side * (payoff(s)(s.read("At expiry the share price is #")) - between(0, s.read("premium of #"), 10)))


def forward_price(s):
    s.give(spot(s) * s.exp(rate(s) * s.read("in # months") / 12))


def price_by_parity(s):
    s.give(s.read("quoted at #") - kind(s) * (spot(s) - strike(s) * s.exp(-rate(s) * years(s))))


def below_the_floor(s):
    s.read("trade one share")
    bound = s.give(kind(s) * (spot(s) - strike(s) * s.exp(-rate(s) * years(s))))
    s.choose("short" if kind(s) > 0 else "buy")
    s.give(bound - s.read("quoted at #"))


def call_spread(s):
    (low, paid), (high, received) = (s.read(f"{do} a call with strike price # for #") for do in ("buy", "write"))
    assert received < paid < low < high
    pays = s.read("at expiry the share price is #") - low
    cost = pays - s.give(pays - paid + received)
    s.give(high - s.give(low + cost))


def parity_arbitrage(s):
    s.read("one call, one put and one share")
    (call, put), interest = s.read("call is quoted at #, and the put at #"), rate(s) * s.read("expire in # months") / 12
    fair = s.give(call - spot(s) + s.give(strike(s) * s.exp(-interest)))
    s.choose("buy" if put < fair else "write")
    s.choose("buy" if put < fair else "short")
    s.give(abs(put - fair) * s.exp(interest))


def risk_neutral_weight(s):
    up, down = (s.note(end / spot(s)) for end in s.read("after one step will be worth # or #"))
    s.give((growth(s) - down) / (up - down))


def one_step_price(s):
    s.give(given_tree(s).value(payoff(s), s.read("expires after # step")))


def free_money(s):
    s.read("one share and borrowing or lending for one step")
    tree = given_tree(s)
    s.give(tree.exact_q)
    s.choose("short" if tree.growth > tree.up else "buy")
    s.give(min(abs(end - tree.start * tree.growth) for end in (tree.stock(1, 0), tree.stock(0, 1))))


def copy_a_claim(s):
    tree, (rise, fall) = given_tree(s), s.read("After one step a claim pays # in the up state and # in the down state")
    shares = s.give((rise - fall) / (tree.stock(1, 0) - tree.stock(0, 1)))
    # Either state gives B, but a wrong Δ is followed through only in the down state, as in the working.
    paid, stock = (rise, tree.stock(1, 0)) if s.miscopy is None else (fall, tree.stock(0, 1))
    s.give(tree.start * shares + s.give((paid - shares * stock) / tree.growth))


def state_prices(s):
    high, low = s.read("after one step will be worth # or #")
    up = s.give(s.read("quoted at #") / (high - s.read("call with strike price #")))
    down = s.give((spot(s) - high * up) / low)
    s.give(1 / (up + down))
    s.give(down * (s.read("put with strike price #") - low))


def mispriced_option(s):
    tree, pays, quote, count = given_tree(s), payoff(s), s.read("quoted at #"), s.read("trading # of these")
    price, high, low = s.give(tree.value(pays, s.read("expires after # step"))), tree.stock(1, 0), tree.stock(0, 1)
    s.choose("write" if quote > price else "buy")
    s.give((count if quote > price else -count) * s.note((pays(high) - pays(low)) / (high - low)))
    s.give(count * abs(quote - price) * tree.growth)


def binomial(s, steps, ups, q):
    return s.note(comb(steps, ups) * q**ups * (1 - q) ** (steps - ups))


def one_node_claim(s):
    tree, (steps, pays, ups) = given_tree(s), s.read("After # steps a claim pays # if there have been exactly # up")
    s.give(pays * binomial(s, int(steps), int(ups), tree.q) / s.note(tree.growth**steps))


def two_step_put(s):
    tree, steps = given_tree(s), s.read("European put ... expires after # steps")
    s.give(tree.back(*(s.give(tree.value(payoff(s), steps, node)) for node in ((1, 0), (0, 1)))))


def given_stock_tree(s):
    s.read("European call ... expires after two steps")
    low, high = s.read("after one step will be worth # or #")
    later = s.read("From # it moves to # or #, and from # to # or #")
    moves = {spot(s): (low, high), later[0]: later[1:3], later[3]: later[4:]}

    def back(now, value):
        fall, rise = moves[now]
        assert fall < rise
        return Tree(s, now, s.note(rise / now), s.note(fall / now), growth(s)).back(value(rise), value(fall))

    s.give(back(spot(s), {now: s.give(back(now, payoff(s))) for now in (high, low)}.get))


def rebalance(s):
    tree, steps = given_tree(s), s.read("European call ... expires after # steps")

    def delta(ups, downs):
        rise, fall = (ups + 1, downs), (ups, downs + 1)
        change = tree.value(payoff(s), steps, rise) - tree.value(payoff(s), steps, fall)
        return change / (tree.stock(*rise) - tree.stock(*fall))

    node = (1, 0) if s.sign("price rises", "price falls") > 0 else (0, 1)
    held = s.give(delta(0, 0))
    bank, bought = tree.value(payoff(s), steps) - held * tree.start, s.give(s.note(delta(*node)) - held)
    s.give(bank * tree.growth - bought * tree.stock(*node))


def two_tails(s):
    tree, steps = given_tree(s), int(s.read("European call ... expires after # steps"))
    least = int(s.give(sum(tree.stock(ups, steps - ups) <= strike(s) for ups in range(steps + 1))))
    cash, share = (
        s.give(sum(binomial(s, steps, ups, q) for ups in range(least, steps + 1)))
        for q in (tree.q, s.note(tree.q * tree.up / tree.growth))
    )
    s.give(tree.start * share - strike(s) * cash / s.note(tree.growth**steps))


def two_step_lookback(s):
    s.read("After two steps a lookback option pays the maximum share price along the path minus the final")
    tree = given_tree(s)

    def after(ups, downs):
        peak, ends = max(tree.start, tree.stock(ups, downs)), (tree.stock(ups + 1, downs), tree.stock(ups, downs + 1))
        return tree.back(*(max(peak, end) - end for end in ends))

    rise, fall = s.give(after(1, 0)), s.give(after(0, 1))
    s.give(tree.back(rise, fall))
    s.give((rise - fall) / (tree.stock(1, 0) - tree.stock(0, 1)))

from tests.questions.independent import copy_of, pays, priced_paths, solves


@solves
def one_node_claim(words, spot, up, down, growth, steps, amount, wanted):
    rises, _, prices = priced_paths(spot, up, down, growth, int(steps))
    return [amount * prices[rises == wanted].sum()]


@solves
def two_step_put(words, spot, up, down, growth, strike):
    def value(*path):
        return copy_of(lambda path: max(strike - path[-1], 0), path, up, down, growth, 3 - len(path))[2]

    return [value(spot, spot * up), value(spot, spot * down), value(spot)]


@solves
def given_stock_tree(words, spot, low, high, _low, bottom, middle, _high, _middle, top, growth, strike):
    def cost(now, fall, rise, *needed):
        return copy_of(lambda path: needed[path[-1] > now], [now], rise / now, fall / now, growth, 1)[2]

    rise, fall = (
        cost(now, *ends, *map(pays(words, strike), ends)) for now, *ends in [(high, middle, top), (low, bottom, middle)]
    )
    return [rise, fall, cost(spot, low, high, fall, rise)]


@solves
def rebalance(words, spot, up, down, growth, strike):
    there = spot * (up if "price rises" in words else down)
    (first, bank, _), (second, _, _) = (
        copy_of(lambda path: max(path[-1] - strike, 0), path, up, down, growth, 3 - len(path))
        for path in ([spot], [spot, there])
    )
    return [first, second - first, bank * growth - (second - first) * there]


@solves
def two_tails(words, spot, up, down, growth, strike, steps):
    rises, ends, prices = priced_paths(spot, up, down, growth, int(steps))
    used = ends > strike
    cash, share = prices @ used * growth**steps, prices @ (used * ends) / spot
    return [rises[used].min(), cash, share, prices @ pays(words, strike)(ends)]


@solves
def two_step_lookback(words, spot, up, down, growth):
    rise, fall, today = (
        copy_of(lambda path: max(path) - path[-1], path, up, down, growth, 3 - len(path))
        for path in ([spot, spot * up], [spot, spot * down], [spot])
    )
    return [rise[2], fall[2], today[2], today[0]]

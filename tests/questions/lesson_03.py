from tests.questions.independent import copy_of, pays, priced_paths, solves


@solves(pin=442.264366)
def one_node_claim(words, spot, up, down, growth, steps, amount, wanted):
    rises, _, prices = priced_paths(spot, up, down, growth, int(steps))
    return [amount * prices[rises == wanted].sum()]


@solves(pin=531.836766)
def two_step_put(words, spot, up, down, growth, strike):
    def value(*path):
        return copy_of(lambda path: max(strike - path[-1], 0), path, up, down, growth, 3 - len(path))[2]

    return [value(spot, spot * up), value(spot, spot * down), value(spot)]


@solves(pin=582.086199)
def rebalance(words, spot, up, down, growth, strike):
    there = spot * (up if "price rises" in words else down)
    (first, bank, _), (second, _, _) = (
        copy_of(lambda path: max(path[-1] - strike, 0), path, up, down, growth, 3 - len(path))
        for path in ([spot], [spot, there])
    )
    return [first, second - first, bank * growth - (second - first) * there]


@solves(pin=124.403794)
def two_tails(words, spot, up, down, growth, strike, steps):
    rises, ends, prices = priced_paths(spot, up, down, growth, int(steps))
    used = ends > strike
    cash, share = prices @ used * growth**steps, prices @ (used * ends) / spot
    return [rises[used].min(), cash, share, prices @ pays(words, strike)(ends)]


@solves(pin=233.790876)
def two_step_lookback(words, spot, up, down, growth):
    rise, fall, today = (
        copy_of(lambda path: max(path) - path[-1], path, up, down, growth, 3 - len(path))
        for path in ([spot, spot * up], [spot, spot * down], [spot])
    )
    return [rise[2], fall[2], today[2], today[0]]

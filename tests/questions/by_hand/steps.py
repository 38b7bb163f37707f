"""Pieces of reading and working that several questions share. `s` is the student."""


def between(low, number, high):
    """A student would query any other number, even one on which the answer does not depend."""
    assert low <= number <= high
    return number


def spot(s):
    return between(20, s.read("share is priced at #"), 300)


def rate(s):
    s.read("% a year, compounded continuously")
    return between(0, s.read("risk-free rate is #"), 0.12)


def volatility(s):
    return between(0.08, s.read("volatility is #"), 1)


def growth(s):
    return s.read("risk-free factor R = #")


def years(s):
    return s.read("expires in # months") / 12


def strike(s):
    return s.read("with strike price #")


def kind(s):
    """1 for a call and -1 for a put."""
    return s.sign("call with strike price", "put with strike price")


def payoff(s):
    sign, level = kind(s), strike(s)
    return lambda stock: max(sign * (stock - level), 0)


def european(s):
    """The spot, strike, time, rate and volatility."""
    s.read("European")
    return spot(s), strike(s), years(s), rate(s), volatility(s)


class Tree:
    """The rounded factors of a binomial tree. `q` may be replaced by the student's answer."""

    def __init__(self, s, start, up, down, growth, carry=None):
        self.s, self.start, self.up, self.down, self.growth = s, start, up, down, growth
        self.exact_q = ((carry or growth) - down) / (up - down)
        self.q = s.note(self.exact_q)

    def give_q(self):
        self.q = self.s.give(self.exact_q)

    def stock(self, ups, downs):
        return self.s.note(self.start * self.s.note(self.up**ups) * self.s.note(self.down**downs))

    def back(self, rise, fall):
        return self.s.note((self.q * rise + (1 - self.q) * fall) / self.growth)

    def value(self, pays, steps, at=(0, 0), known=None, american=False):
        """The value after so many up and down moves. `known` has the nodes that were answered already."""
        ups, downs = at
        if at in (known or {}):
            return known[at]
        if ups + downs == steps:
            return pays(self.stock(*at))
        later = (self.value(pays, steps, node, known, american) for node in ((ups + 1, downs), (ups, downs + 1)))
        return max(self.back(*later), pays(self.stock(*at)) if american else 0)


def factors(s):
    up, down = s.read("multiplied by u = # or d = #")
    assert down < up
    return up, down


def given_tree(s):
    return Tree(s, spot(s), *factors(s), growth(s))


def crr_tree(s, dt, sigma, r, dividend_yield=0):
    dt = s.note(dt)
    up = s.exp(sigma * s.sqrt(dt))
    return Tree(s, spot(s), up, s.note(1 / up), s.exp(r * dt), s.exp((r - dividend_yield) * dt))


def d1_and_spread(s, trigger, interest, variance, spread):
    return (s.log(spot(s) / trigger) + s.note(interest + variance / 2)) / s.note(spread), s.note(spread)


def formula(s, d1, d2, interest):
    sign, cash = kind(s), s.note(strike(s) * s.exp(-interest))
    return sign * (spot(s) * s.normal(sign * d1) - cash * s.normal(sign * d2))


def black_scholes(s, trigger, time, r, sigma):
    """The price, and d₁."""
    d1, spread = map(s.note, d1_and_spread(s, trigger, r * time, sigma**2 * time, sigma * s.sqrt(time)))
    return formula(s, d1, (s.table_entry(d1) if s.carry else d1) - spread, r * time), d1

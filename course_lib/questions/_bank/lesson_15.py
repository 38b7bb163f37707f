"""Questions on lesson 15: when interest rates move."""

from ... import Bond, given_rates
from .. import Draw, Question
from .fairness import fair_question
from .wording import Mistakes, listed, numbers, proof

_UNDISCOUNTED = "That is the expected price a year later. Discount it."
_OWN_RATE = "Discount at each node's own short rate, not at today's."


def _two_years(draw: Draw) -> tuple[float, float, float, str]:
    """Today's rate, next year's two, and the words for them."""
    today, low = draw.between(0.03, 0.08, 0.005), draw.between(0.01, 0.04, 0.005)
    high = draw.between(0.085, 0.14, 0.005)
    return today, low, high, (
        f"The short rate is {today:.1%} this year. Next year it will be {low:.1%} or {high:.1%}, with equal "
        "risk-neutral probabilities. Rates are compounded annually."
    )  # fmt: skip


def forward_rate(draw: Draw) -> Question:
    """A bond price and a forward rate from the yield curve."""
    year, near = draw.between(2, 6), draw.between(0.02, 0.06, 0.001)
    far = round(near + draw.pick([-1, 1]) * draw.between(0.002, 0.004, 0.001), 3)
    first, second = (1 + near) ** -year, (1 + far) ** -(year + 1)
    forward = 100 * (first / second - 1)
    mistakes: Mistakes = {
        "That is simple interest. Compound the yield annually.": [100 / (1 + far * (year + 1)), None],
        "That is the later bond's yield, which covers its whole life and not only its last year.": [None, 100 * far],
        "Divide the earlier discount factor by the later discount factor.": [None, 100 * (second / first - 1)],
    }
    return fair_question(
        text=f"A zero-coupon bond that matures in {year} years has a yield of {near:.1%}. Another, which matures one "
        f"year later, has a yield of {far:.1%}. Rates are compounded annually.",
        parts=numbers(
            {
                "The later bond's price, for a face value of 100": 2,
                "The forward rate for the year between the maturities, in per cent": 2,
            },
            [100 * second, forward],
            mistakes,
        ),
        working=[
            f"The earlier bond costs 100/{1 + near:g}^{year} = {100 * first:g}.",
            f"The later costs 100/{1 + far:g}^{year + 1} = {100 * second:g}.",
            f"In per cent, the forward rate is 100 × ({100 * first:g}/{100 * second:g} − 1) = {forward:g}.",
        ],
        scale=100,
        follows={"b": f"100 * ({100 * first} / a - 1)"},
    )


def zero_on_a_tree(draw: Draw) -> Question:
    """A zero-coupon bond on a short-rate tree."""
    today, low, high, text = _two_years(draw)
    later, mean = (100 / (1 + low) + 100 / (1 + high)) / 2, (low + high) / 2
    price, forward = later / (1 + today), 100 * (100 / later - 1)
    mistakes: Mistakes = {
        "Average the bond's prices, not the rates.": [100 / (1 + mean) / (1 + today), 100 * mean],
        _UNDISCOUNTED: [later, None],
    }
    return fair_question(
        text=f"{text} A zero-coupon bond with a face value of 100 matures in two years.",
        parts=numbers(
            {"Its price today": 2, "The forward rate for next year, in per cent": 2}, [price, forward], mistakes
        ),
        working=[
            f"Its expected price in a year is (100/{1 + low:g} + 100/{1 + high:g})/2 = {later:g}.",
            f"Today it costs {later:g}/{1 + today:g} = {price:g}.",
            f"In per cent, the forward rate is 100 × (100/{later:g} − 1) = {forward:g}. "
            f"That is below the expected short rate, {100 * mean:g}, because of convexity.",
        ],
        scale=[150, 100],
        follows={"b": f"100 * (100 / (a * {1 + today}) - 1)"},
    )


def caplet_price(draw: Draw) -> Question:
    """A caplet on a short-rate tree."""
    today, low, high, text = _two_years(draw)
    loan, strike = draw.between(1000, 9000, 1000), draw.between(0.045, 0.07, 0.005)
    saving = loan * (high - strike)
    price = saving / (1 + high) / 2 / (1 + today)
    mistakes: Mistakes = {
        "The caplet pays at the end of next year, so discount it for two years.": [saving / 2 / (1 + today)],
        _OWN_RATE: [saving / 2 / (1 + today) ** 2],
        "The caplet pays in only one of the two states.": [2 * price],
    }
    return fair_question(
        text=f"{text} A caplet on next year's rate has a notional principal of {loan} and a cap rate of {strike:.1%}. "
        "It pays at the end of next year.",
        parts=numbers({"The caplet's price today": 2}, [price], mistakes),
        working=[
            f"At the lower rate it pays 0. At the higher it pays {loan} × ({high:g} − {strike:g}) = {saving:g}.",
            f"That is paid at year 2, so at year 1 it is worth {saving:g}/{1 + high:g} = {saving / (1 + high):g}.",
            f"Today it costs 0.5 × {saving / (1 + high):g}/{1 + today:g} = {price:g}.",
        ],
        scale=saving,
    )


def callable_bond(draw: Draw) -> Question:
    """A coupon bond and a callable bond."""
    today, low, high, text = _two_years(draw)
    coupon = draw.between(5, 8, 0.5)
    above, below = (100 + coupon) / (1 + low), (100 + coupon) / (1 + high)

    def back(after_fall: float, after_rise: float, paid: float = coupon) -> float:
        return (paid + (after_fall + after_rise) / 2) / (1 + today)

    mistakes: Mistakes = {
        "The first coupon is paid, even if the bond is called.": [back(above, below, 0), back(100, below, 0)],
        "The issuer calls the bond when it is worth more than its face value, not less.": [None, back(above, 100)],
        "The issuer need not call the bond, and at the higher rate will not.": [None, back(100, 100)],
    }
    return fair_question(
        text=f"{text} A two-year bond has a face value of 100 and an annual coupon of {coupon:g}.",
        parts=numbers(
            {"Its price": 2, "Its price if it is callable at its face value just after the first coupon": 2},
            [back(above, below), back(100, below)],
            mistakes,
        ),
        working=[
            f"After the first coupon it is worth {100 + coupon:g}/{1 + low:g} = {above:g} "
            f"or {100 + coupon:g}/{1 + high:g} = {below:g}.",
            f"Today it costs ({coupon:g} + ({above:g} + {below:g})/2)/{1 + today:g} = {back(above, below):g}.",
            "The issuer calls the bond at the lower rate, where it is worth more than its face value.",
            f"So the callable bond costs ({coupon:g} + (100 + {below:g})/2)/{1 + today:g} = {back(100, below):g}.",
        ],
        scale=100,
        follows={"b": f"a - {(above - 100) / 2 / (1 + today)}"},
    )


def given_rate_tree(draw: Draw) -> Question:
    """A three-year bond on a tree whose short rates are given."""
    today, low, high, text = _two_years(draw)
    last = [low - 0.005, draw.between(0.045, 0.08, 0.005), high + draw.between(0.01, 0.04, 0.005)]
    rates = given_rates([[today], [low, high], last])
    values = rates.values(Bond(maturity=3))
    [price], (above, below), ends = values[:3]
    mistakes: Mistakes = {
        _OWN_RATE: [100 / (1 + today) ** years for years in (2, 2, 3)],
        _UNDISCOUNTED: [above * (1 + low), below * (1 + high), price * (1 + today)],
    }
    labels = ["Its price in a year, at the lower rate", "Its price in a year, at the higher rate", "Its price today"]
    return fair_question(
        text=f"{text} In the third year {low:.1%} moves to {last[0]:.1%} or {last[1]:.1%}, and {high:.1%} to "
        f"{last[1]:.1%} or {last[2]:.1%}, again with equal probabilities. A zero-coupon bond with a face value of 100 "
        "matures in three years.",
        parts=numbers(dict.fromkeys(labels, 2), [above, below, price], mistakes),
        working=[
            f"In two years it is worth 100/(1 + r) at each node's rate, which is {listed(list(ends))}.",
            f"In one year it is worth ({ends[0]:g} + {ends[1]:g})/2/{1 + low:g} = {above:g} at the lower rate, and "
            f"({ends[1]:g} + {ends[2]:g})/2/{1 + high:g} = {below:g} at the higher.",
            f"Today it costs ({above:g} + {below:g})/2/{1 + today:g} = {price:g}.",
        ],
        scale=150,
        follows={"c": f"(a + b) / 2 / {1 + today}"},
        tree=(rates, values),
        given=["rate"],
    )


def prove_caplet_is_a_put(draw: Draw) -> Question:
    """Prove that a caplet is a put on a zero-coupon bond."""
    steps = proof(
        r"The payment is known at year n, so the caplet is then worth \(\max(r - K, 0)/(1 + r)\).",
        "The bond is then worth B = (1 + K)/(1 + r), so 1 − B = (r − K)/(1 + r).",
        r"Since 1 + r > 0, the put pays \(\max(1 - B, 0) = \max(r - K, 0)/(1 + r)\). The two have the same value in "
        "every state at year n, and so the same price today.",
    )
    return Question(
        text="At year n the short rate r is set for the next year, compounded annually. A caplet pays max(r − K, 0) at "
        "year n + 1. A European put with strike price 1 expires at year n. Its underlying is a zero-coupon bond that "
        "pays 1 + K at year n + 1. There is no arbitrage.",
        parts={"Prove that the caplet and the put have the same price today": steps},
        working=["Value both at year n, when r is known."],
    )

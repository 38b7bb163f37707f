"""Lesson 15: its labs' readouts and pictures, its figures and its exercises, against sums over every path."""

from itertools import accumulate, product

import numpy as np
from pytest import approx
from scipy.optimize import brentq
from scipy.stats import binom

from course_lib import Bond, Option, check, rate_tree
from course_lib.figures import rates as figures
from course_lib.labs import rates as labs
from tests.lessons.presets import OPENING, read_presets
from tests.lessons.reading import bars, curve, dots, height, words

YIELDS, YEARS = np.array([0.04, 0.05, 0.055, 0.058, 0.06]), np.arange(1, 6)
CURVE = (1 + YIELDS) ** -YEARS


def zero(centres, sigma):
    """The price of 1 due a year after the last centre's date, as an average over paths."""
    walks = np.array([[0, *accumulate(moves)] for moves in product((-1, 1), repeat=len(centres) - 1)])
    return np.mean(1 / (1 + np.array(centres) + sigma * walks).prod(axis=1))


def centres(discounts, sigma):
    found = []
    for discount in discounts:
        found.append(brentq(lambda a, wanted: zero([*found, a], sigma) - wanted, -0.2, 0.5, args=(discount,)))
    return found


def test_fit_a_date():
    fitted = centres(CURVE, 0.02)

    def row(date, centre, quoted):
        forward = CURVE[date - 1] / CURVE[date] - 1
        return 100 * zero([*fitted[:date], centre], 0.02), 100 * CURVE[date], 100 * forward, quoted

    rows = {
        OPENING: row(1, 0.05, "91.61 90.70"),
        "Date 1, forward": row(1, 0.0601, "90.73 6.01"),
        "Date 1, calibrated": row(1, fitted[1], ""),
        "Date 3, forward": row(3, 0.0671, "79.98 79.81 6.71"),
        "Date 3, calibrated": row(3, fitted[3], ""),
    }
    lab = labs.fit_a_date()
    read_presets(15, lab, ["Tree's price", "Market's price", "Forward rate"], rows)
    tree, miss = lab._canvas.axes
    assert dots(tree)[-4:, 1] == approx([0.93, 4.93, 8.93, 12.93])
    assert height(miss, "100 due at date 4", 100 * fitted[3]) == approx(0, abs=1e-3)
    lab.choose("Date 1, forward")
    assert dots(miss) == approx(np.array([[6.01, 100 * (zero([0.04, 0.0601], 0.02) - CURVE[1])]]))
    assert height(miss, "100 due at date 2", 5) == approx(91.61 - 90.70, abs=0.01)
    areas = [dot.get_markersize() ** 2 for dot in tree.lines]
    assert np.divide(areas, areas[0]) == approx([1, 0.5 / 1.04, 0.5 / 1.04])


def test_forward_and_forecast():
    def row(sigma, p, quoted):
        rates = rate_tree(1.05 ** -np.arange(1, 22.0), sigma).rates[20]
        under_q, under_p = (100 * binom.pmf(range(21), 20, coin) @ rates for coin in (0.5, p))
        assert under_q == approx(5 + 100 * sigma**2 * 20**2 / 2, abs=0.01)
        return 5, under_q, under_p, quoted

    rows = {
        OPENING: row(0.01, 0.5, "7.00"),
        "No volatility": row(0, 0.5, ""),
        "Half the volatility": row(0.005, 0.5, ""),
        "A risk premium": row(0.01, 0.4, "3.00"),
    }
    lab = labs.forward_and_forecast()
    read_presets(15, lab, ["At date 20, the forward rate", "Expected rate under Q", "Expected rate under P"], rows)
    ax = lab._canvas.axes[0]
    assert [height(ax, label, 10) for label in ("forward rate", "expected rate, risk-neutral")] == approx(
        [5, 5.5], abs=0.03
    )
    assert height(ax, "expected rate, real-world", 10) == approx(3.5, abs=0.03)


def test_callable_bond():
    def row(shift, sigma, first, quoted):
        discounts = (1 + YIELDS + shift) ** -YEARS
        fitted, plain = centres(discounts, sigma), 7 * discounts.sum() + 100 * discounts[-1]

        def value(date, walk):
            if date == 5:
                return 100
            later = (value(date + 1, walk - 1) + value(date + 1, walk + 1)) / 2
            hold = (7 + later) / (1 + fitted[date] + sigma * walk)
            return min(hold, 100) if date >= first else hold

        return plain, value(0, 0), plain - value(0, 0), quoted

    rows = {
        OPENING: row(0, 0.02, 1, "100.03"),
        "Yields fall": row(-0.03, 0.02, 1, "105.94 118.73"),
        "Yields rise": row(0.03, 0.02, 1, "91.81"),
        "Double the volatility": row(0, 0.04, 1, "96.51"),
        "Call protection": row(0, 0.02, 4, ""),
    }
    lab = labs.callable_bond()
    read_presets(15, lab, ["Straight bond", "Callable bond", "The issuer's call"], rows)
    lab.reset()
    by_rate, by_sigma = lab._canvas.axes
    assert height(by_rate, "callable bond", [-3, 0, 3]) == approx([105.94, 100.03, 91.81], abs=0.005)
    assert height(by_rate, "straight bond", [-3, 0]) == approx([118.73, 104.58], abs=0.005)
    assert height(by_sigma, "callable bond", [2, 4]) == approx([100.03, 96.51], abs=0.005)
    assert [*dots(by_rate)[0], *dots(by_sigma)[0]] == approx([0, 100.03, 2, 100.03], abs=0.005)
    assert (
        np.ptp(curve(by_sigma, "straight bond")[1]) < 1e-9 and (np.diff(curve(by_sigma, "callable bond")[1]) < 0).all()
    )


def test_the_figures_show_what_the_text_says():
    prices, rates = figures.the_curve(CURVE).figure.axes
    assert bars(prices) == approx(CURVE) and curve(rates, "yield")[1] == approx(100 * YIELDS)
    assert rates.patches[0].get_label() == "forward rate" and rates.patches[0].get_data().edges.tolist() == [0, *YEARS]
    assert rates.patches[0].get_data().values == approx([4, 6.01, 6.51, 6.71, 6.80], abs=0.005)

    tree = rate_tree(CURVE, 0.02)
    left, right = figures.rates_and_tickets(tree.rates, tree.state_prices).figure.axes
    assert words(left)[-5] == "−0.82%" and words(right)[-5::4] == ["0.0558", "0.0445"]
    assert "short rates" in left.get_title() and "State prices" in right.get_title()
    assert sum(map(float, words(right)[3:6])) == approx(1 / 1.05**2, abs=1e-4)

    paper = (1 + np.array([0.10, 0.11, 0.12, 0.125, 0.13])) ** -YEARS
    bdt = rate_tree(paper, [0.20, 0.19, 0.18, 0.17, 0.16], model="bdt")
    axes = figures.two_shapes(rate_tree(paper, 0.0226).rates, bdt.rates).figure.axes
    even, geometric = (np.array(words(ax), dtype=float) for ax in axes)
    assert even[:3] == approx(geometric[:3], abs=0.011) and (even[-5::4] < geometric[-5::4]).all()
    assert [ax.get_title().split(":")[0] for ax in axes] == ["Ho-Lee", "Black-Derman-Toy"]
    assert np.diff(axes[0].lines[-1].get_ydata()) == approx([4.52] * 4)
    assert axes[1].lines[-1].get_ydata() == approx([8.65, 11.34, 14.86, 19.48, 25.52], abs=0.006)  # from the paper

    bond = Bond(maturity=5, coupon=7)
    call = tree.values(Option(kind="call", strike=100, expiry=4, exercise=(1, 2, 3)), on=bond)
    callable_ = [(plain - option).round(9) for plain, option in zip(tree.values(bond), call, strict=False)]
    left, right = figures.called_nodes(tree.values(bond), callable_).figure.axes
    assert "straight" in left.get_title() and "callable" in right.get_title()
    assert words(left)[4] == "100.40" and words(right)[3] == "called" and float(words(right)[4]) < 100


def test_the_exercises_agree_with_the_library():
    small = rate_tree([1 / 1.05, (1 / 1.03 + 1 / 1.09) / 2 / 1.05], 0.03)
    assert check("15.2", small.state_prices[2]).correct

    for sigma in (0.005, 0.03):  # the cap less the floor is the same in any model
        tree = rate_tree(CURVE, sigma)
        cap, floor = (
            sum(
                tree.price(Option(kind=kind, strike=100, expiry=n), on=Bond(maturity=n + 1, face=107))
                for n in YEARS[:4]
            )
            for kind in ("put", "call")
        )
        assert check("15.5", 3 - cap + floor).correct


def test_working_to_four_decimals_is_accepted():
    assert check("15.1", [100 * (round(0.92 / 0.87, 4) - 1), 93.09 - 92]).correct
    low, high = (round(round(0.4762 / growth, 4) / 2, 4) for growth in (1.03, 1.09))
    assert check("15.2", [low, low + high, high]).correct
    metal = 100 * low + 90 * (low + high) + 70 * high
    assert check("15.4", [87.5, round(metal / (2 * low + 2 * high), 2)]).correct
    factors = CURVE.round(4)
    assert check("15.5", round(3 - 100 * (factors[0] - factors[4]) + 7 * factors[1:].sum(), 2)).correct

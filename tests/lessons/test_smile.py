"""Lesson 14's labs and figures, against QuantLib and against the quotes themselves."""

from datetime import datetime

import numpy as np
import pytest
import QuantLib as ql
from scipy.stats import lognorm, norm

from course_lib import Option, check, implied_tree, read_quotes, smile
from course_lib.data import index_quotes_path
from course_lib.figures import smile as figures
from course_lib.labs.smile import bend_a_smile, current_chain, your_own_chain
from tests.lessons.presets import OPENING, about, read_presets
from tests.lessons.reading import bars, curve, height, words
from tests.notebooks.lessons import LESSONS, cells
from tests.pricing.quotes import DISCOUNT, FORWARD, SKEWED, calculators, chain, true_price

T = 0.0683486
QUOTES = read_quotes(index_quotes_path(), quiet=True)
SMILE = smile(QUOTES, T)
PUT_MID = (QUOTES.put_bid + QUOTES.put_ask) / 2


def upload(lab, content):
    sent = {"name": "mine.csv", "type": "", "size": len(content), "last_modified": datetime.now()}
    lab._inputs["file"].upload.value = [sent | {"content": memoryview(content)}]


def probability_below(strike, tilt, bend):
    """A flat smile's probability, plus vega times the smile's slope."""
    place = np.tanh((strike - 100) / 20)
    sigma = 0.2 * np.exp(tilt * place + bend * place**2)
    call = ql.BlackCalculator(ql.PlainVanillaPayoff(ql.Option.Call, strike), 100, sigma / 2)
    return 1 - call.itmCashProbability() + call.vega(0.25) * sigma * (tilt + 2 * bend * place) * (1 - place**2) / 20


def twin(ax, labelled, label):
    """The line that has the colour which the other panel's legend gives to this label."""
    (colour,) = (line.get_color() for line in labelled.lines if line.get_label() == label)
    return next(line for line in ax.lines if line.get_color() == colour).get_data()


def test_bend_a_smile():
    def row(tilt, bend, quoted):
        return (
            about(100 * probability_below(80, tilt, bend), 0.06),
            about(100 - 100 * probability_below(100, tilt, bend), 0.1),
            quoted,
        )

    rows = {
        OPENING: row(0, 0, "1.5 48.0"),
        "Like an index": row(-0.4, 0.1, "5.2 56.0"),
        "Both wings up": row(0, 0.3, ""),
        "Too steep": row(-1, 0.5, ""),
    }
    read_presets(14, bend_a_smile(), ["Probability below 80", "Probability above 100"], rows)


@pytest.mark.parametrize("tilt, bend, sound", [(-0.4, 0.1, True), (0, 0.3, True), (-1, 0.5, False)])
def test_the_bent_smiles_butterflies(tilt, bend, sound):
    lab = bend_a_smile()
    lab.set(tilt=tilt, bend=bend)
    strikes, psi = curve(lab._canvas.axes[1], "your smile")
    expected = [probability_below(k + 0.5, tilt, bend) - probability_below(k - 0.5, tilt, bend) for k in strikes]
    assert psi == pytest.approx(expected, abs=1e-4)
    negative = sum(price < 0 for price in expected)
    assert sound == (min(expected) > 0)
    assert lab.readout["Arbitrage"] == ("none in view" if sound else f"{negative} butterflies have negative prices")
    flat = [probability_below(k + 0.5, 0, 0) - probability_below(k - 0.5, 0, 0) for k in strikes]
    assert curve(lab._canvas.axes[1], "flat smile")[1] == about(flat, 1e-4)
    left, right = lab._canvas.axes
    place = np.tanh(-1)  # at a strike of 80
    for label, sigma in (("flat smile", 0.2), ("your smile", 0.2 * np.exp(tilt * place + bend * place**2))):
        assert np.interp(80, *twin(left, right, label)) == about(sigma, 1e-4)


def test_your_own_chain():
    def lognormal(fall):
        spread = 0.109 * T**0.5
        return about(100 * norm.cdf(np.log(1 - fall) / spread + spread / 2), 0.01 + 0.1 * (fall < 0.05))

    # The slope of the quoted puts across each level.
    crash, dip = 100 * (PUT_MID[1800] - PUT_MID[1725]) / 75, 100 * (PUT_MID[1940] - PUT_MID[1910]) / 30
    rows = {
        OPENING: (1963, 10.9, [33, 33], 1, about(crash, 0.1), lognormal(0.1), "0.01"),
        "A small fall": (1963, 10.9, [33, 33], 1, about(dip, 1), lognormal(0.02), "18.28 24.37"),
        "One volatility": (1963, 10.9, [20, 20], 14, lognormal(0.1), lognormal(0.1), ""),
        "A stale quote": (1963, 10.9, [32, 32], [2, 1875], about(crash, 0.1), lognormal(0.1), ""),
    }
    labels = [
        "Forward",
        "σ at the money",
        "Inside their spreads",
        "Left out",
        "Probability of the fall",
        "If lognormal",
    ]
    read_presets(14, your_own_chain(), labels, rows)


def test_an_uploaded_chain_asks_for_its_expiry_and_shows_its_distribution():
    lab, quotes = your_own_chain(), chain()
    both = quotes.assign(expiry="2030-06-21").to_csv() + quotes.assign(expiry="2030-12-20").to_csv(header=False)
    upload(lab, both.encode())
    assert "'2030-06-21', '2030-12-20'. Answer in the Read as menu." in lab.notice
    lab._inputs["file"].menu.value = "expires 2030-06-21"
    assert float(lab.readout["Forward"]) == about(FORWARD, 0.005)

    def above(level):
        return sum(weight * part.itmCashProbability() for weight, part in calculators("call", level, SKEWED))

    assert float(lab.readout["Probability of the fall"][:-1]) == about(100 - 100 * above(0.9 * FORWARD), 0.3)
    left, right = lab._canvas.axes
    sigma = ql.blackFormulaImpliedStdDev  # of undiscounted prices
    at_80, at_the_money = (
        sigma(
            ql.Option.Call, k, FORWARD, sum(w * part.value() for w, part in calculators("call", k, SKEWED)) / DISCOUNT
        )
        for k in (80, FORWARD)
    )
    assert np.interp(80, *twin(left, right, "fitted")) == about(at_80 / at_the_money, 0.01)
    bell = lognorm(at_the_money, scale=FORWARD * np.exp(-(at_the_money**2) / 2))
    assert height(right, "lognormal", [80, 100]) == about(bell.pdf([80, 100]), 2e-4)
    assert right.lines[2].get_xdata() == about([0.9 * FORWARD] * 2, 0.01)
    for level in (80, 100, 115):
        assert height(lab._canvas.axes[1], "fitted", level) == about(above(level - 0.5) - above(level + 0.5), 1e-3)


def dated(quoted="2030-01-02", expiry="2030-07-03"):
    return chain().assign(expiry=expiry, quote_date=quoted).to_csv().encode()


@pytest.mark.parametrize("kind, strike", [("put", 85), ("call", 111)])
def test_the_lab_prices_the_chosen_option(kind, strike):
    lab = your_own_chain()
    upload(lab, dated())
    lab.set(contract=f"European {kind}", strike=strike)
    assert float(lab.readout[f"European {kind} at {strike}"]) == about(true_price(kind, strike), 0.03)
    sigma = float(lab.readout["σ at the money"][:-1]) / 100
    assert float(lab.readout["With constant σ"]) == about(true_price(kind, strike, [(1, 1, sigma)]), 0.03)


def test_an_american_put_is_worth_exercising_and_a_cell_gets_the_same_price():
    lab = your_own_chain()
    upload(lab, dated())
    lab.set(contract="American put", strike=130)
    quotes, expiry = current_chain()
    assert expiry == 182 / 365 and quotes.to_numpy() == pytest.approx(chain().to_numpy())
    tree = implied_tree(smile(quotes, expiry))
    in_a_cell = tree.price(Option(kind="put", strike=130, expiry=expiry, exercise="american"))
    assert float(lab.readout["American put at 130"]) == about(in_a_cell, 0.006)
    assert in_a_cell > true_price("put", 130) + 1 and "no dividends" in lab.readout["⚠ Warning"]
    lab.set(strike=200)
    assert "beyond the quotes" in lab.readout["⚠ Warning"]


def test_a_new_chain_never_keeps_the_last_ones_days_or_strike():
    lab = your_own_chain()
    upload(lab, dated())
    assert (lab.values["days"], lab.values["strike"]) == (182, 102)
    upload(lab, chain().to_csv().encode())
    assert lab.readout["σ at the money"] == "type the Days to expiry"
    with pytest.raises(ValueError, match="Type them in the lab"):
        current_chain()
    upload(lab, dated() + dated(expiry="2030-02-01").partition(b"\n")[2])
    with pytest.raises(ValueError, match="Read as"):
        current_chain()
    for expiry, days in (("2030-02-01", 30), ("2030-07-03", 182)):
        lab._inputs["file"].menu.value = f"expires {expiry}"
        assert lab.values["days"] == days


@pytest.mark.parametrize("button", ["One volatility", "A stale quote", None])
def test_a_preset_never_spoils_the_learners_chain(button):
    lab = your_own_chain()
    box = lab._inputs["file"]
    upload(lab, dated())
    lab.set(days=180, strike=90, contract="American call")
    mine = lab.values | {"fall": 0.02}
    lab.choose("A small fall")
    assert lab.values == mine and box.back.layout.display == "none"
    lab.choose(button) if button else lab.reset()
    assert (lab.readout["Forward"], lab.readout["σ at the money"]) == ("1963", "10.9%")
    lab.choose("A small fall")
    assert box.back.description == "Back to mine.csv" and box.back.layout.display is None
    box.back.click()
    assert lab.values == mine and lab.readout["File"] == "mine.csv"


@pytest.mark.parametrize(
    "content, notice",
    [
        (b"Date,Close\n2024-01-15,3\n", "no header with a strike"),
        (b"X,cb\n90,3\n", "In the file, head the columns"),
        (b"Strike,Call\n90,11\n95,7\n", "both the call and"),
    ],
)
def test_a_file_that_will_not_do_gets_its_reason(content, notice):
    lab = your_own_chain()
    upload(lab, content)
    assert notice in lab.notice
    lab.reset()
    assert lab.readout["Forward"] == "1963"


def test_every_spread_crosses_the_parity_line():
    whole, close = figures.parity_line(QUOTES, SMILE).figure.axes
    spans = close.collections[0].get_segments()
    assert height(whole, "mid prices", 1900) == about(71.4 - 8.3, 1e-9)
    assert height(whole, "D (F − K)", 1900) == about(63, 0.02)
    assert np.interp(1900, *close.lines[-1].get_data()) == about(0.1, 0.02)
    assert spans[QUOTES.index.get_loc(1900)][:, 1] == about([69.6 - 8.8 - 63, 73.2 - 7.8 - 63], 0.02)
    assert len(spans) == 34 and all(low < 0 < high for (_, low), (_, high) in spans)


def test_no_flat_line_passes_through_the_volatilities():
    (ax,) = figures.volatility_by_strike(SMILE).figure.axes
    spans = {strike: (low, high) for (strike, low), (_, high) in ax.collections[0].get_segments()}
    prices = QUOTES.put_bid[1750], QUOTES.put_ask[1750], PUT_MID[1750]
    expected = [ql.blackFormulaImpliedStdDev(ql.Option.Put, 1750, 1963, p) / T**0.5 for p in prices]
    assert [*spans[1750], height(ax, "puts", 1750)] == about(expected, 1e-4)
    assert spans[1750][0] > spans[2030][1]
    assert curve(ax, "puts")[0].max() < 1963 < curve(ax, "calls")[0].min()
    call = ql.blackFormulaImpliedStdDev(ql.Option.Call, 2030, 1963, 0.725) / T**0.5
    assert [height(ax, "calls", 2030), curve(ax, "at the money")[1][0]] == about([call, 0.109], 5e-4)


def test_butterflies_and_negative_state_prices():
    one, many = figures.tents().figure.axes
    assert one.lines[0].get_ydata().tolist() == [0, 0, 0, 0, 1, 0, 0, 0, 0]
    assert sum(tent.get_xy()[:9, 1] for tent in many.patches) == about(curve(many, "their sum")[1], 1e-12)
    (ax,) = figures.state_prices(np.array([90, 100]), np.array([0.2, -0.01])).figure.axes
    assert bars(ax) == [0.2, -0.01] and words(ax) == ["−0.0100"]


def test_the_fit_has_its_peak_to_the_right_and_a_heavy_tail():
    body, tail = figures.two_distributions(SMILE, implied_tree(SMILE)).figure.axes
    (ends, market), (_, bell) = curve(body, "fitted"), curve(body, "lognormal")
    assert [np.sum(each * np.gradient(ends)) for each in (market, bell)] == about([1, 1], 1e-3)
    assert ends[market.argmax()] > SMILE.forward > ends[bell.argmax()] - 5
    heavy, light = (np.interp(0.9 * 1963, *twin(tail, body, label)) for label in ("fitted", "lognormal"))
    assert heavy == about((PUT_MID[1800] - PUT_MID[1725]) / 75, 0.001)
    assert light == about(norm.cdf(np.log(0.9) / (0.109 * T**0.5) + 0.109 * T**0.5 / 2), 2e-5) and 30 * light < 0.0045


def test_the_lessons_bounds_are_those_of_static_hedges():
    """The programme's dual: buy the neighbouring puts, or extend the line through two quotes on one side."""
    printed = "".join(out.get("text", "") for cell in cells(LESSONS[14]) for out in cell.get("outputs", []))
    bid, ask = QUOTES.put_bid, QUOTES.put_ask
    below = max(bid[1875] + 15 / (1875 - k) * (bid[1875] - ask[k]) for k in bid.index if k < 1875)
    above = max(bid[1900] - 10 / (k - 1900) * (ask[k] - bid[1900]) for k in bid.index if k > 1900)
    assert f"{max(below, above):.2f} to {0.4 * ask[1875] + 0.6 * ask[1900]:5.2f}" in printed


def test_local_volatility_is_flat_for_a_flat_smile_and_falls_for_the_index():
    flat = smile(chain(parts=[(1, 1, 0.25)]), 0.5)
    (ax,) = figures.local_volatility(flat, implied_tree(flat)).figure.axes
    assert curve(ax, "after 100 of 200 steps")[1] == about(0.25, 0.005)
    (ax,) = figures.local_volatility(SMILE, implied_tree(SMILE)).figure.axes
    assert curve(ax, "constant volatility")[1] == about([0.109, 0.109], 5e-4)
    for date in (50, 100):
        label = f"after {date} of 200 steps"
        assert np.isin(curve(ax, label)[0], implied_tree(SMILE).nodes[date]).all()
        assert height(ax, label, 1900) > 0.15 and height(ax, label, 2000) < 0.07


def test_working_to_four_decimals_is_accepted():
    assert check("14.1", [104, -100 * round(np.log(0.98), 4) / 0.5]).correct
    assert check("14.2", [0.18, round(0.18 * 1.0204, 3)]).correct
    q, discount = 0.4286, 0.9804
    assert check("14.6", round(0.35 * (100 - round((100 * q + 70 * (1 - q)) * discount, 2)) * discount, 2)).correct

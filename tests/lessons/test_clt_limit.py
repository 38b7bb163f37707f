"""The published figures and the limits that lesson 4 rests on."""

import numpy as np
import pytest

from course_lib import Market, Option, Step, black_scholes, check, price, replicate, tree
from course_lib.exercises._clt_limit import EXERCISES
from course_lib.labs.clt_limit import _strike_place, binomial_and_bell
from tests.lessons.textbook import PHI

CALL, MARKET = Option(kind="call", strike=110, expiry=1), Market(spot=100, rate=0.05, volatility=0.2)
AHOLD = Market(spot=27.5, rate=-0.0051, volatility=0.2162)


@pytest.mark.parametrize(("days", "printed"), [(25, [1.6206, 0.4042]), (45, [1.7589, 0.6068]), (65, [1.8846, 0.7690])])
def test_the_ahold_calls_of_domaradzki_zoryk_and_lusic(days, printed):
    calls = Option(kind="call", strike=[26, 28], expiry=days / 365)
    assert black_scholes(calls, AHOLD) == pytest.approx(printed, abs=1e-3)
    assert price(calls, AHOLD, steps=500) == pytest.approx(printed, abs=1e-3)


def test_the_ahold_put_is_marked_against_a_fine_tree():
    put = Option(kind="put", strike=29, expiry=100 / 365)
    assert EXERCISES["4.3"].right == pytest.approx(price(put, AHOLD, "crr", 1_000_000), abs=1e-5)


@pytest.mark.parametrize("steps", [10, 15, 18, 58, 109, 150])
def test_the_strikes_place_is_read_off_the_real_nodes(steps):
    node = np.interp(np.log(110), np.log(tree(CALL, MARKET, "crr", steps).stock[-1]), np.arange(steps + 1))
    assert _strike_place(110, 0.2, steps) == pytest.approx(node % 1)


def test_n_times_the_error_lies_on_one_parabola():
    steps = np.arange(10, 151)
    place, scaled = (
        _strike_place(110, 0.2, steps),
        steps * (price(CALL, MARKET, "crr", steps) - black_scholes(CALL, MARKET)),
    )
    arch = place * (1 - place)
    assert scaled == pytest.approx(np.polyval(np.polyfit(arch, scaled, 1), arch), abs=0.2)


def test_the_labs_two_probabilities_give_the_trees_price():
    lab, tails = binomial_and_bell(), {}
    for coin in ("q", "q′"):
        lab.set(steps=100, coin=coin)
        tails[coin] = float(lab.readout["Probability above K"].split()[0])
    by_tails = 100 * tails["q′"] - 110 * np.exp(-0.05) * tails["q"]
    assert by_tails == pytest.approx(price(CALL, MARKET, "crr", 100), abs=0.011)  # each tail shows four decimals


def test_the_fair_coin_exercise_is_marked_against_a_fine_tree():
    def fair_coin(option, market, steps):
        move = market.volatility * np.sqrt(option.expiry / steps)
        return Step.in_logs(down=-move, up=move, p_up=0.5)

    assert EXERCISES["4.4"].right == pytest.approx(price(CALL, MARKET, fair_coin, 1_000_000), abs=1e-5)


def test_trees_with_a_fixed_rise_tend_to_the_poisson_price():
    coarse, fine = (replicate(CALL.payoff, 100, 1.2, np.exp(-0.1 / n), np.exp(0.05 / n), n).price for n in (500, 1000))
    assert 2 * fine - coarse == pytest.approx(4.612354, abs=1e-5)


def test_working_to_four_decimals_is_marked_correct():
    assert check("4.1", [1.0905, round((1.0067 - 0.9170) / (1.0905 - 0.9170), 4)]).correct

    deviation = round(0.2162 * round(np.sqrt(0.2740), 4), 4)
    d1 = round((-0.0531 + round((-0.0051 + 0.0234) * 0.2740, 4)) / deviation, 4)
    table = np.arange(100) / 100
    strike_tail, share_tail = np.interp([deviation - d1, -d1], table, [round(PHI(z), 4) for z in table]).round(4)
    assert check("4.3", round(29 * 1.0014 * strike_tail - 27.5 * share_tail, 3)).correct

    low, high = round(PHI(-0.48), 4), round(PHI(-0.28), 4)  # a table, read at two decimals
    assert check("4.4", round(0.9512 * (100 * 1.0202 * high - 110 * low), 2)).correct

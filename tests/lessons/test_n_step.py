"""Lesson 3's ledger and hedge curves, against section 4 of Domaradzki, Zoryk and Lusic (2021) and the induction."""

from itertools import product

import numpy as np
import pytest

from course_lib import Option, check, replicate
from course_lib.exercises._n_step import EXERCISES
from course_lib.labs.n_step import _delta_and_tails, _ledger


def call(strike):
    return Option(kind="call", strike=strike, expiry=1).payoff


PUZZLE = replicate(call(30), 36, 3 / 2, 2 / 3, 1, 2)


@pytest.mark.parametrize(
    ("path", "bought", "debt"),
    [((0, 1, 2), 0.28, 30), ((0, 1, 1), 0.28, 30), ((0, 0, 1), -0.42, 4.8), ((0, 0, 0), -0.42, 4.8)],
)
def test_selling_at_12_04_keeps_1_with_the_papers_trades(path, bought, debt):
    today, later, end = _ledger(PUZZLE, path, 12.04, 1, rebalance=True)
    assert (today.bought, today.bank, later.bought, later.bank) == pytest.approx((0.72, 1 - 14.88, bought, 1 - debt))
    assert end.surplus == pytest.approx(1)


def test_a_hedge_left_alone_keeps_its_first_holding():
    end = _ledger(PUZZLE, (0, 1, 2), 12.04, 1, rebalance=False)[-1]
    assert end.surplus == pytest.approx(12.04 + 0.72 * (81 - 36) - 51)


def test_an_overcharge_earns_interest_on_every_path():
    tree = replicate(call(40), 36, 1.2, 0.9, 1.03, 5)
    for moves in product((0, 1), repeat=5):
        end = _ledger(tree, np.cumsum((0, *moves)), tree.price + 2, 1.03, rebalance=True)[-1]
        assert end.surplus == pytest.approx(2 * 1.03**5)


@pytest.mark.parametrize(("up", "steps"), [(1.5, 1), (1.5, 2), (1.02, 39), (1.6, 40)])
def test_the_hedge_and_tails_agree_with_the_induction(up, steps):
    strikes = np.array([5.0, 30, 36, 70])
    for strike, hedge, cash, share, _ in zip(strikes, *_delta_and_tails(strikes, up, steps, 0.5), strict=True):
        tree = replicate(call(strike), 36, up, 1 / up, 1, steps)
        assert (hedge, 36 * share - strike * cash) == pytest.approx((tree.hedge[0][0], tree.price))


def test_the_put_exercise_is_marked_against_the_induction():
    rule = EXERCISES["3.4"]
    for case in rule.cases:
        spot, strike, *rest = case.values()
        put = replicate(Option(kind="put", strike=strike, expiry=1).payoff, spot, *rest)
        assert rule.right(*case.values()) == pytest.approx(put.price)


def test_rounding_the_trade_too_early_is_named(capsys):
    check("3.2", [-0.44, 107.44])  # 66.51 × 1.02 + 0.44 × 90
    assert "rounded the number of shares" in capsys.readouterr().out


def test_working_by_hand_is_marked_correct():
    assert check("3.1", [1.18, 17.84, round((0.4 * 1.18 + 0.6 * 17.84) * 0.9804, 2)]).correct
    for delta in (-0.5556, -0.5553, -0.556):  # from unrounded values, from 3.1's answers, and to three decimals
        bought, balance = -1 - delta, 10.96 - 100 * delta
        assert check("3.2", np.round([bought, 1.02 * balance - 90 * bought], 2)).correct
    assert check("3.3", round(100 * 20 * round(0.0973 * 0.1575, 4) / 1.3401, 2)).correct
    assert check("3.6", np.round([0.6589 + 0.3609, 0.6589 / 1.0198], 4)).correct

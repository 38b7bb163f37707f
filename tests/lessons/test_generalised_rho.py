"""The tables of Fraszka-Sobczyk (2023), and the claims that lesson 5 and its labs make."""

from math import exp, log, sqrt

import pytest
from scipy.stats import lognorm

from course_lib import ArbitrageError, Market, Option, black_scholes, black_scholes_type, check, generalised_crr, price
from course_lib.figures._generalised_rho_parts import formula, limit
from course_lib.figures.generalised_rho import wig20_rows
from course_lib.labs import generalised_rho as labs

ROWS = [row for table in range(1, 9) for row in wig20_rows(table)]
CALL = Option(kind="call", strike=2100, expiry=364 / 360)
WARSAW = Market(spot=2194.56, rate=0.0282, volatility=sqrt(0.03485))


def test_there_are_eight_tables_of_seven_rows():
    assert [row.table for row in ROWS] == [table for table in range(1, 9) for _ in range(7)]


@pytest.mark.parametrize("row", ROWS, ids=[f"table{row.table}-row{i % 7 + 1}" for i, row in enumerate(ROWS)])
def test_each_printed_price_is_reproduced(row):
    call = Option(kind="call", strike=row.strike, expiry=row.days / 360)
    market = Market(spot=row.spot, rate=row.rate, volatility=sqrt(row.variance))
    assert black_scholes_type(call, market, row.rho) == pytest.approx(row.printed_price, abs=0.01)


@pytest.mark.parametrize("table", [0, 9, 1.5, "1", None])
def test_a_table_that_the_paper_lacks_is_refused(table):
    with pytest.raises(ValueError, match="from 1 to 8"):
        wig20_rows(table)


@pytest.mark.parametrize("rho", [-0.24904, 0.3])
def test_the_tilted_tree_is_crr_in_disguise_and_tends_to_black_scholes(rho):
    call = Option(kind="call", strike=CALL.strike * exp(-rho * CALL.expiry), expiry=CALL.expiry)
    market = Market(spot=WARSAW.spot, rate=WARSAW.rate - rho, volatility=WARSAW.volatility)
    steps = [3, 10, 101]
    assert price(CALL, WARSAW, generalised_crr(rho), steps) == pytest.approx(price(call, market, "crr", steps))
    assert price(CALL, WARSAW, generalised_crr(rho), 10**6) == pytest.approx(black_scholes(CALL, WARSAW), abs=1e-3)


@pytest.mark.parametrize("rho", [-0.24904, 0.3])
def test_the_printed_limit_is_the_average_of_a_gap_payoff(rho):
    expiry, strike = CALL.expiry, CALL.strike
    end = lognorm(s=WARSAW.volatility * sqrt(expiry), scale=WARSAW.spot * exp((0.0282 - 0.03485 / 2) * expiry))
    average = end.expect(lambda stock: stock - strike, lb=strike * exp(rho * expiry))
    assert black_scholes_type(CALL, WARSAW, rho) == pytest.approx(exp(-0.0282 * expiry) * average)


@pytest.mark.parametrize("strike", [90, 100, 110])
@pytest.mark.parametrize("rho", [-0.2, 0.0, 0.05, 0.07, 0.2, 0.05 + log(100 / 90)])
@pytest.mark.parametrize(
    ("case", "extreme"),
    [("a", {"expiry": 1e-12}), ("b", {"expiry": 1e6}), ("c", {"volatility": 1e-7}), ("d", {"spot": 1e4})],
)
def test_the_limits_drawn_are_where_the_formula_goes(case, extreme, rho, strike):
    terms = {"spot": 100, "strike": strike, "expiry": 1, "rate": 0.05, "volatility": 0.2, "rho": rho}
    floor = 1e4 - strike * exp(-0.05) if case == "d" else 0
    assert formula(**terms | extreme) - floor == pytest.approx(limit(case, **terms), abs=0.03)


@pytest.mark.parametrize("rho", [-0.3, -0.25, -0.2, 0.25, 0.3])
def test_the_lab_asks_for_the_least_number_of_steps_that_works(rho):
    lab = labs.three_prices()
    lab.set(rho=rho, steps=1)
    needed = int(lab.notice.split()[-4])
    with pytest.raises(ArbitrageError):
        price(CALL, WARSAW, generalised_crr(rho), needed - 1)
    lab.set(steps=needed)
    assert lab.readout and not lab.notice


def test_a_tree_whose_rise_only_matches_the_bank_is_an_arbitrage():
    lab = labs.tilted_tree()
    lab.set(rho=-0.35, steps=4)  # ρΔt + σ√Δt = rΔt exactly
    assert "needs 5 steps" in lab.notice


def test_working_to_four_decimals_is_accepted():
    up, down, growth = 1.2214, 0.9048, 1.0101
    q = round((growth - down) / (up - down), 4)
    for carried in (q, round(q, 3)):
        assert check("5.1", [round(q, 3), round(carried * (50 * up - 50) / growth, 3)]).correct
    assert check("5.4", [round(0.03 + 0.1054 / 2, 3), round(100 - 90 * 0.9418, 3)]).correct
    assert check("5.5", round((0.1989 - 6 * 0.0354) / 0.5, 4)).correct

"""Lesson 10's last lab, used as a learner with a file would use it."""

import io
import re
import statistics
import sys
import warnings
from datetime import UTC, datetime
from math import exp, log, sqrt

import numpy as np
import openpyxl
import pandas as pd
import pytest

from course_lib import Market, Option, price
from course_lib.labs._real_prices_own import _value, periods_per_year
from course_lib.labs.real_prices import your_own_prices

pytestmark = pytest.mark.filterwarnings("error")

CLOSES = [round(100 * exp(0.02 * (day % 3) + 0.001 * day), 2) for day in range(40)]
AMBIGUOUS = b"Date;AAA;BBB\n01.02.2024;1.234;2.100\n02.02.2024;1.240;2.150\n05.02.2024;1.229;2.120\n"


def csv(closes=CLOSES, freq="B", column="Close"):
    days = pd.date_range("2024-01-01", periods=len(closes), freq=freq)
    return "".join([f"Date,{column}\n", *(f"{d.date()},{c}\n" for d, c in zip(days, closes, strict=True))]).encode()


@pytest.fixture
def lab():
    return your_own_prices()


def box(lab):
    return lab._inputs["file"]


def upload(lab, content, name="mine.csv"):
    sent = {"name": name, "type": "", "size": len(content), "last_modified": datetime(2024, 1, 1, tzinfo=UTC)}
    box(lab).upload.value = [sent | {"content": memoryview(content)}]


def limits(lab):
    return [(ax.get_xlim(), ax.get_ylim()) for ax in lab._canvas.axes]


def test_an_upload_is_described_and_priced(lab):
    upload(lab, csv() + b"2024-03-01,null\n")
    lab.set(rate=0.0)
    shown = lab.readout
    assert (shown["File"], shown["Column"], shown["Skipped"]) == ("mine.csv", "Close", "1")
    assert shown["Rows"] == "40, 2024-01-01 to 2024-02-23"
    sigma = statistics.stdev(log(b / a) for a, b in zip(CLOSES, CLOSES[1:], strict=False)) * sqrt(252)
    # 56.896 and 22.878 are the tabled 97.5% and 2.5% points of chi-squared with 38 degrees of freedom.
    # With no interest, a call at the money costs S(2Φ(σ√T/2) - 1).
    sigmas = [sigma, sigma * sqrt(38 / 56.896), sigma * sqrt(38 / 22.878)]
    calls = [CLOSES[-1] * (2 * statistics.NormalDist().cdf(each / 4) - 1) for each in sigmas]
    assert [float(text) for text in (shown["Price"], *shown["95% interval"].split(" to "))] == pytest.approx(
        calls, abs=0.006
    )


def test_questions_are_answered_one_by_one_and_can_be_answered_again(lab):
    upload(lab, AMBIGUOUS)
    for answer in ("column BBB", "column BBB, day first", "column BBB, day first, decimal comma"):
        assert "Read as" in lab.notice
        box(lab).menu.value = answer
    assert (lab.readout["Spot"], lab.readout["Rows"]) == ("2,120.0", "3, 2024-02-01 to 2024-02-05")
    box(lab).menu.value = "column BBB, day first, decimal point"
    assert lab.readout["Spot"] == "2.1200"
    upload(lab, csv())
    assert lab.readout["Column"] == "Close" and box(lab).menu.disabled


def test_another_column_of_a_clean_file_can_be_chosen(lab):
    rows = "".join(f"2024-01-{day},{day}.5,{day + 10}.5,{day + 20}.5,700\n" for day in (15, 16, 17))
    upload(lab, f"Date,Open,Close,Adj Close,Volume\n{rows}".encode())
    offered = ("the file suggests", "column Open", "column Close")
    for choice, spot in (("column Open", "17.500"), ("column Close", "27.500"), ("the file suggests", "37.500")):
        assert box(lab).menu.options == offered and not box(lab).menu.disabled
        box(lab).menu.value = choice
        assert lab.readout["Spot"] == spot


def test_a_decimal_point_taken_by_convention_is_shown_and_can_be_overruled(lab):
    upload(lab, csv(["1.234", "1.241", "1.229"]))
    assert "decimal point" in lab.readout["⚠ Warning"]
    box(lab).menu.value = "decimal comma"
    assert lab.readout["Spot"] == "1,229.0" and "⚠ Warning" not in lab.readout


@pytest.mark.parametrize(
    ("content", "words"),
    [(b"", "empty"), (b"%PDF-1.7", "PDF"), (csv([5, 0, 6]), "2024-01-02"), (csv([5, 6]), "needs 3 prices")],
)
def test_a_bad_file_is_explained_and_the_lab_recovers(lab, content, words):
    opening = lab._image.value
    upload(lab, content)
    assert words in lab.notice and not lab.readout
    lab.reset()
    assert lab._image.value == opening
    upload(lab, content)
    assert words in lab.notice
    upload(lab, csv())
    assert not lab.notice


def workbook(*states):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for state in states:
        sheet = book.create_sheet()
        sheet.sheet_state = state
        for row in csv().decode().splitlines():
            sheet.append(row.split(","))
    book.remove(book.active)
    book.save(file)
    return file.getvalue()


@pytest.mark.parametrize(
    ("content", "way_out"),
    [
        (b"Name,Close\nAnn,5\nBob,6\n", "year-month-day"),
        (csv() + b"2024-13-45,7\n", "year-month-day"),
        (csv() + b"2024-03-0x,7\n", "year-month-day"),
        (b"Start,End,Close\n2024-01-15,2024-02-15,5\n2024-01-16,2024-02-16,6\n2024-01-17,2024-02-19,7\n", "Read as"),
        (b"Date,Close\n01/02/24,5\n02/02/24,6\n05/02/24,7\n", "Read as"),
        (b"Date,Close\n24-01-15,5\n24-01-16,6\n24-01-17,7\n", "Read as"),
        (b"Date,Ticker,Close\n2024-01-15,AAA,5\n2024-01-15,BBB,6\n2024-01-16,AAA,7\n2024-01-16,BBB,8\n", "Read as"),
        (AMBIGUOUS, "Read as"),
        (workbook("visible", "visible"), "Read as"),
    ],
    ids=range(9),
)
def test_a_message_advises_only_what_the_lab_offers(lab, content, way_out):
    upload(lab, content)
    assert way_out in lab.notice
    while lab.notice:
        assert not re.search(r"\w=|date_column|date_format|\b[Pp]ass\b", lab.notice), lab.notice
        if "Read as" not in lab.notice:
            break
        box(lab).menu.index = len(box(lab).menu.options) - 1


def test_a_files_own_words_are_not_taken_for_advice(lab):
    upload(lab, b"It's a=b. Pass it,Close\nAnn,5\nBob,6\n")
    assert """The file starts "It's a=b. Pass it | Close".""" in lab.notice


def test_a_file_that_is_too_large_is_refused_and_the_next_is_read(lab):
    upload(lab, csv().ljust(10_000_001))
    assert "too large" in lab.notice and "path" in lab.notice and not lab.readout
    upload(lab, csv())
    assert lab.readout["File"] == "mine.csv"


def test_a_new_file_is_priced_at_its_last_close_and_a_new_column_keeps_the_date(lab):
    lab.choose("Franc, 14 January")
    upload(lab, csv().replace(b"\n", b",7\n").replace(b"Close,7", b"Close,Open"))
    assert lab.readout["Window"] == "39 returns to 2024-02-23" and lab.readout["Spot"] == f"{CLOSES[-1]:.2f}"
    lab.set(end=0.5)
    box(lab).menu.value = "column Open"
    assert lab.values["end"] == 0.5


@pytest.mark.parametrize(("preset", "returns"), [("One month's data", 21), ("Four years' data", 39)])
def test_a_window_preset_keeps_the_learners_file_but_not_another_presets(lab, preset, returns):
    lab.choose("A day later")
    lab.choose(preset)
    assert lab.readout["Column"] == "GOOG"
    upload(lab, csv())
    lab.choose(preset)
    assert (lab.readout["File"], lab.readout["Window"]) == ("mine.csv", f"{returns} returns to 2024-02-23")


def test_presets_keep_the_learners_settings_or_offer_a_way_back(lab):
    upload(lab, csv())
    lab.set(contract="American put", rate=0.07, dividend_yield=0.02, end=0.5)
    mine = lab.values | {"window": 21}
    lab.choose("One month's data")
    assert lab.values == mine
    lab.choose("A day later")
    assert (lab.readout["Column"], lab.values["window"], lab.values["dividend_yield"]) == ("EUR/CHF", 252, 0)
    box(lab).back.click()
    assert lab.values == mine and lab.readout["File"] == "mine.csv"


@pytest.mark.parametrize("content", [csv([*CLOSES, 52]), workbook("visible")], ids=["a split", "a workbook"])
def test_no_callback_swaps_the_warning_filters(lab, content, monkeypatch):
    swappers, real = [], warnings.catch_warnings

    def spy(**options):
        swappers.append(sys._getframe(1).f_globals["__name__"])
        return real(**options)

    monkeypatch.setattr(warnings, "catch_warnings", spy)
    upload(lab, content)
    assert "Price" in lab.readout and not [name for name in swappers if name.startswith("course_lib")]


def test_the_dot_is_at_the_price_however_far_that_is_from_the_usual(lab):
    lab.choose("A day later")
    lab.set(contract="European call", strike=0.8, window=10)
    curve = lab._canvas.axes[1]
    ((sigma, share),) = curve.lines[-1].get_xydata()
    assert f"{sigma:.1%}" == lab.readout["σ"].split()[0] and sigma < curve.get_xlim()[1]
    assert share == pytest.approx(float(lab.readout["Price"]) / float(lab.readout["Spot"]), abs=1e-3)
    assert 0.2 < share < curve.get_ylim()[1]


@pytest.mark.parametrize("closes", [[7] * 30, [1e-7, 2e-7, 1.5e-7], [3e9, 3.1e9, 2.9e9], [1, 900, 2, 700]])
@pytest.mark.parametrize("contract", ["European call", "American put"])
def test_odd_but_legal_prices_are_priced(lab, closes, contract):
    upload(lab, csv([f"{close:.9f}" for close in closes]))
    lab.set(contract=contract, end=0.0)
    assert "Price" in lab.readout, lab.notice


def test_a_path_is_read_once_and_again_only_if_the_file_has_changed(lab, tmp_path, monkeypatch):
    reads, real = [], box(lab)._reader
    monkeypatch.setattr(box(lab), "_reader", lambda *a, **k: reads.append(a) or real(*a, **k))
    path = tmp_path / "mine.csv"

    def press_enter():
        box(lab).path._handle_custom_msg({"event": "submit"}, [])

    box(lab).path.value = str(path)
    assert "does not exist" in lab.notice and box(lab).path.value == str(path)
    path.write_bytes(csv())
    press_enter()
    steady = limits(lab)
    lab.set(window=10, end=0.5, strike=1.2, months=12)
    press_enter()
    assert len(reads) == 1 and limits(lab) == steady and lab.readout["Window"].startswith("10 returns")
    path.write_bytes(csv(CLOSES[:30]))
    press_enter()
    assert lab.readout["Rows"].startswith("30,")


def test_warnings_are_shown_in_the_lab(lab):
    upload(lab, csv([close / (2 if day > 20 else 1) for day, close in enumerate(CLOSES)]) + b"2024-09-02,52\n")
    assert "2-for-1 split" in lab.readout["⚠ Warning"] and "days after 2024-02-23" in lab.readout["⚠ Warning"]


def test_names_stay_text(lab):
    upload(lab, csv(column="<b>$x^$ 株価"), name="<b>$_$.csv")
    assert "&lt;b&gt;$_$.csv" in lab._text.value and "&lt;b&gt;$x^$ 株価" in lab._text.value


@pytest.mark.parametrize(("freq", "count"), [("D", 365), ("B", 252), ("W", 52), ("MS", 12), ("14D", 365.25 / 14)])
def test_the_year_is_counted_from_the_dates(freq, count):
    assert periods_per_year(pd.date_range("2024-01-01", periods=30, freq=freq)) == pytest.approx(count)


def test_american_prices_agree_with_a_fine_tree():
    for strike in np.linspace(0.8, 1.2, 5):
        put = Option(kind="put", exercise="american", strike=strike, expiry=1)
        fine = price(put, Market(spot=1, rate=0.05, volatility=0.3), "leisen_reimer", 1001)
        assert _value(put, 0.3, 0.05, 0.0) == pytest.approx(fine, abs=2e-4)

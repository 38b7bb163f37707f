"""One small chain, written in each shape that sites use and saved again as people do."""

import csv
import io
import re
from datetime import date

import numpy as np
import openpyxl
import pytest

from course_lib import read_prices, read_quotes
from course_lib.data import PriceFileError

# Strike, the call's bid and ask, the put's bid and ask.
QUOTES = [(950, 61.5, 62.25, 8.1, 8.4), (1000, 27.3, 27.9, 23.6, 24.2), (1050, 8.05, 8.35, 54.1, 55.0)]
KINDS = [(kind, row[0], *row[at : at + 2]) for kind, at in (("Call", 1), ("Put", 3)) for row in QUOTES]


def symbol(kind, strike, root="ABC", day="240315"):
    return f"{root}{day}{kind[0]}{strike * 1000:08}"


SHAPES = {
    "side by side": [
        ["ABC Index", "Last: 1003.5"],
        ["Date: March 1, 2024", "Bid: 1003", "Ask: 1004"],
        ["Expiration Date", "Calls", "Last Sale", "Bid", "Ask", "Strike", "Puts", "Last Sale", "Bid", "Ask"],
        *(["Fri Mar 15 2024", symbol("C", k), 1, a, b, k, symbol("P", k), 2, c, d] for k, a, b, c, d in QUOTES),
    ],
    "mirrored": [
        ["CALLS", "", "", "", "", "PUTS"],
        ["LTP", "BID QTY", "BID", "ASK", "STRIKE", "ASK", "BID", "BID QTY", "LTP"],
        *(["-", "1,20,000", a, b, f"{k:,}", d, c, 75, "-"] for k, a, b, c, d in QUOTES),
    ],
    "puts first": [
        ["Bid", "Offer", "Strike Price", "Bid", "Offer"],
        *([c, d, k, a, b] for k, a, b, c, d in QUOTES[::-1]),
    ],
    "named": [
        ["K", "putAsk", "putBid", "Call ask ($)", "Call bid ($)"],
        *([k, d, c, b, a] for k, a, b, c, d in QUOTES),
    ],
    "a row each": [
        ["Strike", "Bid", "Mid", "Ask", "Type"],
        *([k, bid, 1, ask, kind] for kind, k, bid, ask in KINDS),
        ["Downloaded on 03-01-2024"],
    ],
    "timed": [
        [
            "strike",
            "type",
            "close",
            "bid_size_1545",
            "bid_1545",
            "ask_1545",
            "underlying_bid_1545",
            "bid_eod",
            "ask_eod",
        ],
        *([k, kind, 1, 20, bid, ask, 1003, 2, 3] for kind, k, bid, ask in KINDS),
    ],
    "timed, side by side": [
        ["Call Bid (16:00)", "Call Ask (16:00)", "Strike", "Put Bid (16:00)", "Put Ask (16:00)"],
        *([a, b, k, c, d] for k, a, b, c, d in QUOTES),
    ],
    "symbols": [["contractSymbol", "strike", "bid", "ask"], *([symbol(kind, k), k, *rest] for kind, k, *rest in KINDS)],
    "sections": [
        row
        for title in ("Put", "Call")
        for row in ([f"{title}s"], ["Strike", "Bid", "Ask"], *(rest for kind, *rest in KINDS if kind == title))
    ],
}


def saved(rows, separator=",", encoding="utf-8", **options):
    text = io.StringIO()
    csv.writer(text, delimiter=separator, **options).writerows(rows)
    return text.getvalue().encode(encoding)


def european(rows):
    def swap(cell):
        return str(cell).translate(str.maketrans(".,", ",.")) if re.fullmatch(r"[\d.,]+", str(cell)) else cell

    return saved([map(swap, row) for row in rows], ";", "cp1252")


def workbook(rows):
    book, content = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    book.save(content)
    return content.getvalue()


FORMS = {
    "plain": saved,
    "european": european,
    "workbook": workbook,
    "unicode text": lambda rows: saved(rows, "\t", "utf-16"),
    "quoted": lambda rows: saved(rows, encoding="utf-8-sig", quoting=csv.QUOTE_ALL),
    "padded": lambda rows: saved([["My options"], [], *(["", *row, *[""] * (12 - len(row))] for row in rows), []]),
}


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("shape", SHAPES)
def test_every_shape_in_every_form(shape, form):
    quotes = read_quotes(FORMS[form](SHAPES[shape]))
    assert list(quotes) == ["call_bid", "call_ask", "put_bid", "put_ask"]
    assert list(quotes.itertuples()) == QUOTES


@pytest.mark.parametrize("shape", SHAPES)
def test_read_prices_points_here(shape):
    with pytest.raises(PriceFileError, match="option chain.*read_quotes"):
        read_prices(saved(SHAPES[shape]))


def test_one_options_history_is_still_a_price_file():
    history = b"Date,Strike,Type,Close\n2024-01-15,100,Call,3.5\n2024-01-16,100,Call,3.75\n"
    assert read_prices(history).tolist() == [3.5, 3.75]


def test_gaps_stay_gaps_and_zeros_stay_zeros(capsys):
    quotes = read_quotes(b"Type,Strike,Bid,Ask\nC,90,-,11\nP,90,0,0.05\nC,100,2,2.5\nTotal,280,2,13.55\n")
    np.testing.assert_array_equal(quotes, [[np.nan, 11, 0, 0.05], [2, 2.5, np.nan, np.nan]])
    assert capsys.readouterr().out == "Read 2 calls and 1 put at 2 strikes, 90 to 100; skipped 1 row.\n"


@pytest.mark.parametrize(
    "content, column",
    [
        (b"Last,Settle,Strike,Last,Settle\n9,11.5,90,2,1.5\n3,4.5,100,5,4.25\n", "Settle"),
        (b"strike,call,put\n90,11.5,1.5\n100,4.5,4.25\n", "call"),
        (b"strike,type,bid,ask,lastPrice\n90,c,0,0,11.5\n100,c,0,0,4.5\n90,p,0,0,1.5\n100,p,0,0,4.25\n", "lastPrice"),
    ],
)
def test_a_last_or_settlement_price_stands_in_with_a_note(content, column):
    quotes = read_quotes(content)
    assert quotes.to_numpy().tolist() == [[11.5, 11.5, 1.5, 1.5], [4.5, 4.5, 4.25, 4.25]]
    assert f"'{column}' stands for both" in quotes.attrs["summary"]


@pytest.mark.parametrize(
    "heading, first, second, offered",
    [
        ("Expiry", "15-Mar-2024", "4/19/24", ("2024-03-15", "2024-04-19")),
        ("Expiry", "03/15/2024", "04/05/2024", ("2024-03-15", "2024-04-05")),
        ("Expiry", "15/03/24", "04/05/24", ("2024-03-15", "2024-05-04")),
        ("Expiry", "03/05/2024", "04/05/2024", ("03/05/2024", "04/05/2024")),
        ("Exp Date", "03/05/2024", "Jun 21", ("03/05/2024", "Jun 21")),
        ("Name", symbol("C", 90), symbol("C", 90, day="240419"), ("2024-03-15", "2024-04-19")),
        ("Name", symbol("C", 90), symbol("C", 90, root="ABCW"), ("2024-03-15 ABC", "2024-03-15 ABCW")),
    ],
)
def test_several_expiries_are_listed_and_each_can_be_chosen(heading, first, second, offered):
    content = saved([[heading, "Strike", "Type", "Bid", "Ask"], [first, 90, "C", 1, 2], [second, 90, "C", 3, 4]])
    with pytest.raises(PriceFileError, match=".*".join(offered)) as caught:
        read_quotes(content)
    assert (caught.value.argument, caught.value.choices) == ("expires", offered)
    assert [read_quotes(content, choice).loc[90, "call_bid"] for choice in offered] == [1, 3]


def test_a_row_without_its_symbol_is_no_other_series():
    content = saved([*SHAPES["side by side"], ["Fri Mar 15 2024", "", 1, 2, 3, 1100, "", 2, 98, 99]])
    assert read_quotes(content).loc[1100].tolist() == [2, 3, 98, 99]


def test_an_expiry_is_checked_however_it_is_written():
    content = saved(SHAPES["side by side"])
    assert [len(read_quotes(content, day)) for day in (date(2024, 3, 15), "15 March 2024")] == [3, 3]
    with pytest.raises(PriceFileError, match="which has '2024-03-15'"):
        read_quotes(content, "2024-03-16")
    with pytest.raises(PriceFileError, match="names no expiry"):
        read_quotes(saved(SHAPES["named"]), "2024-03-15")


def test_an_unclear_decimal_mark_is_asked_for():
    content = b"Strike;Call;Put\n1.000;60;8\n1.050;27;24\n"
    with pytest.raises(PriceFileError, match="'1.000' is unclear"):
        read_quotes(content)
    assert read_quotes(content, decimal=",").index.tolist() == [1000, 1050]


@pytest.mark.parametrize(
    "rows, words",
    [
        ("", "No row under the header"),
        ("90,C,1,2\n90,C,1,3\n", "lines 2 and 3"),
        ("90,C,1,2\n95,,1,3\n", "Line 3 does not say"),
        ("90,C,1,2\n9o,C,1,3\n", "Line 3: the strike '9o'"),
        ("90,C,1,2\n95,C,1x2,3\n", "Line 3: '1x2'"),
        ("90,C,1,2\n95,C,-1,3\n", "Line 3 has a negative"),
        ("90,C,1,2\n95,C,1,000,3\n", "Line 3 has more cells"),
        ("90,C,1,2\n92,C,1,2\n95,C,1", "Line 4 has too few"),
        ("90,C,1,2\nStrike,Type,Ask,Bid\n95,C,1,2", "Line 3 starts a table"),
        ("90,C,0,0\n", "above zero"),
    ],
)
def test_refusals(rows, words):
    with pytest.raises(PriceFileError, match=words):
        read_quotes(f"Strike,Type,Bid,Ask\n{rows}".encode())


def test_a_price_history_is_no_chain():
    with pytest.raises(PriceFileError, match="no header with a strike"):
        read_quotes(b"Date,Close\n2024-01-15,3.5\n")


def test_the_summary_names_the_timed_quotes_that_were_read():
    assert "'bid_1545'" in read_quotes(saved(SHAPES["timed"])).attrs["summary"]


def test_an_expiry_may_be_chosen_as_the_file_writes_it():
    content = b"Date,Expiry,Strike,Type,Last\n03/01/2024,03/15/2024,90,C,1\n03/01/2024,04/05/2024,90,C,3\n"
    quotes = read_quotes(content, "04/05/2024")
    assert (quotes.loc[90, "call_bid"], quotes.attrs["expires"], quotes.attrs["days"]) == (3, "2024-04-05", 35)


@pytest.mark.parametrize("live, first_bid", [(1, 7), (2, 7), (3, 5)])
def test_leftover_bids_do_not_hide_the_last_prices(live, first_bid):
    rows = [[90 + at, "C", 7, *((5, 6) if at < live else ("0.00", "0.00"))] for at in range(12)]
    quotes = read_quotes(saved([["Strike", "Type", "Last", "Bid", "Ask"], *rows]))
    assert quotes.loc[90, "call_bid"] == first_bid
    assert ("'Last' stands for both" in quotes.attrs["summary"]) == (first_bid == 7)


SIDES = {"call_bid": "cb", "call_ask": "ca", "put_bid": "pb", "put_ask": "PA"}
UNUSUAL = {
    "unknown": ([["My options"], ["X", "cb", "ca", "pb", "pa"], *QUOTES], {"strike": "X", **SIDES}),
    "beside stale closes": (
        [["Strike", "Type", "Close", "BidPx", "AskPx"], *([k, kind, 1, *rest] for kind, k, *rest in KINDS)],
        {"bid": "BidPx", "ask": "AskPx"},
    ),
    "repeated": ([["Strike", "Geld", "Brief", "Geld", "Brief"], *QUOTES], {"bid": "Geld", "ask": "Brief"}),
}


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("shape", UNUSUAL)
def test_the_refusal_of_unusual_headings_offers_columns_which_reads_them(shape, form):
    rows, columns = UNUSUAL[shape]
    with pytest.raises(PriceFileError, match="columns={") as caught:
        read_quotes(FORMS[form](rows))
    assert caught.value.argument == "columns"
    assert list(read_quotes(FORMS[form](rows), columns=columns).itertuples()) == QUOTES


@pytest.mark.parametrize(
    "columns, quote", [({"bid": "bid_eod", "ask": "ask_eod"}, [2, 3]), ({"last": "close"}, [1, 1])]
)
def test_only_the_named_prices_are_read(columns, quote):
    assert read_quotes(saved(SHAPES["timed"]), columns=columns).to_numpy().tolist() == [2 * quote] * 3


def test_a_named_strike_and_expiry_replace_those_that_would_be_found():
    content = b"K,Maturity,Level,Ends,Type,Last\n1,near,90,2024-03-15,C,2\n1,near,90,2024-04-19,C,3\n"
    quotes = read_quotes(content, "2024-04-19", columns={"strike": "Level", "expiry": "Ends"})
    assert quotes["call_bid"].to_dict() == {90: 3}


@pytest.mark.parametrize(
    "columns, words",
    [
        (["strike"], "must be a dict"),
        ({"Bid": "bid"}, "keys are among 'strike'"),
        ({"bid": "Bid", "ask": "Offre"}, "'Offre' among 'Strike', 'Bid'"),
        ({"bid": "Bid", "ask": "Bid"}, "no column of its own for 'Bid'"),
        ({"bid": "Bid"}, "no bids and asks"),
    ],
)
def test_mistakes_in_columns(columns, words):
    with pytest.raises(PriceFileError, match=words):
        read_quotes(saved(SHAPES["a row each"]), columns=columns)

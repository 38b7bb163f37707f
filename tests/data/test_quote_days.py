"""A chain's days to expiry come from its two dates, and are never guessed."""

import pytest

from course_lib import read_quotes


@pytest.mark.parametrize(
    "title, heading, cells, days",
    [
        ("", "Quote date", ["2022-06-10", "2022-06-10"], 35),
        ("", "lastTradeDate", ["2022-06-01 14:37:12+00:00", "2022-06-10 19:00:00+00:00"], 35),
        ('"Date: June 9, 2022, 8:47 PM EDT"', "Volume", ["1", "2"], 36),
        ('"Date: June 11, 2022, 8:47 PM EDT"', "Volume", ["1", "2"], 35),  # a Saturday
        ("Quotes as of 06-14-2022 12:27pm", "Volume", ["1", "2"], 31),
        ("", "Volume", ["1", "2"], None),
        ("", "Date", ["06/07/2022", "06/07/2022"], None),
        ("", "Date", ["2022-07-15", "2022-07-15"], None),
        ("", "Last Trade", ["2022-06-09", "09:40 ET"], None),
    ],
)
def test_days_to_expiry(title, heading, cells, days):
    rows = [f"2022-07-15,{strike},call,4.1,4.3,{cell}" for strike, cell in zip((95, 100), cells, strict=True)]
    text = "\n".join([title, f"Expiry,Strike,Type,Bid,Ask,{heading}", *rows])
    assert read_quotes(text.encode(), quiet=True).attrs["days"] == days

"""The last labs of lessons 10 and 14 take a learner's own file, in a real JupyterLab."""

from datetime import date, timedelta

import pytest
from playwright.sync_api import expect

from tests.browser.jupyterlab import SCREEN
from tests.browser.lab import TALLEST
from tests.browser.notebook import scratch_notebook
from tests.pricing.quotes import FLAT, chain, true_price

LAB = "from course_lib.labs import real_prices\nreal_prices.your_own_prices()"
CHAIN_LAB = "from course_lib.labs import smile\nsmile.your_own_chain()"
BEND_LAB = "smile.bend_a_smile()"
FROM_A_CELL = 'quotes, expiry = smile.current_chain()\nprint(len(quotes), "strikes,", round(365 * expiry), "days")'


def csv(column="Close", split=False):
    days = [day for n in range(56) if (day := date(2024, 1, 1) + timedelta(n)).weekday() < 5]
    rows = [f"{day},{(100 + n % 3) / (2 if split and n > 20 else 1):.2f}\n" for n, day in enumerate(days)]
    return f"Date,{column}\n{''.join(rows)}"


@pytest.fixture(scope="module")
def notebook(open_in_jupyterlab):
    with open_in_jupyterlab(scratch_notebook(LAB, CHAIN_LAB, BEND_LAB, FROM_A_CELL)) as opened:
        opened.run_all()
        yield opened


@pytest.fixture
def lab(notebook):
    live = notebook.lab(0)
    live.press("Reset")
    expect(live.readout).to_contain_text("GOOG")
    yield live
    assert live.height <= TALLEST
    assert notebook.errors() == []


def upload(lab, name, text):
    with lab.page.expect_file_chooser() as chooser:
        lab.box.get_by_role("button", name="Upload").click()
    chooser.value.set_files({"name": name, "mimeType": "text/csv", "buffer": text.encode()})


def test_a_good_file_is_read_and_drawn(lab):
    assert lab.layout_faults() == []
    before = lab.picture()
    for _ in range(2):  # the same file must arrive again after a reset
        lab.press("Reset")
        expect(lab.readout).to_contain_text("GOOG")
        upload(lab, "mine.csv", csv())
        expect(lab.readout).to_contain_text("File: mine.csv Column: Close Rows: 40, 2024-01-01 to 2024-02-23")
    lab.drag(lab.slider("Window"), -0.05)
    expect(lab.readout).to_contain_text("10 returns")
    assert lab.picture() != before
    assert lab.layout_faults() == []


def test_a_bad_file_shows_its_message_and_the_next_is_read(lab):
    upload(lab, "bad.csv", csv() + "2024-02-26,-3\n")
    expect(lab.notice).to_contain_text("The price on 2024-02-26")
    assert lab.layout_faults() == []
    upload(lab, "mended.csv", csv())
    expect(lab.readout).to_contain_text("File: mended.csv")
    expect(lab.notice).to_have_count(0)


def test_a_file_too_large_for_jupyter_is_refused_and_the_next_is_read(lab):
    upload(lab, "huge.csv", csv().ljust(11_000_000))
    expect(lab.notice).to_contain_text("huge.csv: This file is too large")
    upload(lab, "largest.csv", csv().ljust(10_000_000))
    expect(lab.readout).to_contain_text("File: largest.csv")


def test_reset_revives_a_button_whose_large_file_was_not_held_back(lab):
    # As in a Jupyter without our extension.
    lab.box.get_by_role("button", name="Upload").evaluate("button => button.classList.remove('lattice-upload')")
    with lab.page.expect_websocket():  # the kernel's connection drops, and is made again
        upload(lab, "huge.csv", csv().ljust(11_000_000))
    lab.press("Reset")
    expect(lab.box.locator(".lattice-upload")).to_have_count(1)
    upload(lab, "mine.csv", csv())
    expect(lab.readout).to_contain_text("File: mine.csv")


def test_the_path_box_has_room_in_a_narrow_window(lab):
    lab.page.set_viewport_size({"width": 1024, "height": 768})
    try:
        lab.page.wait_for_function("lab => lab.offsetWidth < 700", arg=lab.box.element_handle())
        assert lab.box.get_by_label("Path").bounding_box()["width"] > 250
    finally:
        lab.page.set_viewport_size(SCREEN)


def test_names_stay_plain_text_while_an_ambiguous_file_is_settled(lab):
    upload(lab, "<b>$x$.csv", "Date;<b>$a$;<i>$b$\n01.02.2024;5,1;7,1\n02.02.2024;5,2;7,3\n05.02.2024;5,0;7,2\n")
    expect(lab.notice).to_contain_text("<b>$x$.csv")
    expect(lab.notice).to_contain_text("'<b>$a$', '<i>$b$'")
    expect(lab.notice.locator("*")).to_have_count(0)
    menu = lab.box.get_by_label("Read as")
    menu.select_option(index=1)
    expect(lab.notice).to_contain_text("day-first")
    menu.select_option("column <b>$a$, day first")
    expect(lab.readout).to_contain_text("File: <b>$x$.csv Column: <b>$a$ Rows: 3, 2024-02-01 to 2024-02-05")
    expect(lab.box.locator("b b, mjx-container, .MathJax")).to_have_count(0)
    assert lab.layout_faults() == []


def test_a_path_is_read_and_enter_reads_it_again(lab, server):
    path = lab.box.get_by_label("Path")
    path.fill("later.csv")
    path.press("Enter")
    expect(lab.notice).to_contain_text("does not exist")
    (server.root / "later.csv").write_text(csv(), encoding="utf-8")
    path.press("Enter")
    expect(lab.readout).to_contain_text("File: later.csv")


def test_long_names_and_two_warnings_still_fit(lab):
    text = csv("Adjusted close of a company with a long name", split=True) + "2024-09-02,52\n"
    upload(lab, "HistoricalData_of_a_company_with_a_long_name_1703456789.csv", text)
    expect(lab.readout).to_contain_text("2-for-1 split")
    expect(lab.readout).to_contain_text("count as one period")
    # Six lines of readout take their room from the picture. Nothing may be cut off, or scroll.
    assert [fault for fault in lab.layout_faults() if "squeezed" not in fault] == []


def test_a_chain_of_two_expiries_is_settled_in_the_menu_and_drawn(notebook):
    lab = notebook.lab(1)
    before = lab.picture()
    quotes = {90: "11.0,11.2,1.0,1.2", 100: "4.4,4.6,4.4,4.6", 110: "1.2,1.4,11.2,11.4"}
    rows = [f"{day},{strike},{prices}\n" for day in ("2030-06-21", "2030-12-20") for strike, prices in quotes.items()]
    upload(lab, "chain.csv", "Expiry,Strike,Call bid,Call ask,Put bid,Put ask\n" + "".join(rows))
    expect(lab.notice).to_contain_text("'2030-06-21', '2030-12-20'")
    assert lab.layout_faults() == []
    lab.box.get_by_label("Read as").select_option("expires 2030-12-20")
    expect(lab.readout).to_contain_text("File: chain.csv Forward: 100 ")  # where the call and the put cost the same
    assert lab.picture() != before and lab.layout_faults() == []


def type_in(lab, label, text):
    with lab.redrawn():
        lab.box.get_by_label(label).fill(text)
        lab.box.get_by_label(label).press("Enter")


def test_a_chain_is_priced_outlasts_the_presets_and_reaches_a_cell(notebook):
    lab, quotes = notebook.lab(1), chain(parts=FLAT)  # half a year at 25%
    lab.press("Reset")
    upload(lab, "dated.csv", quotes.assign(date="2030-01-02", expiry="2030-07-03").to_csv())
    expect(lab.readout).to_contain_text("σ at the money: 25.0%")
    expect(lab.box.get_by_label("Days to expiry")).to_have_value("182")

    upload(lab, "undated.csv", quotes.to_csv())
    expect(lab.readout).to_contain_text("σ at the money: type the Days to expiry")
    type_in(lab, "Days to expiry", "730")
    type_in(lab, "Strike K", "110")
    lab.box.get_by_label("Option").select_option("American call")
    expect(lab.readout).to_contain_text(f"American call at 110: {true_price('call', 110, FLAT):.2f}")
    assert lab.layout_faults() == []

    lab.press("A small fall")
    expect(lab.readout).to_contain_text("σ at the money: 12.5%")
    lab.press("One volatility")
    expect(lab.readout).to_contain_text("Made by Black-Scholes")
    assert lab.layout_faults() == []
    lab.press("Back to undated.csv")
    expect(lab.readout).to_contain_text("σ at the money: 12.5%")
    expect(lab.box.get_by_role("button", name="Back to")).to_have_count(0)

    cell = lab.page.locator(".jp-CodeCell").nth(3)
    cell.locator(".cm-content").click()
    lab.page.keyboard.press("Control+Enter")
    expect(cell.locator(".jp-OutputArea")).to_contain_text("41 strikes, 730 days")
    assert notebook.errors() == []


def test_a_price_file_outlasts_the_presets(lab):
    upload(lab, "mine.csv", csv())
    expect(lab.readout).to_contain_text("File: mine.csv")
    rate = lab.type(lab.slider("Rate r"), "7")
    lab.press("One month's data")
    expect(lab.readout).to_contain_text("21 returns to 2024-02-23")
    expect(rate).to_have_text("7.0")
    lab.press("A day later")
    expect(rate).to_have_text("0.0")
    assert lab.layout_faults() == []
    lab.press("Back to mine.csv")
    expect(lab.readout).to_contain_text("21 returns to 2024-02-23")
    expect(rate).to_have_text("7.0")


def test_a_preset_announces_the_slider_that_it_resets(notebook):
    lab = notebook.lab(2)
    lab.type(lab.slider("σ at the money"), "28")
    lab.press("Like an index")
    expect(lab.box).to_contain_text("This preset also reset: σ at the money.")
    assert lab.layout_faults() == []

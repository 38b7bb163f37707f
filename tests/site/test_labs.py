"""A lab on the static page. The sample lab's picture is a flat colour, so a pixel shows which frame is up."""

import io

import pytest
from PIL import Image
from playwright.sync_api import expect

from tests.site.files import read

pytestmark = pytest.mark.slow

BLUE = 'Blue & "<b>"'


@pytest.fixture
def lab(page, sample_site):
    read(page, sample_site / "02_labs.html")
    return page.locator(".lab").first


def shows(lab, readout, level, *, blue=False):
    expect(lab.locator(".lab-readout:visible")).to_have_text(readout)
    picture = Image.open(io.BytesIO(lab.locator("img:visible").screenshot())).convert("RGB")
    for across in (0.15, 0.9):  # a strip that had slipped would show two frames
        colour = picture.getpixel((int(picture.width * across), picture.height // 2))
        assert colour == pytest.approx((255 * level, 0, 255 * blue), abs=5)


def test_presets_are_buttons_under_their_own_names(lab):
    expect(lab.locator("figcaption")).to_have_text("Lab: Paint <u>")
    expect(lab.get_by_role("button")).to_have_text(["Nearly all", BLUE, "↺ Reset"])
    shows(lab, "Twice <i>: 0.50", 0.25)
    lab.get_by_role("button", name="Nearly all").tap()
    shows(lab, "Twice <i>: 1.86", 0.93)
    expect(lab.get_by_role("button", pressed=True)).to_have_text("Nearly all")
    expect(lab.get_by_role("slider", name="Level")).to_have_attribute("aria-valuetext", "93%")
    lab.get_by_role("button", name="Reset").tap()
    shows(lab, "Twice <i>: 0.50", 0.25)


def test_the_keyboard_walks_the_slider_through_every_frame(page, lab):
    lab.get_by_role("slider").press("Home")
    for percent in [0, 10, 20, 25, 30, 40, 50, 60, 70, 80, 90, 93]:
        shows(lab, f"Twice <i>: {percent / 50:.2f}", percent / 100)
        page.keyboard.press("ArrowRight")
    shows(lab, "Too <hot> & bright", 1)


def test_the_slider_carries_on_from_a_preset(page, lab):
    lab.get_by_role("button", name=BLUE).press("Enter")
    shows(lab, "Twice <i>: 5.00", 0.25, blue=True)
    for key in ["Tab", "Tab", "ArrowRight"]:
        page.keyboard.press(key)
    shows(lab, "Twice <i>: 6.00", 0.3, blue=True)
    expect(lab.locator(".lab-settings:visible")).to_have_text("Kind: tenfold Level: 30% Tint: yes")
    expect(lab).to_contain_text("other controls work in the notebook")
    expect(lab.get_by_role("button", pressed=True)).to_have_count(0)


def test_a_finger_moves_the_slider(lab):
    lab.get_by_role("slider").tap()  # in the middle, which is the seventh of thirteen stops
    shows(lab, "Twice <i>: 1.00", 0.5)


def test_a_lab_with_no_slider_has_only_buttons(page, lab):
    bare = page.locator(".lab").last
    expect(bare.get_by_role("slider")).to_have_count(0)
    bare.get_by_role("button", name="Blue").tap()
    page.wait_for_function("document.images[document.images.length - 1].src.endsWith('.webp')")
    shows(bare, "Twice <i>: 0.00", 0, blue=True)


def test_the_still_is_what_prints(page, lab):
    lab.get_by_role("button", name=BLUE).tap()
    page.emulate_media(media="print")
    shows(lab, "Twice <i>: 0.50", 0.25)
    expect(lab.get_by_role("button")).to_have_count(0)


def test_the_still_remains_without_javascript(phone, sample_site):
    page = phone.browser.new_page(java_script_enabled=False)
    page.goto((sample_site / "02_labs.html").as_uri())
    lab = page.locator(".lab").first
    shows(lab, "Twice <i>: 0.50", 0.25)
    expect(lab.get_by_role("button")).to_have_count(0)
    page.close()

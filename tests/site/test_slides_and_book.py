"""The slides and the book, on the screen and on paper."""

import re
from urllib.parse import unquote

import pytest
from bs4 import BeautifulSoup
from playwright.sync_api import expect

from tests.notebooks.lessons import LESSONS, REFERENCE, cells
from tests.site.files import present, printed_sheets, read
from tests.site.test_reading_offline import A4_BETWEEN_MARGINS, OFF_THE_PAPER, UNRENDERED

pytestmark = pytest.mark.slow

# The slides that hold something which passes their edge, or is cut off by a scroller.
CUT_OFF = """slides => slides.filter(slide => {
    const edge = slide.getBoundingClientRect();
    return [...slide.querySelectorAll("p, pre, img, table, button, div.math, mjx-container > svg")].some(node => {
        const box = node.getBoundingClientRect();
        const isOutside = box.top < edge.top || box.bottom > edge.bottom
            || box.left < edge.left || box.right > edge.right;
        return box.height && (isOutside || node.scrollWidth > node.clientWidth + 1 && node.matches("p, pre, div"));
    });
}).map(slide => slide.textContent.slice(0, 100))"""


@pytest.fixture
def screen(page):
    page.set_viewport_size({"width": 1280, "height": 720})
    return page


def test_a_clicker_presents_the_tagged_cells_and_the_labs_work(screen, sample_site):
    read(screen, sample_site / "02_labs.html")
    screen.get_by_role("link", name="This lesson as slides").click()
    screen.wait_for_selector(".reveal.ready")
    slide = screen.locator("section.present")
    expect(slide).to_have_text(re.compile(r"^Two labs\s*A dingo and a koala.$"))
    expect(slide.get_by_text("dingo")).to_be_hidden()
    expect(screen.locator(".navigate-right .controls-arrow")).to_be_in_viewport(ratio=1)
    screen.keyboard.press("PageDown")
    expect(slide.get_by_text("dingo")).to_be_visible()
    screen.keyboard.press("PageDown")
    expect(slide.locator("pre")).to_have_count(0)
    slide.get_by_role("button", name="Nearly all").press("Space")
    expect(slide.locator(".lab-readout:visible")).to_have_text("Twice <i>: 1.86")
    slide.get_by_role("slider").press("ArrowLeft")
    expect(slide.locator(".lab-readout:visible")).to_have_text("Twice <i>: 1.80")
    screen.keyboard.press("PageDown")
    expect(slide).to_contain_text("Too long")
    assert slide.evaluate_all(CUT_OFF) == []


@pytest.mark.parametrize("lesson", LESSONS, ids=lambda lesson: lesson.stem)
def test_each_slide_fits_the_screen_and_prints_whole_on_one_landscape_sheet(screen, course_site, lesson):
    present(screen, course_site / "slides" / f"{lesson.stem}.html")
    count = sum(cell["metadata"]["slideshow"]["slide_type"] == "slide" for cell in cells(lesson))
    slides = screen.locator(".slides > section")
    for number in range(count):
        screen.evaluate("number => Reveal.slide(number)", number)
        assert slides.nth(number).evaluate_all(CUT_OFF) == []
    assert screen.locator("[data-mjx-error], .math:not(:has(svg))").count() == 0
    assert printed_sheets(screen) == [(297, 210)] * count
    screen.emulate_media(media="print")
    assert screen.locator(".slides > section:visible").count() == count
    assert screen.locator(".fragment:visible").count() == screen.locator(".fragment").count()
    assert slides.evaluate_all(CUT_OFF) == []


def test_the_book_prints_on_a4_with_each_chapter_on_a_new_sheet(screen, sample_site):
    read(screen, sample_site / "index.html")
    screen.get_by_role("link", name="The book").click()
    expect(screen.get_by_text("31337")).to_be_visible()
    expect(screen.get_by_text("still being drawn")).to_have_count(0)
    expect(screen.locator("form, button")).to_have_count(0)
    screen.get_by_role("link", name="the next lesson", exact=True).click()
    expect(screen.locator(":target h2")).to_have_text("Where it leads")
    sheets = printed_sheets(screen)
    assert set(sheets) == {(210, 297)} and len(sheets) > screen.locator(".chapter").count() == 4


def test_the_book_holds_the_course_and_its_links_stay_inside_it(course_site):
    book = BeautifulSoup((course_site / "book.html").read_text(encoding="utf-8"), "html.parser")
    assert [chapter["id"] for chapter in book.select(".chapter")] == [page.stem for page in LESSONS + REFERENCE]
    assert len(book.select("nav a")) == len(book.select(".chapter :is(h1, h2)"))
    ids = [part["id"] for part in book.select("[id]")]
    links = {unquote(link["href"]) for link in book.select("a[href]") if not re.match("https?:", link["href"])}
    assert len(ids) == len(set(ids)) and links - {f"#{name}" for name in ids} == {"index.html"}


def test_the_whole_book_is_typeset_and_fits_the_paper(page, course_site):
    page.set_viewport_size(A4_BETWEEN_MARGINS)
    page.emulate_media(media="print")
    read(page, course_site / "book.html")
    assert page.evaluate(UNRENDERED) == []
    assert page.evaluate(OFF_THE_PAPER) == []

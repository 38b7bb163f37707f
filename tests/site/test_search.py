"""Search, from the disk and with no network."""

from urllib.parse import quote

import pytest
from playwright.sync_api import expect

from tests.site.files import read

pytestmark = pytest.mark.slow

EXERCISE = "Exercise 3.2: a long way down"


def search(page, site, query):
    page.goto(f"{(site / 'search.html').as_uri()}?q={quote(query)}")
    expect(page.locator("#search-results h1")).to_be_visible()
    return page.locator("ul.search a")


def test_the_box_leads_to_the_results(page, sample_site):
    page.set_viewport_size({"width": 1280, "height": 720})
    read(page, sample_site / "index.html")
    page.get_by_placeholder("Search").fill("wombat")
    page.keyboard.press("Enter")
    expect(page.locator("ul.search a")).to_have_text(["A sample lesson"], timeout=30_000)


@pytest.mark.parametrize("query", ["Ito", "ITÔ", "3.2", "exercise 3.2", "hedging", "bold claims"])
def test_accents_case_and_endings_do_not_matter_and_a_number_is_taken_whole(page, sample_site, query):
    expect(search(page, sample_site, query)).to_have_text([EXERCISE])


@pytest.mark.parametrize(("query", "reply"), [("<i>zebra", "No sections found for “<i>zebra”."), ("(", "Type a word")])
def test_a_search_that_finds_nothing_says_so(page, sample_site, query, reply):
    expect(search(page, sample_site, query)).to_have_count(0)
    expect(page.locator("#search-results")).to_contain_text(reply)


def test_a_result_quotes_its_sentence_as_text(page, sample_site):
    search(page, sample_site, "bold claim")
    expect(page.locator("ul.search p")).to_have_text("A bold claim: <img src=x>.")


@pytest.mark.parametrize(("query", "word"), [("ito", "Itô"), ("3.2", "3.2")])
def test_a_result_opens_at_the_marked_word(page, sample_site, query, word):
    search(page, sample_site, query).click()
    page.wait_for_url("**/01_next.html*")
    page.evaluate("MathJax.startup.promise")
    expect(page.locator("article mark")).to_have_text([word])
    expect(page.locator("article mark")).to_be_in_viewport()


def test_a_solution_is_not_quoted_and_opens_only_for_its_own_words(page, sample_site):
    search(page, sample_site, "quokka")
    expect(page.locator("ul.search p")).to_have_text("In a folded part of this section.")
    page.locator("ul.search a").click()
    expect(page.locator("article mark")).to_be_in_viewport()
    search(page, sample_site, "the").first.click()
    expect(page.locator("article mark").first).to_be_visible()
    expect(page.locator("details[open]")).to_have_count(0)


def test_a_word_that_the_themes_icons_hold_is_marked_without_error(page, sample_site):
    page.goto(f"{(sample_site / '00_sample.html').as_uri()}?highlight=light+mode+contents+weight")
    expect(page.locator("mark")).to_have_text(["weight"])

"""Exercises, practice and the tally, as a reader uses them."""

import json
import re
import shutil

import pytest
from playwright.sync_api import expect

from course_tools.site import export_site
from tests.site.files import read

pytestmark = pytest.mark.slow

LESSON = "03_answers.html"


@pytest.fixture
def lesson(page, sample_site):
    read(page, sample_site / LESSON)
    yield page
    page.evaluate("localStorage.clear()")


def answer(page, name, *typed):
    form = page.get_by_role("form", name=name)
    for box, text in zip(form.get_by_role("textbox").all(), typed, strict=False):
        box.fill(str(text))
    form.get_by_role("textbox").first.press("Enter")
    return form.get_by_role("status")


def share_price(page):
    return int(re.search(r"costs \$(\d+)", page.locator(".statement").inner_text())[1])


def test_an_exercise_names_a_slip_and_accepts_the_answer(lesson):
    expect(answer(lesson, "Exercise 2.2", "10.29")).to_contain_text("Not yet. You used the real-world probability")
    expect(answer(lesson, "Exercise 2.2", "6,25")).to_contain_text("Correct.")
    lesson.keyboard.type("1")
    expect(lesson.get_by_role("form", name="Exercise 2.2").get_by_role("status")).to_have_text("")


def test_each_box_has_a_label_and_is_in_its_exercises_section(lesson):
    section = lesson.locator("section section", has_text="Exercise 2.1: try it")
    section.get_by_label("price").fill("10.18")
    section.get_by_role("button", name="Check").tap()
    expect(section.get_by_role("status")).to_contain_text("Right so far: price. Still to do:")
    expect(section.locator("pre")).to_have_text("table = [4711]")


def test_a_choice_is_made_from_the_keyboard(lesson):
    form = lesson.get_by_role("form", name="Exercise 2.4")
    form.get_by_role("radio").first.press("ArrowRight")
    lesson.keyboard.press("Enter")
    expect(form.get_by_role("status")).to_contain_text("Correct.")
    lesson.reload()
    expect(form.get_by_role("radio", name="b")).to_be_checked()


def test_an_exercise_in_code_leads_to_the_notebooks(lesson):
    lesson.locator("section section", has_text="Exercise 2.3: try it").get_by_role("link", name="How to get").click()
    expect(lesson.locator(":target")).to_contain_text("python run.py")


def test_what_is_typed_stays_text(lesson):
    typed = r"<img src=x onerror=alert(1)> \(x\)"
    expect(answer(lesson, "Exercise 2.2", typed)).to_contain_text("Type one number")
    lesson.reload()
    expect(lesson.get_by_role("form", name="Exercise 2.2").get_by_role("textbox")).to_have_value(typed)
    expect(lesson.locator("article img")).to_have_count(0)


def test_practice_has_slips_follow_through_a_scheme_the_working_and_the_tree(lesson):
    number, practice = share_price(lesson), lesson.locator(".practice")
    expect(practice.locator(".statement")).to_contain_text("</script><!-- <script>")
    expect(practice.locator(".statement mjx-container")).to_have_count(1)
    expect(practice.locator(".statement figure svg")).to_contain_text(f"{2 * number}.00")
    replies = answer(lesson, "Double <it>", number / 2, number / 2 + 1)
    expect(replies).to_contain_text(["<Halved>.", "This follows from what you gave for (a)", "Not answered", "Not an"])
    practice.get_by_label("the second").check()
    replies = answer(lesson, "Double <it>", 2 * number + 0.2, 2 * number + 1, "It is one more.")
    expect(replies).to_contain_text(["Correct", "Correct", "Correct", "One mark for a numbat."])
    expect(practice.get_by_text("bilby")).to_be_hidden()
    practice.get_by_text("The working", exact=True).click()
    expect(practice.get_by_text("bilby")).to_be_visible()
    expect(lesson.locator(".score")).to_contain_text("Practice: 1 of 2 questions done.")


def test_new_numbers_are_remembered_and_a_question_stays_done(lesson):
    first = share_price(lesson)
    lesson.get_by_role("button", name="New numbers").click()
    second = share_price(lesson)
    lesson.get_by_role("button", name="Next question").click()
    expect(lesson.locator(".statement")).to_be_focused()
    answer(lesson, "Halving", "3/2")
    expect(answer(lesson, "Halving", "7")).to_contain_text("Not yet")
    lesson.reload()
    assert share_price(lesson) == second != first
    expect(lesson.get_by_role("option")).to_have_text(["1. Double <it>", "2. Halving ✓"])


def test_answers_outlast_the_browser_and_a_new_export(
    phone, chromium_path, sample_lessons, sample_questions, sample_site, tmp_path
):
    folder = shutil.copytree(sample_site, tmp_path / "site")

    def open_browser():
        return phone.browser.browser_type.launch_persistent_context(tmp_path / "profile", executable_path=chromium_path)

    with open_browser() as browser:
        read(page := browser.new_page(), folder / LESSON)
        answer(page, "Exercise 2.2", "25/4")
        answer(page, "Exercise 2.1", 1, 2, 3)
    with sample_questions():
        export_site(sample_lessons[3:], folder, solutions=False)
    with open_browser() as browser:
        read(page := browser.new_page(), folder / "index.html")
        expect(page.locator(".score")).to_contain_text(
            "1 of 3 right. Left: 2.1 (tried), 2.4. In the notebook only: 2.3"
        )
        page.get_by_role("link", name="2.1").click()
        expect(page.locator(":target").get_by_label("price")).to_have_value("3")
        expect(page.get_by_role("form", name="Exercise 2.2")).to_contain_text("Correct.")


def test_format_1_still_opens_and_nothing_else_is_touched(lesson):
    others = {"lattice-course/2/exercise/2.2": "from a later edition", "lattice-course/1/exercise/9.1": "{}"}
    stored = {
        "lattice-course/1/exercise/2.2": '{"typed": [["6.25"]], "checked": true, "state": "right"}',
        "lattice-course/1/practice/halving": '{"seed": 3, "typed": [], "checked": false, "state": "right"}',
        "lattice-course/1/exercise/2.1": "{cut sho",
    }
    lesson.evaluate("stored => Object.assign(localStorage, stored) && null", stored | others)
    lesson.reload()
    expect(lesson.locator(".score")).to_contain_text(re.compile("1 of 3 right.*1 of 2 questions"))
    for respond, score in [("dismiss", "1 of 3 right"), ("accept", "0 of 3 right.*0 of 2 questions")]:
        lesson.once("dialog", lambda dialog, respond=respond: getattr(dialog, respond)())
        lesson.get_by_role("button", name="Clear my answers").click()
        expect(lesson.locator(".score")).to_contain_text(re.compile(score))
    kept = json.loads(lesson.evaluate("JSON.stringify(localStorage)"))
    assert {key: value for key, value in kept.items() if key.startswith("lattice-course")} == others


def test_marking_works_where_storage_is_blocked(phone, sample_site):
    with phone.new_page() as page:
        page.add_init_script("Object.defineProperty(window, 'localStorage', {get() { throw new DOMException() }})")
        read(page, sample_site / LESSON)
        expect(answer(page, "Exercise 2.2", "6.25")).to_contain_text("Correct.")
        expect(page.locator(".score")).to_contain_text(re.compile("1 of 3 right.*not keeping your answers"))

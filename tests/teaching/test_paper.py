import html
import re

import pytest

from course_lib.questions.rounding import by_hand
from course_tools.teaching.sheet import read_sheet
from course_tools.teaching.variants import draw_variants
from tests.questions.independent import numbers_in
from tests.teaching.sheets import AWKWARD, run, write_sheet


def paper(sheet, variants=1):
    """The HTML of each paper and its scheme."""
    assert run("paper", sheet, sheet.parent / "exam", "--variants", variants, "--seed", 7) == 0
    pages = (sorted((sheet.parent / "exam" / part).iterdir()) for part in ("papers", "schemes"))
    return [[path.read_text(encoding="utf-8") for path in pair] for pair in zip(*pages, strict=True)]


def words(page):
    return " ".join(html.unescape(re.sub("<[^>]*>", " ", page.partition("</style>")[2])).split())


def test_a_paper_asks_and_only_its_scheme_answers(tmp_path):
    sheet, codes = write_sheet(tmp_path, "exercise_or_hold", "american_call_with_a_yield"), set()
    for (asked, scheme), questions in zip(
        paper(sheet, 3), draw_variants(read_sheet(sheet), 3, 7).questions, strict=True
    ):
        [code] = set(re.findall(r"code (\w+)", asked + scheme))
        codes.add(code)
        assert "Points in all: 3." in asked and "seed" not in asked and "--seed 7" in scheme
        for question in questions:
            assert all(line in words(asked) for line in (question.statement.text, *question.statement.prompts))
            assert all(step in words(scheme) and step not in words(asked) for step in question.working)
            assert all(f"<b>{answer}</b>" in scheme for answer in question.answers)
            assert all(slip.reply in words(scheme) for rule in question.parts.values() for slip in rule.slips)
        assert not set(questions[1].answer) & set(numbers_in(words(asked)))
    assert len(codes) == 3


def test_a_blank_tree_is_the_same_whatever_the_numbers(tmp_path):
    pairs = paper(write_sheet(tmp_path, "american_call_with_a_yield"), 4)
    blank, filled = (
        {re.search("<figure>.*</figure>", page).group() for page in kind} for kind in zip(*pairs, strict=True)
    )
    assert len(blank) == 1 and "exercised" not in blank.pop()
    assert len(filled) == 4 and all("exercised early" in tree for tree in filled)


def test_a_tree_shows_what_is_given_with_the_highest_on_top(tmp_path):
    sheet = write_sheet(tmp_path, "american_put")
    [[asked, _]], [[question]] = paper(sheet), draw_variants(read_sheet(sheet), 1, 7).questions
    spot, up, down = numbers_in(question.text)[:3]
    shown = sorted(tuple(map(float, text)) for text in re.findall(r'<text x="(\S+)" y="(\S+)">([\d.]+)<', asked))
    assert [text[2] for text in shown] == pytest.approx([spot * f for f in (1, up, down, up**2, up * down, down**2)])


def test_halves_round_as_by_hand():
    assert [by_hand(number, 2) for number in (190 - 122.825, -0.125, -0.001, 1.004)] == [
        "67.18",
        "-0.13",
        "0.00",
        "1.00",
    ]


def test_a_teachers_text_stays_text(tmp_path):
    [pages] = paper(write_sheet(tmp_path, "mine.py:awkward", title=AWKWARD))
    assert all(words(page).startswith(AWKWARD) and "<b>a</b>" not in page for page in pages)


def test_an_earlier_set_is_neither_overwritten_nor_added_to(tmp_path, capsys):
    sheet, exam = write_sheet(tmp_path, "crr_step"), tmp_path / "exam"
    paper(sheet, 2)
    for path in exam.glob("*/*_01.html"):
        path.unlink()
    before = {path: path.read_bytes() for path in exam.glob("*/*")}
    assert run("paper", sheet, exam) == 1 and "paper_02.html exists already" in capsys.readouterr().err
    assert {path: path.read_bytes() for path in exam.glob("*/*")} == before


def test_it_prints_on_a4_with_room_to_write_in_each_node(tmp_path, chromium_path):
    chromium = pytest.importorskip("tests.browser.jupyterlab").chromium
    [[asked, _]] = paper(write_sheet(tmp_path, "three_step_crr", "kamrad_ritchken_tree"))
    with chromium(chromium_path) as window:
        page = window.new_page()
        page.set_content(asked)
        boxes = [node.bounding_box() for node in page.locator("rect").all()]
        printed = page.pdf(prefer_css_page_size=True)
    assert len(boxes) == 10 + 9 and all(
        box["width"] > 30 / 25.4 * 96 and box["height"] > 15 / 25.4 * 96 for box in boxes
    )
    sizes = re.findall(rb"/MediaBox \[0 0 (\S+) (\S+)\]", printed)
    assert [[round(float(side) / 72 * 25.4) for side in size] for size in sizes] == [[210, 297]] * 2

import html
import re

import pytest

from course_lib.questions.rounding import by_hand
from course_tools.teaching.sheet import read_sheet
from course_tools.teaching.variants import draw_variants
from tests.questions.independent import numbers_in
from tests.teaching import exam
from tests.teaching.exam import write_exam
from tests.teaching.sheets import AWKWARD, run, write_sheet


def paper(sheet, variants=1):
    """The HTML of each paper and its scheme."""
    assert run("paper", sheet, sheet.parent / "exam", "--variants", variants, "--seed", 7) == 0
    pages = (sorted((sheet.parent / "exam" / part).iterdir()) for part in ("papers", "schemes"))
    return [[path.read_text(encoding="utf-8") for path in pair] for pair in zip(*pages, strict=True)]


def words(page):
    return " ".join(html.unescape(re.sub("<[^>]*>", " ", page.partition("</style>")[2])).split())


def lines(page):
    """The words of each heading, paragraph and row of a table, with a bar between cells."""
    body = re.sub("<figure>.*?</figure>", "", page.partition("</style>")[2])
    body = re.sub(r"<tr>.*?(?=<tr>|</table>)", lambda row: re.sub("</?p>|\n", " ", row[0]), body, flags=re.DOTALL)
    pieces = re.split("</h.>|</p>|<tr>|</table>", re.sub(r"<t[dh]\b", r"|\g<0>", body))
    return [re.sub(r"code \w+", "code", line) for piece in pieces if (line := words(f"</style>{piece}"))]


def test_a_paper_says_just_this(tmp_path):
    [[asked, _]] = paper(write_exam(tmp_path, weighted=6, proof=14, paths=5, rates=0))
    assert lines(asked) == [
        "Mid-term",
        "Paper 1, code. Total points: 25.",
        "Time allowed: 50 minutes.",
        "Use a table of Φ .",
        "Name",
        "Student id",
        "Question 1 6 points",
        "Pay $5 or $6.",
        "| Strike | Call | Put",
        "| 90 | | 4.25",
        "Keep every digit while you work, and round only your answers.",
        "(a) The put (to 2 decimals) [3 points]",
        "(b) Three puts (to 1 decimal) [2 points]",
        '(c) The trade ("buy" or "sell") [1 point]',
        "Working for question 1",
        "Question 2 14 points",
        "There is no arbitrage.",
        "(a) Show that d < R (a written answer) [4 points]",
        "(b) R (to 2 decimals) [2 points]",
        "(c) Show the converse (a written answer) [8 points]",
        "Working for question 2",
        "Question 3 5 points",
        "A lookback. Keep every digit while you work, and round only your answers.",
        *(f"{part} (a whole number) [1 2 \N{FRACTION SLASH} 3 points]" for part in ("(a) x", "(b) y", "(c) z")),
        "Working for question 3",
        "Question 4 0 points",
        "A bond.",
        "Its price (to 2 decimals) [0 points]",
        "Working for question 4",
    ]
    assert [room.count("<div") for room in re.findall('(?:<div class="lines"></div>)+', asked)] == [12, 24]
    assert "<script" not in asked and asked.count("<math") == 2


def test_a_scheme_says_just_this(tmp_path):
    [[_, scheme]] = paper(write_exam(tmp_path, weighted=4.5, proof=14))
    assert lines(scheme)[1] == "Mark scheme for paper 1, code. Total points: 18.5."
    assert lines(scheme)[5:] == [
        "Question 1 4.5 points",
        "Pay $5 or $6.",
        "| Strike | Call | Put",
        "| 90 | | 4.25",
        "| Part| Points| Answer| Known slips",
        "| (a) The put (to 2 decimals)| 2.25 | 7.10 Accept 7.07 to 7.14, but not a slip. | 7.13 : Discount it. "
        "9.00 : Use q u .",
        "| (b) Three puts (to 1 decimal)| 1.5 | 21.3 Follow through from (a): 3 × a. | 30.0 : Too many.",
        '| (c) The trade ("buy" or "sell")| 0.75 | buy | sell : It is cheap.',
        "First this.",
        "Then that.",
        "Question 2 14 points",
        "There is no arbitrage.",
        "| Part| Points| Answer| Known slips",
        "| (a) Show that d < R (a written answer)| 4 | One mark for the trade.",
        "| (b) R (to 2 decimals)| 2 | 1.05 |",
        "| (c) Show the converse (a written answer)| 8 | Two marks for the measure.",
        "Suppose not.",
    ]


def test_the_preview_rounds_a_half_upwards(capsys):
    assert run("questions", "copy_a_claim", "--seed", 8) == 0
    assert "(c) 10.73: That is the expected payoff" in capsys.readouterr().out  # 0.775 × 6 + 0.225 × 27 = 10.725


def test_the_preview_rounds_and_allows_as_the_scheme_does(capsys):
    assert run("questions", f"{exam.__file__}:weighted") == 0
    assert capsys.readouterr().out.partition("Marking\n")[2].splitlines() == [
        "  (a) Accept 7.07 to 7.14, but not a slip.",
        "  (b) Follow through from (a): 3 × a.",
        "",
        "Slips",
        "  (a) 7.13: Discount it.",
        r"  (a) 9.00: Use \(q_{u}\).",
        "  (b) 30.0: Too many.",
        "  (c) sell: It is cheap.",
    ]


def test_every_path_and_every_rate_is_printed_in_its_place(tmp_path):
    def numbers(figure):
        found = re.findall(r'<text x="(\S+)" y="(\S+)">([\d.%]+)<', figure)
        return " ".join(text for *_, text in sorted(found, key=lambda each: (float(each[0]), float(each[1]))))

    [pages] = paper(write_exam(tmp_path, paths=1, rates=1))
    assert [numbers(figure) for page in pages for figure in re.findall("<figure>.*?</figure>", page)] == [
        "100.00 120.00 90.00 144.00 108.00 108.00 81.00",
        "4.05% 4.05% 4.05%",
        "100.00 7.03 120.00 5.71 90.00 9.05 144.00 0.00 108.00 12.00 108.00 0.00 81.00 19.00",
        "4.05% 92.37 4.05% 96.11 4.05% 96.11 100.00 100.00 100.00",
    ]
    # Each branch ends at the middle of a node's left side, and in a tree of paths no two end at the same one.
    figure = re.search("<figure>.*?</figure>", pages[0])[0]
    branches = [list(map(float, each)) for each in re.findall(r'd="M(\S+) (\S+)l(\S+) (\S+)"', figure)]
    boxes = [(float(x), float(y) + 31) for x, y in re.findall(r'<rect x="(\S+)" y="(\S+)"', figure)]
    assert sorted((x + across, y + down) for x, y, across, down in branches) == sorted(boxes[1:])


def test_a_paper_asks_and_only_its_scheme_answers(tmp_path):
    sheet, codes = write_sheet(tmp_path, "exercise_or_hold", "american_call_with_a_yield"), set()
    for (asked, scheme), questions in zip(
        paper(sheet, 3), draw_variants(read_sheet(sheet), 3, 7).questions, strict=True
    ):
        [code] = set(re.findall(r"code (\w+)", asked + scheme))
        codes.add(code)
        assert "Total points: 3." in asked and "seed" not in asked and "--seed 7" in scheme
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
    sheet, folder = write_sheet(tmp_path, "crr_step"), tmp_path / "exam"
    paper(sheet, 2)
    for path in folder.glob("*/*_01.html"):
        path.unlink()
    before = {path: path.read_bytes() for path in folder.glob("*/*")}
    assert run("paper", sheet, folder) == 1 and "paper_02.html exists already" in capsys.readouterr().err
    assert {path: path.read_bytes() for path in folder.glob("*/*")} == before


@pytest.mark.slow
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

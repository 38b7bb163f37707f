import base64
import re
from fractions import Fraction

import pytest

from course_lib.questions import Number, Written, bank, find
from course_lib.questions._diagram import Diagram
from course_tools.teaching.sheet import read_sheet
from course_tools.teaching.variants import draw_variants
from tests.teaching.exam import write_exam
from tests.teaching.moodle import read_bank, seen
from tests.teaching.sheets import AWKWARD, run, write_sheet


def quiz(sheet, variants=1):
    assert run("quiz", sheet, sheet.with_suffix(".xml"), "--variants", variants, "--seed", 7) == 0
    return read_bank(sheet.with_suffix(".xml"))


def test_each_question_has_a_category_of_variants(tmp_path):
    found = quiz(write_sheet(tmp_path, "crr_step", "crr_step", title="/2026/27 <week> 3/"), variants=3)
    path = ("$course$", "top", "/ 2026/27 <week> 3 /")
    assert list(found) == [(*path, "01 crr_step (1 point)"), (*path, "02 crr_step (2 points)")]
    assert [len(variants) for variants in found.values()] == [3, 3]
    assert len({cloze.text for variants in found.values() for cloze in variants}) == 6


@pytest.mark.slow
def test_moodle_marks_the_bank_as_we_do(tmp_path, monkeypatch):
    sheet = write_sheet(tmp_path, *(template.name for template in bank()[:100]))
    picture = find("two_step_put").pose(0).tree.picture()
    monkeypatch.setattr(Diagram, "picture", lambda _: picture)  # drawing is slow, and has a test of its own
    posed = zip(*draw_variants(read_sheet(sheet), 3, 7).questions, strict=True)
    for variants, questions in zip(quiz(sheet, 3).values(), posed, strict=True):
        for cloze, question in zip(variants, questions, strict=True):
            if any(isinstance(rule, Written) for rule in question.parts.values()):
                assert cloze.element.get("type") == "essay"
                continue
            assert cloze.text.startswith(question.statement.text.partition("\n")[0])
            assert cloze.working.endswith(question.solution[-1])
            whole = sum(box.weight for box in cloze.boxes)
            assert [Fraction(box.weight, whole) for box in cloze.boxes] == question.statement.shares
            for box, rule, answer in zip(cloze.boxes, question.parts.values(), question.answers, strict=True):
                assert [box.mark(slip.answer) for slip in rule.slips] == [(0, slip.reply) for slip in rule.slips]
                if not isinstance(rule, Number):
                    assert box.mark(answer)[0] == 1 and [entry[0] for entry in box.entries] == list(rule.options)
                    continue
                assert box.entries[0][:2] == (f"{answer}:0", 1), "this is the answer that Moodle shows"
                hair = 10.0 ** -(rule.decimals + 3)
                ends = (*rule.interval(rule.right), rule.right - rule.tolerance, rule.right + rule.tolerance)
                for typed in (rule.right, *(end + off for end in ends for off in (-hair, hair))):
                    assert box.mark(typed)[0] == bool(rule.mark(typed))


def test_a_quiz_question_says_and_marks_just_this(tmp_path, capsys):
    [[cloze]] = quiz(write_exam(tmp_path, weighted=6)).values()
    assert [line.strip() for line in cloze.text.splitlines()] == [
        "Pay $5 or $6.",
        "StrikeCallPut904.25Keep every digit while you work, and round only your answers.",
        "(a) The put (to 2 decimals)",
        "(b) Three puts (to 1 decimal)",
        "(c) The trade",
        "Type each number with a decimal point and the keyboard's minus, as in -6.25: no comma, fraction or % sign.",
    ]
    assert re.findall("<td.*?>(.*?)</td>", cloze.element.findtext("questiontext/text")) == ["90", "", "4.25"]
    assert cloze.working == "First this.\nThen that.\nAnswer: (a) 7.10; (b) 21.3; (c) buy."
    put, three, trade = cloze.boxes
    assert [box.weight for box in cloze.boxes] == [3, 2, 1]
    assert [n for n in range(700, 720) if put.mark(n / 100)[0]] == [707, 708, 709, 710, 711, 714]
    replies = [put.mark(typed)[1] for typed in (7.07, 7.13, 7.16, 8.97, 8)]
    assert replies == ["Good.", "Discount it.", "Discount it.", r"Use \(q_{u}\).", ""]
    assert [three.mark(typed) for typed in (21.3, 21.4, 30)] == [(1, ""), (0, ""), (0, "Too many.")]
    assert trade.entries == [("buy", 1, ""), ("sell", 0, "It is cheap.")]
    said = capsys.readouterr().out
    assert "Question 1 loses its follow-through marks" in said and "Copy the sheet's instructions" in said


def test_a_question_with_a_written_part_is_an_essay_whose_scheme_only_the_marker_sees(tmp_path, capsys):
    [[essay]] = quiz(write_exam(tmp_path, proof=7)).values()
    prompts = [
        r"(a) Show that \(d < R\) (a written answer) [2/7 of the marks]",
        "(b) R (to 2 decimals) [1/7 of the marks]",
        "(c) Show the converse (a written answer) [4/7 of the marks]",
    ]
    assert essay.element.get("type") == "essay" and essay.text.splitlines() == ["There is no arbitrage.", *prompts]
    assert r"\(d &#60; R\)" in essay.element.findtext("questiontext/text"), "Moodle's filter needs the brackets bare"
    scheme = seen(essay.element.findtext("graderinfo/text")).splitlines()
    assert scheme[::2] == prompts and scheme[1::2] == ["One mark for the trade.", "1.05", "Two marks for the measure."]
    assert "Question 1 has a written part" in capsys.readouterr().out


def test_a_teachers_text_stays_text(tmp_path):
    [[cloze]] = quiz(write_sheet(tmp_path, "mine.py:awkward")).values()
    number, choice = cloze.boxes
    assert cloze.text.count(AWKWARD) == 2 and cloze.working.startswith(AWKWARD)
    assert number.entries[0][1:] == (1, AWKWARD) and number.mark(-1) == (0, AWKWARD)
    assert choice.entries == [("%50%c", 0, "No."), (AWKWARD, 1, ""), ("=b", 0, AWKWARD + "\\")]
    assert not re.search(r"\{#|\$\$|\\(?![()])|@@", "".join(cloze.element.itertext())), (
        "Moodle's filters would act on it"
    )


def test_trees_are_embedded_and_the_blank_is_the_same_whatever_the_numbers(tmp_path):
    [variants] = quiz(write_sheet(tmp_path, "american_call_with_a_yield"), variants=2).values()

    def picture(cloze, tag):
        file, text = cloze.element.find(f"{tag}/file[@encoding='base64']"), cloze.element.findtext(f"{tag}/text")
        source, alt = re.search(r'<img src="(.*?)" alt="(.+?)"', text).groups()
        assert source == f"@@PLUGINFILE@@{file.get('path')}{file.get('name')}"
        assert base64.b64decode(file.text).startswith(b"\x89PNG")
        return file.text, alt

    assert len({picture(cloze, "questiontext") for cloze in variants}) == 1
    assert len({picture(cloze, "generalfeedback") for cloze in variants}) == 2


@pytest.mark.parametrize("name", ["week.xml", "week.toml"])
def test_no_file_is_overwritten(tmp_path, capsys, name):
    sheet = write_sheet(tmp_path, "crr_step")
    quiz(sheet)
    before = (tmp_path / name).read_bytes()
    assert run("quiz", sheet, tmp_path / name) == 1 and "exists already" in capsys.readouterr().err
    assert (tmp_path / name).read_bytes() == before

import base64
import re

import pytest

from course_lib.questions import Number, bank, find
from course_lib.questions._diagram import Diagram
from course_tools.teaching.sheet import read_sheet
from course_tools.teaching.variants import draw_variants
from tests.teaching.moodle import read_bank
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


def test_moodle_marks_the_bank_as_we_do(tmp_path, monkeypatch):
    sheet = write_sheet(tmp_path, *(template.name for template in bank()[:100]))
    picture = find("two_step_put").pose(0).tree.picture()
    monkeypatch.setattr(Diagram, "picture", lambda _: picture)  # drawing is slow, and has a test of its own
    posed = zip(*draw_variants(read_sheet(sheet), 3, 7).questions, strict=True)
    for variants, questions in zip(quiz(sheet, 3).values(), posed, strict=True):
        for cloze, question in zip(variants, questions, strict=True):
            assert cloze.text.startswith(question.statement.text) and cloze.working == "\n".join(question.solution)
            for box, rule, answer in zip(cloze.boxes, question.parts.values(), question.answers, strict=True):
                assert box.weight == 1
                assert [box.mark(slip.answer) for slip in rule.slips] == [(0, slip.reply) for slip in rule.slips]
                if not isinstance(rule, Number):
                    assert box.mark(answer)[0] == 1 and [entry[0] for entry in box.entries] == list(rule.options)
                    continue
                assert box.entries[0][:2] == (f"{answer}:0", 1), "this is the answer that Moodle shows"
                hair = 10.0 ** -(rule.decimals + 3)
                for typed in (rule.right, *(end + off for end in rule.interval(rule.right) for off in (-hair, hair))):
                    assert box.mark(typed)[0] == bool(rule.mark(typed))


def test_a_teachers_text_stays_text(tmp_path):
    [[cloze]] = quiz(write_sheet(tmp_path, "mine.py:awkward")).values()
    number, choice = cloze.boxes
    assert cloze.text.count(AWKWARD) == 2 and cloze.working.startswith(AWKWARD)
    assert number.entries[0][1:] == (1, AWKWARD) and number.mark(-1) == (0, AWKWARD)
    assert choice.entries == [("%50%c", 0, "No."), (AWKWARD, 1, ""), ("=b", 0, AWKWARD + "\\")]
    assert not re.search(r"\{#|\$\$|\\|@@", "".join(cloze.element.itertext())), "Moodle's filters would act on it"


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

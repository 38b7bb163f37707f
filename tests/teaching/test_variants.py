import re

import pytest

from course_tools.teaching.sheet import read_sheet
from course_tools.teaching.variants import draw_variants
from course_tools.writing import write_new
from tests.teaching.sheets import run, write_sheet


def test_each_run_has_new_numbers_unless_given_the_seed_that_it_reports(tmp_path, capsys):
    sheet = write_sheet(tmp_path, "five_closes")
    run("quiz", sheet, tmp_path / "first.xml")
    seed = re.search(r"--seed (\d+)", capsys.readouterr().out).group(1)
    run("quiz", sheet, tmp_path / "again.xml", "--seed", seed)
    run("quiz", sheet, tmp_path / "other.xml")
    first, again, other = ((tmp_path / f"{name}.xml").read_bytes() for name in ("first", "again", "other"))
    assert first == again and first.partition(b"-->")[2] != other.partition(b"-->")[2]


def test_more_variants_leave_the_first_alone(tmp_path):
    sheet = read_sheet(write_sheet(tmp_path, "mine.py:few", "crr_step", "mine.py:few"))
    assert draw_variants(sheet, 5, 1).questions[:2] == draw_variants(sheet, 2, 1).questions


def test_variants_differ_while_they_can_and_then_say_so(tmp_path):
    sheet = read_sheet(write_sheet(tmp_path, "mine.py:few"))
    four = draw_variants(sheet, 4, 1)
    assert sorted(question.answer for [question] in four.questions) == [2, 4, 6, 8] and four.notices == []
    assert "some variants repeat" in draw_variants(sheet, 5, 1).notices[0]


@pytest.mark.parametrize("command", ["quiz", "paper"])
@pytest.mark.parametrize(
    ("use", "variants", "complaint"),
    [
        ("crr_step", 0, "from 1 to 500"),
        ("crr_step", 501, "from 1 to 500"),
        ("crr_stp", 1, "Did you mean crr_step?"),
        ("mine.py:latex", 1, "If you meant a backslash"),
    ],
)
def test_bad_input_is_named_and_nothing_is_written(tmp_path, capsys, command, use, variants, complaint):
    assert run(command, write_sheet(tmp_path, use), tmp_path / "out", "--variants", variants) == 1
    assert complaint in capsys.readouterr().err and not (tmp_path / "out").exists()


def test_a_failed_write_takes_back_its_own_files_and_no_other(tmp_path):
    (tmp_path / "theirs").write_bytes(b"kept")
    with pytest.raises(ValueError, match="exists already"):
        write_new({tmp_path / "ours": b"new", tmp_path / "theirs": b"new"})
    assert {path.name: path.read_bytes() for path in tmp_path.iterdir()} == {"theirs": b"kept"}

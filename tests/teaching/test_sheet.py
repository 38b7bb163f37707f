import pytest

from course_tools.teaching.sheet import read_sheet

PUT = '[[question]]\nuse = "two_step_put"\n'
OWN = """
from course_lib.questions import Number, Question

def double(draw):
    x = draw.between(1, 99)
    return Question(text=f"Double {x}.", parts={"It": Number(right=2 * x, decimals=0)}, working="Add it to itself.")
"""


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_sheet_gives_its_title_points_and_questions(tmp_path, encoding):
    (tmp_path / "mine.py").write_text(OWN)
    text = f'title = "Tydzień 3"\n{PUT}points = 2.5\n[[question]]\nuse = "mine.py:double"\n'
    (tmp_path / "week.toml").write_text(text, encoding=encoding, newline="\r\n")
    sheet = read_sheet(tmp_path / "week.toml")
    assert sheet.title == "Tydzień 3"
    assert [(item.use, item.points, item.template.name) for item in sheet.items] == [
        ("two_step_put", 2.5, "two_step_put"),
        ("mine.py:double", 1, "double"),
    ]


def test_a_sheet_may_have_instructions_and_a_void_question(tmp_path):
    (tmp_path / "week.toml").write_text(f'instructions = "One hour."\n{PUT}points = 0')
    sheet = read_sheet(tmp_path / "week.toml")
    assert (sheet.instructions, sheet.items[0].points) == ("One hour.", 0)


def test_the_title_defaults_to_the_name_of_the_file(tmp_path):
    (tmp_path / "week3.toml").write_text(PUT)
    assert read_sheet(tmp_path / "week3.toml").title == "week3"


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("", "double brackets"),
        ('[question]\nuse = "two_step_put"', "double brackets"),
        ('[[questions]]\nuse = "two_step_put"', "Did you mean question"),
        (f"title = 3\n{PUT}", "title must be"),
        (f'{PUT}title = "Week 3"', "move the title"),
        (f'{PUT}instructions = "Hurry."', "move the instructions"),
        (f"instructions = 50\n{PUT}", "instructions must be"),
        (f'instructions = "Find \\theta."\n{PUT}', "instructions: .* single quotation marks"),
        (f"{PUT}Point = 2", "question 1: 'Point' means nothing here. Did you mean points"),
        (f"{PUT}[[question]]\npoints = 2", "question 2: add a line"),
        ('[[question]]\nuse = "two_step_putt"', "question 1: .* Did you mean two_step_put"),
        ('[[question]]\nuse = "gone.py:f"', "question 1: Cannot read"),
        ("[[question]]\nuse = 3", "does not name a question"),
        ("[[question]]\nuse = “two_step_put”", "line 2.*straight quotation marks"),
        ('[[question]]\nuse = "C:\\Users\\mine.py:f"', "Write / for"),
        (PUT * 101, "limit is 100"),
        *[(f"{PUT}points = {points}", "must be a number") for points in ("-1", '"2"', "true", "nan", "0.125")],
    ],
)
def test_a_faulty_sheet_is_refused_with_the_place_and_the_cure(tmp_path, text, said):
    (tmp_path / "week.toml").write_text(text, encoding="utf-8")
    with pytest.raises(ValueError, match=said):
        read_sheet(tmp_path / "week.toml")


def test_a_missing_or_binary_sheet_is_refused(tmp_path):
    with pytest.raises(ValueError, match="cannot read the sheet"):
        read_sheet(tmp_path / "week.toml")
    (tmp_path / "week.toml").write_bytes(b"PK\x03\x04\xff\xfe\x80")
    with pytest.raises(ValueError, match="plain text"):
        read_sheet(tmp_path / "week.toml")

"""`gradebook` fills in the totals, and changes nothing else."""

import pytest

from course_lib.cli import main
from tests.teaching.vles import VLES, Person
from tests.teaching.week import Week

# Each one's number in the VLE is a classmate's id.
ANN, BO = Person("Ann", "Lee", "501", "al", 502), Person("Bo", "Ng", "502", "bn", 503)
ZOE, GUEST = Person("Zoë", "O'Hara", "503", "zo", 504), Person("Al", "Guest", "504", "ag", 501)
CLASS = [ANN, BO, ZOE]
CANVAS, WORKSHEET = VLES["Canvas"], VLES["Moodle's worksheet"]


def marked(tmp_path, vle, roster=None):
    """Ann earns 3 and Bo 1.5. Zoë hands in nothing."""
    week = Week(tmp_path)
    (tmp_path / "roster.csv").write_bytes(roster or vle.grade_file(CLASS, 3))
    assert week.assign() == 0
    for person in (ANN, BO):
        week.notebook(person.id).save(week.inbox / vle.path(person, "week3.ipynb"))
    week.correct("502,2,0.5,")
    week.mark()
    return week


def fill(week, download, *options):
    """The filled file, or None if the command refused."""
    source, target = week.top / "download.csv", week.top / "upload.csv"
    source.write_bytes(download)
    target.unlink(missing_ok=True)
    status = main(["gradebook", *map(str, (week.folder, source, target)), *options])
    assert source.read_bytes() == download and target.exists() == (status == 0)
    return target.read_bytes() if status == 0 else None


@pytest.mark.parametrize("name", VLES)
def test_only_the_grades_change(tmp_path, capsys, name):
    vle, people = VLES[name], [GUEST, BO, ANN]
    filled = fill(marked(tmp_path, vle), vle.grade_file(people, 3, {"504": "2", "501": "1"}))
    assert filled == vle.grade_file(people, 3, {"504": "2", "501": "3", "502": "1.5"})
    said = capsys.readouterr().out
    assert "totals are left out (1): '503'" in said and "rows are unchanged (1)" in said and "Guest" in said


@pytest.mark.parametrize("name", sorted(VLES.keys() - {"Moodle's gradebook"}))
def test_another_maximum_stops_it(tmp_path, capsys, name):
    assert fill(marked(tmp_path, VLES[name]), VLES[name].grade_file(CLASS, 100)) is None
    said = capsys.readouterr().err
    assert "out of 100" in said and "out of 3" in said


def test_a_student_with_no_work_gets_0_unless_they_have_a_grade(tmp_path, capsys):
    week, totals = marked(tmp_path, CANVAS), {"501": "3", "502": "1.5"}
    assert fill(week, CANVAS.grade_file(CLASS, 3)) == CANVAS.grade_file(CLASS, 3, totals | {"503": "0"})
    assert fill(week, CANVAS.grade_file(CLASS, 3, {"503": "EX"})) == CANVAS.grade_file(CLASS, 3, totals | {"503": "EX"})
    assert "the grade that they had, with no work to mark (1): '503'" in capsys.readouterr().out


def test_the_teacher_is_told_just_this(tmp_path, capsys):
    def told(*download):
        capsys.readouterr()
        fill(week, *download)
        return capsys.readouterr().out.splitlines()

    week, upload = marked(tmp_path, CANVAS), f"Upload {tmp_path / 'upload.csv'}."
    assert told(b"Username,Week 3 Points Grade\n501,\n502,\n503,EX\n504,\n505,\n") == [
        "Not on the roster, so their rows are unchanged (2): '504', '505'.",
        "Left with the grade that they had, with no work to mark (1): '503'.",
        "The file gives no maximum. Check that the VLE's is 3.",
        f"Filled in 2 totals under 'Week 3 Points Grade'. {upload}",
    ]
    assert told(b"Username,Week 3 Points Grade <MaxPoints:3>\n503,\n") == [
        "Not in the download, so their totals are left out (2): '501', '502'.",
        "Given 0, with no work to mark (1): '503'.",
        f"Filled in 1 total under 'Week 3 Points Grade <MaxPoints:3>'. {upload}",
    ]


def test_a_translated_worksheet_with_no_ids_is_matched_by_the_numbers_in_the_submissions(tmp_path):
    def worksheet(ann, bo):
        rows = [f'Teilnehmer/in{number},Abgegeben,{grade},"3,00",-\n' for number, grade in {503: bo, 502: ann}.items()]
        return "".join(["ID,Status,Bewertung,Bestwertung,Zuletzt geändert (Bewertung)\n", *rows]).encode()

    assert fill(marked(tmp_path, WORKSHEET, b"501\n502\n503\n"), worksheet("", "")) == worksheet("3", '"1,5"')


def test_rows_are_found_by_any_id_on_the_roster_and_never_by_the_vles_own_number(tmp_path):
    week = marked(tmp_path, CANVAS, b"Student ID,Email\n501,al@example.org\n502,bn@example.org\n503,zo@example.org\n")
    text = "Student,ID,SIS Login ID,Section,Week 3 (8)\nA,502,al@example.org,M,{}\nG,503,ag@example.org,M,\n"
    assert fill(week, text.format("").encode()) == text.format(3).encode()


def test_several_columns_are_offered(tmp_path, capsys):
    week = marked(tmp_path, CANVAS)
    text = "Student;ID;SIS User ID;Week 3 (8);Week 30 (9)\nPoints Possible;;;3,00;9,00\nBo;7;502;{};4"
    for options in ([], ["--column", "Week"], ["--column", "SIS User ID"]):
        assert fill(week, text.format("").encode(), *options) is None
        assert "D for 'Week 3 (8)', E for 'Week 30 (9)'" in capsys.readouterr().err
    for name in ("week 3", "Week 3 (8)", "d"):
        assert fill(week, text.format("").encode(), "--column", name) == text.format("1,5").encode()


def test_it_says_which_totals_are_not_final_and_never_uses_old_ones(tmp_path, capsys):
    week, download = Week(tmp_path).use(("mine.py:proof", 4)), b"Username,Week 3 Points Grade\ns77,\n"
    week.assign()
    assert fill(week, download) is None and "Run `lattice-course mark` first" in capsys.readouterr().err
    week.notebook("s77").save(week.inbox / "a.ipynb")
    week.mark()
    assert fill(week, download).endswith(b"s77,1\n") and "still to be marked (1): 's77'" in capsys.readouterr().out
    week.correct("s77,1b,3,")
    assert fill(week, download) is None and "Mark it again" in capsys.readouterr().err
    week.mark()
    assert fill(week, download).endswith(b"s77,4\n") and "Not final" not in capsys.readouterr().out


@pytest.mark.parametrize(
    ("download", "said"),
    [
        (b"", "not a VLE's grade file"),
        (b"PK\x03\x04,\x00", "not a VLE's grade file"),
        (b"Username,Week 3 Points Grade\n", "no row"),
        (b"Username,Week 3 Points Grade\nnobody,\n", "no row"),
    ],
)
def test_the_wrong_file_is_refused(tmp_path, capsys, download, said):
    assert fill(marked(tmp_path, CANVAS), download) is None and said in capsys.readouterr().err


def test_it_overwrites_nothing(tmp_path, capsys):
    week, path = marked(tmp_path, CANVAS), tmp_path / "roster.csv"
    assert main(["gradebook", *map(str, (week.folder, path, path))]) == 1 and "exists" in capsys.readouterr().err
    assert path.read_bytes() == CANVAS.grade_file(CLASS, 3)

"""Fair marks, the teacher's corrections, and what the feedback and the report say of them."""

import re
import zipfile

import pytest

from course_lib.cli import main
from tests.teaching.week import Notebook, Week, files, table, zipped


@pytest.fixture
def week(tmp_path):
    """Ann is right, Bo carries a slip forward, and Zoë hands in nothing."""
    week = Week(tmp_path).use(("mine.py:chain", 1), ("mine.py:proof", 4), ("mine.py:quarter", 2))
    week.assign()
    third, *rest = week.answers("00123")[0]
    ann = week.notebook("00123").type(1, f"answer = {[third + 0.04, *rest]}")
    ann.write("2(b)", "If <b>not</b>, \\(q\\) fails.").add("fails.", "So it holds.", "markdown")
    ann.run().save(week.inbox / "Ann Lee_71_assignsubmission_file/week3.ipynb")
    slip = 3 * Notebook(week.handout).sign("00124").run().numbers(1)[0]
    bo = week.notebook("00124", [[slip, 2 * slip, 2 * slip + 1], ..., -1])
    bo.run().save(week.inbox / "Bo Ng_72_assignsubmission_file/week3.ipynb")
    return week


def test_the_feedback_gives_each_part_its_own_verdict_and_each_question_its_own_points(week):
    assert [list(row.values())[1:5] for row in week.mark().values()][:2] == [
        ["1", "1", "2", "4"],
        ["0.67", "0", "0", "0.67"],
    ]
    ann, bo = week.page("00123"), week.page("00124")
    assert re.findall(r"Question \d: [\d.]+ of \d", ann) == [
        "Question 1: 1 of 1",
        "Question 2: 1 of 4",
        "Question 3: 2 of 2",
    ]
    assert re.findall(r"Question \d: ([\d.]+ of \d)", bo) == ["0.67 of 1", "0 of 4", "0 of 2"]
    verdicts = re.compile("Correct|Not correct|Not answered")
    assert verdicts.findall(ann) == ["Correct"] * 5
    assert verdicts.findall(bo) == ["Not correct", "Correct", "Correct", "Not answered", "Not correct"]
    assert "You multiplied." in bo and "This follows from what you gave for (a)" in bo


def test_a_feedback_page_says_just_this(week):
    x, (_, _, quarter) = Notebook(week.handout).sign("00124").run().numbers(1)[0], week.answers("00124")
    week.correct("00124,2b,0.5,Go on.")
    week.mark()
    assert week.page("00124") == (
        "Week 3: feedback for 00124 Week 3: feedback for 00124 Total: 1.17 of 7. "
        f"Question 1: 0.67 of 1 Take {x:g}. "
        f"(a) A third (to 2 decimals) [0 of 0.33] ✗ Not correct. You gave {3 * x:g}. You multiplied. "
        f"(b) Twice that (to 2 decimals) [0.33 of 0.33] ✓ Correct. You gave {6 * x:g}. "
        "This follows from what you gave for (a), so it earns its mark. "
        f"(c) Plus one (to 2 decimals) [0.33 of 0.33] ✓ Correct. You gave {6 * x + 1:g}. "
        "This follows from what you gave for (b), so it earns its mark. "
        f"Working One step at a time. Answer: (a) {x / 3:.2f}; (b) {2 * x / 3:.2f}; (c) {2 * x / 3 + 1:.2f}. "
        "Question 2: 0.5 of 4 Pay $5 or $6. Strike Call Put 90 4.25 "
        "(a) The sum (a whole number) [0 of 1] ○ Not answered. "
        "(b) Show that d < R (a written answer) [0.5 of 3] ○ No written answer was found. "
        "Your teacher gave this part 0.5. Go on. "
        "Working Suppose not. Answer: (a) 7. (b) Mark scheme: Two marks for q > 0 . "
        f"Question 3: 0 of 2 Take {4 * quarter:.0f}. A quarter of it (to 2 decimals) ✗ Not correct. You gave -1. "
        "That is not right, and does not match any of the usual mistakes. Compare your steps with the working. "
        f"Working Halve it twice. Answer: {quarter:.2f}."
    )


def test_formulas_and_tables_are_shown_and_a_students_prose_stays_text(week):
    week.mark()
    for name in ("feedback/00123.html", "report.html"):
        html = (week.private / name).read_text(encoding="utf-8")
        assert "<math" in html and "<script" not in html and "Pay $5 or $6." in html
        assert re.findall("<td style[^>]*>(.*?)</td>", html)[:3] == ["90", "", "4.25"]
        assert "If &lt;b&gt;not&lt;/b&gt;, \\(q\\) fails.\n\nSo it holds.</p>" in html


def test_a_total_is_rounded_once(tmp_path):
    week = Week(tmp_path).use(*[("mine.py:chain", 1)] * 3)
    week.assign()
    week.notebook("s77", [[each[0], None, None] for each in week.answers("s77")]).save(week.inbox / "a.ipynb")
    assert list(week.mark()["s77"].values())[1:5] == ["0.33", "0.33", "0.33", "1"]


def test_a_written_part_is_flagged_until_the_teacher_marks_it(week, capsys):
    assert [row["note"] for row in week.mark().values()] == ["Still to be marked: 2(b)."] * 2 + ["No submission."]
    assert "2(b): 2 students" in capsys.readouterr().out and "Total: 4 of 7 so far" in week.page("00123")
    assert [row["question"] for row in table(week.private / "corrections.csv")] == ["2(b)"] * 2
    week.edit("week3/private/corrections.csv", "00123,2(b),,", "00123,2(b),2.5,Nearly <i>there</i>, but why?")
    mine = (week.private / "corrections.csv").read_bytes()
    for _ in range(2):
        assert [(row["total"], bool(row["note"])) for row in week.mark().values()][:2] == [
            ("6.5", False),
            ("0.67", True),
        ]
    assert (week.private / "corrections.csv").read_bytes() == mine
    assert "Total: 6.5 of 7." in week.page("00123")
    assert "Your teacher gave this part 2.5. Nearly <i>there</i>, but why?" in week.page("00123")


@pytest.mark.parametrize(
    ("row", "total"),
    [
        ("124,1a,0.33,", "1"),
        ("00124,Q1,0.5,", "0.5"),
        ("'00124,3,2,", "2.67"),
        ("00124,3a,1,", "1.67"),
        ('00124,2 (B),"1,5",', "2.17"),
        ("00124,1,,A comment alone.", "0.67"),
    ],
)
def test_a_correction_sets_a_question_or_a_part(week, row, total):
    week.correct(row)
    assert week.mark()["00124"]["total"] == total


def test_corrections_survive_a_spreadsheet(week):
    text = "Appeals\r\nComment;Points;Question;Student\r\nTrès bien;1,5;3;124\r\nOn paper;2;3;S77\r\n;;;\r\n"
    (week.private / "corrections.csv").write_text(text, encoding="cp1252")
    assert [row["q3"] for row in week.mark().values()] == ["2", "1.5", "2"] and "Très bien" in week.page("00124")


@pytest.mark.parametrize(
    ("row", "said"),
    [
        ("999,1,1,", "No student has the id '999'"),
        ("00124,4,1,", "no question '4'"),
        ("00124,2c,1,", "no part (c)"),
        ("00124,2b,3.5,", "from 0 to 3, and are '3.5'"),
        ("00124,2b,-1,", "from 0 to 3"),
        ("00124,2b,1,5,Good", "Write decimals with a point"),
        ("123,2(b),2,", "an earlier row for 2(b)"),
    ],
)
def test_a_faulty_correction_stops_with_its_line(week, capsys, row, said):
    week.correct("00123,2b,1,", "", row)
    before = files(week.folder)
    assert main(["mark", str(week.folder), str(week.inbox)]) == 1 and files(week.folder) == before
    assert re.search(f"line 4: .*{re.escape(said)}", capsys.readouterr().err)


def test_a_void_question_awaits_nobody(week):
    week.correct("00123,2b,3,")
    week.edit("week3.toml", "points = 4", "points = 0")
    assert week.assign("--amend") == 0
    assert [(row["total"], row["note"]) for row in week.mark().values()][:2] == [("3", ""), ("0.67", "")]
    assert "Question 2: not counted" in week.page("00123")


def test_moodle_gets_one_zip_of_feedback(week):
    week.mark()
    with zipfile.ZipFile(week.private / "feedback.zip") as archive:
        assert {name: archive.read(name) for name in archive.namelist()} == {
            f"{student}_{number}_assignsubmission_file/feedback.html": (
                week.private / "feedback" / f"{student}.html"
            ).read_bytes()
            for student, number in {"00123": 71, "00124": 72}.items()
        }


def test_the_report(week):
    week.correct("00123,2b,3,")
    (week.inbox / "stray.txt").write_text("?")
    week.mark()
    report = week.page("report")
    assert "2 of 3 students handed in" in report and "stray.txt': It is not a notebook." in report
    assert "2(b): 1 student" in report and "The mean is 3.83" in report
    assert "1 0 0 1 0 2 0 3 0 4 0 5 0 6 1 7 Each bar" in report  # each bar's count, and then its total
    assert "1(a) A third (to 2 decimals) 50% 1 of 2 1: You multiplied." in report
    assert "1(b) Twice that (to 2 decimals) 100% 2 of 2 1 earned the mark by follow-through" in report
    assert "2(a) The sum (a whole number) 50% 1 of 2 1 gave no answer" in report
    assert re.search("Mark scheme Two marks .* 00123 .marked, 3. If .* 00124 .to be marked. No answer", report)


def test_the_reports_totals_and_chart_say_just_this(tmp_path):
    """The mean and the median differ, each bar spans three points, and one student hands in nothing."""
    week, totals = Week(tmp_path).use(("mine.py:quarter", 45)), {"s1": 2, "s2": 9, "s3": 11.5, "s4": 45}
    (tmp_path / "roster.csv").write_text("\n".join([*totals, "s5"]))
    week.assign()
    for student in totals:
        week.notebook(student).save(week.inbox / f"{student}.ipynb")
    week.correct(*(f"{student},1,{total}," for student, total in totals.items()))
    week.mark()
    counts = dict.fromkeys(range(0, 46, 3), 0) | {0: 1, 9: 2, 45: 1}
    assert week.page("report").partition(" Part Right ")[0] == (
        "Week 3: class report Week 3: class report 4 of 5 students handed in work that could be marked. "
        "What needs you Nothing. Totals, out of 45 The mean is 16.88, and the median 10.25. "
        f"{' '.join(f'{count} {least}' for least, count in counts.items())} "
        "Each bar shows how many students scored at least the total below it, but less than the next bar's. "
        "Question 1 mine.py:quarter , 45 points."
    )
    heights = re.findall(r'<i style="height: (\d+)px', (week.private / "report.html").read_text(encoding="utf-8"))
    assert list(map(int, heights)) == [80 * count for count in counts.values()]


def test_written_answers_share_one_scheme_though_the_numbers_differ(tmp_path):
    week = Week(tmp_path).use(("mine.py:proof", 4))
    week.edit("mine.py", '"Pay $5', 'f"Pay ${draw.between(1, 10**9)}')
    week.assign()
    for student in ("00123", "s77"):
        week.notebook(student).write("1(b)", f"By {student}.").save(week.inbox / f"{student}.ipynb")
    week.mark()
    report, own = week.page("report"), Notebook(week.handout).sign("s77").run().numbers(1)[0]
    assert report.count("Mark scheme") == 1 and f"By s77. Their file and question 's77.ipynb' Pay ${own:.0f} " in report


def test_a_students_own_headings_do_not_lose_their_proof(tmp_path):
    week = Week(tmp_path).use(("mine.py:quarter", 1), ("mine.py:proof", 4))
    week.assign()
    notebook = week.notebook("s77").write("2(b)", "# Question 1 again\nFirst.")
    notebook.add("First.", "## Summary\nLast.", "markdown").run().save(week.inbox / "a.ipynb")
    assert week.mark()["s77"]["total"] == "2" and "Question 2: 1 of 4 so far" in week.page("s77")
    assert "answer) # Question 1 again First. ## Summary Last. Still to be marked." in week.page("s77")


def test_the_report_names_the_lesson(tmp_path):
    week = Week(tmp_path).use(("one_step_price", 1))
    week.assign()
    week.mark(zipped(tmp_path / "all.zip", {"a.ipynb": week.notebook("s77").bytes()}))
    assert "It is taught in lesson 2." in week.page("report") and not (week.private / "feedback.zip").exists()

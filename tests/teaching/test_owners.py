"""A file goes to its author."""

import os
import zipfile

import pytest

from course_lib.cli import main
from course_tools.teaching.key import Key, Student
from course_tools.teaching.owners import Upload, place
from course_tools.teaching.submission import Submission
from tests.teaching.week import zipped

CLASS = {
    "3": ["Lee, Ann", "al1@example.org", "Canvas user 501"],
    "2027": ["Lee, Ann Mary"],
    "20270105": ["Mary, Ann", "mary"],
    "00123": ["O'Hara, Zoë", "Participant 88", "late"],
    "54321": ["Smith, Jo", "Canvas user 503", "black"],
    "s77": ["Smith, Jo", "Canvas user 504", "jan"],
    "71": ["Sari, ", "x"],
    "r1": ["Lee, Mary", "r_x"],
}


def placed(*files):
    """Each file is a path and the id typed in it."""
    key = Key("Week 3", "week3", "", "", [], [Student(id, known_as, []) for id, known_as in CLASS.items()])
    return list(place([Upload(path, 0, Submission(typed_id=typed)) for path, typed in files], key, {}))


@pytest.mark.parametrize(
    ("path", "owner"),
    [
        ("Ann Lee_54321_assignsubmission_file_/00123.ipynb", "3"),
        ("all/Ann Mary Lee_71_assignsubmission_file/week3.ipynb", "2027"),
        ("Zoe OHara_7_assignsubmission_file_week3.ipynb", "00123"),
        ("Teilnehmer-in_88_assignsubmission_file_/week3.ipynb", "00123"),
        (". Sari_5_assignsubmission_file/Ann Lee_7_assignsubmission_file.ipynb", "71"),
        ("Jo Smith_7_assignsubmission_file_/week3.ipynb", None),
        ("Jo Smith_7_assignsubmission_file_/s77.ipynb", "s77"),
        ("Someone Black_54321_assignsubmission_file_/week3.ipynb", None),
        ("smithjo_LATE_504_99887_week3-1.ipynb", "s77"),
        ("leeann_54321_99887_week3.ipynb", "3"),
        ("stranger_54321_20270105_week3.ipynb", None),
        ("Week 3_al1_attempt_2027-01-05-09-30-00_s77.ipynb", "3"),
        ("54321-71 - Ann Lee - Jan 5, 2027 905 AM - week3.ipynb", "3"),
        ("54321-71 - Ann Mary - 5 January, 2027 1101 PM/week3.ipynb", "20270105"),
        ("S77/homework/week3.ipynb", "s77"),
        ("week3_00123 (1).ipynb", "00123"),
        ("3.ipynb", "3"),
        ("week 3, 2027-10-05 (3).ipynb", None),
        ("s777.ipynb", None),
    ],
)
def test_a_file_with_no_id_goes_by_its_name(path, owner):
    assert placed((path, ""))[0].owner == owner


@pytest.mark.parametrize(
    "path",
    [
        "Ann B Mary Lee_71_assignsubmission_file/week3.ipynb",
        "Ann Black Lee_54321_assignsubmission_file/week3.ipynb",
        "late/3.ipynb",
        "late/week3.ipynb",
        "black.ipynb",
        "week3 black scholes.ipynb",
        "thanks to Jo Smith/week3 54321.ipynb",
        "2027-01-05/week3 20270105.ipynb",
        "54321-71 - Annie Lee - Jan 5, 2027 905 AM/week3.ipynb",
        "leeannie_54321_20270105_week3.ipynb",
        "Week 3_lee_attempt_2027-01-05-09-30-00_week3.ipynb",
    ],
)
def test_a_loose_word_never_overrules_a_typed_id(path):
    (file,) = placed((path, "3"))
    assert (file.owner, file.doubt) == ("3", "")


@pytest.mark.parametrize("title", ["Week 3", "week_3"])
def test_blackboard_logins_may_hold_underscores(title):
    names = [f"{title}_{login}_attempt_2027-01-05-09-30-00_week3.ipynb" for login in ("r_x", "x")]
    assert [file.owner for file in placed(*((name, "") for name in names))] == ["r1", "71"]
    assert [(file.owner, file.doubt) for file in placed((names[0], "r1"))] == [("r1", "")]


def test_a_conflict_is_printed_discloses_nothing_and_can_be_settled(week, capsys):
    right = week.answers("00123")[0]
    name = "Bo Ng_7_assignsubmission_file/00123.ipynb"
    archive = zipped(week.top / "all.zip", {name: week.notebook("00123").run().bytes()})
    assert [row["q1"] for row in week.mark(archive).values()] == ["0", "0", "0"]
    said = capsys.readouterr().out
    assert "uploaded by '00124', and has the id '00123'" in said and "owners.csv" in said
    assert "uploaded by '00124'" in week.page("report") and f"{right}" not in week.page("00124")

    (week.private / "owners.csv").write_text("file,student\nBo Ng_7_assignsubmission_file,123\n")
    assert [row["total"] for row in week.mark(archive).values()] == ["3", "0", "0"]
    assert "Conflict" not in capsys.readouterr().out and f"You gave {right}" in week.page("00123")
    assert zipfile.ZipFile(week.private / "feedback.zip").namelist() == []  # Bo's number must not get Ann's page

    (week.private / "owners.csv").write_text("file,student\nBo Ng,123\n")
    assert main(["mark", str(week.folder), str(archive)]) == 1 and "line 2: 'Bo Ng' must" in capsys.readouterr().err


def test_two_uploaders_with_one_id_are_a_conflict_even_if_the_roster_has_no_names():
    files = placed(*((f"{name}_7_assignsubmission_file/week3.ipynb", "3") for name in ("A A", "B B")))
    assert all("is not on the roster" in file.doubt for file in files)


@pytest.mark.parametrize(
    ("earlier", "later"),
    [
        ("1-2 - Bo Ng - Jan 9, 2027 1159 AM/z.ipynb", "1-2 - Bo Ng - Jan 9, 2027 105 PM/a.ipynb"),
        ("1-2 - Bo Ng - Sep 30, 2026 1101 PM - z.ipynb", "1-2 - Bo Ng - Oct 1, 2026 1201 AM - a.ipynb"),
        ("W_00124_attempt_2027-01-05-09-30-00_z.ipynb", "W_00124_attempt_2027-01-05-09-30-01_a.ipynb"),
        ("ngbo_5_999_z.ipynb", "ngbo_LATE_5_1000_a.ipynb"),
    ],
)
def test_the_later_upload_is_marked(week, capsys, earlier, later):
    week.notebook("00124", [0]).save(week.inbox / later)
    week.notebook("00124").save(week.inbox / earlier)
    os.utime(week.inbox / later, (1e9, 1e9))
    assert week.mark()["00124"]["total"] == "0" and "several notebooks" not in capsys.readouterr().out


@pytest.mark.parametrize(("are_run", "total", "said"), [(True, "3", "run last"), (False, "1", "nothing shows")])
def test_moodles_stamps_are_not_times_so_the_teacher_is_told(week, capsys, are_run, total, said):
    work = {"week3_old": week.notebook("00124", [0, [0, "big"]]), "week3_final": week.notebook("00124")}
    members = {
        f"Bo Ng_7_assignsubmission_file/{name}.ipynb": (each.run() if are_run else each).bytes()
        for name, each in work.items()
    }
    archive = zipped(week.top / "all.zip", members)
    assert week.mark(archive)["00124"]["total"] == total and said in capsys.readouterr().out
    (week.private / "owners.csv").write_text("file,student\nweek3_final.ipynb,00124\n")
    assert week.mark(archive)["00124"]["total"] == "3" and "several notebooks" not in capsys.readouterr().out

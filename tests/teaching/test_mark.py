"""Marking a class: awkward files, the limits, and what is written."""

import csv
import os
import zipfile

import pytest

from course_lib.cli import main
from course_lib.questions import bank
from course_tools.teaching import collecting
from tests.teaching.week import Week, files, table, zipped


def test_the_key_earns_full_marks_on_every_question_in_the_bank(tmp_path):
    week, names = Week(tmp_path), [template.name for template in bank()]
    (tmp_path / "week3.toml").write_text("".join(f'[[question]]\nuse = "{name}"\n' for name in names))
    week.assign()
    week.notebook("s77").save(week.inbox / "a.ipynb")
    assert week.mark()["s77"]["total"] == str(sum(not name.startswith("prove_") for name in names))  # proofs wait


def test_a_borrowed_id_harms_nobody_else_and_is_not_disclosed(week):
    week.notebook("00123", [0, [0, "big"]]).run().save(week.inbox / "a.ipynb")
    week.notebook("00123").run().save(week.inbox / "Bo Ng.ipynb")
    marks = week.mark()
    assert (marks["00123"]["total"], marks["00124"]["q1"]) == ("1", "0")
    assert "'00123', on whose numbers it would earn 3" in marks["00124"]["note"]
    assert "Their id is in 'Bo Ng.ipynb'" in marks["00123"]["note"]
    pages = {path.stem: path.read_text(encoding="utf-8") for path in (week.private / "feedback").iterdir()}
    assert "00123" not in pages["00124"] and "Bo Ng" not in pages["00123"]


def test_a_strangers_upload_is_not_silently_credited_to_the_id_in_it(week):
    week.notebook("00123").save(week.inbox / "Una Known_1_assignsubmission_file_week3.ipynb")
    assert "Conflict" not in week.mark()["00123"]["note"]  # the roster may have no names to go by
    week.notebook("00124").save(week.inbox / "Bo Ng_2_assignsubmission_file_week3.ipynb")
    week.notebook("s77").save(week.inbox / "Zoe OHara_3_assignsubmission_file_week3.ipynb")
    marks = week.mark()
    assert [student for student, row in marks.items() if "'Una Known', is not on the roster" in row["note"]] == [
        "00123"
    ]
    assert marks["00123"]["total"] == "3"


@pytest.mark.parametrize(("word", "points"), [("big", "2"), ("“Big”", "2"), ("‘small’", "1"), ("bigger", "0")])
def test_a_word_without_straight_quotes_does_not_cost_the_question(week, word, points):
    double = week.answers("s77")[1][0]
    week.notebook("s77").type(2, f"answer = [{double}, {word}]").run().save(week.inbox / "a.ipynb")
    row = week.mark()["s77"]
    assert row["q2"] == points and ("read as that word" in row["note"]) == (word != "bigger")


def test_an_id_changed_after_running_is_noted(week):
    week.notebook("00123").run().sign("00124").save(week.inbox / "a.ipynb")
    week.notebook("s77").run().sign("...").save(week.inbox / "b.ipynb")
    marks = week.mark()
    assert "shows questions for another" in marks["00124"]["note"]
    assert marks["s77"]["total"] == "3" and "placed by its outputs" in marks["s77"]["note"]


def test_of_duplicates_the_newest_with_answers_is_marked(week):
    for day, (name, answers) in enumerate({"z": None, "m": [0, [0, "big"]], "a": []}.items()):
        week.notebook("s77", answers).save(week.inbox / f"{name}.ipynb")
        os.utime(week.inbox / f"{name}.ipynb", (2e9, 1e9 + day * 86400))
    marked = week.mark()["s77"]
    assert marked["total"] == "1" and "'m.ipynb' was marked, of 3 notebooks. 'z.ipynb' would earn 3" in marked["note"]


def test_a_file_that_cannot_be_placed_is_listed_and_the_cure_works(week, capsys):
    week.notebook("s77").sign("s71").save(week.inbox / "mine.ipynb")
    assert week.mark()["s77"]["note"] == "No submission." and "mine.ipynb" in capsys.readouterr().out
    assert table(week.private / "unplaced.csv") == [
        {"file": "mine.ipynb", "note": "Its id, 's71', is not on the roster."}
    ]
    (week.inbox / "mine.ipynb").rename(week.inbox / "mine s77.ipynb")
    assert week.mark()["s77"]["total"] == "3" and table(week.private / "unplaced.csv") == []


def test_a_damaged_file_is_traced_by_the_id_in_it(week):
    (week.inbox / "a.ipynb").write_bytes(week.notebook("s77").bytes()[:-200])
    (week.inbox / "00123.ipynb").write_text('{"cells": [{"cell_type": "code", "source": "answer = 1"}]}')
    marks = week.mark()
    assert "'a.ipynb' is damaged" in marks["s77"]["note"] and "not the hand-out" in marks["00123"]["note"]


@pytest.mark.parametrize("name", ["../out.ipynb", "a/../../out.ipynb", "/out.ipynb", "C:\\out.ipynb", "..\\out.ipynb"])
def test_a_zip_that_leads_outside_is_refused(week, capsys, name):
    assert main(["mark", str(week.folder), str(zipped(week.top / "all.zip", {name: "{}"}))]) == 1
    assert "outside its folder" in capsys.readouterr().err and not (week.private / "marks.csv").exists()


@pytest.mark.parametrize("limits", [(2, 10**6), (100, 2999)])
def test_a_zip_past_the_limits_is_refused(week, capsys, monkeypatch, limits):
    monkeypatch.setattr(collecting, "_CLASS_LIMITS", limits)
    archive = zipped(week.top / "all.zip", dict.fromkeys("abc", " " * 1000))
    assert main(["mark", str(week.folder), str(archive)]) == 1 and "past the limit" in capsys.readouterr().err


def test_a_students_own_bad_zip_costs_only_them(week):
    work = week.notebook("00123").bytes()
    zipped(week.inbox / "00123.zip", {"../a.ipynb": work})
    zipped(week.inbox / "00124.zip", dict.fromkeys(map(str, range(201)), ""))
    zipped(week.inbox / "s77.zip", {"a.ipynb": work}, zipfile.ZIP_BZIP2)
    notes = [row["note"] for row in week.mark().values()]
    assert "outside its folder" in notes[0] and "past the limit" in notes[1] and "unusual way" in notes[2]


@pytest.mark.skipif(os.name == "nt", reason="links need a privilege on Windows")
def test_links_and_pipes_are_not_read(week):
    week.notebook("s77").save(week.top / "elsewhere.ipynb")
    (week.inbox / "s77.ipynb").symlink_to(week.top / "elsewhere.ipynb")
    os.mkfifo(week.inbox / "00123.ipynb")
    marks = week.mark()
    assert marks["s77"]["total"] == "0" and "is a link" in marks["s77"]["note"] and marks["00123"]["total"] == "0"


def test_what_is_neither_a_folder_nor_a_zip_is_refused(week, capsys):
    for name, said in {"nowhere": "does not exist", "roster.csv": "is not a zip"}.items():
        assert main(["mark", str(week.folder), str(week.top / name)]) == 1 and said in capsys.readouterr().err


def test_students_text_stays_text(tmp_path):
    week = Week(tmp_path)
    (tmp_path / "roster.csv").write_text("ID\n=1+1\n../up\nCON\n")
    week.assign()
    markup = "<script>alert(1)</script>"
    week.notebook("../up", [markup]).type(2, f"answer = {markup}").save(week.inbox / "a.ipynb")
    week.notebook("CON").sign(f"x;=2+2 {markup}").save(week.inbox / "CON 1.ipynb")
    (week.inbox / "@SUM(1);-1").write_text("?")
    assert list(week.mark()) == ["'=1+1", "../up", "CON"]
    for name in ("marks.csv", "key.csv", "unplaced.csv"):
        for separator in ",;":
            rows = csv.reader((week.private / name).read_text().splitlines(), delimiter=separator)
            assert not [cell for row in rows for cell in row if cell.startswith(tuple("=+-@"))]
    pages = {path.name: path.read_text(encoding="utf-8") for path in (week.private / "feedback").iterdir()}
    assert set(pages) == {"%3D1+1.html", "%2E.%2Fup.html", "%43ON.html"}
    text = "".join(pages.values())
    assert "<script" not in text
    assert all(f"{before}&lt;script" in text for before in ("You gave &quot;", "You typed <code>", "x;=2+2 "))


@pytest.mark.parametrize(("cells", "total"), [(2000, "3"), (2001, "0")])
def test_the_limit_of_2000_cells(week, cells, total):
    notebook = week.notebook("s77")
    notebook.cells += [{"cell_type": "markdown", "source": ""}] * (cells - len(notebook.cells))
    notebook.save(week.inbox / "a.ipynb")
    row = week.mark()["s77"]
    assert row["total"] == total and ("limit of 2,000 cells" in row["note"]) == (total == "0")


def test_a_class_zip_beside_a_late_notebook_is_not_held_to_one_students_limit(week):
    members = {f"Week 3_00123_attempt_2027-01-05-09-30-00_{number}.txt": "?" for number in range(250)}
    members["Week 3_00123_attempt_2027-01-05-09-30-00_week3.ipynb"] = week.notebook("00123").bytes()
    zipped(week.inbox / "gradebook.zip", members)
    week.notebook("s77").save(week.inbox / "late.ipynb")
    assert [row["total"] for row in week.mark().values()] == ["3", "0", "3"]


def test_a_root_entry_and_names_without_the_utf8_flag(week):
    name = "Zoë OHara_7_assignsubmission_file/week3.ipynb"
    placeholder = name.replace("ë", "ee")  # as many bytes, and ASCII, so that zipfile sets no flag
    archive = zipped(week.top / "all.zip", {"/": "", placeholder: week.notebook("s77").sign("...").bytes()})
    archive.write_bytes(archive.read_bytes().replace(placeholder.encode(), name.encode()))
    assert week.mark(archive)["s77"]["total"] == "3"


def test_marking_the_wrong_folder_keeps_the_earlier_marks(week, capsys):
    for student in ("00123", "00124", "s77"):
        week.notebook(student).save(week.inbox / student / "week3.ipynb")
    week.mark()
    (empty := week.top / "empty").mkdir()
    before = files(week.folder)
    for wrong in (empty, week.inbox / "s77"):
        assert main(["mark", str(week.folder), str(wrong)]) == 1 and files(week.folder) == before
        assert "of the 3 students who had marks" in capsys.readouterr().err
    (week.inbox / "00123" / "week3.ipynb").unlink()
    assert week.mark()["00123"]["total"] == "0" and "now have no work: '00123'" in capsys.readouterr().out
    assert [row["total"] for row in table(week.private / "marks_before.csv")] == ["3", "3", "3"]
    (week.private / "marks.csv").unlink()
    assert week.mark(empty)["s77"]["total"] == "0"


def test_a_teachers_edits_are_never_overwritten(week, capsys):
    week.mark()
    week.notebook("s77").save(week.inbox / "late.ipynb")
    assert week.mark()["s77"]["total"] == "3"  # an untouched file is replaced
    week.edit("week3/private/marks.csv", "No submission.", "Excused.")
    week.edit("week3/private/feedback/s77.html", "Total", "Well done. Total")
    week.edit("week3/private/key.csv", "s77,1,", "s77,1,9")
    week.notebook("00123").save(week.inbox / "later.ipynb")
    for _ in range(2):
        assert week.mark()["00123"]["note"] == "Excused."
    assert [row["total"] for row in table(week.private / "marks_updated.csv")] == ["3", "0", "3"]
    assert len(list(week.private.glob("marks*"))) == 2
    assert "Well done" in (week.private / "feedback" / "s77.html").read_text(encoding="utf-8")
    said = capsys.readouterr().out
    assert "marks_updated.csv" in said and "edits to key.csv change no marks" in said

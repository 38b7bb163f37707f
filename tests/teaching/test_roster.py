import openpyxl
import pytest

from course_tools.teaching.roster import read_roster

IDS = ["00123", "04560", "78900"]
CANVAS = """\
Student,ID,SIS User ID,SIS Login ID,Section,Week 1 (871),Current Score
,,,,,Manual Posting,
    Points Possible,,,,,10.00,(read only)
"Lee, Ann",501,00123,al1,Maths,7.00,70
"Ng, Bo",502,04560,bn2,Maths,,
"O'Hara, Zoë",503,78900,zo3,Maths,,
"Student, Test",599,,9f1c2ab,Maths,,
"""
MOODLE = """\
"First name","Last name","ID number","Email address",Groups
Ann,Lee,00123,al@example.org,A
Bo,Ng,04560,bn@example.org,A
Zoë,O'Hara,78900,zo@example.org,B
"""
FORMS = {
    "Canvas": CANVAS,
    "Moodle": MOODLE,
    "semicolons, under a title": "Students\n\n" + MOODLE.replace(",", ";") + "\n3 students in all\n",
    "tabs, with the header repeated": MOODLE.replace("Bo", MOODLE.splitlines()[0] + "\nBo").replace(",", "\t"),
    "a bare list": "00123\n\n04560\n78900",
    "one column": "student\n00123\n04560\n78900\n",
    "one column, under a title": "Students\nID\n-\n00123\n04560\nn/a\n78900\nTotal\n",
    "one column with a foreign heading": "Kennung\n00123\n04560\n78900\n",
    "no header": "Ann Lee,00123\nBo Ng,04560\nZoë O'Hara,78900\n",
    "ids under Student": "student,email\n00123,a@example.org\n04560,b@example.org\n78900,c@example.org\n",
    "guarded or reformatted": 'Student No.,Name\n"=""00123""",Ann\n\'04560,Bo\n"78,900.00",Zoë\n',
    "German": "Nr;Nachname;Vorname;Matrikelnummer\n1;Lee;Ann;00123\n2;Ng;Bo;04560\n3;Müller;Zoë;78900\n",
    "Brightspace": "OrgDefinedId,Username,End-of-Line Indicator\n#00123,#al,#\n#04560,#bn,#\n#78900,#zo,#\n",
    "Canvas's class list": "Student Name,Student ID,Student SIS ID\nAnn,501,00123\nBo,502,04560\nZoë,503,78900\n",
    "a role on each row": "ID,Role\n00123,Student\n04560,Student\n78900,Student\n",
    "a role, and no header": "00123,Student\n04560,Tutor\n78900,Auditor\n",
    "a role, under unknown headings": "Kennung,Rolle\n00123,Student\n04560,Student\n78900,Student\n",
    "Moodle in Finnish": MOODLE.replace(MOODLE.splitlines()[0], "Etunimi,Sukunimi,Tunnistenumero,Sähköposti,Ryhmä 1"),
    "an unknown heading beside names": "Name,Code\nAnn,00123\nBo,04560\nZoë,78900\n",
}  # fmt: skip


@pytest.fixture
def read(tmp_path):
    def read(text, column=None, encoding="utf-8"):
        (tmp_path / "roster.csv").write_text(text, encoding=encoding)
        return read_roster(tmp_path / "roster.csv", column)

    return read


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_ids(read, form, encoding):
    assert list(read(FORMS[form], encoding=encoding).students) == IDS


def test_a_workbook_keeps_the_zeros_that_it_shows(tmp_path):
    book = openpyxl.Workbook()
    for row in [["Student ID"], [123], ["04560"], [78900.0]]:
        book.active.append(row)
    book.active["A2"].number_format = "00000"
    book.save(tmp_path / "roster.xlsx")
    assert list(read_roster(tmp_path / "roster.xlsx").students) == IDS


def test_names_and_other_ids_are_kept_and_marks_are_not(read):
    assert read(CANVAS).students["00123"] == ["Canvas user 501", "al1", "Lee, Ann"]
    assert read(MOODLE).students["78900"] == ["zo@example.org", "O'Hara, Zoë"]


@pytest.mark.parametrize(
    ("header", "word"),
    [
        ("Identifier,Full name,Email address,Status,Grade", "Participant "),
        ("ID,Vollständiger Name,E-Mail-Adresse,Status,Bewertung", "Teilnehmer/in"),
        ("Identifiant,Nom complet,Adresse de courriel,Statut,Note", "Participant"),
        ("Идентификатор,Полное имя,Адрес электронной почты,Статус,Оценка", "Участник"),
        ("ID,フルネーム,メールアドレス,ステータス,評点", "参加者"),
    ],
)
def test_a_worksheet_in_any_language_gives_emails_names_and_participant_numbers(read, header, word):
    roster = read(f"{header}\n{word}71,Ann Lee,al@example.org,-,\n{word}72,Bo Ng,bn@example.org,-,\n")
    assert roster.students == {
        "al@example.org": ["Participant 71", "Ann Lee"],
        "bn@example.org": ["Participant 72", "Bo Ng"],
    }


@pytest.mark.parametrize("prefix", ["s", "student", "Student ", "STU-", "Ab"])
def test_ids_with_a_prefix_are_not_participant_numbers(read, prefix):
    roster = read(f"ID,Name,Email\n{prefix}71,Ann,al@example.org\n{prefix}72,Bo,bn@example.org\n")
    assert list(roster.students) == [f"{prefix}71", f"{prefix}72"]


def test_canvas_own_number_is_an_id_only_on_request(read):
    assert list(read('Student,ID,SIS Login ID,Section\n"Lee, Ann",501,al,A\n"Ng, Bo",502,bn,A\n').students) == [
        "al",
        "bn",
    ]
    bare = 'Student,ID,Section\nPoints Possible,,\n"Lee, Ann",501,A\n"Ng, Bo",502,A\n'
    assert list(read(bare, "ID").students) == ["501", "502"]
    with pytest.raises(ValueError, match="Which column"):
        read(bare)


def test_the_column_is_announced_and_can_be_chosen(read):
    assert "column 'SIS User ID', such as '00123'" in read(CANVAS).notices[0]
    assert list(read(CANVAS, "sis login id").students) == list(read(CANVAS, "d").students) == ["al1", "bn2", "zo3"]
    assert list(read("Name,ID number,Email\nAnn,,a@example.org\nBo,,b@example.org\n").students)[0] == "a@example.org"


def test_ids_that_look_like_headings_are_students(read):
    assert list(read("student1\nstudent2\n").students) == ["student1", "student2"]
    assert list(read("ID,Role\nann,Student\n").students) == ["ann"]
    assert list(read("ann\nbo\n").students) == ["ann", "bo"]


def test_a_repeated_student_and_a_missing_id_are_named(read):
    roster = read(MOODLE + "Ann,Lee,00123,al@example.org,B\nDi,Fox,,df@example.org,\n")
    assert list(roster.students) == IDS
    assert "'00123' is a duplicate, on lines 2 and 5" in roster.notices[1]
    assert "Line 6 is left out" in roster.notices[2] and "Di Fox" in roster.notices[2]


@pytest.mark.parametrize(
    ("text", "column", "said"),
    [
        (MOODLE + "Di,Fox,00123,df@example.org,\n", None, "Lines 2 and 5 .* '00123'"),
        ("id\nab1\nAB1\n", None, "'ab1', 'AB1'"),
        (MOODLE.replace("78900", "1.23457E+11"), None, "Line 4: a spreadsheet has turned"),
        ("Student ID,Exam number\n1,7\n2,8\n", None, "--column with one of: 'Student ID' .*'Exam number'"),
        ("First name,Surname\nAnn,Lee\n", None, "Which column"),
        ("1,00123\n2,04560\n", None, "'A' .* 'B'"),
        (MOODLE, "Login", "must name one of 'First name'"),
        ("ID,Name\n", None, "no students"),
        ("", None, "empty"),
        ("id\n" + "9" * 81, None, "too long"),
        ("\n".join(map(str, range(10_001))), None, "limit is 10,000"),
    ],
    ids=lambda value: str(value)[:25],
)
def test_what_cannot_be_told_is_refused(read, text, column, said):
    with pytest.raises(ValueError, match=said):
        read(text, column)

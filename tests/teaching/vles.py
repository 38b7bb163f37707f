"""Made-up downloads in the shape of each VLE's: its grade file, and the name that it gives to a submission."""

from collections.abc import Callable
from typing import NamedTuple


class Person(NamedTuple):
    first: str
    last: str
    id: str
    login: str
    number: int  # the VLE's own


class Vle(NamedTuple):
    """In `row`, {grade} is the cell that is to be filled. In `header`, {most} is the maximum."""

    header: str
    row: str
    path: Callable[[Person, str], str]
    encoding: str = "utf-8"
    blank: str = ""

    def grade_file(self, people, most, grades=None):
        rows = (self.row.format(**p._asdict(), most=most, grade=(grades or {}).get(p.id, self.blank)) for p in people)
        return "".join([self.header.format(most=most), *rows]).encode(self.encoding)


def in_moodle(p, name):
    return f"{p.first} {p.last}_{p.number}_assignsubmission_file/{name}".replace("'", "")


def in_canvas(p, name):
    return f"{''.join(filter(str.isalpha, p.last + p.first)).lower()}_{p.number}_{p.number + 9000}_{name}"


VLES = {
    "Moodle's worksheet": Vle(
        '\ufeffIdentifier,"Full name","ID number","Email address",Status,Grade,"Maximum grade",'
        '"Grade can be changed","Last modified (submission)","Last modified (grade)","Feedback comments"\n',
        '"Participant {number}","{first} {last}",{id},{login}@example.org,"Submitted for grading",{grade},{most}.00,'
        'Yes,"Tuesday, 5 January 2027, 9:05 AM",-,"<p>Said ""hello"",\r\nand left</p>"\n',
        in_moodle,
    ),
    "Moodle's gradebook": Vle(
        '"First name","Last name","ID number",Institution,Department,"Email address","Assignment: Week 3 (Real)",'
        '"Assignment: Week 3 (Percentage)","Course total (Real)","Last downloaded from this course"\n',
        '"{first}","{last}",{id},,,{login}@example.org,{grade},-,-,1799139900\n',
        in_moodle,
        blank="-",
    ),
    "Canvas": Vle(
        "Student,ID,SIS User ID,SIS Login ID,Section,Week 3 (871),Current Score\n"
        ",,,,,Manual Posting,\n    Points Possible,,,,,{most}.00,(read only)\n",
        '"{last}, {first}",{number},{id},{login},Maths,{grade},\n',
        in_canvas,
    ),
    "Blackboard": Vle(
        '\ufeff"Last Name"\t"First Name"\t"Username"\t"Student ID"\t"Last Access"\t'
        '"Total [Total Pts: up to {most} Score] |311"\t"Week 3 [Total Pts: {most} Score] |312"\r\n',
        '"{last}"\t"{first}"\t"{login}"\t"{id}"\t"2027-01-05 09:05:00"\t""\t"{grade}"\r\n',
        lambda p, name: f"Week 3_{p.login}_attempt_2027-01-05-09-05-00_{name}",
        "utf-16-le",
    ),
    "Brightspace": Vle(
        "OrgDefinedId,Username,Last Name,First Name,Week 3 Points Grade <Numeric MaxPoints:{most} Weight:10>,"
        "End-of-Line Indicator\r\n",
        "#{id},#{login},{last},{first},{grade},#\r\n",
        lambda p, name: f"{p.number}-78901 - {p.first} {p.last} - Jan 5, 2027 905 AM - {name}",
        "cp1252",
    ),
}

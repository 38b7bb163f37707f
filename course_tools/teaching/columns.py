"""What the columns of a class list or a grade file hold: told by their headings, or in any language by their shape."""

import re
from typing import NamedTuple

from course_lib.data.tables import cell_at
from course_lib.data.tables.words import words_of

from .naming import own_number

# Headings, without case, accents or spaces. The kinds of id come best first.
_IDS = (
    r"(student|candidate|registration|matric(ulation)?|roll|exam|university)s?(id|idnumber|number|num|no|nr)|sid"
    r"|id(number|nummer)|(student)?sis(user)?id|orgdefinedid|matrikel(nummer|nr)|matric[ou]l[ae]"
    r"|n(ume)?r(albumu|indeksu)|n(umero)?d?(etudiant|identification)|numerodeid|studentnummer",
    r"(user)?id",
    r"user(name)?|(sis)?login(id)?|netid|benutzername|anmeldename",
    r"(student)?e?mail(add?ress?e?)?",
    r"students?",
)
_FIRST = r"(first|given|fore)names?|first|vorname|prenom|nombre|imie"
_LAST = r"(last|family|sur)name|last|nachname|nom(defamille)?|apellidos?|nazwisko"
_NAME = rf"(full|student)?name|students?|{_FIRST}|{_LAST}"
ANY_HEADING = "|".join([*_IDS, _NAME, "identifier|canvasuserid"])
NOBODY = re.compile(r"(points possible|student, test|test student|(total|average)s?:?|# .*)$", re.IGNORECASE)


class Columns(NamedTuple):
    kinds: list[list[int]]  # of id that a student knows, best first
    names: list[int]  # the whole name, or the first name and then the last
    vle: str  # whose own numbers are in the file, if any
    own: int | None

    @property
    def ids(self) -> list[int]:
        return list(dict.fromkeys(at for kind in self.kinds for at in kind))

    def cell(self, row: list[str], at: int) -> str:
        """Without Brightspace's mark of text. A VLE's own number is labelled as such."""
        cell = cell_at(row, at).removeprefix("#")
        return own_number(self.vle, re.sub(r"\D", "", cell)) if at == self.own and cell else cell


def read_columns(header: list[str], rows: list[list[str]]) -> Columns:
    people = [row for row in rows if any(row[:2]) and not NOBODY.match(row[0])]
    cells = [[cell for row in people if (cell := cell_at(row, at))] for at in range(max(map(len, [header, *rows])))]

    def shaped(pattern: str) -> list[int]:
        """Columns that look so, and that differ from one person to the next."""
        fitting = ({cell for cell in column if re.fullmatch(pattern, cell)} for column in cells)
        return [at for at, column in enumerate(fitting) if column and 2 * len(column) > len(cells[at])]

    vle, own = _own_numbers(header, rows, cells[0])
    kinds = [[at for at in headed(header, kind) if at != own] for kind in _IDS]
    coded, emails = shaped(r"[^\s@]*\d[^\s@]*"), shaped(r"\S+@\S+")
    students = kinds.pop() * (not vle)  # "Student" heads ids in some files, and names in others
    kinds[3] = kinds[3] or emails
    first, last = headed(header, _FIRST), headed(header, _LAST)
    whole = [at for at in headed(header, _NAME) if at not in (*first, *coded, *emails)]
    names = first[:1] + (last or whole)[:1]
    if not headed(header, "(first|last|full|given|sur|student)?name|students?"):
        # Moodle in any language: two names, or its own number and a name; then the ID number; and later an email.
        wordy = [at for at in range(min(2, len(cells))) if cells[at] and not re.search(r"[\d@]", "".join(cells[at]))]
        if vle == "Moodle" or not names:
            names = [at for at in wordy if not any(at in kind for kind in kinds)]
        if 1 in names and 2 in coded and emails and not any(2 in kind for kind in kinds):
            kinds[0] = kinds[0] or [2]
    kinds.insert(1 if {*students} & {*coded, *emails} else len(kinds), students)
    return Columns(kinds, names, vle, own)


def headed(row: list[str], kind: str) -> list[int]:
    """The places of the headings of this kind. A cell such as student7 is an id, and no heading."""
    bare = (re.sub(r"\(.*\)|\[.*\]", "", cell.replace("#", " no") if cell[:1] != "#" else cell) for cell in row)
    words = ("" if re.search(r"[\d@]", cell) else "".join(words_of(cell)) for cell in bare)
    return [at for at, word in enumerate(words) if re.fullmatch(kind, word)]


def _own_numbers(header: list[str], rows: list[list[str]], first: list[str]) -> tuple[str, int | None]:
    """The VLE, and its column of numbers that no student knows."""
    prefixes = {found[1] if (found := re.fullmatch(r"(\D+)\d+", cell)) else "" for cell in first}
    # Moodle's grading worksheet begins each row with its word for "Participant", which is unlike the start of an id.
    word = prefixes.pop() if len(prefixes) == 1 and len(header) > 2 else ""
    is_word = (len(word) > 5 and word[0].isupper()) if word.isascii() else word[0].isalpha()
    if is_word and not word.isupper() and not headed([word], "|".join([*_IDS, "candidate"])):
        return "Moodle", 0
    is_canvas = headed(header, "(student)?sis.*|canvasuserid") or any(row[0] == "Points Possible" for row in rows)
    own = headed(header, "(student|canvasuser)?id")
    return ("Canvas", own[0]) if is_canvas and own else ("", None)

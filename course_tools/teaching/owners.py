"""Whose a file is: the teacher's word comes first, then the VLE's, then the id typed in it, and last its own name."""

import os
import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from course_lib.classroom._ids import canonical, find_tag, tag
from course_lib.data.tables.errors import listed, quoted
from course_lib.data.tables.words import fold

from .key import Key, Student
from .naming import Uploader, uploader
from .submission import Submission

_MOST_WORDS = 8  # in one name


class Upload(NamedTuple):
    """One file. If it has a `fault`, its `work` holds an id at most."""

    name: str
    saved: float
    work: Submission
    fault: str = ""

    @property
    def label(self) -> str:
        return quoted(self.name, 150)


class Placed(NamedTuple):
    upload: Upload
    uploader: Uploader | None
    owner: str | None
    typed: str | None  # whose id is in it
    is_settled: bool  # by the teacher
    is_own_upload: bool  # so that the VLE's number in its name is the owner's
    doubt: str  # why it has no owner, or else the conflict over it
    others: set[str]  # whose else it may be


def place(uploads: Sequence[Upload], key: Key, settled: Mapping[str, Student]) -> Iterator[Placed]:
    uploaders = [uploader(upload.name) for upload in uploads]
    names = _Names(key, [each for each in uploaders if each])
    typed_ids = [names.typed(upload.work) for upload in uploads]
    named_ids = [names.uploaded(each) if each else set() for each in uploaders]
    # A roster of bare ids knows no uploader. Then one is suspect only if another has used the same id.
    most_are_known = 2 * sum(map(bool, named_ids)) > sum(map(bool, uploaders))
    users: dict[str | None, set[tuple[str, str]]] = defaultdict(set)
    for each, typed in zip(uploaders, typed_ids, strict=True):
        users[typed] |= {(each.person, each.number)} if each else set()
    for upload, by, typed, uploaded_by in zip(uploads, uploaders, typed_ids, named_ids, strict=True):
        owner, doubt, named = typed, "", uploaded_by
        if upload.name in settled:
            owner = settled[upload.name].id
        elif named and typed not in named:
            named = named & names.within(upload.name) or named
            owner = min(named) if len(named) == 1 else None
            doubt = f"It was uploaded by {listed(sorted(named))}, and has the id {quoted(typed)}." if typed else ""
        elif not typed:
            named = names.within(upload.name)
            owner = min(named) if len(named) == 1 else None
        elif by and len(named) != 1 and (len(users[typed]) > 1 or (most_are_known and not named)):
            whose = "fits several students" if named else "is not on the roster"
            doubt = f"It has the id {quoted(typed)}, and its uploader, {quoted(by.person)}, {whose}."
        elif not by and (labelled := names.labelling(upload.name)) and typed not in labelled:
            named, doubt = labelled, f"It has the id {quoted(typed)}, and is named for {listed(sorted(labelled))}."
            if len(named) == 1 and names.labelling(upload.name.rpartition("/")[2]):  # a folder's name may be chance
                (owner,) = named
        doubt = doubt if owner else _why_unplaced(upload, named)
        others = {each for each in (*named, typed) if each and each != owner} if doubt else set()
        is_settled = upload.name in settled
        is_own_upload = {owner} == uploaded_by or not (doubt or is_settled)
        yield Placed(upload, by, owner, typed, is_settled, is_own_upload, doubt, others)


def _why_unplaced(upload: Upload, named: set[str]) -> str:
    about = f"Its id, {quoted(upload.work.typed_id)}, is not {'theirs' if named else 'on the roster'}."
    why = f"It {upload.fault}." if upload.fault else about if upload.work.typed_id else "It has no id."
    return f"Its name fits {listed(sorted(named), 5)}. {why}" if named else why


class _Names:
    """Each look-up gives nobody, one student, or all who share a name."""

    def __init__(self, key: Key, uploaders: Sequence[Uploader]) -> None:
        self._key, self._by_tag = key, {tag(key.code, student.id): student.id for student in key.students}
        self._names: dict[str, set[str]] = defaultdict(set)
        self._ids: dict[str, set[str]] = defaultdict(set)
        self._loose: dict[str, set[str]] = defaultdict(set)
        for student in key.students:
            for name in (student.id, *student.known_as):
                words = _words(login := name.removeprefix("#").partition("@")[0])
                is_name = bool(re.search("[, ]", name))
                # "Lee, Ann" may be filed as "Ann Lee" or "leeann".
                for turn in range(len(words) if is_name else 1):
                    self._loose["".join(words[turn:] + words[:turn])].add(student.id)
                    if is_name or name.istitle() or not name.isascii():
                        self._names["".join(words[turn:] + words[:turn])].add(student.id)
                for spelling in (name, login):
                    self._ids[canonical(spelling)].add(student.id)
        self._title = os.path.commonprefix([each.person for each in uploaders if each.vle == "Blackboard"])

    def typed(self, work: Submission) -> str | None:
        """Whose id is in a notebook, or failing that whose questions it shows."""
        shown = min(work.shown_for) if len(work.shown_for) == 1 else ""
        return self._by_tag.get(find_tag(self._key.code, work.typed_id, self._by_tag) or shown)

    def uploaded(self, by: Uploader) -> set[str]:
        if by.vle == "Blackboard":  # both fields may hold underscores, but every file has the same title
            title = self._title if "_" in self._title else by.person
            logins = (by.person[at + 1 :] for at, sign in enumerate(title) if sign == "_")
            return {student for login in logins for student in self._ids.get(canonical(login), ())}
        by_name = self._names.get("".join(_words(by.person)), set())
        by_number = self._ids.get(canonical(by.alias), set())
        return by_name & by_number or by_name or by_number

    def labelling(self, path: str) -> set[str]:
        """Those whose id or full name is the whole name of the file or a folder. A word or a date is neither."""
        parts = (words for words in self._parts(path) if (len(words) > 1) == "".join(words).isalpha())
        return {student for words in parts if _is_rare(run := "".join(words)) for student in self._loose.get(run, ())}

    def within(self, path: str) -> set[str]:
        """Those whose id or name is somewhere in the part of a path that its sender chose."""
        for words in reversed(self._parts(path)):
            runs = {"".join(words[at : at + size]) for at in range(len(words)) for size in range(1, _MOST_WORDS + 1)}
            hits = [run for run in runs if run in self._loose and (run == "".join(words) or _is_rare(run))]
            if longest := [hit for hit in hits if not any(hit in other for other in hits if other != hit)]:
                return {student for hit in longest for student in self._loose[hit]}
        return set()

    def _parts(self, path: str) -> list[list[str]]:
        stems = (
            re.sub(r"(?i)( ?\(\d+\))?(\.(ipynb|zip|json|txt|pdf|html|py))*$", "", each) for each in path.split("/")
        )
        return [
            words[:50] for stem in stems if stem != self._key.name and not uploader(stem) and (words := _words(stem))
        ]


def _words(name: str) -> list[str]:
    return re.findall(r"[^\W_]+", fold(name))


def _is_rare(run: str) -> bool:
    """Whether it is unlikely to be in a file's name by chance, as the 3 of a week or the 2026 of a date are."""
    return len(run) >= (5 if run.isdecimal() and run[0] != "0" else 3)

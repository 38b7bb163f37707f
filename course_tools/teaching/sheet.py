"""A sheet: the TOML file in which a teacher gives a title, instructions, the questions and their points."""

import codecs
import difflib
import tomllib
from pathlib import Path
from typing import Any, NamedTuple

from course_lib.questions import Template, find
from course_lib.questions._text import check_text

MOST_QUESTIONS = 100
_MOST_POINTS = 1000
_EXAMPLE = 'A sheet looks like this:\n\ntitle = "Week 3"\n\n[[question]]\nuse = "two_step_put"\npoints = 2'


class Item(NamedTuple):
    """`use` is as the sheet has it. One question may be used twice, so put its place on the sheet in the seed."""

    use: str
    points: float
    template: Template


class Sheet(NamedTuple):
    title: str
    items: tuple[Item, ...]
    instructions: str = ""  # such as the time allowed


def read_sheet(path: Path) -> Sheet:
    """The title defaults to the file's name, and points to 1. A teacher's own file is found from the sheet's folder."""
    table = _load(path)
    _check_keys(table, ("title", "instructions", "question"), f"{path}")
    title, instructions = _words(table, "title", path.stem, path), _words(table, "instructions", "", path)
    questions = table.get("question")
    if not isinstance(questions, list) or not questions or not all(isinstance(entry, dict) for entry in questions):
        raise ValueError(f"{path} needs a line [[question]], in double brackets, above each question. {_EXAMPLE}")
    if len(questions) > MOST_QUESTIONS:
        raise ValueError(f"{path} has {len(questions)} questions, and the limit is {MOST_QUESTIONS}. Split it.")
    items = (_item(entry, f"{path}, question {number}", path.parent) for number, entry in enumerate(questions, 1))
    return Sheet(" ".join(title.split()), tuple(items), instructions)


def _words(table: dict[str, Any], key: str, default: str, path: Path) -> str:
    words = table.get(key, default)
    if not isinstance(words, str) or (default and not words.strip()):
        raise ValueError(f'{path}: the {key} must be some words in quotation marks, as in {key} = "...".')
    try:
        check_text(words, "put the text between single quotation marks")
    except ValueError as error:
        raise ValueError(f"{path}, {key}: {error}") from None
    return words.strip()


def _load(path: Path) -> dict[str, Any]:
    try:
        content = path.read_bytes()
    except OSError as error:
        raise ValueError(f"cannot read the sheet {path}: {error.strerror}. Give the path of a .toml file.") from None
    try:
        # Notepad and PowerShell write a byte-order mark, which TOML does not allow.
        text = content.decode("utf-16" if content[:2] in (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE) else "utf-8-sig")
    except UnicodeError:
        raise ValueError(f"the sheet {path} is not UTF-8 text. Save it as plain text, in UTF-8.") from None
    try:
        return tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        advice = "Use straight quotation marks. " if set(text) & set("“”„‘’") else ""
        advice += "Write / for \\ in a path, and put a formula between single quotation marks. " if "\\" in text else ""
        raise ValueError(f"the sheet {path} is not valid TOML: {error}. {advice}{_EXAMPLE}") from None


def _item(entry: dict[str, Any], place: str, folder: Path) -> Item:
    for key in entry.keys() & {"title", "instructions"}:
        raise ValueError(f"{place}: move the {key} to the top, above the first [[question]].")
    _check_keys(entry, ("use", "points"), place)
    if "use" not in entry:
        raise ValueError(f'{place}: add a line such as use = "two_step_put". `lattice-course questions` lists them.')
    points = entry.get("points", 1)
    if type(points) not in (int, float) or not 0 <= points <= _MOST_POINTS or round(points, 2) != points:
        raise ValueError(
            f"{place}: points = {points!r} must be a number from 0 to {_MOST_POINTS}, "
            "with at most two decimals and no quotation marks."
        )
    try:
        return Item(entry["use"], points, find(entry["use"], folder))
    except ValueError as error:
        raise ValueError(f"{place}: {error}") from error


def _check_keys(table: dict[str, Any], known: tuple[str, ...], place: str) -> None:
    if unknown := [key for key in table if key not in known]:
        guess = "".join(f" Did you mean {close}?" for close in difflib.get_close_matches(unknown[0].lower(), known, 1))
        raise ValueError(f"{place}: {unknown[0]!r} means nothing here.{guess} {_EXAMPLE}")
